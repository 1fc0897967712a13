//! Where a search for a front is asked to work.

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

use super::MAX_OBJECTIVE;
use crate::SetupError;

/// Where a search should spend its effort. It replaces all earlier steering, so the default undoes it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Steering {
    /// The nodes explored before it applies. A running search ignores this, and is steered at once.
    pub after: u64,
    /// A range for each objective. Only the gap within them is worked on, and it is measured against their widths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focus: Option<Vec<Interval>>,
    /// A wished value for each objective. The solution that misses them least is sought first, and more precisely.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<Vec<f64>>,
    /// Replaces the job's precision, and is absolute or relative as that is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub eps: Option<f64>,
}

impl Steering {
    /// Whether the two ask for the same, whenever they apply.
    pub fn agrees(&self, other: &Self) -> bool {
        (&self.focus, &self.reference, self.eps) == (&other.focus, &other.reference, other.eps)
    }

    /// Refuses steering that makes no sense for this many objectives.
    pub(crate) fn check(&self, objectives: usize) -> Result<(), SetupError> {
        let lengths =
            [("focus", self.focus.as_ref().map(Vec::len)), ("reference", self.reference.as_ref().map(Vec::len))];
        if let Some((name, Some(length))) = lengths.into_iter().find(|(_, has)| has.is_some_and(|n| n != objectives)) {
            let message = format!("the {name} is for {length} objectives, but the model has {objectives}");
            return Err(SetupError::new(message, "Give one entry for each objective, in the model's order."));
        }
        if self.focus.iter().flatten().any(|range| range.width() == 0.0) {
            return Err(SetupError::new(
                "a range of the focus is empty",
                "Give each as its lower end, then its upper.",
            ));
        }
        if self.reference.iter().flatten().any(|value| value.is_nan() || value.abs() > MAX_OBJECTIVE) {
            return Err(SetupError::new("the reference point is not finite", "Give a number for each objective."));
        }
        match self.eps {
            Some(eps) if !(eps > 0.0 && eps.is_finite()) => Err(SetupError::new(
                format!("the precision is {eps}, but must be a finite number above zero"),
                "Change it, or leave it out for the job's own.",
            )),
            _ => Ok(()),
        }
    }
}
