//! The error that a bend hides from the trial modes.
//!
//! Near a bend, each wire raises the potential of the other by g = −2 ln sin(θ/2) times its charge, where θ is the angle
//! between them. Smooth modes follow that. But it ends where the wires merge, within a/sin(θ/2) of the bend, and the charge
//! that settles there is invisible from a much longer element. So its share is estimated from the geometry.

use std::f64::consts::PI;

use poynting_green::Wave;

use super::discretization::Discretization;
use super::geometry::mesh::TRIAL_MODES;
use crate::profile::Profile;

/// What g²/(1 + g) is multiplied by, to cover the change that resolving the bend makes in loops of three and four sides.
const STRENGTH: f64 = 0.3;

/// Wires that part more slowly than this sine lie inside one another, which has a warning of its own.
const LEAST_SINE: f64 = 1e-3;

/// An end of an element at a bend.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub(super) element: usize,
    pub(super) side: usize,
    /// The length within which the wires merge.
    pub(super) merging: f64,
    /// The apparent power that the mesh misses there, in the measure of V·I at a feed.
    pub(super) missed: f64,
}

/// `permittivities` has |εr| round each element.
pub(super) fn bends(
    mesh: &Discretization,
    profiles: &[Profile],
    permittivities: &[f64],
    wave: Wave,
) -> Vec<Bend> {
    let (runs, per_slope) = (&mesh.runs, wave.impedance().re / (4.0 * PI * wave.wavenumber().re));
    let mut bends = Vec::new();
    for joint in runs.joints.iter().filter(|joint| !joint.is_free()) {
        for &(run, side) in &joint.ends {
            let own = runs.leaving((run, side));
            let others =
                joint.ends.iter().filter(|&&other| other != (run, side)).map(|&other| runs.leaving(other));
            // An image has the opposite charge, and acts as strongly.
            let image = joint.grounded.then(|| own.xy().push(-own.z));
            let sine = others
                .chain(image)
                .map(|other| 0.5 * (own - other).norm())
                .fold(1.0, f64::min)
                .max(LEAST_SINE);
            let (rise, merging) = (-2.0 * sine.ln(), runs.runs[run].tube.radius / sine);
            let index = [mesh.ranges[run].start, mesh.ranges[run].end - 1][side];
            let element = &mesh.elements[index];
            // At its ends a polynomial resolves its length over about half the square of its degree.
            let coarseness =
                (2.0 * element.length() / ((element.degree + TRIAL_MODES).pow(2) as f64 * merging)).powi(2);
            let slope = profiles[index].slope((side as f64 - 0.5) * element.length());
            let missed = STRENGTH * rise * rise / (1.0 + rise) * merging * per_slope * slope.norm_sqr()
                / permittivities[index]
                * coarseness
                / (1.0 + coarseness);
            bends.extend((missed > 0.0).then_some(Bend { element: index, side, merging, missed }));
        }
    }
    bends
}
