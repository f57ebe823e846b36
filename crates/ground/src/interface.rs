//! The waves that pass through the surface, or that it sends back into the soil (Sommerfeld 1909). Lengths are in
//! units of 1/k.
//!
//! All three ways have one form once the picture is folded, so that the source lies on one side of the surface and the
//! point on the other, with z running from the first to the second. Within the soil this is what the surface adds to a
//! perfect image.

use poynting_green::{Complex64, ComplexVector, Estimate, Interval, Result};
use poynting_numerics::quadrature::Values;

use crate::contrast::Contrast;
use crate::hankel::Path;
use crate::patch::{Cell, Column, Tabulated, Wide};
use crate::remainder::{Dyadic, Frame, Kind};
use crate::spectral::{Bessel, Spectral};

/// On which sides of the surface a source and a point lie, if they are not both in the air.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// From the air into the soil.
    Down,
    /// From the soil into the air.
    Up,
    /// From the soil to the surface and back.
    Under,
}

impl Way {
    /// The way from a source at one height to a point at another. The surface itself counts as air.
    pub(crate) fn between(source: f64, point: f64) -> Option<Self> {
        match (source < 0.0, point < 0.0) {
            (false, false) => None,
            (false, true) => Some(Self::Down),
            (true, false) => Some(Self::Up),
            (true, true) => Some(Self::Under),
        }
    }
}

/// A dyadic of one way. Its components, field first, are zz, ρz, ρρ, φφ and zρ for E, and φz, zφ, φρ and ρφ for H.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    pub(crate) way: Way,
    pub(crate) dyadic: Dyadic,
    /// Whether the field in free space, times 2/(ε + 1), is taken out of E. What is left is singular only as 1/R.
    pub(crate) is_remainder: bool,
    /// Whether the range is exactly zero, as along a mast and its rod. Such points have a cheaper table of their own.
    pub(crate) is_axial: bool,
}

/// The nodes along each side of a cell, from each of these tolerances up.
const ORDERS: [(f64, usize); 3] = [(1e-4, 6), (1e-6, 8), (0.0, 14)];

/// A wave decides how a cell is split while it is this many times the tolerance.
const STRONG_WAVE: f64 = 100.0;

/// The most radians of the soil's wave that a cell of a whole field spans in depth.
const DEEPEST_CELL: f64 = 8.0;

impl Passage {
    /// How many there are.
    pub(crate) const LAYERS: usize = 2 * 3 * (Dyadic::LAYERS + 1);

    /// The point of a table, from the range and the distances travelled in the air and in the soil.
    pub(crate) const fn point(self, rho: f64, height: f64, depth: f64) -> [f64; 3] {
        if self.axes() == 2 { [rho, depth, 0.0] } else { [rho, height, depth] }
    }

    const fn axes(self) -> usize {
        if matches!(self.way, Way::Under) { 2 } else { 3 }
    }

    fn seen(self, contrast: Contrast) -> Contrast {
        if self.dyadic.source == Kind::Electric { contrast } else { contrast.dual() }
    }

    /// The decay of the wave that goes straight down, which is divided out so that deep fields keep their digits.
    fn steepest(self, contrast: Contrast) -> Complex64 {
        if self.is_remainder { Complex64::ZERO } else { contrast.gamma_below(-1.0) }
    }

    /// The size that tolerances refer to, apart from that decay.
    fn size(self, contrast: Contrast, distance: f64) -> f64 {
        let of_charges = 2.0 / (self.seen(contrast).epsilon + 1.0).norm() / distance.powi(3);
        self.dyadic.size(distance)
            + if self.dyadic.field == Kind::Electric && !self.is_remainder { of_charges } else { 0.0 }
    }

    /// The components at one point, by an integral of their own.
    pub(crate) fn at(
        self,
        contrast: Contrast,
        [rho, height, depth]: [f64; 3],
        tolerance: f64,
    ) -> Result<Estimate<Wide>> {
        let Estimate { value, error, .. } =
            self.integrate::<5>(contrast, rho, &[height], &[depth], tolerance)?;
        let decay = (-self.steepest(contrast) * depth).exp();
        Ok(Estimate::new(value * decay, error * decay.norm()))
    }

    /// The components at one range, for each depth and within it each height, without the steepest wave's decay.
    fn integrate<const N: usize>(
        self,
        contrast: Contrast,
        rho: f64,
        heights: &[f64],
        depths: &[f64],
        tolerance: f64,
    ) -> Result<Estimate<Values<N>>> {
        let span =
            |list: &[f64]| Interval::enclosing(list.iter().copied()).unwrap_or(Interval::between(0.0, 0.0));
        let (seen, steepest) = (self.seen(contrast), self.steepest(contrast));
        let path = Path { contrast: seen, rho, heights: span(heights), depths: span(depths) };
        let size = self.size(contrast, rho.hypot(path.heights.max + path.depths.max));
        path.integrate(tolerance, size, |at| {
            let ([own, free], lag) = (self.spectra(seen, at, Bessel::new(at.lambda * rho)), lag(seen, at));
            let (mut values, mut rises) = (Values::<N>::zeros(), [Complex64::ZERO; ORDERS[2].1]);
            rises.iter_mut().zip(heights).for_each(|(rise, &height)| *rise = at.rise(height));
            for (values, &depth) in values.as_mut_slice().chunks_exact_mut(5 * heights.len()).zip(depths) {
                let sunk = ((steepest - at.below) * depth).exp();
                let ahead = if self.is_remainder {
                    difference(sunk, lag * depth, || at.rise(depth))
                } else {
                    Complex64::ZERO
                };
                let spectrum: [_; 5] = std::array::from_fn(|i| own[i] * sunk + free[i] * ahead);
                for (values, rise) in values.chunks_exact_mut(5).zip(rises) {
                    values.iter_mut().zip(spectrum).for_each(|(value, component)| *value = component * rise);
                }
            }
            values
        })
    }

    /// The spectrum at the surface. For a remainder it is what that has beyond the free field, and then the free field's.
    #[inline]
    fn spectra(self, contrast: Contrast, at: Spectral, bessel: Bessel) -> [[Complex64; 5]; 2] {
        let (Spectral { lambda, above, below }, Bessel { j0, j1, along, across }) = (at, bessel);
        let (Contrast { epsilon, mu }, zero) = (contrast, Complex64::ZERO);
        let (per_tm, per_te) = ((epsilon * above + below).inv(), (mu * above + below).inv());
        let (tm, te) = (2.0 * lambda * per_tm, 2.0 * lambda * mu * per_te);
        let electric = |[upright, level_from_upright, upright_from_level, level, te]: [Complex64; 5]| {
            let fifth = if self.way == Way::Under { zero } else { upright_from_level * (lambda * j1) };
            let (upright, level_from_upright) =
                (upright * (lambda * lambda * j0), level_from_upright * (lambda * j1));
            [upright, level_from_upright, te * across - level * along, te * along - level * across, fifth]
        };
        if self.is_remainder {
            // Each wave is the free one times factors near 1, of which only the small parts are kept.
            let (lag, free) = (lag(contrast, at), 2.0 * lambda / ((epsilon + 1.0) * above));
            let excess = lag * per_tm;
            let times = |other: Complex64| excess + other + excess * other;
            let slanted = times(-lag / above);
            let upright = if self.way == Way::Under { times(lag / below) } else { excess };
            let [from_upright, from_level] =
                [Way::Down, Way::Up].map(|way| if self.way == way { slanted } else { excess });
            let tilted = free * above;
            return [
                electric([
                    free * upright,
                    tilted * from_upright,
                    tilted * from_level,
                    tilted * above * slanted,
                    te - free,
                ]),
                electric([free, tilted, tilted, tilted * above, free]),
            ];
        }
        // γ on the far side of the surface from the source, and from the point.
        let [past_source, past_point] =
            [Way::Down, Way::Up].map(|way| if self.way == way { below } else { above });
        if self.dyadic.field == Kind::Electric {
            let upright = if self.way == Way::Under { above / below } else { Complex64::ONE };
            return [
                electric([upright, past_source, past_point, above * below, te / tm].map(|part| part * tm)),
                [zero; 5],
            ];
        }
        let (tm, te, at_point) =
            if self.way == Way::Up { (tm, te, above) } else { (tm * epsilon, te / mu, below) };
        let (tm_level, te_level) = (tm * past_point, te * at_point);
        let magnetic = [
            tm * past_source / at_point * (lambda * j1),
            -te * (lambda * j1),
            -(tm_level * along + te_level * across),
            tm_level * across + te_level * along,
            zero,
        ];
        [magnetic.map(|component| component * Complex64::I), [zero; 5]]
    }

    /// One field of a moment, in units of [`field_unit`](crate::remainder::field_unit), from the components.
    #[inline]
    pub(crate) fn apply(self, c: &Wide, frame: &Frame, moment: ComplexVector) -> ComplexVector {
        let [rho, phi, z] = frame.local(moment);
        let z = if self.way == Way::Down { -z } else { z };
        // Unfolding mirrors a point in the soil, which turns E and H in opposite ways.
        let up = if self.way == Way::Up { 1.0 } else { -1.0 };
        frame.global(match self.dyadic.field {
            Kind::Electric => {
                let from_level = c[if self.way == Way::Under { 1 } else { 4 }];
                [c[2] * rho + c[1] * z, c[3] * phi, up * (from_level * rho + c[0] * z)]
            }
            Kind::Magnetic => [up * c[3] * phi, up * (c[2] * rho + c[0] * z), c[1] * phi],
        })
    }
}

/// γ above less γ below, without the cancellation of that difference.
#[inline]
fn lag(contrast: Contrast, at: Spectral) -> Complex64 {
    (contrast.squared_index() - 1.0) / (at.above + at.below)
}

/// A value less another that is e^{−x} times as large, likewise.
#[inline]
fn difference(value: Complex64, x: Complex64, other: impl FnOnce() -> Complex64) -> Complex64 {
    if x.norm_sqr() > 1e-4 {
        return value - other();
    }
    value * x * [7.0, 6.0, 5.0, 4.0, 3.0, 2.0].into_iter().fold(Complex64::ONE, |sum, n| 1.0 - x * sum / n)
}

impl Tabulated for Passage {
    fn layer(self) -> usize {
        let of_way = if self.is_remainder { Dyadic::LAYERS } else { self.dyadic.layer() };
        Dyadic::LAYERS + (Dyadic::LAYERS + 1) * (2 * self.way as usize + usize::from(self.is_axial)) + of_way
    }

    fn orders(self, tolerance: f64) -> [usize; 3] {
        let order = ORDERS.iter().find(|(least, _)| tolerance >= *least).unwrap_or(&ORDERS[2]).1;
        [if self.is_axial { 1 } else { order }, order, if self.axes() == 3 { order } else { 1 }]
    }

    #[inline]
    fn carrier(self, contrast: Contrast, point: [f64; 3]) -> (Complex64, f64) {
        let (rho, height, depth) = if self.axes() == 2 { (point[0], 0.0, point[1]) } else { point.into() };
        let distance = (rho * rho + (height + depth).powi(2)).sqrt();
        if self.is_remainder {
            return (Complex64::cis(-distance), distance.recip());
        }
        let decay = self.steepest(contrast) * depth;
        (
            Complex64::cis(-(rho * rho + height * height).sqrt() - decay.im),
            self.size(contrast, distance) * (-decay.re).exp(),
        )
    }

    fn column(
        self,
        contrast: Contrast,
        rho: f64,
        [seconds, thirds]: [&[f64]; 2],
        tolerance: f64,
    ) -> Result<Column> {
        let [heights, depths] = if self.axes() == 2 { [&[0.0], seconds] } else { [seconds, thirds] };
        macro_rules! of_sizes {
            ($($count:literal),*) => {
                match heights.len() * depths.len() {
                    $(..=$count => self.integrate::<{ 5 * $count }>(contrast, rho, heights, depths, tolerance)?.map(|all| all.as_slice().to_vec()),)*
                    _ => self.integrate::<{ 5 * ORDERS[2].1.pow(2) }>(contrast, rho, heights, depths, tolerance)?.map(|all| all.as_slice().to_vec()),
                }
            };
        }
        let integrals = of_sizes!(8, 14, 36, 64);
        let places = depths.iter().flat_map(|&depth| heights.iter().map(move |&height| (height, depth)));
        let mut column = Column::default();
        for ((height, depth), values) in places.zip(integrals.value.chunks_exact(5)) {
            let way = if self.is_remainder { height + depth } else { height };
            let size = self.size(contrast, rho.hypot(height + depth));
            column.push(
                Wide::from_column_slice(values),
                integrals.error,
                (Complex64::cis(-rho.hypot(way)), size),
            );
        }
        Ok(column)
    }

    fn hopeless(self, contrast: Contrast, cell: Cell, tolerance: f64) -> Option<usize> {
        let (last, index, steepest) = (self.axes() - 1, contrast.index(), contrast.gamma_below(-1.0));
        let (ranges, depths, height) = (cell[0], cell[last], if last == 2 { cell[1].min } else { 0.0 });
        // The wave that runs along the surface at the soil's speed, and that which goes down.
        let lateral = index.im * ranges.min.hypot(depths.min) - contrast.gamma_below(0.0).im * height
            + self.steepest(contrast).re * depths.min;
        let waves = [
            (0, lateral),
            (last, if self.is_remainder { -steepest.re * depths.min } else { f64::NEG_INFINITY }),
        ];
        let is_too_short = |&(axis, nepers): &(usize, f64)| {
            self.orders(tolerance)[axis] > 1
                && nepers.exp() > STRONG_WAVE * tolerance
                && (index - 1.0).norm() * cell[axis].width() > self.orders(tolerance)[axis] as f64
        };
        // The integrals cost in proportion to a cell's depth, of which sources use only the top.
        let is_too_deep = !self.is_remainder && index.norm() * depths.width() > DEEPEST_CELL;
        waves.into_iter().find(is_too_short).map(|(axis, _)| axis).or(is_too_deep.then_some(last))
    }
}
