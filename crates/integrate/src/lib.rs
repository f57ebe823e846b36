#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod quadrature;
#[doc(hidden)]
pub mod simd;
