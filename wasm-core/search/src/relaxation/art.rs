//! The affine relaxation technique, ART (Ninin, Messine and Hansen, 2015): a row from each function's affine form.
//!
//! An affine form encloses its function between two parallel planes wherever the function is defined, so it needs no
//! smoothness.

use boxwise_interval::Interval;
use boxwise_model::tape::{AffineForms, Slot};

use super::{Linearizer, Origin, Polytope};
use crate::problem::Problem;
use crate::workspace::Workspace;

/// The most coefficients that the forms of one tape may have.
const MAX_COEFFICIENTS: usize = 20_000_000;

/// Adds a row from each function's affine form.
#[derive(Default)]
pub(crate) struct Art {
    forms: AffineForms,
    terms: Vec<(Slot, f64)>,
}

impl Linearizer for Art {
    fn add_rows(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) {
        let slots = problem.tape.ops().len();
        if slots.saturating_mul(problem.size()) > MAX_COEFFICIENTS {
            return;
        }
        node.ranges.work += (slots * (100 + problem.size())) as u64;
        let bounds = node.ranges.bounds();
        self.forms.evaluate(&problem.tape, bounds);
        for (root, &slot) in problem.tape.roots().iter().enumerate().filter(|(_, slot)| **slot >= problem.size()) {
            let form = self.forms.form(slot);
            let mut rest = form.rest;
            self.terms.clear();
            for &variable in problem.tape.columns(root).iter().filter(|&&variable| form.noise[variable] != 0.0) {
                // Back from the noise symbol (x - mid)/rad to the variable.
                let (bound, noise) = (bounds[variable], form.noise[variable]);
                let factor = noise / bound.rad();
                rest += Interval::new(-1.0, 1.0) * (Interval::point(bound.rad()) * factor - noise);
                rest -= Interval::point(bound.mid()) * factor;
                self.terms.push((variable, factor));
            }
            let allowed = problem.rows.get(root).map_or(Interval::NON_POSITIVE, |row| row.range);
            self.terms.extend((root == problem.rows.len()).then_some((slot, -1.0)));
            polytope.add_row(self.terms.iter().copied(), allowed - rest, Origin::Root(root));
        }
    }
}
