//! A mesh with its basis: all that the frequencies of a band share.

use std::ops::Range;
use std::sync::Arc;

use poynting_green::{Complex64, RealVectorExt, Result, check};
use poynting_numerics::quadrature::{gauss, order_for_phase};

use super::basis::Basis;
use super::geometry::copies::Shifted;
use super::geometry::fans::{Blade, blades};
use super::geometry::mesh::{Element, TRIAL_MODES, element_kinds};
use super::geometry::runs::{Run, Runs};
use crate::formula::MODES;
use crate::lighting::Lighting;
use crate::profile::modes;
use crate::response::Location;
use crate::structure::Segment;
use crate::structure::symmetry::{Orbits, Symmetry};

/// Elements are copies or images of one another if their places agree to this. The tiniest are placed no better.
const SAME_PLACE: f64 = 1e-6;

/// A number for each mode of an element: its weight in a current, or the voltage that it is tested with.
pub(super) type Modal = [Complex64; MODES];

#[derive(Debug)]
pub(super) struct Discretization {
    pub(super) runs: Arc<Runs>,
    pub(super) elements: Vec<Element>,
    /// The elements of each run.
    pub(super) ranges: Vec<Range<usize>>,
    /// Where each element lies.
    pub(super) tubes: Arc<[Segment]>,
    /// The functions that have the symmetry of the `orbits` of the elements.
    pub(super) basis: Basis,
    pub(super) orbits: Orbits,
    /// For each of the runs' symmetries, whether the mesh has it too.
    pub(super) symmetries: Vec<bool>,
    /// The number of functions without that symmetry.
    pub(super) unknowns: usize,
    /// For each element, its place among shifted copies. It is empty if there are none, or if there are fans.
    copies: Vec<Shifted>,
    /// For each element, its place in a fan. It is empty if there are none to speak of.
    pub(super) blades: Vec<Option<Blade>>,
}

impl Discretization {
    /// It serves from the wavenumber `lowest` up.
    pub(super) fn new(runs: &Arc<Runs>, elements: Vec<Element>, lowest: f64) -> Self {
        let first_of = |run: usize| elements.partition_point(|element| element.run < run);
        let ranges: Vec<_> = (0..runs.runs.len()).map(|run| first_of(run)..first_of(run + 1)).collect();
        let tubes = elements.iter().map(|element| element.segment(runs)).collect();
        let on_elements = Vec::from_iter(
            runs.symmetries.iter().map(|symmetry| on_elements(runs, &elements, &ranges, symmetry)),
        );
        let symmetries = on_elements.iter().map(Option::is_some).collect();
        let orbits = Orbits::new(elements.len(), &Vec::from_iter(on_elements.into_iter().flatten()));
        let whole = Basis::new(runs, &elements, &ranges, lowest);
        let (unknowns, basis) =
            (whole.size, if orbits.is_trivial() { whole } else { whole.reduced(&orbits, &ranges) });
        let blades = if runs.may_turn { blades(runs, &elements) } else { Vec::new() };
        let mut copies = Vec::new();
        if blades.is_empty() && !runs.copies.is_empty() {
            let kinds = element_kinds(runs, &elements, SAME_PLACE, |run| runs.copies[run].kind);
            copies.extend(
                elements.iter().zip(kinds).map(|(element, kind)| runs.copies[element.run].of_kind(kind)),
            );
        }
        Self {
            runs: Arc::clone(runs),
            elements,
            ranges,
            tubes,
            basis,
            orbits,
            symmetries,
            unknowns,
            copies,
            blades,
        }
    }

    /// The same elements and functions on runs that have moved a little. Each element keeps its share of its run, or of that
    /// run's part on its side of the soil's surface. There is none if the runs are not those of this mesh.
    pub(super) fn moved(&self, runs: Runs) -> Option<Self> {
        let crossing = |Run { tube, .. }: &Run| {
            let share = tube.start.z / (tube.start.z - tube.end.z);
            Some(share).filter(|&share| runs.has_soil && share > 0.0 && share < 1.0)
        };
        let is_alike = |(from, to): (&Run, &Run)| {
            let keeps_mean = match (crossing(from), crossing(to)) {
                (Some(before), Some(after)) => !from.is_lumped || (before - after).abs() < 1e-12,
                (before, after) => before == after,
            };
            (from.nodes, from.segment, from.is_lumped) == (to.nodes, to.segment, to.is_lumped) && keeps_mean
        };
        if self.runs.runs.len() != runs.runs.len() || !self.runs.runs.iter().zip(&runs.runs).all(is_alike) {
            return None;
        }
        let move_element = |element: &Element| {
            let (from, to) = (&self.runs.runs[element.run], &runs.runs[element.run]);
            let along = |old: f64| {
                let share = old / from.tube.length();
                to.tube.length()
                    * match crossing(from).zip(crossing(to)) {
                        Some((before, after)) if share < before => share * after / before,
                        Some((before, after)) => 1.0 - (1.0 - share) * (1.0 - after) / (1.0 - before),
                        None => share,
                    }
            };
            if from.tube == to.tube {
                *element
            } else {
                Element { span: element.span.map(along), ..*element }
            }
        };
        let elements: Vec<_> = self.elements.iter().map(move_element).collect();
        Some(Self {
            tubes: elements.iter().map(|element| element.segment(&runs)).collect(),
            runs: Arc::new(runs),
            elements,
            ranges: self.ranges.clone(),
            basis: self.basis.clone(),
            orbits: self.orbits.clone(),
            symmetries: self.symmetries.clone(),
            unknowns: self.unknowns,
            // Copies agree only to more than such a step.
            copies: Vec::new(),
            blades: Vec::new(),
        })
    }

    /// Whether one block of impedances stands for several pairs of elements.
    pub(super) fn shares_blocks(&self) -> bool {
        !self.blades.is_empty() || !self.copies.is_empty()
    }

    /// What the block of two elements depends on, if others may have the same.
    pub(super) fn block_key(&self, [test, source]: [usize; 2]) -> Option<(usize, usize, [i64; 3])> {
        match self.copies.get(test) {
            Some(copy) => Some(copy.against(self.copies[source])),
            None => self.blades.get(test)?.as_ref()?.against(self.blades[source]?),
        }
    }

    /// The place of an element's trial modes among those of the orbits, and their signs there.
    pub(super) fn trial_place(&self, element: usize) -> (usize, [f64; TRIAL_MODES]) {
        let (member, first) = (self.orbits.member(element), self.elements[element].degree + 1);
        (TRIAL_MODES * member.orbit, std::array::from_fn(|trial| member.signs[(first + trial) % 2]))
    }

    pub(super) fn is_buried(&self, element: usize) -> bool {
        self.runs.has_soil && self.tubes[element].centre().z < 0.0
    }

    /// The number of trial modes on the orbits.
    pub(super) fn trials(&self) -> usize {
        TRIAL_MODES * self.orbits.count()
    }

    /// About how many bytes a solution with this many gaps takes.
    pub(super) fn memory(&self, gaps: usize) -> usize {
        let (size, trials) = (self.basis.size, self.trials());
        (size * (size / 2 + trials)
            + (size + 3 * TRIAL_MODES * self.elements.len()) * (gaps + 1)
            + 8 * gaps * gaps)
            .saturating_mul(size_of::<Complex64>())
    }

    /// The weights of the modes on an element, from the amplitudes of the functions.
    pub(super) fn weights(&self, element: usize, amplitudes: &[Complex64]) -> Modal {
        let mut weights = Modal::default();
        for piece in &self.basis.pieces[element] {
            weights[piece.mode] += piece.weight * amplitudes[piece.function];
        }
        weights
    }

    /// The point at a share of a segment's length.
    pub(super) fn locate(&self, segment: usize, share: f64) -> Location {
        let stretch = self.runs.stretches[segment];
        let ([from, to], range) = (stretch.span, self.ranges[stretch.run].clone());
        let along = from + share * (to - from);
        let passed =
            self.elements[range.start..range.end - 1].partition_point(|element| element.span[1] < along);
        let [start, end] = self.elements[range.start + passed].span;
        Location {
            filament: range.start + passed,
            s: along - start.midpoint(end),
            sense: (to - from).signum(),
        }
    }

    /// The voltage that some plane waves put on each mode of each element.
    pub(super) fn incident(&self, lighting: &Lighting) -> Result<Vec<Modal>> {
        let test = |(index, (tube, element)): (usize, (&Segment, &Element))| {
            let (centre, half, mut voltages) =
                (tube.centre(), 0.5 * (tube.end - tube.start), Modal::default());
            let is_buried = self.is_buried(index);
            // A small loop is driven by the little that the wave changes across it, so every digit counts.
            let order = order_for_phase(lighting.phase_along(half, is_buried), f64::EPSILON)
                + (element.degree + TRIAL_MODES).div_ceil(2);
            for &(x, weight) in gauss(order).iter() {
                let field = lighting.electric_field(centre + x * half, is_buried);
                let voltage =
                    check::representable_complex("the incident field", half.dot_phasor(&field) * weight)?;
                voltages.iter_mut().zip(modes(x)).for_each(|(sum, mode)| *sum += voltage * mode);
            }
            Ok(voltages)
        };
        self.tubes.iter().zip(&self.elements).enumerate().map(test).collect()
    }
}

/// A symmetry of the runs as one of the elements, if the mesh has it too.
fn on_elements(
    runs: &Runs,
    elements: &[Element],
    ranges: &[Range<usize>],
    symmetry: &Symmetry,
) -> Option<Symmetry> {
    let image = |(index, own): (usize, &Element)| {
        let (run, is_reversed) = symmetry.images[own.run];
        let (rank, mut range) = (index - ranges[own.run].start, ranges[run].clone());
        let image = if is_reversed { range.nth_back(rank) } else { range.nth(rank) }?;
        let (places, other) = ([own, &elements[image]].map(|element| element.place(runs)), &elements[image]);
        let is_placed = (0..2)
            .all(|side| (places[0][side] - places[1][side ^ usize::from(is_reversed)]).abs() < SAME_PLACE);
        (is_placed && own.degree == other.degree).then_some((image, is_reversed))
    };
    Some(Symmetry { images: elements.iter().enumerate().map(image).collect::<Option<_>>()?, ..*symmetry })
}
