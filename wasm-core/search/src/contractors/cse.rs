//! HC4 after common-subexpression elimination (Araya, Neveu and Trombettoni, 2008).
//!
//! The tape already shares equal operations. This also shares the parts that sums have in common, up to a factor, so
//! that what one constraint says of `x + y` reaches another that has `2x + 2y + z`.

use boxwise_interval::Interval;
use boxwise_model::{Binary, Constraint, Model, Relation, Sense, Unary, Variable};

use super::Contractor;
use crate::SetupError;
use crate::problem::Problem;
use crate::ranges::{Empty, Ranges};
use crate::workspace::Workspace;

/// The contractor `cse`.
pub(crate) struct Cse {
    /// Exact equations over the variables, then one for each common subexpression, then one for each root's value.
    system: Problem,
    ranges: Ranges,
    bounds: Vec<Interval>,
}

impl Cse {
    pub fn new(problem: &Problem) -> Result<Self, SetupError> {
        let Model { mut graph, mut variables, mut constraints, objectives, .. } = problem.model.simplified();
        let mut roots: Vec<_> = constraints.drain(..problem.rows.len()).map(|row| row.expression).collect();
        roots.extend(objectives.iter().map(|objective| match objective.sense {
            Sense::Minimize => objective.expression,
            Sense::Maximize => graph.unary(Unary::Neg, objective.expression),
        }));
        for root in roots {
            let value = graph.variable(variables.len() as u32);
            variables.push(Variable { name: String::new(), domain: Interval::ENTIRE, inner: Interval::ENTIRE });
            let expression = graph.binary(Binary::Sub, root, value);
            constraints.push(Constraint { expression, relation: Relation::Zero, line: 0 });
        }
        let model = Model { graph, variables, constraints, ..Model::default() };
        let system = Problem::compile(model, &[])?;
        Ok(Self { ranges: Ranges::new(&system), bounds: system.domain.clone(), system })
    }
}

impl Contractor for Cse {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let roots = problem.tape.roots();
        let values = (self.bounds.len() - roots.len()..).zip(roots.iter().copied());
        let mut shared = (0..problem.size()).map(|variable| (variable, variable)).chain(values);
        shared.clone().for_each(|(own, slot)| self.bounds[own] = node.ranges.all()[slot]);
        self.ranges.load(&self.system, &self.bounds);
        let result = self.ranges.propagate(&self.system, 0.02);
        node.ranges.work += std::mem::take(&mut self.ranges.work);
        result?;
        shared.try_for_each(|(own, slot)| node.ranges.narrow(problem, slot, self.ranges.bounds()[own]))
    }
}
