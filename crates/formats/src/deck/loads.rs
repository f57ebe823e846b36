//! `LD` and `IS` cards, into loads on runs of segments.

use std::ops::Range;

use poynting_green::{Cause, Frequency, check};
use poynting_wires::{Conductor, Load, Segment};

use super::fields::Fields;
use super::ground;
use crate::error::Result;

/// A trap's Q where its card gives none.
const DEFAULT_QUALITY: f64 = 100.0;

/// A load as its card gives it. Some need a frequency, whose card may be still to come.
#[derive(Clone, Copy)]
pub(super) enum CardLoad {
    Plain(Load),
    /// 4nec2's trap: L and C in parallel with the resistance QωL, which is fixed at one frequency.
    Trap {
        quality: f64,
        inductance: f64,
        capacitance: Option<f64>,
        frequency: Option<Frequency>,
    },
    /// NEC-4's sheath, whose conductivity is written as a soil's is.
    Sheath {
        permittivity: f64,
        conductivity: f64,
        radius: f64,
    },
}

impl CardLoad {
    /// The load, in a deck whose first `FR` card begins at `first`.
    pub(super) fn at(self, first: Frequency) -> Result<Load> {
        Ok(match self {
            Self::Plain(load) => load,
            Self::Trap { quality, inductance, capacitance, frequency } => {
                let resistance = quality * frequency.unwrap_or(first).angular() * inductance;
                Load::parallel(Some(resistance), Some(inductance), capacitance)?
            }
            Self::Sheath { permittivity, conductivity, radius } => {
                Load::lossy_insulation(permittivity, radius, ground::conductivity(conductivity, first))?
            }
        })
    }
}

/// A load, after the segments that it is on.
pub(super) type Placed = (Range<usize>, CardLoad);

/// An `LD` card on the runs of segments that it names.
pub(super) fn load(fields: &Fields, ranges: Vec<Range<usize>>, segments: &[Segment]) -> Result<Vec<Placed>> {
    let part = |field| fields.number(field).map(|value| Some(value).filter(|&value| value != 0.0));
    let load = match fields.integer(0)? {
        0 => CardLoad::Plain(Load::series(part(4)?, part(5)?, part(6)?)?),
        1 => CardLoad::Plain(Load::parallel(part(4)?, part(5)?, part(6)?)?),
        2 => CardLoad::Plain(Load::series(part(4)?, part(5)?, part(6)?)?.per_metre()),
        3 => CardLoad::Plain(Load::parallel(part(4)?, part(5)?, part(6)?)?.per_metre()),
        4 => CardLoad::Plain(Load::impedance(fields.complex(4)?)?),
        5 => {
            let metal =
                Conductor::new(fields.number(4)?)?.with_relative_permeability(part(5)?.unwrap_or(1.0))?;
            CardLoad::Plain(Load::conductor(metal))
        }
        6 => CardLoad::Trap {
            quality: check::positive("a trap's Q", part(4)?.unwrap_or(DEFAULT_QUALITY))?,
            inductance: check::positive("a trap's inductance", fields.number(5)?)?,
            capacitance: part(6)?
                .map(|farads| check::positive("a trap's capacitance", farads))
                .transpose()?,
            frequency: part(7)?.map(Frequency::from_megahertz).transpose()?,
        },
        7 => {
            let outer = fields.number(5)?;
            let load = CardLoad::Plain(Load::coating(fields.number(4)?, outer)?);
            return Ok(covered(fields, ranges, segments, outer, load));
        }
        kind => {
            return Err(fields.error(0, format!("there is no load of type {kind}; the types are -1 to 7")));
        }
    };
    Ok(ranges.into_iter().map(|range| (range, load)).collect())
}

/// An `IS` card on the runs of segments that it names.
pub(super) fn sheath(
    fields: &Fields,
    ranges: Vec<Range<usize>>,
    segments: &[Segment],
) -> Result<Vec<Placed>> {
    let [permittivity, conductivity, radius] = fields.numbers(4)?;
    Load::lossy_insulation(permittivity, radius, conductivity.abs())?;
    let load = CardLoad::Sheath { permittivity, conductivity, radius };
    Ok(covered(fields, ranges, segments, radius, load))
}

/// Insulation on the runs of segments that fit inside its `outer` radius. Thicker wires are left bare.
fn covered(
    fields: &Fields,
    ranges: Vec<Range<usize>>,
    segments: &[Segment],
    outer: f64,
    load: CardLoad,
) -> Vec<Placed> {
    let (mut runs, mut bare) = (Vec::new(), 0);
    for range in ranges {
        let mut start = range.start;
        for alike in segments[range].chunk_by(|a, b| a.radius == b.radius) {
            if alike[0].radius <= outer {
                runs.push((start..start + alike.len(), load));
            } else {
                bare += alike.len();
            }
            start += alike.len();
        }
    }
    if bare > 0 {
        fields.warn(Cause::BareWire { segments: bare as f64 });
    }
    runs
}
