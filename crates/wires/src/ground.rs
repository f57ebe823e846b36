use poynting_green::{Error, Medium, Result, check};

/// What lies below the plane z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    pub(crate) method: Method,
    pub(crate) cliff: Option<Cliff>,
    pub(crate) connected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Method {
    Perfect,
    Sommerfeld(Medium),
    Reflection(Medium, Option<RadialScreen>),
    PatternOnly(Medium),
}

impl Ground {
    const fn new(method: Method) -> Self {
        Self { method, cliff: None, connected: true }
    }

    /// A perfect conductor, by images.
    pub const fn perfect() -> Self {
        Self::new(Method::Perfect)
    }

    /// Soil, by Sommerfeld's exact solution.
    pub const fn soil(soil: Medium) -> Self {
        Self::new(Method::Sommerfeld(soil))
    }

    /// Soil, approximated by images weighted with Fresnel's coefficients. It needs wires at least 0.2 λ
    /// high, or a vertical on a screen.
    pub const fn reflecting_soil(soil: Medium, screen: Option<RadialScreen>) -> Self {
        Self::new(Method::Reflection(soil, screen))
    }

    /// MININEC's approximation: the currents are those over a perfect conductor, and radiate over soil.
    pub const fn soil_in_pattern(soil: Medium) -> Self {
        Self::new(Method::PatternOnly(soil))
    }

    /// The same ground with a second medium, which acts on the far field alone.
    #[must_use]
    pub const fn with_cliff(self, cliff: Cliff) -> Self {
        Self { cliff: Some(cliff), ..self }
    }

    /// The same ground, but no current flows into it from the wires that end on it.
    #[must_use]
    pub const fn disconnected(self) -> Self {
        Self { connected: false, ..self }
    }

    /// The soil, unless the ground is perfect.
    pub const fn medium(&self) -> Option<Medium> {
        match self.method {
            Method::Perfect => None,
            Method::Sommerfeld(soil) | Method::Reflection(soil, _) | Method::PatternOnly(soil) => Some(soil),
        }
    }

    /// Whether the currents, the near field and the far field all belong to one exact solution, so that
    /// power must balance.
    pub const fn is_exact(&self) -> bool {
        matches!(self.method, Method::Perfect | Method::Sommerfeld(_)) && self.cliff.is_none()
    }

    pub(crate) const fn screen(&self) -> Option<RadialScreen> {
        if let Method::Reflection(_, screen) = self.method { screen } else { None }
    }
}

/// Radial wires on the soil around the origin, modelled as a surface impedance in parallel with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadialScreen {
    pub(crate) count: f64,
    pub(crate) length: f64,
    pub(crate) wire_radius: f64,
}

impl RadialScreen {
    /// A screen from the number of radials, their length and their wire's radius, in metres.
    pub fn new(count: u32, length: f64, wire_radius: f64) -> Result<Self> {
        if count == 0 {
            return Err(Error::invalid("a radial screen needs at least one radial"));
        }
        Ok(Self {
            count: count.into(),
            length: check::positive("the length of the radials", length)?,
            wire_radius: check::positive("the wire radius of the radials", wire_radius)?,
        })
    }
}

/// A second medium beyond an edge, level with the first or below it. Each ray reflects from the medium
/// that it meets; the edge does not diffract.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cliff {
    pub(crate) beyond: Medium,
    pub(crate) edge: f64,
    pub(crate) drop: f64,
    pub(crate) circular: bool,
}

impl Cliff {
    /// A medium that fills x > `edge`, `drop` metres below the first.
    pub fn straight(beyond: Medium, edge: f64, drop: f64) -> Result<Self> {
        let edge = check::finite("the distance to a cliff", edge)?;
        Ok(Self { beyond, edge, drop: check::finite("the height of a cliff", drop)?, circular: false })
    }

    /// A medium that begins `radius` metres from the origin, `drop` metres below the first.
    pub fn circular(beyond: Medium, radius: f64, drop: f64) -> Result<Self> {
        let radius = check::not_negative("the radius of a cliff", radius)?;
        Ok(Self { circular: true, ..Self::straight(beyond, radius, drop)? })
    }
}
