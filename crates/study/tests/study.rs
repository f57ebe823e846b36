//! What a program gets from a file. The tests of the command cover the same paths from the outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use approx::assert_relative_eq;
use poynting_study::formats::Steps;
use poynting_study::green::{Diagnostic, DiagnosticCode as Code, Frequency, Medium};
use poynting_study::*;

/// A dipole that is resonant near 146 MHz, from 140 to 150 MHz.
const DIPOLE: &str = "SY half=0.49\nGW 1 21 0 0 -half 0 0 half 1mm\nEX 0 1 11\nFR 0 11 0 0 140 1";
const CURRENTS: &str = "x,y,z,jx_re,jx_im,jy_re,jy_im,jz_re,jz_im\n0,0,0,0,0,0,0,1,0";

fn antenna(name: &str, text: &str) -> Antenna {
    let options =
        if name.ends_with(".nec") { Options::new().without_second_opinion() } else { Options::new() };
    Antenna::parse(name, text, &options).unwrap()
}

fn steps(start: f64, stop: f64, step: f64) -> Steps {
    Steps::new(start, stop, step).unwrap()
}

fn megahertz(values: &[f64]) -> Options {
    Options::new().with_frequencies(values.iter().map(|&value| Frequency::from_megahertz(value).unwrap()))
}

/// Each diagnostic's code, and the lines of its places.
fn summary(diagnostics: &[Diagnostic]) -> Vec<(Code, Vec<usize>)> {
    let lines = |found: &Diagnostic| found.places().iter().filter_map(|place| place.line).collect();
    diagnostics.iter().map(|found| (found.code(), lines(found))).collect()
}

#[test]
fn a_decks_diagnostics_have_codes_places_and_numbers() {
    // At a wavelength of 1 m: segments of a sixth of it, and a radius that steps by 4 to 1.
    let deck =
        "CE\nGW 1 3 0 0 -0.25 0 0 0.25 1e-3\nGW 2 1 0 0 0.25 0 0 0.3 4e-3\nEX 5 1 2\nFR 0 2 0 0 299.792458 1";
    let report = antenna("d.nec", deck).radiation().unwrap().report().unwrap();
    let expected = [
        (Code::SlopeSource, vec![4]),
        (Code::FirstFrequency, vec![]),
        (Code::RadiusStep, vec![2, 3]),
        (Code::LongSegments, vec![2]),
        (Code::PowerBalance, vec![]),
    ];
    assert_eq!(summary(&report.diagnostics), expected);
    let [_, first, step, long, balance] = &report.diagnostics[..] else { panic!() };
    assert_eq!(
        (first.number("count"), step.number("ratio"), step.number("count")),
        (Some(2.0), Some(4.0), None)
    );
    assert!(step.places().iter().map(|place| place.segment).eq([Some(2), Some(3)]));
    assert_relative_eq!(long.number("wavelengths").unwrap(), 1.0 / 6.0, max_relative = 1e-14);
    assert_eq!(balance.number("ratio"), report.power_balance);
    assert!(report.warnings.iter().cloned().eq(report.diagnostics.iter().map(Diagnostic::to_string)));

    let json: serde_json::Value = serde_json::from_str(&report_json(&report)).unwrap();
    let written = &json["diagnostics"][2];
    assert!(written["code"] == "radius-step" && written["message"] == json["warnings"][2]);
    assert!(written["places"][1]["line"] == 3 && written["numbers"]["ratio"] == 4.0);
}

#[test]
fn a_scenes_diagnostics_keep_their_codes_through_arrays_sums_and_ground() {
    let source =
        |x: f64| format!("[[source]]\nkind = 'magnetic-dipole'\nlength = 0.1\nposition = [{x}, 0, 1]\n");
    let array = "array = { count = [1, 2, 1], spacing = [0, 0.5, 0] }";
    let scene =
        format!("frequency = 299792458\nground = {{ kind = 'pec' }}\n{}{}{array}", source(0.0), source(1.0));
    let radiation = antenna("s.toml", &scene).radiation().unwrap();
    assert_eq!(summary(radiation.diagnostics()), [(Code::LargePointSource, vec![3, 7])]);
    assert_eq!(radiation.source().warnings(), [radiation.diagnostics()[0].to_string()]);
    assert_relative_eq!(radiation.diagnostics()[0].number("wavelengths").unwrap(), 0.1, max_relative = 1e-14);

    let table = format!("A title\n{}", CURRENTS.replace("jz_im", "jz_im,note"));
    let antenna = Antenna::parse("t.csv", table, &megahertz(&[1.0])).unwrap();
    assert_eq!(summary(antenna.diagnostics()), [(Code::UnknownColumns, vec![2])]);
}

#[test]
fn a_sweep_tells_each_fault_of_each_wire_once_at_its_first_frequency() {
    // The segments are a tenth of a wavelength long at 150 MHz and at 300 MHz.
    let deck = "GW 1 3 0 0 -0.3 0 0 0.3 1e-3\nGW 2 3 1 0 -0.15 1 0 0.15 1e-3\nEX 0 1 2\nEX 0 2 2\nFR 0 4 0 0 100 100";
    let mut sweep = antenna("d.nec", deck).sweep(50.0, &[]).unwrap();
    assert_eq!(sweep.diagnostics.remove(0).code(), Code::PowerBalance);
    let expected = [(Code::LongSegments, vec![1]), (Code::LongSegments, vec![2]), (Code::FirstPort, vec![])];
    assert_eq!(summary(&sweep.diagnostics), expected);
    assert!(sweep.diagnostics.iter().map(|found| found.frequency().map(|at| at.hertz())).eq([
        Some(2e8),
        Some(4e8),
        None
    ]));
}

#[test]
fn a_sweep_of_many_faulty_wires_names_only_some() {
    let codes = |name, text: &str, options| -> Vec<_> {
        let sweep = Antenna::parse(name, text, &options).unwrap().sweep(50.0, &[]).unwrap();
        sweep.diagnostics.iter().map(Diagnostic::code).collect()
    };
    let source =
        |i| format!("[[source]]\nkind = 'magnetic-dipole'\nlength = 0.{i}\nposition = [0.{i}, 0, 0]\n");
    let scene = "frequency = 3e8\n".to_owned() + &(11..31).map(source).collect::<String>();
    let found = codes("s.toml", &scene, megahertz(&[300.0]));
    assert_eq!(found[..13], [&[Code::LargePointSource; 12][..], &[Code::MoreWarnings]].concat());

    // A solution names its three worst wires. One more becomes too coarse at each frequency, and stays unnamed.
    let wire = |tag: u32| format!("GW {tag} 3 {tag} 0 0 {tag} 0 {} 1e-3\n", 90.0 / (99.5 + f64::from(tag)));
    let deck = (1..=8).map(wire).collect::<String>() + "EX 0 1 2\nFR 0 10 0 0 100 1";
    let found: Vec<_> = codes("d.nec", &deck, Options::new().without_second_opinion())
        .into_iter()
        .filter(|&code| code != Code::PowerBalance)
        .collect();
    assert_eq!(found, [&[Code::LongSegments; 3][..], &[Code::MoreWarnings]].concat());
}

#[test]
#[cfg(target_os = "linux")]
fn port_matrices_that_cannot_fit_in_memory_are_refused_before_any_is_solved() {
    // A thousand ports at 100,000 frequencies take 1.6 TB.
    let feeds: String = (1..=1000).map(|segment| format!("EX 0 1 {segment}\n")).collect();
    let deck = format!("GW 1 1000 0 0 0 0 0 50 1e-3\n{feeds}FR 0 100000 0 0 100 1e-4");
    assert!(antenna("d.nec", &deck).port_sweep().unwrap_err().to_string().contains("the ports' matrices"));
}

#[test]
fn the_reactance_vanishes_at_a_resonance_whichever_way_the_sweep_runs() {
    let band: Vec<f64> = (13..32).map(|tens| f64::from(10 * tens)).collect();
    for band in [band.iter().copied().rev().collect(), band] {
        let antenna = Antenna::parse("d.nec", DIPOLE, &megahertz(&band)).unwrap();
        let mut found = antenna.sweep(50.0, &[]).unwrap().resonances();
        found.sort_by_key(|resonance| matches!(resonance, Resonance::Parallel { .. }));
        let [Resonance::Series { frequency, resistance, .. }, Resonance::Parallel { between, .. }] =
            found[..]
        else {
            panic!("{found:?}")
        };
        let report =
            antenna.radiation_at(Frequency::from_hertz(frequency).unwrap()).unwrap().report().unwrap();
        assert!((report.impedances[0].complex().unwrap() - resistance).norm() < 0.6, "{report:?}");
        assert!(between.iter().all(|hertz| (1.7..2.1).contains(&(hertz / frequency))));
    }
}

#[test]
fn tables_come_whole_in_batches_and_report_their_progress() {
    let done = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&done);
    let antenna = antenna("d.nec", DIPOLE).with_progress(move |progress| {
        if let poynting_study::Progress::Finished(steps) = progress {
            counter.fetch_add(steps, Ordering::Relaxed);
        }
    });
    let (radiation, taken) = (antenna.radiation().unwrap(), || done.swap(0, Ordering::Relaxed));
    assert_eq!((antenna.port_sweep().unwrap().matrices.len(), taken()), (11, 11));

    let batches: Vec<_> = radiation
        .pattern_table(steps(0.0, 90.0, 45.0), steps(0.0, 359.9995, 0.0005))
        .unwrap()
        .map(Result::unwrap)
        .collect();
    let rows = batches.concat();
    assert!(batches.len() > 1);
    assert_eq!((rows.len(), taken()), (3 * 720_000, 3 * 720_000));
    for (row, angles) in [(719_999, [0.0, 359.9995]), (720_000, [45.0, 0.0]), (2_159_999, [90.0, 359.9995])] {
        assert_eq!([rows[row].theta, rows[row].phi], angles);
    }

    let points =
        Points::grid([steps(0.0, 27.0, 0.01), steps(0.0, 0.0, 0.0), steps(0.005, 1.0, 0.01)]).unwrap();
    let mut table = radiation.field_table(&points);
    let batches: Vec<_> = table.by_ref().map(Result::unwrap).collect();
    assert_eq!((batches.len(), batches.concat().len(), taken()), (2, 270_100, 270_100));
    // Of the points on the axis, those below z = 0.49 lie on the wire.
    assert_eq!(table.diagnostics().last().and_then(|last| last.number("count")), Some(49.0));
    for [start, stop, step] in [[f64::NAN, 1.0, 1.0], [1.0, 1.0, f64::NAN], [0.0, 1.0, -1.0], [0.0, 1.0, 2.0]]
    {
        assert!(Steps::new(start, stop, step).is_err());
    }
    let required = Points::list([[0.0, 0.0, 0.1]]).required();
    assert!(radiation.field_table(&required).next().unwrap().is_err());
}

#[test]
fn options_that_do_not_suit_the_file_are_refused() {
    let refusal = |name, text, options: Options| Antenna::parse(name, text, &options).unwrap_err();
    let kinds = [
        refusal("t.csv", CURRENTS, Options::new()),
        refusal("t.csv", CURRENTS, megahertz(&[1.0]).with_symbol("a", 1)),
        refusal("d.nec", DIPOLE, Options::new().with_medium(Medium::FREE_SPACE)),
        refusal("d.nec", DIPOLE, Options::new().with_run(0)),
        refusal("d.nec", DIPOLE, Options::new().with_power(f64::NAN)),
        refusal(
            "d.nec",
            DIPOLE,
            Options::new().with_frequencies(std::iter::repeat(Frequency::from_hertz(1.0).unwrap())),
        ),
        refusal("d.pdf", DIPOLE, Options::new()),
        Antenna::open("no such folder/d.nec", &Options::new()).unwrap_err(),
    ];
    use ErrorKind::*;
    assert!(
        matches!(
            kinds.each_ref().map(Error::kind),
            [
                NoFrequency,
                NotADeck,
                NotATable,
                NoSuchRun { count: 1 },
                Physics(_),
                Physics(_),
                UnknownKind,
                Unreadable(_)
            ]
        ),
        "{kinds:#?}"
    );
    assert!(antenna("d.nec", DIPOLE).sweep(-50.0, &[]).is_err());

    let error = refusal("d.nec", &DIPOLE.replace("1mm", "thin"), Options::new());
    let Text(_, Some(excerpt)) = error.kind() else { panic!("{error}") };
    assert_eq!((excerpt.line, &excerpt.text[excerpt.span.clone()]), (2, "thin"));
    assert!(error.to_string().starts_with("d.nec: line 2: "));
}

#[test]
fn a_long_sweep_gives_each_frequency_s_own_figures() {
    // The parasite is a director below its resonance and a reflector above it, so the peak changes sides.
    let wires = "GW 1 11 0 -.49 1 0 .49 1 2mm\nGW 2 11 .25 -.48 1 .25 .48 1 2mm\nLD 5 0 0 0 1e6\nEX 0 1 6\nFR 0 401 0 0 125 0.1";
    let (free, over_soil) = (wires.to_owned(), wires.replace("LD 5", "GE 0\nGN 0 0 0 0 13 .005\nLD 5"));
    for deck in [free, over_soil] {
        let antenna = antenna("y.nec", &deck);
        let sweep = antenna.sweep(50.0, &[SweepColumn::FrontToBack]).unwrap();
        let mut sides = std::collections::BTreeSet::new();
        for (row, &frequency) in sweep.rows.iter().zip(antenna.frequencies()).step_by(7) {
            let report = antenna.radiation_at(frequency).unwrap().report().unwrap();
            let (impedance, gain) = (report.impedances[0].complex().unwrap(), report.gain.unwrap());
            assert!((row.impedance.complex().unwrap() - impedance).norm() < 1e-9 * impedance.norm());
            assert_relative_eq!(10_f64.powf(0.1 * row.gain_dbi.unwrap()), gain, max_relative = 2e-9);
            assert_relative_eq!(row.efficiency.unwrap(), report.efficiency.unwrap(), max_relative = 1e-4);
            assert!((row.front_to_back_db.unwrap() - report.front_to_back_db.unwrap()).abs() < 1e-4);
            sides.insert(report.peak.unwrap().direction.unit().x > 0.0);
        }
        assert_eq!(sides.len(), 2);
    }
}
