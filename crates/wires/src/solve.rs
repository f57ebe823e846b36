//! One model at one frequency, from its segments to its currents.

use std::sync::Arc;

use poynting_green::{Complex64, Error, Frequency, RealVectorExt, Result, Wave, check};

use crate::basis::{self, Piece, Shape};
use crate::circuit::{Case, Circuit, State};
use crate::excitation::Drive;
use crate::fill::Problem;
use crate::lu::{Matrix, Threads};
use crate::mesh::Mesh;
use crate::reflection::Reflector;
use crate::{Model, Solution, diagnosis};

/// How the wires answer any drive of their gaps.
#[derive(Debug)]
pub(crate) struct Response {
    pub(crate) circuit: Circuit,
    pieces: Vec<Vec<Piece>>,
    /// The basis amplitudes for a volt across each gap, and in the last column for the plane waves.
    amplitudes: Matrix,
    /// The current through each gap, for the same columns.
    admittances: Matrix,
}

impl Response {
    /// The current on each segment, with or without the share of the plane waves.
    pub(crate) fn shapes(&self, state: &State, lit: bool) -> Vec<Shape<Complex64>> {
        let mut amplitudes = vec![Complex64::ZERO; self.pieces.len()];
        for (column, weight) in state.gap_voltages.iter().chain(lit.then_some(&Complex64::ONE)).enumerate() {
            amplitudes
                .iter_mut()
                .zip(self.amplitudes.column(column))
                .for_each(|(sum, value)| *sum += weight * value);
        }
        let shape = |pieces: &Vec<Piece>| {
            [0, 1, 2]
                .map(|term| pieces.iter().map(|piece| amplitudes[piece.function] * piece.shape[term]).sum())
        };
        self.pieces.iter().map(shape).collect()
    }

    /// The states with one ampere into each port in turn, and the others open.
    pub(crate) fn unit_currents(&self, ports: usize) -> Result<Vec<State>> {
        let case = |port| Case {
            values: (0..ports).map(|i| f64::from(i == port).into()).collect(),
            short_circuit: Vec::new(),
        };
        let cases: Vec<_> = (0..ports).map(case).collect();
        self.circuit.solve(&self.admittances, &vec![Drive::Current(Complex64::ZERO); ports], &cases)
    }
}

pub(crate) fn solve(
    model: &Model,
    mesh: Arc<Mesh>,
    frequency: Frequency,
    threads: Threads,
) -> Result<Solution> {
    if model.feeds.is_empty() && model.plane_waves.is_empty() {
        return Err(Error::invalid("nothing drives the wires; add a feed or a plane wave"));
    }
    let wave = Wave::free_space(frequency);
    let k = wave.wavenumber().re;
    let warnings = diagnosis::at_frequency(&mesh, model, frequency)?;
    let (pieces, loads) = (basis::pieces(&mesh, k), loads(model, &mesh, frequency)?);
    let reflector = model.ground.map(|ground| Reflector::new(&ground, wave)).transpose()?;
    let circuit = Circuit::new(model, k);
    let (size, gaps) = (mesh.segments.len(), circuit.gaps.len());

    let incident = incident_voltages(model, &mesh, reflector.as_ref(), k)?;
    let problem = Problem {
        mesh: &mesh,
        kernel: model.kernel,
        k,
        pieces: &pieces,
        reflector: reflector.as_ref(),
        loads: &loads,
    };
    let (matrix, scales) = problem.matrix(threads)?;
    let mut amplitudes = Matrix::zeros(size, gaps + 1)?;
    circuit
        .gaps
        .iter()
        .enumerate()
        .for_each(|(gap, &segment)| amplitudes[(segment, gap)] = scales[segment].into());
    (0..size).for_each(|segment| amplitudes[(segment, gaps)] = incident[segment] * scales[segment]);
    matrix.solve(&mut amplitudes, threads).map_err(|row| diagnosis::singular(&mesh, row))?;

    let mut admittances = Matrix::zeros(gaps, gaps + 1)?;
    for (gap, &segment) in circuit.gaps.iter().enumerate() {
        for (piece, column) in
            pieces[segment].iter().flat_map(|piece| (0..=gaps).map(move |column| (piece, column)))
        {
            admittances[(gap, column)] += amplitudes[(piece.function, column)] * piece.shape[0];
        }
    }
    let drives: Vec<_> = model.feeds.iter().map(|(_, feed)| feed.0).collect();
    let values = drives.iter().map(|(Drive::Voltage(value) | Drive::Current(value))| *value).collect();
    let case = Case { values, short_circuit: admittances.column(gaps).to_vec() };
    let state = circuit.solve(&admittances, &drives, &[case])?.swap_remove(0);
    let response = Response { circuit, pieces, amplitudes, admittances };
    Solution::new(model, mesh, wave, response, &state, &loads, warnings)
}

/// The sum of the loads on each segment.
fn loads(model: &Model, mesh: &Mesh, frequency: Frequency) -> Result<Vec<Complex64>> {
    let mut sums = vec![Complex64::ZERO; mesh.segments.len()];
    for (range, load) in &model.loads {
        // A wire's segments are alike to rounding, and its exact loss is dear to work out.
        let mut last = (0.0, 0.0, Complex64::ZERO);
        for index in range.clone() {
            let (length, radius) = (mesh.segments[index].length(), mesh.segments[index].radius);
            if (length - last.0).abs() > 1e-13 * length || radius != last.1 {
                last = (length, radius, load.on(length, radius, frequency)?);
            }
            sums[index] += last.2;
            if !sums[index].norm_sqr().is_finite() {
                let label = mesh.wires.label(index);
                return Err(Error::invalid(format!(
                    "the load on {label} is infinite at {} Hz; give it some loss",
                    frequency.hertz()
                )));
            }
        }
    }
    Ok(sums)
}

/// The voltage that the plane waves and their reflections put along each segment.
fn incident_voltages(
    model: &Model,
    mesh: &Mesh,
    reflector: Option<&Reflector>,
    k: f64,
) -> Result<Vec<Complex64>> {
    let mut waves = model.plane_waves.clone();
    if let Some(reflector) = reflector {
        if waves.iter().any(|wave| wave.from.unit().z < -4.0 * f64::EPSILON) {
            return Err(Error::invalid("a plane wave cannot arrive from below the ground"));
        }
        waves.extend(model.plane_waves.iter().map(|wave| reflector.reflect(wave)));
    }
    let voltages = mesh.segments.iter().map(|segment| {
        let field = waves.iter().map(|wave| wave.electric_field(k, segment.centre())).sum();
        check::representable_complex("the incident field", (segment.end - segment.start).dot_phasor(&field))
    });
    voltages.collect()
}
