//! The derivatives of a deck's figures by all its symbols, beside one solution of it.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use poynting::formats::Deck;
use poynting::prelude::{Direction, Error};
use poynting::wires::{Parameter, ParametricModel};
use serde_json::{Value, json};

/// The least seconds of a solution and of the derivatives, in turn: from built models, and from the deck's text.
pub(crate) fn run(path: &Path) -> Result<Value> {
    let text = std::fs::read_to_string(path)?;
    let deck = Deck::parse(&text, &[])?;
    let (symbols, frequency) = (deck.symbols(), deck.runs()[0].frequencies()[0]);
    let parameters: Vec<_> = symbols.iter().map(|symbol| Parameter::new(symbol.value)).collect();
    let build = |values: &[f64]| {
        let changed = symbols.iter().zip(values).filter(|(symbol, value)| symbol.value != **value);
        let texts: Vec<_> = changed.map(|(symbol, value)| (&symbol.name, value.to_string())).collect();
        let overrides: Vec<_> = texts.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        let deck = Deck::parse(&text, &overrides).map_err(|error| Error::InvalidInput(error.to_string()))?;
        Ok(deck.runs()[0].model().clone())
    };
    let derive = |model: &ParametricModel| -> Result<()> {
        let found = model.sensitivities(frequency)?;
        let of_port = (found.impedance(0)?, found.standing_wave_ratio(0, 50.0)?);
        black_box((of_port, found.gain_db(Direction::X)?, found.front_to_back_toward_db(Direction::X)?));
        Ok(())
    };
    // A clone of a model that was never solved has no mesh yet.
    let (model, parametric) = (build(&[])?, ParametricModel::new(&parameters, build)?);
    let jobs: [&dyn Fn() -> Result<()>; 4] = [
        &|| Ok(model.clone().solve(frequency).map(drop)?),
        &|| derive(&parametric.clone()),
        &|| Ok(build(&[])?.solve(frequency).map(drop)?),
        &|| derive(&ParametricModel::new(&parameters, build)?),
    ];
    let (start, mut least) = (Instant::now(), [f64::INFINITY; 4]);
    while start.elapsed().as_secs() < 3 {
        for (job, least) in jobs.iter().zip(&mut least) {
            for _ in 0..3 {
                let begun = Instant::now();
                job()?;
                *least = least.min(begun.elapsed().as_secs_f64());
            }
        }
    }
    Ok(json!({ "models": least[..2], "text": least[2..], "parameters": parameters.len() }))
}
