//! A deck as a function of its symbols.

use poynting_formats::{Deck, Symbol};
use poynting_wires::{Model, Parameter, ParametricModel};

use crate::antenna::Antenna;
use crate::deck::{self, ChosenRun};
use crate::error::{ErrorKind, Result};
use crate::options::Options;

impl Antenna {
    /// The deck's file as it was saved, with the options' symbols written in place of their definitions.
    pub fn deck_file(&self) -> Result<Vec<u8>> {
        let document = self.deck().map(|_| self.document()).ok_or_else(|| self.error(ErrorKind::NotADeck))?;
        let bytes = document.bytes.as_deref().unwrap_or(document.text.as_bytes());
        Deck::rewrite(bytes, &self.options().overrides())
            .map_err(|error| self.error(ErrorKind::Text(error, None)))
    }

    /// The deck's model with some of its symbols as parameters, for the derivatives by them.
    pub fn parametric_model(&self, names: &[&str]) -> Result<ParametricModel> {
        let symbols = self.variables(names)?;
        let parameters: Vec<_> = symbols.iter().map(|symbol| Parameter::new(symbol.value)).collect();
        ParametricModel::new(&parameters, |values| Ok(self.run_with(&symbols, values)?.model))
            .map_err(|error| self.error(error))
    }

    /// The symbols of some names, if they can all be varied.
    pub(crate) fn variables(&self, names: &[&str]) -> Result<Vec<Symbol>> {
        let (deck, mut symbols) = (self.deck().ok_or_else(|| self.error(ErrorKind::NotADeck))?, Vec::new());
        for name in names {
            let symbol = deck::variable(deck, name).map_err(|error| self.error(error))?;
            if symbols.contains(symbol) {
                return Err(self.error(poynting_green::Error::invalid(format!("`{name}` is varied twice"))));
            }
            symbols.push(symbol.clone());
        }
        Ok(symbols)
    }

    /// The options, with other values for some symbols.
    pub(crate) fn options_with(&self, symbols: &[Symbol], values: &[f64]) -> Options {
        symbols
            .iter()
            .zip(values)
            .fold(self.options().clone(), |options, (symbol, value)| options.with_symbol(&symbol.name, value))
    }

    /// The run with other values for some symbols. It is quicker than opening the deck again.
    pub(crate) fn run_with(&self, symbols: &[Symbol], values: &[f64]) -> poynting_green::Result<ChosenRun> {
        let options = self.options_with(symbols, values);
        let (_, mut run) = deck::read(self.document(), &options)
            .map_err(|error| poynting_green::Error::invalid(error.kind().to_string()))?;
        run.model.set_memory_limit(self.model().and_then(Model::memory_limit).unwrap_or(usize::MAX));
        Ok(run)
    }
}
