mod grating;
mod imports;
mod reader;
mod recipe;
mod sources;

pub use grating::highest_grating_lobe;

use std::collections::HashMap;
use std::io;

use poynting_green::Error;
use poynting_green::{Diagnostic, Frequency, Medium, Place, Plane, Source, Wave};
use poynting_ground::{InSoil, OverSoil};
use poynting_theorems::{Image, Superposition, Wall};
use toml::de::DeTable;

use crate::error::Result;
use crate::{Quantity, ReadError};
use reader::{Section, Value};
use recipe::{Built, Recipe};
use sources::Kind;

/// The one version of the format.
const VERSION: u32 = 1;

const MEDIUM_KEYS: [&str; 3] = ["relative_permittivity", "relative_permeability", "conductivity"];

/// Sources in a medium, perhaps over ground, as a TOML file describes them.
///
/// Lengths given in `lambda` are fixed by the scene's own frequency, so building it at another frequency
/// keeps its geometry.
#[derive(Clone)]
pub struct Scene {
    frequency: Frequency,
    medium: Medium,
    ground: Option<Ground>,
    /// Each with its line.
    sources: Vec<(Recipe, usize)>,
    diagnostics: Vec<Diagnostic>,
    warnings: Vec<String>,
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("frequency", &self.frequency)
            .field("ground", &self.ground)
            .finish_non_exhaustive()
    }
}

#[derive(Clone, Copy, Debug)]
enum Ground {
    Perfect(Wall),
    Soil(Medium),
}

impl Scene {
    /// The most `[[source]]` sections.
    pub const MAX_SOURCES: usize = 10_000;

    /// Reads a scene that names no other file.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_with_files(text, |_| {
            Err(io::Error::other("other files can be read only through `parse_with_files`"))
        })
    }

    /// Reads a scene, asking `load` for the text of each table or pattern that it names.
    pub fn parse_with_files(text: &str, mut load: impl FnMut(&str) -> io::Result<String>) -> Result<Self> {
        let document = DeTable::parse(text).map_err(|error| {
            let help = "a scene is TOML: texts and values with units go in quotes, and comments start with #";
            ReadError::new(error.message().trim_end())
                .at(text, error.span().unwrap_or_default())
                .with_help(help)
        })?;
        let mut top = Section { text, table: document.get_ref(), span: 0..0, wavelength: None };
        if let Some(version) = top.get("version").filter(|version| version.count() != Ok(VERSION)) {
            return Err(version.must_be("1").with_help("a later version needs a later poynting"));
        }
        top.allow(&["version", "frequency", "medium", "ground", "source"])?;
        let frequency = Frequency::from_hertz(top.require("frequency")?.positive(Quantity::Frequency)?)?;
        top.wavelength = Some(frequency.wavelength());
        let medium = top.or("medium", Medium::FREE_SPACE, |value| read_medium(&value.section()?, &[]))?;
        let ground = top.get("ground").map(|value| read_ground(&value.section()?)).transpose()?;

        let mut scene = Self {
            frequency,
            medium,
            ground,
            sources: Vec::new(),
            diagnostics: Vec::new(),
            warnings: Vec::new(),
        };
        let no_source =
            || ReadError::new("the scene has no source").on_line(1).with_help("add a [[source]] section");
        let list = top.get("source").ok_or_else(no_source)?;
        let sections: Vec<Value<'_>> = list.items().map_or_else(|| vec![list], Iterator::collect);
        if sections.len() > Self::MAX_SOURCES {
            let error = ReadError::new(format!(
                "the scene has {} sources, past the limit of {}",
                sections.len(),
                Self::MAX_SOURCES
            ));
            return Err(list.place(error.with_help("use an array, or a table of currents")));
        }
        let (mut line, mut counted) = (1, 0);
        for value in sections {
            let section = value.section()?;
            let kind = Kind::of(&section)?;
            let recipe = sources::read(
                &section,
                kind,
                (frequency, ground.is_some()),
                &mut load,
                &mut scene.diagnostics,
            )?;
            if kind == Kind::Monopole {
                scene.check_monopole(&section)?;
            }
            line += text.get(counted..section.span.start).map_or(0, |between| between.matches('\n').count());
            counted = section.span.start;
            scene.sources.push((recipe, line));
        }
        scene.warnings = Diagnostic::sentences(&scene.diagnostics);
        if scene.sources.is_empty() { Err(no_source()) } else { Ok(scene) }
    }

    fn check_monopole(&self, section: &Section<'_>) -> Result<()> {
        if self.ground.is_none() {
            return Err(section
                .error("a monopole needs a ground to supply its image")
                .with_help("add [ground] with kind = \"pec\""));
        }
        match section.get("position") {
            Some(position) if position.point()?.z != 0.0 => {
                Err(position.must_be("on the ground, at z = 0, for a monopole"))
            }
            _ => Ok(()),
        }
    }

    /// The scene's own frequency.
    pub const fn frequency(&self) -> Frequency {
        self.frequency
    }

    /// What was passed over in the tables that the scene names. The place of each has the table's name, and the line
    /// of the scene's source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The sentence of each of the [`diagnostics`](Self::diagnostics).
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Builds the whole scene, ground included, at a frequency.
    pub fn source(&self, frequency: Frequency) -> Result<Box<dyn Source>> {
        self.source_with_diagnostics(frequency).map(|(source, _)| source)
    }

    /// The [`source`](Self::source), and the diagnostics behind its warnings and about grating lobes. Each has the
    /// lines of the sources that it is about.
    pub fn source_with_diagnostics(
        &self,
        frequency: Frequency,
    ) -> Result<(Box<dyn Source>, Vec<Diagnostic>)> {
        let (currents, diagnostics) = self.build_currents(frequency)?;
        let source: Box<dyn Source> = match self.ground {
            None => currents,
            Some(Ground::Perfect(wall)) => Box::new(Image::new(currents, Plane::GROUND, wall)?),
            Some(Ground::Soil(soil)) => match OverSoil::new(&currents, soil) {
                Err(Error::CrossesPlane(_)) => Box::new(InSoil::new(currents, soil)?),
                _ => Box::new(OverSoil::new(currents, soil)?),
            },
        };
        Ok((source, diagnostics))
    }

    /// Builds the scene's currents at a frequency, without the ground.
    pub fn currents_alone(&self, frequency: Frequency) -> Result<Box<dyn Source>> {
        self.build_currents(frequency).map(|(currents, _)| currents)
    }

    fn build_currents(&self, frequency: Frequency) -> Result<Built> {
        let wave = Wave::new(frequency, self.medium)?;
        let (mut parts, mut found) = (Vec::new(), Vec::new());
        for (recipe, line) in &self.sources {
            let on_its_line = |error| ReadError::from(error).on_line(*line);
            let (source, diagnostics) = recipe(wave).map_err(on_its_line)?;
            if matches!(self.ground, Some(Ground::Perfect(_))) {
                // Tried alone, so that the error can name the source that reaches under the ground.
                Image::new(&source, Plane::GROUND, Wall::Electric).map_err(on_its_line)?;
            }
            parts.push(source);
            found.extend(diagnostics.into_iter().map(|diagnostic| (diagnostic, *line)));
        }
        let sum = if parts.len() == 1 { parts.swap_remove(0) } else { Box::new(Superposition::new(parts)?) };
        Ok((sum, gathered(found)))
    }
}

/// One diagnostic for each sentence, with all the lines that it is said of.
fn gathered(found: Vec<(Diagnostic, usize)>) -> Vec<Diagnostic> {
    let (mut distinct, mut index_of) = (Vec::new(), HashMap::new());
    for (diagnostic, line) in found {
        let index = *index_of.entry(diagnostic.to_string()).or_insert(distinct.len());
        if index == distinct.len() {
            distinct.push((diagnostic, Vec::new()));
        }
        distinct[index].1.push(Place::on_line(line));
    }
    distinct.into_iter().map(|(diagnostic, places)| diagnostic.with_places(places)).collect()
}

fn read_medium(section: &Section<'_>, other_keys: &[&str]) -> Result<Medium> {
    section.allow(&[&MEDIUM_KEYS, other_keys].concat())?;
    let permittivity = section.or(MEDIUM_KEYS[0], 1.0, |value| value.quantity(Quantity::Number))?;
    let permeability = section.or(MEDIUM_KEYS[1], 1.0, |value| value.positive(Quantity::Number))?;
    let conductivity = section.or(MEDIUM_KEYS[2], 0.0, |value| value.quantity(Quantity::Conductivity))?;
    Medium::new(permittivity, permeability, conductivity).map_err(|error| section.error(error))
}

fn read_ground(section: &Section<'_>) -> Result<Ground> {
    match section.require("kind")?.choice(&[
        ("pec", Some(Wall::Electric)),
        ("pmc", Some(Wall::Magnetic)),
        ("soil", None),
    ])? {
        Some(wall) => section.allow(&["kind"]).map(|()| Ground::Perfect(wall)),
        None => {
            let soil = read_medium(section, &["kind"])?;
            section.require(MEDIUM_KEYS[0])?;
            section.require(MEDIUM_KEYS[2]).map(|_| Ground::Soil(soil))
        }
    }
}
