//! Directions, coordinate systems, motions and shapes.

use std::f64::consts::{FRAC_PI_2, PI};

use poynting_coords::{Complex64, Coordinates, Direction, DirectionGrid, Plane, RigidMotion, Sphere, Vector};

const SYSTEMS: [Coordinates; 3] = [Coordinates::Cartesian, Coordinates::Cylindrical, Coordinates::Spherical];

#[test]
fn theta_runs_from_z_and_phi_from_x_towards_y() {
    assert_eq!(Direction::from_degrees(0.0, 0.0).unwrap().unit(), Vector::z());
    assert_eq!(Direction::from_degrees(90.0, 0.0).unwrap().unit(), Vector::x());
    assert_eq!(Direction::from_degrees(90.0, 90.0).unwrap().unit(), Vector::y());
    assert_eq!(Direction::from_degrees(90.0, -450.0).unwrap().unit(), -Vector::y());
    assert_eq!(Direction::from_degrees(180.0, 0.0).unwrap().theta(), PI);
    assert_eq!(Direction::from_vector([0.0, -1e-300, 0.0]).unwrap().phi(), 3.0 * FRAC_PI_2);
    assert_eq!(Direction::from_vector([1.0, -1e-30, 0.0]).unwrap().phi(), 0.0);
}

#[test]
fn degrees_agree_with_radians() {
    for degrees in (-800..800).step_by(7).map(f64::from) {
        let exact = Direction::from_degrees(degrees, 0.3 * degrees).unwrap();
        let plain = Direction::from_radians(degrees.to_radians(), (0.3 * degrees).to_radians()).unwrap();
        assert!((exact.unit() - plain.unit()).norm() < 1e-14);
        assert!(((-exact).unit() + exact.unit()).norm() == 0.0);
    }
}

#[test]
fn bases_are_right_handed_and_follow_their_coordinates() {
    for system in SYSTEMS {
        for at in [[2.0, 0.7, 4.0], [1.0, 2.9, 0.1]] {
            let [a, b, c] = system.basis(at).unwrap().units();
            assert!((a.cross(&b) - c).norm() < 1e-15);
            for (axis, unit) in [a, b, c].iter().enumerate() {
                let mut ahead = at;
                ahead[axis] += 1e-7;
                let tangent = (system.point(ahead).unwrap() - system.point(at).unwrap()).normalize();
                assert!((tangent - unit).norm() < 1e-6, "{system:?} axis {axis}");
            }
            let back = system.of_point(system.point(at).unwrap()).unwrap();
            assert!((Vector::from(back) - Vector::from(at)).norm() < 1e-14);
        }
    }
}

#[test]
fn the_basis_at_a_pole_is_the_limit_along_its_meridian() {
    for (pole, near) in [(0.0, 1e-9), (180.0, 180.0 - 1e-9)] {
        let (at, beside) =
            (Direction::from_degrees(pole, 40.0).unwrap(), Direction::from_degrees(near, 40.0).unwrap());
        assert!((at.theta_unit() - beside.theta_unit()).norm() < 1e-10);
        assert!((at.phi_unit() - beside.phi_unit()).norm() < 1e-10);
    }
    assert_eq!(Coordinates::Spherical.of_point([0.0; 3]).unwrap(), [0.0; 3]);
}

#[test]
fn small_angles_keep_their_digits() {
    let tilted = Direction::from_radians(1e-12, 0.3).unwrap();
    assert!((tilted.angle_to(Direction::Z) / 1e-12 - 1.0).abs() < 1e-14);
    assert_eq!(Direction::X.angle_to(-Direction::X), PI);
    let corner = Direction::from_vector([1.0, 1.0, 0.0]).unwrap();
    let other = Direction::from_vector([0.0, 1.0, 1.0]).unwrap();
    assert!((corner.angle_to(other).to_degrees() - 60.0).abs() < 1e-13);
}

#[test]
fn a_third_of_a_turn_about_the_diagonal_cycles_the_axes() {
    let turn = RigidMotion::rotation_degrees(Direction::from_vector([1.0; 3]).unwrap(), 120.0).unwrap();
    assert!((turn.vector(Vector::x()) - Vector::y()).norm() < 1e-15);
    let motion = turn.then(&RigidMotion::translation([1.0, 2.0, 3.0]).unwrap());
    let moved = motion.point([0.0, 1.0, 0.0]);
    assert!((moved - Vector::new(1.0, 2.0, 4.0)).norm() < 1e-15);
    assert!((motion.inverse().point(moved) - Vector::y()).norm() < 1e-15);
    assert!((motion.point_before(moved) - Vector::y()).norm() < 1e-15);
    let phasor = motion.phasor([Complex64::I, Complex64::ZERO, Complex64::ZERO]);
    assert!((phasor.y - Complex64::I).norm() < 1e-15);
}

#[test]
fn aligning_keeps_the_part_of_the_hint_across_the_axis() {
    let frame = RigidMotion::aligning_z_and_x(Direction::Y, Direction::from_vector([0.0, 5.0, 1.0]).unwrap())
        .unwrap();
    assert!((frame.vector(Vector::x()) - Vector::z()).norm() < 1e-15);
    assert!((frame.vector(Vector::y()) - Vector::x()).norm() < 1e-15);
    assert!(RigidMotion::aligning_z_and_x(Direction::Y, -Direction::Y).is_err());
}

#[test]
fn planes_mirror_and_move() {
    let wall = Plane::new([2.0, 7.0, 7.0], Direction::X).unwrap();
    assert_eq!(wall.mirror_point([5.0, 1.0, 1.0]), Vector::new(-1.0, 1.0, 1.0));
    let motion =
        RigidMotion::rotation(Direction::Y, 0.4).unwrap().then(&RigidMotion::translation([1.0; 3]).unwrap());
    assert!((wall.moved(&motion).height(motion.point([5.0, 1.0, 1.0])) - 3.0).abs() < 1e-14);
}

#[test]
fn an_enclosing_sphere_holds_its_points() {
    let points = [Vector::new(1.0, 0.0, 0.0), Vector::new(3.0, 0.0, 0.0), Vector::new(2.0, 0.0, 0.0)];
    assert_eq!(Sphere::enclosing(points).unwrap(), Sphere::new([2.0, 0.0, 0.0], 1.0).unwrap());
}

#[test]
fn grids_run_with_phi_fastest() {
    let grid = DirectionGrid::from_degrees([0.0, 90.0], [0.0, 90.0, 180.0]).unwrap();
    assert_eq!(grid.directions().nth(4), Some(Direction::Y));
    assert_eq!(grid.len(), 6);
}

#[test]
fn bad_numbers_are_refused() {
    assert!(Direction::from_vector([0.0; 3]).is_err());
    assert!(Direction::from_vector([1.0, f64::NAN, 0.0]).is_err());
    assert!(Direction::from_degrees(f64::INFINITY, 0.0).is_err());
    assert!(DirectionGrid::from_radians([0.0], [f64::NAN]).is_err());
    assert!(RigidMotion::translation([f64::NAN; 3]).is_err());
    assert!(Sphere::new([0.0; 3], -1.0).is_err());
    assert!(Sphere::enclosing([]).is_err());
    assert!(Sphere::enclosing([Vector::zeros(), Vector::repeat(f64::NAN)]).is_err());
}
