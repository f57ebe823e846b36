//! Comments that speak to poynting, such as `CM poynting: method=galerkin`. Other programs pass over them.

use poynting_wires::Method;

use super::card;
use crate::error::{ReadError, Result};

const ADDRESS: &str = "poynting";

/// The method that a deck's comments ask for, if they ask for one.
pub(super) fn method(text: &str) -> Result<Option<Method>> {
    let mut chosen = None;
    for (line, words) in card::lines(text).filter_map(|(line, text)| Some((line, addressed(text)?))) {
        let refuse = |message: String| {
            ReadError::new(message)
                .with_help("write CM poynting: method=galerkin, or method=nec2")
                .on_line(line)
        };
        let (key, value) = words.split_once('=').unwrap_or((words, ""));
        if !key.trim().eq_ignore_ascii_case("method") {
            return Err(refuse(format!("`{}` is no setting that a comment can make", words.trim())));
        }
        let method: Method =
            value.trim().parse().map_err(|error: poynting_green::Error| refuse(error.to_string()))?;
        if chosen.replace(method).is_some_and(|earlier| earlier != method) {
            return Err(refuse("an earlier comment asks for another method".into()));
        }
    }
    Ok(chosen)
}

/// What a line says to poynting, if it is a comment that makes a setting. One without `=` only mentions the program.
fn addressed(line: &str) -> Option<&str> {
    let after = |text: &'_ str, start: &str| {
        text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)).then_some(start.len())
    };
    let comment = line[after(line, "CM").or_else(|| after(line, "CE"))?..].trim_start();
    let words = comment[after(comment, ADDRESS)?..].trim_start();
    words.strip_prefix(':').or(after(words, "method").map(|_| words)).filter(|words| words.contains('='))
}
