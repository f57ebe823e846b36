//! One chart as a list of marks. Places are in the units of an SVG, from the top left corner.

use poynting_green::units::significant;

pub(crate) type Point = [f64; 2];
pub(crate) type Colour = [u8; 3];

/// These are told apart with any kind of colour vision.
pub(crate) const BLUE: Colour = [0x00, 0x72, 0xb2];
pub(crate) const ORANGE: Colour = [0xd5, 0x5e, 0x00];
pub(crate) const GREEN: Colour = [0x00, 0x9e, 0x73];

pub(crate) const INK: Colour = [0x1c, 0x20, 0x24];
pub(crate) const GREY: Colour = [0x60, 0x66, 0x6e];
pub(crate) const FAINT: Colour = [0xd9, 0xdd, 0xe2];
pub(crate) const WHITE: Colour = [0xff; 3];
pub(crate) const EARTH: Colour = [0x8c, 0x6d, 0x46];

/// The width of every panel but a wide map. On a phone it shrinks to three quarters, and its text is still legible.
pub(crate) const WIDTH: f64 = 480.0;

pub(crate) const TEXT_SIZE: f64 = 13.0;

/// The width of an average letter, as a share of the text's size.
const LETTER: f64 = 0.56;

/// A line's points closer together than this cannot be told apart.
const FINEST: f64 = 0.5;

/// The colour of a share from 0 to 1, on a scale whose brightness rises evenly.
pub(crate) fn shade(share: f64) -> Colour {
    colorous::VIRIDIS.eval_continuous(share.clamp(0.0, 1.0)).as_array()
}

/// The same for a current, on a scale that stands out against white and against the other.
pub(crate) fn current_shade(share: f64) -> Colour {
    colorous::PLASMA.eval_continuous(0.85 * share.clamp(0.0, 1.0)).as_array()
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
    /// The lengths of a dash and of a gap.
    pub(crate) dashes: Option<[f64; 2]>,
}

impl Pen {
    pub(crate) const GRID: Self = Self::new(FAINT, 1.0);
    pub(crate) const FRAME: Self = Self::new(GREY, 1.0);
    pub(crate) const CURVE: Self = Self::new(BLUE, 2.5);
    /// That of a result which is pinned for comparison.
    pub(crate) const PINNED: Self = Self::new([0xa8, 0xad, 0xb4], 2.5);

    pub(crate) const fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    pub(crate) const fn dashed(self, dash: f64, gap: f64) -> Self {
        Self { dashes: Some([dash, gap]), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// In the middle, and reading upwards.
    Upright,
}

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Line(Vec<Point>, Pen),
    /// By its corner and its size.
    Box(Point, Point, Colour),
    /// By its centre and its radius.
    Dot(Point, f64, Colour),
    Text {
        at: Point,
        text: String,
        size: f64,
        anchor: Anchor,
        colour: Colour,
    },
    /// Rows of cells from the top, of which some may be empty.
    Cells {
        corner: Point,
        size: Point,
        columns: usize,
        colours: Vec<Option<Colour>>,
    },
}

/// The values that a page shows under the pointer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Readings {
    /// The name and the unit of each value.
    pub(crate) labels: Vec<(String, String)>,
    /// A place, and the values there. One that does not exist is not finite.
    pub(crate) rows: Vec<(Point, Vec<f64>)>,
    /// Whether only the pointer's x counts.
    pub(crate) is_along_x: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) size: Point,
    pub(crate) marks: Vec<Mark>,
    pub(crate) readings: Readings,
}

pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    LETTER * size * text.chars().count() as f64
}

impl Panel {
    /// An empty one, with a title and a line under that.
    pub(crate) fn new(size: Point, title: &str, subtitle: &str) -> Self {
        let mut panel = Self { title: title.into(), size, marks: Vec::new(), readings: Readings::default() };
        panel.fitted_text(20.0, title, 15.0, INK);
        panel.fitted_text(38.0, subtitle, TEXT_SIZE, GREY);
        panel
    }

    /// A centred line, which shrinks if it is long.
    pub(crate) fn fitted_text(&mut self, y: f64, text: &str, size: f64, colour: Colour) {
        let size = (size * (self.size[0] - 8.0) / text_width(text, size)).min(size).floor();
        let at = [0.5 * self.size[0], y];
        self.marks.extend((!text.is_empty()).then(|| Mark::Text {
            at,
            text: text.into(),
            size,
            anchor: Anchor::Middle,
            colour,
        }));
    }

    /// A number or an axis's name, whose middle is at the height of `at`.
    pub(crate) fn label(&mut self, [x, y]: Point, text: impl Into<String>, anchor: Anchor, colour: Colour) {
        let text = text.into().replace('-', "−");
        let at =
            if anchor == Anchor::Upright { [x + 0.35 * TEXT_SIZE, y] } else { [x, y + 0.35 * TEXT_SIZE] };
        self.marks.push(Mark::Text { at, text, size: TEXT_SIZE, anchor, colour });
    }

    pub(crate) fn line(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        let (mut kept, mut skipped) = (Vec::<Point>::new(), None);
        for point in points {
            let is_apart = kept
                .last()
                .is_none_or(|last| (point[0] - last[0]).abs() + (point[1] - last[1]).abs() >= FINEST);
            skipped = (!is_apart).then_some(point);
            kept.extend(is_apart.then_some(point));
        }
        kept.extend(skipped);
        self.marks.extend((kept.len() > 1).then_some(Mark::Line(kept, pen)));
    }

    /// A line that is broken wherever a point is missing.
    pub(crate) fn broken_line(&mut self, points: impl IntoIterator<Item = Option<Point>>, pen: Pen) {
        for run in Vec::from_iter(points).split(Option::is_none) {
            self.line(run.iter().copied().flatten(), pen);
        }
    }

    /// A dot with a white rim, which shows on any background.
    pub(crate) fn marker(&mut self, at: Point, colour: Colour) {
        self.marks.extend([Mark::Dot(at, 5.0, WHITE), Mark::Dot(at, 3.8, colour)]);
    }

    /// A ring, which marks a half-power point.
    pub(crate) fn ring(&mut self, at: Point) {
        self.marks.extend([Mark::Dot(at, 4.2, INK), Mark::Dot(at, 2.7, WHITE)]);
    }

    /// A centred row of pens with their names.
    pub(crate) fn legend(&mut self, y: f64, entries: &[(Pen, String)]) {
        let width = |(_, name): &(Pen, String)| 34.0 + text_width(name, TEXT_SIZE);
        let mut x = 0.5 * (self.size[0] - entries.iter().map(width).sum::<f64>()) + 4.0;
        for entry in entries {
            self.line([[x, y], [x + 20.0, y]], entry.0);
            let (at, text) = ([x + 24.0, y + 0.35 * TEXT_SIZE], entry.1.clone());
            self.marks.push(Mark::Text { at, text, size: TEXT_SIZE, anchor: Anchor::Start, colour: INK });
            x += width(entry);
        }
    }

    /// Names the values under the pointer.
    pub(crate) fn reads(&mut self, labels: &[(&str, &str)]) {
        self.readings.labels = labels.iter().map(|&(name, unit)| (name.into(), unit.into())).collect();
    }
}

/// The least and the greatest of some numbers.
pub(crate) fn range(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values
        .into_iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

/// A value to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    significant(value, digits).parse().unwrap_or(f64::NAN)
}

/// So many steps from one number to another, with both ends.
pub(crate) fn between(from: f64, to: f64, steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| from + (to - from) * step as f64 / steps.max(1) as f64)
}

/// The place at a distance from a centre, in a direction that is counted in degrees from the right, anticlockwise.
pub(crate) fn polar(centre: Point, radius: f64, degrees: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [centre[0] + radius * cos, centre[1] - radius * sin]
}
