//! Models that are no thin-wire problem.

use poynting_green::Error;
use poynting_wires::{Ground, Load};

use crate::*;

#[test]
fn a_thick_wire_is_warned_of_and_then_refused() {
    assert_eq!(codes(&solved(&dipole(0.4, 0.03, 5))), [DiagnosticCode::ThickWire]);
    assert!(dipole(4.0, 0.2, 5).solve(wavelength(1.0)).unwrap_err().to_string().contains("no thin wire"));
    assert!(matches!(dipole(1e6, 1e-3, 5).solve(wavelength(1.0)), Err(Error::TooLarge { .. })));
}

#[test]
fn wires_too_close_together_are_named() {
    let beside = |x: f64, segments: usize| {
        let mut model = dipole(0.48, 1e-3, 11);
        rod(&mut model, [x, 0.0, 0.05], [x, 0.0, 0.2], 1e-3, segments);
        codes(&solved(&model))
    };
    assert!(beside(0.0, 2).contains(&DiagnosticCode::OverlappingWires));
    assert!(beside(1.5e-3, 2).contains(&DiagnosticCode::CrossingWires));
    assert_eq!(beside(4e-3, 1), [DiagnosticCode::CloseWires]);
    assert_eq!(beside(7e-3, 1), []);
}

#[test]
fn a_wire_that_is_given_twice_is_an_error_that_names_both() {
    let mut model = dipole(0.48, 1e-3, 11);
    for _ in 0..2 {
        rod(&mut model, [0.2, 0.0, 0.0], [0.2, 0.0, 0.4], 1e-3, 1);
    }
    assert!(model.solve(wavelength(1.0)).unwrap_err().to_string().contains("wire 2 and wire 3"));
}

#[test]
fn a_base_that_is_left_open_converges_and_is_named() {
    let mut model = empty();
    rod(&mut model, [0.0; 3], [0.0, 0.0, 0.25], 1e-3, 5);
    feed(&mut model, 1);
    model.set_ground(Ground::perfect().disconnected());
    assert_eq!(codes(&solved(&with_accuracy(&model, 1e-4))), [DiagnosticCode::OpenBase]);
}

#[test]
fn a_plate_and_a_thick_jacket_are_named() {
    let mut model = empty();
    for (from, to, radius) in [(-0.002, 0.002, 1e-3), (0.002, 0.22, 0.01), (-0.002, -0.22, 0.01)] {
        rod(&mut model, [0.0, 0.0, from], [0.0, 0.0, to], radius, 1);
    }
    feed(&mut model, 0);
    assert!(codes(&solved(&model)).contains(&DiagnosticCode::WideFace));
    let mut model = dipole(0.4, 1e-3, 1);
    model.add_load(0..1, Load::insulation(80.0, 3e-3).unwrap()).unwrap();
    assert!(codes(&solved(&model)).contains(&DiagnosticCode::ThickJacket));
}

#[test]
fn long_segments_join_only_where_the_wires_touch() {
    let cut_into = |segments: usize| {
        let mut model = empty();
        rod(&mut model, [0.0, 0.0, -1e-5], [0.0, 0.0, 1e-5], 1e-5, 1);
        for (from, to) in [(-1e-5, -0.24), (1e-5, 0.24), (0.2401, 0.5)] {
            rod(&mut model, [0.0, 0.0, from], [0.0, 0.0, to], 1e-5, segments);
        }
        feed(&mut model, 0);
        impedance(&solved(&model))
    };
    assert_close(cut_into(1), cut_into(40), 1e-6);

    let mut hanging = empty();
    let middle = rod(&mut hanging, [0.0, 0.0, 1e-4], [0.0, 0.0, 0.48], 1e-6, 3);
    feed(&mut hanging, middle);
    hanging.set_ground(Ground::perfect());
    assert_eq!(codes(&solved(&hanging)), [DiagnosticCode::NearMiss]);
}
