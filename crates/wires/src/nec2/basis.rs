//! NEC-2's basis functions (Burke and Poggio 1981, §III.1): one for each segment.
//!
//! On a segment of half-length h and radius a, the current is I(s) = A + B sin ks + C (cos ks − 1), with s from
//! its centre. Of these three weights, two are spent on conditions at the ends:
//!
//! - At a junction the currents sum to zero, and each wire's charge density, which goes as I′, is in proportion
//!   to its charge factor q = 1/(ln(2/ka) − γ).
//! - At a free end a little current flows onto the wire's flat face, so that I = (J₁(ka)/J₀(ka))·I′/k.
//! - Where a wire meets the ground, its image cancels its charge, so that I′ = 0.
//!
//! Each basis function meets all of these by itself, so any sum of them does too. It has a main part on its own
//! segment, and on each neighbour a tail 1 − cos kx, with x from the neighbour's far end. A tail has neither
//! current nor charge at that end, and so leaves the next junction alone.
//!
//! At the junction a tail has I = tan(kh)·I′/k, and the rule for the charge fixes its I′. So the tails together
//! carry Σ qⱼ tan(khⱼ)/q times the main part's I′/k. Every kind of end then asks of the main part that
//! α·I = β·I′/k, with I′ taken towards its centre. Two such equations leave one free factor: the unknown.

use std::f64::consts::{EULER_GAMMA, LN_2};

use poynting_green::Vector;
use poynting_numerics::bessel;

use crate::profile::{Shape, terms};
use crate::structure::Segment;
use crate::structure::topology::{End, Topology};

/// The part of one basis function that lies on one segment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) function: usize,
    pub(super) shape: Shape<f64>,
}

/// What the basis needs to know of a segment at one frequency.
struct SegmentTerms {
    sin_kh: f64,
    cos_kh: f64,
    /// cos kh − 1, without the cancellation.
    cos_kh_minus_one: f64,
    /// q: the wire's share of the charge density at a junction.
    charge_factor: f64,
    /// J₁(ka)/J₀(ka): I over I′/k at a free end.
    free_end_ratio: f64,
}

impl SegmentTerms {
    fn new(segment: &Segment, k: f64) -> Self {
        let ([_, sin_kh, cos_kh_minus_one], ka) = (terms(0.5 * k * segment.length()), k * segment.radius);
        Self {
            sin_kh,
            cos_kh: 1.0 + cos_kh_minus_one,
            cos_kh_minus_one,
            charge_factor: (LN_2 - ka.ln() - EULER_GAMMA).recip(),
            free_end_ratio: bessel::j1(ka) / bessel::j0(ka),
        }
    }

    /// The tail 1 − cos kx that rises towards `end`, signed so that its I′/k there is sin 2kh.
    fn tail(&self, end: End) -> Shape<f64> {
        [-end.sign() * self.cos_kh_minus_one, self.sin_kh, -end.sign() * self.cos_kh]
    }
}

struct Basis<'a> {
    topology: &'a Topology,
    segments: Vec<SegmentTerms>,
}

/// The pieces of the basis functions that lie on each of some segments, which are joined as in the topology.
pub(super) fn pieces(topology: &Topology, segments: &[Segment], k: f64) -> Vec<Vec<Piece>> {
    let segments = segments.iter().map(|segment| SegmentTerms::new(segment, k)).collect();
    let basis = Basis { topology, segments };
    let mut pieces = vec![Vec::with_capacity(3); basis.segments.len()];
    for function in 0..pieces.len() {
        let ends = [0, 1].map(|side| End { segment: function, side });
        let main_part = basis.main_part(ends);
        pieces[function].push(Piece { function, shape: main_part });
        for end in ends {
            for neighbour in basis.neighbours(end) {
                pieces[neighbour.segment]
                    .push(Piece { function, shape: basis.tail(main_part, end, neighbour) });
            }
        }
    }
    pieces
}

impl Basis<'_> {
    /// The other ends that take current from this one. At the ground, each wire's image takes it instead.
    fn neighbours(&self, end: End) -> impl Iterator<Item = End> {
        let node = self.topology.node(end);
        node.ends.iter().copied().filter(move |&other| other != end && !node.grounded)
    }

    /// The factors on A, B and C in α·I − β·I′/k at an end, which must sum to zero.
    fn end_condition(&self, end: End) -> Vector {
        let (own, node) = (&self.segments[end.segment], self.topology.node(end));
        let (alpha, beta) = if node.grounded {
            (0.0, 1.0)
        } else if node.ends.len() == 1 {
            (1.0, own.free_end_ratio)
        } else {
            let others = self.neighbours(end).map(|other| &self.segments[other.segment]);
            let tails: f64 = others.map(|other| other.charge_factor * other.sin_kh / other.cos_kh).sum();
            (1.0, tails / own.charge_factor)
        };
        Vector::new(
            alpha,
            end.sign() * (alpha * own.sin_kh + beta * own.cos_kh),
            alpha * own.cos_kh_minus_one - beta * own.sin_kh,
        )
    }

    /// The weights that meet the conditions at both ends, scaled so that the largest term reaches 1.
    fn main_part(&self, [start, end]: [End; 2]) -> Shape<f64> {
        let own = &self.segments[start.segment];
        let weights = self.end_condition(start).cross(&self.end_condition(end));
        let largest = weights.component_mul(&Vector::new(1.0, own.sin_kh, own.cos_kh_minus_one)).amax();
        (weights / largest).into()
    }

    /// The tail on `neighbour` whose charge density stands to the main part's, at `end`, as their charge factors do.
    fn tail(&self, [_, b, c]: Shape<f64>, end: End, neighbour: End) -> Shape<f64> {
        let (own, other) = (&self.segments[end.segment], &self.segments[neighbour.segment]);
        let slope = b * own.cos_kh - end.sign() * c * own.sin_kh;
        let amplitude = slope * other.charge_factor / (own.charge_factor * 2.0 * other.sin_kh * other.cos_kh);
        other.tail(neighbour).map(|weight| amplitude * weight)
    }
}
