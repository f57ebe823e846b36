use poynting_green::Vector;
use poynting_green::nalgebra::Vector4;

/// An element as the integrals see it. Its points are `centre` + x·`half`·`axis`, for x from −1 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tube {
    pub(crate) centre: Vector,
    pub(crate) axis: Vector,
    pub(crate) half: f64,
    pub(crate) radius: f64,
    /// How many modes are wanted, the trial ones included.
    pub(crate) modes: usize,
    /// Whether it lies in soil.
    pub(crate) is_buried: bool,
}

impl Tube {
    pub(super) fn point(&self, x: f64) -> Vector {
        self.centre + x * self.half * self.axis
    }

    /// The moment of a uniform ampere, as the ground weighs it: along x, along y, upwards if it is in the air, and away from
    /// the surface.
    pub(crate) fn moment(&self) -> Vector4<f64> {
        let up = if self.is_buried { [0.0, -self.axis.z] } else { [self.axis.z; 2] };
        2.0 * self.half * Vector4::new(self.axis.x, self.axis.y, up[0], up[1])
    }

    /// The reflection in the plane z = 0.
    pub(super) fn mirrored(&self) -> Self {
        let mirror = |vector: Vector| Vector::new(vector.x, vector.y, -vector.z);
        Self { centre: mirror(self.centre), axis: mirror(self.axis), ..*self }
    }

    /// How far a point at this offset from the centre lies along the axis, and the square of how far from it.
    pub(super) fn project(&self, offset: Vector) -> (f64, f64) {
        let along = offset.dot(&self.axis);
        (along, (offset - along * self.axis).norm_squared())
    }

    /// The distance of such a point from the axis between its ends.
    pub(super) fn distance(&self, offset: Vector) -> f64 {
        let (along, across_squared) = self.project(offset);
        ((along.abs() - self.half).max(0.0).powi(2) + across_squared).sqrt()
    }
}
