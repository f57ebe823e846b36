//! The few figures that a reader looks for first.

use poynting_green::units::{hundredths, readable, significant};
use poynting_metrics::{Report, decibels, standing_wave_ratio};

use crate::svg::escaped;

/// Each figure that the report has, by its name.
fn key_figures(report: &Report, reference: f64) -> Vec<(String, String)> {
    let at_antenna =
        report.antenna_impedances.iter().find(|(port, _)| *port == 0).map(|(_, impedance)| impedance);
    let (impedance, port) =
        (at_antenna.or(report.impedances.first()), if report.impedances.len() > 1 { ", port 1" } else { "" });
    let ohms = impedance.and_then(|impedance| {
        let reactance = impedance
            .reactance
            .map(|ohms| format!(" {} j{}", if ohms < 0.0 { '−' } else { '+' }, significant(ohms.abs(), 3)));
        Some(format!("{}{} Ω", significant(impedance.resistance?, 3), reactance.unwrap_or_default()))
    });
    let ratio = impedance
        .and_then(|impedance| standing_wave_ratio(impedance.complex()?, reference).ok())
        .filter(|ratio| ratio.is_finite());
    let degrees = |angle: f64| format!("{}°", significant((10.0 * angle.to_degrees()).round() / 10.0, 4));
    let beam =
        report.peak.map(|peak| peak.direction).or(report.highest_sample).map(|peak| match report.elevation {
            Some(elevation) => format!("{} up, φ {}", degrees(elevation), degrees(peak.phi())),
            None => format!("θ {}, φ {}", degrees(peak.theta()), degrees(peak.phi())),
        });
    let width = |width: Option<f64>| width.map(|width| format!("{}°", significant(width.to_degrees(), 3)));
    let figures = [
        ("Frequency".into(), Some(readable(report.frequency.hertz(), "Hz"))),
        (
            "Gain".into(),
            report.gain.and_then(|gain| decibels(gain).ok()).map(|dbi| format!("{} dBi", hundredths(dbi))),
        ),
        (
            "Cross-section, backwards".into(),
            report.scattering.map(|scattering| format!("{} m²", significant(scattering.cross_section, 4))),
        ),
        (format!("SWR on {reference} Ω{port}"), ratio.map(|ratio| significant(ratio, 3))),
        (format!("Impedance{port}"), ohms),
        ("Front to back".into(), report.front_to_back_db.map(|ratio| format!("{} dB", hundredths(ratio)))),
        ("Peak".into(), beam),
        ("Azimuth width".into(), width(report.beamwidths.azimuth)),
        ("Elevation width".into(), width(report.beamwidths.elevation)),
        ("Efficiency".into(), report.efficiency.map(|share| format!("{} %", significant(100.0 * share, 3)))),
    ];
    figures.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// The key figures, each above that of a pinned report.
pub(super) fn cards(report: &Report, pinned: Option<&Report>, reference: f64) -> String {
    let others = pinned.map(|pinned| key_figures(pinned, reference));
    let card = |(name, value): (String, String)| {
        let other = others
            .as_ref()
            .map(|others| others.iter().find(|other| other.0 == name).map_or("none", |other| &other.1));
        let other = other
            .map(|other| format!("<dd class=\"pinned\">pinned: {}</dd>", escaped(other)))
            .unwrap_or_default();
        format!("<div><dt>{}</dt><dd>{}</dd>{other}</div>", escaped(&name), escaped(&value))
    };
    format!(
        "<dl class=\"cards\">{}</dl>",
        key_figures(report, reference).into_iter().map(card).collect::<String>()
    )
}
