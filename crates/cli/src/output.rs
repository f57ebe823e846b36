//! Where results go: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use poynting::plot::Picture;

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::interrupt;

/// A path's extension, in lower case.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) struct Output {
    /// The extension that decides the format.
    pub(crate) format: String,
    sink: Sink,
}

enum Sink {
    Standard(ProgressBar),
    /// A draft beside its destination. It has no name, so it vanishes however the command ends.
    File(BufWriter<File>, PathBuf),
}

impl Output {
    /// Opens the output before any work, so that a bad path costs no time. The first of `formats` is that
    /// of standard output; `sNp` stands for any Touchstone extension.
    pub(crate) fn open(
        path: Option<&Path>,
        formats: &[&str],
        inputs: &[&Path],
        console: &Console,
    ) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self { format: formats[0].into(), sink: Sink::Standard(console.bar.clone()) });
        };
        let format = extension(path);
        if !formats
            .iter()
            .any(|known| *known == format || (*known == "sNp" && touchstone_ports(&format).is_some()))
        {
            return Err(Failure::about(
                path,
                format_args!(
                    "this command cannot write that format; end the name in .{}",
                    formats.join(", .")
                ),
            ));
        }
        // A link stays a link: the file behind it is replaced.
        let destination =
            behind_links(path).ok_or_else(|| Failure::about(path, "its links lead in a circle"))?;
        // The comparison opens both files, which would disturb a pipe.
        let is_replaced = |input: &&Path| {
            input.is_file()
                && destination.is_file()
                && same_file::is_same_file(input, &destination).unwrap_or(false)
        };
        if inputs.iter().any(is_replaced) {
            return Err(Failure::about(path, "the output would replace the input; choose another name"));
        }
        if destination
            .metadata()
            .is_ok_and(|existing| !existing.is_file() || existing.permissions().readonly())
        {
            return Err(Failure::about(path, "cannot write here: it is read-only, or not a plain file"));
        }
        let draft = tempfile::tempfile_in(folder_of(&destination)).map_err(|error| {
            let is_missing = error.kind() == io::ErrorKind::NotFound;
            let reason = if is_missing { "there is none".into() } else { error.kind().to_string() };
            Failure::about(path, format_args!("cannot write in its folder: {reason}"))
        })?;
        Ok(Self { format, sink: Sink::File(BufWriter::new(draft), destination) })
    }

    /// Puts the file in its place. Dropped without this, an output leaves nothing behind.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.flush()?;
        if let Sink::File(draft, destination) = self.sink {
            let draft = draft.into_inner().map_err(io::IntoInnerError::into_error)?;
            publish(draft, &destination).map_err(|error| Failure::about(&destination, error))?;
        }
        Ok(())
    }

    /// Writes the whole output at once.
    pub(crate) fn finish_with(mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(bytes.as_ref())?;
        self.finish()
    }

    /// Writes the picture of a file, as SVG or else as PNG.
    pub(crate) fn finish_with_picture(self, picture: Picture, file: &Path) -> Result<()> {
        let picture = picture.with_file_name(file);
        let bytes = if self.format == "svg" { picture.svg().into_bytes() } else { picture.png()? };
        self.finish_with(bytes)
    }
}

/// The file that a path leads to, which need not exist yet.
fn behind_links(path: &Path) -> Option<PathBuf> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let target = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    let chain: Vec<_> = std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS + 2).collect();
    chain.last().filter(|_| chain.len() <= MOST_LINKS + 1).cloned()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives a finished draft its name, and the mode and the hard links of any file that had that name.
fn publish(mut draft: File, destination: &Path) -> io::Result<()> {
    // From here on an interrupt would leave something behind, so it is ignored. The command ends right after.
    interrupt::ignore();
    draft.rewind()?;
    let existing = destination.metadata().ok();
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt};
        // A new file could not take the old one's other names, so this one is written in place.
        if existing.as_ref().is_some_and(|old| old.nlink() > 1) {
            let mut file = File::options().write(true).open(destination)?;
            return io::copy(&mut draft, &mut file).and_then(|length| file.set_len(length));
        }
        builder.permissions(
            existing.as_ref().map_or(fs::Permissions::from_mode(0o666), fs::Metadata::permissions),
        );
    }
    let mut named = builder.prefix(".poynting-").suffix(".part").tempfile_in(folder_of(destination))?;
    io::copy(&mut draft, named.as_file_mut())?;
    // The umask has narrowed the mode, as it should only for a new file.
    existing.map_or(Ok(()), |old| fs::set_permissions(named.path(), old.permissions()))?;
    named.persist(destination).map(drop).map_err(|error| error.error)
}

/// The N of the extension `sNp`.
pub(crate) fn touchstone_ports(format: &str) -> Option<usize> {
    format.strip_prefix('s')?.strip_suffix('p')?.parse().ok()
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Standard(bar) => bar.suspend(|| io::stdout().write_all(bytes)).map(|()| bytes.len()),
            Sink::File(draft, _) => draft.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Standard(_) => io::stdout().flush(),
            Sink::File(draft, _) => draft.flush(),
        }
    }
}
