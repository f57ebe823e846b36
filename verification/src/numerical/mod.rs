//! Laws that are tested at points.

mod sources;

use crate::Catalogue;

pub(crate) fn register(catalogue: &mut Catalogue) {
    sources::register(catalogue);
}
