mod distant;
mod illumination;

use std::sync::OnceLock;

use poynting_green::{
    Complex64, Direction, Element, Estimate, FarField, Fields, Interval, Result, RigidMotion, Sampling,
    Source, Sphere, Tolerance, Vector, Wave, batch, check,
};
use poynting_integrate::shared_cut::completed;
use poynting_integrate::{Surface, SurfaceCurrent};

use crate::mount::{Mount, antenna, checked_size};
pub use illumination::ApertureTaper;
use illumination::{Illumination, Outline};

/// A flat opening lit by a plane wave, as the Huygens currents J = −E/η and M = −n̂ × E.
///
/// It starts in the plane z = 0, facing +z, with its width and a field of 1 V/m along x. It radiates into
/// all space, with a null straight behind.
///
/// ```
/// use poynting_antennas::green::*;
/// use poynting_antennas::{Aperture, ApertureTaper};
///
/// // On the axis, the far field is the aperture field times its area over λ.
/// let wave = Wave::free_space(Frequency::from_wavelength(0.1)?);
/// let horn = Aperture::rectangular(wave, 0.4, 0.3)?.with_taper(ApertureTaper::Cosine);
/// let boresight = horn.far_field(Direction::Z, Tolerance::DEFAULT)?.value.norm();
/// assert!((boresight - std::f64::consts::FRAC_2_PI * 0.12 / 0.1).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Aperture {
    shape: Opening,
    mount: Mount,
}

antenna!(Aperture);

impl Aperture {
    /// A rectangle, in metres.
    pub fn rectangular(wave: Wave, width: f64, height: f64) -> Result<Self> {
        let outline = Outline::Rectangle([
            checked_size(&wave, "the width", width)?,
            checked_size(&wave, "the height", height)?,
        ]);
        Ok(Self::new(wave, outline))
    }

    /// A circle, in metres.
    pub fn circular(wave: Wave, radius: f64) -> Result<Self> {
        Ok(Self::new(wave, Outline::Circle(checked_size(&wave, "the radius", radius)?)))
    }

    fn new(wave: Wave, outline: Outline) -> Self {
        let illumination =
            Illumination { wave, outline, taper: ApertureTaper::Uniform, polarization: Vector::x() };
        Self { shape: Opening::new(illumination), mount: Mount::default() }
    }

    /// Sets the taper.
    #[must_use]
    pub fn with_taper(self, taper: ApertureTaper) -> Self {
        Self { shape: Opening::new(Illumination { taper, ..self.shape.illumination }), ..self }
    }

    /// Sets the peak field at the centre, in V/m, whose angle is its phase.
    pub fn with_field(self, field: impl Into<Complex64>) -> Result<Self> {
        Ok(Self { mount: self.mount.driven("the field", field)?, ..self })
    }

    /// Turns the aperture about its normal, so that its width lies along the part of `axis` in its plane.
    /// The field turns with it.
    pub fn with_width_along(self, axis: Direction) -> Result<Self> {
        Ok(Self {
            mount: self
                .mount
                .turned(RigidMotion::aligning_z_and_x(self.mount.motion.direction(Direction::Z), axis)?),
            ..self
        })
    }

    /// Points the field along the part of `axis` in the aperture's plane, as the aperture now stands.
    pub fn with_field_along(self, axis: Direction) -> Result<Self> {
        let local = self.mount.motion.inverse().direction(axis);
        let polarization = RigidMotion::aligning_z_and_x(Direction::Z, local)?.vector(Vector::x());
        Ok(Self { shape: Opening::new(Illumination { polarization, ..self.shape.illumination }), ..self })
    }
}

#[derive(Clone, Debug)]
struct Opening {
    illumination: Illumination,
    /// Built on first use: the pattern needs none, however large the aperture.
    currents: OnceLock<SurfaceCurrent>,
}

impl Opening {
    const fn new(illumination: Illumination) -> Self {
        Self { illumination, currents: OnceLock::new() }
    }

    fn currents(&self) -> Result<&SurfaceCurrent> {
        if let Some(currents) = self.currents.get() {
            return Ok(currents);
        }
        let illumination = self.illumination;
        let surface = match illumination.outline {
            Outline::Rectangle([width, height]) => Surface::rectangle(width, height)?,
            Outline::Circle(radius) => Surface::disc(radius)?,
        };
        let currents = SurfaceCurrent::new(illumination.wave, surface, move |point| {
            let element = illumination.huygens(illumination.amplitude(point).into());
            [element.electric, element.magnetic]
        })?;
        Ok(self.currents.get_or_init(|| currents))
    }
}

impl Source for Opening {
    fn wave(&self) -> Wave {
        self.illumination.wave
    }

    fn bounds(&self) -> Sphere {
        let radius = match self.illumination.outline {
            Outline::Rectangle([width, height]) => 0.5 * width.hypot(height),
            Outline::Circle(radius) => radius,
        };
        Sphere::new(Vector::zeros(), radius).unwrap_or_default()
    }

    fn extent(&self, direction: Direction) -> Interval {
        let unit = direction.unit();
        let reach = match self.illumination.outline {
            Outline::Rectangle([width, height]) => (width * unit.x.abs()).midpoint(height * unit.y.abs()),
            Outline::Circle(radius) => radius * unit.xy().norm(),
        };
        Interval::around(0.0, reach)
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.fields_at(&[point], tolerance).swap_remove(0)
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let distant = distant::fields_at(&self.illumination, points, tolerance);
        let mut results = completed(points, distant, |close| {
            match Some(self).filter(|_| !close.is_empty()).map(Self::currents) {
                Some(Ok(currents)) => currents.fields_at(close, tolerance),
                Some(Err(error)) => vec![Err(error); close.len()],
                None => Vec::new(),
            }
        });
        batch::settle(&self.wave(), &mut results, tolerance);
        results
    }

    fn far_field(&self, direction: Direction, _: Tolerance) -> Result<Estimate<FarField>> {
        let factor =
            check::representable_complex("the far field", self.illumination.space_factor(direction.unit())?)?;
        self.illumination.huygens(factor).far_field(&self.wave(), direction).map(Estimate::exact)
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        self.currents()?.elements(sampling)
    }
}
