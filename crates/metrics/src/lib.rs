#![doc = include_str!("../README.md")]

mod budget;
#[cfg(feature = "approx")]
mod compare;
mod flux;
mod link;
mod pattern;
mod polarization;
mod ports;
mod regions;
mod report;
mod solver;
mod span;

pub use budget::PowerBudget;
pub use flux::{complex_power, dissipated_power, surface_loss};
pub use link::{
    decibels, effective_area, effective_length, field_strength, friis, mismatch_factor, open_circuit_voltage,
    polarization_loss, standing_wave_ratio,
};
pub use pattern::{Beamwidths, Pattern, Peak};
#[doc(hidden)]
pub use polarization::Ellipses;
pub use polarization::{CircularComponents, Ludwig3, Polarization, Sense};
#[doc(hidden)]
pub use ports::check_port_count;
pub use regions::{Regions, phase_error};
pub use report::{Report, Scattering};
pub use solver::{SolvedPort, SolverFigures};
pub use span::{diameter, diameter_about};

#[doc(hidden)]
pub use pattern::{rough_radiated_power, source_tolerance};
pub use poynting_green as green;
pub use poynting_integrate::{Conductor, Surface};
