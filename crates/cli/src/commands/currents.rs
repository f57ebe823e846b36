use poynting::formats::TableWriter;
use poynting::plot;

use super::steps;
use crate::arguments;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::Output;

pub(crate) fn run(arguments: &arguments::Currents, console: &Console) -> Result<()> {
    let file = &arguments.common.file;
    let mut output = Output::open(arguments.output.as_deref(), &["csv", "svg", "png"], &[file], console)?;
    let radiation = steps::radiate(&steps::open(&arguments.common, console)?, console)?;
    if output.format != "csv" {
        let picture = plot::geometry(&radiation.outline()?).map_err(|error| Failure::about(file, error))?;
        console.enter(Phase::Write);
        return output.finish_with_picture(picture, file);
    }
    let table = radiation.current_table()?;
    console.warn(&table.diagnostics);
    console.enter(Phase::Write);
    TableWriter::new(&mut output)?.write(&table.rows)?;
    output.finish()
}
