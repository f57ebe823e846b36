//! The unknowns that are left once the antenna's symmetry is used.

use super::expansion::Sinusoids;
use super::mesh::Mesh;
use crate::structure::Structure;
use crate::structure::symmetry::{self, Orbits, Symmetry};

/// A smaller model is solved in less time than the search takes.
const FEWEST_SEGMENTS: usize = 32;

#[derive(Debug)]
pub(super) struct Unknowns {
    /// The segments on which the field is matched, one for each unknown.
    pub(super) segments: Vec<usize>,
    /// For each basis function that carries current, its unknown and the factor on that.
    pub(super) of_functions: Vec<Option<(usize, f64)>>,
    pub(super) symmetries: Vec<Symmetry>,
}

impl Unknowns {
    /// Those for a drive at these gaps. Without any, they serve for every drive.
    pub(super) fn new(structure: &Structure, mesh: &Mesh, expansion: &Sinusoids, gaps: &[usize]) -> Self {
        let (topology, loads) = (&mesh.topology, &expansion.loads);
        let alike = |own: usize, other: usize, is_reversed: bool| {
            (loads[own] - loads[other]).l1_norm() <= 1e-9 * loads[own].l1_norm()
                && topology.ends_alike(topology.nodes_of[own], topology.nodes_of[other], is_reversed)
        };
        let gaps = if loads.len() < FEWEST_SEGMENTS { &[] } else { gaps };
        let symmetries = symmetry::find(structure, &topology.segments, gaps, alike);
        let orbits = Orbits::new(loads.len(), &symmetries);
        let segments: Vec<_> =
            orbits.leaders().filter(|&leader| orbits.member(leader).signs[0] != 0.0).collect();
        // A function's sign is that of its current at the centre of its own segment.
        let sign = |function: usize| {
            let own = expansion.pieces[function].iter().find(|piece| piece.function == function);
            own.map_or(1.0, |piece| piece.shape[0].signum())
        };
        let of_function = |function: usize| {
            let leader = orbits.leader(function);
            Some((
                segments.binary_search(&leader).ok()?,
                orbits.member(function).signs[0] * sign(function) * sign(leader),
            ))
        };
        Self { of_functions: (0..loads.len()).map(of_function).collect(), segments, symmetries }
    }
}
