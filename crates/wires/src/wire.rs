use poynting_green::{Error, Result, Vector, check};

use crate::Model;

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

    /// The distance from the axis, between its ends, to a point.
    pub(crate) fn distance(&self, point: Vector) -> f64 {
        let span = self.end - self.start;
        let share = ((point - self.start).dot(&span) / span.norm_squared()).clamp(0.0, 1.0);
        (point - self.start - share * span).norm()
    }

    /// The reflection in the plane z = 0.
    pub(crate) fn mirrored(&self) -> Self {
        let mirror = |point: Vector| Vector::new(point.x, point.y, -point.z);
        Self { start: mirror(self.start), end: mirror(self.end), ..*self }
    }

    fn validated(self) -> Result<Self> {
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

/// A chain of segments. Wires join wherever the ends of their segments meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Wire {
    pub(crate) segments: Vec<Segment>,
    pub(crate) label: Option<String>,
}

impl Wire {
    /// A straight wire, cut into equal segments. Sizes are in metres.
    pub fn straight(
        start: impl Into<Vector>,
        end: impl Into<Vector>,
        radius: f64,
        segments: usize,
    ) -> Result<Self> {
        Model::check_size(segments)?;
        let (start, end) = (start.into(), end.into());
        Self::polyline((0..=segments).map(|i| start.lerp(&end, i as f64 / segments.max(1) as f64)), radius)
    }

    /// A wire with one segment between each point and the next.
    pub fn polyline(points: impl IntoIterator<Item: Into<Vector>>, radius: f64) -> Result<Self> {
        Self::tapered(points, std::iter::repeat(radius))
    }

    /// A [`polyline`](Self::polyline) with a radius for each segment.
    pub fn tapered(
        points: impl IntoIterator<Item: Into<Vector>>,
        radii: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        let (mut points, mut radii) = (points.into_iter().map(Into::into), radii.into_iter());
        let mut segments = Vec::new();
        let mut start = points.next().unwrap_or_default();
        for end in points {
            Model::check_size(segments.len() + 1)?;
            let radius = radii.next().ok_or_else(|| Error::invalid("each segment needs a radius"))?;
            segments.push(Segment { start, end, radius, tag: 0 }.validated()?);
            start = end;
        }
        if segments.is_empty() {
            return Err(Error::invalid("a wire needs at least one segment"));
        }
        Ok(Self { segments, label: None })
    }

    /// The same wire with a number that its segments carry into the solution. The default is 0.
    #[must_use]
    pub fn with_tag(mut self, tag: u32) -> Self {
        self.segments.iter_mut().for_each(|segment| segment.tag = tag);
        self
    }

    /// The same wire with the name that warnings and errors call it by, such as "the reflector".
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}
