//! The way down from one design, by sequential quadratic programming (Kraft 1988).
//!
//! The worst of several frequencies has corners, so the problem gets two more variables. The *ceiling* stands over the
//! goal's cost at every frequency, and the *slack* over every requirement's. Their weighted sum is made small, which has an
//! answer even if the requirements cannot be met.

use std::cell::{Cell, RefCell};

use basin::{
    BoxBounds, Constrained, ConstraintJacobian, ConstraintSet, ConstraintSolveError, CostFunction,
    DenseMatrix, Executor, Gradient, NonlinearInequalityValues, SelectedFirstOrderState, Slsqp,
};
use poynting_green::Frequency;

use super::budget::Budget;
use super::problem::Trial;

/// The solver's variables are a point's coordinates times this. It takes a curvature of 1 to begin with, and a cost changes
/// by about 1 over a tenth of a symbol's range.
const STRETCH: f64 = 10.0;

/// The weights of the slack, each of which is tried if the one before leaves a requirement unmet.
const SLACK_WEIGHTS: [f64; 2] = [5.0, 300.0];

/// How far inside the requirements it aims. That leaves room for rounding the values, and for another NEC-2 program's
/// rounding: 0.002 of an SWR of 1.5, or 0.02 dB of a ratio to the back.
const MARGIN: f64 = 5e-3;

/// The solver ends when a step changes the cost by less than this.
const ACCURACY: f64 = 1e-5;

const MOST_STEPS: u64 = 150;

/// The evaluations or the time have run out.
#[derive(Debug)]
struct Spent;

/// A refinement at some frequencies.
struct Descent<'a> {
    budget: &'a Budget<'a>,
    frequencies: &'a [Frequency],
    /// The evaluations that it may still make.
    allowance: &'a Cell<usize>,
    slack_weight: Cell<f64>,
    /// The design that was last evaluated, which the solver next asks the gradients of.
    last: RefCell<Option<Trial>>,
    best: RefCell<Option<Trial>>,
}

/// The best design on the way down from a point.
pub(super) fn refine(
    budget: &Budget<'_>,
    frequencies: &[Frequency],
    start: &[f64],
    allowance: &Cell<usize>,
) -> Option<Trial> {
    let (slack_weight, last, best) = Default::default();
    let descent = Descent { budget, frequencies, allowance, slack_weight, last, best };
    let mut from = descent.trial(start).ok()??;
    for weight in SLACK_WEIGHTS {
        descent.slack_weight.set(weight);
        match descent.descend(&from) {
            Some(end) if end.excess > 0.0 => from = end,
            _ => break,
        }
    }
    descent.best.take()
}

impl Descent<'_> {
    /// Where the solver ends, unless the budget ends first.
    fn descend(&self, from: &Trial) -> Option<Trial> {
        let with = |each: f64, last: [f64; 2]| Some([&vec![each; from.point.len()][..], &last].concat());
        let constraints = ConstraintSet::new()
            .with_bounds(BoxBounds::new(
                with(0.0, [f64::NEG_INFINITY, 0.0]),
                with(STRETCH, [f64::INFINITY; 2]),
            ))
            .with_nonlinear_inequalities(self.rows());
        let start =
            from.point.iter().map(|share| STRETCH * share).chain([from.cost, from.excess + MARGIN]).collect();
        let solver = Slsqp::new().with_absolute_accuracy_tolerance(ACCURACY);
        let outcome =
            Executor::new(Constrained::new(self, constraints), solver, SelectedFirstOrderState::new(start));
        self.trial(&point_of(outcome.max_iter(MOST_STEPS).run().ok()?.param())).ok()?
    }

    fn rows(&self) -> usize {
        self.frequencies.len() * self.budget.problem.criteria.len()
    }

    fn spend(&self, evaluations: usize) -> Result<(), Spent> {
        let left = self.allowance.get().checked_sub(evaluations).filter(|_| !self.budget.is_stopped());
        left.map(|left| self.allowance.set(left)).ok_or(Spent)
    }

    fn trial(&self, point: &[f64]) -> Result<Option<Trial>, Spent> {
        let is_same = |last: &Trial| last.point.iter().zip(point).all(|(a, b)| (a - b).abs() <= f64::EPSILON);
        if let Some(last) = self.last.borrow().clone().filter(is_same) {
            return Ok(Some(last));
        }
        self.spend(1)?;
        let trial = self.budget.trial(point, self.frequencies);
        self.best.replace_with(|best| best.take().into_iter().chain(trial.clone()).min_by(Trial::compare));
        self.last.replace(trial.clone());
        Ok(trial)
    }
}

fn point_of(variables: &[f64]) -> Vec<f64> {
    variables[..variables.len() - 2].iter().map(|variable| variable / STRETCH).collect()
}

impl CostFunction for &Descent<'_> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = Spent;

    fn cost(&self, variables: &Vec<f64>) -> Result<f64, Spent> {
        Ok(variables[variables.len() - 2] + self.slack_weight.get() * variables[variables.len() - 1])
    }
}

impl Gradient for &Descent<'_> {
    type Gradient = Vec<f64>;

    fn gradient(&self, variables: &Vec<f64>) -> Result<Vec<f64>, Spent> {
        Ok([&vec![0.0; variables.len() - 2][..], &[1.0, self.slack_weight.get()]].concat())
    }
}

impl NonlinearInequalityValues for Descent<'_> {
    type Param = Vec<f64>;
    type Values = Vec<f64>;
    type Error = Spent;

    /// The solver steps back from a design that has no figures.
    fn nonlinear_inequalities(&self, variables: &Vec<f64>) -> Result<Vec<f64>, ConstraintSolveError<Spent>> {
        let Some(trial) = self.trial(&point_of(variables))? else {
            return Ok(vec![f64::INFINITY; self.rows()]);
        };
        let over = [variables[variables.len() - 2], variables[variables.len() - 1] - MARGIN];
        Ok(trial
            .costs
            .iter()
            .flat_map(|costs| costs.iter().enumerate().map(|(index, cost)| cost - over[index.min(1)]))
            .collect())
    }
}

impl ConstraintJacobian for Descent<'_> {
    type Param = Vec<f64>;
    type Jacobian = DenseMatrix<f64>;
    type Error = Spent;

    fn constraint_jacobian(
        &self,
        variables: &Vec<f64>,
    ) -> Result<DenseMatrix<f64>, ConstraintSolveError<Spent>> {
        let (Self { budget, frequencies, .. }, point) = (self, point_of(variables));
        self.spend(1)?;
        budget.spend();
        let gradients = match budget.problem.gradients(&point, frequencies, budget.interrupt) {
            Ok(gradients) => gradients,
            Err(_) => {
                let own = self.trial(&point)?.ok_or(Spent)?;
                self.spend(2 * point.len())?;
                budget.problem.differences(&own, |point| budget.trial(point, frequencies))
            }
        };
        let criteria = budget.problem.criteria.len();
        let entry = |row: usize, column: usize| match gradients[row / criteria][row % criteria].get(column) {
            Some(slope) => slope / STRETCH,
            None => -f64::from(column - point.len() == (row % criteria).min(1)),
        };
        Ok(DenseMatrix::from_fn(self.rows(), variables.len(), entry))
    }
}
