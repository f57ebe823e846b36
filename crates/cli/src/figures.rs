//! A report as labelled figures, and as JSON.

use poynting::green::Impedance;
use poynting::metrics::{Report, decibels};
use serde_json::{Value, json};

use crate::units::{hundredths, readable, significant};

/// The most ports that are listed for people. JSON has them all.
const MOST_LISTED_PORTS: usize = 32;

pub(crate) fn json(report: &Report) -> Value {
    let degrees = |angle: Option<f64>| angle.map(f64::to_degrees);
    // Radians and back leave a trace in the last digit of a whole degree.
    let angle = |radians: f64| (radians.to_degrees() * 1e10).round() / 1e10;
    let ports: Vec<_> =
        report.impedances.iter().map(|z| json!({ "impedance_ohm": [z.resistance, z.reactance] })).collect();
    json!({
        "frequency_hz": report.frequency.hertz(),
        "wavelength_m": report.wavelength,
        "radiated_power_w": report.radiated_power,
        "input_power_w": report.input_power,
        "loss_power_w": report.loss_power,
        "ground_loss_w": report.ground_loss,
        "power_balance": report.power_balance,
        "efficiency": report.efficiency,
        "directivity": report.peak.map(|peak| peak.directivity),
        "directivity_dbi": report.peak.and_then(|peak| decibels(peak.directivity).ok()),
        "gain_dbi": report.gain.and_then(|gain| decibels(gain).ok()),
        "effective_length_m": report.effective_length,
        "effective_area_m2": report.effective_area,
        "peak": report.peak.map(|peak| json!({ "theta_deg": angle(peak.direction.theta()), "phi_deg": angle(peak.direction.phi()) })),
        "beamwidth_deg": { "elevation": degrees(report.beamwidths.elevation), "azimuth": degrees(report.beamwidths.azimuth) },
        "sidelobe_db": report.sidelobe_db,
        "front_to_back_db": report.front_to_back_db,
        "radiation_resistance_ohm": report.radiation_resistance,
        "loss_resistance_ohm": report.loss_resistance,
        "radiation_resistance_at_maximum_ohm": report.radiation_resistance_at_maximum,
        "diameter_m": report.diameter,
        "fresnel_distance_m": report.regions.fresnel,
        "fraunhofer_distance_m": report.regions.fraunhofer,
        "far_field_distance_m": report.regions.far_field,
        "ports": ports,
        "warnings": report.warnings,
    })
}

pub(crate) fn impedance(impedance: &Impedance) -> String {
    match (impedance.resistance, impedance.reactance) {
        (Some(r), Some(x)) => format!(
            "{} {} j{} Ω",
            significant(r, 5),
            if x < 0.0 { '-' } else { '+' },
            significant(x.abs(), 5)
        ),
        (Some(r), None) => format!("{} Ω, with no reactance in this model", significant(r, 5)),
        _ => String::new(),
    }
}

/// The figures that exist, each with its label.
pub(crate) fn labelled(report: &Report) -> Vec<(String, String)> {
    let with_unit = |value: Option<f64>, unit: &str| value.map(|value| readable(value, unit));
    let level = |value: Option<f64>, unit: &str| value.map(|value| format!("{} {unit}", hundredths(value)));
    let degrees = |angle: f64| format!("{}°", significant(angle.to_degrees(), 4));
    let ohms = |value: Option<f64>| value.map(|value| format!("{} Ω", significant(value, 5)));
    let peak = report.peak;
    let figures = [
        ("Frequency", with_unit(Some(report.frequency.hertz()), "Hz")),
        ("Wavelength", with_unit(report.wavelength, "m")),
        ("Input power", with_unit(report.input_power, "W")),
        ("Radiated power", with_unit(report.radiated_power, "W")),
        ("Wire and load loss", with_unit(Some(report.loss_power).filter(|&loss| loss != 0.0), "W")),
        ("Ground loss", with_unit(report.ground_loss, "W")),
        (
            "Power balance",
            level(report.power_balance.map(|share| 100.0 * share), "% of the input is radiated or lost"),
        ),
        ("Efficiency", level(report.efficiency.map(|share| 100.0 * share), "%")),
        ("Directivity", level(peak.and_then(|peak| decibels(peak.directivity).ok()), "dBi")),
        ("Gain", level(report.gain.and_then(|gain| decibels(gain).ok()), "dBi")),
        (
            "Peak",
            peak.map(|peak| {
                format!(
                    "θ = {}°, φ = {}°",
                    hundredths(peak.direction.theta().to_degrees()),
                    hundredths(peak.direction.phi().to_degrees())
                )
            }),
        ),
        ("Beamwidth, elevation", report.beamwidths.elevation.map(degrees)),
        ("Beamwidth, azimuth", report.beamwidths.azimuth.map(degrees)),
        ("Highest sidelobe", level(report.sidelobe_db, "dB")),
        ("Front to back", level(report.front_to_back_db, "dB")),
        ("Effective length", with_unit(report.effective_length, "m")),
        ("Effective area", report.effective_area.map(|area| format!("{} m²", significant(area, 4)))),
        ("Radiation resistance", ohms(report.radiation_resistance)),
        (
            "  at the current maximum",
            ohms(report.radiation_resistance_at_maximum.filter(|&r| Some(r) != report.radiation_resistance)),
        ),
        ("Loss resistance", ohms(report.loss_resistance.filter(|&loss| loss != 0.0))),
        ("Far field from", with_unit(Some(report.regions.far_field), "m")),
    ];
    let mut rows: Vec<_> =
        figures.into_iter().filter_map(|(label, value)| Some((label.to_owned(), value?))).collect();
    rows.extend(
        report
            .impedances
            .iter()
            .take(MOST_LISTED_PORTS)
            .zip(1..)
            .filter(|(z, _)| z.resistance.is_some())
            .map(|(z, port)| (format!("Impedance, port {port}"), impedance(z))),
    );
    if report.impedances.len() > MOST_LISTED_PORTS {
        rows.push((
            "More ports".into(),
            format!("{}; see --json", report.impedances.len() - MOST_LISTED_PORTS),
        ));
    }
    rows
}
