//! Decks that cover every card, against the values in `decks/reference.tsv`.
#![cfg(feature = "decks")]

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::path::Path;

use poynting_formats::Deck;
use poynting_green::{Complex64, Direction, Source, Tolerance, Vector};
use poynting_wires::Solution;

const REFERENCE: &str = include_str!("decks/reference.tsv");

fn solve(name: &str) -> Solution {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/decks/{name}.nec"));
    let deck = Deck::parse(&std::fs::read_to_string(path).unwrap(), &[]).unwrap();
    let run = &deck.runs()[0];
    run.model().solve(run.frequencies()[0]).unwrap()
}

/// |found − expected|/|expected|, with `expected` as real and imaginary parts.
fn deviation(found: &[Complex64], expected: &[f64]) -> f64 {
    assert_eq!(2 * found.len(), expected.len());
    let misses = found
        .iter()
        .zip(expected.chunks(2))
        .map(|(z, parts)| (z - Complex64::new(parts[0], parts[1])).norm_sqr());
    (misses.sum::<f64>() / expected.iter().map(|part| part * part).sum::<f64>()).sqrt()
}

/// Asserts that `miss` is within `limit` on every row of a quantity. It gets the row's rank within its deck.
fn compare(quantity: &str, limit: f64, miss: impl Fn(&Solution, usize, &[f64]) -> f64) {
    let mut decks = BTreeMap::<_, Vec<Vec<f64>>>::new();
    for cells in REFERENCE.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        if cells.get(1) == Some(&quantity) {
            decks
                .entry(cells[0])
                .or_default()
                .push(cells[2..].iter().map(|cell| cell.parse().unwrap()).collect());
        }
    }
    assert!(decks.len() >= 15);
    let mut failed = Vec::new();
    for (name, rows) in decks {
        let solution = solve(name);
        let misses = rows.iter().enumerate().map(|(rank, row)| miss(&solution, rank, row).abs());
        let worst = misses.max_by(f64::total_cmp).unwrap();
        println!("{quantity} {name}: {worst:.1e}");
        failed.extend((!(worst <= limit)).then_some(name));
    }
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn impedances_agree_to_a_tenth_of_a_percent() {
    compare("impedance", 0.001, |solution, port, row| {
        deviation(&[solution.feeds()[port].impedance().unwrap()], row)
    });
}

#[test]
fn gains_agree_to_a_tenth_of_a_decibel() {
    compare("gain", 0.1, |solution, _, row| {
        let field =
            solution.far_field(Direction::from_degrees(row[0], row[1]).unwrap(), Tolerance::DEFAULT).unwrap();
        let input = solution.input_power(Tolerance::DEFAULT).unwrap().unwrap();
        10.0 * (TAU * field.value.norm_squared() / (solution.wave().impedance().re * input)).log10() - row[2]
    });
}

#[test]
fn far_fields_agree_to_one_percent_in_phase_and_polarisation() {
    compare("far", 0.01, |solution, _, row| {
        let field =
            solution.far_field(Direction::from_degrees(row[0], row[1]).unwrap(), Tolerance::DEFAULT).unwrap();
        deviation(&[field.value.theta, field.value.phi], &row[2..])
    });
}

#[test]
fn near_fields_agree_to_one_percent() {
    let fields = |solution: &Solution, row: &[f64]| {
        solution.fields(Vector::from_row_slice(&row[..3]), Tolerance::new(1e-4).unwrap()).unwrap().value
    };
    compare("electric", 0.01, |solution, _, row| {
        deviation(fields(solution, row).electric.as_slice(), &row[3..])
    });
    compare("magnetic", 0.01, |solution, _, row| {
        deviation(fields(solution, row).magnetic.as_slice(), &row[3..])
    });
}
