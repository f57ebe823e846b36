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

/// The wave that goes down is the whole of what the surface passes, and is followed further.
const DOWNWARD_NEPERS: f64 = 12.0;

/// The square of the radii from the surface beyond which their effect on the remainder is lost in its tolerance.
const FAR_FROM_SURFACE: f64 = 1e5;

/// A buried wire loses so much that nothing magnifies an error, and the errors of a table average out along it. So
/// its costly table may be this many times less exact than the table in the air.
const BURIED_ALLOWANCE: f64 = 200.0;

/// How the ground acts on the currents.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for each frequency")]
pub(super) enum Reflector {
    Image,
    WeightedImage(Surface),
    /// The first table is for two elements in the air, and the second for all others.
    Sommerfeld(HalfSpace, [SommerfeldTable; 2]),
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
                let table = |tolerance: f64| {
                    Tolerance::new(tolerance).map(|tolerance| SommerfeldTable::new(half_space, tolerance))
                };
                Self::Sommerfeld(half_space, [table(tolerance)?, table(BURIED_ALLOWANCE * tolerance)?])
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

/// How fast the remainder of Sommerfeld's integrals changes between two elements.
pub(super) fn remainder_wavenumber(half_space: &HalfSpace, test: &Tube, source: &Tube) -> f64 {
    let (air, soil) = (half_space.wave().wavenumber().re, half_space.soil_wave().wavenumber());
    // How far the waves at the soil's own speed have decayed between an element and the surface.
    let nepers = |tube: &Tube| {
        let rate = if tube.is_buried { -soil.im } else { (soil * soil - air * air).sqrt().re };
        rate * (tube.centre.z.abs() - tube.half * tube.axis.z.abs())
    };
    let decay = nepers(test) + nepers(source);
    // With much loss the lateral wave dies within a turn of its phase, and the panels that shrink towards the image
    // follow it.
    let lateral = if decay < LATERAL_NEPERS && -2.0 * soil.im < soil.re { soil.re } else { 0.0 };
    let downward = [test, source].map(|tube| {
        if tube.is_buried && nepers(tube) < DOWNWARD_NEPERS { soil.norm() * tube.axis.z.abs() } else { 0.0 }
    });
    air.max(lateral).max(downward[0]).max(downward[1])
}

/// Samples that remainder as a kernel between the currents. The rule is for the source's image, if both are on one side.
pub(super) fn sample_remainder(
    (half_space, table): (&HalfSpace, &SommerfeldTable),
    [test, source]: [&Tube; 2],
    rule: &Rule,
    samples: &mut Samples,
) -> Result<()> {
    let (unit, thickness) =
        ((-half_space.wave().constants().impedivity() / (4.0 * PI)).finv(), test.radius * source.radius);
    // Two rings are never closer than about their radius, so neither is a ring to its image. Beyond a few radii this
    // changes nothing.
    let lengthening = |way: f64| {
        if way * way > FAR_FROM_SURFACE * thickness {
            0.0
        } else {
            (way.powi(4) + thickness * thickness).sqrt().sqrt() - way
        }
    };
    samples.re.clear();
    samples.im.clear();
    for (&x, &y) in rule.x.iter().zip(&rule.y).take(rule.weights.len()) {
        let [point, position] = [test.point(x), source.point(y)];
        let (own, other) = (point.z.abs(), position.z.abs());
        let own = own + lengthening(own + other);
        let directions = [source.axis, point - position, test.axis];
        let voltage = match (test.is_buried, source.is_buried) {
            (false, false) => table.remainder_voltage(
                position.xy().push(other),
                source.axis,
                point.xy().push(own),
                test.axis,
            ),
            (true, true) => table.buried_remainder_voltage(directions, [0.0, own + other], true),
            (false, true) => table.buried_remainder_voltage(directions, [own, other], false),
            // By reciprocity, the wave may as well come out of the soil.
            (true, false) => {
                let height = other + own - point.z.abs();
                table.buried_remainder_voltage(
                    [test.axis, position - point, source.axis],
                    [height, point.z.abs()],
                    false,
                )
            }
        };
        let value = unit * voltage?;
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
