//! Where the operators report to. Each announces an act *before* it narrows anything, and whatever has changed by the
//! next announcement is put down to that act. So an act that empties the box is on record too.

use boxwise_interval::Interval;
use boxwise_model::tape::Slot;

use super::{Inside, Note, Part, Request, Row, Rule, Slice, Step, describe, tame};
use crate::problem::Problem;
use crate::ranges::{Ranges, Visit};
use crate::trace::Detail;

/// The most steps, and about the most numbers in them.
const MAX_STEPS: usize = 20_000;
const MAX_NUMBERS: usize = 300_000;
/// The operations of a longer tape are not followed.
const MAX_SLOTS: usize = 50_000;
/// The arithmetic that projecting polytopes may take.
const PROJECTION_WORK: u64 = 1_000_000_000;

/// Holds a probe while a node is looked into, and nothing in any other search.
#[derive(Default)]
pub(crate) struct Watch(Option<Box<Probe>>);

pub(crate) struct Probe {
    /// The slots on which polytopes are projected, and the work left for that.
    pub axes: [Slot; 2],
    pub allowance: u64,
    /// What the functions have contributed to the scores that are being worked out.
    pub rows: Vec<Row>,
    part: Part,
    is_on: bool,
    /// The search's ceiling and best cost, as they stand.
    target: Option<Interval>,
    seen: Inside,
    /// The ranges after the steps so far.
    known: Vec<Interval>,
    numbers: usize,
    /// How many steps did not fit, and the last of them.
    omitted: Option<(usize, Note)>,
}

impl Watch {
    pub fn new(problem: &Problem, request: &Request) -> Self {
        let slot = |axis: usize| if axis < problem.size() { axis } else { problem.cost.unwrap_or(0) };
        Self(Some(Box::new(Probe {
            axes: request.axes.map(slot),
            allowance: PROJECTION_WORK,
            rows: Vec::new(),
            part: request.part,
            is_on: false,
            target: None,
            seen: Inside::default(),
            known: Vec::new(),
            numbers: 0,
            omitted: None,
        })))
    }

    /// The probe, during the part that it watches.
    #[inline]
    pub fn on(&mut self) -> Option<&mut Probe> {
        self.0.as_deref_mut().filter(|probe| probe.is_on)
    }

    /// The probe, while it watches a split being chosen. Contractors score variables too.
    #[inline]
    pub fn splitting(&mut self) -> Option<&mut Probe> {
        self.on().filter(|probe| probe.part == Part::Split)
    }

    /// Reports the scores that the functions' contributions have led to.
    #[inline]
    pub fn score(&mut self, rule: Rule, scores: &[f64]) {
        if let Some(probe) = self.splitting() {
            probe.score(rule, scores);
        }
    }

    #[inline]
    pub fn aim(&mut self, ceiling: f64, best: f64) {
        if let Some(probe) = &mut self.0 {
            probe.target = ceiling.is_finite().then(|| Interval::new(ceiling, best.max(ceiling)));
        }
    }

    #[inline]
    pub fn begin(&mut self, part: Part, problem: &Problem, ranges: &Ranges) {
        if let Some(probe) = self.0.as_deref_mut().filter(|probe| probe.part == part) {
            probe.begin(problem, ranges.all());
        }
    }

    /// Ends a part. If that has emptied the box, the ranges may be those of some slice.
    #[inline]
    pub fn end(&mut self, problem: &Problem, ranges: &Ranges, emptied: bool) {
        if let Some(probe) = self.on() {
            probe.end(problem, ranges.all(), emptied);
        }
    }

    /// Forgets a call that the trace leaves out.
    pub fn discard(&mut self, part: Part) {
        if let Some(probe) = self.0.as_deref_mut().filter(|probe| probe.part == part) {
            probe.seen = Inside::default();
        }
    }

    pub fn finish(&mut self, problem: &Problem, detail: Option<Detail>, split: Option<(usize, f64)>) -> Inside {
        let mut seen = self.0.take().map(|probe| probe.seen).unwrap_or_default();
        (seen.terms, seen.functions) = describe(problem);
        seen.terms.truncate(followed(problem));
        let mut detail = detail.unwrap_or_default();
        detail.scores.iter_mut().for_each(|score| *score = tame(*score));
        Inside { detail, split, ..seen }
    }
}

/// The number of slots that are followed.
fn followed(problem: &Problem) -> usize {
    Some(problem.tape.ops().len()).filter(|&slots| slots <= MAX_SLOTS).unwrap_or(problem.size())
}

impl Probe {
    #[cold]
    fn begin(&mut self, problem: &Problem, ranges: &[Interval]) {
        self.known = ranges[..followed(problem)].to_vec();
        let steps = vec![Step(Note::Begun, Vec::new())];
        self.seen = Inside { start: self.known.clone(), target: self.target, steps, ..Inside::default() };
        (self.is_on, self.numbers, self.omitted, self.allowance) = (true, 0, None, PROJECTION_WORK);
    }

    #[cold]
    fn end(&mut self, problem: &Problem, ranges: &[Interval], emptied: bool) {
        self.is_on = false;
        let Some((count, last)) = self.omitted.take() else {
            if !emptied {
                self.settle(problem, ranges);
            }
            return;
        };
        let is_reason =
            emptied && matches!(last, Note::Forward(..) | Note::Backward(_)) && self.known.len() == ranges.len();
        self.seen.steps.push(Step(Note::Omitted(count - usize::from(is_reason)), Vec::new()));
        if is_reason || !emptied {
            self.settle(problem, ranges);
        }
        self.seen.steps.extend(is_reason.then_some(Step(last, Vec::new())));
    }

    /// Puts what has changed down to the last step.
    fn settle(&mut self, problem: &Problem, ranges: &[Interval]) {
        let Some(Step(note, changes)) = self.seen.steps.last_mut() else { return };
        let mut compare = |slot: Slot| {
            if self.known.get(slot).is_some_and(|known| *known != ranges[slot]) {
                self.known[slot] = ranges[slot];
                changes.push((slot, ranges[slot]));
            }
        };
        match *note {
            Note::Forward(slot, _) => compare(slot),
            Note::Backward(slot) => problem.tape.ops()[slot].for_each_operand(compare),
            Note::Omitted(_) => (0..ranges.len()).for_each(compare),
            _ => (0..problem.size()).chain(problem.tape.roots().iter().copied()).for_each(compare),
        }
        self.numbers += changes.len();
    }

    /// Announces an act, with the ranges as they are before it.
    #[cold]
    pub fn note(&mut self, problem: &Problem, ranges: &[Interval], note: Note) {
        if let Some((count, last)) = &mut self.omitted {
            (*count, *last) = (*count + 1, note);
            return;
        }
        self.settle(problem, ranges);
        self.numbers += match &note {
            Note::Slice(slice) => slice.bounds.len(),
            Note::Planes(_, planes) => planes.iter().map(|plane| plane.0.len()).sum(),
            Note::Envelope(.., samples) => 16 + samples.len(),
            _ => 0,
        };
        let is_vast = self.known.len() < ranges.len() && self.part != Part::Split && self.part != Part::Verdict;
        match is_vast || self.seen.steps.len() >= MAX_STEPS || self.numbers > MAX_NUMBERS {
            true => self.omitted = Some((1, note)),
            false => self.seen.steps.push(Step(note, Vec::new())),
        }
    }

    /// Announces a visit of HC4.
    pub fn visit(&mut self, problem: &Problem, ranges: &[Interval], (slot, image): Visit) {
        self.note(problem, ranges, image.map_or(Note::Backward(slot), |image| Note::Forward(slot, image)));
    }

    /// Reports a slice of the ranges `start`, on which HC4 has left `left`. If that is nothing, it runs once more on a
    /// copy, to see why.
    #[cold]
    pub fn slice(
        &mut self,
        problem: &Problem,
        (start, left): (&[Interval], Result<&[Interval], &Ranges>),
        (variable, range): (usize, Interval),
        threshold: f64,
    ) {
        let mut slice =
            Slice { variable, range, left: Interval::EMPTY, bounds: Vec::new(), function: None, clash: None };
        match left {
            Ok(bounds) => (slice.left, slice.bounds) = (bounds[variable], bounds.to_vec()),
            Err(ranges) if self.omitted.is_none() => {
                let mut copy = ranges.clone();
                copy.restore(start);
                let mut see = |ranges: &[Interval], (slot, image): Visit| {
                    let image = image.unwrap_or_else(|| problem.tape.ops()[slot].range(ranges));
                    slice.clash = Some((slot, [image, ranges[slot]]));
                };
                let narrowed = copy.narrow(problem, variable, range);
                let _ = narrowed.and_then(|()| copy.propagate_seen(problem, threshold, &mut see));
            }
            Err(_) => {}
        }
        self.note(problem, start, Note::Slice(Box::new(slice)));
    }

    /// Reports what a function contributes to each variable's score.
    #[cold]
    pub fn weigh(&mut self, root: usize, weight: f64, cells: &mut dyn Iterator<Item = (usize, Interval, f64)>) {
        if self.numbers < MAX_NUMBERS / 2 {
            let cells: Vec<_> = cells.map(|(variable, slope, part)| (variable, slope, tame(part))).collect();
            self.numbers += cells.len();
            self.rows.push(Row(root, tame(weight), cells));
        }
    }

    #[cold]
    fn score(&mut self, rule: Rule, scores: &[f64]) {
        let note = Note::Scored(rule, scores.iter().copied().map(tame).collect(), std::mem::take(&mut self.rows));
        self.seen.steps.push(Step(note, Vec::new()));
    }
}
