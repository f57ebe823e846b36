//! A structure's own segments as this method's mesh: everything that no frequency changes.

use poynting_green::{Cause, Diagnostic, Result};

use crate::structure::Structure;
use crate::structure::checks::{self, Findings};
use crate::structure::topology::{End, Joining, SAME_RADIUS, Topology, refuse_buried};

/// How the current is placed on a wire while the model is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// A filament on the axis. Segments should be at least 8 radii long for 1% accuracy.
    #[default]
    Thin,
    /// A tube, to second order in its radius, on straight runs. Segments may be as short as 2 radii.
    Extended,
}

/// Segments are in line if the cosine between them is over this, which is within a tenth of a degree.
const STRAIGHT: f64 = 0.999_999;

/// The greatest ratio of radii at a junction that gives no warning. Steps add up: in a Yagi of telescoping tubes, four
/// of about 1.25 to 1 put the resistance off by a third, so this one is worth about 1%.
const LARGEST_STEP: f64 = 1.03;

#[derive(Debug)]
pub(crate) struct Mesh {
    pub(crate) topology: Topology,
    pub(super) kernel: Kernel,
    /// What is known to be wrong at every frequency.
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Mesh {
    pub(crate) fn new(structure: &Structure, kernel: Kernel) -> Result<Self> {
        let topology = Topology::new(&structure.wires, structure.ground, Joining::BySegment)?;
        if structure.ground.is_some() {
            refuse_buried(
                &topology.segments,
                &topology.wires,
                "nec2 does not model buried wires; use the galerkin method",
            )?;
        }
        let diagnostics = [
            checks::of_close_wires(&topology),
            short_segments(&topology, kernel),
            radius_steps(&topology),
            structure.ground.map(|ground| checks::of_ground(&topology, ground)).unwrap_or_default(),
        ];
        Ok(Self { topology, kernel, diagnostics: diagnostics.concat() })
    }

    /// For the extended kernel, whether the tube runs on unbroken, or stops freely, at each end of a
    /// segment. At a bend or a step its expansion does not hold.
    pub(super) fn tube(&self, segment: usize) -> Option<[bool; 2]> {
        let segments = &self.topology.segments;
        let own = &segments[segment];
        let is_smooth = |side| {
            let node = self.topology.node(End { segment, side });
            if node.grounded {
                return own.axis().z.abs() > STRAIGHT;
            }
            node.ends.len() <= 2
                && node.ends.iter().map(|end| &segments[end.segment]).all(|other| {
                    other.axis().dot(&own.axis()).abs() > STRAIGHT
                        && (other.radius / own.radius - 1.0).abs() < SAME_RADIUS
                })
        };
        (self.kernel == Kernel::Extended).then(|| [is_smooth(0), is_smooth(1)])
    }
}

/// Segments so short that the kernel no longer stands for a current on their surface.
fn short_segments(topology: &Topology, kernel: Kernel) -> Vec<Diagnostic> {
    let (least_radii, remedy) = match kernel {
        Kernel::Thin => (2.0, "use fewer segments, or the extended kernel"),
        Kernel::Extended => (1.0, "use fewer segments"),
    };
    let mut findings = Findings::default();
    for (index, segment) in topology.segments.iter().enumerate() {
        let radii = segment.length() / segment.radius;
        if radii < least_radii {
            findings.note_graded(topology, [index; 2], Cause::ShortSegments { radii, remedy }, -radii);
        }
    }
    findings.diagnostics()
}

/// Junctions at which the basis functions' rule for the charge is far off.
fn radius_steps(topology: &Topology) -> Vec<Diagnostic> {
    let (mut findings, radius) = (Findings::default(), |segment: usize| topology.segments[segment].radius);
    let by_radius = |a: &usize, b: &usize| radius(*a).total_cmp(&radius(*b));
    for node in &topology.nodes {
        let members = || node.ends.iter().map(|end| end.segment);
        if let (Some(thin), Some(thick)) = (members().min_by(by_radius), members().max_by(by_radius)) {
            let ratio = radius(thick) / radius(thin);
            if ratio > LARGEST_STEP {
                findings.note_graded(
                    topology,
                    [thin.min(thick), thin.max(thick)],
                    Cause::RadiusStep { ratio },
                    ratio,
                );
            }
        }
    }
    findings.diagnostics()
}
