use poynting::formats::{Quantity, TableWriter, write_touchstone};
use poynting::green::units::{readable, significant};
use poynting::plot;
use poynting::study::{Resonance, Sweep, SweepColumn};

use super::steps;
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::{Output, touchstone_ports};
use crate::{arguments, flags};

/// The most resonances that are told.
const MOST_RESONANCES: usize = 12;

pub(crate) fn run(arguments: &arguments::Sweep, console: &Console) -> Result<()> {
    let (common, formats) = (&arguments.common, ["csv", "svg", "png", "sNp"]);
    let mut output = Output::open(arguments.output.as_deref(), &formats, &[&common.file], console)?;
    flags::distinct_columns(&arguments.with, SweepColumn::name)?;
    let reference = flags::positive("reference", &arguments.reference, Quantity::Resistance)?;
    let antenna = steps::open(common, console)?;
    let is_picture = matches!(output.format.as_str(), "svg" | "png");
    let is_shown =
        |column: &SweepColumn| output.format == "csv" || is_picture && *column == SweepColumn::FrontToBack;
    let columns: Vec<_> = arguments.with.iter().copied().filter(is_shown).collect();
    flags::warn_if_idle(
        "with",
        columns.len() < arguments.with.len(),
        "only a table has that column",
        console,
    );
    console.warn(antenna.diagnostics());
    console.enter(Phase::Compute);
    console.expect(antenna.frequencies().len());

    if let Some(ports) = touchstone_ports(&output.format) {
        let count = antenna.port_count()?;
        if count != ports && count > 0 {
            let advice = format_args!("there are {count} port(s); end the output's name in .s{count}p");
            return Err(Failure::about(&common.file, advice));
        }
        let sweep = antenna.port_sweep()?;
        console.warn(&sweep.diagnostics);
        console.enter(Phase::Write);
        write_touchstone(&mut output, &sweep.matrices, reference)?;
        return output.finish();
    }

    let sweep = antenna.sweep(reference, &columns)?;
    console.warn(&sweep.diagnostics);
    console.enter(Phase::Write);
    remarks(&sweep).for_each(|remark| console.say(remark));
    if output.format == "csv" {
        let columns = arguments.with.iter().map(|column| column.column()).collect();
        TableWriter::with_columns(&mut output, columns)?.write(&sweep.rows)?;
        return output.finish();
    }
    let picture = plot::sweep(&sweep)
        .map_err(|error| Failure::new(format_args!("{error}; give --frequency a range")))?;
    output.finish_with_picture(picture, &common.file)
}

/// The resonances, and the best match.
fn remarks(sweep: &Sweep) -> impl Iterator<Item = String> {
    let hertz = |frequency| readable(frequency, "Hz");
    let describe = move |resonance| match resonance {
        Resonance::Series { frequency, resistance, .. } => {
            let rounded = significant(frequency, 5).parse().unwrap_or(frequency);
            Some(format!("resonance near {}, with {} Ω", hertz(rounded), significant(resistance, 3)))
        }
        Resonance::Parallel { between: [from, to], .. } => {
            Some(format!("antiresonance between {} and {}", hertz(from), hertz(to)))
        }
        _ => None,
    };
    let best = sweep.best_match().filter(|_| sweep.rows.len() > 1).and_then(|row| {
        let ratio = significant(row.standing_wave_ratio?, 3);
        Some(format!("least SWR on {} Ω: {ratio} at {}", sweep.reference, hertz(row.frequency)))
    });
    sweep.resonances().into_iter().filter_map(describe).take(MOST_RESONANCES).chain(best)
}
