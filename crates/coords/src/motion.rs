use nalgebra::Matrix3;

use crate::direction::Angle;
use crate::error::finite_vector;
use crate::{ComplexVector, Direction, GeometryError, RealVectorExt, Vector};

/// A rotation about the origin followed by a translation.
///
/// ```
/// use poynting_coords::{Direction, RigidMotion, Vector};
///
/// let lay_down = RigidMotion::aligning_z(Direction::X);
/// let motion = lay_down.then(&RigidMotion::translation([0.0, 0.0, 10.0])?);
/// assert_eq!(motion.point([0.0, 0.0, 1.0]), Vector::new(1.0, 0.0, 10.0));
/// # Ok::<(), poynting_coords::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RigidMotion {
    rotation: Matrix3<f64>,
    offset: Vector,
}

impl Default for RigidMotion {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl RigidMotion {
    /// The motion that moves nothing.
    pub const IDENTITY: Self = Self {
        rotation: Matrix3::new(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0),
        offset: Vector::new(0.0, 0.0, 0.0),
    };

    /// A shift by `offset`.
    pub fn translation(offset: impl Into<Vector>) -> Result<Self, GeometryError> {
        Ok(Self { offset: finite_vector("a position", offset.into())?, ..Self::IDENTITY })
    }

    /// A right-handed rotation by `radians` about an axis through the origin.
    pub fn rotation(axis: Direction, radians: f64) -> Result<Self, GeometryError> {
        Ok(Self::turn(axis.unit(), Angle::from_radians("a rotation angle", radians)?))
    }

    /// A right-handed rotation by `degrees` about an axis through the origin. Right angles are exact.
    pub fn rotation_degrees(axis: Direction, degrees: f64) -> Result<Self, GeometryError> {
        Ok(Self::turn(axis.unit(), Angle::from_degrees("a rotation angle", degrees)?))
    }

    fn turn(axis: Vector, Angle { sin, cos }: Angle) -> Self {
        let rotation =
            Matrix3::identity() * cos + axis.cross_matrix() * sin + axis * axis.transpose() * (1.0 - cos);
        Self { rotation, ..Self::IDENTITY }
    }

    /// The rotation that takes (x̂, ŷ, ẑ) to (θ̂, φ̂, r̂) of `axis`.
    pub fn aligning_z(axis: Direction) -> Self {
        Self {
            rotation: Matrix3::from_columns(&[axis.theta_unit(), axis.phi_unit(), axis.unit()]),
            ..Self::IDENTITY
        }
    }

    /// The rotation that takes ẑ to `z_axis`, and x̂ to the part of `x_hint` across it.
    pub fn aligning_z_and_x(z_axis: Direction, x_hint: Direction) -> Result<Self, GeometryError> {
        let z = z_axis.unit();
        let across = z.cross(&x_hint.unit());
        if across.norm() < 1e-9 {
            return Err(GeometryError::new("the two axes are parallel; give one that lies across the other"));
        }
        let y = (across - z * z.dot(&across)).normalize();
        Ok(Self { rotation: Matrix3::from_columns(&[y.cross(&z), y, z]), ..Self::IDENTITY })
    }

    /// This motion, and `next` after it.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        Self { rotation: next.rotation * self.rotation, offset: next.point(self.offset) }
    }

    /// The motion that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let rotation = self.rotation.transpose();
        Self { rotation, offset: -(rotation * self.offset) }
    }

    /// Where the origin goes.
    pub const fn offset(&self) -> Vector {
        self.offset
    }

    /// Whether the motion rotates nothing.
    pub fn is_translation(&self) -> bool {
        self.rotation == Self::IDENTITY.rotation
    }

    /// Where a point goes.
    #[inline]
    pub fn point(&self, point: impl Into<Vector>) -> Vector {
        self.rotation * point.into() + self.offset
    }

    /// The point that goes to `point`. Close to the moved origin this keeps digits that
    /// `inverse().point(point)` would lose.
    #[inline]
    pub fn point_before(&self, point: impl Into<Vector>) -> Vector {
        self.rotation.tr_mul(&(point.into() - self.offset))
    }

    /// Rotates a free vector.
    #[inline]
    pub fn vector(&self, vector: impl Into<Vector>) -> Vector {
        self.rotation * vector.into()
    }

    /// Rotates a phasor.
    #[inline]
    pub fn phasor(&self, phasor: impl Into<ComplexVector>) -> ComplexVector {
        let phasor = phasor.into();
        ComplexVector::from_fn(|row, _| self.rotation.row(row).transpose().dot_phasor(&phasor))
    }

    /// Rotates a direction.
    pub fn direction(&self, direction: Direction) -> Direction {
        if self.is_translation() { direction } else { Direction::from_unit(self.vector(direction.unit())) }
    }
}
