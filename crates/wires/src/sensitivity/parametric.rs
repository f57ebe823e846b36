//! A model as a function of some parameters.

use poynting_green::{Error, Frequency, Result, check, parallel};

use super::derivatives::{Sensitivities, Step};
use crate::galerkin;
use crate::matrix::Threads;
use crate::method::Method;
use crate::model::Model;
use crate::nec2::{Variations, check_limits};
use crate::structure::Structure;

/// NEC-2's matrix is smooth to rounding, so one step of this share of a parameter's scale gives seven digits.
const NEC2_STEPS: [f64; 2] = [0.0, 1e-7];

/// The Galerkin method's integrals are less smooth. A longer step to each side gives as many digits.
const GALERKIN_STEPS: [f64; 2] = [-1e-5, 1e-5];

/// One of the numbers that a [`ParametricModel`] is built from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    value: f64,
    scale: f64,
}

impl Parameter {
    /// A parameter of this value. Its scale is its own size, or 1 if it is zero.
    pub fn new(value: f64) -> Self {
        Self { value, scale: if value == 0.0 { 1.0 } else { value.abs() } }
    }

    /// Gives the size of a large change in it, to within a factor of a hundred. A parameter near zero needs this.
    #[must_use]
    pub const fn with_scale(self, scale: f64) -> Self {
        Self { scale, ..self }
    }
}

/// A model that is built from some parameters, for the derivatives of its figures by them.
///
/// A parameter may move wires, and may change radii, loads, networks, feeds and soil. It must keep the number of segments,
/// and what is attached to each. Wires that are joined stay joined.
///
/// ```
/// use poynting_green::Frequency;
/// use poynting_wires::{Feed, Model, Parameter, ParametricModel, Wire};
///
/// let dipole = ParametricModel::new(&[Parameter::new(0.49)], |values| {
///     let mut model = Model::new();
///     model.add_wire(Wire::straight([0.0, 0.0, -values[0]], [0.0, 0.0, values[0]], 1e-3, 21)?)?;
///     model.add_feed(10, Feed::voltage(1.0)?)?;
///     Ok(model)
/// })?;
///
/// // A millimetre more on each arm adds about 2 Ω of reactance.
/// let per_metre = dipole.sensitivities(Frequency::from_megahertz(146.0)?)?.impedance(0)?[0];
/// assert!((per_metre.im / 1000.0 - 2.0).abs() < 0.5);
/// # Ok::<(), poynting_green::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ParametricModel {
    model: Model,
    steps: Vec<Step>,
}

impl ParametricModel {
    /// `build` makes the model from a value for each parameter. It is called for their own values, and for values close by.
    pub fn new(parameters: &[Parameter], build: impl Fn(&[f64]) -> Result<Model> + Sync) -> Result<Self> {
        let values = parameters.iter().map(|parameter| check::finite("a parameter", parameter.value));
        let values = values.collect::<Result<Vec<_>>>()?;
        let model = build(&values)?;
        if !model.plane_waves().is_empty() {
            return Err(Error::Unavailable("a model under a plane wave has no derivatives".into()));
        }
        let shares = if model.method() == Method::Nec2 { NEC2_STEPS } else { GALERKIN_STEPS };
        let step = |index: usize| {
            // The scale of a value far from zero must leave digits for the step.
            let scale = check::positive("a parameter's scale", parameters[index].scale)?
                .max(1e-2 * values[index].abs());
            let ends = shares.map(|share| values[index] + share * scale);
            let [from, to] = ends.map(|value| {
                if value == values[index] {
                    return Ok(model.structure.clone());
                }
                let mut varied = values.clone();
                varied[index] = value;
                let structure = build(&varied)?.structure;
                match difference(&model.structure, &structure) {
                    Some(part) => Err(Error::Unavailable(format!(
                        "parameter {} changes {part}, so the figures have no derivative by it",
                        index + 1
                    ))),
                    None => Ok(structure),
                }
            });
            Ok(Step { structures: [from?, to?], length: ends[1] - ends[0] })
        };
        let steps = parallel::map_range(values.len(), step).into_iter().collect::<Result<_>>()?;
        Ok(Self { model, steps })
    }

    /// The model at the parameters' own values.
    pub const fn model(&self) -> &Model {
        &self.model
    }

    /// Solves the model by its method, and prepares the derivatives. Under NEC-2's method this takes three times the memory of a
    /// solution.
    pub fn sensitivities(&self, frequency: Frequency) -> Result<Sensitivities<'_>> {
        let (model, structure) = (&self.model, &self.model.structure);
        if model.method() == Method::Galerkin {
            let steps: Vec<_> = self.steps.iter().map(|step| step.structures.each_ref()).collect();
            let (solution, factors, changes) =
                galerkin::solve_and_vary(structure, model.target(), &steps, frequency)?;
            return Sensitivities::new(solution, Box::new(factors), &self.steps, changes);
        }
        let (mesh, limit) = (model.mesh()?, model.memory_limit().unwrap_or(usize::MAX));
        check::within_limit(
            "the memory for the derivatives, in bytes,",
            3.0 * model.memory() as f64,
            limit as f64,
        )?;
        structure.check_excitation()?;
        let diagnostics = check_limits(&mesh, frequency)?;
        let varied: Vec<_> = self.steps.iter().map(|step| &step.structures[1]).collect();
        let variations = Variations::new(structure, mesh, &varied, frequency, &model.listener)?;
        let solution = model.solve_with(&variations.factors, diagnostics, Threads::All)?;
        let changes = variations.changes(&solution.state()?.0)?;
        Sensitivities::new(solution, Box::new(variations.factors), &self.steps, changes)
    }
}

/// What two structures differ in, that no small step could lead from one to the other.
fn difference(own: &Structure, other: &Structure) -> Option<&'static str> {
    let loaded =
        |structure: &Structure| Vec::from_iter(structure.loads.iter().map(|(range, _)| range.clone()));
    let ends = |structure: &Structure| Vec::from_iter(structure.networks.iter().map(|&(ends, _)| ends));
    let parts = [
        ("the number of segments", own.wires.ranges().eq(other.wires.ranges())),
        ("the place of a feed or a network", own.gaps() == other.gaps() && ends(own) == ends(other)),
        ("the place of a load", loaded(own) == loaded(other)),
        ("whether there is a ground", own.ground.is_some() == other.ground.is_some()),
    ];
    parts.into_iter().find(|(_, is_same)| !is_same).map(|(part, _)| part)
}
