//! The user's file, as it was last saved. It is only ever read.
//!
//! An open page asks a few times a second whether it has changed. That sees every way of saving on every file system, which
//! the system's notices of changes do not.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use poynting::study::{Antenna, ErrorKind, Options};

use super::lock::lock;
use crate::failure::{Failure, Result};

/// A file up to this many bytes is also compared by its content, since two quick saves can have the same time.
const LARGEST_COMPARED: u64 = 256 << 10;

pub(crate) struct WatchedFile {
    path: PathBuf,
    options: Options,
    /// The file itself, and those that it last named.
    paths: Mutex<Vec<PathBuf>>,
    reading: Mutex<Reading>,
}

#[derive(Clone)]
pub(super) struct Reading {
    /// It differs between any two states of the files.
    pub(super) version: String,
    /// The last state that could be read.
    pub(super) antenna: Option<Antenna>,
    /// Why the present one cannot.
    pub(super) error: Option<String>,
}

impl WatchedFile {
    /// A mistake in the file's text is shown on the page, where it can be mended. Any other ends the command.
    pub(crate) fn open(path: &Path, options: Options) -> Result<Self> {
        if path.exists() && !path.is_file() {
            return Err(Failure::about(path, "only a plain file can be followed"));
        }
        let reading = Reading { version: String::new(), antenna: None, error: None };
        let file = Self {
            path: path.into(),
            options,
            paths: Mutex::new(vec![path.into()]),
            reading: Mutex::new(reading),
        };
        match file.read_again(&mut lock(&file.reading), &file.version()) {
            Err(error) if !matches!(error.kind(), ErrorKind::Text(..)) => return Err(error.into()),
            // The first request reads it again, and shows that.
            _ => {}
        }
        Ok(file)
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn version(&self) -> String {
        let mut hasher = DefaultHasher::new();
        for path in &*lock(&self.paths) {
            let facts = path.metadata().ok().filter(std::fs::Metadata::is_file);
            facts.as_ref().map(|facts| (facts.len(), facts.modified().ok())).hash(&mut hasher);
            facts
                .filter(|facts| facts.len() <= LARGEST_COMPARED)
                .and_then(|_| std::fs::read(path).ok())
                .hash(&mut hasher);
        }
        format!("{:x}", hasher.finish())
    }

    /// Reads it again if it has changed.
    pub(super) fn reading(&self) -> Reading {
        let (mut reading, version) = (lock(&self.reading), self.version());
        // A file that a scene names may have been missing, and may have come.
        if (reading.version != version || reading.error.is_some())
            && let Err(error) = self.read_again(&mut reading, &version)
        {
            (reading.version, reading.error) = (version, Some(Failure::from(error).to_string()));
        }
        reading.clone()
    }

    /// The `version` is taken beforehand, so that a save during the reading is seen later.
    fn read_again(&self, reading: &mut Reading, version: &str) -> poynting::study::Result<()> {
        let antenna = Antenna::open(&self.path, &self.options)?;
        *lock(&self.paths) = [std::slice::from_ref(&self.path), antenna.named_files()].concat();
        *reading = Reading { version: version.into(), antenna: Some(antenna), error: None };
        Ok(())
    }
}
