//! Lossy lines, against their definition and a ladder of lumped parts.

use poynting_wires::{Cable, Network};

use crate::*;

/// A feed on a tiny wire, joined by a network to another such wire that is shunted by an admittance.
fn terminated(network: Network, admittance: f64) -> Model {
    let mut model = empty();
    let [near, far] = [0.0, 1.0].map(|x| rod(&mut model, [x, 0.0, 0.0], [x, 0.0, 1e-9], 1e-12, 3));
    feed(&mut model, near);
    model.add_network(near, far, network.with_shunts(0.0, admittance).unwrap()).unwrap();
    model
}

#[test]
fn a_matched_cable_loses_its_decibels() {
    let plain = Cable::new(50.0, 0.66).unwrap();
    let cable = plain
        .with_conductor_loss_db_per_metre(0.02, wavelength(4.0))
        .unwrap()
        .with_dielectric_loss_db_per_metre(0.01, wavelength(4.0))
        .unwrap();
    // At four times the frequency, the first loss has doubled and the second is four times as much.
    assert_close(cable.loss_db_per_metre(wavelength(1.0)), 0.08, 1e-5);
    let (input, length) = (1.0 / (2.0 * 50.0), 37.5);
    let mut model = terminated(Network::cable(cable, length).unwrap(), 0.02);
    let far = 4;
    model.add_feed(far, Feed::current(0.0).unwrap()).unwrap();
    let solution = solved(&model);
    assert_close(solution.feeds()[1].voltage.norm_sqr(), 10_f64.powf(-0.3), 1e-3);
    assert_close(solution.loss_power(), input, 1e-3);
    assert_close(impedance(&solved(&terminated(Network::cable(cable, 1e9).unwrap(), 0.0))), 50.0, 1e-3);
}

#[test]
fn a_stub_is_the_limit_of_a_ladder() {
    let (length, velocity, decibels, sections) = (0.1, 0.7, 3.0, 20_000);
    let cable = Cable::new(75.0, velocity)
        .unwrap()
        .with_conductor_loss_db_per_metre(decibels, wavelength(1.0))
        .unwrap();
    let (step, beta) = (length / f64::from(sections), std::f64::consts::TAU / velocity);
    let (series, shunt) = (
        75.0 * Complex64::new(2.0 * decibels / 8.685_89, beta) * step,
        Complex64::new(0.0, beta / 75.0) * step,
    );
    for end in [1e-9, 1e9] {
        let ladder = (0..sections)
            .fold(Complex64::from(1.0 / end), |z, _| ((z + 0.5 * series).inv() + shunt).inv() + 0.5 * series);
        let found = impedance(&solved(&terminated(Network::cable(cable, length).unwrap(), end)));
        assert_close(found.re, ladder.re, 1e-5);
        assert_close(found.im, ladder.im, 1e-5);
    }
}

#[test]
fn a_cable_without_loss_is_a_longer_line_and_bad_ones_are_refused() {
    let networks = [Network::cable(Cable::new(50.0, 0.5).unwrap(), 0.2), Network::line(50.0, 0.4)];
    let [cable, line] = networks.map(|network| impedance(&solved(&terminated(network.unwrap(), 0.01))));
    assert_eq!(cable, line);
    for (ohms, velocity) in [(50.0, 66.0), (50.0, 0.0), (-1.0, 0.5), (50.0, f64::NAN)] {
        assert!(Cable::new(ohms, velocity).is_err());
    }
    assert!(Cable::new(50.0, 1.0).unwrap().with_conductor_loss_db_per_metre(-1.0, wavelength(1.0)).is_err());
}
