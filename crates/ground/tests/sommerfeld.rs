//! The near field over soil, against an independent integration and against the laws that it must obey.

use poynting_green::coords::{Coordinates, Del};
use poynting_green::{
    Complex64, ComplexVector, Direction, DirectionGrid, Element, Error, Fields, Frequency, Medium, Plane,
    Source, Tolerance, Vector, Wave,
};
use poynting_ground::{HalfSpace, OverSoil, SommerfeldTable};
use poynting_integrate::Currents;
use poynting_metrics::Pattern;
use poynting_theorems::{Image, Wall};

/// The moment that `reference/sommerfeld.py` uses.
const MOMENT: [Complex64; 3] =
    [Complex64::new(0.6, 0.1), Complex64::new(-0.3, 0.5), Complex64::new(0.4, -0.7)];

fn wave() -> Wave {
    Wave::free_space(Frequency::from_wavelength(1.0).unwrap())
}

fn tolerance(value: f64) -> Tolerance {
    Tolerance::new(value).unwrap()
}

/// At 300 MHz: like dry sand, average soil and sea water at HF; lossless; magnetic; thinner than air.
fn soils() -> [Medium; 6] {
    [
        (3.0, 1.0, 0.002),
        (13.0, 1.0, 0.1),
        (81.0, 1.0, 800.0),
        (9.0, 1.0, 0.0),
        (5.0, 3.0, 0.05),
        (0.5, 1.0, 0.0),
    ]
    .map(|(permittivity, permeability, conductivity)| {
        Medium::new(permittivity, permeability, conductivity).unwrap()
    })
}

/// Skewed electric and magnetic moments of like strength.
fn element(position: [f64; 3]) -> Element {
    let magnetic = ComplexVector::new(MOMENT[2], MOMENT[0].conj(), MOMENT[1]).scale(300.0);
    Element::new(position, MOMENT, magnetic)
}

fn over(soil: Medium, elements: &[Element]) -> OverSoil<Currents> {
    OverSoil::new(Currents::new(wave(), elements).unwrap(), soil).unwrap()
}

fn miss(found: Fields, expected: Fields) -> f64 {
    (found - expected).norm(&wave()) / expected.norm(&wave())
}

#[test]
fn the_fields_match_mpmath() {
    let rows: Vec<Vec<f64>> = (include_str!("reference/sommerfeld.tsv").lines().skip(1))
        .map(|line| line.split('\t').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    assert_eq!(rows.len(), 28);
    for row in rows {
        let wave = Wave::free_space(Frequency::from_megahertz(row[0]).unwrap());
        let (soil, wavelength) = (Medium::new(row[1], 1.0, row[2]).unwrap(), wave.frequency().wavelength());
        let (position, point) =
            (Vector::z() * row[3] * wavelength, Vector::new(0.8 * row[5], 0.6 * row[5], row[4]) * wavelength);
        let vector = |first: usize| {
            ComplexVector::from_fn(|i, _| Complex64::new(row[first + 2 * i], row[first + 2 * i + 1]))
        };
        for (element, first) in
            [(Element::electric(position, MOMENT), 6), (Element::magnetic(position, MOMENT), 18)]
        {
            // The whole field, which near grazing is far smaller than its parts.
            let expected =
                element.fields(&wave, point).unwrap() + Fields::new(vector(first), vector(first + 6));
            let source = OverSoil::new(Currents::new(wave, [element]).unwrap(), soil).unwrap();
            let found = source.fields(point, tolerance(1e-8)).unwrap();
            let miss = (found.value - expected).norm(&wave) / expected.norm(&wave);
            println!("{:?}: {miss:.1e}", &row[..6]);
            assert!(miss < 1e-8, "{:?}: {miss:e}", &row[..6]);
        }
    }
}

#[test]
fn the_table_keeps_its_tolerance() {
    for (soil, asked) in soils().into_iter().flat_map(|soil| [(soil, 1e-4), (soil, 1e-9)]) {
        let ground = HalfSpace::new(wave(), soil).unwrap();
        let table = SommerfeldTable::new(ground, tolerance(asked));
        for i in 0..12 {
            let (distance, angle) =
                (3e-4 * 2.4_f64.powi(i), f64::from(i * i % 7) * std::f64::consts::PI / 12.0);
            let source = element([0.0, 0.0, 0.3 * distance * angle.sin()]);
            let point = distance * Vector::new(0.6 * angle.cos(), 0.8 * angle.cos(), 0.7 * angle.sin());
            let expected = ground.reflected_fields(&source, point, tolerance(1e-12)).unwrap().value;
            let found = table.reflected_fields(&source, point).unwrap();
            let error = (found.value - expected).norm(&wave());
            assert!(
                error < asked * source.fields(&wave(), point).unwrap().norm(&wave()),
                "{soil:?} {distance}"
            );
            assert!(error <= found.error + 1e-12 * expected.norm(&wave()), "{soil:?} {distance}");
        }
    }
}

#[test]
fn maxwells_equations_hold_on_both_sides() {
    let del = Del::new(Coordinates::Cartesian, 2e-4).unwrap();
    for soil in [soils()[1], soils()[4]] {
        let source = over(soil, &[element([0.0, 0.0, 0.05])]);
        for (point, wave) in
            [([0.3, -0.2, 0.02], wave()), ([0.1, 0.2, -0.04], source.half_space().soil_wave())]
        {
            let fields = |point: [f64; 3]| {
                let side = if point[2] > 0.0 { OverSoil::fields } else { OverSoil::fields_in_soil };
                side(&source, Vector::from(point), tolerance(1e-11)).unwrap().value
            };
            let curl_e = del.curl(|point| fields(point).electric, point).unwrap().value;
            let curl_h = del.curl(|point| fields(point).magnetic, point).unwrap().value;
            let jk = Complex64::I * wave.wavenumber();
            let found = Fields::new(curl_h * wave.impedance() / jk, -curl_e / (jk * wave.impedance()));
            assert!(miss(found, fields(point)) < 1e-7, "{soil:?} {point:?}");
        }
    }
}

#[test]
fn the_interface_conditions_hold() {
    for soil in soils() {
        for (height, range) in [(1e-4, 0.0), (1e-4, 0.01), (0.0, 0.3), (0.4, 0.2), (0.02, 7.0)] {
            let (source, point) =
                (over(soil, &[element([0.0, 0.0, height])]), Vector::new(0.6 * range, -0.8 * range, 0.0));
            let mut below = source.fields_in_soil(point, Tolerance::DEFAULT).unwrap().value;
            below.electric.z *= source.half_space().soil_wave().permittivity() / wave().permittivity();
            below.magnetic.z *= soil.relative_permeability();
            let miss = miss(below, source.fields(point, Tolerance::DEFAULT).unwrap().value);
            assert!(miss < 1e-7, "{soil:?} {height} {range}: {miss:e}");
        }
    }
}

#[test]
fn reactions_are_reciprocal() {
    let (a, b) = (
        element([0.0, 0.0, 0.01]),
        Element::new([0.7, 0.4, 0.3], element([0.0; 3]).magnetic.unscale(300.0), MOMENT.map(|m| m * 200.0)),
    );
    for soil in soils() {
        let on = |source: Element, test: Element| {
            test.reaction(&over(soil, &[source]).fields(test.position, Tolerance::DEFAULT).unwrap().value)
        };
        assert!((on(a, b) / on(b, a) - 1.0).norm() < 1e-8, "{soil:?}");
    }
}

#[test]
fn soil_tends_to_a_conductor_and_to_free_space() {
    let (elements, point) = ([element([0.0, 0.0, 0.1])], Vector::new(0.4, 0.3, 0.05));
    let alone = Currents::new(wave(), elements).unwrap();
    let imaged = Image::new(&alone, Plane::GROUND, Wall::Electric).unwrap();
    let against = |limit: &dyn Source, permittivity: f64, conductivity: f64| {
        let source = over(Medium::new(permittivity, 1.0, conductivity).unwrap(), &elements);
        miss(
            source.fields(point, Tolerance::DEFAULT).unwrap().value,
            limit.fields(point, Tolerance::DEFAULT).unwrap().value,
        )
    };
    // The first goes as the surface impedance, the second as the contrast.
    assert!(against(&imaged, 1.0, 1e12) < 1e-6);
    assert!((against(&imaged, 1.0, 1e8) / against(&imaged, 1.0, 1e10) - 10.0).abs() < 0.01);
    assert!(against(&alone, 1.0 + 1e-7, 1e-9) < 1e-6 && against(&alone, 1.0, 0.0) < 1e-14);
}

#[test]
fn the_near_field_tends_to_the_fresnel_far_field() {
    // A ground thinner than air also sends up a head wave, whose phase no extrapolation follows.
    for soil in soils().into_iter().filter(|soil| soil.relative_permittivity() > 1.0) {
        let source = over(soil, &[element([0.1, 0.0, 0.2])]);
        for theta in [0.0, 30.0, 80.0] {
            let direction = Direction::from_degrees(theta, 25.0).unwrap();
            let pattern = source.far_field(direction, Tolerance::DEFAULT).unwrap().value.vector(direction);
            let scaled = |r: f64| {
                source.fields(direction.unit() * r, tolerance(1e-6)).unwrap().value.electric.scale(r)
            };
            // The remainder goes as 1/r, which two distances take out.
            let limit = scaled(600.0).scale(2.0) - scaled(300.0);
            assert!((limit - pattern).norm() < 1e-3 * pattern.norm(), "{soil:?} {theta}");
        }
    }
}

#[test]
fn the_pattern_is_right_at_the_zenith_at_grazing_and_at_brewsters_angle() {
    let glass = HalfSpace::new(wave(), soils()[3]).unwrap();
    let zenith = glass.reflection(Direction::Z);
    assert!((zenith.vertical - 0.5).norm() < 1e-15 && (zenith.horizontal + 0.5).norm() < 1e-15);
    assert!(glass.reflection(Direction::from_radians(3_f64.atan(), 0.0).unwrap()).vertical.norm() < 1e-15);

    let grid = DirectionGrid::from_degrees([0.0, 50.0, 90.0, 91.0], [0.0, 70.0]).unwrap();
    let source = over(soils()[1], &[element([0.0, 0.0, 0.2])]);
    let values = source.far_field_grid(&grid, Tolerance::DEFAULT).unwrap().value;
    let vectors: Vec<_> =
        grid.directions().zip(&values).map(|(direction, value)| value.vector(direction)).collect();
    assert!((vectors[0] - vectors[1]).norm() < 1e-12 * vectors[0].norm());
    assert!(values[4..].iter().all(|value| value.norm() < 1e-12 * values[0].norm()));
    for (direction, value) in grid.directions().zip(&values) {
        assert!(
            (source.far_field(direction, Tolerance::DEFAULT).unwrap().value - *value).norm()
                < 1e-12 * values[0].norm()
        );
    }
    let in_air = over(Medium::FREE_SPACE, &[element([0.0, 0.0, 0.2])]);
    let [with, without] = [&in_air as &dyn Source, in_air.inner()]
        .map(|source| source.far_field(Direction::X, Tolerance::DEFAULT).unwrap().value);
    assert!((with - without).norm() < 1e-12 * without.norm());
}

#[test]
fn the_input_power_goes_to_the_sky_or_into_the_soil() {
    for soil in soils() {
        let source =
            over(soil, &[element([0.0, 0.0, 0.03]), element([0.2, -0.3, 0.4]), element([0.1, 0.0, 0.1])]);
        let sky = Pattern::new(&source, tolerance(1e-7)).unwrap().radiated_power().value;
        let (lost, input) = (
            source.ground_loss(tolerance(1e-7)).unwrap().value,
            source.input_power(tolerance(1e-7)).unwrap().unwrap(),
        );
        assert!(
            lost > 0.01 * input && ((sky + lost) / input - 1.0).abs() < 1e-6,
            "{soil:?}: {sky} + {lost} for {input}"
        );
    }
}

#[test]
fn what_is_not_offered_is_an_error() {
    let at = |z: f64| Currents::new(wave(), [element([0.0, 0.0, z])]).unwrap();
    let (soil, usual) = (soils()[1], Tolerance::DEFAULT);
    assert!(matches!(OverSoil::new(at(-0.1), soil), Err(Error::CrossesPlane(_))));
    assert!(OverSoil::new(at(0.1), Medium::new(-4.0, 1.0, 0.0).unwrap()).is_err());
    let touching = OverSoil::new(at(0.0), soil).unwrap();
    assert!(OverSoil::new(&touching, soil).is_err());
    assert!(matches!(touching.input_power(usual), Err(Error::Unavailable(_))));
    assert!(matches!(touching.fields(Vector::zeros(), usual), Err(Error::OnSource(_))));
    assert!(matches!(touching.fields(-Vector::z(), usual), Err(Error::Unavailable(_))));
    assert!(matches!(touching.fields_in_soil(Vector::z(), usual), Err(Error::Unavailable(_))));
    assert!(matches!(touching.fields(Vector::repeat(1e9), usual), Err(Error::TooLarge { .. })));
    assert!(touching.fields(Vector::repeat(f64::NAN), usual).is_err());
}
