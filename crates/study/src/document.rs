//! Reading files, within limits.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use poynting_formats::{PatternFormat, ReadError, decode};
use poynting_green::Frequency;

use crate::error::{Error, ErrorKind, Excerpt, Result};
use crate::limits::{LARGEST_SCENE_OR_DECK, LARGEST_TABLE};
use crate::options::Options;

/// What a file holds, as its name says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Scene,
    Deck,
    Table,
    Pattern(PatternFormat),
    /// Only its content can tell.
    Unknown,
}

impl Kind {
    /// The kind of a file, if the options suit it.
    pub(crate) fn of(path: &Path, options: &Options) -> Result<Self> {
        options.check().map_err(|error| Error::new(path, error))?;
        let kind = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "toml" => Self::Scene,
            "nec" | "inp" => Self::Deck,
            "csv" | "tsv" | "txt" => Self::Table,
            other => PatternFormat::of_extension(other).map_or(Self::Unknown, Self::Pattern),
        };
        kind.check(path, options).map(|()| kind)
    }

    pub(crate) fn check(self, path: &Path, options: &Options) -> Result<()> {
        let has_runs = matches!(self, Self::Deck | Self::Pattern(_) | Self::Unknown);
        if (!has_runs && options.run.is_some()) || (self != Self::Deck && !options.symbols.is_empty()) {
            return Err(Error::new(path, ErrorKind::NotADeck));
        }
        if self != Self::Table && options.medium.is_some() {
            return Err(Error::new(path, ErrorKind::NotATable));
        }
        Ok(())
    }

    /// The most bytes that a file of this kind may have.
    const fn largest(self) -> u64 {
        match self {
            Self::Scene | Self::Deck | Self::Unknown => LARGEST_SCENE_OR_DECK,
            Self::Table | Self::Pattern(_) => LARGEST_TABLE,
        }
    }

    fn check_size(self, bytes: u64) -> io::Result<()> {
        if bytes <= self.largest() {
            return Ok(());
        }
        Err(io::Error::other(format!(
            "the file is past the limit of {} MiB for its kind",
            self.largest() >> 20
        )))
    }
}

/// Files as they were saved, by their paths.
pub type SavedFiles = BTreeMap<PathBuf, Arc<[u8]>>;

/// Where files come from: the disk, or else a set that keeps whatever has to be read from the disk.
#[derive(Default)]
pub(crate) struct Files<'a>(pub(crate) Option<&'a mut SavedFiles>);

impl Files<'_> {
    fn bytes(&mut self, path: &Path, kind: Kind) -> io::Result<Vec<u8>> {
        let Some(saved) = &mut self.0 else { return read_bytes(path, kind) };
        if let Some(bytes) = saved.get(path) {
            return kind.check_size(bytes.len() as u64).map(|()| bytes.to_vec());
        }
        read_bytes(path, kind).inspect(|bytes| _ = saved.insert(path.to_owned(), bytes[..].into()))
    }

    /// The text of a file, in whatever encoding it was saved.
    pub(crate) fn text(&mut self, path: &Path, kind: Kind) -> io::Result<String> {
        decode(self.bytes(path, kind)?).map_err(io::Error::other)
    }
}

fn read_bytes(path: &Path, kind: Kind) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    kind.check_size(size)?;
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    bytes.try_reserve(size as usize + 1)?;
    kind.check_size(file.take(kind.largest() + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

/// A file's text with its name, for errors that show both.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) path: PathBuf,
    pub(crate) kind: Kind,
    pub(crate) text: String,
    /// A deck as it was saved, if it was read from a file.
    pub(crate) bytes: Option<Vec<u8>>,
}

impl Document {
    pub(crate) fn read(path: &Path, kind: Kind) -> Result<Self> {
        Self::read_from(&mut Files::default(), path, kind)
    }

    pub(crate) fn read_from(files: &mut Files<'_>, path: &Path, kind: Kind) -> Result<Self> {
        let failure = |error| {
            Error::new(
                path,
                if kind == Kind::Unknown { ErrorKind::UnknownKind } else { ErrorKind::Unreadable(error) },
            )
        };
        let bytes = files.bytes(path, kind).map_err(failure)?;
        let saved = (kind == Kind::Deck).then(|| bytes.clone());
        let text = decode(bytes).map_err(io::Error::other).map_err(failure)?;
        Ok(Self { bytes: saved, ..Self::with_text(path, kind, text)? })
    }

    pub(crate) fn with_text(path: &Path, kind: Kind, text: String) -> Result<Self> {
        kind.check_size(text.len() as u64).map_err(|error| Error::new(path, ErrorKind::Unreadable(error)))?;
        // Patterns are saved under the names of tables, and under many others.
        let is_open = matches!(kind, Kind::Table | Kind::Unknown);
        let kind = PatternFormat::of_content(&text).filter(|_| is_open).map_or(kind, Kind::Pattern);
        Ok(Self { path: path.to_owned(), kind, text, bytes: None })
    }

    /// In place of a file, for an antenna that a program has built.
    pub(crate) fn named(name: &str, options: &Options) -> Result<Self> {
        options.check().map_err(|error| Error::new(name.as_ref(), error))?;
        Ok(Self { path: name.into(), kind: Kind::Unknown, text: String::new(), bytes: None })
    }

    pub(crate) fn error(&self, kind: impl Into<ErrorKind>) -> Error {
        Error::new(&self.path, kind)
    }

    /// An error in the text, with the line that it names.
    pub(crate) fn error_in_text(&self, error: ReadError) -> Error {
        let excerpt = Excerpt::of(&self.text, &error);
        self.error(ErrorKind::Text(error, excerpt))
    }

    pub(crate) fn parse<T>(&self, parse: impl FnOnce(&str) -> Result<T, ReadError>) -> Result<T> {
        parse(&self.text).map_err(|error| self.error_in_text(error))
    }

    /// The frequency of a file that has none of its own.
    pub(crate) fn table_frequency(&self, options: &Options) -> Result<Frequency> {
        options.frequencies.first().copied().ok_or_else(|| self.error(ErrorKind::NoFrequency))
    }
}
