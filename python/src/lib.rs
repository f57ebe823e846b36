//! `poynting._native`, on which the Python package stands. It turns flat arrays into the library's types and back.
//!
//! The Python side checks types and shapes, and keeps what pickling needs. `_native.pyi` describes this module to it.

mod antenna;
mod arguments;
mod audit;
mod canonical;
mod designs;
mod exports;
mod failure;
mod figures;
mod function;
mod optimize;
mod pattern;
mod pool;
mod sampled;
mod source;
mod sweep;
mod theorems;
mod wires;

/// The compiled part of poynting. It has no stable interface.
#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        antenna::Antenna,
        audit::{audit, audit_grid, audit_staggered},
        canonical::{aperture, filament},
        designs::{check_designs, designs},
        exports::{currents_file, pattern_file, report_file},
        figures::link_figure,
        function::function,
        optimize::{optimize, sensitivities},
        pattern::{far_field, far_field_grid, pattern},
        pool::{set_threads, thread_count},
        sampled::{currents, expansion, planar_scan, sampled_pattern, surface},
        source::Source,
        sweep::{Sweep, port_sweep, sweep},
        theorems::{array, dual, grid_array, image, placed, scaled, soil, superposition},
        wires::{Structure, curve_length},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `poynting` command.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| poynting_cli::run(arguments))
    }
}
