//! What the ground adds to the kernel, beyond an image of one strength.

use std::f64::consts::PI;

use poynting_green::{Complex64, Direction, Result, Tolerance, Vector, Wave};
use poynting_ground::{HalfSpace, Reflection, SommerfeldTable};

use super::kernel::Samples;
use super::rule::Rule;
use super::tube::Tube;
use crate::structure::{Ground, GroundKind};
use crate::surface::Surface;

/// The wave that runs along the surface at the soil's own speed is followed until it has decayed by this many nepers.
const LATERAL_NEPERS: f64 = 5.0;

/// How the ground acts on the currents.
#[derive(Debug)]
pub(super) enum Reflector {
    Image,
    WeightedImage(Surface),
    Sommerfeld(HalfSpace, SommerfeldTable),
}

impl Reflector {
    pub(super) fn new(ground: &Ground, wave: Wave, tolerance: f64) -> Result<Self> {
        Ok(match ground.kind {
            GroundKind::Perfect | GroundKind::SoilInPattern(_) => Self::Image,
            GroundKind::ReflectingSoil(soil, screen) => {
                Self::WeightedImage(Surface::new(wave, soil, screen)?)
            }
            GroundKind::Soil(soil) => {
                let half_space = HalfSpace::new(wave, soil)?;
                Self::Sommerfeld(half_space, SommerfeldTable::new(half_space, Tolerance::new(tolerance)?))
            }
        })
    }

    /// The strength of the image where that is the same for all rays, and otherwise of the ray straight down at the origin.
    pub(super) fn strength(&self) -> Complex64 {
        match self {
            Self::Image => Complex64::ONE,
            Self::WeightedImage(surface) => surface.reflection(0.0, Direction::Z).vertical,
            Self::Sommerfeld(half_space, _) => half_space.image_strength(),
        }
    }
}

/// How fast the remainder of Sommerfeld's integrals oscillates between two elements.
pub(super) fn remainder_wavenumber(half_space: &HalfSpace, test: &Tube, source: &Tube) -> f64 {
    let (air, soil) = (half_space.wave().wavenumber().re, half_space.soil_wave().wavenumber());
    let lowest = |tube: &Tube| tube.centre.z - tube.half * tube.axis.z.abs();
    let decay = (lowest(test) + lowest(source)) * (soil * soil - air * air).sqrt().re;
    // With much loss the wave dies within a turn of its phase, and the panels that shrink towards the image follow it.
    if decay < LATERAL_NEPERS && -2.0 * soil.im < soil.re { soil.re.max(air) } else { air }
}

/// Samples that remainder as a kernel between the currents. The rule is for the source's image.
pub(super) fn sample_remainder(
    (half_space, table): (&HalfSpace, &SommerfeldTable),
    [test, source]: [&Tube; 2],
    rule: &Rule,
    samples: &mut Samples,
) -> Result<()> {
    let unit = (-half_space.wave().constants().impedivity() / (4.0 * PI)).finv();
    samples.re.clear();
    samples.im.clear();
    for (&x, &y) in rule.x.iter().zip(&rule.y).take(rule.weights.len()) {
        // Rounding may put a point of a wire that stands on the ground just below it.
        let [point, position] =
            [test.point(x), source.point(y)].map(|point| point.xy().push(point.z.max(1e-9 * test.radius)));
        let value = unit * table.remainder_voltage(position, source.axis, point, test.axis)?;
        samples.re.push(value.re);
        samples.im.push(value.im);
    }
    Ok(())
}

/// Weighs the samples of a perfect image by Fresnel's coefficients for the ray between each two points, as NEC-2 does for
/// its segments (Burke and Poggio 1981, §IV). They become the kernel between the charges, and `currents` gets the other.
pub(super) fn weigh_image(
    surface: &Surface,
    reference: Complex64,
    [test, image]: [&Tube; 2],
    rule: &Rule,
    [charges, currents]: [&mut Samples; 2],
) -> Result<()> {
    let constant = -Complex64::I * surface.half_space.wave().wavenumber();
    currents.re.clear();
    currents.im.clear();
    for index in 0..rule.weights.len() {
        let origin = image.point(rule.y[index]);
        let ray = test.point(rule.x[index]) - origin;
        let (bounce, direction) = if ray.z > 0.0 {
            (origin - ray * (origin.z / ray.z), Direction::from_vector(ray)?)
        } else {
            (origin, Direction::Z)
        };
        let Reflection { vertical, horizontal, .. } = surface.reflection(bounce.norm(), direction);
        let normal = Vector::z().cross(&ray).try_normalize(0.0).unwrap_or_default();
        let level = test.axis.dot(&normal) * image.axis.dot(&normal);
        let (green, cosine) =
            (Complex64::new(charges.re[index], charges.im[index]) + constant, test.axis.dot(&image.axis));
        // Like every other kernel, these leave out the constant of an image of the reference's strength.
        let of_charges = vertical * green - reference * constant;
        let of_currents = of_charges * cosine - (vertical + horizontal) * level * green;
        (charges.re[index], charges.im[index]) = (of_charges.re, of_charges.im);
        currents.re.push(of_currents.re);
        currents.im.push(of_currents.im);
    }
    Ok(())
}
