//! Sums of fields that keep track of what cancellation costs.

use poynting_green::{
    Direction, Domain, Error, Estimate, FarField, Fields, Result, Source, Sphere, Tolerance, Vector, Wave,
    check,
};

/// Adds estimates. If they cancel so far that their errors exceed the tolerance of the sum, `terms` is
/// asked again for the finest that it can give.
fn add_up<T>(
    tolerance: Tolerance,
    norm: impl Fn(&T) -> f64,
    terms: impl Fn(Tolerance) -> Result<Terms<T>>,
) -> Result<Estimate<T>> {
    let mut sum = terms(tolerance.tightened(0.25))?;
    if sum.error > tolerance.value() * norm(&sum.value)
        && let Ok(finer) = terms(Tolerance::FINEST)
    {
        sum = finer;
    }
    Ok(Estimate::new(sum.value, sum.error + f64::EPSILON * sum.magnitude))
}

/// A running sum, with the errors and the sizes of its terms.
#[derive(Default)]
struct Terms<T> {
    value: T,
    error: f64,
    magnitude: f64,
}

impl Terms<Fields> {
    fn add(&mut self, wave: &Wave, term: Estimate<Fields>) {
        self.value += term.value;
        self.error += term.error;
        self.magnitude += term.value.norm(wave);
    }
}

/// The sum of `term(index, tolerance)` over `count` indices.
pub(crate) fn fields(
    wave: &Wave,
    count: usize,
    tolerance: Tolerance,
    term: impl Fn(usize, Tolerance) -> Result<Estimate<Fields>>,
) -> Result<Estimate<Fields>> {
    let terms = |tolerance| {
        let mut sum = Terms::<Fields>::default();
        for index in 0..count {
            sum.add(wave, term(index, tolerance)?);
        }
        sum.value.checked().map(|_| sum)
    };
    add_up(tolerance, |fields| fields.norm(wave), terms)
}

/// The sum of the batches `term(index, points, tolerance)`, point by point.
pub(crate) fn field_batches(
    wave: &Wave,
    count: usize,
    points: &[Vector],
    tolerance: Tolerance,
    term: impl Fn(usize, &[Vector], Tolerance) -> Vec<Result<Estimate<Fields>>>,
) -> Vec<Result<Estimate<Fields>>> {
    let pass = |tolerance| {
        let mut sums: Vec<Result<Terms<Fields>>> = points.iter().map(|_| Ok(Terms::default())).collect();
        for index in 0..count {
            for (sum, result) in sums.iter_mut().zip(term(index, points, tolerance)) {
                match (sum.as_mut(), result) {
                    (Ok(sum), Ok(estimate)) => sum.add(wave, estimate),
                    (Ok(_), Err(error)) => *sum = Err(error),
                    (Err(_), _) => {}
                }
            }
        }
        sums
    };
    let mut sums = pass(tolerance.tightened(0.25));
    let energy = |size: &dyn Fn(&Terms<Fields>) -> f64| {
        sums.iter().flatten().map(|sum| size(sum).powi(2)).sum::<f64>()
    };
    if energy(&|sum| sum.error) > energy(&|sum| tolerance.value() * sum.value.norm(wave)) {
        for (sum, finer) in sums.iter_mut().zip(pass(Tolerance::FINEST)).filter(|(_, finer)| finer.is_ok()) {
            *sum = finer;
        }
    }
    let finish = |sum: Terms<Fields>| {
        Ok(Estimate::new(sum.value.checked()?, sum.error + f64::EPSILON * sum.magnitude))
    };
    sums.into_iter().map(|sum| sum.and_then(finish)).collect()
}

pub(crate) fn batch_norm(batch: &[FarField]) -> f64 {
    batch.iter().map(FarField::norm_squared).sum::<f64>().sqrt()
}

/// The sum of the batches `term(index, tolerance)`, direction by direction.
pub(crate) fn far_field_batches(
    count: usize,
    tolerance: Tolerance,
    term: impl Fn(usize, Tolerance) -> Result<Estimate<Vec<FarField>>>,
) -> Result<Estimate<Vec<FarField>>> {
    let terms = |tolerance| {
        let mut sum = Terms::<Vec<FarField>>::default();
        for index in 0..count {
            let batch = term(index, tolerance)?;
            sum.error += batch.error;
            sum.magnitude += batch_norm(&batch.value);
            sum.value.resize(batch.value.len(), FarField::default());
            sum.value.iter_mut().zip(batch.value).for_each(|(total, value)| *total += value);
        }
        check::representable("the far field", sum.magnitude).map(|_| sum)
    };
    add_up(tolerance, |batch| batch_norm(batch), terms)
}

/// The one value of a batch of one direction.
pub(crate) fn only(batch: Estimate<Vec<FarField>>) -> Estimate<FarField> {
    batch.map(|values| values.into_iter().sum())
}

/// What falls on one part of a composite source: its neighbours, and whatever falls on them all.
/// Not part of the stable API.
///
/// Its domain tells the part which wall, if any, supplies its image.
pub struct Surroundings<'a> {
    wave: Wave,
    domain: Domain,
    parts: Vec<&'a dyn Source>,
}

impl std::fmt::Debug for Surroundings<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Surroundings").field("domain", &self.domain).finish_non_exhaustive()
    }
}

impl<'a> Surroundings<'a> {
    /// `neighbours`, together with `incident` and in its domain.
    pub fn new(
        wave: Wave,
        neighbours: impl IntoIterator<Item = &'a dyn Source>,
        incident: Option<&'a dyn Source>,
    ) -> Result<Self> {
        if incident.is_some_and(|incident| incident.wave() != wave) {
            return Err(Error::MismatchedWaves);
        }
        let domain = incident.map_or(Domain::AllSpace, Source::domain);
        Ok(Self { wave, domain, parts: neighbours.into_iter().chain(incident).collect() })
    }

    /// The same surroundings in another domain.
    #[must_use]
    pub fn in_domain(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// These surroundings, unless nothing is in them.
    pub fn as_incident(&self) -> Option<&dyn Source> {
        (!self.parts.is_empty()).then_some(self as &dyn Source)
    }
}

impl Source for Surroundings<'_> {
    fn wave(&self) -> Wave {
        self.wave
    }

    fn bounds(&self) -> Sphere {
        Sphere::enclosing_spheres(self.parts.iter().map(|part| part.bounds())).unwrap_or_default()
    }

    fn domain(&self) -> Domain {
        self.domain
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        fields(&self.wave, self.parts.len(), tolerance, |index, tolerance| {
            self.parts[index].fields(point, tolerance)
        })
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        far_field_batches(self.parts.len(), tolerance, |index, tolerance| {
            self.parts[index].far_fields(&[direction], tolerance)
        })
        .map(only)
    }
}
