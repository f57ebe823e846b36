//! The closed forms of this crate, each written once over [`Scalar`]. Not part of the stable API.
//!
//! `offset` is always the field point minus the source point.

mod element;
mod potentials;
mod statics;

pub use element::*;
pub use potentials::*;
pub use poynting_coords::scalar::{Scalar, Triple};
pub use statics::*;

/// What a formula needs to know of a wave.
#[derive(Clone, Copy, Debug)]
pub struct Constants<S> {
    /// The wavenumber.
    pub k: S,
    /// The wave impedance.
    pub eta: S,
    /// The angular frequency.
    pub omega: S,
}

impl<S: Scalar> Constants<S> {
    /// jωμ.
    #[inline]
    pub fn impedivity(self) -> S {
        S::j() * self.k * self.eta
    }

    /// σ + jωε.
    #[inline]
    pub fn admittivity(self) -> S {
        S::j() * self.k / self.eta
    }

    /// μ.
    pub fn mu(self) -> S {
        self.k * self.eta / self.omega
    }

    /// The complex ε.
    pub fn epsilon(self) -> S {
        self.k / (self.eta * self.omega)
    }
}

/// An electric and a magnetic vector: the fields E and H, or the moments J and M.
#[derive(Clone, Copy, Debug)]
pub struct Pair<S> {
    /// E or J.
    pub electric: Triple<S>,
    /// H or M.
    pub magnetic: Triple<S>,
}

impl<S: Scalar> std::ops::Add for Pair<S> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { electric: self.electric + other.electric, magnetic: self.magnetic + other.magnetic }
    }
}
