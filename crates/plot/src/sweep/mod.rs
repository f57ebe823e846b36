//! SWR, impedance and gain against frequency.

mod rows;
mod smith;

use poynting_formats::SweepRow;
use poynting_green::units::{readable, significant};
use poynting_green::{Error, Result};
use poynting_study::Sweep;

pub(crate) use self::rows::SweepCharts;
use self::rows::{HEIGHT, MATCHED, is_sparse, reading, runs};
use self::smith::smith_chart;
use crate::axes::{Axes, Axis};
use crate::panel::{GREEN, INK, Mark, ORANGE, Panel, Pen, WIDTH, range, rounded};
use crate::picture::Picture;

/// The SWR's axis ends here, unless the whole sweep is so bad.
const WORST_SWR: f64 = 6.0;

/// An axis of decibels or ohms spans at least this.
const LEAST_SPAN: f64 = 0.05;

const BAND: [u8; 3] = [0xdf, 0xf3, 0xea];

/// A figure's name, and its value in a row.
type Curve = (&'static str, fn(&SweepRow) -> Option<f64>);

/// SWR with its 2:1 band, a Smith chart, impedance and peak gain, against frequency. It needs at least two frequencies.
pub fn sweep(sweep: &Sweep) -> Result<Picture> {
    let charts = SweepCharts::new(sweep, None, None);
    Ok(Picture::new(spell_band(charts.band), charts.panels()?))
}

fn spell_band([low, high]: [f64; 2]) -> String {
    format!("{} to {}", readable(low, "Hz"), readable(high, "Hz"))
}

impl SweepCharts<'_> {
    pub(crate) fn panels(&self) -> Result<Vec<Panel>> {
        let panels = [
            self.ratio_chart(),
            smith_chart(self),
            self.chart(
                "Impedance",
                "Ohms",
                &[("R", |row| row.impedance.resistance), ("X", |row| row.impedance.reactance)],
            ),
            self.chart("Peak gain", "dBi", &[("Gain", |row| row.gain_dbi)]),
            self.chart("Front to back", "dB", &[("Front to back", |row| row.front_to_back_db)]),
        ];
        let panels: Vec<_> = panels.into_iter().flatten().filter(|_| self.band[0] < self.band[1]).collect();
        if panels.is_empty() {
            Err(Error::invalid("a picture needs values at two or more frequencies"))
        } else {
            Ok(panels)
        }
    }

    /// The range of some curves, if the sweep has two values of one.
    fn reach(&self, curves: &[Curve]) -> Option<[f64; 2]> {
        let values = |rows: &[SweepRow], (_, value): &Curve| {
            Vec::from_iter(rows.iter().filter_map(value).filter(|value| value.is_finite()))
        };
        let all = curves
            .iter()
            .flat_map(|curve| [values(&self.rows, curve), values(&self.pinned, curve)])
            .flatten();
        curves.iter().any(|curve| values(&self.rows, curve).len() > 1).then(|| range(all))
    }

    fn axes(&self, panel: &Panel, y: Axis) -> Axes {
        Axes::filling(
            panel,
            [0.0, 22.0],
            Axis::new(&format!("Frequency ({})", self.unit.0), self.band.map(|hertz| hertz / self.unit.1)),
            y,
        )
    }

    fn chart(&self, title: &str, unit: &str, curves: &[Curve]) -> Option<Panel> {
        let mut panel = Panel::new([WIDTH, HEIGHT], title, "");
        // A figure that stays the same must not show its rounding.
        let [low, high] = self.reach(curves)?;
        let room = 0.5 * (LEAST_SPAN - (high - low)).max(0.0);
        let axes = self.axes(&panel, Axis::holding(unit, [low - room, high + room]));
        self.draw(&mut panel, &axes, if unit == "Ohms" { "Ω" } else { unit }, curves);
        Some(panel)
    }

    fn ratio_chart(&self) -> Option<Panel> {
        let (curves, bands): ([Curve; 1], _) =
            ([("SWR", |row| row.standing_wave_ratio)], self.sweep.matched_bands(MATCHED));
        let [least, greatest] = self.reach(&curves)?;
        let widest = bands
            .iter()
            .filter(|[from, to]| from < to)
            .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let note = widest.map_or(
            if bands.is_empty() {
                "No frequency of the sweep is under 2:1"
            } else {
                "The steps are too long to show the 2:1 band"
            }
            .into(),
            |&[from, to]| {
                let in_unit = |hertz: f64| significant(hertz / self.unit.1, 5);
                let is_sample = |hertz: f64| self.rows.iter().any(|row| row.frequency == hertz);
                let more = if is_sample(from) || is_sample(to) { " or more" } else { "" };
                let others =
                    if bands.len() > 1 { format!(", the widest of {}", bands.len()) } else { String::new() };
                let width = readable(rounded(to - from, 3), "Hz");
                format!(
                    "2:1 band: {} to {} {}, {width}{more}{others}",
                    in_unit(from),
                    in_unit(to),
                    self.unit.0
                )
            },
        );
        let mut panel = Panel::new([WIDTH, HEIGHT], &format!("SWR on {} Ω", self.sweep.reference), &note);
        let axes = self.axes(
            &panel,
            Axis::new("SWR", [1.0, (1.05 * greatest).clamp(1.1 * MATCHED, WORST_SWR.max(3.0 * least))]),
        );
        for band in bands {
            let [from, to] = band.map(|hertz| axes.place(hertz / self.unit.1, 0.0)[0]);
            panel.marks.push(Mark::Box([from, axes.corner[1]], [to - from, axes.size[1]], BAND));
        }
        self.draw(&mut panel, &axes, "", &curves);
        panel.line(axes.x.ends.map(|x| axes.place(x, MATCHED)), Pen::new(GREEN, 1.5).dashed(6.0, 4.0));
        let best = self.sweep.best_match()?;
        panel.marker(axes.place(self.frequency(best), best.standing_wave_ratio?), INK);
        Some(panel)
    }

    fn draw(&self, panel: &mut Panel, axes: &Axes, unit: &str, curves: &[Curve]) {
        axes.grid(panel);
        let pens = [Pen::CURVE, Pen::new(ORANGE, 2.5).dashed(8.0, 4.0)];
        for (rows, is_pinned) in [(&self.pinned, true), (&self.rows, false)] {
            for (&(_, value), pen) in curves.iter().zip(pens) {
                let pen = if is_pinned { Pen { dashes: pen.dashes, ..Pen::PINNED } } else { pen };
                // An infinite SWR leaves the chart at the top.
                let point = |row: &SweepRow| {
                    (row.frequency / self.unit.1, value(row).map_or(f64::NAN, |value| value.min(1e30)))
                };
                for run in runs(rows) {
                    axes.curve(panel, run.iter().map(point), pen);
                    let places =
                        run.iter().map(point).map(|(x, y)| axes.place(x, y)).filter(|_| is_sparse(run));
                    panel.marks.extend(
                        places
                            .filter(|&at| axes.clipped([at; 2]).is_some())
                            .map(|at| Mark::Dot(at, 3.5, pen.colour)),
                    );
                }
            }
        }
        if let Some(hertz) = self.marked {
            axes.curve(
                panel,
                axes.y.ends.map(|y| (hertz / self.unit.1, y)),
                Pen::new(INK, 1.0).dashed(2.0, 3.0),
            );
        }
        axes.frame(panel);
        let named = curves
            .iter()
            .zip(pens)
            .filter(|_| curves.len() > 1)
            .map(|(&(name, _), pen)| (pen, name.to_owned()));
        panel.legend(
            HEIGHT - 12.0,
            &Vec::from_iter(named.chain((!self.pinned.is_empty()).then(|| (Pen::PINNED, "pinned".into())))),
        );

        panel.reads(&Vec::from_iter(
            [("", self.unit.0)].into_iter().chain(curves.iter().map(|&(name, _)| (name, unit))),
        ));
        let row = |row: &SweepRow| {
            let values = Vec::from_iter(
                [self.frequency(row)].into_iter().chain(curves.iter().map(|(_, value)| reading(value(row)))),
            );
            (axes.place(values[0], values[1].min(axes.y.ends[1])), values)
        };
        (panel.readings.rows, panel.readings.is_along_x) = (self.read_rows().map(row).collect(), true);
    }
}
