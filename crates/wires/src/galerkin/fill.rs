//! The matrices of one mesh at one frequency.

use poynting_green::{Complex64, Result, Vector, parallel};

use super::basis::BUBBLE_MEAN;
use super::discretization::Discretization;
use super::geometry::mesh::TRIAL_MODES;
use super::integrals::{Block, Integrator, Tube, Workspace};
use super::loading::LoadedMesh;
use crate::formula::MODES;
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;

/// The elements whose rows are worked out side by side before they are added up. Their blocks stay in the cache.
const BATCH: usize = 16;

/// The impedances between the trial modes of one element.
pub(super) type TrialBlock = [[Complex64; TRIAL_MODES]; TRIAL_MODES];

/// All the impedances that a solution and its estimate need, in Ω.
pub(super) struct Impedances {
    /// Between the basis functions.
    pub(super) basis: Symmetric,
    /// Between each trial mode, by rows, and each basis function.
    pub(super) coupling: Matrix,
    /// Within each element. The estimate neglects those between the trial modes of different elements.
    pub(super) trial: Vec<TrialBlock>,
}

impl Impedances {
    pub(super) fn new(loaded: &LoadedMesh, integrator: &Integrator) -> Result<Self> {
        let mesh = &*loaded.mesh;
        let (size, count) = (mesh.basis.size, mesh.elements.len());
        let mut this = Self {
            basis: Symmetric::zeros(size)?,
            coupling: Matrix::zeros(mesh.trials(), size)?,
            trial: vec![TrialBlock::default(); count],
        };
        let tubes: Vec<_> = (0..count).map(|index| tube(mesh, index)).collect();
        for first in (0..count).step_by(BATCH) {
            let rows = parallel::map_range(BATCH.min(count - first), |offset| {
                row(loaded, integrator, &tubes, first + offset)
            });
            for (test, row) in (first..).zip(rows) {
                let row = row?;
                let mut rest = &row[..];
                for source in test..count {
                    let block;
                    (block, rest) = rest.split_at(tubes[test].modes * tubes[source].modes);
                    this.add_block(mesh, [test, source], |i, j| block[i * tubes[source].modes + j]);
                }
            }
        }
        this.add_dipoles(mesh, &tubes, integrator.dipole_impedances());
        for (load, means) in loaded.lumped() {
            for (rank, &(first, mean)) in means.iter().enumerate() {
                means[rank..]
                    .iter()
                    .for_each(|&(second, other)| *this.basis.entry(first, second) += load * (mean * other));
            }
        }
        Ok(this)
    }

    /// Adds the impedances between the modes of two elements, for both orders of the two.
    #[inline]
    fn add_block(
        &mut self,
        mesh: &Discretization,
        [test, source]: [usize; 2],
        block: impl Fn(usize, usize) -> Complex64,
    ) {
        let [tested, driving] = [test, source].map(|element| &mesh.basis.pieces[element]);
        let trials = |element: usize| {
            (0..TRIAL_MODES).map(move |i| (TRIAL_MODES * element + i, mesh.elements[element].degree + 1 + i))
        };
        for a in tested {
            for b in driving {
                // One entry stands for both orders of two functions, but a function meets itself in both.
                let times = match (test == source, a.function.cmp(&b.function)) {
                    (true, std::cmp::Ordering::Greater) => continue,
                    (false, std::cmp::Ordering::Equal) => 2.0,
                    _ => 1.0,
                };
                *self.basis.entry(a.function, b.function) +=
                    block(a.mode, b.mode) * (times * a.weight * b.weight);
            }
            trials(source)
                .for_each(|(row, mode)| self.coupling[(row, a.function)] += block(a.mode, mode) * a.weight);
        }
        if test == source {
            let first = mesh.elements[test].degree + 1;
            self.trial[test] = std::array::from_fn(|i| std::array::from_fn(|j| block(first + i, first + j)));
            return;
        }
        for b in driving {
            trials(test)
                .for_each(|(row, mode)| self.coupling[(row, b.function)] += block(mode, b.mode) * b.weight);
        }
    }

    /// Adds the radiation of each function's dipole moment. A loop's moment cancels before it is multiplied.
    fn add_dipoles(&mut self, mesh: &Discretization, tubes: &[Tube], impedances: [Complex64; 3]) {
        let (mut of_functions, mut of_trials) =
            (vec![Vector::zeros(); mesh.basis.size], vec![Vector::zeros(); mesh.trials()]);
        let between = |a: &Vector, b: &Vector| {
            (0..3).map(|axis| impedances[axis] * (a[axis] * b[axis])).sum::<Complex64>()
        };
        for (index, (tube, pieces)) in tubes.iter().zip(&mesh.basis.pieces).enumerate() {
            let moment = |mode: usize| {
                2.0 * tube.half * tube.axis * [1.0, 0.0, BUBBLE_MEAN].get(mode).copied().unwrap_or(0.0)
            };
            pieces.iter().for_each(|piece| of_functions[piece.function] += piece.weight * moment(piece.mode));
            let first = moment(mesh.elements[index].degree + 1);
            of_trials[TRIAL_MODES * index] = first;
            self.trial[index][0][0] += between(&first, &first);
        }
        for (column, own) in of_functions.iter().enumerate().filter(|(_, own)| **own != Vector::zeros()) {
            let below = self.basis.column_mut(column).iter_mut().zip(&of_functions[column..]);
            below
                .chain(self.coupling.column_mut(column).iter_mut().zip(&of_trials))
                .for_each(|(sum, other)| *sum += between(own, other));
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

/// The blocks of one element with itself and with every later one, packed one after another.
fn row(loaded: &LoadedMesh, integrator: &Integrator, tubes: &[Tube], test: usize) -> Result<Vec<Complex64>> {
    let (own, mut workspace) = (&tubes[test], Workspace::default());
    let mut values = Vec::with_capacity(own.modes * MODES * (tubes.len() - test));
    for (source, other) in tubes.iter().enumerate().skip(test) {
        let mut block: Block = integrator.block(own, other, &mut workspace)?;
        if source == test {
            block = std::array::from_fn(|i| {
                std::array::from_fn(|j| 0.5 * (block[i][j] + block[j][i]) + loaded.between(test, [i, j]))
            });
        }
        block[..own.modes].iter().for_each(|row| values.extend_from_slice(&row[..other.modes]));
    }
    Ok(values)
}
