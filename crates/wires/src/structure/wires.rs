use std::ops::Range;

use poynting_green::{Place, Result};

use super::segment::Segment;
use super::wire::{TOUCHING_RADII, Wire, check_segment_count};

/// Ends join when they are within this share of a segment's length.
const JOINING_DISTANCE: f64 = 1e-3;

/// All the segments, in one list, and the wires that they came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wires {
    pub(crate) segments: Vec<Segment>,
    origins: Vec<Origin>,
}

/// What is known of a wire besides its segments.
#[derive(Clone, Debug)]
struct Origin {
    segments: Range<usize>,
    /// Its label, or else its number.
    name: String,
    is_labelled: bool,
    line: Option<usize>,
    joins_by_radius: bool,
}

impl Wires {
    /// Adds a wire, and gives the numbers of its segments.
    pub(crate) fn push(&mut self, wire: Wire) -> Result<Range<usize>> {
        let added = self.segments.len()..self.segments.len() + wire.segments.len();
        check_segment_count(added.end)?;
        self.origins.push(Origin {
            segments: added.clone(),
            is_labelled: wire.label.is_some(),
            name: wire.label.unwrap_or_else(|| format!("wire {}", self.origins.len() + 1)),
            line: wire.line,
            joins_by_radius: wire.joins_by_radius,
        });
        self.segments.extend(wire.segments);
        Ok(added)
    }

    /// Each wire as it was added, with the numbers of its segments.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (Range<usize>, Wire)> {
        self.origins.iter().map(|origin| {
            let segments = self.segments[origin.segments.clone()].to_vec();
            let label = origin.is_labelled.then(|| origin.name.clone());
            (
                origin.segments.clone(),
                Wire { segments, label, line: origin.line, joins_by_radius: origin.joins_by_radius },
            )
        })
    }

    /// The segments of each wire.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.origins.iter().map(|origin| origin.segments.clone())
    }

    /// The distance within which the ends of a segment join others, or the ground.
    pub(crate) fn reach(&self, index: usize) -> f64 {
        let segment = &self.segments[index];
        if self.origin(index).joins_by_radius {
            // The two ends of a narrow gap must stay apart.
            (TOUCHING_RADII * segment.radius).min(0.25 * segment.length())
        } else {
            JOINING_DISTANCE * segment.length()
        }
    }

    /// Whether a segment's reach goes by its radius.
    pub(crate) fn joins_by_radius(&self, segment: usize) -> bool {
        self.origin(segment).joins_by_radius
    }

    /// What errors and warnings call the wire that holds a segment.
    pub(crate) fn name(&self, segment: usize) -> &str {
        &self.origin(segment).name
    }

    /// A segment, as the place of a diagnostic.
    pub(crate) fn place(&self, segment: usize) -> Place {
        let origin = self.origin(segment);
        Place::new(Some(origin.name.clone()), origin.line, Some(segment))
    }

    fn origin(&self, segment: usize) -> &Origin {
        &self.origins[self.origins.partition_point(|origin| origin.segments.end <= segment)]
    }
}
