//! A model as Minibex text, with its linear constraints in subsystems.

use std::collections::BTreeMap;

use boxwise_interval::{Interval, format_down, format_up};

use super::Names;
use crate::graph::constant_text;
use crate::minibex::builtins::Builtin;
use crate::minibex::limits::FILE_BYTES;
use crate::{Binary, Class, Constraint, Graph, Id, Model, Node, Relation, Sense, Unary, highlight};

/// A model's expressions, in which each constant that no decimal can stand for is a name.
struct Writer {
    graph: Graph,
    copies: BTreeMap<Id, Id>,
    /// The variables', then the named constants'.
    names: Vec<String>,
    variables: usize,
    declarations: String,
}

impl Model {
    /// The model in scalar Minibex; none if that would be too long to read back. Linear constraints that are linked by
    /// their variables stand together. An inexact constant becomes a decimal with the same enclosure, or an interval.
    pub fn to_minibex(&self) -> Option<String> {
        let writer = Writer::new(self);
        let mut text = match writer.declarations.is_empty() {
            true => "variables\n".to_owned(),
            false => format!("constants\n{}\nvariables\n", writer.declarations),
        };
        for (variable, name) in self.variables.iter().zip(&writer.names) {
            text += &format!("  {name}{};\n", domain(variable.domain, variable.inner));
        }
        let mut add = |line: String| {
            text += &line;
            (text.len() < FILE_BYTES).then_some(())
        };
        for objective in &self.objectives {
            let word = if objective.sense == Sense::Minimize { "minimize" } else { "maximize" };
            add(format!("\n{word} {};\n", writer.show(writer.copies[&objective.expression])))?;
        }
        if !self.constraints.is_empty() {
            add("\nconstraints\n".into())?;
            let (subsystems, rest) = self.subsystems();
            let headings = (1..=subsystems.len()).map(|number| format!("  // Linear subsystem {number}\n"));
            let last = if subsystems.is_empty() || rest.is_empty() { "" } else { "  // The rest\n" };
            for (heading, rows) in headings.zip(&subsystems).chain([(last.to_owned(), &rest)]) {
                add(heading)?;
                rows.iter().try_for_each(|&row| add(format!("  {};\n", writer.constraint(self.constraints[row]))))?;
            }
            add("end\n".into())?;
        }
        Some(text)
    }

    /// The groups of two or more linear constraints that their variables link, and the other constraints.
    fn subsystems(&self) -> (Vec<Vec<usize>>, Vec<usize>) {
        let is_constant = |id: Id| self.graph.value(id).is_some();
        let is_linear = |node: Node| match node {
            Node::Const(_)
            | Node::Var(_)
            | Node::Unary(Unary::Neg, _)
            | Node::Binary(Binary::Add | Binary::Sub, ..) => true,
            Node::Binary(Binary::Mul, a, b) => is_constant(a) || is_constant(b),
            Node::Binary(Binary::Div, _, b) => is_constant(b),
            _ => false,
        };
        // A forest over the constraints, whose trees are the groups.
        let mut parents: Vec<usize> = (0..self.constraints.len()).collect();
        let top = |parents: &mut [usize], mut row: usize| {
            while parents[row] != row {
                parents[row] = parents[parents[row]];
                row = parents[row];
            }
            row
        };
        let mut first_use = BTreeMap::new();
        for (row, constraint) in
            self.constraints.iter().enumerate().filter(|(_, own)| own.relation != Relation::Integer)
        {
            let subgraph = self.graph.subgraph([constraint.expression]);
            if subgraph.ids().iter().all(|&id| is_linear(self.graph.node(id))) {
                for &id in subgraph.ids().iter().filter(|&&id| matches!(self.graph.node(id), Node::Var(_))) {
                    let (own, other) = (top(&mut parents, row), top(&mut parents, *first_use.entry(id).or_insert(row)));
                    parents[own.max(other)] = own.min(other);
                }
            }
        }
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        (0..parents.len()).for_each(|row| groups.entry(top(&mut parents, row)).or_default().push(row));
        let (subsystems, rest): (Vec<_>, Vec<_>) = groups.into_values().partition(|rows| rows.len() > 1);
        (subsystems, rest.concat())
    }
}

impl Writer {
    fn new(model: &Model) -> Self {
        // A name of the language stays free for its function, and an entry such as `A(1,2)` becomes `A_1_2`.
        let is_plain = |name: &str| Builtin::named(name).is_none() && is_name(name);
        let mut taken = Names(model.variables.iter().map(|variable| variable.name.clone()).collect());
        let rename = |variable: &crate::Variable| match is_plain(&variable.name) {
            true => variable.name.clone(),
            false => taken.fresh(spelling(&variable.name)),
        };
        let mut names: Vec<String> = model.variables.iter().map(rename).collect();
        let (mut graph, mut copies, mut declarations) = (Graph::default(), BTreeMap::new(), String::new());
        for &id in model.graph.subgraph(model.roots()).ids() {
            let node = match model.graph.node(id) {
                Node::Const(value) if !value.is_empty() && decimal(value).is_none() => {
                    let name = taken.fresh(format!("c{}", names.len() + 1 - model.variables.len()));
                    declarations += &match value.is_point() {
                        true => format!("  {name} = {};\n", exactly(value.lo())),
                        false => {
                            format!("  {name} in [{}, {}];\n", outward(value.lo(), false), outward(value.hi(), true))
                        }
                    };
                    names.push(name);
                    Node::Var(names.len() as u32 - 1)
                }
                node => node.map(|operand| copies[&operand]),
            };
            copies.insert(id, graph.build(node));
        }
        Self { graph, copies, names, variables: model.variables.len(), declarations }
    }

    fn show(&self, id: Id) -> String {
        self.graph.display_up_to(id, &self.names, FILE_BYTES)
    }

    fn constraint(&self, constraint: Constraint) -> String {
        let id = self.copies[&constraint.expression];
        let sign = match constraint.relation {
            Relation::Zero => "=",
            Relation::NonPositive => "<=",
            Relation::Integer => return format!("integer({})", self.show(id)),
        };
        // As a whole side of an equation, an interval would mean a set.
        let is_safe = |side: Id| {
            let subgraph = self.graph.subgraph([side]);
            let is_own =
                |id: &Id| matches!(self.graph.node(*id), Node::Var(index) if (index as usize) < self.variables);
            self.graph.value(side).is_some() || subgraph.ids().iter().any(is_own)
        };
        let is_leaf = |side: Id| matches!(self.graph.node(side), Node::Var(_) | Node::Const(_));
        match self.graph.node(id) {
            Node::Binary(Binary::Sub, a, b)
                if (is_leaf(a) || self.graph.value(b).is_some()) && is_safe(a) && is_safe(b) =>
            {
                format!("{} {sign} {}", self.show(a), self.show(b))
            }
            _ => format!("{} {sign} 0", self.show(id)),
        }
    }
}

/// Whether a text is one name of the language. Those of a `.nl` file may be any text.
fn is_name(text: &str) -> bool {
    let first = highlight(text).into_iter().next();
    first.is_some_and(|token| token.class == Class::Name && token.span.len() == text.len())
}

/// The words of a text as one name.
fn spelling(text: &str) -> String {
    let words = text.split(|c: char| !is_name(&format!("_{c}"))).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_");
    if is_name(&name) { name } else { format!("_{name}") }
}

/// The text of a constant, if it reads back with the same enclosure.
fn decimal(value: Interval) -> Option<String> {
    Some(constant_text(value)).filter(|text| text == "pi" || Interval::from_decimal(text) == Some(value))
}

/// A float, by its bits if no short decimal equals it.
fn exactly(x: f64) -> String {
    decimal(Interval::point(x))
        .unwrap_or_else(|| format!("{}#{:016x}", if x < 0.0 { "-" } else { "" }, x.abs().to_bits()))
}

/// A decimal at or just beyond a bound.
fn outward(bound: f64, upper: bool) -> String {
    match upper {
        _ if bound.is_infinite() => if upper { "oo" } else { "-oo" }.into(),
        true => format_up(bound, 17),
        false => format_down(bound, 17),
    }
}

/// What follows a variable's name. Each declared bound lies between those of `outer` and `inner`.
fn domain(outer: Interval, inner: Interval) -> String {
    let end = |far: f64, near: f64, upper: bool| {
        let end = if inner.is_empty() { outer } else { Interval::point(far).hull(Interval::point(near)) };
        match () {
            // A finite end beyond the floats stays one.
            () if far.is_infinite() && near.abs() == f64::MAX => if upper { "1e309" } else { "-1e309" }.into(),
            () if far.is_infinite() => outward(far, upper),
            () if end.is_point() => exactly(far),
            () => decimal(end).unwrap_or_else(|| outward(far, upper)),
        }
    };
    match outer {
        Interval::ENTIRE if inner == outer => String::new(),
        Interval::EMPTY => " in [1, 0]".into(),
        _ => format!(" in [{}, {}]", end(outer.lo(), inner.lo(), false), end(outer.hi(), inner.hi(), true)),
    }
}
