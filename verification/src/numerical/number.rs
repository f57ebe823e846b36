//! Complex numbers over other reals, on which the generic formulas also run.

use std::ops::{Add, Div, Mul, Neg, Sub};

use f256::f256;
use num_dual::{Dual64, DualNum};
use poynting_green::formula::{Constants, Scalar};
use poynting_green::{Complex64, Wave};

/// What a complex [`Scalar`] needs of its two parts.
pub(crate) trait Real:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    fn pi() -> Self;
    fn sqrt(self) -> Self;
    fn exp(self) -> Self;
    fn sin_cos(self) -> (Self, Self);
}

impl Real for Dual64 {
    fn pi() -> Self {
        std::f64::consts::PI.into()
    }
    fn sqrt(self) -> Self {
        DualNum::sqrt(&self)
    }
    fn exp(self) -> Self {
        DualNum::exp(&self)
    }
    fn sin_cos(self) -> (Self, Self) {
        DualNum::sin_cos(&self)
    }
}

impl Real for f256 {
    fn pi() -> Self {
        ::f256::consts::PI
    }
    fn sqrt(self) -> Self {
        Self::sqrt(self)
    }
    fn exp(self) -> Self {
        Self::exp(&self)
    }
    fn sin_cos(self) -> (Self, Self) {
        Self::sin_cos(&self)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Number<T> {
    pub(crate) re: T,
    pub(crate) im: T,
}

impl<T: Real> Number<T> {
    pub(crate) fn of(value: impl Into<Complex64>) -> Self {
        let value = value.into();
        Self { re: value.re.into(), im: value.im.into() }
    }

    pub(crate) fn constants(wave: &Wave) -> Constants<Self> {
        let Constants { k, eta, omega } = wave.constants();
        Constants { k: Self::of(k), eta: Self::of(eta), omega: Self::of(omega) }
    }
}

impl Number<f256> {
    /// The nearest `Complex64`. The library converts by way of text alone.
    pub(crate) fn rounded(self) -> Complex64 {
        let [re, im] = [self.re, self.im].map(|part| format!("{part:.20e}").parse().unwrap_or(f64::NAN));
        Complex64::new(re, im)
    }
}

impl<T: Real> Add for Number<T> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<T: Real> Sub for Number<T> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<T: Real> Neg for Number<T> {
    type Output = Self;
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<T: Real> Mul for Number<T> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl<T: Real> Div for Number<T> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let square = other.re * other.re + other.im * other.im;
        self * Self { re: other.re / square, im: -other.im / square }
    }
}

impl<T: Real> Scalar for Number<T> {
    fn int(value: i32) -> Self {
        Self::of(f64::from(value))
    }
    fn j() -> Self {
        Self::of(Complex64::I)
    }
    fn pi() -> Self {
        Self { re: T::pi(), ..Self::int(0) }
    }
    /// Formulas take the root only of squared distances, which are real.
    fn sqrt(self) -> Self {
        Self { re: self.re.sqrt(), ..Self::int(0) }
    }
    fn exp(self) -> Self {
        let (size, (sin, cos)) = (self.re.exp(), self.im.sin_cos());
        Self { re: size * cos, im: size * sin }
    }
}
