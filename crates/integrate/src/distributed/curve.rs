use std::sync::Arc;

use poynting_green::{Error, Result, Vector, check};

/// A continuous path, run through as its parameter t goes from 0 to 1.
#[derive(Clone)]
pub struct Curve {
    point: Arc<dyn Fn(f64) -> Vector + Send + Sync>,
    /// Rising from 0 to 1.
    pub(super) breaks: Vec<f64>,
}

impl std::fmt::Debug for Curve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Curve").field("breaks", &self.breaks).finish_non_exhaustive()
    }
}

impl Curve {
    /// The path of a closure. Its tangent is derived from it.
    pub fn new<P: Into<Vector>>(point: impl Fn(f64) -> P + Send + Sync + 'static) -> Self {
        Self { point: Arc::new(move |t| point(t).into()), breaks: vec![0.0, 1.0] }
    }

    /// Straight pieces through two or more points, with t the fraction of the whole length.
    pub fn polyline(points: impl IntoIterator<Item = impl Into<Vector>>) -> Result<Self> {
        let points = points.into_iter().map(|point| check::finite_vector("a polyline's point", point));
        let points = points.collect::<Result<Vec<_>>>()?;
        let mut breaks = vec![0.0];
        for pair in points.windows(2) {
            breaks.push(breaks[breaks.len() - 1] + (pair[1] - pair[0]).norm());
        }
        let length = check::representable("the polyline's length", breaks[breaks.len() - 1])?;
        breaks.iter_mut().for_each(|place| *place /= length);
        if points.len() < 2 || !breaks.is_sorted_by(|a, b| a < b) {
            return Err(Error::invalid(
                "a polyline needs at least two points, each apart from the one before it",
            ));
        }
        let places = breaks.clone();
        let point = move |t: f64| {
            let start = places.partition_point(|&place| place <= t).clamp(1, places.len() - 1) - 1;
            let share = (t - places[start]) / (places[start + 1] - places[start]);
            if share == 1.0 {
                points[start + 1]
            } else {
                points[start] + (points[start + 1] - points[start]) * share
            }
        };
        Ok(Self { point: Arc::new(point), breaks })
    }

    /// Marks a value of t where the path or its current has a corner. Unmarked corners are found too, at
    /// the price of some hundred more nodes each.
    pub fn with_corner(mut self, t: f64) -> Result<Self> {
        if !(0.0..=1.0).contains(&t) {
            return Err(Error::invalid(format!("a corner's parameter must be from 0 to 1, not {t}")));
        }
        if self.breaks.iter().all(|known| (known - t).abs() > 8.0 * f64::EPSILON) {
            self.breaks.insert(self.breaks.partition_point(|&known| known < t), t);
        }
        Ok(self)
    }

    pub(super) fn point(&self, t: f64) -> Vector {
        (self.point)(t)
    }
}
