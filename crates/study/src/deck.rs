//! A deck under some options.

use poynting_formats::{Deck, Symbol};
use poynting_green::{Cause, Diagnostic, DiagnosticCode, Frequency};
use poynting_wires::Model;

use crate::document::Document;
use crate::error::{ErrorKind, Result};
use crate::options::Options;

/// The run of a deck that some options choose, with their method.
pub(crate) struct ChosenRun {
    pub(crate) model: Model,
    /// The deck's own.
    pub(crate) frequencies: Vec<Frequency>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

pub(crate) fn read(document: &Document, options: &Options) -> Result<(Deck, ChosenRun)> {
    let deck = document.parse(|text| Deck::parse(text, &options.overrides()))?;
    let count = deck.runs().len();
    let run = options
        .run
        .map_or(Some(deck.default_run_index()), |run| run.checked_sub(1))
        .and_then(|index| deck.runs().get(index));
    let run = run.ok_or_else(|| document.error(ErrorKind::NoSuchRun { count }))?;
    let mut diagnostics = run.diagnostics().to_vec();
    diagnostics
        .retain(|diagnostic| options.method.is_none() || diagnostic.code() != DiagnosticCode::BuriedWires);
    // A run of late cards says so itself.
    if count > deck.default_run_index() + 1 && options.run.is_none() {
        diagnostics
            .push(Cause::FirstRun { count: count as f64, run: (deck.default_run_index() + 1) as f64 }.into());
    }
    let model = options.applied_to(run.model()).map_err(|error| document.error(error))?;
    let frequencies = run.frequencies().to_vec();
    Ok((deck, ChosenRun { model, frequencies, diagnostics }))
}

/// The symbol of a name, if it can be varied.
pub(crate) fn variable<'a>(deck: &'a Deck, name: &str) -> poynting_green::Result<&'a Symbol> {
    let refuse = |reason: String| Err(poynting_green::Error::invalid(reason));
    let names = Vec::from_iter(deck.symbols().iter().take(40).map(|symbol| symbol.name.as_str()));
    match deck.symbols().iter().find(|symbol| symbol.name.to_lowercase() == name.trim().to_lowercase()) {
        None if names.is_empty() => refuse(format!(
            "the deck has no symbols; define `{name}` on an SY card, and use it in place of a number"
        )),
        None => refuse(format!("the deck has no symbol `{name}` to vary; it has {}", names.join(", "))),
        Some(symbol) if !symbol.is_used => {
            refuse(format!("varying `{name}` has no effect, since no card that is modelled uses it"))
        }
        Some(symbol) if symbol.is_redefined => {
            refuse(format!("the deck gives `{name}` several values; give each a name of its own"))
        }
        Some(symbol) => Ok(symbol),
    }
}
