//! The figures that are told of a design: rounded, on the whole band, by both methods, and under errors in building.

use poynting_green::{Cancellation, Error, Result};
use poynting_wires::{Method, Model};

use super::figure::{Requirement, SweepFigure};
use super::measure::{Gauge, Measure};
use super::optimum::{OptimizedFigure, OptimizedSymbol, Optimum};
use super::problem::{Criterion, Problem, Trial};

/// The values are written with the fewest digits, of these, that cost no more than [`ROUNDING`] and keep the requirements.
pub(super) const DIGITS: [usize; 6] = [4, 5, 6, 8, 11, 17];
const ROUNDING: f64 = 1e-3;

/// The error in building, in metres, and as a share for a symbol that moves no wire.
const BUILDING_ERROR: f64 = 1e-3;
const BUILDING_SHARE: f64 = 0.01;

/// Takes the figures that are told, on the whole band.
pub(super) struct Judge<'a> {
    problem: &'a Problem<'a>,
    /// The problem's own, and then those that are only shown.
    criteria: Vec<Criterion>,
    gauge: Gauge,
}

impl<'a> Judge<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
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
    pub(super) fn figures(&self, model: Result<Model>) -> Vec<Result<f64>> {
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
    pub(super) fn rounded(&self, best: &Trial) -> (Vec<String>, Vec<f64>) {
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
            if values
                .iter()
                .zip(&exact)
                .all(|(value, exact)| (value - exact).abs() <= 4.0 * f64::EPSILON * exact.abs())
            {
                return true;
            }
            let point: Vec<_> = problem.point(values.iter().copied()).collect();
            problem
                .trial(&point, &problem.band, &problem.antenna.cancellation())
                .is_ok_and(|rounded| !best.beats(&rounded, ROUNDING))
        };
        DIGITS.into_iter().map(spelled).find(is_as_good).unwrap_or_else(|| spelled(17))
    }

    pub(super) fn symbol(&self, index: usize, values: &[f64], text: String) -> OptimizedSymbol {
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
        let share = if symbol.is_count { 0.0 } else { BUILDING_SHARE };
        OptimizedSymbol {
            name: symbol.name.clone(),
            before: symbol.value,
            after: values[index],
            written_before: symbol.spell(symbol.value, 8),
            written: text,
            building_error: metres
                .map_or(share * values[index].abs(), |metres| BUILDING_ERROR * step / metres),
            moves_wires: metres.is_some(),
        }
    }

    /// Fills in the figures, and gives the reason if the Galerkin method has not checked them. That check and the errors in
    /// building are left out once `stop` is thrown.
    pub(super) fn complete(
        &self,
        optimum: &mut Optimum,
        before: &[Result<f64>],
        stop: &Cancellation,
    ) -> Result<Option<Error>> {
        let (problem, values) =
            (self.problem, Vec::from_iter(optimum.symbols.iter().map(|symbol| symbol.after)));
        let after = self.figures(problem.model(&values));
        let checked = optimum.antenna.model_in_doubt().map(|model| {
            let mut model = problem.antenna.solver(model);
            model.set_method(Method::Galerkin);
            model.set_cancellation(stop.clone());
            self.figures(stop.check().map(|()| model))
        });
        let beside = problem.each(2 * values.len(), |index| {
            let error = optimum.symbols[index / 2].building_error;
            if error == 0.0 {
                return after.clone();
            }
            self.figures(problem.model_until(&changed(&values, index / 2, [-error, error][index % 2]), stop))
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
                worst_is_least: criterion.is_maximized,
                requirement: criterion.limit.map(|limit| Requirement {
                    figure: criterion.figure,
                    is_least: criterion.is_maximized,
                    limit,
                }),
                before: before[index].clone().ok(),
                after,
                second_opinion: checked.as_ref().and_then(|figures| figures[index].clone().ok()),
                building_changes: beside.chunks_exact(2).map(change).collect(),
            });
        }
        Ok(checked
            .iter()
            .flat_map(|figures| &figures[..problem.criteria.len()])
            .find_map(|figure| figure.clone().err()))
    }
}

/// Some values, with a step added to one.
fn changed(values: &[f64], index: usize, step: f64) -> Vec<f64> {
    let mut values = values.to_vec();
    values[index] += step;
    values
}
