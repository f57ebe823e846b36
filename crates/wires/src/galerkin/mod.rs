//! Galerkin's method on the mixed-potential equation (Harrington 1968), with a mesh of its own.
//!
//! The wires are merged into straight *runs*, and the runs are cut into *elements*. On each element the current is a
//! polynomial. Two further polynomials on each are only tested, and what they would change is the estimate of the
//! error. The elements that hold most of it are cut or given a higher degree, until the accuracy is met.

mod basis;
mod bends;
mod blocks;
mod discretization;
mod estimate;
mod factors;
mod fill;
mod geometry;
mod integrals;
mod loading;
mod problem;
mod reduction;
mod refine;
mod reuse;
mod sweep;
mod variation;

pub(crate) use factors::Factors;
pub(crate) use problem::{Problem, Target};
pub(crate) use sweep::sweep;
pub(crate) use variation::solve_and_vary;
