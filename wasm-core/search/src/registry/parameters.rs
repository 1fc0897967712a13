//! The parameters of an operator, as in `lgt:nodes=50:gamma=0.1`.

use std::fmt;

use crate::SetupError;
use crate::registry::Operator;

/// A setting of one operator.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// What stands before the `=`.
    pub name: &'static str,
    /// What it means, in one line.
    pub description: &'static str,
    /// What may stand after the `=`.
    pub values: Values,
    /// Its value when it is left out.
    pub default: &'static str,
}

/// The values that a parameter may take. They display as words, such as "a number from 0 to 1".
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Values {
    /// The whole numbers from one to the other.
    Whole(u32, u32),
    /// The numbers from one to the other.
    Real(f64, f64),
    /// The names of these.
    Among(&'static [Operator]),
}

impl Values {
    fn admit(self, text: &str) -> bool {
        match self {
            Self::Whole(least, most) => text.parse().is_ok_and(|value| (least..=most).contains(&value)),
            Self::Real(least, most) => text.parse().is_ok_and(|value| (least..=most).contains(&value)),
            Self::Among(choices) => choices.iter().any(|choice| choice.name == text),
        }
    }
}

impl fmt::Display for Values {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(least, most) => write!(formatter, "a whole number from {least} to {most}"),
            Self::Real(least, most) => write!(formatter, "a number from {least} to {most}"),
            Self::Among(choices) => write!(formatter, "one of {}", names(choices)),
        }
    }
}

fn names(operators: &[Operator]) -> String {
    operators.iter().map(|operator| operator.name).collect::<Vec<_>>().join(", ")
}

/// An operator's name, with a checked value for each of its parameters.
pub(crate) struct Arguments<'a> {
    pub name: &'static str,
    values: Vec<(&'static str, &'a str)>,
}

impl<'a> Arguments<'a> {
    /// Reads `text` as one of the `known` operators of some kind.
    pub fn read(kind: &str, text: &'a str, known: &[Operator]) -> Result<Self, SetupError> {
        let mut parts = text.split(':');
        let name = parts.next().unwrap_or_default();
        let Some(operator) = known.iter().find(|operator| operator.name == name) else {
            let remedy = match name.contains('=') {
                true => "Put a colon before each parameter, as in `lgt:nodes=50:gamma=0.1`.".to_owned(),
                false => format!("Choose among {}.", names(known)),
            };
            return Err(SetupError::new(format!("there is no {kind} called `{name}`"), remedy));
        };
        let mut values = Vec::new();
        for part in parts {
            let (key, value) = part.split_once('=').unwrap_or((part, ""));
            let Some(parameter) = operator.parameters.iter().find(|parameter| parameter.name == key) else {
                let all: String =
                    operator.parameters.iter().map(|own| format!(":{}={}", own.name, own.default)).collect();
                let remedy = match all.is_empty() {
                    true => format!("It takes none: write `{name}`."),
                    false => format!("With all its defaults it reads `{name}{all}`."),
                };
                return Err(SetupError::new(format!("the {kind} `{name}` has no parameter `{key}`"), remedy));
            };
            if values.iter().any(|(given, _)| *given == key) {
                return Err(SetupError::new(format!("`{text}` sets `{key}` twice"), "Keep one of the two."));
            }
            if !parameter.values.admit(value) {
                return Err(SetupError::new(
                    format!("in `{text}`, `{key}` must be {}", parameter.values),
                    format!("Write `{key}={}`, say, which is the default.", parameter.default),
                ));
            }
            values.push((parameter.name, value));
        }
        Ok(Self { name: operator.name, values })
    }

    /// The value of one of the operator's parameters.
    pub fn text(&self, parameter: &Parameter) -> &'a str {
        self.values.iter().find(|(name, _)| *name == parameter.name).map_or(parameter.default, |(_, value)| value)
    }

    /// The value of a numeric parameter.
    pub fn number<T: std::str::FromStr + Default>(&self, parameter: &Parameter) -> T {
        self.text(parameter).parse().unwrap_or_default()
    }
}
