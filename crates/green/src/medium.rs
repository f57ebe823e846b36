use crate::constants::{VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY};
use crate::{Error, Result, check};

/// A homogeneous, isotropic material. The default is free space.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Medium {
    relative_permittivity: f64,
    relative_permeability: f64,
    conductivity: f64,
}

impl Default for Medium {
    fn default() -> Self {
        Self::FREE_SPACE
    }
}

impl Medium {
    /// The vacuum.
    pub const FREE_SPACE: Self =
        Self { relative_permittivity: 1.0, relative_permeability: 1.0, conductivity: 0.0 };

    /// A medium from εr, μr and σ in S/m. εr may be negative, as in a plasma.
    pub fn new(relative_permittivity: f64, relative_permeability: f64, conductivity: f64) -> Result<Self> {
        let medium = Self {
            relative_permittivity: check::finite("the relative permittivity", relative_permittivity)?,
            relative_permeability: check::positive("the relative permeability", relative_permeability)?,
            conductivity: check::not_negative("the conductivity", conductivity)?,
        };
        if relative_permittivity == 0.0 && conductivity == 0.0 {
            return Err(Error::invalid("a medium with no permittivity and no conductivity carries no wave"));
        }
        Ok(medium)
    }

    /// εr.
    pub const fn relative_permittivity(&self) -> f64 {
        self.relative_permittivity
    }

    /// μr.
    pub const fn relative_permeability(&self) -> f64 {
        self.relative_permeability
    }

    /// σ, in S/m.
    pub const fn conductivity(&self) -> f64 {
        self.conductivity
    }

    /// ε, in F/m, without the conductivity's share.
    pub const fn permittivity(&self) -> f64 {
        self.relative_permittivity * VACUUM_PERMITTIVITY
    }

    /// μ, in H/m.
    pub const fn permeability(&self) -> f64 {
        self.relative_permeability * VACUUM_PERMEABILITY
    }

    /// Whether waves travel without decay.
    pub const fn is_lossless(&self) -> bool {
        self.conductivity == 0.0 && self.relative_permittivity > 0.0
    }
}
