//! MSI/Planet: keys with their values, and two cuts of the loss against the peak gain.

use std::f64::consts::FRAC_PI_2;

use super::block::{Block, Data};
use super::lines::{Line, Lines, hertz_in, number};
use crate::Quantity;
use crate::error::Result;

const ROW: &str = "an angle and its loss in dB";

/// The gain of a half-wave dipole, as the trade rounds it.
const DIPOLE_DBI: f64 = 2.15;

/// A cut may pass the stated gain by this many dB, which is often the mean over a band.
const OVER_PEAK: f64 = 2.0;

/// The most rows of one cut.
const MOST_ROWS: usize = 360_000;

/// No gain or loss is larger, in dB.
const MOST_DECIBELS: f64 = 1000.0;

fn has_key(line: &Line<'_>, key: &str) -> bool {
    line.words().next().is_some_and(|word| word.trim_end_matches([':', '=']).eq_ignore_ascii_case(key))
}

pub(super) fn is_cut(line: &Line<'_>) -> bool {
    (has_key(line, "HORIZONTAL") || has_key(line, "VERTICAL"))
        && line.words().skip(1).all(|word| number(word).is_some())
}

/// The number after a key, and the unit that follows it, with or without a blank.
fn value(line: &Line<'_>) -> Option<(f64, String)> {
    let mut words: Vec<_> = line.words().skip(1).collect();
    if words.first().is_some_and(|first| first.starts_with(['(', '['])) {
        words.rotate_left(1);
    }
    let rest = words.join(" ");
    let (digits, unit) =
        rest.split_at(rest.trim_end_matches(|c: char| c.is_alphabetic() || " ()[]".contains(c)).len());
    // A comma before three digits may group thousands.
    let is_unclear = digits.split_once(',').is_some_and(|(_, rest)| rest.len() == 3);
    Some((
        number(digits).filter(|_| !is_unclear)?,
        unit.chars().filter(|c| c.is_alphabetic()).collect::<String>().to_lowercase(),
    ))
}

fn cut(heading: &Line<'_>, lines: &mut Lines<'_>) -> Result<Vec<[f64; 2]>> {
    let stated = heading
        .words()
        .nth(1)
        .and_then(number)
        .map(|count| heading.count(count, "the number of rows", 1, MOST_ROWS))
        .transpose()?;
    let mut rows = Vec::new();
    while let Some(line) = lines.next_if(|line| !line.text.starts_with(char::is_alphabetic)) {
        let [angle, loss] = line.numbers(ROW)?;
        if angle.abs() > 720.0 || loss.abs() > MOST_DECIBELS || rows.len() > MOST_ROWS {
            return Err(line.error("the angle, the loss or the number of rows is out of range"));
        }
        rows.push([angle, loss]);
    }
    // Some files repeat the first angle at the end, and do not count it.
    let is_closed = rows.first().zip(rows.last()).is_some_and(|(first, last)| last[0] - first[0] == 360.0);
    if rows.is_empty()
        || stated.is_some_and(|stated| stated != rows.len() && !(is_closed && stated + 1 == rows.len()))
    {
        let error =
            heading.error(format_args!("{} rows follow, which is not what this line counts", rows.len()));
        return Err(error.with_help("the file may have been cut short"));
    }
    Ok(rows)
}

/// What our own comment says: the exact frequency in hertz, and whether the cuts lie where the format has them.
fn own_comment(line: &Line<'_>) -> Option<(f64, bool)> {
    let (megahertz, rest) = line.text.strip_prefix("COMMENT At ")?.split_once(" MHz. Azimuth 0 is phi = ")?;
    let is_upright = rest.starts_with("0.00 deg") && rest.trim_end().ends_with("theta = 90.00 deg");
    Some((Quantity::Frequency.parse(&format!("{megahertz}MHz")).ok()?, is_upright))
}

pub(super) fn read(mut lines: Lines<'_>) -> Result<Vec<Block>> {
    let first = lines.clone().expect("a key")?;
    let (mut gain, mut hertz, mut cuts, mut own) = (None, None, [None, None], None);
    while let Some(line) = lines.next() {
        if is_cut(&line) {
            if cuts[usize::from(has_key(&line, "VERTICAL"))].replace(cut(&line, &mut lines)?).is_some() {
                return Err(line.error("this cut stands twice").with_help("keep one antenna in a file"));
            }
        } else if has_key(&line, "GAIN") {
            gain = match value(&line).filter(|(gain, _)| gain.abs() < MOST_DECIBELS) {
                Some((gain, unit)) if unit == "dbi" => Some(gain),
                Some((gain, unit)) if ["", "db", "dbd"].contains(&unit.as_str()) => Some(gain + DIPOLE_DBI),
                _ => return Err(line.error("expected the gain, in dBd or dBi")),
            };
        } else if has_key(&line, "FREQUENCY") {
            // A band, or `n/a`, names no frequency.
            hertz = value(&line)
                .and_then(|(value, unit)| Some(value * if unit.is_empty() { 1e6 } else { hertz_in(&unit)? }))
                .filter(|&hertz| hertz > 0.0);
        } else {
            own = own.or(own_comment(&line));
        }
    }
    // Whoever has changed the frequency since may have left the comment as it was.
    let is_rounded = |&exact: &f64| hertz == Some((exact / 1e6).round() * 1e6);
    let hertz = own.map(|own| own.0).filter(is_rounded).or(hertz);
    let (Some(gain), [Some(horizontal), Some(vertical)]) = (gain, cuts) else {
        return Err(first.error("the file needs GAIN, HORIZONTAL and VERTICAL"));
    };
    let losses = || horizontal.iter().chain(&vertical).map(|row| row[1]);
    let is_negated = losses().all(|loss| loss <= 0.0) && losses().any(|loss| loss < 0.0);
    if !is_negated && losses().any(|loss| loss < -OVER_PEAK) {
        return Err(first.error("the cuts have both signs, so they are not losses against the peak gain"));
    }
    let ratio = |loss: f64| 10_f64.powf(0.1 * (gain - if is_negated { -loss } else { loss }));
    // The horizontal angle turns clockwise from above, and the vertical one down from the horizon.
    let cuts = [(&horizontal, 0.0, -1.0), (&vertical, FRAC_PI_2, 1.0)].map(|(rows, start, sense)| {
        rows.iter().map(|&[angle, loss]| (start + sense * angle.to_radians(), ratio(loss))).collect()
    });
    let mut block = Block::new(first.number, hertz, Data::Cuts(ratio(0.0), cuts));
    block.assumptions.extend(
        is_negated
            .then_some("the cuts are negative, and are taken as levels under the peak and not as losses"),
    );
    block.assumptions.extend(own.is_some_and(|own| !own.1).then_some(
        "its comment says that the cuts pass through a peak that is not along +x, but they are taken as the horizon and the plane y = 0, as the format has them",
    ));
    Ok(vec![block])
}
