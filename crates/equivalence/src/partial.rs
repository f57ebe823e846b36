//! Patterns that are too little for a source: a part of the sphere, or gains without phase.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, TAU};

use poynting_green::{Direction, DirectionGrid, Error, FarField, Result, Vector, Wave, check, parallel};

use crate::pattern_grid::{PatternGrid, SAME, shares};

/// A cut is followed in steps of this share of its samples' spacing.
const FINENESS: f64 = 0.25;

/// A cut has no word for a null. One that is down by this ratio, 99 dB, stands for it.
const NULL: f64 = 7.9e9;

/// A pattern that is known in only some directions, or without its phase.
///
/// It gives what its samples hold, and `None` for the rest. It has no power and no near field, so it is no
/// [`Source`](poynting_green::Source).
#[derive(Clone, Debug, PartialEq)]
pub struct PartialPattern {
    wave: Wave,
    samples: Samples,
    /// The level of an isotropic antenna of the same input power, if that is known.
    isotropic: Option<f64>,
    has_phase: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Samples {
    Grid(PatternGrid),
    /// Gains along φ on the horizon, and along θ in the plane y = 0, with the antenna's peak gain.
    Cuts([Cut; 2], f64),
}

/// Gains in dB at rising angles.
#[derive(Clone, Debug, PartialEq)]
struct Cut {
    angles: Vec<f64>,
    decibels: Vec<f64>,
    /// The angle of the first sample with the highest gain, in the order in which they were given.
    peak: f64,
}

impl Cut {
    fn new(samples: &[(f64, f64)]) -> Result<Self> {
        let sample = |&(angle, gain): &(f64, f64)| {
            Ok((
                check::finite("a cut's angle", angle)?.rem_euclid(TAU),
                10.0 * check::positive("a gain", gain)?.log10(),
            ))
        };
        let mut samples = samples.iter().map(sample).collect::<Result<Vec<_>>>()?;
        let peak = samples
            .iter()
            .rev()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .ok_or_else(|| Error::invalid("a cut has no samples"))?
            .0;
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        samples.dedup_by(|a, b| a.0 - b.0 <= SAME);
        let (angles, decibels) = samples.into_iter().unzip();
        Ok(Self { angles, decibels, peak })
    }

    /// Such tables are rounded, so they are joined by straight lines.
    fn gain(&self, angle: f64) -> Option<f64> {
        let decibels: f64 = shares(&self.angles, angle, FRAC_PI_2, 2)?
            .iter()
            .map(|&(index, share)| share * self.decibels[index])
            .sum();
        Some(10_f64.powf(0.1 * decibels))
    }
}

fn finest(angles: &[f64]) -> f64 {
    angles.array_windows().map(|[a, b]| b - a).fold(PI, f64::min).max(SAME)
}

impl PartialPattern {
    /// From far fields on a grid. They have a gain only if the antenna's input power is given, in watts.
    pub fn from_grid(wave: Wave, grid: PatternGrid, input_power: Option<f64>) -> Result<Self> {
        wave.require_lossless("a pattern's gain")?;
        let input_power = input_power.map(|watts| check::positive("the input power", watts)).transpose()?;
        if !grid.values().iter().any(|far| far.norm_squared().is_normal()) {
            return Err(Error::NoRadiation);
        }
        Ok(Self {
            wave,
            samples: Samples::Grid(grid),
            isotropic: input_power.map(|watts| watts * wave.impedance().re / TAU),
            has_phase: true,
        })
    }

    /// The same from far fields of which only the sizes are true. Without an input power, those on a whole sphere refer
    /// to their own mean.
    pub fn from_sizes(wave: Wave, grid: PatternGrid, input_power: Option<f64>) -> Result<Self> {
        let mean = grid.even_sphere().map(|sphere| sphere.mean_square());
        let pattern = Self::from_grid(wave, grid.sizes(), input_power)?;
        Ok(Self { isotropic: pattern.isotropic.or(mean), has_phase: false, ..pattern })
    }

    /// From an antenna's peak gain and two cuts, each a list of angles and gains. Gains are ratios, and angles in radians.
    ///
    /// The `horizontal` cut has φ on the horizon. The `vertical` one has θ at φ = 0, and runs on past π to the other side.
    pub fn from_cuts(
        wave: Wave,
        peak_gain: f64,
        horizontal: &[(f64, f64)],
        vertical: &[(f64, f64)],
    ) -> Result<Self> {
        let samples = Samples::Cuts(
            [Cut::new(horizontal)?, Cut::new(vertical)?],
            check::positive("the peak gain", peak_gain)?,
        );
        Ok(Self { wave, samples, isotropic: Some(1.0), has_phase: false })
    }

    /// The medium and the frequency.
    pub const fn wave(&self) -> Wave {
        self.wave
    }

    /// Whether it has far fields, and not gains alone.
    pub const fn has_phase(&self) -> bool {
        self.has_phase
    }

    /// Whether it is two cuts, and no grid.
    #[doc(hidden)]
    pub const fn is_two_cuts(&self) -> bool {
        matches!(self.samples, Samples::Cuts(..))
    }

    /// The power that its gains refer to, in watts, if it has far fields and gains.
    pub fn input_power(&self) -> Option<f64> {
        self.isotropic.filter(|_| self.has_phase()).map(|level| level * TAU / self.wave.impedance().re)
    }

    /// The grids of θ and φ on which it has its samples: one, or one for each of two cuts.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<[Vec<f64>; 2]> {
        let degrees = |count: u16| Vec::from_iter((0..count).map(|step| f64::from(step).to_radians()));
        match &self.samples {
            Samples::Grid(grid) if grid.rotation().is_none() => vec![grid.angles().map(<[f64]>::to_vec)],
            Samples::Grid(_) => vec![[degrees(181), degrees(360)]],
            Samples::Cuts([horizontal, vertical], _) => {
                vec![[vec![FRAC_PI_2], horizontal.angles.clone()], [vertical.angles.clone(), vec![0.0]]]
            }
        }
    }

    /// The far field in a direction, if it is known there.
    pub fn far_field(&self, direction: Direction) -> Option<FarField> {
        if let Samples::Grid(grid) = &self.samples {
            grid.far_field(direction).filter(|_| self.has_phase)
        } else {
            None
        }
    }

    /// |F|² or the gain. Two cuts may differ where they cross, and `is_along_phi` then takes the horizontal one.
    fn level(&self, direction: Direction, is_along_phi: bool) -> Option<f64> {
        let [horizontal, vertical] = match &self.samples {
            Samples::Grid(grid) => return Some(grid.far_field(direction)?.norm_squared()),
            Samples::Cuts(cuts, _) => cuts,
        };
        let unit = direction.unit();
        let on_horizon = || horizontal.gain(Some(unit.y.atan2(unit.x)).filter(|_| unit.z.abs() <= SAME)?);
        let in_plane = || vertical.gain(Some(unit.x.atan2(unit.z)).filter(|_| unit.y.abs() <= SAME)?);
        if is_along_phi { on_horizon().or_else(in_plane) } else { in_plane().or_else(on_horizon) }
    }

    fn peak_level(&self) -> f64 {
        match &self.samples {
            Samples::Grid(grid) => grid.values().iter().map(FarField::norm_squared).fold(0.0, f64::max),
            Samples::Cuts(_, gain) => *gain,
        }
    }

    /// The power in each direction of a grid, with φ fastest, as a share of that at the peak.
    pub fn relative_levels(&self, grid: &DirectionGrid) -> Vec<Option<f64>> {
        let (peak, is_along_phi) = (self.peak_level(), grid.thetas().len() == 1);
        parallel::map_range(grid.len(), |index| {
            Some(self.level(grid.direction(index)?, is_along_phi)? / peak)
        })
    }

    /// The gain at the peak, as a ratio, if the pattern has gains.
    pub fn peak_gain(&self) -> Option<f64> {
        Some(self.peak_level() / self.isotropic?)
    }

    /// The direction of the highest sample. Of two cuts, it has the θ of the one's peak and the φ of the other's.
    pub fn highest_sample(&self) -> Direction {
        let (angles, rotation) = match &self.samples {
            Samples::Grid(grid) => {
                // Among equals, as on a pole, the first.
                let least = (1.0 - 1e-9) * self.peak_level();
                let (index, [thetas, phis]) = (
                    grid.values().iter().position(|far| far.norm_squared() >= least).unwrap_or(0),
                    grid.angles(),
                );
                ([thetas[index / phis.len()], phis[index % phis.len()]], grid.rotation())
            }
            Samples::Cuts([horizontal, vertical], _) => {
                ([vertical.peak.min(TAU - vertical.peak), horizontal.peak], None)
            }
        };
        let is_pole = angles[0].sin().abs() <= SAME;
        let unit = Direction::from_radians(angles[0], angles[1]).unwrap_or(Direction::Z).unit();
        let unit = if is_pole { Vector::z() * unit.z.signum() } else { unit };
        Direction::from_vector(rotation.map_or(unit, |rotation| rotation.vector(unit)))
            .unwrap_or(Direction::Z)
    }

    /// The widths between the half-power points in radians, along θ and along φ through the peak. For a peak on the z axis
    /// they are those in the planes φ = 0 and φ = π/2. A cut has none if it ends before it falls to half, or if the lobe
    /// is narrower than its steps.
    pub fn beamwidths(&self) -> [Option<f64>; 2] {
        match &self.samples {
            Samples::Cuts([horizontal, vertical], _) => {
                [vertical, horizontal].map(|cut| width(finest(&cut.angles), |turn| cut.gain(cut.peak + turn)))
            }
            Samples::Grid(grid) => {
                let (peak, step) =
                    (self.highest_sample(), grid.angles().map(finest).into_iter().fold(PI, f64::min));
                let (theta, phi, is_on_axis) = (peak.theta(), peak.phi(), peak.unit().xy().amax() == 0.0);
                let level =
                    |theta: f64, phi: f64| self.level(Direction::from_radians(theta, phi).ok()?, false);
                let across = |turn: f64| {
                    if is_on_axis { level(theta + turn, FRAC_PI_2) } else { level(theta, phi + turn) }
                };
                [width(step, |turn| level(theta + turn, phi)), width(step, across)]
            }
        }
    }

    /// The direction behind the highest sample, if the level there is known and not zero. For two cuts it is on the horizon,
    /// unless the beam is within 45° of the z axis.
    pub fn back(&self) -> Option<Direction> {
        Some(self.behind()?.0)
    }

    /// The highest level over that at the [`back`](Self::back), in dB. For two cuts it is the ratio within the cut that has the
    /// back.
    pub fn front_to_back_db(&self) -> Option<f64> {
        Some(self.behind()?.1)
    }

    fn behind(&self) -> Option<(Direction, f64)> {
        let (back, ratio) = match &self.samples {
            Samples::Grid(_) => {
                (-self.highest_sample(), self.peak_level() / self.level(-self.highest_sample(), false)?)
            }
            // The horizon says nothing of a beam that is nearer to the z axis.
            Samples::Cuts([_, cut], _) if cut.peak.sin().abs() < FRAC_1_SQRT_2 => (
                Direction::from_vector([-cut.peak.sin(), 0.0, -cut.peak.cos()]).ok()?,
                Some(cut.gain(cut.peak)? / cut.gain(cut.peak + PI)?).filter(|&ratio| ratio < NULL)?,
            ),
            Samples::Cuts([cut, _], _) => (
                Direction::from_radians(FRAC_PI_2, (cut.peak + PI) % TAU).ok()?,
                cut.gain(cut.peak)? / cut.gain(cut.peak + PI)?,
            ),
        };
        ratio.is_finite().then(|| (back, 10.0 * ratio.log10()))
    }
}

/// The width of the lobe about a turn of zero, on a cut whose samples are `step` apart.
fn width(step: f64, level: impl Fn(f64) -> Option<f64>) -> Option<f64> {
    let half = 0.5 * level(0.0)?;
    let side = |step: f64| {
        let mut turns = (1..(TAU / step.abs()) as u32).map(|count| f64::from(count) * step);
        let mut outside = turns.find(|&turn| level(turn).is_none_or(|level| level < half))?;
        let mut inside = outside - step;
        for _ in 0..40 {
            let middle = inside.midpoint(outside);
            *(if level(middle).is_none_or(|level| level < half) { &mut outside } else { &mut inside }) =
                middle;
        }
        level(outside).map(|_| outside.abs())
    };
    let fine = FINENESS * step.min(1_f64.to_radians());
    Some(side(fine)? + side(-fine)?).filter(|&width| width >= step)
}
