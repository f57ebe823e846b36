//! Solved currents, as a [`Source`].

mod edges;
mod error_estimate;
mod feed_state;
mod filaments;
mod heat;
mod helpers;
mod pieces;
mod sky_power;
mod terrain;

use std::fmt;
use std::sync::{Arc, OnceLock};

use poynting_green::nalgebra::DMatrix;
use poynting_green::{
    Cause, Complex64, Diagnostic, Direction, DirectionGrid, Element, Error, Estimate, FarField, Frequency,
    Impedance, KnownPower, Plane, Port, RealVectorExt, Result, Sampling, Source, Tolerance, Vector, check,
    forward_source, parallel,
};
use poynting_ground::{HalfSpace, InSoil, OverSoil};
use poynting_numerics::quadrature::{Values, integrate};
use poynting_theorems::{Image, Wall};

pub use self::error_estimate::ErrorEstimate;
pub use self::feed_state::FeedState;
pub(crate) use self::feed_state::{difference, power_factor, total_power};
use self::filaments::Filaments;
use self::helpers::Helpers;
use self::terrain::Terrain;
use crate::circuit::{Circuit, State};
use crate::formula::MODES;
use crate::matrix::Matrix;
use crate::method::Method;
use crate::profile::Profile;
use crate::response::{Location, Response};
use crate::structure::{Ground, Segment, Structure};

/// A loss that is negative by at most this share of the input is zero. A network without loss gives that much when its
/// admittances are written with a deck's few digits.
const ROUNDED_LOSS: f64 = 1e-6;

/// Where next to nothing is radiated, the loss may exceed the input by this share through rounding alone.
const ROUNDED_POWER: f64 = 1e-10;

/// A segment, and the current that was found on it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SegmentCurrent {
    /// Where it is.
    pub segment: Segment,
    /// The peak current at its centre, in amperes, from its start to its end.
    pub current: Complex64,
}

/// The currents of a [`Model`](crate::Model) at one frequency: a [`Source`] like any other.
///
/// Its fields are those of filaments on the wires' axes, over the model's ground. They solve Maxwell's
/// equations exactly; only the currents are approximate. Under a plane wave they are the scattered fields.
#[derive(Clone)]
pub struct Solution {
    filaments: Arc<Filaments>,
    /// The same without any helper wires.
    radiating: Arc<Filaments>,
    helpers: Helpers,
    /// Those filaments over the ground.
    field: Arc<dyn Source>,
    /// Takes over the far field where the ground is not uniform.
    terrain: Option<Terrain>,
    ground: Option<Ground>,
    circuit: Arc<Circuit>,
    response: Arc<Response>,
    feeds: Vec<FeedState>,
    antenna_feeds: Vec<FeedState>,
    has_plane_waves: bool,
    loss: f64,
    /// The heat in the soil, which takes time to find.
    heat: OnceLock<Result<f64>>,
    estimate: Option<ErrorEstimate>,
    diagnostics: Vec<Diagnostic>,
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("frequency", &self.frequency())
            .field("feeds", &self.feeds)
            .finish_non_exhaustive()
    }
}

impl Solution {
    /// Solves the circuit at the gaps, and from its voltages finds the currents. `diagnostics` are the method's.
    pub(crate) fn new(
        structure: &Structure,
        circuit: Circuit,
        response: Response,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self> {
        let (wave, state) = (response.wave, circuit.driven(&response.admittances)?);
        let (expansion, amplitudes) = (&response.expansion, response.driven(&state.gap_voltages, true));
        let profiles = expansion.profiles(&amplitudes);
        let size: f64 = profiles
            .iter()
            .flat_map(Profile::weights)
            .chain(&state.gap_voltages)
            .map(Complex64::norm_sqr)
            .sum();
        check::representable("the current", size)?;
        let feeds = feed_states(&circuit, &state);
        let input = check::representable("the input power", total_power(&feeds))?;
        let loss = check::representable(
            "the loss",
            expansion.loss(&amplitudes, &gap_voltages(&circuit, &state)) + circuit.loss(&state),
        )?;
        let loss = if (-ROUNDED_LOSS * input.abs()..0.0).contains(&loss) { 0.0 } else { loss };
        let has_plane_waves = !structure.plane_waves.is_empty();
        if has_plane_waves {
            diagnostics.push(Cause::Scattering {}.into());
        } else if input < loss - ROUNDED_POWER * loss.abs() {
            diagnostics.push(Cause::NegativePower { input_power_w: input, loss_power_w: loss }.into());
        }

        let helpers = Helpers::find(
            structure,
            &circuit,
            |segment| current_at(&profiles, expansion.locate(segment, 0.5)),
            wave,
        );
        let antenna_feeds = helpers.at_antenna(feeds.clone(), &state.gap_voltages);
        diagnostics.extend(helpers.diagnostics(structure, &antenna_feeds));
        let filaments = Arc::new(Filaments::new(wave, expansion.filaments(), profiles)?);
        let radiating = if helpers.is_empty() {
            Arc::clone(&filaments)
        } else {
            Arc::new(filaments.only(|filament| !helpers.contains(expansion.segment_of(filament)))?)
        };
        let bare = Arc::clone(&radiating);
        let field: Arc<dyn Source> = match structure.ground.map(|ground| ground.medium()) {
            None => bare,
            Some(None) => Arc::new(Image::new(bare, Plane::GROUND, Wall::Electric)?),
            Some(Some(soil)) if radiating.is_partly_buried() => {
                Arc::new(InSoil::cut_at_the_surface(bare, soil)?)
            }
            Some(Some(soil)) => Arc::new(OverSoil::new(bare, soil)?),
        };
        let terrain = structure.ground.map_or(Ok(None), |ground| Terrain::new(&ground, &radiating))?;
        Ok(Self {
            filaments,
            radiating,
            helpers,
            antenna_feeds,
            field,
            terrain,
            ground: structure.ground,
            circuit: Arc::new(circuit),
            response: Arc::new(response),
            feeds,
            has_plane_waves,
            diagnostics,
            loss,
            heat: OnceLock::new(),
            estimate: None,
        })
    }

    /// The same solution with its error, and with what is to be said of that.
    pub(crate) fn with_estimate(mut self, estimate: ErrorEstimate, diagnostic: Option<Diagnostic>) -> Self {
        self.diagnostics.extend(diagnostic);
        Self { estimate: Some(estimate), ..self }
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    pub(crate) fn response(&self) -> &Response {
        &self.response
    }

    /// The amplitudes of the basis functions, and the segment and the voltage of each gap.
    pub(crate) fn state(&self) -> Result<(Vec<Complex64>, Vec<GapVoltage>)> {
        let state = self.circuit.driven(&self.response.admittances)?;
        Ok((self.response.driven(&state.gap_voltages, true), gap_voltages(&self.circuit, &state)))
    }

    /// The feeds, the same at the antenna, and the gaps' voltages, for a structure whose wires have these admittances and
    /// are otherwise much like this solution's.
    pub(crate) fn circuit_of(
        &self,
        structure: &Structure,
        admittances: &Matrix,
    ) -> Result<([Vec<FeedState>; 2], Vec<Complex64>)> {
        let circuit = Circuit::new(structure, self.wave());
        let state = circuit.driven(admittances)?;
        let feeds = feed_states(&circuit, &state);
        let at_antenna =
            self.helpers.with_sources(structure, &circuit).at_antenna(feeds.clone(), &state.gap_voltages);
        Ok(([feeds, at_antenna], state.gap_voltages))
    }

    /// The direction opposite to a front or, over ground, half a turn about the vertical from it.
    #[doc(hidden)]
    pub fn back_of(&self, front: Direction) -> Direction {
        if self.ground.is_some() { Plane::GROUND.mirror_direction(-front) } else { -front }
    }

    /// The current on each filament.
    pub(crate) fn profiles(&self) -> &[Profile] {
        &self.filaments.profiles
    }

    /// Whether a filament is on a helper wire, and so left out of the fields.
    pub(crate) fn is_helper(&self, filament: usize) -> bool {
        self.helpers.contains(self.response.expansion.segment_of(filament))
    }

    /// What the feeds would be under another response of the same wires.
    pub(crate) fn feeds_under(&self, response: &Response) -> Result<Vec<FeedState>> {
        Ok(feed_states(&self.circuit, &self.circuit.driven(&response.admittances)?))
    }

    /// The method that found the currents.
    pub const fn method(&self) -> Method {
        if self.estimate.is_some() { Method::Galerkin } else { Method::Nec2 }
    }

    /// The number of unknowns that it solved for.
    pub fn unknowns(&self) -> usize {
        self.response.amplitudes.rows()
    }

    /// How far the impedances and the gain may be from their converged values. NEC-2's method cannot tell.
    pub const fn error_estimate(&self) -> Option<&ErrorEstimate> {
        self.estimate.as_ref()
    }

    /// The frequency.
    pub fn frequency(&self) -> Frequency {
        self.wave().frequency()
    }

    /// The model's ground, if it has one.
    pub const fn ground(&self) -> Option<Ground> {
        self.ground
    }

    /// The reasons not to trust these currents. [`Source::warnings`] gives the same as sentences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The ports, in the order of the model's feeds.
    pub fn feeds(&self) -> &[FeedState] {
        &self.feeds
    }

    /// The same ports, at the antenna. They differ where a feed on a tiny, distant helper wire drives a current into
    /// the antenna through a network, which is how EZNEC and 4nec2 write a current source for NEC-2.
    pub fn antenna_feeds(&self) -> &[FeedState] {
        &self.antenna_feeds
    }

    /// The segments, with the current at the centre of each.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = SegmentCurrent> + '_ {
        let expansion = &self.response.expansion;
        expansion.segments().iter().enumerate().map(|(index, &segment)| SegmentCurrent {
            segment,
            current: current_at(&self.filaments.profiles, expansion.locate(index, 0.5)),
        })
    }

    /// The current anywhere on a segment: `share` runs from 0 at its start to 1 at its end. It is `None`
    /// off the model.
    pub fn current(&self, segment: usize, share: f64) -> Option<Complex64> {
        let expansion = &self.response.expansion;
        (segment < expansion.segments().len() && (0.0..=1.0).contains(&share))
            .then(|| current_at(&self.filaments.profiles, expansion.locate(segment, share)))
    }

    /// The same currents without the ground, its images or the ports.
    pub fn currents_alone(&self) -> impl Source + Clone + fmt::Debug + use<> {
        Arc::clone(&self.radiating)
    }

    /// The open-circuit impedance matrix of the ports, in Ω, with all loads and networks in place.
    pub fn impedance_matrix(&self) -> Result<DMatrix<Complex64>> {
        let ports = self.feeds.len();
        let states = self.circuit.unit_currents(&self.response.admittances)?;
        Ok(DMatrix::from_fn(ports, ports, |row, column| states[column].gap_voltages[row]))
    }

    /// The same matrix for the [`antenna_feeds`](Self::antenna_feeds).
    pub fn antenna_impedance_matrix(&self) -> Result<DMatrix<Complex64>> {
        if self.helpers.sources.is_empty() {
            return self.impedance_matrix();
        }
        let at_antenna = |state: &State| {
            let feeds = feed_states(&self.circuit, state);
            self.helpers.at_antenna(feeds, &state.gap_voltages)
        };
        let cases: Vec<_> =
            self.circuit.unit_currents(&self.response.admittances)?.iter().map(at_antenna).collect();
        let matrix = |part: fn(&FeedState) -> Complex64| {
            DMatrix::from_fn(cases.len(), cases.len(), |port, case| part(&cases[case][port]))
        };
        let per_current = matrix(|feed| feed.current).try_inverse();
        let refusal = || Error::Singular("the antenna's ports have no impedance matrix".into());
        Ok(matrix(|feed| feed.voltage) * per_current.ok_or_else(refusal)?)
    }

    fn is_in_soil(&self) -> bool {
        self.ground.is_some() && self.radiating.is_partly_buried()
    }

    /// The heat in the soil, in watts.
    fn find_heat(&self) -> Result<f64> {
        let (amplitudes, gaps) = self.state()?;
        let parts = self
            .ground
            .and_then(|ground| ground.exact_soil())
            .zip(self.response.expansion.heat_in_closed_form(&amplitudes, &gaps));
        let (soil, closed_form) = parts.ok_or_else(|| {
            if self.is_in_soil() {
                Error::invalid("a wire touches the soil with nothing below")
            } else {
                Error::Unavailable("the heat in this ground is not known".into())
            }
        })?;
        heat::in_soil(
            &self.radiating,
            &HalfSpace::new(self.wave(), soil)?,
            closed_form?,
            total_power(&self.feeds),
        )
    }

    /// The voltage that a field adds at each open port: by reciprocity, −∫E·J over the current of one
    /// ampere into that port.
    fn open_circuit_voltages(&self, incident: &dyn Source, tolerance: Tolerance) -> Result<Vec<Complex64>> {
        if incident.wave() != self.wave() {
            return Err(Error::MismatchedWaves);
        }
        if self.is_in_soil() {
            return Err(Error::Unavailable("another source's field on buried wires is not known".into()));
        }
        let moments = parallel::map_range(self.filaments.profiles.len(), |index| {
            let (segment, profile) = (self.filaments.segments()[index], self.filaments.profiles[index]);
            let (centre, axis, half) = (segment.centre(), segment.axis(), 0.5 * segment.length());
            let field = |s: f64| {
                let point: Vector = centre + s * axis;
                let along =
                    axis.dot_phasor(&incident.fields(point, tolerance.tightened(0.1))?.value.electric);
                Ok(Values::<MODES>::from(profile.terms(s).map(|term| along * term)))
            };
            let floor =
                tolerance.value() * half * incident.fields(centre, tolerance)?.value.norm(&self.wave());
            integrate(
                "the voltage that a field induces on a wire",
                &[-half, half],
                tolerance.value(),
                floor,
                field,
            )
        });
        let moments = moments.into_iter().collect::<Result<Vec<_>>>()?;
        let voltage = |state: &State| -> Complex64 {
            let profiles =
                self.response.expansion.profiles(&self.response.driven(&state.gap_voltages, false));
            let terms = profiles
                .iter()
                .zip(&moments)
                .flat_map(|(profile, moment)| profile.weights().iter().zip(&moment.value));
            terms.map(|(weight, moment)| -weight * moment).sum()
        };
        Ok(self.circuit.unit_currents(&self.response.admittances)?.iter().map(voltage).collect())
    }
}

fn current_at(profiles: &[Profile], Location { filament, s, sense }: Location) -> Complex64 {
    sense * profiles[filament].at(s)
}

/// A gap's segment, and its voltage.
type GapVoltage = (usize, Complex64);

fn gap_voltages(circuit: &Circuit, state: &State) -> Vec<GapVoltage> {
    circuit.gaps.iter().copied().zip(state.gap_voltages.iter().copied()).collect()
}

fn feed_states(circuit: &Circuit, state: &State) -> Vec<FeedState> {
    let parts = circuit.gaps.iter().zip(&state.gap_voltages).zip(&state.feed_currents);
    parts.map(|((&segment, &voltage), &current)| FeedState { segment, voltage, current }).collect()
}

impl Source for Solution {
    forward_source!(|this| this.field; wave, bounds, extent, domain, fields, fields_at);

    fn elements(&self, sampling: Sampling) -> Result<Vec<Element>> {
        let power = match (sampling.power(), &self.terrain) {
            (Some(KnownPower::SoilHeat), _) => {
                // The work is parallel, so it must not be done while a lock is held.
                let watts = self.heat.get().cloned().unwrap_or_else(|| self.find_heat());
                Estimate::exact(self.heat.get_or_init(|| watts).clone()?)
            }
            (Some(KnownPower::Sky), Some(terrain)) => {
                sky_power::integral(self, terrain, sampling.tolerance())?
            }
            _ => return self.field.elements(sampling),
        };
        Ok(KnownPower::answer(power))
    }

    fn far_field(&self, direction: Direction, tolerance: Tolerance) -> Result<Estimate<FarField>> {
        Ok(self.far_fields(&[direction], tolerance)?.map(|values| values[0]))
    }

    fn far_fields(&self, directions: &[Direction], tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        match &self.terrain {
            Some(terrain) => terrain.far_fields(directions, tolerance),
            None => self.field.far_fields(directions, tolerance),
        }
    }

    fn far_field_grid(&self, grid: &DirectionGrid, tolerance: Tolerance) -> Result<Estimate<Vec<FarField>>> {
        match self.terrain {
            Some(_) => self.far_fields(&grid.directions().collect::<Vec<_>>(), tolerance),
            None => self.field.far_field_grid(grid, tolerance),
        }
    }

    fn ports(&self) -> Vec<Port> {
        let (greatest, segments) = (self.filaments.greatest_current(), self.response.expansion.segments());
        let port = |feed: &FeedState| Port::electric(segments[feed.segment].centre(), feed.current);
        self.feeds.iter().map(|feed| port(feed).with_maximum_current(greatest)).collect()
    }

    fn port_impedances(&self, incident: Option<&dyn Source>, tolerance: Tolerance) -> Result<Vec<Impedance>> {
        let mut feeds = self.feeds.clone();
        if let Some(incident) = incident {
            let added = self.open_circuit_voltages(incident, tolerance)?;
            feeds.iter_mut().zip(added).for_each(|(feed, voltage)| feed.voltage += voltage);
        }
        Ok(feeds.iter().map(|feed| feed.impedance().map(Impedance::from).unwrap_or_default()).collect())
    }

    fn loss_power(&self) -> f64 {
        self.loss
    }

    fn input_power(&self, _: Tolerance) -> Result<Option<f64>> {
        Ok((!self.has_plane_waves).then(|| total_power(&self.feeds)))
    }

    fn warnings(&self) -> Vec<String> {
        Diagnostic::sentences(self.diagnostics())
    }
}
