//! The values of flags, read into what the libraries take.

use poynting::formats::{Quantity, Values};
use poynting::prelude::{Frequency, Model, Tolerance};
use poynting::study::Options;

use crate::arguments::Common;
use crate::console::Console;
use crate::failure::{Failure, Result};

pub(crate) fn value(flag: &str, text: &str, quantity: Quantity) -> Result<f64> {
    quantity.parse(text).map_err(|error| Failure::in_flag(flag, error))
}

pub(crate) fn positive(flag: &str, text: &str, quantity: Quantity) -> Result<f64> {
    Some(value(flag, text, quantity)?)
        .filter(|&value| value > 0.0)
        .ok_or_else(|| Failure::in_flag(flag, format_args!("`{text}` must be above zero")))
}

/// A RANGE.
pub(crate) fn range(flag: &str, text: &str, quantity: Quantity, console: &Console) -> Result<Values> {
    let range = Values::parse(text, quantity).map_err(|error| Failure::in_flag(flag, error))?;
    console.warn_in_words((!range.reaches_stop()).then(|| {
        format!("--{flag}: no whole number of steps reaches the stop of `{text}`, so it ends before it")
    }));
    Ok(range)
}

/// Refuses a `--with` that names a column twice.
pub(crate) fn distinct_columns<T: Copy + PartialEq>(
    columns: &[T],
    name: fn(T) -> &'static str,
) -> Result<()> {
    let repeated = columns.iter().enumerate().find(|&(index, column)| columns[..index].contains(column));
    repeated.map_or(Ok(()), |(_, &column)| {
        Err(Failure::in_flag("with", format_args!("it names {} twice", name(column))))
    })
}

/// Says that a flag has no effect, if `is_idle`.
pub(crate) fn warn_if_idle(flag: &str, is_idle: bool, reason: &str, console: &Console) {
    console.warn_in_words(is_idle.then(|| format!("--{flag}: it has no effect, since {reason}")));
}

/// The flags that every command takes.
pub(crate) fn options(common: &Common, console: &Console) -> Result<Options> {
    let mut options = Options::new();
    if let Some(text) = &common.tolerance {
        let tolerance = Tolerance::new(value("tolerance", text, Quantity::Number)?);
        options = options.with_tolerance(tolerance.map_err(|error| Failure::in_flag("tolerance", error))?);
    }
    if let Some(text) = &common.frequency {
        options = options.with_frequencies(frequencies(text, console)?);
    }
    if let Some(text) = &common.power {
        options = options.with_power(positive("power", text, Quantity::Power)?);
    }
    if let Some(run) = common.run {
        options = options.with_run(run as usize);
    }
    if let Some(method) = common.method {
        options = options.with_method(method);
    }
    if let Some(text) = &common.accuracy {
        options = options.with_accuracy(accuracy(text)?);
    }
    if common.no_second_opinion {
        options = options.without_second_opinion();
    }
    for text in &common.set {
        let assignment = text.split_once('=');
        let (name, value) =
            assignment.ok_or_else(|| Failure::in_flag("set", format_args!("`{text}` is not NAME=VALUE")))?;
        options = options.with_symbol(name, value);
    }
    Ok(options)
}

/// A share, or a percentage with its sign.
fn accuracy(text: &str) -> Result<f64> {
    let (number, scale) = text.trim_end().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    // The division may miss a limit by its last bit.
    let share = value("accuracy", number, Quantity::Number)? / scale;
    let within = share.clamp(*Model::ACCURACIES.start(), *Model::ACCURACIES.end());
    if (share / within - 1.0).abs() < 1e-12 {
        return Ok(within);
    }
    Err(Failure::in_flag(
        "accuracy",
        format_args!("`{text}` is not between 0.0001% and 10%; half a percent is 0.5% or 0.005"),
    ))
}

fn frequencies(text: &str, console: &Console) -> Result<Vec<Frequency>> {
    let range = range("frequency", text, Quantity::Frequency, console)?;
    if range.count() > Options::MAX_FREQUENCIES {
        let (count, limit) = (range.count(), Options::MAX_FREQUENCIES);
        return Err(Failure::in_flag(
            "frequency",
            format_args!("{count} values are past the limit of {limit}"),
        ));
    }
    let values = range.values().map(Frequency::from_hertz).collect::<poynting::Result<_>>();
    values.map_err(|error| Failure::in_flag("frequency", error))
}
