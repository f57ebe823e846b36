//! Straight axes, and bars of colour.

use poynting_green::units::significant;

use crate::panel::{Anchor, Colour, GREY, INK, Mark, Panel, Pen, Point, TEXT_SIZE, between, text_width};

/// What one direction of a chart shows.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    name: String,
    /// The values at the left and the right, or at the bottom and the top.
    pub(crate) ends: [f64; 2],
    ticks: Vec<(f64, String)>,
}

/// A step of 1, 2 or 5 times a power of ten, of which a span holds at most `most`.
fn round_step(span: f64, most: f64) -> f64 {
    let power = 10_f64.powf((span / most).log10().floor());
    [1.0, 2.0, 5.0]
        .map(|times| times * power)
        .into_iter()
        .find(|step| span / step <= most)
        .unwrap_or(10.0 * power)
}

impl Axis {
    /// One with round numbers between its ends, which must differ.
    pub(crate) fn new(name: &str, ends: [f64; 2]) -> Self {
        Self::with_step(name, ends, round_step((ends[1] - ends[0]).abs(), 6.5))
    }

    /// One that holds a range of values, with a little room. A range of no width gets some.
    pub(crate) fn holding(name: &str, [low, high]: [f64; 2]) -> Self {
        let room = (0.05 * (high - low)).max(1e-4 * low.abs().max(high.abs())).max(1e-12);
        Self::new(name, [low - room, high + room])
    }

    /// One of degrees, whose steps divide a right angle where they can.
    pub(crate) fn of_angle(name: &str, ends: [f64; 2], most_ticks: f64) -> Self {
        let span = (ends[1] - ends[0]).abs();
        let step = [15.0, 30.0, 45.0, 90.0]
            .into_iter()
            .find(|step| span / step <= most_ticks)
            .filter(|_| span >= 60.0);
        step.map_or_else(|| Self::new(name, ends), |step| Self::with_step(name, ends, step))
    }

    fn with_step(name: &str, ends: [f64; 2], step: f64) -> Self {
        let [first, last] =
            [(ends[0].min(ends[1]) / step - 1e-9).ceil(), (ends[0].max(ends[1]) / step + 1e-9).floor()];
        let values = between(first, last, (last - first).clamp(0.0, 20.0) as usize).map(|count| count * step);
        Self { name: name.into(), ends, ticks: values.map(|value| (value, significant(value, 9))).collect() }
    }

    /// The same, with other numbers written at its ticks.
    pub(crate) fn relabelled(mut self, shown: impl Fn(f64) -> f64) -> Self {
        self.ticks.iter_mut().for_each(|(value, text)| *text = significant(shown(*value), 9));
        self
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.ends[0]) / (self.ends[1] - self.ends[0])
    }
}

/// Two axes on a box of a panel.
pub(crate) struct Axes {
    pub(crate) corner: Point,
    pub(crate) size: Point,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
}

impl Axes {
    /// Those that fill a panel under its titles, but for some room at the right and at the bottom.
    pub(crate) fn filling(panel: &Panel, [right, bottom]: Point, x: Axis, y: Axis) -> Self {
        let corner = [68.0, 50.0];
        Self {
            corner,
            size: [panel.size[0] - corner[0] - right - 22.0, panel.size[1] - corner[1] - bottom - 46.0],
            x,
            y,
        }
    }

    /// The same with one scale for both axes, unless one would then be under a fifth of its length.
    pub(crate) fn true_to_shape(self) -> Self {
        let spans = [&self.x, &self.y].map(|axis| (axis.ends[1] - axis.ends[0]).abs());
        let scale = (self.size[0] / spans[0]).min(self.size[1] / spans[1]);
        let size = [0, 1].map(|axis| (scale * spans[axis]).max(0.2 * self.size[axis]));
        let thin = |axis: Axis, index: usize| {
            Axis::with_step(&axis.name, axis.ends, round_step(spans[index], (size[index] / 45.0).max(4.2)))
        };
        Self {
            corner: [0, 1].map(|axis| self.corner[axis] + 0.5 * (self.size[axis] - size[axis])),
            size,
            x: thin(self.x, 0),
            y: thin(self.y, 1),
        }
    }

    pub(crate) fn place(&self, x: f64, y: f64) -> Point {
        [
            self.corner[0] + self.size[0] * self.x.share(x),
            self.corner[1] + self.size[1] * (1.0 - self.y.share(y)),
        ]
    }

    /// The part of a straight line that lies on the box.
    pub(crate) fn clipped(&self, [from, to]: [Point; 2]) -> Option<[Point; 2]> {
        let mut shares = [0.0_f64, 1.0_f64];
        for axis in 0..2 {
            let (step, edges) =
                (to[axis] - from[axis], [self.corner[axis], self.corner[axis] + self.size[axis]]);
            if step == 0.0 {
                (edges[0] - 1e-6..=edges[1] + 1e-6).contains(&from[axis]).then_some(())?;
            } else {
                let [a, b] = edges.map(|edge| (edge - from[axis]) / step);
                shares = [shares[0].max(a.min(b)), shares[1].min(a.max(b))];
            }
        }
        (shares[0] <= shares[1])
            .then(|| shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))))
    }

    /// A curve, as far as it lies on the box. It is broken where a value is not finite.
    pub(crate) fn curve(&self, panel: &mut Panel, points: impl IntoIterator<Item = (f64, f64)>, pen: Pen) {
        let places: Vec<_> = points.into_iter().map(|(x, y)| self.place(x, y)).collect();
        let mut run = Vec::<Point>::new();
        for &pair in
            places.array_windows::<2>().filter(|pair| pair.as_flattened().iter().all(|part| part.is_finite()))
        {
            let Some([from, to]) = self.clipped(pair) else { continue };
            if run.last().is_none_or(|last| (last[0] - from[0]).abs() + (last[1] - from[1]).abs() > 1e-6) {
                panel.line(std::mem::replace(&mut run, vec![from]), pen);
            }
            run.push(to);
        }
        panel.line(run, pen);
    }

    pub(crate) fn grid(&self, panel: &mut Panel) {
        self.x.ticks.iter().for_each(|&(x, _)| panel.line(self.y.ends.map(|y| self.place(x, y)), Pen::GRID));
        self.y.ticks.iter().for_each(|&(y, _)| panel.line(self.x.ends.map(|x| self.place(x, y)), Pen::GRID));
    }

    /// The box, with its numbers and its names.
    pub(crate) fn frame(&self, panel: &mut Panel) {
        let ([left, top], [width, height]) = (self.corner, self.size);
        let (right, bottom) = (left + width, top + height);
        panel.line([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], Pen::FRAME);
        for (value, text) in &self.x.ticks {
            let [x, _] = self.place(*value, 0.0);
            panel.line([[x, bottom], [x, bottom + 4.0]], Pen::FRAME);
            panel.label([x, bottom + 14.0], text, Anchor::Middle, GREY);
        }
        for (value, text) in &self.y.ticks {
            let [_, y] = self.place(0.0, *value);
            panel.line([[left - 4.0, y], [left, y]], Pen::FRAME);
            panel.label([left - 7.0, y], text, Anchor::End, GREY);
        }
        panel.label([left + 0.5 * width, bottom + 34.0], &self.x.name, Anchor::Middle, INK);
        let room = self.y.ticks.iter().map(|(_, text)| text_width(text, TEXT_SIZE)).fold(0.0, f64::max);
        panel.label([left - (room + 24.0).min(60.0), top + 0.5 * height], &self.y.name, Anchor::Upright, INK);
    }
}

/// The room that a [`colour_bar`] needs.
pub(crate) const BAR_WIDTH: f64 = 58.0;

/// An upright bar for the values of an axis, from a top left corner.
pub(crate) fn colour_bar(
    panel: &mut Panel,
    corner: Point,
    height: f64,
    axis: &Axis,
    shade: fn(f64) -> Colour,
) {
    let colours = between(1.0, 0.0, 127).map(|share| Some(shade(share))).collect();
    panel.marks.push(Mark::Cells { corner, size: [12.0, height], columns: 1, colours });
    for (value, text) in &axis.ticks {
        panel.label(
            [corner[0] + 16.0, corner[1] + height * (1.0 - axis.share(*value))],
            text,
            Anchor::Start,
            GREY,
        );
    }
    panel.label([corner[0] + BAR_WIDTH + 2.0, corner[1] + 0.5 * height], &axis.name, Anchor::Upright, INK);
}
