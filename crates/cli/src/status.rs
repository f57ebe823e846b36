/// The command's exit status.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Done = 0,
    /// An audit failed, or a design misses a requirement.
    Failed = 1,
    BadInput = 2,
    /// An audit could not decide.
    Undecided = 3,
}
