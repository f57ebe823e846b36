//! Builds our side of the benchmarks, installs the peers under target/, and runs the comparison.

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, ensure};

use crate::root;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Run only the workloads whose name contains one of these.
    filters: Vec<String>,
}

fn run_to_end(command: &mut Command) -> anyhow::Result<()> {
    let status = command.current_dir(root()).status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

pub(crate) fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let target =
        std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| root().join("target"), |path| root().join(path));
    let (peers, scripts) = (target.join("peers"), Path::new("benches/peers"));
    let python = peers.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        run_to_end(Command::new("python3").args(["-m", "venv"]).arg(&peers))?;
    }
    run_to_end(
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "-r"])
            .arg(scripts.join("requirements.txt")),
    )?;
    run_to_end(Command::new(env!("CARGO")).args(["build", "--release", "--bin", "workload"]))?;
    run_to_end(
        Command::new(&python)
            .arg(scripts.join("compare.py"))
            .arg(target.join("release/workload"))
            .args(&arguments.filters),
    )?;
    Ok(ExitCode::SUCCESS)
}
