//! The estimate of the error, and the mesh's independence of the user's segments.

use poynting_green::Medium;
use poynting_wires::{Ground, Load, Wire};
use proptest::prelude::*;

use crate::*;

/// A bent wire with a branch of another radius, and a parasitic wire beside it.
fn branched(points: [[f64; 3]; 4], radii: [f64; 2], cuts: usize) -> Model {
    let mut model = empty();
    let [first, second, third, fourth] = points;
    rod(&mut model, [0.0, 0.0, 0.49], [0.0, 0.0, 0.51], radii[0], 1);
    rod(&mut model, [0.0, 0.0, 0.51], [first[0], first[1], 0.7 + 0.3 * first[2]], radii[0], cuts);
    rod(&mut model, [0.0, 0.0, 0.49], [second[0], second[1], 0.3 + 0.3 * second[2]], radii[1], cuts + 1);
    rod(&mut model, [0.0, 0.0, 0.49], [0.4 + third[0], third[1], 0.45], radii[1], 2 * cuts);
    rod(&mut model, [-0.35, fourth[0] - 0.24, 0.5], [-0.35, 0.24, 0.5 + fourth[2]], radii[0], cuts);
    feed(&mut model, 0);
    model
}

fn gain_db(solution: &Solution) -> f64 {
    10.0 * pattern(solution).peak_gain().unwrap().log10()
}

proptest! {
    #![proptest_config(poynting_testing::cases(24))]

    #[test]
    fn the_estimate_covers_the_error_and_the_cuts_change_nothing(
        points in prop::array::uniform4(prop::array::uniform3(-0.25..0.25)),
        exponents in prop::array::uniform2(-5.0..-2.5_f64),
        cuts in 2..9_usize,
        is_over_soil: bool,
    ) {
        let [model, recut] = [1, cuts].map(|cuts| {
            let mut model = branched(points, exponents.map(|exponent| 10_f64.powf(exponent)), cuts);
            model.set_ground(is_over_soil.then(|| Ground::soil(Medium::new(5.0, 1.0, 0.02).unwrap())));
            model
        });
        let (usual, fine) = (solved(&model), solved(&with_accuracy(&model, 2e-5)));
        let estimate = usual.error_estimate().unwrap();
        prop_assert!(estimate.relative <= 0.005 && fine.error_estimate().unwrap().relative <= 2e-5);
        prop_assert!((impedance(&usual) - impedance(&fine)).norm() < error(&usual));
        prop_assert!((gain_db(&usual) - gain_db(&fine)).abs() < estimate.gain_db);
        prop_assert!((impedance(&solved(&recut)) - impedance(&usual)).norm() < 1e-3 * error(&usual));
    }
}

#[test]
fn the_estimate_follows_the_error_down() {
    let mut tuned = empty();
    let corners =
        [[-0.003, 0.0], [0.003, 0.0], [0.02, 0.0], [0.02, 0.04], [-0.02, 0.04], [-0.02, 0.0], [-0.003, 0.0]];
    tuned.add_wire(Wire::polyline(corners.map(|[x, y]| [x, y, 0.0]), 4e-4).unwrap()).unwrap();
    feed(&mut tuned, 0);
    let reactance = impedance(&solved(&tuned)).im;
    tuned.add_load(0..1, Load::impedance(Complex64::new(1.0, -reactance)).unwrap()).unwrap();
    // The last dipole's segments are a twentieth of its radius long.
    for model in [dipole(0.47, 1e-3, 21), dipole(2.9, 1e-6, 5), dipole(0.4, 0.01, 801), tuned] {
        let limit = impedance(&solved(&with_accuracy(&model, 1e-6)));
        for accuracy in [5e-3, 5e-4, 5e-5] {
            let solution = solved(&with_accuracy(&model, accuracy));
            let miss = (impedance(&solution) - limit).norm();
            assert!(
                miss < error(&solution) && error(&solution) < 10.0 * miss,
                "{miss} for {}",
                error(&solution)
            );
            assert!(error(&solution) <= accuracy * impedance(&solution).norm());
        }
    }
}

#[test]
fn an_accuracy_that_is_out_of_reach_gives_the_best_and_says_so() {
    let mut model = with_accuracy(&dipole(0.47, 1e-3, 21), 1e-6);
    let limit = impedance(&solved(&model));
    model.set_unknown_limit(40);
    let best = solved(&model);
    assert_eq!(codes(&best), [DiagnosticCode::AccuracyMissed]);
    assert!(best.unknowns() <= 40 && (impedance(&best) - limit).norm() < error(&best));
    assert_eq!(best.diagnostics()[0].number("relative_error"), Some(best.error_estimate().unwrap().relative));
    model.set_unknown_limit(5);
    assert!(matches!(model.solve(wavelength(1.0)), Err(poynting_green::Error::TooLarge { .. })));
}

#[test]
fn kept_factors_serve_for_another_drive_of_the_same_gaps() {
    let with_feeds = |feeds: &[(usize, f64)]| {
        let mut model = empty();
        rod(&mut model, [0.0; 3], [0.0, 0.0, 0.9], 1e-3, 21);
        feeds
            .iter()
            .for_each(|&(segment, volts)| model.add_feed(segment, Feed::voltage(volts).unwrap()).unwrap());
        model
    };
    let (first, second) = (with_feeds(&[(5, 1.0), (15, 1.0)]), with_feeds(&[(15, 2.0), (5, -1.0)]));
    let factors = first.factorize(wavelength(1.0)).unwrap();
    assert_eq!(factors.solve(&first).unwrap().feeds(), solved(&first).feeds());
    let kept = factors.solve(&second).unwrap();
    assert!((impedance(&kept) - impedance(&solved(&with_accuracy(&second, 1e-5)))).norm() < error(&kept));
    assert!(factors.solve(&with_feeds(&[(6, 1.0)])).unwrap_err().to_string().contains("gaps"));
}
