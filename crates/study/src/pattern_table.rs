use std::fmt;

use poynting_formats::{Column, PatternRow, PatternScale, RowMaker, Values};
use poynting_green::{Cause, Diagnostic, Direction, DirectionGrid, Error, Estimate, FarField, Source};
use poynting_metrics::{Ludwig3, Pattern, source_tolerance};

use crate::columns::PatternColumn;
use crate::error::Result;
use crate::limits::grid_size;
use crate::radiation::Radiation;

/// The directions that are held at once.
const BATCH: usize = 1 << 20;

/// The rows that are made at once. So few stay in the cache, and the next reuse their memory.
const ROWS: usize = 1 << 12;

/// The far field on a grid of directions, with φ fastest, computed a batch of rows at a time as it is iterated.
pub struct PatternTable<'a> {
    radiation: &'a Radiation,
    /// `None` where the source has far fields, but no power for them to refer to.
    pattern: Option<Pattern<&'a dyn Source>>,
    diagnostics: Vec<Diagnostic>,
    /// The values of θ and φ in each batch that is still to come.
    batches: Box<dyn Iterator<Item = [Vec<f64>; 2]> + Send>,
    current: Option<Batch>,
}

/// Far fields whose rows are being made.
struct Batch {
    thetas: Vec<f64>,
    phis: Vec<f64>,
    values: Vec<FarField>,
    maker: RowMaker,
    done: usize,
}

impl Radiation {
    /// The pattern on ranges of θ and φ in degrees, which may make up to 100 million directions.
    ///
    /// In a lossy medium, or for a source that is too large to integrate, the rows have no directivity or gain.
    /// Under a plane wave they have no gain.
    pub fn pattern_table(
        &self,
        theta: impl Into<Values>,
        phi: impl Into<Values>,
    ) -> Result<PatternTable<'_>> {
        let (antenna, theta, phi) = (self.antenna(), theta.into(), phi.into());
        PatternTable::size(&theta, &phi).map_err(|error| antenna.error(error))?;
        let mut diagnostics = self.diagnostics().to_vec();
        let pattern = match Pattern::unsampled(self.source(), antenna.tolerance()) {
            Err(Error::NoRadiation) if antenna.plane_wave().is_some() => None,
            Err(error @ (Error::LossyMedium(_) | Error::Unavailable(_) | Error::TooLarge { .. })) => {
                diagnostics.push(Cause::NoGain { reason: error.to_string() }.into());
                None
            }
            other => Some(other.map_err(|error| antenna.error(error))?),
        };
        let batches = in_runs(&theta, (BATCH / phi.count()).max(1))
            .flat_map(move |thetas| in_runs(&phi, BATCH).map(move |phis| [thetas.clone(), phis]));
        Ok(PatternTable { radiation: self, pattern, diagnostics, batches: Box::new(batches), current: None })
    }

    /// The far fields that such a table has on a grid.
    #[doc(hidden)]
    pub fn far_fields_on(&self, grid: &DirectionGrid) -> poynting_green::Result<Estimate<Vec<FarField>>> {
        let found = self.source().far_field_grid(grid, source_tolerance(self.antenna().tolerance()))?;
        Ok(self.with_own_samples(grid.directions(), found))
    }

    /// The same in any directions.
    #[doc(hidden)]
    pub fn far_fields_in(&self, directions: &[Direction]) -> poynting_green::Result<Estimate<Vec<FarField>>> {
        let found = self.source().far_fields(directions, source_tolerance(self.antenna().tolerance()))?;
        Ok(self.with_own_samples(directions.iter().copied(), found))
    }

    fn with_own_samples(
        &self,
        directions: impl Iterator<Item = Direction>,
        mut found: Estimate<Vec<FarField>>,
    ) -> Estimate<Vec<FarField>> {
        for (direction, value) in directions.zip(&mut found.value).take_while(|_| self.has_samples()) {
            *value = self.sample(direction).unwrap_or(*value);
        }
        found
    }
}

/// The values of a range, `size` at a time.
fn in_runs(values: &Values, size: usize) -> impl Iterator<Item = Vec<f64>> + use<> {
    let mut values = values.values();
    std::iter::from_fn(move || {
        Some(values.by_ref().take(size).collect::<Vec<_>>()).filter(|run| !run.is_empty())
    })
}

impl fmt::Debug for PatternTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PatternTable").field("radiation", self.radiation).finish_non_exhaustive()
    }
}

impl PatternTable<'_> {
    /// The number of rows for these ranges, or an error if that is past the limit. It lets a program refuse them
    /// before it solves anything.
    #[doc(hidden)]
    pub fn size(theta: &Values, phi: &Values) -> poynting_green::Result<usize> {
        grid_size(&[theta.count(), phi.count()])
    }

    /// The diagnostics of the radiation, and then the table's own.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Further columns for these rows, for a [`TableWriter`](poynting_formats::TableWriter).
    pub fn columns(&self, columns: &[PatternColumn]) -> Result<Vec<Column<PatternRow>>> {
        let needs_peak =
            columns.iter().any(|column| matches!(column, PatternColumn::Co | PatternColumn::Cross));
        let antenna = self.radiation.antenna();
        let is_x_stronger = |_| {
            let pattern = self.radiation.bare_pattern()?;
            let peak = pattern.peak()?.direction;
            let parts = Ludwig3::of(pattern.source().far_field(peak, antenna.tolerance())?.value, peak);
            Ok::<_, Error>(PatternColumn::is_co_along_x(parts))
        };
        let co_is_x = self.pattern.as_ref().filter(|_| needs_peak).map_or(Ok(true), is_x_stronger);
        let co_is_x = co_is_x.map_err(|error| antenna.error(error))?;
        Ok(columns.iter().map(|column| column.column(co_is_x)).collect())
    }

    fn batch(&self, [thetas, phis]: [Vec<f64>; 2]) -> poynting_green::Result<Batch> {
        let grid = DirectionGrid::from_degrees(thetas.iter().copied(), phis.iter().copied())?;
        let found = self.radiation.far_fields_on(&grid)?;
        let maker = self.pattern.as_ref().map(PatternScale::of).unwrap_or_default().maker(&found);
        Ok(Batch { thetas, phis, values: found.value, maker, done: 0 })
    }
}

impl Iterator for PatternTable<'_> {
    type Item = Result<Vec<PatternRow>>;

    fn next(&mut self) -> Option<Self::Item> {
        let antenna = self.radiation.antenna();
        let batch = match self.current.take().filter(|batch| batch.done < batch.values.len()) {
            Some(batch) => Ok(batch),
            None => self.batches.next().map(|angles| self.batch(angles))?,
        };
        let Batch { thetas, phis, values, maker, done } = match batch {
            Ok(batch) => self.current.insert(batch),
            Err(error) => return Some(Err(antenna.error(error))),
        };
        let range = *done..values.len().min(*done + ROWS);
        let (mut row, mut column) = (*done / phis.len(), *done % phis.len());
        *done = range.end;
        let next_angles = || {
            let angles = [thetas[row], phis[column]];
            (row, column) = if column + 1 < phis.len() { (row, column + 1) } else { (row + 1, 0) };
            angles
        };
        let mut rows = maker.rows(next_angles, &values[range]);
        if antenna.plane_wave().is_some() {
            rows.iter_mut().for_each(|row| row.gain_dbi = None);
        }
        antenna.advance(rows.len());
        Some(Ok(rows))
    }
}
