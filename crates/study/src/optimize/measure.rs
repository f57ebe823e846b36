//! The figures of one solution, and their derivatives.

use std::cell::OnceCell;
use std::f64::consts::{LN_10, PI};

use poynting_green::{Complex64, Direction, Error, Result, Source, Tolerance};
use poynting_metrics::{Pattern, mismatch_factor, standing_wave_ratio};
use poynting_wires::{Sensitivities, Solution};

use super::figure::SweepFigure;

/// A level is taken to be at least this share of the front's, so that a null has a figure.
const DEEPEST: f64 = 1e-30;

/// A direction within this of right angles to the front, in radians, is on the rim of the half-space behind it.
const ON_RIM: f64 = 1e-9;

/// How figures are taken.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    pub(crate) toward: Option<Direction>,
    pub(crate) reference: f64,
    pub(crate) tolerance: Tolerance,
}

/// A solution, with what several of its figures share. A fixed front needs no search of the pattern.
pub(crate) struct Measure<'a> {
    solution: &'a Solution,
    gauge: Gauge,
    pattern: OnceCell<Result<Pattern<&'a Solution>>>,
}

fn missing(reason: &str) -> Error {
    Error::Unavailable(reason.into())
}

impl<'a> Measure<'a> {
    pub(crate) fn new(solution: &'a Solution, gauge: Gauge) -> Self {
        Self { solution, gauge, pattern: OnceCell::new() }
    }

    pub(crate) fn value(&self, figure: SweepFigure) -> Result<f64> {
        let ratio_db = |front: Direction, other: Direction| {
            Ok::<_, Error>(-10.0 * (self.level(other)? / self.level(front)?).max(DEEPEST).log10() + 0.0)
        };
        let value = match figure {
            SweepFigure::Resistance => self.impedance()?.re,
            SweepFigure::Reactance => self.impedance()?.im,
            SweepFigure::StandingWaveRatio => standing_wave_ratio(self.load()?, self.gauge.reference)?,
            SweepFigure::Gain => {
                let input = self.solution.input_power(self.gauge.tolerance)?.unwrap_or(0.0);
                10.0 * (2.0 * PI * self.level(self.front()?)? / (self.solution.wave().impedance().re * input))
                    .log10()
            }
            SweepFigure::Efficiency => Some(self.pattern()?.efficiency())
                .filter(|&share| share > 0.0)
                .unwrap_or(f64::NAN)
                .clamp(0.0, 1.0),
            SweepFigure::FrontToBack => ratio_db(self.front()?, self.back()?)?,
            SweepFigure::FrontToRear => ratio_db(self.front()?, self.rear()?)?,
            SweepFigure::RealizedGain => {
                self.value(SweepFigure::Gain)?
                    + 10.0 * mismatch_factor(self.load()?, self.gauge.reference)?.log10()
            }
        };
        Some(value).filter(|value| value.is_finite()).ok_or_else(|| missing(&format!("there is no {figure}")))
    }

    /// The derivatives of a figure, from those of the same solution.
    pub(super) fn gradient(&self, figure: SweepFigure, found: &Sensitivities<'_>) -> Result<Vec<f64>> {
        let (of_impedance, is_peak) = (
            |part: &dyn Fn(Complex64) -> f64| Ok(found.impedance(0)?.into_iter().map(part).collect()),
            self.gauge.toward.is_none(),
        );
        match figure {
            SweepFigure::Resistance => of_impedance(&|ohms| ohms.re),
            SweepFigure::Reactance => of_impedance(&|ohms| ohms.im),
            SweepFigure::StandingWaveRatio => found.standing_wave_ratio(0, self.gauge.reference),
            SweepFigure::Gain => found.gain_db(self.front()?),
            SweepFigure::Efficiency => Err(missing("the efficiency has no adjoint")),
            SweepFigure::FrontToBack if is_peak => found.front_to_back_db(self.front()?),
            SweepFigure::FrontToBack => found.front_to_back_toward_db(self.front()?),
            SweepFigure::FrontToRear => {
                // The top of a lobe stays where it is, to first order. A place on the rim turns with the front.
                let (front, rear) = (self.front()?, self.rear()?);
                let is_on_rim = rear.unit().dot(&self.axis(front)?.unit()).abs() < ON_RIM;
                found.ratio_db(front, is_peak && is_on_rim, |front| {
                    let axis = self.axis(front)?.unit();
                    Ok(if is_on_rim {
                        Direction::from_vector(rear.unit() - axis * axis.dot(&rear.unit()))?
                    } else {
                        rear
                    })
                })
            }
            SweepFigure::RealizedGain => {
                // The accepted share is 4 R Z₀/|Z + Z₀|².
                let load = self.impedance()?;
                let accepted: Vec<f64> = of_impedance(&|ohms| {
                    10.0 / LN_10 * (ohms.re / load.re - 2.0 * (ohms / (load + self.gauge.reference)).re)
                })?;
                Ok(found
                    .gain_db(self.front()?)?
                    .iter()
                    .zip(accepted)
                    .map(|(gain, accepted)| gain + accepted)
                    .collect())
            }
        }
    }

    fn impedance(&self) -> Result<Complex64> {
        self.solution
            .antenna_feeds()
            .first()
            .and_then(|feed| feed.impedance())
            .ok_or_else(|| missing("no current flows in the first port"))
    }

    /// The same, if it takes power.
    fn load(&self) -> Result<Complex64> {
        Some(self.impedance()?)
            .filter(|load| load.re > 0.0)
            .ok_or_else(|| missing("the first port gives power back, and so has no SWR"))
    }

    fn pattern(&self) -> Result<&Pattern<&'a Solution>> {
        self.pattern
            .get_or_init(|| Pattern::new(self.solution, self.gauge.tolerance))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// |F|².
    fn level(&self, direction: Direction) -> Result<f64> {
        Ok(self.solution.far_field(direction, self.gauge.tolerance)?.value.norm_squared())
    }

    fn front(&self) -> Result<Direction> {
        self.gauge.toward.map_or_else(|| Ok(self.pattern()?.peak()?.direction), Ok)
    }

    fn back(&self) -> Result<Direction> {
        let back = match self.gauge.toward {
            Some(front) => Some(self.solution.back_of(front)).filter(|back| back.angle_to(front) > ON_RIM),
            None => self.pattern()?.back()?,
        };
        back.ok_or_else(|| missing("the front is at the zenith, so there is no back"))
    }

    /// From the back to a front. Over ground it is level.
    fn axis(&self, front: Direction) -> Result<Direction> {
        Ok(Direction::from_vector(front.unit() - self.solution.back_of(front).unit())?)
    }

    fn rear(&self) -> Result<Direction> {
        self.back()?;
        self.pattern()?.highest_behind(self.axis(self.front()?)?)
    }
}
