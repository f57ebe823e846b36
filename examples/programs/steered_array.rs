//! Sixteen dipoles under a Taylor taper, steered away from broadside, with 5° of random phase error.

use poynting::metrics::decibels;
use poynting::prelude::*;
use poynting::theorems::ErrorBudget;

fn main() -> Result<()> {
    let wave = Wave::free_space(Frequency::from_megahertz(1296.0)?);
    let half_wave = 0.5 * wave.frequency().wavelength();
    let row = Layout::line(16, [half_wave, 0.0, 0.0], Taper::taylor(-30.0, 4)?)?;

    println!("   φ     gain    width  sidelobe  with errors");
    for phi in [90.0, 75.0, 60.0, 45.0] {
        let beam = Direction::from_degrees(90.0, phi)?;
        let layout = row.clone().steered(&wave, beam);
        let budget = ErrorBudget::new(&layout, &wave, beam, 0.0, 5_f64.to_radians())?;
        let pattern = Pattern::new(Array::new(Dipole::new(wave, half_wave)?, layout)?, Tolerance::DEFAULT)?;

        let peak = pattern.peak()?;
        if let (Some(width), Some(sidelobe)) = (pattern.beamwidths()?.azimuth, pattern.sidelobe_db()?) {
            let (gain, width, spoilt) =
                (decibels(pattern.peak_gain()?)?, width.to_degrees(), budget.mean_sidelobe_db(sidelobe)?);
            println!("{phi:3}° {gain:5.2} dBi {width:5.2}° {sidelobe:6.1} dB {spoilt:8.1} dB");
        }
        assert!(peak.direction.angle_to(beam) < 1e-6);
    }
    Ok(())
}
