//! Chebyshev series on \[0, 1\], which give the derivatives of a caller's closures.

use std::f64::consts::PI;
use std::ops::{Add, Mul, Sub};

/// What a series can have for coefficients.
pub(super) trait Term:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
}
impl<T: Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Term for T {}

/// The `degree` + 1 Lobatto points, from exactly 0 to exactly 1.
pub(super) fn nodes(degree: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=degree).map(move |i| (0.5 * PI * i as f64 / degree as f64).sin().powi(2))
}

/// The coefficients of the polynomial through values at the [`nodes`].
pub(super) fn fit<T: Term>(values: &[T]) -> Vec<T> {
    let degree = values.len() - 1;
    let cosines: Vec<f64> = (0..2 * degree).map(|i| (PI * i as f64 / degree as f64).cos()).collect();
    let halved_at_ends = |i: usize| if i == 0 || i == degree { 0.5 } else { 1.0 };
    let coefficient = |order: usize| {
        let term = |i: usize| values[i] * (halved_at_ends(i) * cosines[order * (degree - i) % (2 * degree)]);
        (0..=degree).map(term).fold(T::default(), Add::add) * (halved_at_ends(order) * 2.0 / degree as f64)
    };
    (0..=degree).map(coefficient).collect()
}

/// How many leading coefficients are needed before the rest have a `size` within `noise`.
pub(super) fn significant<T>(coefficients: &[T], size: impl Fn(&T) -> f64, noise: f64) -> usize {
    coefficients.iter().rposition(|coefficient| size(coefficient) > noise).map_or(0, |last| last + 1)
}

/// The series of the derivative.
pub(super) fn derivative<T: Term>(coefficients: &[T]) -> Vec<T> {
    let mut slopes = vec![T::default(); coefficients.len() + 1];
    for order in (1..coefficients.len()).rev() {
        slopes[order - 1] = slopes[order + 1] + coefficients[order] * (4.0 * order as f64);
    }
    slopes[0] = slopes[0] * 0.5;
    slopes.truncate(coefficients.len().saturating_sub(1));
    slopes
}

/// The series of the derivative, with its mean set to `rise`. What was cut off the series then cannot
/// leave a net charge on a wire, or a gap in a loop.
pub(super) fn derivative_rising<T: Term>(coefficients: &[T], rise: T) -> Vec<T> {
    let mut slopes = derivative(coefficients);
    slopes.resize(slopes.len().max(1), T::default());
    let share = |order: usize| slopes[order] * (1.0 / (1.0 - (order * order) as f64));
    slopes[0] = rise - (2..slopes.len()).step_by(2).map(share).fold(T::default(), Add::add);
    slopes
}

/// The value of a series, by Clenshaw's recurrence.
pub(super) fn evaluate<T: Term>(coefficients: impl DoubleEndedIterator<Item = T>, at: f64) -> T {
    let x = 2.0 * at - 1.0;
    let (last, before) = coefficients
        .rev()
        .fold(Default::default(), |(last, before): (T, T), c| (c + last * (2.0 * x) - before, last));
    last - before * x
}
