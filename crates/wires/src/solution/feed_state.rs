use poynting_green::Complex64;

/// The voltage and the current of a feed, with every feed driven.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FeedState {
    /// The number of the segment.
    pub segment: usize,
    /// The peak voltage, in volts.
    pub voltage: Complex64,
    /// The peak current, in amperes, into the wire and any networks on the segment.
    pub current: Complex64,
}

impl FeedState {
    /// The active impedance V/I, unless no current flows.
    pub fn impedance(&self) -> Option<Complex64> {
        Some(self.voltage.fdiv(self.current)).filter(|impedance| impedance.is_finite())
    }

    /// The power that the feed gives, in watts.
    pub fn power(&self) -> f64 {
        0.5 * (self.voltage * self.current.conj()).re
    }
}

/// The power that some feeds give together, in watts.
pub(crate) fn total_power(feeds: &[FeedState]) -> f64 {
    feeds.iter().map(FeedState::power).sum()
}
