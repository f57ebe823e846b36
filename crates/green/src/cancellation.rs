use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};

/// A switch that stops long work from another thread. Its clones are the same switch.
///
/// ```
/// use poynting_green::{Cancellation, Error};
///
/// let switch = Cancellation::new();
/// switch.clone().cancel();
/// assert_eq!(switch.check(), Err(Error::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// One that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop. That cannot be taken back.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Gives [`Error::Cancelled`] if the work is to stop.
    pub fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
