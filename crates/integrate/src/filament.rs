//! The exact field of a straight filament whose current obeys I″ = −k²I. Not part of the stable API.
//!
//! For such a current the radiation integral has an antiderivative, so the field of the piece between two
//! points is [`end_fields`] at its upper end minus [`end_fields`] at its lower end. The charges that
//! gather where the current stops are included.

use poynting_green::formula::{Constants, Pair, Scalar, Triple, green, green_slope};

/// The current and its slope dI/dz at one point of a filament along z.
#[derive(Clone, Copy, Debug)]
pub struct FilamentEnd<S> {
    /// Where, along z.
    pub z: S,
    /// I.
    pub current: S,
    /// dI/dz.
    pub slope: S,
}

/// Fields that are symmetric about the z axis. The transverse ones are kept times ρ, which keeps each
/// end's share finite on the axis.
#[derive(Clone, Copy, Debug)]
pub struct AxialFields<S> {
    /// E_z.
    pub e_z: S,
    /// ρE_ρ.
    pub rho_e_rho: S,
    /// ρH_φ.
    pub rho_h_phi: S,
}

impl<S: Scalar> AxialFields<S> {
    /// self + sign · other.
    #[inline]
    #[must_use]
    pub fn plus(self, sign: i32, other: Self) -> Self {
        let sign = S::int(sign);
        Self {
            e_z: self.e_z + sign * other.e_z,
            rho_e_rho: self.rho_e_rho + sign * other.rho_e_rho,
            rho_h_phi: self.rho_h_phi + sign * other.rho_h_phi,
        }
    }

    /// The Cartesian fields at a point (x, y) off the axis.
    #[inline]
    pub fn cartesian(self, x: S, y: S) -> Pair<S> {
        let rho_squared = x.squared() + y.squared();
        let (radial, around) = (self.rho_e_rho / rho_squared, self.rho_h_phi / rho_squared);
        Pair {
            electric: Triple([radial * x, radial * y, self.e_z]),
            magnetic: Triple([-around * y, around * x, S::int(0)]),
        }
    }
}

/// The antiderivative of the fields at the point (ρ, z), taken at `end`.
#[inline]
pub fn end_fields<S: Scalar>(
    wave: Constants<S>,
    rho_squared: S,
    z: S,
    end: FilamentEnd<S>,
) -> AxialFields<S> {
    let jk = S::j() * wave.k;
    let axial = z - end.z;
    let distance = (rho_squared + axial.squared()).sqrt();
    let (g, slope) = (green(wave.k, distance), green_slope(wave.k, distance));
    let charge_part = end.current * (rho_squared * slope - jk * distance * g);
    AxialFields {
        e_z: (end.current * axial * slope - end.slope * g) / wave.admittivity(),
        rho_e_rho: (charge_part + end.slope * axial * g) / wave.admittivity(),
        rho_h_phi: (end.slope * distance / jk - end.current * axial) * g,
    }
}

/// The fields at (ρ, z) of the filament from `lower` to `upper`.
#[inline]
pub fn segment_fields<S: Scalar>(
    wave: Constants<S>,
    rho_squared: S,
    z: S,
    lower: FilamentEnd<S>,
    upper: FilamentEnd<S>,
) -> AxialFields<S> {
    end_fields(wave, rho_squared, z, upper).plus(-1, end_fields(wave, rho_squared, z, lower))
}
