//! From residuals to a verdict.

use poynting_green::{Error, Result, Vector};

use crate::{Check, CheckKind, Spread, Status};

/// A relative residual, and how much of it the check's own error could explain.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    /// Where it was taken, unless it belongs to the whole source.
    point: Option<Vector>,
    residual: f64,
    doubt: f64,
}

impl Reading {
    /// A residual and its doubt, both relative to `scale`.
    pub(super) fn new(
        point: impl Into<Option<Vector>>,
        residual: f64,
        doubt: f64,
        scale: f64,
    ) -> Result<Self> {
        if scale == 0.0 && residual == 0.0 {
            return Err(Error::Unavailable("the field is zero".into()));
        }
        Ok(Self { point: point.into(), residual: residual / scale, doubt: doubt / scale })
    }

    /// A field that is not finite fails, whatever its doubt is.
    fn status(&self, limit: f64) -> Status {
        if self.residual <= limit {
            Status::Pass
        } else if self.residual.is_finite() && self.residual <= limit + self.doubt {
            Status::Inconclusive
        } else {
            Status::Fail
        }
    }
}

/// One reading that fails is a failure. Otherwise over half must pass, since rounding swamps those in a
/// deep null.
pub(super) fn judge(
    name: &str,
    subject: &str,
    limit: f64,
    readings: impl IntoIterator<Item = Result<Reading>>,
) -> Check {
    let readings: Vec<_> = readings.into_iter().collect();
    let (mut judged, doubtful): (Vec<&Reading>, Vec<_>) =
        readings.iter().flatten().partition(|reading| reading.status(limit) != Status::Inconclusive);
    let why = match readings.iter().find_map(|reading| reading.as_ref().err()) {
        Some(error) => error.to_string(),
        None => "the check's own error is as large as the residual".to_owned(),
    };
    let (left_out, fails) = (readings.len() - judged.len(), judged.iter().any(|r| !(r.residual <= limit)));
    let is_decided = fails || judged.len() > left_out;
    if !is_decided {
        judged.extend(doubtful);
    }
    let Some(worst) = judged.iter().map(|reading| reading.residual.abs()).max_by(f64::total_cmp) else {
        return Check::undecided(name, subject, limit, why);
    };
    let check = Check::measured(name, subject, CheckKind::Numerical, worst, limit);
    if !worst.is_finite() {
        return check.with_detail("the field is not finite");
    }
    let spread = Spread::of(judged.iter().filter_map(|reading| Some((reading.point?, reading.residual))));
    let check =
        Check { spread, status: if is_decided { check.status } else { Status::Inconclusive }, ..check };
    match (left_out, readings.len()) {
        (0, _) => check,
        (_, 1) => check.with_detail(why),
        (_, all) => check.with_detail(format!("{left_out} of {all} points are not judged: {why}")),
    }
}
