//! The reflection of a ray from soil, where a screen of radials may lie on it.

use std::f64::consts::TAU;

use poynting_green::{Complex64, Direction, Medium, Result, Wave};
use poynting_ground::{HalfSpace, Reflection};

use crate::structure::RadialScreen;

/// Soil, with or without a screen on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    pub(crate) half_space: HalfSpace,
    screen: Option<RadialScreen>,
}

impl Surface {
    pub(crate) fn new(wave: Wave, soil: Medium, screen: Option<RadialScreen>) -> Result<Self> {
        Ok(Self { half_space: HalfSpace::new(wave, soil)?, screen })
    }

    pub(crate) const fn has_screen(&self) -> bool {
        self.screen.is_some()
    }

    /// Whether the screen reaches to a distance from the origin.
    pub(crate) fn is_screened(&self, distance: f64) -> bool {
        self.screen.is_some_and(|screen| {
            distance.hypot(f64::from(screen.count) * screen.wire_radius) <= screen.length
        })
    }

    /// The coefficients for a ray that bounces at a distance from the origin.
    pub(crate) fn reflection(&self, distance: f64, ray: Direction) -> Reflection {
        if let Some(RadialScreen { count, length, wire_radius }) = self.screen {
            let count = f64::from(count);
            // Within this distance the radials touch, and the screen is solid.
            let solid = count * wire_radius;
            let (distance, air) = (distance.hypot(solid), self.half_space.wave());
            if distance <= length {
                // The screen's impedance over η: jk(ρ/N) ln(ρ/Na), from that of a grid of spacing 2πρ/N.
                let screen = Complex64::new(
                    0.0,
                    TAU / air.frequency().wavelength() * distance / count * (distance / solid).ln(),
                );
                let soil = self.half_space.soil_wave().impedance() / air.impedance();
                let both = screen * soil / (screen + soil);
                if both.norm() < 1e-30 {
                    return Reflection::PERFECT;
                }
                return Reflection::of_permittivity(both.powi(-2), ray.unit().z.abs());
            }
        }
        self.half_space.reflection(ray)
    }
}
