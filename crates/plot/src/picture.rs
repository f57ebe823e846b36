//! Panels under one title, as SVG or PNG.

use std::path::Path;

use poynting_green::Result;

use crate::panel::{INK, Mark, Panel, Point, WIDTH};
use crate::{raster, svg};

/// The most directions or points that one picture shows.
pub(crate) const MOST_CELLS: usize = 300_000;

const TITLE_HEIGHT: f64 = 36.0;

/// The room beside each panel.
const MARGIN: f64 = 10.0;

/// A finished drawing, which can be written in either format.
#[derive(Clone)]
pub struct Picture {
    title: String,
    panels: Vec<Panel>,
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Picture").field("title", &self.title).finish_non_exhaustive()
    }
}

impl Picture {
    /// The panels fill rows of two.
    pub(crate) fn new(title: String, panels: Vec<Panel>) -> Self {
        Self { title, panels }
    }

    /// The same picture, with the name of a file before the frequency in its title.
    #[must_use]
    pub fn with_file_name(self, path: impl AsRef<Path>) -> Self {
        let name = path.as_ref().file_name().unwrap_or_default().to_string_lossy();
        Self { title: format!("{name}, {}", self.title), ..self }
    }

    /// The picture as an SVG document.
    pub fn svg(&self) -> String {
        self.laid_out(|size, parts| svg::document(size, "", parts))
    }

    /// The picture as a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        self.laid_out(|size, parts| raster::png(size, parts))
    }

    /// Hands `draw` the whole size, and each part's marks with their corner.
    fn laid_out<T>(&self, draw: impl FnOnce(Point, Vec<(Point, &[Mark])>) -> T) -> T {
        let width_of = |row: &[&Panel]| row.iter().map(|panel| panel.size[0]).sum::<f64>();
        let mut rows = Vec::<Vec<&Panel>>::new();
        for panel in &self.panels {
            match rows.last_mut().filter(|row| width_of(row) + panel.size[0] <= 2.0 * WIDTH) {
                Some(row) => row.push(panel),
                None => rows.push(vec![panel]),
            }
        }
        let with_margins = |row: &[&Panel]| width_of(row) + 2.0 * MARGIN * row.len() as f64;
        let width = rows.iter().map(|row| with_margins(row)).fold(WIDTH, f64::max);
        let mut heading = Panel::new([width, TITLE_HEIGHT], "", "");
        heading.fitted_text(26.0, &self.title, 18.0, INK);
        let (mut parts, mut y) = (vec![([0.0; 2], &heading.marks[..])], TITLE_HEIGHT);
        for row in &rows {
            let mut x = 0.5 * (width - with_margins(row)) + MARGIN;
            for panel in row {
                parts.push(([x, y], &panel.marks));
                x += panel.size[0] + 2.0 * MARGIN;
            }
            y += row.iter().map(|panel| panel.size[1]).fold(0.0, f64::max) + 8.0;
        }
        draw([width, y], parts)
    }
}
