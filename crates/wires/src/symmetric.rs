//! Complex symmetric systems, which take half the memory and half the work of general ones.
//!
//! The factors are L·D·Lᵀ, without pivoting. A pivot vanishes only if the part of the antenna before it resonates
//! without any radiation or loss, and a near miss costs as many digits as that part's Q has.

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_unit_upper_triangular_in_place,
};
use faer::{Accum, Par};
use poynting_green::{Complex64, Error, Result, parallel};

use crate::matrix::{Matrix, SINGULAR};

/// The columns in a panel: enough for the products to run at full speed, and few enough that little is left outside them.
const WIDTH: usize = 64;

/// The lower half of a symmetric matrix, in panels of columns that each begin at the diagonal.
#[derive(Clone, Debug)]
pub(crate) struct Symmetric {
    panels: Vec<Matrix>,
}

impl Symmetric {
    pub(crate) fn zeros(size: usize) -> Result<Self> {
        let panel = |first: usize| Matrix::zeros(size - first, WIDTH.min(size - first));
        Ok(Self { panels: (0..size).step_by(WIDTH).map(panel).collect::<Result<_>>()? })
    }

    /// A column from its diagonal down.
    #[inline]
    pub(crate) fn column_mut(&mut self, column: usize) -> &mut [Complex64] {
        &mut self.panels[column / WIDTH].column_mut(column % WIDTH)[column % WIDTH..]
    }

    /// The one entry that stands for both (i, j) and (j, i).
    #[inline]
    pub(crate) fn entry(&mut self, i: usize, j: usize) -> &mut Complex64 {
        &mut self.column_mut(i.min(j))[i.abs_diff(j)]
    }

    /// Factors the matrix where it lies. `singular` makes the error for a row that depends on those before it.
    pub(crate) fn factor(
        mut self,
        progress: impl Fn(f64) -> Result<()>,
        singular: impl Fn(usize) -> Error,
    ) -> Result<Ldl> {
        let size = self.panels.first().map_or(0, Matrix::rows);
        let scales: Vec<_> = (0..size).map(|row| self.entry(row, row).l1_norm()).collect();
        for index in 0..self.panels.len() {
            progress(1.0 - (1.0 - (index * WIDTH) as f64 / size as f64).powi(3))?;
            let (done, later) = self.panels.split_at_mut(index + 1);
            let panel = &mut done[index];
            factor_top(panel, &scales[index * WIDTH..]).map_err(|row| singular(index * WIDTH + row))?;
            if later.is_empty() {
                break;
            }
            // Below the top this gives L·D, and then L.
            let (top, below) = panel.view().split_at_row_mut(WIDTH);
            solve_unit_lower_triangular_in_place(top.as_ref(), below.transpose_mut(), Par::Seq);
            let scaled = panel.clone();
            for column in 0..WIDTH {
                let inverse = panel[(column, column)].finv();
                panel.column_mut(column)[WIDTH..].iter_mut().for_each(|value| *value *= inverse);
            }
            parallel::for_each_chunk(later, 1, |offset, chunk| {
                let (first, target) = ((offset + 1) * WIDTH, &mut chunk[0]);
                let left = panel.as_faer().subrows(first, target.rows());
                let right = scaled.as_faer().subrows(first, target.columns()).transpose();
                matmul(target.view(), Accum::Add, left, right, -Complex64::ONE, Par::Seq);
            });
        }
        Ok(Ldl { panels: self.panels })
    }
}

/// Factors the square at the top of a panel. `scales` has the size that each pivot began with.
fn factor_top(panel: &mut Matrix, scales: &[f64]) -> Result<(), usize> {
    let (rows, width) = (panel.rows(), panel.columns());
    for (step, scale) in scales.iter().enumerate().take(width) {
        let (before, after) = panel.values.split_at_mut((step + 1) * rows);
        let column = &mut before[step * rows..][..width];
        if !(column[step].l1_norm() > SINGULAR * scale) {
            return Err(step);
        }
        let inverse = column[step].finv();
        for (other, target) in (step + 1..width).zip(after.chunks_exact_mut(rows)) {
            let factor = column[other] * inverse;
            target[other..width]
                .iter_mut()
                .zip(&column[other..])
                .for_each(|(sum, value)| *sum -= factor * value);
            column[other] = factor;
        }
    }
    Ok(())
}

/// L below the diagonal of each panel, and D on it.
#[derive(Debug)]
pub(crate) struct Ldl {
    panels: Vec<Matrix>,
}

impl Ldl {
    /// Replaces each column of `sides` with the solution for it.
    pub(crate) fn solve(&self, sides: &mut Matrix) {
        for (index, panel) in self.panels.iter().enumerate() {
            let (top, below) = panel.as_faer().split_at_row(panel.columns());
            let (mut own, later) =
                sides.view().subrows_mut(index * WIDTH, panel.rows()).split_at_row_mut(panel.columns());
            solve_unit_lower_triangular_in_place(top, own.as_mut(), Par::Seq);
            matmul(later, Accum::Add, below, own.as_ref(), -Complex64::ONE, Par::Seq);
            for row in 0..panel.columns() {
                let inverse = panel[(row, row)].finv();
                own.as_mut().row_mut(row).iter_mut().for_each(|value| *value *= inverse);
            }
        }
        for (index, panel) in self.panels.iter().enumerate().rev() {
            let (top, below) = panel.as_faer().split_at_row(panel.columns());
            let (mut own, later) =
                sides.view().subrows_mut(index * WIDTH, panel.rows()).split_at_row_mut(panel.columns());
            matmul(own.as_mut(), Accum::Add, below.transpose(), later.as_ref(), -Complex64::ONE, Par::Seq);
            solve_unit_upper_triangular_in_place(top.transpose(), own, Par::Seq);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::progress::unwatched;

    fn named(row: usize) -> Error {
        Error::Singular(row.to_string())
    }

    fn entry(i: usize, j: usize) -> Complex64 {
        Complex64::cis((i * j) as f64) / (1.0 + i.abs_diff(j) as f64)
            + Complex64::new(0.0, 9.0 * f64::from(i == j))
    }

    #[test]
    fn a_solution_satisfies_its_equations_at_any_number_of_panels() {
        for size in [1, WIDTH - 1, WIDTH, WIDTH + 1, 3 * WIDTH + 7] {
            let (mut matrix, mut sides) = (Symmetric::zeros(size).unwrap(), Matrix::zeros(size, 2).unwrap());
            (0..size).for_each(|i| (0..=i).for_each(|j| *matrix.entry(i, j) = entry(i, j)));
            sides.values.iter_mut().zip(0..).for_each(|(value, i)| *value = Complex64::cis(f64::from(i)));
            let mut found = sides.clone();
            matrix.factor(unwatched, named).unwrap().solve(&mut found);
            for (row, column) in (0..size).flat_map(|row| [(row, 0), (row, 1)]) {
                let sum: Complex64 = (0..size).map(|j| entry(row, j) * found[(j, column)]).sum();
                assert!((sum - sides[(row, column)]).norm() < 1e-13, "{size}, {row}");
            }
        }
    }

    #[test]
    fn a_repeated_row_is_named() {
        let (size, twin) = (2 * WIDTH, |i| if i == WIDTH + 3 { 5 } else { i });
        let mut matrix = Symmetric::zeros(size).unwrap();
        (0..size).for_each(|i| (0..=i).for_each(|j| *matrix.entry(i, j) = entry(twin(i), twin(j))));
        assert_eq!(matrix.factor(unwatched, named).err(), Some(named(WIDTH + 3)));
    }
}
