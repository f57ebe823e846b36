use std::fmt;

use poynting_green::units::significant;

use crate::{Check, Status};

/// The findings of an audit. It displays as a table.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Audit {
    /// Whether every check passed.
    pub passed: bool,
    /// The worst status of any check.
    pub status: Status,
    /// The checks.
    pub checks: Vec<Check>,
    /// Each usual mistake that would explain a failure, a sentence each.
    pub hints: Vec<String>,
    /// The checks that do not apply to this subject, each with its reason.
    pub skipped: Vec<String>,
    /// For fields that were sampled, how accurate they are: the relative residual that 99% of the nodes stay within, in
    /// every law. It includes the error of the audit's own differences.
    pub data_error: Option<f64>,
}

impl Audit {
    /// Sums up some checks. With none, nothing is decided.
    #[doc(hidden)]
    pub fn new(checks: Vec<Check>, hints: Vec<String>, skipped: Vec<String>) -> Self {
        let status = checks.iter().map(|check| check.status).max().unwrap_or(Status::Inconclusive);
        Self { passed: status == Status::Pass, status, checks, hints, skipped, data_error: None }
    }

    fn count(&self, status: Status) -> usize {
        self.checks.iter().filter(|check| check.status == status).count()
    }
}

fn write_row(
    f: &mut fmt::Formatter<'_>,
    width: usize,
    name: &str,
    status: &str,
    cells: [&str; 5],
) -> fmt::Result {
    let numbers: String = cells.iter().map(|cell| format!(" {cell:>9}")).collect();
    writeln!(f, "{}", format!("  {name:width$}  {status:12}{numbers}").trim_end())
}

fn write_check(f: &mut fmt::Formatter<'_>, width: usize, check: &Check) -> fmt::Result {
    let spread = check.spread;
    let cells = [
        check.residual,
        Some(check.limit),
        spread.map(|spread| spread.median),
        spread.map(|spread| spread.percentile_99),
        spread.map(|spread| spread.worst),
    ]
    .map(|cell| match cell {
        None => String::new(),
        Some(0.0) => "0".to_owned(),
        Some(value) => format!("{value:.1e}"),
    });
    write_row(f, width, &check.name, &check.status.to_string(), cells.each_ref().map(String::as_str))?;
    if let Some(at) = spread.map(|spread| spread.worst_point).filter(|_| check.status != Status::Pass) {
        writeln!(f, "      worst at ({:.4e}, {:.4e}, {:.4e})", at.x, at.y, at.z)?;
    }
    check.detail.iter().try_for_each(|detail| writeln!(f, "      {detail}"))
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.checks.iter().map(|check| check.name.chars().count()).fold(5, usize::max);
        write_row(f, width, "check", "status", ["residual", "limit", "median", "99%", "worst"])?;
        for group in self.checks.chunk_by(|a, b| a.subject == b.subject) {
            writeln!(f, "{}", group[0].subject)?;
            group.iter().try_for_each(|check| write_check(f, width, check))?;
        }
        writeln!(f)?;
        self.skipped.iter().try_for_each(|skipped| writeln!(f, "skipped: {skipped}"))?;
        if let Some(error) = self.data_error {
            writeln!(
                f,
                "error of the data: the fields obey the laws to an accuracy of {}%",
                significant(100.0 * error, 2)
            )?;
        }
        self.hints.iter().try_for_each(|hint| writeln!(f, "hint: {hint}"))?;
        let [passed, undecided, failed] =
            [Status::Pass, Status::Inconclusive, Status::Fail].map(|status| self.count(status));
        write!(f, "{}: {passed} passed, {failed} failed, {undecided} inconclusive", self.status)
    }
}
