//! Any bytes are a table of finite numbers, or an error.
#![no_main]

use poynting_formats::{Table, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes.to_vec()) else { return };
    if let Ok(table) = Table::points(&text) {
        assert!(!table.rows.is_empty() && table.rows.iter().flatten().all(|number| number.is_finite()));
    }
    if let Ok(table) = Table::currents(&text) {
        assert!(table.rows.iter().all(|element| element.validated().is_ok()));
    }
    let _ = Table::holds_fields(&text).then(|| Table::fields(&text));
});
