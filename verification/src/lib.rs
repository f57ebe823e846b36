//! Every check of the workspace, in one catalogue. `cargo xtask verify` and `cargo test` both run it.
//!
//! To add checks, write a file with a `register(&mut Catalogue)` in the folder of their kind, and call it
//! from that folder's `mod.rs`.

mod catalogue;
mod faults;
mod numerical;
mod proofs;
mod reference;
mod setting;

pub use catalogue::{Catalogue, Entry};

/// Every check.
pub fn catalogue() -> Catalogue {
    let mut catalogue = Catalogue::default();
    proofs::register(&mut catalogue);
    numerical::register(&mut catalogue);
    reference::register(&mut catalogue);
    faults::register(&mut catalogue);
    catalogue
}
