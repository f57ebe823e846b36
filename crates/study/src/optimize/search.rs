//! Rounds of a wide search and of refinement, until the budget is spent or nothing better turns up.
//!
//! Both work at a few *watched* frequencies. A refined design is then solved on the whole band. If it does worse there, its
//! worst frequencies are watched too, and it is refined again.

use std::cell::Cell;
use std::collections::BTreeSet;

use poynting_green::Frequency;

use super::budget::Budget;
use super::evolution::{evolve, merit};
use super::problem::Trial;
use super::refinement::refine;

/// The designs that a round refines, side by side. It does not depend on the cores, so that the result does not.
const STARTS: usize = 4;

/// A refinement needs about so many evaluations to get anywhere. A small budget has fewer starts, and not shorter ones.
const LEAST_ALLOWANCE: usize = 80;

/// Starts are at least this far apart, as the root mean square of their coordinates' differences.
const LEAST_DISTANCE: f64 = 0.15;

/// Costs that differ by less than this are the same: a thousandth of a decibel of gain.
const SAME: f64 = 1e-3;

/// How often one design may bring in more frequencies.
const MOST_EXCHANGES: usize = 12;

/// A band whose ends are further apart than this ratio begins with five watched frequencies, and any other with three.
const WIDE_BAND: f64 = 1.05;

/// The indices of the watched frequencies in the band.
type Watched = BTreeSet<usize>;

/// The best design on the whole band. The search also ends after `patience` rounds in a row without a better one.
pub(super) fn search(budget: &Budget<'_>, seed: u64, patience: usize) -> Option<Trial> {
    let (problem, last) = (budget.problem, budget.problem.band.len() - 1);
    let steps = if problem.band[last].hertz() > WIDE_BAND * problem.band[0].hertz() { 4 } else { 2 };
    let mut watched: Watched = (0..=steps).map(|step| step * last / steps).collect();
    let (mut best, mut idle_rounds) = (on_whole_band(budget, &problem.start()), 0);
    for round in 0_u64.. {
        best.iter().for_each(|best| budget.show(best));
        let spent = budget.spent();
        let mut members = evolve(budget, &frequencies(budget, &watched), seed.rotate_left(32) ^ round);
        let count = (budget.evaluations_left() / LEAST_ALLOWANCE).clamp(1, STARTS);
        if let Some(own) = best.as_ref().filter(|_| round == 0) {
            // The user's own design is refined first if it is the best, and otherwise second.
            let place = usize::from(members.first().is_some_and(|&(_, other)| other < merit(own)));
            members.insert(place, (own.point.clone(), merit(own)));
        }
        let starts = spread_out(members.iter().map(|(point, _)| point), count);
        let allowance = budget.evaluations_left() / starts.len().max(1);
        let ends = problem.each(starts.len(), |index| {
            descend(budget, &starts[index], watched.clone(), allowance, best.as_ref())
        });

        idle_rounds += 1;
        for (end, further) in ends.into_iter().flatten() {
            idle_rounds *= usize::from(best.as_ref().is_some_and(|best| !end.beats(best, SAME)));
            if best.as_ref().is_none_or(|best| end.compare(best).is_lt()) {
                (best, watched) = (Some(end), further);
            }
        }
        if idle_rounds >= patience
            || budget.is_stopped()
            || budget.spent() == spent
            || budget.evaluations_left() == 0
        {
            break;
        }
    }
    best
}

fn frequencies(budget: &Budget<'_>, watched: &Watched) -> Vec<Frequency> {
    watched.iter().map(|&index| budget.problem.band[index]).collect()
}

/// This is done even when the search has stopped, so that what it found is not lost.
fn on_whole_band(budget: &Budget<'_>, point: &[f64]) -> Option<Trial> {
    let problem = budget.problem;
    problem
        .trial(point, &problem.band, &problem.antenna.cancellation())
        .map_err(|error| budget.pass_over(error))
        .ok()
}

/// The first few of some points that are not close to one another.
fn spread_out<'a>(points: impl Iterator<Item = &'a Vec<f64>>, count: usize) -> Vec<Vec<f64>> {
    let mut kept = Vec::<Vec<f64>>::new();
    for point in points {
        let squared_distance = |other: &Vec<f64>| {
            other.iter().zip(point).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / point.len() as f64
        };
        if kept.len() < count && kept.iter().all(|other| squared_distance(other) > LEAST_DISTANCE.powi(2)) {
            kept.push(point.clone());
        }
    }
    kept
}

/// The best design on the whole band that a start leads to, with the frequencies that it needed. One that cannot beat the
/// `leader` is given up.
fn descend(
    budget: &Budget<'_>,
    start: &[f64],
    mut watched: Watched,
    allowance: usize,
    leader: Option<&Trial>,
) -> Option<(Trial, Watched)> {
    let (allowance, mut point, mut best) = (Cell::new(allowance), start.to_vec(), None::<Trial>);
    for _ in 0..MOST_EXCHANGES {
        let refined = refine(budget, &frequencies(budget, &watched), &point, &allowance);
        // More frequencies can only make it worse.
        if refined.as_ref().zip(leader).is_some_and(|(refined, leader)| leader.compare(refined).is_le()) {
            break;
        }
        point = refined.as_ref().map_or(point, |refined| refined.point.clone());
        let Some(whole) = on_whole_band(budget, &point) else { break };
        let worst = |criterion: usize| {
            (0..whole.costs.len())
                .max_by(|&a, &b| whole.costs[a][criterion].total_cmp(&whole.costs[b][criterion]))
        };
        let matters = |criterion: usize, index: usize| criterion == 0 || whole.costs[index][criterion] > 0.0;
        let (count, is_worse) =
            (watched.len(), refined.is_some_and(|refined| refined.beats(&whole, 0.1 * SAME)));
        let criteria = (0..budget.problem.criteria.len()).filter(|_| is_worse);
        watched.extend(
            criteria.filter_map(|criterion| worst(criterion).filter(|&index| matters(criterion, index))),
        );
        best = best.into_iter().chain([whole]).min_by(Trial::compare);
        if watched.len() == count {
            break;
        }
    }
    Some((best?, watched))
}
