//! Linear relaxations: polytopes that hold every solution in a box.

mod art;
mod image;
mod lifted;
mod polytope;
mod tableau;
mod xtaylor;

pub(crate) use art::Art;
use boxwise_model::tape::Slot;
pub(crate) use image::Image;
pub(crate) use lifted::Lifted;
pub(crate) use polytope::{Origin, Polytope};
pub(crate) use tableau::{Extremum, GivenUp, Limits, Tableau};
pub(crate) use xtaylor::{Corner, XTaylor};

use crate::problem::Problem;
use crate::workspace::{Hints, Workspace};

/// The most columns of a linear program. The simplex keeps a square matrix of this size.
pub(crate) const MAX_COLUMNS: usize = 2000;
/// The largest linear program that is solved unasked. A pivot costs the square of the columns.
pub(crate) const MAX_DEFAULT_COLUMNS: usize = 600;

/// A way to enclose a node's solutions in a polytope.
pub(crate) trait Relaxation: Send {
    /// Starts the polytope afresh for this node. Says whether it could.
    fn build(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) -> bool;

    /// The slots worth bounding.
    fn targets(&self) -> &[Slot];

    /// Adds rows that cut off the current vertex. Says whether there were any.
    fn cut(&mut self, _problem: &Problem, _polytope: &mut Polytope) -> bool {
        false
    }

    /// Notes which operations make the current minimum too low.
    fn blame(&self, _problem: &Problem, _polytope: &Polytope, _hints: &mut Hints) {}
}

/// Rows in the variables alone, and the cost.
pub(crate) trait Linearizer: Send {
    fn add_rows(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope);
}

/// The hybrid of Araya, Messine, Ninin and Trombettoni (2024): two sets of rows in one polytope.
impl<A: Linearizer, B: Linearizer> Linearizer for (A, B) {
    fn add_rows(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) {
        self.0.add_rows(problem, node, polytope);
        self.1.add_rows(problem, node, polytope);
    }
}

/// A relaxation whose columns are the variables and the cost.
pub(crate) struct Reduced<L> {
    linearizer: L,
    columns: Vec<Slot>,
    variables: usize,
}

impl<L> Reduced<L> {
    pub fn new(problem: &Problem, linearizer: L) -> Self {
        let variables = problem.size();
        let columns = (0..variables).chain(problem.cost.filter(|&cost| cost >= variables)).collect();
        Self { linearizer, columns, variables }
    }
}

impl<L: Linearizer> Relaxation for Reduced<L> {
    fn build(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) -> bool {
        if self.columns.len() > MAX_COLUMNS {
            return false;
        }
        polytope.begin(node.ranges.all(), &self.columns);
        self.linearizer.add_rows(problem, node, polytope);
        true
    }

    fn targets(&self) -> &[Slot] {
        &self.columns[..self.variables]
    }
}
