//! The arithmetic that closed-form formulas are written in. Not part of the stable API.
//!
//! A formula generic over [`Scalar`] runs on `Complex64` in production, on dual numbers for exact
//! derivatives, and on symbols in the prover. It cannot branch on a value or name a float, so all three
//! run the same lines.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::{ComplexVector, RealVectorExt, Vector};

/// A complex number, or something that stands for one.
pub trait Scalar:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// A whole number.
    fn int(value: i32) -> Self;
    /// The imaginary unit.
    fn j() -> Self;
    /// π.
    fn pi() -> Self;
    /// The principal root. Formulas take it only of squared distances.
    fn sqrt(self) -> Self;
    /// The exponential.
    fn exp(self) -> Self;
    /// The sine, by Euler's formula unless a type has a better way.
    fn sin(self) -> Self {
        let turn = Self::j() * self;
        (turn.exp() - (-turn).exp()) / (Self::int(2) * Self::j())
    }
    /// The cosine, likewise.
    fn cos(self) -> Self {
        let turn = Self::j() * self;
        (turn.exp() + (-turn).exp()) / Self::int(2)
    }
    /// sin(x)/x.
    fn sinc(self) -> Self {
        self.sin() / self
    }
    /// x².
    #[inline]
    fn squared(self) -> Self {
        self * self
    }
}

impl Scalar for Complex64 {
    #[inline]
    fn int(value: i32) -> Self {
        f64::from(value).into()
    }
    #[inline]
    fn j() -> Self {
        Self::I
    }
    #[inline]
    fn pi() -> Self {
        std::f64::consts::PI.into()
    }
    #[inline]
    fn sqrt(self) -> Self {
        Self::sqrt(self)
    }
    #[inline]
    fn exp(self) -> Self {
        if self.re == 0.0 { Self::cis(self.im) } else { Self::exp(self) }
    }
    #[inline]
    fn sin(self) -> Self {
        if self.im == 0.0 { self.re.sin().into() } else { Self::sin(self) }
    }
    #[inline]
    fn cos(self) -> Self {
        if self.im == 0.0 { self.re.cos().into() } else { Self::cos(self) }
    }
    #[inline]
    fn sinc(self) -> Self {
        // Below 1e-8, x²/6 is under half a unit of rounding.
        if self.norm_sqr() < 1e-16 { Self::ONE } else { Scalar::sin(self) / self }
    }
}

/// A vector of scalars, with the few operations that formulas need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triple<S>(pub [S; 3]);

impl<S: Scalar> Triple<S> {
    /// The zero vector.
    pub fn zero() -> Self {
        Self([S::int(0); 3])
    }

    /// A vector along z.
    pub fn along_z(z: S) -> Self {
        Self([S::int(0), S::int(0), z])
    }

    /// The dot product, without conjugation.
    #[inline]
    pub fn dot(self, other: Self) -> S {
        let (a, b) = (self.0, other.0);
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    }

    /// The cross product.
    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
    }

    /// The length of a real vector.
    #[inline]
    pub fn length(self) -> S {
        self.dot(self).sqrt()
    }

    /// The part at right angles to a unit vector.
    #[inline]
    pub fn across(self, unit: Self) -> Self {
        unit.cross(self.cross(unit))
    }
}

impl<S: Scalar> Add for Triple<S> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl<S: Scalar> Sub for Triple<S> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl<S: Scalar> Neg for Triple<S> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(self.0.map(Neg::neg))
    }
}

impl<S: Scalar> Mul<S> for Triple<S> {
    type Output = Self;
    #[inline]
    fn mul(self, factor: S) -> Self {
        Self(self.0.map(|component| component * factor))
    }
}

impl<S: Scalar> Div<S> for Triple<S> {
    type Output = Self;
    #[inline]
    fn div(self, divisor: S) -> Self {
        let reciprocal = S::int(1) / divisor;
        Mul::mul(self, reciprocal)
    }
}

impl From<ComplexVector> for Triple<Complex64> {
    #[inline]
    fn from(vector: ComplexVector) -> Self {
        Self(vector.into())
    }
}

impl From<Vector> for Triple<Complex64> {
    #[inline]
    fn from(vector: Vector) -> Self {
        vector.to_complex().into()
    }
}

impl From<Triple<Complex64>> for ComplexVector {
    #[inline]
    fn from(triple: Triple<Complex64>) -> Self {
        triple.0.into()
    }
}
