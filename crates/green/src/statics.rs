use crate::formula::{self, Triple};
use crate::{Complex64, Error, Medium, Result, Vector, check};

pub(crate) fn real_part(quantity: &'static str, vector: Triple<Complex64>) -> Result<Vector> {
    let vector = Vector::from(vector.0.map(|component| component.re));
    check::representable(quantity, vector.sum()).map(|_| vector)
}

/// ε of a medium that can hold a charge and carry a pulse undistorted.
pub(crate) fn dielectric_permittivity(medium: &Medium) -> Result<f64> {
    if medium.is_lossless() {
        return Ok(medium.permittivity());
    }
    Err(Error::invalid(
        "static and retarded fields need a medium with no conductivity and a positive permittivity",
    ))
}

fn operands(moment: impl Into<Vector>, offset: impl Into<Vector>) -> Result<[Triple<Complex64>; 2]> {
    Ok([
        check::finite_vector("the moment", moment)?.into(),
        check::offset_from(Vector::zeros(), offset)?.into(),
    ])
}

/// Φ in volts of a static dipole q·d, in C·m, at an offset from it.
pub fn static_dipole_potential(
    medium: &Medium,
    dipole: impl Into<Vector>,
    offset: impl Into<Vector>,
) -> Result<f64> {
    let [dipole, offset] = operands(dipole, offset)?;
    let potential = formula::static_dipole_potential(dielectric_permittivity(medium)?.into(), offset, dipole);
    check::representable("the potential", potential.re)
}

/// E in V/m of a static dipole q·d, in C·m, at an offset from it: a current element's E as ω → 0.
pub fn static_dipole_field(
    medium: &Medium,
    dipole: impl Into<Vector>,
    offset: impl Into<Vector>,
) -> Result<Vector> {
    let [dipole, offset] = operands(dipole, offset)?;
    real_part(
        "the field",
        formula::static_dipole_field(dielectric_permittivity(medium)?.into(), offset, dipole),
    )
}

/// H in A/m of a steady current element I·dl, in A·m, at an offset from it: a current element's H as ω → 0.
pub fn biot_savart(moment: impl Into<Vector>, offset: impl Into<Vector>) -> Result<Vector> {
    let [moment, offset] = operands(moment, offset)?;
    real_part("the field", formula::biot_savart(offset, moment))
}
