//! The heat that a solution leaves in the soil.

use poynting_green::{Result, Source};
use poynting_ground::{HalfSpace, soil_heat};

use super::filaments::Filaments;
use crate::structure::Segment;

/// Filaments are left out of a band of waves while together they have under this share of the current's square.
const NEGLIGIBLE: f64 = 1e-6;

/// The heat in watts, of which the part in `closed_form` is given. The `input` is the scale of its error.
pub(super) fn in_soil(
    filaments: &Filaments,
    half_space: &HalfSpace,
    closed_form: f64,
    input: f64,
) -> Result<f64> {
    let strengths: Vec<f64> = (filaments.segments().iter().zip(&filaments.profiles))
        .map(|(segment, profile)| {
            segment.length() * profile.weights().iter().map(|weight| weight.norm_sqr()).sum::<f64>()
        })
        .collect();
    let allowed = NEGLIGIBLE * strengths.iter().sum::<f64>();
    let cut = |sampling, decay: f64| {
        // In sea water most of a bare radial carries next to nothing, and would only make the antenna wide.
        let arriving = |(index, segment): (usize, &Segment)| {
            (strengths[index] * (-2.0 * decay * segment.start.z.abs().min(segment.end.z.abs())).exp(), index)
        };
        let mut order: Vec<_> = filaments.segments().iter().enumerate().map(arriving).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut is_kept, mut left_out) = (vec![false; order.len()], 0.0);
        for (strength, index) in order {
            left_out += strength;
            is_kept[index] = left_out > allowed;
        }
        if is_kept.contains(&true) {
            filaments.only(|index| is_kept[index])?.elements(sampling)
        } else {
            Ok(Vec::new())
        }
    };
    Ok(soil_heat(half_space, closed_form, input, cut)?.value)
}
