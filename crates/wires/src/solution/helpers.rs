//! Helper wires. NEC-2 puts sources and networks only on segments, so programs such as EZNEC write a current source or
//! a stub with one end on a tiny wire far away.

use std::ops::Range;

use poynting_green::{Cause, Complex64, Diagnostic, Wave};

use super::feed_state::FeedState;
use crate::circuit::Circuit;
use crate::structure::{Segment, Structure};

/// A helper is at least this many wavelengths from the antenna. Programs put theirs at about a hundred.
const LEAST_DISTANCE: f64 = 10.0;

/// Its segments are under this many wavelengths long. Programs make theirs about a thousandth.
const LONGEST_SEGMENT: f64 = 0.02;

/// Its current moment is under this share of the antenna's, so that leaving it out changes no figure that the method
/// can vouch for.
const FAINTEST: f64 = 1e-3;

/// A feed on a helper wire, and the network that turns its voltage into a current at the antenna.
#[derive(Clone, Copy, Debug)]
pub(super) struct CurrentSource {
    pub(super) port: usize,
    /// The antenna's gap, and its segment.
    gap: usize,
    segment: usize,
    transfer: Complex64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Helpers {
    /// The segments of each, and its distance in wavelengths.
    wires: Vec<(Range<usize>, f64)>,
    pub(super) sources: Vec<CurrentSource>,
}

impl Helpers {
    pub(super) fn find(
        structure: &Structure,
        circuit: &Circuit,
        centre_current: impl Fn(usize) -> Complex64,
        wave: Wave,
    ) -> Self {
        if structure.networks.is_empty() {
            return Self::default();
        }
        let (segments, wavelength) = (&structure.wires.segments, wave.frequency().wavelength());
        let moment = |index: usize| centre_current(index).norm() * segments[index].length();
        let whole: f64 = (0..segments.len()).map(moment).sum();
        let is_candidate = |range: &Range<usize>| {
            segments[range.clone()].iter().all(|segment| segment.length() < LONGEST_SEGMENT * wavelength)
                && range.clone().map(moment).sum::<f64>() < FAINTEST * whole
        };
        let (faint, antenna): (Vec<_>, Vec<_>) = structure.wires.ranges().partition(is_candidate);
        let with_distance = |range: Range<usize>| {
            let others = antenna.iter().flat_map(|range| &segments[range.clone()]).map(Segment::centre);
            let distances =
                others.map(|centre| (centre - segments[range.start].centre()).norm() / wavelength);
            (range.clone(), distances.reduce(f64::min).unwrap_or(0.0))
        };
        let has_network = |range: &Range<usize>| {
            structure.networks.iter().flat_map(|(ends, _)| ends).any(|end| range.contains(end))
        };
        let wires = faint.into_iter().filter(has_network).map(with_distance);
        Self { wires: wires.filter(|wire| wire.1 >= LEAST_DISTANCE).collect(), sources: Vec::new() }
            .with_sources(structure, circuit)
    }

    /// The same wires, with the current sources that a structure has on them.
    pub(super) fn with_sources(&self, structure: &Structure, circuit: &Circuit) -> Self {
        let sources =
            (0..structure.feeds.len()).filter_map(|port| self.current_source(structure, circuit, port));
        Self { wires: self.wires.clone(), sources: sources.collect() }
    }

    /// A port is a current source if its only network has nothing but a transfer admittance. Through a line or any
    /// other network, a port on a helper wire is the true input.
    fn current_source(&self, structure: &Structure, circuit: &Circuit, port: usize) -> Option<CurrentSource> {
        let own = Some(structure.feeds[port].0).filter(|&segment| self.contains(segment))?;
        let mut attached = structure.networks.iter().filter(|(ends, _)| ends.contains(&own));
        let (&(ends, network), None) = (attached.next()?, attached.next()) else { return None };
        let ([[first, transfer], [_, second]], segment) =
            (network.lumped(), ends[usize::from(ends[0] == own)]);
        let is_source = network.transmission_line().is_none() && [first, second] == [Complex64::ZERO; 2];
        let gap = circuit.gaps.iter().position(|&gap| gap == segment)?;
        (is_source && transfer != Complex64::ZERO && segment != own).then_some(CurrentSource {
            port,
            gap,
            segment,
            transfer,
        })
    }

    pub(super) fn contains(&self, segment: usize) -> bool {
        self.wires.iter().any(|(range, _)| range.contains(&segment))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.wires.is_empty()
    }

    /// The feeds, with each current source's state taken at the antenna.
    pub(super) fn at_antenna(&self, mut feeds: Vec<FeedState>, gap_voltages: &[Complex64]) -> Vec<FeedState> {
        for &CurrentSource { port, gap, segment, transfer } in &self.sources {
            feeds[port] =
                FeedState { segment, voltage: gap_voltages[gap], current: -transfer * gap_voltages[port] };
        }
        feeds
    }

    pub(super) fn diagnostics(&self, structure: &Structure, at_antenna: &[FeedState]) -> Vec<Diagnostic> {
        let on = |segment, cause| Diagnostic::from(cause).at(structure.wires.place(segment));
        let first = self.wires.first().map(|(range, wavelengths)| {
            on(range.start, Cause::HelperWires { wavelengths: *wavelengths })
                .with_further_places(self.wires.len() - 1)
        });
        let ports = self.sources.iter().filter_map(|source| {
            let Complex64 { re, im } = at_antenna[source.port].impedance()?;
            Some(on(
                source.segment,
                Cause::HelperPort { port: (source.port + 1) as f64, resistance_ohm: re, reactance_ohm: im },
            ))
        });
        first.into_iter().chain(ports).collect()
    }
}
