#![doc = include_str!("../README.md")]

mod antenna;
mod balance;
mod cancellable;
mod columns;
mod deck;
mod designs;
mod document;
mod error;
mod field_table;
mod figures;
mod following;
mod frequencies;
mod given;
mod imports;
mod limits;
mod optimize;
mod options;
mod outline;
mod partial;
mod pattern_table;
mod points;
mod progress;
mod radiation;
mod second_opinion;
mod subject;
mod sweep;
mod sweep_tasks;
mod symbols;
mod terminals;

pub use antenna::Antenna;
pub use columns::{PatternColumn, SweepColumn};
pub use error::{Error, ErrorKind, Excerpt, Result};
pub use field_table::FieldTable;
pub use figures::report_json;
pub use optimize::{Goal, OptimizedFigure, OptimizedSymbol, Optimum, Requirement, SweepFigure, optimum_json};
pub use options::Options;
pub use outline::Outline;
pub use partial::PartialRadiation;
pub use pattern_table::PatternTable;
pub use points::Points;
pub use progress::{Progress, SearchProgress};
pub use radiation::{CurrentTable, Radiation};
pub use subject::{SampledFields, Subject};
pub use sweep::{PortSweep, Resonance, Sweep};

#[doc(hidden)]
pub use {
    designs::Designs, document::SavedFiles, figures::report_figures, given::GivenSource, outline::WirePiece,
    progress::TimeSpent,
};

pub use poynting_audit as audit;
pub use poynting_equivalence as equivalence;
pub use poynting_formats as formats;
pub use poynting_green as green;
pub use poynting_metrics as metrics;
pub use poynting_wires as wires;
