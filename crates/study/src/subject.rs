//! What can be audited.

use std::path::{Path, PathBuf};

use poynting_audit::{Audit, audit_grid_within};
use poynting_equivalence::HuygensSurface;
use poynting_formats::{FieldFile, Imported, ReadError, Table};
use poynting_green::{Cause, Diagnostic, Fields, Vector, Wave};

use crate::antenna::Antenna;
use crate::document::{Document, Kind};
use crate::error::{Error, Result};
use crate::imports::{audit_surface, scan_has_no_audit};
use crate::options::{Options, without_effect};

/// A file that is to be audited.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A scene, a table of currents, a deck or a pattern. Its [`radiation`](Antenna::radiation) has the audit.
    Antenna(Antenna),
    /// A table of fields.
    Fields(SampledFields),
}

/// E and H on a grid or on a closed surface, as another program computed them.
#[derive(Clone, Debug)]
pub struct SampledFields {
    path: PathBuf,
    wave: Wave,
    samples: Samples,
    accuracy: Option<f64>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
enum Samples {
    Volume(Vec<(Vector, Fields)>),
    Surface(FieldFile),
}

impl Samples {
    fn parse(text: &str) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        // A scan has too few columns for a table of fields.
        let table = match (!FieldFile::has_normals(text)).then(|| Table::fields(text)).transpose() {
            Err(error) => FieldFile::parse(text).map(|_| None).map_err(|_| error)?,
            Ok(table) => table,
        };
        // Two planes of a volume have no point inside either.
        let is_hollow = |table: &Table<(Vector, Fields)>| {
            let points = || table.rows.iter().map(|row| row.0);
            let has_three_planes = |axis: usize| {
                let other = points().find(|point| point[axis] != table.rows[0].0[axis]);
                other.is_some_and(|other| {
                    points().any(|point| point[axis] != table.rows[0].0[axis] && point[axis] != other[axis])
                })
            };
            HuygensSurface::is_box(points()) && (0..3).all(has_three_planes)
        };
        match table.filter(|table| !is_hollow(table)) {
            Some(table) => Ok((Self::Volume(table.rows), table.diagnostics)),
            None => FieldFile::parse(text)
                .map(|file| (file.diagnostics().to_vec(), file))
                .map(|(diagnostics, file)| (Self::Surface(file), diagnostics)),
        }
    }
}

impl Subject {
    /// Reads whatever [`Antenna::open`] reads, or a table of fields. A table's header tells which it is.
    ///
    /// A table of fields takes only the medium, the accuracy and the first frequency from the options. Its diagnostics name
    /// any other.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let document = Document::read(path, Kind::of(path, options)?)?;
        if document.kind != Kind::Table || !Table::holds_fields(&document.text) {
            return Antenna::from_document(document, options).map(Self::Antenna);
        }
        let wave = Wave::new(document.table_frequency(options)?, options.medium.unwrap_or_default());
        let wave = wave.map_err(|error| document.error(error))?;
        let ((samples, mut diagnostics), count) =
            (document.parse(Samples::parse)?, options.frequencies.len());
        let others = [
            (count > 1).then(|| {
                Cause::FirstFrequency { count: count as f64, frequency_hz: wave.frequency().hertz() }.into()
            }),
            without_effect(
                "power",
                options.power.is_some(),
                "a table of fields is judged alike at any power",
            ),
            without_effect(
                "tolerance",
                options.tolerance.is_some(),
                "the limits for a table of fields come from its grid and from the accuracy",
            ),
        ];
        let for_solvers = Options { accuracy: None, ..options.clone() };
        diagnostics.extend(others.into_iter().flatten().chain(for_solvers.idle_for(None)));
        Ok(Self::Fields(SampledFields {
            path: path.to_owned(),
            wave,
            samples,
            accuracy: options.accuracy,
            diagnostics,
        }))
    }
}

impl SampledFields {
    /// What is doubtful about the table itself, and the options that have no effect on it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Checks the fields against Maxwell's equations, to the accuracy of the options. A grid is otherwise taken to be
    /// exact, and a surface may be 3% off.
    pub fn audit(&self) -> Result<Audit> {
        let found = match &self.samples {
            Samples::Volume(rows) => audit_grid_within(self.wave, rows, self.accuracy.unwrap_or(0.0)),
            Samples::Surface(file) => file.import(self.wave).and_then(|(imported, _)| match imported {
                Imported::Surface(surface) => Ok(audit_surface(&surface, self.accuracy)),
                _ => Err(scan_has_no_audit()),
            }),
        };
        found.map_err(|error| Error::new(&self.path, error))
    }
}
