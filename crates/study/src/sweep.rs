//! An antenna over all its frequencies.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use poynting_formats::SweepRow;
use poynting_green::nalgebra::DMatrix;
use poynting_green::{
    Cause, Complex64, Diagnostic, Error, Frequency, Impedance, Source, Tolerance, check, parallel,
};
use poynting_metrics::{Pattern, decibels, mismatch_factor};
use poynting_wires::Method;

use crate::antenna::{Antenna, Built};
use crate::balance;
use crate::columns::SweepColumn;
use crate::error::{ErrorKind, Result};
use crate::limits::{MOST_SWEPT_PORTS, available_memory};
use crate::options::without_effect;
use crate::radiation::beam;
use crate::second_opinion::SecondOpinion;
use crate::terminals;

/// The most diagnostics of one code in a sweep. Counting each code apart keeps a common fault from hiding a rare one.
const MOST_OF_ONE_CODE: usize = 12;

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

    /// The row with the least SWR, if any has one.
    pub fn best_match(&self) -> Option<&SweepRow> {
        let ratios = self.rows.iter().filter_map(|row| Some((row.standing_wave_ratio?, row)));
        ratios.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row)
    }
}

impl Antenna {
    /// Impedance, SWR on a line of `reference` ohms, and gain, at every frequency. It uses all cores.
    pub fn sweep(&self, reference: f64) -> Result<Sweep> {
        self.sweep_with(reference, &[])
    }

    /// The same sweep, whose rows also have the figures of some further columns.
    pub fn sweep_with(&self, reference: f64, columns: &[SweepColumn]) -> Result<Sweep> {
        check::positive("the reference impedance", reference).map_err(|error| self.error(error))?;
        let (found, mut diagnostics) =
            self.at_each_frequency(|built| self.row_and_ports(built, reference, columns))?;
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

    fn row_and_ports(
        &self,
        built: &mut Built,
        reference: f64,
        columns: &[SweepColumn],
    ) -> poynting_green::Result<(SweepRow, usize)> {
        let (source, tolerance) = (&*built.source, self.tolerance());
        let ports = source.ports().len();
        check::within_limit("the number of ports in a sweep", ports as f64, MOST_SWEPT_PORTS as f64)?;
        let impedance = source.port_impedances(None, tolerance)?.first().copied().unwrap_or_default();
        let mut row = SweepRow::new(source.wave().frequency(), impedance, reference);
        row.impedance_error = built
            .solution
            .as_ref()
            .and_then(|solution| terminals::error(solution, 0, solution.antenna_feeds().first()?));
        let pattern = match Pattern::new(source, tolerance) {
            Ok(pattern) => beam(&built.diagnostics).into_iter().fold(pattern, Pattern::with_beam),
            Err(error) => {
                let reason = error.to_string();
                built.diagnostics.push(Diagnostic::from(match error {
                    Error::LossyMedium(_) => Cause::LossyMedium { reason },
                    Error::Unavailable(_) => Cause::NoInputPower { reason },
                    Error::NoRadiation => Cause::NoGain { reason },
                    other => return Err(other),
                }));
                return Ok((row, ports));
            }
        };
        if self.plane_wave().is_none() {
            row = row.with_pattern(&pattern)?;
            if built.solution.is_some() {
                let budget = balance::budget(&pattern)?;
                row.efficiency = budget.efficiency;
                built.diagnostics.extend(budget.diagnostics);
            }
        }
        for column in columns {
            match column {
                SweepColumn::FrontToBack => row.front_to_back_db = pattern.front_to_back_db()?,
                SweepColumn::FrontToRear => row.front_to_rear_db = pattern.front_to_rear_db()?,
                SweepColumn::RealizedGain => {
                    let load = impedance.complex().filter(|_| ports == 1);
                    let accepted =
                        load.and_then(|load| mismatch_factor(load, reference).and_then(decibels).ok());
                    row.realized_gain_dbi =
                        row.gain_dbi.zip(accepted).map(|(gain, accepted)| gain + accepted);
                }
                SweepColumn::ImpedanceError => {}
            }
        }
        Ok((row, ports))
    }

    /// The impedance matrix at every frequency. It needs a deck, or else a scene with exactly one port.
    pub fn port_sweep(&self) -> Result<PortSweep> {
        let ports = self.model().map_or(1, |model| model.feeds().len()) as f64;
        let bytes = size_of::<Complex64>() as f64 * ports * ports * self.frequencies().len() as f64;
        let limit = available_memory().unwrap_or(usize::MAX) as f64;
        check::within_limit("the memory for the ports' matrices, in bytes,", bytes, limit)
            .map_err(|error| self.error(error))?;
        let (matrices, mut diagnostics) = self.at_each_frequency(|built| {
            let matrix = impedance_matrix(built, self.tolerance())?;
            if built.solution.is_some() {
                built.diagnostics.extend(balance::diagnostics(&built.source));
            }
            Ok((built.source.wave().frequency(), matrix))
        })?;
        let is_idle = self.has_own_tolerance() && self.model().is_some();
        diagnostics.extend(without_effect(
            "tolerance",
            is_idle,
            "a deck's impedances depend only on its segments, or on the accuracy",
        ));
        Ok(PortSweep { matrices, diagnostics })
    }

    /// What `keep` makes of the source at every frequency, and all the diagnostics.
    fn at_each_frequency<T: Send>(
        &self,
        keep: impl Fn(&mut Built) -> poynting_green::Result<T> + Sync + Send,
    ) -> Result<(Vec<T>, Vec<Diagnostic>)> {
        let (frequencies, in_doubt) = (self.frequencies(), OnceLock::new());
        let visit = |mut built: Built| {
            let kept = keep(&mut built);
            // The second opinion is asked once, in the middle of the sweep.
            if let Some((model, solution)) = self.model_in_doubt().zip(built.solution.as_ref())
                && solution.frequency() == frequencies[frequencies.len() / 2]
            {
                let _ = in_doubt.set((solution.clone(), model, built.diagnostics.clone()));
            }
            self.advance(1);
            Ok((kept?, built.diagnostics))
        };
        let failure = |frequency: Frequency, error| self.error(ErrorKind::AtFrequency(frequency, error));
        let results: Vec<Result<_>> = match self.model() {
            Some(model) => {
                (model.sweep(frequencies, |solution| visit(solution.into())).into_iter().zip(frequencies))
                    .map(|(result, &frequency)| result.map_err(|error| failure(frequency, error)))
                    .collect()
            }
            None => parallel::map(frequencies, |&frequency| {
                visit(self.build(frequency)?).map_err(|error| failure(frequency, error))
            }),
        };

        let (kept, found): (Vec<T>, Vec<_>) = results.into_iter().collect::<Result<_>>()?;
        let idle = without_effect("power", self.power().is_some(), "nothing in a sweep depends on the power");
        let doubt = in_doubt.get().and_then(|(solution, model, others)| {
            Some(SecondOpinion::ask(model, solution).diagnostic(others)?.with_frequency(solution.frequency()))
        });
        Ok((
            kept,
            [self.diagnostics(), idle.as_slice(), &first_mentions(found, frequencies), doubt.as_slice()]
                .concat(),
        ))
    }
}

/// Each fault once, from the diagnostics that were `found` at each frequency.
fn first_mentions(found: Vec<Vec<Diagnostic>>, frequencies: &[Frequency]) -> Vec<Diagnostic> {
    let (mut mentions, mut is_cut_short) = (Vec::<Diagnostic>::new(), false);
    // For each fault that is told, the number of further places that it stood for.
    let mut told = HashMap::new();
    for (diagnostics, &frequency) in found.into_iter().zip(frequencies) {
        for diagnostic in diagnostics {
            // The numbers and the segment drift with the frequency, but it stays the same fault of the same part.
            let parts: Vec<_> =
                diagnostic.places().iter().map(|place| (place.name.clone(), place.line)).collect();
            let alike = mentions.iter().filter(|other| other.code() == diagnostic.code()).count();
            match told.entry((diagnostic.code(), parts)) {
                Entry::Occupied(further) => is_cut_short |= diagnostic.further_places() > *further.get(),
                Entry::Vacant(_) if alike >= MOST_OF_ONE_CODE => is_cut_short = true,
                Entry::Vacant(entry) => {
                    entry.insert(diagnostic.further_places());
                    mentions.push(diagnostic.with_frequency(frequency));
                }
            }
        }
    }
    mentions.extend(is_cut_short.then(|| Cause::MoreWarnings { about: "sweep" }.into()));
    mentions
}

fn impedance_matrix(built: &Built, tolerance: Tolerance) -> poynting_green::Result<DMatrix<Complex64>> {
    let refuse = |cause: &str| Err(Error::Unavailable(cause.into()));
    match (built.source.ports().len(), &built.solution) {
        (0, _) => refuse("there is no port, so there are no S-parameters"),
        (_, Some(solution)) => solution.antenna_impedance_matrix(),
        (1, None) => {
            match built.source.port_impedances(None, tolerance)?.first().and_then(Impedance::complex) {
                Some(impedance) => Ok(DMatrix::from_element(1, 1, impedance)),
                None => refuse(
                    "the port has no reactance; give the source a wire_radius, and keep its feed off a current null",
                ),
            }
        }
        _ => refuse(
            "a scene's currents are prescribed, so it has active impedances only; use a deck for a port matrix",
        ),
    }
}
