//! The library's warnings, with the flag that answers each.

use poynting::green::{Diagnostic, DiagnosticCode};

/// The sentence of each diagnostic, as the command tells it.
pub fn sentences(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(sentence).collect()
}

fn sentence(diagnostic: &Diagnostic) -> String {
    match (diagnostic.code(), diagnostic.number("count")) {
        (DiagnosticCode::FirstRun | DiagnosticCode::FirstPattern, _) => {
            format!("{diagnostic}; choose one with --run N")
        }
        (DiagnosticCode::FirstFrequency, _) => {
            format!("{diagnostic}; choose one with --frequency, or use sweep")
        }
        (DiagnosticCode::FirstPort, Some(count)) => {
            format!("{diagnostic}; sweep -o x.s{count}p gives them all")
        }
        (DiagnosticCode::LateCards, _) => format!("{diagnostic}; --run 1 gives that"),
        (DiagnosticCode::SecondOpinion, _) => format!("{diagnostic}; --method galerkin gives these figures"),
        (DiagnosticCode::DoubtfulOptimum, _) => {
            format!("{diagnostic}; --method galerkin optimises by that one")
        }
        (DiagnosticCode::NoSecondOpinion, _) => {
            format!("{diagnostic}; --method galerkin tries it at any size")
        }
        // Its sentence begins with the option's name.
        (DiagnosticCode::NoEffect, _) => format!("--{diagnostic}"),
        _ => diagnostic.to_string(),
    }
}
