//! The current along one straight filament, in the form that each method finds it.

use poynting_green::Complex64;

use crate::formula::{self, MODES};

/// The weights of 1, sin ks and cos ks − 1 in the current on a segment, with s from its centre.
///
/// The last term stands for cos ks, so that the weights of a short segment do not cancel.
pub(crate) type Shape<T> = [T; 3];

/// The three terms at the phase ks.
pub(crate) fn terms(phase: f64) -> Shape<f64> {
    let (sin, cos) = (0.5 * phase).sin_cos();
    [1.0, 2.0 * sin * cos, -2.0 * sin * sin]
}

/// Legendre's polynomials at a real point.
#[inline]
pub(crate) fn legendre(x: f64) -> [f64; MODES] {
    formula::legendre(Complex64::from(x)).map(|value| value.re)
}

/// The [modes](formula::modes) at a real point.
#[inline]
pub(crate) fn modes(x: f64) -> [f64; MODES] {
    formula::modes(formula::legendre(Complex64::from(x))).map(|value| value.re)
}

/// A current as a function of the distance s from a filament's centre.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Profile {
    /// NEC-2's three terms, for the wavenumber `k`.
    Sinusoid { k: f64, shape: Shape<Complex64> },
    /// The modes up to a degree, on a filament that reaches `half` to each side.
    Polynomial { half: f64, degree: usize, weights: [Complex64; MODES] },
}

impl Profile {
    /// The current at s.
    pub(crate) fn at(&self, s: f64) -> Complex64 {
        match *self {
            Self::Sinusoid { k, shape } => formula::current(k.into(), shape, s.into()),
            Self::Polynomial { .. } => {
                self.weights().iter().zip(self.terms(s)).map(|(weight, term)| weight * term).sum()
            }
        }
    }

    /// Its slope at s.
    pub(crate) fn slope(&self, s: f64) -> Complex64 {
        match *self {
            Self::Sinusoid { k, shape: [_, b, c] } => k * (b * (k * s).cos() - c * (k * s).sin()),
            Self::Polynomial { half, weights, .. } => {
                weights[1..].iter().zip(legendre(s / half)).map(|(weight, term)| weight * (term / half)).sum()
            }
        }
    }

    /// The functions that the current is a sum of, at s.
    pub(crate) fn terms(&self, s: f64) -> [f64; MODES] {
        match *self {
            Self::Sinusoid { k, .. } => {
                let terms = terms(k * s);
                std::array::from_fn(|term| terms.get(term).copied().unwrap_or_default())
            }
            Self::Polynomial { half, .. } => modes(s / half),
        }
    }

    /// The weight of each of the [`terms`](Self::terms).
    pub(crate) fn weights(&self) -> &[Complex64] {
        match self {
            Self::Sinusoid { shape, .. } => shape,
            Self::Polynomial { degree, weights, .. } => &weights[..=*degree],
        }
    }
}
