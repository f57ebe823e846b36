//! The moment matrix: the voltage that each basis function needs across each segment (Burke and Poggio 1981,
//! §III.4).

use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::{Level, dispatch};
use poynting_green::{Complex64, Result, parallel};

use super::basis::Piece;
use super::kernel::{Observers, Radiator, Voltages};
use super::mesh::Mesh;
use super::reflection::Reflector;
use super::unknowns::Unknowns;
use crate::matrix::{Matrix, Threads};
use crate::profile::Shape;
use crate::structure::Segment;

/// The least columns in a thread's share. A segment is worked out once for each share that it reaches.
const LEAST_SHARE: usize = 48;

/// The shares of a large matrix, which are enough for many cores and for a smooth progress.
const SHARES: usize = 64;

/// One model at one frequency.
pub(super) struct Problem<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) k: f64,
    pub(super) pieces: &'a [Vec<Piece>],
    pub(super) reflector: Option<&'a Reflector>,
    /// The load on each segment, in Ω.
    pub(super) loads: &'a [Complex64],
    pub(super) unknowns: &'a Unknowns,
}

impl Problem<'_> {
    /// The matrix, and the factor that each of its rows was scaled by to bring it to a size of about 1.
    pub(super) fn matrix(
        &self,
        threads: Threads,
        progress: impl Fn(f64) -> Result<()> + Sync,
    ) -> Result<(Matrix, Vec<f64>)> {
        let matched: Vec<_> =
            self.unknowns.segments.iter().map(|&index| self.mesh.topology.segments[index]).collect();
        let (size, observers, scales) = (matched.len(), Observers::new(&matched), self.row_scales());
        let mut matrix = Matrix::zeros(size, size)?;
        let share = if threads == Threads::One { size } else { size.div_ceil(SHARES).max(LEAST_SHARE) };
        let (failure, done) = (std::sync::OnceLock::new(), AtomicUsize::new(0));
        parallel::for_each_chunk(&mut matrix.values, share * size, |index, columns| {
            let filled = progress(done.load(Ordering::Relaxed) as f64 / size as f64)
                .and_then(|()| self.fill_columns((&matched, &observers), &scales, index * share, columns));
            if let Err(error) = filled {
                failure.get_or_init(|| error);
            }
            done.fetch_add(columns.len() / size, Ordering::Relaxed);
        });
        failure.into_inner().map_or(Ok((matrix, scales)), Err)
    }

    /// One over the load plus the reactance of the segment's own capacitance, roughly.
    fn row_scales(&self) -> Vec<f64> {
        let sizes = self.unknowns.segments.iter().map(|&index| {
            let (segment, load) = (&self.mesh.topology.segments[index], self.loads[index]);
            let slenderness = (segment.length() / segment.radius).min(1.0);
            load.norm() + 100.0 * slenderness.powi(3) / (self.k * segment.length())
        });
        sizes.map(f64::recip).collect()
    }

    fn fill_columns(
        &self,
        (matched, observers): (&[Segment], &Observers),
        scales: &[f64],
        first: usize,
        columns: &mut [Complex64],
    ) -> Result<()> {
        let size = scales.len();
        let own = first..first + columns.len() / size;
        let placed = |piece: &Piece| {
            let (unknown, factor) =
                self.unknowns.of_functions[piece.function].filter(|(unknown, _)| own.contains(unknown))?;
            Some((unknown - first, piece.shape.map(|weight| factor * weight)))
        };
        let mut voltages = Voltages::zeros(size);
        for (index, pieces) in self.pieces.iter().enumerate() {
            let mut pieces = pieces.iter().filter_map(placed).peekable();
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
                reflector.induce(&source, matched, observers, &mut voltages)?;
            }
            if let Ok(row) = self.unknowns.segments.binary_search(&index) {
                voltages.add(row, [-self.loads[index], Complex64::ZERO, Complex64::ZERO]);
            }
            for (column, shape) in pieces {
                let column = &mut columns[column * size..][..size];
                dispatch!(Level::new(), _ => subtract(column, scales, shape, &voltages));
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
