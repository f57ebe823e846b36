//! Integrals over the horizontal wavenumber λ, from 0 to ∞ along the real axis. Lengths are in units of 1/k.
//!
//! The axis is cut at the branch points of both media, and a change of variable removes their roots. Past
//! them the integrand alternates in sign, and its partial sums are extrapolated by repeated averaging.

use std::f64::consts::{FRAC_PI_2, PI};

use poynting_green::{Complex64, Estimate, Interval, Result, check};
use poynting_integrate::quadrature::{self, ROUNDING, Values, gauss_on, order_for_phase};

use crate::half_space::{Contrast, outgoing_root};

/// The phase that one panel spans on average, in radians.
const PANEL_PHASE: f64 = 8.0;

/// The most panels in one integral, which is some seconds of work.
const MAX_PANELS: f64 = 2e6;

/// The half-periods between the last branch point that matters and the start of the extrapolation.
const RUN_UP: f64 = 4.0;

/// The most half-periods that are extrapolated. Each gains a factor of 3, so rounding ends it sooner.
const MAX_HALF_PERIODS: usize = 60;

/// One point of the spectrum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spectral {
    pub(crate) lambda: f64,
    /// γ above the ground: imaginary for a wave that travels, real for one that decays.
    pub(crate) above: Complex64,
    /// γ in the soil.
    pub(crate) below: Complex64,
}

impl Spectral {
    /// The point λ = `anchor` + `offset`. Kept apart, they give the distance to a branch point at the anchor
    /// without rounding.
    fn new(index: Complex64, anchor: f64, offset: f64) -> Self {
        let lambda = anchor + offset;
        let square = (anchor - 1.0 + offset) * (lambda + 1.0);
        let root = square.abs().sqrt().max(1e-150);
        let above = if square < 0.0 { Complex64::new(0.0, root) } else { root.into() };
        Self { lambda, above, below: outgoing_root((anchor - index + offset) * (lambda + index)) }
    }

    /// e^{-γz} above the ground.
    #[inline]
    pub(crate) fn rise(&self, height: f64) -> Complex64 {
        if self.above.im == 0.0 {
            (-self.above.re * height).exp().into()
        } else {
            Complex64::cis(-self.above.im * height)
        }
    }
}

/// The means over azimuth of a plane wave, times 1, cos α, cos²α and sin²α.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bessel {
    pub(crate) j0: f64,
    pub(crate) j1: f64,
    /// (J₀ − J₂)/2.
    pub(crate) along: f64,
    /// (J₀ + J₂)/2.
    pub(crate) across: f64,
}

impl Bessel {
    #[inline]
    pub(crate) fn new(x: f64) -> Self {
        let (j0, j1) = (libm::j0(x), libm::j1(x));
        let across = if x > 1e-9 { j1 / x } else { 0.5 };
        Self { j0, j1, along: j0 - across, across }
    }
}

/// What the integrand is like.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub(crate) contrast: Contrast,
    /// The horizontal distance, which sets the period.
    pub(crate) rho: f64,
    /// The vertical distances travelled above the ground.
    pub(crate) heights: Interval,
    /// The vertical distance travelled in the soil.
    pub(crate) depth: f64,
}

impl Path {
    /// ∫f dλ, to an error of `tolerance`·`size` or to what rounding allows.
    pub(crate) fn integrate<const N: usize>(
        &self,
        tolerance: f64,
        size: f64,
        f: impl Fn(Spectral) -> Values<N>,
    ) -> Result<Estimate<Values<N>>> {
        let (index, half_period) = (self.contrast.index(), PI / self.rho);
        let (branch, damping) = (index.re, -index.im);
        let digits = 10.0 - tolerance.ln() + (self.rho / (self.heights.min + self.depth)).ln_1p().min(10.0);
        let faded = (digits / self.heights.min).hypot(1.0).min((digits / self.depth).hypot(index.norm()));
        // The soil's branch point sends out a lateral wave, which matters until it has decayed.
        let last_branch = if damping * self.rho < digits { branch.max(1.0) } else { 1.0 };
        let tail_start = last_branch + RUN_UP * half_period;
        if faded <= tail_start + 2.0 * RUN_UP * half_period {
            return self.head(faded, tolerance * size, &f);
        }
        let head = self.head(tail_start, 0.5 * tolerance * size, &f)?;
        let tail = self.tail(tail_start, tolerance, size, &f);
        Ok(Estimate::new(head.value + tail.value, head.error + tail.error))
    }

    /// ∫f dλ from 0 to `end`, to an absolute error.
    pub(crate) fn head<const N: usize>(
        &self,
        end: f64,
        allowed: f64,
        f: &impl Fn(Spectral) -> Values<N>,
    ) -> Result<Estimate<Values<N>>> {
        let (index, branch) = (self.contrast.index(), self.contrast.index().re);
        let mut breaks = vec![0.0, 1.0, branch, end];
        let octaves = std::iter::successors(Some(6.0), |lambda| Some(6.0 * lambda));
        breaks.extend(
            octaves
                .take_while(|&lambda| 2.0 * lambda < end)
                .filter(|lambda| (lambda / branch).ln().abs() > 0.5),
        );
        // Where the two branch points nearly meet, the coefficients swing within the gap between them.
        let gaps =
            std::iter::successors(Some(3.0 * (index - 1.0).norm().max(1e-15)), |gap| Some(100.0 * gap));
        breaks.extend(gaps.take_while(|&gap| gap < 0.1).flat_map(|gap| [1.0 - gap, 1.0 + gap]));
        breaks.retain(|&lambda| lambda <= end);
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();

        let panels_in = |low: f64, high: f64| {
            let [low, high] = [low, high].map(|lambda| Spectral::new(index, lambda, 0.0));
            // Decay needs fewer nodes than oscillation does.
            let change = |step: Complex64| step.im.abs() + step.re.abs() / 3.0;
            let phase = self.rho * (high.lambda - low.lambda)
                + self.heights.max * change(high.above - low.above)
                + self.depth * change(high.below - low.below);
            (phase / PANEL_PHASE).ceil().max(1.0)
        };
        let total: f64 = breaks.windows(2).map(|ends| panels_in(ends[0], ends[1])).sum();
        check::within_limit("the number of panels in a Sommerfeld integral", total, MAX_PANELS)?;

        let (mut sum, mut variance) = (Values::zeros(), 0.0);
        for ends in breaks.windows(2) {
            let (low, high, width) = (ends[0], ends[1], ends[1] - ends[0]);
            let mapped = |t: f64| {
                let (sin, cos) = (FRAC_PI_2 * t).sin_cos();
                let (anchor, offset) =
                    if t < 0.5 { (low, width * sin * sin) } else { (high, -width * cos * cos) };
                f(Spectral::new(index, anchor, offset)).scale(PI * width * sin * cos)
            };
            // The rounding of a large phase is noise that no bisection removes.
            let noise = ROUNDING * (self.rho * high + self.heights.max + self.depth * branch);
            let count = panels_in(low, high);
            for panel in 0..count as usize {
                let span = [panel as f64 / count, (panel + 1) as f64 / count];
                let height = [0.4, 0.6].map(|share| mapped((panel as f64 + share) / count).norm());
                let floor = (allowed / total.sqrt()).max(noise * (height[0] + height[1]) / count);
                let part =
                    quadrature::integrate("a Sommerfeld integral", &span, noise, floor, |t| Ok(mapped(t)))?;
                sum += part.value;
                variance += part.error * part.error;
            }
        }
        Ok(Estimate::new(sum, variance.sqrt()))
    }

    /// ∫f dλ from `start` to ∞, by Euler's transformation of the sums over half-periods.
    fn tail<const N: usize>(
        &self,
        start: f64,
        tolerance: f64,
        size: f64,
        f: &impl Fn(Spectral) -> Values<N>,
    ) -> Estimate<Values<N>> {
        let (half_period, order) = (PI / self.rho, order_for_phase(3.0, 0.1 * tolerance));
        let index = self.contrast.index();
        // Entry i is the latest partial sum, averaged i times with those before it.
        let mut averages = vec![Values::<N>::zeros()];
        let (mut best, mut changes, mut rounding) = (Values::zeros(), [f64::INFINITY; 2], 0.0_f64);
        for count in 1..=MAX_HALF_PERIODS {
            let end = start + count as f64 * half_period;
            let term: Values<N> = gauss_on(order, end - half_period, end)
                .map(|(lambda, weight)| f(Spectral::new(index, lambda, 0.0)).scale(weight))
                .sum();
            rounding = rounding.max(f64::EPSILON * self.rho * end * term.norm());
            let mut next = averages[0] + term;
            for average in &mut averages {
                let previous = std::mem::replace(average, next);
                next = (next + previous).scale(0.5);
            }
            averages.push(next);
            // Averaging over the last two thirds converges fastest for any rate of decay.
            let estimate = averages[2 * count / 3];
            (changes, best) = ([changes[1], (estimate - best).norm()], estimate);
            if count > 3 && changes[0] + changes[1] <= (0.5 * tolerance * size).max(rounding) {
                break;
            }
        }
        Estimate::new(best, changes[0] + changes[1] + rounding)
    }
}
