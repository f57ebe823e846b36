//! The optimiser, against plain sweeps of the decks that it writes.

use std::sync::atomic::{AtomicUsize, Ordering};

use poynting_study::formats::SweepRow;
use poynting_study::green::{Cancellation, DiagnosticCode as Code, Direction, Frequency};
use poynting_study::{
    Antenna, Goal, Optimum, Options, Progress, Requirement, SweepColumn, SweepFigure as Figure,
};

/// A lossy two-element Yagi over a perfect ground, whose peak turns with its symbols. The wavelength is about 1 m.
const PAIR: &str = "SY reflector=0.25, driven=0.235, apart=0.15\nGW 1 7 -apart -reflector 0.6 -apart reflector 0.6 1mm\n\
    GW 2 7 0 -driven 0.6 0 driven 0.6 1mm\nGE 1\nGN 1\nLD 5 0 0 0 1e5\nEX 0 2 4\nFR 0 2 0 0 298 4";

fn open(text: &str, options: Options) -> Antenna {
    Antenna::parse("test.nec", text, &options.without_second_opinion()).unwrap()
}

fn written(optimum: &Optimum) -> String {
    String::from_utf8(optimum.antenna.deck_file().unwrap()).unwrap()
}

fn rows(antenna: &Antenna) -> Vec<SweepRow> {
    antenna.sweep(50.0, SweepColumn::ALL).unwrap().rows
}

/// The least of a figure over a sweep, or with a sign of −1 the greatest.
fn worst(rows: &[SweepRow], figure: Figure, sign: f64) -> f64 {
    let value = |row: &SweepRow| match figure {
        Figure::Resistance => row.impedance.resistance,
        Figure::Reactance => row.impedance.reactance,
        Figure::StandingWaveRatio => row.standing_wave_ratio,
        Figure::Gain => row.gain_dbi,
        Figure::Efficiency => row.efficiency,
        Figure::FrontToBack => row.front_to_back_db,
        Figure::FrontToRear => row.front_to_rear_db,
        _ => row.realized_gain_dbi,
    };
    sign * rows.iter().map(|row| sign * value(row).unwrap()).fold(f64::INFINITY, f64::min)
}

fn codes(optimum: &Optimum) -> Vec<Code> {
    optimum.diagnostics.iter().map(|diagnostic| diagnostic.code()).collect()
}

/// The budget is too small for the wide search to get there without right gradients.
#[test]
fn each_figure_ends_at_least_as_good_as_a_scan_finds() {
    let lengths = (0..=40).map(|step| 0.225 + 0.001 * f64::from(step));
    let scan: Vec<_> =
        lengths.map(|length| rows(&open(PAIR, Options::new().with_symbol("reflector", length)))).collect();
    for &figure in Figure::ALL {
        let sign = if matches!(figure, Figure::StandingWaveRatio | Figure::Resistance) { -1.0 } else { 1.0 };
        let goal = if sign > 0.0 { Goal::maximize(figure) } else { Goal::minimize(figure) };
        let optimum = open(PAIR, Options::new())
            .optimize(&goal.varying("reflector", 0.225, 0.265).with_evaluations(40))
            .unwrap();
        let found = worst(&rows(&open(&written(&optimum), Options::new())), figure, sign);
        let scanned =
            scan.iter().map(|rows| sign * worst(rows, figure, sign)).fold(f64::NEG_INFINITY, f64::max);
        assert!(sign * found > scanned - 3e-4 * scanned.abs(), "{figure}: {found} for {scanned}");
        assert!(
            (optimum.figures[0].after / found - 1.0).abs() < 1e-6 && optimum.evaluations <= 40,
            "{figure}"
        );
    }
}

#[test]
fn requirements_hold_between_the_frequencies_that_the_search_begins_with() {
    // The resistance has a ripple from a long line, so its worst is neither at an end nor in the middle.
    let deck = "SY half=0.235, ohms=300\nGW 1 7 0 0 -half 0 0 half 1mm\nGW 2 1 9 0 0 9 0 0.001 0.01mm\n\
        TL 1 4 2 1 ohms 30\nEX 0 2 1\nFR 0 41 0 0 297 0.1";
    let goal = Goal::maximize(Figure::Resistance).varying("half", 0.22, 0.25).varying("ohms", 30.0, 400.0);
    let optimum = open(deck, Options::new())
        .optimize(&goal.requiring("swr<=1.6".parse().unwrap()).with_evaluations(400))
        .unwrap();
    let rows = rows(&open(&written(&optimum), Options::new()));
    assert!(optimum.is_met() && worst(&rows, Figure::StandingWaveRatio, -1.0) <= 1.6);
    // A line that matches the dipole, at about 70 Ω, has no ripple.
    assert!(worst(&rows, Figure::Resistance, 1.0) > 62.0, "{optimum}");
}

#[test]
fn designs_that_cannot_be_solved_are_passed_over() {
    let goal = Goal::maximize(Figure::Gain)
        .toward(Direction::from_degrees(66.0, 0.0).unwrap())
        .with_evaluations(200);
    let over_ground = PAIR.replace("0.6", "h").replace("SY", "SY h=0.3,");
    let optimum = open(&over_ground, Options::new()).optimize(&goal.clone().varying("h", -0.9, 0.9)).unwrap();
    // A wire and its image add up where h cos θ is a quarter of a wavelength.
    assert!(
        optimum.passed_over > 0 && (optimum.symbols[0].after - 0.25 / 66_f64.to_radians().cos()).abs() < 0.04,
        "{optimum}"
    );
    let buried = open(&over_ground, Options::new().with_symbol("h", -1));
    let refusal = buried.optimize(&goal.varying("h", -2.0, -0.5)).unwrap_err().to_string();
    assert!(refusal.contains("no design") && refusal.contains("buried"), "{refusal}");
}

#[test]
fn a_requirement_that_cannot_be_met_is_missed_by_as_little_as_can_be() {
    let lengths = |goal: Goal| {
        open(PAIR, Options::new())
            .optimize(&goal.varying("reflector", 0.225, 0.265).with_evaluations(120))
            .unwrap()
    };
    let best = lengths(Goal::maximize(Figure::Gain)).figures[0].after;
    let optimum = lengths(
        Goal::minimize(Figure::StandingWaveRatio)
            .requiring(Requirement::at_least(Figure::Gain, 20.0).unwrap()),
    );
    assert!(!optimum.is_met() && codes(&optimum).contains(&Code::RequirementMissed));
    assert!((optimum.figures[1].after - best).abs() < 0.005, "{optimum}");
}

#[test]
fn an_error_in_building_is_a_millimetre_in_any_unit() {
    let deck = "SY inches=9.3, coil=10nH\nGW 1 11 0 0 -inches 0 0 inches 0.04\nGS 0 0 0.0254\nLD 0 1 6 6 0 coil\nEX 0 1 6\nFR 0 1 0 0 300";
    let goal = Goal::minimize(Figure::Reactance)
        .varying("inches", 9.0, 9.5)
        .varying("coil", 5e-9, 2e-8)
        .with_evaluations(60);
    let optimum = open(deck, Options::new()).optimize(&goal).unwrap();
    assert_eq!(written(&optimum), deck.replace("9.3", "9").replace("10nH", "5nH"));
    assert_eq!(codes(&optimum), [Code::AtBound; 2]);
    let reactance = |inches: f64| {
        rows(&open(&written(&optimum), Options::new().with_symbol("inches", inches)))[0]
            .impedance
            .reactance
            .unwrap()
    };
    let [of_length, of_coil] = [0, 1].map(|symbol| optimum.figures[0].building_changes[symbol].unwrap());
    assert!((of_length / (reactance(9.0 + 1.0 / 25.4) - reactance(9.0)) - 1.0).abs() < 0.01);
    assert!((of_coil / (0.01 * std::f64::consts::TAU * 3e8 * 5e-9) - 1.0).abs() < 1e-6);
}

#[test]
fn an_interrupt_keeps_the_best_so_far_and_a_cancellation_keeps_nothing() {
    let (switch, told) = (Cancellation::new(), AtomicUsize::new(0));
    let goal = Goal::maximize(Figure::FrontToBack).varying("reflector", 0.2, 0.3).varying("apart", 0.05, 0.3);
    let thrown = switch.clone();
    let antenna = open(PAIR, Options::new().with_symbol("reflector", 0.2)).with_progress(move |progress| {
        if matches!(progress, Progress::Searching(_)) && told.fetch_add(1, Ordering::Relaxed) == 25 {
            thrown.cancel();
        }
    });
    let optimum = antenna.optimize(&goal.clone().with_interrupt(switch.clone())).unwrap();
    assert!(optimum.was_interrupted && optimum.evaluations < 25 + 64);
    assert!(optimum.figures[0].after > optimum.figures[0].before.unwrap() + 1.0, "{optimum}");
    let antenna = antenna.with_cancellation(switch);
    for refusal in [antenna.optimize(&goal).err(), antenna.sweep(50.0, &[]).err(), antenna.radiation().err()]
    {
        assert!(refusal.unwrap().to_string().contains("cancelled"));
    }
}

#[test]
fn a_decks_symbols_are_parameters() {
    let frequency = Frequency::from_megahertz(298.0).unwrap();
    let model = open(PAIR, Options::new()).parametric_model(&["apart", "driven"]).unwrap();
    let found = model.sensitivities(frequency).unwrap().standing_wave_ratio(0, 50.0).unwrap();
    let ratio = |driven: f64| {
        rows(&open(PAIR, Options::new().with_symbol("driven", driven)))[0].standing_wave_ratio.unwrap()
    };
    assert!((found[1] * 2e-6 / (ratio(0.235 + 1e-6) - ratio(0.235 - 1e-6)) - 1.0).abs() < 1e-5);
}

#[test]
fn a_count_stays_whole() {
    let deck = "SY radials=2\nGW 1 5 0 0 0 0.2 0 -0.15 1mm\nGR 0 radials\nGW 2 5 0 0 0 0 0 0.235 1mm\nEX 0 2 1\nFR 0 1 0 0 300";
    let goal = Goal::minimize(Figure::StandingWaveRatio).varying("radials", 1.5, 8.9).with_evaluations(100);
    let optimum = open(deck, Options::new()).optimize(&goal).unwrap();
    let ratio = |count: &u32| {
        rows(&open(deck, Options::new().with_symbol("radials", count)))[0].standing_wave_ratio.unwrap()
    };
    let best = (2..=8).min_by(|a, b| ratio(a).total_cmp(&ratio(b))).unwrap();
    assert_eq!(written(&optimum), deck.replace("radials=2", &format!("radials={best}")));
}

#[test]
fn a_null_is_not_chased_into_rounding() {
    let deck = "SY ph=0, size=1\nGW 1 5 0 0 -0.23 0 0 0.23 1mm\nGW 2 5 0.2 0 -0.23 0.2 0 0.23 1mm\n\
        EX 0 1 3 0 1\nEX 0 2 3 0 size*cos(ph) size*sin(ph)\nFR 0 1 0 0 300";
    let goal = Goal::maximize(Figure::FrontToBack)
        .toward(Direction::X)
        .varying("ph", -180.0, 180.0)
        .varying("size", 0.1, 3.0);
    let optimum = open(deck, Options::new()).optimize(&goal).unwrap();
    assert!(
        optimum.figures[0].after >= 70.0 && optimum.symbols.iter().all(|symbol| symbol.written.len() <= 8),
        "{optimum}"
    );
}

#[test]
fn a_doubtful_start_and_a_tiny_budget_are_told() {
    let goal = Goal::maximize(Figure::Gain).varying("apart", 0.2, 0.3).with_evaluations(5);
    let found = codes(&open(PAIR, Options::new()).optimize(&goal).unwrap());
    assert!(found.contains(&Code::OutsideBounds) && found.contains(&Code::ShortSearch), "{found:?}");
}

#[test]
fn a_band_is_not_guessed_between_distant_frequencies() {
    // A dipole is matched at its first and its third resonance, and nowhere in between.
    let dipole = "GW 1 31 0 0 -0.24 0 0 0.24 1mm\nEX 0 1 16";
    let hertz = [2e8, 2.98e8, 9.2e8];
    let sweep = open(
        dipole,
        Options::new().with_frequencies(hertz.map(|hertz| Frequency::from_hertz(hertz).unwrap())),
    )
    .sweep(85.0, &[]);
    assert_eq!(sweep.unwrap().matched_bands(2.0), [[hertz[1]; 2], [hertz[2]; 2]]);
}
