//! The program of a user who picks two crates.

use poynting_antennas::Dipole;
use poynting_antennas::green::{Error, Frequency, Tolerance, Wave};
use poynting_metrics::Pattern;

fn main() -> Result<(), Error> {
    let dipole = Dipole::new(Wave::free_space(Frequency::from_wavelength(1.0)?), 0.5)?;
    let directivity = Pattern::new(dipole, Tolerance::DEFAULT)?.peak()?.directivity;
    assert!((directivity - 1.640922).abs() < 1e-6);
    Ok(())
}
