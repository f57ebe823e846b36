//! Every check of the workspace, in one catalogue. `cargo xtask verify` and `cargo test` both run it.
//!
//! To add checks, write a file with a `register(&mut Catalogue)` in the folder of their kind, and call it
//! from that folder's `mod.rs`.

mod catalogue;
mod numerical;
mod setting;

pub use catalogue::{Catalogue, Entry};

/// Every check.
pub fn catalogue() -> Catalogue {
    let mut catalogue = Catalogue::default();
    numerical::register(&mut catalogue);
    catalogue
}
