//! Plane waves at the surface, and the sums of many currents against them.

use std::f64::consts::{FRAC_1_PI, LOG2_E};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use poynting_green::{Complex64, ComplexVector, Direction, RealVectorExt, Vector};
use poynting_numerics::simd::{ComplexLanes, exp2, load, splat, store};

use crate::half_space::HalfSpace;

/// The waves that are summed at once: a whole number of vectors on any processor.
pub(crate) const BLOCK: usize = 32;

/// One of the three waves that a plane wave makes at the surface, in both polarisations.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct PartialWave {
    /// The wave goes as e^{jk·`from`·r}, with the k of the air.
    pub from: ComplexVector,
    /// E at the origin, where the incident wave has a unit field along θ̂, and where it has one along φ̂.
    pub electric: [ComplexVector; 2],
}

impl HalfSpace {
    /// A wave that arrives from a direction above the horizon, its reflection, and what goes on into the soil.
    #[doc(hidden)]
    pub fn partial_waves(&self, direction: Direction) -> [PartialWave; 3] {
        let (unit, reflection, phi) = (direction.unit(), self.reflection(direction), direction.phi_unit());
        let (outward, sin, cos) = (phi.cross(&Vector::z()), unit.xy().norm(), unit.z.max(0.0));
        let wave = |up: Complex64, [tilted, level]: [Complex64; 2]| PartialWave {
            from: ComplexVector::new(unit.x.into(), unit.y.into(), up),
            electric: [outward.times(up * tilted) - Vector::z().times(sin * tilted), phi.times(level)],
        };
        let transmitted = [(1.0 + reflection.vertical) / self.contrast.epsilon, 1.0 + reflection.horizontal];
        [
            wave(cos.into(), [Complex64::ONE; 2]),
            wave((-cos).into(), [reflection.vertical, reflection.horizontal]),
            wave(-Complex64::I * self.contrast.gamma_below(-cos * cos), transmitted),
        ]
    }
}

/// Σ moment·e^{j·wave·position} for each of a block of waves, whose level parts are real. None may grow.
pub(crate) fn sums(
    waves: &[ComplexVector; BLOCK],
    currents: impl Iterator<Item = (Vector, ComplexVector)> + Clone,
) -> [ComplexVector; BLOCK] {
    let mut parts = [[0.0; BLOCK]; 6];
    if currents.clone().any(|(_, moment)| moment != ComplexVector::zeros()) {
        let half_turns = [0, 1, 2].map(|axis| waves.map(|wave| wave[axis].re * FRAC_1_PI));
        let octaves = Some(waves.map(|wave| -wave.z.im * LOG2_E)).filter(|octaves| *octaves != [0.0; BLOCK]);
        dispatch!(Level::new(), simd => add_in_lanes(simd, &half_turns, octaves.as_ref(), currents, &mut parts));
    }
    std::array::from_fn(|i| {
        ComplexVector::from_fn(|axis, _| Complex64::new(parts[2 * axis][i], parts[2 * axis + 1][i]))
    })
}

#[inline(always)]
fn add_in_lanes<S: Simd>(
    simd: S,
    half_turns: &[[f64; BLOCK]; 3],
    octaves: Option<&[f64; BLOCK]>,
    currents: impl Iterator<Item = (Vector, ComplexVector)> + Clone,
    parts: &mut [[f64; BLOCK]; 6],
) {
    for first in (0..BLOCK).step_by(S::f64s::LEN) {
        let (along_x, along_y) = (load(simd, &half_turns[0][first..]), load(simd, &half_turns[1][first..]));
        let (along_z, mut sum) = (load(simd, &half_turns[2][first..]), [splat(simd, 0.0); 6]);
        for (position, moment) in currents.clone() {
            let mut vector = sum;
            for axis in 0..3 {
                (vector[2 * axis], vector[2 * axis + 1]) =
                    (splat(simd, moment[axis].re), splat(simd, moment[axis].im));
            }
            let mut wave = ComplexLanes::cis_pi(
                simd,
                along_x.mul_add(position.x, along_y.mul_add(position.y, along_z * position.z)),
            );
            if let Some(octaves) = octaves {
                wave = wave.scaled(exp2(simd, load(simd, &octaves[first..]) * position.z));
            }
            wave.add_product(&vector, &mut sum);
        }
        for (lanes, part) in sum.into_iter().zip(&mut *parts) {
            store::<S>(lanes, &mut part[first..]);
        }
    }
}

/// The cosine and the sine of each azimuth in one of some blocks, which share a whole turn evenly.
pub(crate) fn azimuths(block: usize, blocks: usize) -> [[f64; 2]; BLOCK] {
    std::array::from_fn(|i| {
        let (sin, cos) =
            (std::f64::consts::TAU * (block * BLOCK + i) as f64 / (blocks * BLOCK) as f64).sin_cos();
        [cos, sin]
    })
}

/// The level waves of one wavenumber at those azimuths.
pub(crate) fn level_waves(wavenumber: f64, azimuths: &[[f64; 2]; BLOCK]) -> [ComplexVector; BLOCK] {
    azimuths.map(|[cos, sin]| Vector::new(wavenumber * cos, wavenumber * sin, 0.0).to_complex())
}
