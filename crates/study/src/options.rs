use poynting_green::{Cause, Diagnostic, Frequency, Medium, Place, Result, Tolerance, check};
use poynting_wires::{Method, Model};

/// A warning that an option has no effect, if it was given.
pub(crate) fn without_effect(option: &str, is_given: bool, reason: &'static str) -> Option<Diagnostic> {
    is_given
        .then(|| Diagnostic::from(Cause::NoEffect { reason }).at(Place::new(Some(option.into()), None, None)))
}

/// How a file is to be taken. The default takes it as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub(crate) frequencies: Vec<Frequency>,
    pub(crate) power: Option<f64>,
    pub(crate) tolerance: Option<Tolerance>,
    pub(crate) run: Option<usize>,
    pub(crate) symbols: Vec<(String, String)>,
    pub(crate) medium: Option<Medium>,
    pub(crate) method: Option<Method>,
    pub(crate) accuracy: Option<f64>,
    pub(crate) skips_second_opinion: bool,
}

impl Options {
    /// The most frequencies.
    pub const MAX_FREQUENCIES: usize = 100_000;

    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the file's own frequencies. A table has none, and so needs this.
    #[must_use]
    pub fn with_frequencies(self, frequencies: impl IntoIterator<Item = Frequency>) -> Self {
        // One past the limit is enough to refuse them.
        Self { frequencies: frequencies.into_iter().take(Self::MAX_FREQUENCIES + 1).collect(), ..self }
    }

    /// Scales the currents so that the feeds accept this many watts.
    #[must_use]
    pub fn with_power(self, watts: f64) -> Self {
        Self { power: Some(watts), ..self }
    }

    /// Sets the relative error that fields and figures may have.
    #[must_use]
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Chooses a run of a deck, or one of a file's patterns that no frequency tells apart, counted from 1.
    #[must_use]
    pub fn with_run(self, run: usize) -> Self {
        Self { run: Some(run), ..self }
    }

    /// Replaces the definition of a deck's symbol with a number or an expression.
    #[must_use]
    pub fn with_symbol(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.symbols.push((name.into(), value.to_string()));
        self
    }

    /// Puts a table's currents or fields in a medium other than free space.
    #[must_use]
    pub fn with_medium(self, medium: Medium) -> Self {
        Self { medium: Some(medium), ..self }
    }

    /// Chooses how a deck is solved, whatever its comments say.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Sets the relative error that the Galerkin method may leave, in a result or in a second opinion. For the audit of a
    /// table of fields, it is the accuracy that their maker claims.
    #[must_use]
    pub fn with_accuracy(self, accuracy: f64) -> Self {
        Self { accuracy: Some(accuracy), ..self }
    }

    /// Does not check a result of NEC-2's method against the Galerkin method.
    #[must_use]
    pub fn without_second_opinion(self) -> Self {
        Self { skips_second_opinion: true, ..self }
    }

    /// The symbols, as a deck takes them.
    pub(crate) fn overrides(&self) -> Vec<(&str, &str)> {
        self.symbols.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
    }

    /// A model with the method and the accuracy that were chosen.
    pub(crate) fn applied_to(&self, model: &Model) -> Result<Model> {
        let mut model = model.clone();
        model.set_method(self.method.unwrap_or(model.method()));
        model.set_accuracy(self.accuracy.unwrap_or(model.accuracy()))?;
        Ok(model)
    }

    /// The warnings that the solver's options have no effect, on a deck that this method solves or on another file.
    pub(crate) fn idle_for(&self, method: Option<Method>) -> impl Iterator<Item = Diagnostic> {
        let given = [
            ("method", self.method.is_some()),
            ("accuracy", self.accuracy.is_some()),
            ("no-second-opinion", self.skips_second_opinion),
        ];
        let reason = move |option| match (method, option) {
            (None, _) => Some("only a deck's currents are solved for"),
            (Some(Method::Nec2), "accuracy") if self.skips_second_opinion => {
                Some("only the galerkin method has an accuracy")
            }
            (Some(Method::Galerkin), "no-second-opinion") => {
                Some("only a result of nec2 gets a second opinion")
            }
            _ => None,
        };
        given
            .into_iter()
            .filter_map(move |(option, is_given)| without_effect(option, is_given, reason(option)?))
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.accuracy.map(Model::check_accuracy).transpose()?;
        self.power.map(|watts| check::positive("the power", watts)).transpose()?;
        check::within_limit(
            "the number of frequencies",
            self.frequencies.len() as f64,
            Self::MAX_FREQUENCIES as f64,
        )
    }
}
