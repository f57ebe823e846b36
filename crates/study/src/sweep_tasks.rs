//! What a sweep finds at each frequency.

use poynting_formats::SweepRow;
use poynting_green::nalgebra::DMatrix;
use poynting_green::{
    Cause, Complex64, Diagnostic, Direction, Error, Frequency, Impedance, Source, Tolerance,
};
use poynting_metrics::{Pattern, check_port_count, decibels, mismatch_factor};
use poynting_wires::Solution;

use crate::antenna::{Antenna, Built};
use crate::columns::SweepColumn;
use crate::following::{Figure, Sample};
use crate::frequencies::Task;
use crate::optimize::{Gauge, Measure, SweepFigure};
use crate::radiation::beam;
use crate::{balance, terminals};

/// The decibels of a small relative change of 1.
const DECIBELS: f64 = 10.0 / std::f64::consts::LN_10;

/// A ratio to the back is no better than this, since it rests on the peak's direction, which a flat top leaves in doubt.
const BACK_ERROR: f64 = 1e-5;

/// The task of a [`Sweep`](crate::Sweep). Each row comes with the number of ports.
pub(crate) struct Rows<'a> {
    pub(crate) antenna: &'a Antenna,
    pub(crate) reference: f64,
    pub(crate) columns: &'a [SweepColumn],
    /// The direction of the gain and the front, for a deck. Otherwise they are at the peak.
    pub(crate) toward: Option<Direction>,
}

impl Rows<'_> {
    /// The same figures as at the peak. None of them but that to the rear needs a search of the pattern.
    fn figures_toward(&self, solution: &Solution, error: f64) -> (Sample, Vec<Diagnostic>) {
        let tolerance = self.antenna.tolerance();
        let measure =
            Measure::new(solution, Gauge { toward: self.toward, reference: self.reference, tolerance });
        let mut budget = balance::without_pattern(solution, tolerance);
        let gain = measure
            .value(SweepFigure::Gain)
            .map_err(|error| budget.diagnostics.push(Cause::NoGain { reason: error.to_string() }.into()));
        let ratio = |column, figure| Figure {
            value: self.columns.contains(&column).then(|| measure.value(figure).ok()).flatten(),
            allowed: DECIBELS * error.max(BACK_ERROR),
        };
        let figures = vec![
            Figure { value: gain.ok(), allowed: DECIBELS * error },
            Figure { value: budget.efficiency, allowed: error * budget.efficiency.unwrap_or(1.0) },
            ratio(SweepColumn::FrontToBack, SweepFigure::FrontToBack),
            ratio(SweepColumn::FrontToRear, SweepFigure::FrontToRear),
            Figure { value: budget.balance, allowed: balance::RATIO_ERROR },
        ];
        sample(figures, 1.0, budget.diagnostics)
    }
}

impl Task for Rows<'_> {
    type Row = (SweepRow, usize);

    fn row(&self, built: &Built) -> poynting_green::Result<Self::Row> {
        let source = &*built.source;
        check_port_count(source)?;
        let impedances = source.port_impedances(None, self.antenna.tolerance())?;
        let mut row = SweepRow::new(
            source.wave().frequency(),
            impedances.first().copied().unwrap_or_default(),
            self.reference,
        );
        row.impedance_error = built
            .solution
            .as_ref()
            .and_then(|solution| terminals::error(solution, 0, solution.antenna_feeds().first()?));
        Ok((row, impedances.len()))
    }

    /// The gain, the efficiency, the ratios to the back and to the rear, and the power's balance.
    fn figures(&self, built: &Built, error: f64) -> poynting_green::Result<(Sample, Vec<Diagnostic>)> {
        if let Some(solution) = built.solution.as_ref().filter(|_| self.toward.is_some()) {
            return Ok(self.figures_toward(solution, error));
        }
        let pattern = match Pattern::new(&*built.source, self.antenna.tolerance()) {
            Ok(pattern) => beam(&built.diagnostics).into_iter().fold(pattern, Pattern::with_beam),
            Err(error) => {
                let reason = error.to_string();
                let cause = match error {
                    Error::LossyMedium(_) => Cause::LossyMedium { reason },
                    Error::Unavailable(_) => Cause::NoInputPower { reason },
                    Error::NoRadiation => Cause::NoGain { reason },
                    other => return Err(other),
                };
                return Ok(sample(Vec::new(), 1.0, vec![cause.into()]));
            }
        };
        // A pattern with steps has its power only so well.
        let power_error = error.max(4.0 * pattern.radiated_power().error / pattern.radiated_power().value);
        let (is_fed, mut budget) = (self.antenna.plane_wave().is_none(), None);
        let own = SweepRow::new(built.source.wave().frequency(), Impedance::default(), self.reference);
        let own = if is_fed { own.with_pattern(&pattern)? } else { own };
        if is_fed && built.solution.is_some() {
            budget = Some(balance::budget(&pattern)?);
        }
        let efficiency = budget.as_ref().map_or(own.efficiency, |budget| budget.efficiency);
        // Where the balance fails, the efficiency rests on the ground's loss.
        let share_error = if efficiency == own.efficiency { power_error } else { balance::RATIO_ERROR };
        let ratio = |column, find: &dyn Fn() -> poynting_green::Result<Option<f64>>| {
            let value = if self.columns.contains(&column) { find()? } else { None };
            Ok::<_, Error>(Figure { value, allowed: DECIBELS * error.max(BACK_ERROR) })
        };
        let figures = vec![
            Figure { value: own.gain_dbi, allowed: DECIBELS * error },
            Figure { value: efficiency, allowed: share_error * efficiency.unwrap_or(1.0) },
            ratio(SweepColumn::FrontToBack, &|| pattern.front_to_back_db())?,
            ratio(SweepColumn::FrontToRear, &|| pattern.front_to_rear_db())?,
            Figure {
                value: budget.as_ref().and_then(|budget| budget.balance),
                allowed: balance::RATIO_ERROR,
            },
        ];
        let lead = if figures.iter().any(|figure| figure.value.is_some()) { pattern.lead()? } else { 1.0 };
        Ok(sample(figures, lead, budget.map(|budget| budget.diagnostics).unwrap_or_default()))
    }

    fn complete(&self, (row, ports): &mut Self::Row, figures: &[Option<f64>]) {
        let &[gain, efficiency, back, rear, _] = figures else { return };
        (row.gain_dbi, row.front_to_back_db, row.front_to_rear_db) = (gain, back, rear);
        row.efficiency = efficiency.map(|share| share.clamp(0.0, 1.0));
        let load = row
            .impedance
            .complex()
            .filter(|_| *ports == 1 && self.columns.contains(&SweepColumn::RealizedGain));
        let accepted = load.and_then(|load| mismatch_factor(load, self.reference).and_then(decibels).ok());
        row.realized_gain_dbi = gain.zip(accepted).map(|(gain, accepted)| gain + accepted);
    }
}

/// The task of a [`PortSweep`](crate::PortSweep).
pub(crate) struct Matrices(pub(crate) Tolerance);

impl Task for Matrices {
    type Row = (Frequency, DMatrix<Complex64>);

    fn row(&self, built: &Built) -> poynting_green::Result<Self::Row> {
        Ok((built.source.wave().frequency(), impedance_matrix(built, self.0)?))
    }

    /// Only the power's balance, for its warning.
    fn figures(&self, built: &Built, _: f64) -> poynting_green::Result<(Sample, Vec<Diagnostic>)> {
        let budget = built.solution.as_ref().map(|_| balance::checked(&built.source)).unwrap_or_default();
        Ok(sample(
            vec![Figure { value: budget.balance, allowed: balance::RATIO_ERROR }],
            1.0,
            budget.diagnostics,
        ))
    }

    fn complete(&self, _: &mut Self::Row, _: &[Option<f64>]) {}
}

fn sample(figures: Vec<Figure>, lead: f64, diagnostics: Vec<Diagnostic>) -> (Sample, Vec<Diagnostic>) {
    (Sample { figures, lead, codes: diagnostics.iter().map(Diagnostic::code).collect() }, diagnostics)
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
