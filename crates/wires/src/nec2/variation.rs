//! What small steps of a model's parameters change in this method's equations.
//!
//! The field of one segment on another is worked out again only if the two have moved
//! against each other, or if the current on the first has changed its shape.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use poynting_green::{Complex64, Error, Frequency, Result, Vector, Wave, parallel};

use super::expansion::{Sinusoids, shape};
use super::factors::Factors;
use super::kernel::{Observers, Radiator, Voltages};
use super::mesh::Mesh;
use super::reflection::Reflector;
use super::step::{Bodies, Step};
use super::unknowns::Unknowns;
use crate::matrix::{Matrix, Threads};
use crate::profile::Shape;
use crate::progress::Listener;
use crate::response::{Change, Expansion};
use crate::structure::{Segment, Structure};

/// From so many steps along one line, such as a Yagi's spacings, one table for all is quicker than filling for each.
const FEWEST_SLIDES: usize = 4;

/// The steps in one job. Together they move enough rows to fill the kernel's vectors.
const STEPS_PER_JOB: usize = 5;

/// The sources in one job, while their fields are tabulated.
const JOB: usize = 64;

/// The factors of a structure, with its mesh as each step leaves it.
pub(crate) struct Variations<'a> {
    pub(crate) factors: Factors,
    steps: Vec<Step<'a>>,
}

/// Segments at which the field is matched.
struct Rows {
    indices: Vec<usize>,
    segments: Vec<Segment>,
    observers: Observers,
}

impl Rows {
    fn new(rows: impl Iterator<Item = (usize, Segment)>) -> Self {
        let (indices, segments): (_, Vec<_>) = rows.unzip();
        Self { observers: Observers::new(&segments), segments, indices }
    }

    /// The voltage on each from a source that carries a current of some shape. `room` has a place for each.
    fn voltages<'a>(
        &self,
        source: &Radiator,
        [a, b, c]: Shape<Complex64>,
        reflector: Option<&Reflector>,
        room: &'a mut Voltages,
    ) -> Result<impl Iterator<Item = Complex64> + use<'a>> {
        room.clear();
        source.induce(&self.observers, Complex64::ONE, room);
        reflector
            .map_or(Ok(()), |reflector| reflector.induce(source, &self.segments, &self.observers, room))?;
        Ok(room
            .each()
            .take(self.indices.len())
            .map(move |[first, second, third]| a * first + b * second + c * third))
    }
}

/// The voltage that the current on each segment puts on each row.
struct Tables {
    at_rest: Matrix,
    /// A shift that several steps share, and what it adds to those voltages if only the source makes it.
    sliding: Option<(Vector, Matrix)>,
}

impl Tables {
    /// The sliding table, if it serves for some bodies, with the multiple of its shift that each segment moves by.
    fn sliding_for(&self, bodies: &Bodies) -> Option<(Vec<f64>, &Matrix)> {
        self.sliding.as_ref().and_then(|(shift, table)| Some((bodies.multiples_of(*shift)?, table)))
    }
}

impl<'a> Variations<'a> {
    /// Factors a structure, using its symmetry if all the `varied` ones have that too.
    pub(crate) fn new(
        structure: &Structure,
        mesh: Arc<Mesh>,
        varied: &[&'a Structure],
        frequency: Frequency,
        listener: &Listener,
    ) -> Result<Self> {
        let (base, gaps) = (Arc::new(Sinusoids::new(structure, &mesh, frequency)?), structure.gaps());
        let steps = parallel::map(varied, |varied| Step::new(varied, &mesh, &base, frequency));
        let steps = steps.into_iter().collect::<Result<Vec<_>>>()?;
        let mut unknowns = Unknowns::new(structure, &mesh, &base, &gaps);
        if !unknowns
            .symmetries
            .iter()
            .all(|symmetry| steps.iter().all(|step| step.keeps(symmetry, &base, gaps[0])))
        {
            unknowns = Unknowns::new(structure, &mesh, &base, &[]);
        }
        let wave = Wave::free_space(frequency);
        Ok(Self {
            factors: Factors::for_unknowns(
                structure,
                mesh,
                wave,
                (base, unknowns),
                (Threads::All, listener),
            )?,
            steps,
        })
    }

    /// What each step changes under these amplitudes.
    pub(crate) fn changes(&self, amplitudes: &[Complex64]) -> Result<Vec<Change>> {
        let shapes: Vec<_> =
            self.factors.expansion.pieces.iter().map(|pieces| shape(pieces, amplitudes)).collect();
        let base = &self.factors.expansion;
        let bodies = parallel::map(&self.steps, |step| {
            step.bodies(base, step.structure.ground != self.factors.ground)
        });
        let at_rest = self.voltage_table(&shapes, Vector::zeros())?;
        let slides = || {
            bodies
                .iter()
                .filter(|bodies| !bodies.of_segments.contains(&None))
                .filter_map(|bodies| Some((bodies, *bodies.shifts.get(1)?)))
        };
        let is_common = |&shift: &Vector| {
            slides()
                .filter(|(bodies, _)| bodies.multiples_of(shift).is_some())
                .nth(FEWEST_SLIDES - 1)
                .is_some()
        };
        let sliding = slides().map(|(_, shift)| shift).find(is_common).map(|shift| {
            let mut table = self.voltage_table(&shapes, shift)?;
            table.values.iter_mut().zip(&at_rest.values).for_each(|(shifted, own)| *shifted -= own);
            Ok::<_, Error>((shift, table))
        });
        let tables = Tables { sliding: sliding.transpose()?, at_rest };
        let of_steps = |first: usize| {
            let steps = Vec::from_iter(
                self.steps.iter().zip(&bodies).skip(STEPS_PER_JOB * first).take(STEPS_PER_JOB),
            );
            let mut changes = steps
                .iter()
                .map(|&(step, bodies)| self.change(step, bodies, (amplitudes, &shapes), &tables))
                .collect::<Result<Vec<_>>>()?;
            self.add_still_sources(&steps, &shapes, &tables, &mut changes)?;
            Ok(changes)
        };
        let jobs = parallel::map_range(bodies.len().div_ceil(STEPS_PER_JOB), of_steps);
        Ok(jobs.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// Each row, with its segment in an expansion.
    fn rows_of(&self, expansion: &Sinusoids) -> impl Iterator<Item = (usize, Segment)> {
        self.factors.unknowns.segments.iter().map(|&index| expansion.segments[index]).enumerate()
    }

    fn radiator(&self, expansion: &Sinusoids, index: usize) -> Radiator {
        Radiator { segment: expansion.segments[index], tube: self.factors.mesh.tube(index), k: expansion.k }
    }

    /// The voltage that the current on each segment puts on each row, if that segment alone is shifted.
    fn voltage_table(&self, shapes: &[Shape<Complex64>], shift: Vector) -> Result<Matrix> {
        let Factors { expansion, unknowns, reflector, .. } = &self.factors;
        let size = unknowns.segments.len();
        let (rows, mut table) = (Rows::new(self.rows_of(expansion)), Matrix::zeros(size, shapes.len())?);
        let failure = OnceLock::new();
        parallel::for_each_chunk(&mut table.values, JOB * size, |job, columns| {
            let mut room = Voltages::zeros(size);
            for (index, column) in (JOB * job..).zip(columns.chunks_exact_mut(size)) {
                let mut source = self.radiator(expansion, index);
                (source.segment.start, source.segment.end) =
                    (source.segment.start + shift, source.segment.end + shift);
                match rows.voltages(&source, shapes[index], reflector.as_ref(), &mut room) {
                    Ok(voltages) => {
                        column.iter_mut().zip(voltages).for_each(|(entry, voltage)| *entry = voltage)
                    }
                    Err(error) => _ = failure.set(error),
                }
            }
        });
        failure.into_inner().map_or(Ok(table), Err)
    }

    fn change(
        &self,
        step: &Step<'_>,
        bodies: &Bodies,
        (amplitudes, shapes): (&[Complex64], &[Shape<Complex64>]),
        tables: &Tables,
    ) -> Result<Change> {
        let (Factors { expansion: base, unknowns, .. }, moved) = (&self.factors, &step.expansion);
        // A segment that moves with a body has the same current, apart from rounding.
        let new_shape = |index: usize| {
            bodies.of_segments[index]
                .map_or_else(|| shape(&moved.pieces[index], amplitudes), |_| shapes[index])
        };
        let across_load =
            |&index: &usize| base.loads[index] * shapes[index][0] - moved.loads[index] * new_shape(index)[0];
        let mut residuals: Vec<_> = unknowns.segments.iter().map(across_load).collect();
        match tables.sliding_for(bodies) {
            Some((multiples, table)) => {
                let of_rows: Vec<_> = unknowns.segments.iter().map(|&index| multiples[index]).collect();
                for (source, own) in multiples.iter().enumerate() {
                    let terms = table.column(source).iter().zip(&of_rows);
                    residuals
                        .iter_mut()
                        .zip(terms)
                        .for_each(|(sum, (added, other))| *sum += added * (own - other));
                }
            }
            None => self.add_moved_sources(step, bodies, new_shape, &tables.at_rest, &mut residuals)?,
        }
        Ok(Change {
            gap_currents: step
                .structure
                .gaps()
                .into_iter()
                .map(|gap| new_shape(gap)[0] - shapes[gap][0])
                .collect(),
            expansions: [Arc::clone(base) as Arc<dyn Expansion>, moved.clone()],
            filaments: bodies.members(None).collect(),
            slid: (1..bodies.shifts.len())
                .map(|body| (bodies.members(Some(body)).collect(), bodies.shifts[body]))
                .collect(),
            residuals,
        })
    }

    /// Adds what some steps change in the field of the segments that stand still, on those that do not.
    fn add_still_sources(
        &self,
        steps: &[(&Step<'_>, &Bodies)],
        shapes: &[Shape<Complex64>],
        tables: &Tables,
        changes: &mut [Change],
    ) -> Result<()> {
        let Factors { expansion, unknowns, reflector, .. } = &self.factors;
        let (mut moved, mut owners) = (Vec::new(), Vec::new());
        for (owner, (step, bodies)) in steps.iter().enumerate() {
            if bodies.of_segments.contains(&Some(0)) && tables.sliding_for(bodies).is_none() {
                moved.extend(
                    self.rows_of(&step.expansion)
                        .filter(|&(row, _)| bodies.of_segments[unknowns.segments[row]] != Some(0)),
                );
                owners.push((
                    owner,
                    owners.last().map_or(0, |(_, rows): &(_, Range<usize>)| rows.end)..moved.len(),
                ));
            }
        }
        let (mut room, rows) = (Voltages::zeros(moved.len()), Rows::new(moved.into_iter()));
        let mut voltages = Vec::new();
        for (index, &shape) in shapes.iter().enumerate().filter(|_| !rows.indices.is_empty()) {
            let (before, mut still) = (
                tables.at_rest.column(index),
                owners.iter().filter(|(owner, _)| steps[*owner].1.of_segments[index] == Some(0)).peekable(),
            );
            if still.peek().is_some() {
                voltages.clear();
                voltages.extend(rows.voltages(
                    &self.radiator(expansion, index),
                    shape,
                    reflector.as_ref(),
                    &mut room,
                )?);
            }
            for (owner, range) in still {
                for (&row, voltage) in rows.indices[range.clone()].iter().zip(&voltages[range.clone()]) {
                    changes[*owner].residuals[row] += voltage - before[row];
                }
            }
        }
        Ok(())
    }

    /// Adds what a step changes in the field of the segments that it moves, on all that do not move with them.
    fn add_moved_sources(
        &self,
        step: &Step<'_>,
        bodies: &Bodies,
        shape: impl Fn(usize) -> Shape<Complex64>,
        at_rest: &Matrix,
        residuals: &mut [Complex64],
    ) -> Result<()> {
        let (Factors { unknowns, wave, .. }, moved) = (&self.factors, &step.expansion);
        let new_ground = step.structure.ground.filter(|&ground| Some(ground) != self.factors.ground);
        let new_reflector = new_ground.map(|ground| Reflector::new(&ground, *wave)).transpose()?;
        let reflector = new_reflector.as_ref().or(self.factors.reflector.as_ref());
        for body in
            (1..bodies.shifts.len()).map(Some).chain([None]).filter(|body| bodies.of_segments.contains(body))
        {
            let is_apart = |&(row, _): &(usize, Segment)| {
                body.is_none() || bodies.of_segments[unknowns.segments[row]] != body
            };
            let rows = Rows::new(self.rows_of(moved).filter(is_apart));
            let mut room = Voltages::zeros(rows.indices.len());
            for index in bodies.members(body).filter(|_| !rows.indices.is_empty()) {
                let (voltages, before) = (
                    rows.voltages(&self.radiator(moved, index), shape(index), reflector, &mut room)?,
                    at_rest.column(index),
                );
                rows.indices
                    .iter()
                    .zip(voltages)
                    .for_each(|(&row, voltage)| residuals[row] += voltage - before[row]);
            }
        }
        Ok(())
    }
}
