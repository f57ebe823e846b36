//! Runs the catalogue, and checks that nothing is missing from it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use poynting_audit::{CheckKind, Status};
use poynting_green::Error;
use poynting_verification::{Catalogue, catalogue};
use serde_json::json;

fn assert_passes(kind: CheckKind) {
    let mut found = catalogue().run(|entry| entry.kind == kind);
    found.checks.retain(|check| check.status != Status::Pass);
    assert!(found.passed, "{found}");
}

#[test]
fn every_law_holds() {
    assert_passes(CheckKind::Numerical);
}

#[test]
fn every_proof_holds() {
    assert_passes(CheckKind::Symbolic);
}

#[test]
fn every_reference_value_is_met() {
    assert_passes(CheckKind::Reference);
}

#[test]
fn every_planted_fault_is_caught() {
    assert_passes(CheckKind::PlantedFault);
}

#[test]
fn findings_have_the_documented_keys() {
    let found = serde_json::to_value(catalogue().run(|entry| entry.matches("A LOST FACTOR"))).unwrap();
    assert_eq!((&found["passed"], &found["hints"]), (&json!(true), &json!([])));
    let [check] = &found["checks"].as_array().unwrap()[..] else { panic!("{found}") };
    let values = ["name", "subject", "kind", "status", "residual", "limit"].map(|key| &check[key]);
    assert_eq!(
        json!(values),
        json!(["a lost factor of 2", "planted faults", "planted-fault", "pass", 0.0, 0.0])
    );
}

#[test]
fn an_error_or_a_nan_fails() {
    let mut broken = Catalogue::default();
    broken.numerical("NaN", "nothing", 1.0, || Ok(f64::NAN));
    broken.reference("an error", "nothing", 1.0, || Err(Error::NoRadiation));
    assert!(broken.run(|_| true).checks.iter().map(|check| check.status).eq([Status::Fail; 2]));
}

/// The text of each Rust file in a folder and those under it.
fn rust_files(folder: &Path) -> Vec<String> {
    let read = |path: PathBuf| match path.extension() {
        Some(extension) if extension == "rs" => vec![fs::read_to_string(path).unwrap()],
        _ if path.is_dir() => rust_files(&path),
        _ => Vec::new(),
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

/// The name that follows each `marker`.
fn names_after<'a>(text: &'a str, marker: &str) -> Vec<&'a str> {
    let name = |rest: &'a str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next();
    text.split(marker).skip(1).filter_map(name).filter(|name| !name.is_empty()).collect()
}

/// The public types of a crate that are sources, and its functions that are generic over `Scalar`.
fn shipped(files: &[String]) -> Vec<String> {
    let code = |line: &&str| !line.trim_start().starts_with("//");
    let text = files.iter().flat_map(|file| file.lines()).filter(code).collect::<Vec<_>>().join("\n");
    let public = [names_after(&text, "pub struct "), names_after(&text, "pub enum ")].concat();
    let mut found = [names_after(&text, "Source for "), names_after(&text, "antenna!(")].concat();
    found.retain(|name| public.contains(name));
    // The arithmetic of vectors is no closed form.
    let mut is_generic_block = false;
    for line in text.lines() {
        if !line.starts_with(' ') && !line.is_empty() {
            is_generic_block = line.starts_with("impl<S: Scalar>") && !line.contains("Triple");
        }
        if line.trim_start().starts_with("pub") && (is_generic_block || line.contains("<S: Scalar")) {
            found.extend(names_after(line, "fn "));
        }
    }
    found.into_iter().map(str::to_owned).collect()
}

#[test]
fn every_source_and_closed_form_has_an_entry() {
    let mut items = BTreeSet::new();
    for folder in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../crates")).unwrap() {
        let folder = folder.unwrap();
        let names = shipped(&rust_files(&folder.path().join("src")));
        items.extend(names.iter().map(|name| format!("{}::{name}", folder.file_name().display())));
    }
    let covered =
        catalogue().entries().iter().flat_map(|entry| &entry.covers).map(ToString::to_string).collect();
    let (missing, stale): (Vec<_>, Vec<_>) =
        (items.difference(&covered).collect(), covered.difference(&items).collect());
    assert!(missing.is_empty(), "no entry of the catalogue covers {missing:?}");
    assert!(stale.is_empty(), "the catalogue covers {stale:?}, which no crate has");
}
