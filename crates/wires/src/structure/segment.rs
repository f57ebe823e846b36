use poynting_green::{Error, Result, Vector, check};

/// Sizes in metres are kept within this factor of 1, so that their powers neither overflow nor vanish.
const SIZE_RANGE: f64 = 1e15;

/// A straight piece of wire that carries one unknown. Positive current runs from `start` to `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The first end, in metres.
    pub start: Vector,
    /// The second end, in metres.
    pub end: Vector,
    /// The radius, in metres.
    pub radius: f64,
    /// The tag of its wire.
    pub tag: u32,
}

impl Segment {
    /// The midpoint, where the field is matched and where feeds and loads act.
    pub fn centre(&self) -> Vector {
        0.5 * (self.start + self.end)
    }

    /// The length, in metres.
    pub fn length(&self) -> f64 {
        (self.end - self.start).norm()
    }

    /// The unit vector from `start` to `end`.
    pub(crate) fn axis(&self) -> Vector {
        (self.end - self.start).normalize()
    }

    pub(crate) fn ends(&self) -> [Vector; 2] {
        [self.start, self.end]
    }

    pub(crate) const fn end_mut(&mut self, side: usize) -> &mut Vector {
        if side == 0 { &mut self.start } else { &mut self.end }
    }

    /// The distance from the axis, between its ends, to a point.
    pub(crate) fn distance(&self, point: Vector) -> f64 {
        let span = self.end - self.start;
        let share = ((point - self.start).dot(&span) / span.norm_squared()).clamp(0.0, 1.0);
        (point - self.start - share * span).norm()
    }

    /// The distance within which two of its places differ only by rounding.
    pub(crate) fn rounding(&self) -> f64 {
        8.0 * f64::EPSILON * self.start.amax().max(self.end.amax())
    }

    /// How far it has moved to become another, if it has neither turned nor changed its size.
    pub(crate) fn shift_to(&self, other: &Self) -> Option<Vector> {
        let (start, end) = (other.start - self.start, other.end - self.end);
        (self.radius == other.radius && (start - end).amax() <= self.rounding()).then_some(start)
    }

    /// The reflection in the plane z = 0.
    pub(crate) fn mirrored(&self) -> Self {
        let mirror = |point: Vector| Vector::new(point.x, point.y, -point.z);
        Self { start: mirror(self.start), end: mirror(self.end), ..*self }
    }

    pub(super) fn validated(self) -> Result<Self> {
        let reach = check::finite_vector("a wire's end", self.start)?
            .amax()
            .max(check::finite_vector("a wire's end", self.end)?.amax());
        check::within_limit("a wire's distance from the origin, in metres,", reach, SIZE_RANGE)?;
        if !(self.length() > (1e-11 * reach).max(SIZE_RANGE.recip())) {
            return Err(Error::invalid("a segment has no length; its ends must differ"));
        }
        if !(SIZE_RANGE.recip()..=SIZE_RANGE).contains(&check::positive("a wire's radius", self.radius)?) {
            return Err(Error::invalid(format!("a wire's radius of {:e} m is out of range", self.radius)));
        }
        Ok(self)
    }
}
