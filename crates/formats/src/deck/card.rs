//! Text into cards.

use std::fmt::Display;
use std::ops::Range;

use crate::error::ReadError;

/// One line that is not a comment, with any lines that continue it.
pub(super) struct Card<'a> {
    deck: &'a str,
    pub(super) line: usize,
    name: String,
    /// The line without its comment.
    pub(super) whole: &'a str,
    /// The same without its name.
    pub(super) body: &'a str,
    /// The following lines that begin with a number, where an editor has wrapped a long card.
    pub(super) continuations: Vec<&'a str>,
}

/// The lines, each after its number, up to an end-of-file mark.
pub(super) fn lines(deck: &str) -> impl Iterator<Item = (usize, &str)> {
    let text = deck.trim_start_matches('\u{feff}').split('\u{1a}').next().unwrap_or_default();
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines.map(|text| without_comment(text).trim_matches(|c: char| c.is_whitespace() || c == '\0')))
}

pub(super) fn cards(deck: &str) -> impl Iterator<Item = Card<'_>> {
    let mut numbered = lines(deck).peekable();
    let next = move || {
        let (line, whole) = numbered.next()?;
        let (name, body) = whole.split_at(whole.char_indices().nth(2).map_or(whole.len(), |(at, _)| at));
        let mut card =
            Card { deck, line, name: name.to_ascii_uppercase(), whole, body, continuations: Vec::new() };
        while !matches!(card.name(), "" | "CM" | "CE" | "SY" | "EN")
            && let Some((_, more)) = numbered.next_if(|(_, text)| begins_with_number(text))
        {
            card.continuations.push(more);
        }
        Some(card)
    };
    std::iter::from_fn(next).filter(|card| !matches!(card.name(), "" | "CM" | "CE"))
}

fn begins_with_number(line: &str) -> bool {
    line.split([' ', '\t', ',']).find(|word| !word.is_empty()).is_some_and(is_plain_number)
}

/// Whether a text is a number in digits, as Fortran would read it.
pub(super) fn is_plain_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && text.replace(['d', 'D'], "e").parse::<f64>().is_ok()
}

fn without_comment(line: &str) -> &str {
    // `#14` is a wire gauge, but not at the start of a line.
    let is_gauge = |at: usize| at > 0 && line[at + 1..].starts_with(|c: char| c.is_ascii_digit());
    let start = line.match_indices(['\'', '!', '#']).find(|&(at, mark)| mark != "#" || !is_gauge(at));
    start.map_or(line, |(at, _)| &line[..at])
}

impl Card<'_> {
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// Whether the name runs on into more letters, as it does in a line of prose such as "End loading coils".
    pub(super) fn is_in_a_word(&self) -> bool {
        self.body.starts_with(char::is_alphabetic)
    }

    pub(super) fn error(&self, message: impl Display) -> ReadError {
        self.place(ReadError::new(message))
    }

    /// The bytes of the deck that are `part`, which is a slice of the card.
    pub(super) fn span_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.deck.as_ptr().addr();
        start..start + part.len()
    }

    /// Places an error on the card, unless it has a place already.
    pub(super) fn place(&self, error: ReadError) -> ReadError {
        self.place_on(self.whole, error)
    }

    /// The same for `part`, which is a slice of the card.
    pub(super) fn place_on(&self, part: &str, error: ReadError) -> ReadError {
        let placed = error.clone().at(self.deck, self.span_of(part));
        // A span counts lines by their line feeds, and old Macintosh files have none.
        if placed.line() == Some(self.line) { placed } else { error.on_line(self.line) }
    }
}
