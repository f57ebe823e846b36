use crate::Vector;

/// A point, direction or shape that cannot be built from the numbers given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct GeometryError(String);

impl GeometryError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

pub(crate) fn finite_vector(name: &str, vector: Vector) -> Result<Vector, GeometryError> {
    if vector.iter().all(|component| component.is_finite()) {
        return Ok(vector);
    }
    Err(GeometryError(format!("{name} must be finite, not ({}, {}, {})", vector.x, vector.y, vector.z)))
}

pub(crate) fn finite_angle(name: &str, angle: f64) -> Result<f64, GeometryError> {
    if angle.is_finite() {
        Ok(angle)
    } else {
        Err(GeometryError(format!("{name} must be finite, not {angle}")))
    }
}
