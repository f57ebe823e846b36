//! Patterns that other programs wrote.

pub(crate) mod block;
mod cst;
mod cut;
mod ffd;
mod ffe;
mod ffs;
mod limits;
mod lines;
mod msi;
mod rows;
pub(crate) mod sph;

use poynting_green::units::readable;
use poynting_green::{Cause, Diagnostic, Frequency, Wave};

use crate::error::{ReadError, Result};
use crate::imported::Imported;
use block::{Block, Data};
use lines::{Line, Lines};

/// A frequency is the file's if it is within this share of it, since files round theirs.
const SAME_FREQUENCY: f64 = 1e-4;

/// An MSI file rounds to whole megahertz.
const SAME_IN_MSI: f64 = 5e5;

/// How far down a file its kind shows.
const MOST_TITLE_LINES: usize = 100;

/// A kind of pattern file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PatternFormat {
    /// HFSS's far-field data.
    Ffd,
    /// CST's far-field source.
    Ffs,
    /// CST's text export.
    CstText,
    /// FEKO's far fields.
    Ffe,
    /// GRASP's cuts.
    Cut,
    /// TICRA's spherical waves.
    Sph,
    /// MSI/Planet.
    Msi,
}

impl PatternFormat {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Ffd, Self::Ffs, Self::CstText, Self::Ffe, Self::Cut, Self::Sph, Self::Msi];

    /// The format that a file's extension stands for, in any letter case.
    pub fn of_extension(extension: &str) -> Option<Self> {
        let known = [
            ("ffd", Self::Ffd),
            ("ffs", Self::Ffs),
            ("ffe", Self::Ffe),
            ("cut", Self::Cut),
            ("sph", Self::Sph),
            ("msi", Self::Msi),
            ("pln", Self::Msi),
        ];
        known.iter().find(|(name, _)| name.eq_ignore_ascii_case(extension)).map(|known| known.1)
    }

    /// The format of a text that shows it. HFSS's and GRASP's files do not.
    pub fn of_content(text: &str) -> Option<Self> {
        let of_line = |line: Line<'_>| {
            let signs = [
                (cst::is_heading(&line), Self::CstText),
                (msi::is_cut(&line), Self::Msi),
                (line.starts_with("// CST Farfield Source"), Self::Ffs),
                (line.starts_with("##File Type"), Self::Ffe),
            ];
            signs.iter().find(|sign| sign.0).map(|sign| sign.1)
        };
        Lines::new(&text[..text.floor_char_boundary(1 << 16)]).take(MOST_TITLE_LINES).find_map(of_line)
    }
}

/// The patterns in another program's file, at one frequency or several.
///
/// ```
/// use poynting_formats::green::{Direction, Tolerance, Wave};
/// use poynting_formats::{PatternFile, PatternFormat};
///
/// // One mode, which is that of a short dipole along z.
/// let text = "Freq [MHz]: 146\nSWE\n4 4 1 0\n\n\n\n\n\n0 0.5\n0 0 1 0\n";
/// let file = PatternFile::parse(text, PatternFormat::Sph)?;
/// let (imported, _) = file.import(Wave::free_space(file.frequencies()[0]), None)?;
/// assert!(imported.source()?.far_field(Direction::Z, Tolerance::DEFAULT)?.value.norm() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PatternFile {
    /// Never empty.
    blocks: Vec<Block>,
    frequencies: Vec<Frequency>,
}

impl PatternFile {
    /// Reads a file's text. It may have 10,000 patterns, each of 30 million directions or of degree 1,000.
    pub fn parse(text: &str, format: PatternFormat) -> Result<Self> {
        let read = match format {
            PatternFormat::Ffd => ffd::read,
            PatternFormat::Ffs => ffs::read,
            PatternFormat::CstText => cst::read,
            PatternFormat::Ffe => ffe::read,
            PatternFormat::Cut => cut::read,
            PatternFormat::Sph => sph::read,
            PatternFormat::Msi => msi::read,
        };
        let (blocks, mut frequencies) = (read(Lines::new(text))?, Vec::new());
        for block in &blocks {
            let frequency = block
                .hertz
                .map(Frequency::from_hertz)
                .transpose()
                .map_err(|error| ReadError::from(error).on_line(block.line))?;
            frequencies.extend(frequency.filter(|frequency| !frequencies.contains(frequency)));
        }
        Ok(Self { blocks, frequencies })
    }

    /// The frequencies that it names, in its own order. Some formats name none.
    pub fn frequencies(&self) -> &[Frequency] {
        &self.frequencies
    }

    /// The number of its patterns.
    pub fn count(&self) -> usize {
        self.blocks.len()
    }

    /// The pattern at a wave's frequency, with what is doubtful about it. A pattern that names no frequency takes any.
    ///
    /// Where several fit, `choice` counts among them from 1. Without it the first is taken, and a diagnostic says so.
    pub fn import(&self, wave: Wave, choice: Option<usize>) -> Result<(Imported, Vec<Diagnostic>)> {
        let (block, count) = self.block(wave.frequency(), choice)?;
        let (imported, diagnostics) =
            block.build(wave).map_err(|error| ReadError::from(error).on_line(block.line))?;
        let first =
            (count > 1 && choice.is_none()).then(|| Cause::FirstPattern { count: count as f64 }.into());
        Ok((imported, first.into_iter().chain(diagnostics).collect()))
    }

    /// Whether that pattern would be an [`Imported::Partial`], which is quicker to learn than the pattern.
    #[doc(hidden)]
    pub fn is_partial(&self, wave: Wave, choice: Option<usize>) -> Result<bool> {
        let (block, _) = self.block(wave.frequency(), choice)?;
        block.is_partial(wave).map_err(|error| ReadError::from(error).on_line(block.line))
    }

    /// Whether its fields are scaled as GRASP does it, so that a `.cut` should keep that scale.
    #[doc(hidden)]
    pub fn is_grasp_scaled(&self) -> bool {
        self.blocks.iter().all(|block| block.is_grasp_scaled)
    }

    /// The chosen block, and how many fit.
    fn block(&self, frequency: Frequency, choice: Option<usize>) -> Result<(&Block, usize)> {
        let miss = |block: &Block| block.hertz.map_or(0.0, |hertz| (hertz - frequency.hertz()).abs());
        let least = self.blocks.iter().map(miss).fold(f64::INFINITY, f64::min);
        let rounding = if matches!(self.blocks[0].data, Data::Cuts(..)) { SAME_IN_MSI } else { 0.0 };
        if least > rounding.max(SAME_FREQUENCY * frequency.hertz()) {
            let mut own: Vec<_> = self.frequencies.iter().map(|own| readable(own.hertz(), "Hz")).collect();
            if own.len() > 12 {
                own.splice(10..own.len() - 1, ["…".to_owned()]);
            }
            let error =
                ReadError::new(format!("the file has no pattern at {}", readable(frequency.hertz(), "Hz")));
            return Err(error.with_help(format!("it has {}", own.join(", "))));
        }
        let fitting: Vec<_> = self.blocks.iter().filter(|block| miss(block) == least).collect();
        let chosen = choice.unwrap_or(1).checked_sub(1).and_then(|index| fitting.get(index));
        let none = || {
            ReadError::new(format!(
                "the file has {} pattern(s) at this frequency, counted from 1",
                fitting.len()
            ))
        };
        Ok((chosen.ok_or_else(none)?, fitting.len()))
    }
}
