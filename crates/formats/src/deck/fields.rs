//! A card into fields.

use std::cell::{Cell, RefCell};
use std::fmt::Display;

use poynting_green::{Cause, Complex64, Vector};

use super::card::Card;
use super::expression::excerpt;
use super::kinds::role;
use super::layout;
use super::symbols::Symbols;
use crate::error::{ReadError, Result};

/// The fields of a card. Each is worked out when it is asked for, and one that is left out is zero.
pub(super) struct Fields<'a> {
    pub(super) card: &'a Card<'a>,
    symbols: &'a Symbols<'a>,
    texts: Vec<&'a str>,
    /// Whether each has been asked for.
    taken: Vec<Cell<bool>>,
    doubts: RefCell<Vec<Cause>>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(card: &'a Card<'a>, symbols: &'a Symbols<'a>) -> Self {
        let (texts, other_layout) = layout::cut(card, &|word| symbols.defines(word));
        let taken = vec![Cell::new(false); texts.len()];
        let fields = Self { card, symbols, texts, taken, doubts: RefCell::default() };
        other_layout.into_iter().for_each(|reading| fields.read_as(reading));
        fields
    }

    /// Notes a warning about the card.
    pub(super) fn warn(&self, cause: Cause) {
        self.doubts.borrow_mut().push(cause);
    }

    /// Notes which of two readings of the card was taken.
    pub(super) fn read_as(&self, reading: impl Display) {
        self.warn(Cause::AmbiguousCard { reading: format!("{}: {reading}", self.card.name()) });
    }

    /// Marks fields that only choose what NEC prints, and so need no warning when they are left out.
    pub(super) fn pass_over(&self, indices: impl IntoIterator<Item = usize>) {
        indices.into_iter().map_while(|index| self.taken.get(index)).for_each(|taken| taken.set(true));
    }

    /// The warnings about the card, once it has been read. A field that was never asked for must be zero.
    pub(super) fn warnings(self) -> Vec<Cause> {
        let is_lost = |&index: &usize| !self.taken[index].get() && self.peek(index) != Some(0.0);
        if let Some(index) = (0..self.texts.len()).find(is_lost) {
            let (card, text) = (self.card.name().into(), excerpt(self.texts[index]));
            self.warn(Cause::UnusedField { field: (index + 1) as f64, card, text });
        }
        self.doubts.into_inner()
    }

    /// Whether a field is the name of a card, as when two lines have been joined.
    pub(super) fn holds_a_card(&self) -> bool {
        self.texts.iter().any(|text| {
            text.len() == 2
                && text.bytes().all(|byte| byte.is_ascii_uppercase())
                && role(text).is_ok()
                && !self.symbols.defines(text)
        })
    }

    /// A field's value, if it has one. This does not count as using it.
    pub(super) fn peek(&self, index: usize) -> Option<f64> {
        self.text(index).map_or(Some(0.0), |text| self.symbols.peek(text))
    }

    /// A field's text, unless it is left out or blank.
    pub(super) fn text(&self, index: usize) -> Option<&str> {
        self.texts.get(index).copied().filter(|text| !text.is_empty())
    }

    pub(super) fn line(&self) -> usize {
        self.card.line
    }

    /// An error that points at a field.
    pub(super) fn error(&self, index: usize, message: impl Display) -> ReadError {
        let error = ReadError::new(format!("{}: {message}", self.card.name()));
        self.card.place_on(self.texts.get(index).unwrap_or(&self.card.whole), error)
    }

    pub(super) fn number(&self, index: usize) -> Result<f64> {
        self.text(index).map_or(Ok(0.0), |text| self.evaluate(index, text))
    }

    pub(super) fn numbers<const N: usize>(&self, first: usize) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for (index, number) in (first..).zip(&mut numbers) {
            *number = self.number(index)?;
        }
        Ok(numbers)
    }

    pub(super) fn vector(&self, first: usize) -> Result<Vector> {
        self.numbers::<3>(first).map(Vector::from)
    }

    pub(super) fn complex(&self, first: usize) -> Result<Complex64> {
        self.numbers(first).map(|[re, im]| Complex64::new(re, im))
    }

    /// The nearest whole number.
    pub(super) fn integer(&self, index: usize) -> Result<i32> {
        let value = self.number(index)?;
        self.text(index).into_iter().for_each(|text| self.symbols.note_count(text));
        if value.abs() > 1e9 {
            return Err(self.error(index, format!("{value:e} is too large for a count or a tag")));
        }
        if (value - value.round()).abs() > 1e-6 {
            self.warn(Cause::RoundedCount { value });
        }
        Ok(value.round() as i32)
    }

    /// A whole number that is not negative.
    pub(super) fn count(&self, index: usize) -> Result<u32> {
        let value = self.integer(index)?;
        value
            .try_into()
            .map_err(|_| self.error(index, format!("a count or a tag cannot be negative, as {value} is")))
    }

    /// The share, from 0 to 1, if the field is written like `50%`.
    pub(super) fn percentage(&self, index: usize) -> Result<Option<f64>> {
        let Some(text) = self.texts.get(index).and_then(|text| text.strip_suffix('%')) else {
            return Ok(None);
        };
        match self.evaluate(index, text)? {
            percent @ 0.0..=100.0 => Ok(Some(percent / 100.0)),
            percent => Err(self.error(index, format!("{percent}% is not along the wire"))),
        }
    }

    fn evaluate(&self, index: usize, text: &str) -> Result<f64> {
        self.pass_over([index]);
        self.symbols.evaluate(text, &|doubt| self.warn(doubt)).map_err(|message| self.error(index, message))
    }
}
