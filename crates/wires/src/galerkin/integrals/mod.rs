//! The impedances between the modes of two elements.

mod graded;
mod kernel;
mod moments;
mod pair;
mod reflection;
mod rule;
mod tube;

#[cfg(test)]
mod tests;

pub(super) use pair::{Integrator, Workspace};
pub(super) use tube::Tube;
