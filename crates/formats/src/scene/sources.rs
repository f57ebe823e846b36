//! The `[[source]]` sections, each read into a recipe that builds it for any wave.

use std::sync::Arc;

use poynting_antennas::{
    Aperture, ApertureTaper, Conductor, CurrentShape, Dipole, HertzianDipole, Loop, MagneticDipole, Monopole,
    Polyline, RoundWire, ShortDipole, SmallLoop,
};
use poynting_green::{Complex64, Diagnostic, Direction, Frequency, RigidMotion, Vector};
use poynting_theorems::{Array, Layout, Taper};

use super::grating::highest_grating_lobe;
use super::imports::NamedFile;
use super::reader::{Section, Value};
use super::recipe::{LoadFile, Placement, Recipe};
use crate::error::Result;
use crate::{Quantity, ReadError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Hertzian,
    Magnetic,
    Short,
    Dipole,
    Monopole,
    SmallLoop,
    Loop,
    Wire,
    Rectangle,
    Circle,
    Currents,
    Pattern,
    Fields,
}

impl Kind {
    pub(super) fn of(section: &Section<'_>) -> Result<Self> {
        section.require("kind")?.choice(&[
            ("hertzian-dipole", Self::Hertzian),
            ("magnetic-dipole", Self::Magnetic),
            ("short-dipole", Self::Short),
            ("dipole", Self::Dipole),
            ("monopole", Self::Monopole),
            ("small-loop", Self::SmallLoop),
            ("loop", Self::Loop),
            ("wire", Self::Wire),
            ("rectangular-aperture", Self::Rectangle),
            ("circular-aperture", Self::Circle),
            ("currents", Self::Currents),
            ("pattern", Self::Pattern),
            ("fields", Self::Fields),
        ])
    }

    const fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Hertzian | Self::Short | Self::Dipole | Self::Monopole => {
                &["length", "current", "wire_radius", "wire_conductivity"]
            }
            Self::Magnetic => &["length", "current"],
            Self::SmallLoop | Self::Loop => {
                &["radius", "turns", "current", "wire_radius", "wire_conductivity"]
            }
            Self::Wire => &["points", "distribution", "current", "wire_radius", "wire_conductivity"],
            Self::Rectangle => &["width", "height", "taper", "field", "polarization", "width_axis"],
            Self::Circle => &["radius", "taper", "field", "polarization", "width_axis"],
            Self::Currents | Self::Fields => &["file", "current", "x_axis"],
            Self::Pattern => &["file", "current", "x_axis", "radius", "run"],
        }
    }
}

pub(super) fn read(
    section: &Section<'_>,
    kind: Kind,
    (frequency, has_ground): (Frequency, bool),
    load: LoadFile<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Recipe> {
    section.allow(&[kind.keys(), &["kind", "position", "axis", "phase", "array"]].concat())?;
    let (key, quantity) = match kind {
        Kind::Rectangle | Kind::Circle => ("field", Quantity::Field),
        Kind::Magnetic => ("current", Quantity::Voltage),
        _ => ("current", Quantity::Current),
    };
    let turn =
        Direction::from_degrees(90.0, section.or("phase", 0.0, |value| value.quantity(Quantity::Angle))?)?
            .unit();
    let placement = Placement {
        position: section.or("position", Vector::zeros(), Value::point)?,
        axis: section.or("axis", Direction::Z, Value::direction)?,
        amplitude: Complex64::new(turn.x, turn.y) * section.or(key, 1.0, |value| value.quantity(quantity))?,
    };
    let element = match kind {
        Kind::Rectangle | Kind::Circle => aperture(section, kind, placement)?,
        Kind::Currents => NamedFile::load(section, placement, load)?.currents(diagnostics)?,
        Kind::Fields => NamedFile::load(section, placement, load)?.fields(frequency, diagnostics)?,
        Kind::Pattern => NamedFile::load(section, placement, load)?.pattern(frequency, has_ground)?,
        _ => filament(section, kind, placement)?,
    };
    section.or("array", element.clone(), |value| array(&value.section()?, element))
}

fn round_wire(section: &Section<'_>) -> Result<Option<RoundWire>> {
    let (radius, conductivity) = (section.get("wire_radius"), section.get("wire_conductivity"));
    let Some(radius) = radius else {
        let lone = |value: Value<'_>| {
            value.place(ReadError::new("a wire's loss needs its radius").with_help("add `wire_radius`"))
        };
        return conductivity.map_or(Ok(None), |value| Err(lone(value)));
    };
    let wire = RoundWire::new(radius.size()?)?;
    conductivity
        .map_or(Ok(wire), |value| {
            Ok(wire.with_conductor(Conductor::new(value.positive(Quantity::Conductivity)?)?))
        })
        .map(Some)
}

fn filament(
    section: &Section<'_>,
    kind: Kind,
    Placement { position, axis, amplitude }: Placement,
) -> Result<Recipe> {
    let wire = round_wire(section)?;
    let turns = section.or("turns", 1, Value::count)?;
    macro_rules! recipe {
        ($build:expr $(, $with_wire:ident)?) => {{
            let build = $build;
            Arc::new(move |wave| {
                let antenna = build(wave)?.with_current(amplitude)?.along(axis).at(position)?;
                $(let antenna = if let Some(wire) = wire { antenna.$with_wire(wire)? } else { antenna };)?
                let diagnostics = antenna.diagnostics();
                Ok((Box::new(antenna), diagnostics))
            })
        }};
    }
    if kind == Kind::Wire {
        let list = section.require("points")?;
        let points = list
            .items()
            .ok_or_else(|| list.must_be("a list of points"))?
            .map(Value::point)
            .collect::<Result<Vec<_>>>()?;
        let shape = section.require("distribution")?.choice(&[
            ("uniform", CurrentShape::Uniform),
            ("triangular", CurrentShape::Triangular),
            ("sinusoidal", CurrentShape::Sinusoidal),
            ("travelling", CurrentShape::Travelling),
            ("traveling", CurrentShape::Travelling),
        ])?;
        return Ok(recipe!(move |wave| Polyline::new(wave, points.iter().copied(), shape), with_wire));
    }
    let size = section.require(kind.keys()[0])?.size()?;
    Ok(match kind {
        Kind::Hertzian => recipe!(move |wave| HertzianDipole::new(wave, size), with_wire),
        Kind::Magnetic => recipe!(move |wave| MagneticDipole::new(wave, size)),
        Kind::Short => recipe!(move |wave| ShortDipole::new(wave, size), with_wire),
        Kind::Monopole => recipe!(move |wave| Monopole::new(wave, size), with_wire),
        Kind::SmallLoop => recipe!(move |wave| SmallLoop::new(wave, size, turns), with_wire),
        Kind::Loop => recipe!(move |wave| Loop::new(wave, size, turns), with_wire),
        _ => recipe!(move |wave| Dipole::new(wave, size), with_wire),
    })
}

fn aperture(
    section: &Section<'_>,
    kind: Kind,
    Placement { position, axis, amplitude }: Placement,
) -> Result<Recipe> {
    let taper = section.or("taper", ApertureTaper::Uniform, |value| {
        value.choice(&[("uniform", ApertureTaper::Uniform), ("cosine", ApertureTaper::Cosine)])
    })?;
    let across = |key: &'static str| {
        let direction = section.or(key, Direction::X, Value::direction)?;
        RigidMotion::aligning_z_and_x(axis, direction).map(|_| direction).map_err(|_| {
            let error =
                ReadError::new(format!("`{key}`, +x unless it is given, lies along the aperture's normal"));
            let error = error.with_help(format!("set `{key}` to a direction in the aperture's plane"));
            section.get(key).map_or_else(
                || error.clone().at(section.text, section.span.clone()),
                |value| value.place(error.clone()),
            )
        })
    };
    let polarization = across("polarization")?;
    let (sides, width_axis) = match kind {
        Kind::Rectangle => {
            ([section.require("width")?.size()?, section.require("height")?.size()?], across("width_axis")?)
        }
        _ => ([section.require("radius")?.size()?; 2], polarization),
    };
    Ok(Arc::new(move |wave| {
        let plain = if kind == Kind::Rectangle {
            Aperture::rectangular(wave, sides[0], sides[1])
        } else {
            Aperture::circular(wave, sides[0])
        };
        let turned = plain?.along(axis).with_width_along(width_axis)?.with_field_along(polarization)?;
        Ok((Box::new(turned.with_taper(taper).with_field(amplitude)?.at(position)?), Vec::new()))
    }))
}

fn array(section: &Section<'_>, element: Recipe) -> Result<Recipe> {
    section.allow(&["count", "spacing", "steer", "taper", "sidelobe_db", "n_bar"])?;
    let counts = section.require("count")?.triple(Value::count)?.map(|count| count as usize);
    let spacing = section.require("spacing")?.point()?;
    let layout = Layout::grid(counts, spacing, taper(section)?).map_err(|error| section.error(error))?;
    let beam = section.or("steer", None, |value| {
        let steer = value.section()?;
        steer.allow(&["theta", "phi"])?;
        let theta = steer.require("theta")?.quantity(Quantity::Angle)?;
        Ok(Some(Direction::from_degrees(
            theta,
            steer.or("phi", 0.0, |value| value.quantity(Quantity::Angle))?,
        )?))
    })?;
    Ok(Arc::new(move |wave| {
        let layout = beam.map_or_else(|| layout.clone(), |beam| layout.clone().steered(&wave, beam));
        let (element, mut diagnostics) = element(wave)?;
        // An element whose pattern cannot be had says so when that is asked for.
        diagnostics.extend(
            highest_grating_lobe(&element, counts, spacing, beam).ok().flatten().map(Diagnostic::from),
        );
        Ok((Box::new(Array::new(element, layout)?), diagnostics))
    }))
}

fn taper(section: &Section<'_>) -> Result<Taper> {
    let names = ["uniform", "binomial", "chebyshev", "taylor"];
    let name = section.or("taper", names[0], |value| value.choice(&names.map(|name| (name, name))))?;
    for (key, users) in [("sidelobe_db", &names[2..]), ("n_bar", &names[3..])] {
        if let Some(value) = section.get(key).filter(|_| !users.contains(&name)) {
            return Err(value.place(
                ReadError::new(format!("a {name} taper has no `{key}`"))
                    .with_help(format!("set `taper = \"{}\"`", users[0])),
            ));
        }
    }
    let level = || section.require("sidelobe_db")?.quantity(Quantity::Number);
    match name {
        "binomial" => Ok(Taper::BINOMIAL),
        "chebyshev" => Taper::chebyshev(level()?),
        "taylor" => Taper::taylor(level()?, section.or("n_bar", 4, Value::count)? as usize),
        _ => Ok(Taper::UNIFORM),
    }
    .map_err(|error| section.error(error))
}
