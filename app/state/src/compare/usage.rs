//! What each operator of a run has cost and achieved, as a table.

use boxwise_core::search::Usage;
use boxwise_core::search::registry::{BISECTORS, BOUNDERS, CONTRACTORS};

use crate::csv::Csv;
use crate::figure::Ink;
use crate::numbers::{compact, count, percent};
use crate::search::Scene;
use crate::search::report::average_cuts;
use crate::search::strategy::position;

/// The columns after the operator's name, each with its meaning.
pub const COLUMNS: [(&str, &str); 4] = [
    ("Calls", "How often it ran"),
    ("Work", "Its arithmetic, roughly in multiplications. Operators are not timed: this is the same on every machine"),
    ("Paid", "The share of its calls that took a tenth off a range, emptied the box or found a better point"),
    ("Cut", "The share of the box's volume that an average call removed, in the nodes that are recorded in full"),
];

/// One operator.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Its name.
    pub title: String,
    /// Its totals in full.
    pub tooltip: String,
    /// The colour that it has in the figures.
    pub ink: Ink,
    /// Its share of the run's work.
    pub share: f64,
    /// One for each of the [`COLUMNS`], blank where that does not apply.
    pub cells: [String; 4],
}

/// A row for each operator of the scene's outcome.
pub fn rows(scene: &Scene) -> Vec<Row> {
    let operators = scene.outcome.map_or(&[][..], |outcome| &outcome.operators);
    let total = operators.iter().map(|usage| usage.work as f64).sum::<f64>().max(1.0);
    let mut contractors = average_cuts(scene).into_iter().enumerate();
    let row = |usage: &Usage| {
        let (registry, contractor) = match usage.role.as_str() {
            "contractor" => (CONTRACTORS, contractors.next()),
            "bisector" => (BISECTORS, None),
            _ => (BOUNDERS, None),
        };
        let title = position(registry, &usage.name).map_or(usage.name.as_str(), |index| registry[index].title);
        let share = usage.work as f64 / total;
        let paid = (usage.role != "bisector" && usage.calls > 0).then(|| usage.paid as f64 / usage.calls as f64);
        let cut = contractor.and_then(|(_, cut)| cut);
        let mut tooltip = format!("{title}, a {}: {} of the work", usage.role, percent(share));
        if contractor.is_some() {
            tooltip += &format!(". Boxes emptied: {}. Times skipped: {}", count(usage.emptied), count(usage.skipped));
        }
        let is_slight = usage.work == 0 && usage.calls > 0;
        if is_slight {
            tooltip += ". It only compared widths or derivatives, which count for the operator that needs them first";
        }
        let work = if is_slight { "slight".to_owned() } else { compact(usage.work) };
        let [paid, cut] = [paid, cut].map(|share| share.map(percent).unwrap_or_default());
        Row {
            title: title.to_owned(),
            tooltip,
            ink: contractor.map_or(Ink::PRUNED, |(index, _)| Ink::series(index)),
            share,
            cells: [compact(usage.calls), work, paid, cut],
        }
    };
    operators.iter().map(row).collect()
}

/// The operators' totals in full, as CSV. `cut` is a share of the volume.
pub fn csv(scene: &Scene) -> String {
    let mut csv = Csv::headed("role,name,calls,work,paid,emptied,skipped,cut");
    let mut cuts = average_cuts(scene).into_iter();
    for usage in scene.outcome.iter().flat_map(|outcome| &outcome.operators) {
        let cut = if usage.role == "contractor" { cuts.next().flatten() } else { None };
        csv.word(&usage.role).word(&usage.name).count(usage.calls).count(usage.work);
        csv.count(usage.paid).count(usage.emptied).count(usage.skipped).number(cut).end_row();
    }
    csv.finish()
}
