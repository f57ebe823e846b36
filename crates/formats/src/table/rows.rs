//! The rows of the tables that are written.

use std::f64::consts::{LN_10, TAU};

use poynting_equivalence::PartialPattern;
use poynting_green::{
    ComplexVector, DirectionGrid, Element, Estimate, FarField, Fields, Impedance, Source, Vector, parallel,
};
use poynting_metrics::{Ellipses, Pattern, Polarization, Sense, decibels, standing_wave_ratio};

use super::columns::{CURRENTS, FIELDS};
use super::writer::push_cells;
use super::writer::sealed::Cells;

fn push_phasors(line: &mut String, phasors: [&ComplexVector; 2]) {
    push_cells(line, phasors.into_iter().flatten().flat_map(|component| [component.re, component.im]));
}

impl Cells for Element {
    fn header() -> String {
        CURRENTS.join(",")
    }

    fn push_cells(&self, line: &mut String) {
        push_cells(line, self.position.iter().copied());
        push_phasors(line, [&self.electric, &self.magnetic]);
    }
}

/// A row of a table of fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldRow {
    /// The point.
    pub point: Vector,
    /// The fields there, unless it lies on a source.
    pub fields: Option<Fields>,
}

impl FieldRow {
    /// A row.
    pub fn new(point: impl Into<Vector>, fields: Option<Fields>) -> Self {
        Self { point: point.into(), fields }
    }
}

impl Cells for FieldRow {
    fn header() -> String {
        FIELDS.join(",")
    }

    fn push_cells(&self, line: &mut String) {
        push_cells(line, self.point.iter().copied());
        match &self.fields {
            Some(fields) => push_phasors(line, [&fields.electric, &fields.magnetic]),
            None => push_cells(line, [None; 12]),
        }
    }
}

/// What turns far fields into directivity and gain. The default, for a lossy medium, gives neither.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PatternScale {
    /// |F|² of an isotropic source of the radiated power, and of the accepted power.
    isotropic: Option<[f64; 2]>,
}

impl PatternScale {
    /// The scale of a pattern.
    pub fn of(pattern: &Pattern<impl Source>) -> Self {
        let eta = pattern.source().wave().impedance().re;
        Self {
            isotropic: Some(
                [pattern.radiated_power().value, pattern.input_power()].map(|power| power * eta / TAU),
            ),
        }
    }

    /// The rows for a batch of far fields at `angles`, each \[θ, φ\] in degrees.
    ///
    /// A field within rounding, or within the batch's own error, is a null; a minor axis within it is none.
    pub fn rows(
        &self,
        angles: impl Fn(usize) -> [f64; 2] + Sync,
        batch: &Estimate<Vec<FarField>>,
    ) -> Vec<PatternRow> {
        let mut angles = (0..).map(angles);
        self.maker(batch).rows(|| angles.next().unwrap_or_default(), &batch.value)
    }

    /// What makes the same rows a few at a time.
    #[doc(hidden)]
    pub fn maker(&self, batch: &Estimate<Vec<FarField>>) -> RowMaker {
        let larger = |most: f64, level: f64| if level > most { level } else { most };
        // Four running maxima need not wait for one another.
        let (fours, rest) = batch.value.as_chunks::<4>();
        let of_four = |most: [f64; 4], four: &[FarField; 4]| {
            std::array::from_fn(|i| larger(most[i], four[i].norm_squared()))
        };
        let largest =
            fours.iter().fold([0.0; 4], of_four).into_iter().chain(rest.iter().map(FarField::norm_squared));
        let largest = largest.fold(self.isotropic.map_or(0.0, |levels| levels[0]), larger);
        let error = 5.0 * batch.error / (batch.value.len() as f64).sqrt();
        RowMaker {
            isotropic: self.isotropic.map(|levels| levels[0]),
            efficiency_db: self.isotropic.and_then(|[radiated, accepted]| decibels(radiated / accepted).ok()),
            null: (1e-28 * largest).max(error * error),
            // Beside a null the field is a small difference, so rounding counts against the largest.
            noise: error.max(1e-15 * largest.sqrt()),
        }
    }
}

/// What the rows of one batch of far fields have in common.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct RowMaker {
    isotropic: Option<f64>,
    efficiency_db: Option<f64>,
    /// The greatest |F|² that is a null.
    null: f64,
    noise: f64,
}

impl RowMaker {
    /// The rows of some far fields, whose `angles` are \[θ, φ\] in degrees.
    pub fn rows(&self, mut angles: impl FnMut() -> [f64; 2], values: &[FarField]) -> Vec<PatternRow> {
        let mut rows = Vec::with_capacity(values.len());
        for run in values.chunks(Ellipses::RUN) {
            let ellipses = Ellipses::new(run, self.noise, self.isotropic.unwrap_or(1.0));
            rows.extend(run.iter().enumerate().map(|(index, &far_field)| {
                let ([theta, phi], (polarization, nepers)) = (angles(), ellipses.get(index));
                let is_null = far_field.norm_squared() <= self.null;
                let level = if is_null { f64::NEG_INFINITY } else { 10.0 / LN_10 * nepers };
                let directivity_dbi = self.isotropic.map(|_| level).filter(|&level| level < f64::INFINITY);
                let gain_dbi = directivity_dbi
                    .zip(self.efficiency_db)
                    .map(|(directivity, efficiency)| directivity + efficiency);
                let polarization = polarization.filter(|_| !is_null);
                PatternRow { theta, phi, far_field, has_field: true, directivity_dbi, gain_dbi, polarization }
            }));
        }
        rows
    }
}

/// A row of a pattern, from [`PatternScale::rows`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatternRow {
    /// θ in degrees.
    pub theta: f64,
    /// φ in degrees.
    pub phi: f64,
    /// The far field.
    pub far_field: FarField,
    /// Whether the far field is known. It is not outside a partial pattern, nor in one without phase.
    pub has_field: bool,
    /// −∞ in a null.
    pub directivity_dbi: Option<f64>,
    /// −∞ in a null.
    pub gain_dbi: Option<f64>,
    /// `None` in a null.
    pub polarization: Option<Polarization>,
}

impl PatternRow {
    /// The rows of a partial pattern on a grid of θ and φ in degrees. They have no directivity, which needs the whole
    /// sphere.
    #[doc(hidden)]
    pub fn of_partial(
        pattern: &PartialPattern,
        thetas: &[f64],
        phis: &[f64],
    ) -> poynting_green::Result<Vec<Self>> {
        let grid = DirectionGrid::from_degrees(thetas.iter().copied(), phis.iter().copied())?;
        let (levels, peak_gain) = (pattern.relative_levels(&grid), pattern.peak_gain());
        Ok(parallel::map_range(grid.len(), |index| {
            let far_field = grid.direction(index).and_then(|direction| pattern.far_field(direction));
            Self {
                theta: thetas[index / phis.len()],
                phi: phis[index % phis.len()],
                far_field: far_field.unwrap_or_default(),
                has_field: far_field.is_some(),
                directivity_dbi: None,
                gain_dbi: levels[index].zip(peak_gain).map(|(level, gain)| 10.0 * (level * gain).log10()),
                polarization: far_field.and_then(Polarization::of),
            }
        }))
    }
}

impl Cells for PatternRow {
    fn header() -> String {
        "theta_deg,phi_deg,e_theta_re,e_theta_im,e_phi_re,e_phi_im,directivity_dbi,gain_dbi,axial_ratio_db,tilt_deg,sense".into()
    }

    fn push_cells(&self, line: &mut String) {
        let (FarField { theta, phi, .. }, ellipse) = (self.far_field, self.polarization);
        push_cells(line, [self.theta, self.phi]);
        push_cells(line, [theta.re, theta.im, phi.re, phi.im].map(|part| self.has_field.then_some(part)));
        let axial_ratio_db = ellipse.map(|ellipse| 20.0 * ellipse.axial_ratio.log10());
        push_cells(
            line,
            [
                self.directivity_dbi,
                self.gain_dbi,
                axial_ratio_db,
                ellipse.and_then(|e| e.tilt).map(f64::to_degrees),
            ],
        );
        line.push_str(match ellipse.map(|ellipse| ellipse.sense) {
            Some(Sense::Right) => "right,",
            Some(Sense::Left) => "left,",
            Some(_) => "linear,",
            None => ",",
        });
    }
}

/// A row of a sweep.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SweepRow {
    /// In hertz.
    pub frequency: f64,
    /// Of the first port.
    pub impedance: Impedance,
    /// It needs both parts of the impedance, and a resistance that is not negative.
    pub standing_wave_ratio: Option<f64>,
    /// At the peak.
    pub gain_dbi: Option<f64>,
    /// See [`Pattern::efficiency`]. It is left out unless it lies between 0 and 1.
    pub efficiency: Option<f64>,
    /// See [`Pattern::front_to_back_db`]. This and the next three are written only as a further [`Column`](crate::Column).
    pub front_to_back_db: Option<f64>,
    /// See [`Pattern::front_to_rear_db`].
    pub front_to_rear_db: Option<f64>,
    /// The gain, less what the mismatch to the line reflects. It needs exactly one port.
    pub realized_gain_dbi: Option<f64>,
    /// The estimated error of the impedance, in Ω, under the Galerkin method.
    pub impedance_error: Option<f64>,
}

impl SweepRow {
    /// The row of an impedance on a line of `reference` ohms, without gain or efficiency.
    pub fn new(frequency: poynting_green::Frequency, impedance: Impedance, reference: f64) -> Self {
        let ratio = impedance.complex().and_then(|load| standing_wave_ratio(load, reference).ok());
        Self {
            frequency: frequency.hertz(),
            impedance,
            standing_wave_ratio: ratio,
            gain_dbi: None,
            efficiency: None,
            front_to_back_db: None,
            front_to_rear_db: None,
            realized_gain_dbi: None,
            impedance_error: None,
        }
    }

    /// The row with the gain and efficiency of a pattern.
    pub fn with_pattern(self, pattern: &Pattern<impl Source>) -> poynting_green::Result<Self> {
        Ok(Self {
            gain_dbi: Some(decibels(pattern.peak_gain()?)?),
            efficiency: Some(pattern.efficiency()).filter(|share| (0.0..=1.0).contains(share)),
            ..self
        })
    }
}

impl Cells for SweepRow {
    fn header() -> String {
        "frequency_hz,resistance_ohm,reactance_ohm,swr,gain_dbi,efficiency".into()
    }

    fn push_cells(&self, line: &mut String) {
        let Impedance { resistance, reactance, .. } = self.impedance;
        push_cells(
            line,
            [
                Some(self.frequency),
                resistance,
                reactance,
                self.standing_wave_ratio,
                self.gain_dbi,
                self.efficiency,
            ],
        );
    }
}
