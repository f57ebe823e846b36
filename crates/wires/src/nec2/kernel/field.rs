//! The electric field of the current on one segment (Burke and Poggio 1981, §III.3).
//!
//! It is the field of [`formula`](crate::formula), which the proofs hold to, and a test ties the two together. The
//! current is a filament on the axis, seen from ρ = √(ρ₀² + a²), where ρ₀ is the distance of the observing
//! segment's centre from that axis and a is its radius. In units of 1/(4πjωε), with g = e^{-jkR}/R:
//!
//! - A constant current has the field k²∫g du along the axis, and that of the charges at its two ends.
//! - For sin ks and cos ks the integral can be done, and leaves only terms at the two ends.

use std::f64::consts::PI;

use fearless_simd::prelude::*;
use poynting_green::constants::VACUUM_IMPEDANCE;
use poynting_green::{Complex64, Vector};
use poynting_numerics::simd::{ComplexLanes, splat};

use super::arrays::ObserverLanes;
use super::ends::{EndTerms, Projection, Ring, filament_end, tube_end};
use super::wave::SphericalWave;
use crate::profile::{Shape, terms};
use crate::structure::Segment;

/// A segment as a source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Radiator {
    pub(crate) segment: Segment,
    /// With the extended kernel, the ends at which it applies.
    pub(crate) tube: Option<[bool; 2]>,
    pub(crate) k: f64,
}

impl Radiator {
    pub(crate) fn mirrored(&self) -> Self {
        Self { segment: self.segment.mirrored(), ..*self }
    }
}

/// A vector of observers, in the cylindrical coordinates of the source.
#[derive(Clone, Copy)]
pub(super) struct Cylindrical<S: Simd> {
    z: S::f64s,
    rho_squared: S::f64s,
    /// The ρ² that the waves are taken at. For a tube it is never less than the tube's own radius squared.
    pub(super) outer_squared: S::f64s,
    projection: Projection<S>,
}

/// The field of one radiator, with what all its observers share worked out once.
#[derive(Clone, Copy)]
pub(super) struct SegmentField {
    k: f64,
    centre: Vector,
    axis: Vector,
    pub(super) half_length: f64,
    sin_kh: f64,
    cos_kh_minus_one: f64,
    /// The tube's radius, which is zero for a filament.
    radius: f64,
    /// The ends at which the tube's expansion holds.
    smooth_ends: [bool; 2],
}

#[inline(always)]
fn dot<S: Simd>(a: [S::f64s; 3], b: [S::f64s; 3]) -> S::f64s {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

impl SegmentField {
    #[inline(always)]
    pub(super) fn new(&Radiator { segment, tube, k }: &Radiator) -> Self {
        let half_length = 0.5 * segment.length();
        let [_, sin_kh, cos_kh_minus_one] = terms(k * half_length);
        let (radius, smooth_ends) = tube.map_or((0.0, [false; 2]), |smooth| (segment.radius, smooth));
        Self {
            k,
            centre: segment.centre(),
            axis: segment.axis(),
            half_length,
            sin_kh,
            cos_kh_minus_one,
            radius,
            smooth_ends,
        }
    }

    /// 1/(4πjωε), which turns what [`voltages`](Self::voltages) gives into volts.
    pub(super) fn unit(&self) -> Complex64 {
        Complex64::new(0.0, -VACUUM_IMPEDANCE / (4.0 * PI * self.k))
    }

    #[inline(always)]
    pub(super) fn locate<S: Simd>(&self, simd: S, observers: ObserverLanes<S>) -> Cylindrical<S> {
        let (ObserverLanes { position: [x, y, z], span, radius_squared }, centre) = (observers, self.centre);
        let axis = [splat(simd, self.axis.x), splat(simd, self.axis.y), splat(simd, self.axis.z)];
        let offset = [x - centre.x, y - centre.y, z - centre.z];
        let z = dot::<S>(offset, axis);
        let across = [offset[0] - z * axis[0], offset[1] - z * axis[1], offset[2] - z * axis[2]];
        let (rho_squared, radial) = (dot::<S>(across, across) + radius_squared, dot::<S>(span, across));
        Cylindrical {
            z,
            rho_squared,
            outer_squared: rho_squared.max(splat(simd, self.radius * self.radius)),
            projection: Projection {
                axial: dot::<S>(span, axis),
                radial,
                radial_over_rho_squared: radial / rho_squared,
            },
        }
    }

    /// The wave from the point of the axis that is `s` from the centre.
    #[inline(always)]
    pub(super) fn wave_from<S: Simd>(&self, simd: S, s: f64, at: &Cylindrical<S>) -> SphericalWave<S> {
        SphericalWave::new(simd, self.k, -at.z + s, at.outer_squared)
    }

    /// The voltage along each observer for each term of the current, from the waves of both ends and ∫g du.
    #[inline(always)]
    pub(super) fn voltages<S: Simd, const TUBE: bool>(
        &self,
        simd: S,
        at: &Cylindrical<S>,
        waves: [SphericalWave<S>; 2],
        integral: ComplexLanes<S>,
    ) -> Shape<ComplexLanes<S>> {
        let Self { k, sin_kh, cos_kh_minus_one, .. } = *self;
        let ([start, end], integral) = if TUBE {
            self.as_tube(simd, at, waves, integral)
        } else {
            ([filament_end(k, waves[0], at.projection), filament_end(k, waves[1], at.projection)], integral)
        };
        let (end_charges, vector_potential) =
            (end.current - start.current, integral.scaled(at.projection.axial * (k * k)));
        let cos_kh = 1.0 + cos_kh_minus_one;

        let constant = end_charges + vector_potential;
        // At the ends, sin ks has the values ∓sin kh, and the slope k cos kh.
        let sine = (start.current + end.current + start.sinusoid + end.sinusoid).scaled_by(sin_kh)
            + (end.slope - start.slope).scaled_by(k * cos_kh);
        // There cos ks has the value cos kh and the slopes ±k sin kh. The constant's field is taken off it.
        let cosine_minus_one = end_charges.scaled_by(cos_kh_minus_one)
            + (end.sinusoid - start.sinusoid).scaled_by(cos_kh)
            - (start.slope + end.slope).scaled_by(k * sin_kh)
            - vector_potential;
        [constant, sine, cosine_minus_one]
    }

    /// The terms at the ends, and the integral, for a current that is spread around the wire's surface.
    #[inline(always)]
    fn as_tube<S: Simd>(
        &self,
        simd: S,
        at: &Cylindrical<S>,
        outer: [SphericalWave<S>; 2],
        integral: ComplexLanes<S>,
    ) -> ([EndTerms<S>; 2], ComplexLanes<S>) {
        let (k, radius_squared) = (self.k, splat(simd, self.radius * self.radius));
        let (is_inside, q) =
            (at.rho_squared.simd_lt(radius_squared), at.rho_squared.min(radius_squared) * 0.25);
        let ring =
            Ring { rho_squared: at.outer_squared, q, outside_q: is_inside.select(splat(simd, 0.0), q) };
        let mut own = outer;
        if is_inside.any_true() {
            own = [
                SphericalWave::new(simd, k, outer[0].u, at.rho_squared),
                SphericalWave::new(simd, k, outer[1].u, at.rho_squared),
            ];
        }
        let mut ends = [filament_end(k, own[0], at.projection), filament_end(k, own[1], at.projection)];
        // By Helmholtz's equation ∇ₜ²g = −k²g − ∂²g/∂u², and the second part integrates to terms at the ends.
        let mut integral = integral.scaled(q * -(k * k) + 1.0);
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            if self.smooth_ends[side] {
                ends[side] = tube_end(k, own[side], outer[side], ring, at.projection);
                integral = integral.plus_scaled(outer[side].g1, q * outer[side].u * sign);
            }
        }
        (ends, integral)
    }
}
