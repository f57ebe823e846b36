#![doc = include_str!("../README.md")]

mod cancellation;
#[cfg(feature = "approx")]
mod compare;
mod diagnostic;
mod domain;
mod element;
mod error;
mod fields;
mod frequency;
mod green_function;
mod instant;
mod known_power;
mod linear;
mod medium;
mod port;
mod potentials;
mod retarded;
mod source;
mod statics;
mod tolerance;
mod wave;

#[doc(hidden)]
pub mod batch;
#[doc(hidden)]
pub mod check;
pub mod constants;
#[doc(hidden)]
pub mod formula;
#[doc(hidden)]
pub mod parallel;
#[doc(hidden)]
pub mod units;

pub use cancellation::Cancellation;
#[doc(hidden)]
pub use diagnostic::Cause;
pub use diagnostic::{Diagnostic, DiagnosticCode, Place};
pub use domain::{Boundary, Domain};
#[doc(hidden)]
pub use element::KnownPower;
pub use element::{Element, Sampling};
pub use error::{BestValue, Error, Result};
pub use fields::{FarField, Fields};
pub use frequency::Frequency;
pub use green_function::{dyadic_green, scalar_green, shell_green};
pub use instant::InstantFields;
pub use medium::Medium;
pub use port::{Impedance, Port, PortKind};
pub use potentials::{Potentials, Route, charge_density, fields_from_potentials, line_charge_density};
pub use retarded::{DipoleState, Retarded};
pub use source::{Source, SourceExt};
pub use statics::{biot_savart, static_dipole_field, static_dipole_potential};
pub use tolerance::Tolerance;
pub use wave::Wave;

pub use poynting_coords as coords;
pub use poynting_coords::{
    Complex64, ComplexVector, Direction, DirectionGrid, Estimate, Interval, Plane, RealVectorExt,
    RigidMotion, Sphere, Vector, nalgebra, num_complex,
};
