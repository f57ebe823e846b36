//! Why a command stopped, and how that is shown.

use std::fmt::Display;
use std::io;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use poynting::formats::ReadError;
use poynting::study::{self, ErrorKind, Excerpt};

pub(crate) type Result<T> = std::result::Result<T, Failure>;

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
    fn in_text(path: &Path, error: &ReadError, excerpt: &Excerpt) -> Self {
        let title = format!("{}: line {}: {}", path.display(), excerpt.line, error.message());
        let shown = path.display().to_string();
        let snippet = Snippet::source(&excerpt.text)
            .line_start(excerpt.line)
            .path(&shown)
            .annotation(AnnotationKind::Primary.span(excerpt.span.clone()));
        let group = Level::ERROR
            .primary_title(&title)
            .element(snippet)
            .elements(error.help().map(|help| Level::HELP.message(help)));
        Self::Message(Renderer::plain().render(&[group]))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if let Self::Message(message) = self { message } else { "the output was closed" })
    }
}

/// Where an option is at fault, the message names its flag.
impl From<study::Error> for Failure {
    fn from(error: study::Error) -> Self {
        let path = error.path();
        match error.kind() {
            ErrorKind::Text(error, Some(excerpt)) => Self::in_text(path, error, excerpt),
            ErrorKind::NoFrequency => Self::about(
                path,
                "it does not say its frequency; add --frequency, such as --frequency 145MHz",
            ),
            ErrorKind::NotADeck => Self::about(path, "--run and --set are for NEC decks"),
            ErrorKind::NotATable => {
                Self::about(path, "--permittivity, --permeability and --conductivity are for tables")
            }
            ErrorKind::NoSuchRun { count } => {
                Self::in_flag("run", format_args!("{} has {count} run(s)", path.display()))
            }
            ErrorKind::Power(cause) => Self::in_flag("power", cause),
            _ => Self::new(&error),
        }
    }
}

impl From<poynting::Error> for Failure {
    fn from(error: poynting::Error) -> Self {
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
