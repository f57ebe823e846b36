//! Any bytes are a pattern of finite numbers in each format, or an error.
#![no_main]

use poynting_formats::green::{Direction, Frequency, Tolerance, Wave};
use poynting_formats::{Imported, PatternFile, PatternFormat, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes.to_vec()) else { return };
    let _ = PatternFormat::of_content(&text);
    for file in PatternFormat::ALL.iter().filter_map(|&format| PatternFile::parse(&text, format).ok()) {
        let frequency = file.frequencies().first().copied().or(Frequency::from_hertz(1e9).ok()).unwrap();
        match file.import(Wave::free_space(frequency), None) {
            Ok((Imported::Partial(pattern), _)) => {
                assert!(pattern.beamwidths().iter().flatten().all(|width| width.is_finite()))
            }
            Ok((other, _)) => {
                let far = other.source().unwrap().far_field(Direction::X, Tolerance::DEFAULT);
                assert!(far.iter().all(|far| !far.value.norm().is_nan()));
            }
            Err(_) => {}
        }
    }
});
