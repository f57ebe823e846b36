//! This method's amplitudes as currents: each segment is a filament.

use std::sync::Arc;

use poynting_green::Complex64;

use super::basis::Piece;
use crate::profile::{Profile, Shape};
use crate::response::{Expansion, Location};
use crate::structure::Segment;

#[derive(Debug)]
pub(super) struct Sinusoids {
    pub(super) k: f64,
    pub(super) segments: Arc<[Segment]>,
    /// The pieces of the basis functions on each segment.
    pub(super) pieces: Vec<Vec<Piece>>,
    /// The load on each segment, in Ω.
    pub(super) loads: Vec<Complex64>,
}

fn shape(pieces: &[Piece], amplitudes: &[Complex64]) -> Shape<Complex64> {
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

    fn profiles(&self, amplitudes: &[Complex64]) -> Vec<Profile> {
        self.pieces
            .iter()
            .map(|pieces| Profile::Sinusoid { k: self.k, shape: shape(pieces, amplitudes) })
            .collect()
    }

    fn loss(&self, amplitudes: &[Complex64], _: &[(usize, Complex64)]) -> f64 {
        let loaded = self.pieces.iter().zip(&self.loads);
        loaded.map(|(pieces, load)| 0.5 * shape(pieces, amplitudes)[0].norm_sqr() * load.re).sum()
    }
}
