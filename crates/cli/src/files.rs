//! Reading files, within limits.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use poynting::formats::{ReadError, decode};

use crate::failure::{Failure, Result};

pub(crate) const LARGEST_SCENE_OR_DECK: u64 = 32 << 20;
pub(crate) const LARGEST_TABLE: u64 = 2 << 30;

/// The text of a file of at most `limit` bytes.
pub(crate) fn read_text(path: &Path, limit: u64) -> io::Result<String> {
    let too_large =
        || io::Error::other(format!("the file is past the limit of {} MiB for its kind", limit >> 20));
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit {
        return Err(too_large());
    }
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    bytes.try_reserve(size as usize + 1)?;
    if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(too_large());
    }
    decode(bytes).map_err(io::Error::other)
}

/// A file's text with its name, for errors that show both.
pub(crate) struct Document<'a> {
    pub(crate) path: &'a Path,
    pub(crate) text: String,
}

impl<'a> Document<'a> {
    pub(crate) fn read(path: &'a Path, limit: u64) -> Result<Self> {
        let text = read_text(path, limit)
            .map_err(|error| Failure::about(path, format_args!("cannot read it: {error}")))?;
        Ok(Self { path, text })
    }

    pub(crate) fn parse<T>(
        &self,
        parse: impl FnOnce(&str) -> std::result::Result<T, ReadError>,
    ) -> Result<T> {
        parse(&self.text).map_err(|error| Failure::in_text(self.path, &self.text, &error))
    }
}

/// The memory that this process may still take, in bytes, where the system tells.
pub(crate) fn available_memory() -> Option<usize> {
    let number_after = |path: &str, label: &str| -> Option<usize> {
        std::fs::read_to_string(path).ok()?.split_once(label)?.1.split_whitespace().next()?.parse().ok()
    };
    let limits = [
        number_after("/proc/meminfo", "MemAvailable:").map(|kibibytes| kibibytes << 10),
        number_after("/proc/self/limits", "Max address space"),
        number_after("/sys/fs/cgroup/memory.max", ""),
    ];
    limits.into_iter().flatten().min()
}
