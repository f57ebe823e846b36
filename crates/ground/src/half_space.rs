use poynting_green::{
    Boundary, Complex64, Direction, Domain, Element, Error, Estimate, FarField, Fields, Medium, Plane,
    Result, Tolerance, Vector, Wave, check,
};

use crate::{formula, remainder, transmitted};

/// The greatest |ε| and μ of the soil, relative to the medium above: enough for copper at 1 Hz.
const MAX_CONTRAST: f64 = 1e20;

/// Soil below z = 0, under a lossless medium, at one frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfSpace {
    above: Wave,
    below: Wave,
    pub(crate) contrast: Contrast,
}

/// Fresnel's coefficients: the reflected field over the incident one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reflection {
    /// For E in the plane of incidence, along θ̂. It is +1 for a perfect conductor.
    pub vertical: Complex64,
    /// For E parallel to the ground, along φ̂. It is −1 for a perfect conductor.
    pub horizontal: Complex64,
}

impl Reflection {
    /// The coefficients of a perfect electric conductor.
    pub const PERFECT: Self = Self { vertical: Complex64::ONE, horizontal: Complex64::new(-1.0, 0.0) };

    /// The coefficients of a non-magnetic ground of this complex εr, for cos θ from 0 to 1.
    #[doc(hidden)]
    pub fn of_permittivity(permittivity: Complex64, cos_theta: f64) -> Self {
        Contrast { epsilon: permittivity, mu: Complex64::ONE }.reflection(cos_theta)
    }

    /// The reflected far field, from the one that a perfect conductor would reflect.
    #[doc(hidden)]
    pub fn weigh(&self, perfect: FarField) -> FarField {
        FarField::new(self.vertical * perfect.theta, -self.horizontal * perfect.phi)
    }
}

/// The soil's ε and μ over those of the medium above.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contrast {
    pub(crate) epsilon: Complex64,
    pub(crate) mu: Complex64,
}

/// The root in the first quadrant, whatever the sign of the square's imaginary part. As γ, it decays or
/// travels away from the interface.
#[inline]
pub(crate) fn outgoing_root(square: Complex64) -> Complex64 {
    let larger = square.norm_sqr().sqrt().midpoint(square.re.abs()).sqrt();
    let smaller = if larger > 0.0 { square.im.abs() / (2.0 * larger) } else { 0.0 };
    if square.re >= 0.0 { Complex64::new(larger, smaller) } else { Complex64::new(smaller, larger) }
}

impl Contrast {
    /// The ground over which an electric source stands for a magnetic one.
    pub(crate) const fn dual(self) -> Self {
        Self { epsilon: self.mu, mu: self.epsilon }
    }

    pub(crate) fn squared_index(self) -> Complex64 {
        self.epsilon * self.mu
    }

    /// The refractive index, whose imaginary part is not positive.
    pub(crate) fn index(self) -> Complex64 {
        outgoing_root(self.squared_index()).conj()
    }

    /// γ in the soil, from γ² above it.
    pub(crate) fn gamma_below(self, gamma_squared: f64) -> Complex64 {
        outgoing_root(1.0 - self.squared_index() + gamma_squared)
    }

    fn reflection(self, cos_theta: f64) -> Reflection {
        let (mut above, mut below) =
            (Complex64::new(0.0, cos_theta), self.gamma_below(-cos_theta * cos_theta));
        // With equal wavenumbers both vanish at grazing incidence, while their ratio stays 1.
        if self.squared_index() == Complex64::ONE {
            (above, below) = (Complex64::ONE, Complex64::ONE);
        }
        Reflection {
            vertical: formula::reflection(self.epsilon, above, below),
            horizontal: formula::reflection(self.mu, above, below),
        }
    }
}

impl HalfSpace {
    /// Soil under the medium of `wave`. Its relative permittivity must be positive.
    pub fn new(wave: Wave, soil: Medium) -> Result<Self> {
        if !wave.medium().is_lossless() {
            return Err(Error::invalid("the medium above the soil must be lossless"));
        }
        check::positive("the soil's relative permittivity", soil.relative_permittivity())?;
        let below = Wave::new(wave.frequency(), soil)?;
        let contrast = Contrast {
            epsilon: below.permittivity() / wave.permittivity().re,
            mu: (soil.relative_permeability() / wave.medium().relative_permeability()).into(),
        };
        let extreme = [contrast.epsilon, contrast.mu].map(|ratio| ratio.norm().max(ratio.norm().recip()));
        check::within_limit("the soil's contrast with the air", extreme[0].max(extreme[1]), MAX_CONTRAST)?;
        Ok(Self { above: wave, below, contrast })
    }

    /// The wave above the ground.
    pub const fn wave(&self) -> Wave {
        self.above
    }

    /// The wave in the soil.
    pub const fn soil_wave(&self) -> Wave {
        self.below
    }

    /// The upper half-space, as a [`Source`](poynting_green::Source) states it.
    pub const fn domain(&self) -> Domain {
        let boundary =
            Boundary::Interface { wavenumber: self.below.wavenumber(), impedance: self.below.impedance() };
        Domain::HalfSpace { plane: Plane::GROUND, boundary }
    }

    /// Fresnel's coefficients for a ray along `direction`, before or after its reflection.
    pub fn reflection(&self, direction: Direction) -> Reflection {
        self.contrast.reflection(direction.unit().z.abs())
    }

    /// The field that the ground sends back from an element, at a point on or above the ground.
    ///
    /// The tolerance is relative to the element's far field at the distance of its image.
    pub fn reflected_fields(
        &self,
        element: &Element,
        point: impl Into<Vector>,
        tolerance: Tolerance,
    ) -> Result<Estimate<Fields>> {
        remainder::reflected_fields(self, element, point.into(), &remainder::Direct(self.contrast, tolerance))
    }

    /// The field of an element at a point in the soil. On z = 0 it is the limit from below.
    ///
    /// The tolerance is relative to the field that the element has at that distance without the ground.
    pub fn transmitted_fields(
        &self,
        element: &Element,
        point: impl Into<Vector>,
        tolerance: Tolerance,
    ) -> Result<Estimate<Fields>> {
        transmitted::fields(self, element, point.into(), tolerance)
    }

    /// The strength of an electric source's quasi-static image, (ε − 1)/(ε + 1).
    #[doc(hidden)]
    pub fn image_strength(&self) -> Complex64 {
        formula::image_strength(self.contrast.epsilon)
    }

    pub(crate) fn k(&self) -> f64 {
        self.above.wavenumber().re
    }

    pub(crate) fn eta(&self) -> f64 {
        self.above.impedance().re
    }
}

/// The reflection of a point in the ground plane.
pub(crate) fn mirrored(point: Vector) -> Vector {
    Vector::new(point.x, point.y, -point.z)
}

/// A point that is on or above the ground; one that is below only by rounding is put on it.
pub(crate) fn above_ground(half_space: &HalfSpace, point: Vector) -> Result<Vector> {
    if half_space.domain().contains(check::finite_vector("a field point", point)?) {
        return Ok(Vector::new(point.x, point.y, point.z.max(0.0)));
    }
    Err(Error::Unavailable(format!("the point ({}, {}, {}) lies in the soil", point.x, point.y, point.z)))
}

/// An element that is finite and not buried.
pub(crate) fn unburied(half_space: &HalfSpace, element: &Element) -> Result<Element> {
    let position = element.validated()?.position;
    let position = above_ground(half_space, position).map_err(|_| Error::CrossesPlane(-position.z))?;
    Ok(Element::new(position, element.electric, element.magnetic))
}
