//! `cargo xtask`: the workspace's own tasks.

mod bench;
mod decks;
mod verify;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// The workspace's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the proofs, the numerical checks, the reference tables and the planted faults.
    Verify(verify::Arguments),
    /// Time the workloads beside their peers, and print each ratio.
    Bench(bench::Arguments),
    /// Run a folder of NEC decks, and score them against its index.
    Decks(decks::Arguments),
}

/// The root of the workspace.
fn root() -> &'static Path {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    own.parent().unwrap_or(own)
}

fn main() -> anyhow::Result<ExitCode> {
    match Task::parse() {
        Task::Verify(arguments) => verify::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Decks(arguments) => decks::run(&arguments),
    }
}
