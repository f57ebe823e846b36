//! One pattern of a file, and the source that it makes.

use std::f64::consts::PI;

use poynting_equivalence::{GroundedWaves, Mode, PartialPattern, PatternGrid, SphericalWaves};
use poynting_green::{Cause, Complex64, Diagnostic, Direction, FarField, Result, Vector, Wave};

use crate::imported::Imported;

/// GRASP scales a pattern to this many watts, so that its |E|² is the gain.
pub(crate) const GRASP_POWER: f64 = 4.0 * PI;

/// A program's own integral, on its own mesh, is often a few percent from that of its table.
const POWER_SLACK: f64 = 0.05;

/// 0.1 dB.
const GAIN_SLACK: f64 = 0.023;

#[derive(Clone, Debug)]
pub(super) struct Block {
    /// The line on which it begins.
    pub(super) line: usize,
    pub(super) hertz: Option<f64>,
    pub(super) data: Data,
    /// The watts that the file states or implies.
    pub(super) radiated: Option<f64>,
    pub(super) accepted: Option<f64>,
    /// Whether it is taken to be scaled as GRASP does it.
    pub(super) is_grasp_scaled: bool,
    pub(super) assumptions: Vec<&'static str>,
}

#[derive(Clone, Debug)]
pub(super) enum Data {
    Grid(Table),
    Modes(Vec<(Mode, Complex64)>),
    /// The peak gain, and the horizontal and the vertical cut.
    Cuts(f64, [Vec<(f64, f64)>; 2]),
}

/// Far fields at rising angles in degrees, with φ fastest.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) thetas: Vec<f64>,
    pub(super) phis: Vec<f64>,
    pub(super) values: Vec<FarField>,
    /// The z and the x axis of the angles, and the centre of the phases.
    pub(super) axes: [Direction; 2],
    pub(super) centre: Vector,
    /// The distance at which the phases were taken, in metres.
    pub(super) distance: f64,
    /// Whether the values were made from gains.
    pub(super) has_sizes_only: bool,
}

impl Table {
    /// Some programs write the size of each component with one phase throughout. On a pole, a true field that is not
    /// zero turns its components with φ, so that they change their signs.
    fn lacks_phase(&self) -> bool {
        let size = |values: &[FarField]| values.iter().map(FarField::norm).fold(0.0, f64::max);
        let has_one_phase = |part: fn(&FarField) -> Complex64| {
            let strongest =
                self.values.iter().map(part).max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
            self.values.iter().map(part).all(|value| {
                (value * strongest.norm() - strongest * value.norm()).norm() <= 1e-6 * strongest.norm_sqr()
            })
        };
        let mut poles = self
            .thetas
            .iter()
            .zip(self.values.chunks(self.phis.len()))
            .filter(|(theta, _)| *theta % 180.0 == 0.0);
        let goes_round = self.phis[self.phis.len() - 1] - self.phis[0] >= 180.0;
        self.has_sizes_only
            || (goes_round
                && poles.any(|(_, row)| size(row) > 0.05 * size(&self.values))
                && has_one_phase(|far| far.theta)
                && has_one_phase(|far| far.phi))
    }

    fn grid(&self, wave: Wave) -> Result<PatternGrid> {
        let turn = Complex64::cis(wave.wavenumber().re * self.distance);
        let [thetas, phis] =
            [&self.thetas, &self.phis].map(|angles| angles.iter().map(|angle| angle.to_radians()).collect());
        PatternGrid::new(thetas, phis, self.values.iter().map(|&far| far * turn).collect())?
            .in_frame(self.axes[0], self.axes[1])
    }
}

impl Block {
    pub(super) const fn new(line: usize, hertz: Option<f64>, data: Data) -> Self {
        Self {
            line,
            hertz,
            data,
            radiated: None,
            accepted: None,
            is_grasp_scaled: false,
            assumptions: Vec::new(),
        }
    }

    pub(super) fn is_partial(&self, wave: Wave) -> Result<bool> {
        match &self.data {
            Data::Grid(table) => Ok(table.lacks_phase() || !table.grid(wave)?.is_whole()),
            Data::Modes(_) => Ok(false),
            Data::Cuts(..) => Ok(true),
        }
    }

    pub(super) fn build(&self, wave: Wave) -> Result<(Imported, Vec<Diagnostic>)> {
        let mut causes: Vec<_> =
            self.assumptions.iter().map(|&assumption| Cause::PatternAssumption { assumption }).collect();
        let imported = match &self.data {
            Data::Modes(modes) => {
                self.with_losses(SphericalWaves::from_modes(wave, modes.iter().copied())?, &mut causes)?
            }
            Data::Grid(table) => match table.grid(wave)? {
                grid if table.lacks_phase() => {
                    let reason = "the file has the sizes of the field without its phases, so there is a gain, but no field, \
                                  polarisation or near field, and the peak is the highest sample";
                    causes.push(Cause::PartialPattern { reason: reason.into() });
                    Imported::Partial(PartialPattern::from_sizes(
                        wave,
                        grid,
                        self.accepted.or(self.radiated),
                    )?)
                }
                grid if grid.is_whole() => match GroundedWaves::from_pattern(wave, &grid)? {
                    Some(waves) => {
                        let efficiency =
                            self.efficiency(0.5 * waves.free_space_waves().radiated_power(), &mut causes);
                        Imported::Grounded(waves.at(table.centre)?.with_efficiency(efficiency)?)
                    }
                    None => self.with_losses(
                        SphericalWaves::from_pattern(wave, &grid)?.at(table.centre)?,
                        &mut causes,
                    )?,
                },
                grid => {
                    let input =
                        self.accepted.or(self.radiated).or(self.is_grasp_scaled.then_some(GRASP_POWER));
                    causes.push(Cause::PartialPattern { reason: self.coverage(table, input.is_some()) });
                    Imported::Partial(PartialPattern::from_grid(
                        wave,
                        grid.shifted(wave.wavenumber().re, table.centre)?,
                        input,
                    )?)
                }
            },
            Data::Cuts(gain, [horizontal, vertical]) => {
                let reason = "the file has two cuts without phase, so there is a gain only along those, and no field, polarisation, \
                              power or directivity";
                causes.push(Cause::PartialPattern { reason: reason.into() });
                Imported::Partial(PartialPattern::from_cuts(wave, *gain, horizontal, vertical)?)
            }
        };
        let own = match &imported {
            Imported::Waves(waves) => waves.diagnostics(),
            Imported::Grounded(waves) => waves.diagnostics(),
            _ => Vec::new(),
        };
        Ok((imported, causes.into_iter().map(Diagnostic::from).chain(own).collect()))
    }

    fn coverage(&self, table: &Table, has_gain: bool) -> String {
        let range = |angles: &[f64]| {
            format!(
                "{} value(s) from {}° to {}°",
                angles.len(),
                angles[0] as f32,
                angles[angles.len() - 1] as f32
            )
        };
        let gain = match (has_gain, self.is_grasp_scaled) {
            (false, _) => "; nor is there a gain, since the file does not state its power",
            (true, true) => "; |E|² is taken as the gain, as GRASP scales it",
            (true, false) => "",
        };
        format!(
            "the pattern does not cover the sphere: θ has {}, and φ {}. So there is no power, directivity or near field, and the \
             peak is the highest sample{gain}",
            range(&table.thetas),
            range(&table.phis)
        )
    }

    fn with_losses(&self, waves: SphericalWaves, causes: &mut Vec<Cause>) -> Result<Imported> {
        let efficiency = self.efficiency(waves.radiated_power(), causes);
        waves.with_efficiency(efficiency).map(Imported::Waves)
    }

    /// The efficiency that the file gives for a pattern that holds `own` watts, or else 1.
    fn efficiency(&self, own: f64, causes: &mut Vec<Cause>) -> f64 {
        let efficiency = self.accepted.map_or(1.0, |accepted| self.radiated.unwrap_or(own) / accepted);
        let doubts = [
            self.radiated.map(|stated| own / stated).filter(|ratio| (ratio - 1.0).abs() > POWER_SLACK),
            Some(efficiency).filter(|&ratio| ratio > 1.0 + POWER_SLACK),
            Some(own / GRASP_POWER).filter(|ratio| self.is_grasp_scaled && (ratio - 1.0).abs() > GAIN_SLACK),
        ];
        causes.extend(doubts.into_iter().flatten().next().map(|ratio| Cause::StatedPower { ratio }));
        efficiency.min(1.0)
    }
}
