//! The node's box at one step, which every slide shows: in the plane, or as a lane for each variable.

use boxwise_core::Interval;
use boxwise_core::search::inside::Note;

use super::lanes::{Lane, Lanes};
use super::sketch::{Mark, Sketch};
use super::slide::{Chart, Pen};
use super::story::{StepState, Story};
use super::table::{MAX_ROWS, Table};
use super::words::bare;
use crate::figure::Ink;
use crate::order::Order;
use crate::search::value_range;
use crate::viewport::range_around;

impl Story<'_> {
    pub(super) fn axes(&self) -> [usize; 2] {
        self.view.axes_within(self.size())
    }

    /// A box in the plane. With one variable it is a band.
    pub(super) fn flat(&self, bounds: &[Interval]) -> [Interval; 2] {
        self.axes().map(|axis| if axis < self.size() { bounds[axis] } else { Interval::ENTIRE })
    }

    /// The plane around the box, with nothing in it but the model's curves. It closes in on a box that has shrunk much.
    fn plane(&self, at: &StepState) -> Sketch {
        let mut sides = self.flat(self.before);
        let reach = if matches!(at.note, Some(Note::Slice(_) | Note::Shaved(_))) { 0.0 } else { 2.0 };
        for (side, now) in sides.iter_mut().zip(self.flat(&at.old)).filter(|(_, now)| !now.is_point()) {
            *side = side.intersect(now.inflate(reach * now.width().min(1e300)));
        }
        if let Some(after) = self.cut.and_then(|cut| cut.after.as_deref()) {
            // A box without ends is shown around what becomes of it.
            let sides = sides.iter_mut().zip(self.flat(after));
            sides.filter(|(side, _)| side.width() > 1e100).for_each(|(side, after)| *side = after.inflate(after.rad()));
        }
        if self.size() == 1 {
            sides[1] = value_range(self.model, range_around(sides[0], 0.0));
        }
        let names = self.axes().map(|axis| if axis < self.size() { self.term(axis) } else { "value" }.to_owned());
        Sketch { names, sides, curves: (self.size() <= 2).then(|| self.axes()), marks: Vec::new() }
    }

    /// The plane with the box, and what has been cut from it by now.
    pub(super) fn sketch(&self, at: &StepState) -> Sketch {
        let mut sketch = self.plane(at);
        let [before, old, new] = [self.before, &at.old, &at.new].map(|bounds| self.flat(bounds));
        let [earlier, now, left] = self.pens();
        let new = if at.fails { [Interval::EMPTY; 2] } else { new };
        sketch.marks.extend((before != old).then_some((earlier, Mark::Rim(before, old))));
        sketch.marks.extend((old != new).then_some((now, Mark::Rim(old, new))));
        sketch.marks.push((left, Mark::Box(if at.fails { old } else { new })));
        if self.size() == 1 && self.cost().is_none() {
            sketch.marks.push((Pen::line(Ink::EDGE, ""), Mark::Box([Interval::ENTIRE, Interval::ZERO])));
        }
        if let Some(target) = self.seen.target.filter(|_| self.size() == 1) {
            let ceiling = if self.scene.tree.maximizes() { -target.lo() } else { target.lo() };
            sketch.sides[1] = sketch.sides[1].hull(Interval::point(ceiling));
            let line = sketch.corners()[..2].iter().map(|&[x, _]| [x, ceiling]).collect();
            sketch.marks.push((Pen::dashes(Ink::PROVED, "value to beat"), Mark::Path(line)));
        }
        sketch
    }

    /// The pens for what earlier steps cut away, for what this step cuts away, and for the box.
    fn pens(&self) -> [Pen; 3] {
        [
            Pen::area(self.ink(), 0.2, "cut away"),
            Pen::area(self.ink(), 0.5, "cut away"),
            Pen::line(Ink::MUTED, "the box"),
        ]
    }

    /// A lane for each variable, with what has been cut from it by now. Of many, those that change come first.
    pub(super) fn lanes(&self, at: &StepState) -> (Lanes, Vec<usize>) {
        let mut variables: Vec<_> = (0..self.size()).collect();
        if variables.len() > MAX_ROWS {
            variables.order_by_key(|&index| (at.old[index] == at.new[index], self.before[index] == at.new[index]));
            variables.truncate(MAX_ROWS);
        }
        let [earlier, now, left] = self.pens();
        let lane = |&index: &usize| {
            let (before, old) = (self.before[index], at.old[index]);
            let new = if at.fails { Interval::EMPTY } else { at.new[index] };
            let rim = |pen: &Pen, outer: Interval, inner: Interval| {
                let ends =
                    [Interval::new(outer.lo(), inner.lo().min(outer.hi())), Interval::new(inner.hi(), outer.hi())];
                ends.map(|end| (pen.clone(), end)).into_iter().take(2 - usize::from(inner.is_empty()))
            };
            let marks = rim(&earlier, before, old).chain(rim(&now, old, new)).filter(|(_, end)| end.lo() < end.hi());
            let window = if before.is_bounded() { before } else { old };
            Lane::new(self.term(index), bare(at.new[index]), window, marks.chain([(left.clone(), new)]).collect())
        };
        let active = variables.iter().position(|&index| at.old[index] != at.new[index]);
        (Lanes::new("The box", variables.iter().map(lane).collect(), active), variables)
    }

    pub(super) fn boxes(&self, at: &StepState) -> Chart {
        if self.size() <= 2 { Chart::Sketch(self.sketch(at)) } else { Chart::Lanes(self.lanes(at).0) }
    }

    pub(super) fn table(&self, at: &StepState) -> Table {
        let now = |index: usize| if at.fails { Interval::EMPTY } else { at.new[index] };
        let row = |index: usize| vec![self.term(index).into(), self.before[index].into(), now(index).into()];
        Table::new(&["Variable", "At the start", "Now"], &mut (0..self.size()).map(row))
    }
}
