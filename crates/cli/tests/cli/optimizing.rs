//! `poynting optimize`.

use serde_json::Value;

use crate::{Folder, codes, figure, numbers};

const YAGI: &str = "optimize examples/yagi-6m.nec --vary h1=1.2:1.6 --vary h2=1.2:1.6 --vary h3=1.2:1.6 --vary h4=1.2:1.6 \
    --vary h5=1.2:1.6 --vary s1=0.3:1.8 --vary s2=0.3:1.8 --vary s3=0.3:1.8 --vary s4=30cm:180cm --maximize gain_dbi \
    --require swr<=1.5 --require front_to_back_db>=20 --toward 90,0";

const DIRECTOR: &str = "optimize examples/yagi.nec --vary director=400mm:480mm --frequency 145MHz";

#[test]
fn a_five_element_yagi_beats_what_a_minute_of_plain_evolution_finds_and_repeats() {
    let folder = Folder::new();
    let outputs = [1, 2].map(|threads| {
        folder.output(&format!("{YAGI} --evaluations 400 --seed 3 --threads {threads} -o {threads}.nec"))
    });
    assert!(outputs[0] == outputs[1] && folder.read("1.nec") == folder.read("2.nec"));
    for row in numbers(&folder.output("sweep 1.nec --with front_to_back_db")) {
        // SciPy's differential evolution on another NEC-2 reaches 10.65 dBi.
        assert!(row[3] <= 1.5 && row[4] > 10.65 && row[6] >= 20.0, "{row:?}");
    }
    let (own, changed) = (folder.read("examples/yagi-6m.nec"), folder.read("1.nec"));
    let differing = own.lines().zip(changed.lines()).filter(|(own, changed)| own != changed);
    assert_eq!(Vec::from_iter(differing.map(|(own, _)| &own[..5])), ["SY h1", "SY s1"]);
}

#[test]
fn the_galerkin_method_exposes_a_design_that_rests_on_nec2s_errors() {
    let folder = Folder::new();
    let deck = "SY tip=5\nGW 1 11 0 -2 0 0 2 0 0.025\nGW 2 9 0 2 0 0 tip 0 0.004\nGW 3 9 0 -2 0 0 -tip 0 0.004\nEX 0 1 6\nFR 0 1 0 0 14.2";
    let line = "optimize steps.nec --vary tip=4:7 --minimize swr --reference 72 --json -o out.nec";
    let result = |flags: &str| {
        serde_json::from_str::<Value>(&folder.write("steps.nec", deck).output(&format!("{line} {flags}")))
            .unwrap()
    };
    let doubtful = result("");
    let converged = numbers(&folder.output("sweep out.nec --method galerkin --reference 72"))[0][3];
    assert!(
        codes(&doubtful).contains(&"doubtful-optimum")
            && (figure(&doubtful["figures"][0]["second_opinion"]) - converged).abs() < 1e-3
    );
    let sound = result("--method galerkin");
    assert!(codes(&sound).is_empty() && figure(&sound["figures"][0]["after"]) < converged - 0.2);
    assert!(result("--no-second-opinion")["figures"][0]["second_opinion"].is_null());
}

#[test]
fn a_missed_requirement_has_its_own_status_and_still_a_deck() {
    let folder = Folder::new();
    let outcome = folder.run(&format!(
        "{DIRECTOR} --minimize swr --require gain_dbi>=12 --set ahead=0.35 --evaluations 60 -o out.nec"
    ));
    assert!(
        outcome.status == Some(1)
            && outcome.out.contains("MISSES gain_dbi>=12")
            && outcome.err.contains("misses gain_dbi>=12")
    );
    assert!(folder.read("out.nec").contains("ahead=0.35, rod=3mm"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_summary_that_cannot_be_written_is_an_error_whatever_the_design() {
    let folder = Folder::new();
    for gain in [1, 12] {
        let line =
            format!("{DIRECTOR} --minimize swr --require gain_dbi>={gain} --evaluations 10 -o out.nec");
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let outcome = folder.command(&line).stdout(full).output().unwrap();
        assert_eq!(outcome.status.code(), Some(2), "{gain}");
        assert!(String::from_utf8(outcome.stderr).unwrap().contains("No space left"), "{gain}");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_writes_the_best_design_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let mut command = folder.command(&format!("{YAGI} --seconds 600 --threads 1 -o out.nec"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut told = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(told.any(|line| line.unwrap().contains("the best has")));
    assert!(Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success());
    assert!(String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().contains("interrupted"));
    assert_ne!(folder.read("out.nec"), folder.read("examples/yagi-6m.nec"));
}

#[test]
fn what_cannot_be_optimised_is_refused() {
    let folder = Folder::new();
    folder.write("odd.nec", "SY f=14, a=5, spare=1\nGW 1 9 0 0 1 0 a 1 1mm\nSY a=6\nGW 2 9 1 0 1 1 a 1 1mm\nGN 1\nEX 0 1 5\nFR 0 1 0 0 f");
    let cases = [
        ("examples/dipole.toml --vary a=1:2", "only a NEC deck"),
        ("examples/yagi.nec --vary boom=1:2", "it has reflector, driven"),
        ("examples/yagi.nec --vary ahead=2:1", "must rise"),
        ("examples/yagi.nec --vary ahead=1", "NAME=LOW:HIGH"),
        ("examples/yagi.nec --vary ahead=1:far", "`far` is not defined"),
        ("examples/yagi.nec --vary ahead=1:2 --vary AHEAD=1:3", "twice"),
        ("examples/yagi.nec --vary ahead=1:2 --require swr=2", "FIGURE<=NUMBER"),
        ("examples/yagi.nec --vary ahead=1:2 --require gain>=2", "gain_dbi"),
        ("examples/yagi.nec --vary ahead=1:2 --require efficiency>=90", "0.9"),
        ("examples/yagi.nec --vary ahead=1:2 --require swr<=nan", "limit"),
        ("examples/yagi.nec --vary ahead=1:2 --toward 90", "THETA,PHI"),
        ("examples/yagi.nec --vary ahead=1:2 --seconds 0", "above zero"),
        ("examples/radials.nec --vary length=1:40 --toward 90,0", "no field at the horizon"),
        ("odd.nec --vary a=1:2", "several values"),
        ("odd.nec --vary spare=1:2", "no effect"),
        ("odd.nec --vary f=10:20", "frequencies"),
        ("odd.nec --vary f=10:20 --frequency 14MHz --toward 120,0", "below the ground"),
    ];
    for (flags, words) in cases {
        folder.refuses(&format!("optimize {flags} --maximize gain_dbi -o out.nec"), &[words]);
    }
    folder.refuses(&format!("{DIRECTOR} --minimize swr -o examples/yagi.nec"), &["replace the input"]);
    assert!(!folder.path("out.nec").exists());
}
