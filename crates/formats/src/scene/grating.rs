//! The grating lobes of an array on a regular grid.

use std::f64::consts::TAU;

use poynting_green::{Cause, Direction, Result, Source, Tolerance, Vector};

/// A lobe that the element's pattern keeps this far under the beam, in dB, is lower than a uniform array's own first
/// sidelobe, and gets no warning.
const FAINTEST_DB: f64 = -13.0;

/// The directions that are tried on the cone of a line array's lobe: one a degree.
const AROUND_CONE: u32 = 360;

/// The highest grating lobe of an array whose `element` stands at `counts` places along each axis.
///
/// All the copies are in phase wherever the direction's cosine along each axis differs from the beam's by a whole
/// number of wavelengths over the spacing. There the level is the element's own, times one constant. Only the nearest
/// orders are tried: if any is visible, one of those is.
pub fn highest_grating_lobe(
    element: &dyn Source,
    counts: [usize; 3],
    spacing: Vector,
    beam: Option<Direction>,
) -> Result<Option<Cause>> {
    let axes: Vec<usize> = (0..3).filter(|&axis| counts[axis] > 1 && spacing[axis] != 0.0).collect();
    let Some(wavelength) = element.wave().wavelength().filter(|_| !axes.is_empty()) else { return Ok(None) };
    let orders = (0..3_i32.pow(axes.len() as u32)).map(|code| {
        let mut cosines = beam.map_or_else(Vector::zeros, Direction::unit);
        for (digit, &axis) in (0..).zip(&axes) {
            cosines[axis] +=
                f64::from([0, 1, -1][(code / 3_i32.pow(digit) % 3) as usize]) * wavelength / spacing[axis];
        }
        directions_with(cosines, &axes)
    });
    let mut orders = orders.collect::<Result<Vec<_>>>()?;
    let beams = [Vec::from_iter(beam), orders.swap_remove(0)];
    let Some((lobe, level)) = strongest(element, &orders.concat())? else { return Ok(None) };
    // A line array's beam is a whole cone. Its direction is the one that was asked for, unless that is weaker.
    let Some((beam, beam_level)) = strongest(element, &beams.concat())? else { return Ok(None) };
    let level_db = 10.0 * (level / beam_level).log10();
    let [theta_deg, phi_deg, beam_theta_deg, beam_phi_deg] =
        [lobe.theta(), lobe.phi(), beam.theta(), beam.phi()].map(f64::to_degrees);
    let lobe = Cause::GratingLobe { level_db, theta_deg, phi_deg, beam_theta_deg, beam_phi_deg };
    Ok((level_db.is_finite() && level_db >= FAINTEST_DB).then_some(lobe))
}

/// Directions that have the given cosines along `axes`, the upper ones first.
fn directions_with(cosines: Vector, axes: &[usize]) -> Result<Vec<Direction>> {
    let fixed = Vector::from_fn(|axis, _| if axes.contains(&axis) { cosines[axis] } else { 0.0 });
    let free: Vec<_> =
        (0..3).filter(|axis| !axes.contains(axis)).map(|axis| Vector::ith(axis, 1.0)).collect();
    let left = 1.0 - fixed.norm_squared();
    let across = match free[..] {
        _ if left < -1e-9 => Vec::new(),
        _ if left <= 1e-9 => vec![Vector::zeros()],
        [first, second] => {
            let turned = |step| (TAU * f64::from(step) / f64::from(AROUND_CONE)).sin_cos();
            (0..AROUND_CONE).map(turned).map(|(sin, cos)| cos * first + sin * second).collect()
        }
        [normal] => vec![normal, -normal],
        _ => Vec::new(),
    };
    across.into_iter().map(|unit| Ok(Direction::from_vector(fixed + left.max(0.0).sqrt() * unit)?)).collect()
}

/// The first of the directions in which the element is as strong as in any, and its |F|² there.
fn strongest(element: &dyn Source, directions: &[Direction]) -> Result<Option<(Direction, f64)>> {
    if directions.is_empty() {
        return Ok(None);
    }
    let fields = element.far_fields(directions, Tolerance::new(1e-6)?)?.value;
    let levels = directions.iter().zip(fields).map(|(&direction, far)| (direction, far.norm_squared()));
    Ok(levels.reduce(|best, next| if next.1 > best.1 * (1.0 + 1e-5) { next } else { best }))
}
