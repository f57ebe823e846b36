//! A Chebyshev interpolant of one dyadic over a cell of ranges, heights and depths.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use poynting_green::{Complex64, Interval, Result};
use poynting_numerics::chebyshev::Nodes;
use poynting_numerics::quadrature::Values;

use crate::contrast::Contrast;

pub(crate) const MAX_ORDER: usize = 16;

/// The ranges, and then one or two kinds of distance from the surface, in units of 1/k.
pub(crate) type Cell = [Interval; 3];

/// A dyadic's components. Most have only four, and leave the last zero.
pub(crate) type Wide = Values<5>;

/// A dyadic that can be tabulated.
pub(crate) trait Tabulated: Copy {
    /// Its own place in a table.
    fn layer(self) -> usize;

    /// The nodes along each axis of a cell. It is 1 for an axis that the dyadic does not have.
    fn orders(self, tolerance: f64) -> [usize; 3];

    /// The phase and the size of the wave that is divided out, so that what is interpolated varies slowly and is about 1.
    fn carrier(self, contrast: Contrast, point: [f64; 3]) -> (Complex64, f64);

    /// Fresh integrals at one range, for each place on the third axis and within it each on the second.
    fn column(self, contrast: Contrast, rho: f64, places: [&[f64]; 2], tolerance: f64) -> Result<Column>;

    /// The axis to halve without trying a fit, where a wave is too strong to ignore and too short for the cell.
    fn hopeless(self, contrast: Contrast, cell: Cell, tolerance: f64) -> Option<usize>;
}

/// Components over their carriers, and the greatest error among them.
#[derive(Debug, Default)]
pub(crate) struct Column {
    values: Vec<Wide>,
    noise: f64,
}

impl Column {
    pub(crate) fn push(&mut self, components: Wide, error: f64, (phase, size): (Complex64, f64)) {
        self.noise = self.noise.max(error / size);
        self.values.push(components * (phase.conj() / size));
    }
}

/// For each degree in range, the coefficients of four components by degree along the second axis, as real and
/// imaginary parts.
type Sheet = Vec<Vec<[f64; 8]>>;

#[derive(Debug)]
pub(crate) struct Patch {
    cell: Cell,
    /// For each degree along the third axis, the first four components and then the fifth.
    sheets: Vec<[Sheet; 2]>,
    /// The error, relative to the carrier.
    pub(crate) error: f64,
}

/// A patch, and what to do with it.
pub(crate) struct Fit {
    pub(crate) patch: Patch,
    /// The axis to halve, if the patch misses its tolerance.
    pub(crate) split: Option<usize>,
}

impl Patch {
    pub(crate) fn fit(contrast: Contrast, dyadic: impl Tabulated, cell: Cell, tolerance: f64) -> Result<Fit> {
        let orders = dyadic.orders(tolerance);
        let places = |axis: usize, nodes: Nodes| -> Vec<f64> {
            let shares = nodes.points(orders[axis]).map(|share| if orders[axis] > 1 { share } else { 0.0 });
            shares.map(|share| cell[axis].min + cell[axis].width() * share).collect()
        };
        let mut noise = 0.0_f64;
        let mut column = |rho: f64, nodes: Nodes| -> Result<Vec<Wide>> {
            let column =
                dyadic.column(contrast, rho, [&places(1, nodes), &places(2, nodes)], 0.1 * tolerance)?;
            noise = noise.max(column.noise);
            Ok(column.values)
        };
        let columns = places(0, Nodes::Zeros).into_iter().map(|rho| column(rho, Nodes::Zeros));
        let mut series = columns.collect::<Result<Vec<_>>>()?.concat();
        let strides = [orders[1] * orders[2], 1, orders[1]];
        let degree = |index: usize, axis: usize| index / strides[axis] % orders[axis];
        for axis in [1, 0, 2].into_iter().filter(|&axis| orders[axis] > 1) {
            for first in (0..series.len()).filter(|&index| degree(index, axis) == 0) {
                let line = (0..orders[axis]).map(|step| first + step * strides[axis]);
                let fitted = Nodes::Zeros.fit(&line.clone().map(|index| series[index]).collect::<Vec<_>>());
                line.zip(fitted).for_each(|(index, coefficient)| series[index] = coefficient);
            }
        }
        let tails = [0, 1, 2].map(|axis| {
            let last = (0..series.len())
                .filter(|&index| orders[axis] > 1 && degree(index, axis) + 1 == orders[axis]);
            last.map(|index| series[index].norm()).sum::<f64>()
        });
        let allowed = tolerance * series[0].norm().max(1.0);
        let sheet = |third: usize, components: Range<usize>| {
            let rows = series.chunks_exact(strides[0]).map(|block| &block[third * strides[2]..][..orders[1]]);
            truncated(rows, components, 0.02 * allowed)
        };
        let sheets = (0..orders[2]).map(|third| [sheet(third, 0..4), sheet(third, 4..5)]).collect();
        let mut patch = Self { cell, sheets, error: 0.0 };

        // The check: fresh integrals between the nodes, on the side nearest the source.
        let (seconds, thirds) = (places(1, Nodes::Extrema), places(2, Nodes::Extrema));
        let probes =
            thirds.iter().flat_map(|&third| seconds.iter().map(move |&second| [cell[0].min, second, third]));
        let misses = column(cell[0].min, Nodes::Extrema)?.into_iter().zip(probes);
        let miss = misses.map(|(truth, probe)| (patch.at(probe) - truth).norm()).fold(0.0, f64::max);
        let error = (2.0 * miss).max(0.5 * tails.iter().sum::<f64>());
        patch.error = error.max(noise);
        let roughest =
            (1..3).fold(0, |roughest, axis| if tails[axis] > tails[roughest] { axis } else { roughest });
        Ok(Fit { patch, split: (!(error <= allowed.max(8.0 * noise))).then_some(roughest) })
    }

    /// The components, relative to the carrier.
    #[inline]
    pub(crate) fn at(&self, point: [f64; 3]) -> Wide {
        let sums = dispatch!(Level::new(), simd => self.sums(simd, point));
        Wide::from_fn(|i, _| Complex64::new(sums[i / 4][2 * i % 8], sums[i / 4][2 * i % 8 + 1]))
    }

    #[inline(always)]
    fn sums<S: Simd>(&self, simd: S, point: [f64; 3]) -> [[f64; 8]; 2] {
        let within = |axis: usize| 2.0 * (point[axis] - self.cell[axis].centre()) / self.cell[axis].width();
        let (x, y, z) = (within(0), within(1), within(2));
        let (mut by_second, mut pair) = ([0.0; MAX_ORDER], (1.0, y));
        for polynomial in &mut by_second {
            (*polynomial, pair) = (pair.0, (pair.1, 2.0 * y * pair.1 - pair.0));
        }
        let (mut sums, mut by_third) = ([f64x8::splat(simd, 0.0); 2], (1.0, z));
        for sheets in &self.sheets {
            for (sheet, sum) in sheets.iter().zip(&mut sums) {
                let mut pair = (by_third.0, by_third.0 * x);
                for row in sheet {
                    let mut inner = f64x8::splat(simd, 0.0);
                    for (coefficient, &polynomial) in row.iter().zip(&by_second) {
                        inner = f64x8::from_slice(simd, coefficient)
                            .mul_add(f64x8::splat(simd, polynomial), inner);
                    }
                    *sum = inner.mul_add(f64x8::splat(simd, pair.0), *sum);
                    pair = (pair.1, 2.0 * x * pair.1 - pair.0);
                }
            }
            by_third = (by_third.1, 2.0 * z * by_third.1 - by_third.0);
        }
        [sums[0].into(), sums[1].into()]
    }
}

/// Some components of each row, without its negligible end. No row is left longer than the one before it.
fn truncated<'a>(
    rows: impl DoubleEndedIterator<Item = &'a [Wide]>,
    components: Range<usize>,
    negligible: f64,
) -> Sheet {
    let parts = |value: &Wide| {
        let mut parts = [0.0; 8];
        for (pair, component) in parts.chunks_exact_mut(2).zip(&value.as_slice()[components.clone()]) {
            pair.copy_from_slice(&[component.re, component.im]);
        }
        parts
    };
    let (mut length, mut sheet) = (0, Sheet::new());
    for row in rows.rev() {
        let matters = |value: &Wide| !(value.rows_range(components.clone()).norm() <= negligible);
        length = row.iter().rposition(matters).map_or(0, |last| last + 1).max(length);
        sheet.extend((length > 0).then(|| row[..length].iter().map(parts).collect()));
    }
    sheet.reverse();
    sheet
}
