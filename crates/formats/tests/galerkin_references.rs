//! The Galerkin method against other methods. `--nocapture` prints the deviations.

use poynting_formats::Deck;
use poynting_green::{Complex64, Tolerance};
use poynting_metrics::Pattern;
use poynting_wires::{Method, Solution};

fn solved(name: &str) -> Solution {
    let path = format!("{}/tests/data/solver/{name}.nec", env!("CARGO_MANIFEST_DIR"));
    let deck = Deck::parse(&std::fs::read_to_string(path).unwrap(), &[]).unwrap();
    let mut model = deck.runs()[0].model().clone();
    model.set_method(Method::Galerkin);
    model.solve(deck.runs()[0].frequencies()[0]).unwrap()
}

fn impedance(name: &str) -> Complex64 {
    solved(name).feeds()[0].impedance().unwrap()
}

fn gain_dbi(name: &str) -> f64 {
    10.0 * Pattern::new(solved(name), Tolerance::new(1e-6).unwrap()).unwrap().peak_gain().unwrap().log10()
}

fn compare(cases: &[(&str, f64, f64)], limit: impl Fn(f64) -> f64) {
    for &(name, resistance, reactance) in cases {
        let (found, known) = (impedance(name), Complex64::new(resistance, reactance));
        let miss = (found - known).norm();
        println!("{name}: {found:.2} Ω, off by {miss:.2} Ω or {:.2}%", 100.0 * miss / known.norm());
        assert!(miss < limit(known.norm()), "{name}: {found} for {known}");
    }
}

/// The references are those of data/solver/revolution.py, which makes no wire approximation.
#[test]
fn bodies_of_revolution_agree_with_finite_elements() {
    let cases = [
        ("uniform-dipole", 72.22, 1.20),
        ("short-feed", 71.20, -5.73),
        ("stepped-five", 74.89, -2.80),
        ("stepped-steep", 76.79, 0.21),
        ("stepped-fat-centre", 72.01, -14.02),
        ("monopole", 42.64, 24.81),
        ("narrow-gap", 378.39, -508.71),
        ("disc-hat", 10.75, -108.98),
        ("thick-jacket", 47.14, -68.41),
        ("air-jacket", 74.95, 11.46),
        ("jacket", 66.29, -7.02),
        ("jacket-short", 0.43, -4479.0),
    ];
    compare(&cases, |size| (0.01 * size).max(1.0));
}

#[test]
fn buried_bodies_of_revolution_agree_with_finite_elements_and_balance_their_power() {
    let cases = [
        ("rod", 97.23, 38.07),
        ("mast-on-rod", 122.16, 1.95),
        ("buried-dipole", 116.58, 22.76),
        ("buried-jacket", 101.97, -20.06),
        ("rod-in-sea", 43.54, 25.26),
        ("tower-in-sea", 38.76, 6.06),
        ("tower-on-rod", 60.02, 14.90),
        ("jacket-in-sea", 12.75, -164.69),
    ];
    compare(&cases, |size| (0.01 * size).max(1.0));
    for (name, ..) in cases {
        let tolerance = Tolerance::new(1e-5).unwrap();
        let budget = Pattern::new(solved(name), tolerance).unwrap().power_budget(tolerance).unwrap();
        println!("{name}: the balance is off by {:.0e}", budget.balance.unwrap() - 1.0);
        assert!((budget.balance.unwrap() - 1.0).abs() < 3e-3, "{name}");
    }
}

#[test]
fn buried_radials_agree_with_momwire() {
    compare(&[("radials-4", 61.4, 22.8), ("radials-16", 46.8, 14.9)], |size| 0.02 * size);
}

/// The references are those of momwire and of a second Galerkin code, on even meshes.
#[test]
fn other_shapes_agree_with_other_galerkin_codes() {
    let cases = [
        ("folded-unequal", 509.7, -24.7),
        ("close-wires", 57.8, -56.4),
        ("fan", 15.0, -183.0),
        ("stepped-yagi", 26.9, -13.3),
        ("gamma-over-soil", 33.3, 107.5),
    ];
    compare(&cases, |size| 0.02 * size);
    assert!((gain_dbi("stepped-yagi") - 7.9).abs() < 0.1);
    assert!((gain_dbi("coupled-loop") + 7.65).abs() < 0.1);
}

#[test]
fn a_tiny_loop_agrees_with_its_closed_forms() {
    let found = impedance("tiny-loop");
    assert!((found.re / 9.88e-21 - 1.0).abs() < 1e-3 && (found.im / 6.61e-3 - 1.0).abs() < 1e-3, "{found}");
    assert!((gain_dbi("tiny-loop") - 1.761).abs() < 1e-3);
}
