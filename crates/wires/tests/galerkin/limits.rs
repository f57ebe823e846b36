//! Models that are no thin-wire problem.

use poynting_green::Error;
use poynting_wires::Ground;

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
