//! Models that are built without segments.

use std::f64::consts::{PI, TAU};

use poynting_green::Direction;
use poynting_metrics::CircularComponents;
use poynting_wires::{Conductor, Ground, Load, WireCurve, WireId, WireLayout};

use crate::*;

fn line(layout: &mut WireLayout, start: [f64; 3], end: [f64; 3], radius: f64) -> WireId {
    layout.add_wire(WireCurve::straight(start, end).unwrap(), radius).unwrap()
}

fn volt() -> Feed {
    Feed::voltage(1.0).unwrap()
}

#[test]
fn a_layout_is_the_model_that_segments_would_make() {
    let (coil, metal) =
        (Load::series(Some(2.0), Some(5e-8), None).unwrap(), Load::conductor(Conductor::new(1e6).unwrap()));
    let mut layout = WireLayout::new();
    let mast = line(&mut layout, [0.0; 3], [0.0, 0.0, 0.5], 1e-3);
    line(&mut layout, [0.1, 0.0, 0.4], [0.0, 0.0, 0.4], 1e-3);
    layout.add_feed(mast.at(0.225, 0.05).unwrap(), volt()).unwrap();
    layout.add_load(mast.between(0.1, 0.15).unwrap(), coil).unwrap();
    layout.cover(mast, metal).unwrap();

    let mut model = empty();
    rod(&mut model, [0.0; 3], [0.0, 0.0, 0.5], 1e-3, 10);
    rod(&mut model, [0.1, 0.0, 0.4], [0.0, 0.0, 0.4], 1e-3, 2);
    feed(&mut model, 4);
    model.add_load(2..3, coil).unwrap();
    model.add_load(0..10, metal).unwrap();
    assert_close(impedance(&solved(&layout.model().unwrap())), impedance(&solved(&model)), 1e-6);
}

#[test]
fn long_wires_that_end_close_together_stay_apart() {
    let mut layout = WireLayout::new();
    let (spacing, length) = (1e-3, 10.125);
    let bridge = line(&mut layout, [0.0; 3], [0.0, spacing, 0.0], 1e-5);
    for y in [0.0, spacing] {
        line(&mut layout, [0.0, y, 0.0], [length, y, 0.0], 1e-5);
    }
    layout.add_feed(bridge.into(), volt()).unwrap();
    let solution = solved(&layout.model().unwrap());
    // An open line that is an eighth of a wavelength past a whole number.
    assert_close(impedance(&solution).im, -119.917 * 50_f64.acosh(), 0.02);
    assert_eq!(codes(&solution), []);
}

fn ring(accuracy: f64) -> Solution {
    let mut layout = WireLayout::new();
    let wire = layout
        .add_wire(
            WireCurve::arc(
                [0.0; 3],
                Direction::from_vector([0.0, 1.0, 1.0]).unwrap(),
                [1.1 / TAU, 0.0, 0.0],
                -TAU,
            )
            .unwrap(),
            1e-3,
        )
        .unwrap();
    layout.add_feed(wire.at(0.3, 0.01).unwrap(), volt()).unwrap();
    layout.set_accuracy(accuracy).unwrap();
    solved(&layout.model().unwrap())
}

#[test]
fn a_curve_is_followed_within_the_accuracy() {
    assert_close(impedance(&ring(5e-3)), impedance(&ring(2e-4)), 5e-3);
}

#[test]
fn a_helix_radiates_along_its_axis_with_its_own_hand() {
    for turns in [5.0, -5.0] {
        let mut layout = WireLayout::new();
        let stem = line(&mut layout, [0.16, 0.0, 0.0], [0.16, 0.0, 0.02], 2e-3);
        let curve = WireCurve::helix([0.0; 3], Direction::Z, [0.16, 0.0, 0.02], turns, 0.23).unwrap();
        assert_close(curve.length(), 5.0 * (0.32 * PI).hypot(0.23), 1e-14);
        layout.add_wire(curve, 2e-3).unwrap();
        layout.add_feed(stem.into(), volt()).unwrap();
        layout.set_accuracy(0.03).unwrap();
        let mut model = layout.model().unwrap();
        model.set_ground(Ground::perfect());
        let solution = solved(&model);
        let hands =
            CircularComponents::of(solution.far_field(Direction::Z, Tolerance::DEFAULT).unwrap().value);
        assert!((hands.right.norm() / hands.left.norm()).powf(turns.signum()) > 5.0);
        assert!(pattern(&solution).gain(Direction::Z).unwrap() > 5.0);
    }
}

#[test]
fn a_tap_joins_a_coil_anywhere_along_it() {
    let mut layout = WireLayout::new();
    let coil = WireCurve::helix([0.0; 3], Direction::X, [0.0, 0.02, 0.0], 3.0, 0.01).unwrap();
    layout.add_wire(coil, 1e-4).unwrap();
    let [start, tap] = [0.0, 0.31 * coil.length()].map(|distance| coil.point(distance).unwrap());
    assert_eq!([-1e-9, 1.001 * coil.length(), f64::NAN].map(|distance| coil.point(distance)), [None; 3]);
    let strap = layout.add_wire(WireCurve::straight(start, tap).unwrap(), 1e-4).unwrap();
    layout.add_feed(strap.middle(1e-3).unwrap(), volt()).unwrap();
    // Only a closed path is inductive so far below resonance.
    assert!(impedance(&layout.model().unwrap().solve(wavelength(1e4)).unwrap()).im > 0.0);
}

#[test]
fn what_cannot_be_built_is_refused() {
    let (origin, z) = ([0.0; 3], [0.0, 0.0, 1.0]);
    assert!(
        WireCurve::straight(origin, origin).is_err() && WireCurve::straight(origin, [f64::NAN; 3]).is_err()
    );
    assert!(
        WireCurve::arc(origin, Direction::Z, z, 1.0).is_err()
            && WireCurve::arc(origin, Direction::Z, [1.0; 3], 360.0).is_err()
    );
    let mut bare = WireLayout::new();
    let wire = bare.add_wire(WireCurve::straight(origin, z).unwrap(), 1e-3).unwrap();
    assert!(bare.add_load(wire.into(), Load::insulation(2.0, 2e-3).unwrap()).is_err());
    assert!(
        WireCurve::helix(origin, Direction::Z, z, 1.0, 1.0).is_err()
            && WireCurve::helix(origin, Direction::Z, [1.0; 3], 0.0, 1.0).is_err()
    );
    let mut layout = WireLayout::new();
    let wire = line(&mut layout, origin, z, 1e-3);
    assert!(wire.at(0.99, 0.1).is_err() && wire.middle(0.0).is_err() && wire.between(f64::NAN, 0.5).is_err());
    assert!(layout.cover(wire, Load::impedance(5.0).unwrap()).is_err());
    assert!(WireLayout::new().add_feed(wire.into(), volt()).is_err() && layout.set_accuracy(5.0).is_err());
    layout.add_feed(wire.middle(0.1).unwrap(), volt()).unwrap();
    line(&mut layout, [0.0, 0.0, 0.5], [1.0; 3], 1e-3);
    assert!(layout.model().unwrap_err().to_string().contains("junction"));
}
