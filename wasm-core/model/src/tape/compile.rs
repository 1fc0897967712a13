//! From a model's graph to a tape.

use super::builder::{Builder, Form};
use super::coefficient::Coefficient;
use super::{Op, Slot, Sum, Tape};
use crate::minibex::limits;
use crate::{Binary, Id, Model, Node, Sense, Unary};

/// A shared sum with more terms than this keeps a slot of its own.
const LONGEST_COPY: usize = 256;

/// A model whose Jacobian would not fit in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// The most operations allowed, each counted once for every constraint that depends on it.
    pub limit: usize,
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "the constraints depend on more operations in all than the limit of {}", self.limit)
    }
}

impl std::error::Error for TooLarge {}

impl Tape {
    /// The model's functions, rewritten to enclose tightly on its domain.
    pub fn compile(model: &Model) -> Result<Self, TooLarge> {
        Compiler::new(model, false).run()
    }

    /// The model's functions, operation by operation as they were written.
    pub fn literal(model: &Model) -> Result<Self, TooLarge> {
        Compiler::new(model, true).run()
    }
}

/// One pass over a graph, which gives each node its form.
struct Compiler<'a> {
    model: &'a Model,
    literal: bool,
    builder: Builder,
    /// The form of each node that is still to be used.
    forms: Vec<Option<Form>>,
    /// How often each node is still to be used.
    uses: Vec<u32>,
}

impl<'a> Compiler<'a> {
    fn new(model: &'a Model, literal: bool) -> Self {
        let nodes = model.graph.nodes().len();
        let builder = Builder::new(model.variables.iter().map(|variable| variable.domain).collect(), nodes);
        Self { model, literal, builder, forms: vec![None; nodes], uses: vec![0; nodes] }
    }

    fn run(mut self) -> Result<Tape, TooLarge> {
        let model = self.model;
        let constraints = model.constraints.iter().map(|constraint| (constraint.expression, Sense::Minimize));
        let objectives = model.objectives.iter().map(|objective| (objective.expression, objective.sense));
        let expressions: Vec<(Id, Sense)> = constraints.chain(objectives).collect();
        expressions.iter().for_each(|(id, _)| self.uses[id.index()] += 1);
        let nodes = model.graph.nodes();
        for (index, node) in nodes.iter().enumerate().rev() {
            if self.uses[index] > 0 {
                node.operands().for_each(|operand| self.uses[operand.index()] += 1);
            }
        }
        for (index, &node) in nodes.iter().enumerate() {
            if self.uses[index] > 0 {
                let rewritten = self.terms_rewritten_by(node);
                let mut form = if self.literal { self.transcribe(index, node) } else { self.rewrite(index, node) };
                let (terms, copies) = (form.terms.len(), self.uses[index] as usize - 1);
                if (copies > 0 && terms > LONGEST_COPY)
                    || !self.builder.afford(terms, copies)
                    || !self.builder.afford(rewritten.min(terms), 1)
                {
                    form = Form::slot(self.builder.close(form));
                }
                self.forms[index] = Some(form);
            }
        }
        let roots = expressions.iter().map(|&(id, sense)| {
            let form = self.take(id);
            self.close(if sense == Sense::Maximize { form.negated() } else { form })
        });
        let roots = roots.collect();
        link(self.builder.ops, model.variables.len(), roots, self.literal)
    }

    /// How many terms a node may have to scale or negate one by one. A sum only appends the shorter side's.
    fn terms_rewritten_by(&self, node: Node) -> usize {
        let terms = |id: Id| self.forms[id.index()].as_ref().map_or(0, |form| form.terms.len());
        match node {
            Node::Binary(Binary::Add, ..) => 0,
            Node::Binary(Binary::Sub, _, b) => terms(b),
            _ => node.operands().map(terms).sum(),
        }
    }

    fn take(&mut self, id: Id) -> Form {
        self.uses[id.index()] -= 1;
        let stored = &mut self.forms[id.index()];
        let form = if self.uses[id.index()] == 0 { stored.take() } else { stored.clone() };
        form.expect("operands come before the nodes that use them")
    }

    fn close(&mut self, form: Form) -> Slot {
        if self.literal { self.builder.sum(form) } else { self.builder.close(form) }
    }

    fn slot(&mut self, id: Id) -> Slot {
        let form = self.take(id);
        self.close(form)
    }

    /// One node as one operation.
    fn transcribe(&mut self, index: usize, node: Node) -> Form {
        let slot = match node {
            Node::Const(value) => return Form::constant(Coefficient::written(index, value)),
            Node::Var(variable) => variable as usize,
            Node::Unary(Unary::Neg, a) => return Form::slot(self.slot(a)).negated(),
            Node::Unary(op, a) => {
                let a = self.slot(a);
                self.builder.unary(op, a)
            }
            Node::Powi(a, n) => {
                let a = self.slot(a);
                self.builder.powi(a, n)
            }
            Node::Powf(a, p) => {
                let (a, p) = (self.slot(a), self.take(p).constant);
                self.builder.powf(a, p)
            }
            Node::Chi(c, a, b) => {
                let (c, a, b) = (self.slot(c), self.slot(a), self.slot(b));
                self.builder.chi(c, a, b)
            }
            Node::Binary(op, a, b) => {
                let (a, b) = (self.slot(a), self.slot(b));
                match op {
                    Binary::Add => return self.builder.add(Form::slot(a), Form::slot(b)),
                    Binary::Sub => return self.builder.add(Form::slot(a), Form::slot(b).negated()),
                    Binary::Mul => self.builder.mul(a, b),
                    Binary::Div => self.builder.div(a, b),
                    Binary::Pow => {
                        let log = self.builder.unary(Unary::Ln, a);
                        let exponent = self.builder.mul(b, log);
                        self.builder.unary(Unary::Exp, exponent)
                    }
                    Binary::Atan2 | Binary::Min | Binary::Max => self.builder.binary(op, a, b),
                }
            }
        };
        Form::slot(slot)
    }

    /// One node as a linear form over as few operations as possible.
    fn rewrite(&mut self, index: usize, node: Node) -> Form {
        match node {
            Node::Unary(op, a) => match (op, self.take(a)) {
                (Unary::Neg, a) => a.negated(),
                (Unary::Sqr, a) => self.builder.power(a, 2),
                (_, a) => self.builder.function(op, a),
            },
            Node::Powi(a, n) => {
                let a = self.take(a);
                self.builder.power(a, n)
            }
            Node::Binary(op @ (Binary::Add | Binary::Sub | Binary::Mul | Binary::Div | Binary::Pow), a, b) => {
                match (op, self.take(a), self.take(b)) {
                    (Binary::Add, a, b) => self.builder.add(a, b),
                    (Binary::Sub, a, b) => self.builder.add(a, b.negated()),
                    (Binary::Mul, a, b) => self.builder.product(a, b),
                    (Binary::Div, a, b) => self.builder.quotient(a, b),
                    (_, base, exponent) => {
                        let log = self.builder.function(Unary::Ln, base);
                        let exponent = self.builder.product(exponent, log);
                        self.builder.function(Unary::Exp, exponent)
                    }
                }
            }
            _ => self.transcribe(index, node),
        }
    }
}

/// Drops the operations that no root needs, and lists what each root depends on.
fn link(ops: Vec<Op>, variables: usize, mut roots: Vec<Slot>, literal: bool) -> Result<Tape, TooLarge> {
    let mut live: Vec<bool> = (0..ops.len()).map(|slot| slot < variables).collect();
    roots.iter().for_each(|&root| live[root] = true);
    for (slot, op) in ops.iter().enumerate().rev() {
        if live[slot] {
            op.for_each_operand(|operand| live[operand] = true);
        }
    }
    let mut moved = vec![0; ops.len()];
    let mut kept = Vec::new();
    for (slot, op) in ops.into_iter().enumerate().filter(|(slot, _)| live[*slot]) {
        moved[slot] = kept.len();
        kept.push(renumber(op, &moved));
    }
    roots.iter_mut().for_each(|root| *root = moved[*root]);

    let (mut schedules, mut columns, mut starts) = (Vec::new(), Vec::new(), vec![0]);
    let mut seen_by = vec![usize::MAX; kept.len()];
    let mut size = 0;
    for (root, &top) in roots.iter().enumerate() {
        let mut under = vec![top];
        let mut next = 0;
        while let Some(&slot) = under.get(next) {
            kept[slot].for_each_operand(|operand| {
                if std::mem::replace(&mut seen_by[operand], root) != root {
                    under.push(operand);
                }
            });
            next += 1;
        }
        size += under.len();
        if size > limits::DEPENDENCIES {
            return Err(TooLarge { limit: limits::DEPENDENCIES });
        }
        under.sort_unstable();
        let (leaves, inner) = under.split_at(under.partition_point(|&slot| slot < variables));
        columns.extend_from_slice(leaves);
        starts.push(columns.len());
        schedules.push(inner.iter().rev().map(|&slot| slot as u32).collect());
    }
    Ok(Tape { ops: kept, variables, roots, schedules, columns, starts, literal })
}

fn renumber(op: Op, moved: &[Slot]) -> Op {
    match op {
        Op::Var | Op::Const(_) => op,
        Op::Sum(sum) => {
            let slots = sum.terms().iter().map(|term| moved[term.slot]);
            let terms: Vec<_> = slots.zip(sum.coefficients().iter().copied()).collect();
            Op::Sum(Box::new(Sum::new(sum.constant(), &terms)))
        }
        Op::Mul(a, b) => Op::Mul(moved[a], moved[b]),
        Op::Div(a, b) => Op::Div(moved[a], moved[b]),
        Op::Curve(curve, a) => Op::Curve(curve, moved[a]),
        Op::Binary(op, a, b) => Op::Binary(op, moved[a], moved[b]),
        Op::Chi(c, a, b) => Op::Chi(moved[c], moved[a], moved[b]),
    }
}
