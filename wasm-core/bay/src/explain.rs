//! What each move of a plan does, and why.
//!
//! FRG is run alongside the plan. Where the two agree, the move has FRG's reason; elsewhere it was a search's choice.

use crate::greedy::frg::Frg;
use crate::layout::Layout;
use crate::{Bay, Illegal, Method, Move};

/// A move, explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// From where to where.
    pub stacks: Move,
    /// The priority of the container.
    pub container: i64,
    /// The priority of the container that it lands on.
    pub onto: Option<i64>,
    /// Whether it was well placed before.
    pub was_good: bool,
    /// Whether it is well placed afterwards.
    pub is_good: bool,
    /// Whether the move fills an ordered stack. If not, it reduces its origin to make room.
    pub fills: bool,
    reason: Reason,
}

/// The rule that chose a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    TightestFit,
    Reopen,
    WellPlaced,
    BlocksNothing,
    LowestOrdered,
    Lowest,
    Assigned,
    /// No rule of FRG, which would make this other move.
    Instead(Option<Move>),
}

impl Step {
    /// `BG`, `BB`, `GB` or `GG`: badly placed or good, before and after.
    pub fn kind(&self) -> &'static str {
        ["BB", "BG", "GB", "GG"][2 * usize::from(self.was_good) + usize::from(self.is_good)]
    }

    /// Why the move was made, in a sentence or two that count stacks from 1.
    pub fn reason(&self) -> String {
        let (container, from, to) = (self.container, self.stacks.from + 1, self.stacks.to + 1);
        let below = self.onto.map_or("the ground".to_owned(), |priority| priority.to_string());
        let reducing = format!("Stack {from} is being reduced to make room.");
        match self.reason {
            Reason::TightestFit => {
                format!("Of the moves that place a container well, {container} on {below} leaves the smallest gap.")
            }
            Reason::Reopen => {
                format!("Few stacks have room, so full stack {from} gives up its top, which fits on {below}.")
            }
            Reason::WellPlaced => format!("{reducing} {container} is well placed on {below}, the closest fit."),
            Reason::BlocksNothing => {
                format!(
                    "{reducing} {container} fits nowhere, but on {below} it blocks nothing: the two can leave in turn."
                )
            }
            Reason::LowestOrdered => {
                format!("{reducing} {container} fits nowhere, so it waits on the lowest ordered stack.")
            }
            Reason::Lowest => {
                format!("{reducing} {container} blocks something anywhere, so it takes the lowest stack.")
            }
            Reason::Assigned => {
                format!(
                    "{reducing} Open stacks are few, so {container} joins a run on stack {to} that can return in order."
                )
            }
            Reason::Instead(other) => {
                let effect = match (self.was_good, self.is_good) {
                    (false, true) => format!("{container} is well placed on {below}."),
                    (true, true) => {
                        format!("{container} stays well placed on {below}, and frees a slot of stack {from}.")
                    }
                    (false, false) => format!("{container} is set aside to uncover stack {from}."),
                    (true, false) => format!("{container} gives up its place, to open stack {from} to larger numbers."),
                };
                let aside = |other: Move| format!(" FRG alone would move {} → {} here.", other.from + 1, other.to + 1);
                effect + &other.map(aside).unwrap_or_default()
            }
        }
    }
}

/// Explains legal moves, which need not finish the bay. `method` is the one that found them.
pub fn explain(bay: &Bay, moves: &[Move], method: Method) -> Result<Vec<Step>, Illegal> {
    let fresh = || Frg::new(method != Method::FrgMinus);
    let (mut bay, mut layout, mut frg) = (bay.clone(), Layout::new(bay), fresh());
    let explain_move = |&stacks: &Move| {
        let (from, to) = stacks.ends();
        let container = bay.apply(stacks)?;
        let onto = bay.stacks()[to].iter().rev().nth(1).copied();
        let (was_good, is_good) = (layout.is_ordered(from), layout.suits(layout.top(from), to));
        let (reason, fills) = match frg.choose(&layout) {
            Some((a, b, reason)) if (a, b) == (from, to) => {
                (reason, matches!(reason, Reason::TightestFit | Reason::Reopen))
            }
            other => {
                frg = fresh();
                (Reason::Instead(other.map(|(a, b, _)| Move::new(a, b))), is_good && !was_good)
            }
        };
        layout.shift(from, to);
        frg.moved(&layout);
        Ok(Step { stacks, container, onto, was_good, is_good, fills, reason })
    };
    moves.iter().map(explain_move).collect()
}
