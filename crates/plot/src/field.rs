//! The near field on a plane or along a line.

use poynting_formats::FieldRow;
use poynting_green::units::{readable, significant};
use poynting_green::{ComplexVector, Error, Fields, Result, Vector};
use poynting_study::{Outline, Points};

use crate::axes::{Axes, Axis, BAR_WIDTH, colour_bar};
use crate::geometry::{AXIS_NAMES, some_dots};
use crate::panel::{EARTH, INK, Mark, ORANGE, Panel, Pen, WHITE, WIDTH, range, shade};
use crate::picture::{MOST_CELLS, Picture};

/// How far under the strongest point a picture reaches, in dB.
const DEPTH: f64 = 80.0;

/// The line or the plane on which a near field is drawn. Making one first refuses an unfit grid before its fields
/// are computed.
#[derive(Clone, Debug)]
pub struct FieldView<'a> {
    /// The one or two axes along which the grid varies.
    axes: Vec<(usize, &'a [f64])>,
    /// Where the others stand.
    place: String,
}

impl<'a> FieldView<'a> {
    /// The view of a grid that varies along one or two axes, and has at most 300,000 points.
    pub fn new(points: &'a Points) -> Result<Self> {
        let named = (0..3).zip(points.axes().into_iter().flatten());
        let (varying, fixed): (Vec<_>, Vec<_>) = named.partition(|(_, values)| values.len() > 1);
        if !(1..=2).contains(&varying.len()) || points.count() > MOST_CELLS {
            return Err(Error::invalid(format!(
                "a picture needs a grid with a range along one or two axes, and at most {MOST_CELLS} points"
            )));
        }
        let is_even = |values: &[f64]| {
            let step = values[1] - values[0];
            step != 0.0 && values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= 1e-6 * step.abs())
        };
        if varying.len() == 2 && !varying.iter().all(|(_, values)| is_even(values)) {
            return Err(Error::invalid("a picture of a plane needs even steps along both axes"));
        }
        let place: Vec<_> = fixed
            .iter()
            .map(|&(axis, values)| format!("{} = {} m", ["x", "y", "z"][axis], significant(values[0], 5)))
            .collect();
        Ok(Self {
            axes: varying.into_iter().map(|(axis, values)| (axis, &values[..])).collect(),
            place: place.join(", "),
        })
    }

    /// |E| beside |H|, from all the rows of the grid's [`FieldTable`](poynting_study::FieldTable). A plane also shows the
    /// antenna, as it is seen from one side.
    pub fn picture(&self, rows: &[FieldRow], antenna: &Outline) -> Result<Picture> {
        let count: usize = self.axes.iter().map(|(_, values)| values.len()).product();
        if rows.len() != count {
            return Err(Error::invalid(format!(
                "the grid has {count} points, but there are {} rows",
                rows.len()
            )));
        }
        let electric = self.panel(rows, antenna, ["E", "dB V/m"], |fields| fields.electric)?;
        let magnetic = self.panel(rows, antenna, ["H", "dB A/m"], |fields| fields.magnetic)?;
        Ok(Picture::new(readable(antenna.frequency.hertz(), "Hz"), vec![electric, magnetic]))
    }

    fn panel(
        &self,
        rows: &[FieldRow],
        antenna: &Outline,
        [name, unit]: [&str; 2],
        part: fn(Fields) -> ComplexVector,
    ) -> Result<Panel> {
        // The squares in a plain norm would overflow long before the field does.
        let size = |field: ComplexVector| field.iter().fold(0.0, |sum: f64, entry| sum.hypot(entry.norm()));
        let levels: Vec<Option<f64>> =
            rows.iter().map(|row| Some(20.0 * size(part(row.fields?)).log10())).collect();
        if !levels.iter().flatten().all(|&level| level < f64::INFINITY) {
            return Err(Error::invalid(format!("{name} is not a finite number at some point of the grid")));
        }
        if levels.iter().all(Option::is_none) {
            return Err(Error::invalid("no point of the grid has a field to draw"));
        }
        let [least, top] = range(levels.iter().flatten().copied()).map(|level| level.max(-400.0));
        let reach = [least.clamp(top - DEPTH, top - 0.1), top];
        let levels: Vec<_> = levels.into_iter().map(|level| Some(level?.max(reach[0]))).collect();
        let note = if levels.contains(&None) { "A point that has no field is left blank" } else { "" };
        let mut panel = Panel::new([WIDTH, 440.0], &format!("Peak |{name}| at {}", self.place), note);
        match self.axes[..] {
            [across, up] => map(&mut panel, [across, up], &levels, Axis::new(unit, reach), antenna),
            _ => {
                let (axis, places) = self.axes[0];
                let mut points: Vec<_> = places
                    .iter()
                    .zip(levels)
                    .map(|(&place, level)| (place, level.unwrap_or(f64::NAN)))
                    .collect();
                points.sort_by(|a, b| a.0.total_cmp(&b.0));
                let axes = Axes::filling(
                    &panel,
                    [0.0; 2],
                    Axis::holding(AXIS_NAMES[axis], range(places.iter().copied())),
                    Axis::holding(unit, reach),
                );
                axes.grid(&mut panel);
                axes.curve(&mut panel, points, Pen::CURVE);
                axes.frame(&mut panel);
            }
        }
        Ok(panel)
    }
}

/// Draws the levels on a plane, of which the second axis runs fastest.
fn map(
    panel: &mut Panel,
    [(across, xs), (up, ys)]: [(usize, &[f64]); 2],
    levels: &[Option<f64>],
    bar: Axis,
    antenna: &Outline,
) {
    let axis = |axis: usize, places: &[f64]| {
        let ([low, high], margin) = (range(places.iter().copied()), 0.5 * (places[1] - places[0]).abs());
        Axis::new(AXIS_NAMES[axis], [low - margin, high + margin])
    };
    let axes = Axes::filling(panel, [BAR_WIDTH, 0.0], axis(across, xs), axis(up, ys)).true_to_shape();
    let rising =
        |places: &[f64], rank: usize| if places[0] < places[1] { rank } else { places.len() - 1 - rank };
    let colour = |cell: usize| {
        let level =
            levels[rising(xs, cell % xs.len()) * ys.len() + rising(ys, ys.len() - 1 - cell / xs.len())]?;
        Some(shade((level - bar.ends[0]) / (bar.ends[1] - bar.ends[0])))
    };
    panel.marks.push(Mark::Cells {
        corner: axes.corner,
        size: axes.size,
        columns: xs.len(),
        colours: (0..levels.len()).map(colour).collect(),
    });
    let height = axes.size[1].max(200.0);
    colour_bar(
        panel,
        [axes.corner[0] + axes.size[0] + 16.0, axes.corner[1] + 0.5 * (axes.size[1] - height)],
        height,
        &bar,
        shade,
    );

    if antenna.has_ground && up == 2 {
        axes.curve(panel, axes.x.ends.map(|x| (x, 0.0)), Pen::new(EARTH, 2.0));
    }
    let place = |point: Vector| axes.place(point[across], point[up]);
    let is_shown = |at: &[f64; 2]| axes.clipped([*at; 2]).is_some();
    // A dark core with a light edge shows on every colour. Many dots would hide the field, and so are smaller.
    let dot = if antenna.currents.len() > 300 { 0.25 } else { 0.5 };
    for (colour, width) in [(WHITE, 3.6), (INK, 1.6)] {
        for ends in antenna.wires.iter().filter_map(|piece| axes.clipped(piece.ends.map(place))) {
            panel.marks.push(if ends[0] == ends[1] {
                Mark::Dot(ends[0], 0.9 * width, colour)
            } else {
                Mark::Line(ends.to_vec(), Pen::new(colour, width))
            });
        }
        panel.marks.extend(
            some_dots(&antenna.currents)
                .map(place)
                .filter(is_shown)
                .map(|at| Mark::Dot(at, 1.4 * dot * width, colour)),
        );
    }
    panel.marks.extend(
        some_dots(&antenna.ports).map(place).filter(is_shown).map(|at| Mark::Dot(at, 5.0 * dot, ORANGE)),
    );
    axes.frame(panel);
}
