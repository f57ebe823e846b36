//! A cut as a polar chart, or on straight axes.

use poynting_green::units::significant;

use super::cut::{Circle, Cut, Lobe, Sample};
use super::levels::{HALF_POWER, Scale};
use crate::axes::{Axes, Axis};
use crate::panel::{
    Anchor, EARTH, GREEN, GREY, INK, ORANGE, Panel, Pen, Point, WIDTH, between, polar, range,
};

const PART_PENS: [Pen; 2] = [Pen::new(ORANGE, 1.8).dashed(7.0, 5.0), Pen::new(GREEN, 1.8).dashed(2.5, 3.5)];

/// The most angles whose values a page shows under the pointer.
const MOST_READINGS: usize = 361;

/// A cut, with what is marked on it.
pub(super) struct CutChart<'a> {
    pub(super) cut: &'a Cut,
    pub(super) lobe: Option<Lobe>,
    pub(super) scale: Scale,
    /// The same cut of a pinned result, with the decibels by which its peak is higher.
    pub(super) pinned: Option<(Cut, f64)>,
}

/// An angle between −180° and 180°.
pub(super) fn signed(degrees: f64) -> f64 {
    180.0 - (180.0 - degrees).rem_euclid(360.0)
}

pub(super) fn degrees(angle: f64) -> String {
    format!("{}°", significant((angle * 100.0).round() / 100.0, 6))
}

impl CutChart<'_> {
    /// Whether its angles are told as elevations.
    fn is_of_sky(&self) -> bool {
        self.cut.circle.is_of_sky(self.cut.has_ground)
    }

    fn angle_name(&self) -> &'static str {
        match self.cut.circle {
            Circle::Meridian(_) if self.is_of_sky() => "Elevation",
            Circle::Meridian(_) => "θ",
            Circle::Cone(_) => "φ",
        }
    }

    /// An angle as it is told.
    fn told(&self, angle: f64) -> f64 {
        match self.cut.circle {
            Circle::Meridian(_) if self.is_of_sky() => 90.0 - signed(angle).abs(),
            Circle::Meridian(_) => signed(angle),
            Circle::Cone(_) => angle.rem_euclid(360.0),
        }
    }

    /// The level at the outer ring.
    fn top(&self) -> f64 {
        self.pinned.as_ref().map_or(0.0, |&(_, lead)| lead.max(0.0))
    }

    fn panel(&self, height: f64) -> Panel {
        let title = match self.cut.circle {
            Circle::Meridian(phi) if self.is_of_sky() => format!("Elevation, at φ = {}", degrees(phi)),
            Circle::Meridian(phi) => format!("θ from +z, at φ = {}", degrees(phi)),
            Circle::Cone(theta) if self.cut.has_ground => {
                format!("φ from +x, at an elevation of {}", degrees(90.0 - theta))
            }
            Circle::Cone(theta) => format!("φ from +x, at θ = {}", degrees(theta)),
        };
        let reference =
            if self.scale.unit == "dB" { "the peak".into() } else { self.scale.spell(self.top()) };
        Panel::new([WIDTH, height], &title, &format!("{} in dB from {reference}", self.scale.name))
    }

    /// A whole circle, or over ground its upper half.
    pub(super) fn polar(&self) -> Panel {
        let (height, middle, radius, last) =
            if self.is_of_sky() { (362.0, 274.0, 200.0, 180.0) } else { (470.0, 232.0, 156.0, 360.0) };
        let (mut panel, centre) = (self.panel(height), [0.5 * WIDTH, middle]);
        let bearing =
            |angle: f64| if matches!(self.cut.circle, Circle::Meridian(_)) { 90.0 - angle } else { angle };
        for ring in 1..=4 {
            let pen = if ring == 4 { Pen::FRAME } else { Pen::GRID };
            panel.line(
                between(0.0, last, 120).map(|turn| polar(centre, radius * f64::from(ring) / 4.0, turn)),
                pen,
            );
        }
        let spokes = between(0.0, last, 12).take(if self.is_of_sky() { 13 } else { 12 });
        for turn in spokes {
            panel.line([centre, polar(centre, radius, turn)], Pen::GRID);
            let reach = radius + 12.0 + 8.0 * turn.to_radians().cos().abs();
            panel.label(polar(centre, reach, turn), degrees(self.told(bearing(turn))), Anchor::Middle, GREY);
        }
        if let Circle::Meridian(phi) = self.cut.circle
            && self.is_of_sky()
        {
            panel.line([-radius, radius].map(|x| [centre[0] + x, centre[1] + 1.0]), Pen::new(EARTH, 3.0));
            for (x, anchor, side) in [(radius, Anchor::End, phi), (-radius, Anchor::Start, phi + 180.0)] {
                panel.label(
                    [centre[0] + x, centre[1] + 18.0],
                    format!("φ = {}", degrees(side.rem_euclid(360.0))),
                    anchor,
                    GREY,
                );
            }
        }
        // The rings' numbers go where the lobe is not.
        let away = if self.is_of_sky() {
            97.5
        } else {
            30.0 * (self.lobe.map_or(0.0, |lobe| bearing(lobe.top.angle)) / 30.0).round() + 135.0
        };
        for ring in 1..4 {
            panel.label(
                polar(centre, radius * f64::from(4 - ring) / 4.0, away),
                format!("−{}", self.scale.depth() * f64::from(ring) / 4.0),
                Anchor::Middle,
                GREY,
            );
        }
        let place = |angle: f64, level: f64| {
            polar(centre, radius * (1.0 + (level - self.top()) / self.scale.depth()).max(0.0), bearing(angle))
        };
        self.draw(&mut panel, place);
        panel
    }

    /// The same on straight axes, for a few degrees.
    pub(super) fn straight(&self) -> Panel {
        let (mut panel, ends) = (self.panel(400.0), range(self.cut.known().map(|sample| sample.angle)));
        let name = format!("{} (degrees)", self.angle_name());
        // Elevations rise to the right, while θ falls.
        let x = if self.is_of_sky() {
            Axis::of_angle(&name, [90.0 - ends[1], 90.0 - ends[0]], 6.5)
                .relabelled(|angle| self.told(90.0 - angle))
        } else {
            Axis::of_angle(&name, ends, 6.5)
        };
        let axes = Axes::filling(&panel, [0.0, 46.0], x, Axis::new("dB", [-self.scale.depth(), 2.0]));
        axes.grid(&mut panel);
        axes.frame(&mut panel);
        panel.readings.is_along_x = true;
        self.draw(&mut panel, |angle, level| {
            axes.place(
                if self.is_of_sky() { 90.0 - angle } else { angle },
                (level - self.top()).max(-self.scale.depth()),
            )
        });
        panel
    }

    /// The curves, the marks and the notes, given the place of an angle and a level.
    fn draw(&self, panel: &mut Panel, place: impl Fn(f64, f64) -> Point) {
        let mut curve = |cut: &Cut, level: &dyn Fn(&Sample) -> f64, pen: Pen| {
            let points = cut
                .samples
                .iter()
                .map(|sample| (!level(sample).is_nan()).then(|| place(sample.angle, level(sample))));
            panel.broken_line(points, pen);
        };
        if let Some((pinned, lead)) = &self.pinned {
            curve(pinned, &|sample| sample.total + lead, Pen::PINNED);
        }
        curve(self.cut, &|sample| sample.total, Pen::CURVE);
        let names = self.cut.polarizations.names();
        let shows =
            |part: usize| self.cut.samples.iter().any(|sample| sample.parts[part] > -self.scale.depth());
        let mut entries = vec![(Pen::CURVE, "total".to_owned())];
        match [shows(0), shows(1)] {
            [true, true] => (0..2).for_each(|part| {
                curve(self.cut, &|sample| sample.parts[part], PART_PENS[part]);
                entries.push((PART_PENS[part], names[part].into()));
            }),
            [false, false] => {}
            // A lone polarisation would only hide the total.
            [_, is_second] => {
                entries[0].1 =
                    format!("all {}, none {}", names[usize::from(is_second)], names[usize::from(!is_second)])
            }
        }
        entries.extend(self.pinned.as_ref().map(|_| (Pen::PINNED, "pinned".into())));
        panel.legend(panel.size[1] - 36.0, &entries);

        if let Some(lobe @ Lobe { top, edges }) = self.lobe {
            edges
                .into_iter()
                .flatten()
                .filter(|edge| !self.is_of_sky() || edge.abs() < 90.0)
                .for_each(|edge| panel.ring(place(edge, top.total + HALF_POWER)));
            panel.marker(place(top.angle, top.total), INK);
            let width = lobe
                .width()
                .map(|width| format!("; ○ half power, {}° apart", significant(width, 3)))
                .unwrap_or_default();
            let note =
                format!("● {} at {}{width}", self.scale.spell(top.total), degrees(self.told(top.angle)));
            panel.fitted_text(panel.size[1] - 10.0, &note, 13.0, INK);
        } else {
            panel.fitted_text(panel.size[1] - 10.0, "There is next to no field along this cut", 13.0, INK);
        }

        let unit = self.scale.unit;
        panel.reads(&[(self.angle_name(), "°"), (self.scale.name, unit), (names[0], unit), (names[1], unit)]);
        let figure = |level: f64| {
            if level > -2.0 * self.scale.depth() {
                (100.0 * (self.scale.top + level)).round() / 100.0
            } else {
                f64::NAN
            }
        };
        let known = self.cut.known().step_by(self.cut.known().count().div_ceil(MOST_READINGS).max(1));
        let row = |sample: &Sample| {
            let values = vec![
                (1e3 * self.told(sample.angle)).round() / 1e3,
                figure(sample.total),
                figure(sample.parts[0]),
                figure(sample.parts[1]),
            ];
            (place(sample.angle, sample.total), values)
        };
        panel.readings.rows = known.map(row).collect();
    }
}
