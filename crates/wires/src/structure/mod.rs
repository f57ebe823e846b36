//! What was built: wires, junctions, feeds, loads, networks and ground. Nothing here belongs to one method.

mod cable;
pub(crate) mod checks;
mod excitation;
mod ground;
mod load;
mod network;
mod segment;
pub(crate) mod symmetry;
pub(crate) mod topology;
mod wire;
mod wires;

use std::ops::Range;
use std::sync::Arc;

pub use cable::Cable;
pub use excitation::{Drive, Feed, PlaneWave};
pub use ground::{Cliff, Ground, GroundKind, RadialScreen};
pub(crate) use load::Jacket;
pub use load::{Load, LoadKind};
pub use network::{Network, TransmissionLine};
use poynting_green::{Complex64, Error, Frequency, Medium, Result, Vector};
pub use segment::Segment;
pub use wire::Wire;
pub(crate) use wire::{MAX_SEGMENTS, TOUCHING_RADII};
pub(crate) use wires::Wires;

/// The parts of an antenna. Each index is the number of a segment of `wires`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Structure {
    pub(crate) wires: Arc<Wires>,
    pub(crate) feeds: Vec<(usize, Feed)>,
    pub(crate) plane_waves: Vec<PlaneWave>,
    pub(crate) loads: Vec<(Range<usize>, Load)>,
    pub(crate) networks: Vec<([usize; 2], Network)>,
    pub(crate) ground: Option<Ground>,
}

impl Structure {
    /// Refuses a load on a segment that is infinite at this frequency.
    pub(crate) fn check_load(&self, segment: usize, load: Complex64, frequency: Frequency) -> Result<()> {
        if load.norm_sqr().is_finite() {
            return Ok(());
        }
        let (wire, hertz) = (self.wires.name(segment), frequency.hertz());
        Err(Error::invalid(format!("the load on {wire} is infinite at {hertz} Hz; give it some loss")))
    }

    /// The soil, if it is the exact kind, in which wires may lie.
    pub(crate) fn soil(&self) -> Option<Medium> {
        self.ground?.exact_soil()
    }

    /// Whether the surroundings look the same after a shift, as free space does, and a uniform ground after a level one.
    pub(crate) fn is_same_along(&self, shift: Vector) -> bool {
        shift == Vector::zeros()
            || self.ground.is_none_or(|ground| ground.screen().is_none() && shift.z == 0.0)
    }

    /// The loads on a segment.
    pub(crate) fn loads_on(&self, segment: usize) -> impl Iterator<Item = Load> + Clone {
        self.loads.iter().filter(move |(range, _)| range.contains(&segment)).map(|&(_, load)| load)
    }

    /// The segments that have a feed or a network's port. The fed ones come first, in the order of the ports.
    pub(crate) fn gaps(&self) -> Vec<usize> {
        let mut gaps: Vec<_> = self.feeds.iter().map(|(segment, _)| *segment).collect();
        for segment in self.networks.iter().flat_map(|(segments, _)| *segments) {
            if !gaps.contains(&segment) {
                gaps.push(segment);
            }
        }
        gaps
    }

    /// Refuses a structure that nothing drives, or that a wave would have to reach through the ground.
    pub(crate) fn check_excitation(&self) -> Result<()> {
        if self.feeds.is_empty() && self.plane_waves.is_empty() {
            return Err(Error::invalid("nothing drives the wires; add a feed or a plane wave"));
        }
        let is_from_below = |wave: &PlaneWave| wave.from.unit().z < -4.0 * f64::EPSILON;
        if self.ground.is_some() && self.plane_waves.iter().any(is_from_below) {
            return Err(Error::invalid("a plane wave cannot arrive from below the ground"));
        }
        Ok(())
    }
}
