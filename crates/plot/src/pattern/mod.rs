//! Pictures of a pattern: the cuts through its beam, its maps, and its surface.

mod cut;
mod cut_chart;
mod levels;
mod map;
mod surface;

use std::f64::consts::PI;
use std::fmt;

use poynting_formats::Steps;
use poynting_formats::equivalence::PartialPattern;
use poynting_green::units::readable;
use poynting_green::{Complex64, Direction, Error, Frequency, Result, Source};
use poynting_metrics::{Pattern, decibels};
use poynting_study::{Outline, Radiation};

use self::cut::{Circle, Cut};
use self::cut_chart::{CutChart, signed};
use self::levels::{Levels, Origin, Scale};
use crate::panel::{Panel, WIDTH, between, range};
use crate::picture::{MOST_CELLS, Picture};

/// A lobe under this many degrees wide is a needle on a polar chart, and gets straight axes.
const NARROW: f64 = 8.0;

/// Those reach so many of its widths to each side, which shows its first few sidelobes.
const CLOSE_UP: f64 = 6.0;

/// A cut over fewer degrees than this gets straight axes too.
const LEAST_ARC: f64 = 45.0;

/// The most cuts that are drawn of a partial pattern which has none through its peak.
const MOST_OWN_CUTS: usize = 8;

/// A pattern, ready to be drawn. It shows the gain, or under a plane wave the cross-section for each direction.
#[derive(Clone, Copy)]
pub struct PatternView<'a> {
    levels: Levels<'a>,
    frequency: Frequency,
}

impl fmt::Debug for PatternView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PatternView").field("frequency", &self.frequency).finish_non_exhaustive()
    }
}

impl<'a> PatternView<'a> {
    /// The view of any source's pattern.
    pub fn new(pattern: &'a Pattern<impl Source>) -> Result<Self> {
        Self::of_source(pattern.source(), pattern.peak()?.direction, Some(pattern.peak_gain()?), None)
    }

    /// The view of a file's.
    pub fn of_radiation(radiation: &'a Radiation) -> poynting_study::Result<Self> {
        let pattern = radiation.pattern()?;
        let view = || Self::with_peak(radiation, pattern.peak()?.direction, Some(pattern.peak_gain()?));
        view().map_err(|error| radiation.antenna().error(error))
    }

    /// The view of a partial pattern. It has gaps where that is not known.
    pub fn of_partial(pattern: &'a PartialPattern) -> Result<Self> {
        let scale = Scale::of_gain(pattern.peak_gain().map(decibels).transpose()?);
        let levels = Levels {
            origin: Origin::Partial(pattern),
            peak: pattern.highest_sample(),
            scale,
            peak_field: 1.0,
        };
        Ok(Self { levels, frequency: pattern.wave().frequency() })
    }

    /// That of a file whose peak has been found.
    pub(crate) fn with_peak(radiation: &'a Radiation, peak: Direction, gain: Option<f64>) -> Result<Self> {
        let wave = radiation.antenna().model().and_then(|model| model.plane_waves().first());
        let incident =
            wave.map(|wave| wave.field().map(Complex64::norm)).map(|[theta, phi]| theta.hypot(phi));
        Self::of_source(radiation.source(), peak, gain, incident)
    }

    fn of_source(
        source: &'a dyn Source,
        peak: Direction,
        gain: Option<f64>,
        incident: Option<f64>,
    ) -> Result<Self> {
        let scale = |field: f64| match incident {
            Some(incident) => Scale {
                name: "Cross-section",
                unit: "dB m²",
                top: 10.0 * (4.0 * PI * (field / incident).powi(2)).log10(),
            },
            None => Scale::of_gain(gain.and_then(|gain| decibels(gain).ok())),
        };
        Ok(Self { levels: Levels::of_source(source, peak, scale)?, frequency: source.wave().frequency() })
    }

    /// The two cuts through the peak, above a map that is centred on the beam. A narrow beam is also shown from close by.
    pub fn picture(&self) -> Result<Picture> {
        let (cuts, close_up) = self.cuts(None)?;
        let has_own_row = (cuts.len() + usize::from(close_up.is_some())).is_multiple_of(2);
        let maps = self.maps(close_up, if has_own_row { 2.0 * WIDTH } else { WIDTH })?;
        self.titled([cuts, maps].concat())
    }

    /// The pattern on ranges of θ and φ in degrees: a cut if one of them is a single value, and else a map.
    pub fn part(&self, theta: Steps, phi: Steps) -> Result<Picture> {
        if !(2..=MOST_CELLS).contains(&theta.count().saturating_mul(phi.count())) {
            return Err(Error::invalid(format!("a picture needs from 2 to {MOST_CELLS} directions")));
        }
        let [thetas, phis] = [theta, phi].map(|steps| {
            let mut rising: Vec<f64> = steps.values().collect();
            rising.sort_by(f64::total_cmp);
            rising
        });
        let (circle, mut angles, near) = match (&thetas[..], &phis[..]) {
            (&[theta], _) => (Circle::Cone(theta), phis, self.levels.peak.phi()),
            (_, &[phi]) => (Circle::Meridian(phi), thetas, self.levels.peak.theta()),
            _ => return self.titled(vec![map::on_angles(&self.levels, [&thetas, &phis], 2.0 * WIDTH)?]),
        };
        // A whole turn is drawn closed.
        let (first, step, last) = (angles[0], angles[1] - angles[0], angles[angles.len() - 1]);
        let is_whole = last + step >= first + 360.0 - 1e-9;
        angles.extend(Some(first + 360.0).filter(|&end| is_whole && end > last));
        let cut = Cut::new(&self.levels, circle, &angles)?;
        let mut lobe = cut.lobe(near.to_degrees());
        if let Some(top) = lobe.filter(|_| is_whole).map(|lobe| lobe.top.angle) {
            // The lobe may lie across the ends.
            lobe = Cut::whole(&self.levels, circle, signed(top))?.lobe(signed(top));
        }
        let chart = CutChart { cut: &cut, lobe, scale: self.levels.scale, pinned: None };
        match known_arc(&cut) {
            None => Err(Error::Unavailable("the pattern does not reach along this cut".into())),
            Some(arc) => self.titled(vec![if arc < LEAST_ARC { chart.straight() } else { chart.polar() }]),
        }
    }

    fn titled(&self, panels: Vec<Panel>) -> Result<Picture> {
        if panels.is_empty() {
            return Err(Error::Unavailable("the pattern has too few samples to be drawn".into()));
        }
        Ok(Picture::new(readable(self.frequency.hertz(), "Hz"), panels))
    }

    /// The two circles through the beam, each with the beam's angle on it.
    fn circles(&self) -> Result<Vec<(Circle, f64)>> {
        let [theta, phi] = [self.levels.peak.theta(), self.levels.peak.phi()].map(f64::to_degrees);
        if matches!(self.levels.origin, Origin::Partial(pattern) if pattern.is_two_cuts()) {
            return Ok(vec![(Circle::Meridian(0.0), theta), (Circle::Cone(90.0), signed(phi))]);
        }
        let usual = match self.levels.pole()? {
            Some(pole) => [0.0, 90.0].map(|phi| (Circle::Meridian(phi), pole.theta().to_degrees())),
            None => [(Circle::Meridian(phi), theta), (Circle::Cone(theta), signed(phi))],
        };
        let Origin::Partial(pattern) = self.levels.origin else { return Ok(usual.into()) };
        let is_known = |&(circle, middle): &(Circle, f64)| {
            Cut::whole(&self.levels, circle, middle).is_ok_and(|cut| known_arc(&cut).is_some())
        };
        if usual.iter().any(is_known) {
            return Ok(usual.into());
        }
        // Its samples lie on other circles, such as a few cones round the beam.
        let [thetas, phis] = pattern
            .grids()
            .swap_remove(0)
            .map(|angles| Vec::from_iter(angles.into_iter().map(f64::to_degrees)));
        let cones =
            thetas.into_iter().filter(|theta| theta % 180.0 != 0.0).map(|theta| (Circle::Cone(theta), 0.0));
        let own: Vec<_> = if phis.len() > MOST_OWN_CUTS {
            cones.collect()
        } else {
            phis.into_iter().map(|phi| (Circle::Meridian(phi), theta)).collect()
        };
        Ok(own.into_iter().take(MOST_OWN_CUTS).collect())
    }

    /// The charts of the two cuts, with a pinned pattern behind them. If the beam is narrow in both, there is also how many
    /// degrees round it a map should show.
    pub(crate) fn cuts(&self, pinned: Option<&Self>) -> Result<(Vec<Panel>, Option<f64>)> {
        let (mut polar, mut straight, mut reaches, scale) =
            (Vec::new(), Vec::new(), Vec::new(), self.levels.scale);
        let pinned = pinned.map(|other| other.levels).filter(|other| other.scale.unit == scale.unit);
        let beside = |cut: &Cut| {
            pinned
                .map(|other| {
                    Ok::<_, Error>((
                        Cut::new(&other, cut.circle, &cut.angles())?,
                        other.scale.top - scale.top,
                    ))
                })
                .transpose()
        };
        for (circle, middle) in self.circles()? {
            let cut = Cut::whole(&self.levels, circle, middle)?;
            let (mut lobe, Some(arc)) = (cut.lobe(middle), known_arc(&cut)) else { continue };
            let [first, last] = range(cut.known().map(|sample| sample.angle));
            let reach = lobe
                .and_then(|lobe| lobe.width())
                .filter(|&width| width < NARROW)
                .map(|width| CLOSE_UP * width);
            let window = reach
                .or((arc < LEAST_ARC).then_some(arc))
                .map(|reach| [(middle - reach).max(first), (middle + reach).min(last)]);
            if let Some([from, to]) = window {
                let angles = between(from, middle, 240).filter(|_| from < middle).take(240).chain(between(
                    middle,
                    to,
                    240 * usize::from(middle < to),
                ));
                let close = Cut::new(&self.levels, circle, &Vec::from_iter(angles))?;
                lobe = close.lobe(middle);
                straight.push(CutChart { cut: &close, lobe, scale, pinned: beside(&close)? }.straight());
            }
            if window.is_none_or(|window| cut.reaches_beyond(window)) {
                polar.push(CutChart { cut: &cut, lobe, scale, pinned: beside(&cut)? }.polar());
            }
            reaches.extend(reach);
        }
        let close_up = (reaches.len() == 2).then(|| reaches[0].max(reaches[1]));
        Ok(([straight, polar].concat(), close_up))
    }

    /// The maps, if the pattern covers an area. That of θ and φ has this width.
    pub(crate) fn maps(&self, close_up: Option<f64>, width: f64) -> Result<Vec<Panel>> {
        let levels = &self.levels;
        if !levels.has_area()? {
            return Ok(Vec::new());
        }
        // A disc has a ring at each third.
        let round = |reach: f64| {
            [0.03, 0.3, 3.0]
                .into_iter()
                .rfind(|unit| reach > 2.0 * unit)
                .map_or(reach, |unit| unit * (reach / unit).ceil())
        };
        let pole = levels.pole()?;
        let whole = pole.map(|pole| (pole, round(levels.reach_from(pole) - 1e-9).min(180.0)));
        let close_up =
            close_up.map(round).filter(|&reach| whole.is_none_or(|(_, whole)| reach < 0.75 * whole));
        let near = close_up
            .map(|reach| Ok::<_, Error>(map::disc(levels, pole.unwrap_or(levels.peak), reach)?.0))
            .transpose()?;
        let far = match whole.map(|(pole, reach)| map::disc(levels, pole, reach)).transpose()? {
            Some((disc, extent)) => Some(disc).filter(|_| close_up.is_none_or(|reach| extent > reach)),
            None => Some(map::whole(levels, width)?),
        };
        Ok(near.into_iter().chain(far).collect())
    }

    /// What a page's script needs to draw the pattern round the antenna, if it covers an area.
    pub(crate) fn surface(&self, outline: Option<&Outline>) -> Result<Option<serde_json::Value>> {
        self.levels.has_area()?.then(|| surface::scene(&self.levels, outline)).transpose()
    }
}

/// The degrees of a cut over which the pattern is known, unless that is nowhere but at single points.
fn known_arc(cut: &Cut) -> Option<f64> {
    let steps = cut.samples.array_windows().filter(|[from, to]| !(from.total.is_nan() || to.total.is_nan()));
    Some(steps.map(|[from, to]| to.angle - from.angle).sum()).filter(|&arc: &f64| arc > 0.0)
}
