//! A `Source` of one's own under audit: a dipole typed in from a textbook, once right and once with a slip.

use std::f64::consts::PI;

use poynting::coords::Coordinates;
use poynting::prelude::*;

/// A moment of 1 A·m along z, in spherical components.
struct Textbook {
    wave: Wave,
    /// The factor of E_r, which should be 2.
    radial: f64,
}

impl Source for Textbook {
    fn wave(&self) -> Wave {
        self.wave
    }

    fn bounds(&self) -> Sphere {
        Sphere::default()
    }

    fn fields(&self, point: Vector, _: Tolerance) -> Result<Estimate<Fields>> {
        let (jk, eta) = (Complex64::I * self.wave.wavenumber(), self.wave.impedance());
        let at @ [r, theta, _] = Coordinates::Spherical.of_point(point)?;
        if r == 0.0 {
            return Err(Error::OnSource(point));
        }
        let (u, outgoing, zero) = (1.0 / (jk * r), jk * (-jk * r).exp() / (4.0 * PI * r), Complex64::ZERO);
        let electric = [self.radial * theta.cos() * (u + u * u), theta.sin() * (1.0 + u + u * u), zero];
        let magnetic = [zero, zero, theta.sin() * (1.0 + u)];
        let basis = Coordinates::Spherical.basis(at)?;
        Ok(Estimate::exact(
            Fields::new(basis.cartesian(electric) * eta, basis.cartesian(magnetic)) * outgoing,
        ))
    }

    fn far_field(&self, direction: Direction, _: Tolerance) -> Result<Estimate<FarField>> {
        let jk_eta = Complex64::I * self.wave.wavenumber() * self.wave.impedance();
        Ok(Estimate::exact(FarField::new(jk_eta * direction.theta().sin() / (4.0 * PI), Complex64::ZERO)))
    }

    // With its currents known, the audit can check the source's strength too.
    fn elements(&self, _: Sampling) -> Result<Vec<Element>> {
        Ok(vec![Element::electric([0.0; 3], Vector::z().to_complex())])
    }
}

fn main() -> Result<()> {
    let wave = Wave::free_space(Frequency::from_megahertz(100.0)?);
    for (subject, radial) in [("as it should be", 2.0), ("with the 2 lost", 1.0)] {
        let outcome = audit(&Textbook { wave, radial }, AuditOptions::default().with_subject(subject))?;
        println!("{outcome}");
        assert_eq!(outcome.passed, radial == 2.0);
    }
    Ok(())
}
