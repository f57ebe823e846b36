//! A three-element Yagi, solved across the 2 m band.

use poynting::metrics::{decibels, standing_wave_ratio};
use poynting::prelude::*;

fn main() -> Result<()> {
    let mut model = Model::new();
    // The reflector, the driven element and the director: place along the boom, and length.
    for (index, (x, length)) in [(0.0, 1.02), (0.42, 0.96), (0.78, 0.89)].into_iter().enumerate() {
        let segments =
            model.add_wire(Wire::straight([x, -0.5 * length, 0.0], [x, 0.5 * length, 0.0], 3e-3, 21)?)?;
        if index == 1 {
            model.add_feed(segments.start + 10, Feed::voltage(1.0)?)?;
        }
    }

    let band = (142..=148)
        .map(|megahertz| Frequency::from_megahertz(megahertz.into()))
        .collect::<Result<Vec<_>>>()?;
    for report in model.sweep(&band, |solution| Report::new(&solution, Tolerance::DEFAULT)) {
        let report = report?;
        if let (Some(impedance), Some(gain)) = (report.impedances[0].complex(), report.gain) {
            let (megahertz, ratio) = (report.frequency.hertz() / 1e6, standing_wave_ratio(impedance, 50.0)?);
            println!("{megahertz} MHz  {impedance:.1} Ω  SWR {ratio:.2}  {:.2} dBi", decibels(gain)?);
            assert_eq!(report.peak.map(|peak| peak.direction), Some(Direction::X));
        }
    }
    Ok(())
}
