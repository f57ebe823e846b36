//! Runs the catalogue.

use poynting_audit::{CheckKind, Status};
use poynting_verification::catalogue;

fn assert_passes(kind: CheckKind) {
    let mut found = catalogue().run(|entry| entry.kind == kind);
    found.checks.retain(|check| check.status != Status::Pass);
    assert!(found.passed, "{found}");
}

#[test]
fn every_law_holds() {
    assert_passes(CheckKind::Numerical);
}
