//! Whatever has results: a file, a model or a source, under some options.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use numpy::PyArray1;
use poynting::green::{self, Diagnostic, forward_source};
use poynting::prelude::*;
use poynting::study::{
    self, Options, PartialRadiation, Points, Radiation, SavedFiles, report_figures, report_json,
};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::arguments::{Flat, MISSING, MediumArgument, Reals, blank, told, triples};
use crate::failure::{Result, invalid};
use crate::pool::{run, run_calling};
use crate::source::Source;
use crate::wires::Structure;

/// What takes the place of a symbol's definition.
#[derive(FromPyObject)]
enum Definition {
    Expression(String),
    Number(f64),
}

/// The fields of `poynting._options.Options`.
#[derive(FromPyObject)]
pub(crate) struct OptionsArgument {
    frequencies: Vec<f64>,
    power: Option<f64>,
    tolerance: Option<f64>,
    run: Option<usize>,
    symbols: Vec<(String, Definition)>,
    medium: Option<MediumArgument>,
    method: Option<String>,
    accuracy: Option<f64>,
    second_opinion: bool,
}

impl OptionsArgument {
    fn options(&self) -> Result<Options> {
        let frequencies = self.frequencies.iter().map(|&hertz| Frequency::from_hertz(hertz));
        let mut options = Options::new().with_frequencies(frequencies.collect::<green::Result<Vec<_>>>()?);
        if let Some(watts) = self.power {
            options = options.with_power(watts);
        }
        if let Some(run) = self.run {
            options = options.with_run(run);
        }
        if let Some(accuracy) = self.accuracy {
            options = options.with_accuracy(accuracy);
        }
        if let Some(tolerance) = self.tolerance {
            options = options.with_tolerance(Tolerance::new(tolerance)?);
        }
        if let Some(medium) = self.medium {
            options = options.with_medium(medium.medium()?);
        }
        if let Some(name) = &self.method {
            options = options.with_method(name.parse()?);
        }
        for (name, definition) in &self.symbols {
            options = match definition {
                Definition::Expression(text) => options.with_symbol(name, text),
                Definition::Number(value) => options.with_symbol(name, value),
            };
        }
        Ok(if self.second_opinion { options } else { options.without_second_opinion() })
    }
}

/// A path and the bytes that it held.
type SavedFile<'py> = (OsString, Bound<'py, PyBytes>);

/// Positions, electric moments and magnetic moments.
type Elements<'py> = (Flat<'py, f64>, Flat<'py, Complex64>, Flat<'py, Complex64>);

/// An antenna at its first frequency.
pub(crate) enum Radiator {
    Whole(Arc<Radiation>),
    Partial(Box<PartialRadiation>),
}

impl Radiator {
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Whole(radiation) => radiation.diagnostics(),
            Self::Partial(partial) => partial.diagnostics(),
        }
    }
}

#[pyclass(frozen, module = "poynting._native")]
pub(crate) struct Antenna {
    pub(crate) antenna: study::Antenna,
    calls_python: bool,
    radiator: OnceLock<Radiator>,
}

/// A radiation that a theorem keeps alive.
struct Held(Arc<Radiation>);

impl green::Source for Held {
    forward_source!(|this| this.0.source(); all);
}

impl Antenna {
    fn new(antenna: study::Antenna, calls_python: bool) -> Self {
        Self { antenna, calls_python, radiator: OnceLock::new() }
    }

    pub(crate) fn run<T: Send>(&self, py: Python<'_>, job: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
        run_calling(py, self.calls_python, job)
    }

    /// Its currents are found on the first call.
    pub(crate) fn radiator(&self) -> Result<&Radiator> {
        if let Some(radiator) = self.radiator.get() {
            return Ok(radiator);
        }
        let radiator = match self.antenna.partial_radiation()? {
            Some(partial) => Radiator::Partial(Box::new(partial)),
            None => Radiator::Whole(Arc::new(self.antenna.radiation()?)),
        };
        Ok(self.radiator.get_or_init(|| radiator))
    }

    /// The same, if it is a source.
    pub(crate) fn radiation(&self) -> Result<Arc<Radiation>> {
        match self.radiator()? {
            Radiator::Whole(radiation) => Ok(Arc::clone(radiation)),
            // The library's error says what the pattern lacks.
            Radiator::Partial(_) => Ok(Arc::new(self.antenna.radiation()?)),
        }
    }
}

#[pymethods]
impl Antenna {
    /// Opens a file, and gives it with whatever had to be read because it was not among the `saved` files.
    #[staticmethod]
    fn open<'py>(
        py: Python<'py>,
        path: PathBuf,
        options: OptionsArgument,
        saved: BTreeMap<PathBuf, PyBackedBytes>,
    ) -> PyResult<(Self, Vec<SavedFile<'py>>)> {
        let (antenna, mut files) = run(py, || {
            let mut files: SavedFiles =
                saved.iter().map(|(path, bytes)| (path.clone(), bytes[..].into())).collect();
            Ok((study::Antenna::open_saved(&path, &options.options()?, &mut files)?, files))
        })?;
        files.retain(|path, _| !saved.contains_key(path));
        let read = files.into_iter().map(|(path, bytes)| (path.into_os_string(), PyBytes::new(py, &bytes)));
        Ok((Self::new(antenna, false), read.collect()))
    }

    #[staticmethod]
    fn of_source(name: &str, source: &Source, options: OptionsArgument) -> Result<Self> {
        Ok(Self::new(
            study::Antenna::of_source(name, source.given.clone(), &options.options()?)?,
            source.calls_python,
        ))
    }

    #[staticmethod]
    fn of_structure(
        py: Python<'_>,
        name: &str,
        structure: &Structure,
        options: OptionsArgument,
    ) -> PyResult<Self> {
        run(py, || {
            let model = structure.model(options.accuracy)?;
            Ok(Self::new(study::Antenna::of_model(name, &model, &options.options()?)?, false))
        })
    }

    fn frequencies(&self) -> Vec<f64> {
        self.antenna.frequencies().iter().map(|frequency| frequency.hertz()).collect()
    }

    /// The name of the method, if its currents are solved for.
    fn method(&self) -> Option<&'static str> {
        self.antenna.model().map(|model| model.method().name())
    }

    fn symbols(&self) -> Vec<(&str, f64)> {
        let symbols = self.antenna.deck().map(|deck| deck.symbols()).unwrap_or_default();
        symbols.iter().map(|symbol| (symbol.name.as_str(), symbol.value)).collect()
    }

    /// Those of the file.
    fn diagnostics(&self) -> Result<String> {
        told(self.antenna.diagnostics())
    }

    /// Finds the currents, and gives every diagnostic of them and of the file.
    fn solve(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, || told(self.radiator()?.diagnostics()))
    }

    /// The same currents, for a theorem.
    fn source(&self, py: Python<'_>) -> PyResult<Source> {
        self.run(py, || {
            let radiation = self.radiation()?;
            let diagnostics = radiation.diagnostics().to_vec();
            Ok(Source::new(Held(radiation), diagnostics))
        })
    }

    /// The report as JSON, and as labelled figures.
    fn report(&self, py: Python<'_>) -> PyResult<(String, Vec<(String, String)>)> {
        self.run(py, || {
            let mut report = match self.radiator()? {
                Radiator::Whole(radiation) => radiation.report()?,
                Radiator::Partial(partial) => partial.report()?,
            };
            // Worded as the command words them, so that the JSON is the command's.
            report.warnings = poynting_cli::sentences(&report.diagnostics);
            Ok((report_json(&report), report_figures(&report, study::Sweep::DEFAULT_REFERENCE)))
        })
    }

    /// E and H, which are NaN at a point without a field, and the diagnostics.
    fn fields<'py>(
        &self,
        py: Python<'py>,
        points: Reals<'_>,
    ) -> PyResult<(Flat<'py, Complex64>, Flat<'py, Complex64>, String)> {
        let points = triples(&points)?;
        let (mut e, mut h) =
            (blank::<Complex64>(py, 3 * points.len()), blank::<Complex64>(py, 3 * points.len()));
        let mut cells = e.as_slice_mut()?.chunks_mut(3).zip(h.as_slice_mut()?.chunks_mut(3));
        let diagnostics = self.run(py, || {
            let (radiation, list) = (self.radiation()?, Points::list(points.iter().copied()));
            let list = if points.len() == 1 { list.required() } else { list };
            let missing = ComplexVector::repeat(MISSING);
            let mut table = radiation.field_table(&list);
            for rows in &mut table {
                for (row, (e, h)) in rows?.into_iter().zip(&mut cells) {
                    let fields = row.fields.unwrap_or(Fields::new(missing, missing));
                    e.copy_from_slice(fields.electric.as_slice());
                    h.copy_from_slice(fields.magnetic.as_slice());
                }
            }
            told(&table.diagnostics())
        })?;
        Ok(((**e).clone(), (**h).clone(), diagnostics))
    }

    /// The currents as point elements, the medium's three constants, and the diagnostics.
    fn currents<'py>(&self, py: Python<'py>) -> PyResult<(Elements<'py>, [f64; 3], String)> {
        let (table, medium) = self.run(py, || {
            let radiation = self.radiation()?;
            Ok((radiation.current_table()?, radiation.source().wave().medium()))
        })?;
        let elements = (
            PyArray1::from_iter(py, table.rows.iter().flat_map(|element| element.position.iter().copied())),
            PyArray1::from_iter(py, table.rows.iter().flat_map(|element| element.electric.iter().copied())),
            PyArray1::from_iter(py, table.rows.iter().flat_map(|element| element.magnetic.iter().copied())),
        );
        let constants =
            [medium.relative_permittivity(), medium.relative_permeability(), medium.conductivity()];
        Ok((elements, constants, told(&table.diagnostics)?))
    }

    /// For each segment its start, its end and its radius, and apart from those its current.
    fn segments<'py>(&self, py: Python<'py>) -> PyResult<(Flat<'py, f64>, Flat<'py, Complex64>)> {
        let (shapes, currents): (Vec<_>, Vec<_>) = self.run(py, || {
            let radiation = self.radiation()?;
            let (solution, factor) =
                radiation.solution().ok_or_else(|| invalid("only a deck or a wire model has segments"))?;
            Ok(solution.segments().map(|own| (own.segment, own.current * factor)).unzip())
        })?;
        let numbers =
            shapes.iter().flat_map(|own| own.start.iter().chain(&own.end).chain([&own.radius]).copied());
        Ok((PyArray1::from_iter(py, numbers), PyArray1::from_vec(py, currents)))
    }

    fn deck_file(&self) -> Result<Vec<u8>> {
        Ok(self.antenna.deck_file()?)
    }
}
