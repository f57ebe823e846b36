//! A pattern round its antenna, as the data that a page's script draws in three dimensions.

use poynting_green::{Result, Vector};
use poynting_study::Outline;
use serde_json::{Value, json};

use super::levels::Levels;
use crate::geometry::{some_dots, strongest};
use crate::panel::{between, current_shade, range, shade};

/// The surface is this many decibels less deep than the cuts. Otherwise its lobes would swell into a ball.
const SHALLOWER: f64 = 10.0;

/// The steps of its grid in degrees, at the finest and at the coarsest. The script draws that many cells without delay.
const STEPS: [f64; 2] = [1.5, 4.0];

/// A beam that is narrower than a few steps gets so many further lines across it.
const BEAM_LINES: usize = 48;

/// The most pieces of wire that are drawn.
const MOST_PIECES: usize = 20_000;

/// Even angles over a range, with one at the peak, and finer ones within `reach` of that if they are needed.
fn lines([from, to]: [f64; 2], step: f64, peak: f64, reach: f64) -> Vec<f64> {
    let fine =
        between(peak - reach, peak + reach, BEAM_LINES).filter(|_| 2.0 * reach / (BEAM_LINES as f64) < step);
    let all = between(from, to, ((to - from) / step).ceil() as usize).chain(fine).chain([peak]);
    let mut angles: Vec<_> =
        all.filter(|angle| (from..=to).contains(angle)).map(|angle| (1e3 * angle).round() / 1e3).collect();
    angles.sort_by(f64::total_cmp);
    angles.dedup();
    angles
}

pub(super) fn scene(levels: &Levels<'_>, outline: Option<&Outline>) -> Result<Value> {
    let (lobe, [theta, phi]) =
        (levels.finest_lobe(), [levels.peak.theta(), levels.peak.phi()].map(f64::to_degrees));
    let step = (lobe / 8.0).clamp(STEPS[0], STEPS[1]);
    let thetas = if levels.has_ground() {
        lines([0.0, 90.0], 0.5 * step, theta, 4.0 * lobe)
    } else {
        lines([0.0, 180.0], step, theta, 4.0 * lobe)
    };
    let phis = lines([phi - 180.0, phi + 180.0], step, phi, 4.0 * lobe / theta.to_radians().sin().max(1e-3));
    let hundredths = |total: f64| (100.0 * total.max(-200.0)).round() as i32;
    let cells: Vec<_> = levels
        .on_grid(&thetas, &phis)?
        .into_iter()
        .map(|cell| cell.map(|level| hundredths(level.total)))
        .collect();
    Ok(json!({
        "name": levels.scale.name, "unit": levels.scale.unit, "top": levels.scale.top, "depth": levels.scale.depth() - SHALLOWER,
        "peak": [theta, phi], "hasGround": levels.has_ground(),
        "thetas": thetas, "phis": phis, "hundredths": cells,
        "shades": Vec::from_iter(between(0.0, 1.0, 15).map(shade)),
        "antenna": outline.map(|outline| antenna(outline, levels.has_ground())),
    }))
}

/// The antenna in thousandths of its radius, about its middle or about the ground under that.
fn antenna(outline: &Outline, has_ground: bool) -> Value {
    let points = || {
        outline
            .wires
            .iter()
            .flat_map(|piece| piece.ends)
            .chain(outline.currents.iter().chain(&outline.ports).copied())
    };
    let mut middle =
        Vector::from_fn(|axis, _| range(points().map(|point| point[axis])).into_iter().sum::<f64>() / 2.0);
    middle.z *= f64::from(!has_ground);
    let radius = points().map(|point| (point - middle).norm()).fold(f64::MIN_POSITIVE, f64::max);
    let place =
        |point: Vector| <[f64; 3]>::from((point - middle) / radius).map(|share| (1e3 * share).round() as i32);
    let (pieces, greatest) =
        (outline.wires.iter().step_by(outline.wires.len().div_ceil(MOST_PIECES).max(1)), strongest(outline));
    json!({
        "wires": Vec::from_iter(pieces.map(|piece| (piece.ends.map(place), current_shade(piece.current / greatest)))),
        "dots": Vec::from_iter(some_dots(&outline.currents).map(place)),
        "ports": Vec::from_iter(some_dots(&outline.ports).map(place)),
    })
}
