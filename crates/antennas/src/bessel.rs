use poynting_green::{Complex64, Error, Result};

/// J₀ or J₁.
pub(crate) fn bessel(order: u8, x: Complex64) -> Result<Complex64> {
    if x.im == 0.0 {
        return Ok(libm::jn(order.into(), x.re).into());
    }
    complex_bessel::besselj(f64::from(order), x).map_err(|_| Error::Overflow("the far field"))
}
