//! The test for zero.

use std::collections::BTreeMap;

use crate::expr::{Atom, Expr, Gaussian, Monomial};

impl Expr {
    /// Whether the expression vanishes identically.
    pub fn is_zero(self) -> bool {
        self.numerator() == Self::ZERO
    }

    /// What is left over a common denominator: [`ZERO`](Self::ZERO), or else a residual to print.
    #[must_use]
    pub fn numerator(self) -> Self {
        // Waves from different points vanish one by one, and then need no common denominator.
        let mut waves: BTreeMap<Self, Vec<(Monomial, Gaussian)>> = BTreeMap::new();
        for (monomial, coefficient) in self.terms().iter() {
            waves.entry(monomial.exponent).or_default().push((monomial.clone(), coefficient.clone()));
        }
        let waves = waves.into_values().map(Self::collect);
        waves.filter(|wave| wave.without_roots(true) != Self::ZERO).sum::<Self>().without_roots(true)
    }

    /// The same value, with no root above its first power.
    #[must_use]
    pub fn lowered(self) -> Self {
        self.without_roots(false)
    }

    /// Replaces R² by its radicand, from the newest root to the oldest. With `clear`, it first multiplies
    /// by whichever power of R takes R out of the denominators.
    fn without_roots(mut self, clear: bool) -> Self {
        let mut done = None;
        while let Some(root @ Atom::Root(radicand)) =
            self.atoms().into_iter().rfind(|&atom| done.is_none_or(|done| atom < done))
        {
            let shift = if clear { self.least_power(root) } else { 0 };
            let mut by_squares: BTreeMap<i32, Vec<(Monomial, Gaussian)>> = BTreeMap::new();
            for (monomial, coefficient) in self.terms().iter() {
                let squares = (monomial.power(root) - shift).max(0) / 2;
                let rest = monomial.clone().times(root, -shift - 2 * squares);
                by_squares.entry(squares).or_default().push((rest, coefficient.clone()));
            }
            self = by_squares
                .into_iter()
                .map(|(squares, rest)| Self::collect(rest) * radicand.powi(squares))
                .sum();
            done = Some(root);
        }
        self
    }
}
