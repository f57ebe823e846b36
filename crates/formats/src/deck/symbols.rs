//! The symbols of `SY` cards, and the caller's overrides of them.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use poynting_green::Cause;

use super::card::Card;
use super::expression::{evaluate, excerpt, name_length};
use super::log::Log;
use super::symbol::Symbol;
use crate::error::{ReadError, Result};

pub(super) struct Symbols<'a> {
    /// By name, in lower case.
    values: HashMap<String, Entry>,
    /// In the order of their first definitions.
    list: Vec<Symbol>,
    overrides: &'a [(&'a str, &'a str)],
}

struct Entry {
    value: f64,
    is_used: Cell<bool>,
    is_count: Cell<bool>,
    /// Its place in the list.
    index: usize,
}

impl<'a> Symbols<'a> {
    pub(super) fn new(overrides: &'a [(&'a str, &'a str)]) -> Self {
        Self { values: HashMap::new(), list: Vec::new(), overrides }
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.values.contains_key(&name.to_lowercase())
    }

    /// The value of an expression. `warn` hears of what can be read in two ways.
    pub(super) fn evaluate(&self, text: &str, warn: &dyn Fn(Cause)) -> std::result::Result<f64, String> {
        evaluate(text, &|name| self.take(name), warn)
    }

    /// The same, without a trace.
    pub(super) fn peek(&self, text: &str) -> Option<f64> {
        evaluate(text, &|name| Some(self.values.get(name)?.value), &|_| ()).ok()
    }

    /// Notes that a text is taken as a whole number, if it is a symbol's name.
    pub(super) fn note_count(&self, text: &str) {
        if name_length(text) == text.len() {
            self.values.get(&text.to_lowercase()).into_iter().for_each(|entry| entry.is_count.set(true));
        }
    }

    fn take(&self, name: &str) -> Option<f64> {
        self.values.get(name).inspect(|symbol| symbol.is_used.set(true)).map(|symbol| symbol.value)
    }

    /// Reads `SY a=1, b=2*a`.
    pub(super) fn define(&mut self, card: &Card, log: &mut Log) -> Result<()> {
        for definition in card.body.split(',').map(str::trim).filter(|text| !text.is_empty()) {
            let error = |message: String| card.place_on(definition, ReadError::new(format!("SY: {message}")));
            let (name, rest) = definition.split_at(name_length(definition));
            let expression = rest.trim_start().strip_prefix('=').filter(|_| !name.is_empty());
            let expression =
                expression.ok_or_else(|| error(format!("`{}` is not name=value", excerpt(definition))))?;
            let (written, name, builds_on_itself) = (name, name.to_lowercase(), Cell::new(false));
            let doubts = RefCell::new(Vec::new());
            let warn = |doubt| doubts.borrow_mut().push(doubt);
            let look_up = |used: &str| {
                builds_on_itself.set(builds_on_itself.get() || (used == name && self.defines(used)));
                self.take(used)
            };
            let own = evaluate(expression, &look_up, &warn);
            // A step like `h = h*ft` still acts on the override.
            let replacement =
                self.overrides.iter().rfind(|(overridden, _)| overridden.trim().to_lowercase() == name);
            let value = match replacement.filter(|_| !builds_on_itself.get()) {
                Some((_, text)) => {
                    doubts.take();
                    self.evaluate(text, &warn)
                        .map_err(|message| format!("in the override of `{name}`, {message}"))
                }
                None => own,
            };
            let (value, earlier) = (value.map_err(error)?, self.values.get(&name));
            let (is_used, index) =
                earlier.map_or((false, self.list.len()), |entry| (entry.is_used.get(), entry.index));
            let (expression, span) = (expression.trim(), card.span_of(expression.trim()));
            if earlier.is_none() {
                let factor = expression.rsplit_once('*').map(|(_, factor)| factor.trim());
                self.list.push(Symbol {
                    name: written.into(),
                    definition: expression.into(),
                    value,
                    is_used,
                    is_count: false,
                    is_redefined: false,
                    spans: vec![span],
                    has_unit_as_factor: factor.is_some_and(|factor| !self.defines(factor)),
                });
            } else if !builds_on_itself.get() {
                let symbol = &mut self.list[index];
                symbol.is_redefined |= symbol.definition != expression || symbol.value != value;
                symbol.spans.push(span);
            }
            let is_count = self.values.get(&name).is_some_and(|entry| entry.is_count.get()).into();
            self.values.insert(name, Entry { value, is_used: is_used.into(), is_count, index });
            doubts.take().into_iter().for_each(|doubt| log.warn(card.line, doubt));
        }
        Ok(())
    }

    pub(super) fn into_list(mut self) -> Vec<Symbol> {
        for Entry { is_used, is_count, index, .. } in self.values.values() {
            (self.list[*index].is_used, self.list[*index].is_count) = (is_used.get(), is_count.get());
        }
        self.list
    }

    /// A warning for each override of a symbol that nothing has used.
    pub(super) fn idle_overrides(&self) -> impl Iterator<Item = Cause> {
        let names = self.overrides.iter().map(|(name, _)| name.trim().to_lowercase());
        let is_idle = |name: &String| self.values.get(name).is_some_and(|symbol| !symbol.is_used.get());
        names.filter(is_idle).map(|name| Cause::UnusedSymbol { name })
    }

    /// Refuses an override that names no symbol.
    pub(super) fn check_overrides(&self) -> Result<()> {
        let Some((name, _)) =
            self.overrides.iter().find(|(name, _)| !self.values.contains_key(&name.trim().to_lowercase()))
        else {
            return Ok(());
        };
        let mut names: Vec<_> = self.values.keys().map(String::as_str).collect();
        names.sort_unstable();
        let help = match names.len() {
            0 => "it has no SY cards".into(),
            1..=40 => format!("it has {}", names.join(", ")),
            _ => format!("it has {} and others", names[..40].join(", ")),
        };
        Err(ReadError::new(format!("the deck has no symbol `{}` to override", excerpt(name))).with_help(help))
    }
}
