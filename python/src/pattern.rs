//! Far fields, and the pattern's table.

use numpy::PyArray1;
use poynting::formats::{Column, PatternRow, Values};
use poynting::green::{Cause, Diagnostic};
use poynting::prelude::*;
use poynting::study::PatternColumn;
use pyo3::prelude::*;

use crate::antenna::{Antenna, Radiator};
use crate::arguments::{Flat, MISSING, NamedColumns, Reals, blank, choice, degrees, direction, flat, told};
use crate::failure::Result;

/// E_θ, E_φ and the diagnostics.
type FarFields<'py> = (Flat<'py, Complex64>, Flat<'py, Complex64>, String);

enum Directions {
    Grid(DirectionGrid),
    List(Vec<Direction>),
}

fn far_fields<'py>(
    py: Python<'py>,
    antenna: &Antenna,
    count: usize,
    directions: impl FnOnce() -> Result<Directions> + Send,
) -> PyResult<FarFields<'py>> {
    let (mut e_theta, mut e_phi) = (blank::<Complex64>(py, count), blank::<Complex64>(py, count));
    let cells = e_theta.as_slice_mut()?.iter_mut().zip(e_phi.as_slice_mut()?);
    let diagnostics = antenna.run(py, || {
        let (directions, radiator) = (directions()?, antenna.radiator()?);
        let mut diagnostics = radiator.diagnostics().to_vec();
        let failure = |error| antenna.antenna.error(error);
        let values = match (radiator, directions) {
            (Radiator::Whole(radiation), Directions::Grid(grid)) => {
                radiation.far_fields_on(&grid).map_err(failure)?.value
            }
            (Radiator::Whole(radiation), Directions::List(list)) => {
                radiation.far_fields_in(&list).map_err(failure)?.value
            }
            (Radiator::Partial(partial), _) if !partial.pattern().has_phase() => {
                return Err(failure(Error::Unavailable(
                    "the pattern has only gains, and no far field".into(),
                ))
                .into());
            }
            (Radiator::Partial(partial), directions) => {
                let list = match directions {
                    Directions::Grid(grid) => grid.directions().collect(),
                    Directions::List(list) => list,
                };
                let known =
                    Vec::from_iter(list.into_iter().map(|direction| partial.pattern().far_field(direction)));
                let (count, reason) = (
                    known.iter().filter(|value| value.is_none()).count() as f64,
                    "the pattern does not reach it".into(),
                );
                diagnostics.extend((count > 0.0).then(|| Cause::EmptyPoints { count, reason }.into()));
                known.into_iter().map(|value| value.unwrap_or(FarField::new(MISSING, MISSING))).collect()
            }
        };
        cells.zip(values).for_each(|((theta, phi), value)| (*theta, *phi) = (value.theta, value.phi));
        told(&diagnostics)
    })?;
    Ok(((**e_theta).clone(), (**e_phi).clone(), diagnostics))
}

/// The far field at each θ and the φ beside it.
#[pyfunction]
pub(crate) fn far_field<'py>(
    py: Python<'py>,
    antenna: &Antenna,
    theta: Reals<'_>,
    phi: Reals<'_>,
) -> PyResult<FarFields<'py>> {
    let angles = flat(&theta)?.iter().zip(flat(&phi)?);
    far_fields(py, antenna, angles.len(), || {
        Ok(Directions::List(angles.map(|(&theta, &phi)| direction([theta, phi])).collect::<Result<_>>()?))
    })
}

/// The far field at each θ and every φ.
#[pyfunction]
pub(crate) fn far_field_grid<'py>(
    py: Python<'py>,
    antenna: &Antenna,
    theta: Reals<'_>,
    phi: Reals<'_>,
) -> PyResult<FarFields<'py>> {
    let (theta, phi) = (flat(&theta)?, flat(&phi)?);
    far_fields(py, antenna, theta.len().saturating_mul(phi.len()), || {
        let [theta, phi] = [theta, phi].map(|angles| angles.iter().copied().map(degrees));
        Ok(Directions::Grid(DirectionGrid::from_degrees(theta, phi)?))
    })
}

/// The values of θ and of φ that were asked for, in radians. The others are the usual ones.
#[derive(FromPyObject)]
pub(crate) struct Angles(Option<Vec<f64>>, Option<Vec<f64>>);

impl Angles {
    pub(crate) fn given(&self) -> Result<[Option<Values>; 2]> {
        let values = |angles: &Option<Vec<f64>>| {
            angles.as_ref().map(|angles| Values::list(angles.iter().copied().map(degrees))).transpose()
        };
        Ok([values(&self.0)?, values(&self.1)?])
    }

    /// Those that were given, or else whole degrees from 0 up to the `last`.
    pub(crate) fn or_up_to(&self, last: [u16; 2]) -> Result<[Values; 2]> {
        let [theta, phi] = self.given()?;
        let or_usual =
            |given: Option<Values>, last| given.map_or_else(|| Values::list((0..=last).map(f64::from)), Ok);
        Ok([or_usual(theta, last[0])?, or_usual(phi, last[1])?])
    }
}

/// A pattern's table.
pub(crate) struct Rows {
    pub(crate) rows: Vec<PatternRow>,
    /// The number of values of φ, if the rows are a grid.
    width: usize,
    pub(crate) columns: Vec<Column<PatternRow>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Rows {
    /// The command's rows. Where `is_grid` is set, those of two cuts fill a grid too.
    pub(crate) fn new(antenna: &Antenna, angles: &Angles, columns: &[String], is_grid: bool) -> Result<Self> {
        let named = |name: &String| {
            choice("column", name, PatternColumn::ALL.iter().map(|&column| (column.name(), column)))
        };
        let columns = columns.iter().map(named).collect::<Result<Vec<_>>>()?;
        match antenna.radiator()? {
            Radiator::Whole(radiation) => {
                let [theta, phi] = angles.or_up_to([180, 359])?;
                let (width, table) = (phi.count(), radiation.pattern_table(theta, phi)?);
                let (columns, diagnostics) = (table.columns(&columns)?, table.diagnostics().to_vec());
                Ok(Self {
                    rows: table.collect::<poynting::study::Result<Vec<_>>>()?.concat(),
                    width,
                    columns,
                    diagnostics,
                })
            }
            Radiator::Partial(partial) => {
                let [theta, mut phi] = angles.given()?;
                if is_grid && phi.is_none() {
                    phi = Some(Values::list(partial.pattern().grids()[0][1].iter().copied().map(degrees))?);
                }
                let (rows, diagnostics) = partial.rows(theta.as_ref(), phi.as_ref())?;
                Ok(Self {
                    rows,
                    width: phi.map_or(1, |phi| phi.count()),
                    columns: partial.columns(&columns),
                    diagnostics,
                })
            }
        }
    }
}

/// The pattern's columns, the number of values of φ, and the diagnostics. `sense` is 1 for right and −1 for left.
#[pyfunction]
pub(crate) fn pattern<'py>(
    py: Python<'py>,
    antenna: &Antenna,
    angles: Angles,
    columns: Vec<String>,
) -> PyResult<(NamedColumns<'py>, usize, String)> {
    let usual = [
        Column::new("theta", |row: &PatternRow| Some(row.theta.to_radians())),
        Column::new("phi", |row| Some(row.phi.to_radians())),
        Column::new("e_theta_re", |row| row.has_field.then_some(row.far_field.theta.re)),
        Column::new("e_theta_im", |row| row.has_field.then_some(row.far_field.theta.im)),
        Column::new("e_phi_re", |row| row.has_field.then_some(row.far_field.phi.re)),
        Column::new("e_phi_im", |row| row.has_field.then_some(row.far_field.phi.im)),
        Column::new("directivity_dbi", |row| row.directivity_dbi),
        Column::new("gain_dbi", |row| row.gain_dbi),
        Column::new("axial_ratio_db", |row| Some(20.0 * row.polarization?.axial_ratio.log10())),
        Column::new("tilt", |row| row.polarization?.tilt),
        Column::new("sense", |row| match row.polarization?.sense {
            Sense::Right => Some(1.0),
            Sense::Left => Some(-1.0),
            _ => Some(0.0),
        }),
    ];
    let (cells, width, diagnostics) = antenna.run(py, || {
        let table = Rows::new(antenna, &angles, &columns, true)?;
        let cells = |column: &Column<_>| {
            (column.name(), Vec::from_iter(table.rows.iter().map(|row| column.cell(row).unwrap_or(f64::NAN))))
        };
        Ok((
            Vec::from_iter(usual.iter().chain(&table.columns).map(cells)),
            table.width,
            told(&table.diagnostics)?,
        ))
    })?;
    Ok((
        cells.into_iter().map(|(name, cells)| (name, PyArray1::from_vec(py, cells))).collect(),
        width,
        diagnostics,
    ))
}
