//! The wide search, by differential evolution (Storn and Price 1997).

use std::convert::Infallible;
use std::time::Duration;

use basin::{
    BoxBounds, Constrained, ConstraintSet, CostFunction, De, DeMutation, Executor, PopulationProgress,
};
use poynting_green::Frequency;

use super::budget::Budget;
use super::problem::Trial;

/// The members for each symbol, and the fewest and the most in all.
const MEMBERS_PER_SYMBOL: usize = 5;
const MEMBERS: [usize; 2] = [10, 100];

/// The evolution only has to find the valleys, since gradients go down them far sooner.
const GENERATIONS: usize = 6;

/// The most of what is left that it may spend, so that a slow model is refined too.
const SHARE: f64 = 0.4;

/// The weight of a missed requirement. A light one lets designs through that lack only a little tuning.
const PENALTY: f64 = 1.0;

/// What the evolution makes small.
pub(super) fn merit(trial: &Trial) -> f64 {
    trial.cost + PENALTY * trial.excess
}

struct Landscape<'a> {
    budget: &'a Budget<'a>,
    frequencies: &'a [Frequency],
    /// The evolution's own time is over when no more than this is left.
    kept_time: Duration,
}

impl CostFunction for Landscape<'_> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = Infallible;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, Infallible> {
        let trial =
            (self.budget.time_left() > self.kept_time).then(|| self.budget.trial(point, self.frequencies));
        Ok(trial.flatten().map_or(f64::INFINITY, |trial| merit(&trial)))
    }
}

/// The last generation's designs that could be solved, each with its [`merit`], and the best first.
pub(super) fn evolve(budget: &Budget<'_>, frequencies: &[Frequency], seed: u64) -> Vec<(Vec<f64>, f64)> {
    let (symbols, allowed) =
        (budget.problem.symbols.len(), (SHARE * budget.evaluations_left() as f64) as usize);
    let members = (MEMBERS_PER_SYMBOL * symbols).clamp(MEMBERS[0], MEMBERS[1]).min(allowed);
    // A mutation needs three others.
    if members < 4 {
        return Vec::new();
    }
    let landscape = Landscape { budget, frequencies, kept_time: budget.time_left().mul_f64(1.0 - SHARE) };
    let bounds =
        ConstraintSet::new().with_bounds(BoxBounds::new(Some(vec![0.0; symbols]), Some(vec![1.0; symbols])));
    let solver =
        De::new(seed).with_pop_size(members).with_mutation(DeMutation::CurrentToBest1).with_dither(0.4, 0.9);
    let (generations, problem) =
        (GENERATIONS.min(allowed / members - 1) as u64, Constrained::new(landscape, bounds));
    let last = match budget.problem.is_side_by_side {
        #[cfg(feature = "rayon")]
        true => Executor::new(problem, solver.with_parallel_evaluation(), PopulationProgress::empty())
            .max_iter(generations)
            .run(),
        _ => Executor::new(problem, solver, PopulationProgress::empty()).max_iter(generations).run(),
    };
    let (points, costs) = last.map(|last| last.into_state().take_members()).unwrap_or_default();
    points.into_iter().zip(costs).filter(|(_, cost)| cost.is_finite()).collect()
}
