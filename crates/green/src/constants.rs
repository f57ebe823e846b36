//! Physical constants, from CODATA 2022.

/// c, in m/s.
pub const SPEED_OF_LIGHT: f64 = 299_792_458.0;

/// μ₀, in H/m.
pub const VACUUM_PERMEABILITY: f64 = 1.256_637_061_27e-6;

/// ε₀ = 1/(μ₀c²), in F/m.
pub const VACUUM_PERMITTIVITY: f64 = 1.0 / (VACUUM_PERMEABILITY * SPEED_OF_LIGHT * SPEED_OF_LIGHT);

/// η₀ = μ₀c, in Ω.
pub const VACUUM_IMPEDANCE: f64 = VACUUM_PERMEABILITY * SPEED_OF_LIGHT;
