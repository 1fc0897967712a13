//! Interval extensions: ways to enclose the values that a function takes on a box.

mod classic;
mod extrema;
mod grouping;

use boxwise_interval::Interval;
use boxwise_model::{Id, Model};
pub(crate) use classic::{Affine, Hansen, Monotonic, Natural, Taylor, extreme_face};
pub(crate) use extrema::{Extrema, Sieve};
pub(crate) use grouping::Grouping;
use serde::{Deserialize, Serialize};

use crate::problem::function::{Function, Reading};
use crate::{SetupError, registry};

/// A way to enclose the one function that it was made for.
pub(crate) trait Extension: Send {
    /// None where the method's conditions are not met on the box.
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval>;
}

/// What one method says of an expression's values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Enclosed {
    /// A name from [`ENCLOSURES`](crate::registry::ENCLOSURES).
    pub name: String,
    /// Holds the value at every point where the expression is defined. None proves that there is no such point.
    pub range: Option<Interval>,
    /// Whether the method's conditions are met on the box. If not, `range` is the natural enclosure.
    pub applies: bool,
}

/// Encloses one of a model's expressions, as it is written, on the model's domain, by every method.
pub fn enclose(model: &Model, expression: Id) -> Result<Vec<Enclosed>, SetupError> {
    let domain: Vec<Interval> = model.variables.iter().map(|variable| variable.domain).collect();
    let mut function = Function::new(&model.graph, expression, &domain, Reading::Literal)?;
    let mut bounds = Vec::new();
    function.gather(&domain, &mut bounds);
    let has_points = domain.iter().all(|bound| !bound.is_empty());
    let natural = if has_points { function.natural(&bounds) } else { Interval::EMPTY };
    let by_method = registry::ENCLOSURES.iter().map(|method| {
        let mut extension = registry::enclosure(method.name, &function)?.1;
        let own = if has_points { extension.enclose(&mut function, &bounds) } else { Some(natural) };
        function.take_work();
        let range = Some(own.unwrap_or(natural)).filter(|range| !range.is_empty());
        Ok(Enclosed { name: method.name.to_owned(), range, applies: own.is_some() })
    });
    by_method.collect()
}
