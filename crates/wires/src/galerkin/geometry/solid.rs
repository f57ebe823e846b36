//! How a solid wire differs from the tube that the kernel stands for. It has flat faces, at a free end and at a step in
//! the radius, and it has no field inside a gap.

use std::f64::consts::PI;
use std::sync::LazyLock;

use poynting_green::constants::VACUUM_PERMEABILITY;
use poynting_numerics::bessel::{j0, j1};
use poynting_numerics::quadrature::gauss_on;
use special::Elliptic;

/// A flat end holds as much charge as this many radii more of an open tube. The figure comes from the capacitances of
/// a solid and a hollow cylinder by boundary elements, and varies by 0.6% between lengths of 10 and 4,000 radii.
const END_EXTENSION: f64 = 0.0989;

/// The first zeros of J₀, by Newton's method. Past these they are π apart to 1e-4, and a sum over them is an integral.
static ZEROS: LazyLock<[f64; 20]> = LazyLock::new(|| {
    std::array::from_fn(|index| (0..3).fold((index as f64 + 0.75) * PI, |x, _| x + j0(x) / j1(x)))
});

/// How much longer a tube must be for the charge on its face, where a wire of the radius `thin` goes on, or of none.
/// Between no wire and no step, a straight line agrees with finite elements.
pub(crate) fn face_extension(thin: f64, thick: f64) -> f64 {
    END_EXTENSION * (thick - thin)
}

/// The capacitance that the inside of a tube adds across a gap with a uniform field, over the permittivity, in metres.
///
/// It is a sum over the tube's evanescent modes, whose rates of decay are the zeros of J₀ over the radius. For a wide gap
/// it tends to that of two plates, πa²/width.
pub(crate) fn inner_capacitance(radius: f64, width: f64) -> f64 {
    let term = |zero: f64| {
        let decay = zero * width / radius;
        let share = if decay < 1e-4 { 0.5 * decay } else { 1.0 + (-decay).exp_m1() / decay };
        share / (zero * zero)
    };
    let first = (ZEROS.len() as f64 + 0.25) * PI;
    let reach = (1.0 + radius / width).ln() + 15.0;
    let tail = gauss_on(48, 0.0, reach)
        .map(|(log, weight)| weight * first * log.exp() * term(first * log.exp()) / PI);
    4.0 * PI * radius * radius / width * (ZEROS.iter().copied().map(term).sum::<f64>() + tail.sum::<f64>())
}

/// The inductance of the radial current on the face between two radii, in henries.
///
/// It is (μ/4π) ∫∫ g dρ dρ′, where g is the mean of cos φ over the distance between the rings ρ and ρ′. Since g
/// scales as one over the size, that is a single integral over the ratio t of the rings.
pub(crate) fn step_inductance(thin: f64, thick: f64) -> f64 {
    // The integrand has a logarithm at t = 1, which t = 1 − width·u⁴ smooths. This order then gives five digits.
    const ORDER: usize = 16;
    let width = 1.0 - thin / thick;
    let terms = gauss_on(ORDER, 0.0, 1.0).map(|(u, weight)| {
        let gap = width * u.powi(4);
        let t = 1.0 - gap;
        // K − E as one of Carlson's integrals (DLMF, §19.25(i)).
        let mean = 2.0 * t / (3.0 * PI) * 0.0.elliptic_rd(gap * (1.0 + t), 1.0);
        2.0 * mean * (thick - thin / t) * 4.0 * width * u.powi(3) * weight
    });
    VACUUM_PERMEABILITY / (4.0 * PI) * terms.sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inside_of_a_gap_is_two_plates_if_it_is_wide_and_a_slot_if_it_is_narrow() {
        assert!((inner_capacitance(2.0, 2e6) / (PI * 4.0 / 2e6) - 1.0).abs() < 1e-5);
        // One side of a slot has (ln(1/width) + a constant)/π for each metre of its length.
        let gained = inner_capacitance(2.0, 1e-6) - inner_capacitance(2.0, 1e-5);
        assert!((gained / (4.0 * 10_f64.ln()) - 1.0).abs() < 1e-4);
    }

    #[test]
    fn a_narrow_step_has_the_inductance_of_a_strip() {
        // Between two lines of length 2πa, the mean of cos φ/distance is (ln(8a/d) − 2)/πa, and the mean of ln d over
        // a strip of width w is ln w − 3/2.
        let (radius, width) = (1.0, 1e-4_f64);
        let strip = VACUUM_PERMEABILITY / (4.0 * PI) * width * width * ((8.0 * radius / width).ln() - 0.5)
            / (PI * radius);
        assert!((step_inductance(radius - width, radius) / strip - 1.0).abs() < 1e-4);
    }
}
