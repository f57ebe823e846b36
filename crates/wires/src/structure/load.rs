use std::f64::consts::TAU;

use poynting_green::constants::{VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY};
use poynting_green::{Complex64, Error, Frequency, Result, check};
use poynting_integrate::Conductor;

use super::segment::Segment;

/// An impedance in series with a segment. Loads on one segment add.
///
/// Values are in Ω, H and F. A part that is `None` is left out of the circuit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Load {
    kind: LoadKind,
    per_metre: bool,
}

/// What a [`Load`] is made of. Each variant is named after the constructor that makes it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LoadKind {
    /// R + jX, in Ω.
    Impedance(Complex64),
    /// Any of R, L and C in series.
    #[non_exhaustive]
    Series {
        /// R, in Ω.
        resistance: Option<f64>,
        /// L, in henries.
        inductance: Option<f64>,
        /// C, in farads.
        capacitance: Option<f64>,
    },
    /// Any of R, L and C in parallel.
    #[non_exhaustive]
    Parallel {
        /// R, in Ω.
        resistance: Option<f64>,
        /// L, in henries.
        inductance: Option<f64>,
        /// C, in farads.
        capacitance: Option<f64>,
    },
    /// A capacitor across a lossy coil.
    #[non_exhaustive]
    Trap {
        /// The coil's Q.
        quality: f64,
        /// L, in henries.
        inductance: f64,
        /// C, in farads.
        capacitance: f64,
    },
    /// The wire's own metal.
    Conductor(Conductor),
    /// A dielectric sleeve.
    #[non_exhaustive]
    Insulation {
        /// Its εr.
        relative_permittivity: f64,
        /// Its conductivity, in S/m.
        conductivity: f64,
        /// Its outer radius, in metres.
        outer_radius: f64,
    },
    /// A dielectric sleeve as 4nec2 has it.
    #[non_exhaustive]
    Coating {
        /// Its εr.
        relative_permittivity: f64,
        /// Its outer radius, in metres.
        outer_radius: f64,
    },
}

/// A layer of insulation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jacket {
    pub(crate) relative_permittivity: f64,
    pub(crate) conductivity: f64,
    pub(crate) outer_radius: f64,
}

impl Jacket {
    /// The jackets among some loads, from the inside out.
    pub(crate) fn layers(loads: impl Iterator<Item = Load>) -> Vec<Self> {
        let mut layers: Vec<_> = loads.filter_map(|load| load.jacket()).collect();
        layers.sort_by(|a, b| a.outer_radius.total_cmp(&b.outer_radius));
        layers
    }

    /// Its complex εr.
    pub(crate) fn at(&self, frequency: Frequency) -> Complex64 {
        lossy_permittivity(self.relative_permittivity, self.conductivity, frequency)
    }
}

/// R, L and C.
type Parts = [Option<f64>; 3];

fn validated(parts: Parts) -> Result<Parts> {
    for (name, part) in ["a resistance", "an inductance", "a capacitance"].into_iter().zip(parts) {
        if part.map(|value| check::finite(name, value)).transpose()? == Some(0.0) {
            return Err(Error::invalid(format!("{name} of a load cannot be zero; leave the part out")));
        }
    }
    Ok(parts)
}

impl Load {
    const fn lumped(kind: LoadKind) -> Self {
        Self { kind, per_metre: false }
    }

    /// R + jX at every frequency.
    pub fn impedance(impedance: impl Into<Complex64>) -> Result<Self> {
        Ok(Self::lumped(LoadKind::Impedance(check::finite_complex("a load's impedance", impedance)?)))
    }

    /// R, L and C in series.
    pub fn series(
        resistance: Option<f64>,
        inductance: Option<f64>,
        capacitance: Option<f64>,
    ) -> Result<Self> {
        validated([resistance, inductance, capacitance])?;
        Ok(Self::lumped(LoadKind::Series { resistance, inductance, capacitance }))
    }

    /// R, L and C in parallel.
    pub fn parallel(
        resistance: Option<f64>,
        inductance: Option<f64>,
        capacitance: Option<f64>,
    ) -> Result<Self> {
        match validated([resistance, inductance, capacitance])? {
            [None, None, None] => Err(Error::invalid("a parallel load needs at least one part")),
            _ => Ok(Self::lumped(LoadKind::Parallel { resistance, inductance, capacitance })),
        }
    }

    /// A capacitor across a coil whose series resistance is ωL/Q. The capacitance may be zero.
    pub fn trap(quality: f64, inductance: f64, capacitance: f64) -> Result<Self> {
        Ok(Self::lumped(LoadKind::Trap {
            quality: check::positive("a trap's Q", quality)?,
            inductance: check::positive("a trap's inductance", inductance)?,
            capacitance: check::not_negative("a trap's capacitance", capacitance)?,
        }))
    }

    /// The exact internal impedance of a round wire of this metal.
    pub fn conductor(conductor: Conductor) -> Self {
        Self::lumped(LoadKind::Conductor(conductor))
    }

    /// A thin dielectric sleeve. Under NEC-2's method it adds the inductance (μ₀/2π)(1 − 1/εr) ln(b/a) per metre.
    /// The Galerkin method has its capacitance instead, which is right for short wires too.
    pub fn insulation(relative_permittivity: f64, outer_radius: f64) -> Result<Self> {
        Self::lossy_insulation(relative_permittivity, outer_radius, 0.0)
    }

    /// The same sleeve with a conductivity in S/m, which makes its εr complex.
    pub fn lossy_insulation(
        relative_permittivity: f64,
        outer_radius: f64,
        conductivity: f64,
    ) -> Result<Self> {
        Ok(Self::lumped(LoadKind::Insulation {
            conductivity: check::not_negative("the insulation's conductivity", conductivity)?,
            relative_permittivity: check::positive("the insulation's permittivity", relative_permittivity)?,
            outer_radius: check::positive("the insulation's radius", outer_radius)?,
        }))
    }

    /// The sleeve of a deck's `LD 7`. Under NEC-2's method it has 4nec2's inductance, which is that of
    /// [`insulation`](Self::insulation) times the twelfth root of εr·b/a. Under the Galerkin method the two are the same.
    pub fn coating(relative_permittivity: f64, outer_radius: f64) -> Result<Self> {
        Self::insulation(relative_permittivity, outer_radius)?;
        Ok(Self::lumped(LoadKind::Coating { relative_permittivity, outer_radius }))
    }

    /// The same load with its R, X, L and C given per metre: each is multiplied by the segment's length.
    /// A conductor and insulation are distributed already, and do not change.
    #[must_use]
    pub const fn per_metre(self) -> Self {
        Self { per_metre: true, ..self }
    }

    /// What it is made of.
    pub const fn kind(&self) -> LoadKind {
        self.kind
    }

    /// Whether its R, X, L and C are given [per metre](Self::per_metre).
    pub const fn is_per_metre(&self) -> bool {
        self.per_metre
    }

    /// The layer that it makes, if it is a sleeve.
    pub(crate) const fn jacket(&self) -> Option<Jacket> {
        match self.kind {
            LoadKind::Insulation { relative_permittivity, conductivity, outer_radius } => {
                Some(Jacket { relative_permittivity, conductivity, outer_radius })
            }
            LoadKind::Coating { relative_permittivity, outer_radius } => {
                Some(Jacket { relative_permittivity, conductivity: 0.0, outer_radius })
            }
            _ => None,
        }
    }

    /// Whether it is the same however the wire is cut. A capacitance per metre is not, since it is multiplied by the
    /// segment's length, where a capacitance in series would be divided.
    pub(crate) fn is_distributed(&self) -> bool {
        match self.kind {
            LoadKind::Conductor(_) | LoadKind::Insulation { .. } | LoadKind::Coating { .. } => true,
            LoadKind::Impedance(_) => self.per_metre,
            LoadKind::Series { capacitance, .. } | LoadKind::Parallel { capacitance, .. } => {
                self.per_metre && capacitance.is_none()
            }
            LoadKind::Trap { capacitance, .. } => self.per_metre && capacitance == 0.0,
        }
    }

    /// Whether the load can stand on a segment.
    pub(crate) fn check_fit(&self, segment: &Segment) -> Result<()> {
        match self.jacket() {
            Some(Jacket { outer_radius, .. }) if outer_radius < segment.radius => {
                Err(Error::invalid(format!(
                    "the insulation's outer radius, {outer_radius:.3e} m, is less than the wire's, {:.3e} m",
                    segment.radius
                )))
            }
            _ => Ok(()),
        }
    }

    /// The impedance on a segment, in Ω.
    pub(crate) fn on(&self, length: f64, radius: f64, frequency: Frequency) -> Result<Complex64> {
        let jw = Complex64::new(0.0, frequency.angular());
        let scale = if self.per_metre { length } else { 1.0 };
        let impedances = |[r, l, c]: Parts| {
            [r.map(|r| (r * scale).into()), l.map(|l| jw * l * scale), c.map(|c| (jw * c * scale).finv())]
                .into_iter()
                .flatten()
        };
        let sleeve = |permittivity: Complex64, outer_radius: f64| {
            jw * VACUUM_PERMEABILITY / TAU
                * (1.0 - permittivity.finv())
                * (outer_radius / radius).ln()
                * length
        };
        Ok(match self.kind {
            LoadKind::Impedance(impedance) => impedance * scale,
            LoadKind::Series { resistance, inductance, capacitance } => {
                impedances([resistance, inductance, capacitance]).sum()
            }
            LoadKind::Parallel { resistance, inductance, capacitance } => {
                impedances([resistance, inductance, capacitance])
                    .map(Complex64::finv)
                    .sum::<Complex64>()
                    .finv()
            }
            LoadKind::Trap { quality, inductance, capacitance } => {
                let coil = (jw + jw.im / quality) * inductance * scale;
                (coil.finv() + jw * capacitance * scale).finv()
            }
            LoadKind::Conductor(conductor) => conductor.wire_impedance(frequency, radius)? * length,
            LoadKind::Insulation { relative_permittivity, conductivity, outer_radius } => {
                sleeve(lossy_permittivity(relative_permittivity, conductivity, frequency), outer_radius)
            }
            LoadKind::Coating { relative_permittivity, outer_radius } => {
                sleeve(relative_permittivity.into(), outer_radius)
                    * (relative_permittivity * outer_radius / radius).powf(1.0 / 12.0)
            }
        })
    }
}

fn lossy_permittivity(relative_permittivity: f64, conductivity: f64, frequency: Frequency) -> Complex64 {
    Complex64::new(relative_permittivity, -conductivity / (frequency.angular() * VACUUM_PERMITTIVITY))
}
