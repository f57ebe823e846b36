use super::{Constants, Pair, Scalar, Triple, green, green_slope};

/// The four potentials.
#[derive(Clone, Copy, Debug)]
pub struct PotentialSet<S> {
    /// A, with B = ∇ × A.
    pub a: Triple<S>,
    /// Φ.
    pub phi: S,
    /// F, with D = −∇ × F.
    pub f: Triple<S>,
    /// Ψ.
    pub psi: S,
}

/// The Lorenz-gauge potentials of the moments J and M. The scalar ones come from the charges ±I/(jω) at
/// the two ends of each element.
pub fn element_potentials<S: Scalar>(
    wave: Constants<S>,
    offset: Triple<S>,
    moments: Pair<S>,
) -> PotentialSet<S> {
    let distance = offset.length();
    let (g, slope) = (green(wave.k, distance), green_slope(wave.k, distance));
    PotentialSet {
        a: moments.electric * (wave.mu() * g),
        phi: moments.electric.dot(offset) * slope / wave.admittivity(),
        f: moments.magnetic * (wave.epsilon() * g),
        psi: moments.magnetic.dot(offset) * slope / wave.impedivity(),
    }
}

/// The charge that continuity asks for: ρ = −∇·J/(jω).
pub fn charge_from_current<S: Scalar>(omega: S, current_divergence: S) -> S {
    -current_divergence / (S::j() * omega)
}

/// −jωA − ∇Φ: the E of electric currents. With F and Ψ, the H of magnetic ones.
pub fn by_mixed_potential<S: Scalar>(
    wave: Constants<S>,
    vector: Triple<S>,
    scalar_gradient: Triple<S>,
) -> Triple<S> {
    vector * (-S::j() * wave.omega) - scalar_gradient
}

/// The same from the vector potential alone: −jω(A + ∇∇·A/k²).
pub fn by_vector_potential<S: Scalar>(
    wave: Constants<S>,
    vector: Triple<S>,
    grad_div: Triple<S>,
) -> Triple<S> {
    (vector + grad_div / wave.k.squared()) * (-S::j() * wave.omega)
}

/// The same from Ampère's law, away from the currents: ∇ × H/(jωε) = ∇ × ∇ × A/(jωμε).
pub fn by_curl<S: Scalar>(wave: Constants<S>, curl_curl: Triple<S>) -> Triple<S> {
    curl_curl / (wave.admittivity() * wave.mu())
}

/// The other half of the fields: E = −∇ × F/ε and H = ∇ × A/μ.
pub fn from_curls<S: Scalar>(wave: Constants<S>, curl_a: Triple<S>, curl_f: Triple<S>) -> Pair<S> {
    Pair { electric: curl_f / -wave.epsilon(), magnetic: curl_a / wave.mu() }
}
