use std::fmt;
use std::sync::OnceLock;

use poynting_green::{
    Complex64, Element, Estimate, Fields, Interval, RealVectorExt, Result, Tolerance, Vector,
};

use crate::HalfSpace;
use crate::half_space::mirrored;
use crate::patch::{Fit, Patch, Rectangle, carrier};
use crate::remainder::{self, Components, Direct, Dyadic, Frame, Integrals, Kind};

/// The table covers kR from 2^−40 to 2^16; beyond that each value is integrated.
const OCTAVES: std::ops::Range<i32> = -40..16;

/// How often a cell may be halved. Past that its values are integrated too.
const MAX_DEPTH: usize = 28;

/// The reflected field of any element at any point over one ground, by interpolation.
///
/// The table fills itself where it is used, a cell at a time, so it needs no range. A cell is kept only
/// if its Chebyshev series has converged and also agrees with fresh integrals between its nodes; otherwise
/// it is halved. The values do not depend on the order of use, or on the number of threads.
pub struct SommerfeldTable {
    half_space: HalfSpace,
    tolerance: Tolerance,
    /// For each dyadic and each octave of distance from the image, the three squares of an L.
    roots: Vec<Cell>,
}

type Cell = OnceLock<Result<Box<Node>>>;

enum Node {
    Leaf(Patch),
    Split { axis: usize, halves: [Cell; 2] },
}

impl fmt::Debug for SommerfeldTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = f.debug_struct("SommerfeldTable");
        table
            .field("half_space", &self.half_space)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}

impl SommerfeldTable {
    /// An empty table. The tolerance means what it does in [`HalfSpace::reflected_fields`].
    pub fn new(half_space: HalfSpace, tolerance: Tolerance) -> Self {
        Self { half_space, tolerance, roots: (0..4 * 3 * OCTAVES.len()).map(|_| Cell::new()).collect() }
    }

    /// The field that the ground sends back from an element, at a point on or above the ground.
    pub fn reflected_fields(&self, element: &Element, point: impl Into<Vector>) -> Result<Estimate<Fields>> {
        remainder::reflected_fields(&self.half_space, element, point.into(), self)
    }

    /// E·`span` at `point`, for the reflection of a unit current along `axis` at `position`, less that of its
    /// quasi-static image. Both points must be above the ground.
    #[doc(hidden)]
    #[inline]
    pub fn remainder_voltage(
        &self,
        position: Vector,
        axis: Vector,
        point: Vector,
        span: Vector,
    ) -> Result<Complex64> {
        let (k, offset) = (self.half_space.k(), point - mirrored(position));
        let (frame, dyadic) = (Frame::new(offset), Dyadic { source: Kind::Electric, field: Kind::Electric });
        let components = self.components(dyadic, k * frame.rho, k * offset.z)?.value;
        let field = remainder::apply(Kind::Electric, &components, &frame, axis.to_complex());
        Ok(span.dot_phasor(&field) * remainder::field_unit(k) * self.half_space.eta())
    }

    /// The patch that holds a point, if the table covers it.
    #[inline]
    fn patch(&self, dyadic: Dyadic, point: [f64; 2]) -> Result<Option<&Patch>> {
        let octave = libm::ilogb(point[0].max(point[1]));
        if !OCTAVES.contains(&octave) {
            return Ok(None);
        }
        let side = libm::scalbn(1.0, octave);
        let corner = point.map(|coordinate| usize::from(coordinate >= side));
        let mut rectangle: Rectangle =
            corner.map(|i| Interval::between(i as f64 * side, (i + 1) as f64 * side));
        let layer = (2 * dyadic.source as usize + dyadic.field as usize) * OCTAVES.len()
            + (octave - OCTAVES.start) as usize;
        let mut cell = &self.roots[3 * layer + corner[0] + 2 * corner[1] - 1];
        for _ in 0..MAX_DEPTH {
            match cell.get_or_init(|| self.build(dyadic, rectangle)).as_deref().map_err(Clone::clone)? {
                Node::Leaf(patch) => return Ok(Some(patch)),
                Node::Split { axis, halves } => {
                    let (whole, upper) = (rectangle[*axis], point[*axis] >= rectangle[*axis].centre());
                    rectangle[*axis] =
                        Interval::between(whole.centre(), if upper { whole.max } else { whole.min });
                    cell = &halves[usize::from(upper)];
                }
            }
        }
        Ok(None)
    }

    /// The axis to halve without trying a fit, where a ground of little loss carries a lateral wave that is
    /// too strong to ignore and too short for the cell.
    fn hopeless(&self, [ranges, heights]: Rectangle) -> Option<usize> {
        const WIDEST_PHASE: f64 = 16.0;
        let (contrast, distance) = (self.half_space.contrast, ranges.min.hypot(heights.min));
        let (index, up) = (contrast.index(), contrast.gamma_below(0.0));
        let strength = (index.im * ranges.min - up.im * heights.min).exp() / (1.0 + distance * index.norm());
        let phases = [ranges.width() * (index.re - 1.0).abs(), 0.5 * heights.width() * up.norm()];
        let axis = usize::from(phases[1] > phases[0]);
        (strength > self.tolerance.value() && phases[axis] > WIDEST_PHASE).then_some(axis)
    }

    #[cold]
    fn build(&self, dyadic: Dyadic, rectangle: Rectangle) -> Result<Box<Node>> {
        if let Some(axis) = self.hopeless(rectangle) {
            return Ok(Box::new(Node::Split { axis, halves: Default::default() }));
        }
        let Fit { patch, split } =
            Patch::fit(self.half_space.contrast, dyadic, rectangle, self.tolerance.value())?;
        Ok(Box::new(split.map_or(Node::Leaf(patch), |axis| Node::Split { axis, halves: Default::default() })))
    }
}

impl Integrals for SommerfeldTable {
    #[inline]
    fn components(&self, dyadic: Dyadic, rho: f64, height: f64) -> Result<Estimate<Components>> {
        let Some(patch) = self.patch(dyadic, [rho, height])? else {
            return Direct(self.half_space.contrast, self.tolerance).components(dyadic, rho, height);
        };
        let (phase, size) = carrier(dyadic, rho, height);
        Ok(Estimate::new(patch.at(rho, height) * (phase * size), patch.error * size))
    }
}
