//! A source whose work can be stopped.

use poynting_green::{
    Cancellation, Direction, DirectionGrid, Element, Estimate, FarField, Fields, Result, Sampling, Source,
    Tolerance, Vector, forward_source,
};

/// Every figure asks its source for fields again and again, so refusing those soon ends it.
pub(crate) struct Cancellable {
    pub(crate) source: Box<dyn Source>,
    pub(crate) cancellation: Cancellation,
}

impl Cancellable {
    fn unless_cancelled(&self) -> Result<&dyn Source> {
        self.cancellation.check().map(|()| &*self.source)
    }
}

impl Source for Cancellable {
    forward_source!(|this| this.source; wave, bounds, extent, domain, ports, port_impedances, loss_power, input_power, warnings);

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.unless_cancelled()?.fields(point, tolerance)
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        self.unless_cancelled()
            .map_or_else(|error| vec![Err(error); points.len()], |source| source.fields_at(points, tolerance))
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        self.unless_cancelled()?.far_field(direction, tolerance)
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        self.unless_cancelled()?.far_fields(directions, tolerance)
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        self.unless_cancelled()?.far_field_grid(grid, tolerance)
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        self.unless_cancelled()?.elements(sampling)
    }
}
