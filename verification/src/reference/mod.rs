//! Values from elsewhere: tables in high precision, and published figures.

mod closed_forms;
mod known_values;

use crate::Catalogue;

pub(crate) fn register(catalogue: &mut Catalogue) {
    closed_forms::register(catalogue);
    known_values::register(catalogue);
}
