//! Each closed form against the integral of its current in 70 digits, from tables/closed_forms.py.

use std::f64::consts::FRAC_1_PI;

use poynting_antennas::{
    Aperture, ApertureTaper, Conductor, Dipole, HertzianDipole, Loop, MagneticDipole, Monopole, RoundWire,
    SmallLoop, VerticalOverGround,
};
use poynting_green::nalgebra::DVector;
use poynting_green::{Complex64, Direction, Error, Result, Source, Tolerance, Vector, Wave};

use crate::Catalogue;
use crate::setting::{lossy, vacuum, worst};

const TABLE: &str = include_str!("../../tables/closed_forms.tsv");

pub(super) fn register(catalogue: &mut Catalogue) {
    let rows =
        || TABLE.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('\t'));
    let mut quantities: Vec<_> = rows().map(|row| row.0).collect();
    quantities.sort_unstable();
    quantities.dedup();
    for quantity in quantities {
        catalogue.reference("the integral of its current", quantity, LIMIT, move || {
            worst(rows().filter(|row| row.0 == quantity).map(|row| error(quantity, row.1)))
        });
    }
}

const LIMIT: f64 = 1e-9;

/// The relative error of a row. A row past the limit is an error, so that it is named.
fn error(quantity: &str, row: &str) -> Result<f64> {
    let unreadable = || Error::invalid(format!("cannot read the row {row}"));
    let numbers = |text: &str| text.split(' ').map(|word| word.parse().map_err(|_| unreadable())).collect();
    let [medium, given, values] = row.split('\t').collect::<Vec<_>>()[..] else { return Err(unreadable()) };
    let (arguments, values): (Result<Vec<f64>>, Result<Vec<f64>>) = (numbers(given), numbers(values));
    let expected: Vec<_> = values?.chunks(2).map(|parts| Complex64::new(parts[0], parts[1])).collect();
    let wave = if medium == "lossy" { lossy()? } else { vacuum()? };
    let (subject, kind) = quantity.split_once(' ').ok_or_else(unreadable)?;
    let found = compute(wave, subject, kind, &arguments?)?;

    // E and H are judged apart, as are resistance and reactance, since one may be far the smaller.
    let error = match kind {
        "field" => worst([0..3, 3..6].map(|part| Ok(relative(&found[part.clone()], &expected[part]))))?,
        "pattern" => relative(&found, &expected),
        _ => {
            let parts = |(a, b): (&Complex64, &Complex64)| [(a.re, b.re), (a.im, b.im)];
            let pairs = found.iter().zip(&expected).flat_map(parts);
            worst(pairs.map(|(a, b)| Ok(relative(&[a.into()], &[b.into()]))))?
        }
    };
    if error <= LIMIT {
        Ok(error)
    } else {
        Err(Error::invalid(format!("off by {error:.1e} in {medium} at {given}")))
    }
}

/// Where the value is zero by symmetry, only zero will do.
fn relative(found: &[Complex64], expected: &[Complex64]) -> f64 {
    let [found, expected] = [found, expected].map(DVector::from_column_slice);
    if found == expected { 0.0 } else { (found - &expected).norm() / expected.norm() }
}

fn antenna(wave: Wave, subject: &str, size: f64) -> Result<Box<dyn Source>> {
    let taper = if subject.starts_with("cosine") { ApertureTaper::Cosine } else { ApertureTaper::Uniform };
    Ok(match subject.trim_start_matches("uniform-").trim_start_matches("cosine-") {
        "hertzian" => Box::new(HertzianDipole::new(wave, size)?),
        "magnetic" => Box::new(MagneticDipole::new(wave, size)?),
        "small-loop" => Box::new(SmallLoop::new(wave, (size * FRAC_1_PI).sqrt(), 1)?),
        "dipole" => Box::new(Dipole::new(wave, size)?),
        "monopole" => Box::new(Monopole::new(wave, size)?),
        "loop" => Box::new(Loop::new(wave, size, 1)?),
        "rectangle" => Box::new(Aperture::rectangular(wave, size, 0.5 * size)?.with_taper(taper)),
        "circle" => Box::new(Aperture::circular(wave, size)?.with_taper(taper)),
        _ => return Err(Error::invalid(format!("the table names an unknown antenna, {subject}"))),
    })
}

fn compute(wave: Wave, subject: &str, kind: &str, arguments: &[f64]) -> Result<Vec<Complex64>> {
    let tolerance = Tolerance::DEFAULT;
    Ok(match (subject, kind, arguments) {
        (_, "field", &[size, x, y, z]) => {
            let fields = antenna(wave, subject, size)?.fields(Vector::new(x, y, z), tolerance)?.value;
            fields.electric.iter().chain(&fields.magnetic).copied().collect()
        }
        (_, "pattern", &[size, theta, phi]) => {
            let far =
                antenna(wave, subject, size)?.far_field(Direction::from_radians(theta, phi)?, tolerance)?;
            vec![far.value.theta, far.value.phi]
        }
        ("dipole", _, &[length, radius]) => {
            let impedance =
                Dipole::new(wave, length)?.with_wire(RoundWire::new(radius)?)?.self_impedance()?;
            vec![impedance.complex().unwrap_or(f64::NAN.into())]
        }
        ("mutual", _, &[length, apart, shift]) => {
            let dipole = Dipole::new(wave, length)?;
            vec![dipole.mutual_impedance(&dipole.clone().at([apart, 0.0, shift])?, tolerance)?]
        }
        ("over-ground", _, &[height]) => {
            let dipole = VerticalOverGround::new(wave, 1.0, height)?;
            vec![dipole.radiation_resistance().into(), dipole.directivity().into()]
        }
        ("round-wire", _, &[radius]) => {
            vec![Conductor::new(5.8e7)?.wire_impedance(wave.frequency(), radius)?]
        }
        _ => return Err(Error::invalid(format!("the table has an unknown row, {subject} {kind}"))),
    })
}
