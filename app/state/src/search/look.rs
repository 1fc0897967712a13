//! The shape, colour and name of each fate and verdict, which all views and legends share.

use boxwise_core::Answer;
use boxwise_core::model::{Model, Relation};
use boxwise_core::search::Verdict;
use boxwise_core::search::trace::Fate;

use super::curves::EQUATION_INKS;
use super::layout::SMALL;
use super::strategy::title;
use super::{Scene, TecSubtree, Tree};
use crate::figure::{Ink, Key, Swatch, Symbol};
use crate::order::Order;

/// How one fate or verdict is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    /// Its marker.
    pub symbol: Symbol,
    /// Whether the marker is only an outline.
    pub hollow: bool,
    /// Its colour.
    pub ink: Ink,
    /// Its name.
    pub label: &'static str,
}

impl Look {
    /// A node that has not had its turn.
    pub const WAITING: Self = Self { symbol: Symbol::Dot, hollow: true, ink: Ink::ACCENT, label: "waiting" };
    /// A node that a finished front had no need of: it is within the precision, or dominated.
    pub const PARKED: Self = Self { symbol: Symbol::Square, hollow: true, ink: Ink::PROVED, label: "close enough" };
    /// A feasible point that was the best when it was found.
    pub const BEST: Self = Self::solid(Symbol::Star, Ink::PROVED, "better point");

    const fn solid(symbol: Symbol, ink: Ink, label: &'static str) -> Self {
        Self { symbol, hollow: false, ink, label }
    }

    /// The look of a box of the answer.
    pub fn of_verdict(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Unique => Self::solid(Symbol::Diamond, Ink::PROVED, "solution"),
            Verdict::Inner => Self::solid(Symbol::Square, Ink::PROVED, "inner"),
            Verdict::Boundary => Self { hollow: true, ..Self::solid(Symbol::Diamond, Ink::UNDECIDED, "boundary") },
            Verdict::Unknown => Self::solid(Symbol::Triangle, Ink::UNDECIDED, "undecided"),
            Verdict::Pending => Self::WAITING,
        }
    }

    /// The look of a node with this fate, or none yet.
    pub fn of_fate(fate: Option<&Fate>) -> Self {
        match fate {
            None => Self::WAITING,
            Some(Fate::Split { .. }) => Self::solid(Symbol::Dot, Ink::MUTED, "split"),
            Some(Fate::Empty { contractor }) => Self::solid(Symbol::Cross, Ink::series(*contractor), "emptied"),
            Some(Fate::Pruned) => Self::solid(Symbol::Bar, Ink::PRUNED, "pruned"),
            Some(Fate::Kept(verdict)) => Self::of_verdict(*verdict),
            Some(Fate::Duplicate) => Self { hollow: true, ..Self::solid(Symbol::Diamond, Ink::PROVED, "found before") },
        }
    }

    /// The look of the nodes that have no turn in the whole trace.
    pub fn of_unexplored(scene: &Scene) -> Self {
        let is_whole = scene.outcome.is_some_and(|outcome| outcome.nodes == scene.tree.order.len() as u64);
        match scene.outcome.map(|outcome| &outcome.answer) {
            Some(Answer::Pareto(front)) if is_whole && front.is_settled() => Self::PARKED,
            _ => Self::WAITING,
        }
    }

    /// The look of a node at the scene's moment.
    pub fn of_node(scene: &Scene, place: usize) -> Self {
        if scene.tree.nodes[place].fate.is_some() {
            Self::of_fate(scene.fate(place))
        } else {
            Self::of_unexplored(scene)
        }
    }

    /// Its entry in a legend.
    pub fn key(self) -> Key {
        let swatch = if self.hollow { Swatch::Hollow(self.symbol) } else { Swatch::Symbol(self.symbol) };
        Key::new(swatch, self.ink, self.label)
    }
}

/// The title of one of a run's contractors.
pub fn contractor_title(tree: &Tree, contractor: usize) -> &str {
    let name = tree.start.as_ref().and_then(|start| start.contractors.get(contractor)).map_or("?", String::as_str);
    title(name)
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}

/// The keys of everything that the tree shows at any moment.
pub fn tree_legend(tree: &Tree) -> Vec<Key> {
    let mut looks = distinct(tree.fates(usize::MAX).into_iter().map(|(fate, _)| Look::of_fate(Some(fate))));
    looks.order_by_key(|look| (look.symbol != Symbol::Dot, look.symbol != Symbol::Cross, look.ink));
    looks.extend((!tree.incumbents.is_empty()).then_some(Look::BEST));
    looks.extend((!tree.nodes.is_empty() && !looks.contains(&Look::WAITING)).then_some(Look::WAITING));
    // Contractors share a colour if there are many, and then share a key.
    let emptiers = |ink: Ink| {
        let title = |(fate, _): (&Fate, u64)| match *fate {
            Fate::Empty { contractor } if Ink::series(contractor) == ink => Some(contractor_title(tree, contractor)),
            _ => None,
        };
        tree.fates(usize::MAX).into_iter().filter_map(title).collect::<Vec<_>>().join(" or ")
    };
    let key = |look: Look| match emptiers(look.ink) {
        titles if titles.is_empty() => look.key(),
        titles => Key { label: format!("emptied by {titles}"), ..look.key() },
    };
    let folded = (tree.nodes.len() > SMALL).then(|| Key::new(Swatch::Wedge, Ink::PRUNED, "folded subtree"));
    looks.into_iter().map(key).chain(folded).collect()
}

/// The keys of the boxes' view, as a plane or as bars.
pub fn boxes_legend(scene: &Scene, plane: bool) -> Vec<Key> {
    let tree = scene.tree;
    let contractors = tree.start.as_ref().map_or(0, |start| start.contractors.len());
    let cut = |index| Key::new(Swatch::Area, Ink::series(index), format!("cut by {}", contractor_title(tree, index)));
    let mut keys: Vec<_> = (0..contractors).map(cut).collect();
    let flat = plane && scene.dimension() <= 2;
    if !plane && contractors > 0 {
        keys.push(Key::new(Swatch::Symbol(Symbol::Bar), Ink::MUTED, "left"));
    }
    if flat && scene.optimizes() {
        keys.push(Key::new(Swatch::Area, Ink::PRUNED, "pruned"));
    }
    keys.extend(plane.then(|| TecSubtree::overlay_legend(scene.tree)).into_iter().flatten());
    let verdicts = distinct(scene.answer().iter().map(|found| found.verdict));
    keys.extend(verdicts.into_iter().map(|verdict| Look::of_verdict(verdict).key()));
    if scene.optimizes() {
        keys.push(Key { label: "best point".to_owned(), ..Look::BEST.key() });
    }
    keys.extend(scene.model.filter(|_| flat).into_iter().flat_map(curves_legend));
    keys
}

/// The keys of the curves of a model with one or two variables.
pub fn curves_legend(model: &Model) -> Vec<Key> {
    let (mut keys, optimizes) = (Vec::new(), !model.objectives.is_empty());
    let has = |relation| model.constraints.iter().any(|constraint| constraint.relation == relation);
    let equations = model.constraints.iter().filter(|constraint| constraint.relation == Relation::Zero);
    let graphs_cost = model.variables.len() == 1 && optimizes;
    let inks = &EQUATION_INKS[usize::from(graphs_cost)..];
    let are_few = equations.clone().count() <= inks.len();
    keys.extend(equations.zip(inks).map(|(equation, &ink)| {
        Key::new(
            Swatch::Line,
            ink,
            if are_few { format!("equation on line {}", equation.line) } else { "equations".to_owned() },
        )
    }));
    keys.extend(has(Relation::NonPositive).then(|| Key::new(Swatch::Dashes, Ink::TEXT, "inequality")));
    let (ink, label) = if graphs_cost { (EQUATION_INKS[0], "cost") } else { (Ink::MUTED, "contour") };
    keys.extend(optimizes.then(|| Key::new(Swatch::Line, ink, label)));
    keys
}
