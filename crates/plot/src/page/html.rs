//! Small pieces of HTML. Every text passes through [`escaped`].

use std::fmt::Display;

use crate::panel::Panel;
use crate::svg::{self, escaped};

pub(super) fn list(items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}</li>", escaped(item))).collect();
    if items.is_empty() { items } else { format!("<ul>{items}</ul>") }
}

/// In place of what could not be made.
pub(super) fn excuse(cause: impl Display) -> String {
    format!("<p class=\"inconclusive\">Not shown: {}.</p>", escaped(&cause.to_string()))
}

/// Charts that stand side by side where there is room.
pub(super) fn charts(panels: Result<Vec<Panel>, impl Display>) -> String {
    match panels {
        Ok(panels) if panels.is_empty() => String::new(),
        Ok(panels) => {
            format!("<div class=\"charts\">{}</div>", panels.iter().map(svg::element).collect::<String>())
        }
        Err(cause) => excuse(cause),
    }
}
