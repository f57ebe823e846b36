//! An antenna at one frequency.

use std::fmt;
use std::sync::OnceLock;

use poynting_audit::{Audit, AuditOptions, audit};
use poynting_equivalence::SphericalWaves;
use poynting_formats::{FarFieldGrid, Imported, Steps};
use poynting_green::{
    Cause, Complex64, Diagnostic, DiagnosticCode, Direction, Domain, Element, FarField, Frequency, Medium,
    Sampling, Source, Tolerance,
};
use poynting_metrics::{Pattern, Report};
use poynting_theorems::Scaled;
use poynting_wires::Solution;

use crate::antenna::{Antenna, Built};
use crate::error::{ErrorKind, Result};
use crate::imports::{audit_surface, scan_has_no_audit};
use crate::options::without_effect;
use crate::second_opinion::SecondOpinion;
use crate::{balance, terminals};

/// A solver's mesh tilts a beam along z by a hair, which would leave it without its two principal planes. Within this
/// share of the peak, 0.0004 dB, the pole is the peak.
const BORESIGHT_TIE: f64 = 1e-4;

/// An [`Antenna`] at one frequency, with its currents found and scaled to the power that was asked for.
pub struct Radiation {
    antenna: Antenna,
    source: Box<dyn Source>,
    /// The currents before they were scaled, if they were solved for.
    solution: Option<Solution>,
    /// The same, if they were made from fields or a pattern.
    imported: Option<Imported>,
    /// What the file's currents were multiplied by.
    factor: f64,
    /// Those of the file and of the currents.
    known: Vec<Diagnostic>,
    /// The same, and then those of the power and of the second opinion, which take time to find.
    checked: OnceLock<Vec<Diagnostic>>,
    second_opinion: OnceLock<SecondOpinion>,
}

/// An antenna's currents as point elements, which have the same far field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurrentTable {
    /// The elements, without their images in any ground.
    pub rows: Vec<Element>,
    /// The diagnostics of the radiation, and then the table's own.
    pub diagnostics: Vec<Diagnostic>,
}

impl Antenna {
    /// The antenna at its first frequency. If it has others, a diagnostic says so.
    pub fn radiation(&self) -> Result<Radiation> {
        Radiation::new(self, self.frequencies()[0], self.other_frequencies())
    }

    /// The antenna at any frequency.
    pub fn radiation_at(&self, frequency: Frequency) -> Result<Radiation> {
        Radiation::new(self, frequency, None)
    }
}

impl fmt::Debug for Radiation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Radiation")
            .field("antenna", &self.antenna)
            .field("frequency", &self.frequency())
            .finish_non_exhaustive()
    }
}

impl Radiation {
    fn new(antenna: &Antenna, frequency: Frequency, choice: Option<Diagnostic>) -> Result<Self> {
        let Built { mut source, solution, imported, diagnostics } =
            antenna.solving().time(1, || antenna.build(frequency))?;
        let mut factor = 1.0;
        let is_lit = antenna.plane_wave().is_some();
        let idle = without_effect("power", is_lit && antenna.power().is_some(), "a plane wave has no feed");
        if let Some(watts) = antenna.power().filter(|_| !is_lit) {
            let failure = |error| antenna.error(ErrorKind::Power(error));
            factor = (watts / accepted_power(&source, antenna.tolerance()).map_err(failure)?).sqrt();
            source = Box::new(Scaled::new(source, factor).map_err(failure)?);
        }
        let known =
            antenna.diagnostics().iter().cloned().chain(choice).chain(idle).chain(diagnostics).collect();
        Ok(Self {
            antenna: antenna.clone(),
            source,
            solution,
            imported,
            factor,
            known,
            checked: OnceLock::new(),
            second_opinion: OnceLock::new(),
        })
    }

    /// The antenna.
    pub const fn antenna(&self) -> &Antenna {
        &self.antenna
    }

    /// The frequency.
    pub fn frequency(&self) -> Frequency {
        self.source.wave().frequency()
    }

    /// The source, for any field, theorem or figure of the other crates.
    pub fn source(&self) -> &dyn Source {
        &*self.source
    }

    /// The diagnostics of the file, and then those of the currents. For a deck they include the check of the power
    /// balance and the second opinion, which are made on the first call.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        if self.solution.is_none() {
            return &self.known;
        }
        self.checked.get_or_init(|| {
            let mut diagnostics = self.known.clone();
            if self.antenna.plane_wave().is_none() {
                diagnostics.extend(balance::checked(self.source()).diagnostics);
            }
            diagnostics.extend(self.second_opinion().and_then(|opinion| opinion.diagnostic(&diagnostics)));
            diagnostics
        })
    }

    fn second_opinion(&self) -> Option<&SecondOpinion> {
        let (model, solution) = self.antenna.model_in_doubt().zip(self.solution.as_ref())?;
        Some(self.second_opinion.get_or_init(|| self.antenna.second_opinion(model, solution)))
    }

    /// The far field, with its power and its peak.
    pub fn pattern(&self) -> Result<Pattern<&dyn Source>> {
        self.bare_pattern().map_err(|error| self.antenna.error(error))
    }

    pub(crate) fn bare_pattern(&self) -> poynting_green::Result<Pattern<&dyn Source>> {
        if let Some((pole, tolerance)) = self.boresight() {
            return Ok(Pattern::new(self.source(), tolerance)?.with_beam(pole));
        }
        let pattern = Pattern::new(self.source(), self.antenna.tolerance())?;
        Ok(beam(&self.known).into_iter().fold(pattern, Pattern::with_beam))
    }

    /// Every figure. Its diagnostics and warnings are those of this radiation, and then the figures' own.
    pub fn report(&self) -> Result<Report> {
        self.antenna.unless_cancelled(self.with_second_opinion(self.unchecked_report()?))
    }

    /// An [`unchecked_report`](Self::unchecked_report), with what that leaves out.
    #[doc(hidden)]
    pub fn with_second_opinion(&self, mut report: Report) -> Report {
        if let Some(opinion) = self.second_opinion() {
            report.diagnostics.extend(opinion.diagnostic(&report.diagnostics));
            report.second_opinion = opinion.figures();
            report.warnings = Diagnostic::sentences(&report.diagnostics);
        }
        report
    }

    /// The report without the second opinion, which takes longer than all the rest.
    #[doc(hidden)]
    pub fn unchecked_report(&self) -> Result<Report> {
        let mut report = self.figures().map_err(|error| self.antenna.error(error))?;
        // The report knows the source's warnings only as sentences.
        report.diagnostics.retain(|diagnostic| diagnostic.code() != DiagnosticCode::Source);
        report.diagnostics.splice(0..0, self.known.iter().cloned());
        report.warnings = Diagnostic::sentences(&report.diagnostics);
        if let Some(imported) = &self.imported {
            (report.data_error, report.is_size_known) =
                (imported.error(), matches!(imported, Imported::Surface(_)));
        }
        // The ports stay as the deck has them, and those at the antenna come beside them.
        if let Some(solution) = &self.solution {
            report.solver = Some(terminals::figures(solution, report.gain));
            let pairs = solution.feeds().iter().zip(solution.antenna_feeds()).enumerate();
            for (port, (own, _)) in pairs.filter(|(_, (own, at_antenna))| own != at_antenna) {
                let at_antenna = std::mem::replace(&mut report.impedances[port], terminals::impedance(own));
                report.antenna_impedances.push((port, at_antenna));
            }
        }
        Ok(report)
    }

    fn figures(&self) -> poynting_green::Result<Report> {
        let (source, tolerance) = (self.source(), self.antenna.tolerance());
        if let Some(wave) = self.antenna.plane_wave() {
            let field = wave.field().map(Complex64::norm);
            return Report::of_scatterer(source, wave.arrives_from(), field[0].hypot(field[1]), tolerance);
        }
        if let Some((pole, tolerance)) = self.boresight() {
            return Report::with_beam(source, pole, tolerance);
        }
        let (Some(beam), Some(lobe)) =
            (beam(&self.known), grating_direction(&self.known, ["theta_deg", "phi_deg"]))
        else {
            return Report::new(source, tolerance);
        };
        // A lobe as high as the peak is no sidelobe to a pattern, but a grating lobe is one.
        let mut report = Report::with_beam(source, beam, tolerance)?;
        if let Some(peak) = report.peak {
            let level = |direction| {
                Ok::<_, poynting_green::Error>(source.far_field(direction, tolerance)?.value.norm_squared())
            };
            let top = level(peak.direction)?;
            if level(beam)?.min(level(lobe)?) >= (1.0 - 1e-6) * top {
                report.sidelobe_db = Some(0.0);
            }
        }
        Ok(report)
    }

    /// Checks the fields against Maxwell's equations. For a closed surface of fields, that is the check that they
    /// vanish inside.
    pub fn audit(&self) -> Result<Audit> {
        let name = self.antenna.path().file_name().unwrap_or_default().to_string_lossy();
        let options = AuditOptions::default().with_subject(name).with_tolerance(self.antenna.tolerance());
        let found = match &self.imported {
            Some(Imported::Surface(surface)) => Ok(audit_surface(surface, None)),
            Some(Imported::Waves(waves)) => audit(&waves.denoised(), options),
            Some(Imported::Grounded(waves)) => audit(&waves.free_space_waves().denoised(), options),
            Some(_) => Err(scan_has_no_audit()),
            None => audit(self.source(), options),
        };
        found.map_err(|error| self.antenna.error(error))
    }

    /// The far field on ranges of θ and φ in degrees, for another program.
    pub fn far_field_grid(&self, theta: Steps, phi: Steps) -> Result<FarFieldGrid> {
        let grid =
            FarFieldGrid::new(&self.pattern()?, theta, phi).map_err(|error| self.antenna.error(error))?;
        Ok(self.antenna.in_own_scale(if self.has_samples() {
            grid.with_values(|direction| self.sample(direction))
        } else {
            grid
        }))
    }

    /// The currents that were solved for, and what they were multiplied by.
    #[doc(hidden)]
    pub fn solution(&self) -> Option<(&Solution, f64)> {
        Some((self.solution.as_ref()?, self.factor))
    }

    pub(crate) const fn has_samples(&self) -> bool {
        matches!(self.imported, Some(Imported::Waves(_)))
    }

    /// A pattern file's own value in a direction. Tables and exports have those, so that converting a file changes nothing.
    pub(crate) fn sample(&self, direction: Direction) -> Option<FarField> {
        let Some(Imported::Waves(waves)) = &self.imported else { return None };
        Some(waves.sample(direction)? * Complex64::from(self.factor))
    }

    /// For another program's pattern whose peak is as good as on a pole, that pole and the tolerance within which it is.
    fn boresight(&self) -> Option<(Direction, Tolerance)> {
        let tolerance = Tolerance::new(BORESIGHT_TIE.max(self.antenna.tolerance().value()))
            .ok()
            .filter(|_| self.has_samples())?;
        let pattern = Pattern::new(self.source(), self.antenna.tolerance()).ok()?;
        let peak = pattern.peak().ok()?;
        let pole = if peak.direction.unit().z < 0.0 { -Direction::Z } else { Direction::Z };
        let is_as_good = pattern.directivity(pole).ok()? >= (1.0 - 0.9 * BORESIGHT_TIE) * peak.directivity;
        (is_as_good && peak.direction.angle_to(pole) < 0.1).then_some((pole, tolerance))
    }

    /// The spherical waves about the origin that give its pattern, with its losses.
    pub fn spherical_waves(&self) -> Result<SphericalWaves> {
        let expand = || {
            let (source, tolerance) = (self.source(), self.antenna.tolerance());
            let waves = SphericalWaves::from_far_field(source, tolerance)?;
            let radiated = waves.radiated_power();
            waves.with_efficiency((radiated / (radiated + source.loss_power())).min(1.0))
        };
        expand().map_err(|error| self.antenna.error(error))
    }

    /// The currents, as the rows of a table that can be read back.
    pub fn current_table(&self) -> Result<CurrentTable> {
        let (alone, sampling) = (self.currents_alone()?, Sampling::new(self.antenna.tolerance()));
        let rows = Scaled::new(alone, self.factor).and_then(|scaled| scaled.elements(sampling));
        let is_in_free_space =
            self.source.domain() == Domain::AllSpace && self.source.wave().medium() == Medium::FREE_SPACE;
        let left_out = (!is_in_free_space).then(|| Cause::CurrentsAlone {}.into());
        Ok(CurrentTable {
            rows: rows.map_err(|error| self.antenna.error(error))?,
            diagnostics: self.diagnostics().iter().cloned().chain(left_out).collect(),
        })
    }

    /// The file's own currents, without any ground.
    pub(crate) fn currents_alone(&self) -> Result<Box<dyn Source>> {
        match (&self.solution, &self.imported) {
            (Some(solution), _) => Ok(Box::new(solution.currents_alone())),
            (_, Some(imported)) => imported.source().map_err(|error| self.antenna.error(error)),
            _ => self.antenna.prescribed_currents(self.frequency()),
        }
    }
}

/// The beam of an array that has a grating lobe, which would otherwise have an equal claim to be the peak.
pub(crate) fn beam(diagnostics: &[Diagnostic]) -> Option<Direction> {
    grating_direction(diagnostics, ["beam_theta_deg", "beam_phi_deg"])
}

fn grating_direction(diagnostics: &[Diagnostic], [theta, phi]: [&str; 2]) -> Option<Direction> {
    let lobe = diagnostics.iter().find(|diagnostic| diagnostic.code() == DiagnosticCode::GratingLobe)?;
    Direction::from_degrees(lobe.number(theta)?, lobe.number(phi)?).ok()
}

/// The power that a source's feeds accept, in watts.
fn accepted_power(source: &dyn Source, tolerance: Tolerance) -> poynting_green::Result<f64> {
    match source.input_power(tolerance)?.filter(|&power| power > 0.0) {
        Some(power) => Ok(power),
        None => Pattern::unsampled(source, tolerance).map(|pattern| pattern.input_power()),
    }
}
