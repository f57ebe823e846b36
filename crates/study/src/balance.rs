//! The check of a solved model's power, which every result carries.

use poynting_green::{Cause, Error, Result, Source, Tolerance};
use poynting_metrics::{Pattern, PowerBudget, rough_radiated_power};

/// A tenth of the imbalance that gives a warning. Since the integrals do much better than they promise, this gives
/// the verdict that a report does.
const ENOUGH: f64 = 1e-3;

/// How well the balance then is known in fact, and is followed through a sweep.
pub(crate) const RATIO_ERROR: f64 = 0.1 * ENOUGH;

/// Half the imbalance that gives a warning. Within it, a rough integral settles the matter.
const CLEARLY_BALANCED: f64 = 5e-3;

/// A rough integral says nothing about an antenna that radiates less than this share of its input.
const LEAST_ROUGH_SHARE: f64 = 0.1;

/// The budget of a solved model whose pattern is not needed otherwise.
pub(crate) fn without_pattern(source: &dyn Source, tolerance: Tolerance) -> PowerBudget {
    let clearly_balanced = || {
        let (input, radiated) =
            (source.input_power(tolerance).ok()??, rough_radiated_power(source, tolerance)?);
        let (mut budget, share) = (PowerBudget::default(), 1.0 - source.loss_power() / input);
        (budget.efficiency, budget.balance) = (Some(share), Some(1.0 + radiated / input - share));
        ((LEAST_ROUGH_SHARE..=1.0).contains(&share) && (radiated / input - share).abs() <= CLEARLY_BALANCED)
            .then_some(budget)
    };
    // Over soil the efficiency is that of the pattern, so it needs the whole tolerance.
    clearly_balanced().unwrap_or_else(|| checked_within(source, Ok(tolerance)))
}

pub(crate) fn budget(pattern: &Pattern<impl Source>) -> Result<PowerBudget> {
    pattern.power_budget(Tolerance::new(ENOUGH)?)
}

/// What a report would say of a source's power.
pub(crate) fn checked(source: &dyn Source) -> PowerBudget {
    checked_within(source, Tolerance::new(0.01 * ENOUGH))
}

fn checked_within(source: &dyn Source, tolerance: Result<Tolerance>) -> PowerBudget {
    let pattern = tolerance.and_then(|tolerance| Pattern::unsampled(source, tolerance));
    pattern.and_then(|pattern| budget(&pattern)).unwrap_or_else(|error| {
        let (mut budget, reason) = (PowerBudget::default(), error.to_string());
        let is_unfed = matches!(error, Error::Unavailable(_));
        budget.diagnostics.push(
            if is_unfed { Cause::NoInputPower { reason } } else { Cause::NoPowerBalance { reason } }.into(),
        );
        budget
    })
}
