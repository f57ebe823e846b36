use poynting_green::{Complex64, ComplexVector, Direction, FarField, Plane, Result, Vector, check};
use poynting_ground::Reflection;

/// An ideal generator in the gap at a segment's centre. Each feed is a port of the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Feed(Drive);

/// What a [`Feed`] holds fixed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Drive {
    /// The peak voltage, in volts.
    Voltage(Complex64),
    /// The peak current, in amperes.
    Current(Complex64),
}

impl Feed {
    /// A peak voltage that drives current from the segment's start to its end. Zero is a shorted port.
    pub fn voltage(volts: impl Into<Complex64>) -> Result<Self> {
        Ok(Self(Drive::Voltage(check::finite_complex("a feed's voltage", volts)?)))
    }

    /// A peak current from the segment's start to its end. Zero is an open port.
    pub fn current(amperes: impl Into<Complex64>) -> Result<Self> {
        Ok(Self(Drive::Current(check::finite_complex("a feed's current", amperes)?)))
    }

    /// What it holds fixed.
    pub const fn drive(&self) -> Drive {
        self.0
    }
}

/// A plane wave that falls on the wires. The solution then holds the field that they scatter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaneWave {
    pub(crate) from: Direction,
    pub(crate) field: FarField,
}

impl PlaneWave {
    /// A wave that arrives from a direction, with these components of E at the origin, in V/m, along that
    /// direction's θ̂ and φ̂. Over ground, its reflection is added.
    pub fn new(from: Direction, e_theta: impl Into<Complex64>, e_phi: impl Into<Complex64>) -> Result<Self> {
        let component = |value: Complex64| check::finite_complex("a plane wave's field", value);
        Ok(Self { from, field: FarField::new(component(e_theta.into())?, component(e_phi.into())?) })
    }

    /// The direction that it arrives from.
    pub const fn arrives_from(&self) -> Direction {
        self.from
    }

    /// The components of E at the origin, in V/m, along that direction's θ̂ and φ̂.
    pub const fn field(&self) -> [Complex64; 2] {
        [self.field.theta, self.field.phi]
    }

    /// Its reflection from a ground with these coefficients, which arrives from below the horizon.
    pub(crate) fn reflected(&self, reflection: Reflection) -> Self {
        let (from, weighted) =
            (Plane::GROUND.mirror_direction(self.from), reflection.weigh(self.field).vector(self.from));
        Self { from, field: FarField::from_vector([-weighted.x, -weighted.y, weighted.z], from) }
    }

    pub(crate) fn electric_field(&self, k: f64, point: Vector) -> ComplexVector {
        self.field.vector(self.from) * Complex64::cis(k * self.from.unit().dot(&point))
    }
}
