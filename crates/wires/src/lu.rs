//! Dense linear systems, factored where they lie.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::{factor, solve};
use faer::{MatMut, Par};
use poynting_green::{Complex64, Error, Result};

/// A pivot this far below its row's scale is rounding, not physics.
const SINGULAR: f64 = 1e-14;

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
        Ok(Self { rows, values })
    }

    pub(crate) fn column(&self, column: usize) -> &[Complex64] {
        &self.values[column * self.rows..][..self.rows]
    }

    fn view(&mut self) -> MatMut<'_, Complex64> {
        let columns = self.values.len().checked_div(self.rows).unwrap_or(0);
        MatMut::from_column_major_slice_mut(&mut self.values, self.rows, columns)
    }

    /// Replaces `sides` with the solutions of this square system, whose rows should have a size of about 1.
    /// If it is singular, the error is the row that depends on the others.
    pub(crate) fn solve(mut self, sides: &mut Self, threads: Threads) -> Result<(), usize> {
        let (size, par) = (self.rows, threads.par());
        let (mut order, mut inverse) = (vec![0_usize; size], vec![0_usize; size]);
        let scratch = factor::lu_in_place_scratch::<usize, Complex64>(size, size, par, Default::default())
            .or(solve::solve_in_place_scratch::<usize, Complex64>(size, sides.view().ncols(), par));
        let mut buffer = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut buffer);
        let (_, rows) =
            factor::lu_in_place(self.view(), &mut order, &mut inverse, par, stack, Default::default());
        if let Some(step) = (0..size).find(|&i| !(self[(i, i)].norm() > SINGULAR)) {
            return Err(rows.arrays().0[step]);
        }
        let factors = self.view();
        solve::solve_in_place(factors.as_ref(), factors.as_ref(), rows, sides.view(), par, stack);
        Ok(())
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
