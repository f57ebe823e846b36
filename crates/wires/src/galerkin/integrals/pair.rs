//! From the kernels to the impedances.
//!
//! Between two currents f and g the impedance is (jωμ/4π) ∫∫ (f·g − f′g′/k²) G. The ground adds the same for the image,
//! and over soil what remains of Sommerfeld's integrals.

use std::f64::consts::PI;

use fearless_simd::Level;
use poynting_green::{Complex64, Result, Wave};

use super::kernel::{self, Samples};
use super::moments::{Moments, Table, integrate};
use super::reflection::{Reflector, remainder_wavenumber, sample_remainder, weigh_image};
use super::rule::{Behaviour, Precision, Rule};
use super::tube::Tube;
use crate::formula::MODES;
use crate::structure::Ground;

/// The remainder of Sommerfeld's integrals is costly, and has no large terms that cancel. So its rule may be this many
/// times less exact than the others.
const REMAINDER_ALLOWANCE: f64 = 30.0;

/// Memory that one thread uses for pair after pair.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    rule: Rule,
    samples: [Samples; 2],
    moments: [Moments; 2],
}

/// The medium and the ground at one frequency.
#[derive(Debug)]
pub(crate) struct Integrator {
    level: Level,
    pub(crate) wave: Wave,
    pub(crate) tolerance: f64,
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
            wave,
            tolerance,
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

    /// Appends to `values` the impedances between each mode of the first element and all those of the second, in Ω.
    pub(crate) fn block(
        &self,
        first: &Tube,
        second: &Tube,
        workspace: &mut Workspace,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        let is_swapped = first.half > second.half;
        let [test, source] = if is_swapped { [second, first] } else { [first, second] };
        self.integrate(test, source, workspace)?;
        let [currents, charges] = &mut workspace.moments;
        let (of_currents, of_charges) = (test.half * source.half, (self.k * self.k).recip());
        for (currents, charges) in [(&mut currents.re, &charges.re), (&mut currents.im, &charges.im)] {
            combine(currents, of_currents, charges, of_charges, test.modes);
        }
        for i in 0..first.modes {
            values.extend((0..second.modes).map(|j| {
                let [i, j] = if is_swapped { [j, i] } else { [i, j] };
                Complex64::new(currents.re[i][j], currents.im[i][j]) * self.unit
            }));
        }
        Ok(())
    }

    /// Leaves in the workspace the integrals of the kernel between the currents, and of that between the charges.
    fn integrate(&self, test: &Tube, source: &Tube, workspace: &mut Workspace) -> Result<()> {
        workspace.moments = Default::default();
        let (Workspace { rule, samples: [samples, others], moments: [currents, charges] }, level) =
            (workspace, self.level);
        let uniform = Behaviour { wavenumber: self.k, is_uniform: true };
        let mut add_uniform = |source: &Tube, strength: Complex64| {
            rule.lay(test, source, uniform, &self.precision);
            kernel::sample(level, self.k, test, source, rule, samples);
            integrate(
                level,
                rule,
                samples,
                [(currents, strength * test.axis.dot(&source.axis)), (charges, strength)],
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
                integrate(level, rule, samples, [(currents, Complex64::ONE)]);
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
                integrate(level, rule, others, [(currents, -Complex64::ONE)]);
                integrate(level, rule, samples, [(charges, -Complex64::ONE)]);
            }
        }
        Ok(())
    }
}

/// Turns the first `rows` of the currents' integrals against Legendre's polynomials into the whole integrals against the
/// [modes](crate::formula::modes), with these factors on the currents and the charges.
#[inline]
fn combine(currents: &mut Table, of_currents: f64, charges: &Table, of_charges: f64, rows: usize) {
    const SHARES: [f64; MODES] =
        [1.0, 1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0, 1.0 / 11.0, 1.0 / 13.0];
    for i in (0..rows).rev() {
        let (mut row, mut slopes) = ([0.0; MODES + 2], [0.0; MODES]);
        for j in 0..MODES {
            row[j + 2] =
                (currents[i][j] - if i < 2 { 0.0 } else { currents[i - 2][j] }) * (SHARES[i] * of_currents);
        }
        // The slope of a mode is the polynomial of one degree less.
        if i > 0 {
            slopes[1..].copy_from_slice(&charges[i - 1][..MODES - 1]);
        }
        for j in 0..MODES {
            currents[i][j] = (row[j + 2] - row[j]) * SHARES[j] - slopes[j] * of_charges;
        }
    }
}
