//! A file, as a source at any frequency.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use poynting_formats::{Deck, FarFieldGrid, Imported, Scene, Table};
use poynting_green::{Cancellation, Cause, Diagnostic, Element, Frequency, Medium, Source, Tolerance, Wave};
use poynting_integrate::Currents;
use poynting_wires::{Method, Model, PlaneWave, Solution};

use crate::cancellable::Cancellable;
use crate::deck;
use crate::document::{Document, Files, Kind, SavedFiles};
use crate::error::{Error, ErrorKind, Result};
use crate::given::GivenSource;
use crate::imports::Import;
use crate::limits::available_memory;
use crate::options::Options;
use crate::progress::{Progress, Stopwatch, TimeSpent};
use crate::second_opinion::SecondOpinion;
use crate::terminals::AtAntenna;

/// The near fields of buried wires may be off by this share of their currents' accuracy, unless a tolerance is given.
const FIELD_ERROR_SHARE: f64 = 0.02;

/// The antenna that a file describes, with the [`Options`] that it was opened under.
///
/// Opening reads and checks the file, and computes nothing. Ask for the [`radiation`](Self::radiation) at one
/// frequency, or for a [`sweep`](Self::sweep) over all of them. Clones share the file's content.
#[derive(Clone)]
pub struct Antenna {
    file: Arc<File>,
    /// The other files that a scene names.
    named_files: Arc<[PathBuf]>,
    progress: Arc<dyn Fn(Progress) + Send + Sync>,
    cancellation: Option<Cancellation>,
    /// Whether a result of NEC-2's method gets a second opinion.
    is_checked: bool,
}

struct File {
    document: Document,
    content: Content,
    /// The first frequency that the file itself gives, or that a table is given.
    own_frequency: Frequency,
    /// Never empty.
    frequencies: Vec<Frequency>,
    options: Options,
    diagnostics: Vec<Diagnostic>,
    solving: Stopwatch,
    checking: Stopwatch,
}

pub(crate) enum Content {
    Scene(Scene),
    Table(Vec<Element>, Medium),
    /// A model, with the deck that it came from, if it did.
    Wires(Box<Model>, Option<Deck>),
    Import(Import),
    Given(GivenSource),
}

/// The file's own currents at one frequency, with what is wrong with them.
pub(crate) struct Built {
    pub(crate) source: Box<dyn Source>,
    /// The same source, if it was solved for.
    pub(crate) solution: Option<Solution>,
    /// Or the same, if it was made from fields or a pattern.
    pub(crate) imported: Option<Imported>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl From<Solution> for Built {
    fn from(solution: Solution) -> Self {
        let diagnostics = solution.diagnostics().to_vec();
        Self {
            source: Box::new(AtAntenna(solution.clone())),
            solution: Some(solution),
            imported: None,
            diagnostics,
        }
    }
}

impl fmt::Debug for Antenna {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Antenna").field("path", &self.path()).finish_non_exhaustive()
    }
}

impl Antenna {
    /// Reads a scene (`.toml`), a table of currents or of fields (`.csv`, `.tsv` or `.txt`), a NEC deck (`.nec` or `.inp`),
    /// or another program's [pattern](poynting_formats::PatternFormat).
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        Self::from_document(Document::read(path, Kind::of(path, options)?)?, options)
    }

    /// Takes `text` for what the file at `path` holds, which need not exist. The path still gives the kind of
    /// file, the name in errors, and the folder of the tables that a scene names.
    pub fn parse(path: impl AsRef<Path>, text: impl Into<String>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        Self::from_document(Document::with_text(path, Kind::of(path, options)?, text.into())?, options)
    }

    /// Opens a file as [`open`](Self::open) does. Whatever is among the `saved` files is taken from there, and whatever has to
    /// be read is added to them, so that the same antenna can be opened again anywhere.
    #[doc(hidden)]
    pub fn open_saved(path: &Path, options: &Options, saved: &mut SavedFiles) -> Result<Self> {
        let mut files = Files(Some(saved));
        Self::from_files(Document::read_from(&mut files, path, Kind::of(path, options)?)?, options, files)
    }

    /// A source that a program has built. The `name` stands in for a file's.
    #[doc(hidden)]
    pub fn of_source(name: &str, source: GivenSource, options: &Options) -> Result<Self> {
        let frequencies = vec![source.source.wave().frequency()];
        Ok(Self::new(
            Document::named(name, options)?,
            (Content::Given(source), frequencies, Vec::new()),
            options,
        ))
    }

    /// The same for a model, which is solved at the frequencies of the options.
    #[doc(hidden)]
    pub fn of_model(name: &str, model: &Model, options: &Options) -> Result<Self> {
        let document = Document::named(name, options)?;
        let mut model = options.applied_to(model).map_err(|error| document.error(error))?;
        model.set_memory_limit(available_memory().unwrap_or(usize::MAX));
        let frequencies = vec![document.table_frequency(options)?];
        Ok(Self::new(document, (Content::Wires(Box::new(model), None), frequencies, Vec::new()), options))
    }

    pub(crate) fn from_document(document: Document, options: &Options) -> Result<Self> {
        Self::from_files(document, options, Files::default())
    }

    fn from_files(mut document: Document, options: &Options, files: Files<'_>) -> Result<Self> {
        let mut named_files = Vec::new();
        let reading = match document.kind {
            Kind::Scene => read_scene(&document, files, &mut named_files)?,
            Kind::Deck => read_deck(&document, options, available_memory())?,
            Kind::Unknown => return Err(document.error(ErrorKind::UnknownKind)),
            Kind::Pattern(format) => reading_of(Import::pattern(&document, format, options)?),
            Kind::Table if Table::holds_fields(&document.text) => {
                let reading = reading_of(Import::fields(&document, options)?);
                document.text = String::new();
                reading
            }
            Kind::Table => {
                let (frequency, table) =
                    (document.table_frequency(options)?, document.parse(Table::currents)?);
                // It can be very large, and no later error points into it.
                document.text = String::new();
                (
                    Content::Table(table.rows, options.medium.unwrap_or_default()),
                    vec![frequency],
                    table.diagnostics,
                )
            }
        };
        Ok(Self { named_files: named_files.into(), ..Self::new(document, reading, options) })
    }

    fn new(document: Document, (content, own, mut diagnostics): Reading, options: &Options) -> Self {
        let own_frequency = own[0];
        let frequencies = if options.frequencies.is_empty() { own } else { options.frequencies.clone() };
        diagnostics.extend(options.idle_for(if let Content::Wires(model, _) = &content {
            Some(model.method())
        } else {
            None
        }));
        let file = File {
            document,
            content,
            own_frequency,
            frequencies,
            options: options.clone(),
            diagnostics,
            solving: Stopwatch::default(),
            checking: Stopwatch::default(),
        };
        Self {
            file: Arc::new(file),
            named_files: Arc::default(),
            progress: Arc::new(|_| ()),
            cancellation: None,
            is_checked: !options.skips_second_opinion,
        }
    }

    /// The same antenna, which tells `progress` how its solutions, sweeps and tables go. The calls may come from any thread.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(progress), ..self }
    }

    /// The same antenna, whose work ends with an error soon after the switch is thrown. So does that of every result that it
    /// has given by then.
    #[must_use]
    pub fn with_cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation: Some(cancellation), ..self }
    }

    /// The same deck under other options, without reading its file again.
    pub fn reopen(&self, options: &Options) -> Result<Self> {
        self.deck().ok_or_else(|| self.error(ErrorKind::NotADeck))?;
        Kind::of(self.path(), options)?;
        // Asking the system for its free memory again would take longer than solving a small deck.
        let reading = read_deck(self.document(), options, self.model().and_then(Model::memory_limit))?;
        let (progress, cancellation) = (Arc::clone(&self.progress), self.cancellation.clone());
        Ok(Self { progress, cancellation, ..Self::new(self.document().clone(), reading, options) })
    }

    /// The time that its solutions have taken so far.
    #[doc(hidden)]
    pub fn time_spent(&self) -> TimeSpent {
        TimeSpent { solve: self.file.solving.total(), second_opinion: self.file.checking.total() }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.file.document.path
    }

    /// The other files that it was read from, which a scene names.
    #[doc(hidden)]
    pub fn named_files(&self) -> &[PathBuf] {
        &self.named_files
    }

    /// The options that it was opened under.
    pub fn options(&self) -> &Options {
        &self.file.options
    }

    /// The frequencies of the options, or else those of the file. There is at least one.
    pub fn frequencies(&self) -> &[Frequency] {
        &self.file.frequencies
    }

    /// Whether it has results only at those frequencies, as sampled fields and patterns have.
    #[doc(hidden)]
    pub fn has_fixed_frequencies(&self) -> bool {
        matches!(self.content(), Content::Import(_) | Content::Given(_))
    }

    /// The file's own first frequency, whatever the options say. Lengths in `lambda` refer to it.
    pub fn own_frequency(&self) -> Frequency {
        self.file.own_frequency
    }

    /// The relative error that fields and figures may have.
    pub fn tolerance(&self) -> Tolerance {
        self.file.options.tolerance.unwrap_or_default()
    }

    /// The same for near fields. Those of buried wires are dear, and by default only well within their currents' error.
    pub(crate) fn field_tolerance(&self) -> Tolerance {
        let buried = self.model().filter(|model| model.has_buried_wires());
        let own = || Tolerance::new(FIELD_ERROR_SHARE * buried?.accuracy()).ok();
        self.file.options.tolerance.or_else(own).unwrap_or_default()
    }

    /// The wires of the chosen run, if the file is a deck.
    pub fn model(&self) -> Option<&Model> {
        if let Content::Wires(model, _) = self.content() { Some(model) } else { None }
    }

    /// The whole deck with its symbols, if the file is one.
    pub fn deck(&self) -> Option<&Deck> {
        if let Content::Wires(_, deck) = self.content() { deck.as_ref() } else { None }
    }

    /// The number of ports.
    pub fn port_count(&self) -> Result<usize> {
        match self.model() {
            Some(model) => Ok(model.feeds().len()),
            None => Ok(self.build(self.frequencies()[0])?.source.ports().len()),
        }
    }

    /// What is doubtful about the file itself. Each result repeats these before its own.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.file.diagnostics
    }

    pub(crate) fn content(&self) -> &Content {
        &self.file.content
    }

    pub(crate) fn document(&self) -> &Document {
        &self.file.document
    }

    /// The warning that a result is for the first of several frequencies, if there are several.
    pub(crate) fn other_frequencies(&self) -> Option<Diagnostic> {
        let (frequency_hz, count) = (self.frequencies()[0].hertz(), self.frequencies().len() as f64);
        (count > 1.0).then(|| Cause::FirstFrequency { count, frequency_hz }.into())
    }

    /// A grid that keeps the scale of the GRASP file that it came from, if it did.
    pub(crate) fn in_own_scale(&self, grid: FarFieldGrid) -> FarFieldGrid {
        let is_kept = self.power().is_none()
            && matches!(self.content(), Content::Import(import) if import.is_grasp_scaled());
        if is_kept { grid.in_grasp_scale() } else { grid }
    }

    pub(crate) fn has_own_tolerance(&self) -> bool {
        self.file.options.tolerance.is_some()
    }

    /// The wave that lights a deck's wires, if one does. A deck's run has at most one.
    pub(crate) fn plane_wave(&self) -> Option<PlaneWave> {
        self.model()?.plane_waves().first().copied()
    }

    /// A deck's model, which tells of its progress.
    pub(crate) fn solver(&self, model: &Model) -> Model {
        let (mut model, progress) = (model.clone(), Arc::clone(&self.progress));
        model.set_progress(move |solving| progress(Progress::Solving(solving)));
        model.set_cancellation(self.cancellation());
        model
    }

    /// The model, if its results are to be checked against the Galerkin method.
    pub(crate) fn model_in_doubt(&self) -> Option<&Model> {
        self.model().filter(|model| model.method() == Method::Nec2 && self.is_checked)
    }

    /// The same antenna without that check, whatever the options say.
    pub(crate) fn unchecked(self) -> Self {
        Self { is_checked: false, ..self }
    }

    /// That check of a solution.
    pub(crate) fn second_opinion(&self, model: &Model, solution: &Solution) -> SecondOpinion {
        self.file.checking.time(1, || SecondOpinion::ask(self.solver(model), solution))
    }

    pub(crate) fn solving(&self) -> &Stopwatch {
        &self.file.solving
    }

    pub(crate) fn power(&self) -> Option<f64> {
        self.file.options.power
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.tell(Progress::Finished(steps));
    }

    /// A result, unless the work was cancelled. A check that was cut short would otherwise pass for one that failed.
    pub(crate) fn unless_cancelled<T>(&self, result: T) -> Result<T> {
        self.cancellation().check().map(|()| result).map_err(|error| self.error(error))
    }

    pub(crate) fn cancellation(&self) -> Cancellation {
        self.cancellation.clone().unwrap_or_default()
    }

    pub(crate) fn tell(&self, progress: Progress) {
        (self.progress)(progress);
    }

    /// The same currents, whose fields are refused once the work is cancelled.
    pub(crate) fn cancellable(&self, built: Built) -> Built {
        let Some(cancellation) = self.cancellation.clone() else { return built };
        Built { source: Box::new(Cancellable { source: built.source, cancellation }), ..built }
    }

    /// An error about this file.
    #[doc(hidden)]
    pub fn error(&self, kind: impl Into<ErrorKind>) -> Error {
        self.file.document.error(kind)
    }

    /// The source at a frequency, with the file's own currents.
    pub(crate) fn build(&self, frequency: Frequency) -> Result<Built> {
        self.build_source(frequency).map(|built| self.cancellable(built))
    }

    fn build_source(&self, frequency: Frequency) -> Result<Built> {
        let (source, diagnostics) = match self.content() {
            Content::Wires(model, _) => {
                return self
                    .solver(model)
                    .solve(frequency)
                    .map(Built::from)
                    .map_err(|error| self.error(error));
            }
            Content::Scene(scene) => scene
                .source_with_diagnostics(frequency)
                .map_err(|error| self.file.document.error_in_text(error))?,
            Content::Table(..) => (self.prescribed_currents(frequency)?, Vec::new()),
            Content::Given(given) => {
                let GivenSource { source, imported, diagnostics, .. } = given.clone();
                return Ok(Built { source: Box::new(source), solution: None, imported, diagnostics });
            }
            Content::Import(import) => {
                let (imported, diagnostics) = import.at(self.document(), frequency)?;
                let source = imported.source().map_err(|error| self.error(error))?;
                return Ok(Built { source, solution: None, imported: Some(imported), diagnostics });
            }
        };
        Ok(Built { source, solution: None, imported: None, diagnostics })
    }

    /// The currents of a scene or a table at a frequency, without any ground.
    pub(crate) fn prescribed_currents(&self, frequency: Frequency) -> Result<Box<dyn Source>> {
        let currents = match self.content() {
            Content::Scene(scene) => {
                return scene
                    .currents_alone(frequency)
                    .map_err(|error| self.file.document.error_in_text(error));
            }
            Content::Table(rows, medium) => {
                Wave::new(frequency, *medium).and_then(|wave| Currents::from_slice(wave, rows))
            }
            Content::Given(given) => return Ok(Box::new(Arc::clone(&given.currents_alone))),
            Content::Wires(..) | Content::Import(_) => {
                Err(poynting_green::Error::Unavailable("this file prescribes no currents".into()))
            }
        };
        Ok(Box::new(currents.map_err(|error| self.error(error))?))
    }
}

/// What a file holds, its own frequencies, and its diagnostics.
type Reading = (Content, Vec<Frequency>, Vec<Diagnostic>);

fn reading_of(import: Import) -> Reading {
    let (frequencies, diagnostics) = (import.frequencies(), import.diagnostics());
    (Content::Import(import), frequencies, diagnostics)
}

fn read_deck(document: &Document, options: &Options, memory: Option<usize>) -> Result<Reading> {
    let (deck, mut run) = deck::read(document, options)?;
    run.model.set_memory_limit(memory.unwrap_or(usize::MAX));
    Ok((Content::Wires(Box::new(run.model), Some(deck)), run.frequencies, run.diagnostics))
}

fn read_scene(document: &Document, mut files: Files<'_>, named_files: &mut Vec<PathBuf>) -> Result<Reading> {
    let folder = document.path.parent().unwrap_or(Path::new(""));
    let load = |name: &str| {
        let path = folder.join(name.replace('\\', "/"));
        files.text(&path, Kind::Table).inspect(|_| named_files.push(path))
    };
    let scene = document.parse(|text| Scene::parse_with_files(text, load))?;
    let (frequencies, diagnostics) = (vec![scene.frequency()], scene.diagnostics().to_vec());
    Ok((Content::Scene(scene), frequencies, diagnostics))
}
