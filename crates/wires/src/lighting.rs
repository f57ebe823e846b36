//! Plane waves as the wires feel them: with their reflections from the ground, and with what goes on into soil.

use poynting_green::{Complex64, ComplexVector, Medium, RealVectorExt, Result, Vector, Wave};
use poynting_ground::{HalfSpace, Reflection};

use crate::structure::PlaneWave;

pub(crate) struct Lighting {
    k: f64,
    /// The waves, and then their reflections.
    in_air: Vec<PlaneWave>,
    /// Each as the complex direction that it comes from, and its E at the origin.
    in_soil: Vec<[ComplexVector; 2]>,
}

impl Lighting {
    /// The `ground`, if there is one, is of some soil or else perfect.
    pub(crate) fn new(waves: &[PlaneWave], ground: Option<Option<Medium>>, wave: Wave) -> Result<Self> {
        let half_space = ground.flatten().map(|soil| HalfSpace::new(wave, soil)).transpose()?;
        let reflected = |wave: &PlaneWave| {
            wave.reflected(half_space.map_or(Reflection::PERFECT, |soil| soil.reflection(wave.from)))
        };
        let transmitted = |wave: &PlaneWave| {
            let [.., below] = half_space?.partial_waves(wave.from);
            Some([below.from, below.electric[0] * wave.field.theta + below.electric[1] * wave.field.phi])
        };
        Ok(Self {
            k: wave.wavenumber().re,
            in_air: waves
                .iter()
                .copied()
                .chain(waves.iter().filter(|_| ground.is_some()).map(reflected))
                .collect(),
            in_soil: waves.iter().filter_map(transmitted).collect(),
        })
    }

    pub(crate) fn electric_field(&self, point: Vector, is_buried: bool) -> ComplexVector {
        if is_buried {
            return self
                .in_soil
                .iter()
                .map(|[from, field]| field * (Complex64::I * self.k * point.dot_phasor(from)).exp())
                .sum();
        }
        self.in_air.iter().map(|wave| wave.electric_field(self.k, point)).sum()
    }

    /// The most radians, or nepers, by which the field changes along a step.
    pub(crate) fn phase_along(&self, step: Vector, is_buried: bool) -> f64 {
        let downward = self.in_soil.iter().filter(|_| is_buried).map(|[from, _]| (from.z * step.z).norm());
        self.k * (step.norm() + downward.fold(0.0, f64::max))
    }
}
