//! Runs the Rust blocks of the README and the manual as tests.

macro_rules! pages {
    ($($name:ident: $path:literal),+ $(,)?) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )+};
}

pages! {
    readme: "README.md",
    tutorial: "docs/tutorial.md",
    warnings: "docs/warnings.md",
    conventions: "docs/conventions.md",
    formulas: "docs/formulas.md",
    decks: "docs/decks.md",
    solver: "docs/solver.md",
    design: "docs/design.md",
    ground: "docs/ground.md",
    verification: "docs/verification.md",
}
