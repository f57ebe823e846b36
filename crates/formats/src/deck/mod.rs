//! NEC decks as people save them: NEC-2's cards, in 4nec2's dialect.
//!
//! A deck is read in three steps. `card`, `layout` and `fields` cut its text up, `reader` works the cards into a
//! `description`, and `build` makes a model of each run in that.

mod build;
mod card;
mod curves;
mod description;
mod directive;
mod expression;
mod fields;
mod geometry;
mod ground;
mod group;
mod kinds;
mod layout;
mod loads;
mod log;
mod program;
mod reader;
mod sources;
mod symbol;
mod symbols;
mod tags;

use std::sync::Arc;

use poynting_green::{Cause, Diagnostic, Frequency};
use poynting_wires::{Method, Model};

use self::description::Description;
pub use self::symbol::Symbol;
use crate::error::ReadError;
use crate::text::edit;

/// A NEC deck, read into models that are ready to solve.
///
/// ```
/// use poynting_formats::Deck;
///
/// let text = "SY half = 10 m\nGW 1 21 0 -half 0  0 half 0 #14\nGE\nEX 0 1 50%\nFR 0 1 0 0 7.1";
/// let deck = Deck::parse(text, &[("half", "10.3")])?;
/// let run = &deck.runs()[0];
/// let solution = run.model().solve(run.frequencies()[0])?;
/// assert!(solution.feeds()[0].impedance().unwrap().im.abs() < 10.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Deck {
    runs: Vec<Run>,
    default_run: usize,
    symbols: Vec<Symbol>,
}

/// One model and its frequencies: what the deck had set up when it came to a run card.
#[derive(Clone, Debug)]
pub struct Run {
    model: Model,
    frequencies: Arc<[Frequency]>,
    diagnostics: Vec<Diagnostic>,
    warnings: Vec<String>,
}

impl Deck {
    /// The most cards in a deck, apart from comments.
    pub const MAX_CARDS: usize = description::MAX_CARDS;
    /// The most runs in a deck.
    pub const MAX_RUNS: usize = description::MAX_RUNS;
    /// The most frequencies in a run.
    pub const MAX_FREQUENCIES: usize = description::MAX_FREQUENCIES;

    /// Reads a deck. Each override is the name of one of its symbols, and an expression to take the place
    /// of that symbol's definition.
    pub fn parse(text: &str, overrides: &[(&str, &str)]) -> Result<Self, ReadError> {
        let Description { structures, diagnostics: common, symbols } = reader::describe(text, overrides)?;
        let (mut runs, default_run) = (Vec::new(), structures[0].default_run);
        let method = directive::method(text)?;
        for structure in structures {
            let bare = build::bare_model(structure.wires, method.unwrap_or_default())?;
            for run in structure.runs {
                let (mut model, mut diagnostics) =
                    (build::model(&bare, &run)?, [&run.diagnostics, &common[..]].concat());
                if method.is_none() && model.has_buried_wires() {
                    model.set_method(Method::Galerkin);
                    diagnostics.push(Cause::BuriedWires {}.into());
                }
                let warnings = Diagnostic::sentences(&diagnostics);
                runs.push(Run { model, frequencies: run.frequencies, diagnostics, warnings });
            }
        }
        Ok(Self { runs, default_run, symbols })
    }

    /// A deck's file with some overrides written in place of their symbols' definitions. Every other byte stays as it is,
    /// whatever the encoding and the line ends.
    ///
    /// ```
    /// use poynting_formats::Deck;
    ///
    /// let file = "SY half = 10 m ' each arm\r\nGW 1 21 0 -half 0  0 half 0 #14\r\nEX 0 1 50%";
    /// let longer = Deck::rewrite(file.as_bytes(), &[("half", "10.3 m")])?;
    /// assert_eq!(longer, file.replace("10 m", "10.3 m").as_bytes());
    /// # Ok::<(), poynting_formats::ReadError>(())
    /// ```
    pub fn rewrite(file: &[u8], overrides: &[(&str, &str)]) -> Result<Vec<u8>, ReadError> {
        edit(file, |text| {
            let mut edits = Vec::new();
            for Symbol { name, spans, .. } in reader::describe(text, overrides)?.symbols {
                let own =
                    overrides.iter().rfind(|(other, _)| other.trim().to_lowercase() == name.to_lowercase());
                // An expression may hold a line end, and a card may not.
                let words = own.map(|(_, text)| text.split_whitespace().collect::<Vec<_>>().join(" "));
                edits.extend(spans.into_iter().filter_map(|span| Some((span, words.clone()?))));
            }
            Ok(edits)
        })
    }

    /// The symbols, in the order in which they are first defined.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The value of an expression in the decks' dialect, such as `450mm`. It may use the [`symbols`](Self::symbols).
    #[doc(hidden)]
    pub fn evaluate(&self, expression: &str) -> Result<f64, ReadError> {
        let value =
            |name: &str| Some(self.symbols.iter().find(|symbol| symbol.name.to_lowercase() == name)?.value);
        expression::evaluate(expression, &value, &|_| ()).map_err(ReadError::new)
    }

    /// The index in [`runs`](Self::runs) of the one to take if nobody chooses. It is 0, unless cards follow the
    /// deck's only run cards. xnec2c saves decks so, and reads them whole before it runs them. Nor is it 0
    /// if an `RP` card in the first group of run cards gives a cliff its shape: then it is that card's run.
    pub const fn default_run_index(&self) -> usize {
        self.default_run
    }

    /// The runs, in the deck's order. There is at least one.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }
}

impl Run {
    /// The wires, with their feeds, loads, networks and ground. Its method is NEC-2's, unless the deck has buried wires or
    /// holds the comment `CM poynting: method=galerkin`.
    pub const fn model(&self) -> &Model {
        &self.model
    }

    /// The frequencies. There is at least one.
    pub fn frequencies(&self) -> &[Frequency] {
        &self.frequencies
    }

    /// Where the deck may not mean what it seems to. A solution has diagnostics of its own, about the model.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The sentence of each of the [`diagnostics`](Self::diagnostics).
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
