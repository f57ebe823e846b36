use poynting_green::{
    Boundary, Direction, DirectionGrid, Domain, Element, Error, Estimate, FarField, Fields, Impedance,
    Interval, Plane, Result, Sampling, Source, Sphere, Tolerance, Vector, check, forward_source,
};

use crate::{Mirrored, Surroundings, Wall, sum};

/// A source in front of an infinite, perfect plane: the source plus its image, with no field behind.
#[derive(Clone, Debug)]
pub struct Image<S> {
    source: S,
    plane: Plane,
    wall: Wall,
    bounds: Sphere,
}

impl<S: Source> Image<S> {
    /// Puts a wall behind a source. The source may touch the plane, but not cross it.
    pub fn new(source: S, plane: Plane, wall: Wall) -> Result<Self> {
        if source.domain() != Domain::AllSpace {
            return Err(Error::invalid(
                "the source has a ground plane already, or radiates to only one side, and so can have no other",
            ));
        }
        let own = source.bounds();
        let depth = plane.offset() - source.extent(plane.normal()).min;
        if !check::touches(depth, own.centre().amax() + own.radius() + plane.offset().abs()) {
            return Err(Error::CrossesPlane(depth));
        }
        let bounds = Sphere::enclosing_spheres([own, plane.mirror_sphere(&own)])?;
        Ok(Self { source, plane, wall, bounds })
    }

    fn image(&self) -> Mirrored<&S> {
        Mirrored::new(&self.source, self.plane, self.wall)
    }

    /// Calls `f` on the source (0) or on its image (1).
    fn with_part<T>(&self, index: usize, f: impl FnOnce(&dyn Source) -> T) -> T {
        if index == 0 { f(&self.source) } else { f(&self.image()) }
    }

    fn blanked(
        &self,
        directions: impl Iterator<Item = Direction>,
        mut batch: Estimate<Vec<FarField>>,
    ) -> Estimate<Vec<FarField>> {
        let domain = self.domain();
        for (_, value) in directions.zip(&mut batch.value).filter(|(direction, _)| !domain.faces(*direction))
        {
            *value = FarField::default();
        }
        batch
    }
}

impl<S: Source> Source for Image<S> {
    forward_source!(|this| this.source; wave, ports, loss_power, warnings);

    fn bounds(&self) -> Sphere {
        self.bounds
    }

    fn extent(&self, direction: Direction) -> Interval {
        self.source.extent(direction).union(self.image().extent(direction))
    }

    fn domain(&self) -> Domain {
        let boundary = match self.wall {
            Wall::Electric => Boundary::ElectricWall,
            Wall::Magnetic => Boundary::MagneticWall,
        };
        Domain::HalfSpace { plane: self.plane, boundary }
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        if !self.domain().contains(check::finite_vector("a field point", point)?) {
            return Ok(Estimate::default());
        }
        sum::fields(&self.wave(), 2, tolerance, |index, tolerance| {
            self.with_part(index, |part| part.fields(point, tolerance))
        })
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let domain = self.domain();
        let behind = |point: &Vector| point.sum().is_finite() && !domain.contains(*point);
        let in_front: Vec<_> = points.iter().copied().filter(|point| !behind(point)).collect();
        let mut results =
            sum::field_batches(&self.wave(), 2, &in_front, tolerance, |index, points, tolerance| {
                self.with_part(index, |part| part.fields_at(points, tolerance))
            })
            .into_iter();
        let mut result_at = |point| if behind(point) { None } else { results.next() };
        points.iter().map(|point| result_at(point).unwrap_or_else(|| Ok(Estimate::default()))).collect()
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        self.far_fields(&[direction], tolerance).map(sum::only)
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let both = sum::far_field_batches(2, tolerance, |index, tolerance| {
            self.with_part(index, |part| part.far_fields(directions, tolerance))
        })?;
        Ok(self.blanked(directions.iter().copied(), both))
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let both = sum::far_field_batches(2, tolerance, |index, tolerance| {
            self.with_part(index, |part| part.far_field_grid(grid, tolerance))
        })?;
        Ok(self.blanked(grid.directions(), both))
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        if sampling.power().is_some() {
            return Err(Error::Unavailable("an image changes the source's power".into()));
        }
        Ok([self.source.elements(sampling)?, self.image().elements(sampling)?].concat())
    }

    fn port_impedances(&self, incident: Option<&dyn Source>, tolerance: Tolerance) -> Result<Vec<Impedance>> {
        let image = self.image();
        let surroundings =
            Surroundings::new(self.wave(), [&image as &dyn Source], incident)?.in_domain(self.domain());
        self.source.port_impedances(Some(&surroundings), tolerance)
    }
}
