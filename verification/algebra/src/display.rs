//! Printing a residual.

use std::fmt;

use num_traits::Zero;

use crate::expr::{Atom, Expr};

/// How many terms are printed.
const MOST_TERMS: usize = 6;

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.terms();
        for (index, (monomial, coefficient)) in terms.iter().take(MOST_TERMS).enumerate() {
            f.write_str(if index == 0 { "" } else { " + " })?;
            match (&coefficient.re, &coefficient.im) {
                (re, im) if im.is_zero() => write!(f, "{re}"),
                (re, im) if re.is_zero() => write!(f, "{im}·j"),
                (re, im) => write!(f, "({re} + {im}·j)"),
            }?;
            for (atom, &power) in &monomial.powers {
                match atom {
                    Atom::Variable { name, .. } => write!(f, "·{name}"),
                    Atom::Root(radicand) => write!(f, "·√({radicand})"),
                }?;
                if power != 1 {
                    write!(f, "^{power}")?;
                }
            }
            if monomial.exponent != Self::ZERO {
                write!(f, "·exp({})", monomial.exponent)?;
            }
        }
        match terms.len() {
            0 => f.write_str("0"),
            1..=MOST_TERMS => Ok(()),
            count => write!(f, " + {} more terms", count - MOST_TERMS),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
