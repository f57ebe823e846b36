/// How far a solution may be from the one that an ever finer mesh would give.
///
/// It does not cover the difference between thin wires and the real antenna, or an approximate ground.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// The error of each port's active impedance, in Ω, in the order of the feeds. A port without current has none.
    pub impedances: Vec<Option<f64>>,
    /// The error of the peak gain, in dB. Under a plane wave it is that of the strongest scattered field.
    pub gain_db: f64,
    /// The greatest relative error among the figures that are watched, which is what the model's accuracy limits.
    pub relative: f64,
}
