//! A report as labelled figures, and as JSON.

use poynting_green::units::{hundredths, readable, significant};
use poynting_green::{Complex64, Diagnostic, Direction, Impedance};
use poynting_metrics::{Report, SolverFigures, decibels, standing_wave_ratio};
use serde::Serialize;

/// The most ports that are listed for people. JSON has them all.
const MOST_LISTED_PORTS: usize = 32;

/// The keys of a report, in the order in which they are written.
#[derive(Serialize)]
struct Keys<'a> {
    frequency_hz: f64,
    wavelength_m: Option<f64>,
    radiated_power_w: Option<f64>,
    input_power_w: Option<f64>,
    loss_power_w: Option<f64>,
    ground_loss_w: Option<f64>,
    power_balance: Option<f64>,
    efficiency: Option<f64>,
    directivity: Option<f64>,
    directivity_dbi: Option<f64>,
    gain_dbi: Option<f64>,
    effective_length_m: Option<f64>,
    effective_area_m2: Option<f64>,
    peak: Option<DirectionKeys>,
    back: Option<DirectionKeys>,
    beamwidth_deg: BeamwidthKeys,
    sidelobe_db: Option<f64>,
    front_to_back_db: Option<f64>,
    front_to_rear_db: Option<f64>,
    scattering: Option<ScatteringKeys>,
    radiation_resistance_ohm: Option<f64>,
    loss_resistance_ohm: Option<f64>,
    radiation_resistance_at_maximum_ohm: Option<f64>,
    diameter_m: Option<f64>,
    fresnel_distance_m: Option<f64>,
    fraunhofer_distance_m: Option<f64>,
    far_field_distance_m: Option<f64>,
    data_error: Option<f64>,
    ports: Vec<PortKeys>,
    method: Option<&'a str>,
    unknowns: Option<usize>,
    gain_error_db: Option<f64>,
    second_opinion: Option<OpinionKeys>,
    warnings: &'a [String],
    diagnostics: &'a [Diagnostic],
}

#[derive(Serialize)]
struct OpinionKeys {
    ports: Vec<PortKeys>,
    gain_dbi: Option<f64>,
    gain_error_db: Option<f64>,
    unknowns: usize,
}

#[derive(Serialize)]
struct ScatteringKeys {
    cross_section_m2: f64,
    load_power_w: Option<f64>,
}

#[derive(Serialize)]
struct DirectionKeys {
    theta_deg: f64,
    phi_deg: f64,
}

#[derive(Serialize)]
struct BeamwidthKeys {
    elevation: Option<f64>,
    azimuth: Option<f64>,
}

#[derive(Serialize)]
struct PortKeys {
    impedance_ohm: [Option<f64>; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    impedance_error_ohm: Option<f64>,
    /// For a port at the antenna, the number of the port on a helper wire that drives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    driven_by_port: Option<usize>,
}

/// A report as the JSON object that `poynting report --json` prints, with each unit in its key.
pub fn report_json(report: &Report) -> String {
    let degrees = |angle: Option<f64>| angle.map(f64::to_degrees);
    // Radians and back leave a trace in the last digit of a whole degree.
    let angle = |radians: f64| (radians.to_degrees() * 1e10).round() / 1e10;
    let direction = |direction: Direction| DirectionKeys {
        theta_deg: angle(direction.theta()),
        phi_deg: angle(direction.phi()),
    };
    let port = |z: &Impedance, impedance_error_ohm, driven_by: Option<usize>| PortKeys {
        impedance_ohm: [z.resistance, z.reactance],
        impedance_error_ohm,
        driven_by_port: driven_by.map(|index| index + 1),
    };
    let solved_ports = |solver: &SolverFigures| {
        solver.ports.iter().map(|own| port(&own.impedance, own.impedance_error, own.driven_by)).collect()
    };
    let (solver, size) = (report.solver.as_ref(), |metres: f64| report.is_size_known.then_some(metres));
    let keys = Keys {
        frequency_hz: report.frequency.hertz(),
        wavelength_m: report.wavelength,
        radiated_power_w: report.radiated_power,
        input_power_w: report.input_power,
        loss_power_w: Some(report.loss_power).filter(|&loss| loss >= 0.0 && report.highest_sample.is_none()),
        ground_loss_w: report.ground_loss,
        power_balance: report.power_balance,
        efficiency: report.efficiency,
        directivity: report.peak.map(|peak| peak.directivity),
        directivity_dbi: report.peak.and_then(|peak| decibels(peak.directivity).ok()),
        gain_dbi: report.gain.and_then(|gain| decibels(gain).ok()),
        effective_length_m: report.effective_length,
        effective_area_m2: report.effective_area,
        peak: peak_direction(report).map(direction),
        back: report.back.map(direction),
        beamwidth_deg: BeamwidthKeys {
            elevation: degrees(report.beamwidths.elevation),
            azimuth: degrees(report.beamwidths.azimuth),
        },
        sidelobe_db: report.sidelobe_db,
        front_to_back_db: report.front_to_back_db,
        front_to_rear_db: report.front_to_rear_db,
        scattering: report.scattering.map(|scattering| ScatteringKeys {
            cross_section_m2: scattering.cross_section,
            load_power_w: scattering.load_power,
        }),
        radiation_resistance_ohm: report.radiation_resistance,
        loss_resistance_ohm: report.loss_resistance,
        radiation_resistance_at_maximum_ohm: report.radiation_resistance_at_maximum,
        diameter_m: size(report.diameter),
        fresnel_distance_m: size(report.regions.fresnel),
        fraunhofer_distance_m: size(report.regions.fraunhofer),
        far_field_distance_m: size(report.regions.far_field),
        data_error: report.data_error,
        ports: solver
            .map_or_else(|| report.impedances.iter().map(|z| port(z, None, None)).collect(), solved_ports),
        method: solver.map(|solver| solver.method),
        unknowns: solver.map(|solver| solver.unknowns),
        gain_error_db: solver.and_then(|solver| solver.gain_error_db),
        second_opinion: report.second_opinion.as_ref().map(|opinion| OpinionKeys {
            ports: solved_ports(opinion),
            gain_dbi: opinion.gain.and_then(|gain| decibels(gain).ok()),
            gain_error_db: opinion.gain_error_db,
            unknowns: opinion.unknowns,
        }),
        warnings: &report.warnings,
        diagnostics: &report.diagnostics,
    };
    // Only a map whose keys are not text can fail to be written, and there is none.
    serde_json::to_string_pretty(&keys).unwrap_or_default()
}

fn peak_direction(report: &Report) -> Option<Direction> {
    report.peak.map(|peak| peak.direction).or(report.highest_sample)
}

/// An impedance to so many digits, without its unit.
pub(crate) fn ohms(Complex64 { re, im }: Complex64, digits: usize) -> String {
    format!(
        "{} {} j{}",
        significant(re, digits),
        if im < 0.0 { '-' } else { '+' },
        significant(im.abs(), digits)
    )
}

fn impedance(impedance: &Impedance) -> String {
    match (impedance.resistance, impedance.reactance) {
        (Some(r), Some(x)) => format!("{} Ω", ohms(Complex64::new(r, x), 5)),
        (Some(r), None) => format!("{} Ω, with no reactance in this model", significant(r, 5)),
        _ => String::new(),
    }
}

/// The figures of a report that exist, as `poynting report` prints them: each a label, and a value with its unit. The
/// SWR is on a line of `reference` ohms.
pub fn report_figures(report: &Report, reference: f64) -> Vec<(String, String)> {
    let with_unit = |value: Option<f64>, unit: &str| value.map(|value| readable(value, unit));
    let level = |value: Option<f64>, unit: &str| value.map(|value| format!("{} {unit}", hundredths(value)));
    let degrees = |angle: f64| format!("{}°", significant(angle.to_degrees(), 4));
    let ohms = |value: Option<f64>| value.map(|value| format!("{} Ω", significant(value, 5)));
    let area = |area: f64| format!("{} m²", significant(area, 4));
    let angles = |direction: Direction| {
        let [theta, phi] = [direction.theta(), direction.phi()].map(|angle| hundredths(angle.to_degrees()));
        format!("θ = {theta}°, φ = {phi}°")
    };
    let elevation =
        report.elevation.map(|angle| format!(", at an elevation of {}°", hundredths(angle.to_degrees())));
    let (peak, solver) = (report.peak, report.solver.as_ref());
    let figures = [
        ("Frequency", with_unit(Some(report.frequency.hertz()), "Hz")),
        ("Wavelength", with_unit(report.wavelength, "m")),
        ("Input power", with_unit(report.input_power, "W")),
        (
            if report.scattering.is_some() { "Scattered power" } else { "Radiated power" },
            with_unit(report.radiated_power, "W"),
        ),
        ("Wire and load loss", with_unit(Some(report.loss_power).filter(|&loss| loss > 0.0), "W")),
        ("Cross-section, backwards", report.scattering.map(|scattering| area(scattering.cross_section))),
        ("Ground loss", with_unit(report.ground_loss, "W")),
        (
            "Power balance",
            level(report.power_balance.map(|share| 100.0 * share), "% of the input is radiated or lost"),
        ),
        ("Efficiency", level(report.efficiency.map(|share| 100.0 * share), "%")),
        ("Directivity", level(peak.and_then(|peak| decibels(peak.directivity).ok()), "dBi")),
        ("Gain", level(report.gain.and_then(|gain| decibels(gain).ok()), "dBi")),
        (
            "  estimated error",
            solver
                .and_then(|solver| solver.gain_error_db)
                .map(|error| format!("{} dB", significant(error, 1))),
        ),
        ("Peak", peak_direction(report).map(|peak| angles(peak) + &elevation.unwrap_or_default())),
        ("Beamwidth, elevation", report.beamwidths.elevation.map(degrees)),
        ("Beamwidth, azimuth", report.beamwidths.azimuth.map(degrees)),
        ("Highest sidelobe", level(report.sidelobe_db, "dB")),
        ("Front to back", level(report.front_to_back_db, "dB")),
        ("  with the back at", report.front_to_back_db.and(report.back).map(angles)),
        ("Front to rear", level(report.front_to_rear_db, "dB")),
        ("Effective length", with_unit(report.effective_length, "m")),
        ("Effective area", report.effective_area.map(area)),
        ("Radiation resistance", ohms(report.radiation_resistance)),
        (
            "  at the current maximum",
            ohms(report.radiation_resistance_at_maximum.filter(|&r| Some(r) != report.radiation_resistance)),
        ),
        ("Loss resistance", ohms(report.loss_resistance.filter(|&loss| loss != 0.0))),
        ("Far field from", with_unit(report.is_size_known.then_some(report.regions.far_field), "m")),
        ("Error of the data", report.data_error.map(|error| format!("{} %", significant(100.0 * error, 2)))),
        ("Method", solver.map(|solver| format!("{}, with {} unknowns", solver.method, solver.unknowns))),
    ];
    let mut rows: Vec<_> =
        figures.into_iter().filter_map(|(label, value)| Some((label.to_owned(), value?))).collect();
    for (index, own) in report.impedances.iter().enumerate().take(MOST_LISTED_PORTS) {
        let at_antenna = report.antenna_impedances.iter().find(|(port, _)| *port == index).map(|(_, z)| z);
        let ratio =
            at_antenna.unwrap_or(own).complex().and_then(|load| standing_wave_ratio(load, reference).ok());
        rows.extend(own.resistance.map(|_| (format!("Impedance, port {}", index + 1), impedance(own))));
        rows.extend(at_antenna.map(|z| ("  at the antenna".into(), impedance(z))));
        let last = solver.and_then(|solver| {
            solver.ports.iter().find(|port| port.driven_by == Some(index)).or(solver.ports.get(index))
        });
        rows.extend(
            last.and_then(|port| port.impedance_error)
                .map(|error| ("  estimated error".into(), format!("{} Ω", significant(error, 2)))),
        );
        rows.extend(
            ratio
                .filter(|ratio| ratio.is_finite())
                .map(|ratio| (format!("  SWR on {reference} Ω"), significant(ratio, 3))),
        );
    }
    if report.impedances.len() > MOST_LISTED_PORTS {
        rows.push((
            "More ports".into(),
            format!("{}; the JSON has them all", report.impedances.len() - MOST_LISTED_PORTS),
        ));
    }
    rows
}
