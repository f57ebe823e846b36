//! The power pattern: |F|² over all directions, in the frame and by the route that make it cheapest.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use poynting_green::{
    Direction, DirectionGrid, Domain, Error, Estimate, FarField, Result, RigidMotion, Source, Tolerance,
    check,
};
use poynting_integrate::{SampledPattern, girth};
use poynting_numerics::quadrature::bandlimit;
use poynting_theorems::Placed;

use super::ground_axis::GroundAxis;
use crate::span::{disc_normal, long_axis};

/// The most that the degrees in θ and φ may multiply to: a round source of 300 wavelengths in radius.
const MOST_HARMONICS: f64 = 4.2e6;
/// The highest degree in θ: a line of 30,000 wavelengths.
const HIGHEST_DEGREE: f64 = 1e5;
/// From this ka on, a disc is worth turning the frame for.
const LEAST_DISC: f64 = 40.0;
/// Terms under this share make no lobe that matters.
const SEARCH_TRUNCATION: f64 = 1e-3;
/// The directions of one batch, which bounds the memory.
const BATCH: usize = 1 << 20;

/// What a pattern of this tolerance asks its source for. It is always the same, so that the source can keep what it has
/// prepared.
pub fn source_tolerance(tolerance: Tolerance) -> Tolerance {
    tolerance.tightened(0.6)
}

/// Local angles have their pole on the ground's normal, or on the long axis of a slender source, whose
/// pattern then hardly depends on φ. That of a round aperture does so about its normal.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    to_global: RigidMotion,
    /// k times the source's radius, and times its radius about the pole.
    sizes: [f64; 2],
    sampled: Option<SampledPattern>,
    ground_axis: Option<GroundAxis>,
    tolerance: Tolerance,
}

impl Frame {
    /// A frame in which the source is asked for every direction. That is quickest where no lobe is to be sought.
    pub(super) fn unsampled(source: &dyn Source, tolerance: Tolerance) -> Result<Self> {
        let (k, radius) = (source.wave().wavenumber().re, source.bounds().radius());
        let about = |pole: Direction| {
            let to_global = RigidMotion::aligning_z(pole);
            let local = Placed::new(source, to_global.inverse());
            Self {
                to_global,
                sizes: [k * radius, k * girth(&local, &local.bounds())],
                sampled: None,
                ground_axis: None,
                tolerance,
            }
        };
        let mut frame = about(source.domain().plane().map_or(Direction::Z, |plane| plane.normal()));
        if source.domain() == Domain::AllSpace
            && frame.sizes[1] > 8.0
            && let Some(slender) =
                long_axis(source).map(about).filter(|slender| slender.sizes[1] < 0.3 * frame.sizes[1])
        {
            frame = slender;
        }
        frame.ground_axis = GroundAxis::of(source);
        check_degrees(frame.ground_axis.as_ref().map_or(frame.degrees(1e-16), |axis| axis.degrees(1e-16)))?;
        Ok(frame)
    }

    pub(super) fn new(source: &dyn Source, tolerance: Tolerance) -> Result<Self> {
        let mut frame = Self::unsampled(source, tolerance)?;
        if source.domain() == Domain::AllSpace
            && frame.sizes[1] > LEAST_DISC
            && let Some(normal) = disc_normal(source)
        {
            (frame.to_global, frame.sizes[1]) = (RigidMotion::aligning_z(normal), frame.sizes[0]);
        }
        frame.sampled = match SampledPattern::new(&Placed::new(source, frame.to_global.inverse()), tolerance)
        {
            Err(Error::Unavailable(_) | Error::TooLarge { .. }) => None,
            other => Some(other?),
        };
        Ok(frame)
    }

    /// The far field on a global grid, if the samples give it to the tolerance and the source would not
    /// give it exactly.
    pub(super) fn reread(&self, grid: &DirectionGrid) -> Option<Estimate<Vec<FarField>>> {
        let sampled = self
            .sampled
            .as_ref()
            .filter(|sampled| sampled.can_stand_in() && self.to_global.is_translation())?;
        let (values, error) = (sampled.far_field_grid(grid), sampled.error() * (grid.len() as f64).sqrt());
        let size = values.iter().map(FarField::norm_squared).sum::<f64>().sqrt();
        (error <= self.tolerance.value() * size).then_some(Estimate::new(values, error))
    }

    pub(super) fn source_tolerance(&self) -> Tolerance {
        source_tolerance(self.tolerance)
    }

    /// The degrees of the far field in θ and in φ, down to terms of relative size `truncation`.
    pub(super) fn degrees(&self, truncation: f64) -> [usize; 2] {
        let [theta, phi] = self.sizes.map(|size| bandlimit(size, truncation).saturating_add(1));
        [theta, self.sampled.as_ref().map_or(phi, |sampled| phi.min(sampled.azimuthal_degree()))]
    }
}

/// A source's |F|², in its [`Frame`].
#[derive(Clone, Copy)]
pub(super) struct PowerPattern<'a> {
    pub(super) source: &'a dyn Source,
    pub(super) frame: &'a Frame,
}

impl PowerPattern<'_> {
    pub(super) fn is_half(&self) -> bool {
        self.source.domain() != Domain::AllSpace
    }

    /// The greatest local θ that has a field.
    pub(super) fn theta_range(&self) -> f64 {
        if self.is_half() { FRAC_PI_2 } else { PI }
    }

    /// Steps in local θ and φ that cannot step over a lobe: the nearest node has over half its height.
    pub(super) fn steps(&self) -> [f64; 2] {
        self.frame.degrees(SEARCH_TRUNCATION).map(search_step)
    }

    /// The axis about which lobes are sought, if that is not the pole.
    pub(super) const fn ground_axis(&self) -> Option<&GroundAxis> {
        self.frame.ground_axis.as_ref()
    }

    /// The steps of the grid on which lobes are sought.
    pub(super) fn seed_steps(&self) -> [f64; 2] {
        self.ground_axis()
            .map_or_else(|| self.steps(), |axis| axis.degrees(SEARCH_TRUNCATION).map(search_step))
    }

    /// The direction at the angles of that grid.
    pub(super) fn seed_direction(&self, angles: [f64; 2]) -> Result<Direction> {
        self.ground_axis().map_or_else(|| self.direction(angles), |axis| axis.direction(angles))
    }

    /// The direction at local angles. Below a horizon it is mirrored back, so that a search can pass
    /// through a lobe that lies on it.
    pub(super) fn direction(&self, [theta, phi]: [f64; 2]) -> Result<Direction> {
        let mut unit = Direction::from_radians(theta, phi)?.unit();
        unit.z = if self.is_half() { unit.z.abs() } else { unit.z };
        Ok(Direction::from_vector(self.frame.to_global.vector(unit))?)
    }

    /// The local angles of a direction.
    pub(super) fn angles(&self, direction: Direction) -> [f64; 2] {
        let local = self.frame.to_global.inverse().direction(direction);
        [local.theta(), local.phi()]
    }

    /// |F|² in each direction, in V².
    pub(super) fn levels(&self, directions: &[Direction]) -> Result<Vec<f64>> {
        self.levels_and_noise(directions).map(|(levels, _)| levels)
    }

    /// The same, with the root-mean-square error of F, in volts.
    pub(super) fn levels_and_noise(&self, directions: &[Direction]) -> Result<(Vec<f64>, f64)> {
        let (values, noise) = match &self.frame.sampled {
            Some(sampled) => {
                let back = self.frame.to_global.inverse();
                let local: Vec<_> = directions.iter().map(|&direction| back.direction(direction)).collect();
                (sampled.far_fields(&local), sampled.error())
            }
            None => {
                let batch = self.source.far_fields(directions, self.frame.source_tolerance())?;
                (batch.value, batch.error / (directions.len().max(1) as f64).sqrt())
            }
        };
        check_count(&values, directions.len())?;
        Ok((squares(&values)?, noise))
    }

    pub(super) fn level(&self, direction: Direction) -> Result<f64> {
        Ok(self.levels(&[direction])?[0])
    }

    /// Calls `visit` with |F|² on each ring of local θ in turn, at `columns` equal steps of φ. Gives
    /// the root-mean-square error of F, in volts.
    pub(super) fn for_each_ring(
        &self,
        thetas: &[f64],
        columns: usize,
        mut visit: impl FnMut(&[f64]),
    ) -> Result<f64> {
        let mut noise = self.frame.sampled.as_ref().map_or(0.0, SampledPattern::error);
        let local = Placed::new(self.source, self.frame.to_global.inverse());
        for thetas in thetas.chunks((BATCH / columns).max(1)) {
            let phis = (0..columns).map(|column| TAU * column as f64 / columns as f64);
            let grid = DirectionGrid::from_radians(thetas.iter().copied(), phis)?;
            let values = match &self.frame.sampled {
                Some(sampled) => sampled.far_field_grid(&grid),
                None => {
                    let batch = local.far_field_grid(&grid, self.frame.source_tolerance())?;
                    noise = noise.max(batch.error / (grid.len() as f64).sqrt());
                    batch.value
                }
            };
            check_count(&values, grid.len())?;
            for ring in values.chunks(columns) {
                visit(&squares(ring)?);
            }
        }
        Ok(noise)
    }
}

/// Refuses a pattern that has too much detail to be integrated.
pub(super) fn check_degrees(degrees: [usize; 2]) -> Result<()> {
    let [theta_degree, phi_degree] = degrees.map(|degree| degree as f64);
    check::within_limit(
        "the source's electrical size, as the degree of its pattern,",
        theta_degree,
        HIGHEST_DEGREE,
    )?;
    check::within_limit(
        "the source's electrical size, as harmonics of its pattern,",
        theta_degree * phi_degree,
        MOST_HARMONICS,
    )
}

fn search_step(degree: usize) -> f64 {
    PI / (3 * degree.max(6)) as f64
}

fn check_count(values: &[FarField], expected: usize) -> Result<()> {
    if values.len() != expected {
        return Err(Error::invalid("the source gave another number of far fields than of directions"));
    }
    Ok(())
}

fn squares(values: &[FarField]) -> Result<Vec<f64>> {
    let levels: Vec<f64> = values.iter().map(FarField::norm_squared).collect();
    check::representable("the far field", levels.iter().sum()).map(|_| levels)
}
