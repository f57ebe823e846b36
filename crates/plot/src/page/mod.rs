//! A file's results as one web page.

mod cards;
mod html;
mod sections;

use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

use poynting_green::{Diagnostic, Frequency, check};
use poynting_metrics::Report;
use poynting_study::{Antenna, PartialRadiation, Radiation, Result, Sweep, SweepColumn};

use crate::pattern::PatternView;
use crate::svg::escaped;

/// The sections of a page, from the top, each with its heading.
const SECTIONS: [(&str, &str); 9] = [
    ("answer", ""),
    ("surface", ""),
    ("warnings", "Warnings"),
    ("sweep", "Sweep"),
    ("cuts", "Pattern"),
    ("maps", ""),
    ("antenna", "Antenna"),
    ("figures", "Figures"),
    ("audit", "Audit"),
];

/// An antenna at one frequency, as a web page: its key figures, its pattern round the antenna, its sweep, and all the rest.
pub struct Page {
    subject: Subject,
    /// Without the second opinion.
    first_report: Report,
    report: OnceLock<Report>,
    sweep: OnceLock<Result<Sweep>>,
    reference: f64,
    wording: fn(&[Diagnostic]) -> Vec<String>,
}

enum Subject {
    Whole(Box<Radiation>),
    Partial(Box<PartialRadiation>),
}

/// The groups of a page's sections, by the time that they take. A live page shows each as soon as it has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Stage {
    /// The key figures, the pattern and the currents.
    Answer,
    /// The sweep, the maps and the warnings.
    Details,
    Audit,
}

/// A part of a page.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Section {
    /// That of the element which holds it.
    pub id: &'static str,
    /// It is empty if the file has no such part.
    pub html: String,
}

impl fmt::Debug for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Page").field("antenna", self.antenna()).finish_non_exhaustive()
    }
}

impl Page {
    /// The page's style, and its script.
    #[doc(hidden)]
    pub const STYLE: &str = include_str!("page.css");
    #[doc(hidden)]
    pub const SCRIPT: &str =
        concat!(include_str!("pointer.js"), include_str!("surface.js"), include_str!("page.js"));

    /// The page of an antenna at its first frequency.
    pub fn new(antenna: &Antenna) -> Result<Self> {
        match antenna.partial_radiation()? {
            Some(partial) => Self::of_partial(partial),
            None => Self::of_radiation(antenna.radiation()?),
        }
    }

    /// The page at any frequency.
    pub fn at(antenna: &Antenna, frequency: Frequency) -> Result<Self> {
        match antenna.partial_radiation_at(frequency)? {
            Some(partial) => Self::of_partial(partial),
            None => Self::of_radiation(antenna.radiation_at(frequency)?),
        }
    }

    fn of_partial(partial: PartialRadiation) -> Result<Self> {
        Ok(Self::with_report(partial.report()?, Subject::Partial(Box::new(partial))))
    }

    fn of_radiation(radiation: Radiation) -> Result<Self> {
        Ok(Self::with_report(radiation.unchecked_report()?, Subject::Whole(Box::new(radiation))))
    }

    fn with_report(first_report: Report, subject: Subject) -> Self {
        let (report, sweep) = Default::default();
        Self {
            subject,
            first_report,
            report,
            sweep,
            reference: Sweep::DEFAULT_REFERENCE,
            wording: Diagnostic::sentences,
        }
    }

    /// Sets the impedance of the line, in Ω. It is 50 by default.
    pub fn with_reference(self, ohms: f64) -> Result<Self> {
        let reference =
            check::positive("the reference impedance", ohms).map_err(|error| self.antenna().error(error))?;
        Ok(Self { reference, sweep: OnceLock::new(), ..self })
    }

    /// Sets how the warnings are put into words.
    #[must_use]
    #[doc(hidden)]
    pub fn with_wording(self, wording: fn(&[Diagnostic]) -> Vec<String>) -> Self {
        Self { wording, ..self }
    }

    /// Takes over the sweep of a page of the same antenna at another frequency, if that has it already.
    #[must_use]
    #[doc(hidden)]
    pub fn with_sweep_of(self, other: &Self) -> Self {
        if let Some(Ok(sweep)) = other.sweep.get() {
            _ = self.sweep.set(Ok(sweep.clone()));
        }
        self
    }

    /// The antenna.
    pub fn antenna(&self) -> &Antenna {
        match &self.subject {
            Subject::Whole(radiation) => radiation.antenna(),
            Subject::Partial(partial) => partial.antenna(),
        }
    }

    /// The frequency.
    pub const fn frequency(&self) -> Frequency {
        self.first_report.frequency
    }

    /// The figures and the warnings that it shows.
    pub fn report(&self) -> &Report {
        let Subject::Whole(radiation) = &self.subject else { return &self.first_report };
        once(&self.report, || radiation.with_second_opinion(self.first_report.clone()))
    }

    /// The page as one HTML file, which needs no other file and no network. What cannot be drawn is replaced by the reason.
    pub fn html(&self) -> String {
        let sections =
            [Stage::Answer, Stage::Details, Stage::Audit].map(|stage| self.sections(stage, None)).concat();
        let name = Self::name_in_html(self.antenna().path());
        format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><link rel=\"icon\" href=\"data:,\">\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'; \
             script-src 'unsafe-inline'\">\n<title>{name}</title><style>{}</style></head>\n\
             <body><main><h1>{name}</h1>\n{}<footer>poynting {}</footer></main>\n<script>{}</script></body></html>\n",
            Self::STYLE,
            Self::body(&sections),
            env!("CARGO_PKG_VERSION"),
            Self::SCRIPT,
        )
    }

    /// A file's name, as text in a page.
    #[doc(hidden)]
    pub fn name_in_html(path: &Path) -> String {
        escaped(&path.file_name().unwrap_or_default().to_string_lossy())
    }

    /// The elements of all the sections in their order, with the content of those that are given.
    #[doc(hidden)]
    pub fn body(sections: &[Section]) -> String {
        let content =
            |id: &str| sections.iter().find(|section| section.id == id).map_or("", |section| &section.html);
        SECTIONS.iter().map(|(id, _)| format!("<section id=\"{id}\">{}</section>\n", content(id))).collect()
    }

    /// The sections of one stage, which compare this page with a pinned one.
    #[doc(hidden)]
    pub fn sections(&self, stage: Stage, pinned: Option<&Self>) -> Vec<Section> {
        let contents = match stage {
            Stage::Answer => self.answer(pinned),
            Stage::Details => self.details(pinned),
            Stage::Audit => vec![("audit", self.audit())],
        };
        let section = |(id, content): (&'static str, String)| {
            let heading = SECTIONS
                .iter()
                .find(|(own, heading)| *own == id && !heading.is_empty() && !content.is_empty());
            Section {
                id,
                html: heading.map_or(String::new(), |(_, heading)| format!("<h2>{heading}</h2>")) + &content,
            }
        };
        contents.into_iter().map(section).collect()
    }

    /// The pattern, if there is one.
    fn view(&self) -> Option<poynting_green::Result<PatternView<'_>>> {
        let report = &self.first_report;
        match &self.subject {
            Subject::Whole(radiation) => {
                report.peak.map(|peak| PatternView::with_peak(radiation, peak.direction, report.gain))
            }
            Subject::Partial(partial) => Some(PatternView::of_partial(partial.pattern())),
        }
    }

    /// The sweep, if the file has several frequencies.
    fn sweep(&self) -> Option<&Result<Sweep>> {
        let find = || self.antenna().sweep(self.reference, &[SweepColumn::FrontToBack]);
        (self.antenna().frequencies().len() > 1).then(|| once(&self.sweep, find))
    }
}

/// The work is parallel, so it must not be done while a lock is held.
fn once<T>(cell: &OnceLock<T>, find: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let found = find();
        cell.get_or_init(|| found)
    })
}
