use std::process::ExitCode;

use poynting::audit::{Status, audit_grid};
use poynting::formats::{Quantity, Table};
use poynting::prelude::*;

use crate::antenna::{Antenna, Content, Settings, flag_value, read_document};
use crate::arguments;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::{Output, extension};

const FAILED: u8 = 1;
const UNDECIDED: u8 = 3;

pub(crate) fn run(arguments: &arguments::Audit, console: &Console) -> Result<ExitCode> {
    let (common, medium) = (&arguments.common, medium(arguments)?);
    let (settings, document) = (Settings::read(common, console)?, read_document(common)?);
    let is_table = !matches!(extension(&common.file).as_str(), "toml" | "nec");
    if medium.is_some() && !is_table {
        return Err(Failure::about(
            &common.file,
            "--permittivity, --permeability and --conductivity are for tables",
        ));
    }
    let outcome = if is_table && Table::holds_fields(&document.text) {
        let wave = Wave::new(settings.table_frequency(&common.file)?, medium.unwrap_or_default())?;
        let table = document.parse(Table::fields)?;
        console.warn(&table.warnings);
        console.enter(Phase::Compute);
        audit_grid(wave, &table.rows)
    } else {
        let mut antenna = Antenna::from_document(document, common, settings)?;
        if let Content::Table(_, around) = &mut antenna.content {
            *around = medium.unwrap_or_default();
        }
        audit(&antenna.source(console)?, options(&antenna))
    };
    let outcome = outcome.map_err(|error| Failure::about(&common.file, error))?;

    console.enter(Phase::Write);
    let text = if arguments.json {
        serde_json::to_string_pretty(&outcome).map_err(Failure::new)?
    } else {
        outcome.to_string()
    };
    // The verdict stands even if nobody reads the table.
    match Output::open(None, &["txt"], &[], console)?.finish_with(format!("{}\n", text.trim_end())) {
        Ok(()) | Err(Failure::ClosedPipe) => {}
        Err(failure) => return Err(failure),
    }
    Ok(match outcome.status {
        Status::Pass => ExitCode::SUCCESS,
        Status::Fail => FAILED.into(),
        _ => UNDECIDED.into(),
    })
}

pub(crate) fn options(antenna: &Antenna<'_>) -> AuditOptions {
    let name = antenna.document.path.file_name().unwrap_or_default().to_string_lossy();
    AuditOptions::default().with_subject(name).with_tolerance(antenna.tolerance)
}

/// The medium of the flags, if any is given.
fn medium(arguments: &arguments::Audit) -> Result<Option<Medium>> {
    let read = |flag, text: &Option<String>, quantity| {
        text.as_deref().map(|text| flag_value(flag, text, quantity)).transpose()
    };
    let permittivity = read("permittivity", &arguments.permittivity, Quantity::Number)?;
    let permeability = read("permeability", &arguments.permeability, Quantity::Number)?;
    let conductivity = read("conductivity", &arguments.conductivity, Quantity::Conductivity)?;
    let medium =
        Medium::new(permittivity.unwrap_or(1.0), permeability.unwrap_or(1.0), conductivity.unwrap_or(0.0))?;
    Ok(permittivity.or(permeability).or(conductivity).map(|_| medium))
}
