//! Rows that each have their own angles, and the components that they may be in.

use std::f64::consts::FRAC_1_SQRT_2;

use poynting_equivalence::PatternGrid;
use poynting_green::{Complex64, Direction, FarField, RigidMotion, Vector};
use poynting_numerics::lagrange;

use super::block::Table;
use crate::error::{ReadError, Result};

/// Angles within this many degrees are the same.
const SAME: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) line: usize,
    /// θ and φ in degrees.
    pub(super) angles: [f64; 2],
    pub(super) far: FarField,
}

pub(super) fn far_field(&[a, b, c, d]: &[f64; 4]) -> FarField {
    FarField::new(Complex64::new(a, b), Complex64::new(c, d))
}

/// E_θ and E_φ from the parts along Ludwig's x and y (Ludwig 1973), at a φ in degrees.
pub(super) fn from_ludwig(FarField { theta: x, phi: y, .. }: FarField, phi: f64) -> FarField {
    let (sin, cos) = phi.to_radians().sin_cos();
    FarField::new(x * cos + y * sin, y * cos - x * sin)
}

/// The two linear parts from the right-hand and the left-hand one.
pub(super) fn from_circular(FarField { theta: right, phi: left, .. }: FarField) -> FarField {
    FarField::new((right + left) * FRAC_1_SQRT_2, (right - left) * Complex64::new(0.0, -FRAC_1_SQRT_2))
}

/// The z and the x axis of a pattern's angles, unless they make no frame.
pub(super) fn axes(z: Vector, x: Vector) -> poynting_green::Result<[Direction; 2]> {
    let (z, x) = (Direction::from_vector(z)?, Direction::from_vector(x)?);
    RigidMotion::aligning_z_and_x(z, x)?;
    Ok([z, x])
}

/// Refuses a grid that is past the limit, before its rows are read.
pub(super) fn check_size(line: usize, rows: f64) -> Result<()> {
    if rows <= PatternGrid::MAX_DIRECTIONS as f64 {
        return Ok(());
    }
    Err(ReadError::new(format!(
        "the pattern has {rows} directions, past the limit of {}",
        PatternGrid::MAX_DIRECTIONS
    ))
    .on_line(line))
}

/// The table of some rows, in any order. `line` is where they begin.
pub(super) fn table(line: usize, rows: &[Row]) -> Result<Table> {
    let last = rows.last().ok_or_else(|| ReadError::new("the pattern has no rows").on_line(line))?.line;
    if let Some(row) = rows.iter().find(|row| row.angles.iter().any(|angle| !(angle.abs() <= 720.0))) {
        return Err(ReadError::new("an angle is not within two turns of zero").on_line(row.line));
    }
    let [thetas, phis] = [0, 1].map(|i| lagrange::distinct(rows.iter().map(|row| row.angles[i]), SAME));
    let incomplete = |cause: String| {
        ReadError::new(cause)
            .on_line(last)
            .with_help("a pattern needs a row for every pair of its two angles")
    };
    if thetas.len() as f64 * phis.len() as f64 > 2.0 * rows.len() as f64 {
        return Err(incomplete(format!(
            "{} rows fill under half of {} × {} directions",
            rows.len(),
            thetas.len(),
            phis.len()
        )));
    }
    let mut values = vec![None; thetas.len() * phis.len()];
    for Row { line, angles: [theta, phi], far } in rows {
        let earlier = values
            [lagrange::nearest(&thetas, *theta) * phis.len() + lagrange::nearest(&phis, *phi)]
        .replace(*far);
        if earlier.is_some_and(|earlier| earlier != *far) {
            return Err(ReadError::new("these angles stand twice, with different fields").on_line(*line));
        }
    }
    // A cut all round lists each pole only once.
    for (&theta, row) in
        thetas.iter().zip(values.chunks_mut(phis.len())).filter(|(theta, _)| *theta % 180.0 == 0.0)
    {
        let Some((given, far)) = phis.iter().zip(&*row).find_map(|(&phi, far)| Some((phi, (*far)?))) else {
            continue;
        };
        let vector = far.vector(Direction::from_degrees(theta, given)?);
        for (&phi, value) in phis.iter().zip(row) {
            value.get_or_insert(FarField::from_vector(vector, Direction::from_degrees(theta, phi)?));
        }
    }
    if let Some(index) = values.iter().position(Option::is_none) {
        return Err(incomplete(format!(
            "there is no row for θ = {}°, φ = {}°",
            thetas[index / phis.len()],
            phis[index % phis.len()]
        )));
    }
    let values = values.into_iter().flatten().collect();
    Ok(Table {
        thetas,
        phis,
        values,
        axes: [Direction::Z, Direction::X],
        centre: Vector::zeros(),
        distance: 0.0,
        has_sizes_only: false,
    })
}
