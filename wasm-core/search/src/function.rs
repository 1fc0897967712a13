//! One expression by itself, over its own variables, for the methods that look at a constraint at a time.

use std::collections::{BTreeMap, BTreeSet};

use boxwise_interval::Interval;
use boxwise_model::tape::{Enclosure, Regularity, Tape};
use boxwise_model::{Graph, Id, Model, Node, Objective, Sense, Unary, Variable};

use crate::SetupError;
use crate::problem::Problem;
use crate::ranges::{Empty, Ranges};
use crate::workspace::NODE_WORK;

/// The work of evaluating one operation, in the simplex's units.
const EVALUATION: u64 = 25;
/// The most operations of a problem that is taken apart, each counted once for every root that uses it.
const MAX_OPERATIONS: usize = 300_000;

/// Which tape a function is evaluated on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Operation by operation, as the papers do.
    Literal,
    /// With as few occurrences of variables as the compiler can leave.
    Rewritten,
}

/// An expression with its own tapes, and the space to evaluate them.
pub(crate) struct Function {
    /// For each of its variables, that variable's index in the expression that it was taken from.
    pub sources: Vec<usize>,
    /// The last gradient.
    pub gradient: Vec<Interval>,
    /// While it is watched: each slice that was tested, with its variable and what was left of it.
    pub slices: Option<Vec<(usize, Interval, Interval)>>,
    /// The expression is its cost, and it has no constraint.
    problem: Problem,
    reading: Reading,
    values: Enclosure,
    ranges: Ranges,
}

/// The nodes that an expression is made of, operands first.
fn nodes_under(graph: &Graph, root: Id) -> BTreeSet<Id> {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![root]);
    while let Some(id) = waiting.pop() {
        if seen.insert(id) {
            waiting.extend(graph.node(id).operands());
        }
    }
    seen
}

/// Copies an expression to a graph of its own, and lists where each new variable comes from. With `apart`, each use of a
/// variable becomes a variable.
fn extract(graph: &Graph, root: Id, apart: bool) -> (Graph, Id, Vec<usize>) {
    let ids = nodes_under(graph, root);
    let source = |id: Id| if let Node::Var(index) = graph.node(id) { Some(index as usize) } else { None };
    let mut sources: Vec<usize> = ids.iter().filter_map(|&id| source(id)).filter(|_| !apart).collect();
    sources.sort_unstable();
    let (mut copy, mut copies) = (Graph::default(), BTreeMap::new());
    let mut operand = |copy: &mut Graph, copies: &BTreeMap<Id, Id>, id: Id| match source(id) {
        Some(index) if apart => {
            sources.push(index);
            copy.variable(sources.len() as u32 - 1)
        }
        Some(index) => copy.variable(sources.partition_point(|&other| other < index) as u32),
        None => copies[&id],
    };
    for &id in ids.iter().filter(|&&id| source(id).is_none()) {
        let node = graph.node(id).map(|id| operand(&mut copy, &copies, id));
        copies.insert(id, copy.build(node));
    }
    let root = operand(&mut copy, &copies, root);
    (copy, root, sources)
}

impl Function {
    /// An expression whose variables stay within `domain`.
    pub fn new(graph: &Graph, root: Id, domain: &[Interval], reading: Reading) -> Result<Self, SetupError> {
        Self::assemble(extract(graph, root, false), domain, reading)
    }

    /// One for each root of a problem's tape.
    pub fn of_roots(problem: &Problem) -> Result<Vec<Self>, SetupError> {
        let tape = &problem.tape;
        let size = |root: usize| tape.schedule(root).count() + tape.columns(root).len();
        if (0..tape.roots().len()).map(size).sum::<usize>() > MAX_OPERATIONS {
            return Err(SetupError::new(
                format!("taken one at a time, the constraints exceed the limit of {MAX_OPERATIONS} operations"),
                "Leave out the contractors bc3, mohc, enclosure and image.",
            ));
        }
        let Model { graph, constraints, objectives, .. } = &problem.model;
        let constraints = constraints.iter().map(|constraint| (constraint.expression, Sense::Minimize));
        let roots = constraints.chain(objectives.iter().map(|objective| (objective.expression, objective.sense)));
        let function = |(root, sense): (Id, Sense)| {
            let (mut graph, root, sources) = extract(graph, root, false);
            let root = if sense == Sense::Maximize { graph.unary(Unary::Neg, root) } else { root };
            Self::assemble((graph, root, sources), &problem.domain, Reading::Rewritten)
        };
        roots.map(function).collect()
    }

    fn assemble(parts: (Graph, Id, Vec<usize>), domain: &[Interval], reading: Reading) -> Result<Self, SetupError> {
        let (graph, expression, sources) = parts;
        let variable =
            |&source: &usize| Variable { name: String::new(), domain: domain[source], inner: domain[source] };
        let variables = sources.iter().map(variable).collect();
        let objectives = vec![Objective { expression, sense: Sense::Minimize }];
        let model = Model { graph, variables, objectives, ..Model::default() };
        let problem = Problem::compile(model, &[])?;
        Ok(Self {
            gradient: vec![Interval::ZERO; sources.len()],
            slices: None,
            values: Enclosure::new(tape(&problem, reading)),
            ranges: Ranges::new(&problem),
            sources,
            problem,
            reading,
        })
    }

    /// The function that `change` makes of this one's expression. Variables past its own have no bounds.
    pub fn transformed(&self, change: impl FnOnce(&mut Graph, Id) -> Id) -> Result<Self, SetupError> {
        let mut graph = self.problem.model.graph.clone();
        let root = change(&mut graph, self.expression());
        let parts = extract(&graph, root, false);
        let mut domain = self.problem.domain.clone();
        domain.resize(domain.len().max(parts.2.last().map_or(0, |last| last + 1)), Interval::ENTIRE);
        Self::assemble(parts, &domain, self.reading)
    }

    /// The same expression with a variable for each occurrence of one.
    pub fn occurrences(&self) -> Result<Self, SetupError> {
        Self::assemble(extract(&self.problem.model.graph, self.expression(), true), &self.problem.domain, self.reading)
    }

    fn expression(&self) -> Id {
        self.problem.model.objectives[0].expression
    }

    pub fn tape(&self) -> &Tape {
        tape(&self.problem, self.reading)
    }

    /// Copies its own variables' ranges out of a box of the expression that it was taken from.
    pub fn gather(&self, outer: &[Interval], own: &mut Vec<Interval>) {
        own.clear();
        own.extend(self.sources.iter().map(|&source| outer[source]));
    }

    /// The natural enclosure.
    pub fn natural(&mut self, bounds: &[Interval]) -> Interval {
        self.spend(1);
        self.values.evaluate(tape(&self.problem, self.reading), bounds.iter().copied());
        self.image()
    }

    /// The natural enclosure on the last box.
    pub fn image(&self) -> Interval {
        self.values.ranges()[self.tape().roots()[0]]
    }

    /// What is sure of it on the last box.
    pub fn regularity(&self) -> Regularity {
        self.values.regularity(self.tape().roots()[0])
    }

    /// Fills `gradient`, if the mean value theorem holds on the box.
    pub fn differentiate(&mut self, bounds: &[Interval]) -> Option<()> {
        self.spend(3);
        let tape = tape(&self.problem, self.reading);
        self.values.differentiate(tape, bounds.iter().copied());
        self.gradient.fill(Interval::ZERO);
        self.values.jacobian().row(tape, 0).for_each(|(variable, slope)| self.gradient[variable] = slope);
        (self.regularity() == Regularity::Lipschitz).then_some(())
    }

    /// HC4 on the one constraint that the function lies in `target`.
    pub fn revise(&mut self, bounds: &mut [Interval], target: Interval) -> Result<(), Empty> {
        let Self { problem, ranges, .. } = self;
        ranges.load(problem, bounds);
        ranges.narrow(problem, problem.tape.roots()[0], target)?;
        ranges.propagate(problem, 0.02)?;
        bounds.copy_from_slice(ranges.bounds());
        Ok(())
    }

    /// Counts the work of so many evaluations.
    pub fn spend(&mut self, evaluations: usize) {
        self.ranges.work += EVALUATION * evaluations as u64 * self.tape().ops().len() as u64;
    }

    /// Takes over the work that a helping function has done.
    pub fn absorb_work(&mut self, helper: &mut Self) {
        self.ranges.work += helper.take_work();
    }

    /// Whether it has had a whole node's work since that was last taken. A pass over its variables should then stop.
    pub fn is_overdue(&self) -> bool {
        self.ranges.work > NODE_WORK
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.ranges.work)
    }
}

fn tape(problem: &Problem, reading: Reading) -> &Tape {
    match reading {
        Reading::Literal => &problem.literal,
        Reading::Rewritten => &problem.tape,
    }
}
