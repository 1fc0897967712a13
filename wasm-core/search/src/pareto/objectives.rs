//! Finds a model's objectives, and derives the models that the search works on.

use boxwise_interval::Interval;
use boxwise_model::{Binary, Constraint, Graph, Id, Model, Node, Objective, Relation, Sense, Unary, Variable};

use crate::SetupError;

/// The most objectives. Far fewer are practical, since a front has one dimension less than their number.
const MAX_OBJECTIVES: usize = 64;

/// A model whose variables are all decisions, and whose objectives are expressions in them.
#[derive(Clone, Debug)]
pub struct Objectives {
    /// It has two objectives or more.
    pub model: Model,
    /// Their names: those of the variables that stood for them, or else `f1`, `f2` and so on.
    pub names: Vec<String>,
}

impl Objectives {
    /// Whether a model without `minimize` lines was most likely written for ibexMop: besides having its form, it leaves
    /// room for a trade-off, and gives its objectives the vast domains that such files do.
    pub fn are_implied(model: &Model) -> bool {
        Self::of(model).is_ok_and(|found| {
            let (decisions, equations) = (found.model.variables.len(), found.model.constraints.iter());
            equations.filter(|constraint| constraint.relation == Relation::Zero).count() < decisions
                && model.variables[decisions..].iter().any(|value| value.domain.width() >= 1e6)
        })
    }

    /// Takes the `minimize` and `maximize` lines. Without any, it follows ibexMop: the last variables are the
    /// objectives, all minimised, and the first constraints define them in order.
    pub fn of(model: &Model) -> Result<Self, SetupError> {
        let (size, remedy) = (model.variables.len(), "Write a `minimize` or `maximize` line for each objective");
        let most = size.min(model.constraints.len()).min(MAX_OBJECTIVES + 1);
        let found = match model.objectives.len() {
            0 => (2..=most).find_map(|count| Self::by_position(model, count)).ok_or_else(|| {
                let other = "or declare them last and define them first, as in `x^2 = z1;`";
                SetupError::new("the model has no objectives", format!("{remedy}, {other}."))
            })?,
            1 => {
                let message = "the model has one objective, and a front needs two or more";
                return Err(SetupError::new(message, format!("{remedy}, or use optimize.")));
            }
            count => {
                let name = |number: usize| {
                    let mut name = format!("f{number}");
                    while model.variables.iter().any(|variable| variable.name == name) {
                        name.push('_');
                    }
                    name
                };
                Self { model: model.clone(), names: (1..=count.min(MAX_OBJECTIVES + 1)).map(name).collect() }
            }
        };
        if found.names.len() > MAX_OBJECTIVES {
            let message = format!("the model has more objectives than the limit of {MAX_OBJECTIVES}");
            return Err(SetupError::new(message, "Add some of them up with weights."));
        }
        Ok(found)
    }

    fn by_position(given: &Model, count: usize) -> Option<Self> {
        let first = given.variables.len() - count;
        definition(given, 0, first)?;
        let mut model = given.clone();
        let values = model.variables.split_off(first);
        for (index, value) in values.iter().enumerate() {
            let expression = definition(&model, index, first + index)?.unwrap_or_else(|| model.graph.number(0.0));
            if last_variable(&model.graph, expression).is_some_and(|last| last >= first) {
                return None;
            }
            let variable = model.graph.variable((first + index) as u32);
            let rest = model.constraints[index + 1..].iter_mut().map(|constraint| &mut constraint.expression);
            substitute(&mut model.graph, variable, expression, rest);
            model.objectives.push(Objective { expression, sense: Sense::Minimize });
            confine(&mut model, expression, value, given.constraints[index].line);
        }
        model.constraints.drain(..count);
        Some(Self { model, names: values.into_iter().map(|value| value.name).collect() })
    }

    /// 1 for each minimised objective, and -1 for each maximised one.
    pub(super) fn signs(&self) -> Vec<f64> {
        self.model
            .objectives
            .iter()
            .map(|objective| if objective.sense == Sense::Minimize { 1.0 } else { -1.0 })
            .collect()
    }

    /// A system with a variable for each objective, after the decisions. Its first equations define them, and the
    /// constraints use them wherever they use a whole objective, so that a split in objective space tells.
    ///
    /// `integer(...)` keeps its expression. It is exact for a variable but relaxed for anything else, so with the
    /// objective's variable in it, the system would lose points that the model has.
    pub fn system(&self) -> Model {
        let mut model = Model { objectives: Vec::new(), ..self.model.clone() };
        let mut definitions = Vec::new();
        for (objective, name) in self.model.objectives.iter().zip(&self.names) {
            let value = add_variable(&mut model, name);
            if !matches!(model.graph.node(objective.expression), Node::Var(_) | Node::Const(_)) {
                let rows = model.constraints.iter_mut().filter(|row| row.relation != Relation::Integer);
                substitute(&mut model.graph, objective.expression, value, rows.map(|row| &mut row.expression));
            }
            let expression = model.graph.binary(Binary::Sub, objective.expression, value);
            definitions.push(Constraint { expression, relation: Relation::Zero, line: 0 });
        }
        model.constraints.splice(..0, definitions);
        model
    }

    /// Minimises one more variable `t` (Pascoletti and Serafini, 1984). For each objective `f`, with its unit `u`, the
    /// constraints gain `f/u - t ≤ 0` and then `f/u ≤ 0`, for a local search to shift.
    pub(super) fn scalarized(&self, units: &[f64]) -> Model {
        let mut model = self.model.clone();
        let level = add_variable(&mut model, "t");
        model.objectives = vec![Objective { expression: level, sense: Sense::Minimize }];
        for ((objective, unit), sign) in self.model.objectives.iter().zip(units).zip(self.signs()) {
            let factor = model.graph.number(sign / unit);
            let scaled = model.graph.binary(Binary::Mul, factor, objective.expression);
            let rows = [model.graph.binary(Binary::Sub, scaled, level), scaled];
            model.constraints.extend(rows.map(|expression| Constraint {
                expression,
                relation: Relation::NonPositive,
                line: 0,
            }));
        }
        model
    }
}

/// The other side of a constraint that equates a variable with something. A side of zero has left no node.
fn definition(model: &Model, row: usize, variable: usize) -> Option<Option<Id>> {
    let Constraint { expression, relation: Relation::Zero, .. } = model.constraints[row] else { return None };
    let is_it = |id: Id| model.graph.node(id) == Node::Var(variable as u32);
    match model.graph.node(expression) {
        Node::Binary(Binary::Sub, other, own) | Node::Binary(Binary::Sub, own, other) if is_it(own) => {
            Some(Some(other))
        }
        Node::Unary(Unary::Neg, own) if is_it(own) => Some(None),
        _ => is_it(expression).then_some(None),
    }
}

/// The last variable that an expression depends on.
fn last_variable(graph: &Graph, expression: Id) -> Option<usize> {
    let mut last: Vec<Option<usize>> = Vec::new();
    for &node in &graph.nodes()[..=expression.index()] {
        last.push(match node {
            Node::Var(variable) => Some(variable as usize),
            _ => node.operands().filter_map(|operand| last[operand.index()]).max(),
        });
    }
    last[expression.index()]
}

/// Rewrites expressions with `new` in the place of `old`.
fn substitute<'a>(graph: &mut Graph, old: Id, new: Id, expressions: impl Iterator<Item = &'a mut Id>) {
    let mut changed: Vec<Option<Id>> = vec![None; graph.nodes().len()];
    changed[old.index()] = Some(new);
    for index in old.index() + 1..changed.len() {
        let node = graph.nodes()[index];
        if node.operands().any(|operand| changed[operand.index()].is_some()) {
            changed[index] = Some(graph.build(node.map(|operand| changed[operand.index()].unwrap_or(operand))));
        }
    }
    expressions.for_each(|expression| *expression = changed[expression.index()].unwrap_or(*expression));
}

/// Keeps an objective within the domain of the variable that stood for it, unless it is there anyway.
fn confine(model: &mut Model, expression: Id, variable: &Variable, line: u32) {
    let domain: Vec<Interval> = model.variables.iter().map(|variable| variable.domain).collect();
    let range = model.graph.enclose(expression, &domain);
    let (outer, inner) = (variable.domain, if variable.inner.is_empty() { variable.domain } else { variable.inner });
    let ends = [(outer.lo(), inner.lo(), range.lo() < inner.lo()), (outer.hi(), inner.hi(), range.hi() > inner.hi())];
    for (is_upper, (outer, inner, is_needed)) in [false, true].into_iter().zip(ends) {
        if is_needed {
            let end = match variable.inner.is_empty() {
                true => variable.domain,
                false => Interval::new(outer.min(inner), outer.max(inner)),
            };
            let end = model.graph.constant(end);
            let (less, more) = if is_upper { (expression, end) } else { (end, expression) };
            let expression = model.graph.binary(Binary::Sub, less, more);
            model.constraints.push(Constraint { expression, relation: Relation::NonPositive, line });
        }
    }
}

fn add_variable(model: &mut Model, name: &str) -> Id {
    model.variables.push(Variable { name: name.to_owned(), domain: Interval::ENTIRE, inner: Interval::ENTIRE });
    model.graph.variable(model.variables.len() as u32 - 1)
}
