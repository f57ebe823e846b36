//! The audits. Each gives its findings as JSON and as text.

use poynting::audit::{self as auditing, Audit, SampledComponent};
use pyo3::prelude::*;

use crate::antenna::Antenna;
use crate::arguments::{Phasors, WaveArgument, flat, told, triples};
use crate::failure::{Result, invalid};
use crate::pool::run;
use crate::sampled::field_samples;

type Findings = (String, String);

fn findings(audit: &Audit) -> Result<Findings> {
    Ok((serde_json::to_string(audit)?, audit.to_string()))
}

/// Also gives the diagnostics. The checks that are `left_out`, each with its reason, need what a user did not give.
#[pyfunction]
pub(crate) fn audit(
    py: Python<'_>,
    antenna: &Antenna,
    left_out: Vec<(String, String)>,
) -> PyResult<(Findings, String)> {
    antenna.run(py, || {
        let radiation = antenna.radiation()?;
        let mut audit = radiation.audit()?;
        for (name, reason) in left_out {
            if audit.checks.extract_if(.., |check| check.name == name).count() > 0 {
                audit.skipped.push(format!("{name}: {reason}"));
                audit = Audit::new(audit.checks, audit.hints, audit.skipped);
            }
        }
        Ok((findings(&audit)?, told(radiation.diagnostics())?))
    })
}

/// E and H have z fastest.
#[pyfunction]
pub(crate) fn audit_grid(
    py: Python<'_>,
    wave: WaveArgument,
    axes: [Vec<f64>; 3],
    e: Phasors<'_>,
    h: Phasors<'_>,
    accuracy: f64,
) -> PyResult<Findings> {
    let ([xs, ys, zs], fields) = (&axes, [triples(&e)?, triples(&h)?]);
    run(py, || {
        let points =
            xs.iter().flat_map(|&x| ys.iter().flat_map(move |&y| zs.iter().map(move |&z| [x, y, z])));
        findings(&auditing::audit_grid_within(
            wave.wave()?,
            &field_samples(&Vec::from_iter(points), fields),
            accuracy,
        )?)
    })
}

/// The three components of E and then those of H, each with its own planes.
#[pyfunction]
pub(crate) fn audit_staggered(
    py: Python<'_>,
    wave: WaveArgument,
    components: Vec<([Vec<f64>; 3], Phasors<'_>)>,
    accuracy: f64,
) -> PyResult<Findings> {
    let component =
        |(axes, values): (_, Phasors<'_>)| Ok(SampledComponent::new(axes, flat(&values)?.to_vec())?);
    let components = components.into_iter().map(component).collect::<Result<Vec<_>>>()?;
    run(py, || match components.as_chunks() {
        ([e, h], []) => findings(&auditing::audit_staggered(wave.wave()?, e, h, accuracy)?),
        _ => Err(invalid("E and H need three components each")),
    })
}
