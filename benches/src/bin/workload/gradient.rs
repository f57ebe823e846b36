//! The derivatives of a deck's figures by all its symbols, beside one solution of it.

use std::path::Path;

use anyhow::Result;
use poynting::formats::Deck;
use poynting::prelude::{Direction, Error};
use poynting::wires::{Parameter, ParametricModel};
use serde_json::{Value, json};

use crate::measure::best_of;

/// Each side begins with the deck's text.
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
    let (solve, _) = best_of(|| Ok(build(&[])?.solve(frequency)?))?;
    let (seconds, _) = best_of(|| {
        let model = ParametricModel::new(&parameters, build)?;
        let found = model.sensitivities(frequency)?;
        let of_port = (found.impedance(0)?, found.standing_wave_ratio(0, 50.0)?);
        Ok((of_port, found.gain_db(Direction::X)?, found.front_to_back_db(Direction::X)?))
    })?;
    Ok(json!({ "seconds": seconds, "solve": solve, "parameters": parameters.len() }))
}
