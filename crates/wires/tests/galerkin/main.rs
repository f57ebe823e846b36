//! The Galerkin method, on models of the tests' own. The wavelength is 1 m unless a test says otherwise.

mod buried;
mod cables;
mod estimates;
mod laws;
mod layouts;
mod limits;
mod small;
mod sweeps;

use std::f64::consts::PI;

use poynting_green::{Complex64, DiagnosticCode, Direction, Frequency, Source, Tolerance};
use poynting_metrics::Pattern;
use poynting_wires::{Feed, Load, Method, Model, PlaneWave, Solution, Wire};

fn wavelength(metres: f64) -> Frequency {
    Frequency::from_wavelength(metres).unwrap()
}

fn empty() -> Model {
    let mut model = Model::new();
    model.set_method(Method::Galerkin);
    model
}

/// Adds a straight wire and gives its middle segment.
fn rod(model: &mut Model, start: [f64; 3], end: [f64; 3], radius: f64, segments: usize) -> usize {
    model.add_wire(Wire::straight(start, end, radius, segments).unwrap()).unwrap().start + segments / 2
}

fn feed(model: &mut Model, segment: usize) {
    model.add_feed(segment, Feed::voltage(1.0).unwrap()).unwrap();
}

/// A dipole along z, with a volt across its middle segment.
fn dipole(length: f64, radius: f64, segments: usize) -> Model {
    let mut model = empty();
    let middle = rod(&mut model, [0.0, 0.0, -0.5 * length], [0.0, 0.0, 0.5 * length], radius, segments);
    feed(&mut model, middle);
    model
}

fn with_accuracy(model: &Model, accuracy: f64) -> Model {
    let mut model = model.clone();
    model.set_accuracy(accuracy).unwrap();
    model
}

fn solved(model: &Model) -> Solution {
    model.solve(wavelength(1.0)).unwrap()
}

fn impedance(solution: &Solution) -> Complex64 {
    solution.feeds()[0].impedance().unwrap()
}

fn error(solution: &Solution) -> f64 {
    solution.error_estimate().unwrap().impedances[0].unwrap()
}

fn pattern<S: Source>(source: S) -> Pattern<S> {
    Pattern::new(source, Tolerance::new(1e-7).unwrap()).unwrap()
}

fn codes(solution: &Solution) -> Vec<DiagnosticCode> {
    solution.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect()
}

#[track_caller]
fn assert_close(found: impl Into<Complex64>, expected: impl Into<Complex64>, share: f64) {
    let (found, expected) = (found.into(), expected.into());
    assert!((found - expected).norm() <= share * expected.norm(), "{found} for {expected}");
}

/// A matched load on the segment `middle` has the area that the gain gives, when that segment is fed instead.
#[track_caller]
fn assert_receives_as_it_sends(bare: Model, middle: usize, from: Direction, share: f64) {
    let (mut sending, mut receiving) = (bare.clone(), bare);
    feed(&mut sending, middle);
    let sent = solved(&sending);
    let field = sent.far_field(from, Tolerance::DEFAULT).unwrap().value;
    let [theta, phi] = [field.theta, field.phi].map(|part| part.conj() / field.norm());
    receiving.add_plane_wave(PlaneWave::new(from, theta, phi).unwrap());
    receiving.add_load(middle..middle + 1, Load::impedance(impedance(&sent).conj()).unwrap()).unwrap();
    let area = solved(&receiving).loss_power() * 2.0 * sent.wave().impedance().re;
    assert_close(area, pattern(&sent).gain(from).unwrap() / (4.0 * PI), share);
}
