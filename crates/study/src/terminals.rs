use poynting_green::{Impedance, Port, Result, Source, Tolerance, forward_source};
use poynting_metrics::{SolvedPort, SolverFigures};
use poynting_wires::{FeedState, Solution};

/// A solution whose ports are those at the antenna, and not on a helper wire. Resistances, effective lengths and
/// sweeps refer to these.
pub(crate) struct AtAntenna(pub(crate) Solution);

pub(crate) fn impedance(feed: &FeedState) -> Impedance {
    feed.impedance().map(Impedance::from).unwrap_or_default()
}

/// A solution's own figures, with its peak `gain` if it has one.
pub(crate) fn figures(solution: &Solution, gain: Option<f64>) -> SolverFigures {
    let port = |index: usize, feed: &FeedState, driven_by| {
        let mut port = SolvedPort::default();
        (port.impedance, port.impedance_error, port.driven_by) =
            (impedance(feed), error(solution, index, feed), driven_by);
        port
    };
    let own = solution.feeds().iter().enumerate().map(|(index, feed)| port(index, feed, None));
    let behind =
        solution.antenna_feeds().iter().enumerate().filter(|&(index, feed)| *feed != solution.feeds()[index]);
    let mut figures = SolverFigures::default();
    (figures.method, figures.unknowns, figures.gain) = (solution.method().name(), solution.unknowns(), gain);
    figures.ports = own.chain(behind.map(|(index, feed)| port(index, feed, Some(index)))).collect();
    figures.gain_error_db = gain.and(solution.error_estimate()).map(|estimate| estimate.gain_db);
    figures
}

/// The estimated error of a port's impedance at `feed`, which is its own or that at the antenna. A helper's network only
/// inverts the impedance, so both have the same relative error.
pub(crate) fn error(solution: &Solution, port: usize, feed: &FeedState) -> Option<f64> {
    let (error, own) = (solution.error_estimate()?.impedances[port]?, &solution.feeds()[port]);
    if feed == own {
        Some(error)
    } else {
        Some(error * feed.impedance()?.norm() / own.impedance()?.norm()).filter(|error| error.is_finite())
    }
}

impl Source for AtAntenna {
    forward_source!(|this| this.0; wave, bounds, extent, domain, fields, fields_at, far_field, far_fields, far_field_grid,
        elements, loss_power, input_power, warnings);

    fn ports(&self) -> Vec<Port> {
        let mut ports = self.0.ports();
        for ((port, own), feed) in ports.iter_mut().zip(self.0.feeds()).zip(self.0.antenna_feeds()) {
            if let Some(piece) = (own != feed).then(|| self.0.segments().nth(feed.segment)).flatten() {
                (port.position, port.current) = (piece.segment.centre(), feed.current);
            }
        }
        ports
    }

    fn port_impedances(&self, incident: Option<&dyn Source>, tolerance: Tolerance) -> Result<Vec<Impedance>> {
        match incident {
            None => Ok(self.0.antenna_feeds().iter().map(impedance).collect()),
            Some(_) if self.0.feeds() == self.0.antenna_feeds() => {
                self.0.port_impedances(incident, tolerance)
            }
            Some(_) => Ok(vec![Impedance::default(); self.0.feeds().len()]),
        }
    }
}
