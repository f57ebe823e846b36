use crate::formula::{self, Triple};
use crate::nalgebra::Matrix3;
use crate::{Complex64, ComplexVector, Result, Vector, Wave, check};

/// G = e^{-jkR}/(4πR), which solves (∇² + k²)G = −δ, at a distance in metres.
pub fn scalar_green(wave: &Wave, distance: f64) -> Result<Complex64> {
    let distance = check::positive("the distance", distance)?;
    check::representable_complex("the Green's function", formula::green(wave.wavenumber(), distance.into()))
}

/// (I + ∇∇/k²)G for an offset from the source to the field point, so that E = −jωμ · `dyadic_green` · I dl.
pub fn dyadic_green(wave: &Wave, offset: impl Into<Vector>) -> Result<Matrix3<Complex64>> {
    let offset: Triple<_> = check::offset_from(Vector::zeros(), offset)?.into();
    let column = |axis: Vector| ComplexVector::from(formula::dyadic(wave.wavenumber(), offset, axis.into()));
    let dyad = Matrix3::from_columns(&[Vector::x(), Vector::y(), Vector::z()].map(column));
    check::representable_complex("the Green's function", dyad.sum())?;
    Ok(dyad)
}

/// The potential of a unit source spread evenly over a sphere, at a distance from its centre.
///
/// Outside it is sin(ka)/(ka) · G(r), which tends to [`scalar_green`] as the radius a shrinks; inside it
/// is the standing wave sin(kr)/(kr) · G(a).
pub fn shell_green(wave: &Wave, radius: f64, distance: f64) -> Result<Complex64> {
    let radius = check::not_negative("the shell's radius", radius)?;
    let distance = check::not_negative("the distance", distance)?;
    check::positive("the radius or the distance", radius.max(distance))?;
    let side = if distance >= radius { formula::shell_outside } else { formula::shell_inside };
    check::representable_complex(
        "the shell's potential",
        side(wave.wavenumber(), radius.into(), distance.into()),
    )
}
