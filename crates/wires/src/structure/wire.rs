use poynting_green::{Error, Result, Vector, check};

use super::segment::Segment;

/// The most segments that a model may have.
pub(crate) const MAX_SEGMENTS: usize = 20_000;

/// The wires of a layout join within this many radii.
pub(crate) const TOUCHING_RADII: f64 = 0.5;

pub(crate) fn check_segment_count(segments: usize) -> Result<()> {
    check::within_limit("the number of segments", segments as f64, MAX_SEGMENTS as f64)
}

/// A chain of segments. Wires join wherever the ends of their segments meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Wire {
    pub(super) segments: Vec<Segment>,
    pub(super) label: Option<String>,
    pub(super) line: Option<usize>,
    /// Whether its ends join within a share of its radius, and not of its segments, which may be of any length.
    pub(super) joins_by_radius: bool,
}

impl Wire {
    /// A straight wire, cut into equal segments. Sizes are in metres.
    pub fn straight(
        start: impl Into<Vector>,
        end: impl Into<Vector>,
        radius: f64,
        segments: usize,
    ) -> Result<Self> {
        check_segment_count(segments)?;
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
            check_segment_count(segments.len() + 1)?;
            let radius = radii.next().ok_or_else(|| Error::invalid("each segment needs a radius"))?;
            segments.push(Segment { start, end, radius, tag: 0 }.validated()?);
            start = end;
        }
        if segments.is_empty() {
            return Err(Error::invalid("a wire needs at least one segment"));
        }
        Ok(Self { segments, label: None, line: None, joins_by_radius: false })
    }

    pub(crate) fn joining_where_it_touches(self) -> Self {
        Self { joins_by_radius: true, ..self }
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

    /// The same wire with the line of the file that describes it, counted from 1, for the
    /// [places](poynting_green::Place) of its diagnostics.
    #[must_use]
    #[doc(hidden)]
    pub fn with_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The segments, from the first point to the last.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The label, if it was given one.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The line of its file, if it was given one.
    #[doc(hidden)]
    pub const fn line(&self) -> Option<usize> {
        self.line
    }
}
