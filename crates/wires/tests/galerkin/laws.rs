//! Laws of physics. `--nocapture` prints the deviations.

use std::f64::consts::PI;

use poynting_green::{Complex64, Direction, Medium, Source, Tolerance, Vector};
use poynting_wires::{Cable, Conductor, Feed, Ground, Load, Method, Model, Network, RadialScreen};

use crate::*;

fn soil() -> Medium {
    Medium::new(13.0, 1.0, 0.1).unwrap()
}

/// Three ports on wires with a junction, a step, a loop, a jacket, loads and a lossy line.
fn everything(ground: Option<Ground>) -> Model {
    let mut model = empty();
    let first = rod(&mut model, [0.0, 0.0, 0.1], [0.0, 0.0, 0.4], 2e-3, 7);
    rod(&mut model, [0.0, 0.0, 0.4], [0.0, 0.0, 0.5], 5e-4, 2);
    let arm = rod(&mut model, [0.0, 0.0, 0.1], [0.2, 0.05, 0.06], 1e-3, 5);
    rod(&mut model, [0.0, 0.0, 0.1], [-0.1, 0.1, 0.15], 1e-3, 3);
    let corners = [[0.3, 0.0, 0.2], [0.3, 0.3, 0.25], [0.35, 0.1, 0.5], [0.3, 0.0, 0.2]];
    let sides: Vec<_> =
        corners.array_windows().map(|&[from, to]| rod(&mut model, from, to, 1e-3, 9)).collect();
    let last = rod(&mut model, [-0.3, -0.25, 0.03], [-0.3, 0.25, 0.03], 3e-4, 11);
    feed(&mut model, first);
    model.add_feed(sides[0], Feed::voltage(Complex64::new(0.3, 0.7)).unwrap()).unwrap();
    model.add_feed(last, Feed::current(4e-3).unwrap()).unwrap();
    model.add_load(0..last, Load::conductor(Conductor::new(1e5).unwrap())).unwrap();
    model.add_load(first..first + 2, Load::series(Some(9.0), Some(2e-8), None).unwrap()).unwrap();
    model.add_load(last - 5..last + 2, Load::lossy_insulation(3.0, 1e-3, 0.01).unwrap()).unwrap();
    let cable =
        Cable::new(300.0, 0.8).unwrap().with_conductor_loss_db_per_metre(2.0, wavelength(1.0)).unwrap();
    model.add_network(arm, sides[1], Network::cable(cable, 0.4).unwrap().crossed()).unwrap();
    model.set_ground(ground);
    model
}

#[test]
fn the_ports_are_reciprocal_over_every_ground() {
    let screen = RadialScreen::new(16, 0.4, 1e-3).ok();
    let grounds = [
        Ground::perfect(),
        Ground::soil(soil()),
        Ground::reflecting_soil(soil(), screen),
        Ground::soil_in_pattern(soil()),
    ];
    for ground in grounds.map(Some).into_iter().chain([None]) {
        let matrix = solved(&everything(ground)).impedance_matrix().unwrap();
        for (i, j) in [(0, 1), (0, 2), (1, 2)] {
            println!("reciprocity: {:.0e}", (matrix[(i, j)] / matrix[(j, i)] - 1.0).norm());
            assert_close(matrix[(i, j)], matrix[(j, i)], 1e-11);
        }
    }
}

#[test]
fn the_input_is_radiated_or_lost() {
    for (ground, limit) in [(None, 1e-6), (Some(Ground::perfect()), 1e-6), (Some(Ground::soil(soil())), 1e-5)]
    {
        let solution = solved(&everything(ground));
        assert!(solution.loss_power() > 0.1 * solution.input_power(Tolerance::DEFAULT).unwrap().unwrap());
        let balance =
            pattern(&solution).power_budget(Tolerance::new(1e-6).unwrap()).unwrap().balance.unwrap();
        println!("balance: {:.0e}", balance - 1.0);
        assert_close(balance, 1.0, limit);
    }
}

#[test]
fn a_monopole_is_half_a_dipole() {
    let mut monopole = empty();
    rod(&mut monopole, [0.0; 3], [0.0, 0.0, 0.24], 2e-3, 8);
    feed(&mut monopole, 0);
    monopole.set_ground(Ground::perfect());
    let mut whole = empty();
    for (from, to) in [(-0.03, 0.03), (0.03, 0.24), (-0.03, -0.24)] {
        rod(&mut whole, [0.0, 0.0, from], [0.0, 0.0, to], 2e-3, 1);
    }
    feed(&mut whole, 0);
    let [half, whole] = [monopole, whole].map(|model| impedance(&solved(&with_accuracy(&model, 1e-5))));
    assert_close(2.0 * half, whole, 2e-5);
}

#[test]
fn soil_has_the_limits_of_air_and_of_metal() {
    let over = |ground| solved(&with_accuracy(&everything(ground), 1e-3)).impedance_matrix().unwrap();
    let [air, metal] = [0.0, 1e12].map(|conductivity| Medium::new(1.0, 1.0, conductivity).unwrap());
    for (medium, limit) in [(air, over(None)), (metal, over(Some(Ground::perfect())))] {
        for ground in [Ground::soil(medium), Ground::reflecting_soil(medium, None)] {
            assert!((over(Some(ground)) - &limit).norm() < 1e-3 * limit.norm(), "{ground:?}");
        }
    }
}

#[test]
fn high_over_soil_the_reflection_coefficients_approach_sommerfelds_solution() {
    let mut model = empty();
    let middle = rod(&mut model, [-0.2, 0.0, 1.0], [0.2, 0.0, 1.25], 1e-3, 11);
    feed(&mut model, middle);
    rod(&mut model, [0.0, 0.9, 1.0], [0.47, 0.9, 1.0], 1e-3, 1);
    let [free, exact, weighted] =
        [None, Some(Ground::soil(soil())), Some(Ground::reflecting_soil(soil(), None))].map(|ground| {
            model.set_ground(ground);
            impedance(&solved(&with_accuracy(&model, 1e-4)))
        });
    assert_close(weighted - free, exact - free, 0.05);
}

#[test]
fn a_matched_antenna_receives_its_gain_times_the_square_of_the_wavelength() {
    let from = Direction::from_degrees(60.0, 20.0).unwrap();
    for ground in [None, Some(Ground::soil(soil()))] {
        let mut bare = empty();
        let middle = rod(&mut bare, [0.0, -0.2, 0.2], [0.1, 0.2, 0.45], 1e-3, 11);
        bare.set_ground(ground);
        bare.set_accuracy(1e-4).unwrap();
        assert_receives_as_it_sends(bare, middle, from, 3e-4);
    }
}

#[test]
fn beside_a_wire_the_field_is_that_of_its_current_and_stands_on_its_surface() {
    let (radius, solution) = (1e-4, solved(&with_accuracy(&dipole(0.48, 1e-4, 12), 1e-5)));
    for (segment, share) in [(2, 0.3), (9, 0.9)] {
        let point = Vector::new(radius, 0.0, -0.24 + 0.04 * (segment as f64 + share));
        let fields = solution.fields(point, Tolerance::DEFAULT).unwrap().value;
        assert_close(2.0 * PI * radius * fields.magnetic.y, solution.current(segment, share).unwrap(), 1e-4);
        assert!(fields.electric.z.norm() < 1e-4 * fields.electric.x.norm());
    }
}

#[test]
fn currents_are_given_in_each_segments_own_direction() {
    let mut model = empty();
    let middle = rod(&mut model, [0.0, 0.0, -0.06], [0.0, 0.0, 0.06], 1e-4, 3);
    rod(&mut model, [0.0, 0.0, 0.24], [0.0, 0.0, 0.06], 1e-4, 5);
    rod(&mut model, [0.0, 0.0, -0.24], [0.0, 0.0, -0.06], 1e-4, 5);
    feed(&mut model, middle);
    let own = solved(&model);
    model.set_method(Method::Nec2);
    for (own, other) in own.segments().zip(solved(&model).segments()) {
        assert_eq!(own.segment, other.segment);
        assert_close(own.current, other.current, 0.1);
    }
    assert_eq!((own.current(13, 0.5), own.current(0, 1.1), own.method()), (None, None, Method::Galerkin));
}

#[test]
fn a_field_from_outside_adds_the_voltage_that_the_mutual_impedance_gives() {
    // A short probe far away scatters too little to matter.
    let (sender, mut pair) = (solved(&dipole(0.48, 1e-3, 11)), dipole(0.48, 1e-3, 11));
    let mut alone = empty();
    let [first, second] =
        [&mut alone, &mut pair].map(|model| rod(model, [3.0, 0.0, -0.02], [3.0, 0.0, 0.02], 1e-4, 5));
    alone.add_feed(first, Feed::current(1e-9).unwrap()).unwrap();
    pair.add_feed(second, Feed::current(1e-9).unwrap()).unwrap();
    let lit =
        solved(&alone).port_impedances(Some(&sender), Tolerance::DEFAULT).unwrap()[0].complex().unwrap();
    assert_close(lit, solved(&pair).feeds()[1].impedance().unwrap(), 0.01);
}
