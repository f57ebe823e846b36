//! What a deck says, once its symbols, copies and order of cards are worked out.
//!
//! A description is plain data. Whether its parts fit together is decided when a model is built from it, and whether
//! a method can solve them is decided by that method.

use std::ops::Range;
use std::sync::Arc;

use poynting_green::{Diagnostic, Frequency};
use poynting_wires::{Feed, Ground, Kernel, Load, Network, PlaneWave, Wire};

use super::symbol::Symbol;

pub(super) const MAX_CARDS: usize = 200_000;
pub(super) const MAX_RUNS: usize = 10_000;
pub(super) const MAX_FREQUENCIES: usize = 100_000;

/// An item, after the line of the card that gave it.
pub(super) type OnLine<T> = (usize, T);

#[derive(Clone, Debug)]
pub(super) struct Description {
    /// There is at least one, and each has a run.
    pub(super) structures: Vec<Structure>,
    /// Those that concern every run.
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) symbols: Vec<Symbol>,
}

/// A deck's cards up to its end, or from one `NX` to the next.
#[derive(Clone, Debug)]
pub(super) struct Structure {
    /// The wires of every run. Their segments are numbered from 0, in this order.
    pub(super) wires: Vec<Wire>,
    pub(super) runs: Vec<RunDescription>,
    /// The run that its author most likely meant.
    pub(super) default_run: usize,
    pub(super) last_line: usize,
}

/// What the deck had set up when it came to a run card.
#[derive(Clone, Debug)]
pub(super) struct RunDescription {
    pub(super) frequencies: Arc<[Frequency]>,
    pub(super) kernel: Kernel,
    pub(super) ground: Option<Ground>,
    pub(super) loads: Vec<OnLine<(Range<usize>, Load)>>,
    pub(super) networks: Vec<OnLine<([usize; 2], Network)>>,
    pub(super) feeds: Vec<OnLine<(usize, Feed)>>,
    pub(super) plane_wave: Option<PlaneWave>,
    /// Those of the cards up to this run.
    pub(super) diagnostics: Arc<[Diagnostic]>,
}
