//! The arithmetic of 4nec2's dialect, by recursive descent. Its operators and their order are those of BASIC.

use poynting_green::Cause;

/// How deeply brackets and functions may nest.
const MAX_DEPTH: usize = 64;

type Value = Result<f64, String>;

/// A unit's size in SI. Units are suffixes, and constants too.
pub(super) fn unit(name: &str) -> Option<f64> {
    Some(match Some(name).filter(|name| (1..=2).contains(&name.len()))?.to_ascii_lowercase().as_str() {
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

type Operator<Operand, Outcome> = (&'static str, fn(Operand, Operand) -> Outcome);

/// The operators on the bits of whole numbers, the loosest first.
const LOGIC: [Operator<i64, i64>; 4] =
    [("eqv", |a, b| !(a ^ b)), ("xor", |a, b| a ^ b), ("or", |a, b| a | b), ("and", |a, b| a & b)];

/// The longer marks come first, so that `<=` is not taken for `<`.
const COMPARISONS: [Operator<f64, bool>; 6] = [
    ("<>", |a, b| a != b),
    ("<=", |a, b| a <= b),
    (">=", |a, b| a >= b),
    ("<", |a, b| a < b),
    (">", |a, b| a > b),
    ("=", |a, b| a == b),
];

/// Whether a word is the name of an operator.
pub(super) fn is_operator_word(word: &str) -> bool {
    LOGIC.iter().map(|(name, _)| name).chain(&["mod", "not"]).any(|name| word.eq_ignore_ascii_case(name))
}

/// The value of an expression. `symbol` looks up a name, in lower case, and `warn` hears of what can be read in two
/// ways.
pub(super) fn evaluate(text: &str, symbol: &dyn Fn(&str) -> Option<f64>, warn: &dyn Fn(Cause)) -> Value {
    // Most fields are plain numbers, and an optimiser reads a deck many thousands of times.
    if let Some(number) = text.trim().parse().ok().filter(|number: &f64| number.is_finite()) {
        return Ok(number);
    }
    let mut parser = Parser { rest: text, symbol, depth: 0, readings: Vec::new() };
    let value = parser.logic(0)?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.unexpected());
    }
    parser
        .readings
        .into_iter()
        .for_each(|reading| warn(Cause::AmbiguousExpression { text: excerpt(text), reading }));
    Ok(value)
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
    /// How each thing that has two readings was read.
    readings: Vec<&'static str>,
}

/// A number, apart from the unit that follows it.
#[derive(Clone, Copy)]
struct Measure {
    number: f64,
    unit: Option<f64>,
}

impl Measure {
    fn value(self) -> f64 {
        self.number * self.unit.unwrap_or(1.0)
    }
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

    /// Takes the next name if it is `word`.
    fn take_word(&mut self, word: &str) -> bool {
        let rest = self.rest.trim_start();
        let is_next = rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        (is_next && name_length(rest) == word.len()).then(|| self.rest = &rest[word.len()..]).is_some()
    }

    fn read_as(&mut self, reading: &'static str) {
        if !self.readings.contains(&reading) {
            self.readings.push(reading);
        }
    }

    /// The operand of an operator on whole numbers.
    fn whole(&mut self, value: f64) -> Result<i64, String> {
        if value.abs() > 1e15 {
            return Err(format!("{value:e} is too large for an operator on whole numbers"));
        }
        if value.fract() != 0.0 {
            self.read_as("an operand is rounded to a whole number, as BASIC does");
        }
        Ok(value.round_ties_even() as i64)
    }

    /// A chain of the operator `LOGIC[level]`.
    fn logic(&mut self, level: usize) -> Value {
        let Some(&(word, operator)) = LOGIC.get(level) else { return self.negation() };
        let mut value = self.logic(level + 1)?;
        while self.take_word(word) {
            let other = self.logic(level + 1)?;
            value = operator(self.whole(value)?, self.whole(other)?) as f64;
        }
        Ok(value)
    }

    fn negation(&mut self) -> Value {
        let mut count = 0_usize;
        while self.rest.trim_start().starts_with(['n', 'N'])
            && (self.symbol)("not").is_none()
            && self.take_word("not")
        {
            count += 1;
        }
        let value = self.comparison()?;
        (0..count).try_fold(value, |value, _| Ok(!self.whole(value)? as f64))
    }

    fn comparison(&mut self) -> Value {
        let mut value = self.sum()?;
        while let Some((mark, holds)) =
            COMPARISONS.iter().find(|(mark, _)| self.rest.trim_start().starts_with(mark))
        {
            self.rest = &self.rest.trim_start()[mark.len()..];
            self.read_as("a comparison that holds is -1, as in BASIC, and one that fails is 0");
            value = if holds(value, self.sum()?) { -1.0 } else { 0.0 };
        }
        Ok(value)
    }

    fn sum(&mut self) -> Value {
        let mut value = self.remainder()?;
        while let Some(mark) = self.take("+-") {
            let term = self.remainder()?;
            value = finite(if mark == '+' { value + term } else { value - term }, "a sum")?;
        }
        Ok(value)
    }

    fn remainder(&mut self) -> Value {
        let mut value = self.product()?;
        while self.take_word("mod") {
            let divisor = self.product()?;
            let remainder = self.whole(value)?.checked_rem(self.whole(divisor)?);
            value = remainder.ok_or("a remainder by zero has no value")? as f64;
        }
        Ok(value)
    }

    fn product(&mut self) -> Value {
        let first = self.signed(Self::power)?;
        let (mut value, mut has_unit) = (first.value(), first.unit.is_some());
        while let Some(mark) = self.take("*/") {
            let factor = self.signed(Self::power)?;
            value = match (mark, factor.unit) {
                ('*', _) => finite(value * factor.value(), "a product"),
                (_, None) => finite(value / factor.number, "a division"),
                (_, Some(_)) if has_unit => {
                    self.read_as("the unit belongs to the divisor, since the dividend has one too");
                    finite(value / factor.value(), "a division")
                }
                // For 4nec2 a unit is one more factor, so `1/2in` is half an inch.
                (_, Some(unit)) => {
                    self.read_as(
                        "the unit multiplies the quotient; to divide by it, put the divisor in brackets",
                    );
                    finite(value / factor.number * unit, "a division")
                }
            }?;
            has_unit |= factor.unit.is_some();
        }
        Ok(value)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Measure, String>) -> Result<Measure, String> {
        let mut sign = 1.0;
        while let Some(mark) = self.take("+-") {
            sign *= if mark == '-' { -1.0 } else { 1.0 };
        }
        operand(self).map(|measure| Measure { number: sign * measure.number, ..measure })
    }

    /// A chain of powers runs from the left. A unit after an exponent belongs to the power, as in `10^-1in`.
    fn power(&mut self) -> Result<Measure, String> {
        let mut base = self.measure()?;
        while self.take("^").is_some() {
            let exponent = self.signed(Self::measure)?;
            base = Measure { number: finite(base.value().powf(exponent.number), "a power")?, ..exponent };
        }
        Ok(base)
    }

    /// An atom, and its unit if it has one.
    fn measure(&mut self) -> Result<Measure, String> {
        let number = self.atom()?;
        let rest = self.rest.trim_start();
        let (name, after) = rest.split_at(name_length(rest));
        Ok(Measure { number, unit: unit(name).inspect(|_| self.rest = after) })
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
        let value = self.logic(0)?;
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
