//! The pattern of a flat source, by a two-dimensional non-uniform FFT of the third type (Lee and
//! Greengard 2005).
//!
//! The elements are spread onto a grid of quarter wavelengths. That grid's pattern is a Fourier series,
//! which an FFT samples finely enough to be read through the same window; dividing by the window's
//! transform undoes the spreading.

mod line_transform;
mod moment_grid;
mod reading;
mod spreading;

use std::f64::consts::FRAC_PI_2;

use poynting_green::{Direction, FarField, Vector, parallel};
use rustfft::FftPlanner;

use super::cost;
use super::job::Job;
use super::memo::Memo;
use super::window::Window;
use crate::fast::work::Work;
use line_transform::{Line, smooth_size};
use moment_grid::{Node, Plane};

const LINES_PER_JOB: usize = 8;

/// The most nodes of the spreading grid, which bounds the memory at about 2 GB.
const MOST_NODES: f64 = 8e6;

/// The plane of a flat source, with a grid on it.
#[derive(Debug)]
pub(super) struct Sheet {
    plane: Plane,
    /// For each kind of moment, the grid's Fourier series.
    spectra: Memo<usize, Vec<Node>>,
}

impl Sheet {
    /// The sheet of a source whose thickness is negligible at the job's truncation.
    pub(super) fn fit(job: &Job<'_>) -> Option<Self> {
        let points = job.cloud.points();
        let first = points.clone().next()?;
        let some = points.clone().step_by(1 + job.cloud.len() / 256).map(|point| point - first);
        let farthest =
            |size: &dyn Fn(&Vector) -> f64| some.clone().max_by(|a, b| size(a).total_cmp(&size(b)));
        let long = Direction::from_vector(farthest(&Vector::norm_squared)?).ok()?;
        let wide = long.unit().cross(&farthest(&|offset| long.unit().cross(offset).norm_squared())?);
        // Points on a line leave the normal open, and `wide` is then rounding.
        let normal = Direction::from_vector(long.unit().cross(&wide.cross(&long.unit()))).unwrap_or(long);
        let normal = if normal == long { long.phi_unit() } else { normal.unit() };

        let slack = 0.1 * job.truncation / job.k()
            + 4.0 * f64::EPSILON * (first.amax() + (first - job.centre).amax());
        if !some.clone().all(|offset| offset.dot(&normal).abs() <= slack) {
            return None;
        }
        // Most sheets are rectangles along the global axes, or lines.
        let upright = Direction::from_vector(normal).ok()?;
        let axes =
            [normal, upright.theta_unit(), upright.phi_unit(), long.unit(), normal.cross(&long.unit())];
        let ranges =
            job.cloud.ranges(|&position| axes.map(|axis| (Vector::from(position) - first).dot(&axis)))?;
        let [thickness, ranges @ ..] = ranges.map(|range| [range.min, range.max]);
        let window = Window::new(job.truncation);
        let with_axes = |index: usize| {
            let (axes, ranges) = ([axes[index + 1], axes[index + 2]], [ranges[index], ranges[index + 1]]);
            let [along, across] = [0, 1].map(|axis| axes[axis] * ranges[axis][0].midpoint(ranges[axis][1]));
            let reach = ranges.map(|[low, high]| {
                (0.5 * ((high - low) * job.k() / FRAC_PI_2 + window.width() as f64) + 1.5) as usize
            });
            let plane = Plane { centre: first + along + across, axes, reach, window: window.clone() };
            Self { plane, spectra: Memo::default() }
        };
        let sheet = [0, 2].map(with_axes).into_iter().min_by(|a, b| a.nodes().total_cmp(&b.nodes()));
        sheet.filter(|sheet| thickness[1].max(-thickness[0]) <= slack && sheet.nodes() <= MOST_NODES)
    }

    fn nodes(&self) -> f64 {
        self.plane.reach.iter().map(|&reach| 2.0 * reach as f64 + 1.0).product()
    }

    pub(super) fn work(&self, job: &Job<'_>) -> Work<5> {
        cost::sheet(&self.plane.window, self.nodes(), job.cloud.len(), job.cloud.kinds(), job.targets.len())
    }

    /// The points in each period of the Fourier series, and how many to each side of zero are kept: the visible half.
    fn spectrum_sizes(&self) -> [[usize; 2]; 2] {
        let sizes = self.plane.reach.map(|reach| smooth_size(4 * reach + 2));
        [sizes, sizes.map(|size| size / 4 + self.plane.window.width() / 2 + 2)]
    }

    pub(super) fn far_fields(&self, job: &Job<'_>) -> Vec<FarField> {
        let spectra = [0, 1].map(|kind| {
            let moments = job.cloud.moments[kind];
            (!moments.is_empty()).then(|| {
                self.spectra.get(kind, || self.spectrum(&spreading::spread(&self.plane, job, moments)))
            })
        });
        let spectra = spectra.each_ref().map(|spectrum| spectrum.as_deref().map(Vec::as_slice));
        reading::far_fields(&self.plane, job, spectra, self.spectrum_sizes())
    }

    /// The grid's Fourier series, ready to be read through the window. Its rows run along the second axis.
    fn spectrum(&self, grid: &[Node]) -> Vec<Node> {
        let ([sizes, kept], [rows, columns]) =
            (self.spectrum_sizes(), self.plane.reach.map(|reach| 2 * reach + 1));
        let mut planner = FftPlanner::new();
        let [down, across] = [0, 1].map(|axis| {
            Line::new(&mut planner, &self.plane.window, self.plane.reach[axis], sizes[axis], kept[axis])
        });

        let mut half_done = vec![Node::default(); rows * across.outputs()];
        parallel::for_each_chunk(&mut half_done, LINES_PER_JOB * across.outputs(), |job, lines| {
            across.transform(lines, |line, index| grid[(job * LINES_PER_JOB + line) * columns + index]);
        });
        let mut spectrum = vec![Node::default(); across.outputs() * down.outputs()];
        parallel::for_each_chunk(&mut spectrum, LINES_PER_JOB * down.outputs(), |job, lines| {
            down.transform(lines, |line, index| {
                half_done[index * across.outputs() + job * LINES_PER_JOB + line]
            });
        });
        spectrum
    }
}
