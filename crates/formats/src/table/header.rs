//! Finding a table's header, and with it the separator and the columns.

use std::ops::Range;

use poynting_green::{Cause, Diagnostic, Place};

use crate::error::{ReadError, line_of};
use crate::text::{excerpt, nearest};

/// How far down a header is looked for, and how long it may be.
const MOST_TITLE_LINES: usize = 1000;
const LONGEST_HEADER: usize = 65_536;

/// The columns of one kind of table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schema {
    /// Three of position, then runs of six.
    pub(super) names: &'static [&'static str],
    /// How many of the first names must be there.
    pub(super) required: usize,
    /// The unit of each run, without its dots and spaces.
    pub(super) units: [&'static str; 3],
    /// Whether a row may be empty past its position.
    pub(super) may_lack_values: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    /// Runs of spaces and tabs.
    Blank,
}

const SEPARATORS: [Separator; 5] = [
    Separator::Byte(b','),
    Separator::Byte(b';'),
    Separator::Byte(b'|'),
    Separator::Byte(b'\t'),
    Separator::Blank,
];

impl Separator {
    /// The cells of a line, each without its spaces and quotes.
    #[inline]
    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = &str> {
        let mut rest = Some(if self == Self::Blank { line.trim() } else { line });
        std::iter::from_fn(move || {
            let text = rest?.trim_start_matches(' ');
            let bytes = text.as_bytes();
            let quoted = if bytes.first() == Some(&b'"') {
                text[1..].find('"').map_or(0, |close| close + 2)
            } else {
                0
            };
            let ends_cell = |&byte: &u8| {
                if let Self::Byte(own) = self { byte == own } else { byte == b' ' || byte == b'\t' }
            };
            let end = bytes[quoted..].iter().position(ends_cell).map(|end| quoted + end);
            rest =
                end.map(|end| if self == Self::Blank { text[end..].trim_start() } else { &text[end + 1..] });
            let cell = text[..end.unwrap_or(text.len())].trim();
            Some(if quoted > 0 { cell.trim_matches('"').trim() } else { cell })
        })
    }
}

/// Where `part`, a slice of `text`, lies in it.
pub(super) fn span(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// A line without the mark that makes it a comment, if it has one.
pub(super) fn uncommented(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t', '"']);
    line.starts_with(['#', '%', '!', '/']).then(|| line.trim_start_matches(['#', '%', '!', '/']))
}

/// A column's name as it is compared, and the unit in brackets after it.
fn name_and_unit(cell: &str) -> (String, Option<String>) {
    let squeezed = |text: &str, dropped: &[char]| {
        text.chars().filter(|c| !c.is_whitespace() && !dropped.contains(c)).collect::<String>()
    };
    let (name, unit) = cell.split_once(['(', '[']).map_or((cell, None), |(name, unit)| (name, Some(unit)));
    (
        squeezed(name, &['_', '-', '.', '\'', '"']).to_lowercase(),
        unit.map(|unit| squeezed(unit, &[')', ']', '·', '*', '.', '⋅'])),
    )
}

impl Schema {
    fn index_of(&self, cell: &str) -> Option<usize> {
        let name = name_and_unit(cell).0;
        self.names.iter().position(|known| known.bytes().filter(|&byte| byte != b'_').eq(name.bytes()))
    }

    /// The separator under which a line names the most columns, and how many it names.
    fn score(&self, line: &str) -> (usize, Separator) {
        let line = uncommented(line).unwrap_or(line);
        let named = |separator: Separator| {
            // Tabs that only line up the columns leave cells without a name.
            let is_padded = separator == Separator::Byte(b'\t') && line.trim().contains("\t\t");
            let found = separator
                .cells(line)
                .filter_map(|cell| self.index_of(cell))
                .fold(0_u32, |set, index| set | 1 << index);
            if is_padded { 0 } else { found.count_ones() as usize }
        };
        SEPARATORS
            .map(|separator| (named(separator), separator))
            .into_iter()
            .rev()
            .max_by_key(|score| score.0)
            .unwrap_or((0, SEPARATORS[0]))
    }
}

fn is_data(line: &str) -> bool {
    let mut words = line.split([',', ';', '|', '\t', ' ', '"']).filter(|word| !word.is_empty());
    words.clone().nth(2).is_some() && words.all(|word| word.parse::<f64>().is_ok())
}

/// The last line before the numbers that names the most columns.
fn best_line(text: &str, schema: Schema) -> Option<(usize, Separator, &str)> {
    let mut best: Option<(usize, Separator, &str)> = None;
    for line in text.lines().take(MOST_TITLE_LINES).filter(|line| line.len() <= LONGEST_HEADER) {
        let is_complete = best.is_some_and(|best| best.0 >= schema.required);
        if is_complete
            && line
                .trim_start_matches([' ', '\t', '"', '-', '+', '.'])
                .starts_with(|c: char| c.is_ascii_digit())
        {
            break;
        }
        if is_data(line) {
            continue;
        }
        let (score, separator) = schema.score(line);
        // A comment under a real header only talks about it.
        let yields = is_complete
            && uncommented(line).is_some()
            && best.is_some_and(|best| uncommented(best.2).is_none());
        if score > 0 && !yields && best.is_none_or(|best| score >= best.0.min(schema.required)) {
            best = Some((score, separator, line));
        }
    }
    best
}

/// How many of a schema's columns the header names.
pub(super) fn best_match(text: &str, schema: Schema) -> usize {
    best_line(text, schema).map_or(0, |best| best.0)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// The schema's column of this index.
    Known(usize),
    Other,
}

pub(super) struct Header<'a> {
    pub(super) schema: Schema,
    pub(super) line: &'a str,
    pub(super) separator: Separator,
    /// Up to the last one that has a name.
    pub(super) columns: Vec<Column>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl<'a> Header<'a> {
    pub(super) fn find(text: &'a str, schema: Schema) -> Result<Self, ReadError> {
        let expected = || format!("the header must name {}", schema.names[..schema.required].join(","));
        let Some((_, separator, line)) = best_line(text, schema) else {
            let cause = if text.trim().is_empty() { "the table is empty" } else { "the table has no header" };
            return Err(ReadError::new(cause).on_line(1).with_help(expected()));
        };
        if let Some(early) = text[..span(text, line).start].lines().find(|line| is_data(line)) {
            let error =
                ReadError::new("this row of numbers stands above the header").at(text, span(text, early));
            return Err(error.with_help("move it below, or start it with #"));
        }
        let mut cells: Vec<_> = separator.cells(uncommented(line).unwrap_or(line)).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let mut header = Self { schema, line, separator, columns: Vec::new(), diagnostics: Vec::new() };
        for cell in &cells {
            let column = header.column(cell).map_err(|error| error.at(text, span(text, cell)))?;
            header.columns.push(column);
        }

        let has = |index: usize| header.has(index);
        // The real and the imaginary part of an optional column come together.
        let is_needed = |index: usize| index < schema.required || has(((index - 3) ^ 1) + 3);
        let missing: Vec<_> = (0..schema.names.len())
            .filter(|&index| !has(index) && is_needed(index))
            .map(|index| schema.names[index])
            .collect();
        let others = cells
            .iter()
            .zip(&header.columns)
            .filter(|(cell, column)| **column == Column::Other && !cell.is_empty());
        let others: Vec<&str> = others.map(|(cell, _)| *cell).collect();
        if let Some(first) = missing.first() {
            let help = nearest(first, others.iter().copied())
                .map_or_else(expected, |slip| format!("is `{}` meant to be `{first}`?", excerpt(slip)));
            return Err(ReadError::new(format!("the header lacks {}", missing.join(", ")))
                .at(text, span(text, line))
                .with_help(help));
        }
        if schema.names.len() > 3 && !others.is_empty() {
            let shown: Vec<_> = others.iter().take(8).map(|name| excerpt(name)).collect();
            let cause = Cause::UnknownColumns { count: others.len() as f64, names: shown.join(", ") };
            header
                .diagnostics
                .push(Diagnostic::from(cause).at(Place::on_line(line_of(text, span(text, line).start))));
        }
        Ok(header)
    }

    pub(super) fn has(&self, index: usize) -> bool {
        self.columns.contains(&Column::Known(index))
    }

    fn column(&self, cell: &str) -> Result<Column, ReadError> {
        let (name, unit) = name_and_unit(cell);
        let Some(index) = self.schema.index_of(cell) else {
            // Leaving out a misspelt optional column would silently drop currents.
            let optional = &self.schema.names[self.schema.required..];
            return match optional
                .iter()
                .find(|known| name.starts_with(&known[..2]))
                .and(nearest(cell, optional.iter().copied()))
            {
                Some(meant) => Err(ReadError::new(format!("the column `{}` is not known", excerpt(cell)))
                    .with_help(format!("is it `{meant}`?"))),
                None => Ok(Column::Other),
            };
        };
        if self.columns.contains(&Column::Known(index)) {
            return Err(ReadError::new(format!("the column `{}` stands twice", self.schema.names[index]))
                .with_help("remove one"));
        }
        let is_si = |unit: &str| match self.schema.units.get((index + 3) / 6) {
            Some(own) => unit.eq_ignore_ascii_case(own),
            None if self.schema.names[index] == "area" => ["m2", "m²", "m^2"].contains(&unit),
            None => ["", "1", "-"].contains(&unit),
        };
        if unit.is_some_and(|unit| !is_si(&unit)) {
            let error = ReadError::new(format!("the column `{}` is not in SI units", excerpt(cell)));
            return Err(error
                .with_help("convert it: positions are in m, moments in A·m and V·m, fields in V/m and A/m"));
        }
        Ok(Column::Known(index))
    }
}
