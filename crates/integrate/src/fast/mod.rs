//! Far fields in many directions, by whichever method a cost model expects to be quickest.
//!
//! The pattern of a source of radius a is band-limited to a degree near ka. [`tree`] sums small clusters
//! on coarse spheres and interpolates them upwards; [`planar`] is a non-uniform FFT for flat sources.
//! Either result is compared with the direct sum in a few directions, which gives its error estimate.

mod cluster;
mod cost;
mod fine_grid;
mod planar;
mod rings;
mod samples;
mod targets;
mod tree;
mod window;

pub(crate) use fine_grid::FineGrid;
pub(crate) use samples::{Samples, Shape};
pub(crate) use targets::Targets;
pub(crate) use window::Window;

use poynting_green::{Estimate, FarField, Tolerance, Vector, Wave};

use crate::cloud::CloudView;
use crate::direct;

/// How many directions are checked against the direct sum.
const SPOT_CHECKS: usize = 16;

/// The truncation below which only rounding is left.
const FINEST_TRUNCATION: f64 = 1e-15;

/// One request for a pattern.
#[derive(Clone, Copy)]
struct Job<'a> {
    wave: &'a Wave,
    cloud: CloudView<'a>,
    /// The middle of the cloud.
    centre: Vector,
    targets: Targets<'a>,
    /// The size of the terms that a series may drop.
    truncation: f64,
}

impl Job<'_> {
    fn k(&self) -> f64 {
        self.wave.wavenumber().re
    }

    fn directly(&self) -> Vec<FarField> {
        direct::far_fields(self.wave, self.cloud, self.centre, &self.targets.directions())
    }

    /// The pattern by a fast method, if one beats the direct sum.
    fn quickly(&self) -> Option<Vec<FarField>> {
        let direct_cost = cost::direct(self.cloud.len(), self.cloud.kinds(), self.targets.len());
        if !self.wave.medium().is_lossless() || cost::is_trivial(self.cloud.len(), direct_cost) {
            return None;
        }
        let sheet = planar::Sheet::fit(self).filter(|sheet| sheet.cost(self) < direct_cost);
        // Planning the tree is itself a good part of the sheet's cost, so a clear case skips it.
        if let Some(sheet) =
            sheet.as_ref().filter(|sheet| sheet.cost(self) < cost::least_for_tree(self.cloud.len()))
        {
            return Some(sheet.far_fields(self));
        }
        let tree = tree::Tree::plan(*self);
        match sheet {
            Some(sheet) if sheet.cost(self) < tree.cost() => Some(sheet.far_fields(self)),
            _ => (tree.cost() < 0.9 * direct_cost).then(|| tree.far_fields()),
        }
    }

    /// The L2 error of a whole pattern, from its misses in a few directions spread by the golden ratio.
    fn spot_check(&self, pattern: &[FarField]) -> f64 {
        let index =
            |spot: usize| ((spot as f64 + 0.5) * 0.618_033_988_749_895 % 1.0 * pattern.len() as f64) as usize;
        let directions: Vec<_> = (0..SPOT_CHECKS).map(|spot| self.targets.direction(index(spot))).collect();
        let exact = direct::far_fields(self.wave, self.cloud, self.centre, &directions);
        let misses: f64 = exact
            .iter()
            .enumerate()
            .map(|(spot, &exact)| (pattern[index(spot)] - exact).norm_squared())
            .sum();
        // Twice the sampled value allows for the luck of so few samples.
        2.0 * (misses * pattern.len() as f64 / SPOT_CHECKS as f64).sqrt()
    }
}

/// The far field of `cloud` at every target, to a tolerance on the L2 norm of the whole.
pub(crate) fn far_fields(
    wave: &Wave,
    cloud: CloudView<'_>,
    centre: Vector,
    targets: Targets<'_>,
    tolerance: Tolerance,
) -> Estimate<Vec<FarField>> {
    let mut job = Job { wave, cloud, centre, targets, truncation: tolerance.value() };
    loop {
        let Some(pattern) = job.quickly() else { return Estimate::exact(job.directly()) };
        let allowed = tolerance.value() * pattern.iter().map(FarField::norm_squared).sum::<f64>().sqrt();
        let error = job.spot_check(&pattern);
        if !(error > allowed) || job.truncation <= FINEST_TRUNCATION {
            return Estimate::new(pattern, error);
        }
        // The currents cancel in these directions, so the series must be carried further.
        job.truncation = (job.truncation * (0.05 * allowed / error)).max(FINEST_TRUNCATION);
    }
}
