//! A pattern along one circle of directions.

use poynting_green::{Direction, Result};

use super::levels::{DEPTH, HALF_POWER, Level, Levels, Polarizations};
use crate::panel::between;

/// A whole circle has at least two samples for each degree, and ten for each lobe up to this many in all.
const MOST_SAMPLES: f64 = 18_000.0;

/// A circle of directions. Its angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Circle {
    /// θ varies at this φ. A negative θ lies on the other side of the z axis.
    Meridian(f64),
    /// φ varies at this θ.
    Cone(f64),
}

impl Circle {
    /// Whether it is the upright cut over a ground, which runs from horizon to horizon.
    pub(super) const fn is_of_sky(self, has_ground: bool) -> bool {
        has_ground && matches!(self, Self::Meridian(_))
    }
}

/// The levels at one angle, in dB from the peak. One that is not known is NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) angle: f64,
    pub(super) total: f64,
    pub(super) parts: [f64; 2],
}

/// The lobe that a cut goes through.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lobe {
    pub(super) top: Sample,
    /// The angles at which it falls to half its power, if it does on both sides. A ground ends it too.
    pub(super) edges: Option<[f64; 2]>,
}

impl Lobe {
    pub(super) fn width(&self) -> Option<f64> {
        self.edges.map(|[from, to]| to - from)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub(super) circle: Circle,
    pub(super) polarizations: Polarizations,
    pub(super) has_ground: bool,
    /// By rising angle.
    pub(super) samples: Vec<Sample>,
}

impl Cut {
    pub(super) fn new(levels: &Levels<'_>, circle: Circle, angles: &[f64]) -> Result<Self> {
        let found = match circle {
            Circle::Meridian(phi) => levels.on_grid(angles, &[phi])?,
            Circle::Cone(theta) => levels.on_grid(&[theta], angles)?,
        };
        let polarizations = levels.polarizations()?;
        let sample = |(&angle, level): (&f64, Option<Level>)| {
            let direction = match circle {
                Circle::Meridian(phi) => Direction::from_degrees(angle, phi),
                Circle::Cone(theta) => Direction::from_degrees(theta, angle),
            };
            let parts = level
                .zip(direction.ok())
                .and_then(|(level, direction)| polarizations.parts(level, direction));
            Sample {
                angle,
                total: level.map_or(f64::NAN, |level| level.total),
                parts: parts.unwrap_or([f64::NAN; 2]),
            }
        };
        Ok(Self {
            circle,
            polarizations,
            has_ground: levels.has_ground(),
            samples: angles.iter().zip(found).map(sample).collect(),
        })
    }

    /// The whole circle, with one sample at the angle `middle` and half a turn to each side of that.
    pub(super) fn whole(levels: &Levels<'_>, circle: Circle, middle: f64) -> Result<Self> {
        let half = (0.5 * (3600.0 / levels.finest_lobe()).clamp(720.0, MOST_SAMPLES)) as usize;
        if !circle.is_of_sky(levels.has_ground()) {
            let angles = Vec::from_iter(between(middle - 180.0, middle + 180.0, 2 * half));
            return Self::new(levels, circle, &angles);
        }
        // The lobes crowd towards the horizon, so half the circle gets all the samples.
        let steps = |degrees: f64| (half as f64 * degrees / 90.0).ceil() as usize;
        let mut angles: Vec<_> = between(-90.0, middle, steps(middle + 90.0))
            .chain(between(middle, 90.0, steps(90.0 - middle)).skip(1))
            .collect();
        angles.dedup();
        Self::new(levels, circle, &angles)
    }

    pub(super) fn angles(&self) -> Vec<f64> {
        self.samples.iter().map(|sample| sample.angle).collect()
    }

    /// The samples that have a level.
    pub(super) fn known(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.samples.iter().filter(|sample| !sample.total.is_nan())
    }

    /// Whether anything shows outside some angles.
    pub(super) fn reaches_beyond(&self, [from, to]: [f64; 2]) -> bool {
        self.known().any(|sample| sample.total > -DEPTH && !(from..=to).contains(&sample.angle))
    }

    /// The highest lobe. Among equal ones it is the nearest to an angle.
    pub(super) fn lobe(&self, near: f64) -> Option<Lobe> {
        let highest =
            self.known().map(|sample| sample.total).reduce(f64::max).filter(|&level| level > -DEPTH)?;
        let distance = |index: &usize| (self.samples[*index].angle - near).abs();
        let tops = (0..self.samples.len()).filter(|&index| self.samples[index].total >= highest - 1e-3);
        let index = tops.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let (top, half) = (self.samples[index], highest + HALF_POWER);
        let edge = |outward: &mut dyn Iterator<Item = &Sample>| {
            let mut inside = top;
            for &sample in outward.take_while(|sample| !sample.total.is_nan()) {
                // A pattern that only touches half power must not cross it by rounding.
                if sample.total < half - 1e-4 {
                    let [from, to, half] =
                        [inside.total, sample.total, half].map(|level| 10_f64.powf(0.05 * level));
                    return Some(inside.angle + (sample.angle - inside.angle) * (from - half) / (from - to));
                }
                inside = sample;
            }
            (self.circle.is_of_sky(self.has_ground) && inside.angle.abs() == 90.0).then_some(inside.angle)
        };
        let edges =
            edge(&mut self.samples[..index].iter().rev()).zip(edge(&mut self.samples[index..].iter()));
        Some(Lobe { top, edges: edges.map(<[f64; 2]>::from).filter(|&edges| edges != [-90.0, 90.0]) })
    }
}
