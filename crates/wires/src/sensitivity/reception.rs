//! A far field as a sum over the currents. By reciprocity, each adds the voltage that a wave from that direction puts on it.

use poynting_green::{Complex64, Direction, Error, RealVectorExt, Result, Source, Tolerance};
use poynting_numerics::quadrature::{gauss, order_for_phase};

use crate::formula::MODES;
use crate::lighting::Lighting;
use crate::profile::Profile;
use crate::solution::Solution;
use crate::structure::{Ground, PlaneWave, Segment};

/// The tolerance of the integrals along the filaments. A filament keeps its rule through a step, so their errors cancel.
const TOLERANCE: f64 = 1e-8;

/// A wave that has the polarisation of a solution's far field in some direction.
pub(super) struct Reception<'a> {
    solution: &'a Solution,
    wave: PlaneWave,
    /// For each filament, the order of its rule, or 0 if it does not radiate; and whether it is buried.
    rules: Vec<(usize, bool)>,
}

impl<'a> Reception<'a> {
    pub(super) fn new(solution: &'a Solution, direction: Direction) -> Result<Self> {
        let ground = solution.ground();
        if ground.is_some_and(|ground| ground.cliff().is_some() || ground.screen_in_pattern().is_some()) {
            return Err(Error::Unavailable(
                "the gain has no derivatives over a cliff or a radial screen".into(),
            ));
        }
        // Any error here only mixes in some of the other polarisation, which has no field.
        let field = solution.far_field(direction, Tolerance::DEFAULT)?.value;
        if !(field.norm() > 0.0) {
            return Err(Error::Unavailable(
                "there is no field in that direction, so its level has no derivative".into(),
            ));
        }
        let wave =
            PlaneWave::new(direction, field.theta.conj() / field.norm(), field.phi.conj() / field.norm())?;
        let mut this = Self { solution, wave, rules: Vec::new() };
        let (lighting, filaments) = (this.lighting(ground)?, solution.response().expansion.filaments());
        // The segments of a wire are alike to rounding, and an order takes time to find.
        let mut last = (0.0, 0);
        let rule = |(index, (segment, profile)): (usize, (&Segment, &Profile))| {
            let is_buried = ground.is_some() && segment.centre().z < 0.0;
            let phase = lighting.phase_along(0.5 * (segment.end - segment.start), is_buried);
            if (phase - last.0).abs() > 1e-9 * phase {
                last = (phase, order_for_phase(phase, TOLERANCE));
            }
            let order = last.1 + profile.weights().len() / 2;
            (if solution.is_helper(index) { 0 } else { order }, is_buried)
        };
        this.rules = filaments.iter().zip(solution.profiles()).enumerate().map(rule).collect();
        Ok(this)
    }

    /// The wave over a ground.
    pub(super) fn lighting(&self, ground: Option<Ground>) -> Result<Lighting> {
        Lighting::new(&[self.wave], ground.map(|ground| ground.medium()), self.solution.wave())
    }

    /// Its voltage on each term of the current of a filament, which now lies on a `segment`.
    pub(super) fn on_terms(
        &self,
        lighting: &Lighting,
        filament: usize,
        segment: &Segment,
        profile: &Profile,
    ) -> [Complex64; MODES] {
        let ((order, is_buried), mut sums) = (self.rules[filament], [Complex64::ZERO; MODES]);
        let (centre, half, terms) =
            (segment.centre(), 0.5 * (segment.end - segment.start), profile.weights().len());
        for &(x, weight) in gauss(order.max(1)).iter().take(order) {
            let voltage = half.dot_phasor(&lighting.electric_field(centre + x * half, is_buried)) * weight;
            sums[..terms]
                .iter_mut()
                .zip(profile.terms(x * half.norm()))
                .for_each(|(sum, term)| *sum += voltage * term);
        }
        sums
    }
}
