//! The file that a command works on, as a source at any frequency.

use std::path::Path;

use poynting::formats::{Deck, Quantity, Scene, Steps, Table};
use poynting::prelude::*;

use crate::arguments::Common;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::files::{Document, LARGEST_SCENE_OR_DECK, LARGEST_TABLE, available_memory, read_text};
use crate::output::extension;

const MOST_FREQUENCIES: usize = 100_000;

pub(crate) enum Content {
    Scene(Scene),
    Table(Vec<Element>, Medium),
    Deck(Model),
}

/// The common flags, read.
pub(crate) struct Settings {
    pub(crate) tolerance: Tolerance,
    power: Option<f64>,
    frequencies: Vec<Frequency>,
}

pub(crate) fn flag_value(flag: &str, text: &str, quantity: Quantity) -> Result<f64> {
    quantity.parse(text).map_err(|error| Failure::in_flag(flag, error))
}

pub(crate) fn positive_flag(flag: &str, text: &str, quantity: Quantity) -> Result<f64> {
    Some(flag_value(flag, text, quantity)?)
        .filter(|&value| value > 0.0)
        .ok_or_else(|| Failure::in_flag(flag, format_args!("`{text}` must be above zero")))
}

pub(crate) fn flag_steps(flag: &str, text: &str, quantity: Quantity, console: &Console) -> Result<Steps> {
    let steps = Steps::parse(text, quantity).map_err(|error| Failure::in_flag(flag, error))?;
    console.warn((!steps.reaches_stop()).then(|| {
        format!("--{flag}: no whole number of steps reaches the stop of `{text}`, so it ends before it")
    }));
    Ok(steps)
}

impl Settings {
    pub(crate) fn read(common: &Common, console: &Console) -> Result<Self> {
        let tolerance = Tolerance::new(flag_value("tolerance", &common.tolerance, Quantity::Number)?);
        let mut frequencies = Vec::new();
        if let Some(text) = &common.frequency {
            let steps = flag_steps("frequency", text, Quantity::Frequency, console)?;
            if steps.count() > MOST_FREQUENCIES {
                return Err(Failure::in_flag(
                    "frequency",
                    format_args!("{} values are past the limit of {MOST_FREQUENCIES}", steps.count()),
                ));
            }
            let values = steps.values().map(Frequency::from_hertz).collect::<poynting::Result<_>>();
            frequencies = values.map_err(|error| Failure::in_flag("frequency", error))?;
        }
        Ok(Self {
            tolerance: tolerance.map_err(|error| Failure::in_flag("tolerance", error))?,
            power: common
                .power
                .as_deref()
                .map(|text| positive_flag("power", text, Quantity::Power))
                .transpose()?,
            frequencies,
        })
    }

    /// The frequency of a table, which has none of its own.
    pub(crate) fn table_frequency(&self, path: &Path) -> Result<Frequency> {
        self.frequencies.first().copied().ok_or_else(|| {
            Failure::about(
                path,
                "a table does not say its frequency; add --frequency, such as --frequency 145MHz",
            )
        })
    }
}

/// Reads the file that `common` names, after checking that its kind suits the flags.
pub(crate) fn read_document(common: &Common) -> Result<Document<'_>> {
    let kind = extension(&common.file);
    if kind != "nec" && (common.run.is_some() || !common.set.is_empty()) {
        return Err(Failure::about(&common.file, "--run and --set are for NEC decks"));
    }
    match kind.as_str() {
        "toml" | "nec" => Document::read(&common.file, LARGEST_SCENE_OR_DECK),
        "csv" | "tsv" | "txt" => Document::read(&common.file, LARGEST_TABLE),
        _ => Err(Failure::about(
            &common.file,
            "its kind is not known; end the name in .toml for a scene, .csv for a table or .nec for a deck",
        )),
    }
}

pub(crate) struct Antenna<'a> {
    pub(crate) document: Document<'a>,
    pub(crate) content: Content,
    pub(crate) tolerance: Tolerance,
    /// Those of `--frequency`, or else the file's. Never empty.
    pub(crate) frequencies: Vec<Frequency>,
    /// Lengths in flags, with `lambda` at the file's own frequency.
    pub(crate) length: Quantity,
    /// About the file, apart from the source's own.
    pub(crate) warnings: Vec<String>,
    power: Option<f64>,
}

impl<'a> Antenna<'a> {
    pub(crate) fn read(common: &'a Common, console: &Console) -> Result<Self> {
        let settings = Settings::read(common, console)?;
        Self::from_document(read_document(common)?, common, settings)
    }

    pub(crate) fn from_document(
        mut document: Document<'a>,
        common: &Common,
        settings: Settings,
    ) -> Result<Self> {
        let (content, own, warnings) = match extension(document.path).as_str() {
            "toml" => {
                let folder = document.path.parent().unwrap_or(Path::new(""));
                let load = |name: &str| read_text(&folder.join(name.replace('\\', "/")), LARGEST_TABLE);
                let scene = document.parse(|text| Scene::parse_with_files(text, load))?;
                let (own, warnings) = (vec![scene.frequency()], scene.warnings().to_vec());
                (Content::Scene(scene), own, warnings)
            }
            "nec" => read_deck(&document, common)?,
            _ => {
                let own = vec![settings.table_frequency(document.path)?];
                let table = document.parse(Table::currents)?;
                document.text = String::new();
                (Content::Table(table.rows, Medium::FREE_SPACE), own, table.warnings)
            }
        };
        let length = Quantity::Length { wavelength: own.first().map(|frequency| frequency.wavelength()) };
        let Settings { tolerance, power, frequencies } = settings;
        let frequencies = if frequencies.is_empty() { own } else { frequencies };
        Ok(Self { document, content, tolerance, frequencies, length, warnings, power })
    }

    /// An error of the physics, with the file's name.
    pub(crate) fn failure(&self, error: poynting::Error) -> Failure {
        Failure::about(self.document.path, error)
    }

    /// The source at a frequency, with the file's own currents.
    pub(crate) fn source_at(&self, frequency: Frequency) -> Result<Box<dyn Source>> {
        let built: poynting::Result<Box<dyn Source>> = match &self.content {
            Content::Scene(scene) => return self.document.parse(|_| scene.source(frequency)),
            Content::Table(rows, medium) => {
                Wave::new(frequency, *medium).and_then(|wave| Ok(Box::new(Currents::new(wave, rows)?) as _))
            }
            Content::Deck(model) => model.solve(frequency).map(|solution| Box::new(solution) as _),
        };
        built.map_err(|error| self.failure(error))
    }

    /// The factor on the currents that `--power` asks for.
    pub(crate) fn power_factor(&self, source: &dyn Source) -> Result<f64> {
        let Some(wanted) = self.power else { return Ok(1.0) };
        let accepted = || match source.input_power(self.tolerance)?.filter(|&power| power > 0.0) {
            Some(power) => Ok(power),
            None => Pattern::new(source, self.tolerance).map(|pattern| pattern.input_power()),
        };
        Ok((wanted / accepted().map_err(|error| Failure::in_flag("power", error))?).sqrt())
    }

    /// The first frequency, with a warning if there are others.
    pub(crate) fn first_frequency(&mut self) -> Frequency {
        if let [first, _, ..] = self.frequencies[..] {
            let (count, shown) = (self.frequencies.len(), crate::units::readable(first.hertz(), "Hz"));
            self.warnings.push(format!(
                "this is the first of {count} frequencies, {shown}; choose one with --frequency, or use sweep"
            ));
        }
        self.frequencies[0]
    }

    /// `source`, scaled to `--power`.
    pub(crate) fn at_power(&self, source: Box<dyn Source>) -> Result<Box<dyn Source>> {
        let factor = self.power_factor(&source)?;
        Ok(if self.power.is_some() { Box::new(Scaled::new(source, factor)?) } else { source })
    }

    /// The source at the first frequency and the power asked for, after printing every warning about it.
    pub(crate) fn source(&mut self, console: &Console) -> Result<Box<dyn Source>> {
        console.enter(Phase::Compute);
        let frequency = self.first_frequency();
        let source = self.at_power(self.source_at(frequency)?)?;
        console.warn(self.warnings.iter().chain(&source.warnings()));
        Ok(source)
    }
}

fn read_deck(document: &Document<'_>, common: &Common) -> Result<(Content, Vec<Frequency>, Vec<String>)> {
    let assignment = |text: &'_ String| Failure::in_flag("set", format_args!("`{text}` is not NAME=VALUE"));
    let overrides = common
        .set
        .iter()
        .map(|text| text.split_once('=').ok_or_else(|| assignment(text)))
        .collect::<Result<Vec<_>>>()?;
    let deck = document.parse(|text| Deck::parse(text, &overrides))?;
    let count = deck.runs().len();
    let run = deck.runs().get(common.run.map_or(0, |run| run as usize - 1));
    let run = run.ok_or_else(|| {
        Failure::in_flag("run", format_args!("{} has {count} run(s)", document.path.display()))
    })?;
    let mut warnings = run.warnings().to_vec();
    if count > 1 && common.run.is_none() {
        warnings.push(format!("this is the first of the deck's {count} runs; choose one with --run N"));
    }
    let mut model = run.model().clone();
    model.set_memory_limit(available_memory().unwrap_or(usize::MAX));
    Ok((Content::Deck(model), run.frequencies().to_vec(), warnings))
}
