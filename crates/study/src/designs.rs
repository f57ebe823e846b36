//! Many designs of one deck, as a study asks for them.

use poynting_formats::Symbol;
use poynting_green::{Direction, Error, check};

use crate::antenna::Antenna;
use crate::columns::SweepColumn;
use crate::error::Result;
use crate::sweep::Sweep;

/// A deck, with the symbols that vary and what is wanted of each design.
#[derive(Debug)]
pub struct Designs<'a> {
    antenna: &'a Antenna,
    symbols: Vec<Symbol>,
    reference: f64,
    columns: Vec<SweepColumn>,
    toward: Option<Direction>,
}

impl Antenna {
    /// The designs that differ in the symbols of these names. Their gain and their front are `toward` a direction, or else
    /// at the peak.
    #[doc(hidden)]
    pub fn designs(
        &self,
        names: &[&str],
        reference: f64,
        columns: &[SweepColumn],
        toward: Option<Direction>,
    ) -> Result<Designs<'_>> {
        check::positive("the reference impedance", reference).map_err(|error| self.error(error))?;
        if self.plane_wave().is_some() {
            return Err(self.error(Error::Unavailable(
                "under a plane wave a deck has no gain, so it cannot be studied".into(),
            )));
        }
        Ok(Designs {
            antenna: self,
            symbols: self.variables(names)?,
            reference,
            columns: columns.to_vec(),
            toward,
        })
    }
}

impl Designs<'_> {
    /// How many designs like the deck's own fit into memory at once. It is at least one.
    pub fn most_side_by_side(&self) -> usize {
        let fitting =
            self.antenna.model().and_then(|model| model.memory_limit()?.checked_div(2 * model.memory()));
        fitting.unwrap_or(usize::MAX).max(1)
    }

    /// The sweep of the design with these values, without the diagnostics that the deck itself has. Only one that `is_checked`
    /// gets a second opinion.
    pub fn sweep(&self, values: &[f64], is_checked: bool) -> Result<Sweep> {
        let options = self.antenna.options_with(&self.symbols, values);
        let design = self.antenna.reopen(&options)?;
        if design.frequencies() != self.antenna.frequencies() {
            return Err(design.error(Error::invalid(
                "these values change the deck's own frequencies; give the study its frequencies",
            )));
        }
        let design = if is_checked { design } else { design.unchecked() };
        let mut sweep = design.sweep_toward(self.reference, &self.columns, self.toward)?;
        sweep.diagnostics.retain(|diagnostic| !self.antenna.diagnostics().contains(diagnostic));
        Ok(sweep)
    }
}
