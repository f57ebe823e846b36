use crate::direction::Angle;
use crate::{Direction, GeometryError};

/// Every combination of a list of θ with a list of φ, ordered with φ fastest.
///
/// A pattern on a grid is cheaper than the same directions scattered.
#[derive(Clone, Debug, PartialEq)]
pub struct DirectionGrid {
    thetas: Vec<Angle>,
    phis: Vec<Angle>,
}

impl DirectionGrid {
    /// A grid from angles in radians.
    pub fn from_radians(
        thetas: impl IntoIterator<Item = f64>,
        phis: impl IntoIterator<Item = f64>,
    ) -> Result<Self, GeometryError> {
        Self::build(thetas, phis, Angle::from_radians)
    }

    /// A grid from angles in degrees. Multiples of 90° are exact.
    pub fn from_degrees(
        thetas: impl IntoIterator<Item = f64>,
        phis: impl IntoIterator<Item = f64>,
    ) -> Result<Self, GeometryError> {
        Self::build(thetas, phis, Angle::from_degrees)
    }

    fn build(
        thetas: impl IntoIterator<Item = f64>,
        phis: impl IntoIterator<Item = f64>,
        angle: fn(&str, f64) -> Result<Angle, GeometryError>,
    ) -> Result<Self, GeometryError> {
        Ok(Self {
            thetas: thetas.into_iter().map(|theta| angle("theta", theta)).collect::<Result<_, _>>()?,
            phis: phis.into_iter().map(|phi| angle("phi", phi)).collect::<Result<_, _>>()?,
        })
    }

    /// The values of θ in radians, each reduced to (−π, π\].
    pub fn thetas(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.thetas.iter().map(|angle| angle.radians())
    }

    /// The values of φ in radians, each reduced to (−π, π\].
    pub fn phis(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.phis.iter().map(|angle| angle.radians())
    }

    /// The number of directions.
    pub fn len(&self) -> usize {
        self.thetas.len().saturating_mul(self.phis.len())
    }

    /// Whether there is no direction.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The direction at one place of the order, if there is one.
    #[inline]
    pub fn direction(&self, index: usize) -> Option<Direction> {
        let row = index.checked_div(self.phis.len())?;
        Some(Direction::from_angles(*self.thetas.get(row)?, self.phis[index - row * self.phis.len()]))
    }

    /// The directions, with φ fastest.
    pub fn directions(&self) -> impl ExactSizeIterator<Item = Direction> + '_ {
        let width = self.phis.len();
        (0..self.len()).map(move |i| Direction::from_angles(self.thetas[i / width], self.phis[i % width]))
    }

    /// The grid's mirror image in the plane z = 0, in the same order.
    #[doc(hidden)]
    pub fn mirrored_in_z(&self) -> Self {
        let thetas = self.thetas.iter().map(|theta| Angle { sin: theta.sin, cos: 0.0 - theta.cos }).collect();
        Self { thetas, phis: self.phis.clone() }
    }
}
