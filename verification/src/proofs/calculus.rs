//! The curvilinear operators.
//!
//! They are linear in a function and its derivatives, so an identity that holds for e^{κ·q}, with κ a
//! symbol, holds for every smooth function.

use poynting_algebra::Expr;
use poynting_green::coords::Coordinates;
use poynting_green::coords::curvilinear::{Jet, Metric};
use poynting_green::formula::{Scalar, Triple};

use super::laws::{Field, each, int, vector};
use crate::Catalogue;

fn coordinates() -> [Expr; 3] {
    ["q₁", "q₂", "q₃"].map(Expr::variable)
}

fn jet(value: Expr) -> Jet<Expr> {
    Jet { value, partials: coordinates().map(|along| value.derivative(along)) }
}

fn laplacian(metric: &Metric<Expr>, scalar: Expr) -> Expr {
    metric.laplacian(
        jet(scalar).partials,
        coordinates().map(|along| scalar.derivative(along).derivative(along)),
    )
}

/// The Cartesian position, and the unit vectors along which it moves.
fn chart(system: Coordinates) -> (Field, [Field; 3]) {
    let q = coordinates();
    let (position, speeds) = match system {
        Coordinates::Cylindrical => ([q[0] * q[1].cos(), q[0] * q[1].sin(), q[2]], [int(1), q[0], int(1)]),
        Coordinates::Spherical => {
            let rho = q[0] * q[1].sin();
            ([rho * q[2].cos(), rho * q[2].sin(), q[0] * q[1].cos()], [int(1), q[0], rho])
        }
        _ => (q, [int(1); 3]),
    };
    let along = |i: usize| each(Triple(position), |component| component.derivative(q[i])) / speeds[i];
    (Triple(position), std::array::from_fn(along))
}

pub(super) fn register(catalogue: &mut Catalogue) {
    for (subject, system) in [
        ("Cartesian coordinates", Coordinates::Cartesian),
        ("cylindrical coordinates", Coordinates::Cylindrical),
        ("spherical coordinates", Coordinates::Spherical),
    ] {
        let (metric, kappa) = (move || Metric::at(system, coordinates()), || vector(["κ₁", "κ₂", "κ₃"]));
        let amplitude = || vector(["c₁", "c₂", "c₃"]);
        catalogue.proof("curl grad = 0, div curl = 0", subject, move || {
            let (metric, scalar) = (metric(), kappa().dot(Triple(coordinates())).exp());
            let gradient = metric.gradient(jet(scalar).partials).0.map(jet);
            let curl = metric.curl((amplitude() * scalar).0.map(jet)).0.map(jet);
            let others = [metric.divergence(curl), metric.divergence(gradient) - laplacian(&metric, scalar)];
            [&metric.curl(gradient).0[..], &others].concat()
        });
        let on_plane_wave = move || {
            let (metric, (position, units)) = (metric(), chart(system));
            let scalar = kappa().dot(position).exp();
            let local = |cartesian: Field| Triple(units.map(|unit| unit.dot(cartesian))) * scalar;
            let field = local(amplitude()).0.map(jet);
            let scalars = [
                metric.divergence(field) - kappa().dot(amplitude()) * scalar,
                laplacian(&metric, scalar) - kappa().dot(kappa()) * scalar,
            ];
            let gradient = metric.gradient(jet(scalar).partials) - local(kappa());
            [&scalars[..], &gradient.0, &(metric.curl(field) - local(kappa().cross(amplitude()))).0].concat()
        };
        catalogue
            .proof("∇ acts on e^{κ·r} as κ", subject, on_plane_wave)
            .covers("coords::at coords::gradient coords::divergence coords::curl coords::laplacian");
    }
}
