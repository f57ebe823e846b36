//! Gradient, divergence, curl and Laplacian from partial derivatives, in any of the three systems.
//! Not part of the stable API.

use crate::Coordinates;
use crate::scalar::{Scalar, Triple};

/// A value and its partial derivatives along the three coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Jet<S> {
    /// The value.
    pub value: S,
    /// ∂/∂qᵢ of the value.
    pub partials: [S; 3],
}

/// The scale factors hᵢ at a point, so that a step dqᵢ is hᵢ dqᵢ long.
#[derive(Clone, Copy, Debug)]
pub struct Metric<S>(pub [Jet<S>; 3]);

impl<S: Scalar> Metric<S> {
    /// The metric of a system at the coordinates `q`.
    pub fn at(system: Coordinates, q: [S; 3]) -> Self {
        let (zero, one) = (S::int(0), S::int(1));
        let unit = Jet { value: one, partials: [zero; 3] };
        let radius = Jet { value: q[0], partials: [one, zero, zero] };
        Self(match system {
            Coordinates::Cartesian => [unit; 3],
            Coordinates::Cylindrical => [unit, radius, unit],
            Coordinates::Spherical => {
                let (sin, cos) = (q[1].sin(), q[1].cos());
                [unit, radius, Jet { value: q[0] * sin, partials: [sin, q[0] * cos, zero] }]
            }
        })
    }

    /// ∂ ln(hᵢ)/∂qⱼ.
    fn log_slope(&self, i: usize, j: usize) -> S {
        self.0[i].partials[j] / self.0[i].value
    }

    /// ∂ ln(hⱼhₖ)/∂qᵢ: how fast the face across qᵢ grows.
    fn face_growth(&self, i: usize) -> S {
        self.log_slope((i + 1) % 3, i) + self.log_slope((i + 2) % 3, i)
    }

    /// ∇f from the partial derivatives of f.
    pub fn gradient(&self, partials: [S; 3]) -> Triple<S> {
        Triple(std::array::from_fn(|i| partials[i] / self.0[i].value))
    }

    /// ∇·F from the components of F.
    pub fn divergence(&self, field: [Jet<S>; 3]) -> S {
        let term = |i: usize| (field[i].partials[i] + field[i].value * self.face_growth(i)) / self.0[i].value;
        term(0) + term(1) + term(2)
    }

    /// ∇×F from the components of F.
    pub fn curl(&self, field: [Jet<S>; 3]) -> Triple<S> {
        // ∂(hᵢFᵢ)/∂qⱼ / (hᵢhⱼ)
        let slope = |i: usize, j: usize| {
            (field[i].partials[j] + field[i].value * self.log_slope(i, j)) / self.0[j].value
        };
        Triple(std::array::from_fn(|i| slope((i + 2) % 3, (i + 1) % 3) - slope((i + 1) % 3, (i + 2) % 3)))
    }

    /// ∇²f from the first and the unmixed second partial derivatives of f.
    pub fn laplacian(&self, first: [S; 3], second: [S; 3]) -> S {
        let term = |i: usize| {
            (second[i] + first[i] * (self.face_growth(i) - self.log_slope(i, i))) / self.0[i].value.squared()
        };
        term(0) + term(1) + term(2)
    }
}
