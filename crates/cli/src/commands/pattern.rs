use poynting::formats::{FarFieldGrid, PatternScale, Quantity, Steps, TableWriter, write_msi};
use poynting::prelude::*;

use crate::antenna::{Antenna, flag_steps};
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::{arguments, plot};

/// The directions that are held at once.
const BATCH: usize = 1 << 20;

pub(crate) fn run(arguments: &arguments::Pattern, console: &Console) -> Result<()> {
    let formats = ["csv", "svg", "png", "msi", "ffd", "ffs"];
    let mut output = Output::open(arguments.output.as_deref(), &formats, &[&arguments.common.file], console)?;
    let format = output.format.clone();
    let steps = |flag, text: &Option<String>, default| {
        flag_steps(flag, text.as_deref().unwrap_or(default), Quantity::Angle, console)
    };
    let theta = steps("theta", &arguments.theta, "0:180:1")?;
    let phi = steps("phi", &arguments.phi, if format == "ffs" { "0:360:1" } else { "0:359:1" })?;
    console.expect(super::grid_size(&[theta.count(), phi.count()])?);
    let is_whole = arguments.theta.is_none() && arguments.phi.is_none();
    if format == "msi" && !is_whole {
        return Err(Failure::new("an .msi file has two fixed cuts; leave out --theta and --phi"));
    }

    let mut antenna = Antenna::read(&arguments.common, console)?;
    let source = antenna.source(console)?;
    let pattern = Pattern::new(&source, antenna.tolerance);
    if format == "csv" {
        let pattern = match pattern {
            Err(error @ (Error::LossyMedium(_) | Error::Unavailable(_) | Error::TooLarge { .. })) => {
                console.warn([format!("directivity and gain are left empty: {error}")]);
                None
            }
            other => Some(other.map_err(|error| antenna.failure(error))?),
        };
        let far_fields = |grid: &DirectionGrid| {
            let batch = pattern.as_ref().map_or_else(
                || source.far_field_grid(grid, antenna.tolerance),
                |pattern| pattern.far_field_grid(grid),
            );
            batch.map_err(|error| antenna.failure(error))
        };
        write_table(
            far_fields,
            pattern.as_ref().map(PatternScale::of).unwrap_or_default(),
            [theta, phi],
            &mut output,
            console,
        )?;
        return output.finish();
    }

    let pattern = pattern.map_err(|error| antenna.failure(error))?;
    match format.as_str() {
        "msi" => {
            let mut text = Vec::new();
            write_msi(
                &mut text,
                &arguments.common.file.file_stem().unwrap_or_default().to_string_lossy(),
                &pattern,
            )?;
            console.enter(Phase::Write);
            output.finish_with(text)
        }
        "ffd" | "ffs" => {
            let grid = FarFieldGrid::new(&pattern, theta, phi)?;
            console.enter(Phase::Write);
            if format == "ffd" { grid.write_ffd(&mut output) } else { grid.write_ffs(&mut output) }?;
            output.finish()
        }
        _ => {
            let picture = if is_whole {
                plot::pattern::overview(&pattern)
            } else {
                plot::pattern::part(&pattern, theta, phi)
            }?;
            console.enter(Phase::Write);
            output.finish_with(picture.encode(&format)?)
        }
    }
}

fn write_table(
    far_fields: impl Fn(&DirectionGrid) -> Result<Estimate<Vec<FarField>>>,
    scale: PatternScale,
    [theta, phi]: [Steps; 2],
    output: &mut Output,
    console: &Console,
) -> Result<()> {
    let mut table = TableWriter::new(output)?;
    let mut thetas = theta.values().peekable();
    while thetas.peek().is_some() {
        let rows: Vec<f64> = thetas.by_ref().take((BATCH / phi.count()).max(1)).collect();
        let mut phis = phi.values().peekable();
        while phis.peek().is_some() {
            console.enter(Phase::Compute);
            let columns: Vec<f64> = phis.by_ref().take(BATCH).collect();
            let grid = DirectionGrid::from_degrees(rows.iter().copied(), columns.iter().copied())?;
            let batch = far_fields(&grid)?;
            let lines =
                scale.rows(|index| [rows[index / columns.len()], columns[index % columns.len()]], &batch);
            console.enter(Phase::Write);
            table.write(&lines)?;
            console.bar.inc(lines.len() as u64);
        }
    }
    Ok(())
}
