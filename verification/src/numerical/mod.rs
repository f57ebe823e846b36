//! Laws that are tested at points.

mod soil;
mod sources;
mod wires;

use crate::Catalogue;

pub(crate) fn register(catalogue: &mut Catalogue) {
    sources::register(catalogue);
    soil::register(catalogue);
    wires::register(catalogue);
}
