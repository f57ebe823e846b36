//! What the checks share: waves, a place, seeded draws, and the worst of some errors.

use poynting_green::{Direction, Frequency, Medium, Result, Vector, Wave};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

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

/// Numbers from a seed.
pub(crate) struct Draws(ChaCha8Rng);

impl Draws {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A number whose logarithm is spread evenly.
    pub(crate) fn across_decades(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.random())
    }

    pub(crate) fn direction(&mut self) -> Result<Direction> {
        let cos: f64 = self.0.random_range(-1.0..1.0);
        Ok(Direction::from_radians(cos.acos(), self.0.random_range(0.0..std::f64::consts::TAU))?)
    }
}
