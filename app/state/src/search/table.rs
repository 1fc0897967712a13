//! A page of the table of a system's boxes, or of an optimisation's better points.

use boxwise_core::search::Verdict;

use super::report::boxes_csv;
use super::{BoxesView, Look, Scene, Selection};
use crate::csv::Csv;
use crate::figure::Key;
use crate::numbers::{about, digits_for_box, interval};

/// The rows of a page.
pub const PAGE: usize = 100;

/// A box or a point.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Its position in the whole table.
    pub index: usize,
    /// Its marker and verdict.
    pub key: Key,
    /// Its values.
    pub cells: Vec<String>,
    /// What a click on it selects.
    pub selection: Selection,
}

/// One page of the table.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// What the rows are.
    pub title: &'static str,
    /// The headings, the first of them over the rows' numbers.
    pub columns: Vec<String>,
    /// The rows on all pages.
    pub total: usize,
    /// The position of this page's first row.
    pub first: usize,
    /// This page's rows.
    pub rows: Vec<Row>,
}

impl Table {
    /// A page, or the last if there are fewer. It lists the whole run, wherever the timeline stands, and shows boxes
    /// by the two variables on the plane's axes.
    pub fn of(scene: &Scene, axes: [usize; 2], page: usize) -> Self {
        let (boxes, points) = (scene.answer(), &scene.tree.incumbents);
        let total = if scene.optimizes() { points.len() } else { boxes.len() };
        let first = page.min(total.saturating_sub(1) / PAGE) * PAGE;
        let shown = first..total.min(first + PAGE);
        if scene.optimizes() {
            let row = |index: usize| {
                let (_, found) = &points[index];
                let cells = vec![about(found.cost, 8), found.node.to_string(), found.bounder.clone()];
                Row { index, key: Look::BEST.key(), cells, selection: Selection::Node(found.node) }
            };
            let columns = ["#", "cost", "node", "found by"].map(str::to_owned).to_vec();
            return Self { title: "Better points", columns, total, first, rows: shown.map(row).collect() };
        }
        let axes = BoxesView { axes, ..BoxesView::default() }.axes_within(scene.dimension());
        let axes = &axes[..scene.dimension().min(2)];
        let row = |index: usize| {
            let (found, digits) = (&boxes[index], digits_for_box(boxes, index, 4));
            let cells = axes.iter().filter_map(|&axis| Some(interval(*found.bounds.get(axis)?, digits))).collect();
            Row { index, key: Look::of_verdict(found.verdict).key(), cells, selection: Selection::Box(index) }
        };
        let columns =
            std::iter::once("#").chain(axes.iter().map(|&axis| scene.name(axis))).map(str::to_owned).collect();
        let are_solutions = boxes.iter().all(|found| found.verdict == Verdict::Unique);
        let title = if are_solutions { "Solutions" } else { "Answer’s boxes" };
        Self { title, columns, total, first, rows: shown.map(row).collect() }
    }

    /// The rows of all pages as CSV, with every variable and every digit.
    pub fn csv(scene: &Scene) -> String {
        let names = (0..scene.dimension()).map(|axis| scene.name(axis));
        if !scene.optimizes() {
            return boxes_csv(names, scene.answer());
        }
        let mut csv = Csv::default();
        names.fold(csv.word("cost").word("node").word("found_by"), Csv::text).end_row();
        for (_, found) in &scene.tree.incumbents {
            let row = csv.number(found.cost).count(found.node).word(&found.bounder);
            found.point.iter().fold(row, |row, &value| row.number(value)).end_row();
        }
        csv.finish()
    }

    /// The position of the selected row.
    pub fn selected(scene: &Scene) -> Option<usize> {
        if !scene.optimizes() {
            return scene.selected_box();
        }
        let id = scene.tree.nodes[scene.selected_node()?].id;
        scene.tree.incumbents.iter().rposition(|(_, found)| found.node == id)
    }
}
