//! Many frequencies from the solutions at a few.
//!
//! The frequencies of a band share a mesh, and the currents on it are interpolated. Each frequency is then judged by
//! itself: by the error of the mesh there, and by how far two interpolants differ. Those that fail get a finer mesh, or
//! in the end a solution of their own.

use std::sync::Arc;

use poynting_green::{Complex64, Frequency, Result, parallel};

use super::estimate::Goal;
use super::factors::Answer;
use super::problem::{Outcome, Problem, Resolution};
use crate::matrix::Matrix;
use crate::rational::{Interpolant, Samples};
use crate::solution::{Solution, total_power};

/// The ratio of the highest frequency of a band to its lowest. A wider one would waste its mesh on the low end.
const WIDEST_BAND: f64 = 1.5;

/// Fewer frequencies than this are quicker to solve one by one.
const FEWEST_INTERPOLATED: usize = 12;

/// Where in a band the first samples lie. The middle comes first, since its mesh is likeliest to serve for the others.
const FIRST_SAMPLES: [f64; 5] = [0.5, 1.0, 0.0, 0.25, 0.75];

/// The most samples before a band is halved.
const MOST_SAMPLES: usize = 32;

/// The currents are interpolated to this share of the accuracy. A resonance with a Q of 1,000 that moves the impedance
/// by just the accuracy has a tail that is still some ten times that, at a tenth of the frequency away.
const INTERPOLATION_SHARE: f64 = 0.01;

/// The resistance is the share of the impedance that the power factor says. Below the first of these the interpolation is
/// tightened in proportion, and below the second it would drown the resistance in the noise of the integrals.
const USUAL_POWER_FACTOR: f64 = 0.03;
const LEAST_POWER_FACTOR: f64 = 3e-4;

/// A band's mesh is refined to this share of the accuracy, to leave room for its other frequencies.
const MESH_SHARE: f64 = 0.75;

/// How often the frequencies that fail get a finer mesh together.
const ROUNDS: usize = 3;

/// Up to this many bytes for one solution, each core takes a frequency of its own.
const LARGEST_SIDE_BY_SIDE: usize = 16 << 20;

/// What `keep` makes of the solution at each frequency, in their order.
pub(crate) fn sweep<T: Send>(
    problem: &Problem,
    frequencies: &[Frequency],
    keep: impl Fn(Solution) -> Result<T> + Sync + Send,
) -> Vec<Result<T>> {
    let mut rising: Vec<_> = frequencies.iter().copied().enumerate().collect();
    rising.sort_by(|a, b| a.1.hertz().total_cmp(&b.1.hertz()));
    let (mut sweep, mut rest) = (Sweep { problem, keep, results: Vec::new() }, &rising[..]);
    while let Some((_, lowest)) = rest.first() {
        let (band, higher) =
            rest.split_at(rest.partition_point(|(_, other)| other.hertz() <= WIDEST_BAND * lowest.hertz()));
        sweep.cover(band);
        rest = higher;
    }
    sweep.results.sort_by_key(|result| result.0);
    sweep.results.into_iter().map(|result| result.1).collect()
}

/// A frequency, after its place in the sweep.
type Point = (usize, Frequency);

struct Sweep<'a, T, Keep> {
    problem: &'a Problem<'a>,
    keep: Keep,
    results: Vec<(usize, Result<T>)>,
}

/// The solutions at some frequencies on one mesh, and two interpolants through them.
struct Interpolation<'a> {
    problem: &'a Problem<'a>,
    resolution: &'a Resolution,
    outcomes: Vec<Outcome>,
    interpolants: [Interpolant; 2],
}

impl<T: Send, Keep: Fn(Solution) -> Result<T> + Sync + Send> Sweep<'_, T, Keep> {
    /// Finds the results for the rising frequencies of one band.
    fn cover(&mut self, band: &[Point]) {
        let (problem, mut pending) = (self.problem, band.to_vec());
        let ends = [band[0].1, band[band.len() - 1].1];
        // Whatever stops the interpolation, each frequency then gives its own result or its own error.
        let mut resolution = problem.first_resolution(ends).ok();
        let (is_small, mut worst) =
            (resolution.as_ref().is_none_or(|resolution| is_small(problem, resolution)), None);
        for _ in 0..ROUNDS {
            let Some(coarser) = resolution.take_if(|_| pending.len() >= FEWEST_INTERPOLATED) else { break };
            let Some((finer, first)) = first_samples(problem, coarser, worst, &pending) else { break };
            if least_power_factor(&first) < LEAST_POWER_FACTOR {
                break;
            }
            let finer = resolution.insert(finer);
            let interpolation = match Interpolation::new(problem, finer, first, &pending) {
                Ok(Some(interpolation)) => interpolation,
                Ok(None) => {
                    let (lower, upper) = pending.split_at(pending.len() / 2);
                    return [lower, upper].into_iter().for_each(|half| self.cover(half));
                }
                Err(_) => break,
            };
            let failures = self.keep_accurate(&interpolation, &pending);
            pending = failures.iter().map(|failure| failure.0).collect();
            worst = failures.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|&((_, frequency), _)| frequency);
        }
        let keep = &self.keep;
        self.results.extend(each(&pending, is_small, |&(place, frequency)| {
            (place, problem.solve(frequency).and_then(keep))
        }));
    }

    /// Keeps the interpolated solutions that meet the accuracy, and gives the other points, each with its error.
    fn keep_accurate(&mut self, interpolation: &Interpolation, points: &[Point]) -> Vec<(Point, f64)> {
        let (problem, keep) = (self.problem, &self.keep);
        let verdicts = parallel::map(points, |&(_, frequency)| match interpolation.outcome(frequency) {
            Ok(outcome) if outcome.errors.worst() <= problem.target.accuracy => {
                Ok(keep(problem.finish(outcome, "")))
            }
            Ok(outcome) => Err(outcome.errors.worst()),
            Err(_) => Err(0.0),
        });
        let mut failures = Vec::new();
        for (&point, verdict) in points.iter().zip(verdicts) {
            match verdict {
                Ok(result) => self.results.push((point.0, result)),
                Err(error) => failures.push((point, error)),
            }
        }
        failures
    }
}

/// A resolution that serves at the `worst` frequency so far and at a few across the points, with the outcome at each. It is
/// `None` if there is no such resolution.
fn first_samples(
    problem: &Problem,
    mut resolution: Resolution,
    worst: Option<Frequency>,
    points: &[Point],
) -> Option<(Resolution, Vec<Outcome>)> {
    let mut found = Vec::<(Resolution, Outcome)>::new();
    let spread = FIRST_SAMPLES.map(|share| points[(share * (points.len() - 1) as f64) as usize].1);
    for frequency in worst.into_iter().chain(spread) {
        if found.iter().all(|(_, outcome)| outcome.solution.frequency() != frequency) {
            let best = problem.refine(resolution, frequency, MESH_SHARE * problem.target.accuracy).ok()?;
            best.end.ok()?;
            resolution = best.resolution.clone();
            found.push((best.resolution, best.outcome));
        }
    }
    let current = |(own, outcome): &(Resolution, Outcome)| {
        if Arc::ptr_eq(&own.mesh, &resolution.mesh) {
            Some(outcome.clone())
        } else {
            problem.solve_at(&resolution, outcome.solution.frequency()).ok()
        }
    };
    let outcomes =
        each(&found, is_small(problem, &resolution), current).into_iter().collect::<Option<_>>()?;
    Some((resolution, outcomes))
}

fn is_small(problem: &Problem, resolution: &Resolution) -> bool {
    problem.memory(&resolution.mesh) <= LARGEST_SIDE_BY_SIDE.min(problem.target.memory / 64)
}

/// `job` of each item, with all cores on separate items or on one after another.
fn each<I: Sync, T: Send>(items: &[I], side_by_side: bool, job: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    if side_by_side { parallel::map(items, job) } else { items.iter().map(job).collect() }
}

impl<'a> Interpolation<'a> {
    /// Solves at ever more of the points, each where the interpolants differ most, until they agree at all of them and
    /// have foretold the last sample. It is `None` if that takes too many.
    fn new(
        problem: &'a Problem<'a>,
        resolution: &'a Resolution,
        mut outcomes: Vec<Outcome>,
        points: &[Point],
    ) -> Result<Option<Self>> {
        let mut open: Vec<_> = points.iter().map(|point| point.1).collect();
        open.dedup();
        open.retain(|&frequency| outcomes.iter().all(|outcome| outcome.solution.frequency() != frequency));

        // Each gap's currents count alike, however large they are.
        let sizes = column_sizes(&outcomes);
        let mut samples = Samples::default();
        let add = |samples: &mut Samples, outcome: &Outcome| {
            let amplitudes = &outcome.answer.amplitudes;
            let scaled = sizes
                .iter()
                .enumerate()
                .flat_map(|(column, size)| amplitudes.column(column).iter().map(move |value| value / size));
            samples.push(outcome.solution.frequency().hertz(), scaled.collect());
        };
        outcomes.iter().for_each(|outcome| add(&mut samples, outcome));
        let bytes = 8 * size_of_val(&outcomes[0].answer.amplitudes.values[..]);
        let most =
            MOST_SAMPLES.min(problem.target.memory.saturating_sub(problem.memory(&resolution.mesh)) / bytes);
        let tightening = (least_power_factor(&outcomes) / USUAL_POWER_FACTOR).min(1.0);
        let (tolerance, mut surprise) =
            (INTERPOLATION_SHARE * problem.target.accuracy * tightening, f64::INFINITY);
        loop {
            let interpolants = [0, 1].map(|which| samples.interpolant(which));
            let shares = |frequency: Frequency| {
                interpolants.each_ref().map(|interpolant| interpolant.shares(frequency.hertz()))
            };
            let differences = open.iter().map(|&frequency| {
                let [first, second] = shares(frequency);
                samples.relative_distance(&first, &second)
            });
            let worst = differences.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((index, _)) = worst.filter(|(_, difference)| difference.max(surprise) > tolerance)
            else {
                return Ok(Some(Self { problem, resolution, outcomes, interpolants }));
            };
            if outcomes.len() >= most {
                return Ok(None);
            }
            let frequency = open.remove(index);
            add(&mut samples, outcomes.push_mut(problem.solve_at(resolution, frequency)?));
            surprise =
                samples.relative_distance(&[(outcomes.len() - 1, Complex64::ONE)], &shares(frequency)[0]);
        }
    }

    /// The outcome at any frequency of the band.
    fn outcome(&self, frequency: Frequency) -> Result<Outcome> {
        let hertz = |outcome: &Outcome| outcome.solution.frequency().hertz();
        if let Some(sample) = self.outcomes.iter().find(|outcome| hertz(outcome) == frequency.hertz()) {
            return Ok(sample.clone());
        }
        let [shares, others] =
            self.interpolants.each_ref().map(|interpolant| interpolant.shares(frequency.hertz()));
        let blend = |shares: &[(usize, Complex64)], part: fn(&Answer) -> &Matrix| {
            Matrix::sum(shares.iter().map(|&(sample, share)| (share, part(&self.outcomes[sample].answer))))
        };
        let answer = Answer {
            amplitudes: blend(&shares, |answer| &answer.amplitudes),
            residuals: blend(&shares, |answer| &answer.residuals),
            corrections: blend(&shares, |answer| &answer.corrections),
        };
        let mut outcome = self.problem.adopt(self.resolution, frequency, answer)?;
        let other = self.problem.solution_at(
            self.resolution,
            frequency,
            blend(&others, |answer| &answer.amplitudes),
        )?;

        // The gain's error needs the factors. It is taken from the samples on both sides, and grows as the ports' errors do.
        let at_ports = |outcome: &Outcome| {
            outcome.errors.impedances.iter().flatten().map(Goal::error).fold(f64::MIN_POSITIVE, f64::max)
        };
        let neighbours = [1.0, -1.0].into_iter().filter_map(|side| {
            let distance = |sample: &&Outcome| side * (hertz(sample) - frequency.hertz());
            self.outcomes
                .iter()
                .filter(|sample| distance(sample) > 0.0)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        });
        let growth = at_ports(&outcome) / neighbours.clone().map(at_ports).fold(0.0, f64::max);
        let gain =
            neighbours.filter_map(|sample| sample.errors.gain.as_ref()).map(Goal::error).reduce(f64::max);
        outcome.errors.gain = gain.map(|error| Goal { parts: vec![error * growth.max(1.0)] });
        outcome.errors.of_numerics += difference(&outcome.solution, &other);
        Ok(outcome)
    }
}

/// The least ratio of the real power at the feeds to the apparent one.
fn least_power_factor(outcomes: &[Outcome]) -> f64 {
    let factor = |outcome: &Outcome| {
        let powers = outcome.solution.feeds().iter().map(|feed| feed.voltage * feed.current.conj());
        powers.clone().sum::<Complex64>().re.abs() / powers.map(Complex64::norm).sum::<f64>()
    };
    outcomes.iter().map(factor).fold(1.0, f64::min)
}

/// The largest length that each column of the amplitudes has, or 1 if it has none.
fn column_sizes(outcomes: &[Outcome]) -> Vec<f64> {
    let size = |column: usize| {
        let lengths = outcomes.iter().map(|outcome| {
            outcome.answer.amplitudes.column(column).iter().map(Complex64::norm_sqr).sum::<f64>()
        });
        Some(lengths.fold(0.0, f64::max).sqrt()).filter(|size| size.is_normal()).unwrap_or(1.0)
    };
    (0..outcomes[0].answer.amplitudes.columns()).map(size).collect()
}

/// How far two solutions differ in the impedances and the input power, relative to the first's. A small antenna's power is
/// a tiny part of its impedance, and so needs a look of its own.
fn difference(first: &Solution, second: &Solution) -> f64 {
    let pairs = first.feeds().iter().zip(second.feeds());
    let impedances = pairs.filter_map(|(first, second)| Some([first.impedance()?, second.impedance()?]));
    let powers = [first, second].map(|solution| total_power(solution.feeds()).into());
    let relative = |[first, second]: [Complex64; 2]| {
        if first == second { 0.0 } else { (first - second).norm() / first.norm() }
    };
    impedances.chain([powers]).map(relative).sum()
}
