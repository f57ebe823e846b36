//! Maxwell's equations at one point.

use poynting_green::{Complex64, ComplexVector, Fields, Vector, Wave};

/// The names of the four equations, in the order of [`Local::residuals`]. The even ones differentiate E,
/// and the odd ones H.
pub(crate) const LAWS: [&str; 4] =
    ["Faraday's law", "Ampère's law", "Gauss's law for E", "Gauss's law for H"];

/// The coefficients of ∇ × E = −zH and ∇ × H = yE.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Material {
    /// z = jωμ.
    pub(crate) impedivity: Complex64,
    /// y = σ + jωε.
    pub(crate) admittivity: Complex64,
}

impl Material {
    /// It is made from the medium, not from k and η, so that a mistake in those shows.
    pub(crate) fn of(wave: &Wave) -> Self {
        let (omega, medium) = (wave.frequency().angular(), wave.medium());
        Self {
            impedivity: Complex64::new(0.0, omega * medium.permeability()),
            admittivity: Complex64::new(medium.conductivity(), omega * medium.permittivity()),
        }
    }
}

/// E or H at a point, with its derivatives.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    pub(crate) value: ComplexVector,
    /// Along x, y and z.
    pub(crate) slopes: [ComplexVector; 3],
    /// How far the curl and the divergence may be off.
    pub(crate) doubt: f64,
}

impl Jet {
    pub(crate) fn curl(&self) -> ComplexVector {
        let [x, y, z] = self.slopes;
        ComplexVector::new(y.z - z.y, z.x - x.z, x.y - y.x)
    }

    fn divergence(&self) -> Complex64 {
        self.slopes[0].x + self.slopes[1].y + self.slopes[2].z
    }

    /// The norm of all nine derivatives.
    pub(crate) fn steepness(&self) -> f64 {
        self.slopes.iter().map(ComplexVector::norm_squared).sum::<f64>().sqrt()
    }
}

/// E and H at a point, with their derivatives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Local {
    pub(crate) point: Vector,
    /// E, then H.
    pub(crate) jets: [Jet; 2],
}

/// E, then H.
pub(crate) const fn halves(fields: &Fields) -> [ComplexVector; 2] {
    [fields.electric, fields.magnetic]
}

impl Local {
    pub(crate) fn new(point: Vector, fields: &Fields) -> Self {
        Self { point, jets: halves(fields).map(|value| Jet { value, ..Jet::default() }) }
    }

    /// The size of what is left of each of the [`LAWS`].
    pub(crate) fn residuals(&self, material: Material) -> [f64; 4] {
        let [e, h] = &self.jets;
        [
            (e.curl() + h.value * material.impedivity).norm(),
            (h.curl() - e.value * material.admittivity).norm(),
            e.divergence().norm(),
            h.divergence().norm(),
        ]
    }

    /// The size of the terms in the laws for E, and in those for H.
    pub(crate) fn scales(&self, material: Material) -> [f64; 2] {
        let [e, h] = &self.jets;
        [
            e.steepness() + h.value.norm() * material.impedivity.norm(),
            h.steepness() + e.value.norm() * material.admittivity.norm(),
        ]
    }
}
