//! From the kernels to the impedances.
//!
//! Between two currents f and g the impedance is (jωμ/4π) ∫∫ (f·g − f′g′/k²) G. The ground adds the same for the image,
//! and over soil what remains of Sommerfeld's integrals.

use std::f64::consts::PI;

use fearless_simd::Level;
use poynting_green::{Complex64, Result, Wave};

use super::kernel::{self, Samples};
use super::moments::{Moments, integrate};
use super::reflection::{Reflector, remainder_wavenumber, sample_remainder, weigh_image};
use super::rule::{Behaviour, Precision, Rule};
use super::tube::Tube;
use crate::formula::MODES;
use crate::structure::Ground;

/// The remainder of Sommerfeld's integrals is costly, and has no large terms that cancel. So its rule may be this many
/// times less exact than the others.
const REMAINDER_ALLOWANCE: f64 = 30.0;

/// The impedance between each mode of one element and each of another, in Ω.
pub(crate) type Block = [[Complex64; MODES]; MODES];

/// Memory that one thread uses for pair after pair.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    rule: Rule,
    samples: [Samples; 2],
}

/// The medium and the ground at one frequency.
#[derive(Debug)]
pub(crate) struct Integrator {
    level: Level,
    k: f64,
    /// jωμ/4π.
    unit: Complex64,
    precision: Precision,
    remainder_precision: Precision,
    reflector: Option<Reflector>,
    image_strength: Complex64,
}

impl Integrator {
    pub(crate) fn new(wave: Wave, ground: Option<Ground>, tolerance: f64) -> Result<Self> {
        let reflector = ground.map(|ground| Reflector::new(&ground, wave, tolerance)).transpose()?;
        Ok(Self {
            level: Level::new(),
            k: wave.wavenumber().re,
            unit: wave.constants().impedivity() / (4.0 * PI),
            precision: Precision::new(tolerance),
            remainder_precision: Precision::new(REMAINDER_ALLOWANCE * tolerance),
            image_strength: reflector.as_ref().map_or(Complex64::ZERO, Reflector::strength),
            reflector,
        })
    }

    /// What the kernel's constant, which the [blocks](Self::block) leave out, adds between two currents for each unit
    /// of the product of their moments along x, y and z.
    pub(crate) fn dipole_impedances(&self) -> [Complex64; 3] {
        [-1.0, -1.0, 1.0]
            .map(|mirror| self.unit * Complex64::new(0.0, -self.k) * (1.0 + mirror * self.image_strength))
    }

    /// The impedances between the modes of two elements.
    pub(crate) fn block(&self, first: &Tube, second: &Tube, workspace: &mut Workspace) -> Result<Block> {
        let is_swapped = first.half > second.half;
        let [test, source] = if is_swapped { [second, first] } else { [first, second] };
        let [mut currents, charges] = self.moments(test, source, workspace)?;
        for part in [&mut currents.re, &mut currents.im] {
            to_modes(part, test.modes);
        }
        let (of_currents, of_charges) = (test.half * source.half, (self.k * self.k).recip());
        let mut block = Block::default();
        for i in 0..test.modes {
            for j in 0..source.modes {
                let mut sum = Complex64::new(currents.re[i][j], currents.im[i][j]) * of_currents;
                // The slope of a mode is the polynomial of one degree less.
                if i > 0 && j > 0 {
                    sum -= Complex64::new(charges.re[i - 1][j - 1], charges.im[i - 1][j - 1]) * of_charges;
                }
                *(if is_swapped { &mut block[j][i] } else { &mut block[i][j] }) = sum * self.unit;
            }
        }
        Ok(block)
    }

    /// The integrals of the kernel between the currents, and of that between the charges.
    fn moments(&self, test: &Tube, source: &Tube, workspace: &mut Workspace) -> Result<[Moments; 2]> {
        let (Workspace { rule, samples: [samples, others] }, level) = (workspace, self.level);
        let [mut currents, mut charges] = <[Moments; 2]>::default();
        let uniform = Behaviour { wavenumber: self.k, is_uniform: true };
        let mut add_uniform = |source: &Tube, strength: Complex64| {
            rule.lay(test, source, uniform, &self.precision);
            kernel::sample(level, self.k, test, source, rule, samples);
            integrate(
                level,
                rule,
                samples,
                [(&mut currents, strength * test.axis.dot(&source.axis)), (&mut charges, strength)],
            );
        };
        add_uniform(source, Complex64::ONE);
        // The image's current runs against the mirrored element.
        let image = source.mirrored();
        match &self.reflector {
            None => {}
            Some(Reflector::Image) => add_uniform(&image, -self.image_strength),
            Some(Reflector::Sommerfeld(half_space, table)) => {
                add_uniform(&image, -self.image_strength);
                let wavenumber = remainder_wavenumber(half_space, test, source);
                rule.lay(test, &image, Behaviour { wavenumber, ..uniform }, &self.remainder_precision);
                sample_remainder((half_space, table), [test, source], rule, samples)?;
                integrate(level, rule, samples, [(&mut currents, Complex64::ONE)]);
            }
            Some(Reflector::WeightedImage(surface)) => {
                rule.lay(
                    test,
                    &image,
                    Behaviour { is_uniform: !surface.has_screen(), ..uniform },
                    &self.precision,
                );
                kernel::sample(level, self.k, test, &image, rule, samples);
                weigh_image(surface, self.image_strength, [test, &image], rule, [samples, others])?;
                integrate(level, rule, others, [(&mut currents, -Complex64::ONE)]);
                integrate(level, rule, samples, [(&mut charges, -Complex64::ONE)]);
            }
        }
        Ok([currents, charges])
    }
}

/// Turns integrals against Legendre's polynomials into those against the [modes](crate::formula::modes), in the first
/// `rows`.
fn to_modes(moments: &mut [[f64; MODES]; MODES], rows: usize) {
    let share = |mode: usize| 1.0 / (2 * mode - 1) as f64;
    for i in (2..rows).rev() {
        moments[i] = std::array::from_fn(|j| (moments[i][j] - moments[i - 2][j]) * share(i));
    }
    for row in &mut moments[..rows] {
        *row = std::array::from_fn(|j| if j < 2 { row[j] } else { (row[j] - row[j - 2]) * share(j) });
    }
}
