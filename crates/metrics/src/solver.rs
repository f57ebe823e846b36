//! What a report says of the solver behind a source's currents.

use poynting_green::Impedance;

/// The figures that one method of solution gives for a deck.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SolverFigures {
    /// The method's name: `nec2` or `galerkin`.
    pub method: &'static str,
    /// The number of unknowns that it solved for.
    pub unknowns: usize,
    /// The deck's ports, and after them the antenna's own port behind each that is on a helper wire.
    pub ports: Vec<SolvedPort>,
    /// The peak gain, as a ratio.
    pub gain: Option<f64>,
    /// The estimated error of the peak gain, in dB.
    pub gain_error_db: Option<f64>,
}

/// One port among [`SolverFigures`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SolvedPort {
    /// Its active impedance.
    pub impedance: Impedance,
    /// The estimated error of that, in Ω.
    pub impedance_error: Option<f64>,
    /// For a port at the antenna, the index of the port on a helper wire that drives it, counted from 0.
    pub driven_by: Option<usize>,
}
