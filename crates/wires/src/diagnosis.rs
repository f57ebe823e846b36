//! Reasons not to trust a model, each of which names its wires.

use std::collections::HashSet;

use poynting_green::{Error, Frequency, Result, Sphere, Vector};

use crate::ground::Method;
use crate::mesh::{JOINING_DISTANCE, Mesh, for_each_close_pair};
use crate::{Kernel, Model, Segment};

/// How many places are named for one kind of fault. The rest are counted.
const NAMED: usize = 3;

/// The places that have one kind of fault. A wire, or a pair of wires, counts once.
#[derive(Default)]
struct Fault<'a> {
    seen: HashSet<[&'a str; 2]>,
    sentences: Vec<String>,
}

impl<'a> Fault<'a> {
    fn note(&mut self, mesh: &'a Mesh, segments: [usize; 2], sentence: impl FnOnce(&str) -> String) {
        let [first, second] = segments.map(|segment| mesh.wires.label(segment));
        // The count is only a guide, and a heap of coincident wires must not fill the memory with it.
        if self.seen.len() < 1000 && self.seen.insert([first, second]) && self.seen.len() <= NAMED {
            self.sentences.push(sentence(&if first == second {
                first.into()
            } else {
                format!("{first} and {second}")
            }));
        }
    }

    fn sentences(mut self) -> Vec<String> {
        if let Some(last) = self.sentences.last_mut().filter(|_| self.seen.len() > NAMED) {
            last.push_str(&format!(" (likewise in {} more places)", self.seen.len() - NAMED));
        }
        self.sentences
    }
}

/// What is known to be wrong at every frequency.
#[derive(Debug, Default)]
pub(crate) struct Diagnosis {
    warnings: Vec<String>,
    /// The first two segments that were found to lie in one another.
    overlap: Option<[usize; 2]>,
}

pub(crate) fn of_geometry(mesh: &Mesh, model: &Model) -> Diagnosis {
    let [mut stubby, mut steps, mut contacts, mut grazing] = <[Fault; 4]>::default();
    let (least, remedy) = match model.kernel {
        Kernel::Thin => (2.0, "use fewer segments, or the extended kernel"),
        Kernel::Extended => (1.0, "use fewer segments"),
    };
    let solved_over_soil = model
        .ground
        .is_some_and(|ground| matches!(ground.method, Method::Sommerfeld(_) | Method::Reflection(_, None)));
    for (index, segment) in mesh.segments.iter().enumerate() {
        let slenderness = segment.length() / segment.radius;
        if slenderness < least {
            stubby.note(mesh, [index; 2], |wire| {
                format!("{wire}: segments are only {slenderness:.2} radii long; {remedy}")
            });
        }
        if solved_over_soil && segment.start.z.min(segment.end.z) == 0.0 {
            contacts.note(mesh, [index; 2], |wire| {
                format!("{wire}: touches the soil, where the impedance depends on the segment's length and is not physical; use raised radials")
            });
        } else if model.ground.is_some()
            && segment.centre().z < segment.radius
            && segment.axis().z.abs() < 0.9
        {
            grazing.note(mesh, [index; 2], |wire| {
                format!("{wire}: is less than its radius above the ground; raise it")
            });
        }
    }
    for node in &mesh.nodes {
        let by_radius = |a: &usize, b: &usize| mesh.segments[*a].radius.total_cmp(&mesh.segments[*b].radius);
        let members = || node.ends.iter().map(|end| end.segment);
        if let (Some(thin), Some(thick)) = (members().min_by(by_radius), members().max_by(by_radius)) {
            let ratio = mesh.segments[thick].radius / mesh.segments[thin].radius;
            if ratio > 2.0 + 1e-9 {
                steps.note(mesh, [thin.min(thick), thin.max(thick)], |wires| {
                    format!("{wires}: the radius steps by {ratio:.1} to 1 at a junction, which makes the reactance and the gain unreliable")
                });
            }
        }
    }
    let (mut warnings, overlap) = of_neighbours(mesh);
    warnings.extend([stubby, steps, contacts, grazing].into_iter().flat_map(Fault::sentences));
    warnings.extend(of_ground(model).map(String::from));
    Diagnosis { warnings, overlap }
}

/// Wires that overlap, cross, or nearly join.
fn of_neighbours(mesh: &Mesh) -> (Vec<String>, Option<[usize; 2]>) {
    let [mut overlaps, mut crossings, mut misses] = <[Fault; 3]>::default();
    let mut first_overlap = None;
    let spheres: Vec<_> = mesh.segments.iter().map(|s| (s.centre(), 0.55 * s.length() + s.radius)).collect();
    let touching = |a: usize, b: usize| mesh.nodes_of[a].iter().any(|node| mesh.nodes_of[b].contains(node));
    for_each_close_pair(&spheres, |i, j| {
        let (a, b) = (&mesh.segments[i], &mesh.segments[j]);
        if lies_in(a, b) || lies_in(b, a) {
            first_overlap.get_or_insert([i, j]);
            return overlaps.note(mesh, [i, j], |wires| {
                format!("{wires}: segments lie inside one another; remove or move one")
            });
        }
        // Segments with one more between them are close only because that one is short.
        let bridged = || {
            mesh.nodes_of[i]
                .iter()
                .flat_map(|&node| &mesh.nodes[node].ends)
                .any(|end| touching(end.segment, j))
        };
        let end_gap =
            a.ends().into_iter().flat_map(|p| b.ends().map(|q| (p - q).norm())).fold(f64::INFINITY, f64::min);
        if end_gap < 20.0 * JOINING_DISTANCE * a.length().min(b.length()) && !bridged() {
            misses.note(mesh, [i, j], |wires| {
                format!(
                    "{wires}: ends are {end_gap:.2e} m apart and do not join; make them meet, if they should"
                )
            });
        } else if distance_between(a, b) < (a.radius + b.radius).min(0.9 * a.length().min(b.length()))
            && !bridged()
        {
            crossings.note(mesh, [i, j], |wires| {
                format!(
                    "{wires}: wires touch without a junction; they join only where the ends of segments meet"
                )
            });
        }
    });
    ([overlaps, crossings, misses].into_iter().flat_map(Fault::sentences).collect(), first_overlap)
}

/// Whether the point where `a` is matched lies within the cylinder of `b`, which runs the same way.
fn lies_in(a: &Segment, b: &Segment) -> bool {
    let along = (a.centre() - b.centre()).dot(&b.axis());
    along.abs() < 0.5 * b.length() && b.distance(a.centre()) < b.radius && a.axis().dot(&b.axis()).abs() > 0.9
}

/// The least distance between two axes.
fn distance_between(a: &Segment, b: &Segment) -> f64 {
    let (span, normal) = (a.end - a.start, a.axis().cross(&b.axis()));
    // Where `a` crosses the plane that holds `b` and their common normal.
    let across = b.axis().cross(&normal);
    let share = (b.start - a.start).dot(&across) / span.dot(&across);
    let nearest: Vector = a.start + span * if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 };
    [b.distance(nearest), b.distance(a.start), b.distance(a.end), a.distance(b.start), a.distance(b.end)]
        .into_iter()
        .fold(f64::INFINITY, f64::min)
}

fn of_ground(model: &Model) -> impl Iterator<Item = &'static str> {
    let method = model.ground.and_then(|ground| match ground.method {
        Method::Perfect | Method::Sommerfeld(_) => None,
        Method::Reflection(_, None) => Some(
            "the soil acts on the currents by reflection coefficients, an approximation that fails for wires below about 0.2 wavelengths",
        ),
        Method::Reflection(_, Some(_)) => Some(
            "the soil and its radial screen act by reflection coefficients, an approximation; near fields leave the screen out",
        ),
        Method::PatternOnly(_) => Some(
            "the currents are those over a perfect ground, an approximation that leaves the soil's loss out of the impedance and overstates the gain of low wires",
        ),
    });
    let cliff = model.ground.and_then(|ground| ground.cliff);
    method.into_iter().chain(
        cliff.map(
            |_| "the second medium acts on the pattern alone, by an approximation that has no diffraction",
        ),
    )
}

/// All the warnings at a frequency, or an error if the method cannot work there at all.
pub(crate) fn at_frequency(mesh: &Mesh, model: &Model, frequency: Frequency) -> Result<Vec<String>> {
    let [mut long, mut thick, mut tiny] = <[Fault; 3]>::default();
    let thickest = if model.kernel == Kernel::Thin { 0.01 } else { 0.02 };
    for (index, segment) in mesh.segments.iter().enumerate() {
        let [length, radius] = [segment.length(), segment.radius].map(|size| size / frequency.wavelength());
        let refuse = |fault: String| {
            Err(Error::invalid(format!(
                "{}: at {} MHz {fault}",
                mesh.wires.label(index),
                frequency.hertz() / 1e6
            )))
        };
        // At half a wavelength the basis functions of neighbouring segments become one and the same.
        if length > 0.499 {
            return refuse(format!(
                "segments are {length:.3e} wavelengths long; cut them below 0.1, and always below 0.5"
            ));
        } else if radius > 0.15 {
            return refuse(format!(
                "the radius is {radius:.3e} wavelengths, which is no thin wire; check the units"
            ));
        } else if length < 1e-9 {
            return refuse(format!(
                "segments are {length:.1e} wavelengths long, and rounding would leave nothing of the result"
            ));
        }
        if length > 0.1 + 1e-3 {
            long.note(mesh, [index; 2], |wire| {
                format!("{wire}: segments are {length:.2} wavelengths long; cut them below 0.1")
            });
        }
        if radius > thickest {
            thick.note(mesh, [index; 2], |wire| {
                format!("{wire}: the radius is {radius:.3} wavelengths, too thick for a thin-wire model")
            });
        }
    }
    let size = 2.0 * Sphere::enclosing(mesh.segments.iter().flat_map(Segment::ends))?.radius()
        / frequency.wavelength();
    if size < 2e-3 {
        tiny.note(mesh, [0; 2], |_| {
            format!("the model is only {size:.1e} wavelengths across, where this method loses the currents in loops and the radiation resistance")
        });
    }
    Ok(mesh
        .diagnosis
        .warnings
        .iter()
        .cloned()
        .chain([long, thick, tiny].into_iter().flat_map(Fault::sentences))
        .collect())
}

/// The error for a matrix in which the equation of `segment` depends on the others.
pub(crate) fn singular(mesh: &Mesh, segment: usize) -> Error {
    let own = &mesh.segments[segment];
    let twin =
        (0..mesh.segments.len()).find(|&other| other != segment && lies_in(own, &mesh.segments[other]));
    Error::Singular(
        match twin.map(|twin| [segment.min(twin), segment.max(twin)]).or(mesh.diagnosis.overlap) {
            Some(pair) => {
                let [first, second] = pair.map(|segment| mesh.wires.label(segment));
                format!("the model is singular: {first} and {second} lie inside one another; remove one")
            }
            None => format!(
                "the model is singular at {}; look for wires that coincide, segments far shorter than their radius, or a loop far smaller than the wavelength",
                mesh.wires.label(segment)
            ),
        },
    )
}
