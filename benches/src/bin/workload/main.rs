//! Times one workload and prints one JSON object. `peers/compare.py` drives it.

mod cloud;
mod fields;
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
    /// E and H at as many points on a sphere half as large again.
    Near(Cloud),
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
    /// The impedance of a deck's first port at each of its frequencies.
    Solve { deck: PathBuf },
    /// Fused multiply-adds and nothing else.
    Peak,
}

fn main() -> anyhow::Result<()> {
    let mut result: Value = match Workload::parse() {
        Workload::Near(cloud) => fields::near(&cloud)?,
        Workload::Far(cloud) => fields::far(&cloud, false)?,
        Workload::Scattered(cloud) => fields::far(&cloud, true)?,
        Workload::Direct(cloud) => fields::direct(&cloud)?,
        Workload::Report(cloud) => fields::report(&cloud)?,
        Workload::Table(cloud) => fields::table(&cloud)?,
        Workload::Solve { deck } => solve::run(&deck)?,
        Workload::Peak => peak::run()?,
    };
    if result["bytes"].is_null() {
        result["bytes"] = json!(peak_memory());
    }
    result["threads"] = json!(rayon::current_num_threads());
    println!("{result}");
    Ok(())
}
