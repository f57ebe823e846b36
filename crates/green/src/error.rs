use poynting_coords::GeometryError;

use crate::{Complex64, Estimate, Fields, Vector};

/// The result of anything that can fail in the physics crates.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a field or a figure cannot be given. All the physics crates share this type.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is outside its range. The text names it.
    #[error("{0}")]
    InvalidInput(String),

    /// The field is singular at this point.
    #[error("the point ({}, {}, {}) lies on a source, where the field is infinite; move it off", .0.x, .0.y, .0.z)]
    OnSource(Vector),

    /// Sources built for different waves were combined.
    #[error("the sources differ in frequency or medium; build them all for one wave")]
    MismatchedWaves,

    /// A source reaches this many metres behind the plane that bounds its half-space.
    #[error("a source reaches {0:.3e} m behind the ground plane; raise it")]
    CrossesPlane(f64),

    /// The named far-field quantity has no meaning where the medium absorbs.
    #[error(
        "{0} does not exist in a lossy medium: the field decays exponentially, so the power through a sphere \
         depends on its radius; use the fields or the power through a given sphere"
    )]
    LossyMedium(&'static str),

    /// The source radiates nothing, so no figure can refer to its power.
    #[error("the source radiates no power, so it has no directivity or gain; check its currents")]
    NoRadiation,

    /// The budget ran out before the tolerance was met.
    #[error("{quantity} did not converge (estimated error {:.1e}); ask for a looser tolerance", best.error)]
    NotConverged {
        /// What was being computed.
        quantity: &'static str,
        /// The best value reached.
        best: Box<Estimate<BestValue>>,
    },

    /// The source or model does not offer what was asked. The text says why.
    #[error("{0}")]
    Unavailable(String),

    /// The work is past a stated limit, and was refused before it began.
    #[error("{quantity} would be {}, past the limit of {}", rounded(*requested), rounded(*limit))]
    TooLarge {
        /// What is limited.
        quantity: &'static str,
        /// The size asked for.
        requested: f64,
        /// The greatest size allowed.
        limit: f64,
    },

    /// A linear system has no unique solution. The text names the likely cause.
    #[error("{0}")]
    Singular(String),

    /// The named result is too large for `f64`.
    #[error("{0} is too large to represent; check the sizes, the currents and their units")]
    Overflow(&'static str),

    /// The work was stopped through a [`Cancellation`](crate::Cancellation).
    #[error("the work was cancelled")]
    Cancelled,
}

/// A size as people write it.
fn rounded(size: f64) -> String {
    if (1.0..1e9).contains(&size) {
        ((size * 100.0).round() / 100.0).to_string()
    } else {
        format!("{size:.2e}")
    }
}

/// What a computation had reached when its budget ran out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum BestValue {
    /// A real number, such as a power.
    Real(f64),
    /// A complex number, such as a reaction.
    Complex(Complex64),
    /// E and H at a point.
    Fields(Fields),
    /// The components of any other result.
    Components(Vec<Complex64>),
}

impl Error {
    /// An [`Error::InvalidInput`].
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::InvalidInput(message.into())
    }

    /// An [`Error::NotConverged`].
    pub fn not_converged(quantity: &'static str, best: BestValue, error: f64) -> Self {
        Self::NotConverged { quantity, best: Box::new(Estimate::new(best, error)) }
    }

    /// The same error, but naming `point` if it names one. Wrappers use it to speak in their caller's frame.
    #[doc(hidden)]
    #[must_use]
    pub fn at(self, point: Vector) -> Self {
        if matches!(self, Self::OnSource(_)) { Self::OnSource(point) } else { self }
    }
}

impl From<GeometryError> for Error {
    fn from(error: GeometryError) -> Self {
        Self::InvalidInput(error.to_string())
    }
}
