//! Common-subexpression elimination with n-ary sums (Araya, Neveu and Trombettoni, 2008).
//!
//! The graph already shares equal expressions, but `x + y + z` and `2*y + 2*x + w` have none in common there. [`sums`]
//! opens every sum and draws out the parts that several have, up to a factor. Then each expression that is used twice,
//! and each term of a sum that overlaps another, gets a variable. The overlapping sums become linear constraints, which
//! [`text`] prints as subsystems.

mod sums;
mod text;

use std::collections::BTreeSet;

use boxwise_interval::Interval;

use crate::{Binary, Constraint, Graph, Id, Model, Node, Objective, Relation, Unary, Variable};

impl Model {
    /// The same problem with a variable for each common subexpression. The new variables, and an equation that defines
    /// each, come after the model's own.
    #[must_use]
    pub fn simplified(&self) -> Self {
        let roots: Vec<Id> = self.roots().collect();
        let shared = sums::share(&self.graph, &roots);
        let named = worth_naming(&shared.graph, &shared.roots, &shared.linear);

        let (mut graph, mut variables, mut definitions) = (Graph::default(), self.variables.clone(), Vec::new());
        let domain: Vec<Interval> = variables.iter().map(|variable| variable.domain).collect();
        let mut names = Names(variables.iter().map(|variable| variable.name.clone()).collect());
        let subgraph = shared.graph.subgraph(shared.roots.iter().copied());
        let mut copies: Vec<(Id, Interval)> = Vec::new();
        for &id in subgraph.ids() {
            let node = shared.graph.node(id);
            let range = node.interval(&domain, |operand| copies[subgraph.position(operand)].1);
            let mut copy = graph.build(node.map(|operand| copies[subgraph.position(operand)].0));
            if named.contains(&id) {
                let variable = graph.variable(variables.len() as u32);
                let expression = graph.binary(Binary::Sub, variable, std::mem::replace(&mut copy, variable));
                definitions.push(Constraint { expression, relation: Relation::Zero, line: 0 });
                // A margin keeps the new bounds from being met exactly, where no solution could be proved inside them.
                let domain = if range.is_empty() { Interval::ENTIRE } else { widened(range) };
                variables.push(Variable {
                    name: names.fresh(format!("v{}", definitions.len())),
                    domain,
                    inner: domain,
                });
            }
            copies.push((copy, range));
        }
        let mut roots = shared.roots.iter().map(|&root| copies[subgraph.position(root)].0);
        let constraints =
            self.constraints.iter().zip(&mut roots).map(|(own, expression)| Constraint { expression, ..*own });
        let constraints = constraints.chain(definitions).collect();
        let objectives = self.objectives.iter().zip(roots).map(|(own, expression)| Objective { expression, ..*own });
        Self { graph, variables, objectives: objectives.collect(), constraints, warnings: self.warnings.clone() }
    }

    /// The constraints' expressions, then the objectives'.
    fn roots(&self) -> impl Iterator<Item = Id> {
        let objectives = self.objectives.iter().map(|objective| objective.expression);
        self.constraints.iter().map(|constraint| constraint.expression).chain(objectives)
    }
}

/// A range widened to the next whole numbers. Beyond 1e15, where adding 1 to a float soon changes nothing, it is opened.
fn widened(range: Interval) -> Interval {
    let above = |bound: f64| if bound.abs() < 1e15 { bound.floor() + 1.0 } else { f64::INFINITY };
    Interval::new(-above(-range.lo()), above(range.hi()))
}

/// The names in use.
struct Names(BTreeSet<String>);

impl Names {
    /// Takes the name, with as many underscores after it as make it new.
    fn fresh(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

/// The operands that are defined wherever the node is. A branch of `chi` need not be, so no equation may name it.
fn sure_operands(node: Node) -> impl Iterator<Item = Id> {
    node.operands().take(if matches!(node, Node::Chi(..)) { 1 } else { 2 })
}

/// The expressions that are used twice or are `linear`'s, unless they are mere multiples of another.
fn worth_naming(graph: &Graph, roots: &[Id], linear: &BTreeSet<Id>) -> BTreeSet<Id> {
    let mut uses = vec![0_usize; graph.nodes().len()];
    roots.iter().for_each(|root| uses[root.index()] += 1);
    let mut named = BTreeSet::new();
    let mut inner = vec![false; uses.len()];
    for &id in graph.subgraph(roots.iter().copied()).ids().iter().rev() {
        let node = graph.node(id);
        let is_trivial = match node {
            Node::Const(_) | Node::Var(_) | Node::Unary(Unary::Neg, _) => true,
            Node::Binary(Binary::Mul, a, b) => graph.value(a).or(graph.value(b)).is_some(),
            _ => false,
        };
        let is_named = !is_trivial && (uses[id.index()] > 1 || (inner[id.index()] && linear.contains(&id)));
        named.extend(is_named.then_some(id));
        // What is not named is written out at each use.
        let copies = if is_named { 1 } else { uses[id.index()].min(2) };
        for operand in sure_operands(node).filter(|_| copies > 0) {
            uses[operand.index()] += copies;
            inner[operand.index()] = true;
        }
    }
    named
}
