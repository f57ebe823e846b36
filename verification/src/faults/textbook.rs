//! A Hertzian dipole as textbooks print it, with a knob for each way to misprint it.

use std::f64::consts::PI;

use poynting_green::{
    Complex64, Direction, Element, Estimate, FarField, Fields, RealVectorExt, Result, Sampling, Source,
    Sphere, Tolerance, Vector, Wave,
};

/// A moment of 1 A·m along z.
#[derive(Clone, Copy)]
pub(super) struct Textbook {
    pub(super) wave: Wave,
    pub(super) position: Vector,
    /// jk in the brackets, and in the exponential.
    pub(super) gamma: [Complex64; 2],
    /// σ + jωε.
    pub(super) admittivity: Complex64,
    /// The coefficients of 1/r³ and 1/r² in E_r.
    pub(super) radial: [f64; 2],
    /// Factors on E, on H and on the far field.
    pub(super) factors: [Complex64; 3],
    /// The position whose phase the far field has.
    pub(super) phase_centre: Vector,
    /// The input power that it claims, over the true one.
    pub(super) input: f64,
}

impl Textbook {
    pub(super) fn new(wave: Wave, position: Vector) -> Self {
        Self {
            wave,
            position,
            gamma: [Complex64::I * wave.wavenumber(); 2],
            admittivity: Complex64::I * wave.frequency().angular() * wave.permittivity(),
            radial: [2.0; 2],
            factors: [Complex64::ONE; 3],
            phase_centre: position,
            input: 1.0,
        }
    }
}

impl Source for Textbook {
    fn wave(&self) -> Wave {
        self.wave
    }

    fn bounds(&self) -> Sphere {
        Sphere::new(self.position, 0.0).unwrap_or_default()
    }

    fn fields(&self, point: Vector, _: Tolerance) -> Result<Estimate<Fields>> {
        let (r, to) = ((point - self.position).norm(), Direction::from_vector(point - self.position)?);
        let ((sin, cos), x) = (to.theta().sin_cos(), self.gamma[0] * r);
        let common = (-self.gamma[1] * r).exp() / (4.0 * PI * r * r);
        let electric = to.unit().times((self.radial[0] + self.radial[1] * x) * cos)
            + to.theta_unit().times((1.0 + x + x * x) * sin);
        Ok(Estimate::exact(Fields::new(
            electric * (self.factors[0] * common / (self.admittivity * r)),
            to.phi_unit().times(self.factors[1] * common * (1.0 + x) * sin),
        )))
    }

    fn far_field(&self, direction: Direction, _: Tolerance) -> Result<Estimate<FarField>> {
        let phase = (self.gamma[1] * direction.unit().dot(&self.phase_centre)).exp();
        let size = self.factors[2] * self.gamma[0].powi(2) / (4.0 * PI * self.admittivity);
        Ok(Estimate::exact(FarField::new(size * phase * direction.theta().sin(), Complex64::ZERO)))
    }

    fn elements(&self, _: Sampling) -> Result<Vec<Element>> {
        Ok(vec![Element::electric(self.position, Vector::z().to_complex())])
    }

    fn input_power(&self, _: Tolerance) -> Result<Option<f64>> {
        Ok(Some(self.input * self.wave.impedance().re * self.wave.wavenumber().norm_sqr() / (12.0 * PI)))
    }
}
