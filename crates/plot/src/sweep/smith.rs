//! The Smith chart: an impedance as the reflection that it gives on the line.

use poynting_formats::SweepRow;
use poynting_green::Complex64;
use poynting_green::units::significant;

use super::rows::{HEIGHT, MATCHED, SweepCharts, is_sparse, reading, runs};
use crate::panel::{Anchor, GREEN, GREY, INK, Mark, Panel, Pen, Point, WIDTH, between, polar};

const CENTRE: Point = [0.5 * WIDTH, 202.0];
const RADIUS: f64 = 134.0;

/// The resistances and reactances that have a line, as multiples of the line's impedance.
const LINES: [f64; 5] = [0.2, 0.5, 1.0, 2.0, 5.0];

/// The place of an impedance over the line's. A negative resistance is kept just outside the rim.
fn place(normalized: Complex64) -> Point {
    let (size, angle) = ((normalized - 1.0) / (normalized + 1.0)).to_polar();
    polar(CENTRE, RADIUS * size.min(1.1), angle.to_degrees())
}

/// The chart, if the sweep has two whole impedances.
pub(super) fn smith_chart(charts: &SweepCharts<'_>) -> Option<Panel> {
    let reference = charts.sweep.reference;
    let of_row = |row: &SweepRow| {
        Some(place(row.impedance.complex()? / reference)).filter(|[x, y]| (x + y).is_finite())
    };
    let known: Vec<_> = charts.rows.iter().filter_map(|row| Some((row, of_row(row)?))).collect();
    let &[first, .., last] = &known[..] else { return None };
    let note =
        format!("From ○ {} to ● {} {}", charts.frequency(first.0), charts.frequency(last.0), charts.unit.0);
    let mut panel = Panel::new([WIDTH, HEIGHT], &format!("Smith chart on {reference} Ω"), &note);

    // The tangent of an even angle steps evenly enough along each circle.
    let outward = || between(0.0, 89.99, 60).map(|angle| angle.to_radians().tan());
    for value in LINES {
        for sign in [1.0, -1.0] {
            panel.line(
                outward().map(|along| place(Complex64::new(value, sign * (1.0 + value) * along))),
                Pen::GRID,
            );
            panel.line(
                outward().map(|along| place(Complex64::new((1.0 + value) * along, sign * value))),
                Pen::GRID,
            );
            let [x, y] = place(Complex64::new(0.0, sign * value));
            let text = format!("{}j{}", if sign < 0.0 { "−" } else { "" }, significant(value * reference, 3));
            panel.label(
                [CENTRE[0] + 1.16 * (x - CENTRE[0]), CENTRE[1] + 1.08 * (y - CENTRE[1])],
                text,
                Anchor::Middle,
                GREY,
            );
        }
        panel.label(
            [place(value.into())[0], CENTRE[1] + 10.0],
            significant(value * reference, 3),
            Anchor::Middle,
            GREY,
        );
    }
    let circle = |share: f64| between(0.0, 360.0, 120).map(move |turn| polar(CENTRE, RADIUS * share, turn));
    let matched = Pen::new(GREEN, 1.5).dashed(6.0, 4.0);
    panel.line([180.0, 0.0].map(|turn| polar(CENTRE, RADIUS, turn)), Pen::GRID);
    panel.line(circle(1.0), Pen::FRAME);
    panel.line(circle((MATCHED - 1.0) / (MATCHED + 1.0)), matched);
    for (rows, pen) in [(&charts.pinned, Pen::PINNED), (&charts.rows, Pen::CURVE)] {
        for run in runs(rows) {
            panel.broken_line(run.iter().map(of_row), pen);
            panel.marks.extend(
                run.iter()
                    .filter(|_| is_sparse(run))
                    .filter_map(of_row)
                    .map(|at| Mark::Dot(at, 3.0, pen.colour)),
            );
        }
    }
    panel.ring(first.1);
    panel.marker(last.1, INK);
    let pinned = (!charts.pinned.is_empty()).then(|| (Pen::PINNED, "pinned".into()));
    panel.legend(HEIGHT - 12.0, &Vec::from_iter([(matched, "SWR of 2".into())].into_iter().chain(pinned)));

    panel.reads(&[("", charts.unit.0), ("R", "Ω"), ("X", "Ω"), ("SWR", "")]);
    let row = |row: &SweepRow| {
        let [resistance, reactance, ratio] =
            [row.impedance.resistance, row.impedance.reactance, row.standing_wave_ratio].map(reading);
        Some((of_row(row)?, vec![charts.frequency(row), resistance, reactance, ratio]))
    };
    panel.readings.rows = charts.read_rows().filter_map(row).collect();
    Some(panel)
}
