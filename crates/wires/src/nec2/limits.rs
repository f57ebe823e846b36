//! Where this method is doubtful at a frequency, and where it cannot work at all. Sizes are in wavelengths.

use poynting_green::{Cause, Diagnostic, Error, Frequency, Result, Sphere};

use super::mesh::{Kernel, Mesh};
use crate::structure::Segment;
use crate::structure::checks::{self, Findings};

/// At half a wavelength the basis functions of neighbouring segments become one and the same.
const LONGEST_SEGMENT: f64 = 0.499;
/// The usual guideline of a tenth, with room for a model that was cut to just that at a rounded frequency.
const LONG_SEGMENT: f64 = 0.1 + 1e-3;
/// The current's part of a segment's field is (kl)² of its charge's part, which is rounding below this.
const SHORTEST_SEGMENT: f64 = 1e-9;

/// Here ka is nearly 1, and the junction rule's ln(2/ka) − γ is about to change its sign.
const THICKEST_WIRE: f64 = 0.15;
/// The kernels leave out terms in (ka)², and under the extended one in (ka)⁴.
const THICK_WIRE: f64 = 0.01;
const THICK_TUBE: f64 = 0.02;

/// In a model that is smaller across, the field of the charges swamps that of a loop's current.
const SMALL_MODEL: f64 = 2e-3;

/// All the diagnostics at a frequency, or an error if the method cannot work there.
pub(crate) fn check_limits(mesh: &Mesh, frequency: Frequency) -> Result<Vec<Diagnostic>> {
    let (topology, [mut long, mut thick]) = (&mesh.topology, <[Findings; 2]>::default());
    let thick_from = if mesh.kernel == Kernel::Thin { THICK_WIRE } else { THICK_TUBE };
    for (index, segment) in topology.segments.iter().enumerate() {
        let [length, radius] = [segment.length(), segment.radius].map(|size| size / frequency.wavelength());
        if let Some(fault) = refusal(length, radius) {
            let (wire, megahertz) = (topology.wires.name(index), frequency.hertz() / 1e6);
            return Err(Error::invalid(format!("{wire}: at {megahertz} MHz {fault}")));
        }
        if length > LONG_SEGMENT {
            long.note_graded(topology, [index; 2], Cause::LongSegments { wavelengths: length }, length);
        }
        if radius > thick_from {
            thick.note_graded(topology, [index; 2], Cause::ThickWire { wavelengths: radius }, radius);
        }
    }
    let bounds = Sphere::enclosing(topology.segments.iter().flat_map(Segment::ends))?;
    let wavelengths = 2.0 * bounds.radius() / frequency.wavelength();
    let small = (wavelengths < SMALL_MODEL).then(|| Cause::SmallModel { wavelengths }.into());
    Ok([mesh.diagnostics.clone(), long.diagnostics(), thick.diagnostics(), small.into_iter().collect()]
        .concat())
}

/// Why a segment of this length and radius cannot be solved, if it cannot.
fn refusal(length: f64, radius: f64) -> Option<String> {
    if length > LONGEST_SEGMENT {
        Some(format!("segments are {length:.3e} wavelengths long; cut them below 0.1, and always below 0.5"))
    } else if radius > THICKEST_WIRE {
        Some(format!("the radius is {radius:.3e} wavelengths, which is no thin wire; check the units"))
    } else if length < SHORTEST_SEGMENT {
        Some(format!(
            "segments are {length:.1e} wavelengths long, and rounding would leave nothing of the result"
        ))
    } else {
        None
    }
}

/// The error for a matrix in which the equation of `segment` depends on the others.
pub(super) fn singular(mesh: &Mesh, segment: usize) -> Error {
    let suspects = "wires that coincide, segments far shorter than their radius, or a loop far smaller than the wavelength";
    checks::singular(&mesh.topology, &mesh.diagnostics, segment, suspects)
}
