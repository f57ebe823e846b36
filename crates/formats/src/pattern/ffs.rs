//! CST's far-field source. Its values stand in a fixed order, between comments.

use poynting_green::Vector;

use super::block::{Block, Data, Table};
use super::limits::{MOST_PATTERNS, POSITIVE};
use super::lines::{Line, Lines};
use super::rows::{self, Row};
use crate::error::Result;

const ROW: &str = "φ, θ, and the real and imaginary parts of E_θ and of E_φ";

fn skip_comments(lines: &mut Lines<'_>) {
    while lines.next_if(|line| line.text.starts_with("//")).is_some() {}
}

fn entry<'a, const N: usize>(lines: &mut Lines<'a>, what: &str) -> Result<(Line<'a>, [f64; N])> {
    skip_comments(lines);
    let line = lines.expect(what)?;
    let line = Line { text: line.text.split("//").next().unwrap_or_default(), ..line };
    Ok((line, line.numbers(what)?))
}

pub(super) fn read(mut lines: Lines<'_>) -> Result<Vec<Block>> {
    let (line, [version]) = entry(&mut lines, "the version")?;
    if !(2.0..4.0).contains(&version) {
        return Err(line
            .error(format_args!("version {version} is not read"))
            .with_help("export the source as version 3.0"));
    }
    skip_comments(&mut lines);
    let kind = lines.expect("the data type")?;
    if !kind.starts_with("farfield") {
        return Err(kind
            .error("only the data type `Farfield` is read")
            .with_help("export the far field itself, and not its multipoles"));
    }
    let (line, [count]) =
        if version < 3.0 { (kind, [1.0]) } else { entry(&mut lines, "the number of frequencies")? };
    let count = line.count(count, "the number of frequencies", 1, MOST_PATTERNS)?;
    let centre = Vector::from(entry::<3>(&mut lines, "the position")?.1);
    let ((_, z), (line, x)) = (entry::<3>(&mut lines, "the z axis")?, entry::<3>(&mut lines, "the x axis")?);
    let axes = rows::axes(z.into(), x.into()).map_err(|error| line.error(error))?;

    let mut headings = Vec::new();
    for _ in 0..count {
        // CST writes −1 for a power that it does not know.
        let mut power =
            |what: &str| entry(&mut lines, what).map(|(_, [watts])| Some(watts).filter(|&watts| watts > 0.0));
        let powers =
            [power("the radiated power")?, power("the accepted power")?, power("the stimulated power")?];
        let (line, [hertz]) = entry(&mut lines, "the frequency")?;
        headings
            .push((powers, Some(hertz).filter(|&hertz| hertz > 0.0).ok_or_else(|| line.error(POSITIVE))?));
    }
    let mut block = |([radiated, accepted, _], hertz): ([Option<f64>; 3], f64)| {
        let (line, [phis, thetas]) = entry(&mut lines, "the counts of φ and θ")?;
        rows::check_size(line.number, phis * thetas)?;
        let counts = [
            line.count(thetas, "the count of θ", 1, 1_000_000)?,
            line.count(phis, "the count of φ", 1, 1_000_000)?,
        ];
        skip_comments(&mut lines);
        let row = |_| {
            let line = lines.expect(ROW)?;
            let [phi, theta, parts @ ..] = line.numbers::<6>(ROW)?;
            Ok(Row { line: line.number, angles: [theta, phi], far: rows::far_field(&parts) })
        };
        let table =
            rows::table(line.number, &(0..counts[0] * counts[1]).map(row).collect::<Result<Vec<_>>>()?)?;
        Ok(Block {
            radiated,
            accepted,
            ..Block::new(line.number, Some(hertz), Data::Grid(Table { axes, centre, ..table }))
        })
    };
    let blocks = headings.into_iter().map(&mut block).collect::<Result<_>>()?;
    skip_comments(&mut lines);
    lines.expect_end().map(|()| blocks)
}
