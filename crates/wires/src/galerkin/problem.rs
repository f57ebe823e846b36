//! Solving, estimating and refining in turn, until the accuracy is met.

use std::sync::Arc;

use poynting_green::{Cause, Diagnostic, Error, Frequency, Result, Wave, check};

use super::discretization::{Discretization, Modal};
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
use crate::lighting::Lighting;
use crate::matrix::Matrix;
use crate::progress::{Listener, SolveStage};
use crate::solution::Solution;
use crate::structure::topology::{Joining, Topology};
use crate::structure::{Structure, checks};

/// The integrals begin with this tolerance for each unit of the accuracy, which serves up to a Q of about 50.
const INTEGRAL_SHARE: f64 = 2e-3;

/// Their coarsest tolerance, and the finest that the kernel's series allows.
const INTEGRAL_TOLERANCES: [f64; 2] = [1e-5, 1e-10];

/// They are tightened if their error is over the first of these shares of the accuracy, so that it becomes the second.
const INTEGRAL_ERRORS: [f64; 2] = [0.15, 0.03];

/// Refinement gives up after this many meshes in a row that do not halve the least error so far.
const PATIENCE: usize = 4;

/// What a solution aims for, and may spend.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    /// The relative error.
    pub(crate) accuracy: f64,
    pub(crate) unknowns: usize,
    /// In bytes.
    pub(crate) memory: usize,
    pub(crate) listener: Listener,
}

/// A structure, with what all its frequencies share.
pub(crate) struct Problem<'a> {
    structure: &'a Structure,
    pub(super) target: Target,
    pub(super) runs: Arc<Runs>,
    gaps: Vec<usize>,
    /// What is known to be wrong at every frequency.
    diagnostics: Vec<Diagnostic>,
}

/// How finely a problem is solved.
#[derive(Clone)]
pub(super) struct Resolution {
    pub(super) mesh: Arc<Discretization>,
    /// That of the integrals.
    tolerance: f64,
    /// The lowest and the highest wavenumber that the mesh is for.
    band: [f64; 2],
}

/// One mesh, solved at one frequency.
#[derive(Clone)]
pub(super) struct Outcome {
    pub(super) answer: Answer,
    pub(super) errors: Errors,
    pub(super) solution: Solution,
}

/// The best that refinement found.
pub(super) struct Refinement {
    pub(super) resolution: Resolution,
    pub(super) outcome: Outcome,
    /// The factors, if the accuracy was met, or else why it was not.
    pub(super) end: Result<Factors, &'static str>,
}

impl<'a> Problem<'a> {
    /// The problem for the structure's own drive, whose symmetry it uses.
    pub(crate) fn new(structure: &'a Structure, target: Target) -> Result<Self> {
        Self::with_symmetry_of(structure, &structure.gaps(), target)
    }

    pub(crate) fn for_any_drive(structure: &'a Structure, target: Target) -> Result<Self> {
        Self::with_symmetry_of(structure, &[], target)
    }

    fn with_symmetry_of(structure: &'a Structure, gaps: &[usize], target: Target) -> Result<Self> {
        let topology = Topology::new(&structure.wires, structure.ground, Joining::ByRadius)?;
        let runs = Arc::new(Runs::new(structure, topology, gaps));
        structure.check_excitation()?;
        let diagnostics = limits::of_shape(&runs, structure);
        Ok(Self { structure, target, runs, gaps: structure.gaps(), diagnostics })
    }

    /// The currents at one frequency.
    pub(crate) fn solve(&self, frequency: Frequency) -> Result<Solution> {
        let best = self.refine(self.first_resolution([frequency; 2])?, frequency, self.target.accuracy)?;
        Ok(self.finish(best.outcome, best.end.err().unwrap_or_default()))
    }

    /// The factors on the mesh that [`solve`](Self::solve) ends with.
    pub(crate) fn factorize(&self, frequency: Frequency) -> Result<Factors> {
        Ok(self.solve_and_keep(frequency)?.1)
    }

    /// The currents together with those factors.
    pub(super) fn solve_and_keep(&self, frequency: Frequency) -> Result<(Solution, Factors)> {
        let Refinement { resolution, outcome, end } =
            self.refine(self.first_resolution([frequency; 2])?, frequency, self.target.accuracy)?;
        let solution = self.finish(outcome, end.as_ref().err().copied().unwrap_or_default());
        Ok((solution, end.or_else(|_| self.factors_at(&resolution, frequency))?))
    }

    /// The currents from the factors of a model with the same wires, loads, ground and gaps.
    pub(crate) fn solve_with(&self, factors: &Factors) -> Result<Solution> {
        Ok(self.finish(self.outcome(factors)?, "the mesh is that of the model that was factored"))
    }

    /// Where to start, for the frequencies from the first of a band to the second.
    pub(super) fn first_resolution(&self, band: [Frequency; 2]) -> Result<Resolution> {
        for frequency in band {
            limits::at_frequency(&self.runs, self.structure, frequency)?;
        }
        let soil = self.structure.soil().map(|soil| Wave::new(band[1], soil)).transpose()?;
        let (band, accuracy) =
            (band.map(|frequency| Wave::free_space(frequency).wavenumber().re), self.target.accuracy);
        // Every run has an unknown or more, so this refuses a large model before it is meshed.
        check::within_limit(
            "the number of straight runs of wire",
            self.runs.runs.len() as f64,
            self.target.unknowns as f64,
        )?;
        let mesh = Discretization::new(
            &self.runs,
            first_mesh(&self.runs, (band[1], soil.map(|soil| soil.wavenumber().norm())), accuracy)?,
            band[0],
        );
        check::within_limit("the number of unknowns", mesh.unknowns as f64, self.target.unknowns as f64)?;
        check::within_limit(
            "the memory for the matrix, in bytes,",
            self.memory(&mesh) as f64,
            self.target.memory as f64,
        )?;
        Ok(Resolution {
            mesh: Arc::new(mesh),
            tolerance: (INTEGRAL_SHARE * accuracy).min(INTEGRAL_TOLERANCES[0]),
            band,
        })
    }

    pub(super) fn memory(&self, mesh: &Discretization) -> usize {
        mesh.memory(self.gaps.len())
    }

    /// Refines until there is an accuracy at one frequency, or until that is out of reach.
    pub(super) fn refine(
        &self,
        mut resolution: Resolution,
        frequency: Frequency,
        accuracy: f64,
    ) -> Result<Refinement> {
        let (mut integrator, mut earlier) = (self.integrator(&resolution, frequency)?, None);
        let (mut best, mut milestone, mut idle_steps) = (None::<(Resolution, Outcome)>, f64::INFINITY, 0);
        let obstacle = loop {
            let loaded = LoadedMesh::new(self.structure, &resolution.mesh, frequency)?;
            let impedances = self.impedances(&loaded, &integrator, earlier.take())?;
            // The next mesh copies what it can from this one, if there is room for both. Shared blocks stand for others
            // that are not the same to the last bit, so their entries cannot be mixed.
            earlier = (self.memory(&resolution.mesh) <= self.target.memory / 2
                && !resolution.mesh.shares_blocks())
            .then(|| impedances.clone());
            let step = self
                .factors(loaded, impedances, &integrator)
                .and_then(|factors| Ok((self.outcome(&factors)?, factors)));
            let (outcome, factors) = match (step, &best) {
                (Ok(step), _) => step,
                (Err(Error::Singular(_)), Some(_)) => {
                    break "a finer mesh is singular; look for wires that lie inside one another";
                }
                (Err(error), _) => return Err(error),
            };
            let error = outcome.errors.worst();
            if error <= accuracy {
                return Ok(Refinement { resolution, outcome, end: Ok(factors) });
            }
            drop(factors);
            let finer = self.finer(&resolution, &outcome.errors, accuracy);
            (milestone, idle_steps) =
                if error < 0.5 * milestone { (error, 0) } else { (milestone, idle_steps + 1) };
            let is_stuck =
                finer.mesh.elements == resolution.mesh.elements && finer.tolerance == resolution.tolerance;
            if best.as_ref().is_none_or(|(_, best)| error < best.errors.worst()) {
                best = Some((resolution, outcome));
            }
            if idle_steps >= PATIENCE || is_stuck {
                break "a finer mesh does no better; look for wires that touch, or for a very sharp resonance";
            }
            if finer.mesh.unknowns > self.target.unknowns || finer.mesh.elements.len() > MAX_ELEMENTS {
                break "a finer mesh would have too many unknowns";
            }
            if self.memory(&finer.mesh) > self.target.memory {
                break "a finer mesh would take too much memory";
            }
            if finer.tolerance != integrator.tolerance {
                (integrator, earlier) = (self.integrator(&finer, frequency)?, None);
            }
            earlier.take_if(|_| self.memory(&finer.mesh) > self.target.memory / 2);
            resolution = finer;
        };
        let best = best.filter(|(_, best)| best.errors.worst().is_finite());
        let (resolution, outcome) = best.ok_or(Error::Overflow("the error of the currents"))?;
        Ok(Refinement { resolution, outcome, end: Err(obstacle) })
    }

    /// What should bring some errors within an accuracy.
    fn finer(&self, coarser: &Resolution, errors: &Errors, accuracy: f64) -> Resolution {
        let Resolution { mesh, mut tolerance, band } = coarser.clone();
        if errors.of_numerics > INTEGRAL_ERRORS[0] * accuracy {
            tolerance =
                (tolerance * INTEGRAL_ERRORS[1] * accuracy / errors.of_numerics).max(INTEGRAL_TOLERANCES[1]);
        }
        let elements = refined(&mesh, errors, accuracy, band[1]);
        Resolution { mesh: Arc::new(Discretization::new(&self.runs, elements, band[0])), tolerance, band }
    }

    /// The outcome at one frequency, without refinement.
    pub(super) fn solve_at(&self, resolution: &Resolution, frequency: Frequency) -> Result<Outcome> {
        self.outcome(&self.factors_at(resolution, frequency)?)
    }

    /// The outcome that an interpolated answer makes. It lacks the gain's error, which needs the factors.
    pub(super) fn adopt(
        &self,
        resolution: &Resolution,
        frequency: Frequency,
        answer: Answer,
    ) -> Result<Outcome> {
        let (mesh, wave) = (&resolution.mesh, Wave::free_space(frequency));
        let solution = self.solution_at(resolution, frequency, answer.amplitudes.clone())?;
        let errors = Estimator::new(&solution, &answer, mesh, &self.incident(mesh, wave)?)?
            .at_ports(resolution.tolerance);
        Ok(Outcome { answer, errors, solution })
    }

    /// The solution that interpolated amplitudes make, without its estimate.
    pub(super) fn solution_at(
        &self,
        resolution: &Resolution,
        frequency: Frequency,
        amplitudes: Matrix,
    ) -> Result<Solution> {
        let loaded = Arc::new(LoadedMesh::new(self.structure, &resolution.mesh, frequency)?);
        self.solution(&loaded, Wave::free_space(frequency), amplitudes)
    }

    fn integrator(&self, resolution: &Resolution, frequency: Frequency) -> Result<Integrator> {
        Integrator::new(Wave::free_space(frequency), self.structure.ground, resolution.tolerance)
    }

    fn factors_at(&self, resolution: &Resolution, frequency: Frequency) -> Result<Factors> {
        let (loaded, integrator) = (
            LoadedMesh::new(self.structure, &resolution.mesh, frequency)?,
            self.integrator(resolution, frequency)?,
        );
        let impedances = self.impedances(&loaded, &integrator, None)?;
        self.factors(loaded, impedances, &integrator)
    }

    fn impedances(
        &self,
        loaded: &LoadedMesh,
        integrator: &Integrator,
        earlier: Option<Impedances>,
    ) -> Result<Impedances> {
        Impedances::new(
            loaded,
            integrator,
            earlier,
            self.target.listener.of(SolveStage::Filling, loaded.mesh.basis.size),
        )
    }

    fn factors(
        &self,
        loaded: LoadedMesh,
        impedances: Impedances,
        integrator: &Integrator,
    ) -> Result<Factors> {
        let mesh = Arc::clone(&loaded.mesh);
        let progress = self.target.listener.of(SolveStage::Factoring, mesh.basis.size);
        Factors::new(integrator.wave, loaded, impedances, integrator.tolerance, progress, |element| {
            let segment = self.runs.runs[mesh.elements[element].run].segment;
            checks::singular(&self.runs.topology, &self.diagnostics, segment, "wires that coincide")
        })
    }

    /// The voltages that the plane waves put on the modes, if there are any.
    fn incident(&self, mesh: &Discretization, wave: Wave) -> Result<Vec<Modal>> {
        let ground = self.structure.ground.map(|ground| ground.medium_under_currents());
        let waves = &self.structure.plane_waves;
        if waves.is_empty() { Ok(Vec::new()) } else { mesh.incident(&Lighting::new(waves, ground, wave)?) }
    }

    fn outcome(&self, factors: &Factors) -> Result<Outcome> {
        let incident = self.incident(factors.mesh(), factors.wave)?;
        let answer = factors.answer(&self.gaps, &incident)?;
        let solution = self.solution(&factors.loaded, factors.wave, answer.amplitudes.clone())?;
        let errors = Estimator::new(&solution, &answer, factors.mesh(), &incident)?.all(factors)?;
        Ok(Outcome { answer, errors, solution })
    }

    /// The solution that some amplitudes make, as yet without its estimate.
    fn solution(&self, loaded: &Arc<LoadedMesh>, wave: Wave, amplitudes: Matrix) -> Result<Solution> {
        let diagnostics =
            [self.diagnostics.clone(), limits::at_frequency(&self.runs, self.structure, wave.frequency())?]
                .concat();
        let response = response(wave, loaded, &self.gaps, amplitudes)?;
        Solution::new(self.structure, Circuit::new(self.structure, wave), response, diagnostics)
    }

    /// An outcome's solution with its estimate. If that misses the accuracy, a warning gives the `reason`.
    pub(super) fn finish(&self, outcome: Outcome, reason: &'static str) -> Solution {
        let (estimate, accuracy) = (outcome.errors.estimate(outcome.solution.feeds()), self.target.accuracy);
        let relative_error = estimate.relative;
        let missed = (relative_error > accuracy)
            .then(|| Cause::AccuracyMissed { relative_error, accuracy, reason }.into());
        outcome.solution.with_estimate(estimate, missed)
    }
}
