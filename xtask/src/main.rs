//! `cargo xtask`: the workspace's own tasks.

mod bench;
mod convergence;
mod decks;
mod process;
mod verify;

use std::process::{Command, ExitCode};

use clap::Parser;

/// The workspace's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the proofs, the numerical checks, the reference tables and the planted faults.
    Verify(verify::Arguments),
    /// Time the workloads beside their peers, and print each ratio.
    Bench(bench::Arguments),
    /// Time the steps of the fast patterns, and fit the rates of their cost model again.
    Costs,
    /// Run a folder of NEC decks, and score them against its index.
    Decks(decks::Arguments),
    /// Run a folder of NEC decks under both methods, and score the Galerkin method's estimate of its error.
    Convergence(convergence::Arguments),
}

fn main() -> anyhow::Result<ExitCode> {
    match Task::parse() {
        Task::Verify(arguments) => verify::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Costs => process::run_to_end(&mut Command::new(process::build_for_release("costs")?))
            .map(|()| ExitCode::SUCCESS),
        Task::Decks(arguments) => decks::run(&arguments),
        Task::Convergence(arguments) => convergence::run(&arguments),
    }
}
