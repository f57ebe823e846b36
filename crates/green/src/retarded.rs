use std::f64::consts::PI;

use crate::statics::{dielectric_permittivity, real_part};
use crate::{InstantFields, Medium, Result, Vector, check, formula};

/// A charge dipole q·d at one instant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DipoleState([Vector; 3]);

impl DipoleState {
    /// The moment in C·m, its rate of change (the current moment I·dl, in A·m), and the rate of that.
    pub fn new(moment: impl Into<Vector>, rate: impl Into<Vector>, acceleration: impl Into<Vector>) -> Self {
        Self([moment.into(), rate.into(), acceleration.into()])
    }
}

/// Potentials and fields of point sources with any waveform, in a lossless medium.
///
/// Each waveform is a closure of the time in seconds, and is read at the retarded time t − R/v.
/// Sum the results for a distribution.
///
/// ```
/// use poynting_green::{Medium, Retarded};
///
/// // A charge that appears at t = 0 is felt 3 m away only after 10 ns.
/// let vacuum = Retarded::new(Medium::FREE_SPACE)?;
/// let step = |time: f64| if time < 0.0 { 0.0 } else { 1e-9 };
/// assert_eq!(vacuum.scalar_potential(step, [3.0, 0.0, 0.0], 9e-9)?, 0.0);
/// assert!(vacuum.scalar_potential(step, [3.0, 0.0, 0.0], 11e-9)? > 2.99);
/// # Ok::<(), poynting_green::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Retarded {
    permittivity: f64,
    permeability: f64,
}

impl Retarded {
    /// The operator for a lossless medium.
    pub fn new(medium: Medium) -> Result<Self> {
        Ok(Self { permittivity: dielectric_permittivity(&medium)?, permeability: medium.permeability() })
    }

    /// The speed of waves, in m/s.
    pub fn speed(&self) -> f64 {
        (self.permittivity * self.permeability).sqrt().recip()
    }

    /// The checked offset, and the time at which the signal that arrives at `time` left.
    fn departure(&self, offset: impl Into<Vector>, time: f64) -> Result<(Vector, f64)> {
        let offset = check::offset_from(Vector::zeros(), offset)?;
        Ok((offset, check::finite("the time", time)? - offset.norm() / self.speed()))
    }

    /// Φ = q(t − R/v)/(4πεR), in volts, at an offset from a charge.
    pub fn scalar_potential(
        &self,
        charge: impl Fn(f64) -> f64,
        offset: impl Into<Vector>,
        time: f64,
    ) -> Result<f64> {
        let (offset, then) = self.departure(offset, time)?;
        let charge = check::finite("the charge", charge(then))?;
        check::representable("the potential", charge / (4.0 * PI * self.permittivity * offset.norm()))
    }

    /// A = μ·I(t − R/v)·dl/(4πR), in V·s/m, at an offset from a current element.
    pub fn vector_potential<V: Into<Vector>>(
        &self,
        moment: impl Fn(f64) -> V,
        offset: impl Into<Vector>,
        time: f64,
    ) -> Result<Vector> {
        let (offset, then) = self.departure(offset, time)?;
        let moment = check::finite_vector("the moment", moment(then))?;
        real_part("the potential", (moment * (self.permeability / (4.0 * PI * offset.norm()))).into())
    }

    /// The exact E and H at an offset from a point dipole.
    pub fn dipole_fields(
        &self,
        dipole: impl Fn(f64) -> DipoleState,
        offset: impl Into<Vector>,
        time: f64,
    ) -> Result<InstantFields> {
        let (offset, then) = self.departure(offset, time)?;
        let DipoleState(state) = dipole(then);
        check::finite_vector("the dipole's state", state.iter().sum::<Vector>())?;
        let fields = formula::retarded_dipole(
            self.permittivity.into(),
            self.speed().into(),
            offset.into(),
            state.map(Into::into),
        );
        Ok(InstantFields {
            electric: real_part("the field", fields.electric)?,
            magnetic: real_part("the field", fields.magnetic)?,
        })
    }
}
