//! What the inspector says of a node or of the whole search: the text equivalent of the figures.

use boxwise_core::Interval;
use boxwise_core::search::registry::BISECTORS;
use boxwise_core::search::trace::{Cut, Fate};
use boxwise_core::search::{Solution, Solutions, Verdict};

use super::strategy::{position, title};
use super::{Look, Scene, Selection, contractor_title};
use crate::csv::Csv;
use crate::figure::{Ink, Key};
use crate::inside::{InsideView, Part};
use crate::numbers::{about, counted, digits_for, digits_for_box, interval, percent};
use crate::order::Order;

/// A table's rows are cut off here.
const MAX_ROWS: usize = 200;
/// A node's calls of contractors are listed one by one up to this many.
const MAX_CALLS: usize = 8;
/// The largest share removed by a cut that leaves something.
const NEARLY_ALL: f64 = 1.0 - f64::EPSILON;

/// A labelled share, drawn as a small bar.
#[derive(Clone, Debug, PartialEq)]
pub struct Meter {
    /// What it measures.
    pub label: String,
    /// The bar's colour.
    pub ink: Ink,
    /// The bar's length, from 0 to 1.
    pub share: f64,
    /// The value in words.
    pub value: String,
    /// What its label opens.
    pub opens: Option<InsideView>,
}

/// A part of a report.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Section {
    /// Its heading.
    pub title: String,
    /// A sentence of explanation.
    pub note: String,
    /// Names and values.
    pub rows: Vec<(String, String)>,
    /// Bars.
    pub meters: Vec<Meter>,
    /// What its heading opens.
    pub opens: Option<InsideView>,
}

/// The inspector's content.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// What it is about.
    pub title: String,
    /// Where that is.
    pub subtitle: String,
    /// What became of it, with its marker.
    pub fate: Option<Key>,
    /// What shows the grounds for that.
    pub opens: Option<InsideView>,
    /// The rest.
    pub sections: Vec<Section>,
}

/// The report on whatever is in focus, or else on the search as a whole.
pub fn report(scene: &Scene) -> Report {
    let mut report = match (scene.focus(), scene.selected_box()) {
        (Some(place), _) => node(scene, place),
        (None, Some(index)) => Report { title: format!("Box {}", index + 1), ..Report::default() },
        (None, None) => search(scene),
    };
    if let Some(index) = scene.selected_box() {
        let found = &scene.answer()[index];
        let label = verdict(found.verdict).to_owned();
        report.fate = Some(Key { label, ..Look::of_verdict(found.verdict).key() });
        let rows = sides(scene, &found.bounds, digits_for_box(scene.answer(), index, 4));
        let note = match found.verdict {
            Verdict::Inner => "Rounded outward. The verdict is about the exact bounds, which Export has.".to_owned(),
            _ => String::new(),
        };
        let title = format!("Box {} of the answer", index + 1);
        report.sections.insert(0, Section { title, note, rows, ..Section::default() });
    }
    report
}

/// A selection in a few words, for a tooltip.
pub fn caption(scene: &Scene, selection: Selection) -> String {
    match selection {
        Selection::Node(id) => match scene.tree.place(id) {
            Some(place) => format!("Node {id} · {}", Look::of_node(scene, place).label),
            None => format!("Node {id}"),
        },
        Selection::Box(index) => match scene.answer().get(index) {
            Some(found) => format!("Box {} · {}", index + 1, Look::of_verdict(found.verdict).label),
            None => String::new(),
        },
        Selection::Best => "The best point".to_owned(),
    }
}

fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Unique => "Proved to hold exactly one solution.",
        Verdict::Inner => "Proved to be filled, or crossed, by solutions.",
        Verdict::Boundary => "On an edge: an inequality or the domain may exclude its solutions.",
        Verdict::Unknown => "Too small to split, and undecided.",
        Verdict::Pending => "Not explored when the search stopped.",
    }
}

fn sides(scene: &Scene, bounds: &[Interval], least_digits: usize) -> Vec<(String, String)> {
    let shown = |side: Interval| interval(side, digits_for(side, least_digits, least_digits.max(10)));
    let side = |(variable, &side)| (scene.name(variable).to_owned(), shown(side));
    clipped(bounds.iter().enumerate().map(side), bounds.len())
}

fn clipped(rows: impl Iterator<Item = (String, String)>, total: usize) -> Vec<(String, String)> {
    let rest = (total > MAX_ROWS).then(|| ("…".to_owned(), format!("{} more", total - MAX_ROWS)));
    rows.take(MAX_ROWS).chain(rest).collect()
}

/// The share of a box's volume that a cut removed. A side that became bounded counts as all but wholly removed.
pub fn removed(before: &[Interval], cut: &Cut) -> f64 {
    let Some(after) = &cut.after else { return 1.0 };
    let sides = before.iter().zip(after).filter(|(before, after)| before != after);
    let left: f64 =
        sides.map(|(before, after)| after.width() / before.width()).filter(|share| !share.is_nan()).product();
    (1.0 - left).clamp(0.0, NEARLY_ALL)
}

/// Each call of a contractor in a node by now, with the share that it removed.
fn calls<'a>(scene: &Scene<'a>, place: usize) -> impl Iterator<Item = (&'a Cut, f64)> {
    let mut before = scene.tree.nodes[place].detail.as_ref().map_or(&[][..], |detail| &detail.before);
    scene.cuts(place).iter().map(move |cut| {
        let share = removed(before, cut);
        before = cut.after.as_deref().unwrap_or(before);
        (cut, share)
    })
}

/// For each contractor that had been called by now, the share of the volume that an average recorded call removed.
pub fn average_cuts(scene: &Scene) -> Vec<Option<f64>> {
    let tree = scene.tree;
    let mut sums = vec![(0.0, 0.0); tree.start.as_ref().map_or(0, |start| start.contractors.len())];
    for (cut, share) in tree.order[..tree.detailed.min(scene.moment.done)].iter().flat_map(|&place| calls(scene, place))
    {
        if let Some((calls, total)) = sums.get_mut(cut.contractor) {
            (*calls, *total) = (*calls + 1.0, *total + share);
        }
    }
    sums.into_iter().map(|(calls, total)| (calls > 0.0).then(|| total / calls)).collect()
}

fn fate(scene: &Scene, place: usize) -> String {
    match scene.fate(place) {
        None if scene.current_node() == Some(place) => "Being contracted.".to_owned(),
        None if Look::of_node(scene, place) == Look::PARKED => {
            "Left as it is: nothing in it beats the front by more than the precision asked.".to_owned()
        }
        None => "Waiting for its turn.".to_owned(),
        Some(&Fate::Split { variable, at, .. }) => {
            format!("Split in two at {} = {}.", scene.name(variable), about(at, 6))
        }
        Some(&Fate::Empty { contractor }) if contractor_title(scene.tree, contractor) == title("symmetry") => {
            "Symmetry showed that each of its points has a twin of the same cost in another box.".to_owned()
        }
        Some(&Fate::Empty { contractor }) => format!(
            "{} proved that it holds no {}.",
            contractor_title(scene.tree, contractor),
            if scene.optimizes() || !scene.tree.fronts.is_empty() { "better feasible point" } else { "solution" }
        ),
        Some(Fate::Pruned) if !scene.tree.fronts.is_empty() => "Pruned: the front dominates all of it.".to_owned(),
        Some(Fate::Pruned) => "Pruned: its cost cannot beat the best point by more than the gap allowed.".to_owned(),
        Some(&Fate::Kept(kept)) => verdict(kept).to_owned(),
        Some(Fate::Duplicate) => "Its only possible solution was proved in another node.".to_owned(),
    }
}

fn node(scene: &Scene, place: usize) -> Report {
    let (tree, node) = (scene.tree, &scene.tree.nodes[place]);
    let subtitle = tree.branch(place).map_or("the root".to_owned(), |(variable, at, upper)| {
        format!("{} {} {} · depth {}", scene.name(variable), if upper { '≥' } else { '≤' }, about(at, 5), node.depth)
    });
    let mut sections = Vec::new();
    if let Some((_, found)) = scene.incumbents().iter().rev().find(|(_, found)| found.node == node.id) {
        let note = format!("Found by {}, with a cost of about {}.", found.bounder, about(found.cost, 8));
        sections.push(Section { title: "A better point".to_owned(), note, ..point(scene, &found.point) });
    }
    sections.extend(contraction(scene, place));
    let mut rows = sides(scene, &tree.received(place), 4);
    let cost = node.detail.as_ref().and_then(|detail| detail.cost).filter(|_| scene.fate(place).is_some());
    let cost = cost.map(|cost| ("cost".to_owned(), interval(cost, digits_for(cost, 4, 10))));
    let exact = node.detail.is_some() || node.parent.is_none_or(|parent| tree.nodes[parent].detail.is_some());
    let note = if exact { "" } else { "Only the first nodes are recorded in full. This one lies within:" };
    let left = scene.cuts(place).last().and_then(|cut| cut.after.as_ref()).filter(|_| scene.selected_box().is_none());
    let mut after = left.map(|left| sides(scene, left, 4));
    after.as_mut().unwrap_or(&mut rows).extend(cost);
    sections.push(Section { title: "Box received".to_owned(), note: note.to_owned(), rows, ..Section::default() });
    sections.extend(after.map(|rows| Section { title: "Box left".to_owned(), rows, ..Section::default() }));
    sections.extend(split(scene, place).filter(|_| scene.dimension() > 1));
    let opens = scene.fate(place).and_then(|_| InsideView::of_fate(tree, place));
    let fate = Key { label: fate(scene, place), ..Look::of_node(scene, place).key() };
    Report { title: format!("Node {}", node.id), subtitle, fate: Some(fate), opens, sections }
}

/// What each call of a contractor cut from a node; or, if the calls were many, what each contractor did in all.
fn contraction(scene: &Scene, place: usize) -> Option<Section> {
    let Some(detail) = &scene.tree.nodes[place].detail else {
        let (title, opens) = ("Work out its cuts again".to_owned(), Some(InsideView::default()));
        return scene.fate(place).map(|_| Section { title, opens, ..Section::default() });
    };
    let is_summed = detail.cuts.len() > MAX_CALLS;
    let skipped: Vec<_> = detail.skipped.iter().map(|&index| contractor_title(scene.tree, index)).collect();
    let note = if skipped.is_empty() { String::new() } else { format!("The schedule skipped {}.", skipped.join(", ")) };
    let mut rows: Vec<(usize, usize, f64, usize)> = Vec::new();
    for (call, (cut, share)) in calls(scene, place).enumerate() {
        match rows.iter_mut().find(|(contractor, ..)| is_summed && *contractor == cut.contractor) {
            Some((_, calls, total, _)) if cut.after.is_none() => (*calls, *total) = (*calls + 1, 1.0),
            Some((_, calls, total, _)) => {
                (*calls, *total) = (*calls + 1, (*total + share * (1.0 - *total)).min(NEARLY_ALL))
            }
            None => rows.push((cut.contractor, 1, share, call)),
        }
    }
    let meter = |(contractor, calls, share, first)| Meter {
        opens: Some(InsideView::of(Part::Call(first))),
        label: contractor_title(scene.tree, contractor).to_owned()
            + &if calls > 1 { format!(" ×{calls}") } else { String::new() },
        ink: Ink::series(contractor),
        share,
        value: match share {
            1.0 => "all".to_owned(),
            0.0 => "nothing".to_owned(),
            _ => percent(share),
        },
    };
    let title = if is_summed { "Volume cut away by each contractor" } else { "Volume cut away, call by call" };
    let meters: Vec<_> = rows.into_iter().map(meter).collect();
    (!meters.is_empty()).then(|| Section { title: title.to_owned(), note, meters, ..Section::default() })
}

/// Why a node was split along its variable: the bisector's highest scores.
fn split(scene: &Scene, place: usize) -> Option<Section> {
    let &Fate::Split { variable, .. } = scene.fate(place)? else { return None };
    let name = &scene.tree.start.as_ref()?.bisector;
    let rule = position(BISECTORS, name).map(|index| &BISECTORS[index]);
    let note = rule.map_or(name.clone(), |rule| format!("{}: {}", rule.title, rule.description));
    let mut scores: Vec<_> = scene.tree.nodes[place].detail.as_ref()?.scores.iter().copied().enumerate().collect();
    scores.order_by(|a, b| b.1.total_cmp(&a.1));
    // A split by hand has no scores.
    let top = scores.first()?.1;
    let meter = |&(other, score): &(usize, f64)| Meter {
        label: scene.name(other).to_owned(),
        ink: if other == variable { Ink::ACCENT } else { Ink::PRUNED },
        share: if score == top { 1.0 } else { (score / top).clamp(0.0, 1.0) },
        value: about(score, 3),
        opens: None,
    };
    let meters = scores.iter().take(5).map(meter).collect();
    Some(Section {
        title: format!("Why split {}?", scene.name(variable)),
        note,
        meters,
        rows: Vec::new(),
        opens: Some(InsideView::of(Part::Split)),
    })
}

fn point(scene: &Scene, point: &[f64]) -> Section {
    let rows = point.iter().enumerate().map(|(variable, &value)| (scene.name(variable).to_owned(), about(value, 10)));
    Section { title: "Best point".to_owned(), rows: clipped(rows, point.len()), ..Section::default() }
}

fn search(scene: &Scene) -> Report {
    let tree = scene.tree;
    let dealt = &tree.order[..tree.order.len().min(scene.moment.done)];
    let mut sections = Vec::from_iter(scene.best().map(|best| point(scene, best)));

    let mut fates: Vec<(Look, u64)> = Vec::new();
    for (look, more) in tree.fates(dealt.len()).into_iter().map(|(fate, nodes)| (Look::of_fate(Some(fate)), nodes)) {
        match fates.iter_mut().find(|(other, _)| other.label == look.label) {
            Some((_, nodes)) => *nodes += more,
            None => fates.push((if look.label == "emptied" { Look { ink: Ink::PRUNED, ..look } } else { look }, more)),
        }
    }
    let fate = |(look, nodes): (Look, u64)| Meter {
        label: look.label.to_owned(),
        ink: look.ink,
        share: nodes as f64 / dealt.len() as f64,
        value: crate::numbers::count(nodes),
        opens: None,
    };
    let first = |nodes: usize, all: usize| match nodes < all {
        true => format!("In the first {}.", counted(nodes as u64, "node", "nodes")),
        false => String::new(),
    };
    if !fates.is_empty() {
        let (note, meters) = (first(dealt.len(), scene.moment.done), fates.into_iter().map(fate).collect());
        sections.push(Section { title: "What became of the nodes".to_owned(), note, meters, ..Section::default() });
    }

    let detailed = dealt.len().min(tree.detailed);
    let contractor = |(index, share): (usize, Option<f64>)| Meter {
        label: contractor_title(tree, index).to_owned(),
        ink: Ink::series(index),
        share: share.unwrap_or(0.0),
        value: share.map_or("not called".to_owned(), percent),
        opens: None,
    };
    if detailed > 0 {
        let meters = average_cuts(scene).into_iter().enumerate().map(contractor).collect();
        let note = first(detailed, scene.moment.done);
        sections.push(Section {
            title: "Volume cut by an average call".to_owned(),
            note,
            meters,
            ..Section::default()
        });
    }
    let hint = if dealt.is_empty() { "" } else { "select a node or a box" };
    Report { title: "Search".to_owned(), subtitle: hint.to_owned(), sections, ..Report::default() }
}

/// A system's boxes as CSV, with bounds that read back as the same floats.
pub fn csv(solutions: &Solutions) -> String {
    boxes_csv(solutions.variables.iter().map(String::as_str), &solutions.boxes)
}

pub(super) fn boxes_csv<'a>(names: impl Iterator<Item = &'a str>, boxes: &[Solution]) -> String {
    let mut csv = Csv::default();
    names.fold(csv.word("verdict"), Csv::bounds_of).end_row();
    for found in boxes {
        let row = csv.word(&format!("{:?}", found.verdict).to_lowercase());
        found.bounds.iter().fold(row, |row, &side| row.interval(side)).end_row();
    }
    csv.finish()
}
