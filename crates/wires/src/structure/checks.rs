//! Faults of the geometry and the ground, which no method of solution can make up for.

use std::collections::{HashMap, HashSet};

use poynting_green::{Cause, Diagnostic, DiagnosticCode, Error, Vector};

use super::Structure;
use super::ground::{Ground, GroundKind};
use super::segment::Segment;
use super::topology::{Topology, for_each_close_pair};

/// How many places are named for one kind of fault. The rest are counted.
const MOST_NAMED: usize = 3;

/// The count is only a guide, and a heap of coincident wires must not fill the memory with it.
const MOST_COUNTED: usize = super::MAX_SEGMENTS;

/// Ends within this many times the joining distance were likely meant to join. Where that goes by the radius, they must
/// nearly touch.
const NEAR_MISS: f64 = 20.0;
const NEAR_MISS_BY_RADIUS: f64 = 4.0;

/// Two axes run the same way if the cosine between them is over this, which is within about 25°.
const PARALLEL: f64 = 0.9;

/// The places that have one kind of fault. A wire, or a pair of wires, counts once, and the worst are named.
#[derive(Default)]
pub(crate) struct Findings<'a> {
    /// The index in `worst` of each wire or pair.
    seen: HashMap<[&'a str; 2], usize>,
    /// How grave each is at its worst, and there what is said of which segments.
    worst: Vec<(f64, Cause, [usize; 2])>,
    topology: Option<&'a Topology>,
}

impl<'a> Findings<'a> {
    /// Notes a fault between two segments, which are the same for a fault of one.
    pub(crate) fn note(&mut self, topology: &'a Topology, segments: [usize; 2], cause: Cause) {
        self.note_graded(topology, segments, cause, 1.0);
    }

    /// The same for a fault that is the graver the larger `gravity` is.
    pub(crate) fn note_graded(
        &mut self,
        topology: &'a Topology,
        segments: [usize; 2],
        cause: Cause,
        gravity: f64,
    ) {
        let names = segments.map(|segment| topology.wires.name(segment));
        // Segments that differ only by rounding are alike, and the first stands for them.
        let gravity = f64::from(gravity as f32);
        match self.seen.get(&names) {
            Some(&index) if gravity > self.worst[index].0 => self.worst[index] = (gravity, cause, segments),
            None if self.worst.len() < MOST_COUNTED => {
                self.seen.insert(names, self.worst.len());
                self.worst.push((gravity, cause, segments));
            }
            _ => {}
        }
        self.topology = Some(topology);
    }

    pub(crate) fn diagnostics(mut self) -> Vec<Diagnostic> {
        let Some(topology) = self.topology else { return Vec::new() };
        let unnamed = self.worst.len().saturating_sub(MOST_NAMED);
        self.worst.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.worst.truncate(MOST_NAMED);
        self.worst.sort_by_key(|&(.., segments)| segments);
        let last = self.worst.len() - 1;
        let named = self.worst.into_iter().enumerate().map(|(index, (_, cause, segments))| {
            let mut places = Vec::from(segments.map(|segment| topology.wires.place(segment)));
            places.dedup();
            Diagnostic::from(cause).with_places(places).with_further_places(if index == last {
                unnamed
            } else {
                0
            })
        });
        named.collect()
    }
}

/// Feeds on the segment at a free end. One with a network on it only uses that segment as a terminal.
pub(crate) fn of_feeds(topology: &Topology, structure: &Structure) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    for &(segment, _) in &structure.feeds {
        let is_free = |&node: &usize| topology.nodes[node].ends.len() == 1 && !topology.nodes[node].grounded;
        if topology.nodes_of[segment].iter().any(is_free)
            && !structure.networks.iter().any(|(ends, _)| ends.contains(&segment))
        {
            findings.note(topology, [segment; 2], Cause::FeedAtEnd {});
        }
    }
    findings.diagnostics()
}

/// Free ends that NEC-2 would put on the ground, but that are left above it.
pub(crate) fn of_near_contacts(topology: &Topology) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    for node in topology.nodes.iter().filter(|node| node.ends.len() == 1) {
        let (end, heights) =
            (node.ends[0], [node.ends[0], node.ends[0].opposite()].map(|end| topology.position(end).z));
        if heights[0] > 0.0
            && heights[0] <= topology.wires.reach(end.segment)
            && heights[1] > 2.0 * heights[0]
        {
            findings.note(topology, [end.segment; 2], Cause::NearMiss { distance_m: heights[0] });
        }
    }
    findings.diagnostics()
}

/// Wires that overlap, cross, or nearly join.
pub(crate) fn of_close_wires(topology: &Topology) -> Vec<Diagnostic> {
    let [mut overlaps, mut crossings, mut misses] = <[Findings; 3]>::default();
    let Topology { segments, nodes, nodes_of, .. } = topology;
    // A little over half the length, so that the spheres also meet across a near miss.
    let spheres: Vec<_> = segments.iter().map(|s| (s.centre(), 0.55 * s.length() + s.radius)).collect();
    let are_joined = |a: usize, b: usize| nodes_of[a].iter().any(|node| nodes_of[b].contains(node));
    for_each_close_pair(&spheres, |i, j| {
        let (a, b) = (&segments[i], &segments[j]);
        if lies_in(a, b) || lies_in(b, a) {
            return overlaps.note(topology, [i, j], Cause::OverlappingWires {});
        }
        // Segments with one more between them are close only because that one is short.
        let are_bridged =
            || nodes_of[i].iter().flat_map(|&node| &nodes[node].ends).any(|end| are_joined(end.segment, j));
        let end_gaps = a.ends().into_iter().flat_map(|p| b.ends().map(|q| (p - q).norm()));
        let (end_gap, shorter) = (end_gaps.fold(f64::INFINITY, f64::min), a.length().min(b.length()));
        let doubt = |segment| {
            topology.wires.reach(segment)
                * if topology.wires.joins_by_radius(segment) { NEAR_MISS_BY_RADIUS } else { NEAR_MISS }
        };
        if end_gap < doubt(i).min(doubt(j)).min(0.5 * shorter)
            && !are_bridged()
            && !are_linked(topology, [i, j], 2.0 * end_gap)
        {
            return misses.note(topology, [i, j], Cause::NearMiss { distance_m: end_gap });
        }
        // On a wire that is thicker than its segments are long, those a whole segment apart do not count.
        let distance_m = distance_between(a, b);
        if distance_m < (a.radius + b.radius).min(0.9 * shorter) && !are_bridged() {
            crossings.note(topology, [i, j], Cause::CrossingWires { distance_m });
        }
    });
    [overlaps, crossings, misses].into_iter().flat_map(Findings::diagnostics).collect()
}

/// Whether wire of at most some `length` leads from one segment to another, as a mast's foot and gap do from its radials.
fn are_linked(topology: &Topology, [from, to]: [usize; 2], length: f64) -> bool {
    let mut pending = topology.nodes_of[from].map(|node| (node, length)).to_vec();
    let mut seen = HashSet::new();
    while let Some((node, left)) = pending.pop() {
        if topology.nodes_of[to].contains(&node) {
            return true;
        }
        for end in topology.nodes[node].ends.iter().filter(|end| seen.insert(end.segment)) {
            let left = left - topology.segments[end.segment].length();
            pending.extend((left >= 0.0).then_some((topology.nodes_of[end.segment][1 - end.side], left)));
        }
    }
    false
}

/// Whether the centre of `a` lies within the cylinder of `b`, which runs the same way.
fn lies_in(a: &Segment, b: &Segment) -> bool {
    let along = (a.centre() - b.centre()).dot(&b.axis());
    along.abs() < 0.5 * b.length()
        && b.distance(a.centre()) < b.radius
        && a.axis().dot(&b.axis()).abs() > PARALLEL
}

/// The least distance between two axes.
fn distance_between(a: &Segment, b: &Segment) -> f64 {
    let (span, normal) = (a.end - a.start, a.axis().cross(&b.axis()));
    // Where `a` crosses the plane that holds `b` and their common normal.
    let across = b.axis().cross(&normal);
    let share = (b.start - a.start).dot(&across) / span.dot(&across);
    let nearest: Vector = a.start + span * if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 };
    [b.distance(nearest), b.distance(a.start), b.distance(a.end), a.distance(b.start), a.distance(b.end)]
        .into_iter()
        .fold(f64::INFINITY, f64::min)
}

/// Wires that are too close to the ground, and a ground that is an approximation.
pub(crate) fn of_ground(topology: &Topology, ground: Ground) -> Vec<Diagnostic> {
    let [mut open, mut contacts, mut low] = <[Findings; 3]>::default();
    let currents_meet_soil = matches!(ground.kind, GroundKind::Soil(_) | GroundKind::ReflectingSoil(_, None));
    for (index, segment) in topology.segments.iter().enumerate() {
        let height_m = segment.centre().z;
        let feet = topology.nodes_of[index]
            .map(|node| &topology.nodes[node])
            .into_iter()
            .filter(|node| topology.stands_on_ground(node));
        let (touches, has_open_end) =
            (feet.clone().count() > 0, feet.clone().any(|node| node.ends.len() == 1));
        if has_open_end && !ground.connected {
            open.note(topology, [index; 2], Cause::OpenBase {});
        }
        if currents_meet_soil && touches {
            contacts.note(topology, [index; 2], Cause::TouchesSoil {});
        } else if segment.ends().iter().map(|end| end.z.abs()).sum::<f64>() < 2.0 * segment.radius
            && segment.axis().z.abs() < PARALLEL
        {
            low.note(topology, [index; 2], Cause::LowWire { height_m });
        }
    }
    let approximation = match ground.kind {
        GroundKind::Perfect | GroundKind::Soil(_) => None,
        GroundKind::ReflectingSoil(_, None) => Some(Cause::ReflectingSoil {}),
        GroundKind::ReflectingSoil(_, Some(_)) => Some(Cause::RadialScreen {}),
        GroundKind::SoilInPattern(_) => Some(Cause::SoilInPattern {}),
    };
    let of_whole =
        approximation.into_iter().chain(ground.cliff.map(|_| Cause::Cliff {})).map(Diagnostic::from);
    [open, contacts, low].into_iter().flat_map(Findings::diagnostics).chain(of_whole).collect()
}

/// The error for a matrix in which the equation of `segment` depends on the others. `known` are the model's
/// diagnostics, and `suspects` what else a method can founder on.
pub(crate) fn singular(topology: &Topology, known: &[Diagnostic], segment: usize, suspects: &str) -> Error {
    let (segments, wires) = (&topology.segments, &topology.wires);
    let twin =
        (0..segments.len()).find(|&other| other != segment && lies_in(&segments[segment], &segments[other]));
    let any_overlap = || {
        let overlap = known.iter().find(|found| found.code() == DiagnosticCode::OverlappingWires)?;
        Some([overlap.places().first()?.segment?, overlap.places().last()?.segment?])
    };
    Error::Singular(match twin.map(|twin| [segment.min(twin), segment.max(twin)]).or_else(any_overlap) {
        Some(pair) => {
            let [first, second] = pair.map(|segment| wires.name(segment));
            format!("the model is singular: {first} and {second} lie inside one another; remove one")
        }
        None => format!("the model is singular at {}; look for {suspects}", wires.name(segment)),
    })
}
