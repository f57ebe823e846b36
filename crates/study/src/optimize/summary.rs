//! An optimum as text, and as JSON.

use std::fmt;

use poynting_green::units::{readable, significant};
use serde_json::json;

use super::optimum::{OptimizedFigure, OptimizedSymbol, Optimum};

/// Writes rows of cells in columns.
fn table(f: &mut fmt::Formatter<'_>, rows: impl Iterator<Item = Vec<String>>) -> fmt::Result {
    let rows: Vec<_> = rows.collect();
    let width = |column: usize| {
        rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0)
    };
    for row in &rows {
        let cells = row.iter().enumerate().filter(|&(column, _)| width(column) > 0);
        let line: String = cells.map(|(column, cell)| format!("{cell:<0$}", width(column) + 3)).collect();
        writeln!(f, "{}", line.trim_end())?;
    }
    writeln!(f)
}

fn cell(value: Option<f64>, digits: usize) -> String {
    // Anything smaller is rounding.
    value.map_or("none".into(), |value| significant(if value.abs() < 1e-9 { 0.0 } else { value }, digits))
}

/// An optimum as the JSON object that `poynting optimize --json` prints.
pub fn optimum_json(optimum: &Optimum) -> String {
    let symbol = |own: &OptimizedSymbol| {
        json!({
            "name": own.name, "before": own.before, "after": own.after, "written": own.written,
            "building_error": own.building_error, "moves_wires": own.moves_wires,
        })
    };
    let figure = |own: &OptimizedFigure| {
        json!({
            "name": own.figure.name(), "worst": if own.worst_is_least { "least" } else { "greatest" },
            "requirement": own.requirement.map(|requirement| requirement.to_string()), "met": own.is_met(),
            "before": own.before, "after": own.after, "second_opinion": own.second_opinion,
            "building_changes": own.building_changes, "building_change": own.building_change(),
        })
    };
    let keys = json!({
        "met": optimum.is_met(),
        "method": optimum.antenna.model().map(|model| model.method().name()),
        "symbols": Vec::from_iter(optimum.symbols.iter().map(symbol)),
        "figures": Vec::from_iter(optimum.figures.iter().map(figure)),
        "evaluations": optimum.evaluations, "passed_over": optimum.passed_over, "interrupted": optimum.was_interrupted,
        "warnings": optimum.warnings, "diagnostics": optimum.diagnostics,
    });
    format!("{keys:#}")
}

impl Optimum {
    fn band(&self) -> String {
        let hertz = || self.antenna.frequencies().iter().map(|frequency| frequency.hertz());
        let [low, high] = [hertz().fold(f64::INFINITY, f64::min), hertz().fold(0.0, f64::max)]
            .map(|hertz| readable(hertz, "Hz"));
        if low == high {
            format!("At {low}")
        } else {
            format!("The worst of {} frequencies from {low} to {high}", hertz().count())
        }
    }
}

impl fmt::Display for Optimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |words: &[&str]| Vec::from_iter(words.iter().map(|&word| word.to_owned()));
        let symbols = self.symbols.iter().map(|own| words(&[&own.name, &own.written_before, &own.written]));
        table(f, [words(&["Symbol", "Before", "After"])].into_iter().chain(symbols))?;

        let is_checked = self.figures.iter().any(|own| own.second_opinion.is_some());
        let figure = |(index, own): (usize, &OptimizedFigure)| {
            let verdict = match own.requirement {
                Some(requirement) => {
                    format!("{} {requirement}", if own.is_met() { "meets" } else { "MISSES" })
                }
                None if index > 0 => String::new(),
                None => (if own.worst_is_least { "maximised" } else { "minimised" }).into(),
            };
            let checked = if is_checked { cell(own.second_opinion, 4) } else { String::new() };
            vec![own.figure.to_string(), cell(own.before, 4), cell(Some(own.after), 4), checked, verdict]
        };
        writeln!(f, "{}:", self.band())?;
        let head = words(&["Figure", "Before", "After", if is_checked { "By galerkin" } else { "" }]);
        table(f, [head].into_iter().chain(self.figures.iter().enumerate().map(figure)))?;

        let row = |name: String, cell: &dyn Fn(&OptimizedFigure) -> String| {
            [name].into_iter().chain(self.figures.iter().map(cell)).collect()
        };
        let errors = self.symbols.iter().enumerate().filter(|(_, symbol)| symbol.building_error > 0.0).map(
            |(index, symbol)| {
                let name = format!("{} ± {}", symbol.name, if symbol.moves_wires { "1 mm" } else { "1%" });
                row(name, &|own| cell(own.building_changes.get(index).copied().flatten(), 2))
            },
        );
        let together = (self.symbols.len() > 1)
            .then(|| row("All together".into(), &|own| cell(own.building_change(), 2)));
        let heading = |own: &OptimizedFigure| {
            let has_both = self
                .figures
                .iter()
                .any(|other| other.figure == own.figure && other.worst_is_least != own.worst_is_least);
            let side = if own.worst_is_least { "least " } else { "greatest " };
            format!("{}{}", if has_both { side } else { "" }, own.figure)
        };
        if self.symbols.iter().any(|symbol| symbol.building_error > 0.0) {
            writeln!(f, "How far an error in building moves each figure:")?;
            table(f, [row("Error".into(), &heading)].into_iter().chain(errors).chain(together))?;
        }
        write!(f, "Designs: {} evaluated", self.evaluations)?;
        if self.passed_over > 0 {
            write!(f, ", {} passed over", self.passed_over)?;
        }
        writeln!(f, "{}.", if self.was_interrupted { ", before the search was interrupted" } else { "" })
    }
}
