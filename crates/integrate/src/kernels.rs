//! The radiation integral under the textbook approximations of e^{-jkR}/R.

use poynting_green::formula::{Pair, element_far_field, green};
use poynting_green::{
    Complex64, ComplexVector, Direction, Error, Estimate, Fields, Potentials, RealVectorExt, Result,
    Sampling, Source, SourceExt, Tolerance, Vector, check,
};

/// How the distance R = |r − r′| enters the radiation integral. Distances r are from the origin.
///
/// Only the exact kernel solves Maxwell's equations; the others say how good the textbook forms are.
/// They all take 1/R as 1/r and keep the radiated part of the field alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// R itself.
    Exact,
    /// R ≈ r − r̂·r′ + |r̂ × r′|²/2r in the phase.
    Fresnel,
    /// R ≈ r − r̂·r′ in the phase.
    Fraunhofer,
    /// R ≈ r: the source is a point at the origin.
    Small,
}

/// The vector array factors Σ J e^{+jk r̂·r′} and Σ M e^{+jk r̂·r′}, in A·m and V·m.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RadiationVectors {
    /// Of the electric currents.
    pub electric: ComplexVector,
    /// Of the magnetic currents.
    pub magnetic: ComplexVector,
}

impl RadiationVectors {
    /// The vectors of a source towards a direction. The error refers to √(|J|² + |M/η|²).
    pub fn of(
        source: &(impl Source + ?Sized),
        direction: Direction,
        tolerance: Tolerance,
    ) -> Result<Estimate<Self>> {
        Self::sum(source, tolerance, |position| direction.unit().dot(&position))
    }

    /// The sums with the phase k·`lead`, on two cuts of the currents for the sake of an error estimate.
    fn sum(
        source: &(impl Source + ?Sized),
        tolerance: Tolerance,
        lead: impl Fn(Vector) -> f64,
    ) -> Result<Estimate<Self>> {
        let jk = Complex64::I * source.wave().wavenumber();
        let sum = |tolerance| -> Result<Self> {
            Ok(source.elements(Sampling::new(tolerance))?.iter().fold(Self::default(), |sum, element| {
                let shifted = element.scaled((jk * lead(element.position)).exp());
                Self { electric: sum.electric + shifted.electric, magnetic: sum.magnetic + shifted.magnetic }
            }))
        };
        let (coarse, fine) = (sum(tolerance)?, sum(tolerance.tightened(1e-3))?);
        let magnetic = (fine.magnetic - coarse.magnetic).norm() / source.wave().impedance().norm();
        Ok(Estimate::new(
            fine,
            check::representable(
                "the radiation vector",
                (fine.electric - coarse.electric).norm().hypot(magnetic),
            )?,
        ))
    }
}

impl Kernel {
    /// E and H at a point. The error is that of the quadrature, not of the approximation.
    pub fn fields(
        self,
        source: &(impl Source + ?Sized),
        point: impl Into<Vector>,
        tolerance: Tolerance,
    ) -> Result<Estimate<Fields>> {
        let (wave, point) = (source.wave(), point.into());
        if self == Self::Exact {
            return source.fields(point, tolerance);
        }
        let (Estimate { value: vectors, error, .. }, spreading) = self.weighted(source, point, tolerance)?;
        let (unit, moments) = (
            point.normalize(),
            Pair { electric: vectors.electric.into(), magnetic: vectors.magnetic.into() },
        );
        let far: ComplexVector =
            element_far_field(wave.constants(), unit.into(), Vector::zeros().into(), moments).into();
        let electric = far * (spreading * 4.0 * std::f64::consts::PI);
        let fields =
            Fields::new(electric, unit.to_complex().cross(&electric) / wave.impedance()).checked()?;
        Ok(Estimate::new(fields, 2.0 * error * (wave.constants().impedivity() * spreading).norm()))
    }

    /// The potentials at a point. The error is that of the quadrature, not of the approximation.
    pub fn potentials(
        self,
        source: &(impl Source + ?Sized),
        point: impl Into<Vector>,
        tolerance: Tolerance,
    ) -> Result<Estimate<Potentials>> {
        let (wave, point) = (source.wave(), point.into());
        if self == Self::Exact {
            return source.potentials(point, tolerance);
        }
        let (Estimate { value: vectors, error, .. }, spreading) = self.weighted(source, point, tolerance)?;
        let mut potentials = Potentials::default();
        potentials.magnetic_vector = vectors.electric * (spreading * wave.medium().permeability());
        potentials.electric_vector = vectors.magnetic * (spreading * wave.permittivity());
        // The Lorenz gauge, with ∇ → −jk r̂.
        potentials.electric_scalar =
            point.normalize().dot_phasor(&vectors.electric) * spreading * wave.impedance();
        potentials.magnetic_scalar =
            point.normalize().dot_phasor(&vectors.magnetic) * spreading / wave.impedance();
        Ok(Estimate::new(potentials, 2.0 * error * (wave.impedance() * spreading).norm()))
    }

    /// The currents summed under this kernel's phase, and G(r).
    fn weighted(
        self,
        source: &(impl Source + ?Sized),
        point: Vector,
        tolerance: Tolerance,
    ) -> Result<(Estimate<RadiationVectors>, Complex64)> {
        let distance = check::positive("the distance from the origin", point.norm())?;
        if !source.domain().contains(point) {
            return Err(Error::Unavailable(
                "the approximate kernels are not offered behind the ground plane".into(),
            ));
        }
        let unit = point / distance;
        let vectors = RadiationVectors::sum(source, tolerance, |position| match self {
            Self::Fresnel => unit.dot(&position) - unit.cross(&position).norm_squared() / (2.0 * distance),
            Self::Fraunhofer => unit.dot(&position),
            Self::Exact | Self::Small => 0.0,
        })?;
        Ok((vectors, green(source.wave().wavenumber(), distance.into())))
    }
}
