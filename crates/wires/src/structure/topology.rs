//! How the segments connect: to one another at junctions, and to the ground.

use std::sync::Arc;

use poynting_green::{Error, Result, Vector};

use super::ground::Ground;
use super::segment::Segment;
use super::wires::Wires;

/// Radii are the same within this share, which allows for the digits of a deck.
pub(crate) const SAME_RADIUS: f64 = 1e-6;

/// The most segments that may meet at one point. The work at a junction grows as their square.
const MAX_JUNCTION: usize = 1000;

/// Under [`Joining::ByRadius`], ends join within at most this many radii. That allows for the digits of a deck.
const FARTHEST_RADII: f64 = 4.0;

/// How far apart ends may be, and still join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joining {
    /// As in NEC-2, by a share of the segment's length.
    BySegment,
    /// The same, but within a few radii, and never across a short segment. Segments may then be of any length.
    ByRadius,
}

/// One end of one segment: side 0 is its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct End {
    pub(crate) segment: usize,
    pub(crate) side: usize,
}

impl End {
    /// The sign that the distance from the segment's centre has here.
    pub(crate) const fn sign(self) -> f64 {
        if self.side == 0 { -1.0 } else { 1.0 }
    }

    /// The other end of the same segment.
    pub(crate) const fn opposite(self) -> Self {
        Self { segment: self.segment, side: 1 - self.side }
    }
}

/// A point where segments end. With one end, and not grounded, it is a free end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub(crate) ends: Vec<End>,
    pub(crate) grounded: bool,
}

#[derive(Debug)]
pub(crate) struct Topology {
    pub(crate) wires: Arc<Wires>,
    /// The model's segments, with the ends that touch the ground put exactly on it.
    pub(crate) segments: Arc<[Segment]>,
    pub(crate) nodes: Vec<Node>,
    /// The node at each end of each segment.
    pub(crate) nodes_of: Vec<[usize; 2]>,
}

impl Topology {
    /// Whether two pieces of wire between these nodes have the same kind of junction at each end, or at opposite ends.
    pub(crate) fn ends_alike(&self, own: [usize; 2], other: [usize; 2], is_reversed: bool) -> bool {
        let kind = |node: usize| (self.nodes[node].ends.len(), self.nodes[node].grounded);
        (0..2).all(|side| kind(own[side]) == kind(other[side ^ usize::from(is_reversed)]))
    }

    pub(crate) fn new(wires: &Arc<Wires>, ground: Option<Ground>, joining: Joining) -> Result<Self> {
        if wires.segments.is_empty() {
            return Err(Error::invalid("the model has no wires"));
        }
        let mut segments = wires.segments.clone();
        let reach = |index: usize| match joining {
            Joining::BySegment => wires.reach(index),
            Joining::ByRadius => wires.reach(index).min(FARTHEST_RADII * segments[index].radius),
        };
        let reaches: Vec<_> = (0..segments.len()).map(reach).collect();
        let (mut nodes, nodes_of) = join(wires, &reaches, joining);
        if let Some(crowded) = nodes.iter().find(|node| node.ends.len() > MAX_JUNCTION) {
            let label = wires.name(crowded.ends[0].segment);
            return Err(Error::invalid(format!("over {MAX_JUNCTION} segments meet at one point of {label}")));
        }
        if let Some(ground) = ground {
            for node in &mut nodes {
                node.grounded = settle_on_ground(node, &reaches, &mut segments) && ground.connected;
            }
            if ground.exact_soil().is_none() {
                refuse_buried(
                    &segments,
                    wires,
                    "only soil by Sommerfeld's solution, which is GN 2 without a radial screen, can hold wires",
                )?;
            }
        }
        Ok(Self { wires: Arc::clone(wires), segments: segments.into(), nodes, nodes_of })
    }

    /// The segments of a slightly different model, with the same ends on the ground as here.
    pub(crate) fn moved_segments(&self, wires: &Wires) -> Arc<[Segment]> {
        let settle = |((moved, own), nodes): ((&Segment, &Segment), (&[usize; 2], &Segment))| {
            let (mut moved, (nodes, given)) = (*moved, nodes);
            for (side, &node) in nodes.iter().enumerate() {
                if self.nodes[node].grounded || own.ends()[side].z != given.ends()[side].z {
                    moved.end_mut(side).z = 0.0;
                }
            }
            moved
        };
        let own = self.nodes_of.iter().zip(&self.wires.segments);
        wires.segments.iter().zip(&*self.segments).zip(own).map(settle).collect()
    }

    /// Those segments, joined as these are.
    pub(crate) fn moved(&self, wires: &Arc<Wires>) -> Self {
        let (segments, nodes, nodes_of) =
            (self.moved_segments(wires), self.nodes.clone(), self.nodes_of.clone());
        Self { wires: Arc::clone(wires), segments, nodes, nodes_of }
    }

    /// Whether a node is on the plane z = 0, and all its wires rise from there.
    pub(crate) fn stands_on_ground(&self, node: &Node) -> bool {
        node.ends.iter().all(|&end| self.position(end).z == 0.0 && self.position(end.opposite()).z > 0.0)
    }

    pub(crate) fn position(&self, end: End) -> Vector {
        self.segments[end.segment].ends()[end.side]
    }

    pub(crate) fn node(&self, end: End) -> &Node {
        &self.nodes[self.nodes_of[end.segment][end.side]]
    }
}

/// Calls `visit` on the pairs of spheres that overlap, each given by its centre and radius.
pub(crate) fn for_each_close_pair(spheres: &[(Vector, f64)], mut visit: impl FnMut(usize, usize)) {
    // A sweep along a direction to which no real grid of wires is square.
    let slant = Vector::new(0.531, 0.617, 0.581).normalize();
    let mut order: Vec<_> =
        (0..).zip(spheres).map(|(i, (centre, radius))| (centre.dot(&slant) - radius, i)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (rank, &(low, i)) in order.iter().enumerate() {
        let (centre, radius) = spheres[i];
        for &(_, j) in order[rank + 1..].iter().take_while(|(other, _)| *other <= low + 2.0 * radius) {
            if (spheres[j].0 - centre).norm_squared() <= (radius + spheres[j].1).powi(2) {
                visit(i.min(j), i.max(j));
            }
        }
    }
}

/// The nodes, and the two of each segment.
fn join(wires: &Wires, reaches: &[f64], joining: Joining) -> (Vec<Node>, Vec<[usize; 2]>) {
    fn root(parents: &mut [usize], mut end: usize) -> usize {
        while parents[end] != end {
            parents[end] = parents[parents[end]];
            end = parents[end];
        }
        end
    }
    let segments = &wires.segments;
    let ends: Vec<_> = (0..segments.len())
        .flat_map(|index| segments[index].ends().map(|end| (end, reaches[index])))
        .collect();
    let mut parents: Vec<_> = (0..ends.len()).collect();
    let distance = |a: usize, b: usize| (ends[a].0 - ends[b].0).norm();
    let meet = |a: usize, b: usize| {
        let (shorter, longer) = (ends[a].1.min(ends[b].1), ends[a].1.max(ends[b].1));
        let is_strict = wires.joins_by_radius(a / 2) || wires.joins_by_radius(b / 2);
        // A long segment must not swallow both ends of a very short one.
        distance(a, b) <= if is_strict { shorter } else { longer.min(100.0 * shorter) }
    };
    // Nor may two long ones join across it.
    let mut limits = vec![f64::INFINITY; ends.len()];
    if joining == Joining::ByRadius {
        for_each_close_pair(&ends, |a, b| {
            for (own, other) in [(a, b), (b, a)].into_iter().filter(|_| meet(a, b)) {
                limits[own] = limits[own].min(0.5 * segments[other / 2].length());
            }
        });
    }
    for_each_close_pair(&ends, |a, b| {
        if meet(a, b) && distance(a, b) < limits[a].min(limits[b]) {
            let (a, b) = (root(&mut parents, a), root(&mut parents, b));
            parents[a.max(b)] = a.min(b);
        }
    });
    let mut nodes = Vec::new();
    let mut nodes_of = vec![[0; 2]; segments.len()];
    for index in 0..ends.len() {
        let first = root(&mut parents, index);
        let node = if first == index { nodes.len() } else { nodes_of[first / 2][first % 2] };
        nodes.resize_with(nodes.len().max(node + 1), Node::default);
        nodes[node].ends.push(End { segment: index / 2, side: index % 2 });
        nodes_of[index / 2][index % 2] = node;
    }
    (nodes, nodes_of)
}

/// Puts a node that touches the ground exactly on it, and says whether it does.
fn settle_on_ground(node: &Node, reaches: &[f64], segments: &mut [Segment]) -> bool {
    let touches = node.ends.iter().all(|end| {
        let segment = &segments[end.segment];
        let [height, other] = [end.side, 1 - end.side].map(|side| segment.ends()[side].z);
        // A level wire is never in contact at one end, however low it is.
        height.abs() <= reaches[end.segment] && other > 2.0 * height.abs()
    });
    if touches {
        for end in &node.ends {
            segments[end.segment].end_mut(end.side).z = 0.0;
        }
    }
    touches
}

/// Refuses a wire that reaches below the ground or lies in its surface, for a `reason`.
pub(crate) fn refuse_buried(segments: &[Segment], wires: &Wires, reason: &str) -> Result<()> {
    for (index, segment) in segments.iter().enumerate() {
        let (label, lowest) = (wires.name(index), segment.start.z.min(segment.end.z));
        if lowest < 0.0 {
            return Err(Error::invalid(format!(
                "{label} is buried: it reaches {:.3e} m below the ground, and {reason}",
                -lowest
            )));
        }
        if segment.centre().z <= 1e-3 * segment.radius {
            return Err(Error::invalid(format!(
                "{label} is half buried: it lies in the ground plane, and {reason}"
            )));
        }
    }
    Ok(())
}
