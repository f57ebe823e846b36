//! Solved currents in free space, as exact solutions of Maxwell's equations.

use std::sync::{Arc, OnceLock};

use poynting_green::formula::electric_element;
use poynting_green::{
    Complex64, Direction, DirectionGrid, Element, Error, Estimate, FarField, Fields, Interval, RealVectorExt,
    Result, Sampling, Source, Sphere, Tolerance, Vector, Wave, check, parallel,
};
use poynting_integrate::Currents;
use poynting_integrate::shared_cut::{self, Cut};
use poynting_numerics::ladder::Ladder;

use crate::formula;
use crate::profile::Profile;
use crate::segment_rule::SegmentRule;
use crate::structure::Segment;

/// The tolerances at which the currents are cut into elements. There are few, so that calls share them.
const LEVELS: Ladder<4> = Ladder([1e-5, 1e-8, 1e-11, 1e-15]);

/// The elements that a segment of λ/20 is cut into at the default tolerance.
const USUAL_NODES: usize = 5;

/// The most elements that a clearance may ask for.
const MAX_ELEMENTS: f64 = 1e7;

/// The shared elements are right at points this many of the longest segments away from every wire.
const CLEARANCE: f64 = 2.0;

/// The cycles that each segment takes for such a point, and for a closer one.
const SEGMENT_CYCLES: [f64; 2] = [100.0, 2000.0];

/// A filament of current on the axis of each segment.
#[derive(Debug)]
pub(crate) struct Filaments {
    wave: Wave,
    segments: Arc<[Segment]>,
    pub(crate) profiles: Vec<Profile>,
    bounds: Sphere,
    /// The distance from which the shared elements are right.
    clearance: f64,
    rules: [OnceLock<Vec<SegmentRule>>; LEVELS.rungs()],
    for_patterns: [OnceLock<Result<Currents>>; LEVELS.rungs()],
    for_clear_points: [OnceLock<Result<Currents>>; LEVELS.rungs()],
}

fn norm(pattern: &[FarField]) -> f64 {
    pattern.iter().map(FarField::norm_squared).sum::<f64>().sqrt()
}

/// The length that a careful user of NEC-2 would give a segment.
pub(super) fn usual_segment(wave: &Wave) -> f64 {
    wave.frequency().wavelength() / 20.0
}

impl Filaments {
    pub(crate) fn new(wave: Wave, segments: Arc<[Segment]>, profiles: Vec<Profile>) -> Result<Self> {
        let bounds = Sphere::enclosing(segments.iter().flat_map(Segment::ends))?;
        let length = |(segment, profile): (&Segment, &Profile)| match profile {
            Profile::Sinusoid { .. } => segment.length(),
            Profile::Polynomial { .. } => segment.length().min(usual_segment(&wave)),
        };
        let clearance = CLEARANCE * segments.iter().zip(&profiles).map(length).fold(0.0, f64::max);
        let (rules, for_patterns, for_clear_points) = Default::default();
        Ok(Self { wave, segments, profiles, bounds, clearance, rules, for_patterns, for_clear_points })
    }

    /// The filaments of the segments that are `kept`.
    pub(crate) fn only(&self, kept: impl Fn(usize) -> bool) -> Result<Self> {
        let indices = (0..self.profiles.len()).filter(|&index| kept(index));
        let (segments, profiles): (Vec<_>, _) =
            indices.map(|index| (self.segments[index], self.profiles[index])).unzip();
        Self::new(self.wave, segments.into(), profiles)
    }

    pub(crate) fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Whether a filament lies below z = 0. Over soil, none passes through it.
    pub(crate) fn is_below(&self, filament: usize) -> bool {
        self.segments[filament].centre().z < 0.0
    }

    pub(crate) fn is_partly_buried(&self) -> bool {
        // One may reach below by rounding, and then counts.
        self.segments.iter().any(|segment| segment.start.z.min(segment.end.z) < 0.0)
    }

    /// The current at a distance s from a segment's centre.
    pub(crate) fn current(&self, segment: usize, s: f64) -> Complex64 {
        self.profiles[segment].at(s)
    }

    fn rules(&self, level: usize) -> &[SegmentRule] {
        let (k, tolerance) = (self.wave.wavenumber().re, LEVELS[level]);
        let mut last: Option<SegmentRule> = None;
        let rule = |(segment, profile): (&Segment, &Profile)| match *profile {
            Profile::Sinusoid { .. } => {
                let moved = last.and_then(|last| last.moved_to(segment));
                *last.insert(moved.unwrap_or_else(|| SegmentRule::new(segment, k, tolerance)))
            }
            Profile::Polynomial { degree, .. } => SegmentRule::for_polynomial(segment, degree, k, tolerance),
        };
        self.rules[level].get_or_init(|| self.segments().iter().zip(&self.profiles).map(rule).collect())
    }

    fn cut_segment(
        &self,
        index: usize,
        level: usize,
        focus: Option<Vector>,
        clearance: f64,
        elements: &mut Vec<Element>,
    ) {
        let rule = &self.rules(level)[index];
        rule.for_each_node(focus, clearance, |s, weight| {
            elements.push(Element::electric(rule.point(s), rule.axis.times(self.current(index, s) * weight)));
        });
    }

    fn cut_all(&self, level: usize, focus: Option<Vector>, clearance: f64) -> Vec<Element> {
        let mut elements = Vec::with_capacity(USUAL_NODES * self.profiles.len());
        (0..self.profiles.len())
            .for_each(|index| self.cut_segment(index, level, focus, clearance, &mut elements));
        elements
    }

    /// The current where it is greatest, among the centres of NEC-2's segments or along a polynomial.
    pub(crate) fn greatest_current(&self) -> Complex64 {
        // At half a wavelength, the nearest of these points is within 0.03% of a crest.
        const STEPS: i32 = 32;
        let samples = self.profiles.iter().flat_map(|profile| {
            let (steps, half) =
                if let Profile::Polynomial { half, .. } = *profile { (STEPS, half) } else { (0, 0.0) };
            (-steps..=steps).map(move |step| profile.at(half * f64::from(step) / f64::from(STEPS)))
        });
        samples.max_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr())).unwrap_or_default()
    }

    /// A far field of the elements, with the error of cutting the currents into them added to its own.
    fn pattern<T>(
        &self,
        tolerance: Tolerance,
        norm: impl FnOnce(&T) -> f64,
        evaluate: impl FnOnce(&Currents, Tolerance) -> Result<Estimate<T>>,
    ) -> Result<Estimate<T>> {
        let level = LEVELS.well_within(tolerance);
        let build = || Currents::new(self.wave, self.cut_all(level, None, f64::INFINITY));
        let currents = self.for_patterns[level].get_or_init(build).as_ref().map_err(Clone::clone)?;
        let mut found = evaluate(currents, tolerance.tightened(0.5))?;
        found.error += LEVELS[level] * norm(&found.value);
        Ok(found)
    }

    fn refuse_on_filament(&self, point: Vector) -> Result<()> {
        let point = check::finite_vector("a field point", point)?;
        let on = |segment: &Segment| {
            check::touches(segment.distance(point), segment.start.amax().max(segment.end.amax()))
        };
        if self.segments().iter().any(on) { Err(Error::OnSource(point)) } else { Ok(()) }
    }

    /// The field of one segment at a point off it.
    fn segment_fields(&self, index: usize, point: Vector, level: usize) -> Fields {
        let (wave, profile, rule) = (self.wave.constants(), self.profiles[index], &self.rules(level)[index]);
        let (offset, half) = (point - rule.centre, 0.5 * self.segments()[index].length());
        let z = offset.dot(&rule.axis);
        let across = offset - z * rule.axis;
        // Beside a segment the fields of its elements cancel, and beyond its ends the closed form does.
        if across.norm() > half || z.abs() - half > across.norm() {
            let mut sum = Fields::default();
            rule.for_each_node(Some(point), f64::INFINITY, |s, weight| {
                let moment = rule.axis.times(self.current(index, s) * weight);
                sum += electric_element(wave, (offset - s * rule.axis).into(), moment.into()).into();
            });
            return sum;
        }
        let (rho_squared, z) = (Complex64::from(across.norm_squared()), Complex64::from(z));
        let end = |s: f64| match profile {
            Profile::Sinusoid { shape, .. } => formula::end_term(wave, shape, rho_squared, z, s.into()),
            Profile::Polynomial { .. } => formula::end_charge(wave, profile.at(s), rho_squared, z, s.into()),
        };
        let along = |s: f64, weight: f64| match profile {
            Profile::Sinusoid { shape, .. } => {
                formula::uniform_density(wave, shape.map(|a| a * weight), rho_squared, z, s.into())
            }
            Profile::Polynomial { .. } => {
                let current = [profile.at(s), profile.slope(s)].map(|part| part * weight);
                formula::potential_density(wave, current, rho_squared, z, s.into())
            }
        };
        let mut sum = end(half).plus(-1, end(-half));
        rule.for_each_node(Some(point), f64::INFINITY, |s, weight| sum = sum.plus(1, along(s, weight)));
        Fields::new(
            rule.axis.times(sum.e_z) + across.times(sum.rho_e_rho / rho_squared),
            rule.axis.cross(&across).times(sum.rho_h_phi / rho_squared),
        )
    }
}

impl Cut for Filaments {
    fn cut(&self, tolerance: Tolerance, clearance: Option<f64>) -> Result<Currents> {
        let level = LEVELS.well_within(tolerance.tightened(0.1));
        Currents::new(self.wave, self.cut_all(level, None, clearance.unwrap_or(self.clearance)))
    }

    fn count(&self, tolerance: Tolerance, clearance: Option<f64>) -> f64 {
        let digits = -LEVELS[LEVELS.well_within(tolerance.tightened(0.1))].log10();
        let nodes =
            |segment: &Segment| digits * (segment.length() / clearance.unwrap_or(self.clearance)).max(0.5);
        self.segments.iter().map(nodes).sum()
    }

    fn own_fields(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        let (clearance, level) = (self.clearance, LEVELS.well_within(tolerance.tightened(0.1)));
        let is_clear =
            parallel::map(points, |&point| self.segments().iter().all(|s| s.distance(point) >= clearance));
        let select = |clear: bool| -> Vec<_> {
            points.iter().zip(&is_clear).filter(|(_, is)| **is == clear).map(|(point, _)| *point).collect()
        };
        let build = || Currents::new(self.wave, self.cut_all(level, None, clearance));
        let clear = match self.for_clear_points[level].get_or_init(build) {
            Ok(currents) => currents.fields_at(&select(true), tolerance.tightened(0.5)).into_iter(),
            Err(error) => return vec![Err(error.clone()); points.len()],
        };
        let mut clear = clear.map(|found| {
            found.map(|found| {
                Estimate::new(found.value, found.error + LEVELS[level] * found.value.norm(&self.wave))
            })
        });
        let mut close = parallel::map(&select(false), |&point| self.fields(point, tolerance)).into_iter();
        is_clear.iter().filter_map(|&is| if is { clear.next() } else { close.next() }).collect()
    }

    fn own_cycles(&self, _: Tolerance, distance: f64) -> f64 {
        self.segments.len() as f64 * SEGMENT_CYCLES[usize::from(distance < self.clearance)]
    }
}

impl Source for Filaments {
    fn wave(&self) -> Wave {
        self.wave
    }

    fn bounds(&self) -> Sphere {
        self.bounds
    }

    fn extent(&self, direction: Direction) -> Interval {
        let reach = self.segments().iter().flat_map(Segment::ends).map(|end| end.dot(&direction.unit()));
        Interval::enclosing(reach).unwrap_or_else(|| self.bounds.extent(direction))
    }

    fn fields(&self, point: Vector, tolerance: Tolerance) -> Result<Estimate<Fields>> {
        self.refuse_on_filament(point)?;
        let mut level = LEVELS.well_within(tolerance.tightened(0.1));
        loop {
            let (mut sum, mut size) = (Fields::default(), 0.0);
            for index in 0..self.profiles.len() {
                let fields = self.segment_fields(index, point, level);
                (sum, size) = (sum + fields, size + fields.norm(&self.wave));
            }
            // The segments' end charges cancel, which a point close to a wire must pay for in digits.
            let error = LEVELS[level] * size;
            if error <= tolerance.value() * sum.norm(&self.wave) || level + 1 == LEVELS.rungs() {
                return Ok(Estimate::new(sum.checked()?, error));
            }
            level += 1;
        }
    }

    fn fields_at(&self, points: &[Vector], tolerance: Tolerance) -> Vec<Result<Estimate<Fields>>> {
        shared_cut::fields_at(self, points, tolerance)
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        self.pattern(tolerance, FarField::norm, |currents, tolerance| {
            currents.far_field(direction, tolerance)
        })
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        self.pattern(
            tolerance,
            |all: &Vec<_>| norm(all),
            |currents, tolerance| currents.far_fields(directions, tolerance),
        )
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        self.pattern(
            tolerance,
            |all: &Vec<_>| norm(all),
            |currents, tolerance| currents.far_field_grid(grid, tolerance),
        )
    }

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        sampling.focus().map_or(Ok(()), |focus| self.refuse_on_filament(focus))?;
        let clearance =
            sampling.clearance().map_or(Ok(f64::INFINITY), |gap| check::positive("the clearance", gap))?;
        let length: f64 = self.segments().iter().map(Segment::length).sum();
        check::within_limit("the number of elements", 20.0 * length / clearance, MAX_ELEMENTS)?;
        let level = LEVELS.within(sampling.tolerance().value());
        Ok(self.cut_all(level, sampling.focus(), clearance))
    }
}
