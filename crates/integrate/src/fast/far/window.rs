//! The Kaiser–Bessel window, which interpolates on a grid that is twice as fine as its data need.

use std::f64::consts::{LOG2_E, PI};
use std::sync::OnceLock;

use fearless_simd::prelude::*;
use poynting_numerics::bessel;
use poynting_numerics::chebyshev::power_series;

use poynting_numerics::simd::{exp2, load, root_and_inverse, splat, store};

/// The widest window, in grid nodes. It is good to rounding.
pub(super) const WIDEST: usize = 16;

/// ψ(x) = e^{-β} I₀(β√(1 − (2x/w)²)) for |x| ≤ w/2.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    width: usize,
    beta: f64,
    /// For each power, highest first, its coefficient on each of the window's unit intervals.
    polynomials: Vec<[f64; WIDEST]>,
}

impl Window {
    /// The narrowest window whose aliasing, near 10^(1 − w), stays under `truncation`.
    pub(crate) fn new(truncation: f64) -> Self {
        let width = ((1.45 - truncation.log10()) * 1.02).ceil().clamp(4.0, WIDEST as f64) as usize;
        // Fitting the polynomials takes longer than the whole pattern of a small antenna.
        static KNOWN: [OnceLock<Window>; WIDEST + 1] = [const { OnceLock::new() }; WIDEST + 1];
        KNOWN[width].get_or_init(|| Self::of_width(width)).clone()
    }

    fn of_width(width: usize) -> Self {
        // The shape for twofold oversampling (Beatty et al. 2005).
        let beta = PI * ((0.75 * width as f64).powi(2) - 0.8).sqrt();
        let mut polynomials = vec![[0.0; WIDEST]; width + 1];
        for interval in 0..width {
            let window = |t: f64| {
                let z = (2.0 * interval as f64 + t + 1.0) / width as f64 - 1.0;
                bessel::i0_of_root(beta * beta * (1.0 - z) * (1.0 + z)) * (-beta).exp()
            };
            for (power, coefficient) in polynomials.iter_mut().rev().zip(power_series(width + 1, window)) {
                power[interval] = coefficient;
            }
        }
        Self { width, beta, polynomials }
    }

    pub(crate) const fn width(&self) -> usize {
        self.width
    }

    /// ∫ψ(x)e^{jωx}dx, for |ω| ≤ π/2.
    #[inline]
    pub(crate) fn transform(&self, omega: f64) -> f64 {
        let squared = (0.5 * self.width as f64 * omega).powi(2);
        let root = (self.beta * self.beta - squared).sqrt();
        // sinh(root)·e^{-β}, without the cancellation in root − β. Its other half, e^{-2·root} of this,
        // is far below the window's own error.
        self.width as f64 * 0.5 * (-squared / (root + self.beta)).exp() / root
    }

    /// 1 over the product of two [`transform`](Self::transform)s, in each lane.
    #[inline(always)]
    pub(super) fn correction<S: Simd>(&self, simd: S, omegas: [S::f64s; 2]) -> S::f64s {
        let (half, mut nepers, mut factor) = (0.5 * self.width as f64, splat(simd, 0.0), splat(simd, 1.0));
        for omega in omegas {
            let squared = omega * omega * (half * half);
            let root = root_and_inverse(simd, -squared + self.beta * self.beta).0;
            (nepers, factor) = (nepers + squared / (root + self.beta), factor * root * half.recip());
        }
        factor * exp2(simd, nepers * LOG2_E)
    }

    /// The first node under the window centred at `x`, in grid units.
    #[inline(always)]
    pub(super) fn first_node(&self, x: f64) -> f64 {
        (x - 0.5 * self.width as f64).ceil()
    }

    /// Along each axis, the weights of the nodes from [`first_node`](Self::first_node) on; zero past the
    /// width.
    #[inline(always)]
    pub(super) fn weights<S: Simd>(&self, simd: S, at: [f64; 2]) -> [[f64; WIDEST]; 2] {
        let place = |x: f64| 2.0 * (self.first_node(x) - x) + self.width as f64 - 1.0;
        let places = [splat(simd, place(at[0])), splat(simd, place(at[1]))];
        // Every polynomial advances together, so that none waits for its last step.
        let mut sums = [[splat(simd, 0.0); WIDEST / 2]; 2];
        for power in &self.polynomials {
            for (index, coefficients) in power.chunks_exact(S::f64s::LEN).enumerate() {
                for axis in 0..2 {
                    sums[axis][index] = sums[axis][index].mul_add(places[axis], load(simd, coefficients));
                }
            }
        }
        let mut weights = [[0.0; WIDEST]; 2];
        for (weights, sums) in weights.iter_mut().zip(sums) {
            for (place, sum) in weights.chunks_exact_mut(S::f64s::LEN).zip(sums) {
                store::<S>(sum, place);
            }
        }
        weights
    }
}
