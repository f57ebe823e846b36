//! Solving, estimating and refining in turn, until the accuracy is met.

use std::sync::Arc;

use poynting_green::{Cause, Diagnostic, Error, Frequency, Result, Wave, check};

use super::discretization::Discretization;
use super::estimate::{Errors, Estimator};
use super::factors::{Answer, Factors, response};
use super::fill::Impedances;
use super::geometry::limits;
use super::geometry::mesh::{MAX_ELEMENTS, first_mesh};
use super::geometry::runs::Runs;
use super::integrals::Integrator;
use super::loading::LoadedMesh;
use super::refine::refined;
use crate::circuit::Circuit;
use crate::matrix::Matrix;
use crate::solution::{ErrorEstimate, Solution};
use crate::structure::topology::Topology;
use crate::structure::{Structure, checks};
use crate::surface::with_reflections;

/// The integrals' tolerance as a share of the accuracy. A resonance multiplies their error by its Q, but they do about a
/// hundred times better than they are asked to.
const INTEGRAL_SHARE: f64 = 2e-3;
const COARSEST_INTEGRAL: f64 = 1e-5;

/// The share of the accuracy that every estimate allows for the integrals.
const INTEGRAL_ALLOWANCE: f64 = 0.01;

/// The most unknowns that refinement goes to. Their factors take a few minutes.
const MAX_UNKNOWNS: usize = 20_000;

/// Refinement gives up after this many meshes in a row that do not halve the least error so far.
const PATIENCE: usize = 4;

/// What a solution aims for, and may spend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    /// The relative error.
    pub(crate) accuracy: f64,
    /// In bytes.
    pub(crate) memory: usize,
}

/// A structure, with what all its frequencies share.
pub(crate) struct Problem<'a> {
    pub(super) structure: &'a Structure,
    pub(super) target: Target,
    runs: Arc<Runs>,
    gaps: Vec<usize>,
    /// What is known to be wrong at every frequency.
    diagnostics: Vec<Diagnostic>,
}

/// One mesh, solved at one frequency.
pub(super) struct Outcome {
    pub(super) mesh: Arc<Discretization>,
    pub(super) answer: Answer,
    pub(super) errors: Errors,
    solution: Solution,
    /// Why no finer mesh was tried, if this one is not enough.
    obstacle: &'static str,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(structure: &'a Structure, target: Target) -> Result<Self> {
        let runs = Arc::new(Runs::new(structure, Topology::new(&structure.wires, structure.ground)?));
        structure.check_excitation()?;
        let diagnostics = limits::of_shape(&runs, structure);
        Ok(Self { structure, target, runs, gaps: structure.gaps(), diagnostics })
    }

    /// The currents at one frequency.
    pub(crate) fn solve(&self, frequency: Frequency) -> Result<Solution> {
        let band = [frequency; 2];
        Ok(self.finish(self.converge(self.first_mesh(band)?, frequency, band, self.target.accuracy)?.0))
    }

    /// The factors on the mesh that [`solve`](Self::solve) ends with.
    pub(crate) fn factorize(&self, frequency: Frequency) -> Result<Factors> {
        let band = [frequency; 2];
        match self.converge(self.first_mesh(band)?, frequency, band, self.target.accuracy)? {
            (_, Some(factors)) => Ok(factors),
            (outcome, None) => self.factors(&outcome.mesh, frequency, &self.integrator(frequency)?),
        }
    }

    /// The currents from the factors of a model with the same wires, loads, ground and gaps.
    pub(crate) fn solve_with(&self, factors: &Factors) -> Result<Solution> {
        let obstacle = "the mesh is that of the model that was factored";
        Ok(self.finish(Outcome { obstacle, ..self.outcome(factors)? }))
    }

    /// A mesh to start from, for the frequencies from the first of a band to the second.
    pub(super) fn first_mesh(&self, band: [Frequency; 2]) -> Result<Arc<Discretization>> {
        for frequency in band {
            limits::at_frequency(&self.runs, frequency)?;
        }
        let [lowest, highest] = band.map(wavenumber);
        let mesh =
            Discretization::new(&self.runs, first_mesh(&self.runs, highest, self.target.accuracy)?, lowest);
        if mesh.basis.size == 0 {
            return Err(Error::invalid("the wires are too short to carry any current"));
        }
        check::within_limit("the number of unknowns", mesh.basis.size as f64, MAX_UNKNOWNS as f64)?;
        check::within_limit(
            "the memory for the matrix, in bytes,",
            self.memory(&mesh) as f64,
            self.target.memory as f64,
        )?;
        Ok(Arc::new(mesh))
    }

    pub(super) fn memory(&self, mesh: &Discretization) -> usize {
        mesh.memory(self.gaps.len())
    }

    /// Refines a mesh until it has an accuracy at one frequency of a band, or cannot get there. The factors come too, if
    /// the best mesh was the last.
    pub(super) fn converge(
        &self,
        mut mesh: Arc<Discretization>,
        frequency: Frequency,
        band: [Frequency; 2],
        accuracy: f64,
    ) -> Result<(Outcome, Option<Factors>)> {
        let (integrator, [lowest, highest]) = (self.integrator(frequency)?, band.map(wavenumber));
        let (mut best, mut milestone, mut idle_steps) = (None::<Outcome>, f64::INFINITY, 0);
        let obstacle = loop {
            let step = self
                .factors(&mesh, frequency, &integrator)
                .and_then(|factors| Ok((self.outcome(&factors)?, factors)));
            let (outcome, factors) = match (step, best.is_some()) {
                (Ok(step), _) => step,
                (Err(Error::Singular(_)), true) => {
                    break "a finer mesh is singular; look for wires that lie inside one another";
                }
                (Err(error), _) => return Err(error),
            };
            let error = outcome.errors.worst();
            if std::env::var("GT").is_ok() {
                eprintln!(
                    "  el {} n {} err {:.2e} Z {:?} {:?}",
                    mesh.elements.len(),
                    mesh.basis.size,
                    error,
                    outcome.solution.feeds().first().and_then(|f| f.impedance()),
                    outcome.errors.goals().map(|g| format!("{:.1e}", g.error())).take(4).collect::<Vec<_>>()
                );
            }
            if error + self.allowance() <= accuracy {
                return Ok((outcome, Some(factors)));
            }
            let finer =
                Discretization::new(&self.runs, refined(&mesh, &outcome.errors, accuracy, highest), lowest);
            (milestone, idle_steps) =
                if error < 0.5 * milestone { (error, 0) } else { (milestone, idle_steps + 1) };
            if best.as_ref().is_none_or(|best| error < best.errors.worst()) {
                best = Some(outcome);
            }
            if idle_steps >= PATIENCE || finer.elements == mesh.elements {
                break "a finer mesh does no better; look for wires that touch or lie inside one another";
            }
            if finer.basis.size > MAX_UNKNOWNS || finer.elements.len() > MAX_ELEMENTS {
                break "a finer mesh would have too many unknowns";
            }
            if self.memory(&finer) > self.target.memory {
                break "a finer mesh would take too much memory";
            }
            mesh = Arc::new(finer);
        };
        let best = best.filter(|best| best.errors.worst().is_finite());
        Ok((Outcome { obstacle, ..best.ok_or(Error::Overflow("the error of the currents"))? }, None))
    }

    /// One mesh at one frequency, without refinement.
    pub(super) fn solve_on(&self, mesh: &Arc<Discretization>, frequency: Frequency) -> Result<Outcome> {
        self.outcome(&self.factors(mesh, frequency, &self.integrator(frequency)?)?)
    }

    /// The relative error that every estimate allows for the integrals.
    pub(super) fn allowance(&self) -> f64 {
        INTEGRAL_ALLOWANCE * self.target.accuracy
    }

    fn integrator(&self, frequency: Frequency) -> Result<Integrator> {
        let tolerance = (INTEGRAL_SHARE * self.target.accuracy).min(COARSEST_INTEGRAL);
        Integrator::new(Wave::free_space(frequency), self.structure.ground, tolerance)
    }

    fn factors(
        &self,
        mesh: &Arc<Discretization>,
        frequency: Frequency,
        integrator: &Integrator,
    ) -> Result<Factors> {
        let loaded = LoadedMesh::new(self.structure, mesh, frequency)?;
        let impedances = Impedances::new(&loaded, integrator)?;
        Factors::new(Wave::free_space(frequency), loaded, impedances).map_err(|element| {
            let segment = self.runs.runs[mesh.elements[element].run].segment;
            checks::singular(&self.runs.topology, &self.diagnostics, segment, "wires that coincide")
        })
    }

    fn outcome(&self, factors: &Factors) -> Result<Outcome> {
        let (mesh, wave) = (factors.mesh(), factors.wave);
        let ground = self.structure.ground.map(|ground| ground.medium_under_currents());
        let waves = with_reflections(&self.structure.plane_waves, ground, wave)?;
        let incident =
            if waves.is_empty() { Vec::new() } else { mesh.incident(&waves, wave.wavenumber().re)? };
        let answer = factors.answer(&self.gaps, &incident)?;
        let solution = self.solution(&factors.loaded, wave, answer.amplitudes.clone())?;
        let errors = Estimator::new(&solution, &answer, &mesh.elements)?.all(factors)?;
        Ok(Outcome { mesh: Arc::clone(mesh), answer, errors, solution, obstacle: "" })
    }

    /// The solution that some amplitudes make, as yet without its estimate.
    pub(super) fn solution(
        &self,
        loaded: &Arc<LoadedMesh>,
        wave: Wave,
        amplitudes: Matrix,
    ) -> Result<Solution> {
        let diagnostics =
            [self.diagnostics.clone(), limits::at_frequency(&self.runs, wave.frequency())?].concat();
        let response = response(wave, loaded, &self.gaps, amplitudes)?;
        Solution::new(self.structure, Circuit::new(self.structure, wave), response, diagnostics)
    }

    /// An outcome's solution with its estimate, and a warning if that misses the accuracy.
    pub(super) fn finish(&self, outcome: Outcome) -> Solution {
        let estimate = outcome.errors.estimate(outcome.solution.feeds(), self.allowance());
        let (ErrorEstimate { relative: relative_error, .. }, accuracy) = (&estimate, self.target.accuracy);
        let missed = (*relative_error > accuracy).then(|| {
            Cause::AccuracyMissed { relative_error: *relative_error, accuracy, reason: outcome.obstacle }
                .into()
        });
        outcome.solution.with_estimate(estimate, missed)
    }
}

fn wavenumber(frequency: Frequency) -> f64 {
    Wave::free_space(frequency).wavenumber().re
}
