//! The reasons to doubt an optimum.

use poynting_green::{Cause, Diagnostic, DiagnosticCode, Error, Result};

use super::goal::Goal;
use super::optimum::Optimum;
use super::problem::Problem;
use crate::antenna::Antenna;
use crate::balance;
use crate::options::without_effect;

/// The goal is in doubt if its cost is higher by this under the Galerkin method: 0.3 dB of gain, or 8% of an SWR.
const DOUBTFUL: f64 = 0.3;

/// A search with fewer evaluations for each symbol than this has hardly begun.
const FEWEST_PER_SYMBOL: usize = 10;

/// All of them. `unchecked` is why the Galerkin method gave no figures.
pub(super) fn all(
    problem: &Problem<'_>,
    goal: &Goal,
    optimum: &Optimum,
    unchecked: Option<Error>,
) -> Result<Vec<Diagnostic>> {
    let unchecked = unchecked.map(|error| {
        let reason = if error == Error::Cancelled {
            "the command was interrupted".into()
        } else {
            format!("that fails: {error}")
        };
        Cause::NoSecondOpinion { reason }.into()
    });
    Ok([
        of_design(problem, &optimum.antenna)?,
        of_options(problem, goal),
        of_search(problem, optimum),
        Vec::from_iter(unchecked),
    ]
    .concat())
}

/// What a report would say of the design, at the band's ends and in its middle.
fn of_design(problem: &Problem<'_>, antenna: &Antenna) -> Result<Vec<Diagnostic>> {
    let (band, mut found) = (&problem.band, antenna.diagnostics().to_vec());
    for frequency in [band[band.len() / 2], band[0], band[band.len() - 1]].into_iter().take(band.len()) {
        let Some(solution) =
            antenna.model().map(|model| antenna.solver(model).solve(frequency)).transpose()?
        else {
            break;
        };
        let known: Vec<DiagnosticCode> = found.iter().map(Diagnostic::code).collect();
        let all = solution.diagnostics().iter().cloned().chain(balance::checked(&solution).diagnostics);
        found.extend(all.filter(|own| !known.contains(&own.code())).map(|own| own.with_frequency(frequency)));
    }
    let ports = antenna.model().map_or(0, |model| model.feeds().len()) as f64;
    found.extend((ports > 1.0).then(|| Cause::FirstPort { count: ports }.into()));
    Ok(found)
}

fn of_options(problem: &Problem<'_>, goal: &Goal) -> Vec<Diagnostic> {
    let is_blind =
        goal.toward.is_some() && !problem.criteria.iter().any(|criterion| criterion.figure.has_direction());
    let idle = [
        without_effect(
            "power",
            problem.antenna.power().is_some(),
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

fn of_search(problem: &Problem<'_>, optimum: &Optimum) -> Vec<Diagnostic> {
    let mut causes = Vec::new();
    for (criterion, own) in problem.criteria.iter().zip(&optimum.figures) {
        let (figure, nec2, cost) = (own.figure.name(), own.after, |value| problem.cost(criterion, value).0);
        match (own.requirement, own.second_opinion) {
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
    for (symbol, &[low, high]) in optimum.symbols.iter().zip(&problem.bounds) {
        if !(low..=high).contains(&symbol.before) {
            causes.push(Cause::OutsideBounds { value: symbol.before, low, high, name: symbol.name.clone() });
        }
        let side = [(low, "lower"), (high, "upper")]
            .into_iter()
            .find(|(bound, _)| (symbol.after - bound).abs() < 1e-4 * (high - low));
        causes.extend(side.map(|(_, side)| Cause::AtBound { name: symbol.name.clone(), side }));
    }
    if optimum.evaluations < FEWEST_PER_SYMBOL * optimum.symbols.len() {
        causes.push(Cause::ShortSearch { evaluations: optimum.evaluations as f64 });
    }
    causes.into_iter().map(Diagnostic::from).collect()
}
