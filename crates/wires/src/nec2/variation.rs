//! What small steps of a model's parameters change in this method's equations.
//!
//! The mesh keeps its junctions. The field of one segment on another is worked out again only if the two have moved
//! against each other, or if the current on the first has changed its shape.

use std::sync::Arc;

use poynting_green::{Complex64, Error, Frequency, Result, Vector, Wave, parallel};

use super::basis;
use super::expansion::{Sinusoids, loads, shape};
use super::factors::Factors;
use super::kernel::{Observers, Radiator, Voltages};
use super::mesh::Mesh;
use super::reflection::Reflector;
use super::unknowns::Unknowns;
use crate::matrix::{Matrix, Threads};
use crate::profile::Shape;
use crate::progress::Listener;
use crate::response::{Change, Expansion};
use crate::structure::symmetry::Symmetry;
use crate::structure::{Segment, Structure};

/// The most groups of segments that each move as one body. A parameter seldom has more than two.
const MOST_BODIES: usize = 8;

/// Shifts are along one line if the sine between them is under this, which allows for their rounding.
const ALONG: f64 = 1e-7;

/// From so many steps along one line, such as a Yagi's spacings, one table for all is quicker than filling for each.
const FEWEST_SLIDES: usize = 4;

/// The sources in one job, while their fields are tabulated.
const JOB: usize = 64;

/// The factors of a structure, with its mesh as each step leaves it.
pub(crate) struct Variations<'a> {
    pub(crate) factors: Factors,
    steps: Vec<Step<'a>>,
}

struct Step<'a> {
    structure: &'a Structure,
    expansion: Arc<Sinusoids>,
}

/// Segments at which the field is matched.
struct Rows {
    indices: Vec<usize>,
    segments: Vec<Segment>,
    observers: Observers,
}

impl Rows {
    fn new(indices: Vec<usize>, unknowns: &Unknowns, all: &[Segment]) -> Self {
        let segments: Vec<_> = indices.iter().map(|&row| all[unknowns.segments[row]]).collect();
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

/// The distance within which two places on a segment differ only by rounding.
fn rounding(segment: &Segment) -> f64 {
    8.0 * f64::EPSILON * segment.start.amax().max(segment.end.amax())
}

/// How far a segment has moved, if it has neither turned nor changed its size.
fn shift(from: &Segment, to: &Segment) -> Option<Vector> {
    let (start, end) = (to.start - from.start, to.end - from.end);
    (from.radius == to.radius && (start - end).amax() <= rounding(from)).then_some(start)
}

impl<'a> Step<'a> {
    fn new(structure: &'a Structure, mesh: &Mesh, base: &Sinusoids, frequency: Frequency) -> Result<Self> {
        let (segments, k) = (mesh.topology.moved_segments(&structure.wires), base.k);
        let keeps_sizes = base.segments.iter().zip(&*segments).all(|(from, to)| shift(from, to).is_some());
        let pieces = if keeps_sizes {
            Arc::clone(&base.pieces)
        } else {
            basis::pieces(&mesh.topology, &segments, k).into()
        };
        let loads = loads(structure, &segments, frequency)?;
        Ok(Self { structure, expansion: Arc::new(Sinusoids { k, segments, pieces, loads }) })
    }

    /// Whether a symmetry about the centre of a gap outlasts the step.
    fn keeps(&self, symmetry: &Symmetry, base: &Sinusoids, gap: usize) -> bool {
        let Sinusoids { segments, loads, .. } = &*self.expansion;
        let centre =
            if self.is_ground_uniform() { segments[gap].centre() } else { base.segments[gap].centre() };
        let has_like_loads = |(own, &(image, _)): (&Complex64, &(usize, bool))| {
            (own - loads[image]).l1_norm() <= 1e-10 * own.l1_norm()
        };
        symmetry.holds_for(segments, centre) && loads.iter().zip(&symmetry.images).all(has_like_loads)
    }

    fn is_ground_uniform(&self) -> bool {
        self.structure.ground.is_none_or(|ground| ground.screen().is_none())
    }

    fn bodies(&self, base: &Sinusoids, has_new_ground: bool) -> Bodies {
        let (mut shifts, moved) = (vec![Vector::zeros()], &self.expansion);
        let (has_ground, may_slide) = (self.structure.ground.is_some(), self.is_ground_uniform());
        let body = |index: usize| {
            let from = &base.segments[index];
            let own = shift(from, &moved.segments[index]).filter(|_| !has_new_ground)?;
            let mut pieces = base.pieces[index].iter().zip(&moved.pieces[index]);
            // Under rounding alone a shape changes by no more than this.
            let allowed = rounding(from) / from.length();
            let is_alike = |(a, b): (&basis::Piece, &basis::Piece)| {
                (0..3).all(|term| {
                    (a.shape[term] - b.shape[term]).abs() <= allowed * Vector::from(a.shape).amax()
                })
            };
            if !(Arc::ptr_eq(&base.pieces, &moved.pieces) || pieces.all(is_alike)) {
                return None;
            }
            let known = shifts.iter().position(|other| (own - other).amax() <= rounding(from));
            let is_new =
                known.is_none() && shifts.len() < MOST_BODIES && (!has_ground || may_slide && own.z == 0.0);
            shifts.extend(is_new.then_some(own));
            known.or(is_new.then(|| shifts.len() - 1))
        };
        Bodies { of_segments: (0..base.segments.len()).map(body).collect(), shifts }
    }
}

/// The groups of segments that a step shifts without any other change.
struct Bodies {
    of_segments: Vec<Option<usize>>,
    /// The first is zero.
    shifts: Vec<Vector>,
}

impl Bodies {
    fn members(&self, body: Option<usize>) -> impl Iterator<Item = usize> {
        (0..self.of_segments.len()).filter(move |&index| self.of_segments[index] == body)
    }

    /// The multiple of a shift that each segment moves by, if they all move so.
    fn multiples_of(&self, shift: Vector) -> Option<Vec<f64>> {
        let multiple = |own: &Vector| {
            (own.cross(&shift).norm() <= ALONG * own.norm() * shift.norm())
                .then(|| own.dot(&shift) / shift.norm_squared())
        };
        let multiples: Vec<_> = self.shifts.iter().map(multiple).collect::<Option<_>>()?;
        self.of_segments.iter().map(|&body| Some(multiples[body?])).collect()
    }
}

/// The voltage that the current on each segment puts on each row.
struct Tables {
    at_rest: Matrix,
    /// A shift that several steps share, and what it adds to those voltages if only the source makes it.
    sliding: Option<(Vector, Matrix)>,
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
        let change =
            |index: usize| self.change(&self.steps[index], &bodies[index], (amplitudes, &shapes), &tables);
        parallel::map_range(bodies.len(), change).into_iter().collect()
    }

    fn radiator(&self, expansion: &Sinusoids, index: usize) -> Radiator {
        Radiator { segment: expansion.segments[index], tube: self.factors.mesh.tube(index), k: expansion.k }
    }

    /// The voltage that the current on each segment puts on each row, if that segment alone is shifted.
    fn voltage_table(&self, shapes: &[Shape<Complex64>], shift: Vector) -> Result<Matrix> {
        let Factors { expansion, unknowns, reflector, .. } = &self.factors;
        let size = unknowns.segments.len();
        let (rows, mut table) = (
            Rows::new((0..size).collect(), unknowns, &expansion.segments),
            Matrix::zeros(size, shapes.len())?,
        );
        let failure = std::sync::OnceLock::new();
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
        match tables.sliding.as_ref().and_then(|(shift, table)| Some((bodies.multiples_of(*shift)?, table))) {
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
            None => self.fill_again(step, bodies, new_shape, &tables.at_rest, &mut residuals)?,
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

    /// Adds what a step changes in the field between the segments that do not move together.
    fn fill_again(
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
            (0..bodies.shifts.len()).map(Some).chain([None]).filter(|body| bodies.of_segments.contains(body))
        {
            let is_apart =
                |&row: &usize| body.is_none() || bodies.of_segments[unknowns.segments[row]] != body;
            let rows = Rows::new((0..residuals.len()).filter(is_apart).collect(), unknowns, &moved.segments);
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
