//! The matrices of one mesh at one frequency.

use std::sync::Arc;

use poynting_green::{Complex64, Result, Vector, parallel};

use super::basis::BUBBLE_MEAN;
use super::discretization::Discretization;
use super::geometry::mesh::TRIAL_MODES;
use super::integrals::{Integrator, Tube, Workspace};
use super::loading::LoadedMesh;
use super::reuse::Kinship;
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;

/// The pairs of elements are worked out in squares of this side, whose entries of the matrices stay in the cache.
const TILE: usize = 12;

/// The impedances between the trial modes of one element.
pub(super) type TrialBlock = [[Complex64; TRIAL_MODES]; TRIAL_MODES];

/// All the impedances that a solution and its estimate need, in Ω.
#[derive(Clone, Debug)]
pub(super) struct Impedances {
    pub(super) mesh: Arc<Discretization>,
    /// Between the basis functions.
    pub(super) basis: Symmetric,
    pub(super) trial: Arc<TrialImpedances>,
}

/// Those of the trial modes.
#[derive(Debug)]
pub(super) struct TrialImpedances {
    /// Between each trial mode, by rows, and each basis function.
    pub(super) coupling: Matrix,
    /// Within each element. The estimate neglects those between the trial modes of different elements.
    pub(super) own: Vec<TrialBlock>,
}

/// The matrices while they are filled.
struct Fill<'a> {
    mesh: &'a Discretization,
    kinship: Kinship,
    basis: Symmetric,
    coupling: Matrix,
    own: Vec<TrialBlock>,
}

impl Impedances {
    /// Fills the matrices. What they have in common with `earlier` ones, from the same integrator, is copied.
    pub(super) fn new(loaded: &LoadedMesh, integrator: &Integrator, earlier: Option<Self>) -> Result<Self> {
        let mesh = &*loaded.mesh;
        let mut fill = Fill {
            mesh,
            kinship: earlier
                .as_ref()
                .map_or_else(|| Kinship::none(mesh), |earlier| Kinship::between(&earlier.mesh, mesh)),
            basis: Symmetric::zeros(mesh.basis.size)?,
            coupling: Matrix::zeros(mesh.trials(), mesh.basis.size)?,
            own: vec![TrialBlock::default(); mesh.elements.len()],
        };
        let tubes: Vec<_> = (0..mesh.elements.len()).map(|index| tube(mesh, index)).collect();
        fill.add_blocks(loaded, integrator, &tubes)?;
        fill.add_dipoles(&tubes, integrator.dipole_impedances());
        for (load, means) in loaded.lumped() {
            for (rank, &(first, mean)) in means.iter().enumerate() {
                means[rank..]
                    .iter()
                    .for_each(|&(second, other)| *fill.basis.entry(first, second) += load * (mean * other));
            }
        }
        earlier.into_iter().for_each(|earlier| fill.copy_from(earlier));
        let trial = Arc::new(TrialImpedances { coupling: fill.coupling, own: fill.own });
        Ok(Self { mesh: Arc::clone(&loaded.mesh), basis: fill.basis, trial })
    }
}

impl Fill<'_> {
    /// Adds the blocks of all pairs of elements of which one has changed. That completes every entry that is new.
    fn add_blocks(&mut self, loaded: &LoadedMesh, integrator: &Integrator, tubes: &[Tube]) -> Result<()> {
        let count = tubes.len();
        let is_changed: &Vec<_> =
            &(0..count).map(|element| self.kinship.is_changed(self.mesh, element)).collect();
        // The lists of blocks are kept, since fresh memory costs more than filling it.
        let mut tiles: Vec<_> = (0..count).step_by(TILE).map(|_| Ok(Vec::new())).collect();
        for (row, first) in (0..count).step_by(TILE).enumerate() {
            let pairs = |offset: usize| {
                let sources = first + offset * TILE..count.min(first + (offset + 1) * TILE);
                let all = sources.flat_map(move |source| {
                    (first..(first + TILE).min(source + 1)).map(move |test| [test, source])
                });
                all.filter(|&[test, source]| is_changed[test] || is_changed[source])
            };
            parallel::for_each_chunk(&mut tiles[row..], 1, |offset, tile| {
                let memory = std::mem::replace(&mut tile[0], Ok(Vec::new())).unwrap_or_default();
                tile[0] = blocks(loaded, integrator, tubes, pairs(offset), memory);
            });
            for (offset, tile) in tiles[row..].iter().enumerate() {
                let mut rest = &tile.as_ref().map_err(Clone::clone)?[..];
                for [test, source] in pairs(offset) {
                    let (block, later) = rest.split_at(tubes[test].modes * tubes[source].modes);
                    self.add_block([test, source], block, tubes[source].modes);
                    rest = later;
                }
            }
        }
        Ok(())
    }

    /// Adds the impedances between the modes of two elements, for both orders of the two. Its rows have this `width`.
    fn add_block(&mut self, [test, source]: [usize; 2], block: &[Complex64], width: usize) {
        let (tested, driving) = (&self.mesh.basis.pieces[test], &self.mesh.basis.pieces[source]);
        for a in tested {
            let row = &block[a.mode * width..][..width];
            let column = self.basis.column_mut(a.function);
            for b in driving.iter().filter(|b| b.function >= a.function) {
                // One entry stands for both orders of two functions, but a function meets itself in both.
                let times = if b.function == a.function && test != source { 2.0 } else { 1.0 };
                column[b.function - a.function] += row[b.mode] * (times * a.weight * b.weight);
            }
            for b in driving.iter().filter(|b| b.function < a.function && test != source) {
                *self.basis.entry(a.function, b.function) += row[b.mode] * (a.weight * b.weight);
            }
            let sums = &mut self.coupling.column_mut(a.function)[TRIAL_MODES * source..][..TRIAL_MODES];
            sums.iter_mut()
                .zip(&row[width - TRIAL_MODES..])
                .for_each(|(sum, value)| *sum += value * a.weight);
        }
        let trials = &block[block.len() - TRIAL_MODES * width..];
        if test == source {
            self.own[test] =
                std::array::from_fn(|i| std::array::from_fn(|j| trials[(i + 1) * width - TRIAL_MODES + j]));
            return;
        }
        for b in driving {
            let sums = &mut self.coupling.column_mut(b.function)[TRIAL_MODES * test..][..TRIAL_MODES];
            sums.iter_mut().enumerate().for_each(|(i, sum)| *sum += trials[i * width + b.mode] * b.weight);
        }
    }

    /// Overwrites the entries that an earlier mesh has too.
    fn copy_from(&mut self, mut earlier: Impedances) {
        let kept = |list: &[Option<usize>]| -> Vec<_> {
            (0..).zip(list).filter_map(|(new, old)| Some((new, (*old)?))).collect()
        };
        let (functions, elements): (Vec<(usize, _)>, _) =
            (kept(&self.kinship.functions), kept(&self.kinship.elements));
        for (rank, &(column, old_column)) in functions.iter().enumerate() {
            let values = self.basis.column_mut(column);
            functions[rank..]
                .iter()
                .for_each(|&(row, old_row)| values[row - column] = *earlier.basis.entry(old_row, old_column));
            let (values, _) = self.coupling.column_mut(column).as_chunks_mut::<TRIAL_MODES>();
            let (old_values, _) = earlier.trial.coupling.column(old_column).as_chunks();
            elements.iter().for_each(|&(element, old_element)| values[element] = old_values[old_element]);
        }
        elements
            .iter()
            .for_each(|&(element, old_element)| self.own[element] = earlier.trial.own[old_element]);
    }

    /// Adds the radiation of each function's dipole moment. A loop's moment cancels before it is multiplied.
    fn add_dipoles(&mut self, tubes: &[Tube], impedances: [Complex64; 3]) {
        let mesh = self.mesh;
        let (mut of_functions, mut of_trials) =
            (vec![Vector::zeros(); mesh.basis.size], vec![Vector::zeros(); mesh.trials()]);
        for (index, (tube, pieces)) in tubes.iter().zip(&mesh.basis.pieces).enumerate() {
            let moment = |mode: usize| {
                2.0 * tube.half * tube.axis * [1.0, 0.0, BUBBLE_MEAN].get(mode).copied().unwrap_or(0.0)
            };
            pieces.iter().for_each(|piece| of_functions[piece.function] += piece.weight * moment(piece.mode));
            let first = moment(mesh.elements[index].degree + 1);
            of_trials[TRIAL_MODES * index] = first;
            self.own[index][0][0] +=
                (0..3).map(|axis| impedances[axis] * first[axis].powi(2)).sum::<Complex64>();
        }
        for (column, own) in of_functions.iter().enumerate().filter(|(_, own)| **own != Vector::zeros()) {
            let [x, y, z] = [0, 1, 2].map(|axis| impedances[axis] * own[axis]);
            let targets = [
                (self.basis.column_mut(column), &of_functions[column..]),
                (self.coupling.column_mut(column), &of_trials[..]),
            ];
            for (sums, others) in targets {
                sums.iter_mut()
                    .zip(others)
                    .for_each(|(sum, other)| *sum += x * other.x + y * other.y + z * other.z);
            }
        }
    }
}

/// An element takes its axis from its run, where a tiny one's own would be mostly rounding.
fn tube(mesh: &Discretization, index: usize) -> Tube {
    let (element, segment) = (&mesh.elements[index], &mesh.tubes[index]);
    Tube {
        centre: segment.centre(),
        axis: mesh.runs.runs[element.run].tube.axis(),
        half: 0.5 * element.length(),
        radius: segment.radius,
        modes: element.degree + 1 + TRIAL_MODES,
    }
}

/// The blocks of some pairs of elements, packed one after another in the memory of `values`.
fn blocks(
    loaded: &LoadedMesh,
    integrator: &Integrator,
    tubes: &[Tube],
    pairs: impl Iterator<Item = [usize; 2]>,
    mut values: Vec<Complex64>,
) -> Result<Vec<Complex64>> {
    let mut workspace = Workspace::default();
    values.clear();
    for [test, source] in pairs {
        let (start, modes) = (values.len(), tubes[test].modes);
        integrator.block(&tubes[test], &tubes[source], &mut workspace, &mut values)?;
        if test == source {
            let block = &mut values[start..];
            for [i, j] in (0..modes).flat_map(|i| (0..=i).map(move |j| [i, j])) {
                let value =
                    0.5 * (block[i * modes + j] + block[j * modes + i]) + loaded.between(test, [i, j]);
                (block[i * modes + j], block[j * modes + i]) = (value, value);
            }
        }
    }
    Ok(values)
}
