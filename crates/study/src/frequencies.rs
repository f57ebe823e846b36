//! Going through an antenna's frequencies, with each fault told once.

use std::collections::{HashMap, hash_map};
use std::sync::OnceLock;
use std::time::Instant;

use poynting_green::{Cause, Diagnostic, Frequency, Result, Source, parallel};
use poynting_wires::{Band, Keeper, Solution};

use crate::antenna::{Antenna, Built};
use crate::error::ErrorKind;
use crate::following::{Figure, Followed, Sample, follow};
use crate::options::without_effect;
use crate::progress::Stopwatch;

/// The most diagnostics of one code in a sweep. Counting each code apart keeps a common fault from hiding a rare one.
const MOST_OF_ONE_CODE: usize = 12;

/// Interpolated currents carry their own error from one frequency to the next. A figure is followed no more finely than
/// this many times that.
const ABOVE_CURRENTS: f64 = 4.0;

/// What a sweep finds at each frequency.
pub(crate) trait Task: Sync {
    type Row: Send;

    /// What takes little time.
    fn row(&self, built: &Built) -> Result<Self::Row>;

    /// The figures of the pattern, which take long, with their warnings. Each may have a relative `error`.
    fn figures(&self, built: &Built, error: f64) -> Result<(Sample, Vec<Diagnostic>)>;

    fn complete(&self, row: &mut Self::Row, figures: &[Option<f64>]);
}

/// One frequency's row, while its figures may still be to come.
struct Entry<Row> {
    row: Row,
    diagnostics: Vec<Diagnostic>,
    /// The logarithm of the squared currents over the input power, which every resonance moves.
    witness: Option<f64>,
}

struct Pass<'a, T> {
    antenna: &'a Antenna,
    task: &'a T,
    /// The solution in the middle of the sweep, of which a second opinion is asked.
    middle: OnceLock<Solution>,
    figuring: Stopwatch,
}

impl<T: Task> Pass<'_, T> {
    fn entry(&self, built: &Built) -> Result<Entry<T::Row>> {
        let witness = built.solution.as_ref().map(|solution| {
            let currents: f64 = solution.segments().map(|segment| segment.current.norm_sqr()).sum();
            (currents / solution.input_power(self.antenna.tolerance()).ok().flatten().unwrap_or(1.0).abs())
                .ln()
        });
        Ok(Entry { row: self.task.row(built)?, diagnostics: built.diagnostics.clone(), witness })
    }

    fn add_sample(&self, entry: &mut Entry<T::Row>, (sample, diagnostics): (Sample, Vec<Diagnostic>)) {
        self.task.complete(&mut entry.row, &Vec::from_iter(sample.figures.iter().map(|figure| figure.value)));
        entry.diagnostics.extend(diagnostics);
    }

    /// A whole entry for prescribed currents.
    fn at_once(&self, built: &Built) -> Result<Entry<T::Row>> {
        let mut entry = self.entry(built)?;
        self.add_sample(&mut entry, self.task.figures(built, self.antenna.tolerance().value())?);
        self.antenna.advance(1);
        Ok(entry)
    }
}

impl<T: Task> Keeper for Pass<'_, T> {
    type Kept = Entry<T::Row>;

    fn keep(&self, solution: Solution) -> Result<Self::Kept> {
        let frequencies = self.antenna.frequencies();
        if solution.frequency() == frequencies[frequencies.len() / 2] {
            self.middle.get_or_init(|| solution.clone());
        }
        self.entry(&solution.into())
    }

    fn complete(&self, band: Band<'_>, kept: &mut [Result<Self::Kept>]) {
        let error = self.antenna.tolerance().value().max(ABOVE_CURRENTS * band.error);
        let places: Vec<_> = band.frequencies.iter().map(|frequency| frequency.hertz()).collect();
        let witness = |entry: &Result<Self::Kept>| Figure {
            value: entry.as_ref().ok().and_then(|entry| entry.witness),
            allowed: ABOVE_CURRENTS * error,
        };
        let find = |index: usize| {
            self.task.figures(&self.antenna.cancellable((band.solution)(index)?.into()), error)
        };
        let followed = self.figuring.time(band.side_by_side, || {
            follow(&places, &Vec::from_iter(kept.iter().map(witness)), find, |found| {
                Some(&found.as_ref().ok()?.0)
            })
        });
        for (kept, followed) in kept.iter_mut().zip(followed) {
            match (kept.as_mut(), followed) {
                (Ok(entry), Followed::Sampled(Ok(found))) => self.add_sample(entry, found),
                (Ok(entry), Followed::Interpolated(figures)) => self.task.complete(&mut entry.row, &figures),
                (Ok(_), Followed::Sampled(Err(error))) => *kept = Err(error),
                (Err(_), _) => {}
            }
        }
        self.antenna.advance(places.len());
    }
}

impl Antenna {
    /// A task's row at every frequency, and all the diagnostics.
    pub(crate) fn at_each_frequency<T: Task>(
        &self,
        task: &T,
    ) -> crate::Result<(Vec<T::Row>, Vec<Diagnostic>)> {
        let (frequencies, start) = (self.frequencies(), Instant::now());
        let pass = Pass { antenna: self, task, middle: OnceLock::new(), figuring: Stopwatch::default() };
        let failure = |frequency: Frequency, error| self.error(ErrorKind::AtFrequency(frequency, error));
        let entries: Vec<crate::Result<_>> = match self.model() {
            Some(model) => {
                let entries = self.solver(model).sweep_for(frequencies, Some(self.tolerance()), &pass);
                self.solving().add(start.elapsed().saturating_sub(pass.figuring.total()));
                entries
                    .into_iter()
                    .zip(frequencies)
                    .map(|(entry, &at)| entry.map_err(|error| failure(at, error)))
                    .collect()
            }
            None => parallel::map(frequencies, |&at| {
                pass.at_once(&self.build(at)?).map_err(|error| failure(at, error))
            }),
        };
        let entries = entries.into_iter().map(|entry| entry.map(|entry| (entry.row, entry.diagnostics)));
        let (rows, found): (Vec<_>, Vec<_>) = entries.collect::<crate::Result<_>>()?;

        let idle = without_effect("power", self.power().is_some(), "nothing in a sweep depends on the power");
        let mentions = first_mentions(found, frequencies);
        let doubt = self.model_in_doubt().zip(pass.middle.get()).and_then(|(model, solution)| {
            Some(
                self.second_opinion(model, solution)
                    .diagnostic(&mentions)?
                    .with_frequency(solution.frequency()),
            )
        });
        self.unless_cancelled((
            rows,
            [self.diagnostics(), idle.as_slice(), &mentions, doubt.as_slice()].concat(),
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
                hash_map::Entry::Occupied(further) => {
                    is_cut_short |= diagnostic.further_places() > *further.get()
                }
                hash_map::Entry::Vacant(_) if alike >= MOST_OF_ONE_CODE => is_cut_short = true,
                hash_map::Entry::Vacant(entry) => {
                    entry.insert(diagnostic.further_places());
                    mentions.push(diagnostic.with_frequency(frequency));
                }
            }
        }
    }
    mentions.extend(is_cut_short.then(|| Cause::MoreWarnings { about: "sweep" }.into()));
    mentions
}
