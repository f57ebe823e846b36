//! The steps that the commands have in common.

use poynting::formats::{Column, Row, TableWriter};
use poynting::study::{self, Antenna, Radiation};

use crate::arguments::Common;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::flags;
use crate::output::Output;

/// Reads the command's file, and ties its progress to the bar.
pub(super) fn open(common: &Common, console: &Console) -> Result<Antenna> {
    Ok(console.watch(Antenna::open(&common.file, &flags::options(common, console)?)?))
}

/// The antenna at its first frequency, after printing every warning about it.
pub(super) fn radiate(antenna: &Antenna, console: &Console) -> Result<Radiation> {
    console.enter(Phase::Compute);
    let radiation = antenna.radiation().inspect_err(|_| console.warn(antenna.diagnostics()))?;
    // This solution and the second opinion each leave their own progress on the bar.
    console.enter(Phase::Compute);
    console.warn(radiation.diagnostics());
    console.enter(Phase::Compute);
    Ok(radiation)
}

/// Prints what an exit status rests on. The status stands even if nobody reads this.
pub(super) fn print_verdict(text: String, console: &Console) -> Result<()> {
    match Output::open(None, &["txt"], &[], console)?.finish_with(text) {
        Err(Failure::ClosedPipe) => Ok(()),
        printed => printed,
    }
}

/// Writes each batch of rows as soon as it is computed.
pub(super) fn stream<R: Row>(
    mut batches: impl Iterator<Item = study::Result<Vec<R>>>,
    columns: Vec<Column<R>>,
    output: &mut Output,
    console: &Console,
) -> Result<()> {
    let mut compute = || {
        console.enter(Phase::Compute);
        let batch = batches.next().transpose();
        console.enter(Phase::Write);
        batch
    };
    // The header waits for the first rows, so that an early error leaves no output.
    let mut batch = compute()?;
    let mut table = TableWriter::with_columns(output, columns)?;
    while let Some(rows) = batch {
        table.write(&rows)?;
        drop(rows);
        batch = compute()?;
    }
    Ok(())
}
