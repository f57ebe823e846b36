#![doc = include_str!("../README.md")]

mod band;
mod circuit;
#[cfg(feature = "approx")]
mod compare;
mod factorization;
mod galerkin;
mod layout;
mod lighting;
mod matrix;
mod method;
mod model;
mod nec2;
mod profile;
mod progress;
mod rational;
mod response;
mod segment_rule;
mod sensitivity;
mod solution;
mod structure;
mod surface;
mod sweep;
mod symmetric;

#[doc(hidden)]
pub mod formula;

#[doc(hidden)]
pub use band::{Band, FEWEST_UNDER_NEC2, Keeper};
pub use factorization::Factorization;
pub use layout::{Span, WireCurve, WireId, WireLayout};
pub use method::Method;
pub use model::Model;
pub use nec2::Kernel;
pub use progress::{SolveProgress, SolveStage};
pub use sensitivity::{Parameter, ParametricModel, Sensitivities};
pub use solution::{ErrorEstimate, FeedState, SegmentCurrent, Solution};
pub use structure::{
    Cable, Cliff, Drive, Feed, Ground, GroundKind, Load, LoadKind, Network, PlaneWave, RadialScreen, Segment,
    TransmissionLine, Wire,
};

pub use poynting_green as green;
pub use poynting_integrate::Conductor;
