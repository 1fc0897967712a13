//! A bay as its user sees it, and the rules of moving containers in it.
//!
//! Nothing here is shared with the solvers' compact layout, so [`Bay::check`] is a second opinion on their plans.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Error;

/// The most stacks that a bay may have.
pub const MAX_STACKS: usize = 64;
/// The largest height limit.
pub const MAX_HEIGHT: usize = 64;

/// Stacks of containers under a height limit. A container is known by its priority: the smaller number leaves first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Bay {
    height: usize,
    stacks: Vec<Vec<i64>>,
}

#[derive(Deserialize)]
struct Unchecked {
    height: usize,
    stacks: Vec<Vec<i64>>,
}

impl TryFrom<Unchecked> for Bay {
    type Error = Error;

    fn try_from(bay: Unchecked) -> Result<Self, Error> {
        Self::new(bay.stacks, bay.height)
    }
}

/// The top container of one stack goes on top of another. In JSON it is `[from, to]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "[u8; 2]", into = "[u8; 2]")]
pub struct Move {
    /// Counted from 0.
    pub from: u8,
    /// Counted from 0.
    pub to: u8,
}

impl Move {
    /// A move between two stacks. An index that no bay can have stays one that no bay has.
    #[inline]
    pub fn new(from: usize, to: usize) -> Self {
        Self { from: from.min(255) as u8, to: to.min(255) as u8 }
    }

    /// The origin and the destination, as indices.
    #[inline]
    pub fn ends(self) -> (usize, usize) {
        (self.from.into(), self.to.into())
    }
}

impl From<[u8; 2]> for Move {
    fn from([from, to]: [u8; 2]) -> Self {
        Self { from, to }
    }
}

impl From<Move> for [u8; 2] {
    fn from(step: Move) -> Self {
        [step.from, step.to]
    }
}

/// Why a move or a plan is not allowed. Its message counts stacks from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Illegal {
    /// The bay has no such stack.
    NoSuchStack(usize),
    /// The container would stay where it is.
    SameStack(usize),
    /// The origin holds nothing.
    Empty(usize),
    /// The destination has reached the height limit.
    Full(usize),
    /// The plan ends with this stack out of order.
    Unordered(usize),
}

impl fmt::Display for Illegal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoSuchStack(s) => write!(f, "There is no stack {}.", s + 1),
            Self::SameStack(s) => write!(f, "The container is already on stack {}.", s + 1),
            Self::Empty(s) => write!(f, "Stack {} is empty: there is nothing to lift.", s + 1),
            Self::Full(s) => write!(f, "Stack {} is full: it has reached the height limit.", s + 1),
            Self::Unordered(s) => write!(f, "Stack {} is still out of order.", s + 1),
        }
    }
}

impl std::error::Error for Illegal {}

impl Bay {
    /// A bay of these stacks, each listed from the bottom up.
    pub fn new(stacks: Vec<Vec<i64>>, height: usize) -> Result<Self, Error> {
        if stacks.is_empty() {
            return Err(Error::new("the bay has no stacks", "List at least one stack."));
        }
        if stacks.len() > MAX_STACKS {
            let message = format!("the bay has {} stacks, over the limit of {MAX_STACKS}", stacks.len());
            return Err(Error::new(message, "Split it into smaller bays."));
        }
        if !(1..=MAX_HEIGHT).contains(&height) {
            let remedy = format!("Use a height limit from 1 to {MAX_HEIGHT}.");
            let why = if height == 0 { "not possible".into() } else { format!("over the limit of {MAX_HEIGHT} tiers") };
            return Err(Error::new(format!("a height limit of {height} is {why}"), remedy));
        }
        let tallest = stacks.iter().map(Vec::len).max().unwrap_or(0);
        if let Some(s) = stacks.iter().position(|stack| stack.len() > height) {
            return Err(Error::new(
                format!("stack {} holds {} containers, over the height limit of {height}", s + 1, stacks[s].len()),
                format!("StackSet the height (--height) to {tallest} or more."),
            ));
        }
        Ok(Self { height, stacks })
    }

    /// The most containers that a stack may hold.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The stacks, each from the bottom up.
    pub fn stacks(&self) -> &[Vec<i64>] {
        &self.stacks
    }

    /// How many containers it holds.
    pub fn containers(&self) -> usize {
        self.stacks.iter().map(Vec::len).sum()
    }

    /// How many containers at the bottom of a stack are well placed. All those above them are badly placed.
    pub fn well_placed(&self, stack: usize) -> usize {
        let stack = self.stacks.get(stack).map_or(&[][..], Vec::as_slice);
        stack.windows(2).position(|pair| pair[0] < pair[1]).map_or(stack.len(), |last| last + 1)
    }

    /// How many containers are badly placed. The bay is in order when there is none.
    pub fn badly_placed(&self) -> usize {
        self.stacks.iter().enumerate().map(|(s, stack)| stack.len() - self.well_placed(s)).sum()
    }

    /// Makes a move and returns the container, or leaves the bay as it is.
    pub fn apply(&mut self, step: Move) -> Result<i64, Illegal> {
        let (from, to) = step.ends();
        if from.max(to) >= self.stacks.len() {
            return Err(Illegal::NoSuchStack(from.max(to)));
        }
        let container = *self.stacks[from].last().ok_or(Illegal::Empty(from))?;
        if from == to {
            return Err(Illegal::SameStack(from));
        }
        if self.stacks[to].len() >= self.height {
            return Err(Illegal::Full(to));
        }
        self.stacks[from].pop();
        self.stacks[to].push(container);
        Ok(container)
    }

    /// The bay after these moves.
    pub fn after(&self, moves: &[Move]) -> Result<Self, Illegal> {
        let mut bay = self.clone();
        moves.iter().try_for_each(|&step| bay.apply(step).map(drop))?;
        Ok(bay)
    }

    /// Replays a plan, which must be legal at every move and leave every stack in order.
    pub fn check(&self, plan: &[Move]) -> Result<(), Illegal> {
        let unordered = self.after(plan)?.stacks.iter().position(|stack| !stack.is_sorted_by(|a, b| a >= b));
        unordered.map_or(Ok(()), |s| Err(Illegal::Unordered(s)))
    }
}
