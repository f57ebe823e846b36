//! The whole field of a point source, with the source and the point on either side of the surface.

use poynting_green::{Complex64, Element, Error, Estimate, Fields, Result, Tolerance, Vector, check};

use crate::half_space::{HalfSpace, mirrored, unburied};
use crate::interface::{Passage, Way};
use crate::patch::Wide;
use crate::remainder::{
    Direct, Dyadic, Frame, Integrals, Kind, both_moments, field_unit, image, reflected_fields,
};

/// A way to find the components of a passage, at a range, a height in the air and a depth in the soil, in units of 1/k.
pub(crate) trait Passages: Integrals {
    fn passage(&self, passage: Passage, place: [f64; 3]) -> Result<Estimate<Wide>>;
}

impl Passages for Direct {
    fn passage(&self, passage: Passage, place: [f64; 3]) -> Result<Estimate<Wide>> {
        passage.at(self.0, place, self.1.value())
    }
}

impl HalfSpace {
    /// The whole field of an element at a point. Each may be in the air or in the soil, and z = 0 counts as air.
    ///
    /// The tolerance is relative to the field that the element has at that distance without the ground, weakened by the
    /// depth of soil that the waves must cross.
    pub fn fields(
        &self,
        element: &Element,
        point: impl Into<Vector>,
        tolerance: Tolerance,
    ) -> Result<Estimate<Fields>> {
        fields(self, element, point.into(), &Direct(self.contrast, tolerance))
    }

    /// The field of an element in the air, at a point in the soil. On z = 0 it is the limit from below.
    ///
    /// The tolerance is that of [`fields`](Self::fields).
    pub fn transmitted_fields(
        &self,
        element: &Element,
        point: impl Into<Vector>,
        tolerance: Tolerance,
    ) -> Result<Estimate<Fields>> {
        let (element, point) = (unburied(self, element)?, point.into());
        if point.z > 0.0 {
            return Err(Error::Unavailable(format!(
                "the point ({}, {}, {}) lies above the soil",
                point.x, point.y, point.z
            )));
        }
        through_surface(self, Way::Down, &element, point, &Direct(self.contrast, tolerance))
    }
}

pub(crate) fn fields(
    half_space: &HalfSpace,
    element: &Element,
    point: Vector,
    integrals: &impl Passages,
) -> Result<Estimate<Fields>> {
    let (element, point) = (element.validated()?, check::finite_vector("a field point", point)?);
    total([onward(half_space, element, point, integrals), returned(half_space, element, point, integrals)])
}

/// The part of the field that is singular at the element: its own, or what passes through the surface.
pub(crate) fn onward(
    half_space: &HalfSpace,
    element: &Element,
    point: Vector,
    integrals: &impl Passages,
) -> Result<Estimate<Fields>> {
    match Way::between(element.position.z, point.z) {
        None => element.fields(&half_space.wave(), point).map(Estimate::exact),
        Some(Way::Under) => element.fields(&half_space.soil_wave(), point).map(Estimate::exact),
        Some(way) => through_surface(half_space, way, element, point, integrals),
    }
}

/// The part that is singular at its image: what the surface sends back to the element's own side.
pub(crate) fn returned(
    half_space: &HalfSpace,
    element: &Element,
    point: Vector,
    integrals: &impl Passages,
) -> Result<Estimate<Fields>> {
    match Way::between(element.position.z, point.z) {
        None => reflected_fields(half_space, element, point, integrals),
        Some(way @ Way::Under) => {
            let perfect =
                image(element, Complex64::ONE, -Complex64::ONE).fields(&half_space.soil_wave(), point);
            total([perfect.map(Estimate::exact), through_surface(half_space, way, element, point, integrals)])
        }
        Some(_) => Ok(Estimate::default()),
    }
}

fn through_surface(
    half_space: &HalfSpace,
    way: Way,
    element: &Element,
    point: Vector,
    integrals: &impl Passages,
) -> Result<Estimate<Fields>> {
    let position = element.position;
    let offset = check::offset_from(if way == Way::Under { mirrored(position) } else { position }, point)?;
    let (k, eta, frame) = (half_space.k(), half_space.eta(), Frame::new(offset));
    let place = [frame.rho, position.z.max(point.z).max(0.0), (-position.z).max(0.0) + (-point.z).max(0.0)]
        .map(|length| k * length);
    total([both_moments(half_space, element, |source, moment| {
        let field = |field| -> Result<_> {
            let passage = Passage {
                way,
                dyadic: Dyadic { source, field },
                is_remainder: false,
                is_axial: frame.rho == 0.0,
            };
            Ok(integrals
                .passage(passage, place)?
                .map(|components| passage.apply(&components, &frame, moment) * field_unit(k)))
        };
        let (electric, magnetic) = (field(Kind::Electric)?, field(Kind::Magnetic)?);
        let error = (electric.error + magnetic.error) * moment.norm() * eta * -field_unit(k).im;
        Ok(Estimate::new(Fields::new(electric.value.scale(eta), magnetic.value), error))
    })])
}

/// The sum of some fields, or the first error.
pub(crate) fn total(parts: impl IntoIterator<Item = Result<Estimate<Fields>>>) -> Result<Estimate<Fields>> {
    let mut sum = Estimate::<Fields>::default();
    for part in parts {
        let part = part?;
        sum = Estimate::new(sum.value + part.value, sum.error + part.error);
    }
    Ok(Estimate::new(sum.value.checked()?, sum.error))
}
