use super::{Constants, Pair, Scalar, Triple};

/// G = e^{-jkR}/(4πR).
#[inline]
pub fn green<S: Scalar>(k: S, distance: S) -> S {
    (-S::j() * k * distance).exp() / (S::int(4) * S::pi() * distance)
}

/// −(1/R) dG/dR, so that ∇G = −offset · `green_slope`.
#[inline]
pub fn green_slope<S: Scalar>(k: S, distance: S) -> S {
    (S::int(1) + S::j() * k * distance) * green(k, distance) / distance.squared()
}

/// The mean of G over a sphere of source points, seen from outside it.
pub fn shell_outside<S: Scalar>(k: S, radius: S, distance: S) -> S {
    (k * radius).sinc() * green(k, distance)
}

/// The same from inside: by reciprocity, the two radii swap.
pub fn shell_inside<S: Scalar>(k: S, radius: S, distance: S) -> S {
    shell_outside(k, distance, radius)
}

/// (I + ∇∇/k²)G · moment.
#[inline]
pub fn dyadic<S: Scalar>(k: S, offset: Triple<S>, moment: Triple<S>) -> Triple<S> {
    let distance = offset.length();
    let unit = offset / distance;
    let u = S::int(1) / (S::j() * k * distance);
    let near = u + u.squared();
    let along = unit * unit.dot(moment);
    (moment.across(unit) * (S::int(1) + near) - along * (S::int(2) * near)) * green(k, distance)
}

/// The exact E and H of an electric moment I·dl.
#[inline]
pub fn electric_element<S: Scalar>(wave: Constants<S>, offset: Triple<S>, moment: Triple<S>) -> Pair<S> {
    Pair {
        electric: dyadic(wave.k, offset, moment) * -wave.impedivity(),
        magnetic: moment.cross(offset) * green_slope(wave.k, offset.length()),
    }
}

/// The exact E and H of a magnetic moment K·dl: the dual of the electric moment K·dl/η.
#[inline]
pub fn magnetic_element<S: Scalar>(wave: Constants<S>, offset: Triple<S>, moment: Triple<S>) -> Pair<S> {
    dual_fields(wave.eta, electric_element(wave, offset, moment / wave.eta))
}

/// r·e^{+jkr}·E of the moments J and M at `position`, towards the unit vector `unit`.
#[inline]
pub fn element_far_field<S: Scalar>(
    wave: Constants<S>,
    unit: Triple<S>,
    position: Triple<S>,
    moments: Pair<S>,
) -> Triple<S> {
    let jk = S::j() * wave.k;
    let transverse = moments.electric.across(unit) * wave.eta - unit.cross(moments.magnetic);
    transverse * (-jk * (jk * unit.dot(position)).exp() / (S::int(4) * S::pi()))
}

/// The fields of the dual source: E′ = −ηH, H′ = E/η.
#[inline]
pub fn dual_fields<S: Scalar>(eta: S, fields: Pair<S>) -> Pair<S> {
    Pair { electric: fields.magnetic * -eta, magnetic: fields.electric / eta }
}

/// The dual source: J′ = −M/η, M′ = ηJ.
#[inline]
pub fn dual_moments<S: Scalar>(eta: S, moments: Pair<S>) -> Pair<S> {
    Pair { electric: moments.magnetic / -eta, magnetic: moments.electric * eta }
}
