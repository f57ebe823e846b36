//! An axial-mode helix, as a travelling wave on a curve.

use std::f64::consts::TAU;

use poynting::metrics::decibels;
use poynting::prelude::*;

const TURNS: f64 = 8.0;
/// In wavelengths: a turn is one around.
const RADIUS: f64 = 1.0 / TAU;
const PITCH: f64 = 0.23;

fn main() -> Result<()> {
    let wave = Wave::free_space(Frequency::from_wavelength(1.0)?);
    let helix = Curve::new(|t| {
        [RADIUS * (TAU * TURNS * t).cos(), RADIUS * (TAU * TURNS * t).sin(), PITCH * TURNS * t]
    });
    // Each turn lags by one cycle more than light takes to pass it, so all add up along the axis.
    let current = |t: f64| Complex64::cis(-TAU * (1.0 + PITCH) * TURNS * t);
    let source = LineCurrent::electric(wave, helix, current)?;

    let pattern = Pattern::new(&source, Tolerance::DEFAULT)?;
    let ellipse = Polarization::of(source.far_field(Direction::Z, Tolerance::DEFAULT)?.value);
    println!("{:.2} dBi along the axis, {ellipse:.3?}", decibels(pattern.directivity(Direction::Z)?)?);

    let beside = source.fields(Vector::new(RADIUS + 1e-4, 0.0, PITCH), Tolerance::DEFAULT)?;
    println!("|E| = {:.1} V/m ± {:.0e}, 0.1 mm from the wire", beside.value.electric.norm(), beside.error);
    assert_eq!(ellipse.map(|ellipse| ellipse.sense), Some(Sense::Right));
    Ok(())
}
