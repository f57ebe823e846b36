use poynting::formats::{Quantity, SweepRow, TableWriter, write_touchstone};
use poynting::green::Impedance;
use poynting::nalgebra::DMatrix;
use poynting::prelude::*;
use rayon::prelude::*;

use crate::antenna::{Antenna, Content, positive_flag};
use crate::console::{Console, Phase};
use crate::failure::{Failure, Result};
use crate::output::{Output, touchstone_ports};
use crate::units::{readable, significant};
use crate::{arguments, plot};

/// The most that is said about warnings and about resonances.
const MOST_REMARKS: usize = 12;

pub(crate) fn run(arguments: &arguments::Sweep, console: &Console) -> Result<()> {
    let mut output = Output::open(
        arguments.output.as_deref(),
        &["csv", "svg", "png", "sNp"],
        &[&arguments.common.file],
        console,
    )?;
    let reference = positive_flag("reference", &arguments.reference, Quantity::Resistance)?;
    let antenna = Antenna::read(&arguments.common, console)?;
    console.warn(&antenna.warnings);
    console.enter(Phase::Compute);
    console.expect(antenna.frequencies.len());
    let tolerance = antenna.tolerance;

    if let Some(ports) = touchstone_ports(&output.format) {
        let matrices = sweep(&antenna, console, |source, matrix| {
            Ok((source.wave().frequency(), impedance_matrix(source, matrix, ports, tolerance)?))
        })?;
        console.enter(Phase::Write);
        write_touchstone(&mut output, &matrices, reference)?;
        return output.finish();
    }

    let rows = sweep(&antenna, console, |source, _| row(source, reference, tolerance))?;
    if let Some((_, ports @ 2..)) = rows.first() {
        console.warn([format!(
            "the impedance is the active one of the first of {ports} ports; -o x.s{ports}p gives them all"
        )]);
    }
    let rows: Vec<SweepRow> = rows.into_iter().map(|(row, _)| row).collect();
    console.enter(Phase::Write);
    remarks(&rows, reference).into_iter().for_each(|remark| console.say(remark));
    if output.format == "csv" {
        TableWriter::new(&mut output)?.write(&rows)?;
        return output.finish();
    }
    let bytes = plot::sweep::picture(&rows, reference)?.encode(&output.format)?;
    output.finish_with(bytes)
}

/// Gives a solved model's impedance matrix.
type Matrix<'a> = Option<&'a dyn Fn() -> poynting::Result<DMatrix<Complex64>>>;

/// `keep` of the source at every frequency, after printing the sources' warnings.
fn sweep<T: Send>(
    antenna: &Antenna<'_>,
    console: &Console,
    keep: impl Fn(&dyn Source, Matrix<'_>) -> poynting::Result<T> + Sync,
) -> Result<Vec<T>> {
    let bar = &console.bar;
    let visit = |source: &dyn Source, matrix: Matrix<'_>| {
        let kept = keep(source, matrix);
        bar.inc(1);
        Ok((kept?, source.warnings()))
    };
    let at = |frequency: &Frequency, error: Error| {
        Failure::about(
            antenna.document.path,
            format_args!("at {}: {error}", readable(frequency.hertz(), "Hz")),
        )
    };
    let results: Vec<Result<_>> = match &antenna.content {
        Content::Deck(model) => {
            let results = model.sweep(&antenna.frequencies, |solution| {
                visit(&solution, Some(&|| solution.impedance_matrix()))
            });
            results
                .into_iter()
                .zip(&antenna.frequencies)
                .map(|(result, frequency)| result.map_err(|error| at(frequency, error)))
                .collect()
        }
        _ => antenna
            .frequencies
            .par_iter()
            .map(|frequency| {
                visit(&antenna.source_at(*frequency)?, None).map_err(|error| at(frequency, error))
            })
            .collect(),
    };
    let (kept, warnings): (Vec<_>, Vec<_>) = results.into_iter().collect::<Result<_>>()?;

    // One warning is told once, at the first frequency that has it, however its numbers drift.
    let mut told = std::collections::HashSet::new();
    let each = warnings
        .iter()
        .zip(&antenna.frequencies)
        .flat_map(|(warnings, frequency)| warnings.iter().map(move |warning| (warning, frequency)));
    let fresh = each
        .filter(|(warning, _)| told.insert(warning.replace(|c: char| c.is_ascii_digit() || c == '.', "")));
    console.warn(
        fresh
            .take(MOST_REMARKS)
            .map(|(warning, frequency)| format!("at {}: {warning}", readable(frequency.hertz(), "Hz"))),
    );
    Ok(kept)
}

/// A row, and the number of ports.
fn row(source: &dyn Source, reference: f64, tolerance: Tolerance) -> poynting::Result<(SweepRow, usize)> {
    let ports = source.ports().len();
    poynting::green::check::within_limit("the number of ports in a sweep", ports as f64, 1024.0)?;
    let impedance = source.port_impedances(None, tolerance)?.first().copied().unwrap_or_default();
    let row = SweepRow::new(source.wave().frequency(), impedance, reference);
    match Pattern::new(source, tolerance) {
        Err(Error::LossyMedium(_) | Error::NoRadiation | Error::Unavailable(_)) => Ok((row, ports)),
        pattern => Ok((row.with_pattern(&pattern?)?, ports)),
    }
}

fn impedance_matrix(
    source: &dyn Source,
    matrix: Matrix<'_>,
    ports: usize,
    tolerance: Tolerance,
) -> poynting::Result<DMatrix<Complex64>> {
    let refuse = |cause: String| Err(Error::Unavailable(cause));
    match (source.ports().len(), matrix) {
        (0, _) => refuse("there is no port, so there are no S-parameters".into()),
        (count, _) if count != ports => refuse(format!("there are {count} port(s); end the output's name in .s{count}p")),
        (_, Some(matrix)) => matrix(),
        (1, None) => match source.port_impedances(None, tolerance)?.first().and_then(Impedance::complex) {
            Some(impedance) => Ok(DMatrix::from_element(1, 1, impedance)),
            None => refuse("the port has no reactance; give the source a wire_radius, and keep its feed off a current null".into()),
        },
        _ => refuse("a scene's currents are prescribed, so it has active impedances only; use a deck for a port matrix".into()),
    }
}

/// The resonances, by linear interpolation of the reactance, and the best match.
fn remarks(rows: &[SweepRow], reference: f64) -> Vec<String> {
    let resonance = |pair: &[SweepRow]| {
        let (a, b) = (pair[0].impedance.complex()?, pair[1].impedance.complex()?);
        let share = Some(a.im / (a.im - b.im)).filter(|_| (a.im < 0.0) != (b.im < 0.0))?;
        let frequency = pair[0].frequency + share * (pair[1].frequency - pair[0].frequency);
        let rounded = significant(frequency, 5).parse().unwrap_or(frequency);
        Some(if (b.im > a.im) == (pair[1].frequency > pair[0].frequency) {
            format!(
                "resonance near {}, with {} Ω",
                readable(rounded, "Hz"),
                significant(a.re + share * (b.re - a.re), 3)
            )
        } else {
            format!(
                "antiresonance between {} and {}",
                readable(pair[0].frequency, "Hz"),
                readable(pair[1].frequency, "Hz")
            )
        })
    };
    let best = rows
        .iter()
        .filter_map(|row| Some((row.standing_wave_ratio?, row.frequency)))
        .min_by(|a, b| a.0.total_cmp(&b.0));
    let best = best.filter(|_| rows.len() > 1).map(|(ratio, at)| {
        format!("least SWR on {reference} Ω: {} at {}", significant(ratio, 3), readable(at, "Hz"))
    });
    rows.windows(2).filter_map(resonance).take(MOST_REMARKS).chain(best).collect()
}
