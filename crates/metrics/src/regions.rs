use std::f64::consts::{PI, TAU};

use poynting_green::{Result, Wave, check};

/// The distances at which a source's field changes character, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Regions {
    /// λ/2π. Inside it, a small antenna stores more than it radiates.
    pub reactive: f64,
    /// 0.62√(D³/λ). Past it, the Fresnel kernel's phase is within π/8.
    pub fresnel: f64,
    /// 2D²/λ. Past it, the Fraunhofer kernel's phase is within π/8.
    pub fraunhofer: f64,
    /// max(2D²/λ, 10D, 10λ): the far field also needs r ≫ D and r ≫ λ.
    pub far_field: f64,
}

impl Regions {
    /// The regions of a source `diameter` metres across. Where the wave only decays, λ is 2π/|k|.
    pub fn new(wave: &Wave, diameter: f64) -> Result<Self> {
        let (diameter, wavelength) = (check::not_negative("the diameter", diameter)?, wavelength(wave));
        let fraunhofer =
            check::representable("the Fraunhofer distance", 2.0 * diameter * diameter / wavelength)?;
        Ok(Self {
            reactive: wavelength / TAU,
            fresnel: 0.62 * diameter * (diameter / wavelength).sqrt(),
            fraunhofer,
            far_field: fraunhofer.max(10.0 * diameter).max(10.0 * wavelength),
        })
    }
}

/// kD²/(8r): the largest phase, in radians, that the Fraunhofer kernel leaves out at a distance.
pub fn phase_error(wave: &Wave, diameter: f64, distance: f64) -> Result<f64> {
    let (diameter, distance) =
        (check::not_negative("the diameter", diameter)?, check::positive("the distance", distance)?);
    check::representable("the phase error", PI * diameter * diameter / (4.0 * wavelength(wave) * distance))
}

fn wavelength(wave: &Wave) -> f64 {
    wave.wavelength().unwrap_or(TAU / wave.wavenumber().norm())
}
