use poynting::plot::{Page, PatternView};
use poynting::study::{Sweep, report_figures, report_json};

use super::steps;
use crate::console::{Console, Phase};
use crate::failure::Result;
use crate::output::Output;
use crate::{advice, arguments, flags};

pub(crate) fn run(arguments: &arguments::Report, console: &Console) -> Result<()> {
    let formats: &[&str] = if arguments.json { &["json"] } else { &["txt", "json", "html", "svg", "png"] };
    let file = &arguments.common.file;
    let output = Output::open(arguments.output.as_deref(), formats, &[file], console)?;
    let antenna = steps::open(&arguments.common, console)?;
    console.enter(Phase::Compute);
    if output.format == "html" {
        let page = Page::new(&antenna)
            .inspect_err(|_| console.warn(antenna.diagnostics()))?
            .with_wording(advice::sentences);
        console.warn(&page.report().diagnostics);
        let html = page.html();
        console.enter(Phase::Write);
        return output.finish_with(html);
    }
    let partial = antenna.partial_radiation()?.inspect(|partial| console.warn(partial.diagnostics()));
    if matches!(output.format.as_str(), "svg" | "png") {
        let picture = match partial {
            Some(partial) => PatternView::of_partial(partial.pattern())?.picture(),
            None => {
                flags::warn_if_idle(
                    "power",
                    arguments.common.power.is_some(),
                    "the picture shows the gain",
                    console,
                );
                PatternView::of_radiation(&steps::radiate(&antenna, console)?)?.picture()
            }
        };
        console.enter(Phase::Write);
        return output.finish_with_picture(picture?, file);
    }

    let mut report = match partial {
        Some(partial) => partial.report()?,
        None => {
            // A report checks the power itself, so the radiation's own warnings are needed only if it fails.
            let radiation = antenna.radiation().inspect_err(|_| console.warn(antenna.diagnostics()))?;
            console.enter(Phase::Compute);
            radiation.report().inspect_err(|_| console.warn(radiation.diagnostics()))?
        }
    };
    report.warnings = advice::sentences(&report.diagnostics);
    console.warn(&report.diagnostics);
    let text = match output.format.as_str() {
        "json" => report_json(&report) + "\n",
        _ => report_figures(&report, Sweep::DEFAULT_REFERENCE)
            .iter()
            .map(|(label, value)| format!("{label:<26}{value}\n"))
            .collect(),
    };
    console.enter(Phase::Write);
    output.finish_with(text)
}
