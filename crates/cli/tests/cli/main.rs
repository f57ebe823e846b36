//! The command, run as users run it.

mod auditing;
mod bad_input;
mod exports;
mod faults;
mod figures;
mod imports;
mod manual;
mod methods;
mod optimizing;
mod output_files;
mod pictures;
mod reports;
mod tables;
mod viewing;

use std::path::{Path, PathBuf};
use std::process::Command;

use poynting::prelude::Complex64;
use serde_json::Value;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A folder to work in, with a copy of examples/, and one of the inputs in tests/faults/.
struct Folder(tempfile::TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, original) in [("examples", "examples"), ("faults", "crates/cli/tests/faults")] {
            std::fs::create_dir(folder.path(name)).unwrap();
            for entry in
                root().join(original).read_dir().unwrap().flatten().filter(|entry| entry.path().is_file())
            {
                std::fs::copy(entry.path(), folder.path(name).join(entry.file_name())).unwrap();
            }
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_poynting"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn run(&self, line: &str) -> Outcome {
        let output = self.command(line).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!out.contains("NaN") && !err.contains("panicked"), "{line}\n{err}");
        Outcome { status: output.status.code(), out, err }
    }

    /// The standard output of a run that must succeed.
    fn output(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(0), "{line}\n{}{}", outcome.out, outcome.err);
        outcome.out
    }

    fn report(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.output(&format!("report {arguments} --json"))).unwrap()
    }

    /// Asserts that a run is refused with a message that holds every one of `words`.
    fn refuses(&self, line: &str, words: &[&str]) {
        let Outcome { status, out, err } = self.run(line);
        assert!(
            status == Some(2) && out.is_empty() && words.iter().all(|word| err.contains(word)),
            "{line}: {status:?}\n{err}"
        );
    }
}

/// The cells of a CSV table under its header; NaN where one is no number.
fn numbers(table: &str) -> Vec<Vec<f64>> {
    table
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect())
        .collect()
}

/// A figure of a report; NaN where there is none.
fn figure(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

/// A scene at a wavelength of 1 m with one source.
fn scene(source: &str) -> String {
    format!("frequency = 299792458\n[[source]]\n{}\n", source.replace("; ", "\n"))
}

/// The codes of a report's warnings.
fn codes(report: &Value) -> Vec<&str> {
    report["diagnostics"].as_array().unwrap().iter().map(|found| found["code"].as_str().unwrap()).collect()
}

/// The impedance of a report's port.
fn impedance(report: &Value, port: usize) -> Complex64 {
    let parts = &report["ports"][port]["impedance_ohm"];
    Complex64::new(figure(&parts[0]), figure(&parts[1]))
}
