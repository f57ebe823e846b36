use poynting_green::Tolerance;

/// How [`audit`](crate::audit) names and samples a source.
#[derive(Clone, Debug, PartialEq)]
pub struct AuditOptions {
    pub(crate) subject: String,
    pub(crate) seed: u64,
    pub(crate) tolerance: Tolerance,
}

impl Default for AuditOptions {
    fn default() -> Self {
        Self { subject: "source".to_owned(), seed: 0, tolerance: Tolerance::DEFAULT }
    }
}

impl AuditOptions {
    /// Names the source in each check.
    #[must_use]
    pub fn with_subject(self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), ..self }
    }

    /// Draws other points. One seed always gives the same audit.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how accurate the source is held to be. Residuals may reach ten times the tolerance, within
    /// 1e-8 to 1e-3; over soil, from 1e-5.
    #[must_use]
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }
}
