//! Other programs' fields and patterns.

use super::*;

const YAGI: &str = "examples/yagi.nec --frequency 145MHz --no-second-opinion";
const AT: &str = "--frequency 299792458";
const CUTS: &str = "--theta 0:180:30 --phi 0:300:60";

/// The relative L2 difference between some columns of two tables.
fn difference(found: &str, exact: &str, columns: std::ops::Range<usize>) -> f64 {
    let cells =
        |table: &str| numbers(table).iter().flat_map(|row| row[columns.clone()].to_vec()).collect::<Vec<_>>();
    let (found, exact) = (cells(found), cells(exact));
    assert_eq!(found.len(), exact.len());
    found.iter().zip(&exact).fold(0.0, |sum, (a, b)| (a - b).hypot(sum))
        / exact.iter().fold(0.0, |sum, b| b.hypot(sum))
}

fn dipole(more: &str) -> String {
    scene(&format!("kind = \"dipole\"; length = 0.4; axis = [1, 0, 1]; {more}"))
}

/// A folder with a dipole, and its fields on a box.
fn with_box() -> Folder {
    let folder = Folder::new();
    let nodes = (0..21 * 21 * 21)
        .map(|node: i32| [node % 21, node / 21 % 21, node / 441].map(|index| f64::from(index - 10) / 25.0));
    let points: String = nodes
        .filter(|node| node.iter().any(|x| x.abs() == 0.4))
        .map(|[x, y, z]| format!("{x},{y},{z}\n"))
        .collect();
    folder.write("dipole.toml", dipole("")).write("points.csv", format!("x,y,z\n{points}"));
    folder.output("field dipole.toml --points points.csv -o box.csv");
    folder
}

#[test]
fn every_export_reads_back() {
    let folder = Folder::new();
    let (pattern, report) = (folder.output(&format!("pattern {YAGI} {CUTS}")), folder.report(YAGI));
    for name in ["a.ffd", "a.ffs", "a.cut", "a.sph"] {
        let steps = if name == "a.sph" { "" } else { "--theta 0:180:5 --phi 0:360:5" };
        folder.output(&format!("pattern {YAGI} {steps} -o {name}"));
        assert!(
            difference(&folder.output(&format!("pattern {name} {CUTS}")), &pattern, 2..6) < 1e-9,
            "{name}"
        );
        let back = folder.report(name);
        for key in ["frequency_hz", "radiated_power_w", "directivity", "front_to_back_db"] {
            assert!((figure(&back[key]) / figure(&report[key]) - 1.0).abs() < 1e-7, "{name}: {key}");
        }
        assert!(
            back["diameter_m"].is_null() && figure(&back["data_error"]) < 1e-8 && codes(&back).is_empty(),
            "{back}"
        );
        let near = |file: &str| folder.output(&format!("field {file} --at 2,1,1 --at 0,0,-9"));
        assert!(difference(&near(name), &near(YAGI), 3..9) < 1e-5, "{name}");
        folder.refuses(&format!("field {name} --at 0.1,0,0"), &["within"]);
        folder.refuses(&format!("report {name} --frequency 146MHz"), &["no pattern at 146 MHz", "145 MHz"]);
    }
    assert_eq!(folder.run("audit a.sph").status, Some(0));

    folder.output(&format!("pattern {YAGI} -o a.msi"));
    let back = folder.report("a.msi");
    assert!(
        (figure(&back["gain_dbi"]) - figure(&report["gain_dbi"])).abs() < 0.006
            && back["directivity"].is_null()
    );
    assert!(
        (figure(&back["beamwidth_deg"]["azimuth"]) - figure(&report["beamwidth_deg"]["azimuth"])).abs() < 0.2
    );
    folder.output("pattern a.msi -o b.msi");
    assert!(folder.read("a.msi").lines().skip(5).eq(folder.read("b.msi").lines().skip(5)));
}

#[test]
fn a_pattern_over_a_perfect_ground_reads_back_with_it() {
    let folder = Folder::new();
    for kind in ["pec", "pmc"] {
        folder
            .write("high.toml", dipole("position = [0.1, 0, 0.4]") + &format!("[ground]\nkind = \"{kind}\""));
        folder.output("pattern high.toml --theta 0:180:5 --phi 0:360:5 -o a.ffd");
        let (back, report) = (folder.report("a.ffd"), folder.report("high.toml"));
        for key in ["radiated_power_w", "directivity", "front_to_back_db"] {
            assert!((figure(&back[key]) - figure(&report[key])).abs() < 1e-6, "{kind}: {key}");
        }
        let near = |file: &str| folder.output(&format!("field {file} --at 2,1,1 --at 0,3,0 --at 0,0,-2"));
        assert!(
            difference(&near("a.ffd"), &near("high.toml"), 3..9) < 1e-7
                && codes(&back) == ["grounded-pattern"]
        );
    }
}

#[test]
fn an_export_says_if_its_steps_lose_the_pattern() {
    let folder = Folder::new();
    folder.write("far.toml", dipole("position = [0, 0, 8]"));
    let warns =
        |steps: &str| folder.run(&format!("pattern far.toml {steps} -o a.ffs")).err.contains("too long");
    assert!(warns("--theta 0:180:5 --phi 0:360:5") && figure(&folder.report("a.ffs")["data_error"]) > 0.01);
    assert!(!warns("--theta 0:180:2 --phi 0:360:15") && figure(&folder.report("a.ffs")["data_error"]) < 1e-6);
}

#[test]
fn a_port_is_not_credited_with_the_power_of_an_import() {
    let folder = Folder::new();
    folder.write("dipole.toml", dipole("")).output("pattern dipole.toml -o a.sph");
    let import = "[[source]]\nkind = \"pattern\"\nfile = \"a.sph\"\nposition = [0, 20, 0]";
    let report = folder.write("both.toml", dipole("") + import).report("both.toml");
    let resistance = |report: &serde_json::Value| figure(&report["ports"][0]["impedance_ohm"][0]);
    assert!((resistance(&report) / resistance(&folder.report("dipole.toml")) - 1.0).abs() < 0.02);
    assert_eq!(codes(&report), ["unfed-currents"]);
}

#[test]
fn losses_survive_the_formats_that_can_hold_them() {
    let folder = Folder::new();
    folder.write("lossy.toml", dipole("wire_radius = 1e-4; wire_conductivity = 1e5"));
    let report = folder.report("lossy.toml");
    assert!(figure(&report["efficiency"]) < 0.8);
    for name in ["a.ffs", "a.cut", "a.sph"] {
        folder.output(&format!("pattern lossy.toml -o {name}"));
        assert!(
            (figure(&folder.report(name)["gain_dbi"]) - figure(&report["gain_dbi"])).abs() < 1e-8,
            "{name}"
        );
    }
    // GRASP's |E|² is the gain.
    let rows = folder
        .read("a.cut")
        .lines()
        .map(|line| line.split(' ').filter_map(|word| word.parse().ok()).collect())
        .collect::<Vec<Vec<f64>>>();
    let peak = rows
        .iter()
        .filter(|row| row.len() == 4)
        .map(|row| row.iter().map(|part| part * part).sum())
        .fold(0.0, f64::max);
    assert!((10.0 * peak.log10() - figure(&report["gain_dbi"])).abs() < 1e-8);
}

#[test]
fn a_partial_pattern_gives_what_it_can_and_says_what_it_cannot() {
    let folder = Folder::new();
    folder.output(&format!("pattern {YAGI} --theta 30:150:5 --phi -90:90:5 -o part.ffs"));
    folder.output(&format!("pattern {YAGI} -o cuts.msi"));
    let (whole, part) = (folder.report(YAGI), folder.report("part.ffs"));
    assert!(
        (figure(&part["gain_dbi"]) - figure(&whole["gain_dbi"])).abs() < 1e-9
            && part["peak"] == whole["peak"]
    );
    assert!(
        (figure(&part["beamwidth_deg"]["azimuth"]) - figure(&whole["beamwidth_deg"]["azimuth"])).abs() < 1e-3
    );
    assert!(
        codes(&part) == ["partial-pattern"]
            && part["radiated_power_w"].is_null()
            && part["front_to_back_db"].is_null()
    );

    let rows = folder.run("pattern part.ffs --theta 0,41.5 --phi 3");
    assert!(rows.out.contains("\n0,3,,,,,,,,,\n") && rows.err.contains("1 point(s)"));
    assert!(
        difference(
            &folder.output("pattern part.ffs --theta 41.5 --phi 3"),
            &folder.output(&format!("pattern {YAGI} --theta 41.5 --phi 3")),
            2..6
        ) < 1e-5
    );
    folder.output("pattern part.ffs -o part.cut");
    assert!(difference(&folder.output("pattern part.cut"), &folder.output("pattern part.ffs"), 0..6) < 1e-14);
    assert_eq!(numbers(&folder.output("pattern cuts.msi")).len(), 720);
    for name in ["part.ffs", "cuts.msi"] {
        for command in ["pattern -o a.svg", "pattern --theta 90 -o a.png", "report -o a.html", "sweep"] {
            folder.output(&format!("{command} {name}"));
        }
        for command in ["field --at 9,0,0", "currents", "audit"] {
            folder.refuses(&format!("{command} {name}"), &["is no source"]);
        }
        folder.refuses(&format!("pattern {name} -o a.sph"), &["whole sphere"]);
    }
    folder.refuses("pattern cuts.msi -o a.cut", &["only gains"]);
    folder.refuses("pattern part.ffs -o a.msi", &["all round"]);
    folder.refuses("pattern part.ffs --theta 0:90:5 -o a.ffd", &["does not reach θ = 0°"]);
}

#[test]
fn patterns_without_a_frequency_take_one_or_one_each() {
    let folder = Folder::new();
    let block = |row: &str| format!("text\nSWE\n4 4 1 0\n\n\n\n\n\n0 0.5\n{row}\n");
    folder.write("two.sph", block("0 0 1 0") + &block("1 0 0 0"));
    folder.refuses("report two.sph", &["--frequency"]);
    assert_eq!(codes(&folder.report("two.sph --frequency 1GHz")), ["first-pattern"]);
    let row = |flags: &str| {
        numbers(&folder.output(&format!("pattern two.sph --theta 90 --phi 0 --frequency 1GHz {flags}")))
            .remove(0)
    };
    assert!(row("")[4..6] == [0.0; 2] && row("--run 2")[2..4] == [0.0; 2]);
    assert_eq!(numbers(&folder.output("sweep two.sph --frequency 1GHz,2GHz")).len(), 2);
    folder.refuses("sweep two.sph --frequency 1GHz:3GHz:1GHz", &["one for each"]);
    folder.refuses("report two.sph --frequency 1GHz --run 3", &["2 pattern(s)"]);
}

#[test]
fn a_box_of_fields_is_the_source_inside_it() {
    let folder = with_box();
    let (found, exact) = (folder.report(&format!("box.csv {AT}")), folder.report("dipole.toml"));
    assert!(
        (figure(&found["gain_dbi"]) - figure(&exact["gain_dbi"])).abs() < 1e-3
            && figure(&found["data_error"]) < 1e-4
    );
    let near = |file: &str| folder.output(&format!("field {file} --at 0.42,0.1,0 --at 3,3,3"));
    assert!(difference(&near(&format!("box.csv {AT}")), &near("dipole.toml"), 3..9) < 1e-3);
    folder.output(&format!("report box.csv {AT} -o a.html"));

    let status = |flags: &str| folder.run(&format!("audit box.csv {flags}")).status;
    assert_eq!(
        [AT, "--frequency 400MHz", "--frequency 330MHz --accuracy 0.5%"].map(status),
        [Some(0), Some(1), Some(1)]
    );
    assert_eq!(codes(&folder.report("box.csv --frequency 400MHz")), ["other-frequency"]);
    folder.refuses("sweep box.csv --frequency 300MHz,310MHz", &["one frequency"]);
    folder.output("field dipole.toml --x 1:2:0.5 --y 1:2:0.5 --z 1:2:0.5 -o volume.csv");
    folder.refuses(&format!("report volume.csv {AT}"), &["can only be audited"]);
}

#[test]
fn a_table_with_normals_is_any_surface_and_one_with_two_components_a_scan() {
    let folder = with_box();
    let count = 2000;
    let normal = |index: i32| {
        let (z, phi) = (
            (2.0 * f64::from(index) + 1.0) / f64::from(count) - 1.0,
            2.399_963_229_728_653 * f64::from(index),
        );
        format!("{},{},{z}", (1.0 - z * z).sqrt() * phi.cos(), (1.0 - z * z).sqrt() * phi.sin())
    };
    folder.write(
        "points.csv",
        (0..count).fold("x,y,z".to_owned(), |table, index| table + "\n" + &normal(index)),
    );
    let area = 4.0 * std::f64::consts::PI / f64::from(count);
    let more = ["nx,ny,nz,area (m²)".to_owned()]
        .into_iter()
        .chain((0..count).map(|index| format!("{},{area}", normal(index))));
    let fields = folder.output("field dipole.toml --points points.csv");
    folder.write(
        "ball.csv",
        fields.lines().zip(more).map(|(line, more)| format!("{line},{more}\n")).collect::<String>(),
    );
    let pattern = |file: &str| folder.output(&format!("pattern {file} {CUTS}"));
    assert!(difference(&pattern(&format!("ball.csv {AT}")), &pattern("dipole.toml"), 2..6) < 1e-3);
    assert_eq!(folder.run(&format!("audit ball.csv {AT}")).status, Some(0));

    folder.write("horn.toml", scene("kind = \"circular-aperture\"; radius = 2; taper = \"cosine\""));
    let fields = folder.output("field horn.toml --x -8:8:0.5 --y -8:8:0.5 --z 2");
    folder.write(
        "scan.csv",
        fields
            .lines()
            .map(|line| line.split(',').take(7).collect::<Vec<_>>().join(",") + "\n")
            .collect::<String>(),
    );
    let (found, exact) = (folder.report(&format!("scan.csv {AT}")), folder.report("horn.toml"));
    assert!((figure(&found["directivity_dbi"]) - figure(&exact["directivity_dbi"])).abs() < 0.05);
    assert!(codes(&found) == ["scan-cone"] && found["front_to_back_db"].is_null());
    folder.refuses(&format!("audit scan.csv {AT}"), &["nothing to audit"]);
    folder.write(
        "scan.csv",
        fields
            .lines()
            .map(|line| line.split(',').take(5).collect::<Vec<_>>().join(",") + "\n")
            .collect::<String>(),
    );
    folder.refuses(&format!("report scan.csv {AT}"), &["lacks ey_re, ey_im"]);
}

#[test]
fn an_import_can_be_placed_turned_repeated_and_grounded() {
    let folder = with_box();
    folder.output("pattern dipole.toml -o a.sph");
    let rest = "position = [0.2, 0, 1.1]; phase = 40; array = { count = [2, 1, 1], spacing = [1.3, 0, 0], steer = { theta = 20 } }";
    for ground in [
        "",
        "[ground]\nkind = \"pec\"",
        "[ground]\nkind = \"soil\"\nrelative_permittivity = 13\nconductivity = 0.005",
    ] {
        // The axis (1, 0, 1) turns into (0, 1, 1).
        folder.write(
            "exact.toml",
            scene(&format!("kind = \"dipole\"; length = 0.4; axis = [0, 1, 1]; {rest}")) + ground,
        );
        let exact = folder.output(&format!("pattern exact.toml {CUTS}"));
        for (source, allowed) in [
            ("kind = \"pattern\"; file = \"a.sph\"", 1e-8),
            ("kind = \"pattern\"; file = \"a.sph\"; radius = 0.2", 1e-5),
            ("kind = \"fields\"; file = \"box.csv\"", 1e-4),
        ] {
            folder.write(
                "own.toml",
                scene(&format!("{source}; axis = [0, 0, 1]; x_axis = [0, 1, 0]; {rest}")) + ground,
            );
            let found = folder.output(&format!("pattern own.toml {CUTS} --tolerance 1e-5"));
            assert!(difference(&found, &exact, 2..6) < allowed, "{source} {ground}");
            // The gain over soil needs the currents' reaction with their reflection.
            assert!((numbers(&found)[7][7] - numbers(&exact)[7][7]).abs() < 1e-3, "{source} {ground}");
        }
    }
    folder.refuses("report own.toml --frequency 310MHz", &["line 2", "own frequency"]);
}

#[test]
fn our_own_msi_file_keeps_its_frequency_and_says_where_its_cuts_are() {
    let folder = Folder::new();
    let pair = "GW 1 21 0 -.24 0 0 .24 0 1mm\nGW 2 21 0 -.26 -.2 0 .26 -.2 1mm\nEX 0 1 11\nFR 0 1 0 0 299.6";
    folder.write("up.nec", pair).output("pattern up.nec -o up.msi");
    let (deck, cuts) = (folder.report("up.nec"), folder.report("up.msi"));
    assert_eq!(cuts["frequency_hz"], deck["frequency_hz"]);
    // The beam is at the zenith, so the horizon has no front.
    assert!((figure(&cuts["front_to_back_db"]) - figure(&deck["front_to_back_db"])).abs() < 0.3, "{cuts}");
    assert!(!codes(&cuts).contains(&"pattern-assumption"));

    folder.output("pattern examples/soil.toml -o tilted.msi");
    assert!(codes(&folder.report("tilted.msi")).contains(&"pattern-assumption"));
}
