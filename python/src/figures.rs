//! The figures of a match and of a link, for whole arrays.

use numpy::PyArray1;
use poynting::green::{Complex64, Frequency, Wave};
use poynting::metrics;
use pyo3::prelude::*;

use crate::arguments::{Flat, Reals, flat};
use crate::failure::{Result, invalid};
use crate::pool::run;

/// The figure of a name for each row of `width` arguments.
#[pyfunction]
pub(crate) fn link_figure<'py>(
    py: Python<'py>,
    name: &str,
    arguments: Reals<'_>,
    width: usize,
) -> PyResult<Flat<'py, f64>> {
    let (rows, wave) =
        (flat(&arguments)?.chunks(width.max(1)), |hertz| Frequency::from_hertz(hertz).map(Wave::free_space));
    let figure = |row: &[f64]| {
        Ok(match (name, row) {
            // A figure that does not exist gives none in turn.
            _ if row.iter().any(|value| value.is_nan()) => f64::NAN,
            ("standing_wave_ratio", &[re, im, reference]) => {
                metrics::standing_wave_ratio(Complex64::new(re, im), reference)?
            }
            ("mismatch_factor", &[a, b, c, d]) => {
                metrics::mismatch_factor(Complex64::new(a, b), Complex64::new(c, d))?
            }
            ("effective_area", &[hertz, gain]) => metrics::effective_area(&wave(hertz)?, gain)?,
            ("friis", &[hertz, a, b, c]) => metrics::friis(&wave(hertz)?, a, b, c)?,
            ("field_strength", &[hertz, a, b, c]) => metrics::field_strength(&wave(hertz)?, a, b, c)?,
            _ => return Err(invalid(format!("there is no figure `{name}` of {} arguments", row.len()))),
        })
    };
    Ok(PyArray1::from_vec(py, run(py, || rows.map(figure).collect::<Result<_>>())?))
}
