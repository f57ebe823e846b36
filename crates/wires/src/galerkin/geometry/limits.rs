//! Where a model is no thin-wire problem.

use std::f64::consts::TAU;

use poynting_green::{Cause, Diagnostic, Error, Frequency, Result, Wave};

use super::runs::Runs;
use crate::structure::checks::{self, Findings};
use crate::structure::topology::for_each_close_pair;
use crate::structure::{Jacket, Segment, Structure};

/// From this radius on, in wavelengths, the current varies round the wire as much as along it.
const THICKEST_WIRE: f64 = 0.15;

/// The currents radiate from the axes, which overstates the power by about 0.4 (ka)². Here a dipole is up to 1% from
/// finite elements.
const THICK_WIRE: f64 = 0.015;

/// A jacket is taken to have a radial field alone. That costs over 1% against finite elements where its radius in
/// wavelengths, times the root of εr − 1, is over this.
const THICK_JACKET: f64 = 0.009;

/// A loop's radiation resistance goes as the fourth power of its size, and below this many wavelengths that leaves the
/// range of the numbers that it is worked out in.
const SHORTEST_RUN: f64 = 1e-30;

/// Two equal wires whose axes are this many radii apart have 1.6% less impedance as a line than thin-wire theory says.
const CLOSE_WIRES: f64 = 6.0;

/// Crowding matters where wires stay that close for this many times their distance.
const CLOSE_FOR: f64 = 5.0;

/// What is known to be wrong at every frequency.
pub(crate) fn of_shape(runs: &Runs, structure: &Structure) -> Vec<Diagnostic> {
    let topology = &runs.topology;
    [
        checks::of_close_wires(topology),
        wide_faces(runs),
        crowded_wires(runs, structure.ground.is_some()),
        structure.ground.map(|ground| checks::of_ground(topology, ground)).unwrap_or_default(),
        checks::of_feeds(topology, structure),
        structure.ground.map(|_| checks::of_near_contacts(topology)).unwrap_or_default(),
    ]
    .concat()
}

/// What is wrong at one frequency, or an error if the method cannot work there.
pub(crate) fn at_frequency(
    runs: &Runs,
    structure: &Structure,
    frequency: Frequency,
) -> Result<Vec<Diagnostic>> {
    let [mut thick, mut jackets] = <[Findings; 2]>::default();
    let soil = structure.soil().map(|soil| Wave::new(frequency, soil)).transpose()?;
    let index = soil.map_or(1.0, |soil| soil.wavenumber().norm() * frequency.wavelength() / TAU);
    for run in &runs.runs {
        let [length, radius] = [run.tube.length(), run.tube.radius].map(|size| size / frequency.wavelength());
        let refuse = |fault: String| {
            let (wire, megahertz) = (runs.topology.wires.name(run.segment), frequency.hertz() / 1e6);
            Err(Error::invalid(format!("{wire}: at {megahertz} MHz {fault}; check the units")))
        };
        if radius > THICKEST_WIRE {
            return refuse(format!("the radius is {radius:.3e} wavelengths, which is no thin wire"));
        }
        if length < SHORTEST_RUN {
            return refuse(format!("the wire is only {length:.1e} wavelengths long"));
        }
        let in_jackets = Jacket::layers(structure.loads_on(run.segment)).into_iter().map(|jacket| {
            jacket.outer_radius * (jacket.relative_permittivity - 1.0).abs().sqrt() / frequency.wavelength()
        });
        let in_jacket = in_jackets.fold(0.0, f64::max);
        if in_jacket > THICK_JACKET {
            jackets.note_graded(
                &runs.topology,
                [run.segment; 2],
                Cause::ThickJacket { wavelengths: in_jacket },
                in_jacket,
            );
        }
        let radius = radius * if run.tube.start.z.min(run.tube.end.z) < 0.0 { index } else { 1.0 };
        if radius > THICK_WIRE {
            thick.note_graded(
                &runs.topology,
                [run.segment; 2],
                Cause::ThickWire { wavelengths: radius },
                radius,
            );
        }
    }
    Ok([thick.diagnostics(), jackets.diagnostics()].concat())
}

/// Steps whose face is wider than the thin wire before it is long. What lies across from the face is then a second plate.
fn wide_faces(runs: &Runs) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    for joint in &runs.joints {
        let [(first, _), (second, _)] = joint.ends[..] else { continue };
        for [thin, thick] in [[first, second], [second, first]].map(|pair| pair.map(|run| &runs.runs[run])) {
            let width_m = thick.tube.radius - thin.tube.radius;
            if width_m > thin.tube.length() && thick.step_inductances != [0.0; 2] {
                findings.note_graded(
                    &runs.topology,
                    [thin.segment, thick.segment],
                    Cause::WideFace { width_m },
                    width_m,
                );
            }
        }
    }
    findings.diagnostics()
}

/// Wires that run close beside one another, or beside their images, without touching.
fn crowded_wires(runs: &Runs, has_ground: bool) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    let mut compare = |first: usize, second: usize, place: fn(&Segment) -> Segment| {
        let segments = [first, second].map(|run| runs.runs[run].segment);
        let [a, b] = segments.map(|segment| runs.topology.segments[segment].radius);
        if let Some(distance) = alongside(&runs.runs[first].tube, &place(&runs.runs[second].tube)) {
            let radii = distance / a.midpoint(b);
            if (2.0..CLOSE_WIRES).contains(&radii) {
                findings.note_graded(&runs.topology, segments, Cause::CloseWires { radii }, -radii);
            }
        }
    };
    let reach = |tube: &Segment| 0.5 * (tube.length() + CLOSE_WIRES * tube.radius);
    let spheres: Vec<_> = runs.runs.iter().map(|run| (run.tube.centre(), reach(&run.tube))).collect();
    for_each_close_pair(&spheres, |i, j| compare(i, j, |tube| *tube));
    (0..runs.runs.len()).filter(|_| has_ground).for_each(|run| compare(run, run, Segment::mirrored));
    findings.diagnostics()
}

/// The greatest distance between two axes where they lie side by side, if they do for long.
fn alongside(a: &Segment, b: &Segment) -> Option<f64> {
    let [from, to] = b.ends().map(|end| (end - a.start).dot(&a.axis()).clamp(0.0, a.length()));
    let distance =
        [from, to].map(|along| b.distance(a.start + along * a.axis())).into_iter().fold(0.0, f64::max);
    ((to - from).abs() > CLOSE_FOR * distance).then_some(distance)
}
