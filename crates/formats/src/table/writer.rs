use std::io::{self, Write};

use poynting_green::parallel;

/// The rows of one formatting job.
const ROWS_PER_JOB: usize = 512;

/// A kind of row that a [`TableWriter`] writes.
pub trait Row: sealed::Cells + Sync {}
impl<T: sealed::Cells + Sync> Row for T {}

pub(super) mod sealed {
    pub trait Cells {
        fn header() -> String;
        /// Appends each cell and a comma.
        fn push_cells(&self, line: &mut String);
    }
}

/// Appends the shortest decimal that reads back as `value`.
pub(crate) fn push_number(line: &mut String, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let digits = buffer.format(value + 0.0);
    line.push_str(digits.strip_suffix(".0").unwrap_or(digits));
}

/// Appends cells; one that does not exist stays empty.
pub(super) fn push_cells(line: &mut String, values: impl IntoIterator<Item = impl Into<Option<f64>>>) {
    for value in values {
        if let Some(value) = value.into().filter(|value| !value.is_nan()) {
            push_number(line, value);
        }
        line.push(',');
    }
}

/// A further column of a table, after the usual ones.
#[derive(Clone, Copy, Debug)]
pub struct Column<R> {
    name: &'static str,
    value: fn(&R) -> Option<f64>,
}

impl<R> Column<R> {
    /// A column from its header, and its cell in a row. A cell that does not exist stays empty.
    pub const fn new(name: &'static str, value: fn(&R) -> Option<f64>) -> Self {
        Self { name, value }
    }

    /// Its header.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its cell in a row.
    pub fn cell(&self, row: &R) -> Option<f64> {
        (self.value)(row)
    }
}

/// Writes a CSV table a batch at a time, with round-trip precision.
///
/// ```
/// use poynting_formats::green::{Element, RealVectorExt, Vector};
/// use poynting_formats::{Table, TableWriter};
///
/// let currents = [Element::electric([0.1, 0.0, 1.0 / 3.0], Vector::z().to_complex())];
/// let mut csv = Vec::new();
/// TableWriter::new(&mut csv)?.write(&currents)?;
/// assert_eq!(Table::currents(str::from_utf8(&csv)?)?.rows, currents);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct TableWriter<W, R> {
    output: W,
    further: Vec<Column<R>>,
}

impl<W: Write, R: Row> TableWriter<W, R> {
    /// Starts a table by writing its header.
    pub fn new(output: W) -> io::Result<Self> {
        Self::with_columns(output, Vec::new())
    }

    /// Starts a table that has further columns after the usual ones. Each needs a name of its own, without commas, quotes or
    /// line ends.
    pub fn with_columns(mut output: W, further: Vec<Column<R>>) -> io::Result<Self> {
        let names: String = further.iter().flat_map(|column| [",", column.name]).collect();
        let header = R::header() + &names;
        let is_bad = |name: &&str| {
            name.contains([',', '"', '\n', '\r'])
                || header.split(',').filter(|own| own == name).count() > 1
                || name.is_empty()
        };
        if let Some(name) = further.iter().map(Column::name).find(is_bad) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                format!("the column {name:?} needs a plain name of its own"),
            ));
        }
        writeln!(output, "{header}")?;
        Ok(Self { output, further })
    }

    /// Appends rows.
    pub fn write(&mut self, rows: &[R]) -> io::Result<()> {
        let further = &self.further;
        let format = |rows: &&[R]| {
            let mut text = String::with_capacity(256 * rows.len());
            for row in *rows {
                row.push_cells(&mut text);
                push_cells(&mut text, further.iter().map(|column| (column.value)(row)));
                text.pop();
                text.push('\n');
            }
            text
        };
        for batch in rows.chunks(64 * ROWS_PER_JOB) {
            let texts = parallel::map(&batch.chunks(ROWS_PER_JOB).collect::<Vec<_>>(), format);
            texts.iter().try_for_each(|text| self.output.write_all(text.as_bytes()))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SweepRow;

    #[test]
    fn a_further_column_cannot_spoil_the_header() {
        let is_taken = |names: &[&'static str]| {
            let columns = names.iter().map(|name| Column::new(name, |_: &SweepRow| None)).collect();
            TableWriter::with_columns(Vec::new(), columns).is_ok()
        };
        assert!(is_taken(&["a", "b"]));
        assert!(![&["a", "a"][..], &["swr"], &["a,b"], &["a\n"], &[""]].into_iter().any(is_taken));
    }
}
