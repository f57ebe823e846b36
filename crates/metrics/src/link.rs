//! An antenna as one end of a link.

use std::f64::consts::PI;

use poynting_green::{
    Complex64, ComplexVector, Direction, Error, Estimate, Port, PortKind, Result, Source, Tolerance, Wave,
    check,
};

/// A ratio of powers in dB; −∞ for zero.
pub fn decibels(power_ratio: f64) -> Result<f64> {
    Ok(10.0 * check::not_negative("a ratio of powers", power_ratio)?.log10())
}

/// The feed of a source that has exactly one, and an electric one.
pub(crate) fn only_feed(source: &(impl Source + ?Sized)) -> Option<Port> {
    match source.ports()[..] {
        [port] if port.kind == PortKind::Electric => Some(port),
        _ => None,
    }
}

/// The vector effective length l towards a direction, in metres: E = jηI·l·e^{-jkr}/(2λr) for a feed
/// current I. It needs exactly one electric port, away from a current null.
pub fn effective_length(
    source: &(impl Source + ?Sized),
    direction: Direction,
    tolerance: Tolerance,
) -> Result<Estimate<ComplexVector>> {
    let feed = only_feed(source).filter(|port| port.current != Complex64::ZERO).ok_or_else(|| {
        Error::Unavailable(
            "an effective length needs exactly one electric port, with a current at its feed".into(),
        )
    })?;
    let factor = 4.0 * PI / (source.wave().constants().impedivity() * feed.current);
    let far = source.far_field(direction, tolerance)?;
    Ok(Estimate::new((far.value * factor).checked()?.vector(direction), far.error * factor.norm()))
}

/// V = l·E, in volts: the voltage across the open feed when a plane wave arrives from the direction of
/// `effective_length`, with the field `incident` at the origin.
pub fn open_circuit_voltage(
    effective_length: impl Into<ComplexVector>,
    incident: impl Into<ComplexVector>,
) -> Result<Complex64> {
    let length = check::finite_phasor("the effective length", effective_length)?;
    check::representable_complex(
        "the voltage",
        length.dot(&check::finite_phasor("the incident field", incident)?),
    )
}

/// |l·E|²/(|l|²|E|²): the share of the power that is received, from 0 to 1.
///
/// Either vector may be an effective length or a far field, of antennas that each point at the other.
pub fn polarization_loss(
    receiving: impl Into<ComplexVector>,
    incident: impl Into<ComplexVector>,
) -> Result<f64> {
    let unit = |name: &str, vector: ComplexVector| {
        let largest = check::positive(name, check::finite_phasor(name, vector)?.camax())?;
        Ok::<_, Error>(vector.unscale(largest).normalize())
    };
    let overlap = unit("the receiving polarisation", receiving.into())?
        .dot(&unit("the incident field", incident.into())?);
    Ok(overlap.norm_sqr().min(1.0))
}

/// λ²G/4π, in m², for a gain given as a ratio.
pub fn effective_area(wave: &Wave, gain: f64) -> Result<f64> {
    wave.require_lossless("the effective area")?;
    check::representable(
        "the effective area",
        PI * check::not_negative("the gain", gain)? / wave.wavenumber().norm_sqr(),
    )
}

/// Friis's G₁G₂(λ/4πr)²: the received over the transmitted power, for gains given as ratios. Multiply by
/// [`polarization_loss`] and by each end's [`mismatch_factor`].
pub fn friis(wave: &Wave, transmit_gain: f64, receive_gain: f64, distance: f64) -> Result<f64> {
    let density = check::not_negative("the gain", transmit_gain)?
        / (4.0 * PI * check::positive("the distance", distance)?.powi(2));
    check::representable("the received power", density * effective_area(wave, receive_gain)?)
}

/// The peak far field √(ηPG/2π)/r, in V/m, of `power` watts at a gain given as a ratio.
pub fn field_strength(wave: &Wave, power: f64, gain: f64, distance: f64) -> Result<f64> {
    wave.require_lossless("the field strength for a power")?;
    let beamed = check::not_negative("the power", power)? * check::not_negative("the gain", gain)?;
    let strength =
        (wave.impedance().re * beamed / (2.0 * PI)).sqrt() / check::positive("the distance", distance)?;
    check::representable("the field strength", strength)
}

/// 4R·R_g/|Z + Z_g|²: the share of a generator's available power that a load accepts.
pub fn mismatch_factor(load: impl Into<Complex64>, generator: impl Into<Complex64>) -> Result<f64> {
    let (load, generator) =
        (check::finite_complex("the load", load)?, check::finite_complex("the generator", generator)?);
    let resistances = check::not_negative("the load's resistance", load.re)?
        * check::positive("the generator's resistance", generator.re)?;
    check::representable("the mismatch", 4.0 * resistances / (load + generator).norm_sqr())
        .map(|share| share.min(1.0))
}

/// The standing wave ratio of a load on a line of `reference` ohms. It is infinite for a pure reactance.
pub fn standing_wave_ratio(load: impl Into<Complex64>, reference: f64) -> Result<f64> {
    let load = load.into();
    let accepted = mismatch_factor(load, reference)?;
    Ok((1.0 + (load - reference).norm() / (load + reference).norm()).powi(2) / accepted)
}
