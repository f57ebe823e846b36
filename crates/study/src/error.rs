use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use poynting_formats::ReadError;
use poynting_green::units::readable;
use poynting_green::{Frequency, Vector};

/// The result of anything that is asked of a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, and with which file.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    kind: Box<ErrorKind>,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file cannot be read, is not text, or is past the limit on its size.
    #[error("cannot read it: {0}")]
    Unreadable(io::Error),

    /// The file's name does not say what it holds.
    #[error(
        "its kind is not known; end the name in .toml for a scene, .csv for a table, .nec or .inp for a deck, \
         or .ffd, .ffs, .ffe, .cut, .sph, .msi or .pln for a pattern"
    )]
    UnknownKind,

    /// The text is at fault. The excerpt is the line that the error names, if it names one.
    #[error("{0}")]
    Text(ReadError, Option<Excerpt>),

    /// The file is a table, or a pattern that names no frequency, and the options have none.
    #[error("it does not say its frequency, so one must be given")]
    NoFrequency,

    /// The options choose a run or set a symbol, and the file is no deck.
    #[error("runs and symbols are for NEC decks")]
    NotADeck,

    /// The options give a medium, and the file is no table.
    #[error("a medium can be given only for a table")]
    NotATable,

    /// The options choose a run that the deck does not have.
    #[error("the deck has {count} run(s), counted from 1")]
    NoSuchRun {
        /// The number of runs that it has.
        count: usize,
    },

    /// The currents cannot be scaled to the power that the options ask for.
    #[error("cannot scale it to a power: {0}")]
    Power(poynting_green::Error),

    /// A sweep failed at this frequency.
    #[error("at {at}: {1}", at = readable(.0.hertz(), "Hz"))]
    AtFrequency(Frequency, poynting_green::Error),

    /// There is no field at this point.
    #[error("at ({x:?}, {y:?}, {z:?}): {1}", x = .0.x, y = .0.y, z = .0.z)]
    AtPoint(Vector, poynting_green::Error),

    /// A figure or a field cannot be given.
    #[error("{0}")]
    Physics(#[from] poynting_green::Error),
}

/// The line of a file that an error is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The line's number, counted from 1.
    pub line: usize,
    /// The line, cut short if it is very long.
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub span: Range<usize>,
}

impl Excerpt {
    /// The most bytes of a line that are kept.
    const LONGEST: usize = 400;

    pub(crate) fn of(text: &str, error: &ReadError) -> Option<Self> {
        let number = error.line()?;
        let start: usize = text.split_inclusive('\n').take(number.saturating_sub(1)).map(str::len).sum();
        let line = text[start..].lines().next().unwrap_or_default();
        let line = &line[..line.floor_char_boundary(Self::LONGEST)];
        let within = |span: Range<usize>| {
            [span.start, span.end].map(|place| line.floor_char_boundary(place.saturating_sub(start)))
        };
        let [from, to] = error.span().map_or([0, line.len()], within);
        Some(Self { line: number, text: line.to_owned(), span: from..to.max(from) })
    }
}

impl Error {
    pub(crate) fn new(path: &Path, kind: impl Into<ErrorKind>) -> Self {
        Self { path: path.to_owned(), kind: Box::new(kind.into()) }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The cause. Printed, it is the message without the file's name.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.kind)
    }
}

impl std::error::Error for Error {}
