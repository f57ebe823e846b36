//! The static fields, the retarded ones, and the forms in each zone.

use poynting_algebra::Expr;
use poynting_antennas::Zone;
use poynting_antennas::formula::zone_fields;
use poynting_green::formula::{
    Constants, Pair, Scalar, biot_savart, electric_element, element_potentials, retarded_dipole,
    static_dipole_field, static_dipole_potential,
};

use super::laws::{
    both, each, epsilon, equal, far_series, grad, inverse_distance, moments, point, rate, unit, wave,
};
use crate::Catalogue;

pub(super) fn register(catalogue: &mut Catalogue) {
    statics(catalogue);
    zones(catalogue);
}

fn statics(catalogue: &mut Catalogue) {
    // A medium that keeps its ε and its speed as ω falls.
    let slowly = || {
        let (omega, [epsilon, speed]) = (wave().omega, ["ε", "c"].map(Expr::variable));
        (epsilon, Constants { k: omega / speed, eta: (epsilon * speed).powi(-1), omega })
    };
    let at_rest = |phasor: Expr| phasor.series(wave().omega, 0);
    catalogue
        .proof("the limit ω → 0 of a charge dipole", "static fields", move || {
            let ((epsilon, wave), dipole) = (slowly(), moments().electric);
            let current = Pair { electric: dipole * rate(), ..moments() };
            let field = each(electric_element(wave, point(), current.electric).electric, at_rest);
            let potential = at_rest(element_potentials(wave, point(), current).phi);
            let left = field - static_dipole_field(epsilon, point(), dipole);
            [&left.0[..], &[potential - static_dipole_potential(epsilon, point(), dipole)]].concat()
        })
        .covers("green::static_dipole_field green::static_dipole_potential");
    catalogue.proof("E = −∇Φ", "static fields", || {
        let (epsilon, dipole) = (Expr::variable("ε"), moments().electric);
        let potential = static_dipole_potential(epsilon, point(), dipole);
        (static_dipole_field(epsilon, point(), dipole) + grad(potential)).0.to_vec()
    });
    catalogue
        .proof("the limit ω → 0 of a current", "static fields", move || {
            let field = electric_element(slowly().1, point(), moments().electric).magnetic;
            (each(field, at_rest) - biot_savart(point(), moments().electric)).0.to_vec()
        })
        .covers("green::biot_savart");
    // The formula is linear, so by Fourier's theorem one frequency stands for every waveform.
    catalogue
        .proof("each frequency gives the phasor field", "retarded dipole", || {
            let speed = wave().omega / wave().k;
            let delayed = moments().electric * (-rate() * point().length() / speed).exp();
            let history = [0, 1, 2].map(|order| delayed * rate().powi(order));
            let phasor = electric_element(wave(), point(), moments().electric * rate());
            equal(retarded_dipole(epsilon(), speed, point(), history), phasor)
        })
        .covers("green::retarded_dipole");
}

fn zones(catalogue: &mut Catalogue) {
    let subject = "zones of a point source";
    let far_away = || unit() / inverse_distance();
    let exact = |offset| electric_element(wave(), offset, moments().electric);
    let form = |zone, offset| zone_fields(zone, wave(), offset, moments().electric);
    catalogue
        .proof("near: the leading power of k", subject, move || {
            let (k, advance) = (wave().k, (Expr::j() * wave().k * point().length()).exp());
            let (exact, near) = (exact(point()), form(Zone::Near, point()));
            let leading = |field, order| each(field, |component| (component * advance).series(k, order));
            let leading =
                Pair { electric: leading(exact.electric, -1), magnetic: leading(exact.magnetic, 0) };
            equal(both(near, |component| component * advance), leading)
        })
        .covers("antennas::zone_fields");
    catalogue.proof("far: the leading power of 1/r", subject, move || {
        equal(far_series(form(Zone::Far, far_away()), 2), far_series(exact(far_away()), 0))
    });
    catalogue.proof("intermediate: with the leading E_r", subject, move || {
        let mut expected = far_series(exact(far_away()), 0);
        expected.electric =
            expected.electric + unit() * unit().dot(far_series(exact(far_away()), 1).electric);
        equal(far_series(form(Zone::Intermediate, far_away()), 2), expected)
    });
}
