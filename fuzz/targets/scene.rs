//! Any text is a scene that builds, or an error.
#![no_main]

use poynting_formats::Scene;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(source) = Scene::parse(text).and_then(|scene| scene.source(scene.frequency())) {
        assert!(source.bounds().radius().is_finite() && !source.loss_power().is_nan());
    }
});
