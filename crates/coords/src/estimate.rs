/// A computed value and an estimate of its absolute error.
///
/// For a vector or a batch, `error` refers to the L2 norm of the whole.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Estimate<T> {
    /// The best value found.
    pub value: T,
    /// How far `value` may be from the truth, in the units of `value`.
    pub error: f64,
}

impl<T> Estimate<T> {
    /// A value with its absolute error.
    pub const fn new(value: T, error: f64) -> Self {
        Self { value, error }
    }

    /// A value from a closed form, whose only error is rounding.
    pub const fn exact(value: T) -> Self {
        Self { value, error: 0.0 }
    }

    /// Transforms the value by a map that keeps its norm, such as a rotation.
    pub fn map<U>(self, isometry: impl FnOnce(T) -> U) -> Estimate<U> {
        Estimate { value: isometry(self.value), error: self.error }
    }
}
