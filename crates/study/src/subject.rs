//! What can be audited.

use std::path::{Path, PathBuf};

use poynting_audit::{Audit, audit_grid};
use poynting_formats::Table;
use poynting_green::{Cause, Diagnostic, Fields, Vector, Wave};

use crate::antenna::Antenna;
use crate::document::{Document, Kind};
use crate::error::{Error, Result};
use crate::options::{Options, without_effect};

/// A file that is to be audited.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A scene, a table of currents or a deck. Its [`radiation`](Antenna::radiation) has the audit.
    Antenna(Antenna),
    /// A table of fields.
    Fields(SampledFields),
}

/// E and H on a grid, as another program computed them.
#[derive(Clone, Debug)]
pub struct SampledFields {
    path: PathBuf,
    wave: Wave,
    table: Table<(Vector, Fields)>,
}

impl Subject {
    /// Reads whatever [`Antenna::open`] reads, or a table of fields. A table's header tells which it is.
    ///
    /// A table of fields takes only the medium and the first frequency from the options. Its diagnostics name any other.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let document = Document::read(path, Kind::of(path, options)?)?;
        if document.kind != Kind::Table || !Table::holds_fields(&document.text) {
            return Antenna::from_document(document, options).map(Self::Antenna);
        }
        let wave = Wave::new(document.table_frequency(options)?, options.medium.unwrap_or_default());
        let wave = wave.map_err(|error| document.error(error))?;
        let (mut table, count) = (document.parse(Table::fields)?, options.frequencies.len());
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
                "the limits for a table of fields come from its grid",
            ),
        ];
        table.diagnostics.extend(others.into_iter().flatten().chain(options.idle_for(None)));
        Ok(Self::Fields(SampledFields { path: path.to_owned(), wave, table }))
    }
}

impl SampledFields {
    /// What is doubtful about the table itself, and the options that have no effect on it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.table.diagnostics
    }

    /// Checks the fields against Maxwell's equations.
    pub fn audit(&self) -> Result<Audit> {
        audit_grid(self.wave, &self.table.rows).map_err(|error| Error::new(&self.path, error))
    }
}
