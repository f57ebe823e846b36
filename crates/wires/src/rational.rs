//! Rational interpolation of a vector over frequency, in barycentric form (Antoulas and Anderson 1986).
//!
//! The interpolant passes through most of the samples, and its weights are those that fit the others best, as in the
//! AAA algorithm (Nakatsukasa et al. 2018). Every entry of the vector shares the same poles, so a resonance of any
//! part of the antenna shows, even where the ports hardly feel it.

use poynting_green::Complex64;
use poynting_green::nalgebra::{DMatrix, DVector};

/// One sample in so many is left out to be fitted. Each gives as many equations as the vector has entries.
const FITTED_EVERY: usize = 4;

/// Vectors at some frequencies, by their coordinates in an orthonormal basis of their own span.
#[derive(Debug, Default)]
pub(crate) struct Samples {
    places: Vec<f64>,
    basis: Vec<DVector<Complex64>>,
    coordinates: Vec<Vec<Complex64>>,
}

/// A rational function, as a weight for each sample that it passes through.
#[derive(Debug)]
pub(crate) struct Interpolant {
    /// The index of each such sample, its place, and its weight.
    supports: Vec<(usize, f64, Complex64)>,
}

impl Samples {
    pub(crate) fn push(&mut self, place: f64, vector: Vec<Complex64>) {
        let (mut rest, mut coordinates) =
            (DVector::from_vec(vector), vec![Complex64::ZERO; self.basis.len()]);
        // Gram and Schmidt's process stays orthogonal if it is run twice.
        for _ in 0..2 {
            for (direction, coordinate) in self.basis.iter().zip(&mut coordinates) {
                let along = direction.dotc(&rest);
                rest.axpy(-along, direction, Complex64::ONE);
                *coordinate += along;
            }
        }
        let (left, whole) = (rest.norm(), coordinates.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt());
        if left > f64::EPSILON * whole {
            coordinates.push(left.into());
            self.basis.push(rest.unscale(left));
        }
        self.places.push(place);
        self.coordinates.push(coordinates);
    }

    /// One of two interpolants, 0 or 1, which leave out different samples. Their difference shows their error.
    pub(crate) fn interpolant(&self, which: usize) -> Interpolant {
        let mut order: Vec<_> = (0..self.places.len()).collect();
        order.sort_by(|&a, &b| self.places[a].total_cmp(&self.places[b]));
        let is_fitted = |rank: usize| rank % FITTED_EVERY == 1 + which && rank + 1 < order.len();
        let those = |fitted: bool| -> Vec<_> {
            (0..order.len()).filter(|&rank| is_fitted(rank) == fitted).map(|rank| order[rank]).collect()
        };
        let (fitted, supports, rank) = (those(true), those(false), self.basis.len());
        let coordinate =
            |sample: usize, axis: usize| self.coordinates[sample].get(axis).copied().unwrap_or_default();
        // Loewner's matrix, with rows of zeros where it would be wide, so that every singular vector is found.
        let loewner =
            DMatrix::from_fn((fitted.len() * rank).max(supports.len()), supports.len(), |row, column| {
                fitted.get(row / rank.max(1)).map_or(Complex64::ZERO, |&sample| {
                    let (support, axis) = (supports[column], row % rank.max(1));
                    (coordinate(sample, axis) - coordinate(support, axis))
                        / (self.places[sample] - self.places[support])
                })
            });
        let singular =
            loewner.try_svd(false, true, f64::EPSILON, 1000).and_then(|decomposition| decomposition.v_t);
        // Weights that are not numbers fail every test of the error.
        let weight = |column: usize| {
            singular.as_ref().map_or(f64::NAN.into(), |rows| rows[(supports.len() - 1, column)].conj())
        };
        Interpolant {
            supports: (0..)
                .zip(&supports)
                .map(|(column, &sample)| (sample, self.places[sample], weight(column)))
                .collect(),
        }
    }

    /// The distance between two sums of the samples, over the length of the first.
    pub(crate) fn relative_distance(
        &self,
        first: &[(usize, Complex64)],
        second: &[(usize, Complex64)],
    ) -> f64 {
        let [first, second] = [first, second].map(|shares| {
            let mut sum = DVector::<Complex64>::zeros(self.basis.len());
            for &(sample, share) in shares {
                sum.iter_mut()
                    .zip(&self.coordinates[sample])
                    .for_each(|(sum, coordinate)| *sum += share * coordinate);
            }
            sum
        });
        let distance = (&first - second).norm();
        if distance == 0.0 {
            0.0
        } else {
            Some(distance / first.norm()).filter(|ratio| !ratio.is_nan()).unwrap_or(f64::INFINITY)
        }
    }
}

impl Interpolant {
    /// The samples that the value at a place is a sum of, each with its share.
    pub(crate) fn shares(&self, place: f64) -> Vec<(usize, Complex64)> {
        if let Some(&(sample, ..)) = self.supports.iter().find(|support| support.1 == place) {
            return vec![(sample, Complex64::ONE)];
        }
        let terms = self.supports.iter().map(|&(sample, at, weight)| (sample, weight / (place - at)));
        let sum: Complex64 = terms.clone().map(|term| term.1).sum();
        terms.map(|(sample, term)| (sample, term / sum)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pole_between_the_samples_is_found() {
        let function = |x: f64| {
            vec![
                Complex64::cis(x),
                1e-3 / Complex64::new(x - 0.4321, 1e-4),
                (x * x).into(),
                Complex64::cis(-0.3 * x),
            ]
        };
        let (mut samples, places) =
            (Samples::default(), Vec::from_iter((0..12).map(|i| f64::from(i) / 11.0)));
        places.iter().for_each(|&x| samples.push(x, function(x)));
        for (which, x) in [(0, 0.4321), (1, 0.4321), (0, 0.95), (1, 0.0)] {
            let shares = samples.interpolant(which).shares(x);
            for (entry, exact) in function(x).into_iter().enumerate() {
                let found: Complex64 =
                    shares.iter().map(|&(sample, share)| share * function(places[sample])[entry]).sum();
                assert!((found - exact).norm() < 1e-4, "{x}: {found} for {exact}");
            }
        }
    }
}
