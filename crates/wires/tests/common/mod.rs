//! Models that several tests use. The wavelength is 1 m.

use poynting_green::{Complex64, Frequency};
use poynting_wires::{Feed, Model, Solution, Wire};

pub(crate) fn one_metre() -> Frequency {
    Frequency::from_wavelength(1.0).unwrap()
}

/// Adds a straight wire and gives its middle segment.
pub(crate) fn rod(model: &mut Model, start: [f64; 3], end: [f64; 3], radius: f64, segments: usize) -> usize {
    model.add_wire(Wire::straight(start, end, radius, segments).unwrap()).unwrap().start + segments / 2
}

/// A dipole along z, with a volt at its centre.
pub(crate) fn dipole(length: f64, radius: f64, segments: usize) -> Model {
    let mut model = Model::new();
    let middle = rod(&mut model, [0.0, 0.0, -0.5 * length], [0.0, 0.0, 0.5 * length], radius, segments);
    model.add_feed(middle, Feed::voltage(1.0).unwrap()).unwrap();
    model
}

pub(crate) fn solved(model: &Model) -> Solution {
    model.solve(one_metre()).unwrap()
}

pub(crate) fn impedance(model: &Model) -> Complex64 {
    solved(model).feeds()[0].impedance().unwrap()
}
