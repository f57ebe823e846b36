use nalgebra::Vector3;
use num_complex::Complex64;

/// A point or a real vector, in Cartesian components. Converts from and to `[f64; 3]`.
pub type Vector = Vector3<f64>;

/// A phasor vector, in Cartesian components. Converts from and to `[Complex64; 3]`.
///
/// nalgebra's `dot` and `cross` conjugate nothing, as reactions need; `dotc` conjugates its left side.
pub type ComplexVector = Vector3<Complex64>;

/// Arithmetic between real vectors and phasors, which nalgebra leaves out.
pub trait RealVectorExt: sealed::Sealed {
    /// The same vector with complex components.
    fn to_complex(&self) -> ComplexVector;

    /// This vector times a complex amplitude.
    fn times(&self, amplitude: Complex64) -> ComplexVector;

    /// The dot product with a phasor.
    fn dot_phasor(&self, phasor: &ComplexVector) -> Complex64;
}

impl RealVectorExt for Vector {
    #[inline]
    fn to_complex(&self) -> ComplexVector {
        ComplexVector::new(self.x.into(), self.y.into(), self.z.into())
    }

    #[inline]
    fn times(&self, amplitude: Complex64) -> ComplexVector {
        ComplexVector::new(amplitude * self.x, amplitude * self.y, amplitude * self.z)
    }

    #[inline]
    fn dot_phasor(&self, phasor: &ComplexVector) -> Complex64 {
        phasor.x * self.x + phasor.y * self.y + phasor.z * self.z
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Vector {}
}
