//! ∮|F|²dΩ.

use std::f64::consts::{FRAC_PI_2, TAU};

use poynting_green::{
    BestValue, Boundary, Direction, Domain, Error, Estimate, KnownPower, Plane, Result, Source, Tolerance,
};
use poynting_numerics::quadrature::{SphereRule, bandlimit, gauss_on, graded_breaks};

use super::power_pattern::{PowerPattern, check_degrees};

const PANEL_ORDER: usize = 12;

/// The rounds of bisection over soil.
const ROUNDS: usize = 12;

/// A pattern with steps that its source does not tell of converges slowly. Up to this relative error its integral
/// is given with that error; past it, not at all.
const USABLE_ERROR: f64 = 1e-3;

/// Past this ka, a rough integral saves little, and the frame of the full one may save more.
const LARGEST_ROUGH: f64 = 30.0;

/// The integral, in V², and the root-mean-square error of the F that it was taken from.
pub(super) fn integral(pattern: PowerPattern<'_>, tolerance: Tolerance) -> Result<(Estimate<f64>, f64)> {
    // Only a source over ground can have jumps, and then knows where they are.
    if pattern.is_half()
        && check_degrees(pattern.frame.degrees(1e-16)).is_ok()
        && let Ok(watts) = KnownPower::Sky.of(pattern.source, tolerance)
    {
        let ohms = 2.0 * pattern.source.wave().impedance().re;
        return Ok((Estimate::new(watts.value * ohms, watts.error * ohms), 0.0));
    }
    let [theta_degree, phi_degree] = pattern.frame.degrees(1e-16);
    let mut rings = Rings { pattern, columns: SphereRule::columns_for(phi_degree), noise: 0.0 };
    let levels = |directions: &[Direction]| {
        let (levels, noise) = pattern.levels_and_noise(directions)?;
        rings.noise = rings.noise.max(noise);
        Ok(levels)
    };
    let by_cones =
        pattern.ground_axis().map(|axis| axis.integral(pattern.source, tolerance, levels)).transpose()?;
    if matches!(by_cones, Some(None)) {
        check_degrees([theta_degree, phi_degree])?;
    }
    let mut total = if let Some(total) = by_cones.flatten() {
        total
    } else if let Some(Boundary::Interface { .. }) = pattern.source.domain().boundary() {
        over_soil(&mut rings, theta_degree, tolerance)?
    } else {
        // Over a perfect wall the pattern is half of one that is the same on both sides.
        let rule = SphereRule::new([theta_degree, phi_degree]);
        let rule = if pattern.is_half() { rule.upper_half() } else { rule };
        Estimate::exact(rings.integrals(rule.rings.into_iter())?.iter().sum())
    };
    total.error += 2.0 * rings.noise * (2.0 * TAU * total.value).sqrt();
    Ok((total, rings.noise))
}

/// The watts that a small source radiates in free space or over a perfect ground, from the fewest directions that give them
/// to about 1e-4. Currents that nearly cancel need more, so this can only confirm a power that is known otherwise.
pub fn rough_radiated_power(source: &dyn Source, tolerance: Tolerance) -> Option<f64> {
    let (domain, size) = (source.domain(), source.wave().wavenumber().re * source.bounds().radius());
    let is_on_wall =
        domain.plane() == Some(Plane::GROUND) && domain.boundary() == Some(Boundary::ElectricWall);
    if !(size <= LARGEST_ROUGH
        && source.wave().medium().is_lossless()
        && (is_on_wall || domain == Domain::AllSpace))
    {
        return None;
    }
    // The power that is missed goes as the square of the terms that are.
    let rule = SphereRule::new([bandlimit(size, 1e-2) + 1; 2]);
    if is_on_wall { rule.upper_half() } else { rule }.radiated_power(source, tolerance).ok()
}

struct Rings<'a> {
    pattern: PowerPattern<'a>,
    columns: usize,
    noise: f64,
}

impl Rings<'_> {
    /// weight·∮|F|²dφ on each ring (θ, weight).
    fn integrals(&mut self, nodes: impl Iterator<Item = (f64, f64)>) -> Result<Vec<f64>> {
        let (thetas, weights): (Vec<_>, Vec<_>) = nodes.unzip();
        let mut sums = Vec::with_capacity(thetas.len());
        let noise = self.pattern.for_each_ring(&thetas, self.columns, |ring| {
            sums.push(SphereRule::around_ring(ring.iter().copied()))
        })?;
        self.noise = self.noise.max(noise);
        Ok(sums.iter().zip(weights).map(|(sum, weight)| sum * weight).collect())
    }
}

/// The Fresnel coefficients turn sharply near grazing, so θ is cut into panels that shrink towards the
/// horizon, and each is bisected until its halves agree with it.
fn over_soil(rings: &mut Rings<'_>, degree: usize, tolerance: Tolerance) -> Result<Estimate<f64>> {
    let watts = 0.5 / rings.pattern.source.wave().impedance().re;
    let mut integrals = |panels: &[[f64; 2]]| -> Result<Vec<f64>> {
        let nodes = panels.iter().flat_map(|&[start, end]| gauss_on(PANEL_ORDER, start, end));
        let rings = rings.integrals(nodes.map(|(theta, weight)| (theta, weight * theta.sin())))?;
        Ok(rings.chunks(PANEL_ORDER).map(|rings| rings.iter().sum()).collect())
    };
    let breaks = graded_breaks(0.0, FRAC_PI_2, FRAC_PI_2, 0.01, 10.0 / degree as f64);
    let mut panels: Vec<_> = breaks.windows(2).map(|ends| [ends[0], ends[1]]).collect();
    let mut wholes = integrals(&panels)?;
    let allowed = tolerance.value() * wholes.iter().sum::<f64>() / (2 * panels.len()) as f64;
    let (mut total, mut error) = (0.0, 0.0);
    for round in 1..=ROUNDS {
        let halves: Vec<_> =
            panels.iter().flat_map(|&[a, b]| [[a, a.midpoint(b)], [a.midpoint(b), b]]).collect();
        let parts = integrals(&halves)?;
        let is_last = round == ROUNDS || halves.len() > 32 * breaks.len();
        let coarse = std::mem::take(&mut wholes);
        panels.clear();
        for ((whole, parts), halves) in coarse.iter().zip(parts.chunks(2)).zip(halves.chunks(2)) {
            let miss = (parts[0] + parts[1] - whole).abs();
            if miss <= allowed.max(1e-14 * whole) || is_last {
                total += parts[0] + parts[1];
                error += miss;
            } else {
                panels.extend(halves);
                wholes.extend(parts);
            }
        }
        if panels.is_empty() {
            break;
        }
    }
    if error > USABLE_ERROR.max(tolerance.value()) * total {
        return Err(Error::not_converged(
            "the radiated power",
            BestValue::Real(total * watts),
            error * watts,
        ));
    }
    Ok(Estimate::new(total, error))
}
