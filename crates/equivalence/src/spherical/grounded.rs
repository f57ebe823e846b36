//! The pattern of an antenna on a perfect ground, which jumps at the horizon unless it is continued by its image.

use poynting_green::{
    Boundary, Cause, Diagnostic, Direction, DirectionGrid, Domain, Estimate, FarField, Fields, Plane, Result,
    Source, Tolerance, Vector, Wave, forward_source,
};

use super::waves::SphericalWaves;
use crate::half_space::in_front;
use crate::pattern_grid::PatternGrid;

/// With its image, a pattern's error must fall to this share of what it was without.
const BETTER: f64 = 0.3;

/// A source above a perfect ground, as the spherical waves of it and its image together.
#[derive(Clone, Debug)]
pub struct GroundedWaves {
    waves: SphericalWaves,
    normal: Direction,
    boundary: Boundary,
}

impl GroundedWaves {
    /// From a pattern on the whole sphere, if it is zero under its horizon and goes on smoothly into its image in a perfect
    /// electric or magnetic conductor.
    pub fn from_pattern(wave: Wave, pattern: &PatternGrid) -> Result<Option<Self>> {
        let normal = pattern.rotation().map_or(Direction::Z, |rotation| rotation.direction(Direction::Z));
        let mut found = Vec::new();
        for (boundary, sign) in [(Boundary::ElectricWall, 1.0), (Boundary::MagneticWall, -1.0)] {
            if let Some(whole) = pattern.with_image(sign) {
                found.push(Self { waves: SphericalWaves::from_pattern(wave, &whole)?, normal, boundary });
            }
        }
        let Some(best) = found.into_iter().min_by(|a, b| a.waves.error().total_cmp(&b.waves.error())) else {
            return Ok(None);
        };
        Ok((best.waves.error() < BETTER * SphericalWaves::from_pattern(wave, pattern)?.error())
            .then_some(best))
    }

    /// The same about another centre, which moves the ground too.
    pub fn at(self, centre: impl Into<Vector>) -> Result<Self> {
        Ok(Self { waves: self.waves.at(centre)?, ..self })
    }

    /// The same from an antenna that radiates only this share of its input.
    pub fn with_efficiency(self, efficiency: f64) -> Result<Self> {
        Ok(Self { waves: self.waves.with_efficiency(efficiency)?, ..self })
    }

    /// The waves of the antenna and its image in free space, which have twice the power.
    pub const fn free_space_waves(&self) -> &SphericalWaves {
        &self.waves
    }

    /// That a ground is assumed, and any warning of noise.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        [Cause::GroundedPattern {}.into()].into_iter().chain(self.waves.diagnostics()).collect()
    }
}

impl Source for GroundedWaves {
    forward_source!(|this| this.waves; wave, bounds, extent, elements);

    fn domain(&self) -> Domain {
        let plane = Plane::new(self.waves.centre, self.normal).unwrap_or(Plane::GROUND);
        Domain::HalfSpace { plane, boundary: self.boundary }
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        if point.iter().all(|part| part.is_finite()) && !self.domain().contains(point) {
            return Ok(Estimate::exact(Fields::default()));
        }
        self.waves.fields(point, tolerance)
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        Ok(self.far_fields(&[direction], tolerance)?.map(|values| values[0]))
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        Ok(in_front(self.domain(), directions.iter().copied(), self.waves.far_fields(directions, tolerance)?))
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        Ok(in_front(self.domain(), grid.directions(), self.waves.far_field_grid(grid, tolerance)?))
    }

    fn loss_power(&self) -> f64 {
        0.5 * self.waves.loss_power()
    }

    fn warnings(&self) -> Vec<String> {
        Diagnostic::sentences(&self.diagnostics())
    }
}
