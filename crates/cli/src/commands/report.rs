use poynting::prelude::{Pattern, Report};

use crate::antenna::Antenna;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::{arguments, figures, html, plot};

pub(crate) fn run(arguments: &arguments::Report, console: &Console) -> Result<()> {
    let formats: &[&str] = if arguments.json { &["json"] } else { &["txt", "json", "html", "svg", "png"] };
    let output = Output::open(arguments.output.as_deref(), formats, &[&arguments.common.file], console)?;
    let mut antenna = Antenna::read(&arguments.common, console)?;
    let source = antenna.source(console)?;
    if matches!(output.format.as_str(), "svg" | "png") {
        let pattern = Pattern::new(&source, antenna.tolerance).map_err(|error| antenna.failure(error))?;
        let picture = plot::pattern::overview(&pattern)?;
        console.enter(Phase::Write);
        let bytes = picture.encode(&output.format)?;
        return output.finish_with(bytes);
    }

    let mut report = Report::new(&source, antenna.tolerance).map_err(|error| antenna.failure(error))?;
    console.warn(report.warnings.iter().skip(source.warnings().len()));
    report.warnings.splice(0..0, antenna.warnings.iter().cloned());
    let text = match output.format.as_str() {
        "html" => html::page(&antenna, &source, &report)?,
        "json" => serde_json::to_string_pretty(&figures::json(&report)).map_err(Failure::new)? + "\n",
        _ => {
            figures::labelled(&report).iter().map(|(label, value)| format!("{label:<26}{value}\n")).collect()
        }
    };
    console.enter(Phase::Write);
    output.finish_with(text)
}
