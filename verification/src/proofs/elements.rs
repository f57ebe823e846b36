//! Point sources: their fields, their duals and their power.

use poynting_algebra::Expr;
use poynting_antennas::formula::{element_resistance, loop_moment};
use poynting_green::formula::{
    Pair, Scalar, Triple, dual_fields, dual_moments, electric_element, element_far_field, magnetic_element,
};

use super::laws::{
    Field, both, complex_power, equal, int, inverse_distance, maxwell, moments, point, tends_to, unit,
    vector, wave,
};
use crate::Catalogue;

/// The fields of both kinds of moment.
pub(super) fn element(offset: Field, moments: Pair<Expr>) -> Pair<Expr> {
    electric_element(wave(), offset, moments.electric) + magnetic_element(wave(), offset, moments.magnetic)
}

fn small_loop(offset: Field) -> Pair<Expr> {
    let moment = loop_moment(wave(), Expr::positive("a"), Expr::variable("N"));
    magnetic_element(wave(), offset, Triple::along_z(moment))
}

/// What vanishes when the power is ½R[1 + sign·j/(kr)³], for the resistance R of a length.
fn has_power(length: Expr, sign: i32, fields: impl Fn(Field) -> Pair<Expr>) -> Vec<Expr> {
    let r = Expr::positive("r");
    let bracket = int(1) + int(sign) * Expr::j() / (wave().k * r).powi(3);
    vec![complex_power(r, fields) - element_resistance(wave(), length) / int(2) * bracket]
}

pub(super) fn register(catalogue: &mut Catalogue) {
    let maxwells = "Maxwell's equations";
    catalogue
        .proof(maxwells, "Hertzian dipole", || maxwell(electric_element(wave(), point(), moments().electric)))
        .covers("green::electric_element");
    catalogue
        .proof("complex power [1 − j/(kr)³]", "Hertzian dipole", || {
            let length = Expr::variable("l");
            has_power(length, -1, |at| electric_element(wave(), at, Triple::along_z(length)))
        })
        .covers("antennas::element_resistance");
    catalogue
        .proof(maxwells, "magnetic dipole", || maxwell(magnetic_element(wave(), point(), moments().magnetic)))
        .covers("green::magnetic_element");
    catalogue.proof("complex power [1 + j/(kr)³]", "magnetic dipole", || {
        let moment = Expr::variable("Kl");
        has_power(moment / wave().eta, 1, |at| magnetic_element(wave(), at, Triple::along_z(moment)))
    });
    catalogue.proof(maxwells, "small loop", || maxwell(small_loop(point())));
    catalogue
        .proof("it is the limit of a ring of current", "small loop", || {
            let (radius, phi) = (Expr::positive("a"), Expr::variable("φ"));
            // The ring is the same from every side, so the point may lie in the plane y = 0.
            let at = Triple([point().0[0], int(0), point().0[2]]);
            let outward = Triple([phi.cos(), phi.sin(), int(0)]);
            let moment = Triple::along_z(radius * Expr::variable("N")).cross(outward);
            let piece = electric_element(wave(), at - outward * radius, moment);
            let ring =
                both(piece, |field| field.series(radius, 2).integral(phi, int(0), int(2) * Expr::pi()));
            equal(ring, small_loop(at))
        })
        .covers("antennas::loop_moment");

    let subject = "point source";
    catalogue
        .proof("radiation condition and far field", subject, || {
            let position = vector(["x₀", "y₀", "z₀"]);
            let fields = element(unit() / inverse_distance() - position, moments());
            tends_to(fields, unit(), element_far_field(wave(), unit(), position, moments()))
        })
        .covers("green::element_far_field");
    catalogue
        .proof("dual currents give dual fields", subject, || {
            let eta = wave().eta;
            equal(
                element(point(), dual_moments(eta, moments())),
                dual_fields(eta, element(point(), moments())),
            )
        })
        .covers("green::dual_fields green::dual_moments");
    catalogue.proof("duality twice is −1", subject, || {
        let (eta, opposite) = (wave().eta, both(moments(), |component| -component));
        let twice =
            |dual: fn(Expr, Pair<Expr>) -> Pair<Expr>| equal(dual(eta, dual(eta, moments())), opposite);
        [twice(dual_fields), twice(dual_moments)].concat()
    });
}
