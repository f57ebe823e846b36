//! The antennas that have closed forms.

use poynting::prelude::*;
use pyo3::prelude::*;

use crate::arguments::{Triple, WaveArgument, axis, choice};
use crate::failure::{Result, invalid};
use crate::pool::run;
use crate::source::Source;

/// A position, an axis, and the current or the field.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Placement(Triple, Triple, Complex64);

/// What sets a filament's shape.
#[derive(FromPyObject)]
pub(crate) enum Shape {
    /// A length or a radius, and the turns.
    Size(f64, u32),
    /// Corners, and the distribution of the current.
    Path(Vec<Triple>, String),
}

fn round_wire([radius, conductivity]: [Option<f64>; 2]) -> Result<Option<RoundWire>> {
    match (radius, conductivity) {
        (None, None) => Ok(None),
        (None, Some(_)) => Err(invalid("a wire's loss needs its radius; add `wire_radius`")),
        (Some(radius), None) => Ok(Some(RoundWire::new(radius)?)),
        (Some(radius), Some(conductivity)) => {
            Ok(Some(RoundWire::new(radius)?.with_conductor(Conductor::new(conductivity)?)))
        }
    }
}

/// A dipole, a loop or a polyline, by the name of its class. `wire` has a radius and a conductivity.
#[pyfunction]
pub(crate) fn filament(
    py: Python<'_>,
    kind: &str,
    wave: WaveArgument,
    shape: Shape,
    placement: Placement,
    wire: [Option<f64>; 2],
) -> PyResult<Source> {
    run(py, || {
        let (wave, wire, Placement(position, along, current)) = (wave.wave()?, round_wire(wire)?, placement);
        macro_rules! placed {
            ($antenna:expr $(, $with_wire:ident)?) => {{
                let antenna = $antenna?.with_current(current)?.along(axis("the axis", along)?).at(position)?;
                $(let antenna = if let Some(wire) = wire { antenna.$with_wire(wire)? } else { antenna };)?
                let diagnostics = antenna.diagnostics();
                Ok(Source::new(antenna, diagnostics))
            }};
        }
        match (kind, shape) {
            ("HertzianDipole", Shape::Size(length, _)) => {
                placed!(HertzianDipole::new(wave, length), with_wire)
            }
            ("MagneticDipole", Shape::Size(length, _)) => placed!(MagneticDipole::new(wave, length)),
            ("ShortDipole", Shape::Size(length, _)) => placed!(ShortDipole::new(wave, length), with_wire),
            ("Dipole", Shape::Size(length, _)) => placed!(Dipole::new(wave, length), with_wire),
            ("Monopole", Shape::Size(length, _)) => placed!(Monopole::new(wave, length), with_wire),
            ("SmallLoop", Shape::Size(radius, turns)) => {
                placed!(SmallLoop::new(wave, radius, turns), with_wire)
            }
            ("Loop", Shape::Size(radius, turns)) => placed!(Loop::new(wave, radius, turns), with_wire),
            ("Polyline", Shape::Path(points, distribution)) => {
                let shapes = [
                    ("uniform", CurrentShape::Uniform),
                    ("triangular", CurrentShape::Triangular),
                    ("sinusoidal", CurrentShape::Sinusoidal),
                    ("travelling", CurrentShape::Travelling),
                ];
                placed!(
                    Polyline::new(wave, points, choice("distribution", &distribution, shapes)?),
                    with_wire
                )
            }
            _ => Err(invalid(format!("there is no antenna `{kind}` of that shape"))),
        }
    })
}

/// `size` has the radius of a disc, or the sides of a rectangle. `across` has the polarisation and the axis of the width.
#[pyfunction]
pub(crate) fn aperture(
    py: Python<'_>,
    wave: WaveArgument,
    size: (f64, Option<f64>),
    placement: Placement,
    across: [Triple; 2],
    taper: &str,
) -> PyResult<Source> {
    run(py, || {
        let (wave, Placement(position, normal, field)) = (wave.wave()?, placement);
        let plain = match size {
            (radius, None) => Aperture::circular(wave, radius),
            (width, Some(height)) => Aperture::rectangular(wave, width, height),
        };
        let normal = axis("the axis", normal)?;
        let in_plane = |name: &str, vector| {
            let direction = axis(name, vector)?;
            RigidMotion::aligning_z_and_x(normal, direction).map(|_| direction).map_err(|_| {
                invalid(format!("{name}, +x unless it is given, lies along the aperture's normal; set it to a direction in its plane"))
            })
        };
        let (polarization, width_axis) =
            (in_plane("`polarization`", across[0])?, in_plane("`width_axis`", across[1])?);
        let taper =
            choice("taper", taper, [("uniform", ApertureTaper::Uniform), ("cosine", ApertureTaper::Cosine)])?;
        let turned = plain?.along(normal).with_width_along(width_axis)?.with_field_along(polarization)?;
        Ok(Source::new(turned.with_taper(taper).with_field(field)?.at(position)?, Vec::new()))
    })
}
