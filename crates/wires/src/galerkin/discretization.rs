//! A mesh with its basis: all that the frequencies of a band share.

use std::ops::Range;
use std::sync::Arc;

use poynting_green::{Complex64, RealVectorExt, Result, check};
use poynting_numerics::quadrature::{gauss, order_for_phase};

use super::basis::Basis;
use super::geometry::fans::{Blade, blades};
use super::geometry::mesh::{Element, TRIAL_MODES};
use super::geometry::runs::Runs;
use crate::formula::MODES;
use crate::lighting::Lighting;
use crate::profile::modes;
use crate::response::Location;
use crate::structure::Segment;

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
    pub(super) basis: Basis,
    /// For each element, its place in a fan. It is empty if there are none to speak of.
    pub(super) blades: Vec<Option<Blade>>,
}

impl Discretization {
    /// It serves from the wavenumber `lowest` up.
    pub(super) fn new(runs: &Arc<Runs>, elements: Vec<Element>, lowest: f64) -> Self {
        let first_of = |run: usize| elements.partition_point(|element| element.run < run);
        let ranges: Vec<_> = (0..runs.runs.len()).map(|run| first_of(run)..first_of(run + 1)).collect();
        let tubes = elements.iter().map(|element| element.segment(runs)).collect();
        let basis = Basis::new(runs, &elements, &ranges, lowest);
        let blades = if runs.may_turn { blades(runs, &elements) } else { Vec::new() };
        Self { runs: Arc::clone(runs), elements, ranges, tubes, basis, blades }
    }

    pub(super) fn is_buried(&self, element: usize) -> bool {
        self.runs.has_soil && self.tubes[element].centre().z < 0.0
    }

    /// The number of trial modes.
    pub(super) const fn trials(&self) -> usize {
        TRIAL_MODES * self.elements.len()
    }

    /// About how many bytes a solution with this many gaps takes.
    pub(super) fn memory(&self, gaps: usize) -> usize {
        let (size, trials) = (self.basis.size, self.trials());
        (size * (size / 2 + trials) + (size + 3 * trials) * (gaps + 1) + 8 * gaps * gaps)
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
