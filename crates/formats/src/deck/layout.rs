//! Where a card's fields begin and end: between separators, or in the columns of a punched card.

use super::card::{Card, is_plain_number};
use super::expression::{is_operator_word, unit};
use super::kinds::{integer_fields, is_sound, needed_fields};

/// No card has so many fields, so this only bounds the work.
const MAX_FIELDS: usize = 16;

/// The text of a field that is left blank.
const BLANK: &str = "";

/// The text of each field, and a sentence if they could also be cut otherwise. Each text is a slice of the deck.
pub(super) fn cut<'a>(
    card: &Card<'a>,
    is_symbol: &dyn Fn(&str) -> bool,
) -> (Vec<&'a str>, Option<&'static str>) {
    let is_short = |fields: &[&str]| needed_fields(card.name()).is_some_and(|needed| fields.len() < needed);
    let by_separators = |joins_units, blank_between| {
        let style = Style { joins_units, blank_between, is_symbol };
        let parts = [card.body].into_iter().chain(card.continuations.iter().copied());
        without_last_blanks(parts.flat_map(|part| style.split(part)).take(MAX_FIELDS).collect())
    };
    // A unit belongs to the number before it, unless the card needs it as a field, as in `GS 0 0 ft`.
    let joined = by_separators(true, None);
    let apart = is_short(&joined).then(|| by_separators(false, None)).filter(|apart| !is_short(apart));
    let (joins_units, free) = (apart.is_none(), apart.unwrap_or(joined));

    // The layout that nec2c reads stands if the other makes no sense, or if it leaves no room for a blank.
    let makes_sense = |fields: &[&str]| {
        let numbers: Vec<_> =
            fields.iter().map(|&text| if text == BLANK { Some(0.0) } else { text.parse().ok() }).collect();
        is_sound(card.name(), &numbers)
    };
    let is_complete = || needed_fields(card.name()).is_some() && makes_sense(&free);
    let differs = |fields: &[&str]| {
        (0..MAX_FIELDS).any(|index| unless_zero(fields, index) != unless_zero(&free, index))
    };
    let is_rival = |fields: &Vec<&str>| differs(fields) && makes_sense(fields) && !is_complete();
    if let Some(fields) = in_columns(card).filter(is_rival) {
        return (
            fields,
            Some(
                "it is read in NEC-2's fixed columns, where a blank is zero; other programs shift its fields",
            ),
        );
    }
    if !card.continuations.iter().chain([&card.body]).any(|part| part.contains([',', '\t'])) {
        return (free, None);
    }
    let [by_commas, by_tabs] = [',', '\t'].map(|separator| by_separators(joins_units, Some(separator)));
    if is_rival(&by_commas) {
        return (
            by_commas,
            Some("nothing between two commas is read as a zero; other programs shift the later fields"),
        );
    }
    // Tabs are often doubled just to line the fields up.
    let integers = integer_fields(card.name());
    let doubt = if differs(&by_commas) {
        Some("two commas in a row count as one, since the card makes sense only that way")
    } else if is_rival(&by_tabs) && !by_tabs.iter().take(integers).any(|&text| text == BLANK) {
        Some("two tabs in a row count as one; if a field between them is meant, write 0")
    } else {
        has_decimal_comma(card, &free[integers.min(free.len())..])
            .then_some("a comma parts two fields; if a decimal is meant, write it with a point")
    };
    (free, doubt)
}

/// Whether two of the `reals` are joined by a lone comma, as in `14,2`, on a card that has no decimal point and is
/// otherwise parted by spaces or tabs.
fn has_decimal_comma(card: &Card, reals: &[&str]) -> bool {
    let is_decimal = |word: &str| {
        word.split_once(',').is_some_and(|(whole, fraction)| {
            reals.iter().any(|real| real.as_ptr() == whole.as_ptr())
                && fraction.starts_with(|c: char| c.is_ascii_digit())
                && is_plain_number(&format!("{whole}.{fraction}"))
        })
    };
    !card.body.contains('.') && card.body.split_whitespace().any(is_decimal)
}

fn unless_zero<'a>(fields: &[&'a str], index: usize) -> Option<&'a str> {
    fields.get(index).copied().filter(|&text| text != BLANK && text.parse() != Ok(0.0))
}

fn without_last_blanks(mut fields: Vec<&str>) -> Vec<&str> {
    while fields.pop_if(|last| *last == BLANK).is_some() {}
    fields
}

/// How a card is split at its tabs, commas and spaces.
struct Style<'s> {
    joins_units: bool,
    /// The separator between two of which nothing is a field.
    blank_between: Option<char>,
    is_symbol: &'s dyn Fn(&str) -> bool,
}

impl Style<'_> {
    /// The spaces inside an expression do not split it.
    fn split<'a>(&self, body: &'a str) -> Vec<&'a str> {
        let has_tabs = body.trim().contains('\t');
        let mut fields = Vec::new();
        let separator = self.blank_between.unwrap_or(',');
        for (index, between) in body.split(separator).enumerate() {
            if self.blank_between.is_some()
                && index > 0
                && between.trim().is_empty()
                && fields.len() < MAX_FIELDS
            {
                fields.push(&between[..0]);
            }
            between.split([',', '\t']).for_each(|cell| self.split_cell(cell, has_tabs, &mut fields));
        }
        fields
    }

    fn split_cell<'a>(&self, cell: &'a str, has_tabs: bool, fields: &mut Vec<&'a str>) {
        let (mut start, mut open, mut awaits_operand) = (None, 0_isize, false);
        for word in cell.split_whitespace() {
            let at = word.as_ptr().addr() - cell.as_ptr().addr();
            let is_free = || !(self.is_symbol)(word);
            let is_operator = is_operator_word(word) && is_free();
            let continues = open > 0
                || awaits_operand
                || word.starts_with(['*', '/', '^', ')', '<', '>', '='])
                || matches!(word, "+" | "-")
                || (is_operator && !word.eq_ignore_ascii_case("not"))
                || (self.joins_units && unit(word).is_some() && (has_tabs || is_free()));
            if continues && start.is_some() {
                fields.pop();
            } else if fields.len() >= MAX_FIELDS {
                return;
            } else {
                start = Some(at);
            }
            fields.push(&cell[start.unwrap_or(at)..at + word.len()]);
            open += word.matches('(').count() as isize - word.matches(')').count() as isize;
            awaits_operand = is_operator || word.ends_with(['+', '-', '*', '/', '^', '<', '>', '=']);
        }
    }
}

/// The fields in NEC-2's columns, if the card keeps to them.
///
/// After the name come three columns for the first whole number, five for each further one, and ten for each real
/// one. Whole numbers end at their last column. So does a real one, unless it shows its decimal point, as Fortran
/// needs. There must be a real number, so that a card which merely has many spaces is not taken for this layout.
fn in_columns<'a>(card: &Card<'a>) -> Option<Vec<&'a str>> {
    let (line, integers) = (card.whole, integer_fields(card.name()));
    if !line.is_ascii() || line.len() > 80 || line.contains(['\t', ',']) || !card.continuations.is_empty() {
        return None;
    }
    let (mut fields, mut start) = (Vec::new(), 2);
    while start < line.len() {
        let is_integer = fields.len() < integers;
        let end = if start == 2 { 5 } else { start + if is_integer { 5 } else { 10 } };
        let columns = &line[start..end.min(line.len())];
        let text = columns.trim();
        let is_flush = line.get(..end).is_some_and(|head| head.ends_with(text));
        let fits = if is_integer {
            text.parse::<i32>().is_ok() && is_flush
        } else {
            is_plain_number(text) && (is_flush || text.contains(['.', 'e', 'E']))
        };
        // Two numbers may touch, but one must not be cut in two.
        let touches = start > 2 && !line[..start].ends_with(' ') && !columns.starts_with(' ');
        let is_cut =
            touches && !columns.starts_with(['-', '+']) && !(columns.len() == 10 && text.contains('.'));
        if is_cut || !(fits || text == BLANK) {
            return None;
        }
        fields.push(text);
        start = end;
    }
    (fields.len() > integers).then_some(fields)
}
