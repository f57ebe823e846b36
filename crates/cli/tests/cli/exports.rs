use poynting::prelude::Complex64;

use crate::{Folder, numbers, scene};

/// The lines of a file that are `width` numbers.
fn rows(text: &str, width: usize) -> Vec<Vec<f64>> {
    let row =
        |line: &str| line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>();
    text.lines().filter_map(row).filter(|row| row.len() == width).collect()
}

#[test]
fn hfss_runs_with_phi_fastest_and_cst_with_theta_fastest() {
    let (folder, line) = (Folder::new(), "pattern examples/turnstile.toml --theta 0:60:30 --phi 0:30:10");
    let table = numbers(&folder.output(line));
    folder.output(&format!("{line} -o x.ffd"));
    folder.output(&format!("{line} -o x.FFS"));
    assert!(folder.read("x.ffd").starts_with("0 60 3\n0 30 4\nFrequencies 1\nFrequency 137500000\n"));
    assert_eq!(
        rows(&folder.read("x.ffd"), 4),
        table.iter().map(|row| row[2..6].to_vec()).collect::<Vec<_>>()
    );
    assert_eq!(rows(&folder.read("x.FFS"), 6)[5], [&[10.0, 60.0], &table[9][2..6]].concat());
}

#[test]
fn msi_cuts_turn_clockwise_and_downwards_from_the_peak() {
    let folder = Folder::new();
    let lopsided = "kind = 'dipole'; length = 0.5; array = { count = [3, 2, 4], spacing = [0.2, 0.3, 0.5], steer = { theta = 100, phi = 20 } }";
    let report = folder.write("s.toml", scene(lopsided)).report("s.toml");
    let [peak, theta, phi] = ["/gain_dbi", "/peak/theta_deg", "/peak/phi_deg"]
        .map(|key| report.pointer(key).unwrap().as_f64().unwrap());
    folder.output("pattern s.toml -o x.msi");
    let (text, under_peak) = (folder.read("x.msi"), |theta: f64, phi: f64| {
        peak - numbers(&folder.output(&format!("pattern s.toml --theta {theta} --phi {phi}")))[0][7]
    });
    let cuts = rows(&text, 2);
    assert!(cuts.len() == 720 && text.contains(&format!("GAIN {peak:.2} dBi")));
    assert!(
        (cuts[90][1] - under_peak(theta, phi - 90.0)).abs() < 0.006
            && (cuts[90][1] - cuts[270][1]).abs() > 0.5
    );
    assert!(
        (cuts[360 + 20][1] - under_peak(110.0, phi)).abs() < 0.006 && cuts[360 + 20][1] < cuts[360 + 340][1]
    );
}

#[test]
fn touchstone_holds_the_sweeps_impedance_and_a_reciprocal_matrix() {
    let folder = Folder::new();
    let sweep = numbers(&folder.output("sweep examples/yagi.nec --reference 75"));
    folder.output("sweep examples/yagi.nec --reference 75 -o x.s1p");
    let points = rows(&folder.read("x.s1p"), 3);
    assert!(folder.read("x.s1p").starts_with("# Hz S RI R 75\n") && points.len() == sweep.len());
    for (point, row) in points.iter().zip(&sweep) {
        let s = Complex64::new(point[1], point[2]);
        assert!((75.0 * (1.0 + s) / (1.0 - s) - Complex64::new(row[1], row[2])).norm() < 1e-9);
        assert!(((1.0 + s.norm()) / (1.0 - s.norm()) - row[3]).abs() < 1e-9);
    }
    folder.output("sweep examples/phased-verticals.nec -o x.s2p");
    let pair = &rows(&folder.read("x.s2p"), 9)[0];
    assert!((pair[3] - pair[5]).hypot(pair[4] - pair[6]) < 0.01 * pair[3].hypot(pair[4]));
}
