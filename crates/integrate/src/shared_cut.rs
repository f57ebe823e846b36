//! The fields of a continuous current at many points, from one cut into elements. Not part of the stable API.
//!
//! A source's own way is to cut its current anew for each point, or to add up its parts one by one. Where many points
//! keep some distance from it, one cut that is fine enough for that clearance serves them all, and [`Currents`] can then
//! use the fast method. The result is compared with the source's own at a few points.

use poynting_green::{Estimate, Fields, Result, Source, Tolerance, Vector, Wave, parallel};

use crate::Currents;
use crate::ball_tree::BallTree;
use crate::fast::near::cost::either_way;

/// Fewer points than this do not repay the search for their distances.
const FEWEST_POINTS: usize = 128;

/// The points that are checked: this many of the closest, and as many from all the rest.
const SPOT_CHECKS: usize = 8;

/// The most elements of a cut, which bounds the memory at a few gigabytes.
const MOST_ELEMENTS: f64 = 4e6;

/// The cycles that it takes to make one element and to sort it into a tree.
const ELEMENT_CYCLES: f64 = 1000.0;

/// The clearance over the distance to the nearest element. A cut's nodes lie within a fifth of the clearance of every
/// part of the current, and the distances are already on the low side.
const CLEARANCE_SHARE: f64 = 0.85;

/// The same for the distances to a coarser cut, which are too great by up to its own spacing.
const GUESSED_SHARE: f64 = 0.6;

/// A current that can be cut for any clearance.
pub trait Cut: Sync {
    /// Elements that are right to a tolerance at this distance from the current, or without one only far away.
    fn cut(&self, tolerance: Tolerance, clearance: Option<f64>) -> Result<Currents>;

    /// About how many those are.
    fn count(&self, tolerance: Tolerance, clearance: Option<f64>) -> f64;

    /// The fields in the source's own way.
    fn own_fields(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>>;

    /// About how many cycles that takes for a point at a distance.
    fn own_cycles(&self, tolerance: Tolerance, distance: f64) -> f64;
}

/// E and H at each point, through a shared cut where that is quicker.
pub fn fields_at(
    source: &impl Cut,
    points: &[Vector],
    tolerance: Tolerance,
) -> Vec<Result<Estimate<Fields>>> {
    match through_cut(source, points, tolerance) {
        Some(shared) => completed(points, shared, |rest| source.own_fields(rest, tolerance)),
        None => source.own_fields(points, tolerance),
    }
}

/// The fields that were `found` at some of the points, with those that `find` gives at the rest.
pub fn completed(
    points: &[Vector],
    found: Vec<Option<Estimate<Fields>>>,
    find: impl FnOnce(&[Vector]) -> Vec<Result<Estimate<Fields>>>,
) -> Vec<Result<Estimate<Fields>>> {
    let rest = points.iter().zip(&found).filter(|(_, found)| found.is_none()).map(|(&point, _)| point);
    let mut others = find(&Vec::from_iter(rest)).into_iter();
    found.into_iter().filter_map(|found| found.map(Ok).or_else(|| others.next())).collect()
}

/// The fields at the points that are clear of the best cut, if any cut is worth making and passes its check.
fn through_cut(
    source: &impl Cut,
    points: &[Vector],
    tolerance: Tolerance,
) -> Option<Vec<Option<Estimate<Fields>>>> {
    let cut_cycles = |clearance: Option<f64>, clear: usize| {
        let count = source.count(tolerance, clearance);
        (count <= MOST_ELEMENTS).then(|| count * ELEMENT_CYCLES + either_way(count, clear as f64))
    };
    if points.len() < FEWEST_POINTS
        || !(cut_cycles(None, points.len())? < 0.5 * points.len() as f64 * source.own_cycles(tolerance, 0.0))
    {
        return None;
    }
    let mut guesses = distances(&source.cut(tolerance, None).ok()?, points);
    guesses.retain(|distance| distance.is_finite());
    guesses.sort_by(|a, b| b.total_cmp(a));
    let own: Vec<_> = guesses.iter().map(|&distance| source.own_cycles(tolerance, distance)).collect();

    // Ever finer cuts leave ever fewer points to the source, until one would take longer by itself.
    let (mut best, mut trial) = ((0.7 * own.iter().sum::<f64>(), None), *guesses.first()?);
    while trial > 0.0 {
        let clear = guesses.partition_point(|&distance| distance >= trial);
        let clearance = GUESSED_SHARE * trial;
        let Some(cycles) = cut_cycles(Some(clearance), clear).filter(|&cycles| cycles < best.0) else {
            break;
        };
        let whole = cycles + own[clear..].iter().sum::<f64>();
        best = if whole < best.0 { (whole, Some(clearance)) } else { best };
        trial = if guesses.get(clear).is_some_and(|&next| next > 0.0) { 0.7 * trial } else { 0.0 };
    }
    let (clearance, cut) = (best.1?, source.cut(tolerance, best.1).ok()?);
    let distances = distances(&cut, points);
    let mut clear: Vec<_> =
        (0..points.len()).filter(|&index| CLEARANCE_SHARE * distances[index] >= clearance).collect();
    clear.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    let places: Vec<_> = clear.iter().map(|&index| points[index]).collect();
    let found = cut.fields_at(&places, tolerance.tightened(0.3));

    let miss = relative_miss(source, &cut.wave(), &places, &found, tolerance)
        .filter(|&miss| miss <= tolerance.value())?;
    let mut results = vec![None; points.len()];
    for (index, found) in clear.into_iter().zip(found) {
        results[index] = found
            .ok()
            .map(|found| Estimate::new(found.value, found.error.hypot(miss * found.value.norm(&cut.wave()))));
    }
    Some(results)
}

/// A little less than the distance from each point to the nearest element.
fn distances(cut: &Currents, points: &[Vector]) -> Vec<f64> {
    const LEAF: usize = 16;
    let cloud = cut.view();
    if cloud.len() == 0 {
        return vec![f64::NAN; points.len()];
    }
    let tree = BallTree::new(cloud.points().enumerate(), LEAF);
    parallel::map(points, |&point| tree.distance(point, |index| cloud.positions[index].into()))
}

/// Twice the relative L2 difference from the source's own fields at a few of the points, which go by rising distance.
fn relative_miss(
    source: &impl Cut,
    wave: &Wave,
    points: &[Vector],
    found: &[Result<Estimate<Fields>>],
    tolerance: Tolerance,
) -> Option<f64> {
    let spread =
        (1..=SPOT_CHECKS).map(|spot| spot * points.len() / SPOT_CHECKS).filter_map(|end| end.checked_sub(1));
    let spots: Vec<_> = (0..SPOT_CHECKS.min(points.len())).chain(spread).collect();
    let own = source.own_fields(&Vec::from_iter(spots.iter().map(|&spot| points[spot])), tolerance);
    let (mut misses, mut sizes) = (0.0_f64, 0.0_f64);
    for (spot, own) in spots.into_iter().zip(own) {
        let (found, own) = (found[spot].as_ref().ok()?, own.ok()?);
        misses = misses.hypot((found.value - own.value).norm(wave));
        sizes = sizes.hypot(own.value.norm(wave));
    }
    Some(2.0 * misses / sizes)
}
