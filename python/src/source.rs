//! A source that Python has built.

use std::sync::Arc;

use poynting::formats::Imported;
use poynting::green::{self, Diagnostic};
use poynting::study::GivenSource;
use pyo3::prelude::*;

use crate::arguments::told;
use crate::failure::Result;

/// What a theorem is applied to.
pub(crate) type Shared = Arc<dyn green::Source>;

#[pyclass(frozen, module = "poynting._native")]
pub(crate) struct Source {
    pub(crate) given: GivenSource,
    /// Whether a user's function is behind it.
    pub(crate) calls_python: bool,
}

impl Source {
    pub(crate) fn new(source: impl green::Source + 'static, diagnostics: Vec<Diagnostic>) -> Self {
        let source: Shared = Arc::new(source);
        let given = GivenSource { currents_alone: Arc::clone(&source), source, imported: None, diagnostics };
        Self { given, calls_python: false }
    }

    pub(crate) fn imported(imported: Imported, diagnostics: Vec<Diagnostic>) -> Result<Self> {
        let mut source = Self::new(imported.source()?, diagnostics);
        source.given.imported = Some(imported);
        Ok(source)
    }

    pub(crate) fn shared(&self) -> Shared {
        Arc::clone(&self.given.source)
    }
}

#[pymethods]
impl Source {
    fn diagnostics(&self) -> Result<String> {
        told(&self.given.diagnostics)
    }
}
