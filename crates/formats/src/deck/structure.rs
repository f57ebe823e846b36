//! The finished geometry, and the ways in which cards name its segments.

use std::collections::HashMap;
use std::ops::Range;

use poynting_wires::{Model, Wire};

use super::Result;
use super::card::Fields;
use super::geometry::Piece;
use crate::ReadError;

pub(super) struct Structure {
    /// The wires alone.
    pub(super) model: Model,
    /// The segments of each tag. Under tag 0 stand all of them.
    by_tag: HashMap<u32, Vec<usize>>,
}

impl Structure {
    pub(super) fn new(pieces: &[Piece]) -> Result<Self> {
        if pieces.is_empty() {
            return Err(ReadError::new("the deck has no wires").with_help("begin it with a GW card"));
        }
        let mut model = Model::new();
        let origin = |piece: &Piece| (piece.tag, piece.line, piece.copied_on);
        for chain in pieces.chunk_by(|a, b| origin(a) == origin(b) && a.ends[1] == b.ends[0]) {
            let Piece { ends: [start, _], tag, line, copied_on, .. } = chain[0];
            let copy = copied_on.map(|line| format!(", copied on line {line}")).unwrap_or_default();
            let points = std::iter::once(start).chain(chain.iter().map(|piece| piece.ends[1]));
            Wire::tapered(points, chain.iter().map(|piece| piece.radius))
                .and_then(|wire| {
                    model.add_wire(wire.with_tag(tag).with_label(format!("tag {tag} (line {line}{copy})")))
                })
                .map_err(|error| ReadError::new(format!("once moved and scaled, {error}")).on_line(line))?;
        }
        let mut by_tag = HashMap::from([(0, Vec::from_iter(0..pieces.len()))]);
        for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.tag != 0) {
            by_tag.entry(piece.tag).or_default().push(index);
        }
        Ok(Self { model, by_tag })
    }

    /// The segments of the tag in a field.
    fn tagged(&self, fields: &Fields, field: usize) -> Result<&[usize]> {
        let tag = fields.count(field)?;
        self.by_tag
            .get(&tag)
            .map(Vec::as_slice)
            .ok_or_else(|| fields.error(field, format!("no wire has the tag {tag}")))
    }

    /// The segment that a field, with the tag, and the next one name.
    pub(super) fn segment(&self, fields: &Fields, field: usize) -> Result<usize> {
        let tagged = self.tagged(fields, field)?;
        let number = number(fields, field + 1, tagged.len())?;
        number
            .checked_sub(1)
            .and_then(|i| tagged.get(i).copied())
            .ok_or_else(|| missing(fields, field + 1, number, tagged))
    }

    /// The runs of segments that a field, with the tag, and the next two name.
    pub(super) fn segments(&self, fields: &Fields, field: usize) -> Result<Vec<Range<usize>>> {
        let tagged = self.tagged(fields, field)?;
        let chosen =
            match (number(fields, field + 1, tagged.len())?, number(fields, field + 2, tagged.len())?) {
                (0, 0) => tagged,
                (first, _) if first > tagged.len() => return Err(missing(fields, field + 1, first, tagged)),
                (first, 0) => &tagged[first - 1..first],
                (first, last) if last < first => {
                    return Err(fields.error(field + 2, "the range of segments ends before it begins"));
                }
                (first, last) => &tagged[first.max(1) - 1..last.min(tagged.len())],
            };
        Ok(chosen.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect())
    }
}

/// A segment's number, counted from 1 among `count`, which may be written as a percentage.
fn number(fields: &Fields, field: usize, count: usize) -> Result<usize> {
    match fields.percentage(field)? {
        Some(share) => Ok(((share * count as f64 - 1e-9).ceil() as usize).max(1)),
        None => Ok(fields.count(field)? as usize),
    }
}

fn missing(fields: &Fields, field: usize, number: usize, tagged: &[usize]) -> ReadError {
    fields.error(field, format!("there is no segment {number}; the tag has segments 1 to {}", tagged.len()))
}
