use std::f64::consts::PI;

use fearless_simd::Level;
use poynting_green::{Complex64, Frequency, Vector, Wave};
use poynting_numerics::quadrature::{graded_breaks, integrate_scalar};

use super::arrays::{Observers, Voltages};
use super::field::Radiator;
use crate::formula;
use crate::profile::Shape;
use crate::structure::Segment;

const TERMS: [Shape<f64>; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

fn source(length: f64, radius: f64) -> Segment {
    Segment { start: Vector::z() * (-0.5 * length), end: Vector::z() * (0.5 * length), radius, tag: 0 }
}

/// E_z and E_ρ/ρ of the segment along z, at a wavelength of 1 m, from the generic formula.
fn exact(length: f64, shape: Shape<f64>, rho_squared: f64, z: f64) -> [Complex64; 2] {
    let wave = Wave::free_space(Frequency::from_wavelength(1.0).unwrap()).constants();
    let (shape, half) = (shape.map(Complex64::from), 0.5 * length);
    let end = |s: f64| formula::end_term(wave, shape, rho_squared.into(), z.into(), s.into());
    let breaks = graded_breaks(-half, half, z, rho_squared.sqrt(), half);
    let density =
        |s: f64| Ok(formula::uniform_density(wave, shape, rho_squared.into(), z.into(), s.into()).e_z);
    let ends = end(half).plus(-1, end(-half));
    [
        ends.e_z + integrate_scalar("it", &breaks, 1e-12, 0.0, density).unwrap().value,
        ends.rho_e_rho / rho_squared,
    ]
}

/// The kernel's voltages for each observer, at each vector width that this processor has.
fn induced(radiator: Radiator, observers: &[Segment]) -> impl Iterator<Item = (Segment, Shape<Complex64>)> {
    [Level::new(), Level::baseline()].into_iter().flat_map(move |level| {
        let mut voltages = Voltages::zeros(observers.len());
        radiator.induce_at(level, &Observers::new(observers), Complex64::ONE, &mut voltages);
        observers.iter().enumerate().map(move |(index, &observer)| (observer, voltages.get(index)))
    })
}

fn observer(centre: [f64; 3], span: [f64; 3], radius: f64) -> Segment {
    let (centre, span) = (Vector::from(centre), Vector::from(span));
    Segment { start: centre - 0.5 * span, end: centre + 0.5 * span, radius, tag: 0 }
}

#[test]
fn the_vector_kernel_is_the_generic_formula() {
    for (length, radius) in [(1e-3, 1e-5), (0.05, 1e-7), (0.1, 5e-3), (0.45, 1e-3)] {
        let mut observers = Vec::new();
        for z in [0.0, 0.3, 1.0, -2.0, 4.4, 4.6, -30.0] {
            observers.push(observer([0.0, 0.0, z * length], [0.0, 0.0, 1.0], radius));
            for x in [0.02, 0.7, 4.0, 50.0] {
                observers.push(observer(
                    [x * length, -0.5 * x * length, z * length],
                    [0.6, -0.3, 0.5],
                    radius,
                ));
            }
        }
        let radiator = Radiator { segment: source(length, radius), tube: None, k: 2.0 * PI };
        for (observer, found) in induced(radiator, &observers) {
            let (centre, span) = (observer.centre(), observer.end - observer.start);
            let expected = TERMS.map(|shape| {
                let [axial, radial] =
                    exact(length, shape, centre.xy().norm_squared() + radius * radius, centre.z);
                axial * span.z + radial * span.xy().dot(&centre.xy())
            });
            let size = expected.iter().map(|voltage| voltage.norm()).fold(0.0, f64::max);
            for (found, expected) in found.into_iter().zip(expected) {
                assert!(
                    (found - expected).norm() < 1e-5 * size,
                    "{length} {centre:?}: {found} for {expected}"
                );
            }
        }
    }
}

#[test]
fn the_extended_kernel_is_a_ring_of_filaments_to_second_order() {
    const FILAMENTS: usize = 32;
    let (length, radius, thin) = (0.04, 0.004, 1e-6);
    // Beside the tube, beyond its end, and within its cylinder.
    let places = [[0.03, 0.0, 0.01], [0.02, 0.0, 0.06], [0.002, 0.0, 0.05]];
    let observers =
        places.map(|centre| observer(centre, [if centre[0] > radius { 0.6 } else { 0.0 }, 0.0, 0.8], thin));
    let tube = Radiator { segment: source(length, radius), tube: Some([true; 2]), k: 2.0 * PI };
    for ((observer, found), (_, filament)) in
        induced(tube, &observers).zip(induced(Radiator { tube: None, ..tube }, &observers))
    {
        let (centre, span) = (observer.centre(), observer.end - observer.start);
        for (term, shape) in TERMS.into_iter().enumerate() {
            let ring = (0..FILAMENTS).map(|i| {
                let (sin, cos) = (2.0 * PI * i as f64 / FILAMENTS as f64).sin_cos();
                let across = (centre - radius * Vector::new(cos, sin, 0.0)).xy();
                let [axial, radial] = exact(length, shape, across.norm_squared(), centre.z);
                (axial * span.z + radial * span.xy().dot(&across)) / FILAMENTS as f64
            });
            let ring: Complex64 = ring.sum();
            assert!((found[term] - ring).norm() < 0.06 * (filament[term] - ring).norm(), "{centre:?} {term}");
        }
    }
}
