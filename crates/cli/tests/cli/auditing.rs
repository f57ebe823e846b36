use serde_json::Value;

use crate::{Folder, numbers};

/// Audits a dipole's field on a grid of 9³ points `step` apart, after `change` to each row.
fn audit_grid(step: f64, change: fn(&mut [f64])) -> (Option<i32>, Value) {
    let (folder, range) = (Folder::new(), format!("1:{}:{step}", 1.0 + 8.0 * step));
    let table = folder.output(&format!("field examples/dipole.toml --x {range} --y {range} --z {range}"));
    let mut text = table.lines().next().unwrap().to_owned();
    for mut row in numbers(&table) {
        change(&mut row);
        text += &format!("\n{}", row.iter().map(f64::to_string).collect::<Vec<_>>().join(","));
    }
    let outcome = folder.write("grid.csv", text).run("audit grid.csv --frequency 146MHz --json");
    (outcome.status, serde_json::from_str(&outcome.out).unwrap())
}

#[test]
fn the_exit_status_tells_passed_from_failed_from_undecided() {
    let (status, outcome) = audit_grid(0.03125, |_| {});
    assert!(status == Some(0) && outcome["passed"] == true && outcome["checks"][0]["kind"] == "numerical");
    let (status, outcome) =
        audit_grid(0.03125, |row| row.iter_mut().skip(4).step_by(2).for_each(|part| *part = -*part));
    assert!(status == Some(1) && outcome["hints"].to_string().contains("time convention"), "{outcome}");
    assert_eq!(audit_grid(1.0, |_| {}).0, Some(3));
}

#[test]
fn scenes_tables_and_decks_pass() {
    let folder = Folder::new();
    for file in [
        "examples/monopole.toml",
        "examples/yagi-145MHz.csv --frequency 145MHz --conductivity 1mS/m",
        "examples/yagi.nec",
    ] {
        assert!(folder.output(&format!("audit {file}")).contains("Faraday"));
    }
}
