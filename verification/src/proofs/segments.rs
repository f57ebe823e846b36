//! The segments of a solved wire, and the coefficients of the soil under it.

use poynting_algebra::Expr;
use poynting_green::formula::{Scalar, Triple, electric_element};
use poynting_ground::formula::{image_strength, reflection, reflection_beyond_image, transmission};
use poynting_wires::formula::{current, end_term, uniform_density};

use super::filaments::at;
use super::laws::{both, equal, int, point, wave};
use crate::Catalogue;

pub(super) fn register(catalogue: &mut Catalogue) {
    let weights = || ["A", "B", "C"].map(Expr::variable);
    catalogue
        .proof("the current is A + B sin ks + C (cos ks − 1)", "wire segment", move || {
            let ([a, b, c], s) = (weights(), Expr::variable("s"));
            let phase = wave().k * s;
            vec![current(wave().k, weights(), s) - (a + b * phase.sin() + c * (phase.cos() - int(1)))]
        })
        .covers("wires::current");
    // Each element's field is proved to solve Maxwell's equations, and so then does the segment's.
    catalogue
        .proof("the field is the integral of its elements' fields", "wire segment", move || {
            let s = Expr::variable("s");
            let ends = at(point(), |rho_squared, z| end_term(wave(), weights(), rho_squared, z, s));
            let rest = at(point(), |rho_squared, z| uniform_density(wave(), weights(), rho_squared, z, s));
            let moment = Triple::along_z(current(wave().k, weights(), s));
            equal(
                both(ends, |component| component.derivative(s)) + rest,
                electric_element(wave(), point() - Triple::along_z(s), moment),
            )
        })
        .covers("wires::end_term wires::uniform_density");

    catalogue
        .proof("a plane wave's tangential E and H are continuous", "soil", || {
            let [material, above, below, z] = ["m", "γ₁", "γ₂", "z"].map(Expr::variable);
            // The field along the interface. Its slope over the material is the other tangential field.
            let in_air = (above * z).exp() + reflection(material, above, below) * (-above * z).exp();
            let in_soil = transmission(material, above, below) * (below * z).exp();
            [in_air - in_soil, in_air.derivative(z) - in_soil.derivative(z) / material]
                .map(|jump| jump.with(z, int(0)))
                .to_vec()
        })
        .covers("ground::reflection ground::transmission");
    catalogue
        .proof("the reflection is a quasi-static image and a remainder", "soil", || {
            let [material, above, below] = ["m", "γ₁", "γ₂"].map(Expr::variable);
            let squared_index = int(1) + above * above - below * below;
            let parts =
                image_strength(material) + reflection_beyond_image(material, squared_index, above, below);
            // For large λ both media have one γ.
            vec![
                reflection(material, above, below) - parts,
                reflection(material, above, above) - image_strength(material),
            ]
        })
        .covers("ground::image_strength ground::reflection_beyond_image");
}
