//! Integration on a line and over a sphere.

mod adaptive;
mod breaks;
mod gauss;
mod sphere;

pub use adaptive::{PANEL_ORDER, ROUNDING, Values, integrate, integrate_scalar, integrate_with_order};
pub use breaks::{even_breaks, graded_breaks};
pub use gauss::{gauss, gauss_on, order_for_phase};
pub use sphere::SphereRule;

pub use crate::bessel::bandlimit;
