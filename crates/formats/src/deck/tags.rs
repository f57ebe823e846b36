//! The ways in which cards name segments: by a tag and a number, or a share, within it.

use std::collections::HashMap;
use std::ops::Range;

use poynting_wires::Segment;

use super::fields::Fields;
use crate::error::{ReadError, Result};

pub(super) struct Tags {
    /// The segments of each tag. Under tag 0 stand all of them.
    by_tag: HashMap<u32, Tagged>,
}

#[derive(Default)]
struct Tagged {
    segments: Vec<usize>,
    /// The length up to the end of each.
    reaches: Vec<f64>,
}

impl Tags {
    pub(super) fn new(segments: &[Segment]) -> Self {
        let mut by_tag = HashMap::<_, Tagged>::new();
        let mut first = 0;
        for wire in segments.chunk_by(|a, b| a.tag == b.tag) {
            for tag in [0].into_iter().chain((wire[0].tag != 0).then_some(wire[0].tag)) {
                let tagged = by_tag.entry(tag).or_default();
                let mut reach = tagged.reaches.last().copied().unwrap_or(0.0);
                tagged.segments.extend(first..first + wire.len());
                tagged.reaches.extend(wire.iter().map(|segment| {
                    reach += segment.length();
                    reach
                }));
            }
            first += wire.len();
        }
        Self { by_tag }
    }

    /// The segments of the tag in a field.
    fn tagged(&self, fields: &Fields, field: usize) -> Result<&Tagged> {
        let tag = fields.count(field)?;
        self.by_tag.get(&tag).ok_or_else(|| fields.error(field, format!("no wire has the tag {tag}")))
    }

    /// The segment that a field, with the tag, and the next one name.
    pub(super) fn segment(&self, fields: &Fields, field: usize) -> Result<usize> {
        let tagged = self.tagged(fields, field)?;
        let number = tagged.number(fields, field + 1)?;
        let segment = number.checked_sub(1).and_then(|i| tagged.segments.get(i).copied());
        segment.ok_or_else(|| tagged.missing(fields, field + 1, number))
    }

    /// The runs of segments that a field, with the tag, and the next two name.
    pub(super) fn segments(&self, fields: &Fields, field: usize) -> Result<Vec<Range<usize>>> {
        let tagged = self.tagged(fields, field)?;
        let all = &tagged.segments[..];
        let chosen = match (tagged.number(fields, field + 1)?, tagged.number(fields, field + 2)?) {
            (0, last) => {
                if (1..all.len()).contains(&last) {
                    fields.read_as(format_args!(
                        "a first segment of 0 means the whole tag, as in NEC-2; write 1 to end at segment {last}"
                    ));
                }
                all
            }
            (first, _) if first > all.len() => return Err(tagged.missing(fields, field + 1, first)),
            (first, 0) => &all[first - 1..first],
            (first, last) if last < first => {
                return Err(fields.error(field + 2, "the range of segments ends before it begins"));
            }
            (first, last) => &all[first - 1..last.min(all.len())],
        };
        Ok(chosen.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect())
    }
}

impl Tagged {
    /// A segment's number, counted from 1. A percentage measures length, and between two segments names the earlier.
    fn number(&self, fields: &Fields, field: usize) -> Result<usize> {
        let Some(share) = fields.percentage(field)? else { return Ok(fields.count(field)? as usize) };
        let distance = (share - 1e-9) * self.reaches.last().unwrap_or(&0.0);
        Ok(1 + self.reaches.partition_point(|&reach| reach < distance))
    }

    fn missing(&self, fields: &Fields, field: usize, number: usize) -> ReadError {
        let count = self.segments.len();
        fields.error(field, format!("there is no segment {number}; the tag has segments 1 to {count}"))
    }
}
