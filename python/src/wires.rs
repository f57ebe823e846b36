//! Wire models, of segments or along curves. A part comes as the name of its constructor, and its numbers.

use std::borrow::Cow;

use poynting::green::{Complex64, Frequency, Medium};
use poynting::wires::{
    Cable, Cliff, Conductor, Feed, Ground, Kernel, Load, Model, Network, PlaneWave, RadialScreen, Span, Wire,
    WireCurve, WireId, WireLayout,
};
use pyo3::prelude::*;

use crate::arguments::{Triple, axis, choice, direction};
use crate::failure::{Failure, Result, invalid};

/// A step in making a part: the name of a constructor or of a change, and its numbers.
#[derive(FromPyObject)]
pub(crate) struct Step(String, Vec<Option<f64>>);

impl Step {
    fn unknown(&self) -> Failure {
        invalid(format!("there is no step `{}` with {} numbers", self.0, self.1.len()))
    }

    /// Its name and its numbers, if none of those is missing.
    fn whole(&self) -> (&str, Vec<f64>) {
        (&self.0, self.1.iter().copied().collect::<Option<_>>().unwrap_or_default())
    }
}

/// Makes a part from its steps, each of which is given the part so far.
fn part<T>(steps: &[Step], take: impl Fn(Option<T>, &Step) -> Result<T>) -> Result<T> {
    let made = steps.iter().try_fold(None, |part, step| take(part, step).map(Some))?;
    made.ok_or_else(|| invalid("a part needs at least one step"))
}

fn load(load: Option<Load>, step: &Step) -> Result<Load> {
    let (name, numbers) = step.whole();
    Ok(match (load, name, &numbers[..], &step.1[..]) {
        (None, "series", _, &[r, l, c]) => Load::series(r, l, c)?,
        (None, "parallel", _, &[r, l, c]) => Load::parallel(r, l, c)?,
        (None, "impedance", &[re, im], _) => Load::impedance(Complex64::new(re, im))?,
        (None, "trap", &[quality, l, c], _) => Load::trap(quality, l, c)?,
        (None, "conductor", &[conductivity, permeability], _) => {
            Load::conductor(Conductor::new(conductivity)?.with_relative_permeability(permeability)?)
        }
        (None, "insulation", &[permittivity, radius, conductivity], _) => {
            Load::lossy_insulation(permittivity, radius, conductivity)?
        }
        (Some(load), "per_metre", [], _) => load.per_metre(),
        _ => return Err(step.unknown()),
    })
}

fn network(network: Option<Network>, step: &Step) -> Result<Network> {
    let ((name, numbers), complex) = (step.whole(), Complex64::new);
    Ok(match (network, name, &numbers[..]) {
        (None, "line", &[impedance, length]) => Network::line(impedance, length)?,
        (None, "cable", &[impedance, length, speed]) => {
            Network::cable(Cable::new(impedance, speed)?, length)?
        }
        (None, "cable", &[impedance, length, speed, conductor, dielectric, hertz]) => {
            let at = Frequency::from_hertz(hertz)?;
            let cable = Cable::new(impedance, speed)?
                .with_conductor_loss_db_per_metre(conductor, at)?
                .with_dielectric_loss_db_per_metre(dielectric, at)?;
            Network::cable(cable, length)?
        }
        (None, "admittances", &[a, b, c, d, e, f]) => {
            Network::admittances(complex(a, b), complex(c, d), complex(e, f))?
        }
        (Some(network), "with_shunts", &[a, b, c, d]) => network.with_shunts(complex(a, b), complex(c, d))?,
        (Some(network), "crossed", []) => network.crossed(),
        _ => return Err(step.unknown()),
    })
}

fn ground(ground: Option<Ground>, step: &Step) -> Result<Ground> {
    let (name, numbers) = step.whole();
    let (soil, rest) = match numbers.split_first_chunk() {
        Some((&[permittivity, permeability, conductivity], rest)) => {
            (Some(Medium::new(permittivity, permeability, conductivity)?), rest)
        }
        None => (None, &numbers[..]),
    };
    Ok(match (ground, name, soil, rest) {
        (None, "perfect", None, []) => Ground::perfect(),
        (None, "soil", Some(soil), []) => Ground::soil(soil),
        (None, "soil_in_pattern", Some(soil), []) => Ground::soil_in_pattern(soil),
        (None, "reflecting_soil", Some(soil), []) => Ground::reflecting_soil(soil, None),
        (None, "reflecting_soil", Some(soil), &[count, length, radius]) => {
            Ground::reflecting_soil(soil, Some(RadialScreen::new(count as u32, length, radius)?))
        }
        (Some(ground), "with_straight_cliff", Some(beyond), &[edge, depth]) => {
            ground.with_cliff(Cliff::straight(beyond, edge, depth)?)
        }
        (Some(ground), "with_circular_cliff", Some(beyond), &[edge, depth]) => {
            ground.with_cliff(Cliff::circular(beyond, edge, depth)?)
        }
        (Some(ground), "disconnected", None, []) => ground.disconnected(),
        _ => return Err(step.unknown()),
    })
}

fn curve(_: Option<WireCurve>, step: &Step) -> Result<WireCurve> {
    let (name, numbers) = step.whole();
    Ok(match (name, numbers.as_chunks::<3>()) {
        ("straight", (&[start, end], [])) => WireCurve::straight(start, end)?,
        ("arc", (&[centre, about, start], &[angle])) => {
            WireCurve::arc(centre, axis("a curve's axis", about)?, start, angle)?
        }
        ("helix", (&[centre, about, start], &[turns, pitch])) => {
            WireCurve::helix(centre, axis("a curve's axis", about)?, start, turns, pitch)?
        }
        _ => return Err(step.unknown()),
    })
}

#[pyfunction]
pub(crate) fn curve_length(steps: Vec<Step>) -> Result<f64> {
    Ok(part(&steps, curve)?.length())
}

/// Where a feed, a load or a network goes.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) enum Site {
    /// A wire of a layout, and two distances along it.
    Span(usize, f64, f64),
    /// The first segment of a model, and the one after the last.
    Segments(usize, usize),
}

/// A model or a layout. Only one of them is ever given wires, but the ground and the plane wave are always the model's.
#[pyclass(module = "poynting._native")]
#[derive(Default)]
pub(crate) struct Structure {
    model: Model,
    layout: WireLayout,
    wires: Vec<WireId>,
}

impl Structure {
    fn span(&self, wire: usize, from: f64, to: f64) -> Result<Span> {
        Ok(self
            .wires
            .get(wire)
            .ok_or_else(|| invalid("the wire belongs to another layout"))?
            .between(from, to)?)
    }

    /// The model, whose curves are followed closely enough for an accuracy.
    pub(crate) fn model(&self, accuracy: Option<f64>) -> Result<Cow<'_, Model>> {
        if self.wires.is_empty() {
            return Ok(Cow::Borrowed(&self.model));
        }
        let mut layout = self.layout.clone();
        layout.set_accuracy(accuracy.unwrap_or(Model::DEFAULT_ACCURACY))?;
        let mut model = layout.model()?;
        model.set_ground(self.model.ground());
        model.set_kernel(self.model.kernel());
        self.model.plane_waves().iter().for_each(|&wave| model.add_plane_wave(wave));
        Ok(Cow::Owned(model))
    }
}

#[pymethods]
impl Structure {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set_ground(&mut self, steps: Vec<Step>) -> Result<()> {
        self.model.set_ground(part(&steps, ground)?);
        Ok(())
    }

    fn set_kernel(&mut self, name: &str) -> Result<()> {
        self.model.set_kernel(choice(
            "kernel",
            name,
            [("thin", Kernel::Thin), ("extended", Kernel::Extended)],
        )?);
        Ok(())
    }

    fn add_plane_wave(&mut self, angles: [f64; 2], field: [Complex64; 2]) -> Result<()> {
        // A report has the cross-section towards one wave.
        if !self.model.plane_waves().is_empty() {
            return Err(invalid("the model has a plane wave already, and can have only one"));
        }
        self.model.add_plane_wave(PlaneWave::new(direction(angles)?, field[0], field[1])?);
        Ok(())
    }

    /// These two give the first segment of the new wire, and the one after its last.
    fn add_straight(&mut self, ends: [Triple; 2], radius: f64, segments: usize) -> Result<(usize, usize)> {
        let added = self.model.add_wire(Wire::straight(ends[0], ends[1], radius, segments)?)?;
        Ok((added.start, added.end))
    }

    fn add_polyline(&mut self, points: Vec<Triple>, radii: Vec<f64>) -> Result<(usize, usize)> {
        let added = self.model.add_wire(Wire::tapered(points, radii)?)?;
        Ok((added.start, added.end))
    }

    /// Gives the new wire's number and its length.
    fn add_curve(&mut self, steps: Vec<Step>, radius: f64) -> Result<(usize, f64)> {
        let wire = self.layout.add_wire(part(&steps, curve)?, radius)?;
        self.wires.push(wire);
        Ok((wire.index(), wire.length()))
    }

    fn add_feed(&mut self, site: Site, drive: Complex64, is_current: bool) -> Result<()> {
        let feed = if is_current { Feed::current(drive) } else { Feed::voltage(drive) }?;
        Ok(match site {
            Site::Span(wire, from, to) => self.layout.add_feed(self.span(wire, from, to)?, feed),
            Site::Segments(segment, _) => self.model.add_feed(segment, feed),
        }?)
    }

    fn add_load(&mut self, site: Site, steps: Vec<Step>, is_cover: bool) -> Result<()> {
        let load = part(&steps, load)?;
        Ok(match site {
            Site::Span(wire, from, to) if is_cover => self.layout.cover(self.span(wire, from, to)?, load),
            Site::Span(wire, from, to) => self.layout.add_load(self.span(wire, from, to)?, load),
            Site::Segments(first, end) => self.model.add_load(first..end, load),
        }?)
    }

    fn add_network(&mut self, sites: [Site; 2], steps: Vec<Step>) -> Result<()> {
        let network = part(&steps, network)?;
        Ok(match sites {
            [Site::Span(wire, from, to), Site::Span(other, start, end)] => {
                self.layout.add_network(self.span(wire, from, to)?, self.span(other, start, end)?, network)
            }
            [Site::Segments(first, _), Site::Segments(second, _)] => {
                self.model.add_network(first, second, network)
            }
            _ => return Err(invalid("a network joins two spans, or two segments")),
        }?)
    }
}
