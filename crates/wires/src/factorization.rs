//! From a model to its currents: the method's factors first, and then the circuit at the gaps.

use std::collections::BTreeSet;
use std::fmt;

use poynting_green::{Diagnostic, Error, Frequency, Result};

use crate::circuit::Circuit;
use crate::galerkin;
use crate::matrix::Threads;
use crate::method::Method;
use crate::model::Model;
use crate::nec2::{self, check_limits};
use crate::response::Response;
use crate::solution::Solution;
use crate::structure::checks;

/// A model's matrix at one frequency, filled and factored, to be used for many excitations.
///
/// The matrix depends on the wires, the loads, the ground and the kernel. It does not depend on the feeds, the
/// networks or the plane waves, so those may change from one solution to the next. For N segments, the factors
/// take time as N³ and hold 16 N² bytes, while each further solution takes time as N².
///
/// The Galerkin method makes its mesh for the gaps and the drive of the model that is factored. So the feeds and
/// networks must stay on the same segments, and another drive comes with its own error estimate, which may be larger.
///
/// ```
/// use poynting_green::Frequency;
/// use poynting_wires::{Feed, Model, Wire};
///
/// let mut wire = Model::new();
/// wire.add_wire(Wire::straight([0.0, 0.0, -0.49], [0.0, 0.0, 0.49], 1e-3, 21)?)?;
/// let factors = wire.factorize(Frequency::from_megahertz(146.0)?)?;
///
/// // The resistance rises as the feed moves away from the centre.
/// let mut resistances = Vec::new();
/// for segment in [10, 7, 4] {
///     let mut fed = wire.clone();
///     fed.add_feed(segment, Feed::voltage(1.0)?)?;
///     resistances.push(factors.solve(&fed)?.feeds()[0].impedance().unwrap().re);
/// }
/// assert!(resistances.is_sorted());
/// # Ok::<(), poynting_green::Error>(())
/// ```
pub struct Factorization {
    model: Model,
    frequency: Frequency,
    factors: Factors,
}

enum Factors {
    Nec2(Box<nec2::Factors>),
    Galerkin(Box<galerkin::Factors>),
}

impl fmt::Debug for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Factorization")
            .field("frequency", &self.frequency())
            .field("segments", &self.model.segments().len())
            .finish_non_exhaustive()
    }
}

impl Factorization {
    /// The frequency.
    pub const fn frequency(&self) -> Frequency {
        self.frequency
    }

    /// Whether these are the factors of `model`: whether it has the same segments, loads, ground, method and kernel as
    /// the model that was factored. Under the Galerkin method the accuracy and the gaps count in place of the kernel.
    pub fn fits(&self, model: &Model) -> bool {
        self.difference(model).is_none()
    }

    /// The currents of a model that the factors [fit](Self::fits), with its own feeds, networks and plane waves.
    /// They are those of [`Model::solve`] to rounding, or under the Galerkin method within their error estimate.
    pub fn solve(&self, model: &Model) -> Result<Solution> {
        if let Some(part) = self.difference(model) {
            return Err(Error::invalid(format!(
                "the model differs in its {part} from the one that was factored; factorize it again"
            )));
        }
        model.structure.check_excitation()?;
        // The diagnostics name the wires as this model does, which may have other labels and lines.
        match &self.factors {
            Factors::Nec2(factors) => {
                model.solve_with(factors, check_limits(&*model.mesh()?, self.frequency)?, Threads::All)
            }
            Factors::Galerkin(factors) => {
                galerkin::Problem::for_any_drive(&model.structure, model.target())?.solve_with(factors)
            }
        }
    }

    fn difference(&self, model: &Model) -> Option<&'static str> {
        let (own, is_nec2) = (&self.model, model.method() == Method::Nec2);
        let gaps = |model: &Model| BTreeSet::from_iter(model.structure.gaps());
        let parts = [
            ("segments", own.segments() == model.segments()),
            ("loads", own.loads() == model.loads()),
            ("ground", own.ground() == model.ground()),
            ("method", own.method() == model.method()),
            ("kernel", !is_nec2 || own.kernel() == model.kernel()),
            ("accuracy", is_nec2 || own.accuracy() == model.accuracy()),
            ("gaps", is_nec2 || gaps(own) == gaps(model)),
        ];
        parts.into_iter().find(|(_, is_same)| !is_same).map(|(part, _)| part)
    }
}

impl Model {
    /// The currents at one frequency.
    pub fn solve(&self, frequency: Frequency) -> Result<Solution> {
        self.solve_on(frequency, Threads::All)
    }

    /// Does the costly part of solving, and keeps it for any feeds, networks and plane waves. Under NEC-2's
    /// method the model need have none of those yet.
    pub fn factorize(&self, frequency: Frequency) -> Result<Factorization> {
        let factors = match self.method() {
            Method::Nec2 => {
                let mesh = self.mesh()?;
                check_limits(&mesh, frequency)?;
                Factors::Nec2(Box::new(nec2::Factors::new(
                    &self.structure,
                    mesh,
                    frequency,
                    &[],
                    (Threads::All, &self.listener),
                )?))
            }
            Method::Galerkin => Factors::Galerkin(
                galerkin::Problem::for_any_drive(&self.structure, self.target())?
                    .factorize(frequency)?
                    .into(),
            ),
        };
        Ok(Factorization { model: self.clone(), frequency, factors })
    }

    pub(crate) fn solve_on(&self, frequency: Frequency, threads: Threads) -> Result<Solution> {
        if self.method() == Method::Galerkin {
            return galerkin::Problem::new(&self.structure, self.target())?.solve(frequency);
        }
        let mesh = self.mesh()?;
        self.structure.check_excitation()?;
        let diagnostics = check_limits(&mesh, frequency)?;
        let factors = nec2::Factors::new(
            &self.structure,
            mesh,
            frequency,
            &self.structure.gaps(),
            (threads, &self.listener),
        )?;
        self.solve_with(&factors, diagnostics, threads)
    }

    pub(crate) fn solve_with(
        &self,
        factors: &nec2::Factors,
        diagnostics: Vec<Diagnostic>,
        threads: Threads,
    ) -> Result<Solution> {
        self.adopt(
            factors.respond(&self.structure.gaps(), &self.structure.plane_waves, threads)?,
            diagnostics,
        )
    }

    /// The solution that a response of NEC-2's method makes.
    pub(crate) fn adopt(&self, response: Response, mut diagnostics: Vec<Diagnostic>) -> Result<Solution> {
        diagnostics.extend(checks::of_feeds(&self.mesh()?.topology, &self.structure));
        Solution::new(&self.structure, Circuit::new(&self.structure, response.wave), response, diagnostics)
    }
}
