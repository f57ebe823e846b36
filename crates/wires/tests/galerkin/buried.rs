//! Wires in the soil. `--nocapture` prints the figures.

use std::f64::consts::TAU;

use poynting_green::{Direction, Medium, Vector};
use poynting_wires::{Conductor, Ground, Load};

use crate::*;

fn in_soil(mut model: Model, permittivity: f64, conductivity: f64) -> Model {
    model.set_ground(Ground::soil(Medium::new(permittivity, 1.0, conductivity).unwrap()));
    model
}

fn at_megahertz(model: &Model, megahertz: f64) -> Solution {
    model.solve(Frequency::from_megahertz(megahertz).unwrap()).unwrap()
}

/// Brown, Lewis and Epstein's mast, on radials of about a `length` that differ by the share `spread`.
fn mast(radials: usize, length: f64, spread: f64) -> Model {
    let mut model = empty();
    let base = rod(&mut model, [0.0, 0.0, 0.0], [0.0, 0.0, 0.3], 0.0315, 1);
    rod(&mut model, [0.0, 0.0, 0.3], [0.0, 0.0, 21.4], 0.0315, 1);
    rod(&mut model, [0.0, 0.0, -0.15], [0.0; 3], 0.0315, 1);
    for radial in 0..radials {
        let (sin, cos) = (TAU * radial as f64 / radials as f64).sin_cos();
        let reach = length * (1.0 + spread * radial as f64);
        rod(&mut model, [0.0, 0.0, -0.15], [reach * cos, reach * sin, -0.15], 0.00163, 1);
    }
    feed(&mut model, base);
    model
}

/// Three ports: on a wire that slopes through the surface, on a jacketed one below it, and on one that lies on it.
fn everything() -> Model {
    let mut model = empty();
    let first = rod(&mut model, [-0.03, 0.0, -0.04], [0.1, 0.02, 0.2], 2e-4, 7);
    rod(&mut model, [-0.03, 0.0, -0.04], [-0.1, 0.05, -0.03], 5e-4, 1);
    rod(&mut model, [-0.03, 0.0, -0.04], [-0.03, -0.08, -0.04], 1e-4, 1);
    let second = rod(&mut model, [0.05, -0.1, -0.02], [0.1, 0.1, -0.03], 1e-4, 5);
    let third = rod(&mut model, [0.2, -0.1, 2e-4], [0.2, 0.1, 2e-4], 2e-4, 5);
    [first, second, third].into_iter().for_each(|segment| feed(&mut model, segment));
    model.add_load(0..first, Load::conductor(Conductor::new(1e5).unwrap())).unwrap();
    model.add_load(second - 2..second + 3, Load::lossy_insulation(3.0, 3e-4, 0.001).unwrap()).unwrap();
    model
}

#[test]
fn ports_on_both_sides_are_reciprocal_and_their_power_is_accounted_for() {
    for (permittivity, conductivity) in [(13.0, 0.1), (3.0, 0.002), (9.0, 0.0), (81.0, 5.0)] {
        let solution = solved(&in_soil(everything(), permittivity, conductivity));
        let matrix = solution.impedance_matrix().unwrap();
        assert!((&matrix - matrix.transpose()).norm() < 1e-11 * matrix.norm());
        let budget = pattern(&solution).power_budget(Tolerance::new(1e-4).unwrap()).unwrap();
        println!("εr {permittivity}: balance {:.0e}", budget.balance.unwrap() - 1.0);
        assert_close(budget.balance.unwrap(), 1.0, 3e-3);
    }
}

#[test]
fn soil_that_is_air_leaves_free_space() {
    let [free, buried] = [everything(), in_soil(everything(), 1.0 + 1e-6, 0.0)]
        .map(|model| solved(&with_accuracy(&model, 1e-3)).impedance_matrix().unwrap());
    assert!((buried - &free).norm() < 2e-3 * free.norm());
}

#[test]
fn a_deep_dipole_in_a_dielectric_is_a_longer_one_in_air() {
    // With an index of 3, three times the size has three times the impedance. The slight loss hides the surface.
    let mut deep = empty();
    let middle = rod(&mut deep, [0.0, 0.0, -1000.08], [0.0, 0.0, -999.92], 1e-4, 11);
    feed(&mut deep, middle);
    let found = impedance(&solved(&with_accuracy(&in_soil(deep, 9.0, 3e-5), 1e-3)));
    assert_close(3.0 * found, impedance(&solved(&with_accuracy(&dipole(0.48, 3e-4, 11), 1e-3))), 3e-3);
}

/// The value is that of finite elements for the steady current. Dwight's formula for a thin rod gives 1% more.
#[test]
fn a_rods_resistance_tends_to_its_value_at_dc() {
    let mut model = empty();
    let corners = [[0.0, 0.0], [0.0, 0.5], [200.0, 0.5], [200.0, 0.0]].map(|[x, z]| [x, 0.0, z]);
    let link: Vec<_> =
        corners.array_windows().map(|&[from, to]| rod(&mut model, from, to, 0.008, 3)).collect();
    for x in [0.0, 200.0] {
        rod(&mut model, [x, 0.0, 0.0], [x, 0.0, -2.4], 0.008, 1);
    }
    feed(&mut model, link[0]);
    let model = with_accuracy(&in_soil(model, 10.0, 0.01), 1e-3);
    // The current comes back through a second rod, which lowers the first's potential as a point source does.
    let of_one = |hertz: f64| 0.5 * impedance(&at_megahertz(&model, hertz / 1e6)).re + 100.0 / (TAU * 200.0);
    let resistances = [1e3, 50.0, 0.1].map(of_one);
    println!("{resistances:.3?} Ω");
    assert!(resistances[0] > resistances[1]);
    assert_close(resistances[1], 39.99, 2e-3);
    assert_close(resistances[2], 39.99, 2e-3);
}

/// The readings are good to 1 Ω (Brown et al. 1937). The soil's εr was not measured, which leaves their level uncertain by
/// 3.6 Ω more, but hardly their fall.
#[test]
fn the_resistance_falls_with_the_radials_as_it_was_measured() {
    let measured = [(15, 34.0), (30, 30.0), (60, 26.0), (113, 24.3)];
    let excess = measured.map(|(radials, measured)| {
        let found = impedance(&at_megahertz(&in_soil(mast(radials, 41.1, 0.0), 15.0, 0.002), 3.0)).re;
        println!("{radials} radials: {found:.1} Ω for {measured}");
        found - measured
    });
    let offset = excess.iter().sum::<f64>() / 4.0;
    assert!(offset.abs() < 3.6 && excess.iter().all(|excess| (excess - offset).abs() < 1.0), "{excess:?}");
}

#[test]
fn radials_that_repeat_give_what_slightly_unequal_ones_do() {
    let [equal, unequal] =
        [0.0, 1e-5].map(|spread| at_megahertz(&in_soil(mast(6, 8.0, spread), 13.0, 0.005), 3.0));
    assert_close(impedance(&equal), impedance(&unequal), 1e-4);
}

#[test]
fn it_does_not_matter_whether_a_segment_ends_at_the_surface() {
    let [start, surface, gap, beyond, end] = [-0.1, 0.0, 0.05, 0.06, 0.3].map(|z| [2.0 * z, 0.0, z]);
    let [whole, cut] = [&[start, gap][..], &[start, surface, gap]].map(|corners| {
        let mut model = empty();
        let fed = rod(&mut model, gap, beyond, 1e-4, 1);
        rod(&mut model, beyond, end, 1e-4, 1);
        corners.array_windows().for_each(|&[from, to]| _ = rod(&mut model, from, to, 1e-4, 1));
        feed(&mut model, fed);
        solved(&in_soil(model, 13.0, 0.1))
    });
    assert!((impedance(&whole) - impedance(&cut)).norm() <= error(&whole));
    assert!(codes(&whole).is_empty());
}

#[test]
fn the_impedance_has_no_jump_where_a_wire_sinks_through_the_surface() {
    let [above, on, below] = [1e-8, 0.0, -1e-8].map(|z| {
        let mut model = empty();
        let middle = rod(&mut model, [-0.1, 0.0, z], [0.1, 0.0, z], 1e-4, 11);
        feed(&mut model, middle);
        let model = in_soil(model, 13.0, 0.1);
        assert!(model.has_buried_wires());
        impedance(&solved(&model))
    });
    assert_close(above, on, 5e-3);
    assert_close(below, on, 5e-3);
}

#[test]
fn a_buried_antenna_receives_as_it_sends() {
    let (from, mut bare) = (Direction::from_degrees(50.0, 20.0).unwrap(), empty());
    let middle = rod(&mut bare, [0.0, -0.06, -0.03], [0.02, 0.06, 0.01], 1e-4, 7);
    let bare = with_accuracy(&in_soil(bare, 13.0, 0.1), 1e-3);
    assert_receives_as_it_sends(bare, middle, from, 3e-3);
}

#[test]
fn beside_a_buried_wire_the_magnetic_field_is_that_of_its_current() {
    let mut model = empty();
    rod(&mut model, [0.0, 0.0, -0.05], [0.0, 0.0, 0.2], 1e-4, 5);
    feed(&mut model, 2);
    let solution = solved(&in_soil(model, 13.0, 0.1));
    let fields = solution.fields(Vector::new(1e-4, 0.0, -0.02), Tolerance::new(1e-4).unwrap()).unwrap().value;
    assert_close(TAU * 1e-4 * fields.magnetic.y, solution.current(0, 0.6).unwrap(), 1e-3);
}

#[test]
fn only_the_galerkin_method_and_exact_soil_hold_buried_wires() {
    let refusal = |model: &Model| model.solve(wavelength(1.0)).unwrap_err().to_string();
    let mut model = in_soil(everything(), 13.0, 0.1);
    model.set_method(Method::Nec2);
    assert!(refusal(&model).contains("use the galerkin method"));
    model.set_method(Method::Galerkin);
    for ground in [Ground::perfect(), Ground::reflecting_soil(Medium::new(13.0, 1.0, 0.1).unwrap(), None)] {
        model.set_ground(ground);
        assert!(refusal(&model).contains("GN 2"));
    }
}
