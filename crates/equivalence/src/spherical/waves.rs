//! How the waves are made, and what their modes are.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use poynting_green::{
    Cause, Complex64, Diagnostic, Direction, Element, Error, FarField, Result, Source, Sphere, Tolerance,
    Vector, Wave, check, parallel,
};
use poynting_integrate::SampledPattern;
use poynting_numerics::quadrature::bandlimit;

use super::analysis::{self, GaussSphere};
use super::expansion;
use super::mode::{Mode, ModeKind};
use super::near::NearSeries;
use super::noise::{SMALLEST, Spectrum};
use super::series::{Series, Weights};
use crate::pattern_grid::PatternGrid;

/// The sphere on which [`SphericalWaves::expand`] meets the tolerance, over the source's own. The degree grows as the
/// inverse of the gap, and is about 130 for a small source at this one.
const ROOM: f64 = 1.25;

/// Past this share of a pattern in its noise there is a warning, since the gain may then be 0.1 dB off.
const ROUGH: f64 = 0.01;

/// The currents of the rules under this degree are kept. All of them would take some 20 MB.
const KEPT_RULES: usize = 64;

/// A source outside a sphere, as a sum of [`Mode`]s about its centre.
///
/// The far field has every mode. A pattern's noise would blow up close to the antenna, so the near field has only the modes
/// that stand above the noise, and is refused inside the [`radius`](Self::radius) that this implies.
///
/// ```
/// use poynting_equivalence::green::*;
/// use poynting_equivalence::{ModeKind, SphericalWaves};
/// use poynting_integrate::Currents;
///
/// // All the power of an element along z is in one mode.
/// let wave = Wave::free_space(Frequency::from_wavelength(1.0)?);
/// let element = Currents::new(wave, [Element::electric([0.0; 3], Vector::z().to_complex())])?;
/// let waves = SphericalWaves::expand(&element, Tolerance::DEFAULT)?;
/// let (mode, _) = waves.modes().find(|&(mode, _)| waves.power(mode) > 0.999 * waves.radiated_power()).unwrap();
/// assert_eq!((mode.kind(), mode.degree(), mode.order()), (ModeKind::TransverseMagnetic, 1, 0));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SphericalWaves {
    pub(super) wave: Wave,
    pub(super) centre: Vector,
    pub(super) series: Arc<Both>,
    /// There is no near field inside it.
    pub(super) radius: f64,
    /// The radius of the bounds.
    pub(super) reach: f64,
    /// For the expansion of a source, the radius outside which it meets its tolerance.
    pub(super) converged_radius: Option<f64>,
    error: f64,
    pub(super) efficiency: f64,
    /// The pattern that it was made from.
    samples: Option<Arc<PatternGrid>>,
}

#[derive(Debug)]
pub(super) struct Both {
    pub(super) far: Series,
    pub(super) near: NearSeries,
    pub(super) sampled: OnceLock<Option<SampledPattern>>,
    /// The equivalent currents about the centre, by the degree of their rule. Soil asks for them at every point.
    pub(super) currents: [OnceLock<Vec<Element>>; KEPT_RULES],
}

impl Both {
    fn new(far: Series, near: NearSeries) -> Arc<Self> {
        Arc::new(Self {
            far,
            near,
            sampled: OnceLock::new(),
            currents: [const { OnceLock::new() }; KEPT_RULES],
        })
    }
}

/// The least ka of a source whose pattern is sampled finely enough for a degree.
fn size_for(degree: usize) -> f64 {
    let sizes = std::iter::successors(Some(degree as f64), |size| Some(0.98 * size));
    sizes
        .take_while(|&size| size > SMALLEST && bandlimit(size, 1e-16) >= degree)
        .last()
        .unwrap_or(degree as f64)
}

impl SphericalWaves {
    /// The highest degree, which is that of a source about 140 wavelengths in radius.
    pub const MAX_DEGREE: usize = expansion::MOST_DEGREE;

    /// Expands a source about the centre of its bounds. The far field meets the tolerance, and so do the fields from 1.25
    /// times the radius of the bounds on.
    ///
    /// Closer to the bounds the series converges ever more slowly. A point there gets its field if the last terms are within
    /// the tolerance that is asked for, and an error that carries the best value if not.
    pub fn expand(source: &(impl Source + ?Sized), tolerance: Tolerance) -> Result<Self> {
        let (bounds, k) = (source.bounds(), source.wave().wavenumber().re);
        let radius = if bounds.radius() > 0.0 { ROOM * bounds.radius() } else { SMALLEST / k };
        Self::expand_outside(source, Sphere::new(bounds.centre(), radius)?, tolerance)
    }

    /// The same about the centre of any sphere that holds the source's bounds. The fields meet the tolerance outside it.
    pub fn expand_outside(
        source: &(impl Source + ?Sized),
        sphere: Sphere,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let (far, near) = expansion::outside(&source, sphere, tolerance)?;
        let radius = source.bounds().radius() + (source.bounds().centre() - sphere.centre()).norm();
        let mut waves = Self::of_series(source.wave(), far.clone())?;
        (waves.centre, waves.series, waves.error) =
            (sphere.centre(), Both::new(far, near), tolerance.value());
        (waves.radius, waves.reach, waves.converged_radius) = (radius, radius, Some(sphere.radius()));
        Ok(waves)
    }

    /// The waves about the origin that give a source's pattern to a tolerance, as a file of modes needs them. The source's
    /// near field is not used, so theirs is only as good as a pattern allows.
    pub fn from_far_field(source: &(impl Source + ?Sized), tolerance: Tolerance) -> Result<Self> {
        Self::of_series(source.wave(), expansion::of_far_field(&source, Vector::zeros(), tolerance)?)
    }

    /// The waves about the origin of a pattern that covers the whole sphere.
    pub fn from_pattern(wave: Wave, pattern: &PatternGrid) -> Result<Self> {
        let sphere = pattern
            .even_sphere()
            .ok_or_else(|| Error::Unavailable("the pattern does not cover the whole sphere".into()))?;
        let mut series = analysis::of_even_sphere(&sphere, Self::MAX_DEGREE);
        let misfit = sphere.misfit(&series.on_grid(&sphere.directions()?));
        let powers = series.powers_by_degree();
        let (spectrum, top_order) = (Spectrum::new(&powers), series.order());
        // What the last orders and degrees still hold, the first ones that the steps miss may hold too.
        let in_top_order =
            (1..=series.degree).map(|n| series.power(n, top_order)).sum::<f64>() / powers.iter().sum::<f64>();
        let unresolved = spectrum.last().max(in_top_order.sqrt()).max(misfit);
        if let Some(rotation) = pattern.rotation() {
            let rule = GaussSphere::new(series.degree)?;
            let turned = parallel::map(&Vec::from_iter(rule.grid.directions()), |&direction| {
                let local = rotation.inverse().direction(direction);
                FarField::from_vector(rotation.phasor(series.far_field(local).vector(local)), direction)
            });
            series = rule.series(&turned);
        }
        Self::of_series(wave, series).map(|waves| Self {
            error: waves.error.max(unresolved),
            samples: Some(Arc::new(pattern.clone())),
            ..waves
        })
    }

    /// The sum of some modes about the origin, each with its coefficient in √W.
    pub fn from_modes(wave: Wave, modes: impl IntoIterator<Item = (Mode, Complex64)>) -> Result<Self> {
        let mut weights = HashMap::<[usize; 2], Weights>::new();
        for (mode, coefficient) in modes {
            let (coefficient, [sign, kind]) =
                (check::finite_complex("a mode's coefficient", coefficient)?, mode.slot());
            weights.entry([mode.degree(), mode.order().unsigned_abs()]).or_default()[sign][kind] +=
                coefficient * mode.unit_weight(wave.impedance().re);
        }
        let [degree, order] = [0, 1].map(|index| weights.keys().map(|key| key[index]).max().unwrap_or(1));
        Self::of_series(
            wave,
            Series::new(degree, order, |n, m| weights.get(&[n, m]).copied().unwrap_or_default()),
        )
    }

    fn of_series(wave: Wave, series: Series) -> Result<Self> {
        wave.require_lossless("a series of spherical waves")?;
        let powers = series.powers_by_degree();
        if !check::representable("the radiated power", powers.iter().sum())?.is_normal() {
            return Err(Error::NoRadiation);
        }
        let (spectrum, k) = (Spectrum::new(&powers), wave.wavenumber().re);
        let degree = spectrum.signal_degree();
        // The degrees that are kept have the same noise as those that are cut.
        let error =
            spectrum.beyond(degree) * (series.degree as f64 / (series.degree - degree).max(1) as f64).sqrt();
        let radius = spectrum.least_size(degree) / k;
        let (reach, near) =
            (radius.max(size_for(series.degree) / k), NearSeries::unscaled(series.cut(degree)));
        let series = Both::new(series, near);
        Ok(Self {
            wave,
            centre: Vector::zeros(),
            series,
            radius,
            reach,
            converged_radius: None,
            error,
            efficiency: 1.0,
            samples: None,
        })
    }

    /// The same waves about another centre, which moves the antenna there.
    pub fn at(self, centre: impl Into<Vector>) -> Result<Self> {
        Ok(Self { centre: check::finite_vector("the centre", centre)?, ..self })
    }

    /// The same waves from an antenna that radiates only this share of its input.
    pub fn with_efficiency(self, efficiency: f64) -> Result<Self> {
        if !(check::positive("the efficiency", efficiency)? <= 1.0) {
            return Err(Error::invalid("the efficiency must be at most 1"));
        }
        Ok(Self { efficiency, ..self })
    }

    /// The waves without those of the noise, in the far field too. That is an exact solution of Maxwell's equations, and its
    /// bounds are small enough to be put close to a ground.
    #[must_use]
    pub fn denoised(&self) -> Self {
        if self.converged_radius.is_some() {
            return self.clone();
        }
        let near = self.series.near.clone();
        let reach = self.radius.max(size_for(near.series.degree) / self.k());
        Self { series: Both::new(near.series.clone(), near), reach, samples: None, ..self.clone() }
    }

    /// The waves of an antenna that is known to lie within a radius of the centre, which its pattern cannot tell. The modes
    /// that so small an antenna cannot radiate are cut. It is an error if they hold more than the noise explains.
    pub fn within(&self, radius: f64) -> Result<Self> {
        let size = (self.k() * check::positive("the antenna's radius", radius)?).max(SMALLEST);
        let spectrum = Spectrum::new(&self.series.far.powers_by_degree());
        let degree = (bandlimit(size, self.error.clamp(1e-6, 1e-3)) + 1).min(spectrum.signal_degree());
        let degree = spectrum.converging_degree(size, degree);
        let error = spectrum.beyond(degree).max(self.error);
        if error > ROUGH.max(3.0 * self.error) {
            let share = 100.0 * error;
            return Err(Error::invalid(format!(
                "{share:.1}% of the pattern needs an antenna of more than {radius} m in radius"
            )));
        }
        let (series, reach) = (self.series.far.cut(degree), size / self.k());
        let series = Both::new(series.clone(), NearSeries::unscaled(series));
        Ok(Self {
            series,
            radius: reach,
            reach,
            converged_radius: None,
            error,
            samples: None,
            ..self.clone()
        })
    }

    /// The highest degree in the far field.
    pub fn degree(&self) -> usize {
        self.series.far.degree
    }

    /// The highest |m| in the far field.
    pub fn order(&self) -> usize {
        self.series.far.order()
    }

    /// The distance from the centre within which there is no near field.
    pub const fn radius(&self) -> f64 {
        self.radius
    }

    /// The relative error of the pattern, as far as its own modes show it: their noise, and what its samples are too
    /// far apart for. For the expansion of a source it is the tolerance.
    pub const fn error(&self) -> f64 {
        self.error
    }

    /// A mode's coefficient, in √W.
    pub fn coefficient(&self, mode: Mode) -> Complex64 {
        let [sign, kind] = mode.slot();
        self.series.far.weights(mode.degree(), mode.order().unsigned_abs())[sign][kind]
            / mode.unit_weight(self.wave.impedance().re)
    }

    /// The power in a mode, in watts.
    pub fn power(&self, mode: Mode) -> f64 {
        0.5 * self.coefficient(mode).norm_sqr()
    }

    /// The power in all of them.
    pub fn radiated_power(&self) -> f64 {
        self.series.far.powers_by_degree().iter().sum::<f64>() / self.wave.impedance().re
    }

    /// Each mode with its coefficient, by rising degree and then order.
    pub fn modes(&self) -> impl Iterator<Item = (Mode, Complex64)> + '_ {
        let of_degree = |degree: usize| {
            let most = self.order().min(degree) as isize;
            (-most..=most).flat_map(move |order| {
                [ModeKind::TransverseElectric, ModeKind::TransverseMagnetic]
                    .map(|kind| Mode::new(kind, degree, order))
            })
        };
        (1..=self.degree()).flat_map(of_degree).flatten().map(|mode| (mode, self.coefficient(mode)))
    }

    /// The sample that the pattern had in a direction, if it had one there. The waves miss that by the part of its
    /// noise which no field can have.
    #[doc(hidden)]
    pub fn sample(&self, direction: Direction) -> Option<FarField> {
        Some(
            self.samples.as_ref()?.sample(direction)?
                * Complex64::cis(self.k() * direction.unit().dot(&self.centre)),
        )
    }

    /// A warning if the pattern is noisy, or was sampled too coarsely.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let is_rough = self.error > ROUGH && self.converged_radius.is_none();
        Vec::from_iter(is_rough.then(|| Cause::RoughPattern { relative_error: self.error }.into()))
    }

    pub(super) fn k(&self) -> f64 {
        self.wave.wavenumber().re
    }
}
