//! The feeds and networks, joined to the wires at their gaps and solved by modified nodal analysis (Ho et al.
//! 1975).
//!
//! The unknowns are the voltage of each gap, the current of each feed, and the two currents into each
//! line. A line keeps its own unknowns because its admittances are infinite at every half wavelength.

use std::sync::Arc;

use poynting_green::{Complex64, Error, Result, Wave};

use crate::matrix::{Matrix, Threads};
use crate::progress::unwatched;
use crate::structure::{Drive, Network, Structure, TransmissionLine, Wires};

#[derive(Debug)]
pub(crate) struct Circuit {
    wires: Arc<Wires>,
    wave: Wave,
    /// The segment of each gap. The fed ones come first, in the order of the ports.
    pub(crate) gaps: Vec<usize>,
    /// What each feed holds fixed.
    drives: Vec<Drive>,
    /// Each network, with its two gaps.
    networks: Vec<([usize; 2], Network)>,
}

/// A solution of the circuit.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) gap_voltages: Vec<Complex64>,
    pub(crate) feed_currents: Vec<Complex64>,
    /// The currents into both ends of each line, one after the other.
    line_currents: Vec<Complex64>,
}

/// What drives the circuit.
struct Case {
    values: Vec<Complex64>,
    /// The current that an incident wave drives through each gap while all are shorted.
    short_circuit: Vec<Complex64>,
}

impl Circuit {
    pub(crate) fn new(structure: &Structure, wave: Wave) -> Self {
        let gaps = structure.gaps();
        let gap_of = |segment: usize| gaps.iter().take_while(|&&gap| gap != segment).count();
        let networks =
            structure.networks.iter().map(|(segments, network)| (segments.map(gap_of), *network)).collect();
        let drives = structure.feeds.iter().map(|(_, feed)| feed.drive()).collect();
        Self { wires: Arc::clone(&structure.wires), wave, gaps, drives, networks }
    }

    /// The power that the networks take, in watts.
    pub(crate) fn loss(&self, state: &State) -> f64 {
        let loss = |(gaps, network): &([usize; 2], Network)| {
            let (voltages, admittances) = (gaps.map(|gap| state.gap_voltages[gap]), network.lumped());
            let term =
                |i: usize, j: usize| 0.5 * admittances[i][j].re * (voltages[i].conj() * voltages[j]).re;
            term(0, 0) + 2.0 * term(0, 1) + term(1, 1)
        };
        let lines = self
            .networks
            .iter()
            .filter_map(|(gaps, network)| Some((gaps, network.polarity(), network.transmission_line()?)));
        let in_lines = lines
            .zip(state.line_currents.chunks_exact(2))
            .filter(|((.., line), _)| is_lossy(line))
            .map(|((&[first, second], polarity, _), currents)| {
                let voltages = [state.gap_voltages[first], polarity * state.gap_voltages[second]];
                0.5 * (voltages[0] * currents[0].conj() + voltages[1] * currents[1].conj()).re
            });
        self.networks.iter().map(loss).chain(in_lines).sum()
    }

    /// The state with every feed driven. `admittances` holds the current through each gap for a volt across each,
    /// and in a last column for the plane waves.
    pub(crate) fn driven(&self, admittances: &Matrix) -> Result<State> {
        let values =
            self.drives.iter().map(|(Drive::Voltage(value) | Drive::Current(value))| *value).collect();
        let case = Case { values, short_circuit: admittances.column(self.gaps.len()).to_vec() };
        Ok(self.solve(admittances, &self.drives, &[case])?.swap_remove(0))
    }

    /// The states with one ampere into each port in turn, and the others open.
    pub(crate) fn unit_currents(&self, admittances: &Matrix) -> Result<Vec<State>> {
        let ports = self.drives.len();
        let case = |port| Case {
            values: (0..ports).map(|i| f64::from(i == port).into()).collect(),
            short_circuit: Vec::new(),
        };
        let cases: Vec<_> = (0..ports).map(case).collect();
        self.solve(admittances, &vec![Drive::Current(Complex64::ZERO); ports], &cases)
    }

    /// How the driven state changes for each ampere that is added to the wires' current through each gap.
    pub(crate) fn sensitivities(&self, admittances: &Matrix) -> Result<Vec<State>> {
        let case = |gap| Case {
            values: Vec::new(),
            short_circuit: (0..self.gaps.len()).map(|i| f64::from(i == gap).into()).collect(),
        };
        self.solve(admittances, &self.drives, &(0..self.gaps.len()).map(case).collect::<Vec<_>>())
    }

    /// A line's two equations, as the weights of V₁, V₂, I₁ and I₂ in sums that vanish.
    fn line_equations(&self, line: TransmissionLine) -> [[Complex64; 4]; 2] {
        let (one, zero) = (Complex64::ONE, Complex64::ZERO);
        if let Some(cable) = line.cable.filter(|_| is_lossy(&line)) {
            // The wave that leaves one end is that which entered the other. This cannot overflow, as cosh γl could.
            let (impedance, gamma) = cable.wave(self.wave.frequency());
            let passed = (-gamma * line.electrical_length * cable.velocity_factor()).exp();
            return [
                [one, -passed, -impedance, -passed * impedance],
                [-passed, one, -passed * impedance, -impedance],
            ];
        }
        // V₁ = V₂ cos βl − jZ₀I₂ sin βl, and I₁ = jV₂ sin βl/Z₀ − I₂ cos βl.
        let (sin, cos) = (self.wave.wavenumber().re * line.electrical_length).sin_cos();
        [
            [one, (-cos).into(), zero, Complex64::new(0.0, line.impedance * sin)],
            [zero, Complex64::new(0.0, -sin / line.impedance), one, cos.into()],
        ]
    }

    /// Solves each case. `wires` holds the current through each gap for a volt across each, and `drives`
    /// says of each feed whether a case's value is its voltage or its current.
    fn solve(&self, wires: &Matrix, drives: &[Drive], cases: &[Case]) -> Result<Vec<State>> {
        let gaps = self.gaps.len();
        let lines = self.networks.iter().filter(|(_, network)| network.transmission_line().is_some()).count();
        let size = gaps + drives.len() + 2 * lines;
        let (mut matrix, mut sides) = (Matrix::zeros(size, size)?, Matrix::zeros(size, cases.len())?);
        // The gap that each equation is about, to name it if it fails.
        let mut subjects: Vec<_> = (0..gaps).chain(0..drives.len()).collect();

        for (row, column) in (0..gaps).flat_map(|row| (0..gaps).map(move |column| (row, column))) {
            matrix[(row, column)] = wires[(row, column)];
        }
        for (feed, drive) in drives.iter().enumerate() {
            matrix[(feed, gaps + feed)] = -Complex64::ONE;
            matrix[(gaps + feed, if matches!(drive, Drive::Voltage(_)) { feed } else { gaps + feed })] =
                Complex64::ONE;
        }
        for &([first, second], network) in &self.networks {
            for (row, admittances) in [first, second].into_iter().zip(network.lumped()) {
                matrix[(row, first)] += admittances[0];
                matrix[(row, second)] += admittances[1];
            }
            if let Some(line) = network.transmission_line() {
                let (into_first, into_second, polarity) =
                    (subjects.len(), subjects.len() + 1, network.polarity());
                subjects.extend([first, second]);
                matrix[(first, into_first)] += 1.0;
                matrix[(second, into_second)] += polarity;
                for (row, [v1, v2, i1, i2]) in
                    [into_first, into_second].into_iter().zip(self.line_equations(line))
                {
                    matrix[(row, first)] += v1;
                    matrix[(row, second)] += polarity * v2;
                    matrix[(row, into_first)] += i1;
                    matrix[(row, into_second)] += i2;
                }
            }
        }
        for (column, case) in cases.iter().enumerate() {
            case.short_circuit.iter().enumerate().for_each(|(gap, current)| sides[(gap, column)] = -current);
            case.values.iter().enumerate().for_each(|(feed, value)| sides[(gaps + feed, column)] = *value);
        }

        // People write a short circuit as 1e50 S, so each row is brought to a size of 1.
        for row in 0..size {
            let largest =
                (0..size).map(|column| matrix[(row, column)].l1_norm()).fold(f64::MIN_POSITIVE, f64::max);
            (0..size).for_each(|column| matrix[(row, column)] /= largest);
            (0..cases.len()).for_each(|column| sides[(row, column)] /= largest);
        }
        // A gap that is all but open has a column of tiny admittances, and is no less well defined for it.
        let scales: Vec<_> = (0..size)
            .map(|column| {
                matrix.column(column).iter().map(Complex64::l1_norm).fold(f64::MIN_POSITIVE, f64::max)
            })
            .collect();
        matrix.values.iter_mut().enumerate().for_each(|(index, value)| *value /= scales[index / size]);
        let factors = matrix.factor(Threads::One, unwatched, |row| {
            let label = self.wires.name(self.gaps[subjects[row]]);
            Error::Singular(format!(
                "the circuit has no unique solution at {label}; look for a feed that a line or a network shorts or opens"
            ))
        })?;
        factors.solve(&mut sides, Threads::One);
        let state = |column: usize| {
            let mut unknowns = sides.column(column).iter().zip(&scales).map(|(value, scale)| value / scale);
            let gap_voltages = unknowns.by_ref().take(gaps).collect();
            let feed_currents = unknowns.by_ref().take(drives.len()).collect();
            State { gap_voltages, feed_currents, line_currents: unknowns.collect() }
        };
        Ok((0..cases.len()).map(state).collect())
    }
}

fn is_lossy(line: &TransmissionLine) -> bool {
    line.cable.is_some_and(|cable| !cable.is_lossless())
}
