//! A source that comes from a program, and not from a file.

use std::fmt;
use std::sync::Arc;

use poynting_formats::Imported;
use poynting_green::{Diagnostic, Source};

/// A source, with what a file would have told about it.
#[derive(Clone)]
pub struct GivenSource {
    /// The source.
    pub source: Arc<dyn Source>,
    /// The same without any ground.
    pub currents_alone: Arc<dyn Source>,
    /// Or the same, if it was made from fields or a pattern.
    pub imported: Option<Imported>,
    /// What is doubtful about it.
    pub diagnostics: Vec<Diagnostic>,
}

impl fmt::Debug for GivenSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GivenSource").field("wave", &self.source.wave()).finish_non_exhaustive()
    }
}
