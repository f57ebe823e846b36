use poynting_equivalence::{GroundedWaves, HuygensSurface, PartialPattern, PlanarScan, SphericalWaves};
use poynting_green::{Error, Result, Source};

/// What another program's fields or pattern make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Imported {
    /// From fields on a closed surface.
    Surface(HuygensSurface),
    /// From fields on a plane.
    Scan(PlanarScan),
    /// From a pattern on the whole sphere, or from its modes.
    Waves(SphericalWaves),
    /// From a pattern that ends at a perfect ground.
    Grounded(GroundedWaves),
    /// From a pattern that is too little for a source.
    Partial(PartialPattern),
}

impl Imported {
    /// The source, or why there is none.
    pub fn source(&self) -> Result<Box<dyn Source>> {
        match self.clone() {
            Self::Surface(surface) => Ok(Box::new(surface)),
            Self::Scan(scan) => Ok(Box::new(scan)),
            Self::Waves(waves) => Ok(Box::new(waves)),
            Self::Grounded(waves) => Ok(Box::new(waves)),
            Self::Partial(pattern) => Err(Error::Unavailable(format!(
                "the pattern {}, so it is no source, and has no power, near field, currents or modes",
                if pattern.has_phase() { "does not cover the sphere" } else { "has no phase" }
            ))),
        }
    }

    /// The relative error that the data show, if they can show one.
    pub fn error(&self) -> Option<f64> {
        match self {
            Self::Surface(surface) => Some(surface.error()),
            Self::Waves(waves) => Some(waves.error()),
            Self::Grounded(waves) => Some(waves.free_space_waves().error()),
            Self::Scan(scan) => Some(scan.error()),
            Self::Partial(_) => None,
        }
    }
}
