//! The pattern of a tapered aperture.

use poynting_algebra::Expr;
use poynting_antennas::formula::cosine_taper_factor;
use poynting_green::formula::Scalar;

use super::laws::int;
use crate::Catalogue;

pub(super) fn register(catalogue: &mut Catalogue) {
    catalogue
        .proof("its factor is its radiation integral", "cosine taper", || {
            let ([x, s], edge) = (["x", "s"].map(Expr::variable), int(1) / int(2));
            let integrand = (Expr::pi() * s).cos() * (int(2) * Expr::j() * x * s).exp();
            vec![cosine_taper_factor(x) - integrand.integral(s, -edge, edge)]
        })
        .covers("antennas::cosine_taper_factor");
}
