//! The fields of sources in the soil, by the same laws as those over it.

use poynting_antennas::Dipole;
use poynting_green::{Element, Error, Result, Source, Tolerance, Vector, Wave};
use poynting_ground::{InSoil, OverSoil};
use poynting_integrate::Currents;

use super::soil::{SOILS, against_table, at, curl_residual, element, far_residual, medium, miss};
use crate::Catalogue;
use crate::setting::{tilt, vacuum, worst};

pub(crate) fn register(catalogue: &mut Catalogue) {
    type Law = fn([f64; 3]) -> Result<f64>;
    let laws: [(&str, f64, Law); 4] = [
        ("Maxwell's equations above and in the ground", 9e-11, maxwell),
        ("the interface conditions", 4e-11, interface),
        ("reciprocity across the surface and within the soil", 7e-12, reciprocity),
        ("the near field tends to the far field", 1e-4, far_limit),
    ];
    for (name, soil) in SOILS {
        for (law, limit, residual) in laws {
            catalogue
                .numerical(law, &format!("elements in {name}"), limit, move || residual(soil))
                .covers("ground::InSoil");
        }
    }
    catalogue.numerical("εr → 1, σ → 0 gives free space", "elements in soil", 1e-6, like_air);
    catalogue.numerical("a deep source gives the unbounded medium", "elements in soil", 2e-13, deep);
    catalogue.reference("Sommerfeld fields from mpmath", "elements in soil", 1e-9, || {
        against_table(include_str!("../../tables/buried.tsv"), |alone, soil| {
            Ok(Box::new(InSoil::new(alone, soil)?))
        })
    });
    catalogue.source("a tilted dipole in average soil", || {
        InSoil::new(Dipole::new(vacuum()?, 0.05)?.along(tilt()?).at([0.1, 0.0, -0.06])?, medium(SOILS[1].1)?)
    });
}

fn buried(soil: [f64; 3], element: Element) -> Result<InSoil<Currents>> {
    InSoil::new(Currents::new(vacuum()?, [element])?, medium(soil)?)
}

fn wave_in(soil: [f64; 3]) -> Result<Wave> {
    Wave::new(vacuum()?.frequency(), medium(soil)?)
}

/// The distance over which the soil's wave changes.
fn radian(soil: [f64; 3]) -> Result<f64> {
    Ok(wave_in(soil)?.wavenumber().norm().recip())
}

fn maxwell(soil: [f64; 3]) -> Result<f64> {
    let (radian, tolerance) = (radian(soil)?, Tolerance::new(1e-12)?);
    let source = buried(soil, element([0.0, 0.0, -0.8 * radian]))?;
    let sides = [([0.3, -0.2, 0.02], vacuum()?), ([2.0 * radian, radian, -0.5 * radian], wave_in(soil)?)];
    worst(
        sides
            .map(|(point, wave)| curl_residual(|point| source.fields(point.into(), tolerance), point, &wave)),
    )
}

/// Tangential E and H, and normal εE and μH, are the same on both sides.
fn interface(soil: [f64; 3]) -> Result<f64> {
    let (radian, tolerance) = (radian(soil)?, Tolerance::new(1e-12)?);
    worst([(0.01, 0.0), (0.01, 0.5), (1.0, 2.0), (3.0, 0.1), (0.2, 60.0)].map(|(depth, range)| {
        let source = buried(soil, element([0.0, 0.0, -depth * radian]))?;
        let side = |z| source.fields(Vector::new(0.6 * range, -0.8 * range, z) * radian, tolerance);
        let (mut above, below) = (side(0.0)?.value, side(-1e-18)?.value);
        above.electric.z *= vacuum()?.permittivity() / wave_in(soil)?.permittivity();
        above.magnetic.z /= soil[1];
        Ok(miss(above, below, &wave_in(soil)?))
    }))
}

fn reciprocity(soil: [f64; 3]) -> Result<f64> {
    let a = element([0.0, 0.0, -0.7 * radian(soil)?]);
    let other = |place: [f64; 3]| Element::new(place, a.magnetic.unscale(300.0), a.electric.scale(200.0));
    let on = |source: Element, test: Element| {
        let field = if source.position.z < 0.0 {
            at(&buried(soil, source)?, test.position)?
        } else {
            let over = OverSoil::new(Currents::new(vacuum()?, [source])?, medium(soil)?)?;
            over.fields_in_soil(test.position, Tolerance::DEFAULT)?.value
        };
        Ok::<_, Error>(test.reaction(&field))
    };
    let others = [other([0.7, 0.4, 0.3]), other([0.2, -0.1, -1.5 * radian(soil)?])];
    worst(others.map(|b| Ok((on(a, b)? / on(b, a)? - 1.0).norm())))
}

fn far_limit(soil: [f64; 3]) -> Result<f64> {
    far_residual(&buried(soil, element([0.1, 0.0, -radian(soil)?]))?)
}

/// It is off by the contrast.
fn like_air() -> Result<f64> {
    let source = buried([1.0 + 1e-7, 1.0, 1e-9], element([0.0, 0.0, -0.1]))?;
    worst([0.05, -0.25].map(|z| {
        let point = Vector::new(0.4, 0.3, z);
        Ok(miss(at(&source, point)?, at(source.inner(), point)?, &source.wave()))
    }))
}

/// The way to the surface and back is 30 nepers.
fn deep() -> Result<f64> {
    worst([SOILS[1].1, SOILS[2].1, SOILS[4].1].map(|soil| {
        let wave = wave_in(soil)?;
        let source = element([0.0, 0.0, 15.0 / wave.wavenumber().im]);
        let point = source.position + Vector::new(1.0, -2.0, 0.5) * radian(soil)?;
        Ok(miss(at(&buried(soil, source)?, point)?, source.fields(&wave, point)?, &wave))
    }))
}
