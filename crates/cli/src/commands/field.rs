use poynting::formats::Quantity;
use poynting::plot::FieldView;
use poynting::study::Points;

use super::steps;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::{arguments, flags};

pub(crate) fn run(arguments: &arguments::Field, console: &Console) -> Result<()> {
    let inputs: Vec<_> =
        [&arguments.common.file].into_iter().chain(&arguments.points).map(|path| path.as_path()).collect();
    let mut output = Output::open(arguments.output.as_deref(), &["csv", "svg", "png"], &inputs, console)?;
    let antenna = steps::open(&arguments.common, console)?;
    let length = Quantity::Length { wavelength: Some(antenna.own_frequency().wavelength()) };
    let points = points(arguments, length, console)?;
    let view = (output.format != "csv").then(|| FieldView::new(&points)).transpose();
    let view = view.map_err(|error| Failure::new(format_args!("{error}; give it by --x, --y and --z")))?;
    let radiation = steps::radiate(&antenna, console)?;
    console.expect(points.count());

    let mut table = radiation.field_table(&points);
    let Some(view) = view else {
        steps::stream(&mut table, Vec::new(), &mut output, console)?;
        console.warn(&table.diagnostics());
        return output.finish();
    };
    let rows = table.by_ref().collect::<poynting::study::Result<Vec<_>>>()?.concat();
    console.enter(Phase::Write);
    let picture = view.picture(&rows, &radiation.outline()?)?;
    console.warn(&table.diagnostics());
    output.finish_with_picture(picture, antenna.path())
}

fn points(arguments: &arguments::Field, length: Quantity, console: &Console) -> Result<Points> {
    if let Some(path) = &arguments.points {
        return Ok(Points::open(path)?);
    }
    if !arguments.at.is_empty() {
        let coordinate = |text| flags::value("at", text, length);
        let points = arguments.at.iter().map(|text| match text.split(',').collect::<Vec<_>>()[..] {
            [x, y, z] => Ok([coordinate(x)?, coordinate(y)?, coordinate(z)?]),
            _ => Err(Failure::in_flag("at", format_args!("`{text}` is not X,Y,Z"))),
        });
        return Ok(Points::list(points.collect::<Result<Vec<_>>>()?).required());
    }
    let axis =
        |flag, text: &Option<String>| flags::range(flag, text.as_deref().unwrap_or("0"), length, console);
    Ok(Points::grid([axis("x", &arguments.x)?, axis("y", &arguments.y)?, axis("z", &arguments.z)?])?)
}
