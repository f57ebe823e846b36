//! The files that the command writes, as bytes. A format is named by its extension.

use poynting::formats::{
    FarFieldGrid, Steps, TableWriter, Values, msi_diagnostics, write_msi, write_partial_msi, write_sph,
};
use poynting::green::Diagnostic;
use poynting::plot::{Page, PatternView, Picture};
use poynting::study::{self, PartialRadiation, Radiation};
use pyo3::prelude::*;

use crate::antenna::{Antenna, Radiator};
use crate::arguments::told;
use crate::failure::{Result, invalid};
use crate::pattern::{Angles, Rows};

/// A file's bytes, and the diagnostics of writing it.
pub(crate) type File = (Vec<u8>, String);

/// A picture of an antenna, as SVG or else as PNG.
pub(crate) fn picture_file(picture: Picture, antenna: &study::Antenna, format: &str) -> Result<Vec<u8>> {
    let picture = picture.with_file_name(antenna.path());
    Ok(if format == "svg" { picture.svg().into_bytes() } else { picture.png()? })
}

fn even(angles: &Values) -> Result<Steps> {
    angles
        .as_steps()
        .ok_or_else(|| invalid("this format needs even steps of θ and of φ; only a table takes any list"))
}

fn stem(antenna: &study::Antenna) -> String {
    antenna.path().file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn write_grid(grid: &FarFieldGrid, format: &str, bytes: &mut Vec<u8>) -> Result<Vec<Diagnostic>> {
    match format {
        "ffd" => grid.write_ffd(bytes)?,
        "ffs" => grid.write_ffs(bytes)?,
        _ => return Ok(grid.write_cut(bytes).map(|()| Vec::new())?),
    }
    Ok(grid.diagnostics())
}

fn write_whole(
    radiation: &Radiation,
    angles: &Angles,
    format: &str,
    bytes: &mut Vec<u8>,
) -> Result<Vec<Diagnostic>> {
    let [theta, phi] = angles.or_up_to([180, if matches!(format, "ffd" | "ffs") { 360 } else { 359 }])?;
    match format {
        "sph" => write_sph(bytes, &radiation.spherical_waves()?)?,
        "msi" => {
            let pattern = radiation.pattern()?;
            write_msi(bytes, &stem(radiation.antenna()), &pattern)?;
            return Ok(msi_diagnostics(&pattern)?);
        }
        "svg" | "png" => {
            let view = PatternView::of_radiation(radiation)?;
            let picture = match angles.given()? {
                [None, None] => view.picture(),
                // The picture of one plane shows both its sides.
                [None, Some(phi)] if phi.count() == 1 => {
                    view.part(Steps::new(-180.0, 180.0, 0.25)?, even(&phi)?)
                }
                _ => view.part(even(&theta)?, even(&phi)?),
            };
            *bytes = picture_file(picture?, radiation.antenna(), format)?;
        }
        _ => return write_grid(&radiation.far_field_grid(even(&theta)?, even(&phi)?)?, format, bytes),
    }
    Ok(Vec::new())
}

fn write_partial(
    partial: &PartialRadiation,
    angles: &Angles,
    format: &str,
    bytes: &mut Vec<u8>,
) -> Result<Vec<Diagnostic>> {
    let [theta, phi] = angles.given()?.map(|given| given.as_ref().map(even).transpose());
    let (theta, phi) = (theta?, phi?);
    match format {
        "sph" => return Err(invalid("modes need the far field on the whole sphere")),
        "msi" => write_partial_msi(bytes, &stem(partial.antenna()), partial.pattern())?,
        "svg" | "png" => {
            let view = PatternView::of_partial(partial.pattern())?;
            let picture = match (theta, phi) {
                (None, None) => view.picture(),
                _ => partial.steps(theta, phi).and_then(|[theta, phi]| view.part(theta, phi)),
            };
            *bytes = picture_file(picture?, partial.antenna(), format)?;
        }
        _ => return write_grid(&partial.far_field_grid(theta, phi)?, format, bytes),
    }
    Ok(Vec::new())
}

#[pyfunction]
pub(crate) fn pattern_file(
    py: Python<'_>,
    antenna: &Antenna,
    angles: Angles,
    columns: Vec<String>,
    format: &str,
) -> PyResult<File> {
    antenna.run(py, || {
        if matches!(format, "msi" | "sph") && angles.given()?.iter().any(Option::is_some) {
            return Err(invalid(format!(
                "an .{format} file has no free directions; take the pattern without `theta` and `phi`"
            )));
        }
        let mut bytes = Vec::new();
        let diagnostics = match (format, antenna.radiator()?) {
            ("csv", _) => {
                let table = Rows::new(antenna, &angles, &columns, false)?;
                TableWriter::with_columns(&mut bytes, table.columns)?.write(&table.rows)?;
                Vec::new()
            }
            (_, Radiator::Whole(radiation)) => write_whole(radiation, &angles, format, &mut bytes)?,
            (_, Radiator::Partial(partial)) => write_partial(partial, &angles, format, &mut bytes)?,
        };
        Ok((bytes, told(&diagnostics)?))
    })
}

/// The report as a web page.
#[pyfunction]
pub(crate) fn report_file(py: Python<'_>, antenna: &Antenna) -> PyResult<String> {
    antenna.run(py, || Ok(Page::new(&antenna.antenna)?.with_wording(poynting_cli::sentences).html()))
}

/// The currents as a table.
#[pyfunction]
pub(crate) fn currents_file(py: Python<'_>, antenna: &Antenna) -> PyResult<File> {
    antenna.run(py, || {
        let (table, mut bytes) = (antenna.radiation()?.current_table()?, Vec::new());
        TableWriter::new(&mut bytes)?.write(&table.rows)?;
        Ok((bytes, told(&table.diagnostics)?))
    })
}
