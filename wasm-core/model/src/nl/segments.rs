//! The segments after the header, in any order, and the model that they add up to.

use std::collections::{BTreeMap, BTreeSet};

use boxwise_interval::Interval;

use super::Header;
use super::expression::{Builder, imported};
use super::lines::{DAMAGED, Line, Lines};
use crate::graph::Set;
use crate::minibex::error::{Fault, Result, Warnings};
use crate::minibex::limits;
use crate::minibex::odd_roots;
use crate::minibex::source::{Source, Span};
use crate::{Binary, Constraint, Graph, Id, Model, Objective, Relation, Sense, Variable};

/// A constraint's or an objective's expression, which comes in two segments.
#[derive(Clone, Copy, Default)]
struct Body {
    nonlinear: Option<Id>,
    linear: Option<Id>,
    /// The first line of the nonlinear part.
    span: Span,
    maximize: bool,
}

/// The range of a constraint or a variable.
#[derive(Clone, Copy)]
struct Bounds {
    low: Option<Id>,
    high: Option<Id>,
    span: Span,
}

impl Bounds {
    fn set(&self, graph: &Graph) -> Set {
        Set::between(self.low.map(|id| graph.end(id)), self.high.map(|id| graph.end(id)))
    }
}

/// What the segments have said so far.
struct Reader<'a> {
    header: &'a Header,
    lines: Lines<'a>,
    builder: Builder<'a>,
    /// The constraints', then the objectives'.
    bodies: [Vec<Body>; 2],
    /// The linear terms of each that have been read.
    terms: [usize; 2],
    ranges: Option<Vec<Bounds>>,
    domains: Option<Vec<Bounds>>,
}

pub fn read<'a>(header: &'a Header, lines: Lines<'a>, source: &Source, warnings: &mut Warnings) -> Result<Model> {
    let (names, defined) = (vec![""; header.variables], vec![None; header.defined]);
    let mut reader = Reader {
        header,
        lines,
        builder: Builder { graph: Graph::default(), names, defined, bases: Vec::new(), powers: BTreeMap::new() },
        bodies: [header.constraints, header.objectives].map(|count| vec![Body::default(); count]),
        terms: [0; 2],
        ranges: None,
        domains: None,
    };
    while let Some(line) = reader.lines.next() {
        reader.segment(line)?;
    }
    reader.check_whole()?;
    reader.finish(source, warnings)
}

/// Fills what only one segment may fill.
fn fill<T>(place: &mut Option<T>, value: T, span: Span) -> Result<()> {
    match place.replace(value) {
        Some(_) => Err(Fault::new(span, "this segment is given twice").remedy(DAMAGED)),
        None => Ok(()),
    }
}

impl<'a> Reader<'a> {
    fn segment(&mut self, mut line: Line<'a>) -> Result<()> {
        let (first, span, letter) = (line.peek(), line.span, line.letter());
        let side = usize::from(matches!(letter, 'O' | 'G'));
        let what = ["constraint", "objective"][side];
        match letter {
            'C' | 'O' => {
                let index = line.index(self.bodies[side].len(), what)?;
                let maximize = letter == 'O' && line.count()? != 0;
                let expression = self.builder.expression(&mut self.lines, line.comment)?;
                let body = &mut self.bodies[side][index];
                (body.span, body.maximize) = (span, maximize);
                fill(&mut body.nonlinear, expression, span)?;
            }
            'J' | 'G' => {
                let (index, count) = (line.index(self.bodies[side].len(), what)?, line.count()?);
                let sum = self.builder.linear(&mut self.lines, count)?;
                self.terms[side] += count;
                fill(&mut self.bodies[side][index].linear, sum, span)?;
            }
            'V' => {
                let index = line.index(self.header.variables + self.header.defined, "variable")?;
                let index =
                    index.checked_sub(self.header.variables).ok_or_else(|| first.is_not("a defined variable"))?;
                let (count, _user) = (line.count()?, line.count()?);
                let linear = self.builder.linear(&mut self.lines, count)?;
                let nonlinear = self.builder.expression(&mut self.lines, line.comment)?;
                let sum = self.builder.graph.binary(Binary::Add, nonlinear, linear);
                fill(&mut self.builder.defined[index], sum, span)?;
            }
            'r' => {
                let ranges = (0..self.header.constraints).map(|_| self.bounds(None)).collect::<Result<_>>()?;
                fill(&mut self.ranges, ranges, span)?;
            }
            'b' => {
                let domains = (0..self.header.variables).map(|at| self.bounds(Some(at))).collect::<Result<_>>()?;
                fill(&mut self.domains, domains, span)?;
            }
            // Starting values and column counts, which a global search does not need.
            'x' | 'd' | 'k' => self.skip(line.count()?)?,
            'S' => {
                let (_kind, count, name) = (line.count()?, line.count()?, line.word());
                // Any other suffix is a hint, and leaves the model as it is.
                if name.text == "sosno" {
                    return Err(Fault::new(span, "special ordered sets (the suffix `sosno`) are not supported")
                        .remedy("write them with binary variables; for Pyomo's Piecewise, choose pw_repn='INC'"));
                }
                self.skip(count)?;
            }
            'F' => return Err(imported(span, [(); 4].map(|()| line.word())[3].text)),
            'L' => {
                return Err(Fault::new(span, "logical constraints (L segments) are not supported")
                    .remedy("write them with binary variables and linear constraints"));
            }
            _ => return Err(first.is_not("the start of a segment")),
        }
        line.finish()
    }

    /// Passes lines that each start with a count.
    fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.lines.expect("the rest of a segment")?.count().map(drop))
    }

    /// Reads the range of a constraint, or of this variable.
    fn bounds(&mut self, variable: Option<usize>) -> Result<Bounds> {
        let mut line = self.lines.expect("all the bounds that it announces")?;
        if let Some(index) = variable.filter(|_| !line.comment.is_empty()) {
            self.builder.names[index] = line.comment;
        }
        let kind = line.word();
        let mut end = |endless: &str| {
            let word = line.word();
            let rest = word.text.strip_prefix(endless).unwrap_or_default().trim_start_matches('+');
            let is_open = ["inf", "infinity"].iter().any(|name| rest.eq_ignore_ascii_case(name));
            if is_open { Ok(None) } else { self.builder.number(word).map(Some) }
        };
        let (low, high) = match kind.text {
            "0" => (end("-")?, end("")?),
            "1" => (None, end("")?),
            "2" => (end("-")?, None),
            "3" => (None, None),
            "4" => self.builder.number(line.word()).map(|value| (Some(value), Some(value)))?,
            "5" if variable.is_none() => {
                return Err(Fault::new(line.span, "complementarity constraints are not supported")
                    .remedy("write each as a product that is zero; in Pyomo, apply `mpec.simple_nonlinear`"));
            }
            _ => return Err(kind.is_not("a kind of bound, from 0 to 4")),
        };
        line.finish()?;
        self.builder.check_size(line.span)?;
        Ok(Bounds { low, high, span: line.span })
    }

    /// Refuses a file that lacks a part, since what is left may well be a model, but another one.
    fn check_whole(&self) -> Result<()> {
        for (side, [nonlinear, linear]) in [['C', 'J'], ['O', 'G']].into_iter().enumerate() {
            if let Some(index) = self.bodies[side].iter().position(|body| body.nonlinear.is_none()) {
                return Err(self.lines.lacks(&format!("the segment {nonlinear}{index}")));
            }
            let (found, counted) = (self.terms[side], self.header.terms[side]);
            if found < counted {
                let what = format!("{} of the {counted} terms of its {linear} segments", counted - found);
                return Err(self.lines.lacks(&what));
            }
        }
        match (&self.domains, &self.ranges) {
            (None, _) => Err(self.lines.lacks("the variables' bounds (segment b)")),
            (_, None) if self.header.constraints > 0 => Err(self.lines.lacks("the constraints' ranges (segment r)")),
            _ => Ok(()),
        }
    }

    fn finish(mut self, source: &Source, warnings: &mut Warnings) -> Result<Model> {
        let domains = self.domains.take().unwrap_or_default();
        let mut model = Model { variables: self.variables(&domains, warnings), ..Model::default() };
        warn_of_powers(&self.builder, &model.variables, warnings);
        let graph = &mut self.builder.graph;
        let sum = |graph: &mut Graph, body: &Body| {
            let zero = graph.number(0.0);
            graph.binary(Binary::Add, body.nonlinear.unwrap_or(zero), body.linear.unwrap_or(zero))
        };
        for body in &self.bodies[1] {
            let sense = if body.maximize { Sense::Maximize } else { Sense::Minimize };
            model.objectives.push(Objective { expression: sum(graph, body), sense });
        }
        let mut add = |expression: Id, relation: Relation, span: Span| {
            model.constraints.push(Constraint { expression, relation, line: source.line(span.start) });
            match model.constraints.len() > limits::CONSTRAINTS {
                true => Err(Fault::limit(span, limits::CONSTRAINTS, "constraints")),
                false => Ok(()),
            }
        };
        for (body, range) in self.bodies[0].iter().zip(self.ranges.iter().flatten()) {
            let value = sum(graph, body);
            let relation = if range.low == range.high { Relation::Zero } else { Relation::NonPositive };
            let above = range.low.filter(|_| relation != Relation::Zero).map(|low| (low, value));
            for (less, more) in above.into_iter().chain(range.high.map(|high| (value, high))) {
                add(graph.binary(Binary::Sub, less, more), relation, body.span)?;
            }
        }
        for (index, bounds) in domains.iter().enumerate() {
            let set = bounds.set(graph);
            let domain = graph.domain(set);
            if !self.header.binary.contains(&index) {
                graph.declare(index as u32, set, domain);
            }
            if domain.needs_constraints {
                let variable = graph.variable(index as u32);
                graph.membership(variable, set).into_iter().try_for_each(|(row, kind)| add(row, kind, bounds.span))?;
            }
        }
        for index in self.header.integers.iter().cloned().flatten() {
            add(graph.variable(index as u32), Relation::Integer, domains[index].span)?;
        }
        self.builder.check_size(Span::default())?;
        model.graph = self.builder.graph;
        odd_roots::warn(&model, &self.builder.powers, warnings);
        model.drop_unused_nodes();
        Ok(model)
    }

    fn variables(&self, domains: &[Bounds], warnings: &mut Warnings) -> Vec<Variable> {
        let variable = |(index, (bounds, name)): (usize, (&Bounds, String))| {
            let declared = self.builder.graph.domain(bounds.set(&self.builder.graph));
            let (mut domain, mut inner) = (declared.outer, declared.inner);
            if self.header.binary.contains(&index) {
                // 0 and 1 are floats, so a value that is not in the inner domain is not in the declared one.
                inner = inner.intersect(Interval::new(0.0, 1.0));
                domain = inner;
            }
            if domain.is_empty() {
                warnings.add(bounds.span, || "no value lies within these bounds, so nothing is feasible".into());
            }
            Variable { name, domain, inner }
        };
        domains.iter().zip(distinct(&self.builder.names)).enumerate().map(variable).collect()
    }
}

/// Names that are printable and differ. A variable without one is called as the file calls it, unless that is taken.
fn distinct(given: &[&str]) -> Vec<String> {
    let (mut names, mut taken) = (vec![String::new(); given.len()], BTreeSet::new());
    for is_unnamed in [false, true] {
        for (index, name) in names.iter_mut().enumerate().filter(|&(at, _)| given[at].is_empty() == is_unnamed) {
            *name = if is_unnamed { format!("v{index}") } else { given[index].replace(char::is_control, "\u{fffd}") };
            while !taken.insert(name.clone()) {
                *name += &format!("_{index}");
            }
        }
    }
    names
}

/// AMPL also takes `0^y`, and a negative base under a whole `y`.
fn warn_of_powers(builder: &Builder, variables: &[Variable], warnings: &mut Warnings) {
    let Some(last) = builder.bases.iter().map(|(base, _)| base.index()).max() else { return };
    let domain: Vec<Interval> = variables.iter().map(|variable| variable.domain).collect();
    let mut ranges: Vec<Interval> = Vec::new();
    for node in &builder.graph.nodes()[..=last] {
        ranges.push(node.interval(&domain, |operand| ranges[operand.index()]));
    }
    for &(_, span) in builder.bases.iter().filter(|(base, _)| ranges[base.index()].lo() <= 0.0) {
        warnings.add(span, || super::POSITIVE_BASE.into());
    }
}
