use poynting_equivalence::{Mode, ModeKind, PartialPattern, PatternGrid, SphericalWaves};

use super::*;

fn around(sphere: Sphere, factor: f64, count: usize) -> Vec<Vector> {
    let mut draws = Draws::new(9);
    (0..count).map(|_| sphere.centre() + draws.direction().unit() * sphere.radius() * factor).collect()
}

fn range(start: i32, stop: i32, step: usize) -> Vec<f64> {
    (start..=stop).step_by(step).map(|degrees| f64::from(degrees).to_radians()).collect()
}

fn tabulated(source: &impl Source, thetas: Vec<f64>, phis: Vec<f64>, noise: f64) -> PatternGrid {
    let grid = DirectionGrid::from_radians(thetas.iter().copied(), phis.iter().copied()).unwrap();
    let (mut values, mut draws) = (source.far_field_grid(&grid, EXACT).unwrap().value, Draws::new(5));
    let size = ratio(values.iter().map(|far| (far.norm(), 1.0)));
    values
        .iter_mut()
        .for_each(|far| *far += FarField::from_vector(draws.phasor().scale(noise * size), Direction::Z));
    PatternGrid::new(thetas, phis, values).unwrap()
}

#[test]
fn the_expansion_of_random_currents_meets_its_tolerance_near_and_far() {
    for (seed, (half_side, tolerance)) in
        (0..).zip([(1e-4, 1e-9), (0.02, 1e-6), (0.5, 1e-11), (0.5, 1e-3), (4.0, 1e-9)])
    {
        let source = Draws::new(seed).currents(30, half_side, Vector::new(0.3, -2.0, 1.0));
        let waves = SphericalWaves::expand(&source, Tolerance::new(tolerance).unwrap()).unwrap();
        let near =
            [1.25, 2.0, 1e3].map(|factor| field_error(&waves, &source, &around(source.bounds(), factor, 40)));
        let far = pattern_error(&waves, &source);
        assert!(near.iter().chain([&far]).all(|&error| error < tolerance), "{half_side}: {near:?} {far:e}");
        assert!(matches!(
            waves.fields(around(source.bounds(), 0.99, 1)[0], EXACT),
            Err(Error::Unavailable(_))
        ));
        assert!(matches!(
            waves.fields(around(source.bounds(), 1.001, 1)[0], EXACT),
            Err(Error::NotConverged { .. })
        ));
    }
}

#[test]
fn the_series_is_stable_past_degree_500() {
    let mut draws = Draws::new(1);
    let elements: Vec<_> =
        (0..8).map(|_| draws.direction().unit() * 75.0).flat_map(|place| [place, -place]).collect();
    let source = Currents::new(
        wave(),
        elements.into_iter().map(|place| Element::electric(place, draws.phasor())).collect::<Vec<_>>(),
    )
    .unwrap();
    let waves = SphericalWaves::expand(&source, Tolerance::DEFAULT).unwrap();
    assert!(waves.degree() > 500 && pattern_error(&waves, &source) < 1e-9);
    assert!(field_error(&waves, &source, &around(source.bounds(), 1.25, 12)) < 1e-9);
}

#[test]
fn the_modes_share_the_power_and_give_the_waves_again() {
    let element = Element::electric([0.2, 0.1, -0.3], Vector::new(1.0, 2.0, 2.0).to_complex());
    let waves =
        SphericalWaves::from_far_field(&Currents::new(wave(), [element]).unwrap(), Tolerance::DEFAULT)
            .unwrap();
    // An element of 3 A·m radiates (πη/3)·3² W at this wavelength, wherever it is.
    let power: f64 = waves.modes().map(|(mode, _)| waves.power(mode)).sum();
    assert!((power / (3.0 * std::f64::consts::PI * wave().impedance().re) - 1.0).abs() < 1e-12);
    assert!(pattern_error(&SphericalWaves::from_modes(wave(), waves.modes()).unwrap(), &waves) < 1e-14);
    assert!(
        [(0, 0), (2, 3), (1001, 0)]
            .iter()
            .all(|&(n, m)| Mode::new(ModeKind::TransverseElectric, n, m).is_err())
    );
}

#[test]
fn every_way_of_covering_the_sphere_gives_the_same_waves() {
    let source = Draws::new(2).currents(10, 0.4, Vector::zeros());
    let uneven = [range(0, 60, 2), range(63, 180, 3)].concat();
    let layouts = [
        (range(0, 180, 5), range(0, 360, 5), 1e-12),
        (range(0, 180, 5), range(-180, 174, 6), 1e-12),
        (range(-180, 180, 5), range(0, 175, 5), 1e-12),
        (range(0, 355, 5), range(-90, 90, 5), 1e-12),
        (range(2, 178, 4), range(7, 360, 8), 1e-9),
        (uneven, range(0, 355, 5), 1e-5),
    ];
    for (index, (thetas, phis, allowed)) in layouts.into_iter().enumerate() {
        let waves = SphericalWaves::from_pattern(wave(), &tabulated(&source, thetas, phis, 0.0)).unwrap();
        assert!(pattern_error(&waves, &source) < allowed && waves.diagnostics().is_empty(), "{index}");
    }
    for (thetas, phis) in [
        (range(0, 170, 5), range(0, 355, 5)),
        (range(0, 180, 5), range(0, 300, 5)),
        (range(-180, 180, 1), range(0, 90, 90)),
    ] {
        assert!(!tabulated(&source, thetas, phis, 0.0).is_whole());
    }
    let coarse =
        SphericalWaves::from_pattern(wave(), &tabulated(&source, range(0, 180, 45), range(0, 315, 45), 0.0))
            .unwrap();
    assert_eq!(codes(&coarse.diagnostics()), ["rough-pattern"]);
}

#[test]
fn noise_does_not_blow_up_in_the_near_field() {
    for (seed, noise) in (0..).zip([0.0, 1e-9, 1e-6, 1e-4, 1e-2, 0.1]) {
        let source = Draws::new(seed).currents(10, 0.4, Vector::zeros());
        let waves = SphericalWaves::from_pattern(
            wave(),
            &tabulated(&source, range(0, 180, 3), range(0, 357, 3), noise),
        )
        .unwrap();
        let rim = Sphere::new([0.0; 3], waves.radius()).unwrap();
        let errors = [1.0, 1.5, 10.0].map(|factor| field_error(&waves, &source, &around(rim, factor, 50)));
        assert!(
            errors[0] < 0.02_f64.max(3.0 * noise) && errors[2] < noise + 1e-12 && waves.radius() < 1.6,
            "{noise}: {errors:?} {}",
            waves.radius()
        );
        assert!((0.5 * noise..2.0 * noise + 1e-12).contains(&waves.error()), "{noise}: {:e}", waves.error());
        assert!(waves.fields(Vector::x() * 0.99 * waves.radius(), EXACT).is_err());
        assert!(pattern_error(&waves.denoised(), &source) < 0.5 * noise + 1e-12);
    }
}

#[test]
fn a_stated_radius_cuts_what_it_cannot_hold() {
    let source = Draws::new(3).currents(10, 0.1, Vector::zeros());
    let waves =
        SphericalWaves::from_pattern(wave(), &tabulated(&source, range(0, 180, 5), range(0, 355, 5), 1e-3))
            .unwrap();
    let small = waves.within(0.18).unwrap();
    assert!(
        small.bounds().radius() < 0.181
            && pattern_error(&small, &source) < 1e-3
            && [0.001, 0.02].iter().all(|&radius| waves.within(radius).is_err())
    );
    let near = Vector::new(0.0, 0.3, 0.4);
    let currents =
        Currents::new(wave(), small.elements(Sampling::new(Tolerance::DEFAULT).near(near)).unwrap()).unwrap();
    assert!(field_error(&currents, &small, &[near]) < 1e-9 && pattern_error(&currents, &small) < 1e-9);
}

#[test]
fn a_partial_pattern_gives_what_it_has_and_no_more() {
    // A short dipole along y has a gain of 1.5, and a width of 90° in its own plane.
    let source = Currents::new(wave(), [Element::electric([0.0; 3], Vector::y().to_complex())]).unwrap();
    let watts = std::f64::consts::PI / 3.0 * wave().impedance().re;
    let cuts = PartialPattern::from_grid(
        wave(),
        tabulated(&source, range(-60, 60, 5), range(0, 90, 90), 0.0),
        Some(watts),
    )
    .unwrap();
    let at = |theta, phi| Direction::from_degrees(theta, phi).unwrap();
    assert!((cuts.peak_gain().unwrap() - 1.5).abs() < 1e-12 && cuts.front_to_back_db().is_none());
    for direction in [at(12.3, 270.0), at(0.0, 33.0), at(59.0, 90.0)] {
        let exact = source.far_field(direction, EXACT).unwrap().value;
        assert!((cuts.far_field(direction).unwrap() - exact).norm() < 1e-6 * exact.norm());
    }
    assert!([at(20.0, 45.0), at(61.0, 0.0)].iter().all(|&direction| cuts.far_field(direction).is_none()));

    let cut = |gain: fn(f64) -> f64| {
        Vec::from_iter(range(0, 359, 1).into_iter().map(|angle| (angle, gain(angle) + 1e-9)))
    };
    let (horizontal, vertical) =
        (cut(|phi| (1.0 + (phi - 0.5).cos()).powi(2)), cut(|theta| 4.0 * theta.sin().powi(2)));
    let gains = PartialPattern::from_cuts(wave(), 4.0, &horizontal, &vertical).unwrap();
    let [elevation, azimuth] = gains.beamwidths().map(|width| width.unwrap().to_degrees());
    assert!(
        (elevation - 90.0).abs() < 0.01
            && (azimuth - 131.06).abs() < 0.01
            && gains.highest_sample().angle_to(at(90.0, 29.0)) < 1e-12
    );
    assert!(
        gains.far_field(at(90.0, 0.0)).is_none()
            && gains.relative_levels(&DirectionGrid::from_degrees([50.0], [50.0]).unwrap()) == [None]
    );
}
