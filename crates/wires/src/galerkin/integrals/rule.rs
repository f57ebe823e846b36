//! The pairs of points at which a kernel is sampled, for the double integral over two elements.

use poynting_numerics::quadrature::gauss;

use super::graded::{Integrand, Singularity, terms_for_phase};
use super::tube::Tube;

/// Elements are apart if each one's centre is this many of its half-lengths from the other.
const APART: f64 = 1.5;

/// Axes are parallel if their distance changes by less than this share of a radius along the shorter element.
const PARALLEL: f64 = 1e-7;

/// The radiation of a small antenna lies in the square of the distance, so every rule keeps this many terms.
const LEAST_TERMS: usize = 3;

/// What a rule is made for.
#[derive(Clone, Debug)]
pub(super) struct Precision {
    tolerance: f64,
    nepers: f64,
    /// Entry i is the distance, in half-lengths, from which `LEAST_TERMS` + i terms follow a kernel along an element.
    distances: Vec<f64>,
}

impl Precision {
    pub(super) fn new(tolerance: f64) -> Self {
        let nepers = -tolerance.ln();
        let distances = (LEAST_TERMS..).map(|terms| (nepers / terms as f64).cosh());
        Self { tolerance, nepers, distances: distances.take_while(|&distance| distance > APART).collect() }
    }

    /// The terms of a Legendre series that follow a kernel along an element, if it is this far from its singularity.
    fn terms(&self, tube: &Tube, distance: f64, k: f64) -> usize {
        let for_kernel =
            LEAST_TERMS + self.distances.iter().take_while(|&&least| distance < least * tube.half).count();
        for_kernel.max(terms_for_phase(k * tube.half, self.tolerance))
    }
}

/// What a kernel is like.
#[derive(Clone, Copy, Debug)]
pub(super) struct Behaviour {
    /// How fast it oscillates.
    pub(super) wavenumber: f64,
    /// Whether it depends only on the offset between its two points.
    pub(super) is_uniform: bool,
}

/// Pairs of points, each as x on the tested element and y on the source, both from −1 to 1.
#[derive(Debug, Default)]
pub(super) struct Rule {
    pub(super) x: Vec<f64>,
    pub(super) y: Vec<f64>,
    pub(super) weights: Vec<f64>,
    /// The modes of each element that the rule resolves. Higher ones have negligible integrals.
    pub(super) modes: [usize; 2],
    /// If the elements are parallel, the change of y with x at a fixed offset. Each pair then stands for all that have
    /// its offset, and its weight is per unit of x.
    pub(super) diagonal: Option<f64>,
    /// No two points are closer than this.
    pub(super) least_distance: f64,
}

impl Rule {
    /// Makes this the rule for two elements. It is quicker if the shorter is the tested one.
    pub(super) fn lay(&mut self, test: &Tube, source: &Tube, kernel: Behaviour, precision: &Precision) {
        [&mut self.x, &mut self.y, &mut self.weights].into_iter().for_each(Vec::clear);
        let offset = test.centre - source.centre;
        let distances = [source.distance(offset), test.distance(offset)];
        self.least_distance = (distances[0] - test.half).max(distances[1] - source.half);
        (self.modes, self.diagonal) = ([test.modes, source.modes], None);
        let is_parallel =
            || test.axis.cross(&source.axis).norm() * test.half < PARALLEL * test.radius.min(source.radius);
        if distances[0] >= APART * test.half && distances[1] >= APART * source.half {
            let terms = |tube: &Tube, distance: f64| precision.terms(tube, distance, kernel.wavenumber);
            self.lay_product([terms(test, distances[0]), terms(source, distances[1])]);
        } else if kernel.is_uniform && is_parallel() {
            self.lay_diagonals(test, source, kernel.wavenumber, precision.nepers);
        } else {
            self.lay_nested(test, source, kernel.wavenumber, precision.nepers);
        }
    }

    fn push(&mut self, x: f64, y: f64, weight: f64) {
        self.x.push(x);
        self.y.push(y);
        self.weights.push(weight);
    }

    /// One Gauss rule on each element, for a kernel of so many terms along each.
    fn lay_product(&mut self, terms: [usize; 2]) {
        self.modes = [self.modes[0].min(terms[0]), self.modes[1].min(terms[1])];
        let (outer, inner) = (gauss((terms[0] + self.modes[0]) / 2), gauss((terms[1] + self.modes[1]) / 2));
        for values in [&mut self.x, &mut self.y, &mut self.weights] {
            values.resize(outer.len() * inner.len(), 0.0);
        }
        let mut places = self.x.iter_mut().zip(&mut self.y).zip(&mut self.weights);
        for &(x, outer_weight) in outer.iter() {
            for (&(y, inner_weight), place) in inner.iter().zip(&mut places) {
                (*place.0.0, *place.0.1, *place.1) = (x, y, outer_weight * inner_weight);
            }
        }
    }

    /// Along parallel elements the kernel depends on one variable: v, the shift along them between its two points.
    fn lay_diagonals(&mut self, test: &Tube, source: &Tube, wavenumber: f64, nepers: f64) {
        let sense = test.axis.dot(&source.axis).signum();
        let (at, across_squared) = test.project(source.centre - test.centre);
        let singularities =
            [Singularity { at, distance_squared: across_squared + (test.radius - source.radius).powi(2) }];
        let (reach, plateau) = (test.half + source.half, (test.half - source.half).abs());
        let shorter = reach - plateau;
        // Where elements overlap, every scale down to the radius adds alike. Otherwise ever less of them is that close.
        let overlaps = at.abs() < reach - 1e-6 * shorter;
        let scale = if overlaps {
            shorter.min(singularities[0].distance_squared.sqrt().max(test.radius))
        } else {
            shorter
        };
        let integrand = Integrand {
            singularities: &singularities,
            degree: test.modes + source.modes - 1,
            wavenumber,
            scale,
            nepers,
        };
        for span in [[-reach, -plateau], [-plateau, plateau], [plateau, reach]] {
            if span[1] > span[0] {
                integrand.for_each_node(span, &mut |v, weight| {
                    let s = v * test.half / reach;
                    self.push(s / test.half, sense * (s - v) / source.half, weight / source.half);
                });
            }
        }
        self.diagonal = Some(sense * test.half / source.half);
    }

    /// For each point of the tested element, a rule of its own along the source.
    fn lay_nested(&mut self, test: &Tube, source: &Tube, wavenumber: f64, nepers: f64) {
        let (offset, step_squared) = (source.centre - test.centre, (test.radius - source.radius).powi(2));
        // The inner integral is singular across from each end of the source, and where the two axes are closest.
        let mut singularities = Vec::from([-1.0, 1.0].map(|end| {
            let (at, across_squared) = test.project(offset + end * source.half * source.axis);
            Singularity { at, distance_squared: across_squared + step_squared }
        }));
        let normal = test.axis.cross(&source.axis);
        let closest =
            [source.axis, test.axis].map(|other| offset.cross(&other).dot(&normal) / normal.norm_squared());
        if closest[1].abs() < source.half {
            let distance_squared =
                (offset.dot(&normal).powi(2) / normal.norm_squared() + step_squared) / normal.norm_squared();
            singularities.push(Singularity { at: closest[0], distance_squared });
        }
        let outer = Integrand {
            singularities: &singularities,
            degree: test.modes - 1,
            wavenumber,
            scale: 2.0 * test.half,
            nepers,
        };
        outer.for_each_node([-test.half, test.half], &mut |s, outer_weight| {
            let (at, across_squared) = source.project(s * test.axis - offset);
            let inner = Integrand {
                singularities: &[Singularity { at, distance_squared: across_squared + step_squared }],
                degree: source.modes - 1,
                wavenumber,
                scale: source.radius.min(2.0 * source.half),
                // A node that weighs far less than a usual one needs fewer digits.
                nepers: nepers + (5.0 * outer_weight / test.half).min(1.0).ln(),
            };
            inner.for_each_node([-source.half, source.half], &mut |along, weight| {
                self.push(
                    s / test.half,
                    along / source.half,
                    outer_weight * weight / (test.half * source.half),
                );
            });
        });
    }
}
