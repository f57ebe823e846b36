//! The choice of method, and the second opinion.

use crate::{Folder, codes, figure, impedance, numbers};

const DIPOLE: &str = "GW 1 21 0 0 -0.49 0 0 0.49 0.001\nGE\nEX 0 1 11 0 1 0\nFR 0 1 0 0 146\n";

#[test]
fn a_wrong_result_of_nec2_gets_the_figures_that_the_flag_gives() {
    let folder = Folder::new();
    let [first, second] =
        ["", "--method galerkin"].map(|flag| folder.report(&format!("faults/short-feed.nec {flag}")));
    assert_eq!([&first["method"], &second["method"]], ["nec2", "galerkin"]);
    assert_eq!(first["second_opinion"]["ports"], second["ports"]);
    assert!((figure(&first["second_opinion"]["gain_dbi"]) - figure(&second["gain_dbi"])).abs() < 1e-4);
    assert!(codes(&first).contains(&"second-opinion") && codes(&second).is_empty());
    assert!(first["gain_error_db"].is_null() && second["second_opinion"].is_null());
    // By finite elements it is 71.20 − j5.73 Ω.
    let miss = (impedance(&second, 0) - 71.2).re.hypot(impedance(&second, 0).im + 5.73);
    assert!(
        miss < figure(&second["ports"][0]["impedance_error_ohm"]) && figure(&second["gain_error_db"]) < 0.022
    );
}

#[test]
fn every_command_asks_once_unless_it_is_told_not_to() {
    let folder = Folder::new();
    let sweep = "sweep --frequency 14MHz:14.4MHz:0.1MHz";
    for command in [
        "report",
        "pattern --theta 90",
        "field --at 9,0,0",
        "currents",
        "audit",
        sweep,
        &format!("{sweep} -o x.s1p"),
    ] {
        let warnings = |flag: &str| folder.run(&format!("{command} faults/short-feed.nec {flag}")).err;
        assert_eq!(warnings("").matches("--method galerkin gives").count(), 1, "{command}");
        assert!(!warnings("--no-second-opinion").contains("galerkin"), "{command}");
    }
    assert!(folder.report("faults/short-feed.nec --no-second-opinion")["second_opinion"].is_null());
}

#[test]
fn agreement_is_silent_and_the_gain_alone_can_disagree() {
    let folder = Folder::new();
    let report = folder.write("a.nec", DIPOLE).report("a.nec");
    assert!(codes(&report).is_empty() && report["second_opinion"]["gain_dbi"].is_number());
    let tiny = "GW 1 1 0 0 0 1 0 0 .001\nGW 1 1 1 0 0 0 1 0 .001\nGW 1 1 0 1 0 0 0 0 .001\nGE\nEX 0 1 1\nFR 0 1 0 0 .0003\n";
    assert!(codes(&folder.write("b.nec", tiny).report("b.nec")).contains(&"second-opinion"));
}

#[test]
fn a_second_opinion_that_is_in_doubt_itself_claims_no_more() {
    let low = "GW 1 21 0 -10 0.5 0 10 0.5 0.001\nGE\nGN 0 0 0 0 13 0.005\nEX 0 1 11\nFR 0 1 0 0 7\n";
    let told = Folder::new().write("a.nec", low).run("report a.nec").err;
    assert!(told.contains("both are in doubt (reflecting-soil)") && !told.contains("converges"), "{told}");
}

#[test]
fn a_large_model_is_not_asked_about_and_a_suspect_one_says_so() {
    let folder = Folder::new();
    for (radius, is_suspect) in [(0.001, false), (0.002, true)] {
        let row = format!(
            "GW 2 3 1 0 0 1 0 0.3 0.001\nGW 2 1 1 0 0.3 1 0 0.4 {radius}\nGM 0 150 0 0 0 0.05 0 0 2\nGE"
        );
        let report = folder.write("a.nec", DIPOLE.replace("GE", &row)).report("a.nec --tolerance 1e-4");
        assert!(report["second_opinion"].is_null());
        assert_eq!(codes(&report).contains(&"no-second-opinion"), is_suspect);
    }
}

#[test]
fn a_comment_chooses_the_method_and_the_flag_overrules_it() {
    let folder = Folder::new();
    folder.write(
        "a.nec",
        format!("CM made for poynting: a test\ncm Poynting: Method = galerkin\r\nCE\n{DIPOLE}"),
    );
    assert_eq!(folder.report("a.nec")["method"], "galerkin");
    assert_eq!(
        folder.write("c.nec", format!("CM poynting method=galerkin\n{DIPOLE}")).report("c.nec")["method"],
        "galerkin"
    );
    assert_eq!(folder.report("a.nec --method nec2")["method"], "nec2");
    for (comment, word) in [
        ("method=galerkn", "galerkn"),
        ("acuracy=1", "acuracy"),
        ("method=nec2\nCM poynting: method=galerkin", "earlier"),
    ] {
        folder.write("b.nec", format!("CM poynting: {comment}\n{DIPOLE}")).refuses("report b.nec", &[word]);
    }
}

#[test]
fn the_accuracy_is_a_share_or_a_percentage() {
    let folder = Folder::new();
    folder.write("a.nec", DIPOLE);
    let report = |accuracy: &str| folder.report(&format!("a.nec --method galerkin --accuracy {accuracy}"));
    assert_eq!(report("0.01%"), report("1e-4"));
    assert!(figure(&report("0.0001%")["ports"][0]["impedance_error_ohm"]) < 1e-6 * 73.0);
    for bad in ["0", "-1%", "5", "nan", "%", "1ohm"] {
        folder.refuses(&format!("report a.nec --accuracy {bad}"), &["--accuracy"]);
    }
    let idle = [
        "examples/dipole.toml --method galerkin",
        "a.nec --accuracy 1% --no-second-opinion",
        "a.nec --method galerkin --no-second-opinion",
    ];
    assert!(idle.iter().all(|arguments| codes(&folder.report(arguments)) == ["no-effect"]));
}

#[test]
fn a_sweep_has_its_errors_and_the_same_bits_on_any_threads() {
    let folder = Folder::new();
    let sweep = "sweep examples/yagi.nec --frequency 140MHz:150MHz:0.25MHz --method galerkin --with impedance_error_ohm";
    let table = folder.output(sweep);
    assert!(numbers(&table).iter().all(|row| row[6] > 0.0 && row[6] <= 0.005 * row[1].hypot(row[2])));
    assert_eq!(table, folder.output(&format!("{sweep} --threads 1")));
}

#[test]
fn the_port_behind_a_helper_wire_has_its_error_too() {
    let report = Folder::new().report("faults/remote-wire.nec --method galerkin");
    let share =
        |port: usize| figure(&report["ports"][port]["impedance_error_ohm"]) / impedance(&report, port).norm();
    assert!(
        report["ports"][1]["driven_by_port"] == 1
            && share(1) <= 0.005
            && (share(0) / share(1) - 1.0).abs() < 1e-9
    );
}

#[test]
fn a_buried_deck_gets_the_galerkin_method_and_says_so() {
    let folder = Folder::new();
    let [few, many] = [2, 8]
        .map(|count| folder.report(&format!("examples/radials.nec --set radials={count} --set length=20")));
    assert_eq!((&few["method"], codes(&few)), (&"galerkin".into(), vec!["buried-wires"]));
    assert!(figure(&many["efficiency"]) > 1.1 * figure(&few["efficiency"]));
    assert!((figure(&many["power_balance"]) - 1.0).abs() < 3e-3);
    assert!(
        codes(&folder.report("examples/radials.nec --set radials=2 --set length=8 --method galerkin"))
            .is_empty()
    );
    folder.refuses("report examples/radials.nec --method nec2", &["buried", "galerkin"]);
}

#[test]
fn a_jacket_that_rests_on_the_soil_needs_the_galerkin_method_too() {
    let deck = "SY h=1\nGW 1 11 0 -3 h 0 3 h .001\nGE -1\nGN 2 0 0 0 13 .005\nIS 0 1 0 0 3 0 .002\nEX 0 1 6\nFR 0 1 0 0 14\n";
    let folder = Folder::new();
    for (height, method) in [(0.002, "galerkin"), (0.1, "nec2")] {
        assert_eq!(folder.write("a.nec", deck).report(&format!("a.nec --set h={height}"))["method"], method);
    }
}

#[test]
fn a_wire_that_only_touches_the_soil_is_told_the_remedies() {
    let deck = "GW 1 11 0 0 0 0 0 10 .01\nGE 1\nGN 2 0 0 0 13 .005\nEX 0 1 1\nFR 0 1 0 0 7\n";
    for flag in ["", "--method galerkin"] {
        let told = Folder::new().write("a.nec", deck).run(&format!("report a.nec {flag}")).err;
        assert!(
            told.contains("no answer of its own") && told.contains("ground rod or buried radials"),
            "{told}"
        );
    }
}

#[test]
fn a_deep_scene_has_the_field_of_the_soil_alone_and_a_shallow_one_a_pattern() {
    let soil = "relative_permittivity = 13\nconductivity = 0.1\n";
    let source = |z: f64| {
        crate::scene(&format!(
            "kind = \"hertzian-dipole\"; length = 0.01; axis = [1, 0, 1]; position = [0, 0, {z}]"
        ))
    };
    let folder = Folder::new();
    folder.write("deep.toml", source(-4.0) + "[ground]\nkind = \"soil\"\n" + soil);
    folder.write("alone.toml", source(-4.0) + "[medium]\n" + soil);
    let [deep, alone] = ["deep", "alone"]
        .map(|name| numbers(&folder.output(&format!("field {name}.toml --at 0.1,0.05,-3.9"))));
    assert!(deep[0].iter().zip(&alone[0]).all(|(a, b)| (a - b).abs() < 1e-8), "{deep:?} {alone:?}");
    let report = folder.write("a.toml", source(-0.1) + "[ground]\nkind = \"soil\"\n" + soil).report("a.toml");
    assert!(report["directivity_dbi"].is_number() && report["gain_dbi"].is_null());
}
