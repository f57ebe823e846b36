//! Solved wire models, audited like any other source.

use poynting_green::{Medium, Result};
use poynting_wires::{Feed, Ground, Load, Method, Model, Solution, Wire};

use crate::Catalogue;
use crate::setting::vacuum;

pub(crate) fn register(catalogue: &mut Catalogue) {
    for (method, name) in [(Method::Nec2, "solved wires"), (Method::Galerkin, "Galerkin wires")] {
        catalogue.source(name, move || solved(method, None)).covers("wires::Solution");
        catalogue.source(&format!("{name} over a perfect ground"), move || {
            solved(method, Some(Ground::perfect()))
        });
        catalogue.source(&format!("{name} over soil"), move || {
            solved(method, Some(Ground::soil(Medium::new(13.0, 1.0, 0.1)?)))
        });
    }
    catalogue.source("Galerkin wires into soil", grounded_mast);
}

/// A short mast on a sloping rod, fed just above the surface.
fn grounded_mast() -> Result<Solution> {
    let mut model = Model::new();
    model.set_method(Method::Galerkin);
    model.add_wire(Wire::straight([0.0; 3], [0.0, 0.0, 0.2], 1e-4, 9)?)?;
    model.add_wire(Wire::straight([0.0; 3], [0.02, 0.0, -0.03], 2e-4, 1)?)?;
    model.add_feed(0, Feed::voltage(1.0)?)?;
    model.set_accuracy(0.05)?;
    model.set_ground(Ground::soil(Medium::new(13.0, 1.0, 0.1)?));
    model.solve(vacuum()?.frequency())
}

/// A sloping, lossy dipole with a bent tip.
fn solved(method: Method, ground: Option<Ground>) -> Result<Solution> {
    let mut model = Model::new();
    model.set_method(method);
    let dipole = model.add_wire(Wire::straight([-0.2, 0.0, 0.3], [0.2, 0.05, 0.4], 1e-4, 15)?)?;
    model.add_wire(Wire::straight([0.2, 0.05, 0.4], [0.24, 0.1, 0.4], 1e-4, 3)?)?;
    model.add_feed(8, Feed::voltage(1.0)?)?;
    model.add_load(dipole, Load::conductor(poynting_wires::Conductor::new(1e7)?))?;
    model.set_ground(ground);
    model.solve(vacuum()?.frequency())
}
