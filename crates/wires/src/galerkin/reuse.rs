//! What a mesh has in common with the one that it was refined from. Those entries of the matrices are copied.

use std::collections::HashMap;

use super::discretization::Discretization;
use super::geometry::mesh::Element;

/// For each element and each function of a mesh, the same one of an earlier mesh, if there is one.
pub(super) struct Kinship {
    pub(super) elements: Vec<Option<usize>>,
    pub(super) functions: Vec<Option<usize>>,
}

impl Kinship {
    /// That of a mesh which has no forerunner.
    pub(super) fn none(mesh: &Discretization) -> Self {
        Self { elements: vec![None; mesh.elements.len()], functions: vec![None; mesh.basis.size] }
    }

    /// An element must keep its degree too. Its integrals then have the same bits, without which the charges of an old
    /// and a new function would not cancel on it.
    pub(super) fn between(earlier: &Discretization, mesh: &Discretization) -> Self {
        let find = |element: &Element| {
            let range = earlier.ranges[element.run].clone();
            let index = range.start
                + earlier.elements[range].partition_point(|other| other.span[0] < element.span[0]);
            (earlier.elements.get(index) == Some(element)).then_some(index)
        };
        let elements: Vec<_> = mesh.elements.iter().map(find).collect();
        let known: HashMap<_, _> = descriptions(earlier, Some).into_iter().zip(0..).collect();
        let functions = descriptions(mesh, |element| elements[element])
            .iter()
            .map(|pieces| known.get(pieces).copied())
            .collect();
        Self { elements, functions }
    }

    /// Whether anything on an element is new.
    pub(super) fn is_changed(&self, mesh: &Discretization, element: usize) -> bool {
        self.elements[element].is_none()
            || mesh.basis.pieces[element].iter().any(|piece| self.functions[piece.function].is_none())
    }
}

/// The pieces of each function, with the elements under the `name`s that they have in the earlier mesh.
fn descriptions(
    mesh: &Discretization,
    name: impl Fn(usize) -> Option<usize>,
) -> Vec<Vec<(Option<usize>, usize, u64)>> {
    let mut functions = vec![Vec::new(); mesh.basis.size];
    for (element, pieces) in mesh.basis.pieces.iter().enumerate() {
        for piece in pieces {
            functions[piece.function].push((name(element), piece.mode, piece.weight.to_bits()));
        }
    }
    functions
}
