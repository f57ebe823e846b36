//! One batch of a study.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};

use numpy::PyArray1;
use poynting::green::parallel;
use poynting::study::{Designs, Sweep};
use pyo3::prelude::*;
use serde_json::json;

use crate::antenna::Antenna;
use crate::arguments::{Flat, Reals, direction, flat};
use crate::failure::Result;
use crate::sweep::{figures, named_columns};

/// The fields of `poynting._study.question.Question` that say what is wanted of each design.
#[derive(FromPyObject)]
pub(crate) struct Question {
    names: Vec<String>,
    reference: f64,
    columns: Vec<String>,
    toward: Option<[f64; 2]>,
}

impl Question {
    fn designs<'a>(&self, antenna: &'a Antenna) -> Result<Designs<'a>> {
        let (names, toward) =
            (Vec::from_iter(self.names.iter().map(String::as_str)), self.toward.map(direction).transpose()?);
        Ok(antenna.antenna.designs(&names, self.reference, &named_columns(&self.columns)?, toward)?)
    }
}

/// Refuses a question that no design could answer, and otherwise gives the names of its figures.
#[pyfunction]
pub(crate) fn check_designs(antenna: &Antenna, question: Question) -> Result<Vec<&'static str>> {
    question.designs(antenna)?;
    Ok(figures(&named_columns(&question.columns)?).iter().map(|column| column.name()).collect())
}

/// A design's sweep, or why it has none. Not even a bug in one design may lose the others.
fn attempt(designs: &Designs<'_>, values: &[f64], is_checked: bool) -> std::result::Result<Sweep, String> {
    match catch_unwind(AssertUnwindSafe(|| designs.sweep(values, is_checked))) {
        Ok(found) => found.map_err(|error| error.kind().to_string()),
        Err(payload) if payload.is::<parallel::Unwound>() => resume_unwind(payload),
        Err(_) => Err("poynting failed on this design; please report it".into()),
    }
}

/// The figures of each row of `values`, by design, frequency and figure. The rows that are `checked` get a second opinion.
///
/// Beside them comes JSON with each design's error and the codes of its warnings, and the first warning of each code.
#[pyfunction]
pub(crate) fn designs<'py>(
    py: Python<'py>,
    antenna: &Antenna,
    question: Question,
    values: Reals<'_>,
    checked: Vec<usize>,
) -> PyResult<(Flat<'py, f64>, String)> {
    let rows = Vec::from_iter(flat(&values)?.chunks(question.names.len().max(1)));
    let (cells, notes) = antenna.run(py, || {
        let (designs, columns) = (question.designs(antenna)?, figures(&named_columns(&question.columns)?));
        // Each lane takes one design at a time, which bounds the memory.
        let next = AtomicUsize::new(0);
        let lane = |_| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < rows.len());
            Vec::from_iter(
                indices.map(|index| (index, attempt(&designs, rows[index], checked.contains(&index)))),
            )
        };
        let lanes = rayon::current_num_threads().min(designs.most_side_by_side()).min(rows.len());
        let found = BTreeMap::from_iter(parallel::map_range(lanes, lane).into_iter().flatten());

        let width = antenna.antenna.frequencies().len() * columns.len();
        let (mut cells, mut errors, mut codes, mut examples) =
            (Vec::new(), Vec::new(), Vec::new(), BTreeMap::new());
        for (&index, sweep) in &found {
            let (rows, diagnostics) =
                sweep.as_ref().map(|sweep| (&sweep.rows[..], &sweep.diagnostics[..])).unwrap_or_default();
            cells.extend(
                rows.iter().flat_map(|row| columns.iter().map(|column| column.cell(row).unwrap_or(f64::NAN))),
            );
            cells.resize((index + 1) * width, f64::NAN);
            errors.push(sweep.as_ref().err().map_or("", String::as_str));
            let mut own = Vec::new();
            for diagnostic in diagnostics {
                let code = diagnostic.code().name();
                examples.entry(code).or_insert((index, diagnostic));
                own.extend((!own.contains(&code)).then_some(code));
            }
            codes.push(own.join(" "));
        }
        Ok((cells, json!({ "errors": errors, "warnings": codes, "examples": examples }).to_string()))
    })?;
    Ok((PyArray1::from_vec(py, cells), notes))
}
