use std::io::{self, Write};

use poynting_green::{Cause, Diagnostic, Direction, DirectionGrid, FarField, Result, Source};
use poynting_metrics::Pattern;

use super::output::invalid;

/// The format has no word for a null.
const DEEPEST_DB: f64 = 99.99;

/// A horizon whose highest level is under this share of the peak's, 30 dB down, says nothing of the pattern.
const EMPTY_HORIZON: f64 = 1e-3;

/// The θ of the horizontal cut in degrees, and whether it had to leave the horizon for want of a field there.
fn cone(pattern: &Pattern<impl Source>) -> Result<(f64, bool)> {
    let peak = pattern.peak()?.direction;
    let theta = peak.theta().to_degrees();
    if theta % 180.0 != 0.0 {
        return Ok((theta, false));
    }
    let highest = |theta: f64| -> Result<f64> {
        let ring = pattern.far_field_grid(&DirectionGrid::from_degrees([theta], (0..360).map(f64::from))?)?;
        Ok(ring.value.iter().map(FarField::norm_squared).fold(0.0, f64::max))
    };
    let top = highest(theta)?;
    if highest(90.0)? >= EMPTY_HORIZON * top {
        return Ok((90.0, false));
    }
    for from_axis in (1..90).rev().map(f64::from) {
        if highest((theta - from_axis).abs())? >= 0.5 * top {
            return Ok(((theta - from_axis).abs(), true));
        }
    }
    Ok((theta, true))
}

/// What a reader of the file that [`write_msi`] writes should know.
pub fn msi_diagnostics(pattern: &Pattern<impl Source>) -> Result<Vec<Diagnostic>> {
    let (theta_deg, is_off_horizon) = cone(pattern)?;
    Ok(is_off_horizon.then(|| Cause::MsiCone { theta_deg }.into()).into_iter().collect())
}

/// Writes an MSI/Planet file: the peak gain in dBi, and two cuts of 360 rows in dB below it.
///
/// Both cuts start at the peak's azimuth. The horizontal one runs clockwise seen from above, so towards
/// falling φ, on the cone through the peak. If the peak is on the axis it is on the horizon or, if that has
/// next to no field, on the widest cone that reaches half the peak's power. The vertical one starts on the horizon and
/// runs downwards: 90 is the nadir and 270 the zenith.
///
/// Some readers take only whole megahertz for `FREQUENCY`, so the exact one is in the comment.
pub fn write_msi(mut output: impl Write, name: &str, pattern: &Pattern<impl Source>) -> io::Result<()> {
    let (peak, peak_gain) = (pattern.peak().map_err(invalid)?, pattern.peak_gain().map_err(invalid)?);
    let ((cone, _), phi) = (cone(pattern).map_err(invalid)?, peak.direction.phi().to_degrees());
    let name: String = name.chars().map(|c| if c.is_ascii_graphic() { c } else { '_' }).collect();
    let megahertz = pattern.source().wave().frequency().hertz() / 1e6;
    let nominal = if megahertz >= 1.0 { megahertz.round() } else { megahertz };
    write!(
        output,
        "NAME {name}\r\nFREQUENCY {nominal}\r\nGAIN {:.2} dBi\r\nTILT ELECTRICAL\r\n",
        10.0 * peak_gain.log10()
    )?;
    write!(
        output,
        "COMMENT At {megahertz} MHz. Azimuth 0 is phi = {phi:.2} deg, turning clockwise from above at theta = {cone:.2} deg\r\n"
    )?;
    let cuts: [(_, &dyn Fn(f64) -> [f64; 2]); 2] =
        [("HORIZONTAL", &|angle| [cone, phi - angle]), ("VERTICAL", &|angle| [90.0 + angle, phi])];
    for (title, angles) in cuts {
        write!(output, "{title} 360\r\n")?;
        for angle in 0..360 {
            let [theta, phi] = angles(f64::from(angle));
            let gain =
                pattern.gain(Direction::from_degrees(theta, phi).map_err(invalid)?).map_err(invalid)?;
            write!(
                output,
                "{angle} {:.2}\r\n",
                (10.0 * (peak_gain / gain).log10()).clamp(0.0, DEEPEST_DB) + 0.0
            )?;
        }
    }
    Ok(())
}
