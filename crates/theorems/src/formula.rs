//! The image maps, written once over [`Scalar`]. Not part of the stable API.

use poynting_green::formula::{Pair, Scalar, Triple};

use crate::Wall;

/// A vector with its part along the unit `normal` reversed.
#[inline]
pub fn mirror<S: Scalar>(normal: Triple<S>, vector: Triple<S>) -> Triple<S> {
    vector - normal * (S::int(2) * normal.dot(vector))
}

/// The image of the moments J and M, which stands at the mirrored position.
///
/// The same map takes a source's E and H at the mirrored point to its image's E and H.
#[inline]
pub fn image<S: Scalar>(wall: Wall, normal: Triple<S>, pair: Pair<S>) -> Pair<S> {
    let (electric, magnetic) = (mirror(normal, pair.electric), mirror(normal, pair.magnetic));
    match wall {
        Wall::Electric => Pair { electric: -electric, magnetic },
        Wall::Magnetic => Pair { electric, magnetic: -magnetic },
    }
}
