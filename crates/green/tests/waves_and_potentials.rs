//! Waves, Green's functions and potentials against laws and published values.

use std::f64::consts::PI;

use poynting_green::constants::{VACUUM_IMPEDANCE, VACUUM_PERMITTIVITY};
use poynting_green::*;

fn wave(hertz: f64, permittivity: f64, conductivity: f64) -> Wave {
    Wave::new(Frequency::from_hertz(hertz).unwrap(), Medium::new(permittivity, 1.0, conductivity).unwrap())
        .unwrap()
}

fn mixed_element() -> Element {
    let c = Complex64::new;
    Element::new(
        [0.1, -0.2, 0.3],
        [c(1.0, 2.0), c(0.0, -1.0), c(0.5, 0.0)],
        [c(90.0, 0.0), c(0.0, 300.0), c(-40.0, 7.0)],
    )
}

#[test]
fn constants_are_those_of_codata_2022() {
    assert!((VACUUM_PERMITTIVITY / 8.854_187_818_8e-12 - 1.0).abs() < 2e-11);
    assert!((VACUUM_IMPEDANCE / 376.730_313_412 - 1.0).abs() < 2e-11);
}

#[test]
fn the_wavenumber_is_on_the_decaying_branch() {
    assert!((wave(1e6, 81.0, 4.0).wavenumber() - Complex64::new(3.976074, -3.971598)).norm() < 1e-6);
    let plasma = wave(299_792_458.0, -4.0, 0.0);
    assert!((plasma.wavenumber() - Complex64::new(0.0, -4.0 * PI)).norm() < 1e-14);
    assert!(plasma.impedance().im > 0.0 && plasma.wavelength().is_none());
    let frequency = Frequency::from_hertz(1e8).unwrap();
    assert_eq!(Wave::new(frequency, Medium::FREE_SPACE).unwrap(), Wave::free_space(frequency));
}

#[test]
fn a_tiny_conductivity_attenuates_by_half_of_sigma_eta() {
    let attenuation = -wave(1e9, 1.0, 1e-25).wavenumber().im;
    assert!((attenuation / (0.5e-25 * VACUUM_IMPEDANCE) - 1.0).abs() < 1e-14);
}

#[test]
fn bad_waves_are_refused() {
    for hertz in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(Frequency::from_hertz(hertz).is_err());
    }
    for (e, m, s) in [(0.0, 1.0, 0.0), (1.0, 0.0, 0.0), (1.0, 1.0, -1.0), (f64::NAN, 1.0, 0.0)] {
        assert!(Medium::new(e, m, s).is_err());
    }
    assert!(Tolerance::new(0.0).is_err() && Tolerance::new(f64::NAN).is_err());
}

#[test]
fn every_route_from_the_potentials_gives_the_fields() {
    let (element, point) = (mixed_element(), Vector::new(0.7, 0.4, -0.2));
    for wave in [wave(3e8, 1.0, 0.0), wave(1e8, 4.0, 0.01)] {
        let exact = element.fields(&wave, point).unwrap();
        for route in [Route::MixedPotential, Route::VectorPotential, Route::CurlOfMagneticField] {
            let found =
                fields_from_potentials(&wave, |p| element.potentials(&wave, p), route, point, 4e-3).unwrap();
            assert!((found.value - exact).norm(&wave) < 1e-10 * exact.norm(&wave), "{route:?}");
            assert!(found.error < 1e-7 * exact.norm(&wave));
        }
    }
}

#[test]
fn a_stencil_that_hits_the_source_reports_it() {
    let (wave, element) = (wave(3e8, 1.0, 0.0), Element::electric([0.0; 3], Vector::z().to_complex()));
    let result = fields_from_potentials(
        &wave,
        |p| element.potentials(&wave, p),
        Route::MixedPotential,
        [0.5, 0.0, 0.0],
        0.25,
    );
    assert!(matches!(result, Err(Error::OnSource(_))));
}

#[test]
fn the_dyadic_green_function_is_symmetric_with_trace_two_g() {
    let (wave, offset) = (wave(1e8, 4.0, 0.01), Vector::new(0.3, -0.4, 1.2));
    let (dyad, scalar) = (dyadic_green(&wave, offset).unwrap(), scalar_green(&wave, 1.3).unwrap());
    assert!((dyad - dyad.transpose()).norm() < 1e-16);
    assert!((dyad.trace() - scalar * 2.0).norm() < 1e-16);
}

#[test]
fn a_shell_is_the_mean_of_its_points() {
    let wave = wave(1e8, 4.0, 0.01);
    for distance in [0.0, 0.2, 1.5] {
        // The distance to the ring at cos θ = c, by the midpoint rule.
        let ring = |c: f64| scalar_green(&wave, (0.25 + distance * distance - distance * c).sqrt()).unwrap();
        let mean = (0..20_000).map(|i| ring((f64::from(i) + 0.5) / 1e4 - 1.0)).sum::<Complex64>() / 2e4;
        assert!((shell_green(&wave, 0.5, distance).unwrap() / mean - 1.0).norm() < 1e-8);
    }
    assert_eq!(shell_green(&wave, 0.0, 1.0), scalar_green(&wave, 1.0));
}

#[test]
fn a_travelling_wave_carries_its_charge_at_the_speed_of_light() {
    let wave = wave(3e8, 1.0, 0.0);
    let current = |s: f64| (-Complex64::I * wave.wavenumber() * s).exp();
    let charge = line_charge_density(&wave, current, 0.3, 3e-3).unwrap().value;
    assert!((charge * constants::SPEED_OF_LIGHT - current(0.3)).norm() < 1e-12);
}

#[test]
fn a_slow_element_is_a_static_dipole_and_a_steady_current() {
    let (wave, moment, offset) =
        (wave(1.0, 3.0, 0.0), Vector::new(1.0, 2.0, -1.0), Vector::new(0.3, 0.1, 0.5));
    let element = Element::electric([0.0; 3], moment.times(Complex64::I * wave.frequency().angular()));
    let (fields, medium) = (element.fields(&wave, offset).unwrap(), wave.medium());
    let electric = static_dipole_field(&medium, moment, offset).unwrap();
    assert!((fields.electric - electric.to_complex()).norm() < 1e-13 * electric.norm());
    let magnetic = biot_savart(moment, offset).unwrap().times(Complex64::I * wave.frequency().angular());
    assert!((fields.magnetic - magnetic).norm() < 1e-13 * magnetic.norm());
    let potential = element.potentials(&wave, offset).unwrap().electric_scalar;
    let offset_charge = static_dipole_potential(&medium, moment, offset).unwrap();
    assert!((potential - offset_charge).norm() < 1e-13 * electric.norm());
}

#[test]
fn a_sinusoidal_waveform_gives_the_phasor_fields() {
    let (wave, offset, time) = (wave(2e8, 2.0, 0.0), Vector::new(0.3, 0.1, 0.5), 1.7e-9);
    let (omega, axis) = (wave.frequency().angular(), Vector::new(1.0, 2.0, -0.5));
    let retarded = Retarded::new(wave.medium()).unwrap();
    let state = |t: f64| {
        let (sin, cos) = (omega * t).sin_cos();
        DipoleState::new(axis * (sin / omega), axis * cos, axis * (-omega * sin))
    };
    let found = retarded.dipole_fields(state, offset, time).unwrap();
    let element = Element::electric([0.0; 3], axis.to_complex());
    let expected = element.fields(&wave, offset).unwrap().at_time(wave.frequency(), time).unwrap();
    assert!((found.electric - expected.electric).norm() < 1e-13 * expected.electric.norm());
    assert!((found.magnetic - expected.magnetic).norm() < 1e-13 * expected.magnetic.norm());
    let potential = retarded.vector_potential(|t| axis * (omega * t).cos(), offset, time).unwrap();
    let phasor = element.potentials(&wave, offset).unwrap().magnetic_vector * Complex64::cis(omega * time);
    assert!((potential - phasor.map(|c| c.re)).norm() < 1e-13 * phasor.norm());
    assert!(Retarded::new(Medium::new(1.0, 1.0, 1.0).unwrap()).is_err());
}

#[test]
fn a_point_on_an_element_is_an_error_also_after_rounding() {
    let (wave, element) =
        (wave(3e8, 1.0, 0.0), Element::electric([0.1 + 0.2, 0.0, 0.0], Vector::z().to_complex()));
    assert!(matches!(element.fields(&wave, [0.3, 0.0, 0.0]), Err(Error::OnSource(_))));
    assert!(matches!(element.fields(&wave, [f64::NAN, 0.0, 0.0]), Err(Error::InvalidInput(_))));
}
