//! Poynting's theorem: in small boxes, and for the whole source.

use std::f64::consts::TAU;

use poynting_green::{
    Complex64, Direction, Error, Estimate, Plane, RealVectorExt, Result, RigidMotion, Sphere, Tolerance,
    Vector,
};
use poynting_metrics::{Pattern, complex_power};
use poynting_numerics::quadrature::gauss_on;

use super::auditor::Auditor;
use super::probes::Probe;
use super::readings::Reading;
use crate::local::Material;

const THEOREM: &str = "Poynting's theorem";
const RADIATED: &str = "radiated power";
const BALANCE: &str = "power balance";

/// A solved model balances only as well as it is cut into segments; this is NEC's usual allowance.
const IMBALANCE: f64 = 0.05;

/// The pairs of an element and a point that the sphere around a source may cost, and its most points.
const BUDGET: f64 = 5e7;
const MOST_POINTS: f64 = 1e4;

/// The most that the heat which buried wires leave in the soil may be off, as a share of the input.
const HEAT_ERROR: f64 = 3e-3;

/// The most rings of points on the ground under a source.
const MOST_RINGS: usize = 42;

impl Auditor<'_> {
    pub(super) fn poynting_theorem(&mut self) {
        let probes = self.probes.around(1, 0.5 * self.radian(), 10.0 * self.radian());
        let readings: Vec<_> = probes.iter().map(|probe| self.in_box(probe)).collect();
        self.record(THEOREM, self.limit, readings);
    }

    /// ∮½(E × H*)·dS + ½∫(y*|E|² + z|H|²)dV = 0, over a cube that is clear of the currents.
    fn in_box(&self, probe: &Probe) -> Result<Reading> {
        let half = (probe.clearance / 50.0).min(self.radian() / 12.0);
        let rule: Vec<_> = gauss_on(4, -half, half).collect();
        // Each node has a volume and an outward area, one of which is zero.
        let mut nodes = Vec::new();
        for (&(u, du), &(v, dv)) in rule.iter().flat_map(|u| rule.iter().map(move |v| (u, v))) {
            nodes.extend(rule.iter().map(|&(w, dw)| (Vector::new(u, v, w), du * dv * dw, Vector::zeros())));
            for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                let offset = Vector::from_fn(|i, _| [side * half, u, v][(i + 3 - axis) % 3]);
                nodes.push((offset, 0.0, Vector::ith(axis, side * du * dv)));
            }
        }
        let points = nodes.iter().map(|node| probe.point + node.0).collect();
        let Material { impedivity, admittivity } = Material::of(&self.wave);
        let (mut sum, mut size, mut doubt) = (Complex64::ZERO, 0.0, 0.0);
        for (found, (_, volume, area)) in self.fields_in_groups(&[points]).swap_remove(0)?.iter().zip(nodes) {
            let (fields, norm) = (found.value, found.value.norm(&self.wave));
            let held = admittivity.conj() * fields.electric.norm_squared()
                + impedivity * fields.magnetic.norm_squared();
            sum += area.dot_phasor(&fields.poynting_vector()) + held * (0.5 * volume);
            size += 0.5 * volume * admittivity.norm() * norm * norm;
            let noise = found.error + norm * f64::EPSILON * probe.point.norm() / half;
            doubt += area.norm() * norm * noise / self.wave.impedance().norm();
        }
        Reading::new(probe.point, sum.norm(), doubt, size)
    }

    /// The checks on all the power of a source of `size` elements.
    pub(super) fn total_power(&mut self, size: usize) {
        if !self.wave.medium().is_lossless() {
            return self.skip(RADIATED, "it does not exist in a lossy medium");
        }
        let input = self.source.input_power(self.loose(1e-4));
        if self.is_buried {
            return match input {
                Ok(Some(input)) => self.record(BALANCE, IMBALANCE, [self.in_soil(input)]),
                _ => self
                    .skip(BALANCE, "a buried source has an input power only if its currents are solved for"),
            };
        }
        if let Some(plane) = self.source.domain().plane().filter(|_| self.is_over_interface) {
            let unknown = || Error::Unavailable("the source does not know its input power".into());
            let reading = input.and_then(|input| self.over_soil(plane, input.ok_or_else(unknown)?));
            return self.record(BALANCE, IMBALANCE, [reading]);
        }
        let sphere = self.enclosure();
        let points = 5.0 * (sphere.as_ref().map_or(0.0, Sphere::radius) / self.radian() + 10.0).powi(2);
        let is_affordable = points <= MOST_POINTS && points * size as f64 <= BUDGET;
        if !is_affordable {
            self.skip(RADIATED, "the source is too large to integrate around; the far-field limit stands in");
            if matches!(input, Ok(None)) {
                return;
            }
        }
        let radiated = Pattern::new(self.source, self.tolerance).map(|pattern| pattern.radiated_power());
        if is_affordable {
            let reading = radiated.clone().and_then(|radiated| {
                let flux = complex_power(self.source, sphere?, self.tolerance.tightened(10.0))?;
                let residual = (flux.value.re - radiated.value).abs();
                Reading::new(
                    None,
                    residual,
                    flux.error + radiated.error,
                    flux.value.norm().max(radiated.value),
                )
            });
            self.record(RADIATED, self.limit, [reading]);
        }
        if let Some(input) = input.transpose() {
            self.record(BALANCE, IMBALANCE, [input.and_then(|input| self.balance(input, radiated?))]);
        }
    }

    fn loose(&self, relative: f64) -> Tolerance {
        Tolerance::new(relative).unwrap_or(self.tolerance)
    }

    /// A sphere far enough out that little of the power through it is reactive.
    fn enclosure(&self) -> Result<Sphere> {
        let bounds = self.source.bounds();
        Ok(Sphere::new(bounds.centre(), 1.5 * bounds.radius() + 4.0 * self.radian())?)
    }

    fn balance(&self, input: f64, leaving: Estimate<f64>) -> Result<Reading> {
        let spent = leaving.value + self.source.loss_power();
        Reading::new(None, (input - spent).abs(), leaving.error, input.abs().max(spent.abs()))
    }

    /// The input against the pattern's power in the sky and the heat in the soil, which no surface encloses.
    fn in_soil(&self, input: f64) -> Result<Reading> {
        let pattern = Pattern::new(self.source, self.loose(1e-5))?;
        let (sky, budget) = (pattern.radiated_power(), pattern.power_budget(self.loose(1e-3))?);
        let heat = budget
            .ground_loss
            .ok_or_else(|| Error::Unavailable("the heat in the soil is not known".into()))?;
        self.balance(input, Estimate::new(sky.value + heat, sky.error + HEAT_ERROR * input.abs()))
    }

    /// The input against the flux through a dome around the source and through the ground under the dome.
    fn over_soil(&self, plane: Plane, input: f64) -> Result<Reading> {
        let (sphere, tolerance) = (self.enclosure()?, self.loose(1e-3));
        let mut rings = 8 + (self.source.bounds().radius() / self.radian()) as usize;
        if rings > 2 * MOST_RINGS / 3 {
            return Err(Error::Unavailable(
                "the source is too large to integrate the flux into the soil".into(),
            ));
        }
        let dome = complex_power(self.source, sphere, tolerance)?;
        let height = plane.height(sphere.centre());
        let foot = sphere.centre() - plane.normal().unit() * height;
        let radius = (sphere.radius().powi(2) - height * height).max(0.0).sqrt();
        let mut coarse = self.ground_flux(foot, plane.normal(), radius, rings)?;
        loop {
            rings = (rings + rings / 2).min(MOST_RINGS);
            let fine = self.ground_flux(foot, plane.normal(), radius, rings)?;
            let (change, leaving) = ((fine - coarse).abs(), dome.value.re + fine);
            let is_balanced =
                (input - self.source.loss_power() - leaving).abs() + 3.0 * change <= IMBALANCE * input;
            // A low wire heats a narrow strip, of which two rules can both see only the fringe. So an
            // imbalance counts only when they agree far better than that.
            let doubt = dome.error + 1e3 * change;
            if is_balanced || doubt <= 0.1 * IMBALANCE * input || rings == MOST_RINGS {
                return self.balance(input, Estimate::new(leaving, doubt));
            }
            coarse = fine;
        }
    }

    /// The mean power down through a disc of the ground, on rings that crowd towards its middle.
    fn ground_flux(&self, centre: Vector, normal: Direction, radius: f64, rings: usize) -> Result<f64> {
        let (frame, step) = (RigidMotion::aligning_z(normal), TAU / (2 * rings) as f64);
        let core = self.source.bounds().radius().max(1e-6 * radius);
        let (mut points, mut areas) = (Vec::new(), Vec::new());
        for (t, weight) in gauss_on(rings, 0.0, (radius / core).asinh()) {
            let rho = core * t.sinh();
            let around = (0..2 * rings).map(|i| (step * (i as f64 + 0.3)).sin_cos());
            points.extend(around.map(|(sin, cos)| centre + frame.vector([rho * cos, rho * sin, 0.0])));
            areas.resize(points.len(), rho * core * t.cosh() * weight * step);
        }
        let fields = self.source.fields_at(&points, self.loose(1e-4));
        let down = -normal.unit();
        fields
            .into_iter()
            .zip(areas)
            .map(|(at, area)| Ok(down.dot_phasor(&at?.value.poynting_vector()).re * area))
            .sum()
    }
}
