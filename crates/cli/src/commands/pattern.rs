use poynting::formats::{
    FarFieldGrid, Quantity, Steps, Values, msi_diagnostics, write_msi, write_partial_msi, write_sph,
};
use poynting::plot::PatternView;
use poynting::study::{PartialRadiation, PatternColumn, PatternTable};

use super::steps;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::{arguments, flags};

pub(crate) fn run(arguments: &arguments::Pattern, console: &Console) -> Result<()> {
    let formats = ["csv", "svg", "png", "msi", "ffd", "ffs", "cut", "sph"];
    let mut output = Output::open(arguments.output.as_deref(), &formats, &[&arguments.common.file], console)?;
    let format = output.format.clone();
    let angles = |flag, text: &Option<String>, default| {
        flags::range(flag, text.as_deref().unwrap_or(default), Quantity::Angle, console)
    };
    let is_source = matches!(format.as_str(), "ffd" | "ffs");
    let phi = angles("phi", &arguments.phi, if is_source { "0:360:1" } else { "0:359:1" })?;
    // The picture of one plane shows both its sides.
    let is_plane = phi.count() == 1 && matches!(format.as_str(), "svg" | "png");
    let theta = angles("theta", &arguments.theta, if is_plane { "-180:180:0.25" } else { "0:180:1" })?;
    console.expect(PatternTable::size(&theta, &phi)?);
    let is_whole = arguments.theta.is_none() && arguments.phi.is_none();
    if format == "msi" && !is_whole {
        return Err(Failure::new("an .msi file has two fixed cuts; leave out --theta and --phi"));
    }
    if format == "sph" && !is_whole {
        return Err(Failure::new("an .sph file has modes, and no directions; leave out --theta and --phi"));
    }
    flags::distinct_columns(&arguments.with, PatternColumn::name)?;
    let is_table = format == "csv";
    flags::warn_if_idle("with", !arguments.with.is_empty() && !is_table, "only a table has columns", console);
    flags::warn_if_idle(
        "power",
        arguments.common.power.is_some() && matches!(format.as_str(), "svg" | "png" | "msi"),
        "the file holds only the gain",
        console,
    );

    let antenna = steps::open(&arguments.common, console)?;
    console.enter(Phase::Compute);
    if let Some(partial) = antenna.partial_radiation()? {
        let given = [arguments.theta.as_ref().map(|_| &theta), arguments.phi.as_ref().map(|_| &phi)];
        return write_partial(&partial, arguments, given, output, console);
    }
    let radiate = || steps::radiate(&antenna, console);
    if format == "sph" {
        let waves = radiate()?.spherical_waves()?;
        console.enter(Phase::Write);
        write_sph(&mut output, &waves)?;
        return output.finish();
    }
    if is_table {
        let radiation = radiate()?;
        let table = radiation.pattern_table(theta, phi)?;
        console.warn(table.diagnostics());
        let columns = table.columns(&arguments.with)?;
        steps::stream(table, columns, &mut output, console)?;
        return output.finish();
    }

    let (theta, phi) = (even("theta", &theta)?, even("phi", &phi)?);
    let radiation = radiate()?;
    if is_source || format == "cut" {
        return write_grid(&radiation.far_field_grid(theta, phi)?, output, console);
    }
    if format == "msi" {
        let (pattern, mut text) = (radiation.pattern()?, Vec::new());
        console.warn(&msi_diagnostics(&pattern)?);
        write_msi(&mut text, &name(arguments), &pattern)?;
        console.enter(Phase::Write);
        return output.finish_with(text);
    }
    let view = PatternView::of_radiation(&radiation)?;
    let picture = if is_whole { view.picture() } else { view.part(theta, phi) }?;
    console.enter(Phase::Write);
    output.finish_with_picture(picture, antenna.path())
}

/// `given` has the ranges of θ and φ that the flags give. The others are the pattern's own.
fn write_partial(
    partial: &PartialRadiation,
    arguments: &arguments::Pattern,
    given: [Option<&Values>; 2],
    mut output: Output,
    console: &Console,
) -> Result<()> {
    console.warn(partial.diagnostics());
    let steps = || {
        Ok::<_, Failure>((
            given[0].map(|theta| even("theta", theta)).transpose()?,
            given[1].map(|phi| even("phi", phi)).transpose()?,
        ))
    };
    match output.format.as_str() {
        "csv" => {
            let (rows, diagnostics) = partial.rows(given[0], given[1])?;
            console.warn(&diagnostics);
            steps::stream([Ok(rows)].into_iter(), partial.columns(&arguments.with), &mut output, console)?;
            output.finish()
        }
        "msi" => {
            let mut text = Vec::new();
            write_partial_msi(&mut text, &name(arguments), partial.pattern())
                .map_err(|error| Failure::about(&arguments.common.file, error))?;
            output.finish_with(text)
        }
        "sph" => Err(Failure::about(&arguments.common.file, "modes need the far field on the whole sphere")),
        "ffd" | "ffs" | "cut" => {
            let (theta, phi) = steps()?;
            write_grid(&partial.far_field_grid(theta, phi)?, output, console)
        }
        _ => {
            let view = PatternView::of_partial(partial.pattern())?;
            let picture = match steps()? {
                (None, None) => view.picture(),
                (theta, phi) => partial.steps(theta, phi).and_then(|[theta, phi]| view.part(theta, phi)),
            };
            output.finish_with_picture(picture?, &arguments.common.file)
        }
    }
}

fn write_grid(grid: &FarFieldGrid, mut output: Output, console: &Console) -> Result<()> {
    if output.format != "cut" {
        console.warn(&grid.diagnostics());
    }
    console.enter(Phase::Write);
    match output.format.as_str() {
        "ffd" => grid.write_ffd(&mut output),
        "ffs" => grid.write_ffs(&mut output),
        _ => grid.write_cut(&mut output),
    }?;
    output.finish()
}

fn name(arguments: &arguments::Pattern) -> String {
    arguments.common.file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn even(flag: &str, angles: &Values) -> Result<Steps> {
    angles
        .as_steps()
        .ok_or_else(|| Failure::in_flag(flag, "this format needs even steps; only a table takes any list"))
}
