//! Running the search, and then rounding, checking and describing its winner.

use std::time::{Duration, Instant};

use poynting_green::{Cause, Diagnostic, DiagnosticCode, Error, Result};
use poynting_wires::{Method, Model};

use super::budget::Budget;
use super::figure::{Requirement, SweepFigure};
use super::goal::Goal;
use super::measure::{Gauge, Measure};
use super::optimum::{OptimizedFigure, OptimizedSymbol, Optimum};
use super::problem::{Criterion, Problem, Trial};
use super::search::search;
use crate::antenna::Antenna;
use crate::balance;
use crate::options::without_effect;

/// The time of a search that has no budget of its own.
const USUAL_TIME: Duration = Duration::from_secs(60);

/// The rounds without a better design after which a search ends, without a budget and with one.
const PATIENCE: [usize; 2] = [5, 50];

/// The check by the Galerkin method takes about as long as so many designs by NEC-2's.
const CHECK_IN_DESIGNS: usize = 40;

/// The values are written with the fewest digits, of these, that cost no more than [`ROUNDING`] and keep the requirements.
const DIGITS: [usize; 6] = [4, 5, 6, 8, 11, 17];
const ROUNDING: f64 = 1e-3;

/// The goal is in doubt if its cost is higher by this under the Galerkin method: 0.3 dB of gain, or 8% of an SWR.
const DOUBTFUL: f64 = 0.3;

/// The error in building, in metres, and as a share for a symbol that moves no wire.
const BUILDING_ERROR: f64 = 1e-3;
const BUILDING_SHARE: f64 = 0.01;

impl Antenna {
    /// Searches for the values of a deck's symbols that meet a goal best, over all its frequencies. It uses all cores.
    pub fn optimize(&self, goal: &Goal) -> crate::Result<Optimum> {
        let (begun, problem) = (Instant::now(), Problem::new(self, goal)?);
        let (judge, timed) = (Judge::new(&problem), Instant::now());
        let before =
            judge.figures(problem.model(&Vec::from_iter(problem.symbols.iter().map(|symbol| symbol.value))));

        let time = goal.time.or(goal.evaluations.is_none().then_some(USUAL_TIME));
        // What follows the search must fit into the time too, but never takes most of it.
        let finishing =
            timed.elapsed() * (2 * problem.symbols.len() + DIGITS.len() + CHECK_IN_DESIGNS) as u32;
        let deadline = time.and_then(|time| begun.checked_add(time - finishing.min(time / 4)));
        let budget = Budget::new(&problem, &goal.interrupt, deadline, goal.evaluations.unwrap_or(usize::MAX));
        let best = search(
            &budget,
            goal.seed,
            PATIENCE[usize::from(goal.time.is_some() || goal.evaluations.is_some())],
        );
        let was_interrupted = goal.interrupt.check().is_err();
        let best = self.unless_cancelled(best)?.ok_or_else(|| {
            let reason =
                budget.first_failure().map(|error| format!("; of the first, {error}")).unwrap_or_default();
            self.error(Error::Unavailable(format!("no design within the bounds could be solved{reason}")))
        })?;

        let (texts, values) = judge.rounded(&best);
        let named = problem
            .symbols
            .iter()
            .zip(&texts)
            .zip(&values)
            .filter(|((symbol, _), value)| symbol.value != **value);
        let options = named.fold(self.options().clone(), |options, ((symbol, text), _)| {
            options.with_symbol(&symbol.name, text)
        });
        let mut optimum = Optimum {
            antenna: self.reopen(&options)?,
            symbols: texts
                .into_iter()
                .enumerate()
                .map(|(index, text)| judge.symbol(index, &values, text))
                .collect(),
            figures: Vec::new(),
            evaluations: budget.spent(),
            passed_over: budget.passed_over(),
            was_interrupted,
            diagnostics: Vec::new(),
        };
        judge.complete(&mut optimum, goal, &before).map_err(|error| self.error(error))?;
        self.unless_cancelled(optimum)
    }
}

/// Takes the figures that are told, on the whole band.
struct Judge<'a> {
    problem: &'a Problem<'a>,
    /// The problem's own, and then those that are only shown.
    criteria: Vec<Criterion>,
    gauge: Gauge,
}

impl<'a> Judge<'a> {
    fn new(problem: &'a Problem<'a>) -> Self {
        let shown = [
            (SweepFigure::Gain, true),
            (SweepFigure::StandingWaveRatio, false),
            (SweepFigure::FrontToBack, true),
        ]
        .into_iter()
        .filter(|&(figure, _)| problem.criteria.iter().all(|criterion| criterion.figure != figure))
        .map(|(figure, is_maximized)| Criterion { figure, is_maximized, limit: None });
        let criteria = problem.criteria.iter().copied().chain(shown).collect();
        Self { problem, criteria, gauge: Gauge { tolerance: problem.antenna.tolerance(), ..problem.gauge } }
    }

    /// Each criterion's figure at its worst.
    fn figures(&self, model: Result<Model>) -> Vec<Result<f64>> {
        let rows = model.and_then(|model| {
            let rows = model.sweep_within(&self.problem.band, self.gauge.tolerance, |solution| {
                let measure = Measure::new(&solution, self.gauge);
                Ok(Vec::from_iter(self.criteria.iter().map(|criterion| measure.value(criterion.figure))))
            });
            rows.into_iter().collect::<Result<Vec<_>>>()
        });
        let worst = |(index, criterion): (usize, &Criterion)| {
            let rows = rows.as_ref().map_err(Clone::clone)?;
            Ok(criterion.worst(rows.iter().map(|row| row[index].clone()).collect::<Result<Vec<_>>>()?))
        };
        self.criteria.iter().enumerate().map(worst).collect()
    }

    /// A design's values as the deck will hold them, and as it will read them.
    fn rounded(&self, best: &Trial) -> (Vec<String>, Vec<f64>) {
        let (problem, exact) = (self.problem, self.problem.values(&best.point));
        let spelled = |digits: usize| -> (Vec<_>, Vec<_>) {
            let one = |index: usize| {
                let (symbol, [low, high]) = (&problem.symbols[index], problem.bounds[index]);
                let read = |digits: usize| {
                    let text = symbol.spell(exact[index], digits);
                    let value = problem.antenna.deck()?.evaluate(&text).ok()?;
                    // A unit costs the last bit.
                    let rounding = 4.0 * f64::EPSILON * value.abs();
                    (low - rounding..=high + rounding).contains(&value).then_some((text, value))
                };
                (digits..=17).find_map(read).unwrap_or_else(|| (exact[index].to_string(), exact[index]))
            };
            (0..exact.len()).map(one).unzip()
        };
        let is_as_good = |(_, values): &(Vec<String>, Vec<f64>)| {
            let point: Vec<_> = values
                .iter()
                .zip(&problem.bounds)
                .map(|(value, [low, high])| (value - low) / (high - low))
                .collect();
            problem
                .trial(&point, &problem.band, &problem.antenna.cancellation())
                .is_ok_and(|rounded| !best.beats(&rounded, ROUNDING))
        };
        DIGITS.into_iter().map(spelled).find(is_as_good).unwrap_or_else(|| spelled(17))
    }

    fn symbol(&self, index: usize, values: &[f64], text: String) -> OptimizedSymbol {
        let (symbol, [low, high]) = (&self.problem.symbols[index], self.problem.bounds[index]);
        let step = 1e-6 * (high - low);
        let movement = |step: f64| {
            let (from, to) =
                (self.problem.model(values).ok()?, self.problem.model(&changed(values, index, step)).ok()?);
            let pairs = from.segments().iter().zip(to.segments());
            let moves = pairs.map(|(a, b)| {
                (a.start - b.start).norm().max((a.end - b.end).norm()).max((a.radius - b.radius).abs())
            });
            (from.segments().len() == to.segments().len()).then(|| moves.fold(0.0, f64::max))
        };
        let metres = movement(step).or_else(|| movement(-step)).filter(|&metres| metres > 0.0);
        OptimizedSymbol {
            name: symbol.name.clone(),
            before: symbol.value,
            after: values[index],
            texts: [symbol.spell(symbol.value, 8), text],
            building_error: metres
                .map_or(BUILDING_SHARE * values[index].abs(), |metres| BUILDING_ERROR * step / metres),
            moves_wires: metres.is_some(),
        }
    }

    /// Fills in the figures and the warnings.
    fn complete(&self, optimum: &mut Optimum, goal: &Goal, before: &[Result<f64>]) -> Result<()> {
        let (problem, values) =
            (self.problem, Vec::from_iter(optimum.symbols.iter().map(|symbol| symbol.after)));
        let after = self.figures(problem.model(&values));
        let checked = optimum.antenna.model_in_doubt().map(|model| {
            let mut model = problem.antenna.solver(model);
            model.set_method(Method::Galerkin);
            self.figures(Ok(model))
        });
        let beside = problem.each(2 * values.len(), |index| {
            let error = optimum.symbols[index / 2].building_error;
            self.figures(problem.model(&changed(&values, index / 2, [-error, error][index % 2])))
        });
        for (index, criterion) in self.criteria.iter().enumerate() {
            let after = match &after[index] {
                Ok(value) => *value,
                Err(error) if index < problem.criteria.len() => return Err(error.clone()),
                Err(_) => continue,
            };
            let change = |pair: &[Vec<Result<f64>>]| {
                pair.iter()
                    .filter_map(|figures| Some((figures[index].as_ref().ok()? - after).abs()))
                    .reduce(f64::max)
            };
            optimum.figures.push(OptimizedFigure {
                figure: criterion.figure,
                is_least: criterion.is_maximized,
                requirement: criterion.limit.map(|limit| Requirement {
                    figure: criterion.figure,
                    is_least: criterion.is_maximized,
                    limit,
                }),
                before: before[index].clone().ok(),
                after,
                galerkin: checked.as_ref().and_then(|figures| figures[index].clone().ok()),
                building_changes: beside.chunks_exact(2).map(change).collect(),
            });
        }
        let unchecked = checked
            .iter()
            .flat_map(|figures| &figures[..problem.criteria.len()])
            .find_map(|figure| figure.as_ref().err());
        let unchecked =
            unchecked.map(|error| Cause::NoSecondOpinion { reason: format!("that fails: {error}") }.into());
        optimum.diagnostics = [
            self.of_design(&optimum.antenna)?,
            self.of_options(goal),
            self.of_search(optimum),
            Vec::from_iter(unchecked),
        ]
        .concat();
        Ok(())
    }

    /// What a report would say of the design, at the band's ends and in its middle.
    fn of_design(&self, antenna: &Antenna) -> Result<Vec<Diagnostic>> {
        let (band, mut found) = (&self.problem.band, antenna.diagnostics().to_vec());
        for frequency in [band[band.len() / 2], band[0], band[band.len() - 1]] {
            let Some(solution) =
                antenna.model().map(|model| antenna.solver(model).solve(frequency)).transpose()?
            else {
                break;
            };
            let known: Vec<DiagnosticCode> = found.iter().map(Diagnostic::code).collect();
            let all = solution.diagnostics().iter().cloned().chain(balance::checked(&solution).diagnostics);
            found.extend(
                all.filter(|own| !known.contains(&own.code())).map(|own| own.with_frequency(frequency)),
            );
        }
        let ports = antenna.model().map_or(0, |model| model.feeds().len()) as f64;
        found.extend((ports > 1.0).then(|| Cause::FirstPort { count: ports }.into()));
        Ok(found)
    }

    fn of_options(&self, goal: &Goal) -> Vec<Diagnostic> {
        let is_blind = goal.toward.is_some()
            && !self.problem.criteria.iter().any(|criterion| criterion.figure.has_direction());
        let idle = [
            without_effect(
                "power",
                self.problem.antenna.power().is_some(),
                "no figure of a sweep depends on the power",
            ),
            without_effect(
                "toward",
                is_blind,
                "neither the goal nor a requirement has a direction; it only changes what is shown",
            ),
        ];
        idle.into_iter().flatten().collect()
    }

    fn of_search(&self, optimum: &Optimum) -> Vec<Diagnostic> {
        let mut causes = Vec::new();
        for (criterion, own) in self.problem.criteria.iter().zip(&optimum.figures) {
            let (figure, nec2, cost) =
                (own.figure.name(), own.after, |value| self.problem.cost(criterion, value).0);
            match (own.requirement, own.galerkin) {
                (Some(it), _) if !own.is_met() => causes.push(Cause::RequirementMissed {
                    value: own.after,
                    limit: it.limit,
                    requirement: it.to_string(),
                }),
                (Some(it), Some(galerkin)) if !it.is_met_by(galerkin) => {
                    causes.push(Cause::DoubtfulOptimum {
                        nec2,
                        galerkin,
                        figure,
                        verdict: format!("misses {it}"),
                    });
                }
                (None, Some(galerkin)) if cost(galerkin) > cost(nec2) + DOUBTFUL => {
                    causes.push(Cause::DoubtfulOptimum {
                        nec2,
                        galerkin,
                        figure,
                        verdict: "suggests that the search has used nec2's errors".into(),
                    });
                }
                _ => {}
            }
        }
        for (symbol, &[low, high]) in optimum.symbols.iter().zip(&self.problem.bounds) {
            let side = [(low, "lower"), (high, "upper")]
                .into_iter()
                .find(|(bound, _)| (symbol.after - bound).abs() < 1e-4 * (high - low));
            causes.extend(side.map(|(_, side)| Cause::AtBound { name: symbol.name.clone(), side }));
        }
        causes.into_iter().map(Diagnostic::from).collect()
    }
}

/// Some values, with a step added to one.
fn changed(values: &[f64], index: usize, step: f64) -> Vec<f64> {
    let mut values = values.to_vec();
    values[index] += step;
    values
}
