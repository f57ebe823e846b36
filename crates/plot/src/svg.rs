//! Marks as SVG.

use std::fmt::Write;

use base64::Engine;
use serde_json::{Value, json};

use crate::panel::{Anchor, Colour, Mark, Panel, Pen, Point, Readings};

/// Text as text, whatever it holds. XML has no place for control characters.
pub(crate) fn escaped(text: &str) -> String {
    let plain =
        text.replace(|c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A document, or with some further attributes an element of a page.
pub(crate) fn document<'a>(
    [width, height]: Point,
    attributes: &str,
    parts: impl IntoIterator<Item = (Point, &'a [Mark])>,
) -> String {
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" \
         font-family=\"system-ui,'DejaVu Sans',sans-serif\" stroke-linejoin=\"round\"{attributes}>\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>"
    );
    for ([x, y], marks) in parts {
        // Writing to a string cannot fail.
        _ = write!(svg, "\n<g transform=\"translate({x} {y})\">");
        marks.iter().for_each(|mark| _ = write_mark(&mut svg, mark));
        svg += "</g>";
    }
    svg + "</svg>\n"
}

/// A panel for a page, with its values for the pointer.
pub(crate) fn element(panel: &Panel) -> String {
    let mut attributes = format!(" role=\"img\" aria-label=\"{}\"", escaped(&panel.title));
    if !panel.readings.rows.is_empty() {
        _ = write!(attributes, " data-readings=\"{}\"", escaped(&readings(&panel.readings)));
    }
    document(panel.size, &attributes, [([0.0; 2], &panel.marks[..])])
}

/// As JSON. A row has its x and y, and then its values.
fn readings(Readings { labels, rows, is_along_x }: &Readings) -> String {
    let head = json!({ "labels": labels, "isAlongX": is_along_x });
    let mut text = format!("{{\"head\":{head},\"rows\":[");
    for ([x, y], values) in rows {
        _ = write!(text, "[{},{}", (10.0 * x).round() / 10.0, (10.0 * y).round() / 10.0);
        values.iter().for_each(|value| {
            _ = if value.is_finite() { write!(text, ",{value}") } else { write!(text, ",{}", Value::Null) }
        });
        text += "],";
    }
    text.trim_end_matches(',').to_owned() + "]}"
}

fn write_mark(svg: &mut String, mark: &Mark) -> std::fmt::Result {
    match mark {
        Mark::Line(points, Pen { colour, width, dashes }) => {
            write!(svg, "<polyline fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\" ", hex(*colour))?;
            dashes.iter().try_for_each(|[dash, gap]| write!(svg, "stroke-dasharray=\"{dash} {gap}\" "))?;
            svg.push_str("points=\"");
            points.iter().try_for_each(|[x, y]| write!(svg, "{x:.1},{y:.1} "))?;
            write!(svg, "\"/>")
        }
        Mark::Box([x, y], [width, height], colour) => {
            write!(
                svg,
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{}\"/>",
                hex(*colour)
            )
        }
        Mark::Dot([x, y], radius, colour) => {
            write!(svg, "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{}\"/>", hex(*colour))
        }
        Mark::Text { at: [x, y], text, size, anchor, colour } => {
            let side = match anchor {
                Anchor::Start => "start",
                Anchor::End => "end",
                Anchor::Middle | Anchor::Upright => "middle",
            };
            let turn = if *anchor == Anchor::Upright {
                format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"")
            } else {
                String::new()
            };
            write!(
                svg,
                "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" text-anchor=\"{side}\" fill=\"{}\"{turn}>{}</text>",
                hex(*colour),
                escaped(text)
            )
        }
        Mark::Cells { corner: [x, y], size: [width, height], columns, colours } => write!(
            svg,
            "<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" preserveAspectRatio=\"none\" \
             style=\"image-rendering:pixelated\" href=\"data:image/png;base64,{}\"/>",
            base64::engine::general_purpose::STANDARD
                .encode(bitmap(*columns, colours).map_err(|_| std::fmt::Error)?)
        ),
    }
}

/// Cells as a PNG with a pixel for each, which is a hundredth of their size as rectangles.
fn bitmap(columns: usize, colours: &[Option<Colour>]) -> Result<Vec<u8>, png::EncodingError> {
    let pixels: Vec<_> = colours
        .iter()
        .map(|cell| cell.map_or([0; 4], |[red, green, blue]| [red, green, blue, 255]))
        .collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, columns as u32, (colours.len() / columns) as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(pixels.as_flattened())?;
    Ok(file)
}
