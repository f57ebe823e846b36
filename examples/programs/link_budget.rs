//! A link between two copper dipoles 5 km apart, one of them tilted by 45°.

use poynting::metrics::{decibels, effective_length, friis, open_circuit_voltage, polarization_loss};
use poynting::prelude::*;

fn main() -> Result<()> {
    let wave = Wave::free_space(Frequency::from_megahertz(146.0)?);
    let wire = RoundWire::new(1e-3)?.with_conductor(Conductor::COPPER);
    let transmitter = Dipole::new(wave, 0.98)?.with_wire(wire)?;
    let receiver = transmitter.clone().along(Direction::from_degrees(45.0, 90.0)?);
    let (distance, watts, tolerance) = (5e3, 5.0, Tolerance::DEFAULT);

    // Each end looks at the other, and sits on a 50 Ω line.
    let sending = Pattern::new(&transmitter, tolerance)?;
    let gains = [
        sending.realized_gain(Direction::X, 50.0)?,
        Pattern::new(&receiver, tolerance)?.realized_gain(-Direction::X, 50.0)?,
    ];
    let length = effective_length(&receiver, -Direction::X, tolerance)?.value;
    let arriving = transmitter.electric_field([distance, 0.0, 0.0])?;
    let alignment = polarization_loss(length, arriving)?;
    let received = watts * friis(&wave, gains[0], gains[1], distance)? * alignment;

    println!("realized gain  {:.2} dBi at each end", decibels(gains[0])?);
    println!("polarisation   {:.2} dB", decibels(alignment)?);
    println!("received       {:.1} dBm of {watts} W", decibels(received / 1e-3)?);
    println!("open circuit   {:.2} mV for 1 A", 1e3 * open_circuit_voltage(length, arriving)?.norm());
    assert!((alignment - 0.5).abs() < 1e-9);
    Ok(())
}
