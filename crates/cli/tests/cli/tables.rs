use std::io::Read;
use std::process::Stdio;

use crate::{Folder, numbers, scene};

#[test]
fn a_pattern_runs_with_phi_fastest_and_marks_its_nulls() {
    let table = Folder::new().output("pattern examples/dipole.toml --theta 0:90:90 --phi -90:0:90");
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(
        rows[0].join(","),
        "theta_deg,phi_deg,e_theta_re,e_theta_im,e_phi_re,e_phi_im,directivity_dbi,gain_dbi,axial_ratio_db,tilt_deg,sense"
    );
    assert_eq!(rows[2], ["0", "0", "0", "0", "0", "0", "-inf", "-inf", "", "", ""]);
    assert_eq!([&rows[3][..2], &rows[3][8..]].concat(), ["90", "-90", "inf", "0", "linear"]);
}

#[test]
fn parallel_currents_are_linear_everywhere_on_the_fast_path_too() {
    let folder = Folder::new();
    folder.write(
        "tilted.toml",
        scene("kind = 'dipole'; length = 1.3; axis = [1, 2, 3]; position = [4, 5, 6]; phase = 17"),
    );
    for file in ["examples/yagi-145MHz.csv --frequency 145MHz", "tilted.toml"] {
        let table = folder.output(&format!("pattern {file}"));
        assert!(!table.contains("right") && !table.contains("left"), "{file}");
    }
}

#[test]
fn a_grid_point_on_a_source_is_empty_and_a_named_point_is_an_error() {
    let folder = Folder::new();
    let outcome = folder.run("field examples/dipole.toml --x -0.1:0.1:0.1 --z 0.2");
    assert!(outcome.status == Some(0) && outcome.err.contains("1 point(s)"));
    assert_eq!(outcome.out.lines().nth(2), Some("0,0,0.2,,,,,,,,,,,,"));
    folder.refuses("field examples/dipole.toml --at 1,0,0 --at 0,0,0.2", &["(0, 0, 0.2)", "on a source"]);
}

#[test]
fn points_come_from_flags_tables_and_grids_alike() {
    let folder = Folder::new();
    folder.write("d.toml", scene("kind = 'dipole'; length = 0.5")).write("p.csv", "z;y;x\n0,5;0;0\n");
    let named = folder.output("field d.toml --at 0,0,0.5lambda");
    assert!(
        named == folder.output("field d.toml --points p.csv")
            && named == folder.output("field d.toml --z 50cm")
    );
    assert!((numbers(&named)[0][7] + 79.94466).abs() < 1e-5);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("pattern examples/dipole.toml")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn completions_name_the_flags() {
    assert!(Folder::new().output("completions bash").contains("--tolerance"));
}
