//! Inputs on which a number could be wrong without a word. The right values are nec2c's, or those of a plain twin.

use approx::assert_abs_diff_eq;

use super::*;

#[test]
fn decks_are_read_as_their_programs_read_them() {
    let folder = Folder::new();
    for (name, [re, im], warnings) in [
        ("late-fr", [72.4, 2.7], &["late-cards"][..]),
        ("percent", [81.6, 46.1], &[]),
        ("unit-space", [66.4, -268.7], &[]),
        ("wrapped", [66.4, -44.5], &["continued-card"]),
        ("fixed-columns", [72.8, -44.1], &["ambiguous-card"]),
        ("load-range", [268.0, -68.0], &["ambiguous-card"]),
        ("scale-tag", [44.4, 13.8], &["ambiguous-card"]),
        ("tapered-helix", [297.0, -1856.0], &["ambiguous-card", "feed-at-end", "power-balance"]),
        ("coating", [69.0, 8.0], &[]),
        ("next-structure", [69.2, -21.5], &["first-run"]),
        ("zero-segments", [69.2, -21.5], &["empty-wire"]),
    ] {
        let report = folder.report(&format!("faults/{name}.nec --no-second-opinion"));
        assert!((impedance(&report, 0) / Complex64::new(re, im) - 1.0).norm() < 0.004, "{name}: {report:#}");
        assert_eq!(codes(&report), warnings, "{name}");
    }
    for (name, gain, warning) in [("late-gn", 7.08, "late-cards"), ("screen", -0.04, "screen-not-in-pattern")]
    {
        let report = folder.report(&format!("faults/{name}.nec"));
        assert_abs_diff_eq!(figure(&report["gain_dbi"]), gain, epsilon = 0.01);
        assert_eq!(codes(&report)[0], warning);
    }
    assert_eq!(folder.report("faults/late-fr.nec --run 1")["frequency_hz"], 299.8e6);
    folder.refuses("report faults/end-line.nec", &["line 4", "would end the deck"]);
    folder.write("x.inp", folder.read("faults/wrapped.nec"));
    assert_eq!(folder.report("x.inp"), folder.report("faults/wrapped.nec"));
}

#[test]
fn a_deck_gives_what_its_plain_twin_does() {
    let folder = Folder::new();
    folder
        .write("faults/half-inch.plain.nec", folder.read("faults/half-inch.nec").replace("1/2in", "0.0127"));
    folder.write(
        "faults/coating-all.plain.nec",
        folder.read("faults/coating-all.nec").replace("LD 7 0", "LD 7 1"),
    );
    for (name, flags, warning) in [
        ("trap", "--frequency 7.1MHz", None),
        ("trap-frequency", "", None),
        ("coating", "", None),
        ("half-inch", "", Some("ambiguous-expression")),
        ("coating-all", "", Some("bare-wire")),
    ] {
        let [own, twin] = ["", ".plain"]
            .map(|kind| folder.report(&format!("faults/{name}{kind}.nec {flags} --no-second-opinion")));
        assert!((impedance(&own, 0) / impedance(&twin, 0) - 1.0).norm() < 1e-5, "{name}");
        assert_eq!(codes(&own), [Vec::from_iter(warning), codes(&twin)].concat(), "{name}");
    }
}

#[test]
fn over_soil_the_balance_is_a_check_that_can_fail() {
    let folder = Folder::new();
    let even = "GW 1 21 0 -10.2 8 0 10.2 8 0.001\nGE 0\nGN 2 0 0 0 13 0.005\nEX 0 1 11\nFR 0 1 0 0 7.1";
    let (good, bad) =
        (folder.write("even.nec", even).report("even.nec"), folder.report("faults/feed-wire-soil.nec"));
    assert_eq!((codes(&good), codes(&bad)), (Vec::new(), vec!["power-balance", "second-opinion"]));
    assert_abs_diff_eq!(figure(&good["power_balance"]), 1.0, epsilon = 0.002);
    // The uneven wire's resistance is too low by as much as it spends too much.
    assert_abs_diff_eq!(figure(&bad["power_balance"]), 70.7 / 55.2, epsilon = 0.01);
    assert_abs_diff_eq!(figure(&bad["efficiency"]), figure(&good["efficiency"]), epsilon = 0.005);

    folder.write("wall.nec", folder.read("faults/metal-ground.nec").replace("GN 2 0 0 0 1 1e9", "GN 1"));
    let (metal, wall) = (folder.report("faults/metal-ground.nec"), folder.report("wall.nec"));
    assert!((0.0..1e-5).contains(&(figure(&metal["ground_loss_w"]) / figure(&metal["input_power_w"]))));
    assert_eq!(
        (&metal["warnings"][0], codes(&metal)),
        (&wall["warnings"][0], vec!["power-balance", "second-opinion"])
    );
    assert_abs_diff_eq!(figure(&metal["efficiency"]), 1.0, epsilon = 1e-5);
}

#[test]
fn a_figure_that_cannot_be_is_withheld_with_the_reason() {
    let folder = Folder::new();
    let dipole = "GW 1 11 0 0 -0.24 0 0 0.24 0.001\nGE 0\nEX 0 1 6\n";
    // A vertical whose short feed segment overstates its power, over a ground that leaves nothing to check that by.
    let vertical = "GW 1 1 0 0 0 0 0 .02 .001\nGW 2 10 0 0 .02 0 0 5.1 .001\nGE 1\nGN 3 0 0 0 80 5\nEX 0 1 1\nFR 0 1 0 0 14.2";
    for (deck, missing, code) in [
        (
            format!("{dipole}LD 4 1 3 3 -20"),
            &["efficiency", "loss_power_w", "loss_resistance_ohm"][..],
            "negative-loss",
        ),
        (
            vertical.into(),
            &["efficiency", "ground_loss_w", "power_balance", "loss_resistance_ohm"],
            "no-efficiency",
        ),
    ] {
        let report = folder.write("x.nec", deck).report("x.nec");
        assert!(
            missing.iter().all(|key| report[key].is_null()) && codes(&report).contains(&code),
            "{report:#}"
        );
        assert!(numbers(&folder.output("sweep x.nec"))[0][5].is_nan());
    }
}

#[test]
fn every_command_carries_the_warnings_of_the_report() {
    let folder = Folder::new();
    for name in ["short-feed", "feed-wire-soil", "unconnected-monopole", "remote-wire"] {
        let report = folder.report(&format!("faults/{name}.nec"));
        let warnings = report["warnings"].as_array().unwrap();
        assert!(!warnings.is_empty());
        for line in [
            "sweep",
            "sweep -o x.s1p",
            "pattern --theta 45",
            "pattern -o x.msi",
            "field --at 9,9,9",
            "currents",
            "report -o x.svg",
        ] {
            let Outcome { status, err, .. } = folder.run(&format!("{line} faults/{name}.nec"));
            assert!(
                status == Some(0) && warnings.iter().all(|told| err.contains(told.as_str().unwrap())),
                "{line} {name}: {err}"
            );
        }
    }
    assert!(folder.run("audit faults/short-feed.nec").err.contains("140.1% of the input"));
    let told = folder.run("sweep faults/three-coarse-wires.nec").err;
    assert!(["tag 1 ", "tag 2 ", "tag 3 "].iter().all(|tag| told.contains(tag)), "{told}");
}

#[test]
fn a_warning_names_the_cause_and_the_worst_place() {
    let folder = Folder::new();
    for (name, code) in [
        ("unconnected-monopole", "open-base"),
        ("no-ground", "no-ground"),
        ("end-fed", "feed-at-end"),
        ("stepped-yagi", "radius-step"),
    ] {
        assert_eq!(codes(&folder.report(&format!("faults/{name}.nec")))[0], code);
    }
    // Its balance is off by 4.7% and its resistance by 34%, so the one is no bound on the other.
    assert!(folder.run("report faults/stepped-yagi.nec").err.contains("may be off by more"));

    let wires: String =
        (1..=6).map(|tag| format!("GW {tag} 3 {tag} 0 0 {tag} 0 0.{} 0.001\n", 30 + 5 * tag)).collect();
    let told = folder.write("x.nec", wires + "EX 0 1 2").run("report x.nec").err;
    assert!(told.contains("tag 6 (line 6): segments are 0.20") && told.contains("3 more places"), "{told}");
}

#[test]
fn a_helper_wire_is_no_part_of_the_antenna() {
    let folder = Folder::new();
    let alone = "GW 1 11 0 -5.05 10 0 5.05 10 .001\nGE 1\nGN 2 0 0 0 13 .005\nEX 6 1 6\nFR 0 1 0 0 14.2";
    let (helped, plain) =
        (folder.report("faults/remote-wire.nec"), folder.write("x.nec", alone).report("x.nec"));
    assert_eq!(codes(&helped), ["helper-wires", "helper-port"]);
    assert!((impedance(&helped, 1) - Complex64::new(68.0, -32.0)).norm() < 0.5);
    assert!(
        (impedance(&helped, 0) * impedance(&plain, 0) - 1.0).norm() < 1e-5
            && helped["ports"][1]["driven_by_port"] == 1
    );
    for key in
        ["diameter_m", "far_field_distance_m", "radiation_resistance_ohm", "effective_length_m", "gain_dbi"]
    {
        assert_abs_diff_eq!(figure(&helped[key]) / figure(&plain[key]), 1.0, epsilon = 1e-5);
    }
    let [own, twin] = ["faults/remote-wire.nec", "x.nec"].map(|file| {
        folder.output(&format!("sweep {file} -o x.s1p"));
        let reflection = numbers(&folder.read("x.s1p").replace(' ', ",")).concat();
        [numbers(&folder.output(&format!("sweep {file}"))).concat(), reflection].concat()
    });
    assert!(
        own.len() == 9 && own.iter().zip(&twin).all(|(a, b)| (a / b - 1.0).abs() < 1e-4),
        "{own:?} {twin:?}"
    );
}

#[test]
fn a_flag_without_effect_says_so() {
    let folder = Folder::new();
    folder.output("field examples/dipole.toml --x 2:2.6:0.1 --y 2:2.6:0.1 --z 0:0.6:0.1 -o grid.csv");
    folder.write("x.nec", "SY idle=1\nGW 1 11 0 0 -0.24 0 0 0.24 0.001\nEX 0 1 6\nRP 0 idle");
    for (line, flag) in [
        ("audit grid.csv --frequency 146MHz --tolerance 1e-3", "--tolerance"),
        ("audit grid.csv --frequency 146MHz --power 1W", "--power"),
        ("sweep x.nec --power 1W", "--power"),
        ("sweep x.nec -o x.s1p --tolerance 1e-3", "--tolerance"),
        ("sweep x.nec -o x.s1p --with front_to_back_db", "--with"),
        ("sweep x.nec --with impedance_error_ohm", "--with"),
        ("pattern x.nec -o x.msi --power 1W", "--power"),
        ("pattern x.nec -o x.msi --with gain_co_dbi", "--with"),
        ("report x.nec -o x.svg --power 1W", "--power"),
        ("report faults/receive.nec --power 1W", "--power"),
        ("report x.nec --set idle=2", "`idle`"),
    ] {
        let Outcome { status, err, .. } = folder.run(line);
        assert!(
            status == Some(0) && err.lines().any(|told| told.contains(flag) && told.contains("no effect")),
            "{line}: {err}"
        );
    }
    assert_eq!(folder.run("report x.nec --power 1W --tolerance 1e-3 --no-second-opinion").err, "");
}
