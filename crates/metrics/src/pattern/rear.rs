//! The highest level in a half of all directions.

use std::f64::consts::TAU;

use poynting_green::{Direction, Result, RigidMotion, Vector};

use super::lobes::{self, GRID_LOSS, Lobe, Seed};
use super::power_pattern::PowerPattern;

/// The place of the greatest |F|² at right angles to `front` or behind that. It is the top of a lobe, or lies on the rim.
///
/// `climbed` are the tops that are known, and `rest` the other grid maxima, the highest first.
pub(super) fn highest_behind(
    pattern: PowerPattern<'_>,
    front: Direction,
    climbed: &[Lobe],
    rest: &[Seed],
) -> Result<Lobe> {
    let ahead = |direction: Direction| direction.unit().dot(&front.unit());
    let highest = |lobes: &[Lobe], floor: Lobe| {
        lobes.iter().filter(|lobe| ahead(lobe.direction) <= 0.0).copied().fold(floor, higher)
    };
    let best = highest(climbed, highest_on_rim(pattern, front)?);
    // A lobe's top may lie a step from its grid maximum, and so on the other side of the rim.
    let margin: f64 = pattern.seed_steps().iter().sum();
    let (mut starts, mut least) = (Vec::new(), best.level);
    for seed in rest {
        if seed.level < GRID_LOSS * least {
            break;
        }
        let lead = ahead(pattern.seed_direction(seed.angles)?);
        starts.extend((lead <= margin).then_some(seed.angles));
        least = if lead <= -margin { least.max(seed.level) } else { least };
    }
    Ok(highest(&lobes::climb_seeds(pattern, starts)?, best))
}

fn higher(first: Lobe, second: Lobe) -> Lobe {
    if second.level > first.level { second } else { first }
}

fn highest_on_rim(pattern: PowerPattern<'_>, front: Direction) -> Result<Lobe> {
    let frame = RigidMotion::aligning_z(front);
    let on_rim = |angle: f64| {
        let direction = Direction::from_vector(frame.vector(Vector::new(angle.cos(), angle.sin(), 0.0)))?;
        // As in the search for lobes, the pattern is mirrored in a ground, so that a top on it can be climbed.
        pattern.direction(pattern.angles(direction))
    };
    let count = (TAU / pattern.steps()[0]).ceil() as usize;
    let angle = |index: usize| TAU * index as f64 / count as f64;
    let levels =
        pattern.levels(&(0..count).map(|index| on_rim(angle(index))).collect::<Result<Vec<_>>>()?)?;
    let top = (0..count).max_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap_or(0);
    let tallest = levels[top];
    let is_top = |&i: &usize| {
        levels[i] > GRID_LOSS * tallest
            && levels[i] > levels[(i + 1) % count].max(levels[(i + count - 1) % count]) * (1.0 - 1e-12)
    };
    let tops = lobes::climb_circle(pattern, (0..count).filter(is_top).map(angle), on_rim)?;
    Ok(tops.into_iter().fold(Lobe { direction: on_rim(angle(top))?, level: tallest }, higher))
}
