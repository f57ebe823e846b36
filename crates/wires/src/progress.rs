use std::fmt;
use std::sync::Arc;

use poynting_green::{Cancellation, Result, parallel};

/// How far a solution has come. The Galerkin method goes through the stages again for each finer mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SolveProgress {
    /// What is being done.
    pub stage: SolveStage,
    /// The size of the matrix.
    pub unknowns: usize,
    /// The share of this stage's work that is done, from 0 to 1.
    pub share: f64,
}

/// The two long steps of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolveStage {
    /// Working out the matrix.
    Filling,
    /// Factoring it.
    Factoring,
}

/// Who is told of the progress, if anyone is, and who may stop it.
#[derive(Clone, Default)]
pub(crate) struct Listener {
    pub(crate) tell: Option<Arc<dyn Fn(SolveProgress) + Send + Sync>>,
    pub(crate) cancellation: Cancellation,
}

impl Listener {
    /// What tells of one stage's shares, and fails if the work is to stop.
    pub(crate) fn of(&self, stage: SolveStage, unknowns: usize) -> impl Fn(f64) -> Result<()> + Sync {
        move |share| {
            self.tell.iter().for_each(|tell| tell(SolveProgress { stage, unknowns, share }));
            parallel::checkpoint();
            self.cancellation.check()
        }
    }
}

/// In place of a listener, for work that nobody watches.
pub(crate) const fn unwatched(_: f64) -> Result<()> {
    Ok(())
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").finish_non_exhaustive()
    }
}
