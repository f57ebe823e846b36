//! Fields as real solvers give them: on graded and staggered grids, and with their own error.

use poynting_audit::green::*;
use poynting_audit::{Audit, SampledComponent, Status, audit_grid, audit_grid_within, audit_staggered};

fn wave(wavelength: f64) -> Wave {
    Wave::free_space(Frequency::from_wavelength(wavelength).unwrap())
}

fn exact(point: Vector) -> Fields {
    Element::electric([-0.6, -0.5, -0.7], Vector::new(1.0, 2.0, 0.5).to_complex())
        .fields(&wave(1.0), point)
        .unwrap()
}

/// Plane waves as Yee's scheme carries them on a mesh of λ/20, where a derivative gives (2/h)·sin(kh/2) in place of k.
fn discrete(point: Vector) -> Fields {
    let of_wave = |unit: Vector| {
        let (k, step) = (wave(1.0).wavenumber().re, 0.05);
        let vector = (unit * k).map(|part| 2.0 / step * (0.5 * step * part).asin());
        let electric = unit.cross(&Vector::new(0.3, -1.0, 0.5)).times(Complex64::cis(-vector.dot(&point)));
        Fields::new(electric, unit.to_complex().cross(&electric) / wave(1.0).impedance())
    };
    of_wave(Vector::new(0.8, 0.6, 0.0)) + of_wave(Vector::new(0.0, -0.28, 0.96)) * Complex64::from(0.5)
}

fn nodes(axes: &[Vec<f64>; 3]) -> impl Iterator<Item = Vector> {
    axes[0].iter().flat_map(move |&x| {
        axes[1].iter().flat_map(move |&y| axes[2].iter().map(move |&z| Vector::new(x, y, z)))
    })
}

fn graded(growth: f64) -> Vec<f64> {
    (0..12).map(|index| 0.01 * (growth.powi(index) - 1.0) / (growth - 1.0)).collect()
}

fn sampled(axes: &[Vec<f64>; 3], fields: impl Fn(Vector) -> Fields) -> Vec<(Vector, Fields)> {
    nodes(axes).map(|point| (point, fields(point))).collect()
}

fn has_hint(audit: &Audit, words: &str) -> bool {
    audit.status == Status::Fail && audit.hints.iter().any(|hint| hint.contains(words))
}

#[test]
fn a_graded_grid_passes_and_shows_a_fault_of_half_a_percent() {
    let doubled = vec![0.0, 0.02, 0.04, 0.06, 0.08, 0.12, 0.16, 0.2];
    for axes in [[graded(1.2), graded(1.01), graded(0.85)], [doubled, graded(1.15), graded(1.003)]] {
        let samples = sampled(&axes, exact);
        let found = audit_grid(wave(1.0), &samples).unwrap();
        assert!(found.passed && found.data_error.unwrap() < 1e-4, "{found}");
        assert!(has_hint(&audit_grid(wave(1.005), &samples).unwrap(), "wrong frequency"));
    }
}

#[test]
fn a_solver_s_error_is_named_and_passes_at_its_accuracy_but_its_mistakes_do_not() {
    let axes = [(); 3].map(|()| (0..9).map(|index| 0.05 * f64::from(index)).collect());
    let (right, claim) = (sampled(&axes, discrete), 0.01);
    assert!(has_hint(&audit_grid(wave(1.0), &right).unwrap(), "--accuracy"));
    let found = audit_grid_within(wave(1.0), &right, claim).unwrap();
    assert!(found.passed && (1e-3..claim).contains(&found.data_error.unwrap()), "{found}");

    let changed = |change: fn(Fields) -> Fields| sampled(&axes, |point| change(discrete(point)));
    let flipped = |mut fields: Fields| {
        fields.magnetic.y = -fields.magnetic.y;
        fields
    };
    let conjugated = changed(|fields| Fields::new(fields.electric.conjugate(), fields.magnetic.conjugate()));
    for (wavelength, samples, hint) in [
        (1.1, right.clone(), "wrong frequency"),
        (1.0, changed(flipped), "Hy is reversed"),
        (1.0, conjugated, "time convention"),
    ] {
        for claim in [0.0, claim] {
            let found = audit_grid_within(wave(wavelength), &samples, claim).unwrap();
            assert!(has_hint(&found, hint) && !has_hint(&found, "--accuracy"), "{found}");
        }
    }
    assert!([-1.0, 0.5, f64::NAN].iter().all(|&claim| audit_grid_within(wave(1.0), &right, claim).is_err()));
}

#[test]
fn a_staggered_grid_passes_only_with_each_component_in_its_own_place() {
    let planes = [graded(1.15), graded(1.1), graded(1.2)];
    let middles =
        planes.each_ref().map(|axis| Vec::from_iter(axis.array_windows().map(|[a, b]| a.midpoint(*b))));
    let audit = |misplacement: f64| {
        let [electric, magnetic] = [false, true].map(|is_magnetic| {
            [0, 1, 2].map(|component| {
                let axes = [0, 1, 2].map(|axis| if (axis == component) != is_magnetic { &middles[axis] } else { &planes[axis] }.clone());
                let value = |point: Vector| if is_magnetic { exact(point.add_scalar(misplacement)).magnetic } else { exact(point).electric }[component];
                SampledComponent::new(axes.clone(), nodes(&axes).map(value).collect()).unwrap()
            })
        });
        audit_staggered(wave(1.0), &electric, &magnetic, 0.0).unwrap()
    };
    assert!(audit(0.0).passed && audit(0.0).data_error.unwrap() < 1e-4, "{}", audit(0.0));
    assert_eq!(audit(0.005).status, Status::Fail);
    assert!(SampledComponent::new(planes, Vec::new()).is_err());
}
