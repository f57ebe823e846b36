//! A deck's symbol, as a program that varies it needs it.

use std::ops::Range;

use poynting_green::units::significant;

use super::card::is_plain_number;
use super::expression::unit;

/// A name that an `SY` card defines.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name as the deck first writes it. Letter case does not matter.
    pub name: String,
    /// The expression that the deck defines it by.
    pub definition: String,
    /// The value of that expression, or of its override. A later step such as `h = h*ft` is not part of it.
    pub value: f64,
    /// Whether anything that is modelled uses it, or another symbol does.
    pub is_used: bool,
    /// Whether it stands alone in a field that takes a whole number, such as that of the segments.
    pub is_count: bool,
    /// Whether the deck gives it other values further on. An override replaces them all.
    pub is_redefined: bool,
    /// The expressions that an override replaces.
    pub(super) spans: Vec<Range<usize>>,
    /// Whether the definition ends in a unit that it multiplies by, and that the deck has no symbol for.
    pub(super) has_unit_as_factor: bool,
}

impl Symbol {
    /// The unit, if the definition is a number with one: all that follows the number, and its size in SI.
    #[doc(hidden)]
    pub fn unit(&self) -> Option<(&str, f64)> {
        let before = self.definition.trim_end_matches(char::is_alphabetic);
        let size = unit(&self.definition[before.len()..])?;
        let factor = before.trim_end().strip_suffix('*').filter(|_| self.has_unit_as_factor);
        let number = factor.unwrap_or(before).trim_end();
        is_plain_number(number).then(|| (&self.definition[number.len()..], size))
    }

    /// A value as the deck would write it: to so many significant digits, from 1 to 17, and in the definition's unit.
    #[doc(hidden)]
    pub fn spell(&self, value: f64, digits: usize) -> String {
        let (unit, size) = self.unit().unwrap_or(("", 1.0));
        significant(value / size, digits.clamp(1, 17)) + unit
    }
}
