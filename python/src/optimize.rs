//! The optimiser, and the derivatives that it uses.

use std::time::Duration;

use poynting::green::{Cancellation, Complex64, check};
use poynting::study::{Goal, optimum_json};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::antenna::Antenna;
use crate::arguments::{direction, told};
use crate::failure::{Result, invalid};
use crate::pool::Run;

/// The items of the dictionary that `Antenna.optimize` makes.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct GoalArgument {
    figure: String,
    is_maximized: bool,
    bounds: Vec<(String, f64, f64)>,
    requirements: Vec<String>,
    toward: Option<[f64; 2]>,
    reference: f64,
    seconds: Option<f64>,
    evaluations: Option<usize>,
    seed: u64,
}

impl GoalArgument {
    fn goal(&self) -> Result<Goal> {
        let figure = self.figure.parse()?;
        let mut goal = if self.is_maximized { Goal::maximize(figure) } else { Goal::minimize(figure) };
        goal = self.bounds.iter().fold(goal, |goal, (name, low, high)| goal.varying(name, *low, *high));
        for requirement in &self.requirements {
            goal = goal.requiring(requirement.parse()?);
        }
        if let Some(seconds) = self.seconds {
            let time = Duration::try_from_secs_f64(check::positive("the time", seconds)?);
            goal = goal.with_time(time.map_err(|_| invalid(format!("{seconds} s is too long")))?);
        }
        goal = self.toward.map(direction).transpose()?.into_iter().fold(goal, Goal::toward);
        Ok(self
            .evaluations
            .into_iter()
            .fold(goal, Goal::with_evaluations)
            .with_reference(self.reference)
            .with_seed(self.seed))
    }
}

/// The optimum as JSON and as text, and the exception of any interrupt that ended the search.
#[pyfunction]
pub(crate) fn optimize(
    py: Python<'_>,
    antenna: &Antenna,
    goal: GoalArgument,
) -> PyResult<(String, String, Option<Py<PyBaseException>>)> {
    let switch = Cancellation::new();
    let (mut optimum, interrupt) = Run { calls_python: false, finish: Some(&switch) }
        .until_finished(py, || {
            Ok(antenna.antenna.optimize(&goal.goal()?.with_interrupt(switch.clone()))?)
        })?;
    optimum.warnings = poynting_cli::sentences(&optimum.diagnostics);
    Ok((optimum_json(&optimum), optimum.to_string(), interrupt.map(|error| error.into_value(py))))
}

/// The derivatives of the first port's impedance and of its SWR, those of the gain and the front-to-back ratio if there is a
/// direction, and the diagnostics.
type Derivatives = (Vec<Complex64>, Vec<f64>, Option<[Vec<f64>; 2]>, String);

#[pyfunction]
pub(crate) fn sensitivities(
    py: Python<'_>,
    antenna: &Antenna,
    symbols: Vec<String>,
    toward: Option<[f64; 2]>,
    reference: f64,
) -> PyResult<Derivatives> {
    antenna.run(py, || {
        let model = antenna.antenna.parametric_model(&Vec::from_iter(symbols.iter().map(String::as_str)))?;
        let found = model.sensitivities(antenna.antenna.frequencies()[0])?;
        let of_pattern = match toward.map(direction).transpose()? {
            Some(front) => Some([found.gain_db(front)?, found.front_to_back_toward_db(front)?]),
            None => None,
        };
        Ok((
            found.impedance(0)?,
            found.standing_wave_ratio(0, reference)?,
            of_pattern,
            told(antenna.radiator()?.diagnostics())?,
        ))
    })
}
