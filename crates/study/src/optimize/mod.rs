//! The search for the values of a deck's symbols that give the best design.
//!
//! `goal` says what is wanted, and `problem` scores a design by the figures that `measure` takes of its solutions. `search`
//! goes in rounds of a wide search by `evolution` and a `refinement` by gradients. `winner` rounds and checks the result.

mod budget;
mod evolution;
mod figure;
mod goal;
mod measure;
mod optimum;
mod problem;
mod refinement;
mod search;
mod summary;
mod winner;

pub use figure::{Requirement, SweepFigure};
pub use goal::Goal;
pub use optimum::{OptimizedFigure, OptimizedSymbol, Optimum};
