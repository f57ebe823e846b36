use poynting_green::{Boundary, Error, Frequency, Plane, Sampling, Source, Tolerance, Vector};
use poynting_wires::Solution;

use crate::antenna::Content;
use crate::error::Result;
use crate::radiation::Radiation;

/// The tolerance at which a scene's currents are cut into points. It need only show their shape.
const SKETCH: f64 = 1e-3;

/// A long segment is drawn in so many pieces for each wavelength, along each of which the current changes little.
const PIECES_PER_WAVELENGTH: f64 = 30.0;

/// The most pieces of one segment.
const MOST_PIECES: f64 = 256.0;

/// Where an antenna's parts are, for a drawing. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The wires of a deck, without any distant helper wires.
    #[doc(hidden)]
    pub wires: Vec<WirePiece>,
    /// Points on the currents of any other file. Those of sampled fields are their equivalent currents. A pattern has none,
    /// nor has a source that is too large to cut up.
    #[doc(hidden)]
    pub currents: Vec<Vector>,
    /// The ports.
    #[doc(hidden)]
    pub ports: Vec<Vector>,
    /// Whether there is a ground at z = 0.
    #[doc(hidden)]
    pub has_ground: bool,
    /// The frequency.
    #[doc(hidden)]
    pub frequency: Frequency,
}

/// A short, straight piece of wire.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WirePiece {
    /// Its ends.
    pub ends: [Vector; 2],
    /// The peak current at its middle, in amperes.
    pub current: f64,
}

impl Radiation {
    /// Where the wires, the currents and the ports are.
    pub fn outline(&self) -> Result<Outline> {
        let currents = match self.antenna().content() {
            Content::Table(rows, _) => rows.iter().map(|element| element.position).collect(),
            Content::Scene(_) | Content::Import(_) | Content::Given(_) => {
                let alone = self.currents_alone()?;
                match Tolerance::new(SKETCH).and_then(|tolerance| alone.elements(Sampling::new(tolerance))) {
                    Ok(elements) => elements.iter().map(|element| element.position).collect(),
                    Err(Error::Unavailable(_) | Error::TooLarge { .. }) => Vec::new(),
                    Err(error) => return Err(self.antenna().error(error)),
                }
            }
            Content::Wires(..) => Vec::new(),
        };
        let domain = self.source().domain();
        Ok(Outline {
            wires: self.solution().map(|(solution, factor)| pieces(solution, factor)).unwrap_or_default(),
            currents,
            ports: self.source().ports().iter().map(|port| port.position).collect(),
            has_ground: domain.boundary().is_some_and(|boundary| boundary != Boundary::Unknown)
                && domain.plane() == Some(Plane::GROUND),
            frequency: self.frequency(),
        })
    }
}

/// The wires of a solution, whose currents are multiplied by a factor.
fn pieces(solution: &Solution, factor: f64) -> Vec<WirePiece> {
    let (bounds, mut pieces) = (solution.currents_alone().bounds(), Vec::new());
    for (index, own) in solution.segments().map(|own| own.segment).enumerate() {
        let is_helper = (own.centre() - bounds.centre()).norm() > 1.01 * bounds.radius();
        let count = (PIECES_PER_WAVELENGTH * own.length() / solution.frequency().wavelength())
            .ceil()
            .min(MOST_PIECES);
        pieces.extend((0..count as usize).filter(|_| !is_helper).map(|piece| {
            let share = |part: f64| (piece as f64 + part) / count;
            let current = factor * solution.current(index, share(0.5)).unwrap_or_default().norm();
            WirePiece { ends: [0.0, 1.0].map(|end| own.start + (own.end - own.start) * share(end)), current }
        }));
    }
    pieces
}
