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
mod symbols;
mod tags;

use std::sync::Arc;

use poynting_green::{Cause, Diagnostic, Frequency};
use poynting_wires::{Method, Model};

use self::description::Description;
use crate::error::ReadError;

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
        let Description { structures, diagnostics: common } = reader::describe(text, overrides)?;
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
        Ok(Self { runs, default_run })
    }

    /// The index in [`runs`](Self::runs) of the one to take if nobody chooses. It is 0, unless cards follow the
    /// deck's only run cards. xnec2c saves decks so, and reads them whole before it runs them. Nor is it 0
    /// if an `RP` card in the first group of run cards gives a cliff its shape: then it is that card's run.
    pub const fn default_run(&self) -> usize {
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
