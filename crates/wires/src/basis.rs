//! The basis functions: one per segment, each of which meets every junction condition by itself.

use std::f64::consts::LN_2;

use crate::mesh::{End, Mesh};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;

/// The weights of 1, sin ks and cos ks − 1 in the current on a segment, with s from its centre.
///
/// The last term stands for cos ks, so that the weights of a short segment do not cancel.
pub(crate) type Shape<T> = [T; 3];

/// The three terms at the phase ks.
pub(crate) fn terms(phase: f64) -> Shape<f64> {
    let (sin, cos) = (0.5 * phase).sin_cos();
    [1.0, 2.0 * sin * cos, -2.0 * sin * sin]
}

/// The part of one basis function that lies on one segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) function: usize,
    pub(crate) shape: Shape<f64>,
}

/// What the basis needs to know of a segment.
struct Local {
    /// sin kh, cos kh and cos kh − 1, for the half-length h.
    sin: f64,
    cos: f64,
    dip: f64,
    /// The charge density that the wire takes at a junction, up to a common factor.
    capacity: f64,
    /// J₁(ka)/J₀(ka), which sets the current onto the cap of a free end.
    cap: f64,
}

/// The pieces on each segment.
pub(crate) fn pieces(mesh: &Mesh, k: f64) -> Vec<Vec<Piece>> {
    let locals: Vec<_> = mesh
        .segments
        .iter()
        .map(|segment| {
            let ([_, sin, dip], ka) = (terms(0.5 * k * segment.length()), k * segment.radius);
            let capacity = (LN_2 - ka.ln() - EULER_GAMMA).recip();
            Local { sin, cos: 1.0 + dip, dip, capacity, cap: libm::j1(ka) / libm::j0(ka) }
        })
        .collect();
    let mut pieces = vec![Vec::with_capacity(3); locals.len()];
    for (function, own) in locals.iter().enumerate() {
        let ends = [0, 1].map(|side| End { segment: function, side });
        let neighbours = |end: End| {
            let node = mesh.node(end);
            node.ends.iter().filter(move |other| **other != end && !node.grounded)
        };
        // Each end asks for α·I = β·I′/k, with I′ taken towards the segment's centre.
        let [first, second] = ends.map(|end| {
            let (alpha, beta) = match mesh.node(end) {
                node if node.grounded => (0.0, 1.0),
                node if node.ends.len() == 1 => (1.0, own.cap),
                _ => {
                    let others = neighbours(end).map(|other| &locals[other.segment]);
                    (
                        1.0,
                        others.map(|other| other.capacity * other.sin / other.cos).sum::<f64>()
                            / own.capacity,
                    )
                }
            };
            [alpha, sign(end) * (alpha * own.sin + beta * own.cos), alpha * own.dip - beta * own.sin]
        });
        let shape: Shape<f64> = std::array::from_fn(|i| {
            let (next, last) = ((i + 1) % 3, (i + 2) % 3);
            first[next] * second[last] - first[last] * second[next]
        });
        let size = shape[0].abs().max((shape[1] * own.sin).abs()).max((shape[2] * own.dip).abs());
        let shape = shape.map(|weight| weight / size);
        pieces[function].push(Piece { function, shape });

        // On each neighbour the current dies away as 1 − cos kx, with x from the far end.
        for end in ends {
            let slope = shape[1] * own.cos - sign(end) * shape[2] * own.sin;
            for &other in neighbours(end) {
                let local = &locals[other.segment];
                let amplitude = slope * local.capacity / (own.capacity * 2.0 * local.sin * local.cos);
                let tail = [-sign(other) * local.dip, local.sin, -sign(other) * local.cos];
                pieces[other.segment].push(Piece { function, shape: tail.map(|weight| amplitude * weight) });
            }
        }
    }
    pieces
}

/// The sign of s at an end.
fn sign(end: End) -> f64 {
    if end.side == 0 { -1.0 } else { 1.0 }
}
