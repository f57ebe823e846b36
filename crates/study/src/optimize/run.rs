//! From a goal to its optimum.

use std::time::{Duration, Instant};

use poynting_green::{Cancellation, Diagnostic, Error};

use super::budget::Budget;
use super::goal::Goal;
use super::judge::{DIGITS, Judge};
use super::optimum::Optimum;
use super::problem::Problem;
use super::search::search;
use super::warnings;
use crate::antenna::Antenna;
use crate::error::Result;

/// The time of a search that has no budget of its own.
const USUAL_TIME: Duration = Duration::from_secs(60);

/// The rounds without a better design after which a search ends, without a budget and with one.
const PATIENCE: [usize; 2] = [5, 50];

/// The check by the Galerkin method takes about as long as so many designs by NEC-2's.
const CHECK_IN_DESIGNS: usize = 40;

/// After an interrupt the winner is still checked, if that should take no longer than this.
const QUICK_FINISH: Duration = Duration::from_secs(3);

impl Antenna {
    /// Searches for the values of a deck's symbols that meet a goal best, over all its frequencies. It uses all cores.
    pub fn optimize(&self, goal: &Goal) -> Result<Optimum> {
        let (begun, problem) = (Instant::now(), Problem::new(self, goal)?);
        let (judge, timed) = (Judge::new(&problem), Instant::now());
        let before =
            judge.figures(problem.model(&Vec::from_iter(problem.symbols.iter().map(|symbol| symbol.value))));

        let time = goal.time.or(goal.evaluations.is_none().then_some(USUAL_TIME));
        // What follows the search should fit into the time too, but never takes most of it.
        let finishing =
            timed.elapsed() * (2 * problem.symbols.len() + DIGITS.len() + CHECK_IN_DESIGNS) as u32;
        let deadline = time.and_then(|time| begun.checked_add(time - finishing.min(time / 4)));
        let budget = Budget::new(&problem, &goal.interrupt, deadline, goal.evaluations.unwrap_or(usize::MAX));
        let best = search(
            &budget,
            goal.seed,
            PATIENCE[usize::from(goal.time.is_some() || goal.evaluations.is_some())],
        );
        let was_interrupted = goal.interrupt.check().is_err();
        let best = self.unless_cancelled(best)?.ok_or_else(|| {
            let reason =
                budget.first_failure().map(|error| format!("; in the first, {error}")).unwrap_or_default();
            self.error(Error::Unavailable(format!("no design within the bounds has the figures{reason}")))
        })?;

        let (texts, values) = judge.rounded(&best);
        let mut options = self.options().clone();
        for (index, symbol) in
            problem.symbols.iter().enumerate().filter(|(index, symbol)| symbol.value != values[*index])
        {
            options = options.with_symbol(&symbol.name, &texts[index]);
        }
        let mut optimum = Optimum {
            antenna: self.reopen(&options)?,
            symbols: texts
                .into_iter()
                .enumerate()
                .map(|(index, text)| judge.symbol(index, &values, text))
                .collect(),
            figures: Vec::new(),
            evaluations: budget.spent(),
            passed_over: budget.passed_over(),
            was_interrupted,
            diagnostics: Vec::new(),
            warnings: Vec::new(),
        };
        let stop = if was_interrupted && finishing <= QUICK_FINISH {
            Cancellation::new()
        } else {
            goal.interrupt.clone()
        };
        let unchecked = judge.complete(&mut optimum, &before, &stop).map_err(|error| self.error(error))?;
        optimum.diagnostics =
            warnings::all(&problem, goal, &optimum, unchecked).map_err(|error| self.error(error))?;
        optimum.warnings = Diagnostic::sentences(&optimum.diagnostics);
        self.unless_cancelled(optimum)
    }
}
