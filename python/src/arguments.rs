//! Python's plain values and flat arrays, as the library's types.

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArrayDyn};
use poynting::green::{Diagnostic, check};
use poynting::prelude::*;
use pyo3::prelude::*;

use crate::failure::{Result, invalid};

/// Arrays in C's order, of any shape.
pub(crate) type Reals<'py> = PyReadonlyArrayDyn<'py, f64>;
pub(crate) type Phasors<'py> = PyReadonlyArrayDyn<'py, Complex64>;

/// A result, which Python gives its shape.
pub(crate) type Flat<'py, T> = Bound<'py, PyArray1<T>>;

/// The columns of a table, with NaN in an empty cell.
pub(crate) type NamedColumns<'py> = Vec<(&'static str, Flat<'py, f64>)>;

/// A field that does not exist.
pub(crate) const MISSING: Complex64 = Complex64::new(f64::NAN, f64::NAN);

pub(crate) type Triple = [f64; 3];

pub(crate) fn flat<'a, T: numpy::Element>(array: &'a PyReadonlyArrayDyn<'_, T>) -> Result<&'a [T]> {
    array.as_slice().map_err(|error| invalid(error.to_string()))
}

pub(crate) fn triples<'a, T: numpy::Element>(array: &'a PyReadonlyArrayDyn<'_, T>) -> Result<&'a [[T; 3]]> {
    Ok(flat(array)?.as_chunks().0)
}

/// A new array that some work will fill. NumPy asks the system for large pages, which makes that quicker.
pub(crate) fn blank<T: numpy::Element>(py: Python<'_>, count: usize) -> numpy::PyReadwriteArray1<'_, T> {
    PyArray1::zeros(py, count, false).readwrite()
}

/// The fields of `poynting.Medium`.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct MediumArgument {
    relative_permittivity: f64,
    relative_permeability: f64,
    conductivity: f64,
}

impl MediumArgument {
    pub(crate) fn medium(self) -> Result<Medium> {
        Ok(Medium::new(self.relative_permittivity, self.relative_permeability, self.conductivity)?)
    }
}

/// A frequency in hertz, and a medium.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct WaveArgument(f64, MediumArgument);

impl WaveArgument {
    pub(crate) fn wave(self) -> Result<Wave> {
        Ok(Wave::new(Frequency::from_hertz(self.0)?, self.1.medium()?)?)
    }
}

/// An angle in degrees. One that is a round number of them but for its last bits becomes that number, so that
/// `numpy.radians(90)` is the horizon exactly, as `--theta 90` is.
pub(crate) fn degrees(radians: f64) -> f64 {
    const PARTS_OF_DEGREE: f64 = 1e6;
    let degrees = radians.to_degrees();
    let round = (degrees * PARTS_OF_DEGREE).round() / PARTS_OF_DEGREE + 0.0;
    if (round - degrees).abs() <= 4.0 * f64::EPSILON * degrees.abs() { round } else { degrees }
}

/// The direction at θ and φ in radians.
pub(crate) fn direction([theta, phi]: [f64; 2]) -> Result<Direction> {
    Ok(Direction::from_degrees(degrees(theta), degrees(phi))?)
}

/// The direction of a vector that has a name.
pub(crate) fn axis(name: &str, vector: Triple) -> Result<Direction> {
    let vector = check::finite_vector(name, vector)?;
    Direction::from_vector(vector).map_err(|_| invalid(format!("{name} must not be zero")))
}

/// The one of some choices that has a name.
pub(crate) fn choice<T>(
    what: &str,
    name: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T> {
    let mut names = Vec::new();
    let found = choices.into_iter().inspect(|choice| names.push(choice.0)).find(|choice| choice.0 == name);
    found
        .map(|choice| choice.1)
        .ok_or_else(|| invalid(format!("there is no {what} `{name}`; there are {}", names.join(", "))))
}

/// Diagnostics as JSON, from which Python makes its warnings.
pub(crate) fn told(diagnostics: &[Diagnostic]) -> Result<String> {
    Ok(serde_json::to_string(diagnostics)?)
}
