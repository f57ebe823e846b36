//! How the work goes.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use poynting_wires::SolveProgress;

/// What an [`Antenna`](crate::Antenna) tells while it works.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// So many more frequencies, directions or points of a sweep or a table are finished.
    Finished(usize),
    /// A deck's currents are being solved for.
    Solving(SolveProgress),
    /// A deck is being optimised.
    Searching(SearchProgress),
}

/// How far the search for a design has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchProgress {
    /// The designs that have been evaluated.
    pub evaluations: usize,
    /// The goal's figure for the best of them, once there is one.
    pub best: Option<f64>,
    /// Whether that one meets every requirement.
    pub is_met: bool,
}

/// The time on the clock that an [`Antenna`](crate::Antenna) and its clones have spent. All else goes to the figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimeSpent {
    /// On finding the currents: solving a deck, or building the source of another file.
    pub solve: Duration,
    /// On checking them by the other method.
    pub second_opinion: Duration,
}

/// A sum of times, which any thread may add to.
#[derive(Debug, Default)]
pub(crate) struct Stopwatch(AtomicU64);

impl Stopwatch {
    pub(crate) fn add(&self, time: Duration) {
        self.0.fetch_add(time.as_nanos() as u64, Ordering::Relaxed);
    }

    /// Does a job, and counts its time as that of one of some jobs that run `side_by_side`.
    pub(crate) fn time<T>(&self, side_by_side: usize, job: impl FnOnce() -> T) -> T {
        let (start, result) = (Instant::now(), job());
        self.add(start.elapsed() / side_by_side.max(1) as u32);
        result
    }

    pub(crate) fn total(&self) -> Duration {
        Duration::from_nanos(self.0.load(Ordering::Relaxed))
    }
}
