//! An antenna over its frequencies.

use numpy::PyArray1;
use poynting::formats::{Column, SweepRow, TableWriter, write_touchstone};
use poynting::green::Complex64;
use poynting::plot;
use poynting::study::{self, Resonance, SweepColumn};
use pyo3::prelude::*;

use crate::antenna::Antenna;
use crate::arguments::{Flat, NamedColumns, choice, told};
use crate::exports::picture_file;
use crate::failure::Result;
use crate::pool::run;

pub(crate) fn named_columns(names: &[String]) -> Result<Vec<SweepColumn>> {
    let all = || SweepColumn::ALL.iter().map(|&column| (column.name(), column));
    names.iter().map(|name| choice("column", name, all())).collect()
}

/// The usual columns but the frequency, and then some further ones.
pub(crate) fn figures(further: &[SweepColumn]) -> Vec<Column<SweepRow>> {
    let usual = [
        Column::new("resistance_ohm", |row: &SweepRow| row.impedance.resistance),
        Column::new("reactance_ohm", |row| row.impedance.reactance),
        Column::new("swr", |row| row.standing_wave_ratio),
        Column::new("gain_dbi", |row| row.gain_dbi),
        Column::new("efficiency", |row| row.efficiency),
    ];
    usual.into_iter().chain(further.iter().map(|column| column.column())).collect()
}

#[pyclass(frozen, module = "poynting._native")]
pub(crate) struct Sweep {
    antenna: study::Antenna,
    sweep: study::Sweep,
    columns: Vec<SweepColumn>,
}

#[pyfunction]
pub(crate) fn sweep(
    py: Python<'_>,
    antenna: &Antenna,
    reference: f64,
    columns: Vec<String>,
) -> PyResult<Sweep> {
    antenna.run(py, || {
        let (antenna, columns) = (antenna.antenna.clone(), named_columns(&columns)?);
        Ok(Sweep { sweep: antenna.sweep(reference, &columns)?, antenna, columns })
    })
}

#[pymethods]
impl Sweep {
    fn frequencies<'py>(&self, py: Python<'py>) -> Flat<'py, f64> {
        PyArray1::from_iter(py, self.sweep.rows.iter().map(|row| row.frequency))
    }

    fn columns<'py>(&self, py: Python<'py>) -> NamedColumns<'py> {
        let cells = |column: &Column<_>| {
            PyArray1::from_iter(py, self.sweep.rows.iter().map(|row| column.cell(row).unwrap_or(f64::NAN)))
        };
        figures(&self.columns).iter().map(|column| (column.name(), cells(column))).collect()
    }

    fn diagnostics(&self) -> Result<String> {
        told(&self.sweep.diagnostics)
    }

    /// The frequencies at which the reactance rises through zero.
    fn resonances(&self) -> Vec<f64> {
        let series = |resonance| {
            if let Resonance::Series { frequency, .. } = resonance { Some(frequency) } else { None }
        };
        self.sweep.resonances().into_iter().filter_map(series).collect()
    }

    fn matched_bands(&self, limit: f64) -> Vec<(f64, f64)> {
        self.sweep.matched_bands(limit).into_iter().map(Into::into).collect()
    }

    /// A table, or a picture.
    fn file(&self, py: Python<'_>, format: &str) -> PyResult<Vec<u8>> {
        run(py, || {
            if format != "csv" {
                return picture_file(plot::sweep(&self.sweep)?, &self.antenna, format);
            }
            let (mut bytes, columns) =
                (Vec::new(), self.columns.iter().map(|column| column.column()).collect());
            TableWriter::with_columns(&mut bytes, columns)?.write(&self.sweep.rows)?;
            Ok(bytes)
        })
    }
}

/// The impedance matrices by rows, the Touchstone file on a `reference` if one is given, and the diagnostics.
#[pyfunction]
pub(crate) fn port_sweep<'py>(
    py: Python<'py>,
    antenna: &Antenna,
    reference: Option<f64>,
) -> PyResult<(Flat<'py, Complex64>, Vec<u8>, String)> {
    let (values, bytes, diagnostics) = antenna.run(py, || {
        let (sweep, mut bytes) = (antenna.antenna.port_sweep()?, Vec::new());
        if let Some(reference) = reference {
            write_touchstone(&mut bytes, &sweep.matrices, reference)?;
        }
        let values = sweep.matrices.iter().flat_map(|(_, matrix)| matrix.transpose().as_slice().to_vec());
        Ok((values.collect(), bytes, told(&sweep.diagnostics)?))
    })?;
    Ok((PyArray1::from_vec(py, values), bytes, diagnostics))
}
