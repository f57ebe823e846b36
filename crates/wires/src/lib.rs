#![doc = include_str!("../README.md")]

mod basis;
mod circuit;
mod diagnosis;
mod excitation;
mod filaments;
mod fill;
mod ground;
mod kernel;
mod load;
mod lu;
mod mesh;
mod model;
mod network;
mod quadrature;
mod reflection;
mod solution;
mod solve;
mod terrain;
mod wire;

#[doc(hidden)]
pub mod formula;

pub use excitation::{Feed, PlaneWave};
pub use ground::{Cliff, Ground, RadialScreen};
pub use load::Load;
pub use model::{Kernel, Model};
pub use network::Network;
pub use solution::{FeedState, SegmentCurrent, Solution};
pub use wire::{Segment, Wire};

pub use poynting_green as green;
pub use poynting_integrate::Conductor;
