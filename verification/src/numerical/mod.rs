//! Laws that are tested at points.

mod generic;
mod number;
mod properties;
mod sources;

use crate::Catalogue;

pub(crate) fn register(catalogue: &mut Catalogue) {
    sources::register(catalogue);
    generic::register(catalogue);
    properties::register(catalogue);
}
