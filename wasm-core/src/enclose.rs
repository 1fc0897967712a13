//! An expression and its variables as a user types them, enclosed by every method.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::model::{self, Binary, Graph, Id, Model, Node};
use crate::search::{self, Enclosed};
use crate::{InputError, Interval, Place};

const EXAMPLE: &str = "Write each variable as x=[0,2].";

/// An expression's enclosures on a box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Enclosures {
    /// The variables' names.
    pub variables: Vec<String>,
    /// Their ranges.
    #[serde(rename = "box")]
    pub bounds: Vec<Interval>,
    /// One for each method, in the registry's order.
    pub enclosures: Vec<Enclosed>,
}

/// Encloses a Minibex expression in variables that are each given as `x=[0,2]`. An error's place is in the expression.
pub fn enclose(expression: &str, variables: &[impl AsRef<str>]) -> Result<Enclosures, InputError> {
    let expression = read(expression, variables)?;
    let (enclosures, mut model) = (expression.enclosures()?, expression.model);
    model.variables.retain(|_| !variables.is_empty());
    let (variables, bounds) = model.variables.into_iter().map(|variable| (variable.name, variable.domain)).unzip();
    Ok(Enclosures { variables, bounds, enclosures })
}

pub(crate) fn refusal(message: String, remedy: &str) -> InputError {
    InputError { message, remedy: Some(remedy.into()), place: None }
}

/// An expression, in a model that was built around it.
pub(crate) struct Expression {
    pub model: Model,
    pub root: Id,
    /// The expression as it was typed, if it has an `a - a` or an `a*a`. The model has simplified those to 0 and `a^2`.
    verbatim: Option<(Graph, Id)>,
}

impl Expression {
    /// The model's domain.
    pub fn bounds(&self) -> Vec<Interval> {
        self.model.variables.iter().map(|variable| variable.domain).collect()
    }

    /// By every method. The natural enclosure is that of a calculation by hand, in which `x - x` is not zero.
    pub fn enclosures(&self) -> Result<Vec<Enclosed>, InputError> {
        let mut enclosures = search::enclose(&self.model, self.root)?;
        if let Some((graph, root)) = &self.verbatim {
            let by_hand = graph.enclose(*root, &self.bounds());
            for own in enclosures.iter_mut().filter(|own| own.name == "natural" || !own.applies) {
                own.range = own.range.map(|range| range.hull(by_hand));
            }
        }
        Ok(enclosures)
    }
}

pub(crate) fn read(expression: &str, variables: &[impl AsRef<str>]) -> Result<Expression, InputError> {
    let one_line = |text: &str| text.replace(['\n', '\r'], " ");
    let declare = |variable: &str| {
        let declaration =
            variable.split_once('=').map(|(name, range)| format!("{} in {}\n;", one_line(name), one_line(range)));
        let declaration =
            declaration.ok_or_else(|| refusal(format!("the variable `{variable}` has no range"), EXAMPLE))?;
        // By itself first, so that an error can name it.
        match model::parse(&format!("variables {declaration}")) {
            Ok(_) => Ok(declaration),
            Err(error) => Err(refusal(format!("in the variable `{variable}`: {}", cause(&error)), EXAMPLE)),
        }
    };
    let declarations: Result<String, _> = variables.iter().map(|variable| declare(variable.as_ref())).collect();
    // A model needs a variable, which a constant expression lacks.
    let declarations = if variables.is_empty() { "_;".to_owned() } else { declarations? };
    let text = format!("variables {declarations} minimize\n{}\n;", one_line(expression));
    let model = model::parse(&text).map_err(|error| {
        let place = match (error.line as usize).cmp(&(variables.len() + 2)) {
            Ordering::Less => None,
            Ordering::Equal => Some(Place { line: 1, column: error.column, length: error.length }),
            Ordering::Greater => Some(Place { line: 1, column: expression.chars().count() as u32 + 1, length: 1 }),
        };
        // The parser's own remedy for this is about the rest of a model.
        if let Some(found) = error.message.strip_prefix("expected `;`, but found ").filter(|_| place.is_some()) {
            let remedy = "Give an expression alone, with no `=` or comparison, such as `x*(1 - x)`.";
            return InputError { place, ..refusal(format!("an expression cannot go on with {found}"), remedy) };
        }
        InputError { place, message: cause(&error), remedy: error.remedy }
    })?;
    let ([objective], []) = (&model.objectives[..], &model.constraints[..]) else {
        return Err(refusal("there is more than one expression".into(), "Give one, without a `;`."));
    };
    let is_repeat = |node: &Node| matches!(node, Node::Binary(Binary::Sub | Binary::Mul, a, b) if a == b);
    let verbatim = model::parse_verbatim(&text).ok().filter(|model| model.graph.nodes().iter().any(is_repeat));
    let verbatim = verbatim.and_then(|model| Some((model.graph, model.objectives.first()?.expression)));
    Ok(Expression { root: objective.expression, model, verbatim })
}

/// An error's message for the user, who has not seen the model around their expression: it names none of that model's
/// lines, nor the `;` that was added after their text.
fn cause(error: &model::ParseError) -> String {
    let message = error.message.split(", on line").next().unwrap_or_default();
    if error.line > 1 && error.column == 1 { message.replace("found `;`", "found the end") } else { message.into() }
}
