//! The usual mistakes. Each is undone in turn, and named if the field then obeys Maxwell's equations.

use std::f64::consts::{SQRT_2, TAU};

use poynting_green::constants::{VACUUM_IMPEDANCE, VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY};
use poynting_green::{Complex64, Wave};

use crate::local::{Local, Material};

/// The share of the points at which a suspect must fit.
const QUORUM: f64 = 0.9;

/// The mistakes that would explain a failure.
#[derive(Debug, Default)]
pub(crate) struct Suspects {
    pub(crate) hints: Vec<String>,
    /// Whether the field fits after a change of unit, which aliasing does not mimic.
    pub(crate) has_wrong_unit: bool,
}

fn fits(locals: &[Local], material: Material) -> bool {
    let holds = |local: &&Local| {
        local.residuals(material).iter().enumerate().all(|(law, left)| *left <= local.jets[law % 2].doubt)
    };
    !locals.is_empty() && locals.iter().filter(holds).count() as f64 >= QUORUM * locals.len() as f64
}

/// The c that best gives curl(one field) = c · (the other), by weighted least squares.
fn coefficient(locals: &[Local], curled: usize) -> Complex64 {
    let (mut product, mut square) = (Complex64::ZERO, 0.0);
    for local in locals.iter().filter(|local| local.jets[curled].doubt > 0.0) {
        let (jet, other) = (local.jets[curled], local.jets[1 - curled].value);
        product += other.unscale(jet.doubt).dotc(&jet.curl().unscale(jet.doubt));
        square += other.unscale(jet.doubt).norm_squared();
    }
    product / square
}

/// Whether a factor or its inverse is within 1% of `known`.
fn resembles(factor: f64, known: f64) -> bool {
    (factor.ln().abs() - known.ln().abs()).abs() < 0.01
}

fn scale_hint(excess: Complex64) -> String {
    let known = [
        (VACUUM_IMPEDANCE, "; that is a factor of η₀, as between SI and Gaussian units"),
        (VACUUM_PERMEABILITY, "; that is a factor of μ₀, as between B and H"),
        (SQRT_2, "; that is a factor of √2, as between peak and RMS"),
    ];
    let cause = known.iter().find(|(known, _)| resembles(excess.norm(), *known)).map_or("", |known| known.1);
    let degrees = excess.arg().to_degrees();
    let phase = if degrees.abs() < 0.05 { String::new() } else { format!(" and {degrees:.1}° ahead") };
    format!("wrong scale between E and H: H is {:.4e} times what E asks for{phase}{cause}", excess.norm())
}

/// The components whose sign alone is wrong.
fn flipped_components(locals: &[Local], stated: Material) -> impl Iterator<Item = String> {
    (0..6).filter_map(move |index| {
        let (field, axis) = (index / 3, index % 3);
        let flip = |&(mut local): &Local| {
            let jet = &mut local.jets[field];
            jet.slopes.iter_mut().chain([&mut jet.value]).for_each(|vector| vector[axis] = -vector[axis]);
            local
        };
        fits(&locals.iter().map(flip).collect::<Vec<_>>(), stated)
            .then(|| format!("flipped sign: {}{} is reversed", ["E", "H"][field], ["x", "y", "z"][axis]))
    })
}

/// Tries every suspect on points where the field is resolved, and each `doubt` is the residual allowed.
pub(crate) fn suspects(wave: &Wave, locals: &[Local]) -> Suspects {
    let stated = Material::of(wave);
    if fits(locals, stated) {
        return Suspects::default();
    }
    let (z, y, omega) = (stated.impedivity, stated.admittivity, wave.frequency().angular());
    let fit = |impedivity, admittivity| fits(locals, Material { impedivity, admittivity });
    let (found_z, found_y) = (-coefficient(locals, 0), coefficient(locals, 1));
    // Where one law is nearly static, only the other one measures a factor.
    let ratios = [found_z / z, found_y / y];
    let mut hints = Vec::new();

    if fit(z.conj(), y.conj()) {
        hints.push("opposite time convention: the field fits e^{-iωt}; conjugate E and H".to_owned());
    }
    if fit(-z, -y) {
        hints.push("flipped sign: E or H is reversed, or the axes are left-handed".to_owned());
    } else if let Some(excess) = [ratios[0].inv(), ratios[1]].into_iter().find(|c| fit(z / c, y * c)) {
        hints.push(scale_hint(excess));
    }
    hints.extend(flipped_components(locals, stated));

    let mut factors = Vec::new();
    let retuned = |c: &f64| *c > 0.0 && fit(z * c, Complex64::new(y.re, y.im * c));
    if let Some(c) = [ratios[0].re, found_y.im / y.im].into_iter().find(retuned) {
        let cause = if resembles(c, TAU) { "; that is a factor of 2π, as between ω and f" } else { "" };
        let hertz = c * wave.frequency().hertz();
        hints.push(format!(
            "wrong frequency: the field fits {hertz:.4e} Hz, {c:.4} times the one given{cause}"
        ));
        factors.push(c);
    }
    if let Some(c) = ratios.map(|ratio| ratio.re).into_iter().find(|c| *c > 0.0 && fit(z * c, y * c)) {
        hints.push(format!("wrong length unit: the field fits if the coordinates are in units of {c:.4e} m"));
        factors.push(c);
    }

    if fit(z, found_y) {
        let (permittivity, conductivity) = (found_y.im / (omega * VACUUM_PERMITTIVITY), found_y.re);
        let lacks_displacement = y.re > 0.0 && found_y.im.abs() < 0.01 * y.im.abs();
        let cause = if lacks_displacement { ", as when σ stands for σ + jωε" } else { "" };
        hints.push(format!(
            "wrong medium: the field fits a relative permittivity of {permittivity:.4} and a conductivity of \
             {conductivity:.3e} S/m{cause}"
        ));
    }
    if ratios[0].re > 0.0 && fit(z * ratios[0].re, y) {
        let permeability = ratios[0].re * wave.medium().relative_permeability();
        hints.push(format!("wrong medium: the field fits a relative permeability of {permeability:.4}"));
    }

    let units = [TAU, 0.0254, 0.3048, 25.4e-6, 1e1, 1e2, 1e3, 1e6, 1e9];
    let has_wrong_unit = factors.iter().any(|&c| units.iter().any(|&unit| resembles(c, unit)));
    Suspects { hints, has_wrong_unit }
}
