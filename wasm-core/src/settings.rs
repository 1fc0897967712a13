//! The settings of models and bays, each declared once.

use crate::bay::Method;
use crate::kind::Change::{Coarser, CoarserThanUndecided, Dropped, Free, Steers};
use crate::kind::Rule::{Finite, NonNegative, Positive};
use crate::kind::{Choice, Form, Infinity, Setting, SettingType};
use crate::search::pareto::{Cy, Steering, Ub};
use crate::search::registry::{
    BISECTORS, BOUNDERS, CONTRACTORS, FRONT_SELECTIONS, Operator, Parameter, SCHEDULES, SELECTIONS,
};

crate::declare_settings! {
    /// A job's settings, named as the command line's flags are. docs/cli.md lists their defaults. Those of another
    /// kind of job are ignored.
    pub struct Settings;

    "Strategy (chosen from the model's structure by default)" for ["solve", "optimize", "pareto"] {
        /// Ways to shrink a box, in order.
        contractors: Vec<String> { value("LIST"), choices(|_| operators(CONTRACTORS)), on_resume(Free) }
        /// Ways to find feasible points.
        bounders: Vec<String> { value("LIST"), choices(|_| operators(BOUNDERS)), on_resume(Free) }
        /// The rule that picks the variable to split.
        bisector: String { value("NAME"), choices(|_| operators(BISECTORS)), on_resume(Free) }
        /// The rule that picks the next node of an optimisation or a front.
        select: String { value("NAME"), choices(selections), on_resume(Free) }
        /// The rule that decides which contractors run at a node.
        schedule: String { value("NAME"), default("repeat"), choices(|_| operators(SCHEDULES)), on_resume(Free) }
    }

    "Systems" for ["solve"] {
        /// The width at which an undecided box is no longer split.
        eps_min: f64 {
            value("WIDTH"), short('e'), default("from the problem's scale"), rule(NonNegative),
            on_resume(CoarserThanUndecided)
        }
        /// The largest width of a box in the answer.
        eps_max: f64 {
            value("WIDTH"), short('E'), rule(Positive), infinity(Infinity::Unset), on_resume(Coarser(f64::INFINITY))
        }
        /// Stop at the first box of the answer.
        stop_at_first: bool { on_resume(Dropped) }
        /// Search breadth first.
        bfs: bool { on_resume(Free) }
    }

    "Optimisation" for ["optimize"] {
        /// The relative gap that is enough.
        rel_eps_f: f64 { value("GAP"), short('r'), default("1e-3"), rule(NonNegative), on_resume(Coarser(1e-3)) }
        /// The absolute gap that is enough.
        abs_eps_f: f64 { value("GAP"), short('a'), default("1e-7"), rule(NonNegative), on_resume(Coarser(1e-7)) }
        /// Seek only points that are at least this good. The value is not trusted: it is never reported as attained.
        initial_loup: f64 { value("COST"), rule(Finite), infinity(Infinity::Unset) }
        /// Keep equations exact, and prove a feasible point within a small box.
        rigor: bool {}
    }

    "Equations" for ["optimize", "pareto"] {
        /// How far an equation may be missed. If this is not set, an optimum is that of the exact equations.
        eps_h: f64 { value("SLACK"), default("from each equation's scale, at most 1e-8"), rule(NonNegative) }
    }

    "Trade-offs" for ["pareto"] {
        /// The gap that is enough, in the objectives' own units. It overrides the relative one.
        eps: f64 { value("GAP"), rule(Positive), on_resume(Free), overrides("eps_rel") }
        /// The gap that is enough, as a share of the front's extent in each objective.
        eps_rel: f64 { value("SHARE"), default("0.01"), rule(Positive), on_resume(Free) }
        /// Slanted cuts: off, cut (from below), or full (from above too).
        cy: Cy { value("MODE"), default("full"), choices(cuts), on_resume(Free) }
        /// What fills the front between two points: points, ub1 (a line) or ub2 (lines over halves).
        ub: Ub { value("NAME"), default("ub2"), choices(fillings), on_resume(Free) }
        /// Where to work, and from which node on.
        steering: Vec<Steering> { on_resume(Steers) }
    }

    "Bays" for ["bay"] {
        // Free, as a change that matters makes it another problem.
        /// The height limit, in place of the one that the file states or its name implies.
        height: usize { value("H"), rule(Positive), on_resume(Free) }
        /// The way to solve.
        method: String { value("NAME"), default("auto"), choices(methods) }
        /// The layouts that a beam keeps at each level.
        width: usize { value("N"), default("by method"), rule(Positive) }
        /// The destinations that a beam tries for each container.
        destinations: usize { value("K"), default("by method"), rule(Positive) }
    }
}

/// The fields of a [`Steering`].
pub(crate) const STEERING: &[Setting] = &[
    Setting::new("after", "In settings, the nodes explored before it applies", Form::Whole),
    Setting::new("focus", "Work only within these ranges, one for each objective", Form::Ranges).value("LO:HI,..."),
    Setting::new(
        "reference",
        "Also find the solution that misses these values least, one for each objective",
        Form::Numbers,
    )
    .value("VALUE,..."),
    Setting::new("eps", "Replaces the job's eps, or else its eps_rel", Form::Number),
];

impl SettingType for Vec<Steering> {
    const FORM: Form = Form::Records(STEERING);
}

impl SettingType for Cy {
    const FORM: Form = Form::Keyword;
}

impl SettingType for Ub {
    const FORM: Form = Form::Keyword;
}

fn operators(operators: &[Operator]) -> Vec<Choice> {
    let choice = |operator: &Operator| {
        let description = operator.parameters.iter().fold(operator.description.to_owned(), |text, parameter| {
            let Parameter { name, default, description, values, .. } = parameter;
            format!("{text}\n:{name}={default}  {description} It is {values}.")
        });
        Choice { name: operator.name, title: operator.title, description }
    };
    operators.iter().map(choice).collect()
}

fn selections(kind: &str) -> Vec<Choice> {
    operators(if kind == "pareto" { FRONT_SELECTIONS } else { SELECTIONS })
}

fn cuts(_: &str) -> Vec<Choice> {
    vec![
        Choice::new("off", "Nodes keep their corners."),
        Choice::new("cut", "Cut a node's corner off from below."),
        Choice::new("full", "Also cut off what lies over the front, and shrink the box to what is left."),
    ]
}

fn fillings(_: &str) -> Vec<Choice> {
    vec![
        Choice::new("points", "More points."),
        Choice::new("ub1", "One line over the segment between them."),
        Choice::new("ub2", "Lines over its halves, their halves and so on, until they lie close to it."),
    ]
}

fn methods(_: &str) -> Vec<Choice> {
    Method::ALL.iter().map(|method| Choice::new(method.name(), method.description())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kind::Declared;
    use crate::search::{OptimizeOptions, SolveOptions};

    #[test]
    fn a_bad_value_is_refused_by_name() {
        let none = Settings::default;
        for (kind, name, settings) in [
            ("solve", "timeout", Settings { timeout: Some(f64::NAN), ..none() }),
            ("solve", "eps-min", Settings { eps_min: Some(-1.0), ..none() }),
            ("solve", "eps-max", Settings { eps_max: Some(0.0), ..none() }),
            ("optimize", "initial-loup", Settings { initial_loup: Some(f64::INFINITY), ..none() }),
            ("optimize", "threads", Settings { threads: Some(0), ..none() }),
            ("pareto", "eps-h", Settings { eps_h: Some(-1.0), ..none() }),
            ("bay", "width", Settings { width: Some(0), ..none() }),
        ] {
            let error = settings.check(kind).unwrap_err();
            assert!(error.message.contains(name), "{}", error.message);
        }
    }

    #[test]
    fn settings_of_another_kind_are_ignored() {
        assert_eq!(Settings { width: Some(0), ..Settings::default() }.check("solve"), Ok(()));
    }

    #[test]
    fn a_resumed_run_is_held_to_the_solver_s_own_tolerances() {
        let (solve, optimize) = (SolveOptions::default(), OptimizeOptions::default());
        let each = Settings::GROUPS.iter().flat_map(|group| group.settings);
        let declared = each.filter_map(|setting| if let Coarser(unset) = setting.change { Some(unset) } else { None });
        assert!(declared.eq([solve.eps_max, optimize.rel_eps_f, optimize.abs_eps_f]));
    }
}
