//! What small steps of a model's parameters change in this method's equations.
//!
//! The mesh moves with the wires, and keeps its elements and their degrees. The impedance between two elements is worked
//! out again only if they have moved against each other.

use std::sync::Arc;

use poynting_green::nalgebra::Vector4;
use poynting_green::{Complex64, Error, Frequency, Result, Vector, parallel};

use super::basis::mode_mean;
use super::blocks::{for_each_block, tubes};
use super::discretization::Modal;
use super::factors::Factors;
use super::geometry::runs::Runs;
use super::integrals::Integrator;
use super::loading::LoadedMesh;
use super::problem::{Problem, Target};
use crate::progress::SolveStage;
use crate::response::{Change, Expansion};
use crate::solution::Solution;
use crate::structure::Structure;
use crate::structure::symmetry::Symmetry;

/// The integrals' tolerance. A step may change the order of a rule, and the jump must be small beside the step's effect.
const TOLERANCE: f64 = 1e-8;

/// A structure's currents and factors, and what the step between each pair of varied structures changes.
pub(crate) fn solve_and_vary(
    structure: &Structure,
    target: Target,
    steps: &[[&Structure; 2]],
    frequency: Frequency,
) -> Result<(Solution, Factors, Vec<Change>)> {
    let (mut problem, gaps) = (Problem::new(structure, target.clone())?, structure.gaps());
    let moved = |&varied: &&Structure| Runs::new(varied, problem.runs.topology.moved(&varied.wires), &gaps);
    let runs = parallel::map(steps, |pair| pair.each_ref().map(moved));
    let is_kept = |own: &Symmetry, runs: &Runs| {
        runs.symmetries.iter().any(|other| (&own.images, own.sign) == (&other.images, other.sign))
    };
    if !problem.runs.symmetries.iter().all(|own| runs.iter().flatten().all(|runs| is_kept(own, runs))) {
        problem = Problem::for_any_drive(structure, target)?;
    }
    let (solution, factors) = problem.solve_and_keep(frequency)?;
    let (amplitudes, drive) = solution.state()?;

    let integrator = Integrator::new(factors.wave, structure.ground, TOLERANCE)?;
    let change = |([from, to], runs): (&[&Structure; 2], [Runs; 2])| {
        let loaded = |varied: &Structure, runs: Runs| {
            let mesh = factors.mesh().moved(runs).ok_or_else(|| {
                Error::Unavailable(
                    "a parameter bends a straight wire or moves one through the soil's surface".into(),
                )
            })?;
            LoadedMesh::new(varied, &Arc::new(mesh), frequency).map(Arc::new)
        };
        let [first, second] = runs;
        let (before, after) = (loaded(from, first)?, loaded(to, second)?);
        let places = before.mesh.tubes.iter().zip(&*after.mesh.tubes);
        let shifts: Vec<_> = places
            .map(|(a, b)| {
                a.shift_to(b).filter(|&shift| from.ground == to.ground && from.is_same_along(shift))
            })
            .collect();
        let is_moved = |[test, source]: [usize; 2]| {
            let rounding = before.mesh.tubes[test].rounding().max(before.mesh.tubes[source].rounding());
            shifts[test].zip(shifts[source]).is_none_or(|(own, other)| (own - other).amax() > rounding)
        };
        let left_over = |varied: &Structure, loaded: &LoadedMesh| {
            let own = (varied.ground != structure.ground)
                .then(|| Integrator::new(factors.wave, varied.ground, TOLERANCE));
            let progress = problem.target.listener.of(SolveStage::Filling, amplitudes.len());
            residuals(
                loaded,
                own.transpose()?.as_ref().unwrap_or(&integrator),
                is_moved,
                (&amplitudes, &drive),
                progress,
            )
        };
        let (old, new) = (left_over(from, &before)?, left_over(to, &after)?);
        let through_gap = |&(gap, voltage): &(usize, Complex64)| {
            after.gap_current(gap, &amplitudes, voltage) - before.gap_current(gap, &amplitudes, voltage)
        };
        Ok(Change {
            residuals: new.iter().zip(old).map(|(new, old)| new - old).collect(),
            gap_currents: drive.iter().map(through_gap).collect(),
            filaments: (0..shifts.len())
                .filter(|&element| shifts[element] != Some(Vector::zeros()))
                .collect(),
            slid: Vec::new(),
            expansions: [before as Arc<dyn Expansion>, after],
        })
    };
    let changes = steps.iter().zip(runs).map(change).collect::<Result<_>>()?;
    Ok((solution, factors, changes))
}

/// The voltage that the gaps' drive leaves over on each function, without the field between elements that move together.
fn residuals(
    loaded: &LoadedMesh,
    integrator: &Integrator,
    is_moved: impl Fn([usize; 2]) -> bool + Sync,
    (amplitudes, drive): (&[Complex64], &[(usize, Complex64)]),
    progress: impl Fn(f64) -> Result<()> + Sync,
) -> Result<Vec<Complex64>> {
    let (mesh, tubes) = (&*loaded.mesh, tubes(&loaded.mesh));
    let currents: Vec<_> = (0..tubes.len()).map(|element| mesh.weights(element, amplitudes)).collect();
    let mut voltages = vec![Modal::default(); tubes.len()];
    for_each_block(mesh, integrator, is_moved, progress, |[test, source], block| {
        let share = if test == source { 0.5 } else { 1.0 };
        for (i, row) in block.chunks_exact(tubes[source].modes).enumerate() {
            for (j, impedance) in row.iter().enumerate() {
                voltages[test][i] -= share * impedance * currents[source][j];
                voltages[source][j] -= share * impedance * currents[test][i];
            }
        }
    })?;

    // The blocks leave out the loads, and the radiation of the whole current's dipole moment.
    let mean =
        |modes: &Modal| (0..).zip(modes).map(|(mode, weight)| weight * mode_mean(mode)).sum::<Complex64>();
    let moment: Vector4<Complex64> = tubes
        .iter()
        .zip(&currents)
        .map(|(tube, current)| tube.moment().map(|part| part * mean(current)))
        .sum();
    let field = moment.component_mul(&Vector4::from(integrator.dipole_impedances()));
    for (index, (tube, voltages)) in tubes.iter().zip(&mut voltages).enumerate() {
        let (along, modes): (Complex64, _) =
            (field.dot(&tube.moment().map(Complex64::from)), 0..=mesh.elements[index].degree);
        for i in modes.clone() {
            let across_loads: Complex64 =
                modes.clone().map(|j| loaded.between(index, [i, j]) * currents[index][j]).sum();
            voltages[i] -= along * mode_mean(i) + across_loads;
        }
    }
    let mut sums = loaded.on_functions(&voltages);
    for (load, means) in loaded.lumped() {
        let current: Complex64 = means.iter().map(|&(function, mean)| mean * amplitudes[function]).sum();
        means.iter().for_each(|&(function, mean)| sums[function] -= load * current * mean);
    }
    for &(gap, voltage) in drive {
        loaded.drive(gap).for_each(|(function, share)| sums[function] += share * voltage);
    }
    Ok(sums)
}
