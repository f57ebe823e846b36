//! The audit of every source that is built from prescribed currents.

use poynting_antennas::{
    Aperture, ApertureTaper, CurrentShape, Dipole, HertzianDipole, Loop, MagneticDipole, Monopole, Polyline,
    ShortDipole, SmallLoop,
};
use poynting_green::{
    Complex64, Direction, Element, Frequency, Medium, Plane, RealVectorExt, Result, RigidMotion, Source,
    Vector, Wave,
};
use poynting_integrate::{Cuboid, Currents, Curve, LineCurrent, Surface, SurfaceCurrent, VolumeCurrent};
use poynting_theorems::{Array, Dual, Image, Layout, Mirrored, Placed, Scaled, Superposition, Taper, Wall};

use crate::Catalogue;
use crate::setting::{PLACE, lossy, tilt, vacuum};

pub(super) fn register(catalogue: &mut Catalogue) {
    antennas(catalogue);
    currents(catalogue);
    wrappers(catalogue);
    extremes(catalogue);
}

/// Audits a source in free space and in a lossy medium.
fn in_both_media<S: Source>(
    catalogue: &mut Catalogue,
    subject: &str,
    covers: &'static str,
    build: impl Fn(Wave) -> Result<S> + Copy + Send + Sync + 'static,
) {
    catalogue.source(subject, move || build(vacuum()?)).covers(covers);
    catalogue.source(&format!("{subject}, lossy medium"), move || build(lossy()?));
}

const BENT: [[f64; 3]; 4] = [[0.0, 0.0, 0.1], [0.1, 0.0, 0.4], [0.4, 0.2, 0.5], [0.3, 0.5, 0.2]];

fn antennas(catalogue: &mut Catalogue) {
    in_both_media(catalogue, "Hertzian dipole", "antennas::HertzianDipole", |wave| {
        HertzianDipole::new(wave, 0.01)?.along(tilt()?).at(PLACE)
    });
    in_both_media(catalogue, "magnetic dipole", "antennas::MagneticDipole", |wave| {
        MagneticDipole::new(wave, 0.01)?.along(tilt()?).at(PLACE)
    });
    in_both_media(catalogue, "short dipole", "antennas::ShortDipole", |wave| {
        ShortDipole::new(wave, 0.05)?.with_current(Complex64::new(2.0, -1.0))
    });
    in_both_media(catalogue, "small loop", "antennas::SmallLoop", |wave| {
        SmallLoop::new(wave, 0.005, 3)?.along(tilt()?).at(PLACE)
    });
    in_both_media(catalogue, "dipole", "antennas::Dipole", |wave| {
        Dipole::new(wave, 0.7)?.along(tilt()?).at(PLACE)
    });
    in_both_media(catalogue, "monopole", "antennas::Monopole", |wave| Monopole::new(wave, 0.3));
    in_both_media(catalogue, "loop", "antennas::Loop", |wave| {
        Loop::new(wave, 0.3, 2)?.along(tilt()?).at(PLACE)
    });
    for (name, shape) in [
        ("uniform", CurrentShape::Uniform),
        ("triangular", CurrentShape::Triangular),
        ("sinusoidal", CurrentShape::Sinusoidal),
        ("travelling", CurrentShape::Travelling),
    ] {
        in_both_media(catalogue, &format!("{name} wire"), "antennas::Polyline", move |wave| {
            Polyline::new(wave, BENT, shape)
        });
    }
    for (name, taper, medium) in [
        ("uniform {} aperture", ApertureTaper::Uniform, vacuum as fn() -> Result<Wave>),
        ("cosine {} aperture, lossy medium", ApertureTaper::Cosine, lossy),
    ] {
        catalogue
            .source(&name.replace("{}", "rectangular"), move || {
                Ok(Aperture::rectangular(medium()?, 0.7, 0.4)?.with_taper(taper).along(tilt()?))
            })
            .covers("antennas::Aperture");
        catalogue.source(&name.replace("{}", "circular"), move || {
            Aperture::circular(medium()?, 0.3)?.with_taper(taper).at(PLACE)
        });
    }
}

/// A helix of electric and magnetic elements.
pub(crate) fn helix(wave: Wave, count: u32) -> Result<Currents> {
    let element = |index: u32| {
        let t = f64::from(index) / f64::from(count);
        let ((sin, cos), phase) = ((9.0 * t).sin_cos(), Complex64::cis(-5.0 * t));
        let position = [0.2 * cos, 0.2 * sin, 0.2 + 0.6 * t];
        Element::new(
            position,
            Vector::new(-sin, cos, 0.3).times(phase),
            Vector::new(cos, 0.5, sin).times(200.0 * phase),
        )
    };
    Currents::new(wave, (0..count).map(element))
}

fn currents(catalogue: &mut Catalogue) {
    in_both_media(catalogue, "table of currents", "integrate::Currents", |wave| helix(wave, 1000));
    in_both_media(catalogue, "line current", "integrate::LineCurrent", |wave| {
        let curve = Curve::new(|t| [0.2 * (5.0 * t).cos(), 0.2 * (5.0 * t).sin(), 0.3 * t]);
        LineCurrent::magnetic(wave, curve, |t| Complex64::cis(-4.0 * t))
    });
    in_both_media(catalogue, "surface current", "integrate::SurfaceCurrent", |wave| {
        let saddle = Surface::patch(|u, v| [0.3 * u, 0.2 * v, 0.1 * u * v])?;
        SurfaceCurrent::electric(wave, saddle, |at| Vector::new(1.0, at.x, at.y).times(Complex64::cis(at.x)))
    });
    in_both_media(catalogue, "volume current", "integrate::VolumeCurrent", |wave| {
        let cuboid = Cuboid::between([0.0; 3], [0.1, 0.15, 0.05])?;
        VolumeCurrent::electric(wave, cuboid, |at| Vector::new(at.y, 0.1, -at.x).to_complex())
    });
}

fn wrappers(catalogue: &mut Catalogue) {
    let slanted = || {
        Ok::<_, poynting_green::Error>(Plane::new([0.1, 0.0, -0.4], Direction::from_degrees(20.0, 70.0)?)?)
    };
    in_both_media(catalogue, "dual", "theorems::Dual", |wave| {
        Ok(Dual::new(Dipole::new(wave, 0.6)?.at(PLACE)?))
    });
    in_both_media(catalogue, "scaled", "theorems::Scaled", |wave| {
        Scaled::new(helix(wave, 5)?, Complex64::new(-2.0, 3.0))
    });
    in_both_media(catalogue, "placed", "theorems::Placed", |wave| {
        let motion = RigidMotion::rotation(tilt()?, 1.0)?.then(&RigidMotion::translation(PLACE)?);
        Ok(Placed::new(Image::new(helix(wave, 5)?, Plane::GROUND, Wall::Electric)?, motion))
    });
    for (name, wall) in [("electric", Wall::Electric), ("magnetic", Wall::Magnetic)] {
        in_both_media(catalogue, &format!("image in a tilted {name} wall"), "theorems::Image", move |wave| {
            Image::new(helix(wave, 5)?, slanted()?, wall)
        });
    }
    in_both_media(catalogue, "image alone", "theorems::Mirrored", move |wave| {
        Ok(Mirrored::new(helix(wave, 5)?, slanted()?, Wall::Magnetic))
    });
    in_both_media(catalogue, "dual of a grounded monopole", "", |wave| {
        Ok(Dual::new(Image::new(Monopole::new(wave, 0.25)?, Plane::GROUND, Wall::Electric)?))
    });
    in_both_media(catalogue, "superposition", "theorems::Superposition", |wave| {
        let parts: [Box<dyn Source>; 2] =
            [Box::new(Dipole::new(wave, 0.5)?), Box::new(SmallLoop::new(wave, 0.01, 90)?.at(PLACE)?)];
        Superposition::new(parts)
    });
    in_both_media(catalogue, "steered array", "theorems::Array", |wave| {
        let layout = Layout::grid([4, 2, 1], [0.4, 0.3, 0.0], Taper::chebyshev(-30.0)?)?;
        Array::new(Dipole::new(wave, 0.5)?, layout.steered(&wave, tilt()?))
    });
}

/// Sizes and media in which a careless formula cancels, or a careless audit would blame rounding.
fn extremes(catalogue: &mut Catalogue) {
    catalogue.source("dipole of 1e-6 λ", || Dipole::new(vacuum()?, 1e-6));
    catalogue.source("dipole of 100 λ", || Ok(Dipole::new(vacuum()?, 100.0)?.along(tilt()?)));
    catalogue.source("loop of 1e-5 λ", || Loop::new(vacuum()?, 1e-5, 1));
    catalogue.source("dipole 1000 λ from the origin", || Dipole::new(vacuum()?, 0.5)?.at(PLACE * 1e3));
    catalogue.source("dipole in sea water", || {
        Dipole::new(Wave::new(Frequency::from_megahertz(1.0)?, Medium::new(81.0, 1.0, 4.0)?)?, 4.0)
    });
    catalogue.source("Hertzian dipole in a plasma", || {
        HertzianDipole::new(Wave::new(Frequency::from_wavelength(1.0)?, Medium::new(-4.0, 1.0, 0.0)?)?, 0.01)
    });
    catalogue.source("horizontal dipole 1e-4 λ over a conductor", || {
        let dipole = HertzianDipole::new(vacuum()?, 1e-5)?.along(Direction::X).at([0.0, 0.0, 1e-4])?;
        Image::new(dipole, Plane::GROUND, Wall::Electric)
    });
    catalogue.source("binomial array", || {
        Array::new(HertzianDipole::new(vacuum()?, 0.01)?, Layout::line(16, [0.5, 0.0, 0.0], Taper::BINOMIAL)?)
    });
}
