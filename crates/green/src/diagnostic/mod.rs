//! Warnings as values.

mod cause;
mod place;

use std::fmt;

pub use cause::{Cause, DiagnosticCode};
pub use place::Place;

use crate::Frequency;
use crate::units::readable;

/// A reason not to trust a result, or the reason why a figure is missing.
///
/// A program should tell diagnostics apart by their [`code`](Self::code) and read their
/// [`numbers`](Self::numbers), both of which are stable. Printing one gives a sentence for people, whose
/// wording may change. Those sentences are what the `warnings` of sources, files and reports hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    cause: Cause,
    places: Vec<Place>,
    further_places: usize,
    frequency: Option<Frequency>,
}

impl Diagnostic {
    /// What kind of warning it is.
    pub const fn code(&self) -> DiagnosticCode {
        self.cause.code()
    }

    /// The wires, cards or sources that it is about. It is empty for one about the whole model.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// How many more places have the same fault, and get no diagnostic of their own.
    pub const fn further_places(&self) -> usize {
        self.further_places
    }

    /// In a sweep, the first frequency at which it applies.
    pub const fn frequency(&self) -> Option<Frequency> {
        self.frequency
    }

    /// Its figures, unrounded, each with its name. [`DiagnosticCode`] lists the names.
    pub fn numbers(&self) -> Vec<(&'static str, f64)> {
        self.cause.numbers().into_iter().filter(|number| !number.1.is_nan()).collect()
    }

    /// The figure of this name, if it has one.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.numbers().into_iter().find(|number| number.0 == name).map(|number| number.1)
    }

    /// The same diagnostic, about one more place.
    #[doc(hidden)]
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.places.push(place);
        self
    }

    /// The same diagnostic, about these places in place of its own.
    #[doc(hidden)]
    #[must_use]
    pub fn with_places(self, places: Vec<Place>) -> Self {
        Self { places, ..self }
    }

    /// The same diagnostic, standing for so many others.
    #[doc(hidden)]
    #[must_use]
    pub fn with_further_places(self, further_places: usize) -> Self {
        Self { further_places, ..self }
    }

    /// The same diagnostic, as part of a sweep.
    #[doc(hidden)]
    #[must_use]
    pub fn with_frequency(self, frequency: Frequency) -> Self {
        Self { frequency: Some(frequency), ..self }
    }

    /// The sentence of each diagnostic.
    #[doc(hidden)]
    pub fn sentences(diagnostics: &[Self]) -> Vec<String> {
        diagnostics.iter().map(Self::to_string).collect()
    }
}

#[doc(hidden)]
impl From<Cause> for Diagnostic {
    fn from(cause: Cause) -> Self {
        Self { cause, places: Vec::new(), further_places: 0, frequency: None }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(frequency) = self.frequency {
            write!(f, "at {}: ", readable(frequency.hertz(), "Hz"))?;
        }
        let mut names: Vec<&str> = self.places.iter().filter_map(|place| place.name.as_deref()).collect();
        names.dedup();
        if !names.is_empty() {
            write!(f, "{}: ", names.join(" and "))?;
        }
        self.cause.fmt(f)?;
        match self.further_places {
            0 => Ok(()),
            count => write!(f, " (likewise in {count} more places)"),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Diagnostic {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Diagnostic", 6)?;
        fields.serialize_field("code", self.code().name())?;
        fields.serialize_field("message", &self.to_string())?;
        fields.serialize_field("places", &self.places)?;
        fields.serialize_field("further_places", &self.further_places)?;
        fields.serialize_field("frequency_hz", &self.frequency)?;
        fields.serialize_field("numbers", &std::collections::BTreeMap::from_iter(self.numbers()))?;
        fields.end()
    }
}
