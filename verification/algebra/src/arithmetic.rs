//! The operations of [`Scalar`].

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use poynting_coords::scalar::Scalar;

use crate::expr::{Atom, Expr, Gaussian, Monomial};

const PI: Atom = Atom::Variable { name: "π", is_positive: true };

impl Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        Self::collect(parts.flat_map(|part| (*part.terms()).clone()))
    }
}

impl Add for Expr {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, only) | (only, Self::ZERO) => only,
            _ => [self, other].into_iter().sum(),
        }
    }
}

impl Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        Self::collect(self.terms().iter().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)))
    }
}

impl Sub for Expr {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        [self, -other].into_iter().sum()
    }
}

fn product((a, p): (&Monomial, &Gaussian), (b, q): (&Monomial, &Gaussian)) -> (Monomial, Gaussian) {
    let start = Monomial { exponent: a.exponent + b.exponent, powers: a.powers.clone() };
    (b.powers.iter().fold(start, |monomial, (&atom, &power)| monomial.times(atom, power)), p * q)
}

impl Mul for Expr {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let (left, right) = (self.terms(), other.terms());
        Self::collect(left.iter().flat_map(|a| right.iter().map(move |b| product(a, b))))
    }
}

impl Div for Expr {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Mul::mul(self, other.inverse())
    }
}

impl Expr {
    /// A whole power.
    #[must_use]
    pub fn powi(self, power: i32) -> Self {
        let base = if power < 0 { self.inverse() } else { self };
        (0..power.abs()).fold(Self::int(1), |product, _| product * base)
    }

    /// Takes out the power `share(atom, least power)` of each atom. Gives that factor's powers and the rest.
    fn factored(self, share: impl Fn(Atom, i32) -> i32) -> (Monomial, Self) {
        let take = |common: Monomial, atom| common.times(atom, share(atom, self.least_power(atom)));
        let common = self.atoms().into_iter().fold(Monomial::default(), take);
        let rest =
            common.powers.iter().fold(self, |rest, (&atom, &power)| rest * Self::power_of(atom, -power));
        (common, rest)
    }

    fn inverse(self) -> Self {
        assert!(!self.is_zero(), "division by zero");
        let (mut common, rest) = self.factored(|_, least| least);
        common.powers.values_mut().for_each(|power| *power = -*power);
        let rest = rest.lowered();
        let terms = rest.terms();
        let Some((first, lead)) = terms.first_key_value() else { panic!("division by zero") };
        let common = Self::term(common, lead.inv());
        if terms.len() == 1 && first.powers.is_empty() {
            return common * (-first.exponent).exp();
        }
        common * Self::power_of(Atom::Root(rest * Self::constant(lead.inv())), -2)
    }
}

impl Scalar for Expr {
    fn int(value: i32) -> Self {
        Self::constant(BigRational::from_integer(value.into()).into())
    }

    fn j() -> Self {
        Self::constant(Gaussian::i())
    }

    fn pi() -> Self {
        Self::power_of(PI, 1)
    }

    fn sqrt(self) -> Self {
        let even = |atom, least: i32| match atom {
            Atom::Variable { is_positive: true, .. } => least - least.rem_euclid(2),
            _ => 0,
        };
        let (mut common, rest) = self.lowered().factored(even);
        common.powers.values_mut().for_each(|power| *power /= 2);
        let is_own_root = rest == Self::int(1) || rest.is_zero();
        Self::term(common, Gaussian::one())
            * if is_own_root { rest } else { Self::power_of(Atom::Root(rest), 1) }
    }

    /// Whole quarter turns come out as powers of j.
    fn exp(self) -> Self {
        let (exponent, pi) = (self.lowered(), Monomial::default().times(PI, 1));
        let quarters = exponent.terms().get(&pi).map_or_else(BigRational::zero, |turn| &turn.im + &turn.im);
        let whole = quarters.to_i32().filter(|_| quarters.is_integer()).unwrap_or(0);
        let rest = if whole == 0 {
            exponent
        } else {
            exponent - Self::j() * Self::pi() * Self::int(whole) / Self::int(2)
        };
        Self::term(Monomial { exponent: rest, ..Monomial::default() }, Gaussian::i().powi(whole))
    }
}
