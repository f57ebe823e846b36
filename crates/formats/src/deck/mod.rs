//! NEC decks as people save them: NEC-2's cards, in 4nec2's dialect.

mod card;
mod expression;
mod geometry;
mod ground;
mod program;
mod structure;
mod symbols;

use std::sync::Arc;

use poynting_green::Frequency;
use poynting_wires::Model;

use self::card::{Card, Fields};
use self::geometry::Geometry;
use self::program::Program;
use self::symbols::Symbols;
use crate::ReadError;

type Result<T> = std::result::Result<T, ReadError>;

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
}

/// One model and its frequencies: what the deck had set up when it came to a run card.
#[derive(Clone, Debug)]
pub struct Run {
    model: Model,
    frequencies: Arc<[Frequency]>,
    warnings: Vec<String>,
}

impl Deck {
    /// The most cards in a deck, apart from comments.
    pub const MAX_CARDS: usize = 200_000;
    /// The most runs in a deck.
    pub const MAX_RUNS: usize = 10_000;
    /// The most frequencies in a run.
    pub const MAX_FREQUENCIES: usize = 100_000;

    /// Reads a deck. Each override is the name of one of its symbols, and an expression to take the place
    /// of that symbol's definition.
    pub fn parse(text: &str, overrides: &[(&str, &str)]) -> std::result::Result<Self, ReadError> {
        let mut reader = Reader {
            symbols: Symbols::new(overrides),
            geometry: Geometry::default(),
            program: None,
            log: Log::default(),
        };
        for (count, card) in card::cards(text).enumerate() {
            if count == Self::MAX_CARDS {
                return Err(card.error(format!("the deck has over {} cards", Self::MAX_CARDS)));
            }
            reader.read(&card).map_err(|error| card.place(error))?;
        }
        reader.symbols.check_overrides()?;
        let program = reader.program.map_or_else(|| Program::new(&reader.geometry, false), Ok)?;
        Ok(Self { runs: program.finish(&mut reader.log)? })
    }

    /// The runs, in the deck's order. There is at least one.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }
}

impl Run {
    /// The wires, with their feeds, loads, networks and ground.
    pub const fn model(&self) -> &Model {
        &self.model
    }

    /// The frequencies. There is at least one.
    pub fn frequencies(&self) -> &[Frequency] {
        &self.frequencies
    }

    /// Where the deck may not mean what it seems to, a sentence each. A solution has its own warnings,
    /// about the model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

struct Reader<'a> {
    symbols: Symbols<'a>,
    geometry: Geometry,
    /// Begins where the geometry ends.
    program: Option<Program>,
    log: Log,
}

impl Reader<'_> {
    fn read(&mut self, card: &Card) -> Result<()> {
        let name = card.name();
        if name == "SY" {
            return self.symbols.define(card);
        }
        let fields = Fields::new(card, &self.symbols);
        match (name, &mut self.program) {
            ("SP" | "SM" | "SC", _) => {
                Err(refused(name, "surface patches", "replace them with a grid of wires"))
            }
            ("GF", _) => {
                Err(refused(name, "stored Green's function files", "put that structure's cards in this deck"))
            }
            ("NX", _) => {
                Err(refused(name, "several structures in one deck", "save each in a file of its own"))
            }
            ("GW" | "GC" | "GA" | "GH" | "GM" | "GR" | "GX" | "GS", None) => {
                self.geometry.read(&fields, &mut self.log)
            }
            ("GE", None) => {
                self.program = Some(Program::new(&self.geometry, fields.integer(0)? > 0)?);
                Ok(())
            }
            ("GW" | "GC" | "GA" | "GH" | "GM" | "GR" | "GX" | "GS" | "GE", Some(_)) => {
                Err(ReadError::new(format!("{name} comes after the end of the geometry"))
                    .with_help("put all geometry first, then one GE, then the other cards"))
            }
            (_, Some(program)) => program.read(&fields, &mut self.log),
            (_, None) => {
                program::check_known(name)?;
                self.program.insert(Program::new(&self.geometry, false)?).read(&fields, &mut self.log)
            }
        }
    }
}

fn refused(card: &str, what: &str, remedy: &str) -> ReadError {
    ReadError::new(format!("{card}: {what} are not modelled")).with_help(remedy)
}

/// The warnings so far, and the work.
#[derive(Default)]
struct Log {
    warnings: Vec<String>,
    work: usize,
}

impl Log {
    const MAX_WARNINGS: usize = 20;
    /// A short card can touch every segment or make many frequencies, so their total has a limit too.
    const MAX_WORK: usize = 20_000_000;

    fn warn(&mut self, line: usize, text: impl std::fmt::Display) {
        let warning = format!("line {line}: {text}");
        if self.warnings.len() < Self::MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        } else if self.warnings.len() == Self::MAX_WARNINGS {
            self.warnings.push("further warnings about the deck are left out".into());
        }
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.work = self.work.saturating_add(steps);
        if self.work <= Self::MAX_WORK {
            return Ok(());
        }
        Err(ReadError::new(format!(
            "the cards touch over {} segments and frequencies in all",
            Self::MAX_WORK
        ))
        .with_help("split the deck"))
    }
}
