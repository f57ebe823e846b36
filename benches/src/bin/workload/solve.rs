//! The wire solver on a deck, from its text to the impedances.

use std::path::Path;

use anyhow::{Context, Result};
use poynting::formats::Deck;
use poynting::prelude::Complex64;
use serde_json::{Value, json};

use crate::measure::best_of;

pub(crate) fn run(path: &Path) -> Result<Value> {
    let text = std::fs::read_to_string(path)?;
    let (seconds, (impedances, errors)) = best_of(|| {
        let deck = Deck::parse(&text, &[])?;
        let run = deck.runs().first().context("the deck has no run")?;
        let solved = run.model().sweep(run.frequencies(), |solution| {
            let error = solution.error_estimate().map(|estimate| estimate.relative);
            Ok((solution.feeds().first().and_then(|feed| feed.impedance()), error))
        });
        let row = |result: poynting::Result<(Option<Complex64>, _)>| {
            let (impedance, error) = result?;
            Ok((impedance.map(|z| [z.re, z.im]).context("the deck has no feed")?, error))
        };
        solved.into_iter().map(row).collect::<Result<(Vec<_>, Vec<_>)>>()
    })?;
    Ok(
        json!({ "seconds": seconds, "impedances": impedances, "error": errors.into_iter().flatten().reduce(f64::max) }),
    )
}
