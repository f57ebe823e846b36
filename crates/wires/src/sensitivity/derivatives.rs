//! The derivatives at one frequency.

use std::f64::consts::LN_10;
use std::fmt;
use std::sync::{Arc, OnceLock};

use poynting_green::{Complex64, Direction, Error, Result, Source, check, parallel};

use super::peak;
use super::reception::Reception;
use crate::matrix::Matrix;
use crate::response::{Adjoint, Change};
use crate::solution::{Solution, total_power};
use crate::structure::Structure;

/// The decibels of a small relative change of 1 in a power.
const DECIBELS: f64 = 10.0 / LN_10;

/// A small step of one parameter.
#[derive(Clone, Debug)]
pub(super) struct Step {
    /// Before and after it.
    pub(super) structures: [Structure; 2],
    pub(super) length: f64,
}

/// What a step does to the feeds.
struct AtFeeds {
    /// For each port at the antenna.
    impedances: Vec<Option<Complex64>>,
    /// As a share of the input power.
    power: f64,
    gap_voltages: Vec<Complex64>,
}

/// A solution, with the derivatives of its figures by the parameters of a [`ParametricModel`](crate::ParametricModel).
///
/// Each method gives one derivative for each parameter, in their order. Under the Galerkin method they are those on the
/// solution's own mesh.
pub struct Sensitivities<'a> {
    solution: Solution,
    amplitudes: Vec<Complex64>,
    factors: Box<dyn Adjoint>,
    steps: &'a [Step],
    changes: Vec<Change>,
    at_feeds: Vec<AtFeeds>,
    /// The first direction that was asked for, with its [`log_level`](Self::log_level). Several figures share a front.
    first_level: OnceLock<(Direction, Vec<f64>)>,
}

impl fmt::Debug for Sensitivities<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sensitivities").field("solution", &self.solution).finish_non_exhaustive()
    }
}

fn dot(first: &[Complex64], second: &[Complex64]) -> Complex64 {
    first.iter().zip(second).map(|(first, second)| first * second).sum()
}

impl<'a> Sensitivities<'a> {
    pub(super) fn new(
        solution: Solution,
        factors: Box<dyn Adjoint>,
        steps: &'a [Step],
        changes: Vec<Change>,
    ) -> Result<Self> {
        let ((amplitudes, _), gaps, response) =
            (solution.state()?, &solution.circuit().gaps, solution.response());
        let mut weights = Matrix::zeros(amplitudes.len(), gaps.len())?;
        for (column, &gap) in gaps.iter().enumerate() {
            response
                .expansion
                .gap_weights(gap)
                .into_iter()
                .for_each(|(function, weight)| weights[(function, column)] += weight);
        }
        let adjoints = factors.solve_adjoint(weights)?;

        // To the circuit, what the step adds to the wires' currents is like the work of an incident wave.
        let at_feeds = |(step, change): (&Step, &Change)| {
            let added = |gap: usize| change.gap_currents[gap] + dot(adjoints.column(gap), &change.residuals);
            // Half of it goes to each side, since an impedance is far from linear in a current.
            let circuit = |side: usize| {
                let mut admittances = response.admittances.clone();
                let currents = admittances.column_mut(gaps.len()).iter_mut().enumerate();
                currents.for_each(|(gap, current)| *current = (side as f64 - 0.5) * added(gap));
                solution.circuit_of(&step.structures[side], &admittances)
            };
            let (([feeds, at_antenna], voltages), ([new_feeds, new_at_antenna], new_voltages)) =
                (circuit(0)?, circuit(1)?);
            Ok(AtFeeds {
                impedances: new_at_antenna
                    .iter()
                    .zip(at_antenna)
                    .map(|(new, old)| Some(new.impedance()? - old.impedance()?))
                    .collect(),
                power: (total_power(&new_feeds) - total_power(&feeds)) / total_power(solution.feeds()),
                gap_voltages: new_voltages.iter().zip(voltages).map(|(new, old)| new - old).collect(),
            })
        };
        let at_feeds = steps.iter().zip(&changes).map(at_feeds).collect::<Result<_>>()?;
        Ok(Self { solution, amplitudes, factors, steps, changes, at_feeds, first_level: OnceLock::new() })
    }

    /// The currents at the parameters' own values.
    pub const fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The derivatives of the impedance of one of the [`antenna_feeds`](Solution::antenna_feeds), in Ω for each unit.
    pub fn impedance(&self, port: usize) -> Result<Vec<Complex64>> {
        let (_, changes) = (self.own_impedance(port)?, self.at_feeds.iter().zip(self.steps));
        let derivative = |(change, step): (&AtFeeds, &Step)| {
            change.impedances[port]
                .map(|ohms| ohms / step.length)
                .ok_or(Error::Overflow("the impedance's derivative"))
        };
        changes.map(derivative).collect()
    }

    /// The derivatives of a port's standing-wave ratio on a line of `reference` ohms. At a perfect match, where the ratio
    /// has a corner, they are zero.
    pub fn standing_wave_ratio(&self, port: usize, reference: f64) -> Result<Vec<f64>> {
        let (load, line) =
            (self.own_impedance(port)?, check::positive("the reference impedance", reference)?);
        let reflection = (load - line) / (load + line);
        let accepted =
            4.0 * line * check::positive("the port's resistance", load.re)? / (load + line).norm_sqr();
        // The ratio is (1 + |Γ|)/(1 − |Γ|), and 1 − |Γ|² is the accepted share.
        let by_size = 2.0 * ((1.0 + reflection.norm()) / accepted).powi(2);
        let by_load =
            reflection.conj() / reflection.norm().max(f64::MIN_POSITIVE) * 2.0 * line / (load + line).powi(2);
        Ok(self.impedance(port)?.iter().map(|ohms| by_size * (by_load * ohms).re).collect())
    }

    /// The derivatives of the gain in a direction, in decibels. Those of the peak's gain are the same as in its direction.
    pub fn gain_db(&self, direction: Direction) -> Result<Vec<f64>> {
        let levels = self.log_level(direction)?.into_iter().zip(self.at_feeds.iter().zip(self.steps));
        Ok(levels.map(|(level, (change, step))| DECIBELS * (level - change.power / step.length)).collect())
    }

    /// The derivatives of the gain towards a fixed `front` over that towards the back, in decibels. The back is opposite to
    /// it or, over ground, half a turn about the vertical from it.
    pub fn front_to_back_toward_db(&self, front: Direction) -> Result<Vec<f64>> {
        self.ratio_db(front, false, |front| Ok(self.solution.back_of(front)))
    }

    /// The same for a front that is the `peak` of a lobe, and so turns as the parameters change. That is the ratio which a
    /// pattern and a report give.
    pub fn front_to_back_db(&self, peak: Direction) -> Result<Vec<f64>> {
        self.ratio_db(peak, true, |front| Ok(self.solution.back_of(front)))
    }

    /// The same for any direction that follows from the front.
    #[doc(hidden)]
    pub fn ratio_db(
        &self,
        front: Direction,
        is_peak: bool,
        other: impl Fn(Direction) -> Result<Direction>,
    ) -> Result<Vec<f64>> {
        let mut terms = vec![(front, 1.0), (other(front)?, -1.0)];
        if is_peak {
            terms.extend(peak::turning_terms(&self.solution, front, other)?);
        }
        let mut sums = vec![0.0; self.steps.len()];
        for (direction, weight) in terms {
            sums.iter_mut()
                .zip(self.log_level(direction)?)
                .for_each(|(sum, level)| *sum += DECIBELS * weight * level);
        }
        Ok(sums)
    }

    fn own_impedance(&self, port: usize) -> Result<Complex64> {
        let feeds = self.solution.antenna_feeds();
        let feed = feeds.get(port).ok_or_else(|| {
            Error::invalid(format!("there is no port {port}: the model has {}, numbered from 0", feeds.len()))
        })?;
        feed.impedance().ok_or_else(|| Error::Unavailable(format!("no current flows in port {port}")))
    }

    /// The derivatives of ln |F|² in a direction.
    fn log_level(&self, direction: Direction) -> Result<Vec<f64>> {
        if let Some((_, known)) = self.first_level.get().filter(|(first, _)| *first == direction) {
            return Ok(known.clone());
        }
        self.find_log_level(direction).inspect(|found| _ = self.first_level.set((direction, found.clone())))
    }

    fn find_log_level(&self, direction: Direction) -> Result<Vec<f64>> {
        let (solution, response) = (&self.solution, self.solution.response());
        let reception = Reception::new(solution, direction)?;
        let (lighting, filaments) = (reception.lighting(solution.ground())?, response.expansion.filaments());
        let voltages: Vec<_> = (0..filaments.len())
            .map(|index| reception.on_terms(&lighting, index, &filaments[index], &solution.profiles()[index]))
            .collect();
        let weights = response.expansion.on_functions(&voltages);
        let field = dot(&weights, &self.amplitudes);
        let by_gaps: Vec<_> = (0..solution.circuit().gaps.len())
            .map(|gap| dot(&weights, response.amplitudes.column(gap)))
            .collect();
        let mut column = Matrix::zeros(weights.len(), 1)?;
        column.values = weights;
        let adjoint = self.factors.solve_adjoint(column)?;

        let of_base = |index: usize| dot(solution.profiles()[index].weights(), &voltages[index]);
        let derivative = |index: usize| {
            let (step, change) = (&self.steps[index], &self.changes[index]);
            let of_moved = |side: usize| -> Result<Complex64> {
                let expansion = &change.expansions[side];
                let (is_own, moved) = (Arc::ptr_eq(expansion, &response.expansion), expansion.filaments());
                let lighting = reception.lighting(step.structures[side].ground)?;
                let of_filament = |&index: &usize| {
                    if is_own {
                        return of_base(index);
                    }
                    let profile = expansion.profile(index, &self.amplitudes);
                    dot(profile.weights(), &reception.on_terms(&lighting, index, &moved[index], &profile))
                };
                Ok(change.filaments.iter().map(of_filament).sum())
            };
            let slid = change.slid.iter().map(|(filaments, shift)| {
                let phase = solution.wave().wavenumber().re * direction.unit().dot(shift);
                Complex64::new(0.0, phase) * filaments.iter().map(|&index| of_base(index)).sum::<Complex64>()
            });
            let added = of_moved(1)? - of_moved(0)?
                + slid.sum::<Complex64>()
                + dot(&adjoint.values, &change.residuals)
                + dot(&by_gaps, &self.at_feeds[index].gap_voltages);
            check::representable("the gain's derivative", 2.0 * added.fdiv(field).re / step.length)
        };
        parallel::map_range(self.steps.len(), derivative).into_iter().collect()
    }
}
