//! What the optimiser is asked for.

use std::time::Duration;

use poynting_green::{Cancellation, Direction};

use super::figure::{Requirement, SweepFigure};
use crate::sweep::Sweep;

/// A figure to improve at its worst frequency, the symbols that may change for it, and what else must hold.
///
/// ```
/// use poynting_study::{Antenna, Goal, Options, SweepFigure};
///
/// let deck = "SY half=450mm\nGW 1 11 0 0 -half 0 0 half 1mm\nEX 0 1 6 0 1\nFR 0 1 0 0 146";
/// let goal = Goal::minimize(SweepFigure::StandingWaveRatio).varying("half", 0.4, 0.6).with_reference(73.0);
/// let optimum = Antenna::parse("dipole.nec", deck, &Options::new())?.optimize(&goal)?;
/// assert!(optimum.figures[0].after < 1.03);
/// assert!(optimum.antenna.deck_file()?.starts_with(b"SY half=49"));
/// # Ok::<(), poynting_study::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Goal {
    pub(super) figure: SweepFigure,
    pub(super) is_maximized: bool,
    pub(super) bounds: Vec<(String, [f64; 2])>,
    pub(super) requirements: Vec<Requirement>,
    pub(super) toward: Option<Direction>,
    pub(super) reference: f64,
    pub(super) seed: u64,
    pub(super) time: Option<Duration>,
    pub(super) evaluations: Option<usize>,
    pub(super) interrupt: Cancellation,
}

impl Goal {
    /// The most symbols that can be varied, and the most requirements.
    pub const MAX_SYMBOLS: usize = 200;

    /// Makes a figure's least value over the frequencies as great as it can be.
    pub fn maximize(figure: SweepFigure) -> Self {
        Self {
            figure,
            is_maximized: true,
            bounds: Vec::new(),
            requirements: Vec::new(),
            toward: None,
            reference: Sweep::DEFAULT_REFERENCE,
            seed: 0,
            time: None,
            evaluations: None,
            interrupt: Cancellation::new(),
        }
    }

    /// Makes a figure's greatest value over the frequencies as small as it can be.
    pub fn minimize(figure: SweepFigure) -> Self {
        Self { is_maximized: false, ..Self::maximize(figure) }
    }

    /// Lets a symbol take any value from `low` to `high`.
    #[must_use]
    pub fn varying(mut self, name: impl Into<String>, low: f64, high: f64) -> Self {
        self.bounds.push((name.into(), [low, high]));
        self
    }

    /// Adds a requirement.
    #[must_use]
    pub fn requiring(mut self, requirement: Requirement) -> Self {
        self.requirements.push(requirement);
        self
    }

    /// Takes the gain and the front in this direction, and not at the peak.
    #[must_use]
    pub fn toward(self, direction: Direction) -> Self {
        Self { toward: Some(direction), ..self }
    }

    /// Sets the impedance of the line, in Ω. It is 50 by default.
    #[must_use]
    pub fn with_reference(self, ohms: f64) -> Self {
        Self { reference: ohms, ..self }
    }

    /// Chooses the random numbers of the wide search. The default is 0.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Searches for about this long. Without any budget, the search ends once it no longer improves, or after a minute.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Evaluates at most this many designs. Unless a time runs out first, a seed then gives the same result on any number of
    /// threads.
    #[must_use]
    pub fn with_evaluations(self, evaluations: usize) -> Self {
        Self { evaluations: Some(evaluations), ..self }
    }

    /// Ends the search when the switch is thrown. The best design so far is still checked and returned.
    #[must_use]
    pub fn with_interrupt(self, interrupt: Cancellation) -> Self {
        Self { interrupt, ..self }
    }
}
