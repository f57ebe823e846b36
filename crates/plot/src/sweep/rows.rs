//! What the charts of a sweep share.

use poynting_formats::SweepRow;
use poynting_study::Sweep;

use crate::panel::{range, rounded};

pub(super) const HEIGHT: f64 = 380.0;

/// The SWR that bounds the usual band.
pub(super) const MATCHED: f64 = 2.0;

/// The most frequencies whose values a page shows under the pointer.
const MOST_READINGS: usize = 1001;

/// A value to five digits, as it is shown under the pointer.
pub(super) fn reading(value: Option<f64>) -> f64 {
    value.map_or(f64::NAN, |value| rounded(value, 5))
}

/// The runs of rising rows that a line may join.
pub(super) fn runs(rows: &[SweepRow]) -> impl Iterator<Item = &[SweepRow]> {
    rows.chunk_by(|a, b| b.frequency <= Sweep::WIDEST_STEP * a.frequency)
}

/// Whether a run has so few rows that each gets a dot.
pub(super) const fn is_sparse(run: &[SweepRow]) -> bool {
    run.len() <= 12
}

/// A sweep, ready to be drawn.
pub(crate) struct SweepCharts<'a> {
    pub(super) sweep: &'a Sweep,
    /// By rising frequency.
    pub(super) rows: Vec<SweepRow>,
    /// Those of a result that is pinned for comparison.
    pub(super) pinned: Vec<SweepRow>,
    /// The frequency that the rest of a page shows.
    pub(super) marked: Option<f64>,
    pub(super) band: [f64; 2],
    /// The unit of the frequencies, and its size in hertz.
    pub(super) unit: (&'static str, f64),
}

impl<'a> SweepCharts<'a> {
    pub(crate) fn new(sweep: &'a Sweep, pinned: Option<&Sweep>, marked: Option<f64>) -> Self {
        let sorted = |sweep: &Sweep| {
            let mut rows = sweep.rows.clone();
            rows.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
            rows
        };
        let band = range(sweep.rows.iter().map(|row| row.frequency));
        let unit = [("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3)]
            .into_iter()
            .find(|unit| band[1] >= unit.1)
            .unwrap_or(("Hz", 1.0));
        Self {
            sweep,
            rows: sorted(sweep),
            pinned: pinned.map(sorted).unwrap_or_default(),
            marked,
            band,
            unit,
        }
    }

    /// Some of the rows, evenly spread.
    pub(super) fn read_rows(&self) -> impl Iterator<Item = &SweepRow> {
        self.rows.iter().step_by(self.rows.len().div_ceil(MOST_READINGS))
    }

    /// A row's frequency in the unit.
    pub(super) fn frequency(&self, row: &SweepRow) -> f64 {
        rounded(row.frequency / self.unit.1, 9)
    }
}
