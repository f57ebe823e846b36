//! Cards into a description.

use poynting_green::{Cause, Diagnostic, check};

use super::card::{self, Card};
use super::description::{Description, MAX_CARDS, MAX_RUNS, Structure};
use super::fields::Fields;
use super::geometry::Geometry;
use super::kinds::{Role, role};
use super::log::{Log, on_line};
use super::program::Program;
use super::symbols::Symbols;
use crate::error::{ReadError, Result};

/// What a deck says, with the definitions of some symbols replaced.
pub(super) fn describe(text: &str, overrides: &[(&str, &str)]) -> Result<Description> {
    if let Some(card) = card::cards(text).take_while(|card| card.name() != "EN").nth(MAX_CARDS) {
        return Err(card.error(format!("the deck has over {MAX_CARDS} cards")));
    }
    let (mut symbols, mut log, mut cards) = (Symbols::new(overrides), Log::default(), card::cards(text));
    let (mut structures, mut diagnostics, mut next_on) = (Vec::<Structure>::new(), Vec::new(), None);
    loop {
        let reader =
            Reader { symbols: &mut symbols, log: &mut log, geometry: Geometry::default(), program: None };
        let runs: usize = structures.iter().map(|structure| structure.runs.len()).sum();
        let (structure, last) = match (reader.structure(&mut cards, next_on.is_none(), runs), next_on) {
            (Ok(found), _) => found,
            // The runs before it are whole, and are what NEC would print before it stopped.
            (Err(error), Some(line)) if runs > 0 => {
                diagnostics.push(on_line(line, Cause::UnreadStructure { reason: error.to_string() }));
                break;
            }
            (Err(error), _) => return Err(error),
        };
        structures.extend(structure);
        match last {
            Some(card) if card.name() == "NX" => next_on = Some(card.line),
            end => {
                diagnostics.extend(end.map_or(Ok(None), |end| after_the_end(&end, &mut cards))?);
                break;
            }
        }
        log.diagnostics.clear();
    }
    symbols.check_overrides()?;
    diagnostics.extend(symbols.idle_overrides().map(Diagnostic::from));
    let last_line = structures.last().map_or(1, |structure| structure.last_line);
    structures.retain(|structure| !structure.runs.is_empty());
    if structures.is_empty() {
        return Err(ReadError::new("the deck ends without a source")
            .with_help("add an EX card")
            .on_line(last_line));
    }
    Ok(Description { structures, diagnostics, symbols: symbols.into_list() })
}

/// Notes may follow `EN`, but cards there are not read. A word that merely begins with those letters must lose none.
fn after_the_end<'a>(end: &Card, rest: &mut impl Iterator<Item = Card<'a>>) -> Result<Option<Diagnostic>> {
    let acts =
        |card: &Card| matches!(role(card.name()), Ok(Role::Geometry | Role::Setting)) && !card.is_in_a_word();
    match rest.find(acts) {
        Some(_) if end.is_in_a_word() && !end.whole.eq_ignore_ascii_case("end") => Err(end
            .error("the line begins like the EN card, which would end the deck before its last cards")
            .with_help("if the line is a comment, begin it with CM")),
        card => Ok(card.map(|card| {
            on_line(
                card.line,
                Cause::IgnoredLine { reason: "this card and any after it follow EN, and are not read" },
            )
        })),
    }
}

/// Reads one structure.
struct Reader<'r, 'a> {
    symbols: &'r mut Symbols<'a>,
    log: &'r mut Log,
    geometry: Geometry,
    /// Begins where the geometry ends.
    program: Option<Program>,
}

impl Reader<'_, '_> {
    /// The structure, and the `NX` or `EN` card that ends it. Only the first must have any wires.
    fn structure<'c>(
        mut self,
        cards: &mut impl Iterator<Item = Card<'c>>,
        is_first: bool,
        earlier_runs: usize,
    ) -> Result<(Option<Structure>, Option<Card<'c>>)> {
        let mut last = None;
        for card in cards {
            let role = role(card.name()).map_err(|error| card.place(error))?;
            if matches!(role, Role::NextStructure | Role::End) {
                last = Some(card);
                break;
            }
            self.read(&card, role).map_err(|error| card.place(error))?;
        }
        let program = match self.program {
            None if !is_first && self.geometry.is_empty() => return Ok((None, last)),
            None => Program::new(&self.geometry, None, self.log)?,
            Some(program) => program,
        };
        let structure = program.finish(self.log)?;
        check::within_limit(
            "the number of runs",
            (earlier_runs + structure.runs.len()) as f64,
            MAX_RUNS as f64,
        )?;
        Ok((Some(structure), last))
    }

    fn read(&mut self, card: &Card, role: Role) -> Result<()> {
        if role == Role::Symbols {
            return self.symbols.define(card, self.log);
        }
        let (fields, log) = (Fields::new(card, self.symbols), &mut *self.log);
        let has_no_numbers = matches!(role, Role::Run | Role::OutputOnly | Role::Refinement);
        if has_no_numbers && card.is_in_a_word() && fields.peek(0).is_none() {
            log.warn(
                card.line,
                Cause::IgnoredLine { reason: "the line is no card, and is taken for a comment" },
            );
            return Ok(());
        }
        // These come first, so that a run card's own run has them.
        if !card.continuations.is_empty() {
            log.warn(card.line + 1, Cause::ContinuedCard { card: card.name().into() });
        }
        if fields.holds_a_card() {
            log.warn(
                card.line,
                Cause::IgnoredLine { reason: "a second card on this line is not read; give it its own line" },
            );
        }
        match (role, &mut self.program) {
            (Role::OutputOnly, _) => return Ok(()),
            (Role::Refinement, _) => {
                let reason = "the card refines NEC-4's method, and has no effect on the methods here";
                log.warn(card.line, Cause::IgnoredLine { reason });
                return Ok(());
            }
            (Role::Geometry, None) => self.geometry.read(&fields, log)?,
            (Role::EndOfGeometry, None) => {
                // The further fields choose NEC-4's checks of the geometry.
                fields.pass_over(1..);
                self.program =
                    Some(Program::new(&self.geometry, Some((card.line, fields.integer(0)?)), log)?);
            }
            (Role::Geometry | Role::EndOfGeometry, Some(_)) => {
                return Err(ReadError::new(format!("{} comes after the end of the geometry", card.name()))
                    .with_help("put all geometry first, then one GE, then the other cards"));
            }
            (_, Some(program)) => program.read(&fields, role, log)?,
            (_, None) => {
                self.program.insert(Program::new(&self.geometry, None, log)?).read(&fields, role, log)?
            }
        }
        fields.warnings().into_iter().for_each(|warning| log.warn(card.line, warning));
        Ok(())
    }
}
