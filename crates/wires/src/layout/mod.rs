//! Models from shapes and places, without counting segments.

mod curve;
mod cutting;

use poynting_green::{Error, Result, check};

pub use self::curve::WireCurve;
use self::cutting::Cuts;
use crate::method::Method;
use crate::model::Model;
use crate::structure::{Feed, Load, Network};

/// An antenna as it is built: wires along curves, with feeds, loads and networks at places on them.
///
/// Wires join wherever an end of one lies on the axis of another, to within half the thinner one's radius. The
/// [`model`](Self::model) is for the Galerkin method, which needs no segments from you.
///
/// ```
/// use poynting_green::{Direction, Frequency};
/// use poynting_wires::{Conductor, WireCurve, Feed, WireLayout, Load};
///
/// // A copper loop of one wavelength at 300 MHz, fed across 1 cm.
/// let mut layout = WireLayout::new();
/// let circle = WireCurve::arc([0.0, 0.0, 0.0], Direction::Z, [0.159, 0.0, 0.0], std::f64::consts::TAU)?;
/// let wire = layout.add_wire(circle, 1e-3)?;
/// layout.add_feed(wire.middle(0.01)?, Feed::voltage(1.0)?)?;
/// layout.cover(wire, Load::conductor(Conductor::new(5.8e7)?))?;
///
/// let solution = layout.model()?.solve(Frequency::from_megahertz(300.0)?)?;
/// let impedance = solution.feeds()[0].impedance().unwrap();
/// assert!(solution.error_estimate().unwrap().impedances[0].unwrap() < 0.005 * impedance.norm());
/// # Ok::<(), poynting_green::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct WireLayout {
    /// Each wire's curve and radius.
    wires: Vec<(WireCurve, f64)>,
    feeds: Vec<(Span, Feed)>,
    loads: Vec<(Span, Load)>,
    networks: Vec<([Span; 2], Network)>,
    accuracy: Option<f64>,
}

/// One wire of a [`WireLayout`], on which places can be named.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WireId {
    index: usize,
    length: f64,
}

/// A stretch of one wire: the gap of a feed or a network, or what a load covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    wire: WireId,
    /// The distances of its ends along the wire.
    ends: [f64; 2],
}

impl WireId {
    /// Its place among the model's [wires](Model::wires), from 0.
    pub const fn index(self) -> usize {
        self.index
    }

    /// Its length along its curve, in metres.
    pub const fn length(self) -> f64 {
        self.length
    }

    /// The span between two distances from its start, in metres.
    pub fn between(self, from: f64, to: f64) -> Result<Span> {
        let slack = cutting::SAME_PLACE * self.length;
        if !(-slack <= from && from + slack < to && to <= self.length + slack) {
            return Err(Error::invalid(format!(
                "there is no span from {from} m to {to} m on wire {}, which is {} m long",
                self.index + 1,
                self.length
            )));
        }
        Ok(Span { wire: self, ends: [from.max(0.0), to.min(self.length)] })
    }

    /// The span of a width whose centre is at a distance from its start, both in metres.
    pub fn at(self, distance: f64, width: f64) -> Result<Span> {
        self.between(distance - 0.5 * check::positive("the width of a span", width)?, distance + 0.5 * width)
    }

    /// The span of a width at its middle.
    pub fn middle(self, width: f64) -> Result<Span> {
        self.at(0.5 * self.length, width)
    }
}

/// The whole wire.
impl From<WireId> for Span {
    fn from(wire: WireId) -> Self {
        Self { wire, ends: [0.0, wire.length] }
    }
}

impl WireLayout {
    /// A layout with no wires.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a solid wire along a curve. Its radius is in metres.
    pub fn add_wire(&mut self, curve: WireCurve, radius: f64) -> Result<WireId> {
        check::within_limit(
            "the number of wires",
            self.wires.len() as f64 + 1.0,
            Model::MAX_SEGMENTS as f64,
        )?;
        self.wires.push((curve, check::positive("a wire's radius", radius)?));
        Ok(WireId { index: self.wires.len() - 1, length: curve.length() })
    }

    /// Adds a port. Its field is uniform across the gap, and its current is the mean there, in the direction of the
    /// curve. The wire is straight across a gap.
    pub fn add_feed(&mut self, gap: Span, feed: Feed) -> Result<()> {
        self.feeds.push((self.own(gap)?, feed));
        Ok(())
    }

    /// Puts a lumped load in series with the wire. It stands once across the span, which may also be a feed's gap.
    pub fn add_load(&mut self, span: Span, load: Load) -> Result<()> {
        if load.is_distributed() {
            return Err(Error::invalid("this load is spread along a wire; put it on one with cover"));
        }
        self.loads.push((self.own(span)?, load));
        Ok(())
    }

    /// Gives a whole wire, or a span of it, its metal, its insulation, or an impedance for each metre.
    pub fn cover(&mut self, span: impl Into<Span>, load: Load) -> Result<()> {
        if !load.is_distributed() {
            return Err(Error::invalid("a lumped load cannot cover a wire; give it a span with add_load"));
        }
        self.loads.push((self.own(span.into())?, load));
        Ok(())
    }

    /// Connects a transmission line or another two-port between two gaps. Either may also be a feed's.
    pub fn add_network(&mut self, first: Span, second: Span, network: Network) -> Result<()> {
        self.networks.push(([self.own(first)?, self.own(second)?], network));
        Ok(())
    }

    /// Sets the model's [accuracy](Model::set_accuracy). It also decides how closely straight pieces follow the curves.
    pub fn set_accuracy(&mut self, accuracy: f64) -> Result<()> {
        self.accuracy = Some(Model::check_accuracy(accuracy)?);
        Ok(())
    }

    /// The model, in free space. A ground and plane waves can be set on that.
    pub fn model(&self) -> Result<Model> {
        let mut model = Model::new();
        model.set_method(Method::Galerkin);
        self.accuracy.map_or(Ok(()), |accuracy| model.set_accuracy(accuracy))?;

        let gaps =
            self.feeds.iter().map(|feed| feed.0).chain(self.networks.iter().flat_map(|network| network.0));
        let spans = gaps
            .map(|gap| (gap, true))
            .chain(self.loads.iter().map(|&(span, load)| (span, !load.is_distributed())));
        let mut cuts = Cuts::new(&self.wires);
        spans.for_each(|(span, is_lumped)| cuts.add(span.wire.index, span.ends, is_lumped));
        let wires = cuts.into_wires(model.accuracy())?;
        let mut firsts = Vec::new();
        for (wire, _) in &wires {
            firsts.push(model.add_wire(wire.clone())?.start);
        }

        let segments = |Span { wire, ends }: Span| {
            let [from, to] = ends.map(|end| firsts[wire.index] + cutting::nearest(&wires[wire.index].1, end));
            from..to
        };
        self.feeds.iter().try_for_each(|&(gap, feed)| model.add_feed(segments(gap).start, feed))?;
        self.loads.iter().try_for_each(|&(span, load)| model.add_load(segments(span), load))?;
        for &([first, second], network) in &self.networks {
            model.add_network(segments(first).start, segments(second).start, network)?;
        }
        Ok(model)
    }

    fn own(&self, span: Span) -> Result<Span> {
        let is_own =
            self.wires.get(span.wire.index).is_some_and(|(curve, _)| curve.length() == span.wire.length);
        if is_own { Ok(span) } else { Err(Error::invalid("the span is on a wire of another layout")) }
    }
}
