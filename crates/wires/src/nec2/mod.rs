//! NEC-2's method (Burke and Poggio 1981): a structure goes in, and the currents for each gap come out.
//!
//! The current on a segment is a constant plus a sine and a cosine, with one unknown for each segment. The field
//! along the wire must vanish at the centre of each.

mod basis;
mod expansion;
mod factors;
mod fill;
mod kernel;
mod limits;
mod mesh;
mod reflection;
mod step;
mod sweep;
mod unknowns;
mod variation;

pub(crate) use factors::Factors;
pub(crate) use limits::check_limits;
pub use mesh::Kernel;
pub(crate) use mesh::Mesh;
pub(crate) use sweep::{Solver, sweep};
pub(crate) use variation::Variations;
