use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, SQRT_2};

use poynting_green::{Complex64, Direction, FarField};
use poynting_numerics::simd::fearless_simd::{Level, dispatch};
use poynting_numerics::simd::ln_in_place;

/// The share of a field that is put down to rounding.
const ROUNDING: f64 = 1e-14;

/// The way that E turns, seen from behind the wave (IEEE).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Sense {
    /// Clockwise, like θ̂ − jφ̂.
    Right,
    /// Anticlockwise, like θ̂ + jφ̂.
    Left,
    /// Not at all.
    Linear,
}

/// The ellipse that E traces.
///
/// ```
/// use poynting_metrics::green::{Complex64, FarField};
/// use poynting_metrics::{Polarization, Sense};
///
/// let ellipse = Polarization::of(FarField::new(Complex64::ONE, Complex64::new(0.0, -0.5))).unwrap();
/// assert_eq!(ellipse.sense, Sense::Right);
/// assert!((ellipse.axial_ratio - 2.0).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Polarization {
    /// The major axis over the minor: 1 for a circle, infinite for a line.
    pub axial_ratio: f64,
    /// The angle of the major axis from θ̂ towards φ̂, in (−π/2, π/2\]. A circle has none.
    pub tilt: Option<f64>,
    /// The handedness.
    pub sense: Sense,
}

impl Polarization {
    /// The ellipse of a far field, unless the field is zero.
    pub fn of(far: FarField) -> Option<Self> {
        Self::above_noise(far, 0.0)
    }

    /// The ellipse of a far field that is uncertain by `noise` volts. A field within the noise has none,
    /// and a minor axis within it is a line.
    pub fn above_noise(far: FarField, noise: f64) -> Option<Self> {
        Self::from_parts(ellipse_of_any_size(far, noise))
    }

    #[inline(always)]
    fn from_parts([axial_ratio, tilt, turn]: [f64; 3]) -> Option<Self> {
        let handed = if turn < 0.0 { Sense::Right } else { Sense::Left };
        (!axial_ratio.is_nan()).then(|| Self {
            axial_ratio,
            tilt: Some(tilt).filter(|tilt| !tilt.is_nan()),
            sense: if axial_ratio == f64::INFINITY { Sense::Linear } else { handed },
        })
    }
}

/// The ellipses and the levels of a short run of far fields, which are found several at a time.
#[doc(hidden)]
#[derive(Debug)]
pub struct Ellipses {
    /// The three parts of each ellipse, and then the levels.
    parts: [[f64; Ellipses::RUN]; 4],
}

impl Ellipses {
    /// The most fields of a run.
    pub const RUN: usize = 64;

    /// The `noise` is that of [`Polarization::above_noise`], and the levels refer to an |F|² of `reference`.
    #[inline]
    pub fn new(fields: &[FarField], noise: f64, reference: f64) -> Self {
        let mut run = Self { parts: [[1.0; Self::RUN]; 4] };
        run.fill(fields, noise, reference);
        run
    }

    fn fill(&mut self, fields: &[FarField], noise: f64, reference: f64) {
        let ([a, b, c, d], scale) = (&mut self.parts, reference.recip());
        let mut squares = [0.0; Self::RUN];
        // Other squares lose digits to underflow or overflow.
        let is_ordinary = move |square: f64| (square > 1e-150) & (square < 1e150) & (square > noise * noise);
        let ordinary = dispatch!(Level::new(), simd => {
            for (i, far) in (0..Self::RUN).zip(fields) {
                [a[i], b[i], c[i], d[i]] = [far.theta.re, far.theta.im, far.phi.re, far.phi.im];
            }
            for i in 0..Self::RUN {
                squares[i] = a[i] * a[i] + b[i] * b[i] + (c[i] * c[i] + d[i] * d[i]);
                let inverse = squares[i].sqrt().recip();
                let unit = [a[i] * inverse, b[i] * inverse, c[i] * inverse, d[i] * inverse];
                ([a[i], b[i], c[i]], d[i]) = (ellipse(unit, noise * inverse), squares[i] * scale);
            }
            ln_in_place(simd, d);
            squares.iter().fold(true, |all, &square| all & is_ordinary(square))
        });
        let has_ordinary_reference = (1e-150..1e150).contains(&reference);
        if ordinary && has_ordinary_reference {
            return;
        }
        for (i, &far) in (0..Self::RUN).zip(fields) {
            if !(is_ordinary(squares[i]) && has_ordinary_reference) {
                ([a[i], b[i], c[i]], d[i]) = (ellipse_of_any_size(far, noise), (squares[i] / reference).ln());
            }
        }
    }

    /// One field's ellipse, and the natural logarithm of its |F|² over the reference.
    #[inline(always)]
    pub fn get(&self, index: usize) -> (Option<Polarization>, f64) {
        let [a, b, c, levels] = &self.parts;
        (Polarization::from_parts([a[index], b[index], c[index]]), levels[index])
    }
}

/// The parts of [`ellipse`], which are not numbers for a field within the `noise`.
fn ellipse_of_any_size(far: FarField, noise: f64) -> [f64; 3] {
    let size = far.norm();
    if !(size > noise && size.is_finite()) {
        return [f64::NAN; 3];
    }
    let (theta, phi) = (far.theta / size, far.phi / size);
    ellipse([theta.re, theta.im, phi.re, phi.im], noise / size)
}

/// The axial ratio, the tilt and the sign of the turn, from the parts of a field of size 1. The tilt of a circle is not a
/// number. It has no branch and no call, so that a loop over it fills the vector lanes.
#[inline(always)]
fn ellipse([a, b, c, d]: [f64; 4], noise: f64) -> [f64; 3] {
    let uncertainty = if noise > ROUNDING { noise } else { ROUNDING };
    let (along, diagonal, turn) = ((a * a + b * b) - (c * c + d * d), 2.0 * (a * c + b * d), a * d - b * c);
    let linear = (along * along + diagonal * diagonal).sqrt();
    // The product of the axes comes without cancellation, where their difference would not.
    let squared_major = 0.5 * (linear + 1.0);
    let is_line = turn * turn <= uncertainty * uncertainty * squared_major;
    let ratio = squared_major / turn.abs();
    let axial_ratio = if is_line {
        f64::INFINITY
    } else if ratio > 1.0 {
        ratio
    } else {
        1.0
    };
    // By the half-angle formula, on the side where it does not cancel.
    let nearer = arctangent(diagonal.abs(), linear + along.abs() + f64::MIN_POSITIVE);
    let tilt = (if along >= 0.0 { nearer } else { FRAC_PI_2 - nearer }).copysign(diagonal) + 0.0;
    let tilt = if tilt <= uncertainty - FRAC_PI_2 { FRAC_PI_2 } else { tilt };
    [axial_ratio, if (linear > 2.0 * uncertainty) | is_line { tilt } else { f64::NAN }, turn]
}

/// The angle, up to π/4, whose tangent is `rise` over `run`. It is Gregory's series about 0 or π/4, whichever is nearer.
#[inline(always)]
fn arctangent(rise: f64, run: f64) -> f64 {
    const TERMS: u8 = 20;
    let is_steep = rise > (SQRT_2 - 1.0) * run;
    let tangent = (if is_steep { rise - run } else { rise }) / (if is_steep { rise + run } else { run });
    let square = tangent * tangent;
    let fourth = square * square;
    // Every fourth term makes a sum of its own, and those need not wait for one another.
    let [first, second, third, last] = [0, 1, 2, 3].map(
        #[inline(always)]
        |start| {
            let term = |n: u8| 1.0 / f64::from(2 * (4 * n + start) + 1);
            (0..TERMS / 4 - 1).rev().fold(term(TERMS / 4 - 1), |sum, n| term(n) + fourth * fourth * sum)
        },
    );
    let series = (first - square * second) + fourth * (third - square * last);
    tangent * series + if is_steep { FRAC_PI_4 } else { 0.0 }
}

/// A far field along the unit vectors (θ̂ ∓ jφ̂)/√2, in volts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct CircularComponents {
    /// The right-hand part.
    pub right: Complex64,
    /// The left-hand part.
    pub left: Complex64,
}

impl CircularComponents {
    /// The components of a far field.
    pub fn of(far: FarField) -> Self {
        let turned = Complex64::I * far.phi;
        Self { right: (far.theta + turned) * FRAC_1_SQRT_2, left: (far.theta - turned) * FRAC_1_SQRT_2 }
    }
}

/// A far field in Ludwig's third definition, about +z: co-polar and cross-polar as a range measures them
/// (Ludwig 1973).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Ludwig3 {
    /// The part that is along x̂ at boresight, in volts.
    pub x: Complex64,
    /// The part that is along ŷ at boresight, in volts.
    pub y: Complex64,
}

impl Ludwig3 {
    /// The components of the far field in a direction.
    pub fn of(far: FarField, direction: Direction) -> Self {
        let (sin, cos) = (-direction.phi_unit().x, direction.phi_unit().y);
        Self { x: far.theta * cos - far.phi * sin, y: far.theta * sin + far.phi * cos }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ellipses_that_are_made_to_measure_are_found_again_singly_and_together() {
        let measures: [(f64, f64); Ellipses::RUN - 3] =
            std::array::from_fn(|i| (FRAC_PI_2 - 0.049 * i as f64, (0.37 * i as f64).sin() * 0.9));
        let mut fields = measures.map(|(tilt, minor)| {
            let ((sin, cos), turn) = (tilt.sin_cos(), Complex64::new(0.0, minor));
            FarField::new(cos - sin * turn, sin + cos * turn) * Complex64::from_polar(3.0, 40.0 * tilt)
        });
        fields[5] = fields[5] * Complex64::from(1e-170);
        let run = Ellipses::new(&fields, 0.0, 2.0);
        for (index, (tilt, minor)) in measures.into_iter().enumerate() {
            let (together, level) = run.get(index);
            for found in [together.unwrap(), Polarization::of(fields[index]).unwrap()] {
                assert!(
                    (found.tilt.unwrap() - tilt).abs() < 2e-15
                        && (found.axial_ratio.recip() - minor.abs()).abs() < 1e-15,
                    "{index}"
                );
                assert_eq!(
                    found.sense,
                    [Sense::Right, Sense::Linear, Sense::Left]
                        [(1.0 + (minor * 1e9).clamp(-1.0, 1.0)) as usize]
                );
            }
            assert!(index == 5 || (level.exp() - 4.5 * (1.0 + minor * minor)).abs() < 1e-14);
        }
    }
}
