use poynting::formats::{FieldRow, Quantity, Table, TableWriter};
use poynting::prelude::*;

use crate::antenna::{Antenna, flag_steps, flag_value};
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::files::{Document, LARGEST_TABLE};
use crate::output::Output;
use crate::{arguments, plot};

/// The points that are held at once.
const BATCH: usize = 1 << 14;

enum Points {
    List(Vec<Vector>),
    /// The values along x, y and z, with z fastest.
    Grid([Vec<f64>; 3]),
}

impl Points {
    fn read(arguments: &arguments::Field, length: Quantity, console: &Console) -> Result<Self> {
        if let Some(path) = &arguments.points {
            let table = Document::read(path, LARGEST_TABLE)?.parse(Table::points)?;
            console.warn(&table.warnings);
            return Ok(Self::List(table.rows));
        }
        if !arguments.at.is_empty() {
            let point = |text: &String| match text.split(',').collect::<Vec<_>>()[..] {
                [x, y, z] => Ok(Vector::new(
                    flag_value("at", x, length)?,
                    flag_value("at", y, length)?,
                    flag_value("at", z, length)?,
                )),
                _ => Err(Failure::in_flag("at", format_args!("`{text}` is not X,Y,Z"))),
            };
            return arguments.at.iter().map(point).collect::<Result<_>>().map(Self::List);
        }
        let steps =
            |flag, text: &Option<String>| flag_steps(flag, text.as_deref().unwrap_or("0"), length, console);
        let axes = [steps("x", &arguments.x)?, steps("y", &arguments.y)?, steps("z", &arguments.z)?];
        super::grid_size(&axes.map(|axis| axis.count()))?;
        Ok(Self::Grid(axes.map(|axis| axis.values().collect())))
    }

    fn len(&self) -> usize {
        match self {
            Self::List(points) => points.len(),
            Self::Grid(axes) => axes.iter().map(Vec::len).product(),
        }
    }

    fn get(&self, index: usize) -> Vector {
        match self {
            Self::List(points) => points[index],
            Self::Grid([x, y, z]) => {
                Vector::new(x[index / z.len() / y.len()], y[index / z.len() % y.len()], z[index % z.len()])
            }
        }
    }
}

pub(crate) fn run(arguments: &arguments::Field, console: &Console) -> Result<()> {
    let inputs: Vec<_> =
        [&arguments.common.file].into_iter().chain(&arguments.points).map(|path| path.as_path()).collect();
    let mut output = Output::open(arguments.output.as_deref(), &["csv", "svg", "png"], &inputs, console)?;
    let mut antenna = Antenna::read(&arguments.common, console)?;
    let points = Points::read(arguments, antenna.length, console)?;
    let view = match &points {
        _ if output.format == "csv" => None,
        Points::Grid(axes) => Some(plot::field::View::of(axes)?),
        Points::List(_) => return Err(Failure::new("a picture needs a grid; give --x, --y and --z")),
    };
    let source = antenna.source(console)?;
    console.expect(points.len());

    // How many points have no field, and why the first has none.
    let mut gaps: Option<(usize, Error)> = None;
    let mut rows_from = |first: usize| -> Result<Vec<FieldRow>> {
        console.enter(Phase::Compute);
        let batch: Vec<_> = (first..points.len().min(first + BATCH)).map(|index| points.get(index)).collect();
        let row = |(&point, result): (&Vector, poynting::Result<Estimate<Fields>>)| match result {
            Ok(fields) => Ok(FieldRow::new(point, Some(fields.value))),
            Err(error @ (Error::OnSource(_) | Error::Unavailable(_) | Error::NotConverged { .. }))
                if arguments.at.is_empty() =>
            {
                gaps.get_or_insert((0, error)).0 += 1;
                Ok(FieldRow::new(point, None))
            }
            Err(error @ Error::OnSource(_)) => Err(antenna.failure(error)),
            Err(error) => Err(Failure::about(
                antenna.document.path,
                format_args!("at ({:?}, {:?}, {:?}): {error}", point.x, point.y, point.z),
            )),
        };
        let rows = batch.iter().zip(source.fields_at(&batch, antenna.tolerance)).map(row).collect();
        console.bar.inc(batch.len() as u64);
        console.enter(Phase::Write);
        rows
    };
    let mut batches = (0..points.len()).step_by(BATCH).map(&mut rows_from);
    if let Some(view) = view {
        let rows = batches.collect::<Result<Vec<_>>>()?.concat();
        let bytes = view.picture(&rows)?.encode(&output.format)?;
        std::io::Write::write_all(&mut output, &bytes)?;
    } else {
        // The header waits for the first rows, so that an error leaves no output.
        let first = batches.next().transpose()?.unwrap_or_default();
        let mut table = TableWriter::new(&mut output)?;
        for rows in [Ok(first)].into_iter().chain(batches) {
            table.write(&rows?)?;
        }
    }
    console.warn(
        gaps.map(|(count, first)| format!("{count} point(s) are left empty; the first because {first}")),
    );
    output.finish()
}
