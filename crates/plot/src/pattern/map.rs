//! A pattern as a map in colours: on θ and φ, or as a disc round the beam.

use poynting_green::{Direction, Error, Result};

use super::cut_chart::{degrees, signed};
use super::levels::{DEPTH, HALF_POWER, Level, Levels};
use crate::axes::{Axes, Axis, BAR_WIDTH, colour_bar};
use crate::panel::{
    Anchor, GREY, INK, Mark, ORANGE, Panel, Pen, Point, WHITE, WIDTH, between, polar, range, shade,
};

/// The most cells along each side whose values a page shows under the pointer.
const MOST_READINGS: usize = 91;

/// The cells across a disc, at the fewest and at the most.
const DISC_CELLS: [f64; 2] = [151.0, 301.0];

/// Levels in rows from the top, on a box of a panel.
struct Sheet<'a> {
    levels: &'a Levels<'a>,
    corner: Point,
    size: Point,
    columns: usize,
    cells: Vec<Option<Level>>,
}

impl Sheet<'_> {
    /// The centre of a cell.
    fn place(&self, index: usize) -> Point {
        let (counts, cell) =
            ([self.columns, self.cells.len() / self.columns], [index % self.columns, index / self.columns]);
        [0, 1]
            .map(|axis| self.corner[axis] + self.size[axis] * (cell[axis] as f64 + 0.5) / counts[axis] as f64)
    }

    /// The colours, the line of half power and the bar. `angles` gives a cell's θ and φ.
    fn draw(&self, panel: &mut Panel, angles: impl Fn(usize) -> [f64; 2]) {
        let Self { levels, corner, size, columns, .. } = *self;
        let colours = self
            .cells
            .iter()
            .map(|cell| cell.map(|level| shade(1.0 + level.total / levels.scale.depth())))
            .collect();
        panel.marks.push(Mark::Cells { corner, size, columns, colours });
        self.half_power_line(panel);
        let bar = Axis::new(levels.scale.unit, [levels.scale.top - levels.scale.depth(), levels.scale.top]);
        colour_bar(panel, [panel.size[0] - BAR_WIDTH - 12.0, corner[1]], size[1], &bar, shade);

        let (upright, has_ground) =
            (if levels.has_ground() { "Elevation" } else { "θ" }, levels.has_ground());
        panel.reads(&[(upright, "°"), ("φ", "°"), (levels.scale.name, levels.scale.unit)]);
        let stride = columns.max(self.cells.len() / columns).div_ceil(MOST_READINGS);
        let reading = |index: usize| {
            let (level, [theta, phi]) = (self.cells[index]?.total, angles(index));
            let values = [
                if has_ground { 90.0 - theta } else { theta },
                phi.rem_euclid(360.0),
                levels.scale.top + level.max(-3.0 * DEPTH),
            ];
            Some((self.place(index), values.map(|value| (100.0 * value).round() / 100.0).to_vec()))
        };
        let is_read = |index: &usize| {
            (index % columns).is_multiple_of(stride) && (index / columns).is_multiple_of(stride)
        };
        panel.readings.rows = (0..self.cells.len()).filter(is_read).filter_map(reading).collect();
    }

    /// Joins the places between neighbouring cells at which the level passes half power.
    fn half_power_line(&self, panel: &mut Panel) {
        for first in (0..self.cells.len() - self.columns).filter(|index| (index + 1) % self.columns != 0) {
            let corners = [first, first + 1, first + 1 + self.columns, first + self.columns];
            let crossing = |side: usize| {
                let [from, to] = [corners[side], corners[(side + 1) % 4]];
                let [a, b] =
                    [self.cells[from]?, self.cells[to]?].map(|level| level.total.max(-DEPTH) - HALF_POWER);
                let between = || {
                    [0, 1].map(|axis| {
                        self.place(from)[axis] + (self.place(to)[axis] - self.place(from)[axis]) * a / (a - b)
                    })
                };
                ((a < 0.0) != (b < 0.0)).then(between)
            };
            let crossings: Vec<_> = (0..4).filter_map(crossing).collect();
            crossings.chunks_exact(2).for_each(|ends| panel.line(ends.iter().copied(), Pen::new(INK, 1.0)));
        }
    }
}

fn subtitle(levels: &Levels<'_>) -> String {
    format!("The dot is the peak, {}, and the line is half its power", levels.scale.spell(0.0))
}

/// The map on even, rising angles in degrees. The sky is at the top, and over ground there is nothing else.
pub(super) fn on_angles(levels: &Levels<'_>, [thetas, phis]: [&[f64]; 2], width: f64) -> Result<Panel> {
    let thetas = Vec::from_iter(
        thetas.iter().copied().filter(|theta| !levels.has_ground() || theta.to_radians().cos() > -1e-12),
    );
    let cells = levels.on_grid(&thetas, phis)?;
    if thetas.len() < 2 || cells.iter().all(Option::is_none) {
        return Err(Error::Unavailable("the pattern does not reach into this map".into()));
    }
    let height = if levels.has_ground() { 300.0 } else { (0.42 * width).max(320.0) };
    let mut panel = Panel::new([width, height], levels.scale.name, &subtitle(levels));
    let edges = |angles: &[f64]| {
        let ([low, high], steps) = (range(angles.iter().copied()), (angles.len() - 1) as f64);
        [low - 0.5 * (high - low) / steps, high + 0.5 * (high - low) / steps]
    };
    let ([top, bottom], across) = (edges(&thetas), edges(phis));
    let y = Axis::of_angle(
        if levels.has_ground() { "Elevation (degrees)" } else { "θ (degrees)" },
        [bottom, top],
        6.5,
    );
    let y = if levels.has_ground() { y.relabelled(|theta| 90.0 - theta) } else { y };
    let x = Axis::of_angle("φ (degrees)", across, width / 70.0)
        .relabelled(|phi| if phi > 360.0 { phi - 360.0 } else { phi });
    let axes = Axes::filling(&panel, [BAR_WIDTH, 0.0], x, y);
    let sheet = Sheet { levels, corner: axes.corner, size: axes.size, columns: phis.len(), cells };
    sheet.draw(&mut panel, |index| [thetas[index / phis.len()], phis[index % phis.len()]]);
    axes.frame(&mut panel);
    let middle = across[0].midpoint(across[1]);
    let peak = axes
        .place(middle + signed(levels.peak.phi().to_degrees() - middle), levels.peak.theta().to_degrees());
    axes.clipped([peak; 2]).into_iter().for_each(|_| panel.marker(peak, ORANGE));
    Ok(panel)
}

/// The whole pattern, with the peak's φ in the middle.
pub(super) fn whole(levels: &Levels<'_>, width: f64) -> Result<Panel> {
    let step = (levels.finest_lobe() / 6.0).floor().clamp(1.0, 2.0);
    let middle = signed(levels.peak.phi().to_degrees()).round();
    let middle = if middle < -90.0 { middle + 360.0 } else { middle };
    let phis = Vec::from_iter(between(middle - 180.0, middle + 180.0, (360.0 / step) as usize));
    // A ground adds lobes between the horizon and the zenith.
    let rows = 180.0 / step * if levels.has_ground() { 2.0 } else { 1.0 };
    on_angles(levels, [&Vec::from_iter(between(0.0, 180.0, rows as usize)), &phis], width)
}

/// The directions within `reach` degrees of a centre, each at its angle from that. A disc round the z axis has x to the right
/// and y upwards. Any other has φ rising to the right, and the sky upwards. It comes with the degrees from the centre
/// beyond which the pattern is faint.
pub(super) fn disc(levels: &Levels<'_>, centre: Direction, reach: f64) -> Result<(Panel, f64)> {
    let is_pole = centre.unit().z.abs() == 1.0;
    let [right, up] = if is_pole {
        [Direction::X.unit(), Direction::Y.unit()]
    } else {
        [centre.phi_unit(), -centre.theta_unit()]
    };
    let columns = (8.0 * reach / levels.finest_lobe()).clamp(DISC_CELLS[0], DISC_CELLS[1]) as usize | 1;
    let direction = |index: usize| {
        let [x, y] =
            [index % columns, index / columns].map(|cell| (2 * cell + 1) as f64 / columns as f64 - 1.0);
        let (sin, cos) = (reach.to_radians() * x.hypot(y)).sin_cos();
        let across = (right * x - up * y).try_normalize(0.0).unwrap_or_default();
        Direction::from_vector(centre.unit() * cos + across * sin).ok().filter(|_| x.hypot(y) <= 1.0)
    };
    let directions: Vec<_> = (0..columns * columns).map(direction).collect();
    let mut found = levels.at(&Vec::from_iter(directions.iter().copied().flatten()))?.into_iter();
    let cells: Vec<_> = directions.iter().map(|direction| direction.and_then(|_| found.next()?)).collect();
    let strong =
        cells.iter().zip(&directions).filter(|(cell, _)| cell.is_some_and(|level| level.total > -DEPTH));
    let extent =
        strong.filter_map(|(_, direction)| Some(direction.as_ref()?.angle_to(centre))).fold(0.0, f64::max);

    let about = match centre.unit().z {
        1.0 if levels.has_ground() => "the zenith",
        1.0 => "+z",
        -1.0 => "−z",
        _ => "the peak",
    };
    let mut panel = Panel::new(
        [WIDTH, 440.0],
        &format!("{} within {} of {about}", levels.scale.name, degrees(reach)),
        &subtitle(levels),
    );
    let (middle, radius) = ([202.0, 246.0], 168.0);
    let sheet =
        Sheet { levels, corner: middle.map(|place| place - radius), size: [2.0 * radius; 2], columns, cells };
    sheet.draw(&mut panel, |index| {
        directions[index].map_or([f64::NAN; 2], |own| [own.theta(), own.phi()].map(f64::to_degrees))
    });
    let circle = |share: f64| between(0.0, 360.0, 120).map(move |turn| polar(middle, radius * share, turn));
    for share in [1.0 / 3.0, 2.0 / 3.0] {
        panel.line(circle(share), Pen::new(WHITE, 0.8).dashed(2.0, 4.0));
        panel.label(
            polar(middle, radius * share + 12.0, 315.0),
            degrees(reach * share),
            Anchor::Middle,
            WHITE,
        );
    }
    panel.line(circle(1.0), Pen::new(GREY, 3.0));
    let sides = if is_pole { ["+x", "+y", "−x", "−y"] } else { ["+φ", "−θ", "−φ", "+θ"] };
    for (side, turn) in sides.into_iter().zip([0.0, 90.0, 180.0, 270.0]) {
        panel.label(polar(middle, radius + 14.0, turn), side, Anchor::Middle, GREY);
    }
    let (peak, turn) = (levels.peak, levels.peak.unit().dot(&up).atan2(levels.peak.unit().dot(&right)));
    panel.marker(
        polar(middle, radius * peak.angle_to(centre).to_degrees() / reach, turn.to_degrees()),
        ORANGE,
    );
    Ok((panel, extent.to_degrees()))
}
