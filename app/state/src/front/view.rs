//! How a front is being looked at, and the steering that follows from that.

use std::collections::BTreeMap;

use boxwise_core::Interval;
use boxwise_core::search::pareto::{Point, Steering};
use serde::{Deserialize, Serialize};

use crate::viewport::Window;

/// The most pins. Each has a letter.
pub const MAX_PINS: usize = 12;

/// What is shown beside the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// The solutions in the plane of two variables.
    Decisions,
    /// Parallel coordinates.
    Parallel,
    /// The search tree.
    Tree,
}

/// The user's choices for a front. A *column* is an objective or, after those, a variable.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FrontView {
    /// The objectives across and up; by default the first two.
    pub axes: Option<[usize; 2]>,
    /// The part in view, once the user has panned or zoomed. It is the solver's focus.
    pub window: Option<Window>,
    /// A wished value for each objective.
    pub reference: Option<Vec<f64>>,
    /// The precision, once the user has asked for a finer one than the job's.
    pub eps: Option<f64>,
    /// The range that solutions are filtered to, by column.
    pub ranges: BTreeMap<usize, Interval>,
    /// The solution that the inspector shows.
    pub picked: Option<Point>,
    /// The solutions that are compared.
    pub pins: Vec<Point>,
    /// The pins' letters. A pin that has none here takes the first that is free.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub letters: String,
    /// By default, whichever suits the number of objectives.
    pub side: Option<Side>,
    /// The columns across and up in decision space; by default the first two variables.
    pub plane: Option<[usize; 2]>,
}

impl FrontView {
    /// Whether nothing has been chosen.
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// The axes, if a model with so many objectives has them.
    pub fn axes_within(&self, objectives: usize) -> [usize; 2] {
        self.axes.filter(|&[a, b]| objectives > 2 && a != b && a.max(b) < objectives).unwrap_or([0, 1])
    }

    /// What to show beside the front.
    pub fn side_for(&self, objectives: usize) -> Side {
        self.side.unwrap_or(if objectives > 2 { Side::Parallel } else { Side::Decisions })
    }

    /// The reference point, if it fits so many objectives.
    pub fn reference_for(&self, objectives: usize) -> Option<&[f64]> {
        self.reference.as_deref().filter(|point| point.len() == objectives && point.iter().all(|at| at.abs() < 1e150))
    }

    /// What the solver should be told: to work on what is in view and passes the objectives' filters.
    pub fn steering(&self, objectives: usize) -> Steering {
        let mut focus = vec![Interval::ENTIRE; objectives];
        self.ranges.range(..objectives).for_each(|(&axis, &range)| focus[axis] = range);
        if let Some(window) = self.window.filter(|window| window.is_usable() && objectives >= 2) {
            for (axis, [a, b]) in self.axes_within(objectives).into_iter().zip([window.x, window.y]) {
                focus[axis] = focus[axis].intersect(Interval::new(a.min(b), a.max(b)));
            }
        }
        let is_focus =
            focus.iter().any(|&range| range != Interval::ENTIRE) && focus.iter().all(|range| range.width() > 0.0);
        Steering {
            focus: is_focus.then_some(focus),
            reference: self.reference_for(objectives).map(<[f64]>::to_vec),
            eps: self.eps.filter(|eps| eps.is_finite() && *eps > 0.0),
            ..Steering::default()
        }
    }

    /// Sets a column's filter. One that admits everything is dropped.
    pub fn filter(&mut self, column: usize, range: Interval) {
        if range == Interval::ENTIRE {
            self.ranges.remove(&column);
        } else {
            self.ranges.insert(column, range);
        }
    }

    /// The position of the picked solution among the pins.
    pub fn pinned(&self) -> Option<usize> {
        self.pins.iter().position(|pin| Some(pin) == self.picked.as_ref())
    }

    /// Each pin with its letter, which it keeps when others are removed.
    pub fn lettered(&self) -> impl Iterator<Item = (char, &Point)> {
        let mut letters = Vec::new();
        for letter in self.letters.chars().take(self.pins.len()).filter(char::is_ascii_uppercase).chain('A'..='Z') {
            if !letters.contains(&letter) {
                letters.push(letter);
            }
        }
        letters.into_iter().zip(&self.pins).take(MAX_PINS)
    }

    /// Pins the picked solution, in place of the oldest pin if there is no room; or unpins it.
    pub fn toggle_pin(&mut self) {
        let (pinned, Some(picked)) = (self.pinned(), self.picked.clone()) else { return };
        let gone = pinned.or((self.pins.len() >= MAX_PINS).then_some(0));
        let kept = self.lettered().enumerate().filter(|&(index, _)| Some(index) != gone);
        (self.letters, self.pins) = kept.map(|(_, (letter, pin))| (letter, pin.clone())).unzip();
        self.pins.extend(pinned.is_none().then_some(picked));
    }

    /// Removes every pin.
    pub fn clear_pins(&mut self) {
        (self.letters, self.pins) = Default::default();
    }
}
