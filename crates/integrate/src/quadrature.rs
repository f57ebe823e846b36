//! Gauss rules and adaptive integration on a line. Not part of the stable API.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::f64::consts::PI;
use std::num::NonZeroUsize;
use std::sync::OnceLock;

use gauss_quad::GaussLegendre;
use poynting_green::nalgebra::SVector;
use poynting_green::{BestValue, Complex64, Error, Estimate, Result};

/// Rules up to this order are built once and kept.
const KEPT_ORDERS: usize = 64;

/// The nodes and weights of the Gauss–Legendre rule on \[−1, 1\], by rising node.
pub fn gauss(order: usize) -> Cow<'static, [(f64, f64)]> {
    static KEPT: [OnceLock<Vec<(f64, f64)>>; KEPT_ORDERS + 1] = [const { OnceLock::new() }; KEPT_ORDERS + 1];
    let build = || {
        let mut rule = GaussLegendre::new(NonZeroUsize::new(order).unwrap_or(NonZeroUsize::MIN))
            .as_node_weight_pairs()
            .to_vec();
        rule.sort_by(|a, b| a.0.total_cmp(&b.0));
        rule
    };
    KEPT.get(order).map_or_else(|| Cow::Owned(build()), |kept| Cow::Borrowed(&kept.get_or_init(build)[..]))
}

/// The Gauss–Legendre rule on \[a, b\].
pub fn gauss_on(order: usize, a: f64, b: f64) -> impl ExactSizeIterator<Item = (f64, f64)> + Clone {
    let (rule, middle, half) = (gauss(order), a.midpoint(b), 0.5 * (b - a));
    (0..rule.len()).map(move |i| (middle + half * rule[i].0, half * rule[i].1))
}

/// The degree past which the Fourier or Legendre coefficients of e^{jx·cos θ} stay below `tolerance`.
///
/// It is where Debye's bound on the Bessel function, |Jₙ(x)| ≤ e^{-n(α − tanh α)} with cosh α = n/x,
/// reaches the tolerance.
pub fn bandlimit(x: f64, tolerance: f64) -> usize {
    if !(x > 0.0) {
        return 0;
    }
    let digits = -tolerance.ln();
    let enough = |n: f64| {
        let tanh = (1.0 - (x / n).powi(2)).sqrt();
        // The prefactor of the asymptotic form is worth about one more digit.
        n * (((1.0 + tanh) * n / x).ln() - tanh) + 0.5 * (2.0 * PI * n * tanh).max(1.0).ln() >= digits
    };
    let (mut low, mut high) =
        (x.floor(), (x + digits + 3.0 * digits.powf(2.0 / 3.0) * x.cbrt()).ceil() + 1.0);
    while high - low > 1.0 && high < 1e15 {
        let middle = low.midpoint(high).floor();
        if enough(middle) { high = middle } else { low = middle }
    }
    high as usize - 1
}

/// The Gauss order that integrates a phase of `half_phase`·x over \[−1, 1\] to `tolerance`.
pub fn order_for_phase(half_phase: f64, tolerance: f64) -> usize {
    bandlimit(half_phase, tolerance) / 2 + 1
}

/// Break points from `start` to `end`, at most `widest` apart, whose spacing shrinks to `finest` at `focus`.
pub fn graded_breaks(start: f64, end: f64, focus: f64, finest: f64, widest: f64) -> Vec<f64> {
    let focus = focus.clamp(start, end);
    let side = |length: f64| {
        let (mut offsets, mut offset) = (Vec::new(), 0.0_f64);
        loop {
            offset += (2.0 * offset).max(finest).max(1e-18 * length).min(widest);
            if !(offset < length) {
                return offsets;
            }
            offsets.push(offset);
        }
    };
    let mut breaks = vec![start];
    breaks.extend(side(focus - start).iter().rev().map(|offset| focus - offset));
    breaks.push(focus);
    breaks.extend(side(end - focus).iter().map(|offset| focus + offset));
    breaks.push(end);
    breaks.dedup();
    breaks
}

/// Several complex integrands that share their nodes. Scale them alike: the tolerance is on their norm.
pub type Values<const N: usize> = SVector<Complex64, N>;

/// The share of the summed magnitudes that rounding leaves in a cancelling sum.
pub const ROUNDING: f64 = 4.0 * f64::EPSILON;

const PANEL_ORDER: usize = 10;

/// How many bisections [`integrate`] may make, beyond four for each panel that it was given.
const BISECTIONS: usize = 4000;

struct Panel<const N: usize> {
    start: f64,
    end: f64,
    halves: [Values<N>; 2],
    magnitude: f64,
    error: f64,
}

impl<const N: usize> PartialEq for Panel<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}
impl<const N: usize> Eq for Panel<N> {}
impl<const N: usize> PartialOrd for Panel<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
impl<const N: usize> Ord for Panel<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.error.total_cmp(&other.error)
    }
}

/// ∫f between the first and the last of `breaks`, by bisecting the panel of the largest error.
///
/// It stops at a `relative` error, an `absolute` one, or where rounding leaves nothing to gain. Put a
/// break at every kink and near every peak. Out of budget, it gives an error about `quantity`.
pub fn integrate<const N: usize>(
    quantity: &'static str,
    breaks: &[f64],
    relative: f64,
    absolute: f64,
    mut f: impl FnMut(f64) -> Result<Values<N>>,
) -> Result<Estimate<Values<N>>> {
    let mut rule = |start: f64, end: f64| -> Result<(Values<N>, f64)> {
        let (mut sum, mut magnitude) = (Values::zeros(), 0.0);
        for (x, weight) in gauss_on(PANEL_ORDER, start, end) {
            let term = f(x)?.scale(weight);
            sum += term;
            magnitude += term.norm();
        }
        if magnitude.is_finite() { Ok((sum, magnitude)) } else { Err(Error::Overflow(quantity)) }
    };
    let mut panel = |start: f64, end: f64, whole: Option<Values<N>>| -> Result<Panel<N>> {
        let whole = whole.map_or_else(|| rule(start, end).map(|(sum, _)| sum), Ok)?;
        let middle = start.midpoint(end);
        let (left, right) = (rule(start, middle)?, rule(middle, end)?);
        let error = (left.0 + right.0 - whole).norm();
        Ok(Panel { start, end, halves: [left.0, right.0], magnitude: left.1 + right.1, error })
    };
    let mut panels =
        breaks.windows(2).map(|ends| panel(ends[0], ends[1], None)).collect::<Result<BinaryHeap<_>>>()?;
    let mut budget = BISECTIONS + 4 * breaks.len();
    loop {
        let value: Values<N> = panels.iter().map(|panel| panel.halves[0] + panel.halves[1]).sum();
        let error: f64 = panels.iter().map(|panel| panel.error).sum();
        let rounding = ROUNDING * panels.iter().map(|panel| panel.magnitude).sum::<f64>();
        if error <= (relative * value.norm()).max(absolute).max(16.0 * rounding) {
            return Ok(Estimate::new(value, error + rounding));
        }
        if budget == 0 {
            let best = if N == 1 {
                BestValue::Complex(value[0])
            } else {
                BestValue::Components(value.as_slice().to_vec())
            };
            return Err(Error::not_converged(quantity, best, error));
        }
        // Bisecting a share of the panels between sums keeps the summing linear in the work.
        for _ in 0..(1 + panels.len() / 16).min(budget) {
            let Some(worst) = panels.pop() else { break };
            let middle = worst.start.midpoint(worst.end);
            panels.push(panel(worst.start, middle, Some(worst.halves[0]))?);
            panels.push(panel(middle, worst.end, Some(worst.halves[1]))?);
            budget -= 1;
        }
    }
}

/// [`integrate`] for one integrand.
pub fn integrate_scalar(
    quantity: &'static str,
    breaks: &[f64],
    relative: f64,
    absolute: f64,
    mut f: impl FnMut(f64) -> Result<Complex64>,
) -> Result<Estimate<Complex64>> {
    Ok(integrate(quantity, breaks, relative, absolute, |x| Ok([f(x)?].into()))?.map(|value| value[0]))
}

/// Break points that cut \[start, end\] evenly, at most `widest` apart.
pub fn even_breaks(start: f64, end: f64, widest: f64) -> Vec<f64> {
    let count = ((end - start) / widest).ceil().max(1.0) as usize;
    (0..=count)
        .map(|i| if i == count { end } else { start + (end - start) * i as f64 / count as f64 })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gauss_rules_integrate_their_highest_even_power() {
        for order in [1, 2, 7, 64, 65, 900] {
            let power = 2 * order as i32 - 2;
            let sum: f64 = gauss(order).iter().map(|(x, w)| w * x.powi(power)).sum();
            assert!((sum * f64::from(power + 1) / 2.0 - 1.0).abs() < 1e-12, "{order}");
        }
    }

    #[test]
    fn the_bandlimit_is_tight() {
        for x in [1e-6, 0.3, 2.0, 30.0, 700.0] {
            for tolerance in [1e-3, 1e-9, 1e-14] {
                let degree = bandlimit(x, tolerance) as i32;
                assert!(libm::jn(degree + 1, x).abs() <= 1.1 * tolerance, "{x} {tolerance}");
                assert!(degree < 2 || libm::jn(degree - 1, x).abs() > tolerance, "{x} {tolerance}");
            }
        }
    }

    #[test]
    fn a_logarithmic_end_point_converges_and_a_pole_does_not() {
        let log = integrate_scalar("it", &[0.0, 1.0], 1e-12, 0.0, |x| Ok(x.ln().into())).unwrap();
        assert!((log.value + 1.0).norm() < 3e-12);
        let noise = integrate_scalar("it", &[0.0, 1.0], 1e-12, 0.0, |x| Ok((1.0 / x).sin().into()));
        assert!(matches!(noise, Err(Error::NotConverged { .. })));
    }
}
