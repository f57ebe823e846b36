//! The fields over soil: the laws that fix them, their limits, and values from an independent integration.

use poynting_antennas::Dipole;
use poynting_green::coords::{Coordinates, Del};
use poynting_green::{
    Complex64, ComplexVector, Direction, Element, Error, Estimate, Fields, Frequency, Medium, Plane, Result,
    Source, Tolerance, Vector, Wave,
};
use poynting_ground::OverSoil;
use poynting_integrate::Currents;
use poynting_theorems::{Image, Wall};

use crate::Catalogue;
use crate::setting::{PLACE, tilt, vacuum, worst};

/// The moment that tables/sommerfeld.py uses.
pub(super) const MOMENT: [Complex64; 3] =
    [Complex64::new(0.6, 0.1), Complex64::new(-0.3, 0.5), Complex64::new(0.4, -0.7)];

/// εr, μr and σ. At 300 MHz the first three have the loss tangents that their names have at 2 to 14 MHz.
pub(super) const SOILS: [(&str, [f64; 3]); 5] = [
    ("dry sand", [3.0, 1.0, 0.002]),
    ("average soil", [13.0, 1.0, 0.1]),
    ("sea water", [81.0, 1.0, 800.0]),
    ("a lossless dielectric", [9.0, 1.0, 0.0]),
    ("magnetic soil", [5.0, 3.0, 0.05]),
];

pub(crate) fn register(catalogue: &mut Catalogue) {
    type Law = fn([f64; 3]) -> Result<f64>;
    let laws: [(&str, f64, Law); 4] = [
        ("Maxwell's equations above and in the ground", 4e-12, maxwell),
        ("the interface conditions", 4e-11, interface),
        ("reciprocity", 5e-12, reciprocity),
        ("the near field tends to the Fresnel far field", 1e-4, far_limit),
    ];
    for (name, soil) in SOILS {
        for (law, limit, residual) in laws {
            catalogue
                .numerical(law, &format!("elements over {name}"), limit, move || residual(soil))
                .covers("ground::OverSoil");
        }
    }
    // The first is off by the surface impedance, and the second by the contrast.
    catalogue.numerical("σ → ∞ gives the image", "elements over soil", 1e-6, || {
        limit([1.0, 1.0, 1e12], |alone| Ok(Box::new(Image::new(alone, Plane::GROUND, Wall::Electric)?)))
    });
    catalogue.numerical("εr → 1, σ → 0 gives free space", "elements over soil", 7e-7, || {
        limit([1.0 + 1e-7, 1.0, 1e-9], |alone| Ok(Box::new(alone)))
    });
    catalogue.reference("Sommerfeld fields from mpmath", "elements over soil", 3e-10, against_mpmath);
    catalogue
        .source("a tilted dipole over average soil", || {
            OverSoil::new(Dipole::new(vacuum()?, 0.5)?.along(tilt()?).at(PLACE)?, medium(SOILS[1].1)?)
        })
        .covers("ground::OverSoil");
}

pub(super) fn medium([permittivity, permeability, conductivity]: [f64; 3]) -> Result<Medium> {
    Medium::new(permittivity, permeability, conductivity)
}

/// Skewed electric and magnetic moments of like strength.
pub(super) fn element(position: [f64; 3]) -> Element {
    Element::new(position, MOMENT, ComplexVector::new(MOMENT[2], MOMENT[0].conj(), MOMENT[1]).scale(300.0))
}

fn over(soil: [f64; 3], element: Element) -> Result<OverSoil<Currents>> {
    OverSoil::new(Currents::new(vacuum()?, [element])?, medium(soil)?)
}

pub(super) fn at(source: &dyn Source, point: Vector) -> Result<Fields> {
    Ok(source.fields(point, Tolerance::DEFAULT)?.value)
}

pub(super) fn miss(found: Fields, expected: Fields, wave: &Wave) -> f64 {
    (found - expected).norm(wave) / expected.norm(wave)
}

fn maxwell(soil: [f64; 3]) -> Result<f64> {
    let (source, tolerance) = (over(soil, element([0.0, 0.0, 0.05]))?, Tolerance::new(1e-12)?);
    let below = source.half_space().soil_wave();
    let sides = [([0.3, -0.2, 0.02], source.wave()), ([0.1, 0.2, -0.5 / below.wavenumber().norm()], below)];
    worst(sides.map(|(point, wave)| {
        let fields = |point: [f64; 3]| {
            let side = if point[2] > 0.0 { OverSoil::fields } else { OverSoil::fields_in_soil };
            side(&source, Vector::from(point), tolerance)
        };
        curl_residual(fields, point, &wave)
    }))
}

/// How far the fields at a point are from what their curls make them.
pub(super) fn curl_residual(
    fields: impl Fn([f64; 3]) -> Result<Estimate<Fields>>,
    point: [f64; 3],
    wave: &Wave,
) -> Result<f64> {
    let nan = ComplexVector::repeat(f64::NAN.into());
    let fields = |point| fields(point).map_or(Fields::new(nan, nan), |found| found.value);
    let (del, jk) = (
        Del::new(Coordinates::Cartesian, 4e-3 / wave.wavenumber().norm())?,
        Complex64::I * wave.wavenumber(),
    );
    let curl_e = del.curl(|point| fields(point).electric, point)?.value;
    let curl_h = del.curl(|point| fields(point).magnetic, point)?.value;
    Ok(miss(
        Fields::new(curl_h * wave.impedance() / jk, -curl_e / (jk * wave.impedance())),
        fields(point),
        wave,
    ))
}

/// Tangential E and H, and normal εE and μH, are the same on both sides.
fn interface(soil: [f64; 3]) -> Result<f64> {
    worst([(1e-4, 0.0), (1e-4, 0.01), (0.0, 0.3), (0.4, 0.2), (0.02, 7.0)].map(|(height, range)| {
        let (source, point) =
            (over(soil, element([0.0, 0.0, height]))?, Vector::new(0.6 * range, -0.8 * range, 0.0));
        // The error of the normal part is multiplied by εr, which is 48,000 for sea water.
        let mut below = source.fields_in_soil(point, Tolerance::new(1e-12)?)?.value;
        below.electric.z *= source.half_space().soil_wave().permittivity() / source.wave().permittivity();
        below.magnetic.z *= soil[1];
        Ok(miss(below, at(&source, point)?, &source.wave()))
    }))
}

fn reciprocity(soil: [f64; 3]) -> Result<f64> {
    let a = element([0.0, 0.0, 0.01]);
    let b = Element::new([0.7, 0.4, 0.3], a.magnetic.unscale(300.0), a.electric.scale(200.0));
    let on = |source: Element, test: Element| {
        Ok::<_, Error>(test.reaction(&at(&over(soil, source)?, test.position)?))
    };
    Ok((on(a, b)? / on(b, a)? - 1.0).norm())
}

fn far_limit(soil: [f64; 3]) -> Result<f64> {
    far_residual(&over(soil, element([0.1, 0.0, 0.2]))?)
}

/// How far the pattern is from the limit of the near field.
pub(super) fn far_residual(source: &dyn Source) -> Result<f64> {
    worst([0.0, 30.0, 80.0].map(|theta| {
        let direction = Direction::from_degrees(theta, 25.0)?;
        let pattern = source.far_field(direction, Tolerance::DEFAULT)?.value.vector(direction);
        let scaled = |r: f64| at(source, direction.unit() * r).map(|fields| fields.electric.scale(r));
        // The remainder goes as 1/r, which two distances take out.
        Ok((scaled(600.0)?.scale(2.0) - scaled(300.0)? - pattern).norm() / pattern.norm())
    }))
}

fn limit(soil: [f64; 3], expected: fn(Currents) -> Result<Box<dyn Source>>) -> Result<f64> {
    let (source, point) = (over(soil, element([0.0, 0.0, 0.1]))?, Vector::new(0.4, 0.3, 0.05));
    Ok(miss(at(&source, point)?, at(&expected(source.inner().clone())?, point)?, &source.wave()))
}

fn against_mpmath() -> Result<f64> {
    against_table(include_str!("../../tables/sommerfeld.tsv"), |alone, soil| {
        Ok(Box::new(OverSoil::new(alone, soil)?))
    })
}

/// Compares with a table of what the surface adds, for the sources that `place` puts by the soil.
pub(super) fn against_table(
    table: &str,
    place: fn(Currents, Medium) -> Result<Box<dyn Source>>,
) -> Result<f64> {
    worst(table.lines().skip(1).flat_map(|line| {
        let row: Vec<f64> = line.split('\t').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
        [(Element::electric(Vector::zeros(), MOMENT), 6), (Element::magnetic(Vector::zeros(), MOMENT), 18)]
            .map(|(mut element, first)| {
                let wave = Wave::free_space(Frequency::from_megahertz(row[0])?);
                element.position.z = row[3] * wave.frequency().wavelength();
                let point = Vector::new(0.8 * row[5], 0.6 * row[5], row[4]) * wave.frequency().wavelength();
                let vector = |first: usize| {
                    ComplexVector::from_fn(|i, _| Complex64::new(row[first + 2 * i], row[first + 2 * i + 1]))
                };
                // The whole field, which near grazing is far smaller than its parts.
                let (soil, mut expected) =
                    (medium([row[1], 1.0, row[2]])?, Fields::new(vector(first), vector(first + 6)));
                let at_point = if point.z < 0.0 { Wave::new(wave.frequency(), soil)? } else { wave };
                if (point.z < 0.0) == (element.position.z < 0.0) {
                    expected += element.fields(&at_point, point)?;
                }
                Ok(miss(at(&*place(Currents::new(wave, [element])?, soil)?, point)?, expected, &at_point))
            })
    }))
}
