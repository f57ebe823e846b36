//! Ground that changes from place to place, by ray optics: radial screens and cliffs.

use std::f64::consts::TAU;
use std::sync::Arc;

use poynting_green::nalgebra::Vector2;
use poynting_green::{
    Complex64, ComplexVector, Direction, Estimate, FarField, Result, Source, Tolerance, Vector, parallel,
};
use poynting_ground::{HalfSpace, InSoil, Reflection};

use super::filaments::Filaments;
use crate::structure::{Cliff, Ground};
use crate::surface::Surface;

/// A ground whose reflection depends on where a ray meets it.
#[derive(Clone, Debug)]
pub(crate) struct Terrain {
    /// The currents above the ground, and those in the first medium. Either may be missing.
    above: Option<Arc<Filaments>>,
    buried: Option<InSoil<Arc<Filaments>>>,
    /// The first medium; `None` is a perfect conductor.
    near: Option<Surface>,
    far: Option<(Cliff, HalfSpace)>,
}

impl Terrain {
    /// `None` for a uniform ground.
    pub(crate) fn new(ground: &Ground, currents: &Filaments) -> Result<Option<Self>> {
        if ground.cliff.is_none() && ground.screen_in_pattern().is_none() {
            return Ok(None);
        }
        let wave = currents.wave();
        let near =
            ground.medium().map(|soil| Surface::new(wave, soil, ground.screen_in_pattern())).transpose()?;
        let far = ground
            .cliff
            .map(|cliff| HalfSpace::new(wave, cliff.beyond).map(|soil| (cliff, soil)))
            .transpose()?;
        let part = |is_below: bool| {
            let is_own = |filament| currents.is_below(filament) == is_below;
            (0..currents.segments().len())
                .any(is_own)
                .then(|| currents.only(is_own).map(Arc::new))
                .transpose()
        };
        let buried = part(true)?
            .zip(ground.medium())
            .map(|(currents, soil)| InSoil::cut_at_the_surface(currents, soil));
        Ok(Some(Self { above: part(false)?, buried: buried.transpose()?, near, far }))
    }

    /// The pattern of all the currents.
    pub(crate) fn far_fields(
        &self,
        directions: &[Direction],
        tolerance: Tolerance,
    ) -> Result<Estimate<Vec<FarField>>> {
        let above = self.above.as_ref().map(|currents| self.traced(currents, directions, tolerance));
        let buried = self.buried.as_ref().map(|currents| currents.far_fields(directions, tolerance));
        let mut sum = Estimate::exact(vec![FarField::default(); directions.len()]);
        for part in above.into_iter().chain(buried) {
            let part = part?;
            sum.value.iter_mut().zip(part.value).for_each(|(sum, field)| *sum += field);
            sum.error += part.error;
        }
        Ok(sum)
    }

    /// The pattern of currents above the ground, with each piece reflected from where the ray from its centre lands.
    fn traced(
        &self,
        currents: &Filaments,
        directions: &[Direction],
        tolerance: Tolerance,
    ) -> Result<Estimate<Vec<FarField>>> {
        let (wave, k) = (currents.wave(), currents.wave().wavenumber().re);
        let unit = -Complex64::I * k * wave.impedance() / (2.0 * TAU);
        let mut pattern = currents.far_fields(directions, tolerance)?;
        let pieces = currents.elements_by_piece(tolerance);
        pattern.value = parallel::map_range(directions.len(), |i| {
            let (direction, ray) = (directions[i], directions[i].unit());
            if ray.z < -4.0 * f64::EPSILON {
                return FarField::default();
            }
            let reflections = pieces.iter().map(|(ends, elements)| {
                self.parts(*ends, direction)
                    .map(|(share, centre)| {
                        let (reflection, drop) = self.bounce(centre, direction);
                        let path = |point: Vector| ray.xy().dot(&point.xy()) - ray.z * (point.z + 2.0 * drop);
                        let moment: ComplexVector = elements
                            .iter()
                            .map(|element| element.electric * Complex64::cis(k * path(element.position)))
                            .sum();
                        reflection.weigh(FarField::from_vector([-moment.x, -moment.y, moment.z], direction))
                            * Complex64::from(share)
                    })
                    .sum::<FarField>()
            });
            pattern.value[i] + reflections.sum::<FarField>() * unit
        });
        Ok(pattern)
    }

    /// A piece of wire in one part, or in two if its rays land on both sides of an edge. Each is a share and its centre.
    fn parts(&self, [start, end]: [Vector; 2], direction: Direction) -> impl Iterator<Item = (f64, Vector)> {
        let zone = |share: f64| {
            let landing = landing(start.lerp(&end, share), direction);
            (
                self.beyond(landing).is_some(),
                self.near.is_some_and(|surface| surface.is_screened(landing.norm())),
            )
        };
        let [mut before, mut after] = [0.0, 1.0_f64];
        if start != end && zone(0.0) != zone(1.0) {
            let first = zone(0.0);
            while after - before > f64::EPSILON {
                let middle = before.midpoint(after);
                *(if zone(middle) == first { &mut before } else { &mut after }) = middle;
            }
        }
        let spans = [[0.0, after], [after, 1.0]].into_iter().filter(|[from, to]| to > from);
        spans.map(move |[from, to]| (to - from, start + from.midpoint(to) * (end - start)))
    }

    /// The second medium, if a ray lands on that.
    fn beyond(&self, landing: Vector2<f64>) -> Option<(Cliff, HalfSpace)> {
        self.far.filter(|(cliff, _)| cliff.edge < if cliff.circular { landing.norm() } else { landing.x })
    }

    /// The coefficients that a point's ray meets, and how far below z = 0 it meets them.
    fn bounce(&self, point: Vector, direction: Direction) -> (Reflection, f64) {
        let landing = landing(point, direction);
        match (self.beyond(landing), self.near) {
            (Some((cliff, beyond)), _) => (beyond.reflection(direction), cliff.drop),
            (_, Some(surface)) => (surface.reflection(landing.norm(), direction), 0.0),
            (_, None) => (Reflection::PERFECT, 0.0),
        }
    }
}

/// Where a ray from a point meets the plane z = 0, to leave it in a direction.
fn landing(point: Vector, direction: Direction) -> Vector2<f64> {
    let ray = direction.unit();
    point.xy() + ray.xy() * (point.z / ray.z.max(f64::EPSILON))
}
