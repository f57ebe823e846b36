//! How the turning of a peak changes the level in a direction that follows it.
//!
//! The peak n stays where the slope of L = ln |F|² vanishes, so it turns by −H⁻¹ δ∇L, where H is the curvature of L. If the
//! other level has the slope g by n, the ratio of the two grows by the slope of δL along H⁻¹g.

use poynting_green::nalgebra::{Matrix2, Vector2};
use poynting_green::{Direction, Result, Source, Tolerance, Vector};

use crate::solution::Solution;

/// The step of the differences, as a share of a lobe's width. Its square is their error.
const STEP: f64 = 1e-3;

/// A curvature under this share of the greatest is that along a ring of equal peaks, on which the peak does not turn.
const FLAT: f64 = 1e-6;

/// Directions, with the weights of δL in them that give that growth.
pub(super) fn turning_terms(
    solution: &Solution,
    peak: Direction,
    other: impl Fn(Direction) -> Result<Direction>,
) -> Result<Vec<(Direction, f64)>> {
    let size = (solution.wave().wavenumber().re * solution.bounds().radius()).max(1.0);
    let near = |offset: Vector2<f64>| {
        let turned =
            peak.unit() + (STEP / size) * (offset.x * peak.theta_unit() + offset.y * peak.phi_unit());
        // A peak on a perfect ground is the top of the pattern that is mirrored in it.
        let height = if solution.ground().is_some() { turned.z.abs() } else { turned.z };
        Ok(Direction::from_vector(Vector::new(turned.x, turned.y, height))?)
    };
    let stencil = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [0, 0]]
        .map(|offset| near(Vector2::from(offset.map(f64::from))));
    let mut directions = stencil.into_iter().collect::<Result<Vec<_>>>()?;
    let others = directions[..4].iter().map(|&front| other(front)).collect::<Result<Vec<_>>>()?;
    directions.extend(others);
    let fields = solution.far_fields(&directions, Tolerance::new(1e-14)?)?.value;
    let level = |index: usize| fields[index].norm_squared().ln();
    let bend = |first: usize| level(first) + level(first + 1) - 2.0 * level(6);
    let twist = 0.5 * (bend(4) - bend(0) - bend(2));
    let (curvature, slope) = (
        Matrix2::new(bend(0), twist, twist, bend(2)),
        0.5 * Vector2::new(level(7) - level(8), level(9) - level(10)),
    );
    // In steps. Where symmetry holds the peak, it is only rounding.
    let along =
        curvature.pseudo_inverse(FLAT * curvature.amax()).map_or(Vector2::zeros(), |inverse| inverse * slope);
    if !(along.norm() > STEP * STEP) {
        return Ok(Vec::new());
    }
    Ok(vec![(near(along.normalize())?, 0.5 * along.norm()), (near(-along.normalize())?, -0.5 * along.norm())])
}
