//! The field of one segment's current, written once over [`Scalar`]. Not part of the stable API.
//!
//! The segment lies along z with its centre at the origin, and carries I(s) = a + b sin ks + c (cos ks − 1).
//! Its field is [`end_term`] at the upper end, less that at the lower end, plus the integral of
//! [`uniform_density`] between them. The charges at both ends are included.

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
    let charge = (a - c) * green_slope(wave.k, (rho_squared + (z - s).squared()).sqrt()) / wave.admittivity();
    let coulomb =
        AxialFields { e_z: charge * (z - s), rho_e_rho: charge * rho_squared, rho_h_phi: S::int(0) };
    end_fields(wave, rho_squared, z, sinusoid).plus(1, coulomb)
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
