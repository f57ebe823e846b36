//! FEKO's far fields. Each block has keys after `#`, the names of its columns, and its rows.

use std::f64::consts::TAU;

use poynting_green::Vector;
use poynting_green::constants::VACUUM_IMPEDANCE;

use super::block::{Block, Data, Table};
use super::limits::{POSITIVE, check_count};
use super::lines::{Line, Lines};
use super::rows::{self, Row};
use crate::error::Result;

const COLUMNS: [&str; 6] = ["theta", "phi", "re(etheta)", "im(etheta)", "re(ephi)", "im(ephi)"];

struct Keys<'a>(Vec<Line<'a>>);

impl<'a> Keys<'a> {
    /// What follows a key's colon.
    fn get(&self, key: &str) -> Option<Line<'a>> {
        self.0.iter().find_map(|line| {
            let (name, value) = line.text.trim_start_matches('#').split_once(':')?;
            name.trim().eq_ignore_ascii_case(key).then_some(Line { text: value.trim(), ..*line })
        })
    }

    fn number(&self, key: &str) -> Result<Option<f64>> {
        let value = |line: Line<'_>| {
            line.numbers("its value")
                .and_then(|[value]| if value > 0.0 { Ok(value) } else { Err(line.error(POSITIVE)) })
        };
        self.get(key).map(value).transpose()
    }

    fn vector(&self, key: &str, default: Vector) -> Result<Vector> {
        let parts = |line: Line<'_>| {
            Line { text: &line.text.replace(['(', ')', ','], " "), ..line }
                .numbers::<3>("x, y and z")
                .map(Vector::from)
        };
        self.get(key).map_or(Ok(default), parts)
    }
}

pub(super) fn read(mut lines: Lines<'_>) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    loop {
        let keys =
            Keys(std::iter::from_fn(|| lines.next_if(|line| line.text.starts_with(['#', '*']))).collect());
        if let Some(kind) = keys.get("File Type").filter(|kind| !kind.starts_with("far")) {
            return Err(kind
                .error("only far fields are read from FEKO")
                .with_help("save near fields as a table"));
        }
        if lines.peek().is_none()
            && !blocks.is_empty()
            && keys.0.iter().all(|line| line.text.starts_with('*'))
        {
            return Ok(blocks);
        }
        let block = block(&keys, &mut lines)?;
        check_count(blocks.len(), block.line)?;
        blocks.push(block);
    }
}

fn block(keys: &Keys<'_>, lines: &mut Lines<'_>) -> Result<Block> {
    let first = lines.clone().expect("a row of the far field")?;
    let is_heading =
        |line: &&Line<'_>| line.text.starts_with('#') && line.text.contains('"') && !line.text.contains(':');
    let heading = keys
        .0
        .iter()
        .find(is_heading)
        .ok_or_else(|| first.error("the line with the names of the columns is missing"))?;
    let names: Vec<_> = heading
        .text
        .split('"')
        .skip(1)
        .step_by(2)
        .map(|name| name.replace([' ', '\''], "").to_lowercase())
        .collect();
    let column = |name: &str| names.iter().position(|own| own == name);
    let lacking = |name: &&str| {
        heading
            .error(format_args!("the column `{name}` is missing"))
            .with_help("export the complex E_θ and E_φ on a spherical grid")
    };
    let columns =
        COLUMNS.iter().map(|name| column(name).ok_or_else(|| lacking(name))).collect::<Result<Vec<_>>>()?;
    let total = names.iter().position(|name| {
        name.ends_with("(total)") && (name.contains("gain") || name.starts_with("directivity"))
    });
    let stated = keys
        .number("No. of Theta Samples")?
        .zip(keys.number("No. of Phi Samples")?)
        .map(|(thetas, phis)| thetas * phis);
    rows::check_size(heading.number, stated.unwrap_or(0.0))?;

    let (mut found, mut numbers, mut strongest) = (Vec::new(), vec![0.0; names.len()], (0.0, 0.0));
    let mut gains = Vec::new();
    while let Some(line) = lines.next_if(|line| !line.text.starts_with(['#', '*'])) {
        rows::check_size(line.number, found.len() as f64 + 1.0)?;
        line.fill(&mut numbers, "one for each column")?;
        let [theta, phi, parts @ ..]: [f64; 6] = std::array::from_fn(|index| numbers[columns[index]]);
        let far = rows::far_field(&parts);
        gains.extend(total.map(|total| numbers[total]));
        if let Some(total) = total.filter(|_| far.norm_squared() > strongest.0) {
            strongest = (far.norm_squared(), numbers[total]);
        }
        found.push(Row { line: line.number, angles: [theta, phi], far });
    }
    if let Some(stated) = stated.filter(|&stated| stated != found.len() as f64) {
        let error = heading
            .error(format_args!("{} rows follow, but the counts of θ and φ make {stated}", found.len()));
        return Err(error.with_help("the file may have been cut short"));
    }
    let has_sizes_only = strongest.0 == 0.0 && total.is_some();
    if has_sizes_only {
        found.iter_mut().zip(gains).for_each(|(row, gain)| row.far.theta = 10_f64.powf(gain / 20.0).into());
        strongest = (1.0, 0.0);
    }
    let [u, v] = [keys.vector("U-Vector", Vector::x())?, keys.vector("V-Vector", Vector::y())?];
    let axes = rows::axes(u.cross(&v), u).map_err(|error| heading.error(error))?;
    let centre = keys.vector("Origin", Vector::zeros())?;
    let mut block = Block::new(
        heading.number,
        keys.number("Frequency")?,
        Data::Grid(Table { axes, centre, has_sizes_only, ..rows::table(heading.number, &found)? }),
    );
    let watts = Some(strongest.0 * TAU / VACUUM_IMPEDANCE / 10_f64.powf(0.1 * strongest.1))
        .filter(|watts| watts.is_normal());
    *(if total.is_some_and(|total| names[total].contains("gain")) {
        &mut block.accepted
    } else {
        &mut block.radiated
    }) = watts;
    if let Some(efficiency) = keys.number("Efficiency").ok().flatten().filter(|_| block.accepted.is_none()) {
        block.accepted = block.radiated.map(|watts| watts / efficiency);
    }
    let is_scattered = names.iter().any(|name| name.starts_with("rcs"));
    block.assumptions.extend(is_scattered.then_some(
        "the file holds a scattered field, whose directivity and gain are given as an antenna's would be",
    ));
    Ok(block)
}
