//! Why a command stopped, and how that is shown.

use std::fmt::Display;
use std::io;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use poynting::formats::ReadError;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// The widest line that is shown in full.
const LONGEST_LINE: usize = 400;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The text for standard error.
    Message(String),
    /// The reader of standard output has gone, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self::Message(format!("error: {cause}"))
    }

    /// An error about a file as a whole.
    pub(crate) fn about(path: &Path, cause: impl Display) -> Self {
        Self::new(format_args!("{}: {cause}", path.display()))
    }

    /// An error in the value of a flag.
    pub(crate) fn in_flag(flag: &str, cause: impl Display) -> Self {
        Self::new(format_args!("--{flag}: {cause}"))
    }

    /// An error in a file, with the line at fault under it.
    pub(crate) fn in_text(path: &Path, text: &str, error: &ReadError) -> Self {
        let Some(number) = error.line() else { return Self::about(path, error) };
        let title = format!("{}: line {number}: {}", path.display(), error.message());
        let start: usize = text.split_inclusive('\n').take(number.saturating_sub(1)).map(str::len).sum();
        let line = text[start..].lines().next().unwrap_or_default();
        let line = &line[..line.floor_char_boundary(LONGEST_LINE)];
        let within = |span: Range<usize>| {
            [span.start, span.end].map(|place| line.floor_char_boundary(place.saturating_sub(start)))
        };
        let [from, to] = error.span().map_or([0, line.len()], within);

        let shown = path.display().to_string();
        let snippet = Snippet::source(line)
            .line_start(number)
            .path(&shown)
            .annotation(AnnotationKind::Primary.span(from..to.max(from)));
        let group = Level::ERROR
            .primary_title(&title)
            .element(snippet)
            .elements(error.help().map(|help| Level::HELP.message(help)));
        Self::Message(Renderer::plain().render(&[group]))
    }
}

impl From<poynting::Error> for Failure {
    fn from(error: poynting::Error) -> Self {
        Self::new(error)
    }
}

impl From<poynting::coords::GeometryError> for Failure {
    fn from(error: poynting::coords::GeometryError) -> Self {
        Self::new(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format_args!("cannot write the output: {error}")),
        }
    }
}
