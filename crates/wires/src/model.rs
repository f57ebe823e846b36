use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, OnceLock};

use poynting_green::{Cancellation, Error, Result, check};

use crate::galerkin::Target;
use crate::method::Method;
use crate::nec2::{Kernel, Mesh};
use crate::progress::{Listener, SolveProgress};
use crate::structure::{self, Feed, Ground, Jacket, Load, Network, PlaneWave, Segment, Structure, Wire};

/// Wires with their feeds, loads, networks and ground: an antenna, ready to be solved at any frequency.
///
/// Segments are numbered from 0, in the order in which their wires are added. Whatever is added or set can be
/// read back, so a program can inspect a model, or copy it with changes.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) structure: Structure,
    method: Method,
    accuracy: Option<f64>,
    kernel: Kernel,
    memory_limit: Option<usize>,
    unknown_limit: Option<usize>,
    pub(crate) listener: Listener,
    /// What all frequencies share. Changing the wires, the ground or the kernel clears it.
    mesh: OnceLock<Result<Arc<Mesh>>>,
}

impl Model {
    /// The most segments that a model may have. Its matrix then takes 6.4 GB.
    pub const MAX_SEGMENTS: usize = structure::MAX_SEGMENTS;

    /// The most feeds, and the most networks, that a model may have.
    pub const MAX_PORTS: usize = 1000;

    /// The accuracy of the Galerkin method, unless another is [set](Self::set_accuracy).
    pub const DEFAULT_ACCURACY: f64 = 0.005;

    /// The finest and the coarsest accuracy that can be asked for.
    pub const ACCURACIES: RangeInclusive<f64> = 1e-6..=0.1;

    /// A model with no wires, in free space.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a wire, and gives the numbers of its segments.
    pub fn add_wire(&mut self, wire: Wire) -> Result<Range<usize>> {
        let added = Arc::make_mut(&mut self.structure.wires).push(wire)?;
        self.mesh.take();
        Ok(added)
    }

    /// Adds a port. Ports keep the order in which they are added.
    pub fn add_feed(&mut self, segment: usize, feed: Feed) -> Result<()> {
        self.check_segment(segment)?;
        check::within_limit(
            "the number of feeds",
            self.structure.feeds.len() as f64 + 1.0,
            Self::MAX_PORTS as f64,
        )?;
        if self.structure.feeds.iter().any(|(fed, _)| *fed == segment) {
            return Err(Error::invalid(format!(
                "a segment of {} is fed twice",
                self.structure.wires.name(segment)
            )));
        }
        self.structure.feeds.push((segment, feed));
        Ok(())
    }

    /// Adds an incident plane wave.
    pub fn add_plane_wave(&mut self, wave: PlaneWave) {
        self.structure.plane_waves.push(wave);
    }

    /// Puts a load on each of a range of segments.
    pub fn add_load(&mut self, segments: Range<usize>, load: Load) -> Result<()> {
        if segments.is_empty() {
            return Err(Error::invalid("a load needs at least one segment"));
        }
        self.check_segment(segments.end - 1)?;
        self.segments()[segments.clone()].iter().try_for_each(|segment| load.check_fit(segment))?;
        self.structure.loads.push((segments, load));
        Ok(())
    }

    /// Connects a transmission line or another two-port between two segments.
    pub fn add_network(&mut self, first: usize, second: usize, network: Network) -> Result<()> {
        self.check_segment(first.max(second))?;
        let count = self.structure.networks.len() as f64 + 1.0;
        check::within_limit("the number of networks", count, Self::MAX_PORTS as f64)?;
        self.structure.networks.push(([first, second], network));
        Ok(())
    }

    /// Puts a ground below z = 0, or with `None` takes it away.
    pub fn set_ground(&mut self, ground: impl Into<Option<Ground>>) {
        self.structure.ground = ground.into();
        self.mesh.take();
    }

    /// Chooses the method. The default is NEC-2's.
    pub fn set_method(&mut self, method: Method) {
        self.method = method;
    }

    /// Sets the relative error that the Galerkin method may leave in the impedances and the gain.
    pub fn set_accuracy(&mut self, accuracy: f64) -> Result<()> {
        self.accuracy = Some(Self::check_accuracy(accuracy)?);
        Ok(())
    }

    /// The same accuracy, if it is among the [`ACCURACIES`](Self::ACCURACIES).
    #[doc(hidden)]
    pub fn check_accuracy(accuracy: f64) -> Result<f64> {
        if Self::ACCURACIES.contains(&accuracy) {
            return Ok(accuracy);
        }
        let [finest, coarsest] = [Self::ACCURACIES.start(), Self::ACCURACIES.end()];
        Err(Error::invalid(format!(
            "the accuracy must be from {finest:e} to {coarsest}, not {accuracy}; half a percent is 0.005"
        )))
    }

    /// Chooses the kernel of NEC-2's method. The Galerkin method always has the exact one.
    pub fn set_kernel(&mut self, kernel: Kernel) {
        self.kernel = kernel;
        self.mesh.take();
    }

    /// Makes solving refuse, before it allocates, to take more than this many bytes. The Galerkin method stops
    /// refining there.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.memory_limit = Some(bytes);
    }

    /// Makes the Galerkin method stop refining at this many unknowns, which bounds its time. It refuses a model whose
    /// first mesh has more. They are counted before any symmetry is used. The limit is never above
    /// [`MAX_SEGMENTS`](Self::MAX_SEGMENTS).
    pub fn set_unknown_limit(&mut self, unknowns: usize) {
        self.unknown_limit = Some(unknowns.min(Self::MAX_SEGMENTS));
    }

    /// Makes every solution call `progress` now and then while it fills and factors its matrix. The calls may come from
    /// any thread.
    pub fn set_progress(&mut self, progress: impl Fn(SolveProgress) + Send + Sync + 'static) {
        self.listener.tell = Some(Arc::new(progress));
    }

    /// Makes every solution end with [`Error::Cancelled`] soon after the switch is thrown.
    pub fn set_cancellation(&mut self, cancellation: Cancellation) {
        self.listener.cancellation = cancellation;
    }

    /// The most unknowns that the Galerkin method may have.
    pub fn unknown_limit(&self) -> usize {
        self.unknown_limit.unwrap_or(Self::MAX_SEGMENTS)
    }

    /// The segments, in the order of their numbers.
    pub fn segments(&self) -> &[Segment] {
        &self.structure.wires.segments
    }

    /// Each wire as it was added, with the numbers of its segments.
    pub fn wires(&self) -> impl ExactSizeIterator<Item = (Range<usize>, Wire)> {
        self.structure.wires.iter()
    }

    /// The feeds, each with its segment, in the order of the ports.
    pub fn feeds(&self) -> &[(usize, Feed)] {
        &self.structure.feeds
    }

    /// The incident plane waves.
    pub fn plane_waves(&self) -> &[PlaneWave] {
        &self.structure.plane_waves
    }

    /// The loads, each with the segments that carry it.
    pub fn loads(&self) -> &[(Range<usize>, Load)] {
        &self.structure.loads
    }

    /// The networks, each with the segments of its first and its second port.
    pub fn networks(&self) -> &[([usize; 2], Network)] {
        &self.structure.networks
    }

    /// The most bytes that solving may take, if a limit is set.
    pub const fn memory_limit(&self) -> Option<usize> {
        self.memory_limit
    }

    /// The ground, if there is one.
    pub const fn ground(&self) -> Option<Ground> {
        self.structure.ground
    }

    /// The method.
    pub const fn method(&self) -> Method {
        self.method
    }

    /// The accuracy that the Galerkin method aims for.
    pub fn accuracy(&self) -> f64 {
        self.accuracy.unwrap_or(Self::DEFAULT_ACCURACY)
    }

    /// Whether any wire lies in the soil or rests on it, which only the Galerkin method can solve.
    pub fn has_buried_wires(&self) -> bool {
        let is_buried = |(index, segment): (usize, &Segment)| {
            let jackets = Jacket::layers(self.structure.loads_on(index));
            let radius = jackets.last().map_or(segment.radius, |jacket| jacket.outer_radius);
            // An end that is below the ground by no more than its reach is put on it.
            segment.start.z.min(segment.end.z) < -self.structure.wires.reach(index)
                || segment.centre().z <= 1e-3 * segment.radius
                || segment.start.z.max(segment.end.z) <= radius && segment.axis().z.abs() < 0.5
        };
        self.structure.soil().is_some() && self.segments().iter().enumerate().any(is_buried)
    }

    /// The kernel.
    pub const fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// About how many bytes the matrices of one solution take under NEC-2's method.
    pub fn memory(&self) -> usize {
        let (segments, gaps) =
            (self.segments().len(), self.structure.feeds.len() + 2 * self.structure.networks.len());
        (segments * (segments + gaps + 1) + 8 * gaps * gaps).saturating_mul(size_of::<[f64; 2]>())
    }

    pub(crate) fn check_memory(&self) -> Result<()> {
        let limit = self.memory_limit.unwrap_or(usize::MAX);
        check::within_limit("the memory for the matrix, in bytes,", self.memory() as f64, limit as f64)
    }

    pub(crate) fn target(&self) -> Target {
        Target {
            accuracy: self.accuracy(),
            unknowns: self.unknown_limit(),
            memory: self.memory_limit.unwrap_or(usize::MAX),
            listener: self.listener.clone(),
        }
    }

    pub(crate) fn mesh(&self) -> Result<Arc<Mesh>> {
        self.check_memory()?;
        self.mesh.get_or_init(|| Mesh::new(&self.structure, self.kernel).map(Arc::new)).clone()
    }

    fn check_segment(&self, segment: usize) -> Result<()> {
        let count = self.segments().len();
        if segment < count {
            return Ok(());
        }
        Err(Error::invalid(format!("there is no segment {segment}: the model has {count}, numbered from 0")))
    }
}
