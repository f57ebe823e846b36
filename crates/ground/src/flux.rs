//! The power that flows down into the soil. By Parseval's theorem it is the sum of the fluxes of the plane waves that
//! the surface transmits, so it owes nothing to the input power or to the pattern.

use std::f64::consts::PI;

use poynting_green::{
    Boundary, Complex64, Domain, Element, Error, Estimate, Interval, Result, RigidMotion, Sampling, Source,
    Sphere, Tolerance, Vector, Wave, check, parallel,
};
use poynting_numerics::quadrature::{Values, bandlimit};

use crate::contrast::Contrast;
use crate::formula::transmission;
use crate::hankel::Path;
use crate::plane_waves::{BLOCK, azimuths, level_waves, sums};
use crate::spectral::Spectral;

/// The most pairs of an element and a plane wave for one who asks for nothing else: about a minute.
pub(crate) const MOST_TERMS: f64 = 2e11;

/// The nepers of decay for which the plane waves are followed. The flux of each grows as λ², so what lies beyond x
/// nepers is about x²e^{-x}/2 of the whole. This x, found by one step of iteration, leaves about half the tolerance.
fn nepers_followed(tolerance: f64) -> f64 {
    let nepers = -tolerance.ln();
    nepers + 2.0 * (nepers + 5.0).ln()
}

/// Setting up one azimuth and squaring its sums take about as long as adding so many elements.
const AZIMUTH_IN_ELEMENTS: f64 = 50.0;

/// The power in watts that flows from a source into the soil behind its plane. It is refused if it takes more than
/// `most_terms` pairs of an element and a plane wave.
pub fn ground_loss(source: &dyn Source, tolerance: Tolerance, most_terms: f64) -> Result<Estimate<f64>> {
    let Domain::HalfSpace { plane, boundary: Boundary::Interface { wavenumber, impedance } } =
        source.domain()
    else {
        return Ok(Estimate::exact(0.0));
    };
    let wave = source.wave();
    let (index, ratio) = (wavenumber / wave.wavenumber(), impedance / wave.impedance());
    // Rounding must not turn a material without loss into one with gain.
    let passive = |material: Complex64| Complex64::new(material.re, material.im.min(0.0));
    let contrast = Contrast { epsilon: passive(index / ratio), mu: passive(index * ratio) };
    let upright = RigidMotion::aligning_z(plane.normal()).inverse();
    let to_local = upright.then(&RigidMotion::translation([0.0, 0.0, -plane.offset()])?);

    // The cut must be fine against the currents' height, which only a cut can tell.
    let mut sampling = Sampling::new(tolerance.tightened(0.1)).without_soil();
    loop {
        let mut elements: Vec<_> =
            source.elements(sampling)?.iter().map(|element| element.moved(&to_local)).collect();
        elements.sort_by(|a, b| a.position.z.total_cmp(&b.position.z));
        let Some(spectrum) = Spectrum::new(&wave, contrast, &elements, tolerance)? else {
            return Ok(Estimate::exact(0.0));
        };
        check::within_limit("the number of terms in the flux into the soil", spectrum.terms(), most_terms)?;
        let to_image = spectrum.path.heights.min / spectrum.k;
        if sampling.clearance().is_some_and(|clearance| clearance <= to_image) {
            return spectrum.flux();
        }
        // With this margin, the next cut seldom finds a current that is lower still.
        sampling = sampling.with_clearance(0.8 * to_image);
    }
}

/// The plane waves that some elements above z = 0 send down.
struct Spectrum<'a> {
    /// The lowest first.
    elements: &'a [Element],
    k: f64,
    eta: f64,
    path: Path,
    /// The elements' places about their middle.
    places: Vec<Vector>,
    /// The width of the first so many elements, times k.
    widths: Vec<f64>,
    /// The greatest λ that reaches the ground.
    end: f64,
    tolerance: f64,
}

impl<'a> Spectrum<'a> {
    fn new(
        wave: &Wave,
        contrast: Contrast,
        elements: &'a [Element],
        tolerance: Tolerance,
    ) -> Result<Option<Self>> {
        let (k, eta, tolerance) = (wave.wavenumber().re, wave.impedance().re, tolerance.value());
        let Some(heights) = Interval::enclosing(elements.iter().map(|element| 2.0 * k * element.position.z))
        else {
            return Ok(None);
        };
        if !(heights.min > 0.0) {
            return Err(Error::Unavailable("some of the source's currents are not above the soil".into()));
        }
        let footprint = Sphere::enclosing(elements.iter().map(|element| element.position.xy().push(0.0)))?;
        let place = |element: &Element| element.position - footprint.centre();
        let path = Path::in_air(contrast, 2.0 * k * footprint.radius(), heights);
        let end = (nepers_followed(tolerance) / heights.min).hypot(1.0);
        let widen = |[low, high]: &mut [Vector; 2], element: &Element| {
            (*low, *high) = (low.inf(&element.position), high.sup(&element.position));
            Some((k * (*high - *low).xy().norm()).min(path.rho))
        };
        let widths = elements.iter().scan([elements[0].position; 2], widen).collect();
        Ok(Some(Self {
            elements,
            k,
            eta,
            path,
            places: elements.iter().map(place).collect(),
            widths,
            end,
            tolerance,
        }))
    }

    /// How many elements are low enough to matter beside the lowest, and the degree of their waves in azimuth.
    fn reach(&self, lambda: f64) -> (usize, usize) {
        let decay = self.k * (lambda * lambda - 1.0).max(0.0).sqrt();
        let nepers = |element: &Element| decay * (element.position.z - self.elements[0].position.z);
        let count =
            self.elements.partition_point(|element| nepers(element) <= nepers_followed(self.tolerance));
        (count, 3 + bandlimit(lambda * self.widths[count - 1], 0.01 * self.tolerance))
    }

    /// About how many pairs of an element and a plane wave the flux takes.
    fn terms(&self) -> f64 {
        const SAMPLES: u32 = 16;
        let at_sample = |i| {
            let (count, degree) = self.reach(self.end * (f64::from(i) + 0.5) / f64::from(SAMPLES));
            (count as f64 + AZIMUTH_IN_ELEMENTS) * degree.max(BLOCK) as f64
        };
        // The adaptive rule takes about four wavenumbers for each radian of phase, and some hundreds at least.
        4.0 * (self.end * self.path.rho + 100.0) * (0..SAMPLES).map(at_sample).sum::<f64>()
            / f64::from(SAMPLES)
    }

    fn flux(&self) -> Result<Estimate<f64>> {
        let flux = self.path.power(self.end, self.tolerance, |at| self.density(at))?;
        let unit = self.eta * self.k * self.k / (16.0 * PI);
        Ok(Estimate::new(check::representable("the ground loss", unit * flux.value)?, unit * flux.error))
    }

    /// The flux of the waves with one horizontal wavenumber, as a mean over their azimuths.
    fn density(&self, at: Spectral) -> f64 {
        let Spectral { lambda, above, below } = at;
        let (count, degree) = self.reach(lambda);
        let blocks = degree.div_ceil(BLOCK);
        let arrived = |element: &Element| element.scaled(at.rise(self.k * element.position.z));
        let elements: Vec<_> = self.elements[..count].iter().map(arrived).collect();
        let powers = parallel::map_range(blocks, |block| {
            let azimuths = azimuths(block, blocks);
            let (waves, currents) =
                (level_waves(self.k * lambda, &azimuths), self.places.iter().zip(&elements));
            let electric = sums(&waves, currents.clone().map(|(&place, element)| (place, element.electric)));
            let magnetic = sums(&waves, currents.map(|(&place, element)| (place, element.magnetic)));
            let mut powers = [0.0; 2];
            for (i, [cos, sin]) in azimuths.into_iter().enumerate() {
                // The polarisations of the wave that goes down.
                let level = Values::<3>::new((-sin).into(), cos.into(), Complex64::ZERO);
                let tilted = Values::<3>::new(
                    Complex64::I * above * cos,
                    Complex64::I * above * sin,
                    (-lambda).into(),
                );
                powers[0] += (tilted.dot(&electric[i]) + level.dot(&magnetic[i]) / self.eta).norm_sqr();
                powers[1] += (level.dot(&electric[i]) - tilted.dot(&magnetic[i]) / self.eta).norm_sqr();
            }
            powers
        });
        let flux = |polarisation: usize, material: Complex64| {
            let mean = powers.iter().map(|pair| pair[polarisation]).sum::<f64>() / (blocks * BLOCK) as f64;
            mean * (transmission(material, above, below) / above).norm_sqr() * (below / material).im
        };
        lambda * (flux(0, self.path.contrast.epsilon) + flux(1, self.path.contrast.mu))
    }
}
