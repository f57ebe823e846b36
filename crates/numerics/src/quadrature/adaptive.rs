//! Globally adaptive integration on a line, in the manner of QUADPACK's QAG (Piessens et al. 1983).
//!
//! A panel's error is the difference between Gauss's rule on the whole of it and on its two halves.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use poynting_green::nalgebra::SVector;
use poynting_green::{BestValue, Complex64, Error, Estimate, Result};

use super::gauss::gauss_on;

/// Several complex integrands that share their nodes. Scale them alike: the tolerance is on their norm.
pub type Values<const N: usize> = SVector<Complex64, N>;

/// The share of the summed magnitudes that rounding leaves in a cancelling sum.
pub const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Ten nodes on each half of a panel integrate about two turns of phase to rounding.
pub const PANEL_ORDER: usize = 10;

/// How many bisections [`integrate`] may make, beyond four for each panel that it was given.
const BISECTIONS: usize = 4000;

/// An error within this many times the rounding is taken for rounding, which bisection cannot lower.
const NOISE_MARGIN: f64 = 16.0;

/// One panel in this many is bisected between two sums over all of them, so summing stays linear in the work.
const PANELS_PER_BISECTION: usize = 16;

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
    f: impl FnMut(f64) -> Result<Values<N>>,
) -> Result<Estimate<Values<N>>> {
    integrate_with_order(PANEL_ORDER, quantity, breaks, [relative, absolute], f)
}

/// [`integrate`] with another number of nodes on each half of a panel. Fewer suit a loose tolerance.
pub fn integrate_with_order<const N: usize>(
    order: usize,
    quantity: &'static str,
    breaks: &[f64],
    [relative, absolute]: [f64; 2],
    mut f: impl FnMut(f64) -> Result<Values<N>>,
) -> Result<Estimate<Values<N>>> {
    let mut rule = |start: f64, end: f64| -> Result<(Values<N>, f64)> {
        let (mut sum, mut magnitude) = (Values::<N>::zeros(), 0.0);
        for (x, weight) in gauss_on(order, start, end) {
            let (values, mut square) = (f(x)?, 0.0_f64);
            for (sum, value) in sum.as_mut_slice().iter_mut().zip(values.as_slice()) {
                let term = value * weight;
                *sum += term;
                square += term.norm_sqr();
            }
            magnitude += square.sqrt();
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
        if error <= (relative * value.norm()).max(absolute).max(NOISE_MARGIN * rounding) {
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
        for _ in 0..(1 + panels.len() / PANELS_PER_BISECTION).min(budget) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_logarithmic_end_point_converges_and_a_pole_does_not() {
        let log = integrate_scalar("it", &[0.0, 1.0], 1e-12, 0.0, |x| Ok(x.ln().into())).unwrap();
        assert!((log.value + 1.0).norm() < 3e-12);
        let noise = integrate_scalar("it", &[0.0, 1.0], 1e-12, 0.0, |x| Ok((1.0 / x).sin().into()));
        assert!(matches!(noise, Err(Error::NotConverged { .. })));
    }
}
