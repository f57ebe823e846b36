use super::{Pair, Scalar, Triple};

/// 1/(4πR³).
fn inverse_cube<S: Scalar>(offset: Triple<S>) -> S {
    S::int(1) / (S::int(4) * S::pi() * offset.length() * offset.dot(offset))
}

/// Φ of a static charge dipole q·d.
pub fn static_dipole_potential<S: Scalar>(epsilon: S, offset: Triple<S>, dipole: Triple<S>) -> S {
    dipole.dot(offset) * inverse_cube(offset) / epsilon
}

/// E of a static charge dipole q·d.
pub fn static_dipole_field<S: Scalar>(epsilon: S, offset: Triple<S>, dipole: Triple<S>) -> Triple<S> {
    (offset * (S::int(3) * dipole.dot(offset) / offset.dot(offset)) - dipole)
        * (inverse_cube(offset) / epsilon)
}

/// H of a steady current element I·dl.
pub fn biot_savart<S: Scalar>(offset: Triple<S>, moment: Triple<S>) -> Triple<S> {
    moment.cross(offset) * inverse_cube(offset)
}

/// E and H of a charge dipole of any waveform, from its moment and two derivatives at the retarded time.
pub fn retarded_dipole<S: Scalar>(
    epsilon: S,
    speed: S,
    offset: Triple<S>,
    moment: [Triple<S>; 3],
) -> Pair<S> {
    let distance = offset.length();
    let delay = distance / speed;
    let radiation = moment[2].across(offset / distance) * (delay.squared() * inverse_cube(offset) / epsilon);
    Pair {
        electric: static_dipole_field(epsilon, offset, moment[0] + moment[1] * delay) - radiation,
        magnetic: biot_savart(offset, moment[1] + moment[2] * delay),
    }
}
