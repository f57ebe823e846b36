use crate::ReadError;
use crate::text::excerpt;

/// A kind of value that may be written with a unit, such as `146MHz`, `2.5 cm` or `0.5lambda`.
///
/// A bare number is in SI units, or in degrees.
///
/// ```
/// use poynting_formats::Quantity;
///
/// assert_eq!(Quantity::Frequency.parse("14.074 MHz")?, 14_074_000.0);
/// assert_eq!(Quantity::Length { wavelength: Some(2.0) }.parse("0.25lambda")?, 0.5);
/// # Ok::<(), poynting_formats::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Quantity {
    /// No unit.
    Number,
    /// In hertz.
    Frequency,
    /// In metres.
    Length {
        /// What `lambda` stands for, where it is known.
        wavelength: Option<f64>,
    },
    /// In degrees.
    Angle,
    /// In watts.
    Power,
    /// In ohms.
    Resistance,
    /// In amperes.
    Current,
    /// In volts.
    Voltage,
    /// In V/m.
    Field,
    /// In S/m.
    Conductivity,
}

const PREFIXES: [(&str, i32); 11] = [
    ("", 0),
    ("k", 3),
    ("M", 6),
    ("G", 9),
    ("T", 12),
    ("m", -3),
    ("c", -2),
    ("u", -6),
    ("µ", -6),
    ("μ", -6),
    ("n", -9),
];

impl Quantity {
    /// The spellings of the base unit, and some units to suggest.
    const fn units(self) -> (&'static [&'static str], &'static str) {
        match self {
            Self::Number => (&[], "no unit"),
            Self::Frequency => (&["Hz"], "Hz, kHz, MHz or GHz"),
            Self::Length { .. } => (&["m"], "m, cm, mm, km, in, ft or lambda"),
            Self::Angle => (&[], "deg or rad"),
            Self::Power => (&["W"], "W, mW, kW, dBm or dBW"),
            Self::Resistance => (&["ohm", "ohms", "Ω", "\u{2126}"], "ohm"),
            Self::Current => (&["A"], "A or mA"),
            Self::Voltage => (&["V"], "V or mV"),
            Self::Field => (&["V/m"], "V/m or mV/m"),
            Self::Conductivity => (&["S/m"], "S/m, mS/m or MS/m"),
        }
    }

    /// The finite value of a number with an optional unit.
    pub fn parse(self, text: &str) -> Result<f64, ReadError> {
        let text = text.trim().replace('−', "-");
        let ends = (1..=text.len().min(400)).rev().filter(|&end| text.is_char_boundary(end));
        let Some((value, digits, unit)) = ends
            .map(|end| text.split_at(end))
            .find_map(|(digits, unit)| Some((digits.parse::<f64>().ok()?, digits, unit.trim_start())))
        else {
            return Err(ReadError::new(format!("`{}` is not a number", excerpt(&text))));
        };
        let value = if unit.is_empty() { value } else { self.convert(value, digits, unit)? };
        if value.is_finite() {
            Ok(value)
        } else {
            Err(ReadError::new(format!("`{}` is not a finite number", excerpt(&text))))
        }
    }

    fn convert(self, value: f64, digits: &str, unit: &str) -> Result<f64, ReadError> {
        let lower = unit.to_lowercase();
        let exponent = match (self, lower.as_str()) {
            (Self::Length { wavelength }, "lambda" | "λ" | "wavelength" | "wavelengths") => {
                return Ok(value * wavelength.ok_or_else(|| ReadError::new("`lambda` needs a frequency"))?);
            }
            (Self::Length { .. }, "in") => return Ok(value * 0.0254),
            (Self::Length { .. }, "ft") => return Ok(value * 0.3048),
            (Self::Angle, "deg" | "degree" | "degrees" | "°") => return Ok(value),
            (Self::Angle, "rad") => return Ok(value.to_degrees()),
            (Self::Power, "dbm") => return Ok(10_f64.powf(value / 10.0 - 3.0)),
            (Self::Power, "dbw") => return Ok(10_f64.powf(value / 10.0)),
            // No antenna is measured in megametres or tuned to millihertz, so these may be in any case.
            (Self::Frequency, "mhz") if unit != "mHz" => Some(6),
            (Self::Frequency, "mhz") => None,
            (Self::Length { .. }, "mm") if unit != "Mm" => Some(-3),
            _ => self.units().0.iter().find_map(|base| prefix_exponent(unit, base)),
        };
        let Some(exponent) = exponent else {
            let help = if unit.starts_with(',') {
                "use a decimal point".into()
            } else {
                format!("use {}", self.units().1)
            };
            return Err(
                ReadError::new(format!("`{}` is not a unit of this value", excerpt(unit))).with_help(help)
            );
        };
        // Shifting the decimal exponent rounds once, where multiplying would round twice.
        Ok(format!("{digits}e{exponent}").parse().unwrap_or(value * 10_f64.powi(exponent)))
    }
}

/// The power of ten of a prefix on `base`. Only m and M depend on their case.
fn prefix_exponent(unit: &str, base: &str) -> Option<i32> {
    let (prefix, rest) = unit.split_at_checked(unit.len().checked_sub(base.len())?)?;
    let exact = PREFIXES.iter().find(|(name, _)| *name == prefix);
    let found = exact.or_else(|| PREFIXES.iter().find(|(name, _)| name.eq_ignore_ascii_case(prefix)));
    found.filter(|_| rest.eq_ignore_ascii_case(base)).map(|&(_, exponent)| exponent)
}
