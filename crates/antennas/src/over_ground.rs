use poynting_green::{Complex64, Direction, FarField, Result, Wave, check};

use crate::formula;

/// The closed forms for a vertical Hertzian dipole over a perfect conductor at z = 0.
///
/// They are a reference: for anything else, put a source in front of a wall and take its pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VerticalOverGround {
    wave: Wave,
    length: f64,
    height: f64,
}

impl VerticalOverGround {
    /// A dipole of a length at a height, in metres, in a lossless medium.
    pub fn new(wave: Wave, length: f64, height: f64) -> Result<Self> {
        wave.require_lossless("the radiated power")?;
        let length = crate::mount::checked_size(&wave, "the length", length)?;
        check::finite(
            "the height in radians",
            check::not_negative("the height", height)? * 2.0 * wave.wavenumber().re,
        )?;
        Ok(Self { wave, length, height })
    }

    /// B = 1/3 − cos(2kh)/(2kh)² + sin(2kh)/(2kh)³.
    fn bracket(&self) -> f64 {
        let x = self.wave.wavenumber() * (2.0 * self.height);
        match x.re {
            ..1.0 => formula::over_ground_series(x).re,
            ..1e9 => formula::over_ground_bracket(x).re,
            _ => 1.0 / 3.0,
        }
    }

    /// 2/B, along the ground: 3 at no height, 6 far up.
    pub fn directivity(&self) -> f64 {
        2.0 / self.bracket()
    }

    /// 2πη(l/λ)²B, in Ω. The radiated power is half of it times |I|².
    pub fn radiation_resistance(&self) -> f64 {
        3.0 * formula::element_resistance(self.wave.constants(), self.length.into()).re * self.bracket()
    }

    /// The dipole's own far field for 1 A times 2 cos(kh cos θ), and zero below the ground.
    pub fn far_field(&self, direction: Direction) -> FarField {
        let cos = direction.unit().z;
        let factor =
            if cos < 0.0 { 0.0 } else { 2.0 * (self.wave.wavenumber().re * self.height * cos).cos() };
        let sin = -direction.theta_unit().z;
        FarField::new(
            formula::axial_far_field(self.wave.constants(), sin.into(), (self.length * factor).into()),
            Complex64::ZERO,
        )
    }
}
