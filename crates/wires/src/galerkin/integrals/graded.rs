//! Gauss panels that shrink towards the singularities of a kernel.

use poynting_numerics::quadrature::gauss;

/// A panel is cut at this share of the way from a singularity to its far end.
const SHRINKAGE: f64 = 0.151;

/// The far part then just meets this: the least major axis, over the panel's width, of an ellipse with foci at its ends
/// that holds no singularity. A Gauss rule's error falls with the size of that ellipse (Trefethen 2013, theorem 19.3).
const LEAST_AXIS: f64 = 1.35;

/// Three nodes integrate a logarithm at the end of a panel to 3%, which leaves this many nepers to spare for the
/// kernel's size.
const LAST_ORDER: usize = 3;
const LAST_NEPERS: f64 = 2.5;

/// A singular point of the complex plane, by its place along the interval and its distance from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Singularity {
    pub(super) at: f64,
    pub(super) distance_squared: f64,
}

/// A kernel that is singular at some points, times a polynomial.
#[derive(Clone, Copy, Debug)]
pub(super) struct Integrand<'a> {
    pub(super) singularities: &'a [Singularity],
    pub(super) degree: usize,
    pub(super) wavenumber: f64,
    /// A panel that is narrower than this adds less to the integral, in proportion, and so needs fewer digits.
    pub(super) scale: f64,
    /// −ln of the tolerance.
    pub(super) nepers: f64,
}

/// How many terms of a Legendre series follow a wave over a half-width of `phase`. Term n is about (phase/2)ⁿ/n!.
pub(super) fn terms_for_phase(phase: f64, tolerance: f64) -> usize {
    let (mut terms, mut next) = (1, 0.5 * phase);
    while next > tolerance && terms < 64 {
        terms += 1;
        next *= 0.5 * phase / terms as f64;
    }
    terms
}

impl Integrand<'_> {
    /// Calls `node` with each place in the span and its weight.
    pub(super) fn for_each_node(&self, span: [f64; 2], node: &mut impl FnMut(f64, f64)) {
        self.visit(span, span[1] - span[0], node);
    }

    fn visit(&self, [low, high]: [f64; 2], whole: f64, node: &mut impl FnMut(f64, f64)) {
        let width = high - low;
        let axis = |singularity: &Singularity| {
            let to = |end: f64| ((singularity.at - end).powi(2) + singularity.distance_squared).sqrt();
            (to(low) + to(high)) / width
        };
        let nearest = self.singularities.iter().map(|singularity| (axis(singularity), singularity));
        let (axis, nearest) = nearest
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or((f64::INFINITY, None), |(axis, at)| (axis, Some(at)));
        let nepers = if width < self.scale { self.nepers + (width / self.scale).ln() } else { self.nepers };
        // On a part of its span a polynomial is as good as one of a lower degree.
        let degree = self.degree as f64 * (2.0 * width / whole).min(1.0).sqrt();
        let cut = nearest
            .filter(|_| axis < LEAST_AXIS && (nepers > LAST_NEPERS || width > self.scale))
            .map(|nearest| nearest.cut([low, high]));
        let order = match cut {
            Some(cut) if cut > low && cut < high => {
                self.visit([low, cut], whole, node);
                return self.visit([cut, high], whole, node);
            }
            _ if axis < LEAST_AXIS => LAST_ORDER.max((0.5 * degree) as usize + 1),
            _ => {
                let for_kernel = nepers.max(LAST_NEPERS) / (axis + (axis * axis - 1.0).sqrt()).ln();
                let for_wave = terms_for_phase(0.5 * width * self.wavenumber, (-nepers).exp()) as f64;
                (0.5 * (for_kernel.max(for_wave) + degree)).ceil() as usize
            }
        };
        let (middle, half) = (low.midpoint(high), 0.5 * width);
        gauss(order).iter().for_each(|&(x, weight)| node(middle + half * x, half * weight));
    }
}

impl Singularity {
    /// Where to cut a panel that it is too close to.
    fn cut(&self, [low, high]: [f64; 2]) -> f64 {
        let [near, far] = if self.at < low.midpoint(high) { [low, high] } else { [high, low] };
        let is_well_inside =
            self.at > low && self.at < high && 4.0 * (self.at - near).powi(2) > self.distance_squared;
        if is_well_inside { self.at } else { self.at + SHRINKAGE * (far - self.at) }
    }
}
