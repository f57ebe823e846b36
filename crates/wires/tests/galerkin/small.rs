//! Antennas and lines that are small against the wavelength, where circuit theory has the answer.

use std::f64::consts::{PI, TAU};

use poynting_green::constants::VACUUM_PERMEABILITY;
use poynting_wires::{Conductor, Ground, Load, Wire, WireCurve, WireLayout};

use crate::*;

/// A square loop in the plane y = `y`, with the first of its sides, from (0, 0) to (side, 0), in three segments.
fn square(model: &mut Model, side: f64, y: f64) -> usize {
    let corners = [[side, y, 0.0], [side, y, side], [0.0, y, side], [0.0, y, 0.0]];
    model.add_wire(Wire::polyline(corners, 1e-4).unwrap()).unwrap();
    rod(model, corners[3], corners[0], 1e-4, 3)
}

#[test]
fn a_small_loop_keeps_its_inductance_and_its_radiation_at_any_frequency() {
    let mut model = empty();
    let gap = square(&mut model, 1.0, 0.0);
    feed(&mut model, gap);
    // Grover's formula, for a current on the surface.
    let inductance = 2.0 * VACUUM_PERMEABILITY / PI * (1e4_f64.ln() - 0.774_01);
    for metres in [1e3, 1e4, 1e5, 6e6, 1e9, 1e12] {
        let solution = model.solve(wavelength(metres)).unwrap();
        assert_close(impedance(&solution).im, wavelength(metres).angular() * inductance, 1e-3);
        assert_close(impedance(&solution).re, 31_149.4 / metres.powi(4), 1e-3);
        assert_eq!(codes(&solution), []);
    }
}

#[test]
fn a_small_loop_may_close_through_the_ground() {
    let (mut half, mut whole) = (empty(), empty());
    let arch = [[0.0; 3], [0.0, 0.0, 0.1], [0.0, 0.0, 0.5], [1.0, 0.0, 0.5], [1.0, 0.0, 0.0]];
    half.add_wire(Wire::polyline(arch, 1e-4).unwrap()).unwrap();
    half.set_ground(Ground::perfect());
    feed(&mut half, 0);
    let gap = square(&mut whole, 1.0, 0.0);
    feed(&mut whole, gap);
    let [half, whole] = [half, whole].map(|model| impedance(&model.solve(wavelength(1e7)).unwrap()));
    assert_close(2.0 * half.im, whole.im, 1e-4);
    assert_close(2.0 * half.re, whole.re, 1e-4);
}

#[test]
fn a_ring_has_its_inductance_and_shares_its_flux_as_maxwell_found() {
    let mut layout = WireLayout::new();
    for height in [0.0, 1.0] {
        let ring = layout
            .add_wire(WireCurve::arc([0.0; 3], Direction::Z, [1.0, 0.0, height], TAU).unwrap(), 1e-3)
            .unwrap();
        layout.add_feed(ring.middle(0.01).unwrap(), Feed::voltage(1.0).unwrap()).unwrap();
    }
    let mains = Frequency::from_hertz(50.0).unwrap();
    let matrix = layout.model().unwrap().solve(mains).unwrap().impedance_matrix().unwrap();
    let henries = |row: usize| matrix[(row, 0)].im / mains.angular() / VACUUM_PERMEABILITY;
    assert_close(henries(0), 8e3_f64.ln() - 2.0, 1e-3);
    // (2/k − k) K − 2E/k at k² = 0.8.
    assert_close(henries(1), 0.393_175, 2e-3);
    assert_close(matrix[(0, 0)].re, 31_149.4 * (PI / mains.wavelength().powi(2)).powi(2), 2e-3);
}

#[test]
fn a_short_dipole_keeps_its_capacitance_and_its_radiation_at_any_frequency() {
    let model = with_accuracy(&dipole(1.0, 1e-3, 21), 1e-4);
    let [first, second] = [1e3, 1e9].map(|metres| {
        let solution = model.solve(wavelength(metres)).unwrap();
        assert_close(pattern(&solution).peak_gain().unwrap(), 1.5, 1e-5);
        (impedance(&solution).re * metres * metres, impedance(&solution).im / metres)
    });
    assert_close(first.0, second.0, 1e-4);
    assert_close(first.1, second.1, 1e-4);
}

#[test]
fn two_close_wires_are_a_transmission_line() {
    for (spacing, radius, skew) in [(1e-3, 1e-4, 0.0), (1e-4, 1e-7, 0.0), (1e-3, 1e-5, 1e-6)] {
        let mut model = empty();
        let corners =
            [[0.0, spacing, 0.0], [0.0; 3], [0.125, 0.0, 0.0], [0.125, spacing, skew], [0.0, spacing, 0.0]];
        model.add_wire(Wire::polyline(corners, radius).unwrap()).unwrap();
        feed(&mut model, 0);
        // A shorted eighth of a wavelength has the line's own impedance as its reactance. The ends add a little length.
        let line = 119.917 * (0.5 * spacing / radius).acosh();
        assert_close(impedance(&solved(&model)).im, line, 30.0 * spacing);
    }
}

#[test]
fn a_load_of_any_size_is_in_series_with_its_gap() {
    let bare = impedance(&solved(&with_accuracy(&dipole(0.48, 1e-3, 11), 1e-5)));
    let mut open = dipole(0.48, 1e-3, 11);
    open.add_feed(2, Feed::current(0.0).unwrap()).unwrap();
    for ohms in [1e10, 1e20, 1e50] {
        let [at_feed, elsewhere] = [5, 2].map(|segment| {
            let mut model = dipole(0.48, 1e-3, 11);
            model.add_load(segment..segment + 1, Load::impedance(ohms).unwrap()).unwrap();
            impedance(&solved(&model))
        });
        assert_close(at_feed, bare + ohms, 1e-9);
        assert_close(elsewhere, impedance(&solved(&open)), 5e-3);
    }
}

#[test]
fn a_copper_loop_on_the_mains_has_an_efficiency() {
    let mut model = empty();
    let gap = square(&mut model, 1.0, 0.0);
    feed(&mut model, gap);
    model.add_load(0..6, Load::conductor(Conductor::new(5.8e7).unwrap())).unwrap();
    for hertz in [50.0, 60.0] {
        let solution = model.solve(Frequency::from_hertz(hertz).unwrap()).unwrap();
        let (radiation, copper) =
            (31_149.4 / solution.frequency().wavelength().powi(4), 4.0 / (5.8e7 * PI * 1e-8));
        assert_close(pattern(&solution).efficiency(), radiation / copper, 1e-3);
        assert_eq!(codes(&solution), []);
    }
}

#[test]
fn where_rounding_takes_over_the_estimate_says_so() {
    let mut model = empty();
    let middle = rod(&mut model, [-0.5, 0.0, 0.5], [0.5, 0.0, 0.5], 1e-3, 11);
    feed(&mut model, middle);
    model.set_ground(Ground::perfect());
    for metres in [1e4, 1e6, 6e6] {
        // A dipole and its opposite image are a quadrupole, whose gain over the half-space is 7.5.
        let solution = model.solve(wavelength(metres)).unwrap();
        let miss_db = 10.0 * (pattern(&solution).peak_gain().unwrap() / 7.5).log10();
        assert!(miss_db.abs() < solution.error_estimate().unwrap().gain_db, "{metres}: {miss_db}");
    }
}
