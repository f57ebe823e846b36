//! The arithmetic of 4nec2's dialect, by recursive descent.

/// How deeply brackets and functions may nest.
const MAX_DEPTH: usize = 64;

type Value = Result<f64, String>;

/// A unit's size in SI. Units are suffixes, and constants too.
pub(super) fn unit(name: &str) -> Option<f64> {
    Some(match name.to_ascii_lowercase().as_str() {
        "m" => 1.0,
        "cm" => 1e-2,
        "mm" | "mh" => 1e-3,
        "in" => 0.0254,
        "ft" => 0.3048,
        "uf" | "uh" => 1e-6,
        "nf" | "nh" => 1e-9,
        "pf" => 1e-12,
        _ => return None,
    })
}

/// Angles are in degrees.
fn function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sin" => |x| x.to_radians().sin(),
        "cos" => |x| x.to_radians().cos(),
        "tan" => |x| x.to_radians().tan(),
        "atn" | "atan" => |x| x.atan().to_degrees(),
        "sqr" | "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log10" => f64::log10,
        "abs" => f64::abs,
        "sgn" => |x| if x == 0.0 { 0.0 } else { x.signum() },
        "int" => f64::round,
        "fix" => f64::trunc,
        _ => return None,
    })
}

/// The radius in metres of an American wire gauge: 39 equal ratios from 0.005 to 0.46 inches across.
fn gauge_radius(gauge: f64) -> f64 {
    0.5 * 0.005 * 0.0254 * 92_f64.powf((36.0 - gauge) / 39.0)
}

/// The length of the name that `text` starts with.
pub(super) fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    text.find(|c: char| !(c.is_alphanumeric() || c == '_')).unwrap_or(text.len())
}

/// The value of an expression. `symbol` looks up a name, in lower case.
pub(super) fn evaluate(text: &str, symbol: &dyn Fn(&str) -> Option<f64>) -> Value {
    let mut parser = Parser { rest: text, symbol, depth: 0 };
    let value = parser.sum()?;
    if parser.rest.trim().is_empty() { Ok(value) } else { Err(parser.unexpected()) }
}

/// At most the start of a text, to quote it.
pub(super) fn excerpt(text: &str) -> String {
    text.trim().chars().take(24).flat_map(char::escape_debug).collect()
}

fn finite(value: f64, operation: &str) -> Value {
    if value.is_finite() { Ok(value) } else { Err(format!("{operation} has no finite value")) }
}

struct Parser<'a> {
    rest: &'a str,
    symbol: &'a dyn Fn(&str) -> Option<f64>,
    depth: usize,
}

impl Parser<'_> {
    /// Takes the next character if it is one of `marks`.
    fn take(&mut self, marks: &str) -> Option<char> {
        self.rest = self.rest.trim_start();
        let mark = self.rest.chars().next().filter(|mark| marks.contains(*mark))?;
        self.rest = &self.rest[1..];
        Some(mark)
    }

    fn unexpected(&self) -> String {
        match excerpt(self.rest) {
            rest if rest.is_empty() => "the expression ends too soon".into(),
            rest => format!("cannot read `{rest}` as part of a number or an expression"),
        }
    }

    fn sum(&mut self) -> Value {
        let mut value = self.product()?;
        while let Some(mark) = self.take("+-") {
            let term = self.product()?;
            value = finite(if mark == '+' { value + term } else { value - term }, "a sum")?;
        }
        Ok(value)
    }

    fn product(&mut self) -> Value {
        let mut value = self.signed(Self::power)?;
        while let Some(mark) = self.take("*/") {
            let factor = self.signed(Self::power)?;
            value = if mark == '*' {
                finite(value * factor, "a product")
            } else {
                finite(value / factor, "a division")
            }?;
        }
        Ok(value)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Value) -> Value {
        let mut sign = 1.0;
        while let Some(mark) = self.take("+-") {
            sign *= if mark == '-' { -1.0 } else { 1.0 };
        }
        Ok(sign * operand(self)?)
    }

    /// As in BASIC, a chain of powers runs from the left.
    fn power(&mut self) -> Value {
        let mut value = self.quantity()?;
        while self.take("^").is_some() {
            value = finite(value.powf(self.signed(Self::quantity)?), "a power")?;
        }
        Ok(value)
    }

    /// An atom, and its unit if it has one.
    fn quantity(&mut self) -> Value {
        let value = self.atom()?;
        let rest = self.rest.trim_start();
        let (name, after) = rest.split_at(name_length(rest));
        Ok(unit(name).map_or(value, |size| {
            self.rest = after;
            value * size
        }))
    }

    fn atom(&mut self) -> Value {
        if self.take("(").is_some() {
            return self.bracketed();
        }
        if self.take("#").is_some() {
            // The gauges 00, 000 and 0000 count on from 0 as −1, −2 and −3.
            let zeros = self.rest.len() - self.rest.trim_start_matches('0').len();
            let gauge = self.number()?;
            return finite(gauge_radius(if gauge == 0.0 { 1.0 - zeros as f64 } else { gauge }), "the gauge");
        }
        let (name, rest) = self.rest.split_at(name_length(self.rest));
        if name.is_empty() {
            return self.number();
        }
        self.rest = rest;
        let (quoted, name) = (excerpt(name), name.to_lowercase());
        if self.take("(").is_some() {
            let function = function(&name).ok_or_else(|| format!("`{quoted}` is not a function"))?;
            let argument = self.bracketed()?;
            return finite(function(argument), &format!("{name}({argument})"));
        }
        let constant =
            || if name == "pi" { Some(std::f64::consts::PI) } else { unit(&name).filter(|_| name != "m") };
        (self.symbol)(&name)
            .or_else(constant)
            .ok_or_else(|| format!("`{quoted}` is not defined by an earlier SY card"))
    }

    /// What follows an opening bracket.
    fn bracketed(&mut self) -> Value {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(format!("brackets nest over {MAX_DEPTH} deep"));
        }
        let value = self.sum()?;
        self.depth -= 1;
        self.take(")").map(|_| value).ok_or_else(|| "a bracket is not closed".into())
    }

    fn number(&mut self) -> Value {
        let run = |text: &str, more: fn(char) -> bool| text.find(|c| !more(c)).unwrap_or(text.len());
        let mut length = run(self.rest, |c| c.is_ascii_digit() || c == '.');
        // Fortran writes a double's exponent with D.
        if let Some(exponent) = self.rest[length..].strip_prefix(['e', 'E', 'd', 'D']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if let count @ 1.. = run(digits, |c| c.is_ascii_digit()) {
                length = self.rest.len() - digits.len() + count;
            }
        }
        let value = self.rest[..length].replace(['d', 'D'], "e").parse().map_err(|_| self.unexpected())?;
        self.rest = &self.rest[length..];
        finite(value, "a number")
    }
}
