//! HC4 and evaluation: up and down the expression trees, one operation at a time.

use std::collections::BTreeMap;

use boxwise_core::Interval;
use boxwise_core::search::inside::{Note, Step};

use super::forest::{ActiveStep, Card, Forest};
use super::slide::{Chart, Slide};
use super::story::{StepState, Story};
use super::table::{Cell, Table};
use super::words::{be, capital, digits, digits_apart, range, shrinking, span};
use crate::order::Order;

/// Up to this many trees may stand side by side.
const MAX_TREES: usize = 4;

fn slot_of(note: &Note) -> Option<usize> {
    if let Note::Forward(slot, _) | Note::Backward(slot) = *note { Some(slot) } else { None }
}

/// For each term, the first of these functions that uses it.
fn owners(story: &Story, roots: &[usize]) -> Vec<Option<usize>> {
    let mut owners = vec![None; story.seen.terms.len()];
    roots.iter().rev().for_each(|&root| owners[story.seen.functions[root].slot] = Some(root));
    for (slot, term) in story.seen.terms.iter().enumerate().rev() {
        let Some(owner) = owners[slot] else { continue };
        term.operands
            .iter()
            .for_each(|&at| owners[at] = Some(owners[at].map_or(owner, |other: usize| other.min(owner))));
    }
    owners
}

/// The functions that are shown: the one chosen, or the one that empties the box at first sight, or else all.
fn shown(story: &Story) -> Vec<usize> {
    let all = Vec::from_iter(0..story.seen.functions.len());
    let is_plain = story.empties() && !story.steps.iter().any(|step| matches!(step.0, Note::Backward(_)));
    let culprit = story.steps.last().filter(|_| is_plain).and_then(|step| owners(story, &all)[slot_of(&step.0)?]);
    story.view.constraint.filter(|&root| root < all.len()).or(culprit).map_or(all, |root| vec![root])
}

/// Orders the steps, and picks those to tell.
///
/// A sweep up the tape is told one function after the other: each of its steps reads only its own operands, so that
/// changes no number. After the first sweep up and down, only steps that narrow something are told.
pub fn arrange(story: &mut Story) -> Vec<usize> {
    let first_owners = owners(story, &Vec::from_iter(0..story.seen.functions.len()));
    let movable = story.steps.len().saturating_sub(usize::from(story.empties()));
    let is_up = |step: &Step| matches!(step.0, Note::Forward(..));
    for sweep in story.steps[..movable].chunk_by_mut(|a, b| is_up(a) && is_up(b) && slot_of(&a.0) < slot_of(&b.0)) {
        sweep.order_by_key(|step| slot_of(&step.0).map(|slot| first_owners[slot]));
    }
    let owners = owners(story, &shown(story));
    let (mut turns, mut was_up) = (0, true);
    let tells = |&index: &usize| {
        let step = story.steps[index];
        let Some(slot) = slot_of(&step.0) else { return true };
        turns += usize::from(std::mem::replace(&mut was_up, is_up(step)) != is_up(step));
        owners[slot].is_some() && (turns < 2 || !step.1.is_empty() || index == movable)
    };
    (0..story.steps.len()).filter(tells).collect()
}

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    let roots = shown(story);
    let slot = at.note.and_then(slot_of);
    let last = slot.or_else(|| at.past.iter().rev().find_map(|step| slot_of(&step.0)));
    let owner = last.and_then(|slot| owners(story, &roots)[slot]).or(roots.first().copied());
    let Some(owner) = owner else { return };
    let roots = if roots.len() > MAX_TREES { vec![owner] } else { roots };
    let cards = cards(story, at, &roots);
    let row = |card: &Card| vec![card.texts[0][..].into(), Cell::Range(card.ranges[0]), Cell::Range(card.ranges[1])];
    slide.table = Table::new(&["Term", "Can take", "Must take"], &mut cards.values().map(row));
    let tree = |&root: &usize| {
        let function = &story.seen.functions[root];
        (format!("{}: {}", capital(&function.name), function.text), function.slot)
    };
    let is_down = matches!(at.note, Some(Note::Backward(_)));
    slide.main = Some(Chart::Forest(Forest {
        trees: roots.iter().map(tree).collect(),
        main: roots.iter().position(|&root| root == owner).unwrap_or(0),
        cards,
        act: slot.map(|slot| ActiveStep { slot, is_down, fails: at.fails }),
        narrowed: slot.filter(|_| is_down).map_or(Vec::new(), |slot| narrowed(story, at, slot)),
    }));
    match at.note {
        Some(&Note::Forward(slot, image)) => slide.sentence = up(story, at, slot, image),
        Some(&Note::Backward(slot)) => slide.sentence = down(story, at, slot),
        _ => {}
    }
}

/// The terms of some functions, as they stand after a step.
fn cards(story: &Story, at: &StepState, roots: &[usize]) -> BTreeMap<usize, Card> {
    let known = |range: Interval| (range != Interval::ENTIRE).then_some(range);
    let start = story.seen.start.iter().enumerate();
    let mut ranges: Vec<_> =
        start.map(|(slot, &range)| [known(range).or((slot < story.size()).then_some(range)), None]).collect();
    for function in story.seen.functions.iter().filter(|function| function.slot >= story.size()) {
        ranges[function.slot] = [None, known(story.seen.start[function.slot])];
    }
    let mut follow = |note: &Note, changes: &mut dyn Iterator<Item = (usize, Interval)>| match *note {
        Note::Forward(slot, image) => {
            ranges[slot][0] = Some(image);
            if at.new[slot] == image && story.seen.functions.iter().all(|function| function.slot != slot) {
                ranges[slot][1] = None;
            }
        }
        _ => changes.for_each(|(slot, to)| ranges[slot][1] = Some(to)),
    };
    at.past.iter().for_each(|step| follow(&step.0, &mut step.1.iter().copied()));
    if let Some(note) = at.note {
        follow(note, &mut at.new.iter().copied().enumerate().filter(|&(slot, to)| to != at.old[slot]));
    }
    let used = owners(story, roots).into_iter().enumerate().filter(|(_, owner)| owner.is_some());
    let card = |slot: usize| {
        let term = &story.seen.terms[slot];
        Card { texts: [term.text.clone(), term.shape.clone()], operands: term.operands.clone(), ranges: ranges[slot] }
    };
    used.map(|(slot, _)| (slot, card(slot))).collect()
}

/// Why a term must lie in its range, as "Line 7 needs it to be 0".
fn demand(story: &Story, slot: usize, old: Interval, digits: usize) -> String {
    let function =
        story.seen.functions.iter().find(|function| function.slot == slot && function.allowed != Interval::ENTIRE);
    match (function, story.seen.target.filter(|_| story.cost() == Some(slot))) {
        (Some(function), _) if old == function.allowed || function.allowed.is_point() => {
            format!("{} needs it to {}", function.name, be(function.allowed, digits))
        }
        (_, Some(target)) if old.hi() == target.lo() => {
            let ceiling = be(Interval::new(f64::NEG_INFINITY, target.lo()), digits.max(6));
            format!("to beat the best point so far by the gap asked for, {} must {ceiling}", story.cost_name())
        }
        _ => format!("earlier steps have shown that it must {}", be(old, digits)),
    }
}

fn up(story: &Story, at: &StepState, slot: usize, image: Interval) -> String {
    let (term, old) = (&story.seen.terms[slot], at.old[slot]);
    let given = if term.operands.is_empty() {
        String::new()
    } else {
        format!("with {}, ", story.within(&term.operands, &at.old))
    };
    if image.is_empty() {
        return format!("Up: {given}`{}` is defined nowhere.", term.text);
    }
    let digits = digits_apart(image, old);
    let found = format!("Up: {given}`{}` can only take values in `{}`.", term.text, span(image, digits));
    let both = image.intersect(old);
    let is_root = story.seen.functions.iter().any(|function| function.slot == slot);
    match at.new[slot] {
        _ if both.is_empty() && at.fails => {
            format!("{found} But {}, which is out of reach.", demand(story, slot, old, digits))
        }
        _ if at.fails => format!("{found} But it must be a whole number, and {} holds none.", range(both)),
        new if new != both => format!("{found} It must be a whole number, which leaves {}.", range(new)),
        new if new == image => found,
        _ if is_root => format!("{found} {}, which may still be possible.", capital(&demand(story, slot, old, digits))),
        new => format!("{found} With what was known before, that leaves {}.", range(new)),
    }
}

/// The operands of a term that a step changes.
fn narrowed(story: &Story, at: &StepState, slot: usize) -> Vec<usize> {
    story.seen.terms[slot].operands.iter().copied().filter(|&operand| at.old[operand] != at.new[operand]).collect()
}

fn down(story: &Story, at: &StepState, slot: usize) -> String {
    let (term, result) = (&story.seen.terms[slot], at.old[slot]);
    let needs = format!("Down: `{}` must {}.", term.text, be(result, digits(result)));
    let changed = narrowed(story, at, slot);
    let all = story.within(&term.operands, &at.old);
    let Some((&first, rest)) = changed.split_first() else {
        return match at.fails {
            true => format!("{needs} With {all}, it cannot."),
            false => format!("{needs} That rules out nothing at the ends of {all}."),
        };
    };
    let others: Vec<_> = term.operands.iter().copied().filter(|&operand| operand != first).collect();
    let reason = match others.is_empty() {
        true => "Undoing the operation narrows".to_owned(),
        false => format!("With {}, that narrows", story.within(&others, &at.old)),
    };
    let narrowing = |&slot: &usize| format!("`{}` {}", story.term(slot), shrinking(at.old[slot], at.new[slot]));
    let likewise = match rest {
        [] => String::new(),
        [other] => format!(" Likewise {}.", narrowing(other)),
        _ => format!(" Likewise {} other operands.", rest.len()),
    };
    let shrinks = if changed.iter().any(|&slot| slot < story.size()) { " So the box shrinks." } else { "" };
    format!("{needs} {reason} {}.{likewise}{shrinks}", narrowing(&first))
}
