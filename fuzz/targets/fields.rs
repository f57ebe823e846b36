//! Any bytes are fields that make a source, or an error.
#![no_main]

use poynting_formats::green::{Frequency, Tolerance, Vector, Wave};
use poynting_formats::{FieldFile, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = decode(bytes.to_vec()).and_then(|text| FieldFile::parse(&text)) else { return };
    let Ok((imported, _)) = file.import(Wave::free_space(Frequency::from_hertz(3e8).unwrap())) else {
        return;
    };
    assert!(imported.error().is_none_or(|error| !error.is_nan()));
    let _ = imported.source().unwrap().fields(Vector::repeat(0.11), Tolerance::DEFAULT);
});
