use poynting_green::{
    Complex64, Direction, DirectionGrid, Domain, Element, Error, Estimate, FarField, Fields, Impedance,
    Interval, Medium, Plane, Result, Sampling, Source, Sphere, Tolerance, Vector, check, forward_source,
    parallel,
};
use poynting_theorems::{Mirrored, Surroundings, Wall};

use crate::formula::image_strength;
use crate::half_space::{above_ground, mirrored, unburied};
use crate::levels::{Tables, refine, tolerance_at};
use crate::remainder::{Direct, image, remainder_fields};
use crate::source_spectrum::MOST_TERMS;
use crate::whole_field::total;
use crate::{HalfSpace, flux, power};

/// From this many pairs of an element and a point, a table is quicker than an integral for each.
const TABLE_PAIRS: usize = 8;

/// Past so many radians from the source, a table's cells are dear and serve few points, so it takes many more pairs.
const DISTANT: f64 = 1000.0;
const DISTANT_TABLE_PAIRS: usize = 1500;

/// A source over soil that fills z < 0. The currents stay as they are; the ground adds its reflection.
///
/// Near fields need the source's [`elements`](Source::elements). Fields are given on the ground and
/// above it, and the far field below the horizon is zero.
#[derive(Clone, Debug)]
pub struct OverSoil<S> {
    source: S,
    half_space: HalfSpace,
    bounds: Sphere,
    /// The height of the lowest current; exactly zero if it touches the ground.
    clearance: f64,
    tables: Tables,
}

impl<S: Source> OverSoil<S> {
    /// Puts soil under a source. The source may touch the plane z = 0, but not cross it. For one that does, there
    /// is [`InSoil`](crate::InSoil).
    pub fn new(source: S, soil: Medium) -> Result<Self> {
        if source.domain() != Domain::AllSpace {
            return Err(Error::invalid(
                "the source has a ground plane already, or radiates to only one side, and so can have no other",
            ));
        }
        let (own, lowest) = (source.bounds(), source.extent(Direction::Z).min);
        let touches = check::touches(lowest.abs(), own.centre().amax() + own.radius());
        if !(touches || lowest > 0.0) {
            return Err(Error::CrossesPlane(-lowest));
        }
        Ok(Self {
            half_space: HalfSpace::new(source.wave(), soil)?,
            bounds: Sphere::enclosing_spheres([own, Plane::GROUND.mirror_sphere(&own)])?,
            clearance: if touches { 0.0 } else { lowest },
            tables: Tables::default(),
            source,
        })
    }

    /// The source without the ground.
    pub const fn inner(&self) -> &S {
        &self.source
    }

    /// The ground.
    pub const fn half_space(&self) -> &HalfSpace {
        &self.half_space
    }

    /// E and H at a point in the soil. On z = 0 they are the limits from below.
    pub fn fields_in_soil(&self, point: impl Into<Vector>, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        let (point, tolerance) = (check::finite_vector("a field point", point)?, tolerance.tightened(0.01));
        let elements = self.source.elements(Sampling::new(tolerance).near(point))?;
        total(parallel::map(&elements, |element| {
            self.half_space.transmitted_fields(element, point, tolerance)
        }))
    }

    /// The power that flows down through the plane z = 0, in watts.
    ///
    /// It is the flux of the transmitted plane waves, so it owes nothing to the input power or to the
    /// pattern. The work grows as the cube of the source's width over its height, and is refused past
    /// some hundreds to one.
    pub fn ground_loss(&self, tolerance: Tolerance) -> Result<Estimate<f64>> {
        flux::ground_loss(self, tolerance, MOST_TERMS)
    }

    fn refuse_contact(&self) -> Result<()> {
        if self.clearance == 0.0 {
            return Err(Error::Unavailable(
                "a filament of current that touches soil loses infinite power there; raise the source".into(),
            ));
        }
        Ok(())
    }

    /// Elements that are right for the reflected field anywhere on the source.
    fn elements_for_reflection(&self, tolerance: Tolerance) -> Result<Vec<Element>> {
        self.refuse_contact()?;
        self.source.elements(Sampling::new(tolerance.tightened(0.1)).with_clearance(2.0 * self.clearance))
    }

    /// The reflected field at each point, added to the source's own if `direct`.
    fn batch(&self, points: &[Vector], tolerance: Tolerance, direct: bool) -> Vec<Result<Estimate<Fields>>> {
        let points = points.iter().map(|&point| above_ground(&self.half_space, point)).collect();
        refine(points, self.wave(), tolerance, |places, level| self.batch_at_level(places, level, direct))
    }

    fn batch_at_level(&self, points: &[Vector], level: usize, direct: bool) -> Vec<Result<Estimate<Fields>>> {
        let tolerance = tolerance_at(level);
        let own = if direct { self.source.fields_at(points, tolerance) } else { Vec::new() };
        let images = self.image().fields_at(points, tolerance);
        let strength = self.half_space.image_strength();
        parallel::map_range(points.len(), |i| {
            let image = images[i].clone().map(|image| image.map(|fields| fields * strength));
            let closed_forms = total(own.get(i).cloned().into_iter().chain([image]))?;
            total([Ok(closed_forms), self.remainder(points[i], points.len(), level, tolerance)])
        })
    }

    /// What the ground reflects beyond the image that an electric source has.
    fn remainder(
        &self,
        point: Vector,
        points: usize,
        level: usize,
        tolerance: Tolerance,
    ) -> Result<Estimate<Fields>> {
        let (ground, wave) = (&self.half_space, self.wave());
        let elements = self.source.elements(Sampling::new(tolerance).near(mirrored(point)))?;
        let is_distant = wave.wavenumber().re * (point - self.bounds.centre()).norm() > DISTANT;
        let fewest = if is_distant { DISTANT_TABLE_PAIRS } else { TABLE_PAIRS };
        let table = (elements.len().saturating_mul(points) >= fewest).then(|| self.tables.at(ground, level));
        let magnetic_image = -image_strength(ground.contrast.mu) - ground.image_strength();
        total(elements.iter().map(|element| {
            let element = unburied(ground, element)?;
            let mut fields = match table {
                Some(table) => remainder_fields(ground, &element, point, table),
                None => remainder_fields(ground, &element, point, &Direct(ground.contrast, tolerance)),
            }?;
            if element.magnetic.norm_squared() > 0.0 {
                fields.value += image(&element, Complex64::ZERO, magnetic_image).fields(&wave, point)?;
            }
            Ok(fields)
        }))
    }

    fn image(&self) -> Mirrored<&S> {
        Mirrored::new(&self.source, Plane::GROUND, Wall::Electric)
    }

    /// Adds to the source's own far fields those of its perfect image, weighted by Fresnel's coefficients.
    fn with_reflection(
        &self,
        directions: impl Iterator<Item = Direction>,
        mut own: Estimate<Vec<FarField>>,
        image: &Estimate<Vec<FarField>>,
    ) -> Estimate<Vec<FarField>> {
        let domain = self.domain();
        // A grid repeats each elevation, and so its coefficients.
        let mut last = (1.0, self.half_space.reflection(Direction::Z));
        for ((direction, value), &perfect) in directions.zip(&mut own.value).zip(&image.value) {
            if direction.unit().z != last.0 {
                last = (direction.unit().z, self.half_space.reflection(direction));
            }
            *value =
                if domain.faces(direction) { *value + last.1.weigh(perfect) } else { FarField::default() };
        }
        own.error += image.error;
        own
    }
}

impl<S: Source> Source for OverSoil<S> {
    forward_source!(|this| this.source; wave, ports, loss_power, warnings);

    fn bounds(&self) -> Sphere {
        self.bounds
    }

    fn extent(&self, direction: Direction) -> Interval {
        self.source.extent(direction).union(self.image().extent(direction))
    }

    fn domain(&self) -> Domain {
        self.half_space.domain()
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.batch(&[point], tolerance, true).swap_remove(0)
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        self.batch(points, tolerance, true)
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        Ok(self.far_fields(&[direction], tolerance)?.map(|values| values[0]))
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let tolerance = tolerance.tightened(0.1);
        let image = self.image().far_fields(directions, tolerance)?;
        Ok(self.with_reflection(
            directions.iter().copied(),
            self.source.far_fields(directions, tolerance)?,
            &image,
        ))
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let tolerance = tolerance.tightened(0.1);
        let image = self.image().far_field_grid(grid, tolerance)?;
        Ok(self.with_reflection(grid.directions(), self.source.far_field_grid(grid, tolerance)?, &image))
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        if sampling.is_without_soil() {
            return self.refuse_contact().and_then(|()| self.source.elements(sampling));
        }
        Err(Error::Unavailable("no currents in free space radiate the field of a source over soil".into()))
    }

    fn port_impedances(&self, incident: Option<&dyn Source>, tolerance: Tolerance) -> Result<Vec<Impedance>> {
        if self.clearance == 0.0 {
            return Ok(vec![Impedance::default(); self.ports().len()]);
        }
        let reflected = Reflected(self);
        let surroundings = Surroundings::new(self.wave(), [&reflected as &dyn Source], incident)?;
        self.source.port_impedances(Some(&surroundings.in_domain(self.domain())), tolerance)
    }

    /// What the source takes in free space, plus its reaction with the reflected field.
    fn input_power(&self, tolerance: Tolerance) -> Result<Option<f64>> {
        let elements = self.elements_for_reflection(tolerance)?;
        let reaction = match power::by_plane_waves(&self.half_space, &elements, tolerance) {
            Some(reaction) => reaction,
            None => power::against(&Reflected(self), &elements, tolerance)?,
        };
        let alone = match self.source.input_power(tolerance)? {
            Some(power) => power,
            None => power::radiated(&self.source, tolerance)? + self.source.loss_power(),
        };
        Ok(Some(alone + reaction))
    }
}

/// What the ground sends back, without the source's own field.
struct Reflected<'a, S>(&'a OverSoil<S>);

impl<S: Source> Source for Reflected<'_, S> {
    forward_source!(|this| this.0; wave, domain);
    forward_source!(|this| this.0.image(); bounds, extent);

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.0.batch(&[point], tolerance, false).swap_remove(0)
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        self.0.batch(points, tolerance, false)
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        let (whole, own) =
            (self.0.far_field(direction, tolerance)?, self.0.source.far_field(direction, tolerance)?);
        Ok(Estimate::new(whole.value - own.value, whole.error + own.error))
    }
}
