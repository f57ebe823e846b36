//! The near field on a plane or along a line.

use poynting::formats::FieldRow;
use poynting::prelude::{ComplexVector, Fields};

use super::{BLUE, Panel, Picture, line, range};
use crate::failure::{Failure, Result};

/// How far under the strongest point a picture reaches, in dB.
const DEPTH: f64 = 80.0;

const MOST_CELLS: usize = 300_000;

/// The one or two axes along which a grid varies.
pub(crate) struct View<'a> {
    axes: Vec<(String, &'a [f64])>,
    /// Where the others stand.
    place: String,
}

impl<'a> View<'a> {
    pub(crate) fn of(grid: &'a [Vec<f64>; 3]) -> Result<Self> {
        let (varying, fixed): (Vec<_>, Vec<_>) =
            ["x", "y", "z"].iter().zip(grid).partition(|(_, values)| values.len() > 1);
        if !(1..=2).contains(&varying.len()) || grid.iter().map(Vec::len).product::<usize>() > MOST_CELLS {
            return Err(Failure::new(format_args!(
                "a picture needs a range on one or two of --x, --y and --z, with at most {MOST_CELLS} points"
            )));
        }
        let place: Vec<_> = fixed
            .iter()
            .map(|(name, values)| format!("{name} = {} m", crate::units::significant(values[0], 5)))
            .collect();
        Ok(Self {
            axes: varying.into_iter().map(|(name, values)| (format!("{name} (m)"), &values[..])).collect(),
            place: place.join(", "),
        })
    }

    /// |E| beside |H|, from the grid's rows.
    pub(crate) fn picture(&self, rows: &[FieldRow]) -> Result<Picture> {
        let electric = self.panel(rows, "E", "dB V/m", |fields| fields.electric)?;
        Ok(Picture::tiled(
            2,
            [620.0, 500.0],
            [electric, self.panel(rows, "H", "dB A/m", |fields| fields.magnetic)?],
        ))
    }

    fn panel(
        &self,
        rows: &[FieldRow],
        name: &str,
        unit: &str,
        part: fn(Fields) -> ComplexVector,
    ) -> Result<Panel> {
        let levels: Vec<Option<f64>> =
            rows.iter().map(|row| Some(20.0 * part(row.fields?).norm().log10())).collect();
        if levels.iter().all(Option::is_none) {
            return Err(Failure::new("no point of the grid has a field to draw"));
        }
        let top = range(levels.iter().flatten().copied())[1].max(-400.0);
        // A colour map has no gaps, so a point without a field takes the weakest colour.
        let level = |index: usize| levels[index].unwrap_or(f64::NEG_INFINITY).max(top - DEPTH);
        let title = format!("Peak |{name}| at {}", self.place);
        Ok(match &self.axes[..] {
            [(x_label, x), (y_label, y)] => {
                let rising = |values: &[f64]| -> Vec<usize> {
                    if values[0] < values[1] {
                        (0..values.len()).collect()
                    } else {
                        (0..values.len()).rev().collect()
                    }
                };
                let (columns, lines) = (rising(x), rising(y));
                let cells =
                    lines.iter().map(|j| columns.iter().map(|i| level(i * y.len() + j)).collect()).collect();
                let (x, y): (Vec<_>, Vec<_>) =
                    (columns.iter().map(|&i| x[i]).collect(), lines.iter().map(|&j| y[j]).collect());
                Panel::map(cells, [&x, &y], &title, [x_label, y_label], unit)
            }
            axes => {
                let points = axes[0]
                    .1
                    .iter()
                    .enumerate()
                    .filter(|&(index, _)| levels[index].is_some())
                    .map(|(index, &x)| (x, level(index)));
                Panel::new(vec![line(points, BLUE).into()], &title, [&axes[0].0, unit])
            }
        })
    }
}
