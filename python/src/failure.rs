//! The library's errors, as Python's exceptions.

use std::io;

use poynting::Error;
use poynting::green::BestValue;
use poynting::green::coords::GeometryError;
use poynting::study::{self, ErrorKind};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

mod exceptions {
    pyo3::import_exception!(poynting._errors, Error);
    pyo3::import_exception!(poynting._errors, MissingFileError);
    pyo3::import_exception!(poynting._errors, NotConvergedError);
    pyo3::import_exception!(poynting._errors, ReadError);
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// An exception that any thread can make from one of the library's errors.
#[derive(Debug)]
pub(crate) struct Failure(PyErr);

pub(crate) fn invalid(message: impl Into<String>) -> Failure {
    Error::invalid(message).into()
}

/// The value that a computation had reached.
struct Best(BestValue);

impl<'py> IntoPyObject<'py> for Best {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0 {
            BestValue::Real(value) => value.into_bound_py_any(py),
            BestValue::Complex(value) => value.into_bound_py_any(py),
            BestValue::Components(values) => values.into_bound_py_any(py),
            BestValue::Fields(fields) => {
                (fields.electric.as_slice(), fields.magnetic.as_slice()).into_bound_py_any(py)
            }
            _ => py.None().into_bound_py_any(py),
        }
    }
}

impl Failure {
    fn of_physics(message: String, error: &Error) -> Self {
        Self(match error {
            Error::NotConverged { best, .. } => {
                exceptions::NotConvergedError::new_err((message, Best(best.value.clone()), best.error))
            }
            _ => exceptions::Error::new_err(message),
        })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of_physics(error.to_string(), &error)
    }
}

impl From<study::Error> for Failure {
    fn from(error: study::Error) -> Self {
        let (message, path) = (error.to_string(), error.path().to_owned());
        match error.kind() {
            ErrorKind::Unreadable(cause) if cause.kind() == io::ErrorKind::NotFound => {
                Self(exceptions::MissingFileError::new_err((message, path)))
            }
            ErrorKind::Unreadable(_) | ErrorKind::UnknownKind => {
                Self(exceptions::ReadError::new_err((message, path)))
            }
            ErrorKind::Text(cause, _) => Self(exceptions::ReadError::new_err((message, path, cause.line()))),
            ErrorKind::Physics(cause)
            | ErrorKind::Power(cause)
            | ErrorKind::AtFrequency(_, cause)
            | ErrorKind::AtPoint(_, cause) => Self::of_physics(message, cause),
            _ => invalid(message),
        }
    }
}

impl From<GeometryError> for Failure {
    fn from(error: GeometryError) -> Self {
        Error::from(error).into()
    }
}

/// Files are written to memory, so this is a writer's refusal of its data.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        invalid(error.to_string())
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        invalid(error.to_string())
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
