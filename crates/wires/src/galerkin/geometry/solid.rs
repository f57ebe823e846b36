//! The flat faces of a solid wire, which a tube lacks: at a free end, and at a step in the radius.

use std::f64::consts::PI;

use poynting_green::constants::VACUUM_PERMEABILITY;
use poynting_numerics::quadrature::gauss_on;
use special::Elliptic;

/// A flat end holds as much charge as this many radii more of an open tube. The figure comes from the capacitances of
/// a solid and a hollow cylinder by boundary elements, and varies by 0.6% between lengths of 10 and 4,000 radii.
pub(crate) const END_EXTENSION: f64 = 0.0989;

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
    fn a_narrow_step_has_the_inductance_of_a_strip() {
        // Between two lines of length 2πa, the mean of cos φ/distance is (ln(8a/d) − 2)/πa, and the mean of ln d over
        // a strip of width w is ln w − 3/2.
        let (radius, width) = (1.0, 1e-4_f64);
        let strip = VACUUM_PERMEABILITY / (4.0 * PI) * width * width * ((8.0 * radius / width).ln() - 0.5)
            / (PI * radius);
        assert!((step_inductance(radius - width, radius) / strip - 1.0).abs() < 1e-4);
    }
}
