//! One module for each command.

pub(crate) mod audit;
pub(crate) mod currents;
pub(crate) mod field;
pub(crate) mod optimize;
pub(crate) mod pattern;
pub(crate) mod report;
mod steps;
pub(crate) mod sweep;
pub(crate) mod view;
