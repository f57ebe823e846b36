//! The derivatives of a model's figures by its parameters, by the adjoint method (Georgieva et al. 2002).
//!
//! The amplitudes x solve Z x = v. A step of a parameter leaves a voltage r = δv − δZ x over, and so changes a sum cᵀx by
//! δcᵀx + λᵀr, where Zᵀλ = c. One further solution with the same factors thus serves all the parameters.

mod derivatives;
mod parametric;
mod peak;
mod reception;

pub use derivatives::Sensitivities;
pub use parametric::{Parameter, ParametricModel};
