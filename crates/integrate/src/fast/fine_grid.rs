//! A two-dimensional grid that is read and written through a [`Window`].

use fearless_simd::prelude::*;

use super::window::{WIDEST, Window};
use crate::simd::{MOST_LANES, load, splat, store};

/// The most numbers at one node.
const DEEPEST: usize = 6;

/// Rows of nodes, each node holding `DEPTH` numbers.
#[derive(Clone, Debug)]
pub(crate) struct FineGrid<const DEPTH: usize> {
    /// The coordinates of the first row and the first column.
    origin: [f64; 2],
    rows: usize,
    columns: usize,
    /// Padded, so that a vector may run past the last node.
    values: Vec<f64>,
}

impl<const DEPTH: usize> FineGrid<DEPTH> {
    pub(crate) fn zeros(origin: [f64; 2], rows: usize, columns: usize) -> Self {
        Self { origin, rows, columns, values: vec![0.0; rows * columns * DEPTH + MOST_LANES] }
    }

    pub(crate) fn nodes(&self) -> &[[f64; DEPTH]] {
        &self.values.as_chunks().0[..self.rows * self.columns]
    }

    pub(crate) fn nodes_mut(&mut self) -> &mut [[f64; DEPTH]] {
        &mut self.values.as_chunks_mut().0[..self.rows * self.columns]
    }

    /// Where the window centred at `at` starts in `values`.
    #[inline(always)]
    fn corner(&self, window: &Window, at: [f64; 2]) -> usize {
        let [row, column] = [0, 1].map(|axis| (window.first_node(at[axis]) - self.origin[axis]) as usize);
        (row * self.columns + column) * DEPTH
    }

    /// The sum of the nodes under the window centred at `at`.
    #[inline(always)]
    pub(crate) fn read<S: Simd>(&self, simd: S, window: &Window, at: [f64; 2]) -> [f64; DEPTH] {
        let (down, across) = (window.weights(simd, at[0]), window.weights(simd, at[1]));
        let length = (window.width() * DEPTH).next_multiple_of(S::f64s::LEN);
        let mut line = [0.0; WIDEST * DEEPEST];
        let mut start = self.corner(window, at);
        for &weight in &down[..window.width()] {
            let row = self.values[start..start + length].chunks_exact(S::f64s::LEN);
            for (sum, values) in line.chunks_exact_mut(S::f64s::LEN).zip(row) {
                store::<S>(load(simd, values).mul_add(splat(simd, weight), load(simd, sum)), sum);
            }
            start += self.columns * DEPTH;
        }
        let mut total = [0.0; DEPTH];
        for (node, weight) in line.as_chunks::<DEPTH>().0.iter().zip(&across[..window.width()]) {
            total.iter_mut().zip(node).for_each(|(total, value)| *total += weight * value);
        }
        total
    }

    /// Adds `value` times the window centred at `at`.
    #[inline(always)]
    pub(crate) fn spread<S: Simd>(&mut self, simd: S, window: &Window, at: [f64; 2], value: &[f64; DEPTH]) {
        let (down, across) = (window.weights(simd, at[0]), window.weights(simd, at[1]));
        let length = (window.width() * DEPTH).next_multiple_of(S::f64s::LEN);
        let mut line = [0.0; WIDEST * DEEPEST];
        for (node, weight) in line.as_chunks_mut::<DEPTH>().0.iter_mut().zip(&across[..window.width()]) {
            *node = value.map(|part| part * weight);
        }
        let mut start = self.corner(window, at);
        for &weight in &down[..window.width()] {
            let row = self.values[start..start + length].chunks_exact_mut(S::f64s::LEN);
            for (values, term) in row.zip(line.chunks_exact(S::f64s::LEN)) {
                store::<S>(load(simd, term).mul_add(splat(simd, weight), load(simd, values)), values);
            }
            start += self.columns * DEPTH;
        }
    }
}
