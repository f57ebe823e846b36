//! The page's controls: what they are set to, and what they offer.

use poynting::formats::Symbol;
use poynting::prelude::Frequency;
use poynting::study::Antenna;
use poynting::wires::Method;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::failure::Result;

/// The most symbols that get a slider. Their values then still fit into one request.
const MOST_SLIDERS: usize = 400;

/// What the reader has changed. All else is as the file and the command line say.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    /// In hertz.
    pub(super) frequency: Option<f64>,
    method: Option<String>,
    symbols: Vec<SymbolSetting>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct SymbolSetting {
    name: String,
    /// The definition that it replaces. Once the file has another one, the file wins.
    definition: String,
    /// In the unit of that.
    value: f64,
}

fn symbols(antenna: &Antenna) -> &[Symbol] {
    antenna.deck().map_or(&[], |deck| &deck.symbols()[..deck.symbols().len().min(MOST_SLIDERS)])
}

/// The unit that a symbol's slider is in, and its size. A very small or large number gets a power of ten, which a narrow box
/// would hide.
fn unit(symbol: &Symbol) -> (String, f64) {
    let power = 3.0 * (symbol.value.abs().log10() / 3.0).floor();
    match symbol.unit() {
        Some((text, size)) => (text.trim_start_matches([' ', '\t', '*']).into(), size),
        None if power.is_finite() && !(-3.0..=3.0).contains(&power) => {
            (format!("×1e{power}"), 10_f64.powf(power))
        }
        None => (String::new(), 1.0),
    }
}

impl Settings {
    /// The value that a symbol is set to.
    fn value(&self, symbol: &Symbol) -> Option<f64> {
        Some(
            self.symbols
                .iter()
                .find(|set| set.name == symbol.name && set.definition == symbol.definition)?
                .value,
        )
    }

    /// The file's antenna with these symbols and this method.
    pub(super) fn applied_to(&self, own: &Antenna) -> Result<Antenna> {
        let mut options = own.options().clone();
        for (symbol, value) in symbols(own).iter().filter_map(|symbol| Some((symbol, self.value(symbol)?))) {
            options = options.with_symbol(&symbol.name, symbol.spell(value * unit(symbol).1, 12));
        }
        if let Some(name) = self.method.as_ref().filter(|_| own.deck().is_some()) {
            options = options.with_method(name.parse()?);
        }
        Ok(if options == *own.options() { own.clone() } else { own.reopen(&options)? })
    }

    /// The frequency to show. If an antenna has only some, it is the nearest of those.
    pub(super) fn frequency_for(&self, antenna: &Antenna) -> Result<Frequency> {
        let Some(hertz) = self.frequency else { return Ok(antenna.frequencies()[0]) };
        let distance = |own: &&Frequency| (own.hertz() - hertz).abs();
        let nearest = antenna.frequencies().iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Ok(nearest
            .filter(|_| antenna.has_fixed_frequencies())
            .map_or_else(|| Frequency::from_hertz(hertz), |own| Ok(*own))?)
    }

    /// The controls for the file's `own` antenna, set as for the one that is `shown`.
    pub(super) fn controls(&self, own: &Antenna, shown: &Antenna) -> Value {
        let slider = |(symbol, now): (&Symbol, &Symbol)| {
            json!({
                "name": symbol.name, "definition": symbol.definition,
                "unit": unit(symbol).0, "isCount": symbol.is_count,
                "own": symbol.value / unit(symbol).1, "value": self.value(symbol).unwrap_or(now.value / unit(symbol).1),
                "isSet": self.value(symbol).is_some(),
            })
        };
        let mut hertz: Vec<_> = shown.frequencies().iter().map(|frequency| frequency.hertz()).collect();
        hertz.sort_by(f64::total_cmp);
        json!({
            "frequency": self.frequency_for(shown).unwrap_or(shown.frequencies()[0]).hertz(),
            "band": [hertz[0], hertz[hertz.len() - 1]],
            "choices": shown.has_fixed_frequencies().then_some(hertz),
            "method": shown.model().map(|model| model.method().name()),
            "methods": Vec::from_iter(Method::ALL.iter().map(|method| method.name())),
            "symbols": Vec::from_iter(symbols(own).iter().zip(symbols(shown)).map(slider)),
        })
    }
}
