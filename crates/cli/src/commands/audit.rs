use poynting::audit;
use poynting::formats::Quantity;
use poynting::prelude::Medium;
use poynting::study::Subject;

use super::steps;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::status::Status;
use crate::{arguments, flags};

pub(crate) fn run(arguments: &arguments::Audit, console: &Console) -> Result<Status> {
    let (common, medium) = (&arguments.common, medium(arguments)?);
    let options = medium
        .into_iter()
        .fold(flags::options(common, console)?, |options, medium| options.with_medium(medium));
    let outcome = match Subject::open(&common.file, &options)? {
        Subject::Antenna(antenna) => steps::radiate(&console.watch(antenna), console)?.audit()?,
        Subject::Fields(fields) => {
            console.warn(fields.diagnostics());
            console.enter(Phase::Compute);
            fields.audit()?
        }
        _ => return Err(Failure::about(&common.file, "this kind of file cannot be audited")),
    };

    console.enter(Phase::Write);
    let text = if arguments.json {
        serde_json::to_string_pretty(&outcome).map_err(Failure::new)?
    } else {
        outcome.to_string()
    };
    steps::print_verdict(format!("{}\n", text.trim_end()), console)?;
    Ok(match outcome.status {
        audit::Status::Pass => Status::Done,
        audit::Status::Fail => Status::Failed,
        _ => Status::Undecided,
    })
}

/// The medium of the flags, if any is given.
fn medium(arguments: &arguments::Audit) -> Result<Option<Medium>> {
    let read = |flag, text: &Option<String>, quantity| {
        text.as_deref().map(|text| flags::value(flag, text, quantity)).transpose()
    };
    let permittivity = read("permittivity", &arguments.permittivity, Quantity::Number)?;
    let permeability = read("permeability", &arguments.permeability, Quantity::Number)?;
    let conductivity = read("conductivity", &arguments.conductivity, Quantity::Conductivity)?;
    let medium =
        Medium::new(permittivity.unwrap_or(1.0), permeability.unwrap_or(1.0), conductivity.unwrap_or(0.0))?;
    Ok(permittivity.or(permeability).or(conductivity).map(|_| medium))
}
