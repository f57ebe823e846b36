//! A pattern as the pictures read it: levels in decibels, whatever it came from.

use poynting_formats::equivalence::PartialPattern;
use poynting_green::units::hundredths;
use poynting_green::{Direction, DirectionGrid, FarField, Result, Source, Tolerance};
use poynting_metrics::{CircularComponents, Ludwig3};

/// How far under the peak a picture reaches, in dB.
pub(super) const DEPTH: f64 = 40.0;

/// From this gain in dBi on, the sidelobes would all lie under that, and a picture reaches this far.
const HIGH_GAIN: f64 = 35.0;
const HIGH_GAIN_DEPTH: f64 = 60.0;

/// Half the power, in dB.
pub(super) const HALF_POWER: f64 = -3.010_299_956_639_812;

/// The fields' tolerance. It leaves a hundredth of a decibel at the greatest depth.
const TOLERANCE: f64 = 1e-6;

/// A beam is along the z axis if that is within this many decibels of the peak, and so is the way there.
const ON_AXIS: f64 = 0.5;

/// A wave counts as circular if one hand has this many times the other's power, which is an axial ratio under 6 dB.
const CIRCULAR: f64 = 9.0;

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    Source(&'a dyn Source),
    Partial(&'a PartialPattern),
}

/// What the peak's level is a figure of.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub(super) name: &'static str,
    pub(super) unit: &'static str,
    /// The figure at the peak.
    pub(super) top: f64,
}

impl Scale {
    pub(super) fn of_gain(dbi: Option<f64>) -> Self {
        dbi.map_or(Self { name: "Level", unit: "dB", top: 0.0 }, |top| Self {
            name: "Gain",
            unit: "dBi",
            top,
        })
    }

    /// How far under the peak its pictures reach.
    pub(super) fn depth(&self) -> f64 {
        if self.unit == "dBi" && self.top > HIGH_GAIN { HIGH_GAIN_DEPTH } else { DEPTH }
    }

    /// A level from the peak, as the figure with its unit.
    pub(super) fn spell(&self, level: f64) -> String {
        format!("{} {}", hundredths(self.top + level), self.unit)
    }
}

/// The power in one direction, in dB from the peak.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) total: f64,
    pub(super) field: Option<FarField>,
}

/// The pair of polarisations that suits a beam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Polarizations {
    Spherical,
    Circular,
    /// Ludwig's, for a beam along z.
    Ludwig,
}

impl Polarizations {
    pub(super) const fn names(self) -> [&'static str; 2] {
        match self {
            Self::Spherical => ["vertical (θ)", "horizontal (φ)"],
            Self::Circular => ["right-hand", "left-hand"],
            Self::Ludwig => ["along x", "along y"],
        }
    }

    /// The level of each.
    pub(super) fn parts(self, level: Level, direction: Direction) -> Option<[f64; 2]> {
        let field = level.field?;
        let parts = match self {
            Self::Spherical => [field.theta, field.phi],
            Self::Circular => [CircularComponents::of(field).right, CircularComponents::of(field).left],
            Self::Ludwig => [Ludwig3::of(field, direction).x, Ludwig3::of(field, direction).y],
        };
        Some(
            parts
                .map(|part| level.total + 20.0 * (part.norm() / field.norm().max(f64::MIN_POSITIVE)).log10()),
        )
    }
}

#[derive(Clone, Copy)]
pub(super) struct Levels<'a> {
    pub(super) origin: Origin<'a>,
    pub(super) peak: Direction,
    pub(super) scale: Scale,
    /// |F| at the peak of a source.
    pub(super) peak_field: f64,
}

impl<'a> Levels<'a> {
    pub(super) fn of_source(
        source: &'a dyn Source,
        peak: Direction,
        scale: impl FnOnce(f64) -> Scale,
    ) -> Result<Self> {
        let peak_field = source.far_field(peak, Tolerance::DEFAULT)?.value.norm();
        Ok(Self { origin: Origin::Source(source), peak, scale: scale(peak_field), peak_field })
    }

    /// The levels on a grid of degrees, with φ fastest. There is none where the pattern is not known, or behind a ground.
    pub(super) fn on_grid(&self, thetas: &[f64], phis: &[f64]) -> Result<Vec<Option<Level>>> {
        let grid = DirectionGrid::from_degrees(thetas.iter().copied(), phis.iter().copied())?;
        Ok(match self.origin {
            Origin::Source(source) => self.of_fields(
                source,
                grid.directions(),
                source.far_field_grid(&grid, Tolerance::new(TOLERANCE)?)?.value,
            ),
            Origin::Partial(pattern) => {
                let level = |(share, direction): (Option<f64>, _)| {
                    Some(Level { total: 10.0 * share?.log10(), field: pattern.far_field(direction) })
                };
                pattern.relative_levels(&grid).into_iter().zip(grid.directions()).map(level).collect()
            }
        })
    }

    /// The same in any directions.
    pub(super) fn at(&self, directions: &[Direction]) -> Result<Vec<Option<Level>>> {
        let Origin::Source(source) = self.origin else {
            let one = |direction: &Direction| {
                Ok(self.on_grid(&[direction.theta().to_degrees()], &[direction.phi().to_degrees()])?[0])
            };
            return directions.iter().map(one).collect();
        };
        Ok(self.of_fields(
            source,
            directions.iter().copied(),
            source.far_fields(directions, Tolerance::new(TOLERANCE)?)?.value,
        ))
    }

    fn of_fields(
        &self,
        source: &dyn Source,
        directions: impl Iterator<Item = Direction>,
        fields: Vec<FarField>,
    ) -> Vec<Option<Level>> {
        let domain = source.domain();
        let level = |(direction, field): (_, FarField)| {
            domain
                .faces(direction)
                .then(|| Level { total: 20.0 * (field.norm() / self.peak_field).log10(), field: Some(field) })
        };
        directions.zip(fields).map(level).collect()
    }

    /// Whether there is a level ground, so that only the sky has a pattern.
    pub(super) fn has_ground(&self) -> bool {
        matches!(self.origin, Origin::Source(source) if source.domain().plane().is_some_and(|plane| plane.normal().unit().z == 1.0))
    }

    /// Whether it is known between the lines of its samples, and not only on them.
    pub(super) fn has_area(&self) -> Result<bool> {
        let Origin::Partial(pattern) = self.origin else { return Ok(true) };
        let [thetas, phis] = pattern.grids().swap_remove(0).map(|angles| {
            Vec::from_iter(
                angles
                    .array_windows()
                    .map(|[a, b]| a.midpoint(*b).to_degrees())
                    .step_by(angles.len().div_ceil(16)),
            )
        });
        Ok(!(thetas.is_empty() || phis.is_empty())
            && self.on_grid(&thetas, &phis)?.iter().any(Option::is_some))
    }

    /// How many degrees from an end of the z axis it is known.
    pub(super) fn reach_from(&self, pole: Direction) -> f64 {
        match self.origin {
            Origin::Source(source)
                if source.domain().plane().is_some_and(|plane| plane.normal().unit() == pole.unit()) =>
            {
                90.0
            }
            Origin::Source(_) => 180.0,
            Origin::Partial(pattern) => {
                let thetas = pattern.grids().swap_remove(0)[0].clone();
                thetas
                    .iter()
                    .map(|theta| (theta.cos() * pole.unit().z).acos().to_degrees())
                    .fold(0.0, f64::max)
            }
        }
    }

    /// About the width of its narrowest lobes, in degrees.
    pub(super) fn finest_lobe(&self) -> f64 {
        match self.origin {
            Origin::Source(source) => 180.0 / (source.wave().wavenumber().re * source.bounds().radius()),
            Origin::Partial(pattern) => {
                let grids = pattern.grids();
                let steps = grids
                    .iter()
                    .flatten()
                    .flat_map(|angles| angles.array_windows().map(|[a, b]| (b - a).abs().to_degrees()));
                4.0 * steps.fold(45.0, f64::min)
            }
        }
    }

    /// The end of the z axis that the beam points along, if it does.
    pub(super) fn pole(&self) -> Result<Option<Direction>> {
        let pole = if self.peak.unit().z < 0.0 { -Direction::Z } else { Direction::Z };
        let levels = self.at(&[pole, Direction::from_vector(pole.unit() + self.peak.unit())?])?;
        let is_on_axis = self.peak.angle_to(pole) < 0.5
            && levels.iter().all(|level| level.is_some_and(|level| level.total > -ON_AXIS));
        Ok(Some(pole).filter(|_| is_on_axis))
    }

    pub(super) fn polarizations(&self) -> Result<Polarizations> {
        let hands = self.at(&[self.peak])?[0].and_then(|level| level.field).map(CircularComponents::of);
        let ratio = hands.map_or(1.0, |hands| hands.right.norm_sqr() / hands.left.norm_sqr());
        Ok(if ratio.max(ratio.recip()) > CIRCULAR {
            Polarizations::Circular
        } else if self.pole()?.is_some() {
            Polarizations::Ludwig
        } else {
            Polarizations::Spherical
        })
    }
}
