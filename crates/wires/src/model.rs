use std::ops::Range;
use std::sync::{Arc, OnceLock};

use poynting_green::{Error, Frequency, Result, check, parallel};

use crate::lu::Threads;
use crate::mesh::Mesh;
use crate::solve::solve;
use crate::{Feed, Ground, Load, Network, PlaneWave, Segment, Solution, Wire};

/// How the current is placed on a wire while the model is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// A filament on the axis. Segments should be at least 8 radii long for 1% accuracy.
    #[default]
    Thin,
    /// A tube, to second order in its radius, on straight runs. Segments may be as short as 2 radii.
    Extended,
}

/// Wires with their feeds, loads, networks and ground: an antenna, ready to be solved at any frequency.
///
/// Segments are numbered from 0, in the order in which their wires are added.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) wires: Arc<Wires>,
    pub(crate) feeds: Vec<(usize, Feed)>,
    pub(crate) plane_waves: Vec<PlaneWave>,
    pub(crate) loads: Vec<(Range<usize>, Load)>,
    pub(crate) networks: Vec<([usize; 2], Network)>,
    pub(crate) ground: Option<Ground>,
    pub(crate) kernel: Kernel,
    memory_limit: Option<usize>,
    /// What all frequencies share. Changing the wires, the ground or the kernel clears it.
    mesh: OnceLock<Result<Arc<Mesh>>>,
}

/// The segments, and the wires that they came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wires {
    pub(crate) segments: Vec<Segment>,
    /// Each wire's first segment, and its label.
    labels: Vec<(usize, String)>,
}

impl Wires {
    /// The label of the wire that holds a segment.
    pub(crate) fn label(&self, segment: usize) -> &str {
        &self.labels[self.labels.partition_point(|(first, _)| *first <= segment) - 1].1
    }
}

/// Up to this many segments, a sweep gives each core a frequency of its own. Larger models keep all cores
/// busy with one, and so hold one matrix at a time.
const LARGEST_SIDE_BY_SIDE: usize = 1000;

impl Model {
    /// The most segments that a model may have. Its matrix then takes 6.4 GB.
    pub const MAX_SEGMENTS: usize = 20_000;

    /// The most feeds, and the most networks, that a model may have.
    pub const MAX_PORTS: usize = 1000;

    /// A model with no wires, in free space.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn check_size(segments: usize) -> Result<()> {
        check::within_limit("the number of segments", segments as f64, Self::MAX_SEGMENTS as f64)
    }

    /// Adds a wire, and gives the numbers of its segments.
    pub fn add_wire(&mut self, wire: Wire) -> Result<Range<usize>> {
        let added = self.segments().len()..self.segments().len() + wire.segments.len();
        Self::check_size(added.end)?;
        let wires = Arc::make_mut(&mut self.wires);
        let label = wire.label.unwrap_or_else(|| format!("wire {}", wires.labels.len() + 1));
        wires.labels.push((added.start, label));
        wires.segments.extend(wire.segments);
        self.mesh.take();
        Ok(added)
    }

    /// Adds a port. Ports keep the order in which they are added.
    pub fn add_feed(&mut self, segment: usize, feed: Feed) -> Result<()> {
        self.check_segment(segment)?;
        check::within_limit("the number of feeds", self.feeds.len() as f64 + 1.0, Self::MAX_PORTS as f64)?;
        if self.feeds.iter().any(|(fed, _)| *fed == segment) {
            return Err(Error::invalid(format!("a segment of {} is fed twice", self.wires.label(segment))));
        }
        self.feeds.push((segment, feed));
        Ok(())
    }

    /// Adds an incident plane wave.
    pub fn add_plane_wave(&mut self, wave: PlaneWave) {
        self.plane_waves.push(wave);
    }

    /// Puts a load on each of a range of segments.
    pub fn add_load(&mut self, segments: Range<usize>, load: Load) -> Result<()> {
        if segments.is_empty() {
            return Err(Error::invalid("a load needs at least one segment"));
        }
        self.check_segment(segments.end - 1)?;
        self.segments()[segments.clone()].iter().try_for_each(|segment| load.check_fit(segment))?;
        self.loads.push((segments, load));
        Ok(())
    }

    /// Connects a transmission line or another two-port between two segments.
    pub fn add_network(&mut self, first: usize, second: usize, network: Network) -> Result<()> {
        self.check_segment(first.max(second))?;
        let count = self.networks.len() as f64 + 1.0;
        check::within_limit("the number of networks", count, Self::MAX_PORTS as f64)?;
        self.networks.push(([first, second], network));
        Ok(())
    }

    /// Puts a ground below z = 0, or with `None` takes it away.
    pub fn set_ground(&mut self, ground: impl Into<Option<Ground>>) {
        self.ground = ground.into();
        self.mesh.take();
    }

    /// Chooses the kernel.
    pub fn set_kernel(&mut self, kernel: Kernel) {
        self.kernel = kernel;
        self.mesh.take();
    }

    /// Makes solving refuse, before it allocates, to take more than this many bytes.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.memory_limit = Some(bytes);
    }

    /// The segments, in the order of their numbers.
    pub fn segments(&self) -> &[Segment] {
        &self.wires.segments
    }

    /// The ground, if there is one.
    pub const fn ground(&self) -> Option<Ground> {
        self.ground
    }

    /// The kernel.
    pub const fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// About how many bytes the matrices of one solution take.
    pub fn memory(&self) -> usize {
        let (segments, gaps) = (self.segments().len(), self.feeds.len() + 2 * self.networks.len());
        (segments * (segments + gaps + 1) + 8 * gaps * gaps).saturating_mul(size_of::<[f64; 2]>())
    }

    /// The currents at one frequency.
    pub fn solve(&self, frequency: Frequency) -> Result<Solution> {
        solve(self, self.mesh()?, frequency, Threads::All)
    }

    /// Solves at each frequency, in parallel, and hands each solution to `keep` as soon as it is found, so
    /// that only what `keep` returns stays in memory. The results are in the order of the frequencies, and
    /// one that fails does not lose the others.
    pub fn sweep<T: Send>(
        &self,
        frequencies: &[Frequency],
        keep: impl Fn(Solution) -> Result<T> + Sync + Send,
    ) -> Vec<Result<T>> {
        let mesh = self.mesh();
        let one = |frequency, threads| keep(solve(self, mesh.clone()?, frequency, threads)?);
        let fits =
            self.memory().saturating_mul(Threads::All.count()) <= self.memory_limit.unwrap_or(usize::MAX);
        if frequencies.len() > 1 && self.segments().len() <= LARGEST_SIDE_BY_SIDE && fits {
            parallel::map(frequencies, |&frequency| one(frequency, Threads::One))
        } else {
            frequencies.iter().map(|&frequency| one(frequency, Threads::All)).collect()
        }
    }

    fn mesh(&self) -> Result<Arc<Mesh>> {
        if let Some(limit) = self.memory_limit {
            check::within_limit("the memory for the matrix, in bytes,", self.memory() as f64, limit as f64)?;
        }
        self.mesh.get_or_init(|| Mesh::new(self).map(Arc::new)).clone()
    }

    fn check_segment(&self, segment: usize) -> Result<()> {
        let count = self.segments().len();
        if segment < count {
            return Ok(());
        }
        Err(Error::invalid(format!("there is no segment {segment}: the model has {count}, numbered from 0")))
    }
}
