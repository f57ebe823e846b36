use std::fmt;
use std::sync::OnceLock;

use poynting_green::{
    Complex64, Element, Estimate, Fields, Interval, RealVectorExt, Result, Tolerance, Vector,
};

use crate::HalfSpace;
use crate::half_space::mirrored;
use crate::interface::{Passage, Way};
use crate::patch::{self, Fit, Patch, Tabulated, Wide};
use crate::remainder::{self, Components, Direct, Dyadic, Frame, Integrals, Kind};
use crate::whole_field::{self, Passages};

/// The table covers kR from 2^−40 to 2^16; beyond that each value is integrated.
const OCTAVES: std::ops::Range<i32> = -40..16;

/// How often a cell may be halved. Past that its values are integrated too.
const MAX_DEPTH: usize = 28;

/// The cubes that an octave has, round the cube of all lower ones.
const CUBES: usize = 7;

/// The field of any element at any point near one ground, on either side of its surface, by interpolation.
///
/// The table fills itself where it is used, a cell at a time, so it needs no range. A cell is kept only
/// if its Chebyshev series has converged and also agrees with fresh integrals between its nodes; otherwise
/// it is halved. The values do not depend on the order of use, or on the number of threads.
pub struct SommerfeldTable {
    half_space: HalfSpace,
    tolerance: Tolerance,
    /// For each dyadic, the cubes of each octave of distance.
    roots: Vec<OnceLock<Vec<Cell>>>,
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
        Self {
            half_space,
            tolerance,
            roots: (0..Dyadic::LAYERS + Passage::LAYERS).map(|_| OnceLock::new()).collect(),
        }
    }

    /// The field that the ground sends back from an element, at a point on or above the ground.
    pub fn reflected_fields(&self, element: &Element, point: impl Into<Vector>) -> Result<Estimate<Fields>> {
        remainder::reflected_fields(&self.half_space, element, point.into(), self)
    }

    /// The whole field of an element at a point, as [`HalfSpace::fields`] gives it.
    pub fn fields(&self, element: &Element, point: impl Into<Vector>) -> Result<Estimate<Fields>> {
        whole_field::fields(&self.half_space, element, point.into(), self)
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

    /// The same for a current in the soil, whose field has these parts taken out: 2/(ε + 1) times its field in free
    /// space, folded to the point's side, and for a point in the soil its own field there and that of its perfect image.
    /// The point lies at a level `offset` from the current, and the waves travel the `heights` in the air and in the soil.
    #[doc(hidden)]
    #[inline]
    pub fn buried_remainder_voltage(
        &self,
        [axis, offset, span]: [Vector; 3],
        heights: [f64; 2],
        is_point_buried: bool,
    ) -> Result<Complex64> {
        let (k, frame, way) =
            (self.half_space.k(), Frame::new(offset), if is_point_buried { Way::Under } else { Way::Up });
        let passage = Passage {
            way,
            dyadic: Dyadic { source: Kind::Electric, field: Kind::Electric },
            is_remainder: true,
            is_axial: frame.rho == 0.0,
        };
        let components =
            self.passage(passage, [frame.rho, heights[0], heights[1]].map(|length| k * length))?.value;
        let field = passage.apply(&components, &frame, axis.to_complex());
        Ok(span.dot_phasor(&field) * remainder::field_unit(k) * self.half_space.eta())
    }

    /// The interpolated components at a point, if the table covers it.
    #[inline]
    fn look_up(&self, dyadic: impl Tabulated, point: [f64; 3]) -> Result<Option<Estimate<Wide>>> {
        let octave = libm::ilogb(point[0].max(point[1]).max(point[2]));
        if !OCTAVES.contains(&octave) {
            return Ok(None);
        }
        let side = libm::scalbn(1.0, octave);
        let corner = point.map(|coordinate| usize::from(coordinate >= side));
        let mut bounds = corner.map(|i| Interval::between(i as f64 * side, (i + 1) as f64 * side));
        let roots = self.roots[dyadic.layer()]
            .get_or_init(|| (0..CUBES * OCTAVES.len()).map(|_| Cell::new()).collect());
        let mut cell =
            &roots[CUBES * (octave - OCTAVES.start) as usize + corner[0] + 2 * corner[1] + 4 * corner[2] - 1];
        for _ in 0..MAX_DEPTH {
            match cell.get_or_init(|| self.build(dyadic, bounds)).as_deref().map_err(Clone::clone)? {
                Node::Leaf(patch) => {
                    let (phase, size) = dyadic.carrier(self.half_space.contrast, point);
                    return Ok(Some(Estimate::new(patch.at(point) * (phase * size), patch.error * size)));
                }
                Node::Split { axis, halves } => {
                    let (whole, upper) = (bounds[*axis], point[*axis] >= bounds[*axis].centre());
                    bounds[*axis] =
                        Interval::between(whole.centre(), if upper { whole.max } else { whole.min });
                    cell = &halves[usize::from(upper)];
                }
            }
        }
        Ok(None)
    }

    #[cold]
    fn build(&self, dyadic: impl Tabulated, bounds: patch::Cell) -> Result<Box<Node>> {
        let (contrast, tolerance) = (self.half_space.contrast, self.tolerance.value());
        if let Some(axis) = dyadic.hopeless(contrast, bounds, tolerance) {
            return Ok(Box::new(Node::Split { axis, halves: Default::default() }));
        }
        let Fit { patch, split } = Patch::fit(contrast, dyadic, bounds, tolerance)?;
        Ok(Box::new(split.map_or(Node::Leaf(patch), |axis| Node::Split { axis, halves: Default::default() })))
    }

    const fn direct(&self) -> Direct {
        Direct(self.half_space.contrast, self.tolerance)
    }
}

impl Integrals for SommerfeldTable {
    #[inline]
    fn components(&self, dyadic: Dyadic, rho: f64, height: f64) -> Result<Estimate<Components>> {
        match self.look_up(dyadic, [rho, height, 0.0])? {
            Some(found) => Ok(found.map(|all| all.fixed_rows::<4>(0).into())),
            None => self.direct().components(dyadic, rho, height),
        }
    }
}

impl Passages for SommerfeldTable {
    #[inline]
    fn passage(&self, passage: Passage, [rho, height, depth]: [f64; 3]) -> Result<Estimate<Wide>> {
        let found = self.look_up(passage, passage.point(rho, height, depth))?;
        found.map_or_else(|| self.direct().passage(passage, [rho, height, depth]), Ok)
    }
}
