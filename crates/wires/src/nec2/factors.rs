//! The moment matrix of one structure at one frequency, factored and ready for any excitation.

use std::sync::Arc;

use poynting_green::{Complex64, Frequency, RealVectorExt, Result, Wave, check};

use super::expansion::Sinusoids;
use super::fill::Problem;
use super::mesh::Mesh;
use super::reflection::Reflector;
use super::{basis, limits};
use crate::lighting::Lighting;
use crate::matrix::{Lu, Matrix, Threads};
use crate::response::Response;
use crate::structure::{Ground, PlaneWave, Structure};

#[derive(Debug)]
pub(crate) struct Factors {
    wave: Wave,
    mesh: Arc<Mesh>,
    expansion: Arc<Sinusoids>,
    ground: Option<Ground>,
    /// What each row of the matrix was multiplied by.
    row_scales: Vec<f64>,
    lu: Lu,
}

impl Factors {
    /// Fills and factors the matrix, which depends on the wires, the loads and the ground alone. The mesh must
    /// have passed [`check_limits`](super::check_limits) at this frequency.
    pub(crate) fn new(
        structure: &Structure,
        mesh: Arc<Mesh>,
        frequency: Frequency,
        threads: Threads,
    ) -> Result<Self> {
        let wave = Wave::free_space(frequency);
        let k = wave.wavenumber().re;
        let (pieces, loads) = (basis::pieces(&mesh.topology, k), loads(structure, &mesh, frequency)?);
        let reflector = structure.ground.map(|ground| Reflector::new(&ground, wave)).transpose()?;
        let problem =
            Problem { mesh: &mesh, k, pieces: &pieces, reflector: reflector.as_ref(), loads: &loads };
        let (matrix, row_scales) = problem.matrix(threads)?;
        let lu = matrix.factor(threads).map_err(|row| limits::singular(&mesh, row))?;
        let expansion =
            Arc::new(Sinusoids { k, segments: Arc::clone(&mesh.topology.segments), pieces, loads });
        Ok(Self { wave, mesh, expansion, ground: structure.ground, row_scales, lu })
    }

    pub(crate) const fn wave(&self) -> Wave {
        self.wave
    }

    /// The currents for a volt across each of the segments `gaps` in turn, and then for the plane waves.
    pub(crate) fn respond(&self, gaps: &[usize], waves: &[PlaneWave], threads: Threads) -> Result<Response> {
        let mut amplitudes = Matrix::zeros(self.row_scales.len(), gaps.len() + 1)?;
        for (column, &segment) in gaps.iter().enumerate() {
            amplitudes[(segment, column)] = self.row_scales[segment].into();
        }
        for (segment, voltage) in self.incident_voltages(waves)?.into_iter().enumerate() {
            amplitudes[(segment, gaps.len())] = voltage * self.row_scales[segment];
        }
        self.lu.solve(&mut amplitudes, threads);

        // A gap's current is that at its segment's centre, where only the constant term is not zero.
        let mut admittances = Matrix::zeros(gaps.len(), gaps.len() + 1)?;
        for (gap, &segment) in gaps.iter().enumerate() {
            for piece in &self.expansion.pieces[segment] {
                for column in 0..=gaps.len() {
                    admittances[(gap, column)] += amplitudes[(piece.function, column)] * piece.shape[0];
                }
            }
        }
        Ok(Response { wave: self.wave, expansion: self.expansion.clone(), amplitudes, admittances })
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

/// The sum of the loads on each segment.
fn loads(structure: &Structure, mesh: &Mesh, frequency: Frequency) -> Result<Vec<Complex64>> {
    let segments = &mesh.topology.segments;
    let mut sums = vec![Complex64::ZERO; segments.len()];
    for (range, load) in &structure.loads {
        // A wire's segments are alike to rounding, and its exact loss is dear to work out.
        let mut last = (0.0, 0.0, Complex64::ZERO);
        for index in range.clone() {
            let (length, radius) = (segments[index].length(), segments[index].radius);
            if (length - last.0).abs() > 1e-13 * length || radius != last.1 {
                last = (length, radius, load.on(length, radius, frequency)?);
            }
            sums[index] += last.2;
            structure.check_load(index, sums[index], frequency)?;
        }
    }
    Ok(sums)
}
