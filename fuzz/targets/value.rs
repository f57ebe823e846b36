//! Any text is a range of finite values, or an error.
#![no_main]

use poynting_formats::{Quantity, Steps};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let length = Quantity::Length { wavelength: Some(2.0) };
    for quantity in [Quantity::Frequency, length, Quantity::Angle, Quantity::Power, Quantity::Resistance] {
        if let Ok(steps) = Steps::parse(text, quantity) {
            assert!(steps.values().take(3).chain(steps.values().next_back()).all(f64::is_finite));
        }
    }
});
