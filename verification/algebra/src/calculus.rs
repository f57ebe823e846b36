//! Derivatives, integrals and substitution.

use std::collections::BTreeMap;

use poynting_coords::scalar::Scalar;

use crate::expr::{Atom, Expr, Gaussian, Monomial};

impl Expr {
    /// The partial derivative by a variable.
    #[must_use]
    pub fn derivative(self, variable: Self) -> Self {
        let own = variable.atom();
        let log_slope = |atom| match atom {
            Atom::Root(radicand) => radicand.derivative(variable) * Self::power_of(atom, -2) / Self::int(2),
            _ if atom == own => Self::power_of(atom, -1),
            _ => Self::ZERO,
        };
        let log_slopes: BTreeMap<_, _> =
            self.atoms().into_iter().map(|atom| (atom, log_slope(atom))).collect();
        let mut exponent_slopes = BTreeMap::new();
        self.map_terms(|monomial, coefficient| {
            let exponent = monomial.exponent;
            let from_exponent =
                *exponent_slopes.entry(exponent).or_insert_with(|| exponent.derivative(variable));
            let varying = monomial.powers.iter().filter(|(atom, _)| log_slopes[atom] != Self::ZERO);
            let from_powers: Self = varying.map(|(atom, &power)| log_slopes[atom] * Self::int(power)).sum();
            Self::term(monomial.clone(), coefficient.clone()) * (from_exponent + from_powers)
        })
    }

    /// The integral of a polynomial times exponentials whose exponents are linear in the variable.
    ///
    /// The antiderivative is checked by differentiating it, and any other integrand panics.
    #[must_use]
    pub fn integral(self, variable: Self, from: Self, to: Self) -> Self {
        let antiderivative = self.map_terms(|monomial, coefficient| {
            let (term, power) =
                (Self::term(monomial.clone(), coefficient.clone()), monomial.power(variable.atom()));
            let rate = monomial.exponent.derivative(variable);
            if rate.is_zero() {
                return term * variable / Self::int(power + 1);
            }
            let by_parts = |last: &mut Self, left: i32| {
                Some(std::mem::replace(last, -*last * Self::int(left) / variable / rate))
            };
            (0..=power).rev().scan(term / rate, by_parts).sum()
        });
        assert!((antiderivative.derivative(variable) - self).is_zero(), "cannot integrate {self}");
        antiderivative.with(variable, to) - antiderivative.with(variable, from)
    }

    /// The expression with a value in place of a variable.
    #[must_use]
    pub fn with(self, variable: Self, value: Self) -> Self {
        let own = variable.atom();
        self.rebuilt(&Gaussian::clone, &|atom| if atom == own { value } else { Self::power_of(atom, 1) })
    }

    /// The complex conjugate, where every variable is real and every radicand positive.
    #[must_use]
    pub fn conjugate(self) -> Self {
        self.rebuilt(&Gaussian::conj, &|atom| Self::power_of(atom, 1))
    }

    fn rebuilt(self, number: &dyn Fn(&Gaussian) -> Gaussian, variable: &dyn Fn(Atom) -> Self) -> Self {
        let mut powers = BTreeMap::new();
        let mut raised = |atom, power| {
            *powers.entry((atom, power)).or_insert_with(|| match atom {
                Atom::Root(radicand) => radicand.rebuilt(number, variable).half_power(power),
                Atom::Variable { .. } => variable(atom).powi(power),
            })
        };
        self.map_terms(|Monomial { exponent, powers }, coefficient| {
            let start = Self::constant(number(coefficient)) * exponent.rebuilt(number, variable).exp();
            powers.iter().fold(start, |product, (&atom, &power)| product * raised(atom, power))
        })
    }

    /// The root to a power. An even power takes no root, so it needs no sign of the radicand.
    pub(crate) fn half_power(self, power: i32) -> Self {
        if power % 2 == 0 { self.powi(power / 2) } else { self.sqrt().powi(power) }
    }
}
