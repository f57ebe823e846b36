//! The closed forms of this crate, each written once over [`Scalar`]. Not part of the stable API.
//!
//! Lengths are in units of 1/k. A plane wave of horizontal wavenumber λ varies with height as e^{±γz}, with
//! γ² = λ² − 1 above the ground and λ² − εμ in it; ε and μ are relative to the medium above.

use poynting_green::formula::Scalar;

/// The reflection coefficient of the field that lies along the interface: of H with `material` = ε, and of
/// E with `material` = μ.
#[inline]
pub fn reflection<S: Scalar>(material: S, above: S, below: S) -> S {
    (material * above - below) / (material * above + below)
}

/// The transmission coefficient of the same field.
#[inline]
pub fn transmission<S: Scalar>(material: S, above: S, below: S) -> S {
    S::int(2) * material * above / (material * above + below)
}

/// The limit of [`reflection`] for large λ: the strength of the quasi-static image.
#[inline]
pub fn image_strength<S: Scalar>(material: S) -> S {
    (material - S::int(1)) / (material + S::int(1))
}

/// [`reflection`] less [`image_strength`], without the cancellation of that difference.
#[inline]
pub fn reflection_beyond_image<S: Scalar>(material: S, squared_index: S, above: S, below: S) -> S {
    let one = S::int(1);
    S::int(2) * material * (squared_index - one)
        / ((material + one) * (material * above + below) * (above + below))
}
