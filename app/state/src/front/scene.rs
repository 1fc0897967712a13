//! What every view of a front draws from: the front at one moment, its model, and the user's choices.

use boxwise_core::search::pareto::{Front, Objectives, Point};
use boxwise_core::{Answer, Interval, Outcome};

use super::FrontView;
use crate::Moment;
use crate::figure::{self, Align, Brush, Figure, Ink, Key, Rect, Shape, Swatch, Symbol};
use crate::numbers::about;
use crate::search::Tree;

/// What the pointer is over.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// The front, where the two columns in view have about these values.
    Front([usize; 2], [f64; 2]),
    /// A pin, by its position.
    Pin(usize),
    /// The reference point.
    Reference,
}

/// A front as it is to be shown. All its vectors have the lengths that the model gives them.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// The model that was solved.
    pub model: &'a Objectives,
    /// The front at the timeline's position.
    pub front: &'a Front,
    /// The latest front, which sets the axes, so that they keep still while the timeline moves.
    pub latest: &'a Front,
    /// The user's choices.
    pub view: &'a FrontView,
}

/// Whether a front's vectors have the model's lengths. Those of a stored answer may not, since anyone can write one.
fn fits(front: &Front, model: &Objectives) -> bool {
    let (objectives, size) = (model.names.len(), model.model.variables.len());
    let scales = [Some(&front.scale), front.focus.as_ref().map(|focus| &focus.scale)];
    let best = front.reference.iter().filter_map(|reference| reference.best.as_ref());
    front.objectives.len() == objectives
        && scales.into_iter().flatten().all(|scale| scale.len() == objectives)
        && front
            .points
            .iter()
            .chain(best)
            .all(|found| found.objectives.len() == objectives && found.point.len() == size)
        && front.segments.iter().all(|segment| objectives == 2 && segment.points.iter().all(|end| end.len() == size))
        && front.lower.iter().all(|vector| vector.0.len() == objectives)
}

impl<'a> Scene<'a> {
    /// The scene of a run at a moment; none before its first front, or if that does not fit the model.
    pub fn new(
        model: &'a Objectives,
        tree: &'a Tree,
        outcome: Option<&'a Outcome>,
        moment: Moment,
        view: &'a FrontView,
    ) -> Option<Self> {
        let latest = match outcome.map(|outcome| &outcome.answer) {
            Some(Answer::Pareto(front)) => front,
            _ => &tree.fronts.last()?.1,
        };
        let reported = tree.fronts.partition_point(|(at, _)| *at <= moment.done.max(1));
        let front = reported.checked_sub(1).filter(|_| !moment.at_end).map_or(latest, |last| &tree.fronts[last].1);
        (fits(front, model) && fits(latest, model)).then_some(Self { model, front, latest, view })
    }

    /// The number of objectives.
    pub fn objectives(&self) -> usize {
        self.model.names.len()
    }

    /// The number of objectives and variables.
    pub fn columns(&self) -> usize {
        self.objectives() + self.model.model.variables.len()
    }

    /// A column's name.
    pub fn name(&self, column: usize) -> &'a str {
        match column.checked_sub(self.objectives()) {
            None => &self.model.names[column],
            Some(variable) => self.model.model.variables.get(variable).map_or("?", |variable| &variable.name),
        }
    }

    /// A solution's value in a column.
    pub fn value(&self, solution: &Point, column: usize) -> f64 {
        solution.objectives.iter().chain(&solution.point).nth(column).copied().unwrap_or(f64::NAN)
    }

    /// The range of the latest front's points in a column.
    pub fn extent(&self, column: usize) -> Interval {
        let values = self.latest.points.iter().map(|point| Interval::point(self.value(point, column)));
        values.fold(Interval::EMPTY, Interval::hull)
    }

    /// Whether a solution is within every filter.
    pub fn passes(&self, solution: &Point) -> bool {
        self.view.ranges.range(..self.columns()).all(|(&column, range)| range.contains(self.value(solution, column)))
    }

    fn is_whole(&self, solution: &Point) -> bool {
        solution.objectives.len() == self.objectives()
            && solution.objectives.len() + solution.point.len() == self.columns()
    }

    /// The picked solution, or else the one nearest to the reference point.
    pub fn picked(&self) -> Option<Point> {
        let nearest = || self.front.nearest(self.view.reference_for(self.objectives())?, &self.front.scale);
        self.view.picked.clone().filter(|picked| self.is_whole(picked)).or_else(nearest)
    }

    /// The reference point, or else the best value of each objective.
    pub fn wish(&self) -> Vec<f64> {
        let best = |(axis, sign): (usize, f64)| sign * (self.extent(axis) * sign).lo().clamp(-1e100, 1e100);
        let ideal = || self.front.signs().into_iter().enumerate().map(best).collect();
        self.view.reference_for(self.objectives()).map_or_else(ideal, <[f64]>::to_vec)
    }

    /// Each pin, with its position and its letter.
    pub fn pins(&self) -> impl Iterator<Item = (usize, char, &'a Point)> {
        let lettered = self.view.lettered().enumerate();
        lettered.map(|(index, (letter, pin))| (index, letter, pin)).filter(|(.., pin)| self.is_whole(pin))
    }

    /// The nearest solution that passes the filters. For a segment, `share` says how far along it its nearest point is.
    pub fn closest(&self, distance: impl Fn(&Point) -> f64, share: impl Fn(&Point, &Point) -> f64) -> Option<Point> {
        let by_distance = |a: &Point, b: &Point| distance(a).total_cmp(&distance(b));
        let point = self.front.points.iter().filter(|point| self.passes(point)).min_by(|a, b| by_distance(a, b));
        let shares = self.front.segments.iter().map(|segment| (segment, share(&segment.at(0.0), &segment.at(1.0))));
        let within = shares.filter(|(_, share)| (0.0..=1.0).contains(share)).map(|(segment, share)| segment.at(share));
        point.cloned().into_iter().chain(within.filter(|point| self.passes(point))).min_by(by_distance)
    }

    /// The solution nearest to a pixel, in a figure that draws each at `place`.
    pub fn under(&self, [x, y]: figure::Point, place: impl Fn(&Point) -> figure::Point) -> Option<Point> {
        let distance = |solution: &Point| (place(solution)[0] - x).hypot(place(solution)[1] - y);
        self.closest(distance, |a, b| {
            let ([ax, ay], [bx, by]) = (place(a), place(b));
            ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax).powi(2) + (by - ay).powi(2))
        })
    }

    /// The next point from the picked one that passes the filters, up or down a column.
    pub fn beside(&self, column: usize, upward: bool) -> Option<Point> {
        let sign = if upward { 1.0 } else { -1.0 };
        let from = self.picked().map_or(f64::NEG_INFINITY, |picked| sign * self.value(&picked, column));
        let key = |point: &Point| sign * self.value(point, column);
        let beyond = self.front.points.iter().filter(|point| key(point) > from && self.passes(point));
        beyond.min_by(|a, b| key(a).total_cmp(&key(b))).cloned()
    }

    /// A target in a few words, for a tooltip.
    pub fn caption(&self, target: &Target) -> String {
        match *target {
            Target::Front(columns, values) => {
                let [a, b] = [0, 1].map(|side| format!("{} ≈ {}", self.name(columns[side]), about(values[side], 5)));
                format!("{a}, {b}")
            }
            Target::Pin(index) => {
                self.pins().find(|pin| pin.0 == index).map_or(String::new(), |pin| format!("Pin {}", pin.1))
            }
            Target::Reference => "Reference point: drag to move it".to_owned(),
        }
    }

    /// Adds the points, with targets. Those that a filter leaves out are faint.
    pub(super) fn scatter(
        &self,
        figure: &mut Figure<Target>,
        columns: [usize; 2],
        area: Rect,
        place: impl Fn(&Point) -> figure::Point,
    ) {
        let mut taken = std::collections::BTreeSet::new();
        let mut dots = [Vec::new(), Vec::new()];
        for point in &self.front.points {
            let (at, passes) = (place(point), self.passes(point));
            if area.contains(at) && taken.insert((at.map(|pixel| (pixel / 2.0) as i32), passes)) {
                dots[usize::from(passes)].push(at);
                let values = columns.map(|column| self.value(point, column));
                figure.targets.extend(passes.then(|| (Rect::around(at, 7.0), Target::Front(columns, values))));
            }
        }
        let radius = if taken.len() > 250 { 1.5 } else { 2.3 };
        for (dots, (ink, opacity)) in dots.into_iter().zip([(Ink::PRUNED, 0.35), (Ink::PROVED, 0.9)]) {
            figure.paint(ink, opacity, Brush::Fill, dots.into_iter().map(|at| Shape::Circle(at, radius)));
        }
    }

    /// Adds the pins and the picked solution, where they are within an area.
    pub(super) fn marks(&self, figure: &mut Figure<Target>, area: Rect, place: impl Fn(&Point) -> figure::Point) {
        let picked = self.picked().map(|picked| place(&picked)).filter(|&at| area.grown(4.0).contains(at));
        figure.mark(Ink::TEXT, picked.map(|at| Shape::Circle(at, 3.5)).into_iter().collect());
        figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.5), picked.map(|at| Shape::Circle(at, 8.0)));
        let pins = self.pins().map(|(index, letter, pin)| (index, letter, place(pin)));
        let pins: Vec<_> = pins.filter(|&(.., at)| area.grown(4.0).contains(at)).collect();
        let mut taken: Vec<_> = pins.iter().map(|&(.., at)| at).chain(picked).collect();
        for (index, letter, at) in pins {
            let label = clearing(at, area, &taken);
            taken.push(label);
            figure.paint(PIN, 0.7, Brush::Stroke(1.0), [Shape::Segment(at, label)]);
            figure.mark(PIN, vec![Symbol::Diamond.at(at, 4.0)]);
            figure.mark(PIN, vec![Shape::Circle(label, BADGE)]);
            figure.paint(Ink::PAPER, 1.0, Brush::Text(11.0), [Shape::Text(label, Align::Centre, letter.to_string())]);
            figure.targets.extend([at, label].map(|at| (Rect::around(at, 7.0), Target::Pin(index))));
        }
    }

    /// The keys of what every figure may show.
    pub(super) fn common_keys(&self) -> impl Iterator<Item = Key> {
        let filtered =
            (!self.view.ranges.is_empty()).then(|| Key::new(Swatch::Symbol(Symbol::Dot), Ink::PRUNED, "filtered out"));
        let picked = self.picked().map(|_| Key::new(Swatch::Hollow(Symbol::Dot), Ink::TEXT, "picked"));
        let pinned = self.pins().next().map(|_| Key::new(Swatch::Symbol(Symbol::Diamond), PIN, "pinned"));
        [filtered, picked, pinned].into_iter().flatten()
    }
}

/// The colour of pins.
pub(super) const PIN: Ink = Ink("series-4");
/// The radius of the disc that bears a pin's letter.
const BADGE: f64 = 7.5;

/// A place near a pin for its letter, within an area and clear of what is there already.
fn clearing([x, y]: figure::Point, area: Rect, taken: &[figure::Point]) -> figure::Point {
    let ways = [[1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0], [1.4, 0.0], [-1.4, 0.0], [0.0, -1.4], [0.0, 1.4]];
    let places = [14.0, 27.0, 40.0].into_iter().flat_map(|reach| ways.map(|[dx, dy]| [x + reach * dx, y + reach * dy]));
    let is_clear = |&[x, y]: &figure::Point| taken.iter().all(|other| (other[0] - x).hypot(other[1] - y) > 2.0 * BADGE);
    places.filter(|&at| area.grown(-BADGE).contains(at)).find(is_clear).unwrap_or([x + 14.0, y - 14.0])
}
