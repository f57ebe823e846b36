mod cuts;
mod ground_axis;
mod lobes;
mod power;
mod power_pattern;
mod rear;
mod ties;

pub use cuts::Beamwidths;
pub use power::rough_radiated_power;
pub use power_pattern::source_tolerance;

use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::OnceLock;

use poynting_green::{
    Boundary, Complex64, Direction, DirectionGrid, Error, Estimate, FarField, Result, Source, Tolerance,
    check,
};

use crate::PowerBudget;
use crate::link::{mismatch_factor, only_feed};
use lobes::{GRID_LOSS, Lobe, Seed};
use power_pattern::{Frame, PowerPattern};
use ties::PeakLevel;

/// A peak over ground counts as being at the zenith if the zenith has this share of its level, half a decibel under it.
/// Its azimuth, and so its back, then rest on details.
const AS_GOOD_AS_PEAK: f64 = 0.89;

/// The direction of greatest intensity.
///
/// Among peaks equal within the tolerance, it is the one nearest the horizon, then the one of least φ,
/// then the one of least θ.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Peak {
    /// Where it is.
    pub direction: Direction,
    /// The directivity there, as a ratio.
    pub directivity: f64,
}

/// The far-field figures of a source in a lossless medium.
///
/// Building one samples the pattern and integrates its power; every other figure reuses those samples.
/// Directivity refers to radiated power, gain to accepted power, and realized gain to available power.
#[derive(Clone, Debug)]
pub struct Pattern<S> {
    source: S,
    tolerance: Tolerance,
    frame: Frame,
    radiated: Estimate<f64>,
    /// The root-mean-square error of the far field, in volts.
    noise: f64,
    /// The accepted power, if the source knows it.
    accepted: Option<f64>,
    /// The direction that wins a tie for the peak.
    beam: Option<Direction>,
    search: OnceLock<PeakSearch>,
}

/// What the search for the peak found.
#[derive(Clone, Debug)]
struct PeakSearch {
    peak: Lobe,
    /// The tops of the lobes that might have been the peak.
    climbed: Vec<Lobe>,
    /// The lower grid maxima, the highest first.
    rest: Vec<Seed>,
}

impl<S: Source> Pattern<S> {
    /// Takes the pattern of a source, or of a reference to one.
    pub fn new(source: S, tolerance: Tolerance) -> Result<Self> {
        Self::in_frame(source, tolerance, Frame::new)
    }

    /// The same for one who wants only the power and the far field. Any other figure then takes far longer.
    #[doc(hidden)]
    pub fn unsampled(source: S, tolerance: Tolerance) -> Result<Self> {
        Self::in_frame(source, tolerance, Frame::unsampled)
    }

    fn in_frame(
        source: S,
        tolerance: Tolerance,
        frame: fn(&dyn Source, Tolerance) -> Result<Frame>,
    ) -> Result<Self> {
        source.wave().require_lossless("the radiated power")?;
        let frame = frame(&source, tolerance)?;
        let (integral, noise) = power::integral(PowerPattern { source: &source, frame: &frame }, tolerance)?;
        let watts = 0.5 / source.wave().impedance().re;
        let radiated = Estimate::new(
            check::representable("the radiated power", integral.value * watts)?,
            integral.error * watts,
        );
        if !(radiated.value.is_normal() && radiated.value > radiated.error) {
            return Err(Error::NoRadiation);
        }
        let accepted = source.input_power(tolerance)?;
        check::representable("the lost power", source.loss_power())?;
        if let Some(power) = accepted.filter(|power| !(*power > 0.0 && power.is_finite())) {
            return Err(Error::Unavailable(format!(
                "the feeds accept {power:.3e} W, so there is no gain; check the model"
            )));
        }
        Ok(Self { source, tolerance, frame, radiated, noise, accepted, beam: None, search: OnceLock::new() })
    }

    /// The same pattern, whose peak is the lobe at `beam` if no other is higher. An array's grating lobe is as high as
    /// its beam, and nothing in the pattern tells them apart.
    #[must_use]
    pub fn with_beam(self, beam: Direction) -> Self {
        Self { beam: Some(beam), search: OnceLock::new(), ..self }
    }

    /// The source.
    pub const fn source(&self) -> &S {
        &self.source
    }

    /// The power that reaches the far field, in watts. Over soil, it is the sky's share.
    pub const fn radiated_power(&self) -> Estimate<f64> {
        self.radiated
    }

    /// The power accepted at the feeds, in watts.
    pub fn input_power(&self) -> f64 {
        self.accepted.unwrap_or(self.radiated.value + self.source.loss_power())
    }

    /// The radiated share of the input power. Without soil it is 1 − loss/input, which a solved model's
    /// small imbalance cannot push past 1. A model that is far out of balance can give any number here, which the
    /// [`power_budget`](Self::power_budget) withholds.
    pub fn efficiency(&self) -> f64 {
        match (self.accepted, self.source.domain().boundary()) {
            (None, _) | (_, Some(Boundary::Interface { .. })) => self.radiated.value / self.input_power(),
            (Some(input), _) => {
                // A difference this small is mostly rounding.
                Some(1.0 - self.source.loss_power() / input)
                    .filter(|share| share.abs() > 1e-10)
                    .unwrap_or(self.radiated.value / input)
            }
        }
    }

    /// Where the input power goes, and whether the shares add up to it. The tolerance is that of the ground's loss.
    pub fn power_budget(&self, tolerance: Tolerance) -> Result<PowerBudget> {
        PowerBudget::of(&self.source, self.radiated.value, self.accepted, self.efficiency(), tolerance)
    }

    /// The far field on a grid, with φ fastest. For a large source it is read from the samples, at a small
    /// part of the cost.
    pub fn far_field_grid(&self, grid: &DirectionGrid) -> Result<Estimate<Vec<FarField>>> {
        self.frame
            .reread(grid)
            .map_or_else(|| self.source.far_field_grid(grid, self.frame.source_tolerance()), Ok)
    }

    /// The radiation intensity U in a direction, in W/sr.
    pub fn intensity(&self, direction: Direction) -> Result<f64> {
        Ok(self.intensity_of(self.source.far_field(direction, self.tolerance)?.value.norm_squared()))
    }

    /// 4πU over the radiated power.
    pub fn directivity(&self, direction: Direction) -> Result<f64> {
        Ok(4.0 * PI * self.intensity(direction)? / self.radiated.value)
    }

    /// 4πU over the accepted power.
    pub fn gain(&self, direction: Direction) -> Result<f64> {
        Ok(4.0 * PI * self.intensity(direction)? / self.input_power())
    }

    /// 4πU over the power available from a generator of this impedance, in Ω. It needs exactly one
    /// electric port, whose reactance is known.
    pub fn realized_gain(&self, direction: Direction, generator: impl Into<Complex64>) -> Result<f64> {
        let impedances = if only_feed(&self.source).is_some() {
            self.source.port_impedances(None, self.tolerance)?
        } else {
            Vec::new()
        };
        let load = impedances.first().and_then(|impedance| impedance.complex()).ok_or_else(|| {
            Error::Unavailable(
                "a realized gain needs exactly one electric port with a reactance; give a wire radius".into(),
            )
        })?;
        Ok(self.gain(direction)? * mismatch_factor(load, generator)?)
    }

    /// The peak.
    pub fn peak(&self) -> Result<Peak> {
        let Lobe { direction, level } = self.search()?.peak;
        Ok(Peak { direction, directivity: 4.0 * PI * self.intensity_of(level) / self.radiated.value })
    }

    /// The gain at the peak, as a ratio.
    pub fn peak_gain(&self) -> Result<f64> {
        Ok(self.peak()?.directivity * self.radiated.value / self.input_power())
    }

    /// The natural logarithm of the peak over the highest lobe that is lower, or of 4/3 if that is less. A sweep watches it
    /// to see another lobe take over.
    #[doc(hidden)]
    pub fn lead(&self) -> Result<f64> {
        let PeakSearch { peak, climbed, .. } = self.search()?;
        let lower =
            climbed.iter().map(|lobe| lobe.level).filter(|&level| level < self.under_peak(peak.level));
        Ok((peak.level / lower.fold(0.75 * peak.level, f64::max)).ln())
    }

    /// The half-power widths of the lobe at the peak.
    pub fn beamwidths(&self) -> Result<Beamwidths> {
        cuts::beamwidths(self.power_pattern(), self.search()?.peak)
    }

    /// The highest lobe on the whole sphere that is lower than the peak, in dB below it and so negative.
    /// A back lobe counts; a lobe as high as the peak does not.
    pub fn sidelobe_db(&self) -> Result<Option<f64>> {
        let PeakSearch { peak, climbed, rest } = self.search()?;
        let lower = self.under_peak(peak.level);
        let floor = (10.0 * self.noise(peak.level)).powi(2);
        let highest = |lobes: &[Lobe]| {
            lobes.iter().map(|lobe| lobe.level).filter(|&level| level < lower).fold(floor, f64::max)
        };
        let (mut best, mut rest) = (highest(climbed), &rest[..]);
        while let Some(next) = rest.first().filter(|seed| seed.level >= GRID_LOSS * best) {
            let (batch, later) =
                rest.split_at(rest.partition_point(|seed| seed.level >= GRID_LOSS * next.level.max(best)));
            best = best.max(highest(&lobes::climb_seeds(
                self.power_pattern(),
                batch.iter().map(|seed| seed.angles),
            )?));
            rest = later;
        }
        Ok((best > floor).then(|| 10.0 * (best / peak.level).log10()))
    }

    /// The back: the direction opposite to the peak or, over ground, half a turn about the ground's normal from it.
    ///
    /// Over ground there is none if the peak is at the zenith, or so close that the zenith is within 0.5 dB of it
    /// and that direction within 3 dB.
    pub fn back(&self) -> Result<Option<Direction>> {
        let peak = self.search()?.peak;
        let Some(plane) = self.source.domain().plane() else { return Ok(Some(-peak.direction)) };
        if self.source.domain().boundary() == Some(Boundary::Unknown) {
            return Ok(None);
        }
        let (back, zenith) = (plane.mirror_direction(-peak.direction), plane.normal());
        // A lobe of its own at the zenith does not make the peak an upright one.
        let between = Direction::from_vector(peak.direction.unit() + zenith.unit())?;
        let levels = self.power_pattern().levels(&[zenith, between, back])?;
        let is_upright = levels[0].min(levels[1]) >= AS_GOOD_AS_PEAK * peak.level
            && levels[2] >= 0.5 * peak.level
            && peak.direction.angle_to(zenith) < FRAC_PI_4;
        Ok((!is_upright).then_some(back))
    }

    /// The peak over the [`back`](Self::back), in dB. A null at the back gives `None`.
    pub fn front_to_back_db(&self) -> Result<Option<f64>> {
        self.back()?.map_or(Ok(None), |back| self.peak_over_db(self.power_pattern().level(back)?))
    }

    /// The peak over the highest level in the half-space behind it, in dB. Over ground that half-space is bounded by
    /// an upright plane. There is none where there is no [`back`](Self::back).
    pub fn front_to_rear_db(&self) -> Result<Option<f64>> {
        let (PeakSearch { peak, climbed, rest }, Some(back)) = (self.search()?, self.back()?) else {
            return Ok(None);
        };
        let front = Direction::from_vector(peak.direction.unit() - back.unit())?;
        self.peak_over_db(rear::highest_behind(self.power_pattern(), front, climbed, rest)?.level)
    }

    /// The direction of the highest level at right angles to `front`, or behind that.
    #[doc(hidden)]
    pub fn highest_behind(&self, front: Direction) -> Result<Direction> {
        let PeakSearch { climbed, rest, .. } = self.search()?;
        Ok(rear::highest_behind(self.power_pattern(), front, climbed, rest)?.direction)
    }

    fn peak_over_db(&self, level: f64) -> Result<Option<f64>> {
        let peak = self.search()?.peak.level;
        let ratio = if peak - level <= self.uncertainty(peak) { 1.0 } else { peak / level };
        Ok((level.sqrt() > self.noise(peak)).then(|| 10.0 * ratio.log10()))
    }

    fn power_pattern(&self) -> PowerPattern<'_> {
        PowerPattern { source: &self.source, frame: &self.frame }
    }

    fn intensity_of(&self, level: f64) -> f64 {
        0.5 * level / self.source.wave().impedance().re
    }

    /// The field, in volts, that is lost in the errors of a pattern whose highest |F|² is `peak`.
    fn noise(&self, peak: f64) -> f64 {
        (5.0 * self.noise).max(1e-14 * peak.sqrt())
    }

    /// The same for |F|² near the peak.
    fn uncertainty(&self, peak: f64) -> f64 {
        (2.0 * self.noise(peak) * peak.sqrt()).max(1e-13 * peak)
    }

    /// How far under the peak another may be and count as equal.
    fn tie(&self, peak: f64) -> f64 {
        (self.tolerance.value() * peak).max(10.0 * self.uncertainty(peak).min(1e-3 * peak))
    }

    /// The level under which a lobe is not as high as the peak.
    fn under_peak(&self, peak: f64) -> f64 {
        peak * (1.0 - 1e-6) - self.tie(peak)
    }

    fn search(&self) -> Result<&PeakSearch> {
        if let Some(search) = self.search.get() {
            return Ok(search);
        }
        let mut seeds = lobes::seeds(self.power_pattern())?;
        let tallest = seeds.first().ok_or(Error::NoRadiation)?.level;
        let rest = seeds.split_off(seeds.partition_point(|seed| seed.level >= GRID_LOSS * tallest));
        let climbed = lobes::climb_seeds(self.power_pattern(), seeds.iter().map(|seed| seed.angles))?;
        let highest = *climbed.iter().max_by(|a, b| a.level.total_cmp(&b.level)).ok_or(Error::NoRadiation)?;
        let level = PeakLevel {
            least: highest.level - self.tie(highest.level),
            uncertainty: self.uncertainty(highest.level),
        };
        let pattern = self.power_pattern();
        let at_beam =
            self.beam.map(|direction| pattern.level(direction).map(|level| Lobe { direction, level }));
        let from_beam = lobes::climb(pattern, self.beam.map(|beam| pattern.angles(beam)))?;
        let peak =
            match at_beam.transpose()?.into_iter().chain(from_beam).find(|lobe| lobe.level >= level.least) {
                Some(beam) => beam,
                None => ties::preferred(pattern, &climbed, highest, level)?,
            };
        Ok(self.search.get_or_init(|| PeakSearch { peak, climbed, rest }))
    }
}
