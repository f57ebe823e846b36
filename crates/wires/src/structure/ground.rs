use poynting_green::{Error, Medium, Result, check};

/// What lies below the plane z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    pub(crate) kind: GroundKind,
    pub(crate) cliff: Option<Cliff>,
    pub(crate) connected: bool,
    screen_in_pattern: bool,
}

/// What a [`Ground`] is made of, and how it acts. Each variant is named after the constructor that makes it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum GroundKind {
    /// A perfect conductor.
    Perfect,
    /// Soil, by Sommerfeld's exact solution.
    Soil(Medium),
    /// Soil, with or without a screen, by weighted images.
    ReflectingSoil(Medium, Option<RadialScreen>),
    /// Soil that acts on the pattern, but not on the currents.
    SoilInPattern(Medium),
}

impl Ground {
    const fn new(kind: GroundKind) -> Self {
        Self { kind, cliff: None, connected: true, screen_in_pattern: true }
    }

    /// A perfect conductor, by images.
    pub const fn perfect() -> Self {
        Self::new(GroundKind::Perfect)
    }

    /// Soil, by Sommerfeld's exact solution. Under the Galerkin method, wires may lie in it or pass into it.
    pub const fn soil(soil: Medium) -> Self {
        Self::new(GroundKind::Soil(soil))
    }

    /// Soil, approximated by images weighted with Fresnel's coefficients. It needs wires at least 0.2 λ
    /// high, or a vertical on a screen.
    pub const fn reflecting_soil(soil: Medium, screen: Option<RadialScreen>) -> Self {
        Self::new(GroundKind::ReflectingSoil(soil, screen))
    }

    /// MININEC's approximation: the currents are those over a perfect conductor, and radiate over soil.
    pub const fn soil_in_pattern(soil: Medium) -> Self {
        Self::new(GroundKind::SoilInPattern(soil))
    }

    /// The same ground with a second medium, which acts on the far field alone.
    #[must_use]
    pub const fn with_cliff(self, cliff: Cliff) -> Self {
        Self { cliff: Some(cliff), ..self }
    }

    /// The same ground, but no current flows into it from the wires that end on it. Wires that go on
    /// into soil are not affected.
    #[must_use]
    pub const fn disconnected(self) -> Self {
        Self { connected: false, ..self }
    }

    /// The same ground, but its radial screen acts on the currents alone, as in NEC-2 under most modes of `RP`.
    #[must_use]
    pub const fn without_screen_in_pattern(self) -> Self {
        Self { screen_in_pattern: false, ..self }
    }

    /// The radial screen, if there is one and it acts on the pattern.
    pub const fn screen_in_pattern(&self) -> Option<RadialScreen> {
        if self.screen_in_pattern { self.screen() } else { None }
    }

    /// What it is made of, and how it acts.
    pub const fn kind(&self) -> GroundKind {
        self.kind
    }

    /// The second medium, if there is one.
    pub const fn cliff(&self) -> Option<Cliff> {
        self.cliff
    }

    /// Whether current flows into it from the wires that end on it.
    pub const fn is_connected(&self) -> bool {
        self.connected
    }

    /// The soil, unless the ground is perfect.
    pub const fn medium(&self) -> Option<Medium> {
        match self.kind {
            GroundKind::Perfect => None,
            GroundKind::Soil(soil)
            | GroundKind::ReflectingSoil(soil, _)
            | GroundKind::SoilInPattern(soil) => Some(soil),
        }
    }

    /// Whether the currents, the near field and the far field all belong to one exact solution, so that
    /// power must balance.
    pub const fn is_exact(&self) -> bool {
        matches!(self.kind, GroundKind::Perfect | GroundKind::Soil(_)) && self.cliff.is_none()
    }

    /// The soil, if it is the exact kind, in which wires may lie.
    pub(crate) const fn exact_soil(&self) -> Option<Medium> {
        if let GroundKind::Soil(soil) = self.kind { Some(soil) } else { None }
    }

    /// The soil, if it acts on the currents.
    pub(crate) const fn medium_under_currents(&self) -> Option<Medium> {
        if matches!(self.kind, GroundKind::SoilInPattern(_)) { None } else { self.medium() }
    }

    pub(crate) const fn screen(&self) -> Option<RadialScreen> {
        if let GroundKind::ReflectingSoil(_, screen) = self.kind { screen } else { None }
    }
}

/// Radial wires on the soil around the origin, modelled as a surface impedance in parallel with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadialScreen {
    pub(crate) count: u32,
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
            count,
            length: check::positive("the length of the radials", length)?,
            wire_radius: check::positive("the wire radius of the radials", wire_radius)?,
        })
    }

    /// The number of radials.
    pub const fn count(&self) -> u32 {
        self.count
    }

    /// Their length, in metres.
    pub const fn length(&self) -> f64 {
        self.length
    }

    /// The radius of their wire, in metres.
    pub const fn wire_radius(&self) -> f64 {
        self.wire_radius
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

    /// The medium beyond the edge.
    pub const fn beyond(&self) -> Medium {
        self.beyond
    }

    /// The x of a straight edge, or the radius of a circular one, in metres.
    pub const fn edge(&self) -> f64 {
        self.edge
    }

    /// How far the second medium lies below the first, in metres.
    pub const fn depth(&self) -> f64 {
        self.drop
    }

    /// Whether the edge is a circle about the origin.
    pub const fn is_circular(&self) -> bool {
        self.circular
    }
}
