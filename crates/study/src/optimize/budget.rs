//! What a search has spent, and may still spend.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use poynting_green::{Cancellation, Error, Frequency};

use super::problem::{Problem, Trial};
use crate::progress::{Progress, SearchProgress};

/// Every evaluation of the search goes through this, from any thread. Work is shared out before it is begun, so the
/// order in which it ends changes nothing.
pub(super) struct Budget<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) interrupt: &'a Cancellation,
    deadline: Option<Instant>,
    most: usize,
    spent: AtomicUsize,
    passed_over: AtomicUsize,
    first_failure: OnceLock<Error>,
    /// The design that the progress tells of.
    shown: Mutex<Option<Trial>>,
}

impl<'a> Budget<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        interrupt: &'a Cancellation,
        deadline: Option<Instant>,
        most: usize,
    ) -> Self {
        let (spent, passed_over, first_failure, shown) = Default::default();
        Self { problem, interrupt, deadline, most, spent, passed_over, first_failure, shown }
    }

    pub(super) fn spent(&self) -> usize {
        self.spent.load(Ordering::Relaxed)
    }

    pub(super) fn passed_over(&self) -> usize {
        self.passed_over.load(Ordering::Relaxed)
    }

    pub(super) fn first_failure(&self) -> Option<&Error> {
        self.first_failure.get()
    }

    pub(super) fn evaluations_left(&self) -> usize {
        self.most.saturating_sub(self.spent())
    }

    pub(super) fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether the time is up, or the search was told to stop.
    pub(super) fn is_stopped(&self) -> bool {
        self.time_left().is_zero()
            || self.interrupt.check().and(self.problem.antenna.cancellation().check()).is_err()
    }

    /// Counts one evaluation.
    pub(super) fn spend(&self) {
        let evaluations = self.spent.fetch_add(1, Ordering::Relaxed) + 1;
        let (best, is_met) =
            self.shown().as_ref().map_or((None, false), |best| (Some(best.figure), best.excess == 0.0));
        self.problem.antenna.tell(Progress::Searching(SearchProgress { evaluations, best, is_met }));
    }

    /// Makes the progress tell of a design.
    pub(super) fn show(&self, best: &Trial) {
        *self.shown() = Some(best.clone());
    }

    fn shown(&self) -> MutexGuard<'_, Option<Trial>> {
        self.shown.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A design at some frequencies, unless it must be passed over or the search has stopped.
    pub(super) fn trial(&self, point: &[f64], frequencies: &[Frequency]) -> Option<Trial> {
        if self.is_stopped() {
            return None;
        }
        self.spend();
        let trial = self
            .problem
            .trial(point, frequencies, self.interrupt)
            .map_err(|error| self.pass_over(error))
            .ok()?;
        let mut shown = self.shown();
        if shown.as_ref().is_none_or(|best| trial.compare(best).is_lt()) {
            *shown = Some(trial.clone());
        }
        Some(trial)
    }

    pub(super) fn pass_over(&self, error: Error) {
        if error != Error::Cancelled {
            self.passed_over.fetch_add(1, Ordering::Relaxed);
            _ = self.first_failure.set(error);
        }
    }
}
