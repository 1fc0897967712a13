//! Linearisation by image: `f(x) = a·x + (f(x) - a·x)`, where `a` is the gradient at the box's middle, and any interval
//! extension encloses the remainder. Both planes hold whatever `a` is.

use boxwise_interval::Interval;
use boxwise_model::tape::{Sample, Slot};
use boxwise_model::{Binary, Graph, Id};

use super::{Linearizer, Origin, Polytope};
use crate::SetupError;
use crate::enclosures::{Extension, Taylor};
use crate::function::Function;
use crate::problem::Problem;
use crate::workspace::Workspace;

/// One root's `f(x) - a·x`, as a function of the root's variables and then of their slopes.
struct Remainder {
    variables: Vec<usize>,
    function: Function,
    extension: Box<dyn Extension>,
}

/// Adds the planes of the contractor `image`.
pub(crate) struct Image {
    remainders: Vec<Remainder>,
    taylor: Taylor,
    sample: Sample,
    /// A value for each variable: first the middle, then one root's slopes at a time.
    dense: Vec<f64>,
    arguments: Vec<Interval>,
    bounds: Vec<Interval>,
    terms: Vec<(Slot, f64)>,
}

impl Image {
    pub fn new(
        problem: &Problem,
        make: impl Fn(&Function) -> Result<Box<dyn Extension>, SetupError>,
    ) -> Result<Self, SetupError> {
        let remainder = |whole: Function| {
            let size = whole.sources.len() as u32;
            let subtract = |graph: &mut Graph, rest: Id, variable: u32| {
                let (x, slope) = (graph.variable(variable), graph.variable(size + variable));
                let term = graph.binary(Binary::Mul, slope, x);
                graph.binary(Binary::Sub, rest, term)
            };
            let function =
                whole.transformed(|graph, root| (0..size).fold(root, |rest, at| subtract(graph, rest, at)))?;
            Ok(Remainder { extension: make(&function)?, function, variables: whole.sources })
        };
        Ok(Self {
            remainders: Function::of_roots(problem)?.into_iter().map(remainder).collect::<Result<_, SetupError>>()?,
            taylor: Taylor::default(),
            sample: Sample::new(&problem.tape),
            dense: Vec::new(),
            arguments: Vec::new(),
            bounds: Vec::new(),
            terms: Vec::new(),
        })
    }
}

impl Linearizer for Image {
    fn add_rows(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) {
        self.dense.clear();
        self.dense.extend(node.ranges.bounds().iter().map(|bound| bound.mid()));
        self.sample.evaluate(&problem.tape, &self.dense);
        self.sample.differentiate(&problem.tape);
        self.dense.fill(0.0);
        for (root, Remainder { variables, function, extension }) in self.remainders.iter_mut().enumerate() {
            let slot = problem.tape.roots()[root];
            let is_cost = Some(root) == problem.cost_root();
            if slot < problem.size() || node.is_overdue() {
                continue;
            }
            let slopes = self.sample.jacobian().row(&problem.tape, root).filter(|(_, slope)| slope.is_finite());
            slopes.for_each(|(variable, slope)| self.dense[variable] = slope);
            self.terms.clear();
            self.terms.extend(variables.iter().map(|&variable| (variable, std::mem::take(&mut self.dense[variable]))));
            self.arguments.clear();
            self.arguments.extend(variables.iter().map(|&variable| node.ranges.bounds()[variable]));
            self.arguments.extend(self.terms.iter().map(|&(_, slope)| Interval::point(slope)));
            function.gather(&self.arguments, &mut self.bounds);

            // The remainder is flat at the middle, so on a small box its Taylor form is of second order.
            let forms = [extension.enclose(function, &self.bounds), self.taylor.enclose(function, &self.bounds)];
            let rest = forms.into_iter().flatten().fold(function.natural(&self.bounds), Interval::intersect);
            node.ranges.work += function.take_work();
            let allowed = if is_cost { Interval::NON_POSITIVE } else { problem.allowed[slot] };
            self.terms.extend(is_cost.then_some((slot, -1.0)));
            polytope.add_row(self.terms.iter().copied(), allowed - rest, Origin::Root(root));
        }
    }
}
