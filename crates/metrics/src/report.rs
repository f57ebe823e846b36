use std::f64::consts::{FRAC_PI_2, PI};

use poynting_green::{
    Boundary, Cause, Complex64, Diagnostic, Direction, Error, Frequency, Impedance, Port, Result, Source,
    Tolerance, Wave, check, forward_source,
};

use crate::link::only_feed;
use crate::ports::check_port_count;
use crate::solver::SolverFigures;
use crate::{Beamwidths, Pattern, Peak, Regions, diameter, effective_area, effective_length};

/// What a structure does with a plane wave.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Scattering {
    /// The radar cross-section back towards the wave, in m², with both polarisations.
    pub cross_section: f64,
    /// The power in the loads and conductors, in watts, unless they give more than they take.
    pub load_power: Option<f64>,
}

/// Every figure of an antenna, in SI units. A figure that does not exist is `None`.
///
/// In a lossy medium the far-field figures do not exist, and a warning says why.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Report {
    /// The frequency.
    pub frequency: Frequency,
    /// The wavelength in the medium.
    pub wavelength: Option<f64>,
    /// The power that reaches the far field.
    pub radiated_power: Option<f64>,
    /// The power accepted at the feeds.
    pub input_power: Option<f64>,
    /// The power lost in conductors and loads. It is negative, with a warning, only if a load is active.
    pub loss_power: f64,
    /// The power that flows down into the soil. See [`PowerBudget`](crate::PowerBudget) for this and the next two.
    pub ground_loss: Option<f64>,
    /// Radiated plus lost power over the input, where the input is known by itself.
    pub power_balance: Option<f64>,
    /// The radiated share of the input.
    pub efficiency: Option<f64>,
    /// The peak, with its directivity.
    pub peak: Option<Peak>,
    /// For a pattern that is too little for a directivity, the direction of its highest sample in place of the peak.
    pub highest_sample: Option<Direction>,
    /// Over ground, the peak's angle above it, in radians.
    pub elevation: Option<f64>,
    /// The gain at the peak, as a ratio.
    pub gain: Option<f64>,
    /// The size of the vector effective length at the peak.
    pub effective_length: Option<f64>,
    /// λ²G/4π at the peak.
    pub effective_area: Option<f64>,
    /// The half-power widths.
    pub beamwidths: Beamwidths,
    /// See [`Pattern::sidelobe_db`].
    pub sidelobe_db: Option<f64>,
    /// See [`Pattern::front_to_back_db`].
    pub front_to_back_db: Option<f64>,
    /// See [`Pattern::back`].
    pub back: Option<Direction>,
    /// See [`Pattern::front_to_rear_db`].
    pub front_to_rear_db: Option<f64>,
    /// The figures under a plane wave, in a report that [`of_scatterer`](Self::of_scatterer) made.
    pub scattering: Option<Scattering>,
    /// Referred to the feed current. Like the two below, it needs exactly one electric port.
    pub radiation_resistance: Option<f64>,
    /// The loss in the antenna and in the soil, referred to the feed current.
    pub loss_resistance: Option<f64>,
    /// Referred to the maximum of the current's standing wave.
    pub radiation_resistance_at_maximum: Option<f64>,
    /// The greatest distance between currents, images included.
    pub diameter: f64,
    /// The field regions for that diameter.
    pub regions: Regions,
    /// Whether those two are the antenna's. A pattern or a scan that another program made does not tell its size.
    pub is_size_known: bool,
    /// For a source that is made from fields or from a pattern, the relative error that those data show. Only
    /// `poynting-study` fills this in.
    pub data_error: Option<f64>,
    /// The active impedance of each port.
    pub impedances: Vec<Impedance>,
    /// For each port of a deck that drives the antenna from a distant helper wire, its index and the impedance at the
    /// antenna. A [`Source`] does not tell of these, so only `poynting-study` fills them in.
    #[doc(hidden)]
    pub antenna_impedances: Vec<(usize, Impedance)>,
    /// For a deck, the method that solved it and its estimates of its errors. Only `poynting-study` fills this in.
    pub solver: Option<SolverFigures>,
    /// For a deck that NEC-2's method solved, what the Galerkin method gives, if it was asked.
    pub second_opinion: Option<SolverFigures>,
    /// The sentence of each of the `diagnostics`.
    pub warnings: Vec<String>,
    /// Reasons not to trust these figures, and why some are missing. The source's own come first. A [`Source`]
    /// gives them only as sentences, so here they all have the code `source`.
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Computes every figure of a source.
    pub fn new(source: &(impl Source + ?Sized), tolerance: Tolerance) -> Result<Self> {
        Self::of_antenna(&source, None, tolerance)
    }

    /// The same for an array whose beam is known. See [`Pattern::with_beam`].
    #[doc(hidden)]
    pub fn with_beam(source: &(impl Source + ?Sized), beam: Direction, tolerance: Tolerance) -> Result<Self> {
        Self::of_antenna(&source, Some(beam), tolerance)
    }

    /// The figures of a field that is scattered from a plane wave, which arrives from a direction with a peak field in
    /// V/m. There is no input power, and so no gain or efficiency. That nothing is scattered is a result too.
    pub fn of_scatterer(
        source: &(impl Source + ?Sized),
        arrives_from: Direction,
        field: f64,
        tolerance: Tolerance,
    ) -> Result<Self> {
        let mut report = Self::without_figures(&source)?;
        match Pattern::new(source, tolerance) {
            Err(Error::NoRadiation) => report.radiated_power = Some(0.0),
            pattern => report.add_shape(&pattern?, tolerance)?,
        }
        let echo = source.far_field(arrives_from, tolerance)?.value.norm()
            / check::positive("the incident field", field)?;
        let load_power = Some(report.loss_power).filter(|&watts| watts >= 0.0);
        report.diagnostics.extend(load_power.is_none().then(|| Cause::NegativeLoss {}.into()));
        report.scattering = Some(Scattering { cross_section: 4.0 * PI * echo * echo, load_power });
        report.finished(&source, tolerance)
    }

    fn of_antenna(source: &dyn Source, beam: Option<Direction>, tolerance: Tolerance) -> Result<Self> {
        let mut report = Self::without_figures(source)?;
        match Pattern::new(source, tolerance) {
            Err(error @ Error::LossyMedium(_)) => {
                report.warn(Cause::LossyMedium { reason: error.to_string() })
            }
            Err(error @ Error::Unavailable(_)) => {
                let pattern =
                    beam.into_iter().fold(Pattern::new(Unfed(source), tolerance)?, Pattern::with_beam);
                report.add_shape(&pattern, tolerance)?;
                report.add_feed(&pattern, Some(pattern.radiated_power().value), None, tolerance)?;
                report.warn(Cause::NoInputPower { reason: error.to_string() });
            }
            pattern => {
                let pattern = beam.into_iter().fold(pattern?, Pattern::with_beam);
                report.add_shape(&pattern, tolerance)?;
                report.add_input(&pattern, tolerance)?;
            }
        }
        report.finished(source, tolerance)
    }

    fn without_figures(source: &dyn Source) -> Result<Self> {
        let diagnostics =
            source.warnings().into_iter().map(|sentence| Cause::Source { sentence }.into()).collect();
        Ok(Self {
            loss_power: source.loss_power(),
            diagnostics,
            ..Self::blank(source.wave(), diameter(source))?
        })
    }

    /// A report without any figure of the field.
    #[doc(hidden)]
    pub fn blank(wave: Wave, diameter: f64) -> Result<Self> {
        Ok(Self {
            frequency: wave.frequency(),
            wavelength: wave.wavelength(),
            radiated_power: None,
            input_power: None,
            loss_power: 0.0,
            ground_loss: None,
            power_balance: None,
            efficiency: None,
            peak: None,
            highest_sample: None,
            gain: None,
            effective_length: None,
            effective_area: None,
            beamwidths: Beamwidths { elevation: None, azimuth: None },
            sidelobe_db: None,
            front_to_back_db: None,
            back: None,
            front_to_rear_db: None,
            scattering: None,
            elevation: None,
            antenna_impedances: Vec::new(),
            solver: None,
            second_opinion: None,
            radiation_resistance: None,
            loss_resistance: None,
            radiation_resistance_at_maximum: None,
            diameter,
            regions: Regions::new(&wave, diameter)?,
            is_size_known: true,
            data_error: None,
            impedances: Vec::new(),
            warnings: Vec::new(),
            diagnostics: Vec::new(),
        })
    }

    fn finished(mut self, source: &dyn Source, tolerance: Tolerance) -> Result<Self> {
        self.add_ports(source, tolerance)?;
        self.warnings = Diagnostic::sentences(&self.diagnostics);
        Ok(self)
    }

    fn warn(&mut self, cause: Cause) {
        self.diagnostics.push(cause.into());
    }

    /// The figures that need nothing but the far field.
    fn add_shape(&mut self, pattern: &Pattern<impl Source>, tolerance: Tolerance) -> Result<()> {
        let (peak, radiated, ground) =
            (pattern.peak()?, pattern.radiated_power(), pattern.source().domain().plane());
        self.radiated_power = Some(radiated.value);
        self.peak = Some(peak);
        let ground = ground.filter(|_| pattern.source().domain().boundary() != Some(Boundary::Unknown));
        self.elevation = ground.map(|plane| FRAC_PI_2 - peak.direction.angle_to(plane.normal()));
        self.beamwidths = pattern.beamwidths()?;
        self.sidelobe_db = pattern.sidelobe_db()?;
        self.back = pattern.back()?;
        self.front_to_back_db = pattern.front_to_back_db()?;
        self.front_to_rear_db = pattern.front_to_rear_db()?;
        if radiated.error > (10.0 * tolerance.value()).max(1e-10) * radiated.value {
            self.warn(Cause::InexactPower { relative_error: radiated.error / radiated.value });
        }
        Ok(())
    }

    /// The figures that refer to the input power.
    fn add_input(&mut self, pattern: &Pattern<impl Source>, tolerance: Tolerance) -> Result<()> {
        let (input, gain, budget) =
            (pattern.input_power(), pattern.peak_gain()?, pattern.power_budget(tolerance)?);
        self.input_power = Some(input);
        self.gain = Some(gain);
        self.effective_area = Some(effective_area(&pattern.source().wave(), gain)?);
        (self.ground_loss, self.power_balance, self.efficiency) =
            (budget.ground_loss, budget.balance, budget.efficiency);
        self.diagnostics.extend(budget.diagnostics);
        self.add_feed(pattern, budget.efficiency.map(|share| share * input), budget.lost, tolerance)
    }

    /// The figures that refer to the current of the only feed, from the power that is radiated and that is lost.
    fn add_feed(
        &mut self,
        pattern: &Pattern<impl Source>,
        radiated: Option<f64>,
        lost: Option<f64>,
        tolerance: Tolerance,
    ) -> Result<()> {
        let Some(Port { current, maximum_current, .. }) = only_feed(pattern.source()) else { return Ok(()) };
        self.radiation_resistance = radiated.and_then(|power| resistance(power, current));
        self.radiation_resistance_at_maximum = radiated.and_then(|power| resistance(power, maximum_current));
        self.loss_resistance = lost.and_then(|power| resistance(power, current));
        if resistance(pattern.radiated_power().value, current).is_some() {
            let length = effective_length(pattern.source(), pattern.peak()?.direction, tolerance)?;
            self.effective_length = Some(length.value.norm());
        }
        Ok(())
    }

    fn add_ports(&mut self, source: &dyn Source, tolerance: Tolerance) -> Result<()> {
        let count = source.ports().len();
        let found = check_port_count(source).and_then(|()| source.port_impedances(None, tolerance));
        self.impedances = found.unwrap_or_else(|error| {
            let reason = match error {
                Error::OnSource(_) => "a current lies on another, or on its own image".to_owned(),
                other => other.to_string(),
            };
            self.warn(Cause::NoImpedances { reason });
            vec![Impedance::default(); count]
        });
        let (Some(feed), Some(input), [impedance]) =
            (only_feed(source), self.input_power, &mut self.impedances[..])
        else {
            return Ok(());
        };
        let by_power = resistance(input, feed.current);
        if !feed.is_beside_unfed() {
            // Close to an image the reaction is nearly all reactive, and the power has more of R's digits.
            impedance.resistance = by_power;
        } else if !impedance.resistance.zip(by_power).is_some_and(|(own, all)| (own / all - 1.0).abs() < 0.01)
        {
            self.warn(Cause::UnfedCurrents {});
        }
        Ok(())
    }
}

/// A source without its input power, which leaves the figures that refer to the radiated power.
struct Unfed<S>(S);

impl<S: Source> Source for Unfed<S> {
    forward_source!(|this| this.0; wave, bounds, extent, domain, fields, far_field, far_fields, far_field_grid, ports);
}

/// 2P/|I|², unless there is no current.
fn resistance(power: f64, current: Complex64) -> Option<f64> {
    Some(2.0 * power / current.norm_sqr()).filter(|resistance| resistance.is_finite())
}
