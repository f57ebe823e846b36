//! The basis functions, as sums of the elements' modes.
//!
//! A *tent* carries current from one element into the next, or into the ground. A *bubble* is one mode that vanishes
//! at both ends of its element. A *loop* is a constant current round a closed path, and has no charge at all.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use super::geometry::mesh::Element;
use super::geometry::runs::Runs;

/// The mean of mode 2 over its element. Mode 0 has a mean of 1, and the others have none.
pub(super) const BUBBLE_MEAN: f64 = -1.0 / 3.0;

/// The mean of a mode over its element.
pub(super) fn mode_mean(mode: usize) -> f64 {
    [1.0, 0.0, BUBBLE_MEAN].get(mode).copied().unwrap_or(0.0)
}

/// Where tents add up to a loop, their charges' fields cancel, which costs twice as many digits as an element's phase
/// has leading zeros. Below this phase that is half of all digits, and loops replace some tents (Wilton and Glisson
/// 1981). Above it they would only slow the fill.
const QUASI_STATIC: f64 = 1e-4;

/// One mode's share in a basis function.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) function: usize,
    pub(super) mode: usize,
    pub(super) weight: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Basis {
    /// The number of functions.
    pub(super) size: usize,
    /// The pieces on each element.
    pub(super) pieces: Vec<Vec<Piece>>,
    /// For each lumped run, the functions that have a mean current along it, each with that mean.
    pub(super) means: Vec<Vec<(usize, f64)>>,
    /// The loops come last, from this function on.
    pub(super) first_loop: usize,
}

/// An end of an element, by its side.
type End = (usize, usize);

/// The end by which a tent's current arrives at a point, and that by which it leaves, unless it goes into the ground.
type Tent = (End, Option<End>);

/// A function as elements, modes and weights.
type Function = Vec<(usize, usize, f64)>;

impl Basis {
    /// The basis on a mesh, in which each run has the elements of its range. It serves from the wavenumber `k` up.
    pub(super) fn new(runs: &Runs, elements: &[Element], ranges: &[Range<usize>], k: f64) -> Self {
        let tents = tents(runs, ranges);
        let is_short = |element: usize| k * elements[element].length() < QUASI_STATIC;
        let mut loops =
            if (0..elements.len()).any(is_short) { loops(&tents, elements.len()) } else { BTreeMap::new() };
        if !loops.values().flatten().any(|&(element, ..)| is_short(element)) {
            loops.clear();
        }
        let open = tents
            .iter()
            .enumerate()
            .filter(|(index, _)| !loops.contains_key(index))
            .map(|(_, &tent)| function(tent));
        let bubbles = (0..elements.len())
            .flat_map(|index| (2..=elements[index].degree).map(move |mode| vec![(index, mode, 1.0)]));
        let mut functions: Vec<_> = open.chain(bubbles).collect();
        // In the order of the elements, the fill writes to neighbouring memory.
        functions.sort_by_key(|function| function.iter().map(|piece| piece.0).min());
        let first_loop = functions.len();
        functions.extend(loops.into_values());

        let mut pieces = vec![Vec::new(); elements.len()];
        for (function, parts) in functions.iter().enumerate() {
            parts
                .iter()
                .for_each(|&(element, mode, weight)| pieces[element].push(Piece { function, mode, weight }));
        }
        let means = runs.runs.iter().zip(ranges).map(|(run, range)| {
            if !run.is_lumped {
                return Vec::new();
            }
            let is_in_gap = |&index: &usize| {
                !runs.has_soil || !run.is_past_surface(elements[index].segment(runs).centre().z)
            };
            let [first, last] = [range.clone().find(is_in_gap), range.clone().rfind(is_in_gap)];
            let gap = first.zip(last).map_or(range.clone(), |(first, last)| first..last + 1);
            gather_mean(&elements[gap.clone()], &mut pieces[gap], first_loop)
        });
        Self { size: functions.len(), means: means.collect(), pieces, first_loop }
    }
}

fn tents(runs: &Runs, ranges: &[Range<usize>]) -> Vec<Tent> {
    let inside = ranges
        .iter()
        .flat_map(|range| range.clone().skip(1))
        .map(|element| ((element - 1, 1), Some((element, 0))));
    let mut tents: Vec<_> = inside.collect();
    for joint in &runs.joints {
        let ends =
            joint.ends.iter().map(|&(run, side)| ([ranges[run].start, ranges[run].end - 1][side], side));
        if joint.grounded {
            tents.extend(ends.map(|end| (end, None)));
        } else {
            tents.extend(ends.clone().zip(ends.skip(1).map(Some)));
        }
    }
    tents
}

/// Each half of a tent is 1 at its end of the element and 0 at the other.
fn function((arriving, leaving): Tent) -> Function {
    let half = |(element, side): End, inward: f64| {
        [(element, 0, inward * if side == 0 { -0.5 } else { 0.5 }), (element, 1, inward * 0.5)]
    };
    half(arriving, 1.0).into_iter().chain(leaving.into_iter().flat_map(|end| half(end, -1.0))).collect()
}

/// The loop that each tent outside a spanning tree closes. The tree's vertices are the elements, and then the ground.
fn loops(tents: &[Tent], count: usize) -> BTreeMap<usize, Function> {
    let vertices = |tent: usize| [tents[tent].0.0, tents[tent].1.map_or(count, |end| end.0)];
    let mut touching = vec![Vec::new(); count + 1];
    (0..tents.len())
        .for_each(|tent| vertices(tent).into_iter().for_each(|vertex| touching[vertex].push(tent)));

    // A search by breadth keeps the loops short.
    let (mut depths, mut parents, mut is_in_tree) =
        (vec![None; count + 1], vec![0; count + 1], vec![false; tents.len()]);
    for root in (0..=count).rev() {
        let mut queue = VecDeque::from_iter(depths[root].is_none().then_some((root, 0_usize)));
        depths[root].get_or_insert(0);
        while let Some((vertex, depth)) = queue.pop_front() {
            for &tent in &touching[vertex] {
                if let Some(next) = vertices(tent).into_iter().find(|&next| depths[next].is_none()) {
                    (depths[next], parents[next], is_in_tree[tent]) = (Some(depth + 1), tent, true);
                    queue.push_back((next, depth + 1));
                }
            }
        }
    }

    let close = |closing: usize| {
        let mut currents = BTreeMap::new();
        let mut add = |tent: usize, sense: f64| {
            for (element, _, weight) in function(tents[tent]).into_iter().filter(|piece| piece.1 == 0) {
                *currents.entry(element).or_insert(0.0) += sense * weight;
            }
        };
        add(closing, 1.0);
        // The way back leads from the tent's second vertex up the tree, and down to its first.
        let mut climbers = vertices(closing);
        while climbers[0] != climbers[1] {
            let deeper = usize::from(depths[climbers[1]] > depths[climbers[0]]);
            let tent = parents[climbers[deeper]];
            let own = usize::from(vertices(tent)[1] == climbers[deeper]);
            add(tent, if own == deeper { -1.0 } else { 1.0 });
            climbers[deeper] = vertices(tent)[1 - own];
        }
        currents
            .into_iter()
            .filter(|&(_, weight)| weight != 0.0)
            .map(|(element, weight)| (element, 0, weight))
            .collect()
    };
    (0..tents.len()).filter(|&tent| !is_in_tree[tent]).map(|tent| (tent, close(tent))).collect()
}

/// Leaves the whole mean current of a lumped run to one bubble and the loops, and gives their means.
///
/// Each other function gets as much of that bubble as cancels its own mean. A load then adds to one entry of the
/// matrix, where even an open circuit of 1e50 Ω rounds nothing else away.
fn gather_mean(elements: &[Element], pieces: &mut [Vec<Piece>], first_loop: usize) -> Vec<(usize, f64)> {
    let length: f64 = elements.iter().map(Element::length).sum();
    let mut means = BTreeMap::new();
    for (element, pieces) in elements.iter().zip(&*pieces) {
        for piece in pieces.iter().filter(|piece| piece.mode == 0 || piece.mode == 2) {
            let mean = if piece.mode == 0 { 1.0 } else { BUBBLE_MEAN };
            *means.entry(piece.function).or_insert(0.0) += piece.weight * mean * element.length() / length;
        }
    }
    let longest = (0..elements.len())
        .max_by(|&a, &b| elements[a].length().total_cmp(&elements[b].length()))
        .unwrap_or(0);
    let Some(carrier) = pieces[longest].iter().find(|piece| piece.mode == 2).map(|piece| piece.function)
    else {
        return means.into_iter().collect();
    };
    let carried = means[&carrier];
    let (kept, cancelled): (Vec<_>, Vec<_>) =
        means.into_iter().partition(|&(function, _)| function == carrier || function >= first_loop);
    pieces[longest].extend(cancelled.into_iter().map(|(function, mean)| Piece {
        function,
        mode: 2,
        weight: -mean / carried,
    }));
    kept
}
