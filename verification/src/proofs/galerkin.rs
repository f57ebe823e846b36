//! The closed forms of the Galerkin method: its modes, their integrals, its kernel, and the field of its currents.

use poynting_algebra::Expr;
use poynting_green::formula::{Scalar, Triple, electric_element};
use poynting_wires::formula::{
    MODES, end_charge, legendre, mode_overlap, modes, potential_density, ring_potential, slope_overlap,
};

use super::filaments::at;
use super::laws::{both, equal, int, point, wave};
use crate::Catalogue;

const SUBJECT: &str = "Galerkin element";

fn x() -> Expr {
    Expr::variable("x")
}

fn over_element(integrand: Expr) -> Expr {
    integrand.integral(x(), int(-1), int(1))
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..MODES).flat_map(|i| (0..MODES).map(move |j| (i, j)))
}

pub(super) fn register(catalogue: &mut Catalogue) {
    catalogue
        .proof("the polynomials solve Legendre's equation and are 1 at x = 1", SUBJECT, || {
            let claims = (0..).zip(legendre(x())).flat_map(|(n, p)| {
                [
                    ((int(1) - x() * x()) * p.derivative(x())).derivative(x()) + int(n * (n + 1)) * p,
                    p.with(x(), int(1)) - int(1),
                ]
            });
            claims.collect()
        })
        .covers("wires::legendre");
    catalogue
        .proof("each mode's slope is a polynomial, and the higher modes vanish at both ends", SUBJECT, || {
            let (polynomials, modes) = (legendre(x()), modes(legendre(x())));
            let slopes = (1..MODES).map(|n| modes[n].derivative(x()) - polynomials[n - 1]);
            let ends = modes[2..].iter().flat_map(|mode| [-1, 1].map(|end| mode.with(x(), int(end))));
            slopes.chain(ends).chain([modes[0] - int(1), modes[1] - x()]).collect()
        })
        .covers("wires::modes");
    catalogue
        .proof("the loads' integrals are those of the modes and of their slopes", SUBJECT, || {
            let modes = modes(legendre(x()));
            let claims = pairs().flat_map(|(i, j)| {
                let of_slopes = if i == j { slope_overlap(i) } else { int(0) };
                [
                    over_element(modes[i] * modes[j]) - mode_overlap(i, j),
                    over_element(modes[i].derivative(x()) * modes[j].derivative(x())) - of_slopes,
                ]
            });
            claims.collect()
        })
        .covers("wires::mode_overlap wires::slope_overlap");
    catalogue
        .proof("the kernel is the mean of 1/R over two rings, to the order that it claims", SUBJECT, || {
            let (size, [a, b, rho, z]) = (Expr::positive("ε"), ["a", "b", "ρ", "z"].map(Expr::positive));
            let radii = [a, b].map(|radius| (size * radius).squared());
            // Eight points on a ring give the exact mean of every power of the cosine up to the seventh.
            let root = int(2).sqrt() / int(2);
            let cosines = [int(1), root, int(0), -root, int(-1), -root, int(0), root];
            let mean = |f: &dyn Fn(Expr) -> Expr| cosines.map(f).into_iter().sum::<Expr>() / int(8);
            // On a common axis at unit distance, and from a ring to a point off its axis.
            let coaxial = mean(&|cos| {
                int(1) / (int(1) + radii[0] + radii[1] - int(2) * size * size * a * b * cos).sqrt()
            });
            let squared = rho * rho + z * z;
            let lateral = mean(&|cos| int(1) / (squared + radii[0] - int(2) * size * a * rho * cos).sqrt());
            vec![
                (ring_potential(radii, int(1), int(0)) - coaxial).series(size, 7),
                (ring_potential([radii[0], int(0)], squared, radii[0] * rho * rho) - lateral).series(size, 3),
            ]
        })
        .covers("wires::ring_potential");
    // Each element's field is proved to solve Maxwell's equations, and so then does the filament's.
    catalogue
        .proof("the field from the potentials is the integral of the elements' fields", SUBJECT, || {
            // The claim holds point by point, so a current with any value and slope stands for all.
            let [value, slope, s] = ["I", "I′", "s"].map(Expr::variable);
            let current = value + slope * s;
            let ends = at(point(), |rho_squared, z| end_charge(wave(), current, rho_squared, z, s));
            let rest =
                at(point(), |rho_squared, z| potential_density(wave(), [current, slope], rho_squared, z, s));
            equal(
                both(ends, |component| component.derivative(s)) + rest,
                electric_element(wave(), point() - Triple::along_z(s), Triple::along_z(current)),
            )
        })
        .covers("wires::end_charge wires::potential_density");
}
