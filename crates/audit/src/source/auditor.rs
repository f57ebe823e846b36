use poynting_green::{Error, Estimate, Fields, Result, Source, Tolerance, Vector, Wave};

use super::probes::Probes;
use super::readings::{self, Reading};
use crate::Check;

/// One audit in progress.
pub(super) struct Auditor<'a> {
    pub(super) source: &'a dyn Source,
    pub(super) wave: Wave,
    pub(super) subject: &'a str,
    pub(super) is_over_interface: bool,
    /// Whether it offers its field in the soil, as a source does that lies there.
    pub(super) is_buried: bool,
    /// The greatest relative residual of a check that compares exact values.
    pub(super) limit: f64,
    /// What the source is asked for.
    pub(super) tolerance: Tolerance,
    pub(super) probes: Probes<'a>,
    pub(super) checks: Vec<Check>,
    pub(super) skipped: Vec<String>,
}

impl Auditor<'_> {
    /// 1/|k|: the distance over which a wave changes.
    pub(super) fn radian(&self) -> f64 {
        self.wave.wavenumber().norm().recip()
    }

    /// The fields at each group of points, from one batch. A point that fails loses only its group.
    pub(super) fn fields_in_groups(&self, groups: &[Vec<Vector>]) -> Vec<Result<Vec<Estimate<Fields>>>> {
        let mut results = self.source.fields_at(&groups.concat(), self.tolerance).into_iter();
        let missing = || Err(Error::invalid("the source gave fewer fields than there are points"));
        let mut next = |_| results.next().unwrap_or_else(missing);
        groups
            .iter()
            .map(|group| group.iter().map(&mut next).collect::<Vec<_>>().into_iter().collect())
            .collect()
    }

    pub(super) fn record(
        &mut self,
        name: &str,
        limit: f64,
        readings: impl IntoIterator<Item = Result<Reading>>,
    ) {
        self.checks.push(readings::judge(name, self.subject, limit, readings));
    }

    pub(super) fn skip(&mut self, name: &str, why: &str) {
        self.skipped.push(format!("{name}: {why}"));
    }
}
