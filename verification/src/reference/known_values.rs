//! Known figures, each of which stands for a kind of fault. λ is 1 m and currents are 1 A, unless stated.

use std::f64::consts::{PI, TAU};

use poynting_antennas::{
    Conductor, CurrentShape, Dipole, HertzianDipole, MagneticDipole, Monopole, Polyline, ShortDipole,
    SmallLoop, VerticalOverGround,
};
use poynting_audit::CheckKind;
use poynting_green::{
    Complex64, Direction, Element, Error, Frequency, Medium, Plane, Result, Source, SourceExt, Tolerance,
    Wave,
};
use poynting_integrate::Currents;
use poynting_metrics::{Pattern, Polarization, Report, Sense, field_strength};
use poynting_theorems::{Image, Scaled, Wall};

use crate::Catalogue;
use crate::setting::{tilt, vacuum};

/// What a figure is, its value here, and the known one as it is printed.
type Figure = (&'static str, f64, &'static str);

/// Each figure must round to the known one. The residual is in units of its last digit.
fn known(catalogue: &mut Catalogue, subject: &str, figures: fn() -> Result<Vec<Figure>>) {
    catalogue.add(CheckKind::Reference, "known value", subject, move |entry| {
        let check = |(name, found, printed): Figure| {
            let expected: f64 = printed.parse().unwrap_or(f64::NAN);
            let decimals = printed.split_once('.').map_or(0, |parts| parts.1.len());
            let mut check = entry.check((found - expected).abs() * 10_f64.powi(decimals as i32), 0.5);
            check.name = format!("{name} = {printed}");
            check
        };
        Ok(figures()?.into_iter().map(check).collect())
    });
}

/// A claim, as a figure that is 1 when it is true.
fn holds(name: &'static str, claim: bool) -> Figure {
    (name, f64::from(u8::from(claim)), "1")
}

fn pattern<S: Source>(source: S) -> Result<Pattern<S>> {
    Pattern::new(source, Tolerance::DEFAULT)
}

fn grounded<S: Source>(source: S) -> Result<Image<S>> {
    Image::new(source, Plane::GROUND, Wall::Electric)
}

fn resistance(source: impl Source) -> Result<f64> {
    Ok(Report::new(&source, Tolerance::DEFAULT)?.radiation_resistance.unwrap_or(f64::NAN))
}

fn degrees(angle: Option<f64>) -> f64 {
    angle.map_or(f64::NAN, f64::to_degrees)
}

pub(super) fn register(catalogue: &mut Catalogue) {
    half_wave_dipole(catalogue);
    media(catalogue);
    small_antennas(catalogue);
    over_ground(catalogue);
    known(catalogue, "uniform line of 100 λ", || {
        let line = || Polyline::new(vacuum()?, [[0.0, 0.0, -50.0], [0.0, 0.0, 50.0]], CurrentShape::Uniform);
        let upright = pattern(line()?)?;
        Ok(vec![
            ("D", upright.peak()?.directivity, "200.4061"),
            ("beamwidth in degrees", degrees(upright.beamwidths()?.elevation), "0.507574"),
            ("D when tilted", pattern(line()?.along(tilt()?))?.peak()?.directivity, "200.4061"),
        ])
    });
    known(catalogue, "crossed dipoles", || {
        let ellipse = |y: f64, towards| {
            let moment = [Complex64::ONE, Complex64::new(0.0, y), Complex64::ZERO];
            let source = Currents::new(vacuum()?, [Element::electric([0.0; 3], moment)])?;
            Polarization::of(source.far_field(towards, Tolerance::DEFAULT)?.value).ok_or(Error::NoRadiation)
        };
        Ok(vec![
            holds("x̂ − jŷ is right-hand towards +z", ellipse(-1.0, Direction::Z)?.sense == Sense::Right),
            holds("and left-hand towards −z", ellipse(-1.0, -Direction::Z)?.sense == Sense::Left),
            ("axial ratio of x̂ − j1e-9ŷ", ellipse(-1e-9, Direction::Z)?.axial_ratio, "1000000000"),
        ])
    });
    known(catalogue, "copper wire of 50 µm at 100 kHz", || {
        let (copper, frequency) = (Conductor::new(5.8e7)?, Frequency::from_hertz(1e5)?);
        Ok(vec![
            ("R in Ω/m", copper.wire_impedance(frequency, 50e-6)?.re, "2.19539"),
            ("by the skin formula", copper.surface_resistance(frequency) / (TAU * 50e-6), "0.2626"),
        ])
    });
}

fn half_wave_dipole(catalogue: &mut Catalogue) {
    known(catalogue, "half-wave dipole", || {
        let dipole = Dipole::new(vacuum()?, 0.5)?;
        let (upright, level) = (pattern(&dipole)?, pattern(dipole.clone().along(Direction::Y))?);
        let impedance = dipole.self_impedance()?.complex().unwrap_or(f64::NAN.into());
        let (on_axis, is_on) = ([0.0, 0.0, 0.5], |error| matches!(error, Error::OnSource(_)));
        Ok(vec![
            ("power in W", upright.radiated_power().value, "36.5395"),
            ("R in Ω", impedance.re, "73.0790"),
            ("X in Ω", impedance.im, "42.5151"),
            ("D", upright.peak()?.directivity, "1.640922"),
            ("E at 1 km in mV/m", 1e3 * dipole.electric_field([1e3, 0.0, 0.0])?.norm(), "59.958"),
            ("Re Ez on the axis", dipole.electric_field(on_axis)?.z.re, "-79.94466"),
            ("Im Ez on the axis", dipole.electric_field(on_axis)?.z.im, "0.00000"),
            holds("H is zero on the axis", dipole.magnetic_field(on_axis)?.norm() == 0.0),
            ("2πρHφ by the wire", TAU * 1e-6 * dipole.magnetic_field([1e-6, 0.0, 0.1])?.y.re, "0.809017"),
            holds(
                "a point on the wire is an error",
                dipole.magnetic_field([0.0, 0.0, 0.1]).is_err_and(is_on),
            ),
            ("beamwidth across φ = 0", degrees(level.beamwidths()?.azimuth), "78.0777"),
            holds("a circular cut has no beamwidth", upright.beamwidths()?.azimuth.is_none()),
        ])
    });
}

fn media(catalogue: &mut Catalogue) {
    known(catalogue, "lossy media", || {
        let wave = |megahertz, permittivity, conductivity| {
            Wave::new(Frequency::from_megahertz(megahertz)?, Medium::new(permittivity, 1.0, conductivity)?)
        };
        let field = HertzianDipole::new(wave(100.0, 4.0, 0.01)?, 1.0)?.electric_field([1.0, 0.0, 0.0])?.z;
        let (sea, plasma) = (wave(1.0, 81.0, 4.0)?.wavenumber(), wave(299.792458, -4.0, 0.0)?.wavenumber());
        Ok(vec![
            ("Re Ez of 1 A·m in soil", field.re, "25.36201"),
            ("Im Ez of 1 A·m in soil", field.im, "4.65834"),
            ("Re k in sea water", sea.re, "3.976074"),
            ("Im k in sea water", sea.im, "-3.971598"),
            ("Re k in a plasma", plasma.re, "0.000000000000"),
            ("Im k/π in a plasma", plasma.im / PI, "-4.000000000000"),
        ])
    });
}

fn small_antennas(catalogue: &mut Catalogue) {
    known(catalogue, "loop of 1 A·m²", || {
        let (wave, at) = (vacuum()?, [1.0, 0.0, 0.0]);
        let ring = SmallLoop::new(wave, PI.sqrt().recip(), 1)?.electric_field(at)?.y;
        let dipole = MagneticDipole::new(wave, 1.0)?.with_current(Complex64::new(0.0, 2367.066))?;
        Ok(vec![
            ("Re Ey", ring.re, "1183.533"),
            ("Im Ey", ring.im, "-188.365"),
            ("Re Ey for Kl = j2367.066", dipole.electric_field(at)?.y.re, "1183.533"),
            ("Im Ey for Kl = j2367.066", dipole.electric_field(at)?.y.im, "-188.365"),
        ])
    });
    known(catalogue, "dipoles of 0.1 λ", || {
        let (wave, short) = (vacuum()?, ShortDipole::new(vacuum()?, 0.1)?);
        let kilowatt = Scaled::new(&short, (1e3 / pattern(&short)?.radiated_power().value).sqrt())?;
        Ok(vec![
            ("R of a Hertzian one in Ω", resistance(HertzianDipole::new(wave, 0.1)?)?, "7.89022"),
            ("R of a short one in Ω", resistance(&short)?, "1.97256"),
            ("R of a sinusoidal one in Ω", resistance(Dipole::new(wave, 0.1)?)?, "1.99885"),
            ("mV/m of 1 kW at 10 km", 1e3 * kilowatt.electric_field([1e4, 0.0, 0.0])?.norm(), "29.99"),
            ("the same from the gain", 1e3 * field_strength(&wave, 1e3, 1.5, 1e4)?, "29.99"),
        ])
    });
}

fn over_ground(catalogue: &mut Catalogue) {
    known(catalogue, "quarter-wave monopole", || {
        let whip = grounded(Monopole::new(vacuum()?, 0.25)?)?;
        let below = whip.far_field(Direction::from_degrees(91.0, 0.0)?, Tolerance::DEFAULT)?.value.norm();
        Ok(vec![
            ("D in dBi", 10.0 * pattern(&whip)?.peak()?.directivity.log10(), "5.161"),
            ("R in Ω", resistance(&whip)?, "36.5395"),
            holds("no field below ground", below + whip.electric_field([0.3, 0.0, -0.1])?.norm() == 0.0),
        ])
    });
    known(catalogue, "Hertzian dipole over a conductor", || {
        let raised = |axis, height| {
            pattern(grounded(HertzianDipole::new(vacuum()?, 0.01)?.along(axis).at([0.0, 0.0, height])?)?)
        };
        let zenith = |phi| raised(Direction::X, 0.25)?.directivity(Direction::from_degrees(0.0, phi)?);
        let closed = |height| VerticalOverGround::new(vacuum()?, 0.01, height).map(|form| form.directivity());
        // The vertex of a parabola through three heights.
        let [low, middle, high] = [closed(0.45863)?, closed(0.45864)?, closed(0.45865)?];
        let best = 0.45864 + 0.5e-5 * (low - high) / (low - 2.0 * middle + high);
        Ok(vec![
            ("horizontal: D at the zenith, φ = 0", zenith(0.0)?, "5.208416"),
            ("horizontal: D at the zenith, φ = 77°", zenith(77.0)?, "5.208416"),
            ("vertical: D as kh → 0", raised(Direction::Z, 1e-9)?.peak()?.directivity, "3.000000000"),
            ("the same in closed form", closed(1e-9)?, "3.000000000"),
            ("vertical: the best height in λ", best, "0.458642"),
            ("vertical: D at that height", raised(Direction::Z, best)?.peak()?.directivity, "6.565779"),
            ("the same in closed form", closed(best)?, "6.565779"),
        ])
    });
}
