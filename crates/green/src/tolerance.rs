use crate::{Error, Result};

/// The relative error that a result may have: the only tuning knob. The default is 1e-9.
///
/// For a field it is relative to √(|E|² + |ηH|²), and for a batch to the L2 norm of the whole batch.
/// Where contributions cancel, no result is better than about 1e-14 of their summed sizes.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Tolerance(f64);

impl Default for Tolerance {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Tolerance {
    /// 1e-9.
    pub const DEFAULT: Self = Self(1e-9);
    /// 1e-14, the least that can be asked for.
    pub const FINEST: Self = Self(1e-14);

    /// A tolerance from 1e-14 to 0.1.
    pub fn new(relative: f64) -> Result<Self> {
        if (Self::FINEST.0..=0.1).contains(&relative) {
            return Ok(Self(relative));
        }
        Err(Error::invalid(format!("the tolerance must be from 1e-14 to 0.1, not {relative:e}")))
    }

    /// The relative error.
    pub const fn value(self) -> f64 {
        self.0
    }

    /// The share of this tolerance that an inner step may use, down to the finest.
    #[doc(hidden)]
    #[must_use]
    pub fn tightened(self, factor: f64) -> Self {
        Self((self.0 * factor).max(Self::FINEST.0).min(self.0))
    }
}
