//! The few tolerances at which fields near the ground are worked out, so that calls share their tables.

use std::sync::{Arc, OnceLock};

use poynting_green::{Estimate, Fields, Result, Tolerance, Vector, Wave};
use poynting_numerics::ladder::Ladder;

use crate::{HalfSpace, SommerfeldTable};

pub(crate) const LEVELS: Ladder<4> = Ladder([1e-5, 1e-8, 1e-11, 1e-14]);

pub(crate) fn tolerance_at(level: usize) -> Tolerance {
    Tolerance::new(LEVELS[level]).unwrap_or(Tolerance::FINEST)
}

/// A table for each level, made when it is first needed. Clones share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables(Arc<[OnceLock<SommerfeldTable>; LEVELS.rungs()]>);

impl Tables {
    pub(crate) fn at(&self, half_space: &HalfSpace, level: usize) -> &SommerfeldTable {
        self.0[level].get_or_init(|| SommerfeldTable::new(*half_space, tolerance_at(level)))
    }
}

/// The fields at some points, of which those that are errors stay so. Near grazing the parts of a field cancel, so a point
/// that misses the tolerance is worked out again `at_level` after level.
pub(crate) fn refine(
    points: Vec<Result<Vector>>,
    wave: Wave,
    tolerance: Tolerance,
    at_level: impl Fn(&[Vector], usize) -> Vec<Result<Estimate<Fields>>>,
) -> Vec<Result<Estimate<Fields>>> {
    let mut pending: Vec<_> =
        (0..).zip(&points).filter_map(|(i, point)| Some((i, *point.as_ref().ok()?))).collect();
    let mut results: Vec<_> = points.into_iter().map(|point| point.map(|_| Estimate::default())).collect();
    for level in LEVELS.well_within(tolerance)..LEVELS.rungs() {
        let places: Vec<_> = pending.iter().map(|&(_, place)| place).collect();
        pending.iter().zip(at_level(&places, level)).for_each(|(&(i, _), result)| results[i] = result);
        let is_rough = |found: &Estimate<Fields>| found.error > tolerance.value() * found.value.norm(&wave);
        pending.retain(|&(i, _)| results[i].as_ref().is_ok_and(is_rough));
        if pending.is_empty() {
            break;
        }
    }
    results
}
