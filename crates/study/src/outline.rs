use poynting_green::{Sampling, Source, Tolerance, Vector};
use poynting_wires::Segment;

use crate::antenna::Content;
use crate::error::Result;
use crate::radiation::Radiation;

/// The tolerance at which a scene's currents are cut into points. It need only show their shape.
const SKETCH: f64 = 1e-3;

/// Where an antenna's parts are, for a drawing. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The wires of a deck, each as a chain of points.
    pub wires: Vec<Vec<Vector>>,
    /// Points on the currents of any other file. Those of fields or of a pattern are their equivalent currents.
    pub currents: Vec<Vector>,
    /// The ports.
    pub ports: Vec<Vector>,
    /// The wavelength in free space, which gives a scale to a drawing of a single point.
    pub wavelength: f64,
}

impl Radiation {
    /// Where the wires, the currents and the ports are.
    pub fn outline(&self) -> Result<Outline> {
        let (wires, currents) = match self.antenna().content() {
            Content::Deck(model, _) => (chains(model.segments()), Vec::new()),
            Content::Table(rows, _) => (Vec::new(), rows.iter().map(|element| element.position).collect()),
            Content::Scene(_) | Content::Import(_) => {
                let alone = self.currents_alone()?;
                let elements =
                    Tolerance::new(SKETCH).and_then(|tolerance| alone.elements(Sampling::new(tolerance)));
                let elements = elements.map_err(|error| self.antenna().error(error))?;
                (Vec::new(), elements.iter().map(|element| element.position).collect())
            }
        };
        let ports = self.source().ports().iter().map(|port| port.position).collect();
        Ok(Outline { wires, currents, ports, wavelength: self.frequency().wavelength() })
    }
}

/// The points of each run of segments that follow on from one another.
fn chains(segments: &[Segment]) -> Vec<Vec<Vector>> {
    let points = |chain: &[Segment]| {
        [chain[0].start].into_iter().chain(chain.iter().map(|segment| segment.end)).collect()
    };
    segments.chunk_by(|a, b| a.end == b.start).map(points).collect()
}
