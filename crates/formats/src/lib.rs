#![doc = include_str!("../README.md")]

#[cfg(feature = "approx")]
mod compare;
#[cfg(feature = "decks")]
mod deck;
mod error;
mod export;
mod imported;
mod pattern;
mod quantity;
mod scene;
mod steps;
mod table;
mod text;
mod values;

#[cfg(feature = "decks")]
pub use deck::{Deck, Run, Symbol};
pub use error::ReadError;
pub use export::{FarFieldGrid, msi_diagnostics, write_msi, write_partial_msi, write_sph, write_touchstone};
pub use imported::Imported;
pub use pattern::{PatternFile, PatternFormat};
pub use quantity::Quantity;
pub use scene::Scene;
#[doc(hidden)]
pub use scene::highest_grating_lobe;
pub use steps::Steps;
#[doc(hidden)]
pub use table::RowMaker;
pub use table::{Column, FieldFile, FieldRow, PatternRow, PatternScale, Row, SweepRow, Table, TableWriter};
pub use text::decode;
pub use values::Values;

pub use poynting_equivalence as equivalence;
pub use poynting_green as green;
