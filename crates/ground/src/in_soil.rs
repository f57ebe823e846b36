use std::f64::consts::PI;
use std::sync::{Arc, OnceLock};

use poynting_green::{
    Complex64, ComplexVector, Direction, Domain, Element, Error, Estimate, FarField, Fields, Impedance,
    Interval, Medium, Plane, Result, Sampling, Source, Sphere, Tolerance, Vector, check, forward_source,
    parallel,
};

use crate::HalfSpace;
use crate::half_space::mirrored;
use crate::levels::{LEVELS, Tables, refine, tolerance_at};
use crate::plane_waves::{BLOCK, sums};
use crate::remainder::Direct;
use crate::whole_field::{Passages, onward, returned, total};

/// From this many pairs of an element and a point, each level's table is quicker than an integral for each.
const TABLE_PAIRS: [usize; LEVELS.rungs()] = [5_000, 50_000, 200_000, usize::MAX];

/// A source is cut as for a singularity this many radians of the soil's wave away, which follows that wave too.
const CLEARANCE_IN_RADIANS: f64 = 5.0;

/// A source that lies in the soil, wholly or in part. The soil fills z < 0, and the currents stay as they are.
///
/// It has exact fields on both sides of the surface, and a pattern in the sky. Build the source for the wave in the air,
/// which gives only its frequency and the lengths that you state in wavelengths. It must have
/// [`elements`](Source::elements).
///
/// A bare current in soil that conducts would need infinite power, so there is no input power, gain or impedance.
///
/// ```
/// use poynting_green::{Element, Frequency, Medium, SourceExt, Wave};
/// use poynting_ground::InSoil;
/// use poynting_integrate::Currents;
///
/// // A short horizontal current, 1 m deep in sea water at 10 kHz.
/// let wave = Wave::free_space(Frequency::from_hertz(1e4)?);
/// let element = Element::electric([0.0, 0.0, -1.0], [1.0.into(), 0.0.into(), 0.0.into()]);
/// let source = InSoil::new(Currents::new(wave, [element])?, Medium::new(81.0, 1.0, 4.0)?)?;
///
/// // From far away the field comes along the surface, and so is weaker further down.
/// let [shallow, deep] = [-1.0, -9.0].map(|z| source.electric_field([100.0, 0.0, z]));
/// assert!(deep?.norm() < 0.1 * shallow?.norm());
/// # Ok::<(), poynting_green::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct InSoil<S> {
    source: S,
    half_space: HalfSpace,
    bounds: Sphere,
    tables: Tables,
    for_patterns: Arc<[OnceLock<Result<Sides>>; LEVELS.rungs()]>,
}

/// The elements in the air, and those in the soil.
type Sides = [Vec<Element>; 2];

impl<S: Source> InSoil<S> {
    /// Puts soil round the part of a source that lies below z = 0.
    ///
    /// The field has a kink where a current passes through the surface. So a wire that does must have a corner or an end
    /// there, or else be two sources.
    pub fn new(source: S, soil: Medium) -> Result<Self> {
        let this = Self::cut_at_the_surface(source, soil)?;
        let heights = this.source.extent(Direction::Z);
        if heights.min < 0.0 && heights.max > 0.0 {
            this.check_cut(heights.width())?;
        }
        Ok(this)
    }

    /// The same for a source that is known to end its pieces at the surface.
    #[doc(hidden)]
    pub fn cut_at_the_surface(source: S, soil: Medium) -> Result<Self> {
        if source.domain() != Domain::AllSpace {
            return Err(Error::invalid(
                "the source has a ground plane already, or radiates to only one side, and so can have no other",
            ));
        }
        let (half_space, own) = (HalfSpace::new(source.wave(), soil)?, source.bounds());
        let bounds = Sphere::enclosing_spheres([own, Plane::GROUND.mirror_sphere(&own)])?;
        Ok(Self { source, half_space, bounds, tables: Tables::default(), for_patterns: Arc::default() })
    }

    /// The source without the ground.
    pub const fn inner(&self) -> &S {
        &self.source
    }

    /// The ground.
    pub const fn half_space(&self) -> &HalfSpace {
        &self.half_space
    }

    /// Refuses a source whose buried share depends on how finely it is cut, which shows a piece across the surface.
    fn check_cut(&self, height: f64) -> Result<()> {
        let buried = |tolerance: f64, clearance: f64| -> Result<([ComplexVector; 2], f64)> {
            let elements =
                self.source.elements(Sampling::new(Tolerance::new(tolerance)?).with_clearance(clearance))?;
            let moments =
                |element: &Element| [element.electric, element.magnetic.unscale(self.half_space.eta())];
            let sum = |kind: usize| {
                elements
                    .iter()
                    .filter(|element| element.position.z < 0.0)
                    .map(|element| moments(element)[kind])
                    .sum()
            };
            Ok(([sum(0), sum(1)], elements.iter().flat_map(moments).map(|moment| moment.norm()).sum()))
        };
        let reach = height.max(0.1 * self.source.bounds().radius());
        let ((coarse, size), (fine, _)) = (buried(1e-9, reach)?, buried(1e-12, 0.13 * reach)?);
        if (coarse[0] - fine[0]).norm() + (coarse[1] - fine[1]).norm() <= 1e-7 * size {
            return Ok(());
        }
        Err(Error::invalid(
            "a current runs through the soil's surface in one piece; give it a corner there, or make it two sources",
        ))
    }

    fn sampling(&self, level: usize) -> Sampling {
        Sampling::new(tolerance_at(level))
            .with_clearance(CLEARANCE_IN_RADIANS / self.half_space.soil_wave().wavenumber().norm())
    }

    /// The field at one of so many `points`.
    fn fields_at_level(&self, point: Vector, points: usize, level: usize) -> Result<Estimate<Fields>> {
        // The image of a point may lie on a wire of the other side, where its own side's elements do not need it exactly.
        let focus = mirrored(point) + 1e-3 * point.z * Vector::new(0.6, 0.8, 0.0);
        let near = [
            self.source.elements(self.sampling(level).near(point))?,
            self.source.elements(self.sampling(level).near(focus))?,
        ];
        if near[0].len().saturating_mul(points) >= TABLE_PAIRS[level] {
            self.sum(&near, point, level, self.tables.at(&self.half_space, level))
        } else {
            self.sum(&near, point, level, &Direct(self.half_space.contrast, tolerance_at(level)))
        }
    }

    fn sum(
        &self,
        [own, images]: &[Vec<Element>; 2],
        point: Vector,
        level: usize,
        integrals: &impl Passages,
    ) -> Result<Estimate<Fields>> {
        let parts = (own.iter().map(|element| onward(&self.half_space, element, point, integrals)))
            .chain(images.iter().map(|element| returned(&self.half_space, element, point, integrals)));
        let sum = total(parts)?;
        Ok(Estimate::new(sum.value, sum.error + LEVELS[level] * sum.value.norm(&self.wave())))
    }

    /// By reciprocity, the far field is the currents' reaction with a plane wave from that direction.
    fn block_of_pattern(&self, [above, below]: &Sides, directions: &[Direction]) -> Vec<FarField> {
        let (k, eta) = (self.half_space.k(), self.half_space.eta());
        let partials: [_; BLOCK] =
            std::array::from_fn(|i| self.half_space.partial_waves(directions[i.min(directions.len() - 1)]));
        let mut fields = vec![FarField::default(); directions.len()];
        for (part, (elements, mu)) in
            [(above, Complex64::ONE), (above, Complex64::ONE), (below, self.half_space.contrast.mu)]
                .into_iter()
                .enumerate()
        {
            let waves = partials.map(|partial| partial[part].from.scale(k));
            let electric = sums(&waves, elements.iter().map(|element| (element.position, element.electric)));
            let magnetic = sums(&waves, elements.iter().map(|element| (element.position, element.magnetic)));
            for (i, field) in
                fields.iter_mut().enumerate().filter(|&(i, _)| self.domain().faces(directions[i]))
            {
                let wave = partials[i][part];
                let [theta, phi] = wave
                    .electric
                    .map(|e| e.dot(&electric[i]) + wave.from.cross(&e).dot(&magnetic[i]) / (eta * mu));
                *field += FarField::new(theta, phi) * Complex64::new(0.0, -k * eta / (4.0 * PI));
            }
        }
        fields
    }
}

impl<S: Source> Source for InSoil<S> {
    forward_source!(|this| this.source; wave, ports, loss_power, warnings);

    fn bounds(&self) -> Sphere {
        self.bounds
    }

    fn extent(&self, direction: Direction) -> Interval {
        self.source.extent(direction).union(self.source.extent(Plane::GROUND.mirror_direction(direction)))
    }

    fn domain(&self) -> Domain {
        self.half_space.domain()
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.fields_at(&[point], tolerance).swap_remove(0)
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let points = points.iter().map(|&point| check::finite_vector("a field point", point)).collect();
        refine(points, self.wave(), tolerance, |places, level| {
            parallel::map(places, |&point| self.fields_at_level(point, places.len(), level))
        })
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        Ok(self.far_fields(&[direction], tolerance)?.map(|values| values[0]))
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let level = LEVELS.well_within(tolerance);
        let cut = || {
            let elements = self.source.elements(self.sampling(level))?;
            let (above, below) = elements.into_iter().partition(|element| element.position.z >= 0.0);
            Ok([above, below])
        };
        let elements = self.for_patterns[level].get_or_init(cut).as_ref().map_err(Clone::clone)?;
        let blocks: Vec<_> = directions.chunks(BLOCK).collect();
        let fields = parallel::map(&blocks, |block| self.block_of_pattern(elements, block)).concat();
        let size = check::representable(
            "the far field",
            fields.iter().map(FarField::norm_squared).sum::<f64>().sqrt(),
        )?;
        Ok(Estimate::new(fields, LEVELS[level] * size))
    }

    fn elements(&self, _: Sampling) -> Result<Vec<Element>> {
        Err(Error::Unavailable("no currents in free space radiate the field of a source in soil".into()))
    }

    fn port_impedances(&self, _: Option<&dyn Source>, _: Tolerance) -> Result<Vec<Impedance>> {
        Ok(vec![Impedance::default(); self.ports().len()])
    }

    fn input_power(&self, _: Tolerance) -> Result<Option<f64>> {
        Err(Error::Unavailable(
            "a prescribed current in soil has no radius or insulation to limit its loss; solve for it in a deck".into(),
        ))
    }
}
