//! The loads at one frequency, and with them the currents that this method's amplitudes stand for.

use std::f64::consts::TAU;
use std::sync::{Arc, LazyLock};

use poynting_green::constants::{VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY};
use poynting_green::{Complex64, Frequency, Medium, Result, Wave};

use super::blocks::for_each_block;
use super::discretization::{Discretization, Modal};
use super::geometry::mesh::{Element, TRIAL_MODES};
use super::geometry::runs::Run;
use super::integrals::Integrator;
use crate::formula::{MODES, mode_overlap, slope_overlap};
use crate::profile::Profile;
use crate::progress::unwatched;
use crate::response::{Expansion, Location};
use crate::structure::{Jacket, Segment, Structure};

static OVERLAPS: LazyLock<[[f64; MODES]; MODES]> =
    LazyLock::new(|| std::array::from_fn(|i| std::array::from_fn(|j| mode_overlap::<Complex64>(i, j).re)));

/// The tolerance of the integrals in the soil's heat, which is wanted to three or four digits.
const HEAT_TOLERANCE: f64 = 1e-5;

/// What a run has besides its field.
#[derive(Clone, Copy, Debug, Default)]
struct Loading {
    /// In Ω, on the mean current.
    lumped: Complex64,
    /// The admittance of the tube's inside across a gap, which a solid wire does not have.
    inner: Complex64,
    /// In Ω/m, on the current.
    series: Complex64,
    /// In Ω·m, on the current's slope: a jacket's elastance over jω.
    shunt: Complex64,
}

impl Loading {
    fn new(structure: &Structure, run: &Run, frequency: Frequency) -> Result<Self> {
        let (segment, jw) = (structure.wires.segments[run.segment], Complex64::new(0.0, frequency.angular()));
        let mut sum = Self::default();
        for load in structure.loads_on(run.segment).filter(|load| load.jacket().is_none()) {
            if load.is_distributed() {
                sum.series += load.on(1.0, segment.radius, frequency)?;
            } else {
                sum.lumped += load.on(segment.length(), segment.radius, frequency)?;
            }
        }
        // Between the metal and the kernel's tube lies a coaxial line, and beyond that the kernel takes the jacket for air.
        let (mut inner, mut elastance) = (segment.radius, Complex64::ZERO);
        for jacket in Jacket::layers(structure.loads_on(run.segment)) {
            elastance += (jacket.outer_radius / inner).ln() * jacket.at(frequency).finv();
            inner = jacket.outer_radius;
        }
        sum.series += jw * VACUUM_PERMEABILITY / TAU * (run.tube.radius / segment.radius).ln();
        sum.shunt = (elastance - (inner / run.tube.radius).ln()) / (TAU * jw * VACUUM_PERMITTIVITY);
        // The tube is filled with what lies round it. In soil a jacket takes its share of a gap's voltage first, as one of
        // two capacitors in series, and that share is nearly all where the soil conducts well.
        let mut filling = Complex64::ONE;
        if let Some(soil) = structure.soil() {
            let permittivity = Wave::new(frequency, soil)?.permittivity() / VACUUM_PERMITTIVITY;
            let over_tube = 1.0 + permittivity * elastance / (run.tube.length() / run.tube.radius).ln_1p();
            filling += (permittivity / over_tube.norm_sqr() - 1.0) * run.buried_share;
        }
        sum.inner = jw * VACUUM_PERMITTIVITY * filling * run.inner_capacitance;
        structure.check_load(run.segment, sum.lumped + sum.series + sum.shunt, frequency)?;
        Ok(sum)
    }

    /// The tube's current is the wire's plus that of its inside, so the wire's is this share of I − Y·V. The same share of
    /// the feed's voltage V and of the load's impedance acts on the tube.
    fn share(&self) -> Complex64 {
        (1.0 - self.inner * self.lumped).finv()
    }
}

/// A mesh and its loads at one frequency.
#[derive(Debug)]
pub(super) struct LoadedMesh {
    pub(super) mesh: Arc<Discretization>,
    frequency: Frequency,
    /// The soil, if it is of the exact kind and no wire ends on it, so that its heat can be found.
    soil: Option<Medium>,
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
        let soil = structure.soil().filter(|_| !mesh.runs.joints.iter().any(|joint| joint.grounded));
        Ok(Self { mesh: Arc::clone(mesh), frequency, soil, loadings })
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

    /// Each lumped load as it acts on the tube, with the functions that have a mean current through it.
    pub(super) fn lumped(&self) -> impl Iterator<Item = (Complex64, &[(usize, f64)])> {
        let loads = self.loadings.iter().map(|loading| loading.lumped * loading.share());
        loads
            .zip(self.mesh.basis.means.iter().map(Vec::as_slice))
            .filter(|(load, _)| *load != Complex64::ZERO)
    }

    /// What a volt across a gap's segment puts on each function.
    pub(super) fn drive(&self, segment: usize) -> impl Iterator<Item = (usize, Complex64)> {
        let run = self.mesh.runs.stretches[segment].run;
        let share = self.loadings[run].share();
        self.mesh.basis.means[run].iter().map(move |&(function, mean)| (function, share * mean))
    }

    /// The mean current along a gap's segment or a lumped load's, which has this `voltage` from a feed.
    pub(super) fn gap_current(
        &self,
        segment: usize,
        amplitudes: &[Complex64],
        voltage: Complex64,
    ) -> Complex64 {
        let loading = self.loadings[self.mesh.runs.stretches[segment].run];
        let through_tube = self.drive(segment).map(|(function, weight)| weight * amplitudes[function]);
        through_tube.sum::<Complex64>() - loading.share() * loading.inner * voltage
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

    fn profile(&self, filament: usize, amplitudes: &[Complex64]) -> Profile {
        Profile::Polynomial {
            half: 0.5 * self.mesh.tubes[filament].length(),
            degree: self.mesh.elements[filament].degree,
            weights: self.mesh.weights(filament, amplitudes),
        }
    }

    fn on_functions(&self, voltages: &[Modal]) -> Vec<Complex64> {
        let mut sums = vec![Complex64::ZERO; self.mesh.basis.size];
        for (pieces, voltages) in self.mesh.basis.pieces.iter().zip(voltages) {
            pieces.iter().for_each(|piece| sums[piece.function] += piece.weight * voltages[piece.mode]);
        }
        sums
    }

    fn gap_weights(&self, segment: usize) -> Vec<(usize, Complex64)> {
        self.drive(segment).collect()
    }

    fn loss(&self, amplitudes: &[Complex64], gaps: &[(usize, Complex64)]) -> f64 {
        let loaded =
            self.mesh.runs.runs.iter().zip(&self.loadings).filter(|(_, loading)| loading.lumped.re != 0.0);
        let lumped = loaded.map(|(run, loading)| {
            loading.lumped.re * self.gap_current(run.segment, amplitudes, feed_voltage(run, gaps)).norm_sqr()
        });
        let along = (0..).zip(self.resistive_voltages(amplitudes).1).flat_map(|(index, voltages)| {
            self.mesh
                .weights(index, amplitudes)
                .into_iter()
                .zip(voltages)
                .map(|(current, voltage)| (current.conj() * voltage).re)
        });
        0.5 * lumped.chain(along).sum::<f64>()
    }

    fn heat_in_closed_form(
        &self,
        amplitudes: &[Complex64],
        gaps: &[(usize, Complex64)],
    ) -> Option<Result<f64>> {
        let (mesh, soil, mut heat) = (&*self.mesh, self.soil?, 0.0);
        let currents: Vec<_> =
            (0..mesh.elements.len()).map(|element| mesh.weights(element, amplitudes)).collect();
        let sum = |[test, source]: [usize; 2], block: &[Complex64]| {
            let rows = block.chunks_exact(mesh.elements[source].degree + 1 + TRIAL_MODES).zip(currents[test]);
            let terms = rows.flat_map(|(row, own)| {
                row.iter().zip(currents[source]).map(move |(z, other)| z.re * (own.conj() * other).re)
            });
            heat += terms.sum::<f64>() * if test == source { 0.5 } else { 1.0 };
        };
        let integrator = Integrator::for_heat(Wave::free_space(self.frequency), soil, HEAT_TOLERANCE);
        let outcome =
            integrator.and_then(|integrator| for_each_block(mesh, &integrator, |_| true, unwatched, sum));
        // The soil inside the tube at a gap is not there.
        let inside =
            mesh.runs.runs.iter().zip(&self.loadings).filter(|(_, loading)| loading.inner.re != 0.0).map(
                |(run, loading)| {
                    let voltage = feed_voltage(run, gaps);
                    0.5 * loading.inner.re
                        * (voltage - loading.lumped * self.gap_current(run.segment, amplitudes, voltage))
                            .norm_sqr()
                },
            );
        Some(outcome.map(|()| heat - inside.sum::<f64>()))
    }
}

fn feed_voltage(run: &Run, gaps: &[(usize, Complex64)]) -> Complex64 {
    gaps.iter().find(|gap| gap.0 == run.segment).map_or(Complex64::ZERO, |gap| gap.1)
}
