//! The sources that a scene takes from other files.

use std::fmt::Display;
use std::sync::Arc;

use poynting_green::units::readable;
use poynting_green::{Complex64, Diagnostic, Error, Frequency, Place, RigidMotion, Source, Wave};
use poynting_integrate::Currents;
use poynting_theorems::{Placed, Scaled};

use super::reader::{Section, Value};
use super::recipe::{Built, LoadFile, Placement, Recipe};
use crate::error::{Result, line_of};
use crate::{FieldFile, Imported, PatternFile, PatternFormat, ReadError, Table};

/// A pattern with less noise than this loses nothing that matters with it. One with more keeps it, unless a ground
/// needs the room.
const QUIET: f64 = 1e-3;

/// The file that a source names, and where that source goes.
pub(super) struct NamedFile<'a> {
    section: &'a Section<'a>,
    key: Value<'a>,
    path: &'a str,
    text: String,
    amplitude: Complex64,
    motion: RigidMotion,
}

/// Refuses any other frequency than the one that some data were taken at.
fn check_frequency(wave: Wave, own: Frequency) -> poynting_green::Result<()> {
    if (wave.frequency().hertz() / own.hertz() - 1.0).abs() < 1e-9 {
        return Ok(());
    }
    Err(Error::Unavailable(format!(
        "its data hold only at the scene's own frequency, {}",
        readable(own.hertz(), "Hz")
    )))
}

impl<'a> NamedFile<'a> {
    pub(super) fn load(
        section: &'a Section<'a>,
        Placement { position, axis, amplitude }: Placement,
        load: LoadFile<'_>,
    ) -> Result<Self> {
        let turn = section.or("x_axis", RigidMotion::aligning_z(axis), |value| {
            RigidMotion::aligning_z_and_x(axis, value.direction()?)
                .map_err(|_| value.must_be("a direction that is not along `axis`"))
        })?;
        let (key, motion) = (section.require("file")?, turn.then(&RigidMotion::translation(position)?));
        let mut file = Self { section, key, path: key.string()?, text: String::new(), amplitude, motion };
        file.text = load(file.path).map_err(|error| file.error(error))?;
        Ok(file)
    }

    fn error(&self, cause: impl Display) -> ReadError {
        self.key.place(ReadError::new(format!("{}: {cause}", self.path)))
    }

    /// Some diagnostics of the file, with its name and the source's line for their place.
    fn placed(&self, found: &[Diagnostic]) -> Vec<Diagnostic> {
        let place = Place::new(
            Some(self.path.to_owned()),
            Some(line_of(self.section.text, self.section.span.start)),
            None,
        );
        found.iter().map(|found| found.clone().with_places(vec![place.clone()])).collect()
    }

    fn recipe(
        &self,
        build: impl Fn(Wave) -> poynting_green::Result<Built> + Send + Sync + 'static,
    ) -> Recipe {
        let (amplitude, motion) = (self.amplitude, self.motion);
        Arc::new(move |wave| {
            let (source, diagnostics) = build(wave)?;
            Ok((
                Box::new(Placed::new(Scaled::new(source, amplitude)?, motion)) as Box<dyn Source>,
                diagnostics,
            ))
        })
    }

    pub(super) fn currents(self, diagnostics: &mut Vec<Diagnostic>) -> Result<Recipe> {
        let table = Table::currents(&self.text).map_err(|error| self.error(error))?;
        diagnostics.extend(self.placed(&table.diagnostics));
        Ok(self.recipe(move |wave| Ok((Box::new(Currents::new(wave, &table.rows)?), Vec::new()))))
    }

    pub(super) fn fields(self, own: Frequency, diagnostics: &mut Vec<Diagnostic>) -> Result<Recipe> {
        let file = FieldFile::parse(&self.text).map_err(|error| self.error(error))?;
        diagnostics.extend(self.placed(file.diagnostics()));
        Ok(self.recipe(move |wave| {
            check_frequency(wave, own)?;
            let (imported, diagnostics) = file.import(wave)?;
            Ok((imported.source()?, diagnostics))
        }))
    }

    pub(super) fn pattern(self, own: Frequency, has_ground: bool) -> Result<Recipe> {
        let extension = self.path.rsplit_once('.').map_or("", |parts| parts.1);
        let format = PatternFormat::of_extension(extension).or_else(|| PatternFormat::of_content(&self.text));
        let format = format
            .ok_or_else(|| self.error("it is no pattern that is known, by its name or by its content"))?;
        let file = PatternFile::parse(&self.text, format).map_err(|error| self.error(error))?;
        let radius = self.section.get("radius").map(Value::size).transpose()?;
        let (choice, path) = (self.section.get("run").map(Value::count).transpose()?, self.path.to_owned());
        Ok(self.recipe(move |wave| {
            if file.frequencies().is_empty() {
                check_frequency(wave, own)?;
            }
            let found = file.import(wave, choice.map(|run| run as usize));
            let (imported, diagnostics) =
                found.map_err(|error| Error::invalid(format!("{path}: {error}")))?;
            let source: Box<dyn Source> = match (imported, radius) {
                (Imported::Waves(waves), Some(radius)) => Box::new(waves.within(radius)?),
                (Imported::Waves(waves), None) if has_ground || waves.error() < QUIET => {
                    Box::new(waves.denoised())
                }
                (Imported::Grounded(_), _) if has_ground || radius.is_some() => {
                    let why = "the pattern ends at a ground of its own, so it takes no other ground and no `radius`";
                    return Err(Error::invalid(format!("{path}: {why}")));
                }
                (other, _) => other.source()?,
            };
            Ok((source, diagnostics))
        }))
    }
}
