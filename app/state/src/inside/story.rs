//! A part of the work on a node as a sequence of slides, and the helpers that the files of all operators share.

use boxwise_core::Interval;
use boxwise_core::model::Model;
use boxwise_core::search::inside::{Inside, Note, Step};
use boxwise_core::search::registry::{BISECTORS, CONTRACTORS, Operator};
use boxwise_core::search::trace::{Cut, Fate};

use super::slide::Slide;
use super::words::{capital, list, range, shrinking};
use super::{InsideView, Part, dominance, general, newton, propagation, relaxation, shaving, splitting, verdict};
use crate::figure::{Ink, Key};
use crate::search::Scene;
use crate::search::strategy::position;

/// A group of operators whose steps are explained in the same way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Propagation,
    Shaving,
    Newton,
    Relaxation,
    Other,
}

/// The steps of one part of the work on a node, as the worker has replayed them, ready to be made into slides.
pub struct Story<'a> {
    pub(super) scene: Scene<'a>,
    pub(super) model: &'a Model,
    pub(super) seen: &'a Inside,
    pub(super) view: InsideView,
    /// The node's place in the tree.
    pub(super) place: usize,
    /// The call, if the part is one.
    pub(super) cut: Option<&'a Cut>,
    /// The operator's name in the registry.
    pub(super) name: &'a str,
    pub(super) family: Family,
    /// The box before the part.
    pub(super) before: &'a [Interval],
    /// All steps, in the order of telling.
    pub(super) steps: Vec<&'a Step>,
    /// For each slide, its place among the steps. One past their end is the conclusion.
    slides: Vec<usize>,
}

/// The ranges and notes at one slide.
pub(super) struct StepState<'a> {
    /// The steps before it, and its own. The conclusion has none of its own.
    pub past: &'a [&'a Step],
    pub note: Option<&'a Note>,
    /// Each term's range before and after it.
    pub old: Vec<Interval>,
    pub new: Vec<Interval>,
    /// Whether it leaves nothing.
    pub fails: bool,
}

impl<'a> Story<'a> {
    /// The story of the node with this id. None if the scene has no such node, or another model.
    pub fn new(scene: &Scene<'a>, node: u64, seen: &'a Inside, view: InsideView) -> Option<Self> {
        let (model, start, place) = (scene.model?, scene.tree.start.as_ref()?, scene.tree.place(node)?);
        if model.variables.is_empty() || seen.detail.before.len() != model.variables.len() {
            return None;
        }
        let cuts = &seen.detail.cuts[..];
        let (earlier, cut) = match view.part {
            Part::Call(call) => (&cuts[..call.min(cuts.len())], cuts.get(call)),
            Part::Split | Part::Verdict => (cuts, None),
        };
        let name = cut.and_then(|cut| start.contractors.get(cut.contractor)).unwrap_or(&start.bisector);
        let name = name.split(':').next().unwrap_or(name);
        let family = match cut.map(|_| name) {
            Some("eval" | "hc4") if seen.terms.len() == seen.start.len() => Family::Propagation,
            Some("3bcid" | "acid" | "3b" | "bc3" | "mohc") => Family::Shaving,
            Some("newton") => Family::Newton,
            Some("xtaylor" | "art" | "hybrid" | "art-xt" | "lifted" | "image") => Family::Relaxation,
            _ => Family::Other,
        };
        let before = earlier.iter().rev().find_map(|cut| cut.after.as_deref()).unwrap_or(&seen.detail.before);
        let steps = seen.steps.iter().collect();
        let mut story =
            Self { scene: *scene, model, seen, view, place, cut, name, family, before, steps, slides: Vec::new() };
        story.slides = if story.has_trees() { propagation::arrange(&mut story) } else { story.telling_steps() };
        let ends_itself = match view.part {
            Part::Call(_) => {
                story.empties() && story.steps.len() > 1 && story.slides.last() == Some(&(story.steps.len() - 1))
            }
            Part::Split => false,
            Part::Verdict => !story.slides.is_empty(),
        };
        if !ends_itself {
            story.slides.push(story.steps.len());
        }
        Some(story)
    }

    /// The steps that have something to say.
    fn telling_steps(&self) -> Vec<usize> {
        let tells = |&index: &usize| match self.steps[index] {
            Step(Note::Begun, _) => self.cut.is_some(),
            Step(Note::Scored(..), _) => self.size() > 1,
            Step(Note::Followed, changes) => {
                changes.iter().any(|(slot, _)| *slot < self.size()) || (self.empties() && index + 1 == self.steps.len())
            }
            _ => true,
        };
        (0..self.steps.len()).filter(tells).collect()
    }

    /// The number of slides, which is at least one.
    pub fn length(&self) -> usize {
        self.slides.len()
    }

    /// A slide, or the last if there are not so many.
    pub fn slide(&self, step: usize) -> Slide {
        let index = self.slides[step.min(self.slides.len() - 1)];
        let apply = |ranges: &mut Vec<Interval>, step: &Step| step.1.iter().for_each(|&(slot, to)| ranges[slot] = to);
        let mut old = if self.seen.start.is_empty() { self.before.to_vec() } else { self.seen.start.clone() };
        self.steps[..index].iter().for_each(|step| apply(&mut old, step));
        let (mut new, own) = (old.clone(), self.steps.get(index));
        match own {
            Some(step) => apply(&mut new, step),
            None => new
                .iter_mut()
                .zip(self.cut.iter().flat_map(|cut| cut.after.iter().flatten()))
                .for_each(|(range, to)| *range = *to),
        }
        let fails = self.empties() && step + 1 >= self.slides.len();
        let at = StepState { past: &self.steps[..index], note: own.map(|step| &step.0), old, new, fails };
        let mut slide = Slide { sentence: String::new(), table: self.table(&at), main: None, side: self.boxes(&at) };
        match (self.view.part, self.family) {
            (Part::Split, _) => splitting::tell(self, &at, &mut slide),
            _ if matches!(at.note, Some(Note::Beaten(_))) => dominance::tell(self, &at, &mut slide),
            (Part::Verdict, _) => verdict::tell(self, &at, &mut slide),
            (_, Family::Propagation) if self.has_trees() => propagation::tell(self, &at, &mut slide),
            (_, Family::Shaving) => shaving::tell(self, &at, &mut slide),
            (_, Family::Newton) => newton::tell(self, &at, &mut slide),
            (_, Family::Relaxation) => relaxation::tell(self, &at, &mut slide),
            _ => {}
        }
        general::tell(self, &at, &mut slide);
        slide
    }

    /// The functions whose steps can be shown alone, if the part is a propagation.
    pub fn functions(&self) -> Vec<String> {
        let all = self.seen.functions.iter().filter(|_| self.has_trees());
        all.map(|function| format!("{}: {}", capital(&function.name), function.text)).collect()
    }

    /// The variables among which the axes can be chosen, if the picture is a projection.
    pub fn axis_names(&self) -> Vec<String> {
        let is_projected = self.family == Family::Relaxation && self.size() > 2;
        (0..self.size()).filter(|_| is_projected).map(|variable| self.term(variable).to_owned()).collect()
    }

    /// The keys of a slide's pictures.
    pub fn legend(&self, slide: &Slide) -> Vec<Key> {
        slide.legend(self.model)
    }

    /// A sentence on how faithful the replay is to the search, and whether that sentence is a warning.
    pub fn provenance(&self) -> (&'static str, bool) {
        let node = &self.scene.tree.nodes[self.place];
        let split = if let Some(Fate::Split { variable, at, .. }) = node.fate { Some((variable, at)) } else { None };
        let same = |a: &Cut, b: &Cut| a.contractor == b.contractor && a.after == b.after;
        let cuts = &self.seen.detail.cuts;
        let agrees = node
            .detail
            .as_ref()
            .map(|own| own.cuts.len() == cuts.len() && own.cuts.iter().zip(cuts).all(|(a, b)| same(a, b)));
        match (agrees, self.seen.replayed, split == self.seen.split) {
            (Some(true), _, true) => {
                ("These are the solver’s own steps: they give the recorded cuts bit for bit.", false)
            }
            (None, true, true) => {
                ("These are the solver’s own steps, from a replay of the search up to this node.", false)
            }
            (None, false, _) => (
                "Not what the search did: it could not be replayed this far, so a box around the node is explored afresh.",
                true,
            ),
            _ => (
                "Not quite what the search did: the node is explored afresh, and its cuts or its split differ from those recorded.",
                true,
            ),
        }
    }

    fn has_trees(&self) -> bool {
        self.family == Family::Propagation && self.seen.functions.iter().all(|root| root.slot < self.seen.start.len())
    }

    pub(super) fn fate(&self) -> Option<&'a Fate> {
        self.scene.tree.nodes[self.place].fate.as_ref()
    }

    /// Whether the part is a call that leaves nothing.
    pub(super) fn empties(&self) -> bool {
        self.cut.is_some_and(|cut| cut.after.is_none())
    }

    pub(super) fn size(&self) -> usize {
        self.before.len()
    }

    /// The operator's entry in the registry. A front's own contractors have none.
    pub(super) fn operator(&self) -> Option<&'static Operator> {
        let all = if self.cut.is_some() { CONTRACTORS } else { BISECTORS };
        position(all, self.name).map(|index| &all[index])
    }

    pub(super) fn title(&self) -> String {
        self.operator().map_or_else(|| capital(self.name), |operator| operator.title.to_owned())
    }

    pub(super) fn ink(&self) -> Ink {
        self.cut.map_or(Ink::PRUNED, |cut| Ink::series(cut.contractor))
    }

    /// A term's text.
    pub(super) fn term(&self, slot: usize) -> &'a str {
        self.seen.terms.get(slot).map_or("?", |term| &term.text)
    }

    /// A function's name.
    pub(super) fn function(&self, root: usize) -> &'a str {
        self.seen.functions.get(root).map_or("?", |function| &function.name)
    }

    /// The term that is minimised.
    pub(super) fn cost(&self) -> Option<usize> {
        self.seen.functions.get(self.model.constraints.len()).map(|cost| cost.slot)
    }

    /// What to call that term.
    pub(super) fn cost_name(&self) -> &'static str {
        if self.scene.tree.maximizes() { "the cost (the objective, negated)" } else { "the cost" }
    }

    /// What a box is searched for.
    pub(super) fn sought(&self) -> &'static str {
        match self.cost().is_some() || !self.scene.tree.fronts.is_empty() {
            true => "feasible point worth finding",
            false => "solution",
        }
    }

    /// "x in [0, 1] and y in [2, 3]".
    pub(super) fn within(&self, slots: &[usize], ranges: &[Interval]) -> String {
        list(&mut slots.iter().map(|&slot| format!("`{}` in {}", self.term(slot), range(ranges[slot]))))
    }

    /// "x from [0, 2] to [1, 2]", for each variable that differs. None if none does.
    pub(super) fn changes(&self, old: &[Interval], new: &[Interval]) -> Option<String> {
        let mut changed = (0..self.size()).filter(|&at| old[at] != new[at]).peekable();
        changed.peek()?;
        Some(list(&mut changed.map(|at| format!("`{}` {}", self.term(at), shrinking(old[at], new[at])))))
    }

    /// "The box shrinks: x from [0, 2] to [1, 2].", or else the other sentence.
    pub(super) fn outcome(&self, at: &StepState, otherwise: &str) -> String {
        match self.changes(&at.old, &at.new) {
            _ if at.fails => String::new(),
            Some(changes) => format!("That narrows {changes}."),
            None => otherwise.to_owned(),
        }
    }
}
