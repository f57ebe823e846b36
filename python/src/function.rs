//! A user's own functions, as a source.

use std::panic::resume_unwind;

use numpy::PyArray1;
use poynting::green::{self, batch, parallel};
use poynting::prelude::*;
use pyo3::prelude::*;

use crate::arguments::{Phasors, Triple, WaveArgument, flat};
use crate::failure;
use crate::source::{Shared, Source};

/// Each function takes one flat array, and gives one.
struct Function {
    wave: Wave,
    bounds: Sphere,
    /// From x, y and z to E and H.
    fields: Py<PyAny>,
    /// From θ and φ to the two components.
    far_field: Option<Py<PyAny>>,
    currents: Option<Shared>,
}

/// No error of ours can carry an exception, and a check might take one for a verdict. So it unwinds to the caller.
fn call(function: &Py<PyAny>, arguments: Vec<f64>) -> Vec<Complex64> {
    parallel::checkpoint();
    let found = Python::attach(|py| -> PyResult<_> {
        let values = function.bind(py).call1((PyArray1::from_vec(py, arguments),))?;
        Ok(flat(&values.extract::<Phasors<'_>>()?)?.to_vec())
    });
    found.unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

impl green::Source for Function {
    fn wave(&self) -> Wave {
        self.wave
    }

    fn bounds(&self) -> Sphere {
        self.bounds
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.fields_at(&[point], tolerance).swap_remove(0)
    }

    fn fields_at(&self, points: &[Vector], _: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let values = call(&self.fields, points.iter().flatten().copied().collect());
        let at = |(&[e, h], &point): (&[[Complex64; 3]; 2], &Vector)| {
            if e.iter().chain(&h).all(|part| part.is_finite()) {
                Ok(Estimate::exact(Fields::new(e, h)))
            } else {
                Err(Error::Unavailable(format!(
                    "the function's field at ({}, {}, {}) is not finite",
                    point.x, point.y, point.z
                )))
            }
        };
        values.as_chunks().0.as_chunks().0.iter().zip(points).map(at).collect()
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        Ok(self.far_fields(&[direction], tolerance)?.map(|values| values[0]))
    }

    fn far_fields(&self, directions: &[Direction], _: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let function = self
            .far_field
            .as_ref()
            .ok_or_else(|| Error::Unavailable("no function was given for the far field".into()))?;
        let values = call(
            function,
            directions.iter().flat_map(|direction| [direction.theta(), direction.phi()]).collect(),
        );
        let toward = |&[theta, phi]: &[Complex64; 2]| {
            Some(Estimate::exact(FarField::new(theta, phi)))
                .filter(|_| theta.is_finite() && phi.is_finite())
                .ok_or_else(|| Error::invalid("the function's far field is not finite in some direction"))
        };
        batch::join(values.as_chunks().0.iter().map(toward).collect())
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        self.currents
            .as_ref()
            .ok_or_else(|| Error::Unavailable("no currents were given with the function".into()))?
            .elements(sampling)
    }
}

/// `bounds` has the centre and the radius of a sphere that holds the currents.
#[pyfunction]
pub(crate) fn function(
    wave: WaveArgument,
    bounds: (Triple, f64),
    fields: Py<PyAny>,
    far_field: Option<Py<PyAny>>,
    currents: Option<&Source>,
) -> failure::Result<Source> {
    let (wave, currents) = (wave.wave()?, currents.map(Source::shared));
    if currents.as_ref().is_some_and(|currents| green::Source::wave(currents) != wave) {
        return Err(Error::MismatchedWaves.into());
    }
    let function = Function { wave, bounds: Sphere::new(bounds.0, bounds.1)?, fields, far_field, currents };
    Ok(Source { calls_python: true, ..Source::new(function, Vec::new()) })
}
