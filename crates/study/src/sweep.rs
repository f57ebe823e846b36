//! An antenna over all its frequencies.

use poynting_formats::SweepRow;
use poynting_green::nalgebra::DMatrix;
use poynting_green::{Cause, Complex64, Diagnostic, Direction, Frequency, Impedance, check};
use poynting_metrics::decibels;
use poynting_wires::{FEWEST_UNDER_NEC2, Method};

use crate::antenna::Antenna;
use crate::columns::SweepColumn;
use crate::error::Result;
use crate::limits::available_memory;
use crate::options::without_effect;
use crate::sweep_tasks::{Matrices, Rows};

/// The SWR is nearly straight between two frequencies whose reflections differ by less than this.
const WIDEST_REFLECTION_STEP: f64 = 0.3;

/// The impedance and SWR of the first port, and the peak gain, at each frequency.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// The impedance of the line that the SWR refers to, in Ω.
    pub reference: f64,
    /// A row for each frequency, in their order.
    pub rows: Vec<SweepRow>,
    /// The diagnostics of the file, and then those of the currents. Each of the latter stands once, with the first
    /// frequency at which it applies, up to twelve of one code.
    pub diagnostics: Vec<Diagnostic>,
}

/// The open-circuit impedance matrix of the ports at each frequency, as a Touchstone file needs it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PortSweep {
    /// The matrices, in Ω.
    pub matrices: Vec<(Frequency, DMatrix<Complex64>)>,
    /// As in [`Sweep::diagnostics`].
    pub diagnostics: Vec<Diagnostic>,
}

/// A change in the sign of the reactance, between two neighbouring frequencies of a sweep.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resonance {
    /// The reactance rises through zero. The figures are interpolated linearly.
    #[non_exhaustive]
    Series {
        /// In hertz.
        frequency: f64,
        /// In Ω.
        resistance: f64,
    },
    /// The reactance falls through zero: an antiresonance. It falls too steeply to be interpolated.
    #[non_exhaustive]
    Parallel {
        /// The two frequencies, in hertz.
        between: [f64; 2],
    },
}

impl Sweep {
    /// The impedance of the line wherever none is given, in Ω: that of the usual coaxial cable.
    pub const DEFAULT_REFERENCE: f64 = 50.0;

    /// Nothing is assumed between two frequencies whose ratio is over this, such as those of two bands.
    #[doc(hidden)]
    pub const WIDEST_STEP: f64 = 1.26;

    /// The resonances and antiresonances, by rising frequency unless the rows fall.
    pub fn resonances(&self) -> Vec<Resonance> {
        let between = |[first, second]: &[SweepRow; 2]| {
            let (a, b) = (first.impedance.complex()?, second.impedance.complex()?);
            let share = Some(a.im / (a.im - b.im)).filter(|_| (a.im < 0.0) != (b.im < 0.0))?;
            Some(if (b.im > a.im) == (second.frequency > first.frequency) {
                let frequency = first.frequency + share * (second.frequency - first.frequency);
                Resonance::Series { frequency, resistance: a.re + share * (b.re - a.re) }
            } else {
                Resonance::Parallel { between: [first.frequency, second.frequency] }
            })
        };
        let mut rows = self.rows.clone();
        if !rows.is_sorted_by(|a, b| a.frequency >= b.frequency) {
            rows.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        }
        rows.array_windows().filter_map(between).collect()
    }

    /// The bands in which the SWR is at most a limit, each from its lowest to its highest frequency in hertz. An end is
    /// interpolated where the steps are fine enough for that. Otherwise it is the last frequency that is known to be matched.
    pub fn matched_bands(&self, limit: f64) -> Vec<[f64; 2]> {
        let mut rows = Vec::from_iter(&self.rows);
        rows.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let is_matched = |row: &SweepRow| row.standing_wave_ratio.is_some_and(|ratio| ratio <= limit);
        let is_near = |a: &SweepRow, b: &SweepRow| {
            a.frequency.max(b.frequency) <= Self::WIDEST_STEP * a.frequency.min(b.frequency)
        };
        let reflection = |row: &SweepRow| {
            row.impedance.complex().map(|load| (load - self.reference) / (load + self.reference))
        };
        let edge = |inside: &SweepRow, outside: Option<&&SweepRow>| {
            let outside = outside.filter(|outside| is_near(inside, outside))?;
            let (from, to) = (inside.standing_wave_ratio?, outside.standing_wave_ratio?);
            let is_resolved = (reflection(inside)? - reflection(outside)?).norm() <= WIDEST_REFLECTION_STEP;
            is_resolved.then(|| {
                inside.frequency + (outside.frequency - inside.frequency) * (limit - from) / (to - from)
            })
        };
        let (mut bands, mut first) = (Vec::new(), 0);
        for run in rows.chunk_by(|a, b| is_matched(a) == is_matched(b) && is_near(a, b)) {
            let ends = [(run[0], rows[..first].last()), (run[run.len() - 1], rows.get(first + run.len()))];
            bands
                .extend(is_matched(run[0]).then(|| {
                    ends.map(|(inside, outside)| edge(inside, outside).unwrap_or(inside.frequency))
                }));
            first += run.len();
        }
        bands
    }

    /// The row with the least SWR, if any has one.
    pub fn best_match(&self) -> Option<&SweepRow> {
        let ratios = self.rows.iter().filter_map(|row| Some((row.standing_wave_ratio?, row)));
        ratios.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row)
    }
}

impl Antenna {
    /// Impedance, SWR on a line of `reference` ohms, gain, and the figures of any further `columns`, at every frequency. It
    /// uses all cores.
    pub fn sweep(&self, reference: f64, columns: &[SweepColumn]) -> Result<Sweep> {
        self.sweep_toward(reference, columns, None)
    }

    /// The same with the gain and the front in a direction, and not at the peak.
    pub(crate) fn sweep_toward(
        &self,
        reference: f64,
        columns: &[SweepColumn],
        toward: Option<Direction>,
    ) -> Result<Sweep> {
        check::positive("the reference impedance", reference).map_err(|error| self.error(error))?;
        if let Some(sweep) = self.partial_sweep(reference, columns)? {
            return Ok(sweep);
        }
        let (found, mut diagnostics) =
            self.at_each_frequency(&Rows { antenna: self, reference, columns, toward })?;
        let ports = found.first().map_or(0, |&(_, ports)| ports);
        let lacks = |column, is_missing| columns.contains(&column) && is_missing;
        let notes = [
            (ports > 1).then(|| Cause::FirstPort { count: ports as f64 }.into()),
            without_effect(
                "with",
                lacks(SweepColumn::RealizedGain, ports != 1),
                "a realized gain needs exactly one port",
            ),
            without_effect(
                "with",
                lacks(
                    SweepColumn::ImpedanceError,
                    self.model().is_none_or(|model| model.method() != Method::Galerkin),
                ),
                "only the galerkin method estimates the impedance's error",
            ),
        ];
        diagnostics.extend(notes.into_iter().flatten());
        Ok(Sweep { reference, rows: found.into_iter().map(|(row, _)| row).collect(), diagnostics })
    }

    /// The gains of a file whose patterns are all partial.
    fn partial_sweep(&self, reference: f64, columns: &[SweepColumn]) -> Result<Option<Sweep>> {
        let mut sweep = Sweep { reference, rows: Vec::new(), diagnostics: Vec::new() };
        for &frequency in self.frequencies() {
            let Some(partial) = self.partial_at(frequency, None)? else { return Ok(None) };
            let (pattern, mut row) =
                (partial.pattern(), SweepRow::new(frequency, Impedance::default(), reference));
            row.gain_dbi = pattern.peak_gain().and_then(|gain| decibels(gain).ok());
            row.front_to_back_db =
                pattern.front_to_back_db().filter(|_| columns.contains(&SweepColumn::FrontToBack));
            sweep.rows.push(row);
            let new: Vec<_> = partial
                .diagnostics()
                .iter()
                .filter(|own| !sweep.diagnostics.contains(own))
                .cloned()
                .collect();
            sweep.diagnostics.extend(new);
        }
        Ok(Some(sweep))
    }

    /// The impedance matrix at every frequency. It needs a deck, or else a scene with exactly one port.
    pub fn port_sweep(&self) -> Result<PortSweep> {
        let ports = self.model().map_or(1, |model| model.feeds().len()) as f64;
        let bytes = size_of::<Complex64>() as f64 * ports * ports * self.frequencies().len() as f64;
        let limit = available_memory().unwrap_or(usize::MAX) as f64;
        check::within_limit("the memory for the ports' matrices, in bytes,", bytes, limit)
            .map_err(|error| self.error(error))?;
        let (matrices, mut diagnostics) = self.at_each_frequency(&Matrices(self.tolerance()))?;
        let is_idle = self.has_own_tolerance()
            && self.model().is_some_and(|model| {
                model.method() == Method::Galerkin || self.frequencies().len() < FEWEST_UNDER_NEC2
            });
        diagnostics.extend(without_effect(
            "tolerance",
            is_idle,
            "these impedances depend only on the deck's segments, or on the accuracy",
        ));
        Ok(PortSweep { matrices, diagnostics })
    }
}
