//! Gives a program's names their meaning, and expands its vectors, loops and functions to a model of scalars.

mod algebra;
mod array;
mod calls;
mod constraints;
mod indices;
mod intervals;
mod machine;
mod scope;
mod strict;

use std::collections::BTreeMap;

use super::error::{Fault, Result, Warnings};
use super::limits;
use super::source::{Source, Span};
use super::syntax::{Declaration, Expression, Item, Program, Whole};
use crate::graph::Set;
use crate::minibex::odd_roots;
use crate::{Graph, Id, Model, Objective, Relation, Variable};
use array::{Array, Shape};
use machine::Value;
use scope::{Binding, Role};

pub fn expand(program: &Program, source: &Source, graph: Graph, warnings: &mut Warnings) -> Result<Model> {
    let mut expander = Expander {
        source,
        warnings,
        words: &program.words,
        bindings: Vec::new(),
        model: Model { graph, ..Model::default() },
        in_function: false,
        written_intervals: Vec::new(),
        equated_unknowns: Vec::new(),
        deferred_domains: Vec::new(),
        integers: Vec::new(),
        macros: BTreeMap::new(),
        is_used: vec![false; program.words.len()],
        strict: Vec::new(),
        powers: BTreeMap::new(),
        range_effort: intervals::RANGE_EFFORT,
        constants_end: 0,
        steps: 0,
        iterations: 0,
    };
    expander.bind_builtins();
    program.items.iter().try_for_each(|item| expander.item(item))?;
    expander.finish()
}

/// The model so far, what each name means, and what can only be settled once the whole text is read.
struct Expander<'e> {
    source: &'e Source<'e>,
    warnings: &'e mut Warnings,
    words: &'e [&'e str],
    /// What each word means at the moment.
    bindings: Vec<Option<Binding>>,
    model: Model,
    in_function: bool,
    /// The thick constants that the text spells out, by rising id.
    written_intervals: Vec<(Id, Span)>,
    /// The unknowns of each thick constant that is a side of an equation, with that equation.
    equated_unknowns: Vec<(Id, Span)>,
    /// The variables whose domains become constraints. Those go last, since ibexMop's form gives the first a meaning.
    deferred_domains: Vec<(Id, Set, Span)>,
    /// The variables that are declared whole. Their constraints go last too.
    integers: Vec<(Id, Span)>,
    /// Where each word first names a macro.
    macros: BTreeMap<usize, Span>,
    /// Whether each word's value has been asked for.
    is_used: Vec<bool>,
    strict: Vec<strict::Strict>,
    /// The powers with a fractional exponent, each where it is first written.
    powers: BTreeMap<Id, Span>,
    /// What is left of [`intervals::RANGE_EFFORT`].
    range_effort: usize,
    /// How many nodes the graph had after the constants block.
    constants_end: usize,
    steps: usize,
    iterations: usize,
}

impl Expander<'_> {
    fn item(&mut self, item: &Item) -> Result<()> {
        match item {
            Item::Constant(declaration, value) => {
                let value = match self.evaluate(value)? {
                    given if declaration.sizes.is_empty() && matches!(given.value, Value::Infinity { .. }) => {
                        given.value
                    }
                    given if declaration.sizes.is_empty() => Value::Array(self.array(given)?),
                    given => {
                        let shape = self.shape(declaration)?;
                        Value::Array(self.fitted(given, shape)?)
                    }
                };
                self.constants_end = self.model.graph.nodes().len();
                self.declare(declaration.name, Role::Constant, value)
            }
            Item::Variable(declaration, domain, whole) => self.variable(declaration, domain.as_ref(), *whole),
            Item::Function(function) => self.define(function),
            Item::Objective(sense, expression) => {
                let objective = self.evaluate(expression)?;
                let expression = self.scalar(objective, "an objective")?;
                self.model.objectives.push(Objective { expression, sense: *sense });
                Ok(())
            }
            Item::Statement(statement) => self.statement(statement, &mut Vec::new()),
        }
    }

    fn shape(&mut self, declaration: &Declaration) -> Result<Shape> {
        let mut sizes = [1; 2];
        for (size, expression) in sizes.iter_mut().zip(&declaration.sizes) {
            let given = self.evaluate(expression)?;
            let span = given.span;
            let number = self.whole_number(given, "a size")?;
            if number < 1 {
                return Err(Fault::new(span, format!("a size must be at least 1, but this is {number}")));
            }
            *size = usize::try_from(number).unwrap_or(usize::MAX);
        }
        self.reserve(Shape { rows: sizes[0], columns: sizes[1] }, declaration.name.span)
    }

    fn variable(&mut self, declaration: &Declaration, domain: Option<&Expression>, whole: Option<Whole>) -> Result<()> {
        let (shape, span) = (self.shape(declaration)?, declaration.name.span);
        if self.model.variables.len() + shape.len() > limits::VARIABLES {
            return Err(Fault::limit(span, limits::VARIABLES, "variables"));
        }
        let name = self.source.slice(span);
        // Each entry gets a copy of the name, however long.
        self.spend((name.len() / 16).saturating_mul(shape.len()), span)?;
        let bit = (whole == Some(Whole::Binary)).then(|| {
            let [low, high] = [0.0, 1.0].map(|x| {
                let id = self.model.graph.number(x);
                Some(self.model.graph.end(id))
            });
            Set::between(low, high)
        });
        let sets = match bit {
            Some(bit) if domain.is_none() => vec![bit],
            _ => self.domains(domain, shape)?,
        };
        let bit = bit.filter(|_| domain.is_some());
        let domains: Vec<_> = sets.into_iter().map(|set| (set, self.model.graph.domain(set))).collect();
        let mut cells = Vec::with_capacity(shape.len());
        for (i, &(set, domain)) in domains.iter().cycle().take(shape.len()).enumerate() {
            let name = match declaration.sizes.len() {
                0 => name.to_owned(),
                1 => format!("{name}({})", i + 1),
                _ => format!("{name}({},{})", i / shape.columns + 1, i % shape.columns + 1),
            };
            cells.push(self.model.graph.variable(self.model.variables.len() as u32));
            self.model.graph.declare(self.model.variables.len() as u32, set, domain);
            self.deferred_domains.extend(domain.needs_constraints.then_some((cells[i], set, span)));
            self.deferred_domains.extend(bit.map(|bit| (cells[i], bit, span)));
            self.integers.extend(whole.map(|_| (cells[i], span)));
            self.model.variables.push(Variable { name, domain: domain.outer, inner: domain.inner });
        }
        self.declare(declaration.name, Role::Variable, Value::Array(Array::new(shape, cells)))
    }

    /// Accounts for `steps` scalar operations, before they are done.
    fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.model.graph.nodes().len() > limits::NODES {
            return Err(Fault::limit(span, limits::NODES, "distinct subexpressions"));
        }
        self.foresee(0, 0, span)
    }

    /// Refuses at once a loop whose remaining passes, of at least `steps` operations each, would go past the limit.
    fn foresee(&self, passes: i64, steps: usize, span: Span) -> Result<()> {
        if self.steps.saturating_add(steps.saturating_mul(passes as usize)) > limits::STEPS {
            let what = "operations to expand its loops, matrices and function calls";
            return Err(Fault::limit(span, limits::STEPS, what));
        }
        Ok(())
    }

    /// Accounts for an array of this shape, before it is made.
    fn reserve(&mut self, shape: Shape, span: Span) -> Result<Shape> {
        if shape.len() > limits::ENTRIES {
            return Err(Fault::limit(span, limits::ENTRIES, "entries in a vector or matrix"));
        }
        self.spend(shape.len(), span).map(|()| shape)
    }

    /// Accounts for a loop from `first` to `last`, before it is run.
    fn reserve_loop(&mut self, first: i64, last: i64, span: Span) -> Result<()> {
        let passes = usize::try_from((last - first + 1).max(0)).unwrap_or(usize::MAX);
        self.iterations = self.iterations.saturating_add(passes);
        if self.iterations > limits::ITERATIONS {
            return Err(Fault::limit(span, limits::ITERATIONS, "passes through its loops and sums"));
        }
        Ok(())
    }

    /// Settles what depends on the whole text, and drops the nodes that served only to build others.
    fn finish(mut self) -> Result<Model> {
        self.refuse_mistyped_macros()?;
        for (variable, span) in std::mem::take(&mut self.integers) {
            self.add_constraint(variable, Relation::Integer, span)?;
        }
        for (variable, set, span) in std::mem::take(&mut self.deferred_domains) {
            self.confine(variable, set, span)?;
        }
        self.settle_strict_inequalities();
        odd_roots::warn(&self.model, &self.powers, self.warnings);
        let mut model = std::mem::take(&mut self.model);
        let (whole, used) = model.drop_unused_nodes();
        self.warn_of_thick_constants(&whole, &used);
        Ok(model)
    }
}
