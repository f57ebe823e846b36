//! This method's amplitudes as currents: each segment is a filament.

use std::sync::Arc;

use poynting_green::{Complex64, Frequency, Result, Wave};

use super::basis::{self, Piece};
use super::mesh::Mesh;
use crate::formula::MODES;
use crate::matrix::Matrix;
use crate::profile::{Profile, Shape};
use crate::response::{Expansion, Location, Response};
use crate::structure::{Segment, Structure};

#[derive(Debug)]
pub(super) struct Sinusoids {
    pub(super) k: f64,
    pub(super) segments: Arc<[Segment]>,
    /// The pieces of the basis functions on each segment.
    pub(super) pieces: Arc<[Vec<Piece>]>,
    /// The load on each segment, in Ω.
    pub(super) loads: Vec<Complex64>,
}

impl Sinusoids {
    pub(super) fn new(structure: &Structure, mesh: &Mesh, frequency: Frequency) -> Result<Self> {
        let (k, segments) =
            (Wave::free_space(frequency).wavenumber().re, Arc::clone(&mesh.topology.segments));
        Ok(Self {
            k,
            pieces: basis::pieces(&mesh.topology, &segments, k).into(),
            loads: loads(structure, &segments, frequency)?,
            segments,
        })
    }

    /// What the circuit needs of some amplitudes.
    pub(super) fn response(
        self: &Arc<Self>,
        wave: Wave,
        gaps: &[usize],
        amplitudes: Matrix,
    ) -> Result<Response> {
        let mut admittances = Matrix::zeros(gaps.len(), gaps.len() + 1)?;
        for (gap, &segment) in gaps.iter().enumerate() {
            for (function, weight) in self.gap_weights(segment) {
                for column in 0..=gaps.len() {
                    admittances[(gap, column)] += amplitudes[(function, column)] * weight;
                }
            }
        }
        Ok(Response { wave, expansion: self.clone(), amplitudes, admittances })
    }
}

/// The sum of the loads on each segment.
pub(super) fn loads(
    structure: &Structure,
    segments: &[Segment],
    frequency: Frequency,
) -> Result<Vec<Complex64>> {
    let mut sums = vec![Complex64::ZERO; segments.len()];
    for (range, load) in &structure.loads {
        // A wire's segments are alike to rounding, and its exact loss is dear to work out.
        let mut last = (0.0, 0.0, Complex64::ZERO);
        for index in range.clone() {
            let (length, radius) = (segments[index].length(), segments[index].radius);
            if (length - last.0).abs() > 1e-13 * length || radius != last.1 {
                last = (length, radius, load.on(length, radius, frequency)?);
            }
            sums[index] += last.2;
            structure.check_load(index, sums[index], frequency)?;
        }
    }
    Ok(sums)
}

pub(super) fn shape(pieces: &[Piece], amplitudes: &[Complex64]) -> Shape<Complex64> {
    [0, 1, 2].map(|term| pieces.iter().map(|piece| amplitudes[piece.function] * piece.shape[term]).sum())
}

impl Expansion for Sinusoids {
    fn segments(&self) -> &[Segment] {
        &self.segments
    }

    fn filaments(&self) -> Arc<[Segment]> {
        Arc::clone(&self.segments)
    }

    fn segment_of(&self, filament: usize) -> usize {
        filament
    }

    fn locate(&self, segment: usize, share: f64) -> Location {
        Location { filament: segment, s: (share - 0.5) * self.segments[segment].length(), sense: 1.0 }
    }

    fn profile(&self, filament: usize, amplitudes: &[Complex64]) -> Profile {
        Profile::Sinusoid { k: self.k, shape: shape(&self.pieces[filament], amplitudes) }
    }

    fn on_functions(&self, voltages: &[[Complex64; MODES]]) -> Vec<Complex64> {
        let mut sums = vec![Complex64::ZERO; self.pieces.len()];
        for (pieces, voltages) in self.pieces.iter().zip(voltages) {
            for piece in pieces {
                sums[piece.function] += voltages
                    .iter()
                    .zip(piece.shape)
                    .map(|(voltage, weight)| voltage * weight)
                    .sum::<Complex64>();
            }
        }
        sums
    }

    /// A gap's current is that at its segment's centre, where only the constant term is not zero.
    fn gap_weights(&self, segment: usize) -> Vec<(usize, Complex64)> {
        self.pieces[segment].iter().map(|piece| (piece.function, piece.shape[0].into())).collect()
    }

    fn loss(&self, amplitudes: &[Complex64], _: &[(usize, Complex64)]) -> f64 {
        let loaded = self.pieces.iter().zip(&self.loads);
        loaded.map(|(pieces, load)| 0.5 * shape(pieces, amplitudes)[0].norm_sqr() * load.re).sum()
    }
}
