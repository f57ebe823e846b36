use std::f64::consts::{PI, TAU};

use poynting_green::{Direction, Error, Result, Vector, check};

/// The most turns of a helix. Its straight pieces would be past the limit of a model long before.
const MAX_TURNS: f64 = 1e4;

/// The axis of a wire in a [`WireLayout`](crate::WireLayout): a line, an arc or a helix. Sizes are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WireCurve {
    /// The point of its own axis that is level with the start.
    base: Vector,
    /// From there to the start, and the same a quarter of a turn on. A line has neither.
    spokes: [Vector; 2],
    /// From the start to the end, along its own axis.
    rise: Vector,
    /// How far it turns, in radians.
    angle: f64,
}

impl WireCurve {
    /// The straight line between two points.
    pub fn straight(start: impl Into<Vector>, end: impl Into<Vector>) -> Result<Self> {
        let (start, end) = (
            check::finite_vector("a wire's end", start.into())?,
            check::finite_vector("a wire's end", end.into())?,
        );
        Self { base: start, spokes: [Vector::zeros(); 2], rise: end - start, angle: 0.0 }.validated()
    }

    /// The arc that `start` sweeps when it turns by an angle about an axis through `centre`. A positive angle, in
    /// radians, is anticlockwise as seen from the axis's tip. A whole turn closes a loop.
    pub fn arc(
        centre: impl Into<Vector>,
        axis: Direction,
        start: impl Into<Vector>,
        angle: f64,
    ) -> Result<Self> {
        if check::finite("an arc's angle", angle)?.abs() > TAU * (1.0 + f64::EPSILON) {
            return Err(Error::invalid(format!(
                "an arc of {angle} radians would overlap itself; a whole turn is 2π"
            )));
        }
        Self::screw(centre.into(), axis.unit(), start.into(), angle, 0.0)
    }

    /// The helix that `start` sweeps when it makes some turns about an axis through `centre`, and rises along it by
    /// `pitch` in each. It is right-handed, or left-handed if `turns` is negative.
    pub fn helix(
        centre: impl Into<Vector>,
        axis: Direction,
        start: impl Into<Vector>,
        turns: f64,
        pitch: f64,
    ) -> Result<Self> {
        check::within_limit(
            "the number of turns",
            check::finite("the number of turns", turns)?.abs(),
            MAX_TURNS,
        )?;
        Self::screw(
            centre.into(),
            axis.unit(),
            start.into(),
            TAU * turns,
            check::positive("a helix's pitch", pitch)? * turns.abs(),
        )
    }

    fn screw(centre: Vector, axis: Vector, start: Vector, angle: f64, height: f64) -> Result<Self> {
        let offset =
            check::finite_vector("a wire's end", start)? - check::finite_vector("a curve's centre", centre)?;
        let spoke = offset - offset.dot(&axis) * axis;
        if !(spoke.norm() > 1e-12 * offset.norm()) {
            return Err(Error::invalid("a curve cannot start on the axis that it turns about"));
        }
        let spokes = [spoke, angle.signum() * axis.cross(&spoke)];
        Self { base: start - spoke, spokes, rise: height * axis, angle: angle.abs() }.validated()
    }

    fn validated(self) -> Result<Self> {
        check::positive("a wire's length", self.length()).map(|_| self)
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        (self.angle * self.spokes[0].norm()).hypot(self.rise.norm())
    }

    /// The point at a distance along it from its start, if it reaches that far.
    pub fn point(&self, distance: f64) -> Option<Vector> {
        (0.0..=self.length()).contains(&distance).then(|| self.widened_point(distance, 1.0))
    }

    /// The same point, with its distance from the curve's own axis multiplied by a factor.
    pub(super) fn widened_point(&self, distance: f64, factor: f64) -> Vector {
        let share = distance / self.length();
        let (sin, cos) = (share * self.angle).sin_cos();
        self.base + share * self.rise + factor * (cos * self.spokes[0] + sin * self.spokes[1])
    }

    /// The radians that it turns through in each metre.
    pub(super) fn turning(&self) -> f64 {
        self.angle / self.length()
    }

    /// The distance along it at which it comes within `reach` of a point, if it does.
    pub(super) fn passes(&self, point: Vector, reach: f64) -> Option<f64> {
        let offset = point - self.base;
        let by_height = offset.dot(&self.rise) / self.rise.norm_squared();
        let share = if self.angle == 0.0 {
            by_height
        } else {
            // The bearing fixes the place within a turn, and the height picks the turn.
            let bearing = offset.dot(&self.spokes[1]).atan2(offset.dot(&self.spokes[0]));
            let near = self.angle * if by_height.is_finite() { by_height } else { 0.5 };
            (near + (bearing - near + PI).rem_euclid(TAU) - PI) / self.angle
        };
        let length = self.length();
        [0.0, 1.0, share.clamp(0.0, 1.0)]
            .map(|share| share * length)
            .into_iter()
            .find(|&distance| (self.widened_point(distance, 1.0) - point).norm() <= reach)
    }
}
