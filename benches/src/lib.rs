//! The seeded inputs of the benchmarks. The wavelength is 1 m.

use std::f64::consts::PI;

use poynting::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Free space at a wavelength of 1 m.
pub fn wave() -> Result<Wave> {
    Frequency::from_wavelength(1.0).map(Wave::free_space)
}

/// Where random points lie.
#[derive(Clone, Copy, Debug)]
pub enum Support {
    /// On a sphere of this radius.
    Sphere(f64),
    /// On a square of this side in the plane z = 0.
    Square(f64),
}

fn uniform(random: &mut ChaCha8Rng) -> Vector {
    Vector::from_fn(|_, _| random.random_range(-1.0..1.0))
}

impl Support {
    /// Uniformly random points.
    pub fn points(self, count: usize, seed: u64) -> impl ExactSizeIterator<Item = Vector> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        (0..count).map(move |_| {
            let [a, b, _] = uniform(&mut random).into();
            match self {
                Self::Sphere(radius) => {
                    let across = (1.0 - a * a).sqrt();
                    Vector::new(across * (PI * b).cos(), across * (PI * b).sin(), a) * radius
                }
                Self::Square(side) => Vector::new(a, b, 0.0) * (0.5 * side),
            }
        })
    }

    /// Electric elements at random points, with random complex moments.
    pub fn elements(self, count: usize) -> Vec<Element> {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut moment = || uniform(&mut random).zip_map(&uniform(&mut random), Complex64::new);
        self.points(count, 1).map(|position| Element::electric(position, moment())).collect()
    }
}

/// The 181 × 360 directions of a pattern in whole degrees.
pub fn grid() -> Result<DirectionGrid> {
    Ok(DirectionGrid::from_degrees((0..=180).map(f64::from), (0..360).map(f64::from))?)
}
