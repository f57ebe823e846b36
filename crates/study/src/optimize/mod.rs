//! The search for the values of a deck's symbols that give the best design.
//!
//! `goal` says what is wanted, and `problem` scores a design by the figures that `measure` takes of its solutions. `search`
//! goes in rounds of a wide `evolution` and a `refinement` by gradients. `judge` rounds and checks the winner, and `run`
//! takes these steps in turn.

mod budget;
mod evolution;
mod figure;
mod goal;
mod judge;
mod measure;
mod optimum;
mod problem;
mod refinement;
mod run;
mod search;
mod summary;
mod warnings;

pub use figure::{Requirement, SweepFigure};
pub use goal::Goal;
pub(crate) use measure::{Gauge, Measure};
pub use optimum::{OptimizedFigure, OptimizedSymbol, Optimum};
pub use summary::optimum_json;
