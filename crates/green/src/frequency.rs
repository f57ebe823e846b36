use std::f64::consts::TAU;

use crate::constants::SPEED_OF_LIGHT;
use crate::{Result, check};

/// A frequency above zero.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Frequency(f64);

impl Frequency {
    /// A frequency in Hz.
    pub fn from_hertz(hertz: f64) -> Result<Self> {
        check::positive("the frequency", hertz).map(Self)
    }

    /// A frequency in MHz.
    pub fn from_megahertz(megahertz: f64) -> Result<Self> {
        Self::from_hertz(megahertz * 1e6)
    }

    /// The frequency that has this wavelength in free space, in metres.
    pub fn from_wavelength(wavelength: f64) -> Result<Self> {
        Self::from_hertz(SPEED_OF_LIGHT / check::positive("the wavelength", wavelength)?)
    }

    /// The frequency in Hz.
    pub const fn hertz(self) -> f64 {
        self.0
    }

    /// ω, in rad/s.
    pub const fn angular(self) -> f64 {
        TAU * self.0
    }

    /// The wavelength in free space, in metres.
    pub const fn wavelength(self) -> f64 {
        SPEED_OF_LIGHT / self.0
    }
}
