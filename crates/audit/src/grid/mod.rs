//! The audit of fields that were sampled on a grid.

mod coverage;
mod digits;
mod lattice;
mod stencil;

use std::f64::consts::PI;

use poynting_green::units::significant;
use poynting_green::{Error, Fields, Result, Vector, Wave, check, parallel};

use crate::check::quantiles;
use crate::local::{LAWS, Local, Material};
use crate::suspects::{Suspects, suspects};
use crate::{Audit, Check, CheckKind, Spread, Status};
use lattice::{Axis, Lattice};
use stencil::Stencils;

const SUBJECT: &str = "sampled fields";

/// No limit is below this, which leaves room for the physical constants of other programs.
const FINEST_LIMIT: f64 = 1e-6;

/// A node whose limit is past this is not judged: it is near a singularity, or the grid is too coarse.
const COARSEST_LIMIT: f64 = 0.2;

/// To pass, half of the nodes that are judged must have a limit within this.
const PASSING_LIMIT: f64 = 0.05;

/// The least share of the nodes that must be judged.
const LEAST_JUDGED: f64 = 0.2;

/// A solver on a mesh of λ/10 misses the laws by up to this. Its error is smooth, and nowhere so many times larger.
const SOLVERS_ERROR: f64 = 0.05;
const OUTLIER: f64 = 2.0;

/// How many nodes the suspects are tried on.
const WITNESSES: usize = 2000;

/// Checks E and H on a 3D grid, even or graded, against Maxwell's equations in a source-free, uniform medium.
///
/// The samples are peak or RMS phasors for e^{+jωt}, in SI units, in any order. Nodes may be missing, and
/// numbers may have few digits. Each node's limit is its own truncation and rounding error, so nodes beside
/// a source are not judged, and a grid that is too coarse, or rough elsewhere, is [inconclusive](Status::Inconclusive).
/// Seven nodes along each axis, a tenth of a wavelength apart or less, are enough.
///
/// The fields are taken to be exact. For those of a solver, use [`audit_grid_within`]. Points that are no grid are an error.
///
/// ```
/// use poynting_audit::green::*;
/// use poynting_audit::{Status, audit_grid};
///
/// let wave = Wave::free_space(Frequency::from_wavelength(1.0)?);
/// let element = Element::electric([-1.0, -1.0, -1.0], Vector::z().to_complex());
/// let mut samples = Vec::new();
/// for node in 0..343 {
///     let point = Vector::from([node % 7, node / 7 % 7, node / 49].map(f64::from)) * 0.05;
///     let fields = element.fields(&wave, point)?;
///     samples.push((point, Fields::new(fields.electric.conjugate(), fields.magnetic.conjugate())));
/// }
/// let found = audit_grid(wave, &samples)?;
/// assert_eq!(found.status, Status::Fail);
/// assert!(found.hints[0].starts_with("opposite time convention"));
/// # Ok::<(), Error>(())
/// ```
pub fn audit_grid(wave: Wave, samples: &[(Vector, Fields)]) -> Result<Audit> {
    audit_grid_within(wave, samples, 0.0)
}

/// The same audit of fields whose maker claims a relative `accuracy`, which is added to each node's limit.
///
/// A solver's fields obey its own discrete equations, and Maxwell's only to about 0.4% on a mesh of λ/25.
pub fn audit_grid_within(wave: Wave, samples: &[(Vector, Fields)], accuracy: f64) -> Result<Audit> {
    audit_samples(wave, samples, accuracy, 0.0)
}

/// `interpolation` is the relative error that the samples have from us, and not from their maker.
pub(crate) fn audit_samples(
    wave: Wave,
    samples: &[(Vector, Fields)],
    accuracy: f64,
    interpolation: f64,
) -> Result<Audit> {
    if !(check::not_negative("the accuracy", accuracy)? <= COARSEST_LIMIT) {
        return Err(Error::invalid("an accuracy of over 20% could hide any fault"));
    }
    for (point, fields) in samples {
        check::finite_vector("a grid point", *point)?;
        check::finite_phasor("E", fields.electric)?;
        check::finite_phasor("H", fields.magnetic)?;
        check::representable("the square of the field", fields.norm(&wave))?;
    }
    let lattice = Lattice::of(&samples.iter().map(|sample| sample.0).collect::<Vec<_>>())?;
    let (stencils, material) = (Stencils::new(samples, &lattice), Material::of(&wave));
    let rows: Vec<usize> = lattice.rows().collect();
    let nodes = parallel::map(&rows, |&row| {
        stencils.local(row).map(|local| Node::new(&local, material, interpolation))
    });
    let rows: Vec<usize> = rows.iter().zip(&nodes).filter_map(|(row, node)| node.map(|_| *row)).collect();
    let nodes: Vec<Node> = nodes.into_iter().flatten().collect();
    let mut checks: Vec<Check> = (0..LAWS.len()).map(|law| judge(law, &nodes, accuracy)).collect();
    let strength = |row: usize| samples[row].1.norm(&wave);
    let unjudged = coverage::among_holes(samples, &lattice, &stencils, &rows);
    let is_judged: Vec<_> = nodes.iter().map(Node::is_judged).collect();
    let unjudged = unjudged.or_else(|| coverage::too_rough(samples, &lattice, &rows, &is_judged, strength));
    if let Some(why) = &unjudged {
        for check in checks.iter_mut().filter(|check| check.status == Status::Pass) {
            *check = Check { status: Status::Inconclusive, ..check.clone() }.with_detail(why);
        }
    }

    let is_any_judged = is_judged.contains(&true);
    // Only the roughness beside a source is no fault of the fields.
    let counted = nodes.iter().filter(|node| node.is_judged() || unjudged.is_some() || !is_any_judged);
    let measured =
        (0..LAWS.len()).map(|law| quantiles(counted.clone().map(|node| node.residuals[law]), [0.99])[0]);
    let measured = measured.max_by(f64::total_cmp).filter(|worst| worst.is_finite());
    let mut found = Suspects::default();
    if checks.iter().any(|check| check.status == Status::Fail) {
        let within = |floor: f64| suspects(&wave, &witnesses(&stencils, &rows, floor + interpolation));
        found = within(accuracy);
        match measured.filter(|_| found.hints.is_empty()) {
            Some(measured)
                if measured <= SOLVERS_ERROR
                    && !checks.iter().any(|check| {
                        check.spread.is_some_and(|spread| spread.worst > OUTLIER * SOLVERS_ERROR)
                    }) =>
            {
                found.hints.push(discretisation_hint(measured));
            }
            // A solver's own error hides which mistake fits, unless it is allowed for.
            Some(measured) if accuracy < 0.2 * measured.min(SOLVERS_ERROR) => {
                found = within(0.2 * measured.min(SOLVERS_ERROR))
            }
            _ => {}
        }
    }
    // Past two nodes a wavelength, a right field can alias into a smooth and wrong one.
    let step = lattice.axes.iter().map(Axis::widest_step).fold(0.0, f64::max);
    if wave.wavenumber().norm() * step > PI && !found.has_wrong_unit {
        let why = format!("a step of {step:.3e} m is over half a wavelength; sample more finely");
        checks = LAWS.iter().map(|law| Check::undecided(law, SUBJECT, PASSING_LIMIT, &why)).collect();
    }
    Ok(Audit { data_error: measured, ..Audit::new(checks, found.hints, Vec::new()) })
}

fn discretisation_hint(measured: f64) -> String {
    let decade = 10_f64.powf((100.0 * measured).log10().floor());
    let enough = [1.0, 2.0, 5.0, 10.0, 20.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&percent| percent >= 120.0 * measured);
    format!(
        "the fields miss the laws by only {}%, and no usual mistake fits; that looks like a solver's own discretisation, so state \
         the accuracy that it claims, such as --accuracy {}%",
        significant(100.0 * measured, 2),
        significant(enough.unwrap_or(100.0 * measured), 1)
    )
}

/// Some nodes at which the field is resolved, whatever the wave is.
fn witnesses(stencils: &Stencils<'_>, rows: &[usize], floor: f64) -> Vec<Local> {
    let locals =
        rows.iter().step_by(rows.len().div_ceil(WITNESSES).max(1)).filter_map(|&row| stencils.local(row));
    let with_floor = |mut local: Local| {
        local.jets.iter_mut().for_each(|jet| jet.doubt += (FINEST_LIMIT + 2.0 * floor) * jet.steepness());
        local
    };
    locals
        .filter(|local| local.jets.iter().all(|jet| jet.doubt <= 2.0 * COARSEST_LIMIT * jet.steepness()))
        .map(with_floor)
        .collect()
}

/// The relative residual of each law at a node, and the limits for E and for H.
#[derive(Clone, Copy, Debug)]
struct Node {
    point: Vector,
    residuals: [f64; 4],
    limits: [f64; 2],
}

impl Node {
    fn is_judged(&self) -> bool {
        self.limits.iter().all(|limit| *limit <= COARSEST_LIMIT)
    }

    fn new(local: &Local, material: Material, interpolation: f64) -> Self {
        let (residuals, scales) = (local.residuals(material), local.scales(material));
        Self {
            point: local.point,
            residuals: std::array::from_fn(|law| residuals[law] / scales[law % 2]),
            limits: [0, 1]
                .map(|field| local.jets[field].doubt / scales[field] + FINEST_LIMIT + interpolation),
        }
    }
}

fn judge(law: usize, nodes: &[Node], accuracy: f64) -> Check {
    let (residual, limit) =
        (|node: &Node| node.residuals[law], |node: &Node| node.limits[law % 2] + accuracy);
    let undecided = |why: &str| Check::undecided(LAWS[law], SUBJECT, PASSING_LIMIT, why);
    if nodes.is_empty() {
        return undecided(
            "no node has a field and neighbours on all sides; give three or more along each axis",
        );
    }
    let judged: Vec<&Node> = nodes.iter().filter(|node| node.is_judged()).collect();
    if (judged.len() as f64) < LEAST_JUDGED * nodes.len() as f64 {
        return undecided("the grid is too coarse for this field, or its numbers have too few digits");
    }
    let [usual_limit] = quantiles(judged.iter().map(|node| node.limits[law % 2]), [0.5]);
    let excess = |node: &Node| residual(node) / limit(node);
    let [most, nearly_all, worst] = quantiles(judged.iter().map(|node| excess(node)), [0.9, 0.99, 1.0]);
    // Of several nodes with that excess, the one with the widest limit. A NaN stands for any other.
    let node_with = |wanted: f64| {
        let alike =
            judged.iter().filter(|node| excess(node) == wanted || (excess(node).is_nan() && wanted.is_nan()));
        *alike.max_by(|a, b| limit(a).total_cmp(&limit(b))).unwrap_or(&judged[0])
    };

    // An estimate of error is not a bound, so one node in a hundred may pass its limit, though not by much.
    let decisive = node_with(if worst > 5.0 { worst } else { nearly_all });
    let mut check =
        Check::measured(LAWS[law], SUBJECT, CheckKind::Numerical, residual(decisive), limit(decisive));
    check.spread = Spread::of(judged.iter().map(|node| (node.point, residual(node))));
    let doubt = match check.status {
        Status::Fail if most <= 1.0 => {
            let at = node_with(worst).point;
            format!(
                "it fails only in places, as at ({}, {}, {}); is a source or another medium there?",
                at.x, at.y, at.z
            )
        }
        Status::Fail if worst <= 2.0 => "it is too near its limit to call; sample more finely".to_owned(),
        Status::Pass if usual_limit > PASSING_LIMIT => {
            format!("the grid's own error of {usual_limit:.1e} could hide a fault; sample more finely")
        }
        _ if judged.len() < nodes.len() => {
            let (left_out, all) = (nodes.len() - judged.len(), nodes.len());
            return check.with_detail(format!("{left_out} of {all} inner nodes are too rough to judge"));
        }
        _ => return check,
    };
    Check { status: Status::Inconclusive, ..check }.with_detail(doubt)
}
