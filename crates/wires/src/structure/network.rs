use poynting_green::{Complex64, Result, check};

use super::cable::Cable;

/// A two-port between the gaps of two segments. It does not radiate.
///
/// A feed on one of those segments is in parallel with the network's port; a load is in series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Network {
    line: Option<TransmissionLine>,
    /// Y₁₁, Y₁₂ and Y₂₂, in parallel with the line.
    admittances: [Complex64; 3],
    /// −1 if the second port is connected the other way round.
    polarity: f64,
}

/// The transmission line in a [`Network`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TransmissionLine {
    /// The characteristic impedance, in Ω.
    pub impedance: f64,
    /// The electrical length, in metres.
    pub electrical_length: f64,
    /// What it is made of, if it came from [`Network::cable`].
    pub cable: Option<Cable>,
}

impl Network {
    /// A lossless transmission line, from its impedance in Ω and its electrical length in metres: the
    /// physical length over the velocity factor.
    pub fn line(impedance: f64, length: f64) -> Result<Self> {
        let line = TransmissionLine {
            impedance: check::positive("a line's impedance", impedance)?,
            electrical_length: check::not_negative("a line's length", length)?,
            cable: None,
        };
        Ok(Self { line: Some(line), admittances: [Complex64::ZERO; 3], polarity: 1.0 })
    }

    /// So many metres of a cable, which may have loss and a velocity factor.
    pub fn cable(cable: Cable, length: f64) -> Result<Self> {
        let plain = Self::line(
            cable.impedance(),
            check::not_negative("a line's length", length)? / cable.velocity_factor(),
        )?;
        Ok(Self { line: plain.line.map(|line| TransmissionLine { cable: Some(cable), ..line }), ..plain })
    }

    /// A reciprocal two-port, from its short-circuit admittances in siemens.
    pub fn admittances(
        y11: impl Into<Complex64>,
        y12: impl Into<Complex64>,
        y22: impl Into<Complex64>,
    ) -> Result<Self> {
        let mutual = check::finite_complex("an admittance", y12)?;
        Self { line: None, admittances: [Complex64::ZERO, mutual, Complex64::ZERO], polarity: 1.0 }
            .with_shunts(y11, y22)
    }

    /// The same network with a further admittance across each port, in siemens.
    pub fn with_shunts(mut self, first: impl Into<Complex64>, second: impl Into<Complex64>) -> Result<Self> {
        self.admittances[0] = check::finite_complex("an admittance", self.admittances[0] + first.into())?;
        self.admittances[2] = check::finite_complex("an admittance", self.admittances[2] + second.into())?;
        Ok(self)
    }

    /// The same network with its second port reversed, like a line with a half twist.
    #[must_use]
    pub fn crossed(self) -> Self {
        Self { polarity: -self.polarity, ..self }
    }

    /// The line, if it has one.
    pub const fn transmission_line(&self) -> Option<TransmissionLine> {
        self.line
    }

    /// Y₁₁, Y₁₂ and Y₂₂ of everything but the line, in siemens, as they are before any crossing.
    pub const fn lumped_admittances(&self) -> [Complex64; 3] {
        self.admittances
    }

    /// Whether its second port is [reversed](Self::crossed).
    pub const fn is_crossed(&self) -> bool {
        self.polarity < 0.0
    }

    pub(crate) const fn polarity(&self) -> f64 {
        self.polarity
    }

    /// The admittance matrix of everything but the line.
    pub(crate) fn lumped(&self) -> [[Complex64; 2]; 2] {
        let [y11, y12, y22] = self.admittances;
        [[y11, y12 * self.polarity], [y12 * self.polarity, y22]]
    }
}
