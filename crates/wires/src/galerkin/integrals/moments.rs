//! The double integrals of a sampled kernel against Legendre's polynomials, with one polynomial in each lane.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use poynting_green::Complex64;
use poynting_numerics::quadrature::gauss;

use super::kernel::Samples;
use super::rule::Rule;
use crate::formula::MODES;

/// Row m has, for each polynomial, the coefficient of x²ᵐ if its degree is even, and of x²ᵐ⁺¹ if it is odd.
static COEFFICIENTS: LazyLock<[[f64; MODES]; MODES / 2]> = LazyLock::new(|| {
    // The leading coefficient, and from it the lower ones (DLMF, §18.5(iii)).
    let mut rows = [[0.0; MODES]; MODES / 2];
    for degree in 0..MODES {
        let n = degree as f64;
        let mut coefficient: f64 = (1..=degree).map(|i| (2 * i - 1) as f64 / i as f64).product();
        for (step, row) in rows[..=degree / 2].iter_mut().rev().enumerate() {
            let (power, step) = (n - 2.0 * step as f64, step as f64);
            row[degree] = coefficient;
            coefficient *= -power * (power - 1.0) / (2.0 * (step + 1.0) * (2.0 * n - 2.0 * step - 1.0));
        }
    }
    rows
});

/// A number for each pair of polynomials.
pub(super) type Table = [[f64; MODES]; MODES];

/// Entry (i, j) is ∫∫ Pᵢ(x) Pⱼ(y) times a kernel, as its real and its imaginary part.
#[derive(Clone, Debug, Default)]
pub(super) struct Moments {
    pub(super) re: Table,
    pub(super) im: Table,
}

/// A sum of such integrals, and the factor that a kernel has in it.
pub(super) type Share<'a> = (&'a mut Moments, Complex64);

/// Adds the integrals of a sampled kernel to some sums.
pub(super) fn integrate<const N: usize>(level: Level, rule: &Rule, samples: &Samples, shares: [Share; N]) {
    dispatch!(level, simd => integrate_lanes(simd, rule, samples, shares));
}

#[inline(always)]
fn legendre<S: Simd>(simd: S, rows: &[f64x8<S>; MODES / 2], x: f64) -> f64x8<S> {
    let (x, even, odd) = (
        f64x8::splat(simd, x),
        [1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0],
        [0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0],
    );
    let square = x * x;
    let in_squares = rows[3].mul_add(square, rows[2]).mul_add(square, rows[1]).mul_add(square, rows[0]);
    in_squares * x.mul_add(f64x8::from_slice(simd, &odd), f64x8::from_slice(simd, &even))
}

#[inline(always)]
fn integrate_lanes<S: Simd, const N: usize>(simd: S, rule: &Rule, samples: &Samples, shares: [Share; N]) {
    let (zero, coefficients) = (f64x8::splat(simd, 0.0), &*COEFFICIENTS);
    let mut rows = [zero; MODES / 2];
    for (row, coefficients) in rows.iter_mut().zip(coefficients) {
        *row = f64x8::from_slice(simd, coefficients);
    }
    let (mut re, mut im, count) = ([zero; MODES], [zero; MODES], rule.weights.len());
    if let Some(slope) = rule.diagonal {
        let along = gauss((rule.modes[0] + rule.modes[1]) / 2);
        for index in 0..count {
            // The part of this diagonal that lies on both elements.
            let (x, y) = (rule.x[index], rule.y[index]);
            let (middle, reach) = (x - y / slope, slope.abs().recip());
            let (from, to) = ((middle - reach).max(-1.0), (middle + reach).min(1.0));
            let (centre, half, mut overlaps) = (from.midpoint(to), 0.5 * (to - from), [zero; MODES]);
            for &(node, weight) in along.iter() {
                let at = centre + half * node;
                let on_test: [f64; MODES] = legendre(simd, &rows, at).into();
                let on_source = legendre(simd, &rows, y + slope * (at - x)) * weight;
                for mode in 0..MODES {
                    overlaps[mode] = on_source.mul_add(on_test[mode], overlaps[mode]);
                }
            }
            let weight = half * rule.weights[index];
            for mode in 0..MODES {
                re[mode] = overlaps[mode].mul_add(samples.re[index] * weight, re[mode]);
                im[mode] = overlaps[mode].mul_add(samples.im[index] * weight, im[mode]);
            }
        }
    } else {
        let (mut row_re, mut row_im) = (zero, zero);
        for index in 0..count {
            let on_source = legendre(simd, &rows, rule.y[index]) * rule.weights[index];
            row_re = on_source.mul_add(samples.re[index], row_re);
            row_im = on_source.mul_add(samples.im[index], row_im);
            if index + 1 == count || rule.x[index + 1] != rule.x[index] {
                let on_test: [f64; MODES] = legendre(simd, &rows, rule.x[index]).into();
                for mode in 0..MODES {
                    re[mode] = row_re.mul_add(on_test[mode], re[mode]);
                    im[mode] = row_im.mul_add(on_test[mode], im[mode]);
                }
                (row_re, row_im) = (zero, zero);
            }
        }
    }
    let resolved =
        f64x8::from_slice(simd, &std::array::from_fn::<_, MODES, _>(|mode| f64::from(mode < rule.modes[1])));
    for (sum, factor) in shares {
        let (factor_re, factor_im) = (resolved * factor.re, resolved * factor.im);
        for mode in 0..rule.modes[0] {
            let (old_re, old_im) =
                (f64x8::from_slice(simd, &sum.re[mode]), f64x8::from_slice(simd, &sum.im[mode]));
            sum.re[mode] = re[mode].mul_add(factor_re, (-im[mode]).mul_add(factor_im, old_re)).into();
            sum.im[mode] = im[mode].mul_add(factor_re, re[mode].mul_add(factor_im, old_im)).into();
        }
    }
}
