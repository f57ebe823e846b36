//! Times one workload and prints one JSON object. `peers/compare.py` drives it.

mod fields;
mod peak;
mod solve;

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, Parser};
use poynting::prelude::*;
use poynting_benches::Support;
use serde_json::{Value, json};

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

#[derive(Args)]
struct Cloud {
    count: usize,
    /// The radius of the sphere, or the side of the square.
    size: f64,
    #[arg(long)]
    square: bool,
    #[arg(long, default_value_t = 1e-9)]
    tolerance: f64,
    /// Write the input there as little-endian doubles, for a peer.
    #[arg(long)]
    dump: Option<PathBuf>,
}

impl Cloud {
    fn elements(&self) -> Vec<Element> {
        if self.square { Support::Square(self.size) } else { Support::Sphere(self.size) }.elements(self.count)
    }
}

/// The least time of several runs, which is the one least disturbed, and the last run's result.
fn best_of<T>(mut job: impl FnMut() -> anyhow::Result<T>) -> anyhow::Result<(f64, T)> {
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    let mut runs = 0;
    loop {
        let begun = Instant::now();
        let result = job()?;
        best = best.min(begun.elapsed().as_secs_f64());
        runs += 1;
        if runs >= 3 && start.elapsed().as_secs_f64() > 2.0 {
            return Ok((best, result));
        }
    }
}

/// The most memory that this process has held, in bytes, where the system tells.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(1024.0 * status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()?)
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
    result["bytes"] = json!(peak_memory());
    result["threads"] = json!(rayon::current_num_threads());
    println!("{result}");
    Ok(())
}
