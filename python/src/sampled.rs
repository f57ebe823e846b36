//! Sources that are made from arrays: currents, fields and patterns.

use poynting::equivalence::{HuygensSurface, PatternGrid, PlanarScan, SphericalWaves, SurfaceSample};
use poynting::formats::Imported;
use poynting::prelude::*;
use pyo3::prelude::*;

use crate::arguments::{Phasors, Reals, Triple, WaveArgument, axis, flat, triples};
use crate::failure::Result;
use crate::pool::{run, run_calling};
use crate::source::Source;

#[pyfunction]
pub(crate) fn currents(
    py: Python<'_>,
    wave: WaveArgument,
    positions: Reals<'_>,
    electric: Phasors<'_>,
    magnetic: Option<Phasors<'_>>,
) -> PyResult<Source> {
    let (positions, electric) = (triples(&positions)?, triples(&electric)?);
    let magnetic = magnetic.as_ref().map(triples).transpose()?.unwrap_or_default();
    let elements = positions.iter().zip(electric).enumerate().map(|(index, (&position, &electric))| {
        Element::new(position, electric, magnetic.get(index).copied().unwrap_or_default())
    });
    run(py, || Ok(Source::new(Currents::new(wave.wave()?, elements)?, Vec::new())))
}

/// E and H at each point.
pub(crate) fn field_samples(points: &[Triple], [e, h]: [&[[Complex64; 3]]; 2]) -> Vec<(Vector, Fields)> {
    points.iter().zip(e.iter().zip(h)).map(|(&point, (&e, &h))| (point.into(), Fields::new(e, h))).collect()
}

/// A box, or with the normals and the areas of its `patches` any closed surface.
#[pyfunction]
pub(crate) fn surface(
    py: Python<'_>,
    wave: WaveArgument,
    points: Reals<'_>,
    e: Phasors<'_>,
    h: Phasors<'_>,
    patches: Option<(Reals<'_>, Reals<'_>)>,
) -> PyResult<Source> {
    let (points, fields) = (triples(&points)?, [triples(&e)?, triples(&h)?]);
    let patches = match &patches {
        Some((normals, areas)) => Some(triples(normals)?.iter().zip(flat(areas)?)),
        None => None,
    };
    run(py, || {
        let (wave, samples) = (wave.wave()?, field_samples(points, fields));
        let surface = match patches {
            None => HuygensSurface::from_box(wave, &samples)?,
            Some(patches) => {
                let samples = samples.into_iter().zip(patches).map(|((point, fields), (&normal, &area))| {
                    Ok(SurfaceSample::new(point, axis("a normal", normal)?, area, fields))
                });
                HuygensSurface::from_samples(wave, &samples.collect::<Result<Vec<_>>>()?)?
            }
        };
        let diagnostics = surface.diagnostics().to_vec();
        Source::imported(Imported::Surface(surface), diagnostics)
    })
}

#[pyfunction]
pub(crate) fn planar_scan(
    py: Python<'_>,
    wave: WaveArgument,
    points: Reals<'_>,
    e: Phasors<'_>,
) -> PyResult<Source> {
    let samples = triples(&points)?.iter().zip(triples(&e)?);
    run(py, || {
        let scan = PlanarScan::new(
            wave.wave()?,
            &Vec::from_iter(samples.map(|(&point, &e)| (point.into(), e.into()))),
        )?;
        let diagnostics = scan.diagnostics().to_vec();
        Source::imported(Imported::Scan(scan), diagnostics)
    })
}

/// The spherical waves of a pattern on a grid.
#[pyfunction]
pub(crate) fn sampled_pattern(
    py: Python<'_>,
    wave: WaveArgument,
    angles: [Vec<f64>; 2],
    e_theta: Phasors<'_>,
    e_phi: Phasors<'_>,
) -> PyResult<Source> {
    let values = flat(&e_theta)?.iter().zip(flat(&e_phi)?).map(|(&theta, &phi)| FarField::new(theta, phi));
    run(py, || {
        let [thetas, phis] = angles;
        let waves =
            SphericalWaves::from_pattern(wave.wave()?, &PatternGrid::new(thetas, phis, values.collect())?)?;
        let diagnostics = waves.diagnostics();
        Source::imported(Imported::Waves(waves), diagnostics)
    })
}

/// The spherical waves of another source.
#[pyfunction]
pub(crate) fn expansion(py: Python<'_>, source: &Source, tolerance: Option<f64>) -> PyResult<Source> {
    run_calling(py, source.calls_python, || {
        let tolerance = tolerance.map(Tolerance::new).transpose()?.unwrap_or_default();
        let waves = SphericalWaves::expand(&source.shared(), tolerance)?;
        let radiated = waves.radiated_power();
        let waves = waves.with_efficiency((radiated / (radiated + source.shared().loss_power())).min(1.0))?;
        Ok(Source::new(waves, source.given.diagnostics.clone()))
    })
}
