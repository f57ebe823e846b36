//! Files of fields and of patterns, which hold only at their own frequencies.

use poynting_audit::{Audit, Check, CheckKind};
use poynting_equivalence::HuygensSurface;
use poynting_formats::{FieldFile, Imported, PatternFile, PatternFormat};
use poynting_green::units::readable;
use poynting_green::{Diagnostic, DiagnosticCode, Error, Frequency, Medium, Wave};

use crate::document::Document;
use crate::error::Result;
use crate::options::Options;

/// The error that a surface may have if its maker claims no accuracy. It is where the warnings begin.
const USUAL_ERROR: f64 = 0.03;

const MISTAKES: [DiagnosticCode; 3] =
    [DiagnosticCode::TimeConvention, DiagnosticCode::MissingFace, DiagnosticCode::OtherFrequency];

pub(crate) enum Import {
    Fields(FieldFile, Wave),
    Pattern {
        file: PatternFile,
        run: Option<usize>,
        /// For a file that names no frequency: the one that was given, or one for each of its patterns.
        given: Vec<Frequency>,
    },
}

fn only_at(frequency: Frequency) -> Error {
    Error::Unavailable(format!(
        "its data are for one frequency, which was given as {}",
        readable(frequency.hertz(), "Hz")
    ))
}

impl Import {
    pub(crate) fn fields(document: &Document, options: &Options) -> Result<Self> {
        let wave =
            Wave::new(document.table_frequency(options)?, options.medium.unwrap_or(Medium::FREE_SPACE));
        Ok(Self::Fields(document.parse(FieldFile::parse)?, wave.map_err(|error| document.error(error))?))
    }

    pub(crate) fn pattern(document: &Document, format: PatternFormat, options: &Options) -> Result<Self> {
        document.kind.check(&document.path, options)?;
        let (file, count) =
            (document.parse(|text| PatternFile::parse(text, format))?, options.frequencies.len());
        if !file.frequencies().is_empty() {
            return Ok(Self::Pattern { file, run: options.run, given: Vec::new() });
        }
        document.table_frequency(options)?;
        if count > 1 && (count != file.count() || options.run.is_some()) {
            let cause = format!(
                "it has {} pattern(s) and names no frequency; give one frequency, or else one for each and no run",
                file.count()
            );
            return Err(document.error(Error::invalid(cause)));
        }
        Ok(Self::Pattern { file, run: options.run, given: options.frequencies.clone() })
    }

    /// There is at least one.
    pub(crate) fn frequencies(&self) -> Vec<Frequency> {
        match self {
            Self::Fields(_, wave) => vec![wave.frequency()],
            Self::Pattern { file, given, .. } => [file.frequencies(), given].concat(),
        }
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        if let Self::Fields(file, _) = self { file.diagnostics().to_vec() } else { Vec::new() }
    }

    /// Which of a file's patterns is for a frequency.
    fn choice(
        document: &Document,
        run: Option<usize>,
        given: &[Frequency],
        frequency: Frequency,
    ) -> Result<Option<usize>> {
        match given.iter().position(|&own| own == frequency) {
            Some(index) if given.len() > 1 => Ok(Some(index + 1)),
            None if !given.is_empty() => Err(document.error(only_at(given[0]))),
            _ => Ok(run),
        }
    }

    pub(crate) fn at(
        &self,
        document: &Document,
        frequency: Frequency,
    ) -> Result<(Imported, Vec<Diagnostic>)> {
        match self {
            Self::Fields(file, wave) if wave.frequency() == frequency => {
                file.import(*wave).map_err(|error| document.error(error))
            }
            Self::Fields(_, wave) => Err(document.error(only_at(wave.frequency()))),
            Self::Pattern { file, run, given } => {
                let choice = Self::choice(document, *run, given, frequency)?;
                file.import(Wave::free_space(frequency), choice)
                    .map_err(|error| document.error_in_text(error))
            }
        }
    }

    pub(crate) fn is_partial(&self, document: &Document, frequency: Frequency) -> Result<bool> {
        let Self::Pattern { file, run, given } = self else { return Ok(false) };
        let choice = Self::choice(document, *run, given, frequency)?;
        file.is_partial(Wave::free_space(frequency), choice).map_err(|error| document.error_in_text(error))
    }

    pub(crate) fn is_grasp_scaled(&self) -> bool {
        matches!(self, Self::Pattern { file, .. } if file.is_grasp_scaled())
    }
}

pub(crate) fn scan_has_no_audit() -> Error {
    Error::Unavailable(
        "any two components on one plane obey Maxwell's equations, so a scan has nothing to audit".into(),
    )
}

/// Any currents solve Maxwell's equations, so the one check of a surface's samples is their own estimate of their error.
pub(crate) fn audit_surface(surface: &HuygensSurface, accuracy: Option<f64>) -> Audit {
    // A mistake that is known by name can leave little inside a large surface, and no claim of accuracy excuses it.
    let is_mistaken = surface.diagnostics().iter().any(|own| MISTAKES.contains(&own.code()));
    let limit = accuracy.filter(|&claim| !is_mistaken || claim < USUAL_ERROR).unwrap_or(USUAL_ERROR);
    let check = Check::measured(
        "equivalence theorem",
        "sampled fields",
        CheckKind::Numerical,
        surface.error(),
        limit,
    );
    let mut audit = Audit::new(vec![check], Diagnostic::sentences(surface.diagnostics()), Vec::new());
    audit.data_error = Some(surface.error());
    audit
}
