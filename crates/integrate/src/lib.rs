#![doc = include_str!("../README.md")]

mod cloud;
mod conductor;
mod currents;
mod direct;
mod distributed;
mod fast;
mod kernels;
mod sampled;

#[doc(hidden)]
pub mod filament;
#[doc(hidden)]
pub mod quadrature;
#[doc(hidden)]
pub mod simd;

pub use conductor::Conductor;
pub use currents::Currents;
pub use distributed::{Cuboid, Curve, LineCurrent, Surface, SurfaceCurrent, VolumeCurrent};
pub use kernels::{Kernel, RadiationVectors};
pub use sampled::SampledPattern;
#[doc(hidden)]
pub use sampled::girth;

pub use poynting_green as green;
