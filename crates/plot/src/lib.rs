#![doc = include_str!("../README.md")]

mod axes;
mod field;
mod geometry;
mod page;
mod panel;
mod pattern;
mod picture;
mod raster;
mod svg;
mod sweep;

pub use field::FieldView;
pub use geometry::geometry;
pub use page::{Page, Section, Stage};
pub use pattern::PatternView;
pub use picture::Picture;
pub use sweep::sweep;

pub use poynting_study as study;
