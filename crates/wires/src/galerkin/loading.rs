//! The loads at one frequency, and with them the currents that this method's amplitudes stand for.

use std::f64::consts::TAU;
use std::sync::{Arc, LazyLock};

use poynting_green::constants::{VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY};
use poynting_green::{Complex64, Frequency, Result};

use super::discretization::{Discretization, Modal};
use super::geometry::mesh::Element;
use super::geometry::runs::Run;
use crate::formula::{MODES, mode_overlap, slope_overlap};
use crate::profile::Profile;
use crate::response::{Expansion, Location};
use crate::structure::{Segment, Structure};

static OVERLAPS: LazyLock<[[f64; MODES]; MODES]> =
    LazyLock::new(|| std::array::from_fn(|i| std::array::from_fn(|j| mode_overlap::<Complex64>(i, j).re)));

/// What a run has besides its field.
#[derive(Clone, Copy, Debug, Default)]
struct Loading {
    /// In Ω, on the mean current.
    lumped: Complex64,
    /// In Ω/m, on the current.
    series: Complex64,
    /// In Ω·m, on the current's slope: a jacket's elastance over jω.
    shunt: Complex64,
}

impl Loading {
    fn new(structure: &Structure, run: &Run, frequency: Frequency) -> Result<Self> {
        let (segment, jw) = (structure.wires.segments[run.segment], Complex64::new(0.0, frequency.angular()));
        let (mut sum, mut jackets) = (Self::default(), Vec::new());
        for load in structure.loads_on(run.segment) {
            match load.jacket(frequency) {
                Some(jacket) => jackets.push(jacket),
                None if load.is_distributed() => sum.series += load.on(1.0, segment.radius, frequency)?,
                None => sum.lumped += load.on(segment.length(), segment.radius, frequency)?,
            }
        }
        // The kernel stands on the outermost surface, and inside it each layer is a piece of coaxial line.
        jackets.sort_by(|a, b| a.outer_radius.total_cmp(&b.outer_radius));
        let mut inner = segment.radius;
        for jacket in jackets {
            let thickness = (jacket.outer_radius / inner).ln() / TAU;
            sum.series += jw * VACUUM_PERMEABILITY * thickness;
            sum.shunt += thickness * (jw * VACUUM_PERMITTIVITY * jacket.relative_permittivity).finv();
            inner = jacket.outer_radius;
        }
        structure.check_load(run.segment, sum.lumped + sum.series + sum.shunt, frequency)?;
        Ok(sum)
    }
}

/// A mesh and its loads at one frequency.
#[derive(Debug)]
pub(super) struct LoadedMesh {
    pub(super) mesh: Arc<Discretization>,
    frequency: Frequency,
    /// One for each run.
    loadings: Vec<Loading>,
}

impl LoadedMesh {
    pub(super) fn new(
        structure: &Structure,
        mesh: &Arc<Discretization>,
        frequency: Frequency,
    ) -> Result<Self> {
        let loadings = mesh
            .runs
            .runs
            .iter()
            .map(|run| Loading::new(structure, run, frequency))
            .collect::<Result<_>>()?;
        Ok(Self { mesh: Arc::clone(mesh), frequency, loadings })
    }

    /// The impedance between two modes of an element, apart from their field and any lumped load.
    pub(super) fn between(&self, index: usize, [i, j]: [usize; 2]) -> Complex64 {
        let element = &self.mesh.elements[index];
        let (loading, half, range) =
            (self.loadings[element.run], 0.5 * element.length(), &self.mesh.ranges[element.run]);
        let mut sum = loading.series * (half * OVERLAPS[i][j]);
        if i == j {
            sum += loading.shunt * slope_overlap::<Complex64>(i).re / half;
        }
        // At the ends, mode 0 is 1, mode 1 is ∓1, and the others vanish.
        let [before, after] = self.mesh.runs.runs[element.run].step_inductances;
        if i < 2 && j < 2 {
            let at_start = if index == range.start { before * if i == j { 1.0 } else { -1.0 } } else { 0.0 };
            let at_end = if index + 1 == range.end { after } else { 0.0 };
            sum.im += self.frequency.angular() * (at_start + at_end);
        }
        sum
    }

    /// Each lumped load, with the functions that have a mean current through it.
    pub(super) fn lumped(&self) -> impl Iterator<Item = (Complex64, &[(usize, f64)])> {
        let loads = self.loadings.iter().map(|loading| loading.lumped);
        loads
            .zip(self.mesh.basis.means.iter().map(Vec::as_slice))
            .filter(|(load, _)| *load != Complex64::ZERO)
    }

    /// The voltage that a current leaves on each function across the resistance of the loads, and on each element's modes.
    pub(super) fn resistive_voltages(&self, amplitudes: &[Complex64]) -> (Vec<Complex64>, Vec<Modal>) {
        let mut on_functions = vec![Complex64::ZERO; amplitudes.len()];
        for (load, means) in self.lumped() {
            let current: Complex64 = means.iter().map(|&(function, mean)| mean * amplitudes[function]).sum();
            means.iter().for_each(|&(function, mean)| on_functions[function] += load.re * current * mean);
        }
        let on_element = |(index, element): (usize, &Element)| {
            let (weights, loading) = (self.mesh.weights(index, amplitudes), self.loadings[element.run]);
            let modes =
                if loading.series.re == 0.0 && loading.shunt.re == 0.0 { 0 } else { element.degree + 1 };
            std::array::from_fn(|i| (0..modes).map(|j| self.between(index, [i, j]).re * weights[j]).sum())
        };
        (on_functions, self.mesh.elements.iter().enumerate().map(on_element).collect())
    }
}

impl Expansion for LoadedMesh {
    fn segments(&self) -> &[Segment] {
        &self.mesh.runs.topology.segments
    }

    fn filaments(&self) -> Arc<[Segment]> {
        Arc::clone(&self.mesh.tubes)
    }

    fn segment_of(&self, filament: usize) -> usize {
        self.mesh.runs.runs[self.mesh.elements[filament].run].segment
    }

    fn locate(&self, segment: usize, share: f64) -> Location {
        self.mesh.locate(segment, share)
    }

    fn profiles(&self, amplitudes: &[Complex64]) -> Vec<Profile> {
        let profile = |index: usize| Profile::Polynomial {
            half: 0.5 * self.mesh.tubes[index].length(),
            degree: self.mesh.elements[index].degree,
            weights: self.mesh.weights(index, amplitudes),
        };
        (0..self.mesh.elements.len()).map(profile).collect()
    }

    fn loss(&self, amplitudes: &[Complex64]) -> f64 {
        let power = |currents: &[Complex64], voltages: &[Complex64]| -> f64 {
            currents.iter().zip(voltages).map(|(current, voltage)| 0.5 * (current.conj() * voltage).re).sum()
        };
        let (on_functions, on_elements) = self.resistive_voltages(amplitudes);
        let along = on_elements
            .iter()
            .enumerate()
            .map(|(index, voltages)| power(&self.mesh.weights(index, amplitudes), voltages));
        power(amplitudes, &on_functions) + along.sum::<f64>()
    }
}
