use poynting_green::{Error, check};

use crate::text::excerpt;
use crate::{Quantity, ReadError, Steps};

/// Values in any order and at any spacing, written as a list with commas. Each item is a value or a range of [`Steps`].
///
/// ```
/// use poynting_formats::{Quantity, Values};
///
/// let angles = Values::parse("0,1,5:15:5", Quantity::Angle)?;
/// assert_eq!(angles.values().collect::<Vec<_>>(), [0.0, 1.0, 5.0, 10.0, 15.0]);
/// assert!(angles.as_steps().is_none());
/// # Ok::<(), poynting_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    /// Never empty.
    items: Vec<Steps>,
}

impl Values {
    /// Reads a list. Either all of its items have a unit or none has, apart from zeros, since `14,2MHz` and
    /// `140,150MHz` are not meant to begin with a few hertz.
    pub fn parse(text: &str, quantity: Quantity) -> Result<Self, ReadError> {
        let items =
            text.split(',').map(|item| Steps::parse(item, quantity)).collect::<Result<Vec<_>, _>>()?;
        let fail = |cause: &str| Err(ReadError::new(format!("the list `{}` {cause}", excerpt(text))));
        let as_bare_number =
            |item: &str| item.rsplit(':').next().unwrap_or_default().trim().parse::<f64>().ok();
        let bare: Vec<_> = text.split(',').map(as_bare_number).collect();
        if bare.contains(&None) && bare.iter().flatten().any(|&number| number != 0.0) {
            return fail(
                "has a unit on only some of its items; give each its own, and write decimals with a point",
            );
        }
        if items.iter().map(|item| item.count() as f64).sum::<f64>() > Steps::MAX_VALUES as f64 {
            return fail(&format!("has over {} values", Steps::MAX_VALUES));
        }
        Ok(Self { items })
    }

    /// Takes one or more values as they are.
    pub fn list(values: impl IntoIterator<Item = f64>) -> poynting_green::Result<Self> {
        let single = |value| Steps::new(check::finite("a value", value)?, value, 0.0);
        let items = values.into_iter().map(single).collect::<poynting_green::Result<Vec<_>>>()?;
        if items.is_empty() {
            return Err(Error::invalid("the list is empty; give at least one value"));
        }
        Ok(Self { items })
    }

    /// The number of values, at least 1.
    pub fn count(&self) -> usize {
        self.items.iter().map(Steps::count).sum()
    }

    /// Whether each range in it [reaches its stop](Steps::reaches_stop).
    pub fn reaches_stop(&self) -> bool {
        self.items.iter().all(Steps::reaches_stop)
    }

    /// The values, in the order in which they are written.
    pub fn values(&self) -> impl Iterator<Item = f64> + Clone + use<> {
        self.items.clone().into_iter().flat_map(|item| item.values())
    }

    /// The same values as one range, if they are evenly spaced.
    pub fn as_steps(&self) -> Option<Steps> {
        if let [only] = self.items[..] {
            return Some(only);
        }
        let (first, last) = (self.values().next()?, self.items.last()?.values().next_back()?);
        let step = (last - first) / (self.count() - 1) as f64;
        let steps = Steps::new(first, last, step).ok().filter(|steps| steps.count() == self.count())?;
        steps.values().zip(self.values()).all(|(a, b)| (a - b).abs() <= 1e-9 * step.abs()).then_some(steps)
    }
}

impl From<Steps> for Values {
    fn from(steps: Steps) -> Self {
        Self { items: vec![steps] }
    }
}
