//! A finer mesh, from the errors on a coarser one.

use poynting_green::Complex64;

use super::discretization::Discretization;
use super::estimate::{Errors, Goal};
use super::geometry::mesh::{Element, GRADED_DEGREE, GRADING, MAX_DEGREE, TRIAL_MODES, least_degree};

/// The share of the accuracy that a step aims for, so that a forecast that is a little off needs no further step.
const AIM: f64 = 0.7;

/// The most that one step tries to gain. Far from convergence the estimate cannot be trusted for more.
const GREATEST_GAIN: f64 = 40.0;

/// What one cut towards a corner gains, and one more degree on a smooth current.
const GAIN_OF_CUT: f64 = 8.0;
const GAIN_OF_DEGREE: f64 = 8.0;

/// An end is to blame if the trial modes' charge there is at least this share of that at the other end.
const BLAME: f64 = 0.4;

/// No element is cut to under this share of its radius, or of its distance from the origin, where its ends' rounding shows.
const FINEST_IN_RADII: f64 = 1e-6;
const FINEST_IN_REACH: f64 = 1e-10;

/// The elements that should bring every error within the accuracy, at wavenumbers up to `k`.
pub(super) fn refined(mesh: &Discretization, errors: &Errors, accuracy: f64, k: f64) -> Vec<Element> {
    let mut gains = vec![1.0_f64; mesh.elements.len()];
    for goal in errors.goals().filter(|goal| goal.error() > AIM * accuracy && goal.error().is_finite()) {
        let level = level(goal, (AIM * accuracy).max(goal.error() / GREATEST_GAIN));
        gains.iter_mut().zip(&goal.parts).for_each(|(gain, part)| *gain = gain.max(part / level));
    }
    let mut elements = Vec::new();
    for (index, (&element, gain)) in mesh.elements.iter().zip(gains).enumerate() {
        let (tube, corrections) = (&mesh.tubes[index], &errors.corrections[TRIAL_MODES * index..]);
        let finest = (FINEST_IN_RADII * tube.radius).max(FINEST_IN_REACH * tube.start.amax());
        let least_degree = |length: f64| least_degree(k * length, true);
        if gain > 1.0 {
            improve(element, gain, [corrections[0], corrections[1]], finest, least_degree, &mut elements);
        } else {
            elements.push(element);
        }
    }
    elements
}

/// The level to which the largest parts of an error must fall for the whole to be within a budget. An element that is
/// refined at all falls to about a third of it.
fn level(goal: &Goal, budget: f64) -> f64 {
    let mut parts = goal.parts.clone();
    parts.sort_by(f64::total_cmp);
    let mut kept = 0.0;
    for (rank, &part) in parts.iter().enumerate() {
        let level = (budget - kept) / (0.35 * (parts.len() - rank) as f64);
        if level < part || kept + part > budget {
            // Parts that are equal but for rounding, as in a symmetric antenna, are treated alike.
            return 0.99 * level.clamp(if rank > 0 { parts[rank - 1] } else { 0.0 }, part);
        }
        kept += part;
    }
    f64::INFINITY
}

/// Adds what should have `gain` times less error than an element.
fn improve(
    element: Element,
    gain: f64,
    [first, second]: [Complex64; TRIAL_MODES],
    finest: f64,
    least_degree: impl Fn(f64) -> usize,
    elements: &mut Vec<Element>,
) {
    let (degree, length) = (element.degree, element.length());
    let charges = [(first - second).norm(), (first + second).norm()];
    let is_to_blame = [0, 1].map(|side| element.corners[side] && charges[side] >= BLAME * charges[1 - side]);
    let raised = |steps: usize| Element { degree: (degree + steps).min(MAX_DEGREE), ..element };
    let steps =
        |gain_of_each: f64, most: f64| (gain.ln() / gain_of_each.ln()).ceil().clamp(1.0, most) as usize;
    if GRADING * length < finest {
        return elements.push(raised(1));
    }
    if !is_to_blame.contains(&true) {
        let steps = steps(GAIN_OF_DEGREE, 2.0);
        if degree < MAX_DEGREE {
            return elements.push(raised(steps));
        }
        let halves = element.cut(element.span[0].midpoint(element.span[1]));
        return elements.extend(halves.map(|half| Element { degree: MAX_DEGREE - 2 + steps, ..half }));
    }
    // At a corner the error falls as the square of the degree, which is the cheaper way while that is low.
    let enough = ((degree as f64 * gain.sqrt()).ceil() as usize).max(degree + 1);
    if enough <= MAX_DEGREE {
        return elements.push(raised(enough - degree));
    }
    let cuts = steps(GAIN_OF_CUT, 3.0);
    let depths = (1..=cuts as i32).map(|level| length * GRADING.powi(level)).filter(|&depth| depth >= finest);
    let towards = |side: usize| depths.clone().filter(move |_| is_to_blame[side]);
    let places = (towards(0).rev().map(|depth| element.span[0] + depth))
        .chain(towards(1).map(|depth| element.span[1] - depth));
    let mut add = |part: Element| {
        // The part that keeps most of the length lies close to the corner for its size, and needs the highest degree.
        let degree = if part.length() > 0.5 * length {
            (degree + usize::from(gain > GAIN_OF_CUT)).max(least_degree(part.length())).min(MAX_DEGREE)
        } else {
            GRADED_DEGREE
        };
        elements.push(Element { degree, ..part });
    };
    let last = places.fold(element, |rest, at| {
        let [before, after] = rest.cut(at);
        add(before);
        after
    });
    add(last);
}
