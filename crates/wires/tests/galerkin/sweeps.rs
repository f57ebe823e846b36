//! Interpolation over frequency, against a solution at each.

use poynting_wires::{Load, Wire};

use crate::*;

fn steps(from: f64, to: f64, count: usize) -> Vec<Frequency> {
    let hertz =
        |step: usize| wavelength(1.0).hertz() * (from + (to - from) * step as f64 / (count - 1) as f64);
    (0..count).map(|step| Frequency::from_hertz(hertz(step)).unwrap()).collect()
}

/// Checks the swept solutions that are `chosen`, and gives all.
fn check(model: &Model, frequencies: &[Frequency], chosen: impl Fn(usize) -> bool) -> Vec<Solution> {
    let swept: Vec<_> = model.sweep(frequencies, Ok).into_iter().map(Result::unwrap).collect();
    for (index, (solution, &frequency)) in swept.iter().zip(frequencies).enumerate() {
        assert!(solution.frequency() == frequency && solution.error_estimate().unwrap().relative <= 0.005);
        if chosen(index) {
            let fine = with_accuracy(model, 1e-4).solve(frequency).unwrap();
            assert!((impedance(solution) - impedance(&fine)).norm() < error(solution), "{frequency:?}");
            let pattern = pattern(solution);
            assert_close(pattern.radiated_power().value + solution.loss_power(), pattern.input_power(), 1e-3);
        }
    }
    swept
}

#[test]
fn a_wide_sweep_in_any_order_agrees_with_single_solutions() {
    let mut model = dipole(0.48, 1e-3, 21);
    rod(&mut model, [0.15, 0.0, -0.26], [0.15, 0.1, 0.26], 2e-3, 1);
    let mut frequencies = steps(3.0, 0.2, 400);
    frequencies.extend([frequencies[7]; 20]);
    check(&model, &frequencies, |index| index % 23 == 0);
}

#[test]
fn a_sharp_resonance_between_the_samples_is_not_missed() {
    for (distance, least_effect) in [(0.03, 0.3), (0.25, 0.003)] {
        // A loop that a capacitor tunes, with a Q of over 1,000, beside a dipole.
        let mut model = dipole(0.48, 1e-3, 21);
        let corners = [[0.0, 0.0], [0.0, 0.004], [0.0, 0.03], [0.03, 0.03], [0.03, 0.0], [0.0, 0.0]];
        let gap = model
            .add_wire(Wire::polyline(corners.map(|[x, z]| [distance + x, 0.0, z]), 2e-4).unwrap())
            .unwrap()
            .start;
        let mut probed = model.clone();
        feed(&mut probed, gap);
        let at = wavelength(1.0 / 1.0371);
        let own = with_accuracy(&probed, 1e-5).solve(at).unwrap().impedance_matrix().unwrap()[(1, 1)];
        assert!(own.im / own.re > 1000.0);
        model
            .add_load(gap..gap + 1, Load::series(None, None, Some((at.angular() * own.im).recip())).unwrap())
            .unwrap();

        let swept =
            check(&model, &steps(0.9, 1.2, 3001), |index| (1360..1385).contains(&index) && index % 3 == 0);
        let smooth = 0.5 * (impedance(&swept[1271]) + impedance(&swept[1471]));
        let effect = swept[1361..1381]
            .iter()
            .map(|solution| (impedance(solution) / smooth - 1.0).norm())
            .fold(0.0, f64::max);
        assert!(effect > least_effect, "{effect}");
    }
}

#[test]
fn a_frequency_that_fails_loses_no_other() {
    let results = dipole(0.48, 0.01, 5).sweep(&steps(14.0, 16.0, 40), |_| Ok(()));
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [[true; 20], [false; 20]].concat());
}

#[test]
fn a_small_antenna_keeps_its_resistance() {
    for size in [3e-6, 3e-4, 0.02, 0.06] {
        check(&dipole(size, 2e-3 * size, 21), &steps(1.0, 1.5, 51), |_| true);
    }
}
