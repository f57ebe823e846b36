use std::f64::consts::{LN_10, TAU};

use poynting_green::{Complex64, Error, Frequency, Result, check};

/// Nepers in a decibel.
const NEPERS: f64 = LN_10 / 20.0;

/// A kind of transmission line, as its data sheet gives it. [`Network::cable`](crate::Network::cable) takes a length
/// of it.
///
/// ```
/// use poynting_green::Frequency;
/// use poynting_wires::{Cable, Network};
///
/// // Thin coaxial cable that loses 15 dB in 100 m at 100 MHz.
/// let cable = Cable::new(50.0, 0.66)?.with_conductor_loss_db_per_metre(0.15, Frequency::from_megahertz(100.0)?)?;
/// let feeder = Network::cable(cable, 12.0)?;
/// assert!((feeder.transmission_line().unwrap().electrical_length - 12.0 / 0.66).abs() < 1e-12);
/// # Ok::<(), poynting_green::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cable {
    impedance: f64,
    velocity_factor: f64,
    /// In nepers per metre, over the root of the frequency in hertz.
    conductor_loss: f64,
    /// In nepers per metre, over the frequency in hertz.
    dielectric_loss: f64,
}

impl Cable {
    /// A cable without loss, from its impedance in Ω and its speed as a share of light's.
    pub fn new(impedance: f64, velocity_factor: f64) -> Result<Self> {
        if check::positive("a line's velocity factor", velocity_factor)? > 1.0 {
            return Err(Error::invalid(format!(
                "a line's velocity factor of {velocity_factor} is over 1; give it as a share, such as 0.66"
            )));
        }
        let impedance = check::positive("a line's impedance", impedance)?;
        Ok(Self { impedance, velocity_factor, conductor_loss: 0.0, dielectric_loss: 0.0 })
    }

    /// The same cable with a loss in its conductors, in dB per metre at one frequency. It grows as the root of the
    /// frequency. If a data sheet gives only one loss, take it for this.
    pub fn with_conductor_loss_db_per_metre(self, decibels_per_metre: f64, at: Frequency) -> Result<Self> {
        let nepers = NEPERS * check::not_negative("a line's loss", decibels_per_metre)?;
        Ok(Self { conductor_loss: check::finite("a line's loss", nepers / at.hertz().sqrt())?, ..self })
    }

    /// The same cable with a loss in its insulation, in dB per metre at one frequency. It grows as the frequency.
    pub fn with_dielectric_loss_db_per_metre(self, decibels_per_metre: f64, at: Frequency) -> Result<Self> {
        let nepers = NEPERS * check::not_negative("a line's loss", decibels_per_metre)?;
        Ok(Self { dielectric_loss: check::finite("a line's loss", nepers / at.hertz())?, ..self })
    }

    /// The impedance that it would have without its loss, in Ω.
    pub const fn impedance(&self) -> f64 {
        self.impedance
    }

    /// Its speed, as a share of light's.
    pub const fn velocity_factor(&self) -> f64 {
        self.velocity_factor
    }

    /// The loss of a matched length, in dB per metre.
    pub fn loss_db_per_metre(&self, frequency: Frequency) -> f64 {
        self.wave(frequency).1.re / NEPERS
    }

    pub(crate) fn is_lossless(&self) -> bool {
        self.conductor_loss == 0.0 && self.dielectric_loss == 0.0
    }

    /// The characteristic impedance and the propagation constant, from the telegrapher's equations. The impedance is
    /// complex, since a short stub loses power in its conductors or in its insulation according to its end.
    pub(crate) fn wave(&self, frequency: Frequency) -> (Complex64, Complex64) {
        let (hertz, beta) = (frequency.hertz(), TAU / frequency.wavelength() / self.velocity_factor);
        // R + jωL and G + jωC, each over its value without loss.
        let [series, shunt] = [self.conductor_loss * hertz.sqrt(), self.dielectric_loss * hertz]
            .map(|nepers| Complex64::new(1.0, -2.0 * nepers / beta).sqrt());
        (self.impedance * series / shunt, Complex64::new(0.0, beta) * series * shunt)
    }
}
