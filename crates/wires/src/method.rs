use std::fmt;
use std::str::FromStr;

use poynting_green::{Error, Result};

/// How the currents of a [`Model`](crate::Model) are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// NEC-2's point matching on the model's own segments. It gives what other NEC-2 programs give, faults included.
    #[default]
    Nec2,
    /// Galerkin's method on a mesh of its own, which it refines until the model's accuracy is met.
    Galerkin,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Nec2, Self::Galerkin];

    /// Its name on the command line and in a report: `nec2` or `galerkin`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Nec2 => "nec2",
            Self::Galerkin => "galerkin",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a [name](Method::name), in any letter case.
impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = Self::ALL.iter().find(|method| method.name().eq_ignore_ascii_case(name));
        known
            .copied()
            .ok_or_else(|| Error::invalid(format!("there is no method `{name}`; use nec2 or galerkin")))
    }
}
