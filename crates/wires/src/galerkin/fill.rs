//! The matrices of one mesh at one frequency.

use std::sync::Arc;

use poynting_green::nalgebra::Vector4;
use poynting_green::{Complex64, Result};

use super::basis::mode_mean;
use super::blocks::{for_each_block, tubes};
use super::discretization::Discretization;
use super::geometry::mesh::TRIAL_MODES;
use super::integrals::{Integrator, Tube};
use super::loading::LoadedMesh;
use super::reuse::Kinship;
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;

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

/// Those of the trial modes, each of which is added to its images.
#[derive(Debug)]
pub(super) struct TrialImpedances {
    /// Between each trial mode, by rows, and each basis function.
    pub(super) coupling: Matrix,
    /// Within each orbit of elements. The estimate neglects those between the trial modes of different ones.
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
    pub(super) fn new(
        loaded: &LoadedMesh,
        integrator: &Integrator,
        earlier: Option<Self>,
        progress: impl Fn(f64) -> Result<()> + Sync,
    ) -> Result<Self> {
        let mesh = &*loaded.mesh;
        let earlier = earlier.filter(|earlier| earlier.mesh.symmetries == mesh.symmetries);
        let mut fill = Fill {
            mesh,
            kinship: earlier
                .as_ref()
                .map_or_else(|| Kinship::none(mesh), |earlier| Kinship::between(&earlier.mesh, mesh)),
            basis: Symmetric::zeros(mesh.basis.size)?,
            coupling: Matrix::zeros(mesh.trials(), mesh.basis.size)?,
            own: vec![TrialBlock::default(); mesh.orbits.count()],
        };
        let tubes = tubes(mesh);
        // The blocks of the pairs of which one has changed complete every entry that is new.
        let is_changed: Vec<_> =
            (0..tubes.len()).map(|element| fill.kinship.is_changed(mesh, element)).collect();
        let is_wanted = |pair: [usize; 2]| pair.iter().any(|&element| is_changed[element]);
        for_each_block(mesh, integrator, is_wanted, progress, |[test, source], block| {
            let width = tubes[source].modes;
            if test != source {
                return fill.add_block([test, source], block, width);
            }
            let pairs = (0..width).flat_map(|i| (0..width).map(move |j| [i, j]));
            let count = mesh.orbits.pieces(mesh.orbits.member(test).orbit).len() as f64;
            let own = pairs.map(|[i, j]| {
                0.5 * (block[i * width + j] + block[j * width + i]) + count * loaded.between(test, [i, j])
            });
            fill.add_block([test; 2], &own.collect::<Vec<_>>(), width);
        })?;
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
    /// Adds the impedances between the modes of two elements, for both orders of the two. Its rows have this `width`.
    fn add_block(&mut self, [test, source]: [usize; 2], block: &[Complex64], width: usize) {
        let (tested, driving) = (&self.mesh.basis.pieces[test], &self.mesh.basis.pieces[source]);
        let [test_orbit, source_orbit] = [test, source].map(|element| self.mesh.orbits.member(element).orbit);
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
            let sums = &mut self.coupling.column_mut(a.function)[TRIAL_MODES * source_orbit..][..TRIAL_MODES];
            sums.iter_mut()
                .zip(&row[width - TRIAL_MODES..])
                .for_each(|(sum, value)| *sum += value * a.weight);
        }
        let trials = &block[block.len() - TRIAL_MODES * width..];
        if test == source {
            self.own[test_orbit] =
                std::array::from_fn(|i| std::array::from_fn(|j| trials[(i + 1) * width - TRIAL_MODES + j]));
            return;
        }
        for b in driving {
            let sums = &mut self.coupling.column_mut(b.function)[TRIAL_MODES * test_orbit..][..TRIAL_MODES];
            sums.iter_mut().enumerate().for_each(|(i, sum)| *sum += trials[i * width + b.mode] * b.weight);
        }
    }

    /// Overwrites the entries that an earlier mesh has too.
    fn copy_from(&mut self, mut earlier: Impedances) {
        let kept = |list: &[Option<usize>]| -> Vec<_> {
            (0..).zip(list).filter_map(|(new, old)| Some((new, (*old)?))).collect()
        };
        let functions: Vec<(usize, _)> = kept(&self.kinship.functions);
        let old_orbit =
            |leader: usize| Some(earlier.mesh.orbits.member(self.kinship.elements[leader]?).orbit);
        let orbits = kept(&Vec::from_iter(self.mesh.orbits.leaders().map(old_orbit)));
        for (rank, &(column, old_column)) in functions.iter().enumerate() {
            let values = self.basis.column_mut(column);
            functions[rank..]
                .iter()
                .for_each(|&(row, old_row)| values[row - column] = *earlier.basis.entry(old_row, old_column));
            let (values, _) = self.coupling.column_mut(column).as_chunks_mut::<TRIAL_MODES>();
            let (old_values, _) = earlier.trial.coupling.column(old_column).as_chunks();
            orbits.iter().for_each(|&(orbit, old_orbit)| values[orbit] = old_values[old_orbit]);
        }
        orbits.iter().for_each(|&(orbit, old_orbit)| self.own[orbit] = earlier.trial.own[old_orbit]);
    }

    /// Adds the radiation of each function's dipole moment. A loop's moment cancels before it is multiplied.
    fn add_dipoles(&mut self, tubes: &[Tube], impedances: [Complex64; 4]) {
        let mesh = self.mesh;
        let (mut of_functions, mut of_trials) =
            (vec![Vector4::zeros(); mesh.basis.size], vec![Vector4::zeros(); mesh.trials()]);
        for (index, (tube, pieces)) in tubes.iter().zip(&mesh.basis.pieces).enumerate() {
            let moment = |mode: usize| tube.moment() * mode_mean(mode);
            pieces.iter().for_each(|piece| of_functions[piece.function] += piece.weight * moment(piece.mode));
            let (place, signs) = mesh.trial_place(index);
            of_trials[place] += signs[0] * moment(mesh.elements[index].degree + 1);
        }
        for (own, first) in self.own.iter_mut().zip(of_trials.iter().step_by(TRIAL_MODES)) {
            own[0][0] += (0..4).map(|axis| impedances[axis] * first[axis].powi(2)).sum::<Complex64>();
        }
        for (column, own) in of_functions.iter().enumerate().filter(|(_, own)| **own != Vector4::zeros()) {
            let [x, y, z, w] = [0, 1, 2, 3].map(|axis| impedances[axis] * own[axis]);
            let targets = [
                (self.basis.column_mut(column), &of_functions[column..]),
                (self.coupling.column_mut(column), &of_trials[..]),
            ];
            for (sums, others) in targets {
                sums.iter_mut()
                    .zip(others)
                    .for_each(|(sum, other)| *sum += x * other.x + y * other.y + z * other.z + w * other.w);
            }
        }
    }
}
