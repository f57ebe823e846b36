//! The mesh as a small step of one parameter leaves it. It keeps its junctions.

use std::sync::Arc;

use poynting_green::{Complex64, Frequency, Result, Vector};

use super::basis;
use super::expansion::{Sinusoids, loads};
use super::mesh::Mesh;
use crate::structure::Structure;
use crate::structure::symmetry::Symmetry;

/// The most groups of segments that each move as one body. A parameter seldom has more than two.
const MOST_BODIES: usize = 8;

/// Shifts are along one line if the sine between them is under this, which allows for their rounding.
const ALONG: f64 = 1e-7;

pub(super) struct Step<'a> {
    pub(super) structure: &'a Structure,
    pub(super) expansion: Arc<Sinusoids>,
}

impl<'a> Step<'a> {
    pub(super) fn new(
        structure: &'a Structure,
        mesh: &Mesh,
        base: &Sinusoids,
        frequency: Frequency,
    ) -> Result<Self> {
        let (segments, k) = (mesh.topology.moved_segments(&structure.wires), base.k);
        let keeps_sizes = base.segments.iter().zip(&*segments).all(|(from, to)| from.shift_to(to).is_some());
        let pieces = if keeps_sizes {
            Arc::clone(&base.pieces)
        } else {
            basis::pieces(&mesh.topology, &segments, k).into()
        };
        let loads = loads(structure, &segments, frequency)?;
        Ok(Self { structure, expansion: Arc::new(Sinusoids { k, segments, pieces, loads }) })
    }

    /// Whether a symmetry about the centre of a gap outlasts the step.
    pub(super) fn keeps(&self, symmetry: &Symmetry, base: &Sinusoids, gap: usize) -> bool {
        let Sinusoids { segments, loads, .. } = &*self.expansion;
        let centre = if self.structure.is_same_along(Vector::x()) {
            segments[gap].centre()
        } else {
            base.segments[gap].centre()
        };
        let has_like_loads = |(own, &(image, _)): (&Complex64, &(usize, bool))| {
            (own - loads[image]).l1_norm() <= 1e-10 * own.l1_norm()
        };
        symmetry.holds_for(segments, centre) && loads.iter().zip(&symmetry.images).all(has_like_loads)
    }

    pub(super) fn bodies(&self, base: &Sinusoids, has_new_ground: bool) -> Bodies {
        let (mut shifts, moved) = (vec![Vector::zeros()], &self.expansion);
        let body = |index: usize| {
            let from = &base.segments[index];
            let own = from.shift_to(&moved.segments[index]).filter(|_| !has_new_ground)?;
            let mut pieces = base.pieces[index].iter().zip(&moved.pieces[index]);
            // Under rounding alone a shape changes by no more than this.
            let allowed = from.rounding() / from.length();
            let is_alike = |(a, b): (&basis::Piece, &basis::Piece)| {
                (0..3).all(|term| {
                    (a.shape[term] - b.shape[term]).abs() <= allowed * Vector::from(a.shape).amax()
                })
            };
            if !(Arc::ptr_eq(&base.pieces, &moved.pieces) || pieces.all(is_alike)) {
                return None;
            }
            let known = shifts.iter().position(|other| (own - other).amax() <= from.rounding());
            let is_new = known.is_none() && shifts.len() < MOST_BODIES && self.structure.is_same_along(own);
            shifts.extend(is_new.then_some(own));
            known.or(is_new.then(|| shifts.len() - 1))
        };
        Bodies { of_segments: (0..base.segments.len()).map(body).collect(), shifts }
    }
}

/// The groups of segments that a step shifts without any other change.
pub(super) struct Bodies {
    pub(super) of_segments: Vec<Option<usize>>,
    /// The first is zero.
    pub(super) shifts: Vec<Vector>,
}

impl Bodies {
    pub(super) fn members(&self, body: Option<usize>) -> impl Iterator<Item = usize> {
        (0..self.of_segments.len()).filter(move |&index| self.of_segments[index] == body)
    }

    /// The multiple of a shift that each segment moves by, if they all move so.
    pub(super) fn multiples_of(&self, shift: Vector) -> Option<Vec<f64>> {
        let multiple = |own: &Vector| {
            (own.cross(&shift).norm() <= ALONG * own.norm() * shift.norm())
                .then(|| own.dot(&shift) / shift.norm_squared())
        };
        let multiples: Vec<_> = self.shifts.iter().map(multiple).collect::<Option<_>>()?;
        self.of_segments.iter().map(|&body| Some(multiples[body?])).collect()
    }
}
