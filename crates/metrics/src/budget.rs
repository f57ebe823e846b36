//! Where the input power goes.

use poynting_green::{Boundary, Cause, Diagnostic, Error, Result, Source, Tolerance};
use poynting_ground::{ground_loss, known_heat};

/// How far radiated plus lost power may be from the input without a warning.
const BALANCE: f64 = 0.01;

/// The flux into the soil is found to the caller's tolerance if that takes at most so many terms, some hundredths of
/// a second.
const QUICK_TERMS: f64 = 1e8;

/// Otherwise it is found to this tolerance, which is ample for the balance, within some seconds of work.
const ROUGH: f64 = 1e-3;
const MOST_TERMS: f64 = 4e9;

/// The input power's shares, each found by itself. One that does not exist, or cannot be right, is `None`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PowerBudget {
    /// The power that the soil takes, in watts. Where the source is so wide and low that the tolerance
    /// would take long, it is good to 0.1%.
    pub ground_loss: Option<f64>,
    /// All that is lost, in the antenna and in the soil, in watts.
    pub lost: Option<f64>,
    /// Radiated plus lost power over the input, where the input is known by itself.
    pub balance: Option<f64>,
    /// [`Pattern::efficiency`](crate::Pattern::efficiency), if that lies between 0 and 1. Over soil, where the balance
    /// fails, it is the sky's share of all that is radiated or lost.
    pub efficiency: Option<f64>,
    /// Why a figure is missing, and whether the balance fails.
    pub diagnostics: Vec<Diagnostic>,
}

impl PowerBudget {
    /// From the watts that a source's pattern radiates, those that it accepts if it knows them, and its efficiency.
    pub(crate) fn of(
        source: &dyn Source,
        radiated: f64,
        accepted: Option<f64>,
        share: f64,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let (own_loss, mut causes) = (source.loss_power(), Vec::new());
        let input = accepted.unwrap_or(radiated + own_loss);
        let is_over_soil = matches!(source.domain().boundary(), Some(Boundary::Interface { .. }));
        let into_soil =
            into_soil(source, tolerance)?.map_err(|reason| causes.push(Cause::NoGroundLoss { reason })).ok();

        // Without the soil's share, the rest can still be too much.
        let ratio = (radiated + own_loss + into_soil.unwrap_or(0.0)) / input;
        let is_balanced = ratio <= 1.0 + BALANCE && (ratio >= 1.0 - BALANCE || into_soil.is_none());
        if !is_balanced {
            causes.push(Cause::PowerBalance { ratio });
        }
        // Over a ground that takes next to nothing, even a tolerable imbalance lifts the sky's share of the input past 1.
        let is_barely_over = is_balanced && share > 1.0;
        // The shares of what is spent stay right where the input is not. A share past 1 is left, to be withheld.
        let is_input_off = !is_balanced && share <= 1.0;
        let refers_to_spent = is_over_soil && into_soil.is_some() && (is_barely_over || is_input_off);
        let share = if refers_to_spent { share / ratio } else { share };
        let is_passive = own_loss >= 0.0;
        if !is_passive {
            causes.push(Cause::NegativeLoss {});
        } else if !(0.0..=1.0).contains(&share) {
            causes.push(Cause::NoEfficiency { ratio: share });
        }
        Ok(Self {
            ground_loss: into_soil.filter(|_| is_over_soil),
            lost: into_soil.filter(|_| is_passive).map(|watts| watts + own_loss),
            balance: (accepted.is_some() && into_soil.is_some()).then_some(ratio),
            efficiency: Some(share).filter(|share| is_passive && (0.0..=1.0).contains(share)),
            diagnostics: causes.into_iter().map(Diagnostic::from).collect(),
        })
    }
}

/// The flux into the soil, which is zero without any, or why it cannot be had.
fn into_soil(source: &dyn Source, tolerance: Tolerance) -> Result<Result<f64, String>> {
    let rough = Tolerance::new(ROUGH.max(tolerance.value()))?;
    let found =
        ground_loss(source, tolerance, QUICK_TERMS).or_else(|_| ground_loss(source, rough, MOST_TERMS));
    let found = found.map(|flux| flux.value.max(0.0)).or_else(|error| match known_heat(source) {
        Err(Error::Unavailable(_)) => Err(error),
        heat => heat,
    });
    Ok(found.map_err(|error| match error {
        Error::TooLarge { .. } => {
            "the currents are too wide for their distance from the soil's surface".into()
        }
        // The advice after the cause is for one who needs this very figure.
        other => other.to_string().split("; ").next().unwrap_or_default().to_owned(),
    }))
}
