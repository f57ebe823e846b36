//! What the solver refuses, and what it warns of.

mod common;

use common::*;
use poynting_green::{Direction, Error, Frequency, Medium, Source};
use poynting_wires::{Feed, Ground, Kernel, Load, Model, Network, PlaneWave, Wire};

fn with_wire(start: [f64; 3], end: [f64; 3], radius: f64, segments: usize) -> Model {
    let mut model = dipole(0.5, 1e-3, 11);
    model.add_wire(Wire::straight(start, end, radius, segments).unwrap().with_label("the extra")).unwrap();
    model
}

fn warns(model: &Model, words: &[&str]) {
    let warnings = solved(model).warnings();
    assert!(
        warnings.iter().any(|warning| words.iter().all(|word| warning.contains(word))),
        "{words:?} in {warnings:?}"
    );
}

fn refuses(model: &Model, words: &[&str]) {
    let message = model.solve(one_metre()).unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} in {message}");
}

#[test]
fn a_sound_model_has_no_warnings() {
    assert_eq!(solved(&with_wire([0.0, 0.0, 0.25], [0.1, 0.0, 0.2], 1e-3, 3)).warnings(), [""; 0]);
}

#[test]
fn doubtful_geometry_is_named() {
    warns(&with_wire([0.2, 0.0, 0.0], [0.2, 0.0, 0.5], 1e-3, 2), &["the extra", "0.25 wavelengths long"]);
    warns(&with_wire([0.2, 0.0, 0.0], [0.2, 0.0, 0.5], 0.02, 5), &["the extra", "too thick"]);
    warns(&with_wire([0.0, 0.0, 0.2503], [0.1, 0.0, 0.3], 1e-3, 3), &["wire 1 and the extra", "do not join"]);
    warns(&with_wire([0.0, 0.0, 0.25], [0.0, 0.0, 0.3], 4e-3, 1), &["wire 1 and the extra", "steps by 4.0"]);
    warns(
        &with_wire([0.0, 0.0, 0.1], [0.0, 0.0, 0.17], 1e-3, 2),
        &["wire 1 and the extra", "inside one another"],
    );
    warns(
        &with_wire([-0.1, 0.0, 0.1], [0.13, 0.0, 0.1], 1e-3, 5),
        &["wire 1 and the extra", "without a junction"],
    );
    warns(&dipole(1e-3, 1e-6, 5), &["wavelengths across"]);

    let mut stubby = dipole(0.5, 0.008, 41);
    warns(&stubby, &["wire 1", "1.52 radii", "extended kernel"]);
    stubby.set_kernel(Kernel::Extended);
    assert_eq!(solved(&stubby).warnings(), [""; 0]);
}

#[test]
fn approximate_grounds_and_contact_with_soil_are_named() {
    let (mut model, soil) = (Model::new(), Medium::new(13.0, 1.0, 0.1).unwrap());
    rod(&mut model, [0.0; 3], [0.0, 0.0, 0.25], 1e-3, 9);
    model.add_feed(0, Feed::voltage(1.0).unwrap()).unwrap();
    for (ground, words) in [
        (Ground::soil(soil), ["wire 1", "touches the soil"]),
        (Ground::reflecting_soil(soil, None), ["reflection coefficients", "approximation"]),
        (Ground::soil_in_pattern(soil), ["perfect ground", "approximation"]),
    ] {
        model.set_ground(ground);
        warns(&model, &words);
    }
}

#[test]
fn ends_join_within_a_thousandth_of_a_segment() {
    let with_gap = |gap: f64| impedance(&with_wire([gap, 0.0, 0.25], [0.1, 0.0, 0.3], 1e-3, 3));
    assert!((with_gap(3e-5) / with_gap(0.0) - 1.0).norm() < 0.01);
    assert!((with_gap(6e-5) / with_gap(0.0) - 1.0).norm() > 0.1);
}

#[test]
fn a_singular_model_names_its_wires() {
    for (start, end) in [(-0.25, 0.25), (0.25, -0.25)] {
        let model = with_wire([0.0, 0.0, start], [0.0, 0.0, end], 1e-3, 11);
        assert!(matches!(model.solve(one_metre()), Err(Error::Singular(_))));
        refuses(&model, &["wire 1 and the extra"]);
    }
    let mut clash = with_wire([0.3, 0.0, 0.0], [0.3, 0.0, 0.1], 1e-3, 1);
    clash.add_feed(11, Feed::voltage(2.0).unwrap()).unwrap();
    clash.add_network(5, 11, Network::line(50.0, 0.0).unwrap()).unwrap();
    refuses(&clash, &["circuit"]);
}

#[test]
fn models_outside_the_method_are_refused() {
    refuses(&Model::new(), &["no wires"]);
    refuses(&with_wire([1.0, 0.0, 0.0], [1.0, 0.0, 0.5], 1e-3, 1), &["the extra", "wavelengths long"]);
    refuses(&with_wire([1.0, 0.0, 0.0], [1.0, 0.0, 0.4], 0.2, 1), &["the extra", "no thin wire"]);
    let mut model = dipole(0.5, 1e-3, 11);
    model.set_ground(Ground::perfect());
    refuses(&model, &["wire 1", "buried"]);

    let mut model = Model::new();
    rod(&mut model, [0.0, 0.0, 1.0], [0.5, 0.0, 1.0], 1e-3, 11);
    refuses(&model, &["nothing drives"]);
    model.set_ground(Ground::perfect());
    model.add_plane_wave(PlaneWave::new(-Direction::Z, 1.0, 0.0).unwrap());
    refuses(&model, &["from below"]);
    rod(&mut model, [0.0; 3], [0.5, 0.0, 0.0], 1e-3, 11);
    refuses(&model, &["wire 2", "in the ground plane"]);
}

#[test]
fn bad_arguments_are_errors() {
    let wire = |end: [f64; 3], radius, segments| Wire::straight([0.0; 3], end, radius, segments);
    for bad in [
        wire([0.0; 3], 1e-3, 3),
        wire([f64::NAN; 3], 1e-3, 3),
        wire([1.0; 3], 0.0, 3),
        wire([1.0; 3], 1e-3, 0),
    ] {
        assert!(matches!(bad, Err(Error::InvalidInput(_))));
    }
    let mut model = dipole(0.5, 1e-3, 11);
    assert!(model.add_feed(11, Feed::voltage(1.0).unwrap()).is_err());
    assert!(model.add_feed(5, Feed::voltage(1.0).unwrap()).is_err());
    assert!(model.add_load(3..12, Load::impedance(1.0).unwrap()).is_err());
    assert!(model.add_load(0..11, Load::insulation(3.0, 5e-4).unwrap()).is_err());
    assert!(Load::series(None, None, Some(0.0)).is_err() && Load::parallel(None, None, None).is_err());
    assert!(Feed::current(f64::INFINITY).is_err() && Network::line(0.0, 1.0).is_err());
}

#[test]
fn a_model_past_its_limits_is_refused_before_it_allocates() {
    assert!(matches!(Wire::straight([0.0; 3], [1.0; 3], 1e-3, usize::MAX), Err(Error::TooLarge { .. })));
    assert!(matches!(
        Wire::polyline((0..).map(|i| [f64::from(i), 0.0, 0.0]), 1e-3),
        Err(Error::TooLarge { .. })
    ));
    let mut model = dipole(100.0, 1e-4, Model::MAX_SEGMENTS);
    assert!(matches!(
        model.add_wire(Wire::straight([1.0; 3], [2.0; 3], 1e-3, 1).unwrap()),
        Err(Error::TooLarge { .. })
    ));
    model.set_memory_limit(1 << 30);
    assert!(matches!(model.solve(one_metre()), Err(Error::TooLarge { requested, .. }) if requested > 6.4e9));
}

#[test]
fn a_sweep_keeps_its_order_and_survives_a_failure() {
    let model = dipole(0.5, 1e-3, 61);
    let frequencies =
        [280.0, 1e6, 300.0, 320.0].map(|megahertz| Frequency::from_megahertz(megahertz).unwrap());
    let results = model.sweep(&frequencies, |solution| Ok(solution.feeds()[0].current));
    assert!(results[1].is_err());
    for index in [0, 2, 3] {
        let alone = model.solve(frequencies[index]).unwrap().feeds()[0].current;
        assert!((results[index].as_ref().unwrap() / alone - 1.0).norm() < 1e-12);
    }
}
