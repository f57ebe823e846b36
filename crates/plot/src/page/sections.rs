//! The content of each section.

use poynting_green::{Diagnostic, DiagnosticCode, parallel};
use poynting_study::report_figures;

use super::cards::cards;
use super::html::{charts, excuse, list};
use super::{Page, Subject};
use crate::geometry::views;
use crate::panel::WIDTH;
use crate::svg::escaped;
use crate::sweep::SweepCharts;

/// The ids of some sections, each with its content.
type Contents = Vec<(&'static str, String)>;

impl Page {
    pub(super) fn answer(&self, pinned: Option<&Self>) -> Contents {
        let (view, other) = (self.view(), pinned.and_then(|pinned| pinned.view()?.ok()));
        let outline =
            if let Subject::Whole(radiation) = &self.subject { Some(radiation.outline()) } else { None };
        let surface = || match view.clone().map(|view| view?.surface(outline.iter().flatten().next())) {
            Some(Ok(Some(scene))) => format!(
                "<figure><canvas role=\"img\" tabindex=\"0\" aria-label=\"The pattern round the antenna\" data-scene=\"{}\"></canvas>\
                 <figcaption>Drag or use the arrow keys to turn it. The antenna is not to scale.</figcaption></figure>\
                 <noscript>The pattern in three dimensions needs scripts.</noscript>",
                escaped(&scene.to_string())
            ),
            Some(Err(error)) => excuse(error),
            _ => String::new(),
        };
        let cuts = || {
            view.clone()
                .map_or(String::new(), |view| charts(view.and_then(|view| Ok(view.cuts(other.as_ref())?.0))))
        };
        let (surface, cuts) = parallel::join(surface, cuts);
        let antenna = match outline {
            Some(Ok(outline)) if !(outline.wires.is_empty() && outline.currents.is_empty()) => {
                charts(views(&outline))
            }
            Some(Err(error)) => excuse(error.kind()),
            _ => String::new(),
        };
        let answer = cards(&self.first_report, pinned.map(|pinned| &pinned.first_report), self.reference);
        vec![("answer", answer), ("surface", surface), ("cuts", cuts), ("antenna", antenna)]
    }

    pub(super) fn details(&self, pinned: Option<&Self>) -> Contents {
        let (report, sweep) = (self.report(), self.sweep());
        let of_sweep = sweep.into_iter().flatten().flat_map(|sweep| &sweep.diagnostics);
        // The page says which frequency it shows, and has the others in its sweep.
        let own = report.diagnostics.iter().filter(|own| own.code() != DiagnosticCode::FirstFrequency);
        let is_new = |other: &&Diagnostic| {
            other.code() != DiagnosticCode::NoEffect
                && report.diagnostics.iter().all(|own| own.code() != other.code())
        };
        let warnings = list(&(self.wording)(&Vec::from_iter(own.chain(of_sweep.filter(is_new)).cloned())));

        let sweep = sweep.map_or(String::new(), |sweep| match sweep {
            Ok(sweep) => {
                let other = pinned.and_then(|pinned| pinned.sweep()?.as_ref().ok());
                charts(SweepCharts::new(sweep, other, Some(self.frequency().hertz())).panels())
            }
            Err(error) => excuse(error.kind()),
        });
        let maps = self
            .view()
            .map_or(String::new(), |view| charts(view.and_then(|view| view.maps(view.cuts(None)?.1, WIDTH))));
        let row = |(label, value): &(String, String)| {
            format!("<tr><th>{}</th><td>{}</td></tr>", escaped(label), escaped(value))
        };
        let figures = format!(
            "<table>{}</table>",
            report_figures(report, self.reference).iter().map(row).collect::<String>()
        );
        vec![("warnings", warnings), ("sweep", sweep), ("maps", maps), ("figures", figures)]
    }

    pub(super) fn audit(&self) -> String {
        let Subject::Whole(radiation) = &self.subject else { return String::new() };
        let outcome = match radiation.audit() {
            Ok(outcome) => outcome,
            Err(error) => return excuse(error.kind()),
        };
        let number = |value: Option<f64>| value.map(|value| format!("{value:.1e}")).unwrap_or_default();
        let rows: String = (outcome.checks.iter())
            .map(|check| {
                let (name, status) = (escaped(&check.name), check.status);
                let (residual, limit) = (number(check.residual), number(Some(check.limit)));
                format!("<tr><th>{name}</th><td class=\"{status}\">{status}</td><td>{residual}</td><td>{limit}</td></tr>")
            })
            .collect();
        let overall = outcome.status;
        format!(
            "<p>Against Maxwell's equations: <b class=\"{overall}\">{overall}</b></p><div class=\"wide\"><table><thead><tr><th>Check</th>\
             <th>Status</th><th>Residual</th><th>Limit</th></tr></thead><tbody>{rows}</tbody></table></div>{}",
            list(&[outcome.hints, outcome.skipped].concat())
        )
    }
}
