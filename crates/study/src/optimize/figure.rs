//! The figures that can be optimised or required.

use std::fmt;
use std::str::FromStr;

use poynting_green::{Error, Result, check};

/// A ratio to the back counts up to this many decibels. No antenna could be built to a deeper null, and a search would chase
/// it into rounding.
const DEEPEST_NULL: f64 = 70.0;

/// A column of a [`Sweep`](crate::Sweep) that a [`Goal`](crate::Goal) can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SweepFigure {
    /// `resistance_ohm`, of the first port.
    Resistance,
    /// `reactance_ohm`, with its sign.
    Reactance,
    /// `swr`.
    StandingWaveRatio,
    /// `gain_dbi`.
    Gain,
    /// `efficiency`, from 0 to 1.
    Efficiency,
    /// `front_to_back_db`.
    FrontToBack,
    /// `front_to_rear_db`.
    FrontToRear,
    /// `realized_gain_dbi`.
    RealizedGain,
}

impl SweepFigure {
    /// Every figure.
    pub const ALL: &[Self] = &[
        Self::Resistance,
        Self::Reactance,
        Self::StandingWaveRatio,
        Self::Gain,
        Self::Efficiency,
        Self::FrontToBack,
        Self::FrontToRear,
        Self::RealizedGain,
    ];

    /// The name of its column.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Resistance => "resistance_ohm",
            Self::Reactance => "reactance_ohm",
            Self::StandingWaveRatio => "swr",
            Self::Gain => "gain_dbi",
            Self::Efficiency => "efficiency",
            Self::FrontToBack => "front_to_back_db",
            Self::FrontToRear => "front_to_rear_db",
            Self::RealizedGain => "realized_gain_dbi",
        }
    }

    /// Whether it depends on where the front is.
    pub(super) const fn has_direction(self) -> bool {
        matches!(self, Self::Gain | Self::FrontToBack | Self::FrontToRear | Self::RealizedGain)
    }

    /// A value on the scale that all figures are compared on, with the slope of that scale. A step of 1 matters about as much
    /// as a decibel of gain. A ratio to the back moves several times as fast, and the others vary by large factors.
    pub(super) fn scaled(self, value: f64, reference: f64) -> (f64, f64) {
        const PER_NEPER: f64 = 4.0;
        match self {
            Self::Gain | Self::RealizedGain => (value, 1.0),
            Self::FrontToBack | Self::FrontToRear => {
                (0.25 * value.min(DEEPEST_NULL), 0.25 * f64::from(value < DEEPEST_NULL))
            }
            Self::StandingWaveRatio | Self::Efficiency => (PER_NEPER * value.ln(), PER_NEPER / value),
            Self::Resistance | Self::Reactance => {
                (PER_NEPER * (value / reference).asinh(), PER_NEPER / value.hypot(reference))
            }
        }
    }
}

impl fmt::Display for SweepFigure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a [name](SweepFigure::name), in any letter case.
impl FromStr for SweepFigure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|figure| figure.name().eq_ignore_ascii_case(name.trim())).ok_or_else(
            || {
                let names = Vec::from_iter(Self::ALL.iter().map(|figure| figure.name()));
                Error::invalid(format!(
                    "there is no figure `{}`; there are {}",
                    name.trim(),
                    names.join(", ")
                ))
            },
        )
    }
}

/// A limit that a figure must keep at every frequency. It reads and prints as `swr<=1.5`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirement {
    pub(super) figure: SweepFigure,
    pub(super) is_least: bool,
    pub(super) limit: f64,
}

impl Requirement {
    /// The figure must be at least the limit.
    pub fn at_least(figure: SweepFigure, limit: f64) -> Result<Self> {
        Self { figure, is_least: true, limit }.checked()
    }

    /// The figure must be at most the limit.
    pub fn at_most(figure: SweepFigure, limit: f64) -> Result<Self> {
        Self { figure, is_least: false, limit }.checked()
    }

    /// Whether a value of the figure meets it.
    pub fn is_met_by(&self, value: f64) -> bool {
        if self.is_least { value >= self.limit } else { value <= self.limit }
    }

    fn checked(self) -> Result<Self> {
        let limit = check::finite("a requirement's limit", self.limit)?;
        match self.figure {
            SweepFigure::StandingWaveRatio if limit < 1.0 => {
                Err(Error::invalid(format!("an SWR is never under 1, as {limit} is")))
            }
            SweepFigure::Efficiency if limit <= 0.0 || limit > 1.0 => Err(Error::invalid(format!(
                "an efficiency is above 0 and at most 1, and not {limit}; 90% is 0.9"
            ))),
            SweepFigure::FrontToBack | SweepFigure::FrontToRear if limit >= DEEPEST_NULL => {
                Err(Error::invalid(format!("a ratio to the back counts only up to {DEEPEST_NULL} dB")))
            }
            _ => Ok(self),
        }
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}={}", self.figure, if self.is_least { '>' } else { '<' }, self.limit)
    }
}

impl FromStr for Requirement {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refusal = || {
            Error::invalid(format!(
                "`{text}` is not FIGURE<=NUMBER or FIGURE>=NUMBER; a shell needs quotes round it"
            ))
        };
        let (name, limit) = text
            .split_once(['<', '>'])
            .filter(|(_, limit)| !limit.trim_start_matches('=').is_empty())
            .ok_or_else(refusal)?;
        let limit = limit.strip_prefix('=').unwrap_or(limit).trim();
        let limit = limit.parse().map_err(|_| {
            Error::invalid(format!("the limit in `{text}` must be a bare number, without a unit; 90% is 0.9"))
        })?;
        Self { figure: name.parse()?, is_least: text.contains('>'), limit }.checked()
    }
}
