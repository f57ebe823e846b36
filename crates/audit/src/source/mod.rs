//! The audit of a [`Source`].

mod auditor;
mod boundary;
mod far;
mod maxwell;
mod power;
mod probes;
mod readings;
mod strength;

use poynting_green::{Boundary, Result, RigidMotion, Sampling, Source, Tolerance};

use crate::suspects::suspects;
use crate::{Audit, AuditOptions, Status};
use auditor::Auditor;
use probes::Probes;

/// Checks a source against the laws that every radiated field obeys, at seeded points from its reactive
/// zone to its far zone.
///
/// | Check | What it compares |
/// |---|---|
/// | Faraday's, Ampère's and Gauss's laws | Curls and divergences, by differences of eighth order |
/// | Poynting's theorem | The complex power out of a box, and the heat and the energy in it |
/// | Source strength | The far field, and the reaction of a plane wave on the source's currents |
/// | Reciprocity | The source's reaction on a test element, and the element's on the source |
/// | Radiation condition | The decay of E + η r̂ × H, and 1/r² |
/// | Far-field limit | r·e^{+jkr}·E carried to infinity, and the far field |
/// | Radiated power | The flux through a sphere around the source, and the integral of its pattern |
/// | Power balance | The input power, if the source knows it, and its loss plus all that leaves it |
/// | Boundary condition | The fields on a perfect wall and behind it, and zero. For a buried source, the tangential fields on the two sides of the surface |
///
/// Strength and reciprocity need the source's [`elements`](Source::elements), and are
/// [inconclusive](Status::Inconclusive) without them. A check that does not apply is listed in
/// [`Audit::skipped`]. It is an error if the source gives no field at any point.
pub fn audit(source: &(impl Source + ?Sized), options: AuditOptions) -> Result<Audit> {
    // Each digit and each point is dear over soil, where every element needs Sommerfeld's integrals.
    let is_over_interface = matches!(source.domain().boundary(), Some(Boundary::Interface { .. }));
    let limit = (10.0 * options.tolerance.value()).clamp(if is_over_interface { 1e-5 } else { 1e-8 }, 1e-3);
    let mut auditor = Auditor {
        source: &source,
        wave: source.wave(),
        subject: &options.subject,
        is_over_interface,
        is_buried: is_over_interface && answers_in_soil(&source),
        limit,
        tolerance: Tolerance::new(0.01 * limit)?,
        probes: Probes::new(&source, options.seed),
        checks: Vec::new(),
        skipped: Vec::new(),
    };
    let elements = source.elements(Sampling::new(auditor.tolerance));
    let size = elements.as_ref().map_or(0, Vec::len);

    let locals = auditor.maxwell(size)?;
    let breaks_maxwell = auditor.checks.iter().any(|check| check.status == Status::Fail);
    auditor.poynting_theorem();
    auditor.strength(elements);
    auditor.far_zone();
    auditor.total_power(size);
    auditor.boundary();

    let mut hints = if breaks_maxwell { suspects(&auditor.wave, &locals).hints } else { Vec::new() };
    if auditor.checks.iter().any(|check| check.status != Status::Pass) {
        hints.extend(source.warnings());
    }
    Ok(Audit::new(auditor.checks, hints, auditor.skipped))
}

fn answers_in_soil(source: &dyn Source) -> bool {
    let (bounds, Some(plane)) = (source.bounds(), source.domain().plane()) else { return false };
    let (normal, radian) = (plane.normal().unit(), source.wave().wavenumber().norm().recip());
    let depth = plane.height(bounds.centre()) + 1e-3 * radian;
    let aside = RigidMotion::aligning_z(plane.normal()).vector([bounds.radius() + radian, 0.0, 0.0]);
    Tolerance::new(1e-3)
        .and_then(|rough| source.fields(bounds.centre() + aside - normal * depth, rough))
        .is_ok()
}
