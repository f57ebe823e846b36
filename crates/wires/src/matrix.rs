//! Dense linear systems, factored where they lie.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::{factor, solve};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_unit_lower_triangular_in_place;
use faer::perm::PermRef;
use faer::{Accum, MatMut, MatRef, Par};
use poynting_green::{Complex64, Error, Result, parallel};

/// A pivot this far below its row's scale is rounding, not physics.
pub(crate) const SINGULAR: f64 = 1e-14;

/// A larger matrix is factored in panels of so many columns, which is as quick, so that it can tell of its progress.
const LARGEST_AT_ONCE: usize = 2048;
const PANEL: usize = 512;

/// How many cores one solution may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Threads {
    One,
    All,
}

impl Threads {
    pub(crate) fn count(self) -> usize {
        self.par().degree()
    }

    fn par(self) -> Par {
        #[cfg(feature = "rayon")]
        if self == Self::All {
            return Par::rayon(0);
        }
        Par::Seq
    }
}

/// A matrix, stored by columns.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    rows: usize,
    columns: usize,
    pub(crate) values: Vec<Complex64>,
}

impl Matrix {
    /// A matrix of zeros, or an error if the system has no memory for it.
    pub(crate) fn zeros(rows: usize, columns: usize) -> Result<Self> {
        let mut values = Vec::new();
        values.try_reserve_exact(rows * columns).map_err(|_| {
            let gigabytes = (rows * columns * size_of::<Complex64>()) as f64 / 1e9;
            Error::Unavailable(format!(
                "the matrix needs {gigabytes:.2} GB, which is not free; use fewer segments"
            ))
        })?;
        values.resize(rows * columns, Complex64::ZERO);
        Ok(Self { rows, columns, values })
    }

    pub(crate) fn column(&self, column: usize) -> &[Complex64] {
        &self.values[column * self.rows..][..self.rows]
    }

    pub(crate) fn column_mut(&mut self, column: usize) -> &mut [Complex64] {
        &mut self.values[column * self.rows..][..self.rows]
    }

    pub(crate) const fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) const fn columns(&self) -> usize {
        self.columns
    }

    /// The sum of the first columns, each times its weight.
    pub(crate) fn combine(&self, weights: impl IntoIterator<Item = Complex64>) -> Vec<Complex64> {
        let mut sums = vec![Complex64::ZERO; self.rows];
        for (column, weight) in weights.into_iter().enumerate() {
            sums.iter_mut().zip(self.column(column)).for_each(|(sum, value)| *sum += weight * value);
        }
        sums
    }

    /// The sum of some matrices of one size, each times its weight.
    pub(crate) fn sum<'a>(terms: impl IntoIterator<Item = (Complex64, &'a Self)>) -> Self {
        let mut sum = Self { rows: 0, columns: 0, values: Vec::new() };
        for (weight, matrix) in terms {
            (sum.rows, sum.columns) = (matrix.rows, matrix.columns);
            sum.values.resize(matrix.values.len(), Complex64::ZERO);
            sum.values.iter_mut().zip(&matrix.values).for_each(|(sum, value)| *sum += weight * value);
        }
        sum
    }

    /// Takes away the product of two matrices.
    pub(crate) fn subtract_product(&mut self, left: &Self, right: &Self) {
        matmul(self.view(), Accum::Add, left.as_faer(), right.as_faer(), -Complex64::ONE, Par::Seq);
    }

    pub(crate) fn as_faer(&self) -> MatRef<'_, Complex64> {
        MatRef::from_column_major_slice(&self.values, self.rows, self.columns)
    }

    pub(crate) fn view(&mut self) -> MatMut<'_, Complex64> {
        MatMut::from_column_major_slice_mut(&mut self.values, self.rows, self.columns)
    }

    /// Factors this square matrix, whose rows should have a size of about 1. `singular` makes the error for a row that
    /// depends on the others.
    pub(crate) fn factor(
        mut self,
        threads: Threads,
        progress: impl Fn(f64) -> Result<()>,
        singular: impl FnOnce(usize) -> Error,
    ) -> Result<Lu> {
        let (size, par) = (self.rows, threads.par());
        let mut order: Vec<_> = (0..size).collect();
        let width = if size <= LARGEST_AT_ONCE { size.max(1) } else { PANEL };
        for first in (0..size).step_by(width) {
            progress(1.0 - (1.0 - first as f64 / size as f64).powi(3))?;
            let (rows, columns) = (size - first, width.min(size - first));
            let (mut pivots, mut inverse) = (vec![0_usize; rows], vec![0_usize; rows]);
            let mut scratch = MemBuffer::new(factor::lu_in_place_scratch::<usize, Complex64>(
                rows,
                columns,
                par,
                Default::default(),
            ));
            let panel = self.view().submatrix_mut(first, first, rows, columns);
            factor::lu_in_place(
                panel,
                &mut pivots,
                &mut inverse,
                par,
                MemStack::new(&mut scratch),
                Default::default(),
            );

            let moved: Vec<_> = (0..rows)
                .filter(|&row| pivots[row] != row)
                .map(|row| [first + row, first + pivots[row]])
                .collect();
            permute(&mut order, &moved);
            let (before, rest) = self.values.split_at_mut(first * size);
            for values in [before, &mut rest[columns * size..]] {
                parallel::for_each_chunk(values, size, |_, column| permute(column, &moved));
            }
            let (lower, mut upper, below, rest) =
                self.view().submatrix_mut(first, first, rows, rows).split_at_mut(columns, columns);
            solve_unit_lower_triangular_in_place(lower.as_ref(), upper.as_mut(), par);
            matmul(rest, Accum::Add, below.as_ref(), upper.as_ref(), -Complex64::ONE, par);
        }
        if let Some(step) = (0..size).find(|&i| !(self[(i, i)].norm() > SINGULAR)) {
            return Err(singular(order[step]));
        }
        let mut inverse_order = vec![0; size];
        order.iter().enumerate().for_each(|(step, &row)| inverse_order[row] = step);
        Ok(Lu { factors: self, order, inverse_order })
    }
}

/// Gives the first place of each pair what the second had.
fn permute<T: Copy>(values: &mut [T], moved: &[[usize; 2]]) {
    let old: Vec<T> = moved.iter().map(|&[_, from]| values[from]).collect();
    moved.iter().zip(old).for_each(|(&[to, _], value)| values[to] = value);
}

/// The two triangular factors of a square matrix, in its own memory, and the order of its rows.
#[derive(Debug)]
pub(crate) struct Lu {
    factors: Matrix,
    order: Vec<usize>,
    inverse_order: Vec<usize>,
}

impl Lu {
    /// Replaces each column of `sides` with the solution for it.
    pub(crate) fn solve(&self, sides: &mut Matrix, threads: Threads) {
        let (size, par, sides) = (self.factors.rows, threads.par(), sides.view());
        let factors = MatRef::from_column_major_slice(&self.factors.values, size, size);
        let rows = PermRef::new_checked(&self.order, &self.inverse_order, size);
        let mut scratch =
            MemBuffer::new(solve::solve_in_place_scratch::<usize, Complex64>(size, sides.ncols(), par));
        solve::solve_in_place(factors, factors, rows, sides, par, MemStack::new(&mut scratch));
    }

    /// The same for the transposed matrix.
    pub(crate) fn solve_transposed(&self, sides: &mut Matrix) {
        let (size, factors, sides) = (self.factors.rows, self.factors.as_faer(), sides.view());
        let rows = PermRef::new_checked(&self.order, &self.inverse_order, size);
        let mut scratch = MemBuffer::new(solve::solve_transpose_in_place_scratch::<usize, Complex64>(
            size,
            sides.ncols(),
            Par::Seq,
        ));
        solve::solve_transpose_in_place(factors, factors, rows, sides, Par::Seq, MemStack::new(&mut scratch));
    }
}

impl std::ops::Index<(usize, usize)> for Matrix {
    type Output = Complex64;
    fn index(&self, (row, column): (usize, usize)) -> &Complex64 {
        &self.values[column * self.rows + row]
    }
}

impl std::ops::IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Complex64 {
        &mut self.values[column * self.rows + row]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_that_is_factored_in_panels_solves_its_equations() {
        let size = LARGEST_AT_ONCE + 70;
        let entry =
            |row: usize, column: usize| Complex64::cis((((row + 7) * (column + 3)).pow(2) % 100_003) as f64);
        let (mut matrix, mut sides) = (Matrix::zeros(size, size).unwrap(), Matrix::zeros(size, 1).unwrap());
        matrix.values.iter_mut().zip(0..).for_each(|(value, i)| *value = entry(i % size, i / size));
        sides.values.fill(Complex64::ONE);
        let shares = std::cell::RefCell::new(Vec::new());
        let note = |share| {
            shares.borrow_mut().push(share);
            Ok(())
        };
        matrix.factor(Threads::All, note, |row| panic!("row {row}")).unwrap().solve(&mut sides, Threads::All);
        for row in (0..size).step_by(37) {
            let sum: Complex64 = (0..size).map(|column| entry(row, column) * sides.values[column]).sum();
            assert!((sum - 1.0).norm() < 1e-9, "{row}: {sum}");
        }
        assert!(shares.borrow().len() == 5 && shares.borrow().is_sorted());
    }
}
