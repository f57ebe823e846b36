//! The vector kernel of the fill: the voltage that one segment's current induces along many others.
//!
//! It is [`formula`](crate::formula)'s electric field, seen from ρ = √(ρ₀² + a²) with a the observer's
//! radius. Here u is the distance along the axis from the observer to a source point, and g = e^{-jkR}/R.

use std::f64::consts::PI;
use std::ops::{Add, Sub};

use poynting_green::constants::VACUUM_IMPEDANCE;
use poynting_green::{Complex64, Vector};
use poynting_integrate::simd::fearless_simd::prelude::*;
use poynting_integrate::simd::fearless_simd::{Level, dispatch};
use poynting_integrate::simd::{load, sin_cos_pi, splat, store};

use crate::Segment;
use crate::basis::{Shape, terms};

/// Arrays are padded to a multiple of the widest vector.
const WIDEST: usize = 8;

/// The greatest phase over half a panel of the quadrature. Its error is then below 1e-6.
const PANEL_PHASE: f64 = 0.35;

/// Within this many half-panels of a segment, the singular part of its integral is taken exactly.
const NEAR: f64 = 8.0;

/// The points where the field is matched, one array for each coordinate.
#[derive(Clone, Debug)]
pub(crate) struct Observers {
    positions: [Vec<f64>; 3],
    /// The vector that E is multiplied by: from a segment's start to its end.
    spans: [Vec<f64>; 3],
    squared_radii: Vec<f64>,
}

impl Observers {
    pub(crate) fn new(segments: &[Segment]) -> Self {
        let padded = |value: &dyn Fn(&Segment) -> f64| -> Vec<f64> {
            segments.iter().cycle().take(segments.len().next_multiple_of(WIDEST)).map(value).collect()
        };
        Self {
            positions: [0, 1, 2].map(|i| padded(&|segment| segment.centre()[i])),
            spans: [0, 1, 2].map(|i| padded(&|segment| segment.end[i] - segment.start[i])),
            squared_radii: padded(&|segment| segment.radius.powi(2)),
        }
    }

    pub(crate) fn set_span(&mut self, observer: usize, span: Vector) {
        (0..3).for_each(|i| self.spans[i][observer] = span[i]);
    }
}

/// For each term of the current, the real and the imaginary parts of the voltage at each observer.
#[derive(Clone, Debug)]
pub(crate) struct Voltages(pub(crate) Shape<[Vec<f64>; 2]>);

impl Voltages {
    pub(crate) fn zeros(observers: usize) -> Self {
        Self([(); 3].map(|()| [(); 2].map(|()| vec![0.0; observers.next_multiple_of(WIDEST)])))
    }

    pub(crate) fn clear(&mut self) {
        self.0.iter_mut().flatten().for_each(|part| part.fill(0.0));
    }

    pub(crate) fn get(&self, observer: usize) -> Shape<Complex64> {
        self.0.each_ref().map(|[re, im]| Complex64::new(re[observer], im[observer]))
    }

    pub(crate) fn add(&mut self, observer: usize, voltages: Shape<Complex64>) {
        for ([re, im], voltage) in self.0.iter_mut().zip(voltages) {
            re[observer] += voltage.re;
            im[observer] += voltage.im;
        }
    }
}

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

    /// Adds `weight` times the voltages that each term of the current induces.
    pub(crate) fn induce(&self, observers: &Observers, weight: Complex64, voltages: &mut Voltages) {
        self.induce_at(Level::new(), observers, weight, voltages);
    }

    fn induce_at(&self, level: Level, observers: &Observers, weight: Complex64, voltages: &mut Voltages) {
        dispatch!(level, simd => match self.tube {
            None => induce::<_, false>(simd, self, observers, weight, voltages),
            Some(_) => induce::<_, true>(simd, self, observers, weight, voltages),
        });
    }
}

/// A complex number in each lane.
#[derive(Clone, Copy)]
struct Lanes<S: Simd> {
    re: S::f64s,
    im: S::f64s,
}

impl<S: Simd> Add for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Sub for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn times(self, factor: S::f64s) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    fn times_j(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    /// self + other·factor.
    #[inline(always)]
    fn plus(self, other: Self, factor: S::f64s) -> Self {
        Self { re: other.re.mul_add(factor, self.re), im: other.im.mul_add(factor, self.im) }
    }
}

/// The spherical wave from one point of the axis.
#[derive(Clone, Copy)]
struct Point<S: Simd> {
    u: S::f64s,
    inverse_square: S::f64s,
    /// e^{-jkR}.
    phase: Lanes<S>,
    g: Lanes<S>,
    /// −(1/R) dg/dR.
    g1: Lanes<S>,
}

impl<S: Simd> Point<S> {
    #[inline(always)]
    fn new(simd: S, k: f64, u: S::f64s, rho_squared: S::f64s) -> Self {
        let distance = u.mul_add(u, rho_squared).sqrt();
        let inverse = splat(simd, 1.0) / distance;
        let (im, re) = sin_cos_pi(simd, distance * (-k / PI));
        let (phase, inverse_square) = (Lanes { re, im }, inverse * inverse);
        let g = phase.times(inverse);
        Self {
            u,
            inverse_square,
            phase,
            g,
            g1: g.plus(phase.times_j(), splat(simd, k)).times(inverse_square),
        }
    }
}

/// What one end adds to the field, for each unit of I, of I′, and of the sinusoidal part of I.
#[derive(Clone, Copy)]
struct EndTerms<S: Simd> {
    current: Lanes<S>,
    slope: Lanes<S>,
    wave: Lanes<S>,
}

/// The observers' spans, as the field's components see them.
#[derive(Clone, Copy)]
struct Projection<S: Simd> {
    /// span·axis.
    axial: S::f64s,
    /// span·ρ₀, with ρ₀ the vector from the axis.
    radial: S::f64s,
    radial_over_rho_squared: S::f64s,
}

#[inline(always)]
fn filament_end<S: Simd>(k: f64, end: Point<S>, along: Projection<S>) -> EndTerms<S> {
    EndTerms {
        current: end.g1.times(along.radial - along.axial * end.u),
        slope: end.g.times(-along.radial_over_rho_squared.mul_add(end.u, along.axial)),
        wave: end.phase.times_j().times(along.radial_over_rho_squared * -k),
    }
}

/// The mean of g around a ring is g + q∇ₜ²g to second order, with ρ the larger of the two radii and q a
/// quarter of the smaller one's square.
#[derive(Clone, Copy)]
struct Ring<S: Simd> {
    rho_squared: S::f64s,
    q: S::f64s,
    /// q for observers outside the tube, and 0 within, where the expansion has no radial field to give.
    outside_q: S::f64s,
}

/// The end of a tube, from the waves of that end at the observer's own ρ and at the ring's.
#[inline(always)]
fn tube_end<S: Simd>(
    k: f64,
    own: Point<S>,
    end: Point<S>,
    ring: Ring<S>,
    along: Projection<S>,
) -> EndTerms<S> {
    let Point { u, g, g1, inverse_square, .. } = end;
    let g2 = (g1.scaled(3.0) - g.scaled(k * k)).times(inverse_square);
    let g3 = (g2.scaled(5.0) - g1.scaled(k * k)).times(inverse_square);
    let mean_g = g.plus(g2.times(ring.rho_squared) - g1.scaled(2.0), ring.q);
    let mean_g1 = g1.plus(g3.times(ring.rho_squared) - g2.scaled(2.0), ring.q);
    let radial = filament_end(k, own, Projection { axial: along.axial * 0.0, ..along });
    let outside = along.radial * ring.outside_q;
    EndTerms {
        current: radial
            .current
            .plus(mean_g1, -along.axial * u)
            .plus(g3.times(ring.rho_squared) - g2.scaled(4.0), outside),
        slope: radial.slope.plus(mean_g, -along.axial).plus(g2, -outside * u),
        wave: radial.wave.plus(g1, outside * (k * k)),
    }
}

/// The composite rule h(7f₋ + 16f₀ + 7f₊)/15 + h²(f′₋ − f′₊)/15, exact to degree 5. It reuses the values and
/// slopes at the ends, so a segment of one panel costs one more point.
#[derive(Clone, Copy)]
struct Rule {
    panels: usize,
    /// Half a panel.
    step: f64,
}

impl Rule {
    /// The weight of the inner point that is `index` steps from the first end.
    #[inline(always)]
    fn inner_weight(self, index: usize) -> f64 {
        self.step * if index % 2 == 1 { 16.0 / 15.0 } else { 14.0 / 15.0 }
    }

    /// ∫g du.
    #[inline(always)]
    fn integral<S: Simd>(
        self,
        simd: S,
        k: f64,
        [first, last]: [Point<S>; 2],
        rho_squared: S::f64s,
    ) -> Lanes<S> {
        let slopes = last.g1.times(last.u).plus(first.g1, -first.u);
        let mut sum =
            (first.g + last.g).scaled(self.step * 7.0 / 15.0) + slopes.scaled(self.step * self.step / 15.0);
        for index in 1..2 * self.panels {
            let inner = Point::new(simd, k, first.u + index as f64 * self.step, rho_squared);
            sum = sum.plus(inner.g, splat(simd, self.inner_weight(index)));
        }
        let middle = (first.u + last.u) * 0.5;
        let reach = (self.panels as f64 + NEAR) * self.step;
        let near = middle.mul_add(middle, rho_squared).simd_lt(splat(simd, reach * reach));
        if near.any_true() {
            sum.re += near.select(self.shortfall(simd, k, [first.u, last.u], rho_squared), splat(simd, 0.0));
        }
        sum
    }

    /// What the rule misses of ∫(1/R − k²R/2) du, the part of g that is not smooth.
    #[inline(always)]
    fn shortfall<S: Simd>(self, simd: S, k: f64, ends: [S::f64s; 2], rho_squared: S::f64s) -> S::f64s {
        let (zero, one, half_k2) = (splat(simd, 0.0), splat(simd, 1.0), 0.5 * k * k);
        let (mut missed, mut slack) = (zero, zero);
        for outward in [-ends[0], ends[1]] {
            let distance = outward.mul_add(outward, rho_squared).sqrt();
            let inverse = one / distance;
            missed -= outward * distance * (0.5 * half_k2)
                + (inverse - distance * half_k2) * (self.step * 7.0 / 15.0)
                + outward * inverse * (inverse * inverse + half_k2) * (self.step * self.step / 15.0);
            // R − u, without cancellation.
            slack += outward.simd_gt(zero).select(rho_squared / (distance + outward), distance - outward);
        }
        for index in 1..2 * self.panels {
            let u = ends[0] + index as f64 * self.step;
            let distance = u.mul_add(u, rho_squared).sqrt();
            missed -= (one / distance - distance * half_k2) * self.inner_weight(index);
        }
        let mut logarithm = (ends[1] - ends[0]) * 2.0 / slack;
        logarithm.as_mut_slice().iter_mut().for_each(|lane| *lane = lane.ln_1p());
        missed + logarithm * (one - rho_squared * (0.5 * half_k2))
    }
}

#[inline(always)]
fn dot<S: Simd>(a: [S::f64s; 3], b: [S::f64s; 3]) -> S::f64s {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

#[inline(always)]
fn load_vector<S: Simd>(simd: S, [x, y, z]: &[Vec<f64>; 3], at: usize) -> [S::f64s; 3] {
    [load(simd, &x[at..]), load(simd, &y[at..]), load(simd, &z[at..])]
}

#[inline(always)]
fn induce<S: Simd, const TUBE: bool>(
    simd: S,
    source: &Radiator,
    observers: &Observers,
    weight: Complex64,
    voltages: &mut Voltages,
) {
    let Radiator { segment, k, tube } = *source;
    let (centre, unit, half) = (segment.centre(), segment.axis(), 0.5 * segment.length());
    let axis = [splat(simd, unit.x), splat(simd, unit.y), splat(simd, unit.z)];
    let [_, sin, dip] = terms(k * half);
    let panels = (k * half / PANEL_PHASE).ceil().max(1.0);
    let rule = Rule { panels: panels as usize, step: half / panels };
    // 1/(4πjωε).
    let weight = weight * Complex64::new(0.0, -VACUUM_IMPEDANCE / (4.0 * PI * k));

    for at in (0..observers.squared_radii.len()).step_by(S::f64s::LEN) {
        let ([x, y, z], span) =
            (load_vector(simd, &observers.positions, at), load_vector(simd, &observers.spans, at));
        let offset = [x - centre.x, y - centre.y, z - centre.z];
        let z = dot::<S>(offset, axis);
        let across = [offset[0] - z * axis[0], offset[1] - z * axis[1], offset[2] - z * axis[2]];
        let rho_squared = dot::<S>(across, across) + load(simd, &observers.squared_radii[at..]);
        let radial = dot::<S>(span, across);
        let along =
            Projection { axial: dot::<S>(span, axis), radial, radial_over_rho_squared: radial / rho_squared };
        let ends = [Point::new(simd, k, -z - half, rho_squared), Point::new(simd, k, -z + half, rho_squared)];
        let mut terms = [filament_end(k, ends[0], along), filament_end(k, ends[1], along)];

        let integral = if TUBE {
            let radius_squared = splat(simd, segment.radius.powi(2));
            let (inside, q) = (rho_squared.simd_lt(radius_squared), rho_squared.min(radius_squared) * 0.25);
            let outside_q = inside.select(splat(simd, 0.0), q);
            let ring = Ring { rho_squared: rho_squared.max(radius_squared), q, outside_q };
            let mut rim = ends;
            if inside.any_true() {
                rim = [
                    Point::new(simd, k, ends[0].u, ring.rho_squared),
                    Point::new(simd, k, ends[1].u, ring.rho_squared),
                ];
            }
            let mut integral = rule.integral(simd, k, rim, ring.rho_squared).times(q * -(k * k) + 1.0);
            for (side, sign) in [(0, -1.0), (1, 1.0)] {
                if tube.is_some_and(|smooth| smooth[side]) {
                    terms[side] = tube_end(k, ends[side], rim[side], ring, along);
                    integral = integral.plus(rim[side].g1, q * rim[side].u * sign);
                }
            }
            integral
        } else {
            rule.integral(simd, k, ends, rho_squared)
        };

        let [first, last] = terms;
        let (charges, potential) = (last.current - first.current, integral.times(along.axial * (k * k)));
        let fields = [
            charges + potential,
            (first.current + last.current + first.wave + last.wave).scaled(sin)
                + (last.slope - first.slope).scaled(k * (1.0 + dip)),
            charges.scaled(dip) + (last.wave - first.wave).scaled(1.0 + dip)
                - (first.slope + last.slope).scaled(k * sin)
                - potential,
        ];
        for (term, [re, im]) in voltages.0.iter_mut().enumerate() {
            let sum = Lanes::<S> { re: load(simd, &re[at..]), im: load(simd, &im[at..]) }
                .plus(fields[term], splat(simd, weight.re))
                .plus(fields[term].times_j(), splat(simd, weight.im));
            store::<S>(sum.re, &mut re[at..]);
            store::<S>(sum.im, &mut im[at..]);
        }
    }
}

#[cfg(test)]
mod tests;
