//! Runs a folder of NEC decks under both methods, and scores the Galerkin method's estimate of its error.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Context;
use poynting_formats::{Deck, decode};
use poynting_green::{Complex64, Tolerance};
use poynting_metrics::{Pattern, decibels};
use poynting_wires::{Method, Model, Solution};

/// How many of the largest disagreements are listed.
const LISTED: usize = 10;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A folder of files that end in .nec.
    folder: PathBuf,
}

/// One deck's solutions at its first frequency.
struct Outcome {
    name: String,
    nec2: Solution,
    usual: Solution,
    /// At a tenth of the usual error.
    fine: Solution,
    seconds: f64,
}

pub(crate) fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let entries =
        arguments.folder.read_dir().with_context(|| format!("cannot read {}", arguments.folder.display()))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "nec"));
    paths.sort();
    let (mut outcomes, mut solvable) = (Vec::new(), 0);
    for outcome in paths.iter().filter_map(|path| solve(path)) {
        solvable += 1;
        outcome.map_or_else(|error| println!("{error:#}"), |outcome| outcomes.push(outcome));
    }
    println!("{} of the {solvable} decks that nec2 solves give a result", outcomes.len());
    let missed = outcomes.iter().filter(|outcome| {
        outcome.usual.error_estimate().is_some_and(|own| own.relative > Model::DEFAULT_ACCURACY)
    });
    println!("{} miss the accuracy, and say so", missed.count());
    println!(
        "the median takes {:.1} ms",
        1e3 * median(outcomes.iter().map(|outcome| outcome.seconds).collect())
    );
    score("impedance", &outcomes, |outcome| {
        Some(
            outcome.usual.error_estimate()?.impedances.first().copied()??
                / (impedance(&outcome.usual)? - impedance(&outcome.fine)?).norm(),
        )
    });
    score("gain", &outcomes, |outcome| {
        Some(outcome.usual.error_estimate()?.gain_db / (gain(&outcome.usual)? - gain(&outcome.fine)?).abs())
    });

    let compare = |outcome: &Outcome| {
        let (first, second) = (impedance(&outcome.nec2)?, impedance(&outcome.usual)?);
        Some((
            (first - second).norm() / second.norm(),
            format!("{}: nec2 {first:.2} Ω, galerkin {second:.2} Ω", outcome.name),
        ))
    };
    let mut differences: Vec<_> = outcomes.iter().filter_map(compare).collect();
    differences.sort_by(|a, b| b.0.total_cmp(&a.0));
    let count = differences.iter().filter(|difference| difference.0 > 0.03).count();
    println!("the methods differ by over 3% of |Z| on {count} of {}, and most on these:", differences.len());
    differences.iter().take(LISTED).for_each(|(_, line)| println!("  {line}"));
    Ok(ExitCode::SUCCESS)
}

/// `None` if NEC-2's method has no result.
fn solve(path: &Path) -> Option<anyhow::Result<Outcome>> {
    let deck = Deck::parse(&decode(std::fs::read(path).ok()?).ok()?, &[]).ok()?;
    let (run, name) =
        (&deck.runs()[deck.default_run_index()], path.file_name()?.to_string_lossy().into_owned());
    let solve = |method, accuracy| {
        let mut model = run.model().clone();
        model.set_method(method);
        model.set_accuracy(accuracy)?;
        model.solve(run.frequencies()[0])
    };
    let (nec2, start) = (solve(Method::Nec2, Model::DEFAULT_ACCURACY).ok()?, Instant::now());
    let both = solve(Method::Galerkin, Model::DEFAULT_ACCURACY).and_then(|usual| {
        let seconds = start.elapsed().as_secs_f64();
        Ok(Outcome {
            name: name.clone(),
            nec2,
            usual,
            fine: solve(Method::Galerkin, 0.1 * Model::DEFAULT_ACCURACY)?,
            seconds,
        })
    });
    Some(both.context(name))
}

fn impedance(solution: &Solution) -> Option<Complex64> {
    solution.feeds().first()?.impedance().filter(|&impedance| impedance != Complex64::ZERO)
}

fn gain(solution: &Solution) -> Option<f64> {
    decibels(Pattern::new(solution, Tolerance::new(1e-6).ok()?).ok()?.peak_gain().ok()?).ok()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

/// Prints how an estimate stands to the change that a finer accuracy makes, from the `ratio` of the two for each deck.
fn score(figure: &str, outcomes: &[Outcome], ratio: impl Fn(&Outcome) -> Option<f64>) {
    let ratios: Vec<_> = outcomes.iter().filter_map(ratio).collect();
    let (covered, count) = (ratios.iter().filter(|&&ratio| ratio >= 1.0).count(), ratios.len());
    println!(
        "{figure}: the estimate covers the change on {covered} of {count}, and is {:.1} times it at the median",
        median(ratios)
    );
}
