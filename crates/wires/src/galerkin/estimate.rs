//! The error of each figure, element by element, by dual-weighted residuals (Becker and Rannacher 2001).
//!
//! A trial mode would change a figure by its correction times the residual of the figure's adjoint problem. By
//! reciprocity that is an excitation like any other: a current into the port for its impedance, and a plane wave
//! from the peak's direction for the gain.

use std::convert::identity;
use std::f64::consts::{LN_10, PI};

use poynting_green::{Complex64, Direction, FarField, Result, Source, Tolerance, Wave};

use super::bends::{Bend, bends};
use super::discretization::{Discretization, Modal};
use super::factors::{Answer, Factors};
use super::geometry::mesh::{Element, TRIAL_MODES};
use crate::circuit::State;
use crate::lighting::Lighting;
use crate::matrix::Matrix;
use crate::profile::Profile;
use crate::solution::{ErrorEstimate, FeedState, Solution};
use crate::structure::PlaneWave;

/// The estimate is the trial modes' changes added up in three ways, with these weights: with their signs, which is the best
/// guess; by their sizes, since a class of them may all be misjudged alike; and as a root of squares, since each may be by
/// itself. The weights were chosen on 340 public decks.
const WEIGHTS: [f64; 3] = [1.15, 0.15, 0.5];

/// The power of the degree as which the error at a corner falls. It is 2 at a free end, and less at a bend, until the
/// elements are as short as the radius.
const CORNER_POWER: f64 = 1.5;

/// A bend matters if it hides this share of what the trial modes see on its element.
const BEND_SHARE: f64 = 0.3;

/// The share of the integrals' error over soil that is real, as the power balance of small loops shows it.
const REAL_SHARE: f64 = 0.005;

/// The fewest and the most directions among which the strongest is sought. In a large model it is then only a strong one.
const DIRECTIONS: [f64; 2] = [48.0, 1000.0];

/// How far one figure is off.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    /// The part of its relative error that lies on each element.
    pub(super) parts: Vec<f64>,
}

impl Goal {
    pub(super) fn error(&self) -> f64 {
        self.parts.iter().sum()
    }
}

/// The errors of a solution.
#[derive(Clone, Debug)]
pub(super) struct Errors {
    /// The active impedance of each port that has one.
    pub(super) impedances: Vec<Option<Goal>>,
    /// The gain, or the strongest scattered field.
    pub(super) gain: Option<Goal>,
    /// The power, and the impedance of each port with the others open.
    pub(super) others: Vec<Goal>,
    /// The trial modes' currents under the model's own drive.
    pub(super) corrections: Vec<Complex64>,
    /// The relative error that the integrals, and any interpolation, may add to each figure.
    pub(super) of_numerics: f64,
    /// The bends that hold a good part of their elements' errors.
    pub(super) bends: Vec<Bend>,
}

/// A solution with what its estimate is made from.
pub(super) struct Estimator<'a> {
    solution: &'a Solution,
    answer: &'a Answer,
    elements: &'a [Element],
    sensitivities: Vec<State>,
    corrections: Vec<Complex64>,
    amplitudes: Vec<Complex64>,
    profiles: Vec<Profile>,
    /// For each element, |εr| of the medium round it, which weakens the field of its charges.
    permittivities: Vec<f64>,
    /// The sum of |V·I| over the feeds and the plane waves.
    apparent_power: f64,
    bends: Vec<Bend>,
}

impl<'a> Estimator<'a> {
    /// `incident` has the plane waves' voltages on the modes, if there are any.
    pub(super) fn new(
        solution: &'a Solution,
        answer: &'a Answer,
        mesh: &'a Discretization,
        incident: &[Modal],
    ) -> Result<Self> {
        let (circuit, admittances) = (solution.circuit(), &solution.response().admittances);
        let state = circuit.driven(admittances)?;
        let corrections =
            answer.corrections.combine(state.gap_voltages.iter().copied().chain([Complex64::ONE]));
        let amplitudes = solution.response().driven(&state.gap_voltages, true);
        let powers = incident.iter().enumerate().flat_map(|(index, voltages)| {
            mesh.weights(index, &amplitudes)
                .into_iter()
                .zip(voltages)
                .map(|(current, voltage)| current.conj() * voltage)
        });
        let at_feeds: f64 = solution.feeds().iter().map(|feed| (feed.voltage * feed.current).norm()).sum();
        let (apparent_power, profiles) = (
            at_feeds + powers.sum::<Complex64>().norm(),
            solution.response().expansion.profiles(&amplitudes),
        );
        let soil = solution
            .ground()
            .and_then(|ground| ground.medium())
            .map(|soil| Wave::new(solution.frequency(), soil))
            .transpose()?;
        let in_soil = soil.map_or(1.0, |soil| (soil.permittivity() / solution.wave().permittivity()).norm());
        let permittivities: Vec<_> =
            (0..profiles.len()).map(|element| if mesh.is_buried(element) { in_soil } else { 1.0 }).collect();
        let (sensitivities, bends) =
            (circuit.sensitivities(admittances)?, bends(mesh, &profiles, &permittivities, solution.wave()));
        Ok(Self {
            solution,
            answer,
            elements: &mesh.elements,
            sensitivities,
            corrections,
            amplitudes,
            profiles,
            permittivities,
            apparent_power,
            bends,
        })
    }

    /// The errors that need no further solution, which are all but the gain's. The integrals had this `tolerance`.
    pub(super) fn at_ports(&self, tolerance: f64) -> Errors {
        let feeds = self.solution.feeds();
        let active = |(port, feed): (usize, &FeedState)| {
            feed.impedance().filter(|impedance| *impedance != Complex64::ZERO)?;
            let change = |state: &State| {
                state.gap_voltages[port].fdiv(feed.voltage) - state.feed_currents[port].fdiv(feed.current)
            };
            Some(self.goal(&self.through_gaps(change), &self.corrections, identity))
        };
        let mut others = Vec::from_iter(self.input_power().map(|power| {
            self.goal(
                &self.through_gaps(|state| self.power_change(state) / power),
                &self.corrections,
                real_part,
            )
        }));
        // A model that has no matrix of impedances needs none to be accurate.
        let admittances = &self.solution.response().admittances;
        let alone =
            (feeds.len() > 1).then(|| self.solution.circuit().unit_currents(admittances).ok()).flatten();
        for (port, state) in alone
            .iter()
            .flatten()
            .enumerate()
            .filter(|(port, state)| state.gap_voltages[*port] != Complex64::ZERO)
        {
            let voltages = || state.gap_voltages.iter().copied();
            let adjoint = self
                .answer
                .residuals
                .combine(voltages().map(|voltage| voltage.fdiv(state.gap_voltages[port])));
            others.push(self.goal(&adjoint, &self.answer.corrections.combine(voltages()), identity));
        }
        let mut impedances: Vec<_> = feeds.iter().enumerate().map(active).collect();
        let bends = self.add_bends(impedances.iter_mut().flatten());
        let (corrections, of_numerics) =
            (self.corrections.clone(), tolerance * self.amplification() + self.rounding());
        Errors { impedances, gain: None, others, corrections, of_numerics, bends }
    }

    /// Adds what the bends hide to some errors, and gives those that then matter most on their elements.
    fn add_bends<'g>(&self, goals: impl Iterator<Item = &'g mut Goal>) -> Vec<Bend> {
        let mut matters = vec![false; self.bends.len()];
        for goal in goals.filter(|_| self.apparent_power > 0.0) {
            for (bend, matters) in self.bends.iter().zip(&mut matters) {
                let (part, missed) = (&mut goal.parts[bend.element], bend.missed / self.apparent_power);
                *matters |= missed > BEND_SHARE * *part;
                *part += missed;
            }
        }
        self.bends.iter().zip(matters).filter_map(|(&bend, matters)| matters.then_some(bend)).collect()
    }

    /// Every error.
    pub(super) fn all(&self, factors: &Factors) -> Result<Errors> {
        let (mut errors, amplitudes) = (self.at_ports(factors.tolerance), &self.amplitudes);
        let nothing = || Matrix::zeros(amplitudes.len(), 1);
        if let Some(wave) = self.strongest_wave()? {
            let lighting =
                Lighting::new(&[wave], self.solution.ground().map(|ground| ground.medium()), factors.wave)?;
            let incident = factors.mesh().incident(&lighting)?;
            errors.gain = self.of_square(factors, (nothing()?, &incident), self.input_power())?;
        }
        if errors.impedances.iter().all(Option::is_none) {
            errors.bends = self.add_bends(errors.gain.iter_mut());
        }
        // Under a plane wave, the power that is received lies in the loads.
        if self.input_power().is_none() && self.solution.loss_power() > 0.0 {
            let (on_functions, on_modes) = factors.loaded.resistive_voltages(amplitudes);
            let mut voltages = nothing()?;
            voltages.values = on_functions.iter().map(Complex64::conj).collect();
            let on_modes: Vec<_> =
                on_modes.iter().map(|voltages| voltages.map(|voltage| voltage.conj())).collect();
            errors.others.extend(self.of_square(factors, (voltages, &on_modes), None)?);
        }
        Ok(errors)
    }

    /// The error of |J|² over some power, where J is the reaction of the current with voltages on the functions and modes.
    fn of_square(
        &self,
        factors: &Factors,
        (on_functions, on_modes): (Matrix, &[Modal]),
        power: Option<f64>,
    ) -> Result<Option<Goal>> {
        let (mesh, amplitudes) = (factors.mesh(), &self.amplitudes);
        let dot = |a: &[Complex64], b: &[Complex64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<Complex64>();
        let along = on_modes
            .iter()
            .enumerate()
            .map(|(index, voltages)| dot(voltages, &mesh.weights(index, amplitudes)));
        let reaction = dot(&on_functions.values, amplitudes) + along.sum::<Complex64>();
        if !reaction.norm().is_normal() {
            return Ok(None);
        }
        let adjoint = factors.answer_to(on_functions, on_modes)?;
        // By reciprocity, the reaction of a volt across a gap is the adjoint's current through that gap.
        let through = |&segment: &usize| {
            factors.loaded.gap_current(segment, &adjoint.amplitudes.values, Complex64::ZERO)
        };
        let currents: Vec<Complex64> = self.solution.circuit().gaps.iter().map(through).collect();
        let scale = 2.0 * reaction.finv();
        let mut residuals = self.through_gaps(|state| {
            scale * dot(&currents, &state.gap_voltages)
                - power.map_or(Complex64::ZERO, |power| self.power_change(state) / power)
        });
        residuals
            .iter_mut()
            .zip(&adjoint.residuals.values)
            .for_each(|(sum, residual)| *sum += scale * residual);
        Ok(Some(self.goal(&residuals, &self.corrections, real_part)))
    }

    /// The adjoint residuals of a figure that `change`s so with the state of the circuit.
    fn through_gaps(&self, change: impl Fn(&State) -> Complex64) -> Vec<Complex64> {
        self.answer.residuals.combine(self.sensitivities.iter().map(change))
    }

    fn input_power(&self) -> Option<f64> {
        self.solution.input_power(Tolerance::default()).ok().flatten().filter(|&power| power > 0.0)
    }

    /// The number whose real part is the change of the input power, for a change of the circuit's state.
    fn power_change(&self, change: &State) -> Complex64 {
        let term = |(port, feed): (usize, &FeedState)| {
            0.5 * (change.gap_voltages[port] * feed.current.conj()
                + feed.voltage.conj() * change.feed_currents[port])
        };
        self.solution.feeds().iter().enumerate().map(term).sum()
    }

    /// The error of a figure, of whose change only what `counts` matters.
    fn goal(
        &self,
        adjoint: &[Complex64],
        corrections: &[Complex64],
        counts: fn(Complex64) -> Complex64,
    ) -> Goal {
        let (mut sum, mut parts) = (Complex64::ZERO, Vec::with_capacity(self.elements.len()));
        let trials = adjoint.chunks_exact(TRIAL_MODES).zip(corrections.chunks_exact(TRIAL_MODES));
        for (element, (adjoint, corrections)) in self.elements.iter().zip(trials) {
            // At a corner the error falls only as a power of the degree, so the trial modes leave some of it unseen.
            let left = (element.degree as f64 / (element.degree + TRIAL_MODES) as f64).powf(CORNER_POWER);
            let seen = if element.corners.contains(&true) { 1.0 - left } else { 1.0 };
            let changes = adjoint.iter().zip(corrections).map(|(a, b)| counts(a * b) / seen);
            sum += changes.clone().sum::<Complex64>();
            parts.push(changes.map(|change| change.norm_sqr().sqrt()).sum::<f64>());
        }
        let (sizes, squares) = (parts.iter().sum::<f64>(), parts.iter().map(|part| part * part).sum::<f64>());
        let error = WEIGHTS[0] * sum.norm() + WEIGHTS[1] * sizes + WEIGHTS[2] * squares.sqrt();
        parts.iter_mut().filter(|_| sizes > 0.0).for_each(|part| *part *= error / sizes);
        Goal { parts }
    }

    /// How many times the power that swings between the wires and their field exceeds that at the feeds: about the Q. An
    /// error of the integrals is that much larger in the figures.
    fn amplification(&self) -> f64 {
        let response = self.solution.response();
        let k = response.wave.wavenumber().re;
        let swing = |((profile, element), permittivity): ((&Profile, &Element), &f64)| {
            let (half, at_centre) = (0.5 * element.length(), profile.at(0.0).norm_sqr());
            k * half
                * (at_centre
                    + (profile.at(half) - profile.at(-half)).norm_sqr()
                        / (permittivity * (2.0 * half * k).powi(2)))
        };
        let swinging = response.wave.impedance().re / (2.0 * PI)
            * self.profiles.iter().zip(self.elements).zip(&self.permittivities).map(swing).sum::<f64>();
        // Over soil the kernels are complex, and a little of their error falls on the real power.
        let is_over_soil =
            self.solution.ground().is_some_and(|ground| ground.medium_under_currents().is_some());
        let real_power =
            self.input_power().filter(|_| is_over_soil).map_or(f64::INFINITY, |watts| watts / REAL_SHARE);
        let ratio = swinging / self.apparent_power.min(real_power);
        if ratio.is_finite() { ratio.max(1.0) } else { 1.0 }
    }

    /// The share of the input power that rounding leaves in doubt, where the radiation of the charges all but cancels. A
    /// tiny dipole that lies over a conductor is such a case.
    fn rounding(&self) -> f64 {
        let charges = self.profiles.iter().zip(self.elements).map(|(profile, element)| {
            (profile.at(0.5 * element.length()) - profile.at(-0.5 * element.length())).norm()
        });
        let (wave, reach) = (self.solution.wave(), self.solution.bounds().radius());
        let apart = wave.impedance().re / (4.0 * PI)
            * ((wave.wavenumber().re * reach).min(1.0) * charges.sum::<f64>()).powi(2);
        self.input_power().map_or(0.0, |watts| f64::EPSILON * apart / watts)
    }

    /// The plane wave that the antenna receives best, from among directions on a Fibonacci spiral.
    fn strongest_wave(&self) -> Result<Option<PlaneWave>> {
        let size = self.solution.wave().wavenumber().re * self.solution.bounds().radius();
        let count = (3.0 * (size + 2.0).powi(2)).clamp(DIRECTIONS[0], DIRECTIONS[1]);
        let depth = if self.solution.ground().is_some() { 1.0 } else { 2.0 };
        let direction = |index: usize| {
            let (height, turns) =
                (1.0 - depth * (index as f64 + 0.5) / count, index as f64 * (3.0 - 5.0_f64.sqrt()));
            Direction::from_radians(height.acos(), PI * turns)
        };
        let directions = (0..count as usize).map(direction).collect::<Result<Vec<_>, _>>()?;
        let fields = self.solution.far_fields(&directions, Tolerance::new(1e-3)?)?.value;
        let strongest = directions.into_iter().zip(fields).max_by(|a, b| a.1.norm().total_cmp(&b.1.norm()));
        let matched = |(from, field): (Direction, FarField)| {
            PlaneWave::new(from, field.theta.conj() / field.norm(), field.phi.conj() / field.norm())
        };
        strongest.filter(|(_, field)| field.norm().is_normal()).map(matched).transpose()
    }
}

fn real_part(change: Complex64) -> Complex64 {
    change.re.into()
}

impl Errors {
    pub(super) fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.impedances.iter().flatten().chain(&self.gain).chain(&self.others)
    }

    /// The greatest relative error. One that is not a number counts as infinite.
    pub(super) fn worst(&self) -> f64 {
        self.goals()
            .map(Goal::error)
            .map(|error| if error.is_nan() { f64::INFINITY } else { error })
            .fold(0.0, f64::max)
            + self.of_numerics
    }

    /// The errors as a user gets them.
    pub(super) fn estimate(&self, feeds: &[FeedState]) -> ErrorEstimate {
        let relative = |goal: &Option<Goal>| goal.as_ref().map_or(0.0, Goal::error) + self.of_numerics;
        let in_ohms = |(feed, goal): (&FeedState, _)| Some(feed.impedance()?.norm() * relative(goal));
        ErrorEstimate {
            impedances: feeds.iter().zip(&self.impedances).map(in_ohms).collect(),
            gain_db: 10.0 / LN_10 * relative(&self.gain),
            relative: self.worst(),
        }
    }
}
