use crate::error::finite_vector;
use crate::{Direction, GeometryError, RigidMotion, Vector};

/// A closed range of numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Interval {
    /// The least value.
    pub min: f64,
    /// The greatest value.
    pub max: f64,
}

impl Interval {
    /// The range between two values, given in either order.
    pub fn between(a: f64, b: f64) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    /// The range that reaches `half_width` to each side of `centre`.
    pub fn around(centre: f64, half_width: f64) -> Self {
        Self::between(centre - half_width, centre + half_width)
    }

    /// The least range that holds every value, if there is one.
    pub fn enclosing(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        values.into_iter().map(|value| Self::between(value, value)).reduce(Self::union)
    }

    /// The least range that holds both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The range moved by `offset`.
    #[must_use]
    pub fn shifted(self, offset: f64) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// `max − min`.
    pub fn width(self) -> f64 {
        self.max - self.min
    }

    /// The value halfway.
    pub fn centre(self) -> f64 {
        self.min.midpoint(self.max)
    }
}

/// A ball: the bounds of a source, or a surface to integrate over.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Sphere {
    centre: Vector,
    radius: f64,
}

impl Sphere {
    /// A sphere. Its radius may be zero.
    pub fn new(centre: impl Into<Vector>, radius: f64) -> Result<Self, GeometryError> {
        if !(radius >= 0.0 && radius.is_finite()) {
            return Err(GeometryError::new(format!(
                "a sphere's radius must be finite and not negative, not {radius}"
            )));
        }
        Ok(Self { centre: finite_vector("a sphere's centre", centre.into())?, radius })
    }

    /// A sphere that holds every point, centred on their bounding box.
    pub fn enclosing(
        points: impl IntoIterator<Item = Vector, IntoIter: Clone>,
    ) -> Result<Self, GeometryError> {
        Self::enclosing_spheres(points.into_iter().map(|centre| Self { centre, radius: 0.0 }))
    }

    /// A sphere that holds every sphere, centred on their bounding box.
    pub fn enclosing_spheres(
        spheres: impl IntoIterator<Item = Self, IntoIter: Clone>,
    ) -> Result<Self, GeometryError> {
        let spheres = spheres.into_iter();
        let (mut low, mut high) = (Vector::repeat(f64::INFINITY), Vector::repeat(f64::NEG_INFINITY));
        for sphere in spheres.clone() {
            finite_vector("a point", sphere.centre)?;
            low = low.inf(&sphere.centre.add_scalar(-sphere.radius));
            high = high.sup(&sphere.centre.add_scalar(sphere.radius));
        }
        if low.x > high.x {
            return Err(GeometryError::new("there is nothing to enclose"));
        }
        let centre = low.zip_map(&high, f64::midpoint);
        Self::new(
            centre,
            spheres.map(|sphere| (sphere.centre - centre).norm() + sphere.radius).fold(0.0, f64::max),
        )
    }

    /// The centre.
    pub const fn centre(&self) -> Vector {
        self.centre
    }

    /// The radius.
    pub const fn radius(&self) -> f64 {
        self.radius
    }

    /// The range of r·û over the ball, for û along `direction`.
    pub fn extent(&self, direction: Direction) -> Interval {
        Interval::around(self.centre.dot(&direction.unit()), self.radius)
    }

    /// The sphere after a motion.
    #[must_use]
    pub fn moved(&self, motion: &RigidMotion) -> Self {
        Self { centre: motion.point(self.centre), ..*self }
    }
}

/// A plane with a front side, to which its normal points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Plane {
    normal: Direction,
    offset: f64,
}

impl Plane {
    /// The plane z = 0, facing up.
    pub const GROUND: Self = Self { normal: Direction::Z, offset: 0.0 };

    /// The plane through `point` that faces `normal`.
    pub fn new(point: impl Into<Vector>, normal: Direction) -> Result<Self, GeometryError> {
        Ok(Self { normal, offset: finite_vector("a plane's point", point.into())?.dot(&normal.unit()) })
    }

    /// The direction that the plane faces.
    pub const fn normal(&self) -> Direction {
        self.normal
    }

    /// The height of the plane above the origin, along its normal.
    pub const fn offset(&self) -> f64 {
        self.offset
    }

    /// The height of a point above the plane; negative behind it.
    pub fn height(&self, point: impl Into<Vector>) -> f64 {
        point.into().dot(&self.normal.unit()) - self.offset
    }

    /// The mirror image of a point.
    pub fn mirror_point(&self, point: impl Into<Vector>) -> Vector {
        let point = point.into();
        point - self.normal.unit() * (2.0 * self.height(point))
    }

    /// The mirror image of a direction.
    pub fn mirror_direction(&self, direction: Direction) -> Direction {
        let (unit, normal) = (direction.unit(), self.normal.unit());
        Direction::from_unit(unit - normal * (2.0 * unit.dot(&normal)))
    }

    /// The mirror image of a sphere.
    pub fn mirror_sphere(&self, sphere: &Sphere) -> Sphere {
        Sphere { centre: self.mirror_point(sphere.centre), ..*sphere }
    }

    /// The plane after a motion.
    #[must_use]
    pub fn moved(&self, motion: &RigidMotion) -> Self {
        let normal = motion.direction(self.normal);
        Self { normal, offset: self.offset + motion.offset().dot(&normal.unit()) }
    }
}
