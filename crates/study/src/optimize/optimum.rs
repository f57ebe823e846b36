//! What the optimiser found.

use poynting_green::Diagnostic;

use super::figure::{Requirement, SweepFigure};
use crate::antenna::Antenna;

/// The best design that [`Antenna::optimize`] found. It prints as `poynting optimize` does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The deck with its new values. Its [`deck_file`](Antenna::deck_file) is the file to save.
    pub antenna: Antenna,
    /// The symbols that were varied.
    pub symbols: Vec<OptimizedSymbol>,
    /// The goal's figure, each requirement's, and then the gain, the SWR and the front-to-back ratio if they are not among those.
    pub figures: Vec<OptimizedFigure>,
    /// The designs that the search evaluated. A gradient by the adjoint method counts as one.
    pub evaluations: usize,
    /// Those that could not be solved, or whose wires crossed.
    pub passed_over: usize,
    /// Whether an interrupt ended the search.
    pub was_interrupted: bool,
    /// The warnings about the design, and about the search.
    pub diagnostics: Vec<Diagnostic>,
    /// The same as sentences.
    pub warnings: Vec<String>,
}

/// A symbol before and after the search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptimizedSymbol {
    /// Its name in the deck.
    pub name: String,
    /// Its value in the user's design.
    pub before: f64,
    /// Its value in the best one.
    pub after: f64,
    /// The first value as the deck would write it.
    pub written_before: String,
    /// The second as the deck now has it.
    pub written: String,
    /// The change that stands for an error in building. It moves some wire by a millimetre or, for a symbol that moves none,
    /// is 1% of the value. A count has none.
    pub building_error: f64,
    /// Whether it moves a wire.
    pub moves_wires: bool,
}

/// A figure at its worst over the frequencies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptimizedFigure {
    /// Which it is.
    pub figure: SweepFigure,
    /// Whether its worst is its least value.
    pub worst_is_least: bool,
    /// What was required of it, if anything was.
    pub requirement: Option<Requirement>,
    /// For the user's design, if that has the figure.
    pub before: Option<f64>,
    /// For the best design.
    pub after: f64,
    /// The same by the Galerkin method, if a result of NEC-2's was checked.
    pub second_opinion: Option<f64>,
    /// For each symbol, the most that it moves under that symbol's building error to either side. There is none if such a
    /// design cannot be solved.
    pub building_changes: Vec<Option<f64>>,
}

impl OptimizedFigure {
    /// Whether the best design meets the requirement, if there is one.
    pub fn is_met(&self) -> bool {
        self.requirement.is_none_or(|requirement| requirement.is_met_by(self.after))
    }

    /// How far it moves under all the building errors at once, if they are independent: the root of the sum of their squares.
    pub fn building_change(&self) -> Option<f64> {
        self.building_changes.iter().try_fold(0.0, |sum: f64, change| Some(sum.hypot((*change)?)))
    }
}

impl Optimum {
    /// Whether the design meets every requirement.
    pub fn is_met(&self) -> bool {
        self.figures.iter().all(OptimizedFigure::is_met)
    }
}
