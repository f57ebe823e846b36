//! The differential operators against fields whose derivatives are known in Cartesian form.

use poynting_coords::{Complex64, ComplexVector, Coordinates, Del, RealVectorExt, Vector};

/// Points off the axis, on it, and at the origin, in each system.
fn cases() -> impl Iterator<Item = (Coordinates, [f64; 3])> {
    [Coordinates::Cartesian, Coordinates::Cylindrical, Coordinates::Spherical].into_iter().flat_map(
        |system| {
            [[1.3, 0.8, 2.1], [1.0, 0.0, 0.7], [0.0, 0.4, 0.7], [2.0, std::f64::consts::PI, 1.0]]
                .map(|at| (system, at))
        },
    )
}

const WAVE_VECTOR: Vector = Vector::new(0.5, -1.0, 0.75);

fn plane_wave(system: Coordinates, q: [f64; 3]) -> Complex64 {
    Complex64::cis(WAVE_VECTOR.dot(&system.point(q).unwrap()))
}

#[test]
fn a_scalar_plane_wave_has_gradient_jk_and_laplacian_minus_k_squared() {
    for (system, at) in cases() {
        let (del, value) = (Del::new(system, 0.01).unwrap(), plane_wave(system, at));
        let gradient = del.gradient(|q| plane_wave(system, q), at).unwrap();
        let miss = (system.basis(at).unwrap().cartesian(gradient.value)
            - WAVE_VECTOR.times(Complex64::I * value))
        .norm();
        assert!(miss < 1e-12 && gradient.error < 1e-10, "{system:?} {at:?}: {miss}");
        let laplacian = del.laplacian(|q| plane_wave(system, q), at).unwrap().value;
        assert!((laplacian + value * WAVE_VECTOR.norm_squared()).norm() < 1e-10, "{system:?} {at:?}");
    }
}

#[test]
fn a_vector_plane_wave_has_the_divergence_and_curl_of_jk() {
    let amplitude = Vector::new(1.0, 2.0, -0.5);
    for (system, at) in cases() {
        let field = |q| system.basis(q).unwrap().components(amplitude.times(plane_wave(system, q)));
        let (del, basis) = (Del::new(system, 0.01).unwrap(), system.basis(at).unwrap());
        let slope = Complex64::I * plane_wave(system, at);
        let divergence: Complex64 = del.divergence(field, at).unwrap().value;
        assert!((divergence - slope * WAVE_VECTOR.dot(&amplitude)).norm() < 1e-12, "{system:?} {at:?}");
        let curl: ComplexVector = del.curl(field, at).unwrap().value;
        assert!((basis.cartesian(curl) - WAVE_VECTOR.cross(&amplitude).times(slope)).norm() < 1e-12);
        let laplacian: ComplexVector = del.vector_laplacian(field, at).unwrap().value;
        assert!((laplacian + field(at).scale(WAVE_VECTOR.norm_squared())).norm() < 1e-9);
    }
}

#[test]
fn the_error_estimate_covers_a_coarse_step() {
    let slope = Del::new(Coordinates::Cartesian, 0.5).unwrap().gradient(|[x, ..]| x.sin(), [0.0; 3]).unwrap();
    let miss = (slope.value.x - 1.0).abs();
    assert!(miss > 1e-7 && miss < slope.error);
}

#[test]
fn a_singular_field_is_an_error() {
    let del = Del::new(Coordinates::Cartesian, 0.25).unwrap();
    assert!(del.gradient(|[x, ..]| 1.0 / x, [0.5, 0.0, 0.0]).is_err());
    assert!(Del::new(Coordinates::Cartesian, 0.0).is_err());
}
