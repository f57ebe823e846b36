//! Sources that are made from others.

use poynting::formats::highest_grating_lobe;
use poynting::green::{self, Boundary, Diagnostic};
use poynting::prelude::*;
use poynting::theorems::Member;
use pyo3::prelude::*;

use crate::arguments::{MediumArgument, Phasors, Reals, Triple, axis, choice, direction, flat, triples};
use crate::failure::{Result, invalid};
use crate::pool::run_calling;
use crate::source::{Shared, Source};

/// A ground that turns or moves by less than this share has not done so.
const ROUNDING: f64 = 1e-12;

/// A wrapper round some sources, whose diagnostics it keeps.
fn wrapped<S: green::Source + 'static>(
    py: Python<'_>,
    parts: &[&Source],
    build: impl FnOnce() -> Result<S> + Send,
) -> PyResult<Source> {
    let calls_python = parts.iter().any(|part| part.calls_python);
    let mut diagnostics = Vec::new();
    for diagnostic in parts.iter().flat_map(|part| &part.given.diagnostics) {
        if !diagnostics.contains(diagnostic) {
            diagnostics.push(diagnostic.clone());
        }
    }
    Ok(Source { calls_python, ..Source::new(run_calling(py, calls_python, build)?, diagnostics) })
}

/// The same round one source.
fn around<S: green::Source + 'static>(
    py: Python<'_>,
    source: &Source,
    build: impl FnOnce(Shared) -> Result<S> + Send,
) -> PyResult<Source> {
    wrapped(py, &[source], || build(source.shared()))
}

/// The same for a ground, which a table of the currents leaves out.
fn grounded<S: green::Source + 'static>(
    py: Python<'_>,
    source: &Source,
    build: impl FnOnce(Shared) -> Result<S> + Send,
) -> PyResult<Source> {
    let mut whole = around(py, source, build)?;
    whole.given.currents_alone = source.given.currents_alone.clone();
    Ok(whole)
}

#[pyfunction]
pub(crate) fn dual(py: Python<'_>, source: &Source) -> PyResult<Source> {
    around(py, source, |inner| Ok(Dual::new(inner)))
}

#[pyfunction]
pub(crate) fn scaled(py: Python<'_>, source: &Source, factor: Complex64) -> PyResult<Source> {
    around(py, source, |inner| Ok(Scaled::new(inner, factor)?))
}

#[pyfunction]
pub(crate) fn placed(
    py: Python<'_>,
    source: &Source,
    position: Triple,
    z_axis: Triple,
    x_axis: Option<Triple>,
) -> PyResult<Source> {
    around(py, source, |inner| {
        let z_axis = axis("the axis", z_axis)?;
        let turn = match x_axis {
            Some(x_axis) => RigidMotion::aligning_z_and_x(z_axis, axis("`x_axis`", x_axis)?)?,
            None => RigidMotion::aligning_z(z_axis),
        };
        let (motion, domain) = (turn.then(&RigidMotion::translation(position)?), inner.domain());
        let is_moved = |plane: Plane| {
            let moved = plane.moved(&motion);
            moved.normal().angle_to(plane.normal()) > ROUNDING
                || (moved.offset() - plane.offset()).abs() > ROUNDING * Vector::from(position).norm()
        };
        // The plane of a scan is no ground.
        if domain.boundary() != Some(Boundary::Unknown) && domain.plane().is_some_and(is_moved) {
            return Err(invalid(
                "the source has a ground, which would move with it; place it before it gets its ground, or change the height in its deck",
            ));
        }
        Ok(Placed::new(inner, motion))
    })
}

#[pyfunction]
pub(crate) fn superposition(py: Python<'_>, sources: Vec<Bound<'_, Source>>) -> PyResult<Source> {
    let parts = Vec::from_iter(sources.iter().map(Bound::get));
    wrapped(py, &parts, || Ok(Superposition::new(parts.iter().map(|part| part.shared()))?))
}

#[pyfunction]
pub(crate) fn image(
    py: Python<'_>,
    source: &Source,
    wall: &str,
    point: Triple,
    normal: Triple,
) -> PyResult<Source> {
    grounded(py, source, |inner| {
        let wall = choice("wall", wall, [("electric", Wall::Electric), ("magnetic", Wall::Magnetic)])?;
        Ok(Image::new(inner, Plane::new(point, axis("the normal", normal)?)?, wall)?)
    })
}

#[pyfunction]
pub(crate) fn soil(
    py: Python<'_>,
    source: &Source,
    soil: MediumArgument,
    is_buried: bool,
) -> PyResult<Source> {
    grounded(py, source, |inner| -> Result<Box<dyn green::Source>> {
        let soil = soil.medium()?;
        Ok(if is_buried {
            Box::new(InSoil::new(inner, soil)?)
        } else {
            Box::new(OverSoil::new(inner, soil)?)
        })
    })
}

fn repeated(element: Shared, layout: Layout, beam: Option<Direction>) -> Result<Array<Shared>> {
    let layout =
        beam.into_iter().fold(layout, |layout, beam| layout.steered(&green::Source::wave(&element), beam));
    Ok(Array::new(element, layout)?)
}

#[pyfunction]
pub(crate) fn array(
    py: Python<'_>,
    source: &Source,
    offsets: Reals<'_>,
    weights: Phasors<'_>,
    steer: Option<[f64; 2]>,
) -> PyResult<Source> {
    let members =
        triples(&offsets)?.iter().zip(flat(&weights)?).map(|(&offset, &weight)| Member::new(offset, weight));
    around(py, source, |element| repeated(element, Layout::new(members)?, steer.map(direction).transpose()?))
}

/// A taper's name, its sidelobe level, and its n̄.
#[derive(FromPyObject)]
pub(crate) struct TaperArgument(String, Option<f64>, Option<usize>);

impl TaperArgument {
    /// As in a scene.
    const USUAL_N_BAR: usize = 4;

    fn taper(&self) -> Result<Taper> {
        let name = choice(
            "taper",
            &self.0,
            ["uniform", "binomial", "chebyshev", "taylor"].map(|name| (name, name)),
        )?;
        match (name, self.1, self.2) {
            ("uniform", None, None) => Ok(Taper::UNIFORM),
            ("binomial", None, None) => Ok(Taper::BINOMIAL),
            ("chebyshev", Some(level), None) => Ok(Taper::chebyshev(level)?),
            ("taylor", Some(level), n_bar) => Ok(Taper::taylor(level, n_bar.unwrap_or(Self::USUAL_N_BAR))?),
            ("chebyshev" | "taylor", None, _) => Err(invalid(format!("a {name} taper needs `sidelobe_db`"))),
            (_, _, Some(_)) => Err(invalid(format!("a {name} taper has no `n_bar`"))),
            _ => Err(invalid(format!("a {name} taper has no `sidelobe_db`"))),
        }
    }
}

#[pyfunction]
pub(crate) fn grid_array(
    py: Python<'_>,
    source: &Source,
    counts: [usize; 3],
    spacing: Triple,
    taper: TaperArgument,
    steer: Option<[f64; 2]>,
) -> PyResult<Source> {
    let mut lobe = None;
    let mut array = around(py, source, |element| {
        let (layout, beam) =
            (Layout::grid(counts, spacing, taper.taper()?)?, steer.map(direction).transpose()?);
        // An element whose pattern cannot be had says so when that is asked for.
        lobe = highest_grating_lobe(&element, counts, spacing.into(), beam).ok().flatten();
        repeated(element, layout, beam)
    })?;
    array.given.diagnostics.extend(lobe.map(Diagnostic::from));
    Ok(array)
}
