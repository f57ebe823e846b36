//! What a method of solution hands on: the currents that each gap and the plane waves drive.

use std::fmt;
use std::sync::Arc;

use poynting_green::{Complex64, Result, Vector, Wave};

use crate::formula::MODES;
use crate::matrix::Matrix;
use crate::profile::Profile;
use crate::structure::Segment;

/// Where a point of the model's segments lies on the filaments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    pub(crate) filament: usize,
    /// The distance from the filament's centre.
    pub(crate) s: f64,
    /// −1 if the filament runs against the segment.
    pub(crate) sense: f64,
}

/// How a method writes a current as the amplitudes of its basis functions, at one frequency.
pub(crate) trait Expansion: fmt::Debug + Send + Sync {
    /// The model's segments.
    fn segments(&self) -> &[Segment];

    /// The straight pieces that carry the currents.
    fn filaments(&self) -> Arc<[Segment]>;

    /// One of the model's segments, on the same stretch of wire as a filament.
    fn segment_of(&self, filament: usize) -> usize;

    /// The point at a share of a segment's length.
    fn locate(&self, segment: usize, share: f64) -> Location;

    /// The current on each filament.
    fn profiles(&self, amplitudes: &[Complex64]) -> Vec<Profile> {
        (0..self.filaments().len()).map(|filament| self.profile(filament, amplitudes)).collect()
    }

    /// That on one of them.
    fn profile(&self, filament: usize, amplitudes: &[Complex64]) -> Profile;

    /// The transpose of [`profiles`](Self::profiles): what some voltages on the terms of each filament's current put on
    /// the basis functions.
    fn on_functions(&self, voltages: &[[Complex64; MODES]]) -> Vec<Complex64>;

    /// What each basis function adds to the current through a gap's segment, for those that add anything.
    fn gap_weights(&self, segment: usize) -> Vec<(usize, Complex64)>;

    /// The power that the wires and their loads take, in watts. `gaps` has the segment and the voltage of each gap.
    fn loss(&self, amplitudes: &[Complex64], gaps: &[(usize, Complex64)]) -> f64;

    /// The part of the heat in the soil that [`poynting_ground::soil_heat`] must be given, if the method can find it.
    fn heat_in_closed_form(
        &self,
        _amplitudes: &[Complex64],
        _gaps: &[(usize, Complex64)],
    ) -> Option<Result<f64>> {
        None
    }
}

/// How the wires answer any drive of their gaps, at one frequency.
#[derive(Clone, Debug)]
pub(crate) struct Response {
    pub(crate) wave: Wave,
    pub(crate) expansion: Arc<dyn Expansion>,
    /// The basis functions' amplitudes for a volt across each gap, and in the last column for the plane waves.
    pub(crate) amplitudes: Matrix,
    /// The current through each gap, for the same columns.
    pub(crate) admittances: Matrix,
}

impl Response {
    /// The amplitudes for these voltages across the gaps, with or without the plane waves' share.
    pub(crate) fn driven(&self, gap_voltages: &[Complex64], with_waves: bool) -> Vec<Complex64> {
        self.amplitudes.combine(gap_voltages.iter().copied().chain(with_waves.then_some(Complex64::ONE)))
    }
}

/// What a small step of a parameter changes, while the amplitudes and the voltages across the gaps stay as they are.
pub(crate) struct Change {
    /// The expansions before and after the step. They have the same basis functions.
    pub(crate) expansions: [Arc<dyn Expansion>; 2],
    /// The filaments whose place or current differs between those, apart from the `slid` ones.
    pub(crate) filaments: Vec<usize>,
    /// Groups of filaments that have only been shifted, and never towards a ground, each with its shift.
    pub(crate) slid: Vec<(Vec<usize>, Vector)>,
    /// The voltage that the step leaves over in each equation.
    pub(crate) residuals: Vec<Complex64>,
    /// What it adds to the current through each gap.
    pub(crate) gap_currents: Vec<Complex64>,
}

/// A method's factors, as the adjoint method needs them.
pub(crate) trait Adjoint: Send + Sync {
    /// Each column of `weights` makes a sum of the amplitudes. The same column of the result says how that sum grows with
    /// the voltage that is left over in each equation.
    fn solve_adjoint(&self, weights: Matrix) -> Result<Matrix>;
}
