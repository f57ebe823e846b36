//! One module for each command.

pub(crate) mod audit;
pub(crate) mod currents;
pub(crate) mod field;
pub(crate) mod pattern;
pub(crate) mod report;
pub(crate) mod sweep;

use crate::failure::{Failure, Result};

/// The most rows of a table that is written.
const MOST_ROWS: f64 = 1e8;

/// The number of rows of a grid, if it is within the limit.
fn grid_size(counts: &[usize]) -> Result<usize> {
    let size: f64 = counts.iter().map(|&count| count as f64).product();
    if size > MOST_ROWS {
        return Err(Failure::new(format_args!(
            "the grid has {size:.3e} points, past the limit of {MOST_ROWS:e}; take longer steps"
        )));
    }
    Ok(size as usize)
}
