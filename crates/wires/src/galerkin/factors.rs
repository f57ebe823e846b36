//! The matrices of one mesh at one frequency, factored and ready for any excitation.

use std::sync::Arc;

use poynting_green::{Complex64, Error, Result, Wave};

use super::discretization::{Discretization, Modal};
use super::fill::{Impedances, TrialImpedances};
use super::geometry::mesh::TRIAL_MODES;
use super::loading::LoadedMesh;
use crate::matrix::Matrix;
use crate::response::{Adjoint, Response};
use crate::symmetric::Ldl;

#[derive(Debug)]
pub(crate) struct Factors {
    pub(super) wave: Wave,
    pub(super) loaded: Arc<LoadedMesh>,
    /// That of the integrals.
    pub(super) tolerance: f64,
    ldl: Ldl,
    trial: Arc<TrialImpedances>,
}

/// The currents for some excitations, one in each column, and how far they are from satisfying the trial modes.
#[derive(Clone, Debug)]
pub(super) struct Answer {
    pub(super) amplitudes: Matrix,
    /// The voltage that is left on each trial mode.
    pub(super) residuals: Matrix,
    /// The current that each would carry under that voltage.
    pub(super) corrections: Matrix,
}

impl Factors {
    /// If the matrix is singular, `singular` makes the error from an element that takes part.
    pub(super) fn new(
        wave: Wave,
        loaded: LoadedMesh,
        impedances: Impedances,
        tolerance: f64,
        progress: impl Fn(f64) -> Result<()>,
        singular: impl Fn(usize) -> Error,
    ) -> Result<Self> {
        let Impedances { basis, trial, .. } = impedances;
        let pieces = &loaded.mesh.basis.pieces;
        let element_of =
            |function| pieces.iter().position(|pieces| pieces.iter().any(|piece| piece.function == function));
        let ldl = basis.factor(progress, |function| singular(element_of(function).unwrap_or(0)))?;
        Ok(Self { wave, loaded: Arc::new(loaded), tolerance, ldl, trial })
    }

    pub(super) fn mesh(&self) -> &Arc<Discretization> {
        &self.loaded.mesh
    }

    /// The answer to a volt across each of the segments `gaps` in turn, and then to these voltages on the modes.
    pub(super) fn answer(&self, gaps: &[usize], incident: &[Modal]) -> Result<Answer> {
        let mut voltages = Matrix::zeros(self.mesh().basis.size, gaps.len() + 1)?;
        for (column, &segment) in gaps.iter().enumerate() {
            self.loaded.drive(segment).for_each(|(function, voltage)| voltages[(function, column)] = voltage);
        }
        self.answer_to(voltages, incident)
    }

    /// The answer to some voltages on the functions. The last column also has the `incident` ones on the modes.
    pub(super) fn answer_to(&self, mut amplitudes: Matrix, incident: &[Modal]) -> Result<Answer> {
        let (mesh, last) = (self.mesh(), amplitudes.columns() - 1);
        let mut on_orbits = Matrix::zeros(mesh.trials(), last + 1)?;
        for (index, voltages) in incident.iter().enumerate() {
            for piece in &mesh.basis.pieces[index] {
                amplitudes[(piece.function, last)] += piece.weight * voltages[piece.mode];
            }
            let ((place, signs), trials) =
                (mesh.trial_place(index), &voltages[mesh.elements[index].degree + 1..]);
            (0..TRIAL_MODES)
                .for_each(|trial| on_orbits[(place + trial, last)] += signs[trial] * trials[trial]);
        }
        self.ldl.solve(&mut amplitudes);
        on_orbits.subtract_product(&self.trial.coupling, &amplitudes);

        let mut residuals = Matrix::zeros(TRIAL_MODES * mesh.elements.len(), last + 1)?;
        let mut corrections = residuals.clone();
        for (column, element) in
            (0..=last).flat_map(|column| (0..mesh.elements.len()).map(move |element| (column, element)))
        {
            let (place, signs) = mesh.trial_place(element);
            let ([[a, b], [c, d]], orbit) =
                (self.trial.own[place / TRIAL_MODES], mesh.orbits.pieces(place / TRIAL_MODES));
            let [first, second] = [0, 1].map(|trial| on_orbits[(place + trial, column)]);
            // A mode that the symmetry forbids has no impedances.
            let currents = match signs.map(|sign| sign != 0.0) {
                [true, true] => {
                    [d * first - b * second, a * second - c * first].map(|part| part * (a * d - b * c).finv())
                }
                [true, false] => [first * a.finv(), Complex64::ZERO],
                [false, true] => [Complex64::ZERO, second * d.finv()],
                [false, false] => [Complex64::ZERO; 2],
            };
            for (trial, voltage) in [first, second].into_iter().enumerate() {
                residuals[(TRIAL_MODES * element + trial, column)] =
                    voltage * (signs[trial] / orbit.len() as f64);
                corrections[(TRIAL_MODES * element + trial, column)] = currents[trial] * signs[trial];
            }
        }
        Ok(Answer { amplitudes, residuals, corrections })
    }
}

/// The matrix is its own transpose.
impl Adjoint for Factors {
    fn solve_adjoint(&self, mut weights: Matrix) -> Result<Matrix> {
        self.ldl.solve(&mut weights);
        Ok(weights)
    }
}

/// What the circuit needs of some amplitudes.
pub(super) fn response(
    wave: Wave,
    loaded: &Arc<LoadedMesh>,
    gaps: &[usize],
    amplitudes: Matrix,
) -> Result<Response> {
    let mut admittances = Matrix::zeros(gaps.len(), gaps.len() + 1)?;
    for (gap, &segment) in gaps.iter().enumerate() {
        for column in 0..=gaps.len() {
            admittances[(gap, column)] =
                loaded.gap_current(segment, amplitudes.column(column), f64::from(gap == column).into());
        }
    }
    Ok(Response { wave, expansion: loaded.clone(), amplitudes, admittances })
}
