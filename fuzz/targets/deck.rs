//! Any text is a deck of finite segments, or an error. Rewriting it without any change gives the same bytes.
#![no_main]

use poynting_formats::Deck;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for run in Deck::parse(text, &[])
        .iter()
        .flat_map(|deck| [&deck.runs()[deck.default_run_index()], &deck.runs()[deck.runs().len() - 1]])
    {
        assert!(run.model().segments().iter().all(|segment| segment.length() > 0.0 && segment.radius > 0.0));
    }
    assert!(Deck::rewrite(text.as_bytes(), &[]).into_iter().all(|file| file == text.as_bytes()));
});
