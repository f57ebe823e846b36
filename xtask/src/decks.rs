//! Runs a folder of NEC decks and scores them against its `index.tsv`.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, ensure};
use poynting_formats::{Deck, Run};
use poynting_green::{Complex64, DirectionGrid, Source, Tolerance};
use poynting_wires::{Ground, Kernel, Solution};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A folder with an index.tsv, whose columns include deck, ground, cards, resistance_ohm and reactance_ohm.
    folder: PathBuf,
    /// Also time nec2c on the decks with Sommerfeld ground.
    #[arg(long)]
    nec2c: bool,
}

/// One line of the index.
struct Entry {
    name: String,
    ground: String,
    cards: Vec<String>,
    /// At the first source and the first frequency.
    reference: Option<Complex64>,
}

impl Entry {
    fn has(&self, cards: &[&str]) -> bool {
        self.cards.iter().any(|card| cards.contains(&card.as_str()))
    }

    fn has_patches(&self) -> bool {
        self.has(&["SP", "SM", "SC"])
    }

    fn is_over_soil(&self) -> bool {
        ["GN0", "GN2", "GN3"].iter().any(|kind| self.ground.contains(kind))
    }
}

/// The first run of a deck, solved at its first frequency.
struct Solved {
    run: Run,
    solution: Solution,
    seconds: f64,
}

pub(crate) fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let entries = index(&arguments.folder)?;
    let [mut free, mut soil] =
        [Agreement::new("free space and perfect ground", 0.02), Agreement::new("soil", 0.03)];
    let (mut eligible, mut results, mut timed, mut ours, mut theirs) = (0, 0, 0, 0.0, 0.0);
    for entry in &entries {
        let path = arguments.folder.join(&entry.name);
        let outcome =
            solve(&std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?);
        match &outcome {
            Ok(solved) => check_finite(&solved.solution).with_context(|| entry.name.clone())?,
            Err(error) => println!("{}: refused: {error}", entry.name),
        }
        if entry.has(&["EX"]) && !entry.has_patches() && !entry.has(&["GF"]) {
            eligible += 1;
            results += usize::from(outcome.is_ok());
        }
        if let Some(reference) = entry.reference.filter(|_| !entry.has_patches()) {
            let found = outcome.as_ref().ok().and_then(|solved| solved.solution.feeds().first()?.impedance());
            if entry.is_over_soil() { &mut soil } else { &mut free }.add(&entry.name, found, reference);
        }
        if let Ok(solved) = outcome
            && arguments.nec2c
            && entry.ground.contains("GN2")
            && let Some(seconds) = time_nec2c(&solved)?
        {
            (timed, ours, theirs) = (timed + 1, ours + solved.seconds, theirs + seconds);
        }
    }
    println!();
    free.print();
    soil.print();
    println!("with a source, and no patches or GF: {} give a result", share(results, eligible));
    if timed > 0 {
        println!(
            "{timed} Sommerfeld decks: {ours:.2} s against nec2c's {theirs:.2} s, {:.1} times as fast",
            theirs / ours
        );
    }
    Ok(ExitCode::SUCCESS)
}

fn index(folder: &Path) -> anyhow::Result<Vec<Entry>> {
    let path = folder.join("index.tsv");
    let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let header = lines.next().context("the index is empty")?;
    let entry = |line: &str| {
        let cells: HashMap<_, _> = header.split('\t').zip(line.split('\t')).collect();
        let cell =
            |name| cells.get(name).copied().with_context(|| format!("the index has no `{name}` in: {line}"));
        let number =
            |name| cells.get(name).filter(|cell| !cell.is_empty()).map(|cell| cell.parse()).transpose();
        Ok(Entry {
            name: cell("deck")?.into(),
            ground: cell("ground")?.into(),
            cards: cell("cards")?.split(' ').map(String::from).collect(),
            reference: number("resistance_ohm")?
                .zip(number("reactance_ohm")?)
                .map(|(re, im)| Complex64::new(re, im)),
        })
    };
    lines.map(entry).collect()
}

fn solve(bytes: &[u8]) -> anyhow::Result<Solved> {
    let start = Instant::now();
    let run = Deck::parse(&String::from_utf8_lossy(bytes), &[])?.runs()[0].clone();
    let solution = run.model().solve(run.frequencies()[0])?;
    Ok(Solved { seconds: start.elapsed().as_secs_f64(), run, solution })
}

fn check_finite(solution: &Solution) -> anyhow::Result<()> {
    let grid = DirectionGrid::from_degrees([0.0, 45.0, 90.0], [0.0, 100.0])?;
    let pattern: f64 =
        solution.far_field_grid(&grid, Tolerance::DEFAULT)?.value.iter().map(|field| field.norm()).sum();
    let currents: f64 = solution.segments().map(|segment| segment.current.norm()).sum();
    ensure!((pattern + currents + solution.loss_power()).is_finite(), "the solution is not finite");
    Ok(())
}

fn share(part: usize, whole: usize) -> String {
    format!("{part} of {whole} ({:.1}%)", 100.0 * part as f64 / whole.max(1) as f64)
}

/// How far the impedances of a group of decks are from their references, as shares of |Z|.
struct Agreement {
    group: &'static str,
    limit: f64,
    deviations: Vec<f64>,
}

impl Agreement {
    const fn new(group: &'static str, limit: f64) -> Self {
        Self { group, limit, deviations: Vec::new() }
    }

    /// A deck that gives no impedance counts as a miss.
    fn add(&mut self, name: &str, found: Option<Complex64>, reference: Complex64) {
        let deviation = found.map_or(f64::INFINITY, |found| (found - reference).norm() / reference.norm());
        if let Some(found) = found.filter(|_| !(deviation <= self.limit)) {
            println!("{name}: {:.1}% off: {found:.3} Ω for {reference:.3} Ω", 100.0 * deviation);
        }
        self.deviations.push(deviation);
    }

    fn print(mut self) {
        self.deviations.sort_by(f64::total_cmp);
        let within = self.deviations.iter().filter(|&&deviation| deviation <= self.limit).count();
        if let Some(median) = self.deviations.get(self.deviations.len() / 2) {
            let score = share(within, self.deviations.len());
            println!(
                "{}: {score} within {}% of |Z|; median {:.3}%",
                self.group,
                100.0 * self.limit,
                100.0 * median
            );
        }
    }
}

/// The time that nec2c takes for the same segments, kernel, soil and frequency, unless it gives no result.
/// It is spared the loads, the networks and all feeds but one.
fn time_nec2c(solved: &Solved) -> anyhow::Result<Option<f64>> {
    let (model, solution) = (solved.run.model(), &solved.solution);
    let Some(soil) = model.ground().as_ref().and_then(Ground::medium) else { return Ok(None) };
    let mut deck = String::from("CE\n");
    for segment in model.segments() {
        let numbers = segment.start.iter().chain(&segment.end).chain([&segment.radius]);
        writeln!(
            deck,
            "GW 1 1 {}",
            numbers.map(|number| format!("{number:.8e}")).collect::<Vec<_>>().join(" ")
        )?;
    }
    writeln!(deck, "GE 1\nPT -1\nEK {}", if model.kernel() == Kernel::Extended { 0 } else { -1 })?;
    writeln!(deck, "GN 2 0 0 0 {} {}", soil.relative_permittivity(), soil.conductivity())?;
    writeln!(deck, "EX 0 1 {} 0 1", solution.feeds().first().map_or(0, |feed| feed.segment) + 1)?;
    writeln!(deck, "FR 0 1 0 0 {}\nXQ\nEN", solution.frequency().hertz() / 1e6)?;

    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("in.nec"), deck)?;
    let start = Instant::now();
    Command::new("nec2c")
        .args(["-iin.nec", "-oout.txt"])
        .current_dir(&folder)
        .output()
        .context("cannot start nec2c")?;
    let seconds = start.elapsed().as_secs_f64();
    let output = std::fs::read_to_string(folder.path().join("out.txt"))?;
    Ok(output.contains("ANTENNA INPUT PARAMETERS").then_some(seconds))
}
