//! Gauss nodes along a segment, as many as the nearest singularity asks for.

use poynting_green::Vector;
use poynting_numerics::quadrature::{bandlimit, gauss, order_for_phase};

use crate::structure::Segment;

/// Halving stops at this share of a segment, where rounding has the last word.
const FINEST_SHARE: f64 = 1e-15;

/// A rule for integrating a segment's current against a spherical wave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SegmentRule {
    pub(crate) centre: Vector,
    pub(crate) axis: Vector,
    half: f64,
    /// −ln of the tolerance.
    digits: f64,
    /// The order that the phases of the current and of the wave need.
    least_order: usize,
    /// The order that the current costs beside a singularity.
    current_order: f64,
}

impl SegmentRule {
    pub(crate) fn new(segment: &Segment, k: f64, tolerance: f64) -> Self {
        // On a short segment the current is a parabola, however small its phase.
        let least_order = order_for_phase(k * segment.length(), tolerance).max(2);
        let (centre, axis, half) = (segment.centre(), segment.axis(), 0.5 * segment.length());
        Self { centre, axis, half, digits: -tolerance.ln(), least_order, current_order: 1.0 }
    }

    /// The rule for a current that is a polynomial of some degree.
    pub(crate) fn for_polynomial(segment: &Segment, degree: usize, k: f64, tolerance: f64) -> Self {
        // A small loop radiates only through the wave's first power, so that much is always kept.
        let least_order = (bandlimit(0.5 * k * segment.length(), tolerance).max(2) + degree) / 2 + 1;
        Self { least_order, current_order: 0.5 * degree.max(2) as f64, ..Self::new(segment, k, tolerance) }
    }

    /// The same rule on another segment, if that has the same length but for rounding. Finding an order takes longer than
    /// using it.
    pub(crate) fn moved_to(&self, segment: &Segment) -> Option<Self> {
        let half = 0.5 * segment.length();
        ((half - self.half).abs() <= 1e-9 * half).then(|| Self {
            centre: segment.centre(),
            axis: segment.axis(),
            half,
            ..*self
        })
    }

    pub(crate) fn point(&self, s: f64) -> Vector {
        self.centre + s * self.axis
    }

    /// Calls `node(s, weight)`, for a kernel that is singular at `focus` and may be so at any point that is
    /// `clearance` away.
    #[inline]
    pub(crate) fn for_each_node(
        &self,
        focus: Option<Vector>,
        clearance: f64,
        mut node: impl FnMut(f64, f64),
    ) {
        self.visit([-self.half, self.half], focus, clearance, &mut node);
    }

    fn visit(
        &self,
        [low, high]: [f64; 2],
        focus: Option<Vector>,
        clearance: f64,
        node: &mut impl FnMut(f64, f64),
    ) {
        let (middle, half) = (low.midpoint(high), 0.5 * (high - low));
        // The error falls as the size of the largest ellipse, with foci at the ends, that holds no singularity
        // (Trefethen 2013, theorem 19.3).
        let to_focus = |focus: Vector| {
            ((focus - self.point(low)).norm() + (focus - self.point(high)).norm()) / (2.0 * half)
        };
        let major_axis = focus.map_or(f64::INFINITY, to_focus).min((1.0 + (clearance / half).powi(2)).sqrt());
        if major_axis < 1.5 && half > FINEST_SHARE * self.half {
            self.visit([low, middle], focus, clearance, node);
            return self.visit([middle, high], focus, clearance, node);
        }
        let ellipse = major_axis.max(1.5) + (major_axis.max(1.5).powi(2) - 1.0).sqrt();
        // The kernel's third-order pole costs a few digits.
        let order = (self.current_order + 1.15 * self.digits / (2.0 * ellipse.ln())).ceil() as usize;
        for &(x, weight) in gauss(order.max(self.least_order)).iter() {
            node(middle + half * x, half * weight);
        }
    }
}
