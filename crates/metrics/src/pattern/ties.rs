//! One answer among equal peaks: the nearest to the horizon, then the least φ, then the least θ.

use std::f64::consts::{FRAC_PI_2, TAU};

use poynting_green::{Direction, Result, Vector};

use super::lobes::{GRID_LOSS, Lobe, climb, climb_horizon};
use super::sky::Sky;

/// The preferred one of `tops`, or of the ridges that they lie on. Levels from `equal` on count as the
/// peak, and a change of `blur` in a level means nothing.
pub(super) fn preferred(sky: Sky<'_>, tops: &[Lobe], highest: Lobe, equal: f64, blur: f64) -> Result<Lobe> {
    let mut tied = on_horizon(sky, equal)?;
    if tied.is_empty() {
        tied.extend(tops.iter().filter(|top| top.level >= equal));
        if let Some(axis) = ridge_axis(sky, highest, equal)? {
            let lowest = lowest_on_cones(sky, &tied, axis)?;
            tied.extend(lowest.into_iter().filter(|top| top.level >= equal));
        }
    }
    let tied = snapped(sky, tied, blur)?;
    // Angles closer than this are the same, however well a flat top was climbed.
    let slack = 1e-3 * sky.steps()[0];
    let keep_least = |tops: Vec<Lobe>, key: &dyn Fn(Direction) -> f64| {
        let least = tops.iter().map(|top| key(top.direction)).fold(f64::INFINITY, f64::min);
        tops.into_iter().filter(|top| key(top.direction) <= least + slack).collect::<Vec<_>>()
    };
    let tied = keep_least(tied, &|direction| (direction.theta() - FRAC_PI_2).abs());
    let tied = keep_least(tied, &|direction| (direction.phi() + slack) % TAU);
    Ok(keep_least(tied, &Direction::theta).first().copied().unwrap_or(highest))
}

/// The peaks that lie on θ = π/2.
fn on_horizon(sky: Sky<'_>, equal: f64) -> Result<Vec<Lobe>> {
    let count = (TAU / sky.steps()[0]).round() as usize;
    let directions = (0..count).map(|i| Direction::from_degrees(90.0, 360.0 * i as f64 / count as f64));
    let directions = directions.collect::<Result<Vec<_>, _>>()?;
    let levels = sky.levels(&directions)?;
    if levels.iter().all(|&level| level >= equal) {
        return Ok(vec![Lobe { direction: directions[0], level: levels[0] }]);
    }
    let is_top = |i: usize| {
        levels[i] >= (GRID_LOSS * equal).max(levels[(i + 1) % count]).max(levels[(i + count - 1) % count])
    };
    let tops = climb_horizon(sky, (0..count).filter(|&i| is_top(i)).map(|i| directions[i].phi()))?;
    Ok(tops.into_iter().filter(|top| top.level >= equal).collect())
}

/// If `top` lies on a ridge, the axis of the circle through three of its points. Exact ridges come from
/// symmetry about an axis.
fn ridge_axis(sky: Sky<'_>, top: Lobe, equal: f64) -> Result<Option<Vector>> {
    let ([theta, phi], [down, across]) = (sky.angles(top.direction), sky.steps());
    let beside =
        climb(sky, [[theta, phi + across], [theta, phi - across], [theta + down, phi], [theta - down, phi]])?;
    let chord = |lobe: &Lobe| lobe.direction.unit() - top.direction.unit();
    let stayed_apart = |lobe: &Lobe| lobe.level >= equal && chord(lobe).norm() > 0.1 * down;
    let pair = beside.chunks(2).find(|pair| pair.iter().all(stayed_apart));
    Ok(pair.and_then(|pair| chord(&pair[0]).cross(&chord(&pair[1])).try_normalize(0.0)))
}

/// For the cone about `axis` through each top, its two points in the plane of the axis and z, which are
/// the nearest to the horizon and the farthest.
fn lowest_on_cones(sky: Sky<'_>, tops: &[Lobe], axis: Vector) -> Result<Vec<Lobe>> {
    let upright = axis.xy().norm() < 1e-4;
    let axis = if upright { Direction::Z } else { Direction::from_vector(axis)? };
    let mut starts = Vec::new();
    for top in tops {
        let (sin, cos) = top.direction.angle_to(axis).sin_cos();
        for side in [sin, -sin] {
            starts.push(sky.angles(Direction::from_vector(axis.unit() * cos + axis.theta_unit() * side)?));
        }
    }
    let directions = starts.iter().map(|&angles| sky.direction(angles)).collect::<Result<Vec<_>>>()?;
    // Climbing again could slide along the ridge, so the constructed points come first.
    let constructed =
        directions.iter().zip(sky.levels(&directions)?).map(|(&direction, level)| Lobe { direction, level });
    Ok(constructed.chain(climb(sky, starts)?).collect())
}

/// Moves each angle to the nearest whole degree wherever the pattern cannot tell the difference, so that
/// a peak on an axis is reported there.
fn snapped(sky: Sky<'_>, mut tops: Vec<Lobe>, blur: f64) -> Result<Vec<Lobe>> {
    for snap_phi in [false, true] {
        let snap = |top: &Lobe| {
            let (theta, phi) = (top.direction.theta().to_degrees(), top.direction.phi().to_degrees());
            let (theta, phi) = if snap_phi { (theta, phi.round()) } else { (theta.round(), phi) };
            let theta = if (theta - theta.round()).abs() < 1e-12 { theta.round() } else { theta };
            Direction::from_degrees(theta, if theta % 180.0 == 0.0 { 0.0 } else { phi })
        };
        let directions = tops.iter().map(snap).collect::<Result<Vec<_>, _>>()?;
        for ((top, &direction), level) in tops.iter_mut().zip(&directions).zip(sky.levels(&directions)?) {
            if (level - top.level).abs() <= blur && direction.angle_to(top.direction) < 0.2 * sky.steps()[0] {
                *top = Lobe { direction, level };
            }
        }
    }
    Ok(tops)
}
