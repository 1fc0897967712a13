//! Methods of the registry applied by themselves, outside any search.

use boxwise_interval::Interval;
use boxwise_model::{Id, Model};
use serde::{Deserialize, Serialize};

use crate::function::{Function, Reading};
use crate::preconditioners::{MAX_COLUMNS, MAX_ROWS, Preconditioned};
use crate::{SetupError, registry};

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

/// Contracts a box under `matrix·x = 0`, preconditioned by one of
/// [`PRECONDITIONERS`](crate::registry::PRECONDITIONERS). A right-hand side is a column whose variable is fixed at -1.
pub fn precondition(method: &str, matrix: &[Vec<Interval>], bounds: &[Interval]) -> Result<Preconditioned, SetupError> {
    let method = registry::preconditioner(method)?.1;
    if matrix.len() > MAX_ROWS || bounds.len() > MAX_COLUMNS {
        let message = format!("the system exceeds the limit of {MAX_ROWS} equations and {MAX_COLUMNS} variables");
        return Err(SetupError::new(message, "Precondition a part of it at a time."));
    }
    let is_sound = |row: &Vec<Interval>| row.len() == bounds.len() && row.iter().all(|entry| entry.is_bounded());
    if let Some(row) = matrix.iter().position(|row| !is_sound(row)) {
        let message = format!("row {} of the matrix is not {} finite numbers", row + 1, bounds.len());
        return Err(SetupError::new(message, "Give each row a coefficient for each variable."));
    }
    let system = Preconditioned::new(method, matrix, bounds);
    let mut bounds = bounds.to_vec();
    let alive = bounds.iter().all(|bound| !bound.is_empty()) && system.contract(&mut bounds, &mut 0).is_ok();
    Ok(Preconditioned { bounds: alive.then_some(bounds), ..system })
}
