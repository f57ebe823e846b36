#![doc = include_str!("../README.md")]

mod coordinates;
mod del;
mod direction;
mod error;
mod estimate;
mod grid;
mod motion;
mod shapes;
mod vector;

#[doc(hidden)]
pub mod curvilinear;
#[doc(hidden)]
pub mod scalar;

pub use coordinates::{Basis, Coordinates};
pub use del::{Del, FieldValue};
pub use direction::Direction;
pub use error::GeometryError;
pub use estimate::Estimate;
pub use grid::DirectionGrid;
pub use motion::RigidMotion;
pub use shapes::{Interval, Plane, Sphere};
pub use vector::{ComplexVector, RealVectorExt, Vector};

pub use nalgebra;
pub use num_complex;
pub use num_complex::Complex64;
