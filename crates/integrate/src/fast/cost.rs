//! What each step costs, in cycles of one AVX2 core. Only the ratios matter, and they are constants so
//! that every machine makes the same choice.

use super::{Shape, Targets, Window};

pub(super) fn direct(elements: usize, kinds: usize, directions: usize) -> f64 {
    directions as f64 * (elements as f64 * (3.3 + 1.7 * kinds as f64) + 120.0)
}

/// Whether the exact sum is too quick to be worth sorting, planning and checking anything else.
pub(super) fn is_trivial(elements: usize, direct_cost: f64) -> bool {
    elements < 32 || direct_cost < elements as f64 * 600.0 + 3e6
}

/// A bound that a tree over a source some wavelengths across does not get under.
pub(super) fn least_for_tree(elements: usize) -> f64 {
    elements as f64 * 1500.0
}

pub(super) fn rings(elements: usize, kinds: usize, shape: Shape) -> f64 {
    let per_ring = (shape.columns / 4) as f64 * (11.0 + 13.0 * kinds as f64) + 12.0;
    (elements + 6) as f64 * (shape.rows / 2) as f64 * per_ring + 2000.0
}

/// Interpolating to `rows` × `columns` and shifting.
pub(super) fn resample(from: Shape, rows: usize, columns: usize) -> f64 {
    let (rows, columns, from_rows, from_columns) =
        (rows as f64, columns as f64, from.rows as f64, from.columns as f64);
    let products = 8.0 * rows * from_columns * (from_rows + columns);
    let weights = 2.0 * (rows * from_rows + columns * from_columns);
    products / 5.5 + 8.0 * weights + 40.0 * rows * columns + 5000.0
}

/// Reading `depth` numbers from a fine grid, or spreading them onto one.
pub(super) fn window(window: &Window, depth: usize) -> f64 {
    (window.width().pow(2) * depth) as f64 * 0.3 + 200.0
}

pub(super) fn deliver(from: Shape, targets: Targets<'_>, fine: &Window) -> f64 {
    match targets {
        Targets::Grid(grid) => resample(from, grid.thetas().len(), grid.phis().len()),
        Targets::Scattered(directions) => {
            let pad = fine.width();
            resample(from, 2 * from.rows + pad, 4 * from.columns + pad)
                + directions.len() as f64 * (window(fine, 4) + 200.0)
        }
    }
}
