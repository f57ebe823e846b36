//! Runs the catalogue of checks.

use std::io::Write;
use std::process::ExitCode;

use anyhow::ensure;
use poynting_verification::catalogue;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Run only the entries whose name, subject or kind contains one of these, in any letter case.
    filters: Vec<String>,
    /// Write the findings as JSON.
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let found = catalogue().run(|entry| {
        arguments.filters.is_empty() || arguments.filters.iter().any(|filter| entry.matches(filter))
    });
    ensure!(!found.checks.is_empty(), "no check matches {:?}", arguments.filters);
    let text = if arguments.json { serde_json::to_string_pretty(&found)? } else { found.to_string() };
    writeln!(std::io::stdout(), "{text}")?;
    Ok(if found.passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
