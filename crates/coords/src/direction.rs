use std::f64::consts::TAU;
use std::ops::Neg;

use crate::error::{finite_angle, finite_vector};
use crate::{Basis, GeometryError, Vector};

/// A direction in space: θ from +z, and φ from +x towards +y.
///
/// A direction keeps the φ that it was given even at the poles, where φ still decides θ̂ and φ̂.
/// θ may leave \[0, π\], as it does in a cut over the pole; θ̂ then follows increasing θ.
///
/// ```
/// use poynting_coords::{Direction, Vector};
///
/// let zenith = Direction::from_degrees(0.0, 90.0)?;
/// assert_eq!(zenith.unit(), Vector::z());
/// assert_eq!(zenith.theta_unit(), Vector::y());
/// # Ok::<(), poynting_coords::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Direction {
    theta: Angle,
    phi: Angle,
}

/// An angle as its sine and cosine, which keeps right angles exact.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Angle {
    pub(crate) sin: f64,
    pub(crate) cos: f64,
}

impl Angle {
    const ZERO: Self = Self { sin: 0.0, cos: 1.0 };
    const RIGHT: Self = Self { sin: 1.0, cos: 0.0 };

    pub(crate) fn from_radians(name: &str, radians: f64) -> Result<Self, GeometryError> {
        let (sin, cos) = finite_angle(name, radians)?.sin_cos();
        Ok(Self { sin, cos })
    }

    pub(crate) fn from_degrees(name: &str, degrees: f64) -> Result<Self, GeometryError> {
        let reduced = finite_angle(name, degrees)? % 360.0;
        let quadrant = (reduced / 90.0).round();
        let (sin, cos) = (reduced - 90.0 * quadrant).to_radians().sin_cos();
        // Adding to zero turns −0 into +0.
        Ok(match (quadrant as i32).rem_euclid(4) {
            0 => Self { sin, cos },
            1 => Self { sin: cos, cos: 0.0 - sin },
            2 => Self { sin: 0.0 - sin, cos: -cos },
            _ => Self { sin: -cos, cos: sin },
        })
    }

    pub(crate) fn radians(self) -> f64 {
        self.sin.atan2(self.cos)
    }
}

impl Direction {
    /// Towards +x.
    pub const X: Self = Self { theta: Angle::RIGHT, phi: Angle::ZERO };
    /// Towards +y.
    pub const Y: Self = Self { theta: Angle::RIGHT, phi: Angle::RIGHT };
    /// Towards +z, with φ = 0.
    pub const Z: Self = Self { theta: Angle::ZERO, phi: Angle::ZERO };

    pub(crate) const fn from_angles(theta: Angle, phi: Angle) -> Self {
        Self { theta, phi }
    }

    /// The direction (θ, φ), in radians.
    pub fn from_radians(theta: f64, phi: f64) -> Result<Self, GeometryError> {
        Ok(Self { theta: Angle::from_radians("theta", theta)?, phi: Angle::from_radians("phi", phi)? })
    }

    /// The direction (θ, φ), in degrees. Multiples of 90° are exact.
    pub fn from_degrees(theta: f64, phi: f64) -> Result<Self, GeometryError> {
        Ok(Self { theta: Angle::from_degrees("theta", theta)?, phi: Angle::from_degrees("phi", phi)? })
    }

    /// The direction of a vector of any length but zero. On the z axis, φ is 0.
    pub fn from_vector(vector: impl Into<Vector>) -> Result<Self, GeometryError> {
        let vector = finite_vector("a direction", vector.into())?;
        let largest = vector.amax();
        if largest == 0.0 {
            return Err(GeometryError::new("the zero vector has no direction"));
        }
        Ok(Self::from_unit(vector / largest))
    }

    /// The direction of a vector whose length is near 1.
    pub(crate) fn from_unit(vector: Vector) -> Self {
        let length = vector.norm();
        let across = vector.x.hypot(vector.y);
        let phi =
            if across > 0.0 { Angle { sin: vector.y / across, cos: vector.x / across } } else { Angle::ZERO };
        Self { theta: Angle { sin: across / length, cos: vector.z / length }, phi }
    }

    /// θ in radians, in (−π, π\]. It is negative only if it was given outside \[0, π\].
    pub fn theta(self) -> f64 {
        self.theta.radians()
    }

    /// φ in radians, in \[0, 2π).
    pub fn phi(self) -> f64 {
        let phi = self.phi.radians();
        if phi >= 0.0 {
            phi.abs()
        } else if phi + TAU < TAU {
            phi + TAU
        } else {
            0.0
        }
    }

    /// The unit vector r̂.
    #[inline]
    pub fn unit(self) -> Vector {
        Vector::new(self.theta.sin * self.phi.cos, self.theta.sin * self.phi.sin, self.theta.cos)
    }

    /// The unit vector θ̂.
    #[inline]
    pub fn theta_unit(self) -> Vector {
        Vector::new(self.theta.cos * self.phi.cos, self.theta.cos * self.phi.sin, -self.theta.sin)
    }

    /// The unit vector φ̂.
    #[inline]
    pub fn phi_unit(self) -> Vector {
        Vector::new(-self.phi.sin, self.phi.cos, 0.0)
    }

    /// The spherical basis (r̂, θ̂, φ̂).
    pub fn basis(self) -> Basis {
        Basis::new([self.unit(), self.theta_unit(), self.phi_unit()])
    }

    /// The angle to another direction, in \[0, π\]. It keeps its relative precision near 0, where the
    /// arc cosine of cos θ cos θ′ + sin θ sin θ′ cos(φ − φ′) loses half the digits.
    pub fn angle_to(self, other: Self) -> f64 {
        let (a, b) = (self.unit(), other.unit());
        2.0 * (a - b).norm().atan2((a + b).norm())
    }
}

impl Neg for Direction {
    type Output = Self;

    /// The opposite direction, (π − θ, φ + π).
    fn neg(self) -> Self {
        Self {
            theta: Angle { sin: self.theta.sin, cos: 0.0 - self.theta.cos },
            phi: Angle { sin: 0.0 - self.phi.sin, cos: 0.0 - self.phi.cos },
        }
    }
}
