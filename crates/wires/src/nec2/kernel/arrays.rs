//! What the kernel reads and writes, laid out for vector loads: one padded array for each real number.

use fearless_simd::prelude::*;
use poynting_green::{Complex64, Vector};
use poynting_numerics::simd::{ComplexLanes, MOST_LANES, load, store};

use crate::profile::Shape;
use crate::structure::Segment;

/// The points where the field is matched.
#[derive(Clone, Debug)]
pub(crate) struct Observers {
    positions: [Vec<f64>; 3],
    spans: [Vec<f64>; 3],
    squared_radii: Vec<f64>,
}

/// One vector of [`Observers`].
#[derive(Clone, Copy)]
pub(super) struct ObserverLanes<S: Simd> {
    pub(super) position: [S::f64s; 3],
    /// What E is multiplied by to give a voltage: the vector from a segment's start to its end.
    pub(super) span: [S::f64s; 3],
    pub(super) radius_squared: S::f64s,
}

impl Observers {
    pub(crate) fn new(segments: &[Segment]) -> Self {
        let padded = |value: &dyn Fn(&Segment) -> f64| -> Vec<f64> {
            segments.iter().cycle().take(segments.len().next_multiple_of(MOST_LANES)).map(value).collect()
        };
        Self {
            positions: [0, 1, 2].map(|i| padded(&|segment| segment.centre()[i])),
            spans: [0, 1, 2].map(|i| padded(&|segment| segment.end[i] - segment.start[i])),
            squared_radii: padded(&|segment| segment.radius.powi(2)),
        }
    }

    pub(crate) fn set_span(&mut self, observer: usize, span: Vector) {
        (0..3).for_each(|i| self.spans[i][observer] = span[i]);
    }

    /// The number of observers, with the padding.
    pub(super) fn padded_len(&self) -> usize {
        self.squared_radii.len()
    }

    /// The vector of observers that begins with number `first`.
    #[inline(always)]
    pub(super) fn lanes<S: Simd>(&self, simd: S, first: usize) -> ObserverLanes<S> {
        ObserverLanes {
            position: load_vector(simd, &self.positions, first),
            span: load_vector(simd, &self.spans, first),
            radius_squared: load(simd, &self.squared_radii[first..]),
        }
    }
}

#[inline(always)]
fn load_vector<S: Simd>(simd: S, [x, y, z]: &[Vec<f64>; 3], first: usize) -> [S::f64s; 3] {
    [load(simd, &x[first..]), load(simd, &y[first..]), load(simd, &z[first..])]
}

/// For each term of the current, the real and the imaginary parts of the voltage at each observer.
#[derive(Clone, Debug)]
pub(crate) struct Voltages(pub(crate) Shape<[Vec<f64>; 2]>);

impl Voltages {
    pub(crate) fn zeros(observers: usize) -> Self {
        Self([(); 3].map(|()| [(); 2].map(|()| vec![0.0; observers.next_multiple_of(MOST_LANES)])))
    }

    pub(crate) fn clear(&mut self) {
        self.0.iter_mut().flatten().for_each(|part| part.fill(0.0));
    }

    pub(crate) fn get(&self, observer: usize) -> Shape<Complex64> {
        self.0.each_ref().map(|[re, im]| Complex64::new(re[observer], im[observer]))
    }

    /// Those of each observer in turn, and then the padding.
    pub(crate) fn each(&self) -> impl Iterator<Item = Shape<Complex64>> {
        let [first, second, third] =
            self.0.each_ref().map(|[re, im]| re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im)));
        first.zip(second).zip(third).map(|((first, second), third)| [first, second, third])
    }

    pub(crate) fn add(&mut self, observer: usize, voltages: Shape<Complex64>) {
        for ([re, im], voltage) in self.0.iter_mut().zip(voltages) {
            re[observer] += voltage.re;
            im[observer] += voltage.im;
        }
    }

    /// Adds `factor` times `values` to the vector of observers that begins with number `first`.
    #[inline(always)]
    pub(super) fn add_lanes<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        factor: Complex64,
        values: Shape<ComplexLanes<S>>,
    ) {
        let factor = ComplexLanes::splat(simd, factor);
        for (term, [re, im]) in self.0.iter_mut().enumerate() {
            let sum = ComplexLanes::<S> { re: load(simd, &re[first..]), im: load(simd, &im[first..]) }
                .plus_scaled(values[term], factor.re)
                .plus_scaled(values[term].times_j(), factor.im);
            store::<S>(sum.re, &mut re[first..]);
            store::<S>(sum.im, &mut im[first..]);
        }
    }
}
