//! The list of checks, and how each kind is run.

use std::fmt;

use poynting_algebra::{Expr, scope};
use poynting_audit::{Audit, AuditOptions, Check, CheckKind, audit};
use poynting_green::{Result, Source, parallel};

type Run = Box<dyn Fn(&Entry) -> Result<Vec<Check>> + Send + Sync>;

/// One or more checks that run together.
pub struct Entry {
    /// The law, or what is compared.
    pub name: String,
    /// What it is tested on.
    pub subject: String,
    /// What the checks rest on.
    pub kind: CheckKind,
    /// The sources and generic formulas that the entry vouches for, each as `crate::item`, such as
    /// `antennas::Dipole` or `green::dyadic`.
    pub covers: Vec<&'static str>,
    run: Run,
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.subject, self.name)
    }
}

impl Entry {
    /// Says what the entry vouches for, as names with spaces between them.
    pub fn covers(&mut self, items: &'static str) {
        self.covers.extend(items.split_whitespace());
    }

    /// Whether the name, the subject or the kind contains `filter`, in any letter case.
    pub fn matches(&self, filter: &str) -> bool {
        let kind = match self.kind {
            CheckKind::Symbolic => "symbolic",
            CheckKind::Reference => "reference",
            CheckKind::PlantedFault => "planted-fault",
            _ => "numerical",
        };
        [&self.name, &self.subject, kind]
            .iter()
            .any(|text| text.to_lowercase().contains(&filter.to_lowercase()))
    }

    /// A check with this entry's name, subject and kind.
    pub fn check(&self, residual: f64, limit: f64) -> Check {
        Check::measured(&self.name, &self.subject, self.kind, residual, limit)
    }

    /// The checks. An error is a failure.
    fn run(&self) -> Vec<Check> {
        (self.run)(self).unwrap_or_else(|error| vec![self.check(f64::NAN, 0.0).with_detail(error)])
    }
}

/// The number of residuals that are not zero, and the first of them in print.
pub(crate) fn unproved(residuals: impl Fn() -> Vec<Expr> + Send) -> (usize, Option<String>) {
    scope(move || {
        let residuals = residuals();
        assert!(!residuals.is_empty(), "a proof must claim something");
        let left: Vec<_> =
            residuals.into_iter().map(Expr::numerator).filter(|left| *left != Expr::ZERO).collect();
        (left.len(), left.first().map(Expr::to_string))
    })
}

/// A list of entries.
#[derive(Debug, Default)]
pub struct Catalogue {
    entries: Vec<Entry>,
}

impl Catalogue {
    /// Adds an entry that makes its own checks.
    pub fn add(
        &mut self,
        kind: CheckKind,
        name: &str,
        subject: &str,
        run: impl Fn(&Entry) -> Result<Vec<Check>> + Send + Sync + 'static,
    ) -> &mut Entry {
        let (name, subject) = (name.to_owned(), subject.to_owned());
        self.entries.push_mut(Entry { name, subject, kind, covers: Vec::new(), run: Box::new(run) })
    }

    /// Adds a proof that some expressions vanish identically. Its residual is the number that do not.
    pub fn proof(
        &mut self,
        name: &str,
        subject: &str,
        residuals: impl Fn() -> Vec<Expr> + Send + Sync + 'static,
    ) -> &mut Entry {
        self.add(CheckKind::Symbolic, name, subject, move |entry| {
            let (count, first) = unproved(&residuals);
            let check = entry.check(count as f64, 0.0);
            Ok(vec![match first {
                Some(left) => check.with_detail(format!("left over: {left}")),
                None => check,
            }])
        })
    }

    /// Adds the whole audit of a source.
    pub fn source<S: Source>(
        &mut self,
        subject: &str,
        build: impl Fn() -> Result<S> + Send + Sync + 'static,
    ) -> &mut Entry {
        self.add(CheckKind::Numerical, "audit", subject, move |entry| {
            Ok(audit(&build()?, AuditOptions::default().with_subject(&entry.subject))?.checks)
        })
    }

    /// Adds a law whose relative residual must be within a limit.
    pub fn numerical(
        &mut self,
        name: &str,
        subject: &str,
        limit: f64,
        residual: impl Fn() -> Result<f64> + Send + Sync + 'static,
    ) -> &mut Entry {
        self.add(CheckKind::Numerical, name, subject, move |entry| Ok(vec![entry.check(residual()?, limit)]))
    }

    /// Adds a comparison with independent values, whose relative error must be within a limit.
    pub fn reference(
        &mut self,
        name: &str,
        subject: &str,
        limit: f64,
        error: impl Fn() -> Result<f64> + Send + Sync + 'static,
    ) -> &mut Entry {
        self.add(CheckKind::Reference, name, subject, move |entry| Ok(vec![entry.check(error()?, limit)]))
    }

    /// The entries.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Runs the entries that `select` picks.
    pub fn run(&self, select: impl Fn(&Entry) -> bool) -> Audit {
        let chosen: Vec<_> = self.entries.iter().filter(|entry| select(entry)).collect();
        Audit::new(parallel::map(&chosen, |entry| entry.run()).concat(), Vec::new(), Vec::new())
    }
}
