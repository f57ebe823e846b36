//! The moment matrix of one structure at one frequency, factored and ready for any excitation.

use std::sync::Arc;

use poynting_green::{Complex64, Frequency, RealVectorExt, Result, Wave, check};

use super::expansion::Sinusoids;
use super::fill::Problem;
use super::limits;
use super::mesh::Mesh;
use super::reflection::Reflector;
use super::unknowns::Unknowns;
use crate::lighting::Lighting;
use crate::matrix::{Lu, Matrix, Threads};
use crate::progress::{Listener, SolveStage};
use crate::response::{Adjoint, Response};
use crate::structure::{Ground, PlaneWave, Structure};

#[derive(Debug)]
pub(crate) struct Factors {
    pub(super) wave: Wave,
    pub(super) mesh: Arc<Mesh>,
    pub(super) expansion: Arc<Sinusoids>,
    pub(super) ground: Option<Ground>,
    pub(super) reflector: Option<Reflector>,
    pub(super) unknowns: Unknowns,
    /// What each row of the matrix was multiplied by.
    row_scales: Vec<f64>,
    lu: Lu,
}

impl Factors {
    /// Fills and factors the matrix, which depends on the wires, the loads and the ground alone. If it is only for a drive
    /// at some `gaps`, it uses their symmetry. The mesh must have passed [`check_limits`](super::check_limits) at this
    /// frequency.
    pub(crate) fn new(
        structure: &Structure,
        mesh: Arc<Mesh>,
        frequency: Frequency,
        gaps: &[usize],
        (threads, listener): (Threads, &Listener),
    ) -> Result<Self> {
        let expansion = Arc::new(Sinusoids::new(structure, &mesh, frequency)?);
        let unknowns = Unknowns::new(structure, &mesh, &expansion, gaps);
        Self::for_unknowns(
            structure,
            mesh,
            Wave::free_space(frequency),
            (expansion, unknowns),
            (threads, listener),
        )
    }

    pub(super) fn for_unknowns(
        structure: &Structure,
        mesh: Arc<Mesh>,
        wave: Wave,
        (expansion, unknowns): (Arc<Sinusoids>, Unknowns),
        (threads, listener): (Threads, &Listener),
    ) -> Result<Self> {
        let reflector = structure.ground.map(|ground| Reflector::new(&ground, wave)).transpose()?;
        let (Sinusoids { k, pieces, loads, .. }, size) = (&*expansion, unknowns.segments.len());
        let problem =
            Problem { mesh: &mesh, k: *k, pieces, reflector: reflector.as_ref(), loads, unknowns: &unknowns };
        let (matrix, row_scales) = problem.matrix(threads, listener.of(SolveStage::Filling, size))?;
        let singular = |row: usize| limits::singular(&mesh, unknowns.segments[row]);
        let lu = matrix.factor(threads, listener.of(SolveStage::Factoring, size), singular)?;
        Ok(Self { wave, mesh, expansion, ground: structure.ground, reflector, unknowns, row_scales, lu })
    }

    /// The currents for a volt across each of the segments `gaps` in turn, and then for the plane waves.
    pub(crate) fn respond(&self, gaps: &[usize], waves: &[PlaneWave], threads: Threads) -> Result<Response> {
        let (mut sides, incident) =
            (Matrix::zeros(self.row_scales.len(), gaps.len() + 1)?, self.incident_voltages(waves)?);
        for (column, &segment) in gaps.iter().enumerate() {
            let rows = self.unknowns.of_functions[segment].into_iter();
            rows.for_each(|(row, _)| sides[(row, column)] = self.row_scales[row].into());
        }
        for (row, &segment) in self.unknowns.segments.iter().enumerate() {
            sides[(row, gaps.len())] = incident[segment] * self.row_scales[row];
        }
        self.lu.solve(&mut sides, threads);
        let mut amplitudes = Matrix::zeros(self.unknowns.of_functions.len(), gaps.len() + 1)?;
        for column in 0..=gaps.len() {
            for (amplitude, part) in amplitudes.column_mut(column).iter_mut().zip(&self.unknowns.of_functions)
            {
                *amplitude =
                    part.map_or(Complex64::ZERO, |(unknown, factor)| factor * sides[(unknown, column)]);
            }
        }
        self.expansion.response(self.wave, gaps, amplitudes)
    }

    /// The voltage that the plane waves and their reflections put along each segment.
    fn incident_voltages(&self, waves: &[PlaneWave]) -> Result<Vec<Complex64>> {
        let ground = self.ground.map(|ground| ground.medium_under_currents());
        let lighting = Lighting::new(waves, ground, self.wave)?;
        let voltages = self.mesh.topology.segments.iter().map(|segment| {
            let field = lighting.electric_field(segment.centre(), false);
            check::representable_complex(
                "the incident field",
                (segment.end - segment.start).dot_phasor(&field),
            )
        });
        voltages.collect()
    }
}

impl Adjoint for Factors {
    fn solve_adjoint(&self, weights: Matrix) -> Result<Matrix> {
        let mut sides = Matrix::zeros(self.row_scales.len(), weights.columns())?;
        for column in 0..weights.columns() {
            for (weight, part) in weights.column(column).iter().zip(&self.unknowns.of_functions) {
                part.iter().for_each(|&(unknown, factor)| sides[(unknown, column)] += factor * weight);
            }
        }
        self.lu.solve_transposed(&mut sides);
        sides
            .values
            .iter_mut()
            .zip(self.row_scales.iter().cycle())
            .for_each(|(value, scale)| *value *= scale);
        Ok(sides)
    }
}
