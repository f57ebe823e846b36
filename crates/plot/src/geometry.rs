//! The antenna from the sides that show something of it.

use poynting_green::units::readable;
use poynting_green::{Error, Result, Vector};
use poynting_study::Outline;

use crate::axes::{Axes, Axis, BAR_WIDTH, colour_bar};
use crate::panel::{BLUE, EARTH, GREEN, Mark, Panel, Pen, WIDTH, current_shade, range, rounded};
use crate::picture::Picture;

/// The most dots of one kind that are drawn, and the most pieces of wire whose currents a page shows under the pointer.
const MOST_DOTS: usize = 3000;

/// With more ports than this, each is only a dot.
const MOST_MARKED_PORTS: usize = 64;

/// Each view, with the axes that run across it and up it.
const VIEWS: [(&str, [usize; 2]); 3] = [("From above", [0, 1]), ("From −y", [0, 2]), ("From +x", [1, 2])];

pub(crate) const AXIS_NAMES: [&str; 3] = ["x (m)", "y (m)", "z (m)"];

/// The antenna from above and from two sides, without the views that show it edge on. Wires are coloured by their current,
/// other currents are blue dots, and ports are green.
pub fn geometry(outline: &Outline) -> Result<Picture> {
    Ok(Picture::new(readable(outline.frequency.hertz(), "Hz"), views(outline)?))
}

/// The greatest current on the wires.
pub(crate) fn strongest(outline: &Outline) -> f64 {
    outline.wires.iter().map(|piece| piece.current).fold(f64::MIN_POSITIVE, f64::max)
}

/// As many of some points as can be drawn. They are picked by the golden ratio, since even steps would make stripes.
pub(crate) fn some_dots(points: &[Vector]) -> impl Iterator<Item = Vector> {
    let share = MOST_DOTS as f64 / points.len() as f64;
    points
        .iter()
        .enumerate()
        .filter(move |(index, _)| (*index as f64 * 0.618_033_988_749_895).fract() < share)
        .map(|(_, point)| *point)
}

pub(crate) fn views(outline: &Outline) -> Result<Vec<Panel>> {
    let points = || outline.wires.iter().flat_map(|piece| piece.ends).chain(outline.currents.iter().copied());
    if points().next().is_none() {
        return Err(Error::invalid("there are no currents"));
    }
    let mut spans = [0, 1, 2].map(|axis| range(points().map(|point| point[axis])));
    spans[2] = range(spans[2].into_iter().chain(outline.has_ground.then_some(0.0)));
    let widths = spans.map(|[low, high]| high - low);
    let widest = Some(widths.into_iter().fold(0.0, f64::max))
        .filter(|&widest| widest > 0.0)
        .unwrap_or(outline.frequency.wavelength());
    let extent =
        |&(_, axes): &(&str, [usize; 2])| axes.iter().filter(|&&axis| widths[axis] > 0.02 * widest).count();
    let most = VIEWS.iter().map(extent).max().unwrap_or(0);
    let shown = VIEWS.iter().filter(|view| extent(view) == most).take(if most == 2 { 3 } else { 1 });
    Ok(shown.map(|&(title, axes)| view(outline, title, axes, axes.map(|axis| spans[axis]), widest)).collect())
}

fn view(
    outline: &Outline,
    title: &str,
    [across, up]: [usize; 2],
    spans: [[f64; 2]; 2],
    widest: f64,
) -> Panel {
    let has_wires = !outline.wires.is_empty();
    let note = if has_wires {
        "The colour is the current, and ports are green"
    } else {
        "Currents are blue, and ports are green"
    };
    let mut panel = Panel::new([WIDTH, 400.0], title, note);
    // One scale for both axes keeps the shape.
    let size =
        Axes::filling(&panel, [BAR_WIDTH, 0.0], Axis::new("", [0.0, 1.0]), Axis::new("", [0.0, 1.0])).size;
    let scale = [0, 1]
        .map(|axis| (spans[axis][1] - spans[axis][0]).max(0.1 * widest) / size[axis])
        .into_iter()
        .fold(0.0, f64::max);
    let axis = |index: usize, name| {
        Axis::new(
            name,
            [-0.56, 0.56]
                .map(|share| spans[index][0].midpoint(spans[index][1]) + share * scale * size[index]),
        )
    };
    let axes = Axes::filling(&panel, [BAR_WIDTH, 0.0], axis(0, AXIS_NAMES[across]), axis(1, AXIS_NAMES[up]));
    let place = |point: Vector| axes.place(point[across], point[up]);
    if outline.has_ground && up == 2 {
        let [_, surface] = axes.place(0.0, 0.0);
        panel.marks.push(Mark::Box(
            [axes.corner[0], surface],
            [size[0], axes.corner[1] + size[1] - surface],
            [0xf1, 0xe9, 0xdc],
        ));
        panel.line(axes.x.ends.map(|x| axes.place(x, 0.0)), Pen::new(EARTH, 1.5));
    }
    axes.grid(&mut panel);

    let (greatest, mut pieces) = (strongest(outline), Vec::from_iter(&outline.wires));
    // Where wires hide one another, the stronger shows.
    pieces.sort_by(|a, b| a.current.total_cmp(&b.current));
    let width = if pieces.len() > MOST_DOTS { 1.5 } else { 3.5 };
    for piece in &pieces {
        let (ends, colour) = (piece.ends.map(place), current_shade(piece.current / greatest));
        let is_end_on =
            piece.ends[0][across] == piece.ends[1][across] && piece.ends[0][up] == piece.ends[1][up];
        panel.marks.push(if is_end_on {
            Mark::Dot(ends[0], 0.8 * width, colour)
        } else {
            Mark::Line(ends.to_vec(), Pen::new(colour, width))
        });
    }
    panel.marks.extend(some_dots(&outline.currents).map(|point| Mark::Dot(place(point), 1.8, BLUE)));
    for port in some_dots(&outline.ports).map(place) {
        if outline.ports.len() > MOST_MARKED_PORTS {
            panel.marks.push(Mark::Dot(port, 1.2, GREEN))
        } else {
            panel.marker(port, GREEN)
        }
    }
    axes.frame(&mut panel);

    if has_wires {
        let (unit, amperes) =
            [("A", 1.0), ("mA", 1e-3)].into_iter().find(|unit| greatest >= unit.1).unwrap_or(("µA", 1e-6));
        let bar = Axis::new(&format!("Peak current ({unit})"), [0.0, greatest / amperes]);
        colour_bar(&mut panel, [WIDTH - BAR_WIDTH - 12.0, axes.corner[1]], size[1], &bar, current_shade);
        panel.reads(&[("x", "m"), ("y", "m"), ("z", "m"), ("Current", unit)]);
        let read = pieces.iter().rev().step_by(pieces.len().div_ceil(MOST_DOTS)).map(|piece| {
            let middle = 0.5 * (piece.ends[0] + piece.ends[1]);
            let values = middle
                .iter()
                .map(|&metres| if metres.abs() < 1e-9 * widest { 0.0 } else { metres })
                .chain([piece.current / amperes]);
            (place(middle), values.map(|value| rounded(value, 4)).collect())
        });
        panel.readings.rows = read.collect();
    }
    panel
}
