//! The source inside a closed surface, from the fields on that surface.

mod cuboid;
mod extinction;
mod face;
mod frequency;
pub(crate) mod patch;
mod review;
mod rule;
mod shell;
mod trial;

use std::f64::consts::TAU;
use std::sync::Arc;

use poynting_green::{
    Cause, Diagnostic, Direction, Element, Error, Estimate, Fields, Interval, Result, Sampling, Source,
    Sphere, Tolerance, Vector, Wave, check, forward_source, parallel,
};
use poynting_integrate::Currents;

use cuboid::Cuboid;
use patch::Patch;
use shell::{INSIDE, Shell};

/// The integrand turns twice as fast as the field, so at this step in wavelengths it has only two samples in a period.
const COARSEST_STEP: f64 = 0.25;

/// E and H on one piece of a closed surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfaceSample {
    /// Where they were taken.
    pub position: Vector,
    /// The outward normal.
    pub normal: Direction,
    /// The area that they stand for, in m².
    pub area: f64,
    /// The fields. Only their parts along the surface count.
    pub fields: Fields,
}

impl SurfaceSample {
    /// A sample.
    pub fn new(position: impl Into<Vector>, normal: Direction, area: f64, fields: Fields) -> Self {
        Self { position: position.into(), normal, area, fields }
    }
}

/// Whatever lies inside a closed surface, as the currents n̂ × H and E × n̂ on it.
///
/// It gives the pattern, and the field anywhere outside. Inside, the currents' fields must cancel, and what is left of
/// them there counts towards the [`error`](Self::error). An estimate has that error only close to a box, where the
/// samples are interpolated. Elsewhere it has the error of the sum.
///
/// ```
/// use poynting_equivalence::HuygensSurface;
/// use poynting_equivalence::green::*;
///
/// let wave = Wave::free_space(Frequency::from_wavelength(1.0)?);
/// let hidden = Element::electric([0.05, 0.0, 0.0], Vector::z().to_complex());
/// let nodes = (0..21 * 21 * 21).map(|node: i32| [node % 21, node / 21 % 21, node / 441].map(|index| index - 10));
/// let on_faces = nodes.filter(|node| node.iter().any(|index| index.abs() == 10));
/// let points = on_faces.map(|node| Vector::from(node.map(f64::from)) / 20.0);
/// let samples = points.map(|point| Ok((point, hidden.fields(&wave, point)?))).collect::<Result<Vec<_>>>()?;
///
/// let surface = HuygensSurface::from_box(wave, &samples)?;
/// let (found, exact) = (surface.far_field(Direction::Y, Tolerance::DEFAULT)?, hidden.far_field(&wave, Direction::Y)?);
/// assert!(surface.error() < 1e-4 && (found.value - exact).norm() < 1e-4 * exact.norm());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HuygensSurface {
    currents: Arc<Currents>,
    shape: Arc<Shape>,
    error: f64,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
enum Shape {
    Box(Cuboid),
    Any(Shell),
}

fn check_sample(point: Vector, fields: &Fields) -> Result<()> {
    check::finite_vector("a sample's position", point)?;
    check::finite_phasor("E", fields.electric)?;
    check::finite_phasor("H", fields.magnetic).map(drop)
}

impl HuygensSurface {
    /// From samples on the faces of a box along the axes, in any order.
    ///
    /// Each face is a grid, which may be graded. Its points may reach the edges, where they may come once for each face, or
    /// lie in the middles of cells.
    pub fn from_box(wave: Wave, samples: &[(Vector, Fields)]) -> Result<Self> {
        samples.iter().try_for_each(|(point, fields)| check_sample(*point, fields))?;
        let (cuboid, review) = Cuboid::new(wave, samples)?;
        let (error, fault) = review.verdict(cuboid.corners, cuboid.opening())?;
        let currents = Currents::new(wave, review.patches.iter().map(Patch::element))?;
        Ok(Self::new(currents, cuboid.widest_step(), Shape::Box(cuboid), error, Vec::from_iter(fault)))
    }

    /// From samples on a closed surface of any shape. Their areas are the weights of the integral.
    ///
    /// Such a surface gives no field within two steps of its samples, where a step is the root of an area.
    pub fn from_samples(wave: Wave, samples: &[SurfaceSample]) -> Result<Self> {
        let patch = |sample: &SurfaceSample| {
            check_sample(sample.position, &sample.fields)?;
            let area = sample.normal.unit() * check::not_negative("a sample's area", sample.area)?;
            Ok(Patch { position: sample.position, area, fields: sample.fields })
        };
        let (shell, error, causes) = Shell::new(wave, samples.iter().map(patch).collect::<Result<_>>()?)?;
        let currents = Currents::new(wave, shell.patches.iter().map(Patch::element))?;
        Ok(Self::new(currents, shell.widest_step(), Shape::Any(shell), error, causes))
    }

    fn new(currents: Currents, step: f64, shape: Shape, error: f64, causes: Vec<Cause>) -> Self {
        let wavelengths = step * currents.wave().wavenumber().norm() / TAU;
        let coarse = (wavelengths > COARSEST_STEP)
            .then_some(Cause::CoarseSamples { wavelengths, limit_wavelengths: COARSEST_STEP });
        let diagnostics = causes.into_iter().chain(coarse).map(Diagnostic::from).collect();
        Self { currents: Arc::new(currents), shape: Arc::new(shape), error, diagnostics }
    }

    /// Whether some points enclose a volume and all lie on its bounding box, as [`from_box`](Self::from_box) needs.
    #[doc(hidden)]
    pub fn is_box(points: impl Iterator<Item = Vector> + Clone) -> bool {
        cuboid::objection(points).is_none()
    }

    /// An estimate of the pattern's relative error, and no bound on it. It joins the field that is left inside, the
    /// error with which the same points give the pattern of a dipole among them, and any error in the frequency that
    /// the normal components show. It cannot show an error that another source inside could have caused.
    pub const fn error(&self) -> f64 {
        self.error
    }

    /// What is wrong with the samples, such as a missing face, flipped normals or the opposite time convention.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The equivalent currents, one for each sample. Their field can be had inside too.
    pub fn currents(&self) -> &Currents {
        &self.currents
    }

    /// The point at which the field is taken.
    fn outside(&self, point: Vector) -> Result<Vector> {
        let (point, refuse) =
            (check::finite_vector("a field point", point)?, |why: &str| Error::Unavailable(why.into()));
        match &*self.shape {
            Shape::Box(cuboid) => cuboid.outside(point).ok_or_else(|| refuse(INSIDE)),
            Shape::Any(shell) => shell.refusal(point).map_or(Ok(point), |why| Err(refuse(why))),
        }
    }

    fn correction(&self, point: Vector) -> Vec<Element> {
        let Shape::Box(cuboid) = &*self.shape else { return Vec::new() };
        cuboid.correction(point).iter().map(Patch::element).collect()
    }

    fn clearance(&self) -> f64 {
        if let Shape::Any(shell) = &*self.shape { shell.clearance() } else { 0.0 }
    }
}

impl Source for HuygensSurface {
    forward_source!(|this| this.currents; wave, far_field, far_fields, far_field_grid);

    fn bounds(&self) -> Sphere {
        let own = self.currents.bounds();
        Sphere::new(own.centre(), own.radius() + self.clearance()).unwrap_or(own)
    }

    fn extent(&self, direction: Direction) -> Interval {
        let own = self.currents.extent(direction);
        Interval::between(own.min - self.clearance(), own.max + self.clearance())
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.fields_at(&[point], tolerance).swap_remove(0)
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let places = parallel::map(points, |&point| self.outside(point));
        let mut sums =
            self.currents.fields_at(&Vec::from_iter(places.iter().flatten().copied()), tolerance).into_iter();
        let sums: Vec<_> = places
            .into_iter()
            .filter_map(|place| place.map(|place| Some((place, sums.next()?))).transpose())
            .collect();
        parallel::map(&sums, |sum| {
            let (place, sum) = sum.clone()?;
            let correction = self.correction(place);
            if correction.is_empty() {
                return sum;
            }
            let correction = Currents::new(self.wave(), correction)?.fields(place, tolerance)?.value;
            let sum = sum?;
            let value = sum.value + correction;
            Ok(Estimate::new(value, sum.error + self.error * value.norm(&self.wave())))
        })
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        let correction = sampling
            .focus()
            .map(|focus| self.outside(focus))
            .transpose()?
            .map(|focus| self.correction(focus));
        Ok(self.currents.iter().chain(correction.unwrap_or_default()).collect())
    }

    fn warnings(&self) -> Vec<String> {
        Diagnostic::sentences(&self.diagnostics)
    }
}
