use poynting_green::formula::{Pair, Triple};
use poynting_green::{
    Complex64, Direction, DirectionGrid, Element, Estimate, FarField, Fields, Interval, Plane, Result,
    Sampling, Source, Sphere, Tolerance, Vector, forward_source,
};

use crate::{Wall, formula};

/// The image of a source alone, without the source and without the wall. Not part of the stable API.
#[derive(Clone, Debug)]
pub struct Mirrored<S> {
    source: S,
    plane: Plane,
    wall: Wall,
}

impl<S: Source> Mirrored<S> {
    /// The image in a wall.
    pub const fn new(source: S, plane: Plane, wall: Wall) -> Self {
        Self { source, plane, wall }
    }

    fn image(&self, pair: Pair<Complex64>) -> Pair<Complex64> {
        formula::image(self.wall, self.plane.normal().unit().into(), pair)
    }

    fn imaged_fields(&self, point: Vector, result: Result<Estimate<Fields>>) -> Result<Estimate<Fields>> {
        Ok(result.map_err(|error| error.at(point))?.map(|fields| self.image(fields.into()).into()))
    }

    /// Turns the source's far fields in the `mirrored` directions into the image's in `directions`.
    fn imaged_far_fields(
        &self,
        directions: impl Iterator<Item = Direction>,
        mirrored: impl Iterator<Item = Direction>,
        mut batch: Estimate<Vec<FarField>>,
    ) -> Result<Estimate<Vec<FarField>>> {
        let path = Complex64::I * self.source.wave().wavenumber() * (2.0 * self.plane.offset());
        let mut growth: f64 = 1.0;
        for ((direction, mirrored), value) in directions.zip(mirrored).zip(&mut batch.value) {
            let vector = self
                .image(Pair { electric: value.vector(mirrored).into(), magnetic: Triple::zero() })
                .electric;
            *value = FarField::from_vector(vector, direction);
            if self.plane.offset() != 0.0 {
                let shift = (path * direction.unit().dot(&self.plane.normal().unit())).exp();
                growth = growth.max(shift.norm());
                *value = (*value * shift).checked()?;
            }
        }
        batch.error *= growth;
        Ok(batch)
    }
}

impl<S: Source> Source for Mirrored<S> {
    forward_source!(|this| this.source; wave);

    fn bounds(&self) -> Sphere {
        self.plane.mirror_sphere(&self.source.bounds())
    }

    fn extent(&self, direction: Direction) -> Interval {
        let shift = 2.0 * self.plane.offset() * direction.unit().dot(&self.plane.normal().unit());
        self.source.extent(self.plane.mirror_direction(direction)).shifted(shift)
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.imaged_fields(point, self.source.fields(self.plane.mirror_point(point), tolerance))
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let mirrored: Vec<_> = points.iter().map(|&point| self.plane.mirror_point(point)).collect();
        let results = self.source.fields_at(&mirrored, tolerance);
        points.iter().zip(results).map(|(&point, result)| self.imaged_fields(point, result)).collect()
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        self.far_fields(&[direction], tolerance).map(crate::sum::only)
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        let mirrored: Vec<_> =
            directions.iter().map(|&direction| self.plane.mirror_direction(direction)).collect();
        let batch = self.source.far_fields(&mirrored, tolerance)?;
        self.imaged_far_fields(directions.iter().copied(), mirrored.into_iter(), batch)
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        if self.plane.normal().unit().xy().amax() > 0.0 {
            return self.far_fields(&grid.directions().collect::<Vec<_>>(), tolerance);
        }
        let mirrored = grid.mirrored_in_z();
        self.imaged_far_fields(
            grid.directions(),
            mirrored.directions(),
            self.source.far_field_grid(&mirrored, tolerance)?,
        )
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        let imaged = |element: &Element| {
            let moments = self.image(element.moments());
            Element::new(self.plane.mirror_point(element.position), moments.electric, moments.magnetic)
        };
        Ok(self
            .source
            .elements(sampling.mapped(|point| self.plane.mirror_point(point)))?
            .iter()
            .map(imaged)
            .collect())
    }
}
