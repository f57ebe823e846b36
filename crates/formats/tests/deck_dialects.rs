//! Each way to write a card, against a plain deck that says the same.
#![cfg(feature = "decks")]

use std::f64::consts::TAU;

use approx::assert_relative_eq;
use poynting_formats::{Deck, Run};
use poynting_green::{Complex64, Diagnostic, Vector};

const WIRE: &str = "GW 1 9 0 0 -0.24 0 0 0.24 0.001\n";
const FEED: &str = "EX 0 1 5\n";

fn run(text: &str) -> Run {
    let deck = Deck::parse(text, &[]).unwrap_or_else(|error| panic!("{text}: {error}"));
    deck.runs()[deck.default_run_index()].clone()
}

fn codes(run: &Run) -> Vec<&'static str> {
    run.diagnostics().iter().map(Diagnostic::code).map(|code| code.name()).collect()
}

fn impedance(run: &Run) -> Complex64 {
    run.model().solve(run.frequencies()[0]).unwrap().feeds()[0].impedance().unwrap()
}

/// Asserts that a deck has the segments and the impedance of a plain one, and exactly these warnings.
#[track_caller]
fn assert_reads_as(text: &str, plain: &str, warnings: &[&str]) {
    let (found, expected) = (run(text), run(plain));
    assert_eq!((codes(&found), codes(&expected)), (warnings.to_vec(), Vec::new()), "{text}");
    let [own, others] = [&found, &expected].map(|run| run.model().segments());
    assert_eq!(own.len(), others.len(), "{text}");
    for (own, other) in own.iter().zip(others) {
        assert_relative_eq!(own.start, other.start, epsilon = 1e-8);
        assert_relative_eq!(own.end, other.end, epsilon = 1e-8);
        assert_relative_eq!(own.radius, other.radius, max_relative = 1e-9);
    }
    assert!((impedance(&found) / impedance(&expected) - 1.0).norm() < 1e-5, "{text}");
}

/// `GW` cards of one segment each, through some points.
fn chain(points: impl IntoIterator<Item = [f64; 3]>, radius: impl Fn(usize) -> f64) -> String {
    let points: Vec<_> = points.into_iter().map(|[x, y, z]| format!("{x} {y} {z}")).collect();
    points
        .windows(2)
        .enumerate()
        .map(|(i, ends)| format!("GW 1 1 {} {} {}\n", ends[0], ends[1], radius(i)))
        .collect()
}

#[test]
fn fields_keep_their_places_however_they_are_laid_out() {
    let (card, stray) = (&["ambiguous-card"][..], &["unused-field"][..]);
    for (cards, plain, warnings) in [
        ("LD  4    1    3            50.       10.", "LD 4 1 3 0 50 10", card),
        ("LD  0    1    3    3               1.E-7", "LD 0 1 3 3 0 1e-7", card),
        ("LD  4    1    3    3       50.       10.", "LD 4 1 3 3 50 10", &[]),
        ("LD  4    1    3    3 50.000000-10.000000", "LD 4 1 3 3 50 -10", card),
        ("LD  4    1    3    3   50   10", "LD 4 1 3 3 50 10", &[]),
        ("FR                        290.", "FR 0 1 0 0 290", card),
        ("FR  0    1    0    0                290.", "FR 0 1 0 0 290", &[]),
        ("LD  0    1    3    3                         1E-10", "LD 0 1 3 3 0 0 1e-10", card),
        ("LD  5    1    0    0           5.8E5", "LD 5 1 0 0 5.8e5", &[]),
        ("LD  4    1    3    3     50.0                 100.", "LD 4 1 3 3 50 100", &[]),
        ("LD 4,1,3,3,,50,100", "LD 4 1 3 3 50 100", card),
        ("FR 0,1,,,290,1,295", "FR 0 1 0 0 290", card),
        ("LD\t4\t1\t3\t3\t\t100", "LD 4 1 3 3 100", card),
        ("LD\t4\t\t1\t3\t3\t\t100\t5", "LD 4 1 3 3 100 5", &[]),
        ("LD\t0\t1\t3\t3\t100\t\t0", "LD 4 1 3 3 100", &[]),
        ("LD 4 1 3 3 2,5", "LD 4 1 3 3 2 5", card),
        ("FR 0 1 0 0 100\nFR 0 1 0 0 290", "FR 0 1 0 0 290", &["discarded-cards"]),
        ("PT -1\n4 1 6 6 50 0", "", &["continued-card"]),
        ("RP 0 19 1 1000 0 0 5 0 GN 1", "", &["ignored-line"]),
        ("LD 5,1,,,1e5", "LD 5 1 0 0 1e5", card),
        ("LD 5,1,0,0,1e5,,,", "LD 5 1 0 0 1e5", &[]),
        ("LD 0 1 3 3 0 10 nH 5 pF", "LD 0 1 3 3 0 1e-8 5e-12", &[]),
        ("SY pF=2\nLD 4 1 3 3 50 pF", "LD 4 1 3 3 50 2", &[]),
        ("LD 4 1 3 3\n  50\n-10", "LD 4 1 3 3 50 -10", &["continued-card"]),
        ("LD 4 1 7 mod 4 3 50 10", "LD 4 1 3 3 50 10", &[]),
        ("LD 4 1 3 3 50 10 7", "LD 4 1 3 3 50 10", stray),
        ("LD 4 1 3 3 50 10 ohms", "LD 4 1 3 3 50 10", stray),
        ("LD 4 1 3 3 50 10 0 0 0", "LD 4 1 3 3 50 10", &[]),
        ("FR 0 1 0 0 290 0 290 0 0 0", "FR 0 1 0 0 290", &[]),
        ("LD 4 1 0 3 5", "LD 4 1 1 9 5", card),
        ("Next comes the feed", "", &["ignored-line"]),
        ("VC\nJN", "", &["ignored-line"; 2]),
        ("PS\nLE 0 16 0 0 0 0 0 0 1.5 .5\nLH 0 16\nUM 0 0 0 0 1 0", "", &[]),
    ] {
        assert_reads_as(
            &format!("{WIRE}GE\n{cards}\n{FEED}"),
            &format!("{WIRE}GE\n{plain}\n{FEED}"),
            warnings,
        );
    }
}

#[test]
fn geometry_is_the_same_however_it_is_written() {
    let card = &["ambiguous-card"][..];
    for (geometry, warnings) in [
        ("GW  1    9                          -.24                           .24      .001", card),
        ("GW 1 9 0 0 -24 cm 0 0 240 mm 1 mm", &[]),
        ("GW 1 9 0 0 -0.24 0 0 0.24 mm", &[]),
        ("GW 1,9,,0,0,-0.24,0,0,0.24,0.001", card),
        ("GW 1 9 0 0 -0.24/ft 0 0 0.24/ft 0.001/ft\nGS 0 0 ft", &[]),
        ("GW 1 9 0 0 -0.24/in 0 0 0.24/in 0.001/in\nGS 2", card),
        ("GW 1 9 0 0 -24 0 0 24 0.1\nGS 5 3 0.01", card),
        ("GW 1 9 0 0 -24 0 0 24 0.1\nGS 1 1 0.01\nGP", &[]),
        ("GW 7 0 1 1 1 2 2 2 0\nGA 8 0 1 0 90 .001\nGW 1 9 0 0 -0.24 0 0 0.24 0.001", &["empty-wire"; 2]),
    ] {
        assert_reads_as(&format!("{geometry}\nGE\n{FEED}"), &format!("{WIRE}{FEED}"), warnings);
    }
}

#[test]
fn a_helix_of_nec4_is_that_of_nec2_or_a_chain_of_wires() {
    let with_feed = |geometry: &str| format!("{geometry}\n{FEED}");
    let same =
        |nec4: &str, plain: &str, warnings| assert_reads_as(&with_feed(nec4), &with_feed(plain), warnings);
    same("GH 1 40 2 0.5 0.1 0.1 0.001 0.001 0", "GH 1 40 0.25 0.5 0.1 0.1 0.1 0.1 0.001", &[]);
    same("GH 1 40 -2 0.5 0.1 0 0.001", "GH 1 40 -0.25 0.5 0.1 0.1 0.1 0.1 0.001", &[]);
    same(
        "GH 1 40 2 0.5 0.1 0.2 0.001 0.001 1",
        "GH 1 40 0.25 0.5 0.1 0.1 0.2 0.2 0.001",
        &["ambiguous-card"],
    );

    // Cebik prints these radii and heights after each turn of such a logarithmic spiral, from a run of NEC-4.
    let spiral = run(&with_feed("GH 1 100 5 1 1 2 .001 .001 0"));
    for (turn, radius) in (1..).zip([1.14869, 1.31950, 1.51571, 1.74110, 2.0]) {
        let end = spiral.model().segments()[20 * turn - 1].end;
        assert_relative_eq!(end, Vector::new(radius, 0.0, radius - 1.0), epsilon = 1e-5);
    }
    // A flat spiral whose radius doubles in its one turn, of a wire that does too.
    let points = (0..=12).map(|i| f64::from(i) / 12.0).map(|turn| {
        let point = Complex64::from_polar(0.05 * turn.exp2(), TAU * turn);
        [point.re, point.im, 0.0]
    });
    same("GH 1 12 1 0 0.05 0.1 1e-4 2e-4", &chain(points, |i| 1e-4 * (i as f64 / 11.0).exp2()), &[]);
}

#[test]
fn a_taper_by_lengths_is_one_by_its_ratio() {
    // The segments are 1, 2, 4, 8, 16 and 32 times 5 mm.
    let wire = |segments, taper| format!("GW 1 {segments} 0 0 0 0 0 0.315 0\nGC {taper}\n{FEED}");
    let plain = wire(6, "0 0 2 1e-4 2e-4");
    assert_reads_as(&wire(6, "1 0 0 1e-4 2e-4 0.005"), &plain, &[]);
    assert_reads_as(&wire(0, "2 0 0 1e-4 2e-4 0.005 0.16"), &plain, &[]);
    assert_reads_as(&wire(9, "2 0 0 1e-4 2e-4 0.005 0.16"), &plain, &["ambiguous-card"]);
    assert_reads_as(&wire(6, "1 0 0 1e-4 2e-4 0.16"), &wire(6, "0 0 0.5 1e-4 2e-4"), &[]);
    assert_reads_as(&wire(0, "2 0 0 1e-4 1e-4 0.045 0.045"), &wire(7, "0 0 1 1e-4 1e-4"), &[]);
}

#[test]
fn a_catenary_is_a_chain_of_equal_links_on_the_hanging_curve() {
    // On z = a cosh(x/a), the length from the lowest point is s = a sinh(x/a). The wire runs from s = −0.1 to 0.35.
    let a = 0.3_f64;
    let point = |s: f64| {
        let x = a * (s / a).asinh();
        [0.6 * x, 0.8 * x, a.hypot(s)]
    };
    let plain = chain((0..=9).map(|i| point(-0.1 + 0.05 * f64::from(i))), |_| 0.001) + FEED;
    let ([x1, y1, z1], [x2, y2, z2]) = (point(-0.1), point(0.35));
    let (to_lowest, span) = (x1.hypot(y1), (x2 - x1).hypot(y2 - y1));
    let sag = z1 + (z2 - z1) * to_lowest / span - a;
    for shape in [format!("1 {to_lowest} {a}"), format!("2 {to_lowest} {sag}"), "3 0.45".into()] {
        assert_reads_as(&format!("CW 1 9 {x1} {y1} {z1} {x2} {y2} {z2} 0.001 {shape}\n{FEED}"), &plain, &[]);
    }
    let level = "1 9 -0.24 0 1 0.24 0 1 0.001";
    assert_reads_as(&format!("CW {level} 2 0.24 0\n{FEED}"), &format!("GW {level}\n{FEED}"), &[]);
}

#[test]
fn a_sheath_is_an_impedance_per_metre() {
    // At 299.8 MHz, (μ₀/2π)(1 − 1/εr) ln 3 is 146.48 nH/m for εr = 3. With εr = 3 − j4 it is 193.36 nH/m and 66.223 Ω/m.
    let deck = |cards: &str| format!("{WIRE}GE\n{cards}\n{FEED}");
    assert_reads_as(&deck("IS 0 1 1 9 3 0 0.003"), &deck("LD 2 1 0 0 0 146.4816e-9"), &[]);
    for loss in ["-4", "0.0667145"] {
        assert_reads_as(
            &deck(&format!("IS 0 1 2 8 3 {loss} 0.003")),
            &deck("LD 2 1 2 8 66.2226 193.3558e-9"),
            &[],
        );
    }
    assert_reads_as(&deck("LD 4 1 2 2 50\nIS 0 1 0 0 3 0 0.003\nIS -1"), &deck("LD 4 1 2 2 50"), &[]);
    assert_reads_as(&deck("IS 0 1 0 0 3 0 0.0005"), &deck(""), &["bare-wire"]);
}

#[test]
fn a_ground_card_may_name_a_file_or_ask_for_what_it_cannot_have() {
    let deck = |ground: &str| format!("GW 1 9 0 0 0.3 0 0 0.78 0.001\nGE 0\n{ground}\n{FEED}");
    for name in ["SOMEX10.NEC", "NOFILE", "0 0 0 0 tables/soil.som"] {
        assert_reads_as(&deck(&format!("GN 2 0 0 0 13 .005 {name}")), &deck("GN 2 0 0 0 13 .005"), &[]);
    }
    assert_reads_as(
        &deck("GN 2 8 0 0 13 .005 1 .001"),
        &deck("GN 0 8 0 0 13 .005 1 .001"),
        &["ambiguous-card"],
    );
    assert_reads_as(&deck("GN 1 0 0 0 13 .005"), &deck("GN 1"), &["unused-field"]);
}

#[test]
fn late_cards_count_only_after_the_only_run_cards() {
    let deck = |cards: &str| format!("{WIRE}GE\n{FEED}{cards}");
    let load = "LD 4 1 2 2 50\n";
    assert_reads_as(
        &deck(&format!("NH\nPT\nRP\n{load}FR 0 1 0 0 290")),
        &deck(&format!("{load}FR 0 1 0 0 290")),
        &["late-cards"],
    );
    assert_reads_as(&deck(&format!("RP\n{load}RP\nFR 0 1 0 0 290")), &deck(""), &[]);
    assert_reads_as(
        &deck(&format!("LD 4 1 7 7 9\nRP\n{load}")),
        &deck(load),
        &["late-cards", "discarded-cards"],
    );
    // A trap is fixed at the first FR card, wherever that stands.
    assert_reads_as(
        &deck("LD 6 1 2 2 50 1e-8\nRP\nFR 0 1 0 0 290"),
        &deck("LD 1 1 2 2 911.062 1e-8\nFR 0 1 0 0 290"),
        &["late-cards"],
    );
    assert_reads_as(&deck(&format!("EN\nnotes\n{load}")), &deck("END\nnotes"), &["ignored-line"]);
    assert_reads_as(&deck("End of the deck"), &deck(""), &[]);
}

#[test]
fn each_structure_has_its_own_runs() {
    let longer = "GW 1 11 0 0 -half 0 0 half 0.001\nGE\nEX 0 1 6\n";
    let deck =
        Deck::parse(&format!("SY half=0.3\n{WIRE}LD 4 1 2 2 50\nEX 5 1 5\nNX\nCE\n{longer}NX\nEN"), &[])
            .unwrap();
    let [first, second] = deck.runs() else { panic!("{deck:?}") };
    assert_eq!((codes(first), codes(second)), (vec!["slope-source"], Vec::new()));
    assert_eq!(impedance(second), impedance(&run(&format!("SY half=0.3\n{longer}"))));
    assert_reads_as(&format!("{WIRE}{FEED}NX\nSP 0 0"), &format!("{WIRE}{FEED}"), &["unread-structure"]);
}

#[test]
fn a_run_that_differs_only_in_its_screen_comes_last() {
    let cards = "GE 1\nGN 0 32 0 0 13 .005 1 .001\nEX 0 1 1\nRP 0\nRP 4\nFR 0 1 0 0 200\nXQ";
    let deck = Deck::parse(&format!("GW 1 9 0 0 0 0 0 0.24 0.001\n{cards}"), &[]).unwrap();
    let has_screen = |run: &Run| run.model().ground().unwrap().screen_in_pattern().is_some();
    let found: Vec<_> =
        deck.runs().iter().map(|run| (run.frequencies()[0].hertz() > 2.5e8, has_screen(run))).collect();
    assert_eq!(found, [(true, false), (false, true), (true, true)]);
}

#[test]
fn the_default_run_has_the_ground_of_the_pattern_card_that_follows_a_near_field_card() {
    let ground = |cards: &str| {
        let screened = "GW 1 9 0 0 0 0 0 0.24 0.001\nGE 1\nGN 0 32 0 0 13 .005 1 .001\nEX 0 1 1";
        run(&format!("{screened}\n{cards}")).model().ground()
    };
    for pattern in ["RP 0", "RP 4", "RP 2", "RP 5", "RP 6"] {
        for cliff in ["", "GD 0 0 0 0 80 4 2 1\n"] {
            assert_eq!(
                ground(&format!("{cliff}NH\nNE\n{pattern}\nRP 3")),
                ground(&format!("{cliff}{pattern}"))
            );
        }
    }
}

#[test]
fn a_flood_of_one_warning_hides_no_other() {
    let found = codes(&run(&format!("{WIRE}GE\n{}EX 5 1 5", "LD 4 1 2 2 1 0 7\n".repeat(30))));
    assert_eq!(found, [&["unused-field"; 20][..], &["more-warnings", "slope-source"]].concat());
}
