//! From the kernels to the impedances.
//!
//! Between two currents f and g the impedance is (jωμ/4π) ∫∫ (f·g − f′g′/k²) G. The ground adds the same for the image,
//! and over soil what remains of Sommerfeld's integrals.
//!
//! With soil, each side has its own Green's function and a perfect image, which together vanish on the surface. To those
//! comes 2/(εr + 1) times the air's function of the way by the surface. The charges' potential is then continuous through
//! the surface, as in formulation C (Michalski and Zheng 1990), and a wire crosses it like any other point.

use std::f64::consts::PI;

use fearless_simd::Level;
use poynting_green::{Complex64, Medium, Result, Wave};

use super::kernel::{self, Samples, Wavenumber};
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
    /// Whether it gives only the parts of the soil's heat that have closed forms.
    is_for_heat: bool,
}

/// One Green's function between an element and another or its image, with its weights on the currents and the charges.
struct Term {
    source: Tube,
    k: Wavenumber,
    weights: [Complex64; 2],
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
            is_for_heat: false,
        })
    }

    /// One whose impedances have as their real part the heat that the buried currents would leave under a metal lid, and
    /// the heat of all the charges' static field. [`poynting_ground::soil_heat`] has the rest.
    pub(crate) fn for_heat(wave: Wave, soil: Medium, tolerance: f64) -> Result<Self> {
        Ok(Self { is_for_heat: true, ..Self::new(wave, Some(Ground::soil(soil)), tolerance)? })
    }

    /// What the air kernel's constant, which the [blocks](Self::block) leave out, adds between two currents for each unit
    /// of the product of their [moments](Tube::moment).
    pub(crate) fn dipole_impedances(&self) -> [Complex64; 4] {
        let by_surface = 1.0 - self.image_strength;
        let weights = if self.reflector.is_some() {
            [by_surface, by_surface, 2.0.into(), -by_surface]
        } else {
            [1.0, 1.0, 1.0, 0.0].map(Complex64::from)
        };
        weights.map(|weight| self.unit * Complex64::new(0.0, -self.k) * weight)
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

    /// The Green's functions that have closed forms. An image's current runs against the mirrored element.
    fn terms(&self, test: &Tube, source: &Tube) -> [Option<Term>; 3] {
        let (image, by_surface) = (source.mirrored(), 1.0 - self.image_strength);
        let in_air = |source: Tube, weight: Complex64| {
            Some(Term { source, k: Wavenumber::Air(self.k), weights: [weight; 2] })
        };
        let half_space = match &self.reflector {
            Some(Reflector::Sommerfeld(half_space, _))
                if test.is_buried || source.is_buried || self.is_for_heat =>
            {
                half_space
            }
            None | Some(Reflector::WeightedImage(_)) => return [in_air(*source, Complex64::ONE), None, None],
            Some(_) => return [in_air(*source, Complex64::ONE), in_air(image, -self.image_strength), None],
        };
        let (air, soil) = (half_space.wave(), half_space.soil_wave());
        let in_soil = |source: Tube, sign: f64| {
            let weights = [
                sign * soil.medium().relative_permeability() * Complex64::ONE,
                sign * air.permittivity() / soil.permittivity(),
            ];
            // Further on, nothing of the wave is left.
            let gap = (test.centre - source.centre).norm() - test.half - source.half;
            let is_felt = test.is_buried
                && source.is_buried
                && (soil.wavenumber().im * gap).exp() > 1e-3 * self.tolerance;
            is_felt.then_some(Term { source, k: Wavenumber::Soil(soil.wavenumber()), weights })
        };
        let folded = if test.is_buried == source.is_buried { image } else { *source };
        let of_charges = Term {
            source: folded,
            k: Wavenumber::Soil(Complex64::ZERO),
            weights: [Complex64::ZERO, by_surface],
        };
        [
            in_soil(*source, 1.0),
            in_soil(image, -1.0),
            if self.is_for_heat { Some(of_charges) } else { in_air(folded, by_surface) },
        ]
    }

    /// Leaves in the workspace the integrals of the kernel between the currents, and of that between the charges.
    fn integrate(&self, test: &Tube, source: &Tube, workspace: &mut Workspace) -> Result<()> {
        workspace.moments = Default::default();
        let (Workspace { rule, samples: [samples, others], moments: [currents, charges] }, level) =
            (workspace, self.level);
        for Term { source, k, weights } in self.terms(test, source).iter().flatten() {
            let wavenumber = match *k {
                Wavenumber::Air(k) => k,
                Wavenumber::Soil(k) => k.norm(),
            };
            rule.lay(test, source, Behaviour { wavenumber, is_uniform: true }, &self.precision);
            kernel::sample(level, *k, test, source, rule, samples);
            integrate(
                level,
                rule,
                samples,
                [(currents, weights[0] * test.axis.dot(&source.axis)), (charges, weights[1])],
            );
        }
        match &self.reflector {
            Some(Reflector::Sommerfeld(half_space, tables)) if !self.is_for_heat => {
                let is_across = test.is_buried != source.is_buried;
                // Through the surface, the heights in the air and in the soil count separately.
                let behaviour = Behaviour {
                    wavenumber: remainder_wavenumber(half_space, test, source),
                    is_uniform: !is_across || test.axis.z == 0.0,
                };
                rule.lay(
                    test,
                    &if is_across { *source } else { source.mirrored() },
                    behaviour,
                    &self.remainder_precision,
                );
                let table = &tables[usize::from(test.is_buried || source.is_buried)];
                sample_remainder((half_space, table), [test, source], rule, samples)?;
                integrate(level, rule, samples, [(currents, Complex64::ONE)]);
            }
            Some(Reflector::WeightedImage(surface)) => {
                let image = source.mirrored();
                rule.lay(
                    test,
                    &image,
                    Behaviour { wavenumber: self.k, is_uniform: !surface.has_screen() },
                    &self.precision,
                );
                kernel::sample(level, Wavenumber::Air(self.k), test, &image, rule, samples);
                weigh_image(surface, self.image_strength, [test, &image], rule, [samples, others])?;
                integrate(level, rule, others, [(currents, -Complex64::ONE)]);
                integrate(level, rule, samples, [(charges, -Complex64::ONE)]);
            }
            _ => {}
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
