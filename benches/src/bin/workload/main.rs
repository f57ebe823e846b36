//! Times one workload and prints one JSON object. `peers/compare.py` drives it.

mod cloud;
mod fields;
mod gradient;
mod measure;
mod peak;
mod solve;

use std::path::PathBuf;

use clap::Parser;
use serde_json::{Value, json};

use crate::cloud::Cloud;
use crate::measure::peak_memory;

#[derive(Parser)]
enum Workload {
    /// E and H at as many points on a larger sphere.
    Near {
        #[command(flatten)]
        cloud: Cloud,
        /// The points' radius over the elements'.
        #[arg(long, default_value_t = 1.1)]
        ratio: f64,
        /// By the direct sum alone.
        #[arg(long)]
        directly: bool,
    },
    /// The time of that over the direct sum's, from runs in turn.
    Crossover(Cloud),
    /// The pattern on the grid.
    Far(Cloud),
    /// The pattern in the grid's directions, given as a list.
    Scattered(Cloud),
    /// The pattern by the direct sum, in 2048 directions.
    Direct(Cloud),
    /// Every figure of a report.
    Report(Cloud),
    /// The elements written as CSV and read back.
    Table(Cloud),
    /// The elements, written to a table for the command.
    Save {
        #[command(flatten)]
        cloud: Cloud,
        #[arg(long)]
        table: PathBuf,
    },
    /// The impedance of a deck's first port at each of its frequencies.
    Solve {
        deck: PathBuf,
        /// Without any use of symmetry, as a kept factorization is.
        #[arg(long)]
        whole: bool,
        /// Do not check a Galerkin result against a finer one.
        #[arg(long)]
        unchecked: bool,
    },
    /// The derivatives of a deck's figures by all its symbols.
    Gradient { deck: PathBuf },
    /// Fused multiply-adds and nothing else.
    Peak,
}

fn main() -> anyhow::Result<()> {
    let mut result: Value = match Workload::parse() {
        Workload::Near { cloud, ratio, directly } => fields::near(&cloud, ratio, directly)?,
        Workload::Crossover(cloud) => fields::crossover(&cloud)?,
        Workload::Far(cloud) => fields::far(&cloud, false)?,
        Workload::Scattered(cloud) => fields::far(&cloud, true)?,
        Workload::Direct(cloud) => fields::direct(&cloud)?,
        Workload::Report(cloud) => fields::report(&cloud)?,
        Workload::Table(cloud) => fields::table(&cloud)?,
        Workload::Save { cloud, table } => fields::save(&cloud, &table)?,
        Workload::Solve { deck, whole, unchecked } => solve::run(&deck, whole, !unchecked)?,
        Workload::Gradient { deck } => rayon::scope(|_| gradient::run(&deck))?,
        Workload::Peak => peak::run()?,
    };
    if result["bytes"].is_null() {
        result["bytes"] = json!(peak_memory());
    }
    result["threads"] = json!(rayon::current_num_threads());
    println!("{result}");
    Ok(())
}
