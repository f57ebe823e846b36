use std::f64::consts::{PI, TAU};

use fearless_simd::Level;
use poynting_green::constants::VACUUM_PERMEABILITY;
use poynting_green::{Complex64, Frequency, Medium, Vector, Wave};
use poynting_numerics::quadrature::gauss_on;

use super::kernel::{self, Samples, Wavenumber};
use super::rule::Rule;
use super::{Integrator, Tube, Workspace};
use crate::formula::{self, MODES};
use crate::structure::Ground;

fn tube(start: [f64; 3], end: [f64; 3], radius: f64, modes: usize) -> Tube {
    let (start, end) = (Vector::from(start), Vector::from(end));
    Tube {
        centre: 0.5 * (start + end),
        axis: (end - start).normalize(),
        half: 0.5 * (end - start).norm(),
        radius,
        modes,
        is_buried: false,
    }
}

fn wave(wavelength: f64) -> Wave {
    Wave::free_space(Frequency::from_hertz(299_792_458.0 / wavelength).unwrap())
}

type Block = [[Complex64; MODES]; MODES];

fn block(wavelength: f64, ground: Option<Ground>, tolerance: f64, a: &Tube, b: &Tube) -> Block {
    let (integrator, mut values) =
        (Integrator::new(wave(wavelength), ground, tolerance).unwrap(), Vec::new());
    integrator.block(a, b, &mut Workspace::default(), &mut values).unwrap();
    let mut block = Block::default();
    block
        .iter_mut()
        .zip(values.chunks(b.modes))
        .for_each(|(row, values)| row[..b.modes].copy_from_slice(values));
    block
}

/// The inductance between two uniform currents, in henries.
fn inductance(a: &Tube, b: &Tube) -> f64 {
    block(1e9, None, 1e-10, a, b)[0][0].im / wave(1e9).frequency().angular()
}

/// The kernel between the centres of two tubes.
fn kernel_at(k: f64, a: &Tube, b: &Tube, least_distance: f64) -> Complex64 {
    let mut rule = Rule { x: vec![0.0], y: vec![0.0], weights: vec![1.0], least_distance, ..Rule::default() };
    let mut samples = Samples::default();
    kernel::sample(Level::new(), Wavenumber::Air(k), a, b, &mut rule, &mut samples);
    Complex64::new(samples.re[0], samples.im[0] - k)
}

/// The mean of e^{−jkR}/R over the rings round those centres, by the trapezoidal rule.
fn ring_mean(k: f64, a: &Tube, b: &Tube) -> Complex64 {
    const POINTS: usize = 400;
    let ring = |tube: &Tube| {
        let u = tube.axis.cross(&Vector::new(0.3, 0.7, 0.2)).normalize();
        let at =
            |angle: f64| tube.centre + tube.radius * (angle.cos() * u + angle.sin() * tube.axis.cross(&u));
        (0..POINTS).map(|i| at(TAU * i as f64 / POINTS as f64)).collect::<Vec<_>>()
    };
    let others = ring(b);
    let distances = ring(a).into_iter().flat_map(|p| others.iter().map(move |q| (p - q).norm()));
    distances.map(|r| Complex64::cis(-k * r) / r).sum::<Complex64>() / (POINTS * POINTS) as f64
}

#[test]
fn on_a_common_axis_the_static_kernel_is_the_mean_over_both_rings() {
    for (z, radius) in [(0.1, 1.0), (0.0, 0.5), (1.0, 0.9), (5.0, 0.01), (40.0, 1.0)] {
        let (a, b) = (
            tube([0.0, 0.0, -1.0], [0.0, 0.0, 1.0], 1.0, 1),
            tube([0.0, 0.0, z - 1.0], [0.0, 0.0, z + 1.0], radius, 1),
        );
        assert!((kernel_at(1e-9, &a, &b, z).re / ring_mean(1e-9, &a, &b).re - 1.0).abs() < 1e-10, "{z}");
    }
}

#[test]
fn between_parallel_wires_the_kernel_is_that_mean_to_the_fourth_order() {
    let a = tube([0.0, 0.0, -1.0], [0.0, 0.0, 1.0], 1.0, 1);
    for distance in [6.0, 20.0, 60.0] {
        for place in [[1.0, 0.0, 0.0], [0.6, 0.0, 0.8], [0.0, 0.8, -0.6]] {
            let b = Tube { centre: distance * Vector::from(place), radius: 0.7, ..a };
            let found = kernel_at(1e-9, &a, &b, distance).re;
            assert!((found / ring_mean(1e-9, &a, &b).re - 1.0).abs() < 6.0 / distance.powi(4), "{distance}");
            // The vector code is the proved formula.
            let lateral = a.project(b.centre).1 + 0.49 * b.project(b.centre).1;
            let proved = formula::ring_potential(
                [1.0, 0.49].map(Complex64::from),
                (distance * distance).into(),
                lateral.into(),
            );
            assert!((kernel_at(1e-9, &a, &b, f64::INFINITY).re / proved.re - 1.0).abs() < 1e-14);
        }
    }
}

#[test]
fn the_wave_in_the_kernel_is_right_to_the_square_of_the_radius() {
    let (k, a) = (0.02, tube([0.0, 0.0, -1.0], [0.0, 0.0, 1.0], 1.0, 1));
    for z in [0.5, 14.9, 15.1, 100.0, 1000.0] {
        let b = Tube { centre: Vector::new(0.0, 0.0, z), ..a };
        let (found, mean) = (kernel_at(k, &a, &b, z), ring_mean(k, &a, &b));
        assert!((found - mean).norm() < 0.5 * k * k * mean.norm(), "{z}");
        assert!((found.im + (k * z).sin() / z).abs() < 1e-15 * k, "{z}");
    }
}

#[test]
fn a_tube_has_its_known_inductance() {
    // The expansion for a current on the surface, whose next term is of the fourth order in the radius.
    for radius in [1e-2_f64, 1e-4, 1e-7] {
        let wire = tube([0.0; 3], [1.0, 0.0, 0.0], radius, 3);
        let known = VACUUM_PERMEABILITY / TAU
            * ((2.0 / radius).ln() - 1.0 + 4.0 * radius / PI - 0.5 * radius * radius);
        assert!((inductance(&wire, &wire) / known - 1.0).abs() < 1e-8, "{radius}");
    }
}

#[test]
fn wires_that_meet_or_run_side_by_side_have_neumanns_mutual_inductance() {
    let first = tube([0.0; 3], [1.0, 0.0, 0.0], 1e-12, 3);
    for (angle, length) in [(0.01_f64, 1.0), (0.7, 0.1), (2.0, 3.0), (3.1, 1.0)] {
        let (x, y) = (length * angle.cos(), length * angle.sin());
        let ends = (x - 1.0).hypot(y);
        let known = VACUUM_PERMEABILITY / TAU
            * angle.cos()
            * ((length / (1.0 + ends)).atanh() + length * (1.0 / (length + ends)).atanh());
        assert!(
            (inductance(&first, &tube([0.0; 3], [x, y, 0.0], 1e-12, 3)) / known - 1.0).abs() < 1e-8,
            "{angle}"
        );
    }
    for distance in [1e-5_f64, 0.03, 0.8, 20.0] {
        let known = VACUUM_PERMEABILITY / TAU * (distance.recip().asinh() - distance.hypot(1.0) + distance);
        assert!(
            (inductance(&first, &tube([0.0, distance, 0.0], [1.0, distance, 0.0], 1e-12, 3)) / known - 1.0)
                .abs()
                < 1e-8
        );
    }
}

#[test]
fn every_mode_agrees_with_a_plain_double_sum() {
    let (a, k) = (tube([0.0; 3], [0.3, 0.0, 0.0], 1e-9, MODES), TAU);
    for b in [
        tube([0.5, 0.05, 0.0], [0.1, 0.05, 0.0], 1e-9, MODES),
        tube([0.1, 0.05, -0.1], [0.2, 0.06, 0.1], 1e-9, MODES),
    ] {
        let (mut sums, found) = (Block::default(), block(1.0, None, 1e-11, &a, &b));
        let samples = |tube: &Tube| -> Vec<_> {
            let sample = |(x, weight)| {
                let (legendre, modes) = (crate::profile::legendre(x), crate::profile::modes(x));
                let slopes: [f64; MODES] =
                    std::array::from_fn(|n| if n == 0 { 0.0 } else { legendre[n - 1] / tube.half });
                (tube.point(x), weight * tube.half, modes, slopes)
            };
            gauss_on(120, -1.0, 1.0).map(sample).collect()
        };
        let others = samples(&b);
        for ((p, u, f, df), (q, v, g, dg)) in
            samples(&a).iter().flat_map(|own| others.iter().map(move |other| (own, other)))
        {
            let green = (Complex64::cis(-k * (p - q).norm()) / (p - q).norm() + Complex64::I * k) * u * v;
            for (i, j) in (0..MODES).flat_map(|i| (0..MODES).map(move |j| (i, j))) {
                sums[i][j] += green * (a.axis.dot(&b.axis) * f[i] * g[j] - df[i] * dg[j] / (k * k));
            }
        }
        let unit = wave(1.0).constants().impedivity() / (4.0 * PI);
        assert!(
            sums.iter()
                .flatten()
                .zip(found.iter().flatten())
                .all(|(sum, found)| (sum * unit - found).norm() < 1e-8)
        );
    }
}

/// The error of a block at a tolerance, over that tolerance and the impedances that the two elements have by themselves.
fn miss(ground: Option<Ground>, tolerance: f64, a: &Tube, b: &Tube) -> f64 {
    let [rough, fine] = [tolerance, 1e-10].map(|tolerance| block(1.0, ground, tolerance, a, b));
    let [own_a, own_b] = [a, b].map(|tube| {
        // A smooth current has far less of each higher mode.
        let size = |mode: usize| if mode == 0 { TAU * tube.half } else { 2.0_f64.powi(mode as i32 - 1) };
        std::array::from_fn::<_, MODES, _>(|mode| size(mode) * (30.0 / (TAU * tube.half)).sqrt())
    });
    let pairs = (0..a.modes).flat_map(|i| (0..b.modes).map(move |j| (i, j)));
    pairs
        .map(|(i, j)| (rough[i][j] - fine[i][j]).norm() / (own_a[i] * own_b[j] * tolerance))
        .max_by(f64::total_cmp)
        .unwrap()
}

#[test]
fn the_rules_meet_their_tolerance() {
    let soil = Some(Ground::soil(Medium::new(13.0, 1.0, 0.05).unwrap()));
    let places =
        [(0.0, 0.0_f64), (0.0, 0.3), (0.0, 1.6), (0.0, 3.0), (0.1, 0.0), (0.1, 1.0), (1.0, 0.5), (30.0, 1.0)];
    for (ground, height, radius) in
        [(None, 0.0, 1e-3), (None, 0.0, 1e-6), (soil, 0.3, 1e-3), (soil, 0.003, 1e-3)]
    {
        for (length, other) in [(0.4, 0.4), (0.4, 0.02), (0.03, 0.03), (0.003, 0.0004)] {
            let a = tube([-length, 0.0, height], [0.0, 0.0, height], radius, 5);
            let others = places.map(|(gap, angle)| {
                tube(
                    [gap * length, 0.0, height],
                    [gap * length + other * angle.cos(), other * angle.sin(), height],
                    radius,
                    5,
                )
            });
            // An element's own impedance is this many times its scale.
            let own = 2.0 * (length / radius).ln_1p();
            for b in others.iter().chain([&a]) {
                assert!(miss(ground, 1e-5, &a, b) < own, "{}: {a:?}, {b:?}", miss(ground, 1e-5, &a, b));
            }
        }
    }
}
