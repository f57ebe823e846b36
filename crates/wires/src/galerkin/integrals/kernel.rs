//! The Green's function e^{−jkR}/R between the surfaces of two tubes, less its constant term −jk.
//!
//! The real part is the mean over two rings. On a common axis that is exact, by Gauss's arithmetic-geometric mean (DLMF,
//! §19.8(i)). Between parallel wires, the same function of the distance is corrected by the rings' quadrupoles, which
//! gives them the potential of their axes. It is one smooth formula for every pair, so no mesh can change it.
//!
//! The imaginary part is that between the axes, so the power that the matrix takes is exactly what filaments there
//! radiate. Its constant is left out because a small loop's radiation would be lost in its rounding.
//!
//! In soil the whole kernel is that between the rings, to the second order in their radii, and keeps its constant.

use std::f64::consts::{FRAC_1_PI, LOG2_E};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use poynting_green::Complex64;
use poynting_numerics::simd::{ComplexLanes, MOST_LANES, exp2, load, polynomial, sin_cos_pi, splat, store};

use super::rule::Rule;
use super::tube::Tube;

/// Beyond this many times the geometric mean of the radii, the [series](crate::formula::ring_potential) is good to 1e-9.
const SERIES_FROM: f64 = 14.0;

/// Rings count as at least this share of their radii apart. The logarithm's integral within that is negligible.
const CLOSEST: f64 = 1e-10;

/// The quadrupoles' correction fades as this power of the cosine between the axes. It matters only along parallel wires.
/// At a junction it would make the potential jump from wire to wire, like a gap of no width, whose capacitance is infinite.
const FADING: i32 = 8;

/// The steps that bring the mean of two numbers in that ratio to nine digits.
const MEAN_STEPS: usize = 6;

/// Below this phase x, (sin x/x − 1)/x² is its Taylor series in x², and above it the difference keeps 14 digits.
const SMALL_PHASE: f64 = 0.3;
const SINC_SERIES: [f64; 6] =
    [-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0, -1.0 / 39_916_800.0, 1.0 / 6_227_020_800.0];

/// The wavenumber of the medium that a kernel is for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wavenumber {
    Air(f64),
    Soil(Complex64),
}

/// A kernel at each pair of a rule.
#[derive(Debug, Default)]
pub(super) struct Samples {
    pub(super) re: Vec<f64>,
    pub(super) im: Vec<f64>,
}

/// Samples the kernel. The rule's points are padded to whole vectors.
pub(super) fn sample(
    level: Level,
    k: Wavenumber,
    test: &Tube,
    source: &Tube,
    rule: &mut Rule,
    samples: &mut Samples,
) {
    let padded = rule.weights.len().next_multiple_of(MOST_LANES);
    for values in [&mut rule.x, &mut rule.y, &mut samples.re, &mut samples.im] {
        values.resize(padded, 0.0);
    }
    let is_close = rule.least_distance < SERIES_FROM * (test.radius * source.radius).sqrt();
    dispatch!(level, simd => sample_lanes(simd, k, [test, source], is_close, rule, samples));
}

#[inline(always)]
fn sample_lanes<S: Simd>(
    simd: S,
    k: Wavenumber,
    [test, source]: [&Tube; 2],
    is_close: bool,
    rule: &Rule,
    samples: &mut Samples,
) {
    let (offset, along_test, along_source) =
        (test.centre - source.centre, test.half * test.axis, source.half * source.axis);
    let (a, b) = (test.radius, source.radius);
    let (one, spread) = (splat(simd, 1.0), a * a + b * b);
    let fading = test.axis.dot(&source.axis).powi(FADING);
    let points = rule.x.chunks_exact(S::f64s::LEN).zip(rule.y.chunks_exact(S::f64s::LEN));
    let values = samples.re.chunks_exact_mut(S::f64s::LEN).zip(samples.im.chunks_exact_mut(S::f64s::LEN));
    for ((x, y), (re, im)) in points.zip(values) {
        let (x, y) = (load(simd, x), load(simd, y));
        let [mut squared, mut on_test, mut on_source] = [splat(simd, 0.0); 3];
        for axis in 0..3 {
            let part = x.mul_add(along_test[axis], y.mul_add(-along_source[axis], offset[axis]));
            squared = part.mul_add(part, squared);
            on_test = part.mul_add(test.axis[axis], on_test);
            on_source = part.mul_add(source.axis[axis], on_source);
        }
        let squared = squared.max(splat(simd, (CLOSEST * CLOSEST) * a * b));
        let lateral = (squared - on_test * on_test) * (fading * a * a)
            + (squared - on_source * on_source) * (fading * b * b);
        let (distance, widened) = (squared.sqrt(), (squared + spread).sqrt());
        let reciprocal = one / (distance * widened);
        let (inverse, inverse_widened) = (reciprocal * widened, reciprocal * distance);
        let fifth = (inverse_widened * inverse_widened)
            * (inverse_widened * inverse_widened)
            * inverse_widened
            * 0.75;
        let coaxial = if is_close {
            let (mut arithmetic, mut geometric) =
                ((squared + (a + b) * (a + b)).sqrt(), (squared + (a - b) * (a - b)).sqrt());
            for _ in 0..MEAN_STEPS {
                (arithmetic, geometric) = ((arithmetic + geometric) * 0.5, (arithmetic * geometric).sqrt());
            }
            splat(simd, 2.0) / (arithmetic + geometric)
        } else {
            fifth.mul_add(a * a * b * b, inverse_widened)
        };

        let of_rings = fifth.mul_add(lateral, coaxial);
        match k {
            Wavenumber::Air(k) => {
                let (sin, cos) = sin_cos_pi(simd, distance * (k * FRAC_1_PI));
                let (sinc, phase_squared) = (sin * inverse * k.recip(), squared * (k * k));
                // The wave has the rings' mean square distance to go, to the second order in their radii.
                store::<S>(of_rings * sinc.mul_add(-0.5 * k * k * spread, cos), re);
                let series = polynomial(simd, &SINC_SERIES, phase_squared) * phase_squared;
                store::<S>(
                    phase_squared.simd_lt(SMALL_PHASE * SMALL_PHASE).select(series, sinc - one) * -k,
                    im,
                );
            }
            Wavenumber::Soil(k) => {
                // What the rings have beyond 1/R is of short range, and must not feel the wave's first order.
                let wave = ComplexLanes::cis_pi(simd, widened * (-k.re * FRAC_1_PI))
                    .scaled(exp2(simd, widened * (k.im * LOG2_E)));
                let excess = of_rings.mul_sub(widened, one);
                let value =
                    wave.times(ComplexLanes { re: excess.mul_add(-k.im, of_rings), im: excess * k.re });
                store::<S>(value.re, re);
                store::<S>(value.im, im);
            }
        }
    }
}
