//! How each kind of job is compared. The rest of the Compare page knows a kind only through this table.

use boxwise_core::bench::Measure;
use boxwise_core::search::pareto::Cy;
use boxwise_core::{Kind, Progress, Settings};

use crate::Recording;

/// What the charts of a comparison draw against nodes and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// The boxes kept and the nodes waiting.
    Boxes,
    /// Bounds on a real number.
    Bounds,
    /// Bounds on a number of moves.
    Moves,
    /// The gap between a front and its bound.
    Gap,
}

/// How one kind of job is compared.
pub struct ComparedKind {
    /// The names of the workbench's two figures, of which each strategy shows one.
    pub figures: [&'static str; 2],
    /// The measures that apply to a batch, each with its name on the page. The first is the default.
    pub measures: &'static [(Measure, &'static str)],
    /// What the charts draw.
    pub quantity: Quantity,
    /// Whether the timeline counts nodes, so that the charts can mark where it stands.
    pub timeline_counts_nodes: bool,
    /// Whether an outcome says what each operator did.
    pub reports_operators: bool,
    /// The figure that is shown at first.
    pub(super) first_figure: usize,
    /// Turns the automatic strategy into the plainest, against which it is raced by default.
    pub(super) make_plain: fn(&mut Settings),
    /// Sets what all strategies of a paper's set-up share. It is applied after the choices that set them apart.
    pub(super) as_in_papers: fn(&mut Settings),
    /// The charts' lower and upper values after so many nodes, or at the latest report if no number is given.
    pub(super) values: fn(&Recording, Option<u64>) -> Option<[f64; 2]>,
}

/// A kind's line.
pub fn compared(kind: Kind) -> &'static ComparedKind {
    match kind {
        Kind::Solve => &SYSTEMS,
        Kind::Optimize => &OPTIMISATIONS,
        Kind::Pareto => &FRONTS,
        Kind::Bay => &BAYS,
    }
}

const TIME: (Measure, &str) = (Measure::Seconds, "Time");
const NODES: (Measure, &str) = (Measure::Nodes, "Nodes");

const OPTIMISATIONS: ComparedKind = ComparedKind {
    figures: ["Trees", "Boxes"],
    measures: &[TIME, NODES, (Measure::Work, "Work")],
    quantity: Quantity::Bounds,
    timeline_counts_nodes: true,
    reports_operators: true,
    first_figure: 0,
    make_plain: |settings| settings.contractors = Some(vec!["hc4".into()]),
    as_in_papers: |settings| {
        split_as_ibex(settings);
        settings.bounders.get_or_insert_with(|| vec!["inhc4".into(), "xtaylor".into()]);
    },
    values: |recording, nodes| totals(recording, nodes).map(|totals| [totals.lower, totals.upper]),
};

const SYSTEMS: ComparedKind = ComparedKind {
    quantity: Quantity::Boxes,
    make_plain: |settings| settings.contractors = Some(vec!["hc4".into(), "newton".into()]),
    as_in_papers: |settings| {
        split_as_ibex(settings);
        settings.contractors.iter_mut().for_each(|contractors| contractors.push("newton".into()));
    },
    values: |recording, nodes| totals(recording, nodes).map(|totals| [totals.open as f64, totals.found as f64]),
    ..OPTIMISATIONS
};

const FRONTS: ComparedKind = ComparedKind {
    figures: ["Fronts", "Details"],
    measures: &[TIME, NODES],
    quantity: Quantity::Gap,
    reports_operators: false,
    make_plain: |settings| settings.cy = Some(Cy::Off),
    as_in_papers: split_as_ibex,
    ..OPTIMISATIONS
};

const BAYS: ComparedKind = ComparedKind {
    figures: ["Searches", "Bays"],
    measures: &[(Measure::Moves, "Moves"), TIME, NODES],
    quantity: Quantity::Moves,
    timeline_counts_nodes: false,
    reports_operators: false,
    first_figure: 1,
    make_plain: |settings| settings.method = Some("frg".into()),
    as_in_papers: |_| {},
    values: |Recording { bay, clock, .. }, nodes| {
        let nodes = nodes.unwrap_or_else(|| clock.last().map_or(0, |&(nodes, _)| nodes));
        let bound = bay.bounds.iter().rfind(|&&(at, _)| at <= nodes)?.1;
        let plan = bay.plans.iter().rfind(|plan| plan.nodes <= nodes);
        Some([bound as f64, plan.map_or(f64::INFINITY, |plan| plan.moves.len() as f64)])
    },
};

/// The papers on interval search were all written in Ibex, and split as it does unless they say otherwise.
fn split_as_ibex(settings: &mut Settings) {
    settings.bisector.get_or_insert_with(|| "smear-sum-rel".into());
}

fn totals(recording: &Recording, nodes: Option<u64>) -> Option<Progress> {
    recording.search.totals(nodes.map_or(Some(usize::MAX), |nodes| usize::try_from(nodes).ok())?)
}
