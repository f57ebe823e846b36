//! Marks as a PNG file, through kuva's rasteriser.

use kuva::prelude::PngBackend;
use kuva::render::color::Color;
use kuva::render::render::{Primitive, Scene, TextAnchor};
use poynting_green::{Error, Result};

use crate::panel::{Anchor, Colour, Mark, Pen, Point};

/// A PNG is this much finer than the SVG's own size, which keeps its text sharp.
const PIXELS_PER_UNIT: f64 = 1.5;

pub(crate) fn png<'a>(
    [width, height]: Point,
    parts: impl IntoIterator<Item = (Point, &'a [Mark])>,
) -> Result<Vec<u8>> {
    let mut scene = Scene::new(width, height);
    for (offset, marks) in parts {
        marks.iter().for_each(|mark| add(&mut scene, offset, mark));
    }
    PngBackend::new().with_scale(PIXELS_PER_UNIT as f32).render_scene(&scene).map_err(Error::Unavailable)
}

const fn paint([red, green, blue]: Colour) -> Color {
    Color::Rgb(red, green, blue)
}

fn add(scene: &mut Scene, [left, top]: Point, mark: &Mark) {
    // Boxes end on whole pixels, or seams would show between them.
    let snapped = |place: f64| (place * PIXELS_PER_UNIT).round() / PIXELS_PER_UNIT;
    let mut fill_box = |corners: [Point; 2], colour| {
        let [from, to] = corners.map(|[x, y]| [left + x, top + y].map(snapped));
        let (stroke, stroke_width, opacity) = Default::default();
        scene.add(Primitive::Rect {
            x: from[0],
            y: from[1],
            width: to[0] - from[0],
            height: to[1] - from[1],
            fill: paint(colour),
            stroke,
            stroke_width,
            opacity,
        });
    };
    match mark {
        &Mark::Box(corner, size, colour) => {
            fill_box([corner, [corner[0] + size[0], corner[1] + size[1]]], colour)
        }
        Mark::Cells { corner, size, columns, colours } => {
            let cell = [size[0] / *columns as f64, size[1] / (colours.len() / columns) as f64];
            for (index, colour) in colours.iter().enumerate() {
                let at = |past: usize| {
                    [
                        corner[0] + cell[0] * (index % columns + past) as f64,
                        corner[1] + cell[1] * (index / columns + past) as f64,
                    ]
                };
                colour.iter().for_each(|&colour| fill_box([at(0), at(1)], colour));
            }
        }
        Mark::Line(points, Pen { colour, width, dashes }) => {
            for part in dashes.map_or_else(|| vec![points.clone()], |dashes| cut_into_dashes(points, dashes))
            {
                let points = part.iter().map(|[x, y]| (left + x, top + y)).collect();
                scene.add(Primitive::PolyLine {
                    points,
                    stroke: paint(*colour),
                    stroke_width: *width,
                    stroke_dasharray: None,
                });
            }
        }
        &Mark::Dot([x, y], r, colour) => {
            let (fill_opacity, stroke, stroke_width) = Default::default();
            scene.add(Primitive::Circle {
                cx: left + x,
                cy: top + y,
                r,
                fill: paint(colour),
                fill_opacity,
                stroke,
                stroke_width,
            });
        }
        Mark::Text { at: [x, y], text, size, anchor, colour } => scene.add(Primitive::Text {
            x: left + x,
            y: top + y,
            // kuva would read what stands between two dollar signs as a formula.
            content: text.replace('$', "\\$").replace(char::is_control, " "),
            size: *size as u32,
            anchor: match anchor {
                Anchor::Start => TextAnchor::Start,
                Anchor::End => TextAnchor::End,
                Anchor::Middle | Anchor::Upright => TextAnchor::Middle,
            },
            rotate: (*anchor == Anchor::Upright).then_some(-90.0),
            bold: false,
            color: Some(paint(*colour)),
        }),
    }
}

/// kuva would begin its dashes anew at every point of a line.
fn cut_into_dashes(points: &[Point], lengths: [f64; 2]) -> Vec<Vec<Point>> {
    let (mut parts, mut left) = (vec![vec![points[0]]], lengths[0]);
    for &[from, to] in points.array_windows() {
        let (length, mut done) = ((to[0] - from[0]).hypot(to[1] - from[1]), 0.0);
        while length - done > left {
            done += left;
            let cut = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * done / length);
            parts.last_mut().into_iter().for_each(|part| part.push(cut));
            left = lengths[parts.len() % 2];
            parts.push(vec![cut]);
        }
        left -= length - done;
        parts.last_mut().into_iter().for_each(|part| part.push(to));
    }
    parts.into_iter().step_by(2).collect()
}
