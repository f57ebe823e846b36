//! The closed forms of this crate, each written once over [`Scalar`]. Not part of the stable API.
//!
//! Antennas lie along z and carry a current of amplitude 1; `half` is the length of one arm.

use poynting_green::formula::{Constants, Pair, Scalar, Triple, biot_savart, green, static_dipole_field};
use poynting_integrate::filament::{AxialFields, FilamentEnd, end_fields};

use crate::Zone;

/// The terms of an electric element's field that lead in one zone.
pub fn zone_fields<S: Scalar>(
    zone: Zone,
    wave: Constants<S>,
    offset: Triple<S>,
    moment: Triple<S>,
) -> Pair<S> {
    let distance = offset.length();
    let (unit, jk, g) = (offset / distance, S::j() * wave.k, green(wave.k, distance));
    let far = Pair {
        electric: moment.across(unit) * (-wave.impedivity() * g),
        magnetic: moment.cross(unit) * (jk * g),
    };
    match zone {
        Zone::Near => {
            let delayed = moment * (-jk * distance).exp();
            Pair {
                electric: static_dipole_field(wave.admittivity(), offset, delayed),
                magnetic: biot_savart(offset, delayed),
            }
        }
        Zone::Intermediate => Pair {
            electric: far.electric + unit * (S::int(2) * wave.eta * unit.dot(moment) * g / distance),
            ..far
        },
        Zone::Far => far,
    }
}

/// The magnetic moment K·l = jωμ·I·S that stands for a small loop of this radius and number of turns.
pub fn loop_moment<S: Scalar>(wave: Constants<S>, radius: S, turns: S) -> S {
    wave.impedivity() * turns * S::pi() * radius.squared()
}

/// The radiation resistance η(kl)²/6π of a uniform current of length l.
pub fn element_resistance<S: Scalar>(wave: Constants<S>, length: S) -> S {
    wave.eta * (wave.k * length).squared() / (S::int(6) * S::pi())
}

/// The standing wave sin k(half − |z|), at a distance `from_tip` from the end of its arm.
pub fn standing_wave<S: Scalar>(k: S, from_tip: S) -> S {
    (k * from_tip).sin()
}

/// The three spherical waves, from the tips and the feed, whose sum is a dipole's exact field at (ρ, z).
///
/// The current is continuous at the feed, so only the jump in its slope radiates there.
#[inline]
pub fn dipole_terms<S: Scalar>(wave: Constants<S>, half: S, rho_squared: S, z: S) -> [AxialFields<S>; 3] {
    let kink =
        |at: S, slope: S| end_fields(wave, rho_squared, z, FilamentEnd { z: at, current: S::int(0), slope });
    [kink(half, -wave.k), kink(-half, -wave.k), kink(S::int(0), S::int(2) * wave.k * (wave.k * half).cos())]
}

/// The same for the upper arm alone: its tip, and its base with the charge there.
#[inline]
pub fn monopole_terms<S: Scalar>(wave: Constants<S>, half: S, rho_squared: S, z: S) -> [AxialFields<S>; 2] {
    let tip = FilamentEnd { z: half, current: S::int(0), slope: -wave.k };
    let base = FilamentEnd {
        z: S::int(0),
        current: -standing_wave(wave.k, half),
        slope: wave.k * (wave.k * half).cos(),
    };
    [end_fields(wave, rho_squared, z, tip), end_fields(wave, rho_squared, z, base)]
}

/// The field of a unit element along z, `axial` below the field point, given G. A caller that sums many
/// can so take their common phase out of G.
#[inline]
pub fn axial_element<S: Scalar>(wave: Constants<S>, rho_squared: S, axial: S, g: S) -> AxialFields<S> {
    let squared = rho_squared + axial.squared();
    let u = S::int(1) / (S::j() * wave.k * squared.sqrt());
    let (near, scale) = (u + u.squared(), wave.impedivity() * g / squared);
    AxialFields {
        e_z: (S::int(2) * near * axial.squared() - (S::int(1) + near) * rho_squared) * scale,
        rho_e_rho: (S::int(1) + S::int(3) * near) * rho_squared * axial * scale,
        rho_h_phi: (S::int(1) + S::int(1) / u) * g * rho_squared / squared,
    }
}

/// ∫I e^{+jkz cos θ}dz of a dipole, from (1 + cos θ)/2 and (1 − cos θ)/2.
///
/// It equals 2(cos(kh cos θ) − cos kh)/(k sin²θ), which is 0/0 on the axis and cancels for small kh.
pub fn dipole_moment<S: Scalar>(k: S, half: S, forward: S, backward: S) -> S {
    k * half.squared() * (k * half * forward).sinc() * (k * half * backward).sinc()
}

/// The same for the upper arm alone.
pub fn monopole_moment<S: Scalar>(k: S, half: S, forward: S, backward: S) -> S {
    let (ahead, behind) = (k * half * forward, k * half * backward);
    ((S::j() * ahead).exp() * behind.sinc() - (-S::j() * behind).exp() * ahead.sinc()) * half
        / (S::int(2) * S::j())
}

/// The far E_θ of a current along z with the moment that the two functions above give.
pub fn axial_far_field<S: Scalar>(wave: Constants<S>, sin_theta: S, moment: S) -> S {
    wave.impedivity() * sin_theta * moment / (S::int(4) * S::pi())
}

/// The mean of e^{2jxs} under the taper cos(πs), for |s| ≤ ½; without the taper it is sinc x.
pub fn cosine_taper_factor<S: Scalar>(x: S) -> S {
    let quarter_turn = S::pi() / S::int(2);
    ((x - quarter_turn).sinc() + (x + quarter_turn).sinc()) / S::int(2)
}

/// 1/3 − cos x/x² + sin x/x³ for x = 2kh: the power of a vertical element over a perfect conductor, in
/// units of three times its power alone.
pub fn over_ground_bracket<S: Scalar>(x: S) -> S {
    S::int(1) / S::int(3) + (x.sinc() - x.cos()) / x.squared()
}

/// The same by its series to x¹⁸, for x < 1, where the closed form cancels.
pub fn over_ground_series<S: Scalar>(x: S) -> S {
    let nested =
        (1..10).rev().fold(S::int(1), |sum, n| S::int(1) - sum * x.squared() / S::int(2 * n * (2 * n + 3)));
    (S::int(1) + nested) / S::int(3)
}
