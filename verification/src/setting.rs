//! What the checks share: waves, a place, and a way to take the worst of some errors.

use poynting_green::{Direction, Frequency, Medium, Result, Vector, Wave};

/// Free space at λ = 1 m.
pub(crate) fn vacuum() -> Result<Wave> {
    Ok(Wave::free_space(Frequency::from_wavelength(1.0)?))
}

/// A magnetic medium at the same frequency, whose conduction and displacement currents are alike in size.
pub(crate) fn lossy() -> Result<Wave> {
    Wave::new(Frequency::from_wavelength(1.0)?, Medium::new(2.0, 1.5, 0.02)?)
}

/// A place with no symmetry.
pub(crate) const PLACE: Vector = Vector::new(0.3, -0.2, 0.9);

/// A direction with no symmetry.
pub(crate) fn tilt() -> Result<Direction> {
    Ok(Direction::from_degrees(37.0, 112.0)?)
}

/// The greatest of some errors. NaN is the greatest of all, and is also what no errors give.
pub(crate) fn worst(errors: impl IntoIterator<Item = Result<f64>>) -> Result<f64> {
    let errors = errors.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN))
}
