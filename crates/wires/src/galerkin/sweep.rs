use super::problem::Problem;
use crate::solution::Solution;
use poynting_green::{Frequency, Result};
pub(crate) fn sweep<T: Send>(
    problem: &Problem,
    frequencies: &[Frequency],
    keep: impl Fn(Solution) -> Result<T> + Sync + Send,
) -> Vec<Result<T>> {
    frequencies.iter().map(|&f| keep(problem.solve(f)?)).collect()
}
