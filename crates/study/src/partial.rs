//! A pattern that is too little for a source, at one frequency.

use poynting_equivalence::PartialPattern;
use poynting_formats::{Column, FarFieldGrid, Imported, PatternRow, Steps, Values};
use poynting_green::{Cause, Diagnostic, Error, Frequency, check};
use poynting_metrics::{Ludwig3, Report, effective_area};

use crate::antenna::{Antenna, Content};
use crate::columns::PatternColumn;
use crate::error::Result;
use crate::limits::grid_size;
use crate::options::without_effect;

/// The most rows of a table, all of which are held at once.
const MOST_ROWS: f64 = 1e7;

/// What a file with a part of the sphere, or with two cuts, gives in place of a [`Radiation`](crate::Radiation).
#[derive(Clone, Debug)]
pub struct PartialRadiation {
    antenna: Antenna,
    pattern: PartialPattern,
    diagnostics: Vec<Diagnostic>,
}

impl Antenna {
    /// The pattern at the first frequency, if the file has only a partial one. Any other file has a
    /// [`radiation`](Self::radiation).
    pub fn partial_radiation(&self) -> Result<Option<PartialRadiation>> {
        self.partial_at(self.frequencies()[0], self.other_frequencies())
    }

    /// The same at any frequency.
    pub fn partial_radiation_at(&self, frequency: Frequency) -> Result<Option<PartialRadiation>> {
        self.partial_at(frequency, None)
    }

    pub(crate) fn partial_at(
        &self,
        frequency: Frequency,
        choice: Option<Diagnostic>,
    ) -> Result<Option<PartialRadiation>> {
        let Content::Import(import) = self.content() else { return Ok(None) };
        if !import.is_partial(self.document(), frequency)? {
            return Ok(None);
        }
        let (Imported::Partial(pattern), own) = import.at(self.document(), frequency)? else {
            return Ok(None);
        };
        let idle = [
            without_effect("power", self.power().is_some(), "a partial pattern has no power to scale"),
            without_effect(
                "tolerance",
                self.has_own_tolerance(),
                "a partial pattern is only as good as its samples",
            ),
        ];
        let diagnostics = self
            .diagnostics()
            .iter()
            .cloned()
            .chain(choice)
            .chain(idle.into_iter().flatten())
            .chain(own)
            .collect();
        Ok(Some(PartialRadiation { antenna: self.clone(), pattern, diagnostics }))
    }
}

/// The degrees that were meant, without the trace of their way through radians.
fn degrees(radians: &[f64]) -> Vec<f64> {
    radians.iter().map(|angle| (angle.to_degrees() * 1e10).round() / 1e10 + 0.0).collect()
}

impl PartialRadiation {
    /// The antenna.
    pub const fn antenna(&self) -> &Antenna {
        &self.antenna
    }

    /// The pattern.
    pub const fn pattern(&self) -> &PartialPattern {
        &self.pattern
    }

    /// The diagnostics of the file, of which one says what the pattern cannot give.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The figures that it has. It has no `peak`, since a directivity needs the whole sphere, but a `highest_sample`.
    pub fn report(&self) -> Result<Report> {
        let (pattern, failure) = (&self.pattern, |error| self.antenna.error(error));
        let mut report = Report::blank(pattern.wave(), 0.0).map_err(failure)?;
        (report.is_size_known, report.gain, report.input_power) =
            (false, pattern.peak_gain(), pattern.input_power());
        report.highest_sample = Some(pattern.highest_sample());
        report.effective_area =
            report.gain.map(|gain| effective_area(&pattern.wave(), gain)).transpose().map_err(failure)?;
        [report.beamwidths.elevation, report.beamwidths.azimuth] = pattern.beamwidths();
        (report.back, report.front_to_back_db) = (pattern.back(), pattern.front_to_back_db());
        (report.warnings, report.diagnostics) =
            (Diagnostic::sentences(&self.diagnostics), self.diagnostics.clone());
        Ok(report)
    }

    /// The rows for ranges of θ and φ in degrees, and the diagnostics, with one more if some rows have nothing. A
    /// range that is not given is the pattern's own.
    pub fn rows(
        &self,
        theta: Option<&Values>,
        phi: Option<&Values>,
    ) -> Result<(Vec<PatternRow>, Vec<Diagnostic>)> {
        let own = self.pattern.grids();
        // Of two cuts, one runs along each angle.
        let whole = [[own[own.len() - 1][0].clone(), own[0][1].clone()]];
        let of_grid = |grid: &[Vec<f64>; 2]| {
            let counts = [(theta, &grid[0]), (phi, &grid[1])]
                .map(|(given, own)| given.map_or(own.len(), Values::count));
            check::within_limit("the number of rows", grid_size(&counts)? as f64, MOST_ROWS)?;
            let [thetas, phis] = [(theta, &grid[0]), (phi, &grid[1])]
                .map(|(given, own)| given.map_or_else(|| degrees(own), |given| given.values().collect()));
            PatternRow::of_partial(&self.pattern, &thetas, &phis)
        };
        let grids = if theta.or(phi).is_some() { &whole[..] } else { &own[..] };
        let rows = grids
            .iter()
            .map(of_grid)
            .collect::<poynting_green::Result<Vec<_>>>()
            .map_err(|error| self.antenna.error(error))?
            .concat();
        let count = rows.iter().filter(|row| !row.has_field && row.gain_dbi.is_none()).count() as f64;
        let empty = (count > 0.0)
            .then(|| Cause::EmptyPoints { count, reason: "the pattern does not reach it".into() }.into());
        Ok((rows, self.diagnostics.iter().cloned().chain(empty).collect()))
    }

    /// Further columns for those rows. They stay empty without a far field and a gain.
    pub fn columns(&self, columns: &[PatternColumn]) -> Vec<Column<PatternRow>> {
        let peak = self.pattern.highest_sample();
        let parts = self.pattern.far_field(peak).map(|far| Ludwig3::of(far, peak));
        columns.iter().map(|column| column.column(parts.is_none_or(PatternColumn::is_co_along_x))).collect()
    }

    /// The far fields on ranges of θ and φ in degrees, for another program. A range that is not given is the pattern's own.
    pub fn far_field_grid(&self, theta: Option<Steps>, phi: Option<Steps>) -> Result<FarFieldGrid> {
        let grid = self
            .steps(theta, phi)
            .and_then(|[theta, phi]| FarFieldGrid::of_partial(&self.pattern, theta, phi));
        grid.map(|grid| self.antenna.in_own_scale(grid)).map_err(|error| self.antenna.error(error))
    }

    /// Even ranges of θ and φ in degrees: those that are given, or else as many steps as the pattern has between its
    /// own ends.
    #[doc(hidden)]
    pub fn steps(&self, theta: Option<Steps>, phi: Option<Steps>) -> Result<[Steps; 2], Error> {
        let own = self.pattern.grids();
        let even = |angles: &[f64]| {
            let ends = degrees(&[angles[0], angles[angles.len() - 1]]);
            Steps::new(ends[0], ends[1], (ends[1] - ends[0]) / (angles.len() - 1).max(1) as f64)
        };
        Ok([
            theta.map_or_else(|| even(&own[own.len() - 1][0]), Ok)?,
            phi.map_or_else(|| even(&own[0][1]), Ok)?,
        ])
    }
}
