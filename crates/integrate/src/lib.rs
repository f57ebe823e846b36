#![doc = include_str!("../README.md")]

mod cloud;
mod conductor;
mod currents;
mod direct;
mod fast;
mod sampled;

#[doc(hidden)]
pub mod filament;
#[doc(hidden)]
pub mod quadrature;
#[doc(hidden)]
pub mod simd;

pub use conductor::Conductor;
pub use currents::Currents;
pub use sampled::SampledPattern;
#[doc(hidden)]
pub use sampled::girth;

pub use poynting_green as green;
