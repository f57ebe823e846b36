//! The further columns that a sweep or a pattern can have.

use poynting_formats::{Column, PatternRow, SweepRow};
use poynting_green::{Complex64, Direction, FarField};
use poynting_metrics::{CircularComponents, Ludwig3};

/// A further column of a [`Sweep`](crate::Sweep).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SweepColumn {
    /// `front_to_back_db`.
    FrontToBack,
    /// `front_to_rear_db`.
    FrontToRear,
    /// `realized_gain_dbi`.
    RealizedGain,
    /// `impedance_error_ohm`. Only the Galerkin method estimates its error, so otherwise the cells are empty.
    ImpedanceError,
}

impl SweepColumn {
    /// Every column.
    pub const ALL: &[Self] =
        &[Self::FrontToBack, Self::FrontToRear, Self::RealizedGain, Self::ImpedanceError];

    /// Its header.
    pub const fn name(self) -> &'static str {
        match self {
            Self::FrontToBack => "front_to_back_db",
            Self::FrontToRear => "front_to_rear_db",
            Self::RealizedGain => "realized_gain_dbi",
            Self::ImpedanceError => "impedance_error_ohm",
        }
    }

    /// Its name and its cells, for a [`TableWriter`](poynting_formats::TableWriter).
    pub fn column(self) -> Column<SweepRow> {
        let cell: fn(&SweepRow) -> Option<f64> = match self {
            Self::FrontToBack => |row| row.front_to_back_db,
            Self::FrontToRear => |row| row.front_to_rear_db,
            Self::RealizedGain => |row| row.realized_gain_dbi,
            Self::ImpedanceError => |row| row.impedance_error,
        };
        Column::new(self.name(), cell)
    }
}

/// A further column of a [`PatternTable`](crate::PatternTable): the gain in one polarisation. Each pair of them adds
/// up to the whole gain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PatternColumn {
    /// Along θ̂.
    Theta,
    /// Along φ̂.
    Phi,
    /// Right-hand circular.
    Right,
    /// Left-hand circular.
    Left,
    /// Along whichever of Ludwig's two directions, x or y, is the stronger at the peak.
    Co,
    /// Along the other.
    Cross,
}

impl PatternColumn {
    /// Every column.
    pub const ALL: &[Self] = &[Self::Theta, Self::Phi, Self::Right, Self::Left, Self::Co, Self::Cross];

    /// Its header.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Theta => "gain_theta_dbi",
            Self::Phi => "gain_phi_dbi",
            Self::Right => "gain_right_dbi",
            Self::Left => "gain_left_dbi",
            Self::Co => "gain_co_dbi",
            Self::Cross => "gain_cross_dbi",
        }
    }

    /// A tie, as for circular polarisation, goes to x whatever the rounding.
    pub(crate) fn is_co_along_x(at_peak: Ludwig3) -> bool {
        at_peak.x.norm() >= (1.0 - 1e-6) * at_peak.y.norm()
    }

    pub(crate) fn column(self, co_is_x: bool) -> Column<PatternRow> {
        let value: fn(&PatternRow) -> Option<f64> = match (self, co_is_x) {
            (Self::Theta, _) => |row| partial_gain(row, row.far_field.theta),
            (Self::Phi, _) => |row| partial_gain(row, row.far_field.phi),
            (Self::Right, _) => |row| partial_gain(row, CircularComponents::of(row.far_field).right),
            (Self::Left, _) => |row| partial_gain(row, CircularComponents::of(row.far_field).left),
            (Self::Co, true) | (Self::Cross, false) => |row| partial_gain(row, ludwig(row)?.x),
            (Self::Co, false) | (Self::Cross, true) => |row| partial_gain(row, ludwig(row)?.y),
        };
        Column::new(self.name(), value)
    }
}

fn ludwig(row: &PatternRow) -> Option<Ludwig3> {
    Some(Ludwig3::of(row.far_field, Direction::from_degrees(row.theta, row.phi).ok()?))
}

/// The gain of one part of a row's field, in dBi. A part that is only the whole's rounding is a null.
fn partial_gain(row: &PatternRow, part: Complex64) -> Option<f64> {
    let (gain, share) =
        (row.gain_dbi.filter(|_| row.has_field)?, part.norm() / FarField::norm(&row.far_field));
    Some(if share > 1e-14 { gain + 20.0 * share.log10() } else { f64::NEG_INFINITY })
}
