use poynting_green::{Direction, Error, Result, Wave, check};

use super::Layout;

/// What to expect of an array whose weights have independent random errors.
///
/// Each weight is multiplied by (1 + a)·e^{jφ}, where a and φ have zero mean and φ is Gaussian. The mean
/// of |AF|² is then e^{-σφ²}|AF₀|² + (1 + σa² − e^{-σφ²})Σ|w|²: the design pattern, weakened, over a
/// floor that is the same in every direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErrorBudget {
    /// The design pattern's share, e^{-σφ²}.
    coherent: f64,
    /// The floor, relative to the design's |AF₀|² at the beam.
    floor: f64,
    /// The mean growth of Σ|w|².
    drive: f64,
}

impl ErrorBudget {
    /// The budget for a beam direction, from the RMS relative amplitude error and the RMS phase error in
    /// radians.
    pub fn new(
        layout: &Layout,
        wave: &Wave,
        beam: Direction,
        amplitude_error: f64,
        phase_error: f64,
    ) -> Result<Self> {
        let amplitude_variance = check::not_negative("the amplitude error", amplitude_error)?.powi(2);
        let phase_variance = check::not_negative("the phase error", phase_error)?.powi(2);
        let weight_energy: f64 = layout.members().iter().map(|member| member.weight.norm_sqr()).sum();
        let scattered = amplitude_variance - (-phase_variance).exp_m1();
        let floor = scattered * weight_energy / layout.factor(wave, beam)?.norm_sqr();
        if !floor.is_finite() {
            return Err(Error::invalid("the array has no beam in that direction"));
        }
        Ok(Self { coherent: (-phase_variance).exp(), floor, drive: 1.0 + amplitude_variance })
    }

    /// The mean change of gain at the beam, in dB. It takes the input power to follow Σ|w|², which holds
    /// where coupling is weak, as in a line at half-wave spacing.
    pub fn gain_change_db(&self) -> f64 {
        10.0 * ((self.coherent + self.floor) / self.drive).log10()
    }

    /// The mean level relative to the beam, in dB, where the design has `design_db`. A null, at −∞, gives
    /// the floor itself.
    pub fn mean_sidelobe_db(&self, design_db: f64) -> Result<f64> {
        if !(design_db <= 0.0) {
            return Err(Error::invalid(format!(
                "a design sidelobe level must not be above 0 dB, not {design_db}"
            )));
        }
        Ok(10.0
            * ((self.coherent * 10_f64.powf(design_db / 10.0) + self.floor) / (self.coherent + self.floor))
                .log10())
    }
}
