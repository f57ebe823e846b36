//! The moment matrix: the voltage that each basis function needs across each segment (Burke and Poggio 1981,
//! §III.4).

use fearless_simd::{Level, dispatch};
use poynting_green::{Complex64, Result, parallel};

use super::basis::Piece;
use super::kernel::{Observers, Radiator, Voltages};
use super::mesh::Mesh;
use super::reflection::Reflector;
use crate::matrix::{Matrix, Threads};
use crate::profile::Shape;

/// The least columns in a thread's share. A segment is worked out once for each share that it reaches.
const LEAST_SHARE: usize = 48;

/// One model at one frequency.
pub(super) struct Problem<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) k: f64,
    pub(super) pieces: &'a [Vec<Piece>],
    pub(super) reflector: Option<&'a Reflector>,
    /// The load on each segment, in Ω.
    pub(super) loads: &'a [Complex64],
}

impl Problem<'_> {
    /// The matrix, and the factor that each of its rows was scaled by to bring it to a size of about 1.
    pub(super) fn matrix(&self, threads: Threads) -> Result<(Matrix, Vec<f64>)> {
        let size = self.mesh.topology.segments.len();
        let (observers, scales) = (Observers::new(&self.mesh.topology.segments), self.row_scales());
        let mut matrix = Matrix::zeros(size, size)?;
        let share =
            if threads.count() == 1 { size } else { size.div_ceil(8 * threads.count()).max(LEAST_SHARE) };
        let failure = std::sync::OnceLock::new();
        parallel::for_each_chunk(&mut matrix.values, share * size, |index, columns| {
            if let Err(error) = self.fill_columns(&observers, &scales, index * share, columns) {
                failure.get_or_init(|| error);
            }
        });
        failure.into_inner().map_or(Ok((matrix, scales)), Err)
    }

    /// One over the load plus the reactance of the segment's own capacitance, roughly.
    fn row_scales(&self) -> Vec<f64> {
        let sizes = self.mesh.topology.segments.iter().zip(self.loads).map(|(segment, load)| {
            let slenderness = (segment.length() / segment.radius).min(1.0);
            load.norm() + 100.0 * slenderness.powi(3) / (self.k * segment.length())
        });
        sizes.map(f64::recip).collect()
    }

    fn fill_columns(
        &self,
        observers: &Observers,
        scales: &[f64],
        first: usize,
        columns: &mut [Complex64],
    ) -> Result<()> {
        let size = scales.len();
        let functions = first..first + columns.len() / size;
        let mut voltages = Voltages::zeros(size);
        for (index, pieces) in self.pieces.iter().enumerate() {
            let mut pieces = pieces.iter().filter(|piece| functions.contains(&piece.function)).peekable();
            if pieces.peek().is_none() {
                continue;
            }
            let source = Radiator {
                segment: self.mesh.topology.segments[index],
                tube: self.mesh.tube(index),
                k: self.k,
            };
            voltages.clear();
            source.induce(observers, Complex64::ONE, &mut voltages);
            if let Some(reflector) = self.reflector {
                reflector.induce(&source, &self.mesh.topology.segments, observers, &mut voltages)?;
            }
            voltages.add(index, [-self.loads[index], Complex64::ZERO, Complex64::ZERO]);
            for piece in pieces {
                let column = &mut columns[(piece.function - first) * size..][..size];
                dispatch!(Level::new(), _ => subtract(column, scales, piece.shape, &voltages));
            }
        }
        Ok(())
    }
}

/// A feed must supply the opposite of what the current induces.
#[inline(always)]
fn subtract(column: &mut [Complex64], scales: &[f64], [a, b, c]: Shape<f64>, voltages: &Voltages) {
    let size = column.len();
    let [[a_re, a_im], [b_re, b_im], [c_re, c_im]] = &voltages.0;
    let [scales, a_re, a_im, b_re, b_im, c_re, c_im] =
        [scales, a_re, a_im, b_re, b_im, c_re, c_im].map(|part| &part[..size]);
    for i in 0..size {
        column[i].re -= scales[i] * (a * a_re[i] + b * b_re[i] + c * c_re[i]);
        column[i].im -= scales[i] * (a * a_im[i] + b * b_im[i] + c * c_im[i]);
    }
}
