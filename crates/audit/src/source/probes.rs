//! Seeded points that are known to be clear of a source.

use std::f64::consts::TAU;

use poynting_green::{Complex64, ComplexVector, Direction, RigidMotion, Source, Vector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The most nepers between a source and a probe.
const DEEPEST: f64 = 30.0;

/// A point with no current within its clearance, and no boundary within a quarter of that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub(super) point: Vector,
    pub(super) clearance: f64,
}

pub(super) struct Probes<'a> {
    source: &'a dyn Source,
    random: ChaCha8Rng,
}

impl<'a> Probes<'a> {
    pub(super) fn new(source: &'a dyn Source, seed: u64) -> Self {
        Self { source, random: ChaCha8Rng::seed_from_u64(seed) }
    }

    /// A direction whose cosine from the ground's normal, or from z, is drawn evenly from a range.
    pub(super) fn direction(&mut self, lowest: f64, highest: f64) -> Direction {
        let cos = lowest + (highest - lowest) * self.random.random::<f64>();
        let own =
            Direction::from_radians(cos.acos(), TAU * self.random.random::<f64>()).unwrap_or(Direction::Z);
        let plane = self.source.domain().plane();
        plane.map_or(own, |plane| RigidMotion::aligning_z(plane.normal()).direction(own))
    }

    /// A direction in which there is a field, and at least `rise` in cosine above any ground.
    pub(super) fn skyward(&mut self, rise: f64) -> Direction {
        self.direction(if self.source.domain().plane().is_some() { rise } else { -1.0 }, 1.0)
    }

    pub(super) fn phasor(&mut self) -> ComplexVector {
        ComplexVector::from_fn(|_, _| Complex64::cis(TAU * self.random.random::<f64>())).normalize()
    }

    /// The point on the ray from `start` that is `gap` beyond every current.
    pub(super) fn beyond(&self, start: Vector, direction: Direction, gap: f64) -> Vector {
        start + direction.unit() * (self.source.extent(direction).max + gap - start.dot(&direction.unit()))
    }

    /// The current that reaches furthest in a direction: the gradient of the extent.
    fn outermost(&self, direction: Direction) -> Vector {
        const TILT: f64 = 1e-4;
        let centre = self.source.bounds().centre();
        let reach = |unit: Vector| {
            let tilted = Direction::from_vector(unit).unwrap_or(direction);
            self.source.extent(tilted).max - centre.dot(&tilted.unit())
        };
        let slope = |across: Vector| {
            let tilt = across * TILT;
            across * ((reach(direction.unit() + tilt) - reach(direction.unit() - tilt)) / (2.0 * TILT))
        };
        centre + slope(direction.theta_unit()) + slope(direction.phi_unit())
    }

    /// `count` gaps, spread evenly in their logarithm, or fewer decades where the medium absorbs.
    pub(super) fn gaps(&mut self, count: usize, nearest: f64, furthest: f64) -> Vec<f64> {
        let furthest = furthest.min(DEEPEST / self.source.wave().wavenumber().im.abs());
        let share = |index: usize| (index as f64 + self.random.random::<f64>()) / count as f64;
        (0..count).map(share).map(|share| nearest * (furthest / nearest).powf(share)).collect()
    }

    /// Probes from `nearest` to `furthest` outside the source, by turns off its edge and off its middle.
    pub(super) fn around(&mut self, count: usize, nearest: f64, furthest: f64) -> Vec<Probe> {
        let (centre, plane) = (self.source.bounds().centre(), self.source.domain().plane());
        let gaps = self.gaps(count, nearest, furthest);
        let probe = |(index, gap): (usize, f64)| {
            let direction = self.skyward(0.1);
            let start = if index % 2 == 0 { self.outermost(direction) } else { centre };
            let mut point = self.beyond(start, direction, gap);
            // The direction rises, so lifting the point takes it no closer.
            if let Some(plane) = plane {
                point += plane.normal().unit() * (0.25 * gap - plane.height(point)).max(0.0);
            }
            Probe { point, clearance: gap }
        };
        gaps.into_iter().enumerate().map(probe).collect()
    }
}
