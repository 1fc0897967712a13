//! Playing by hand, with a solver to ask.

use boxwise_core::bay::{Bay, BayFile, Format, Illegal, Move, Options, Solver, Status};
use serde::{Deserialize, Serialize};

/// The work that a piece of advice may take, in nodes times slots: a few hundredths of a second.
const EFFORT: usize = 500_000;

/// A bay that the user is sorting by hand.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hand {
    /// The bay at its start.
    pub bay: Bay,
    /// The moves so far.
    pub moves: Vec<Move>,
    /// How many moves had been made when the solver was asked to finish.
    #[serde(default)]
    pub handed_over: Option<usize>,
}

impl Hand {
    /// The saved game if it is one of this bay, or else a new one.
    pub fn of(bay: &Bay, saved: Option<&Self>) -> Self {
        let saved = saved.filter(|hand| hand.bay == *bay && bay.after(&hand.moves).is_ok());
        saved.cloned().unwrap_or_else(|| Self { bay: bay.clone(), moves: Vec::new(), handed_over: None })
    }

    /// Takes back all but the first moves.
    pub fn keep(&mut self, count: usize) {
        self.moves.truncate(count);
        self.handed_over = self.handed_over.filter(|&own| own < count);
    }

    /// Makes a move after the first `count`, in place of any later ones.
    pub fn play(&mut self, count: usize, step: Move) -> Result<(), Illegal> {
        self.bay.after(&self.moves[..count.min(self.moves.len())])?.apply(step)?;
        self.keep(count);
        self.moves.push(step);
        Ok(())
    }

    /// Takes back the last move, or all that the solver added.
    pub fn undo(&mut self) {
        self.keep(self.handed_over.unwrap_or(self.moves.len().saturating_sub(1)));
    }

    /// Lets the solver's moves follow the first `count`.
    pub fn hand_over(&mut self, count: usize, advice: &Advice) {
        self.keep(count);
        self.handed_over = self.handed_over.or(Some(self.moves.len()));
        self.moves.extend(&advice.moves);
    }
}

/// The best known way to finish a bay.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    /// Its moves.
    pub moves: Vec<Move>,
    /// Whether none is shorter.
    pub is_optimal: bool,
}

impl Advice {
    /// A short search from the bay, unless it has no plan.
    pub fn search(bay: &Bay) -> Option<Self> {
        let file =
            BayFile { bay: bay.clone(), format: Format::Grid, height_reason: String::new(), warnings: Vec::new() };
        let mut solver = Solver::new(file, Options { megabytes: 16, ..Options::default() });
        solver.step((EFFORT / (bay.stacks().len() * bay.height()).max(50)) as u64, &mut Vec::new());
        let answer = solver.answer();
        let is_optimal = answer.status == Status::Optimal;
        (answer.status != Status::Infeasible).then_some(Self { moves: answer.moves, is_optimal })
    }

    /// How to finish after the user's moves. If those have followed this plan, it is the rest of this plan, unless a new
    /// search finds a shorter one.
    pub fn after(&self, bay: &Bay, made: &[Move]) -> Option<Self> {
        let rest = self.moves.strip_prefix(made).map(|rest| Self { moves: rest.to_vec(), ..*self });
        Self::better(rest, Self::search(&bay.after(made).ok()?))
    }

    /// The shorter of two, or the proved one, or the first.
    pub fn better(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        first.into_iter().chain(second).min_by_key(|advice| (advice.moves.len(), !advice.is_optimal))
    }
}
