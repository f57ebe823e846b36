//! A goal for one antenna, as numbers to be made small.
//!
//! A design is a *point* whose coordinates run from 0 to 1 between the symbols' bounds. Each *criterion* has a *cost* at each
//! frequency, on the figure's common scale. The first criterion is the goal's figure. The others are the requirements,
//! whose costs must not be above zero.

use std::cmp::Ordering;

use poynting_formats::Symbol;
use poynting_green::{Cancellation, DiagnosticCode, Error, Frequency, Result, Tolerance, check, parallel};
use poynting_wires::{Method, Model, Parameter, ParametricModel, Solution};

use super::figure::SweepFigure;
use super::goal::Goal;
use super::measure::{Gauge, Measure};
use crate::antenna::Antenna;

/// The patterns' tolerance during the search. It is far finer than any difference between two designs that matters.
const SEARCH_TOLERANCE: f64 = 1e-7;

/// A design that has one of these faults, where the user's own has not, is passed over. Its figures mean nothing, and a
/// search would seek them out.
const FATAL: [DiagnosticCode; 3] =
    [DiagnosticCode::OverlappingWires, DiagnosticCode::CrossingWires, DiagnosticCode::NegativePower];

/// The steps of plain differences, for NEC-2's method and for the Galerkin method, whose mesh may change in between.
const DIFFERENCE_STEPS: [f64; 2] = [1e-4, 5e-3];

/// A model with more unknowns keeps all cores busy by itself, and several at once could use up the memory.
const LARGEST_SIDE_BY_SIDE: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Criterion {
    pub(super) figure: SweepFigure,
    /// Whether a greater value is a better one.
    pub(super) is_maximized: bool,
    pub(super) limit: Option<f64>,
}

impl Criterion {
    /// The worst of some values.
    pub(super) fn worst(&self, values: impl IntoIterator<Item = f64>) -> f64 {
        values.into_iter().reduce(if self.is_maximized { f64::min } else { f64::max }).unwrap_or(f64::NAN)
    }
}

/// A number for each criterion, at each of some frequencies.
pub(super) type ByFrequency<T> = Vec<Vec<T>>;

/// A design with its figures.
#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub(super) point: Vec<f64>,
    pub(super) costs: ByFrequency<f64>,
    /// The goal's figure at its worst, and its cost there.
    pub(super) figure: f64,
    pub(super) cost: f64,
    /// The greatest cost of any requirement, or zero.
    pub(super) excess: f64,
}

impl Trial {
    /// The better design is the lesser. Requirements come first.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        self.excess.total_cmp(&other.excess).then(self.cost.total_cmp(&other.cost))
    }

    /// Whether it is better than another by more than a margin.
    pub(super) fn beats(&self, other: &Self, margin: f64) -> bool {
        if self.excess > 0.0 {
            self.excess < other.excess - margin
        } else {
            other.excess > 0.0 || self.cost < other.cost - margin
        }
    }
}

pub(super) struct Problem<'a> {
    pub(super) antenna: &'a Antenna,
    pub(super) symbols: Vec<Symbol>,
    pub(super) bounds: Vec<[f64; 2]>,
    pub(super) criteria: Vec<Criterion>,
    /// Rising, and each once.
    pub(super) band: Vec<Frequency>,
    pub(super) gauge: Gauge,
    method: Method,
    /// Whether several designs are solved at once.
    pub(super) is_side_by_side: bool,
    /// Those of the fatal faults that the user's own design has not.
    fatal: Vec<DiagnosticCode>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(antenna: &'a Antenna, goal: &Goal) -> crate::Result<Self> {
        let symbols =
            antenna.variables(&Vec::from_iter(goal.bounds.iter().map(|(name, _)| name.as_str())))?;
        Self::with_symbols(antenna, goal, symbols).map_err(|error| antenna.error(error))
    }

    fn with_symbols(antenna: &'a Antenna, goal: &Goal, symbols: Vec<Symbol>) -> Result<Self> {
        let own = Criterion { figure: goal.figure, is_maximized: goal.is_maximized, limit: None };
        let required = goal.requirements.iter().map(|it| Criterion {
            figure: it.figure,
            is_maximized: it.is_least,
            limit: Some(it.limit),
        });
        let mut band = antenna.frequencies().to_vec();
        band.sort_by(|a, b| a.hertz().total_cmp(&b.hertz()));
        band.dedup();
        let reference = check::positive("the reference impedance", goal.reference)?;
        let within = |(&(_, [low, high]), symbol): (&(String, [f64; 2]), &Symbol)| {
            if symbol.is_count { [low.ceil(), high.floor()] } else { [low, high] }
        };
        let bounds: Vec<_> = goal.bounds.iter().zip(&symbols).map(within).collect();
        let run = antenna.run_with(&[], &[])?;
        Self::check_symbols(antenna, goal, (&symbols, &bounds), &run.frequencies)?;
        Self::check_goal(goal, &run.model)?;

        let own_design = antenna.solver(&run.model).solve(band[0]).ok();
        let faults = own_design.as_ref().map_or(&[][..], Solution::diagnostics);
        let unknowns = own_design.as_ref().map_or(run.model.segments().len(), Solution::unknowns);
        Ok(Self {
            antenna,
            symbols,
            bounds,
            criteria: [own].into_iter().chain(required).collect(),
            band,
            gauge: Gauge { toward: goal.toward, reference, tolerance: Tolerance::new(SEARCH_TOLERANCE)? },
            method: run.model.method(),
            is_side_by_side: unknowns <= LARGEST_SIDE_BY_SIDE,
            fatal: FATAL
                .into_iter()
                .filter(|&code| faults.iter().all(|fault| fault.code() != code))
                .collect(),
        })
    }

    /// Refuses symbols that no search could vary.
    fn check_symbols(
        antenna: &Antenna,
        goal: &Goal,
        (symbols, bounds): (&[Symbol], &[[f64; 2]]),
        own_frequencies: &[Frequency],
    ) -> Result<()> {
        let most = symbols.len().max(goal.requirements.len()) as f64;
        check::within_limit("the number of symbols or of requirements", most, Goal::MAX_SYMBOLS as f64)?;
        for (symbol, &[low, high]) in symbols.iter().zip(bounds) {
            if !(low < high && (high - low).is_finite()) {
                return Err(Error::invalid(format!(
                    "the bounds of `{}` must rise, and {low} to {high} do not",
                    symbol.name
                )));
            }
            let moves_band = |value| {
                antenna
                    .run_with(std::slice::from_ref(symbol), &[value])
                    .is_ok_and(|run| run.frequencies != own_frequencies)
            };
            if antenna.options().frequencies.is_empty() && [low, high].into_iter().any(moves_band) {
                return Err(Error::invalid(format!(
                    "`{}` moves the deck's frequencies, so the band must be given",
                    symbol.name
                )));
            }
        }
        Ok(())
    }

    /// Refuses what no search could give.
    fn check_goal(goal: &Goal, model: &Model) -> Result<()> {
        let mut figures = goal.requirements.iter().map(|it| it.figure).chain([goal.figure]);
        let is_realized = figures.any(|figure| figure == SweepFigure::RealizedGain);
        let is_level = goal.toward.is_some_and(|front| front.unit().z.abs() <= 1e-15);
        let faults = [
            (
                is_level && model.ground().is_some_and(|ground| ground.medium().is_some()),
                "over soil there is no field at the horizon; give the front a θ under 90°",
            ),
            (goal.bounds.is_empty(), "no symbol is varied"),
            (
                !model.plane_waves().is_empty(),
                "a deck under a plane wave has no gain or impedance to optimise",
            ),
            (is_realized && model.feeds().len() != 1, "a realized gain needs exactly one port"),
            (
                model.ground().is_some() && goal.toward.is_some_and(|front| front.unit().z < -1e-15),
                "the front is below the ground",
            ),
        ];
        faults
            .into_iter()
            .find(|(applies, _)| *applies)
            .map_or(Ok(()), |(_, fault)| Err(Error::invalid(fault)))
    }

    /// Does some jobs that each solve the model.
    pub(super) fn each<T: Send>(&self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        if self.is_side_by_side { parallel::map_range(count, job) } else { (0..count).map(job).collect() }
    }

    /// The symbols' values at a point.
    pub(super) fn values(&self, point: &[f64]) -> Vec<f64> {
        let value =
            |(&[low, high], share): (&[f64; 2], &f64)| (low * (1.0 - share) + high * share).clamp(low, high);
        self.with_whole_counts(self.bounds.iter().zip(point).map(value))
    }

    fn with_whole_counts(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        values
            .zip(&self.symbols)
            .map(|(value, symbol)| if symbol.is_count { value.round() } else { value })
            .collect()
    }

    /// The point of some values.
    pub(super) fn point(&self, values: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        values.zip(&self.bounds).map(|(value, [low, high])| (value - low) / (high - low))
    }

    /// The user's own design, or the nearest to it within the bounds.
    pub(super) fn start(&self) -> Vec<f64> {
        let own = self.point(self.symbols.iter().map(|symbol| symbol.value));
        own.map(|share| share.clamp(0.0, 1.0)).collect()
    }

    /// The model of a design, whose solutions end with the antenna's own work.
    pub(super) fn model(&self, values: &[f64]) -> Result<Model> {
        self.model_until(values, &self.antenna.cancellation())
    }

    /// The same, whose solutions end when another switch is thrown.
    pub(super) fn model_until(&self, values: &[f64], stop: &Cancellation) -> Result<Model> {
        let mut model =
            self.antenna.run_with(&self.symbols, &self.with_whole_counts(values.iter().copied()))?.model;
        model.set_cancellation(stop.clone());
        Ok(model)
    }

    /// A criterion's cost for a value of its figure, and the slope of that.
    pub(super) fn cost(&self, criterion: &Criterion, value: f64) -> (f64, f64) {
        let (scaled, sign) = (
            |value| criterion.figure.scaled(value, self.gauge.reference),
            if criterion.is_maximized { -1.0 } else { 1.0 },
        );
        let (own, slope) = scaled(value);
        (sign * (own - criterion.limit.map_or(0.0, |limit| scaled(limit).0)), sign * slope)
    }

    fn figures(&self, solution: &Solution) -> Result<Vec<f64>> {
        if let Some(fault) = solution.diagnostics().iter().find(|fault| self.fatal.contains(&fault.code())) {
            return Err(Error::invalid(fault.to_string()));
        }
        let measure = Measure::new(solution, self.gauge);
        self.criteria.iter().map(|criterion| measure.value(criterion.figure)).collect()
    }

    /// A design at some frequencies, unless it cannot be solved or the work is stopped.
    pub(super) fn trial(
        &self,
        point: &[f64],
        frequencies: &[Frequency],
        stop: &Cancellation,
    ) -> Result<Trial> {
        let model = self.model_until(&self.values(point), stop)?;
        let figures =
            model.sweep_within(frequencies, self.gauge.tolerance, |solution| self.figures(&solution));
        let figures = figures.into_iter().collect::<Result<ByFrequency<f64>>>()?;
        let costs = |row: &Vec<f64>| {
            self.criteria.iter().zip(row).map(|(criterion, &value)| self.cost(criterion, value).0).collect()
        };
        let (costs, figure): (ByFrequency<f64>, _) =
            (figures.iter().map(costs).collect(), self.criteria[0].worst(figures.iter().map(|row| row[0])));
        let excess = costs.iter().flat_map(|row| &row[1..]).copied().fold(0.0, f64::max);
        Ok(Trial {
            point: point.to_vec(),
            costs,
            figure,
            cost: self.cost(&self.criteria[0], figure).0,
            excess,
        })
    }

    /// The gradient of each cost, by the adjoint method.
    pub(super) fn gradients(
        &self,
        point: &[f64],
        frequencies: &[Frequency],
        stop: &Cancellation,
    ) -> Result<ByFrequency<Vec<f64>>> {
        let widths = || self.bounds.iter().map(|[low, high]| high - low);
        let parameters = self
            .values(point)
            .into_iter()
            .zip(widths())
            .map(|(value, width)| Parameter::new(value).with_scale(width));
        let model =
            ParametricModel::new(&Vec::from_iter(parameters), |values| self.model_until(values, stop))?;
        let at_frequency = |index: usize| {
            let found = model.sensitivities(frequencies[index])?;
            let measure = Measure::new(found.solution(), self.gauge);
            let of_criterion = |criterion: &Criterion| {
                let (_, slope) = self.cost(criterion, measure.value(criterion.figure)?);
                Ok(measure
                    .gradient(criterion.figure, &found)?
                    .iter()
                    .zip(widths())
                    .map(|(by_value, width)| slope * by_value * width)
                    .collect())
            };
            self.criteria.iter().map(of_criterion).collect()
        };
        self.each(frequencies.len(), at_frequency).into_iter().collect()
    }

    /// The same from the costs of two designs beside a trial for each symbol, for a figure or a symbol that has no adjoint.
    pub(super) fn differences(
        &self,
        own: &Trial,
        trial: impl Fn(&[f64]) -> Option<Trial> + Sync,
    ) -> ByFrequency<Vec<f64>> {
        let (step, count) = (DIFFERENCE_STEPS[usize::from(self.method != Method::Nec2)], own.point.len());
        let beside = self.each(2 * count, |index| {
            let mut point = own.point.clone();
            point[index / 2] = (point[index / 2] + [-step, step][index % 2]).clamp(0.0, 1.0);
            trial(&point).unwrap_or_else(|| own.clone())
        });
        let gradient = |frequency: usize, criterion: usize| {
            let slope = |(symbol, pair): (usize, &[Trial])| {
                let length = pair[1].point[symbol] - pair[0].point[symbol];
                (pair[1].costs[frequency][criterion] - pair[0].costs[frequency][criterion])
                    / length.max(f64::MIN_POSITIVE)
            };
            beside.chunks_exact(2).enumerate().map(slope).collect()
        };
        (0..own.costs.len())
            .map(|frequency| {
                (0..self.criteria.len()).map(|criterion| gradient(frequency, criterion)).collect()
            })
            .collect()
    }
}
