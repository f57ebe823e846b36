//! A description into models.

use poynting_wires::{Method, Model, Wire};

use super::description::RunDescription;
use crate::error::{ReadError, Result};

/// A model with the wires and the method alone. Its clones share them.
pub(super) fn bare_model(wires: Vec<Wire>, method: Method) -> Result<Model> {
    let mut model = Model::new();
    model.set_method(method);
    for wire in wires {
        model.add_wire(wire)?;
    }
    Ok(model)
}

/// The model of one run. An error names the card whose part does not fit.
pub(super) fn model(bare: &Model, run: &RunDescription) -> Result<Model> {
    let on = |line: usize| move |error| ReadError::new(error).on_line(line);
    let mut model = bare.clone();
    model.set_kernel(run.kernel);
    model.set_ground(run.ground);
    for (line, (segments, load)) in &run.loads {
        model.add_load(segments.clone(), *load).map_err(on(*line))?;
    }
    for &(line, ([first, second], network)) in &run.networks {
        model.add_network(first, second, network).map_err(on(line))?;
    }
    for &(line, (segment, feed)) in &run.feeds {
        model.add_feed(segment, feed).map_err(on(line))?;
    }
    run.plane_wave.into_iter().for_each(|wave| model.add_plane_wave(wave));
    Ok(model)
}
