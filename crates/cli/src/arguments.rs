//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use poynting::study::{self, PatternColumn, SweepColumn, SweepFigure};
use poynting::wires::Method;

const EXAMPLES: &str = "\
Examples:
  poynting report dipole.toml
  poynting report yagi.nec -o yagi.html
  poynting report yagi.nec --method galerkin --accuracy 0.1%
  poynting pattern currents.csv --frequency 145MHz --theta 90 -o cut.svg
  poynting field dipole.toml --x -2:2:0.05 --y 0.1 --z -2:2:0.05 --power 100W -o near.png
  poynting sweep yagi.nec --frequency 140MHz:150MHz:0.5MHz -o yagi.s1p
  poynting optimize yagi.nec --vary director=400mm:480mm --maximize gain_dbi --require 'swr<=2' -o better.nec
  poynting view yagi.nec
  poynting pattern horn.ffs --frequency 10GHz -o horn.sph
  poynting audit solver-export.csv --frequency 2.4GHz --accuracy 1%

A RANGE is VALUE or START:STOP:STEP, both ends included, or a list of them such as 0,1,2,5:90:5.
Values take units: 146MHz, 2.5cm, 0.5lambda.
Exit status: 0 done, 1 an audit failed or a requirement is missed, 2 bad input or usage, 3 an audit could not decide.";

/// Antenna fields, patterns and figures from scenes, NEC decks, tables, and other programs' fields and patterns.
#[derive(Parser)]
#[command(name = "poynting", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print an antenna's figures: power, gain, beamwidths, impedances
    #[command(
        after_help = "Examples:\n  poynting report dipole.toml --json\n  poynting report yagi.nec --set director=0.44 -o yagi.html"
    )]
    Report(Report),
    /// Write the far field on a grid of directions
    #[command(
        after_help = "Examples:\n  poynting pattern yagi.nec --theta 90 --phi -180:180:5\n  poynting pattern yagi.nec -o yagi.png"
    )]
    Pattern(Pattern),
    /// Write E and H at points
    #[command(
        after_help = "Examples:\n  poynting field dipole.toml --at 1,0,0.5lambda\n  poynting field dipole.toml --x -2:2:0.05 --y 0.1 --z -2:2:0.05 -o near.png"
    )]
    Field(Field),
    /// Write impedance, SWR and gain against frequency
    #[command(
        after_help = "Examples:\n  poynting sweep yagi.nec\n  poynting sweep yagi.nec --frequency 140MHz:150MHz:0.5MHz --reference 75 -o swr.svg"
    )]
    Sweep(Sweep),
    /// Check a source, or another program's table of fields, against Maxwell's equations
    #[command(
        after_help = "Examples:\n  poynting audit dipole.toml\n  poynting audit solver-export.csv --frequency 2.4GHz --permittivity 4.4 --json"
    )]
    Audit(Audit),
    /// Write the currents as a table that can be read back, or draw them
    #[command(after_help = "Example:\n  poynting currents yagi.nec -o yagi.csv")]
    Currents(Currents),
    /// Vary a deck's symbols for the best figure over a band, and write the changed deck. FILE must be a deck
    #[command(
        after_help = "Example:\n  poynting optimize yagi.nec --vary director=400mm:480mm --vary ahead=0.1:0.6 --maximize gain_dbi \\\n      --require 'swr<=1.5' --require 'front_to_back_db>=20' --toward 90,0 -o better.nec"
    )]
    Optimize(Optimize),
    /// Show the report as a live page in the browser, with a slider for each symbol
    #[command(
        after_help = "Examples:\n  poynting view yagi.nec\n  poynting view horn.ffs --port 8080 --no-open"
    )]
    View(View),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(poynting completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// What every command takes.
#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Common {
    /// A scene (.toml), a NEC deck (.nec, .inp), a table of currents or fields (.csv), or a pattern (.ffd, .ffs, .ffe, .cut,
    /// .sph, .msi, .pln, .txt)
    #[arg(value_hint = ValueHint::FilePath, help_heading = "Arguments")]
    pub(crate) file: PathBuf,
    /// The frequency, such as 146MHz; a range for a sweep. A table needs it, as do some patterns
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) frequency: Option<String>,
    /// Scale the currents to this accepted power, such as 100W or 30dBm
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) power: Option<String>,
    /// The relative error allowed, from 1e-14 to 0.1 [default: 1e-9]
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) tolerance: Option<String>,
    /// The number of threads [default: every core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Print the time spent reading, computing and writing; `full` also shows the solve apart from the figures
    #[arg(long, value_name = "DETAIL", num_args = 0..=1, require_equals = true, default_missing_value = "brief")]
    pub(crate) timings: Option<Timings>,
    /// Which run of a deck, or which of a file's patterns, counted from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) run: Option<u32>,
    /// Override a symbol of a deck; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub(crate) set: Vec<String>,
    /// How a deck is solved [default: nec2, or what the deck's comment asks for]
    #[arg(long, value_parser = one_of(Method::ALL, Method::name))]
    pub(crate) method: Option<Method>,
    /// The relative error allowed in a galerkin solution, from 0.0001% to 10% [default: 0.5%]. For the audit of a table of
    /// fields, the accuracy that their maker claims
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) accuracy: Option<String>,
    /// Do not check an nec2 result against galerkin
    #[arg(long)]
    pub(crate) no_second_opinion: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Timings {
    Brief,
    Full,
}

#[derive(Args)]
pub(crate) struct Report {
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Write to a file: .txt, .json, .html, .svg or .png
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Pattern {
    /// Degrees from +z [default: 0:180:1]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) theta: Option<String>,
    /// Degrees from +x towards +y [default: 0:359:1, or 0:360:1 for .ffd and .ffs]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) phi: Option<String>,
    /// Further columns of the table, with commas between
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', value_parser = one_of(PatternColumn::ALL, PatternColumn::name))]
    pub(crate) with: Vec<PatternColumn>,
    /// Write to a file: .csv, .svg, .png, .msi, .ffd, .ffs, .cut or .sph
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("where").required(true).multiple(true).args(["at", "points", "x", "y", "z"]))]
pub(crate) struct Field {
    /// A point; may be repeated
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, conflicts_with_all = ["points", "x", "y", "z"])]
    pub(crate) at: Vec<String>,
    /// A table of points, with columns x,y,z
    #[arg(long, value_name = "TABLE", value_hint = ValueHint::FilePath, conflicts_with_all = ["x", "y", "z"])]
    pub(crate) points: Option<PathBuf>,
    /// The grid's x [default: 0]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) x: Option<String>,
    /// The grid's y [default: 0]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) y: Option<String>,
    /// The grid's z, which runs fastest [default: 0]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) z: Option<String>,
    /// Write to a file: .csv, .svg or .png
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Sweep {
    /// The line's impedance, for SWR and S-parameters
    #[arg(long, value_name = "OHMS", default_value_t = study::Sweep::DEFAULT_REFERENCE.to_string(), allow_hyphen_values = true)]
    pub(crate) reference: String,
    /// Further columns of the table, with commas between
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', value_parser = one_of(SweepColumn::ALL, SweepColumn::name))]
    pub(crate) with: Vec<SweepColumn>,
    /// Write to a file: .csv, .svg, .png, or Touchstone (.s1p, .s2p, …)
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Audit {
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// The relative permittivity around a table [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) permittivity: Option<String>,
    /// The relative permeability around a table [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) permeability: Option<String>,
    /// The conductivity around a table, in S/m [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) conductivity: Option<String>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Currents {
    /// Write to a file: .csv, .svg or .png
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("goal").required(true).args(["maximize", "minimize"]))]
pub(crate) struct Optimize {
    /// A symbol and its bounds, written as in the deck; may be repeated
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    pub(crate) vary: Vec<String>,
    /// The figure whose least value over the frequencies is to be greatest
    #[arg(long, visible_alias = "maximise", value_name = "FIGURE", value_parser = one_of(SweepFigure::ALL, SweepFigure::name))]
    pub(crate) maximize: Option<SweepFigure>,
    /// The figure whose greatest value is to be least
    #[arg(long, visible_alias = "minimise", value_name = "FIGURE", hide_possible_values = true, value_parser = one_of(SweepFigure::ALL, SweepFigure::name))]
    pub(crate) minimize: Option<SweepFigure>,
    /// A limit for every frequency, such as 'swr<=1.5' or 'front_to_back_db>=20'; may be repeated
    #[arg(long, value_name = "FIGURE<=VALUE")]
    pub(crate) require: Vec<String>,
    /// Take the gain and the front in this direction, in degrees [default: at the peak]
    #[arg(long, value_name = "THETA,PHI", allow_hyphen_values = true)]
    pub(crate) toward: Option<String>,
    /// The line's impedance, for SWR and realized gain
    #[arg(long, value_name = "OHMS", default_value_t = study::Sweep::DEFAULT_REFERENCE.to_string(), allow_hyphen_values = true)]
    pub(crate) reference: String,
    /// Search for about so long [default: until it no longer improves, or for a minute]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(crate) seconds: Option<String>,
    /// Evaluate at most so many designs. A seed then always gives the same result
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) evaluations: Option<u32>,
    /// Chooses the random numbers of the wide search
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// The deck to write: .nec or .inp
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct View {
    /// The port on this computer's loopback address [default: any free one]
    #[arg(long, value_name = "N")]
    pub(crate) port: Option<u16>,
    /// Only print the page's address, and do not open a browser
    #[arg(long)]
    pub(crate) no_open: bool,
    /// The line's impedance, for SWR and the Smith chart
    #[arg(long, value_name = "OHMS", default_value_t = study::Sweep::DEFAULT_REFERENCE.to_string(), allow_hyphen_values = true)]
    pub(crate) reference: String,
    #[command(flatten)]
    pub(crate) common: Common,
}

/// Reads one of `all` by its name.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named =
        move |text: String| all.iter().copied().find(|&item| name(item) == text).ok_or("no such name");
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(named)
}
