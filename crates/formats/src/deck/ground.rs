//! The ground, which `GE`, `GN`, `GD`, `UM` and `RP` describe between them.

use poynting_green::constants::VACUUM_PERMITTIVITY;
use poynting_green::{Cause, Diagnostic, Frequency, Medium};
use poynting_wires::{Cliff, Ground, RadialScreen, Segment};

use super::description::OnLine;
use super::fields::Fields;
use super::log::on_line;
use crate::error::{ReadError, Result};

/// The σ in S/m that a card's field means: a negative one stands for the imaginary part of εr.
pub(super) fn conductivity(field: f64, frequency: Frequency) -> f64 {
    if field < 0.0 { -field * frequency.angular() * VACUUM_PERMITTIVITY } else { field }
}

/// εr and σ as a card gives them.
#[derive(Clone, Copy)]
struct Soil([f64; 2]);

impl Soil {
    fn read(fields: &Fields, field: usize) -> Result<Self> {
        match fields.numbers(field)? {
            [permittivity, conductivity] if permittivity > 0.0 => Ok(Self([permittivity, conductivity])),
            _ => Err(fields.error(field, "the soil needs a relative permittivity above 0")),
        }
    }

    fn at(self, frequency: Frequency) -> Result<Medium> {
        let [permittivity, loss] = self.0;
        Ok(Medium::new(permittivity, 1.0, conductivity(loss, frequency))?)
    }
}

#[derive(Clone, Copy)]
enum First {
    Perfect,
    Reflecting(Soil, Option<RadialScreen>),
    Sommerfeld(Soil),
    InPattern(Soil),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Straight,
    Circular,
}

#[derive(Clone, Copy)]
struct Second {
    line: usize,
    soil: Soil,
    distance: f64,
    drop: f64,
    /// The shape, if the card itself gives one.
    edge: Option<Edge>,
}

impl Second {
    /// `None` if its fields are left out.
    fn read(fields: &Fields, field: usize, edge: Option<Edge>) -> Result<Option<Self>> {
        if fields.numbers(field)? == [0.0; 2] {
            return Ok(None);
        }
        let (soil, [distance, drop]) = (Soil::read(fields, field)?, fields.numbers(field + 2)?);
        Ok(Some(Self { line: fields.line(), soil, distance, drop, edge }))
    }
}

/// What the mode of an `RP` card can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ModeChange {
    Cliff,
    Screen,
}

pub(super) struct GroundCards {
    /// Whether `GE` joins the wires to the ground.
    connected: bool,
    /// The line of a `GE` card that announces a ground.
    announced_on: Option<usize>,
    /// Whether any wire ends on the plane z = 0.
    is_touched: bool,
    /// The line of the last `GN` card.
    line: Option<usize>,
    first: Option<First>,
    second: Option<Second>,
    /// The mode of the last `RP` card.
    pattern_mode: Option<i32>,
}

impl GroundCards {
    /// `end` is the line of the `GE` card and its first field, if there is one.
    pub(super) fn new(end: Option<OnLine<i32>>, segments: &[Segment]) -> Self {
        Self {
            connected: end.is_some_and(|(_, flag)| flag > 0),
            announced_on: end.filter(|&(_, flag)| flag != 0).map(|(line, _)| line),
            is_touched: segments.iter().any(|segment| (segment.start.z == 0.0) != (segment.end.z == 0.0)),
            line: None,
            first: None,
            second: None,
            pattern_mode: None,
        }
    }

    /// NEC-4's medium around the wires, which must be as good as free space.
    pub(super) fn read_um(fields: &Fields, frequency: Frequency) -> Result<()> {
        /// A complex εr this close to 1 changes less than the solver's own error.
        const AS_GOOD_AS_EMPTY: f64 = 1e-4;
        let medium = Soil::read(fields, 4)?.at(frequency)?;
        let loss = medium.conductivity() / (frequency.angular() * VACUUM_PERMITTIVITY);
        match (medium.relative_permittivity() - 1.0).hypot(loss) {
            0.0 => {}
            ..AS_GOOD_AS_EMPTY => {
                fields.read_as("the medium is so nearly empty that it is taken for free space")
            }
            _ => {
                return Err(fields
                    .error(4, "the wires are buried in a medium that fills all space, and only soil below z = 0 is modelled")
                    .with_help("leave the card out, and put the wires deep in that medium as the soil of GN 2"));
            }
        }
        Ok(())
    }

    pub(super) fn read_gn(&mut self, fields: &Fields) -> Result<()> {
        let mut kind = fields.integer(0)?;
        let radials = if matches!(kind, 0 | 2 | 3) { fields.count(1)? } else { 0 };
        if radials > 0 && kind != 0 {
            fields.read_as(
                "a radial screen works only with reflection coefficients, so the type is taken as 0",
            );
            kind = 0;
        }
        // NEC-4 names a file for its table of Sommerfeld's integrals after the last number.
        let is_file_name = |field| fields.text(field + 1).is_none() && fields.peek(field).is_none();
        let file_name = [6, 10].into_iter().find(|&field| kind == 2 && is_file_name(field));
        fields.pass_over(file_name.into_iter().chain((kind == -1).then_some(1..10).into_iter().flatten()));
        self.line = Some(fields.line());
        let screen = match radials {
            0 => None,
            _ => Some(RadialScreen::new(radials, fields.number(6)?, fields.number(7)?)?),
        };
        self.first = match kind {
            -1 => None,
            0 => Some(First::Reflecting(Soil::read(fields, 4)?, screen)),
            1 => Some(First::Perfect),
            2 => Some(First::Sommerfeld(Soil::read(fields, 4)?)),
            3 => Some(First::InPattern(Soil::read(fields, 4)?)),
            _ => {
                return Err(
                    fields.error(0, format!("there is no ground of type {kind}; the types are -1 to 3"))
                );
            }
        };
        if radials == 0 && kind >= 0 {
            let own = if file_name == Some(6) { None } else { Second::read(fields, 6, None)? };
            self.second = own.or(self.second.filter(|second| second.edge.is_some()));
        }
        Ok(())
    }

    pub(super) fn read_gd(&mut self, fields: &Fields) -> Result<()> {
        let edge = [(1, Edge::Straight), (2, Edge::Circular)]
            .into_iter()
            .find(|(kind, _)| fields.integer(0) == Ok(*kind));
        self.second = Second::read(fields, 4, edge.map(|(_, edge)| edge))?;
        Ok(())
    }

    /// Takes in the mode of an `RP` card, and says what that changes.
    pub(super) fn set_pattern_mode(&mut self, mode: i32) -> Option<ModeChange> {
        let (edge, hid_screen) = (self.edge(), self.hides_screen());
        self.pattern_mode = Some(mode);
        let screen = (self.hides_screen() != hid_screen).then_some(ModeChange::Screen);
        (self.edge() != edge).then_some(ModeChange::Cliff).or(screen)
    }

    /// Whether there is a screen that the `RP` card does not ask for.
    fn hides_screen(&self) -> bool {
        matches!(self.first, Some(First::Reflecting(_, Some(_))))
            && !matches!(self.pattern_mode, None | Some(4..=6))
    }

    /// The shape of the cliff, if the pattern has one.
    fn edge(&self) -> Option<Edge> {
        let second = self.second?;
        match self.pattern_mode {
            Some(2 | 5) => Some(Edge::Straight),
            Some(3 | 6) => Some(Edge::Circular),
            Some(_) => second.edge,
            None => second.edge.or(Some(Edge::Circular)),
        }
    }

    /// The ground of a run that begins at `frequency`, and the warnings about it.
    pub(super) fn ground(&self, frequency: Frequency) -> Result<(Option<Ground>, Vec<Diagnostic>)> {
        let Some(first) = self.first else {
            // `GN -1` asks for free space in so many words, which is doubtful only for a wire that needs the ground.
            let announced = self.announced_on.filter(|_| self.line.is_none() || self.is_touched);
            let unused = self.second.filter(|_| self.line.is_none()).map(|second| second.line);
            return Ok((
                None,
                Vec::from_iter(announced.or(unused).map(|line| on_line(line, Cause::NoGround {}))),
            ));
        };
        let mut warnings = Vec::new();
        let mut ground = match first {
            First::Perfect => Ground::perfect(),
            First::Reflecting(soil, screen) => Ground::reflecting_soil(soil.at(frequency)?, screen),
            First::Sommerfeld(soil) => Ground::soil(soil.at(frequency)?),
            First::InPattern(soil) => Ground::soil_in_pattern(soil.at(frequency)?),
        };
        if let Some(Second { line, soil, distance, drop, .. }) = self.second {
            let soil = soil.at(frequency)?;
            match (self.edge(), first) {
                (None, _) => warnings.push(on_line(line, Cause::UnusedCliff {})),
                // This is how MININEC's ground is written for a program that has no GN 3.
                (Some(Edge::Circular), First::Perfect) if (distance, drop) == (0.0, 0.0) => {
                    ground = Ground::soil_in_pattern(soil)
                }
                (Some(edge), _) => {
                    let cliff = if edge == Edge::Straight { Cliff::straight } else { Cliff::circular };
                    let cliff =
                        cliff(soil, distance, drop).map_err(|error| ReadError::new(error).on_line(line))?;
                    ground = ground.with_cliff(cliff);
                }
            }
        }
        if self.hides_screen() {
            warnings.extend(self.line.map(|line| on_line(line, Cause::ScreenNotInPattern {})));
            ground = ground.without_screen_in_pattern();
        }
        Ok((Some(if self.connected { ground } else { ground.disconnected() }), warnings))
    }
}
