//! A table of fields that surround a source, or lie in front of it.

use poynting_equivalence::{HuygensSurface, PlanarScan, SurfaceSample};
use poynting_green::{Cause, ComplexVector, Diagnostic, Direction, Fields, Vector, Wave};

use super::body::{self, phasor};
use super::columns::{FIELDS, SURFACE};
use super::header::{self, Header, Schema, span};
use crate::error::{ReadError, Result};
use crate::imported::Imported;

/// A table of fields that make a source. Its columns and its points say which kind it is.
///
/// | Columns after `x,y,z` | Points | Source |
/// |---|---|---|
/// | `ex_re` to `hz_im` | On the faces of a box | [`HuygensSurface`] |
/// | The same, and `nx,ny,nz,area` | On any closed surface | [`HuygensSurface`] |
/// | The two components of E along a plane | On that plane | [`PlanarScan`] |
#[derive(Clone, Debug)]
pub struct FieldFile {
    samples: Samples,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
enum Samples {
    Box(Vec<(Vector, Fields)>),
    Surface(Vec<SurfaceSample>),
    Scan(Vec<(Vector, ComplexVector)>),
}

const fn schema(names: &'static [&'static str], required: usize) -> Schema {
    Schema { names, required, units: ["m", "v/m", "a/m"], may_lack_values: true }
}

fn point_and_fields(row: &[f64]) -> (Vector, Fields) {
    (Vector::from_row_slice(&row[..3]), Fields::new(phasor(&row[3..]), phasor(&row[9..])))
}

impl FieldFile {
    /// Reads the table, as a [`Table`](crate::Table) is read.
    pub fn parse(text: &str) -> Result<Self> {
        if Self::has_normals(text) {
            let header = Header::find(text, schema(&SURFACE, SURFACE.len()))?;
            let rows = body::read(text, &header, |row| {
                (point_and_fields(row), Vector::from_row_slice(&row[15..18]), row[18])
            })?;
            let sample = |((at, fields), normal, area): ((Vector, Fields), Vector, f64)| {
                match Direction::from_vector(normal) {
                    Ok(direction) if (normal.norm() - 1.0).abs() < 0.02 && area >= 0.0 => {
                        Ok(SurfaceSample::new(at, direction, area, fields))
                    }
                    _ => Err(ReadError::new(format!(
                        "the row for ({}, {}, {}) needs a normal of length 1, and an area that is not negative",
                        at.x, at.y, at.z
                    ))),
                }
            };
            let samples = Samples::Surface(rows.into_iter().map(sample).collect::<Result<_>>()?);
            return Ok(Self { samples, diagnostics: header.diagnostics });
        }
        let mut header = Header::find(text, schema(&FIELDS, FIELDS.len()))
            .or_else(|_| Header::find(text, schema(&FIELDS, 3)))?;
        let rows = body::read(text, &header, |row| point_and_fields(row))?;
        let (points, mut diagnostics) =
            (rows.iter().map(|row| row.0), std::mem::take(&mut header.diagnostics));
        let require = |columns: &[usize], need: &str| {
            let missing: Vec<_> =
                columns.iter().filter(|&&column| !header.has(column)).map(|&column| FIELDS[column]).collect();
            let error = || {
                ReadError::new(format!("the header lacks {}", missing.join(", ")))
                    .at(text, span(text, header.line))
            };
            if missing.is_empty() { Ok(()) } else { Err(error().with_help(need)) }
        };
        let Some(normal) = PlanarScan::normal_axis(points.clone()) else {
            require(&Vec::from_iter(3..FIELDS.len()), "points that are not on one plane need E and H")?;
            if !HuygensSurface::is_box(points) {
                let help = "give the points of a closed surface `nx,ny,nz,area`; a volume of fields can only be audited";
                return Err(ReadError::new("the points are neither on the faces of a box nor on one plane")
                    .with_help(help));
            }
            return Ok(Self { samples: Samples::Box(rows), diagnostics });
        };
        let tangential: Vec<_> = (3..9).filter(|column| (column - 3) / 2 != normal).collect();
        require(
            &tangential,
            "a planar scan needs both components of E along its plane; write 0 for one that was not measured",
        )?;
        let unused =
            (3..FIELDS.len()).filter(|column| header.has(*column) && !tangential.contains(column)).count();
        if unused > 0 {
            diagnostics.push(Cause::UnusedColumns { count: unused as f64 }.into());
        }
        Ok(Self {
            samples: Samples::Scan(
                rows.into_iter().map(|(point, fields)| (point, fields.electric)).collect(),
            ),
            diagnostics,
        })
    }

    /// Whether a table's header names a surface's normals.
    #[doc(hidden)]
    pub fn has_normals(text: &str) -> bool {
        header::best_match(text, schema(&SURFACE, 3)) > header::best_match(text, schema(&FIELDS, 3)) + 1
    }

    /// What was passed over that might have been meant.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The source, for the wave that the fields were taken in, and what is wrong with them.
    pub fn import(&self, wave: Wave) -> poynting_green::Result<(Imported, Vec<Diagnostic>)> {
        let surface =
            |surface: HuygensSurface| (Imported::Surface(surface.clone()), surface.diagnostics().to_vec());
        match &self.samples {
            Samples::Box(samples) => HuygensSurface::from_box(wave, samples).map(surface),
            Samples::Surface(samples) => HuygensSurface::from_samples(wave, samples).map(surface),
            Samples::Scan(samples) => PlanarScan::new(wave, samples)
                .map(|scan| (Imported::Scan(scan.clone()), scan.diagnostics().to_vec())),
        }
    }
}
