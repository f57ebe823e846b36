//! Curves into segments: at their junctions, at the ends of spans, and often enough to follow a bend.

use poynting_green::{Error, Result, check};

use super::curve::WireCurve;
use crate::structure::{MAX_SEGMENTS, TOUCHING_RADII, Wire};

/// Places on a wire are the same within this share of its length.
pub(super) const SAME_PLACE: f64 = 1e-9;

/// A straight piece turns by at most this many radians times the root of the accuracy. Its ends stand out so that it has
/// the length of its arc. A loop's area is then short by a twelfth of that angle's square, and the radiation resistance of a
/// small one by a quarter of the accuracy.
const TURN_OF_PIECE: f64 = 1.2;

/// A gap is a chord, and may turn by this many radians at most. It is then 1% shorter than its arc.
const WIDEST_GAP: f64 = 0.5;

/// The places at which each wire must be cut.
pub(super) struct Cuts<'a> {
    wires: &'a [(WireCurve, f64)],
    places: Vec<Vec<f64>>,
    /// The spans of each wire that must stay one segment.
    lumped: Vec<Vec<[f64; 2]>>,
}

impl<'a> Cuts<'a> {
    /// The ends of the wires, and the places where the end of one lies on another.
    pub(super) fn new(wires: &'a [(WireCurve, f64)]) -> Self {
        let ends: Vec<_> = wires
            .iter()
            .flat_map(|&(curve, radius)| {
                [0.0, curve.length()].map(|end| (curve.widened_point(end, 1.0), radius))
            })
            .collect();
        let places = |&(curve, radius): &(WireCurve, f64)| {
            let mut places = vec![0.0, curve.length()];
            for &(point, other) in &ends {
                let reach = TOUCHING_RADII * radius.min(other);
                let is_new = |place: &f64| places.iter().all(|known| (known - place).abs() > reach);
                places.extend(curve.passes(point, reach).filter(is_new));
            }
            places
        };
        Self { wires, places: wires.iter().map(places).collect(), lumped: vec![Vec::new(); wires.len()] }
    }

    pub(super) fn add(&mut self, wire: usize, span: [f64; 2], is_lumped: bool) {
        self.places[wire].extend(span);
        self.lumped[wire].extend(is_lumped.then_some(span));
    }

    /// Each wire, with the distance along its curve of every end of a segment.
    pub(super) fn into_wires(self, accuracy: f64) -> Result<Vec<(Wire, Vec<f64>)>> {
        let (mut wires, mut total) = (Vec::new(), 0.0);
        for ((&(curve, radius), mut places), lumped) in self.wires.iter().zip(self.places).zip(self.lumped) {
            places.sort_by(f64::total_cmp);
            places.dedup_by(|later, earlier| *later - *earlier <= SAME_PLACE * curve.length());
            let mut is_lumped = vec![false; places.len()];
            for span in lumped {
                let [from, to] = span.map(|end| nearest(&places, end));
                if to != from + 1 {
                    return Err(Error::invalid(format!(
                        "wire {}: the feed or load from {} m to {} m has a junction or the end of another span inside it",
                        wires.len() + 1,
                        span[0],
                        span[1]
                    )));
                }
                if (span[1] - span[0]) * curve.turning() > WIDEST_GAP {
                    return Err(Error::invalid(format!(
                        "wire {}: the feed or load from {} m to {} m would be straight, but the wire bends too far there; make it narrower",
                        wires.len() + 1,
                        span[0],
                        span[1]
                    )));
                }
                is_lumped[from] = true;
            }
            // Each end of a segment, and whether it must stay on the curve.
            let mut ends = vec![(0.0, true)];
            for (&[from, to], is_lumped) in places.array_windows().zip(is_lumped) {
                let count = if is_lumped {
                    1.0
                } else {
                    ((to - from) * curve.turning() / (TURN_OF_PIECE * accuracy.sqrt())).ceil().max(1.0)
                };
                total += count;
                check::within_limit(
                    "the number of straight pieces that this accuracy needs",
                    total,
                    MAX_SEGMENTS as f64,
                )?;
                ends.extend(
                    (1..count as usize).map(|step| (from + (to - from) * step as f64 / count, false)),
                );
                ends.push((to, true));
            }
            let point = |(index, &(place, is_fixed)): (usize, &(f64, bool))| {
                let half_turn =
                    if is_fixed { 0.0 } else { 0.5 * (place - ends[index - 1].0) * curve.turning() };
                curve.widened_point(place, if is_fixed { 1.0 } else { half_turn / half_turn.sin() })
            };
            let wire = Wire::polyline(ends.iter().enumerate().map(point), radius)?.joining_where_it_touches();
            wires.push((wire, ends.iter().map(|end| end.0).collect()));
        }
        Ok(wires)
    }
}

/// The index of the one among some rising places that is nearest to a distance.
pub(super) fn nearest(places: &[f64], distance: f64) -> usize {
    places.array_windows().take_while(|&&[before, after]| distance > before.midpoint(after)).count()
}
