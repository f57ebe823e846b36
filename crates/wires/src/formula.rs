//! The closed forms of this crate, each written once over [`Scalar`]. Not part of the stable API.
//!
//! A filament lies along z with its centre at the origin. If it carries I(s) = a + b sin ks + c (cos ks − 1), its
//! field is [`end_term`] at the upper end, less that at the lower end, plus the integral of [`uniform_density`]
//! between them. For any other current, [`end_charge`] and [`potential_density`] take their places. The charges at
//! both ends are included.

use poynting_green::formula::{Constants, Scalar, green, green_slope};
use poynting_integrate::filament::{AxialFields, FilamentEnd, end_fields};

/// The current at s, from the weights a, b and c.
#[inline]
pub fn current<S: Scalar>(k: S, [a, b, c]: [S; 3], s: S) -> S {
    let half = k * s / S::int(2);
    a + S::int(2) * half.sin() * (b * half.cos() - c * half.sin())
}

/// The part of the field at (ρ, z) that has an antiderivative along the segment, taken at s.
#[inline]
pub fn end_term<S: Scalar>(
    wave: Constants<S>,
    [a, b, c]: [S; 3],
    rho_squared: S,
    z: S,
    s: S,
) -> AxialFields<S> {
    let (sin, cos) = ((wave.k * s).sin(), (wave.k * s).cos());
    let sinusoid = FilamentEnd { z: s, current: b * sin + c * cos, slope: wave.k * (b * cos - c * sin) };
    // The uniform part leaves a point charge where it stops.
    end_fields(wave, rho_squared, z, sinusoid).plus(1, end_charge(wave, a - c, rho_squared, z, s))
}

/// The field at (ρ, z) of the charge that a current leaves where it stops, at s.
#[inline]
pub fn end_charge<S: Scalar>(wave: Constants<S>, current: S, rho_squared: S, z: S, s: S) -> AxialFields<S> {
    let charge = current * green_slope(wave.k, (rho_squared + (z - s).squared()).sqrt()) / wave.admittivity();
    AxialFields { e_z: charge * (z - s), rho_e_rho: charge * rho_squared, rho_h_phi: S::int(0) }
}

/// The rest of the field, per metre of the segment at s: −jωA and ∇ × A/μ of the uniform part.
#[inline]
pub fn uniform_density<S: Scalar>(
    wave: Constants<S>,
    [a, _, c]: [S; 3],
    rho_squared: S,
    z: S,
    s: S,
) -> AxialFields<S> {
    let distance = (rho_squared + (z - s).squared()).sqrt();
    AxialFields {
        e_z: -wave.impedivity() * (a - c) * green(wave.k, distance),
        rho_e_rho: S::int(0),
        rho_h_phi: (a - c) * rho_squared * green_slope(wave.k, distance),
    }
}

/// The field per metre at s of a current with this slope, from its two potentials.
#[inline]
pub fn potential_density<S: Scalar>(
    wave: Constants<S>,
    [current, slope]: [S; 2],
    rho_squared: S,
    z: S,
    s: S,
) -> AxialFields<S> {
    uniform_density(wave, [current, S::int(0), S::int(0)], rho_squared, z, s)
        .plus(-1, end_charge(wave, slope, rho_squared, z, s))
}

/// How many Legendre polynomials a current may have on one element of the Galerkin method.
pub const MODES: usize = 8;

/// Legendre's polynomials from degree 0 on, by their recurrence (DLMF, §18.9(i)).
#[inline]
pub fn legendre<S: Scalar>(x: S) -> [S; MODES] {
    let mut values = [S::int(1); MODES];
    values[1] = x;
    for degree in 2..MODES {
        let n = degree as i32;
        values[degree] =
            (S::int(2 * n - 1) * x * values[degree - 1] - S::int(n - 1) * values[degree - 2]) / S::int(n);
    }
    values
}

/// The modes of the current on an element, from Legendre's polynomials or from anything that is linear in them.
///
/// Mode 0 is constant and has no charge. The slope of mode n is the polynomial of degree n − 1, and from n = 2 on the
/// mode vanishes at both ends.
#[inline]
pub fn modes<S: Scalar>(legendre: [S; MODES]) -> [S; MODES] {
    std::array::from_fn(|n| {
        if n < 2 { legendre[n] } else { (legendre[n] - legendre[n - 2]) / S::int(2 * n as i32 - 1) }
    })
}

/// The integral from −1 to 1 of the product of two modes.
pub fn mode_overlap<S: Scalar>(first: usize, second: usize) -> S {
    let term = |degree: usize| {
        let shares = modes(std::array::from_fn(|n| S::int(i32::from(n == degree))));
        shares[first] * shares[second] * slope_overlap(degree + 1)
    };
    (0..MODES).fold(S::int(0), |sum, degree| sum + term(degree))
}

/// The integral from −1 to 1 of the square of a mode's slope. The slopes of two different modes are orthogonal.
pub fn slope_overlap<S: Scalar>(mode: usize) -> S {
    if mode == 0 { S::int(0) } else { S::int(2) / S::int(2 * mode as i32 - 1) }
}

/// The mean of 1/distance between two rings of radii a and b, whose centres are R apart.
///
/// `lateral` is a²ρ₁² + b²ρ₂², where ρ₁ is the distance of the second centre from the first ring's axis, and ρ₂ the
/// reverse. The error is of the eighth order in the radii on a common axis, and otherwise of the fourth.
#[inline]
pub fn ring_potential<S: Scalar>([a_squared, b_squared]: [S; 2], distance_squared: S, lateral: S) -> S {
    let widened = distance_squared + a_squared + b_squared;
    (S::int(1) + S::int(3) * (a_squared * b_squared + lateral) / (S::int(4) * widened.squared()))
        / widened.sqrt()
}
