//! Sources from the fields of currents whose exact fields are known.

mod scans;
mod surfaces;
mod waves;

use poynting_equivalence::green::*;
use poynting_integrate::Currents;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const EXACT: Tolerance = Tolerance::FINEST;

fn wave() -> Wave {
    Wave::free_space(Frequency::from_wavelength(1.0).unwrap())
}

struct Draws(ChaCha8Rng);

impl Draws {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn vector(&mut self) -> Vector {
        Vector::from_fn(|_, _| self.0.random_range(-1.0..1.0))
    }

    fn direction(&mut self) -> Direction {
        Direction::from_vector(self.vector()).unwrap()
    }

    fn phasor(&mut self) -> ComplexVector {
        self.vector().to_complex() + self.vector().times(Complex64::I)
    }

    /// Electric and magnetic currents in a cube.
    fn currents(&mut self, count: usize, half_side: f64, centre: Vector) -> Currents {
        let element =
            |_| Element::new(centre + self.vector() * half_side, self.phasor(), self.phasor().scale(300.0));
        Currents::new(wave(), (0..count).map(element).collect::<Vec<_>>()).unwrap()
    }
}

fn ratio(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (miss, size) =
        pairs.fold((0.0, 0.0), |(miss, size), (a, b): (f64, f64)| (a.hypot(miss), b.hypot(size)));
    miss / size
}

/// The relative L2 error of a pattern, in scattered directions and on a grid.
fn pattern_error(found: &impl Source, exact: &impl Source) -> f64 {
    let mut draws = Draws::new(7);
    let (directions, grid) = (
        Vec::from_iter((0..60).map(|_| draws.direction())),
        DirectionGrid::from_degrees([0.0, 31.0, 180.0, -50.0], [0.0, 77.0, 200.0]).unwrap(),
    );
    let values = |source: &dyn Source| {
        [
            source.far_fields(&directions, EXACT).unwrap().value,
            source.far_field_grid(&grid, EXACT).unwrap().value,
        ]
        .concat()
    };
    ratio(
        values(found)
            .into_iter()
            .zip(values(exact))
            .map(|(found, exact)| ((found - exact).norm(), exact.norm())),
    )
}

fn field_error(found: &impl Source, exact: &impl Source, points: &[Vector]) -> f64 {
    let fields = |source: &dyn Source| {
        source
            .fields_at(points, Tolerance::DEFAULT)
            .into_iter()
            .map(|found| found.unwrap().value)
            .collect::<Vec<_>>()
    };
    ratio(
        fields(found)
            .into_iter()
            .zip(fields(exact))
            .map(|(found, exact)| ((found - exact).norm(&wave()), exact.norm(&wave()))),
    )
}

fn sampled(source: &impl Source, points: impl IntoIterator<Item = Vector>) -> Vec<(Vector, Fields)> {
    let points: Vec<_> = points.into_iter().collect();
    points
        .iter()
        .copied()
        .zip(source.fields_at(&points, EXACT).into_iter().map(|found| found.unwrap().value))
        .collect()
}

fn codes(diagnostics: &[Diagnostic]) -> Vec<&'static str> {
    diagnostics.iter().map(|found| found.code().name()).collect()
}
