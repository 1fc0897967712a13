//! Why a node was split where it was: what each function adds to each variable's score, and the cut.

use boxwise_core::Interval;
use boxwise_core::search::inside::{Note, Row, Rule};

use super::lanes::{Lane, Lanes};
use super::sketch::Mark;
use super::slide::{Chart, Pen, Slide};
use super::story::{StepState, Story};
use super::table::{Cell, MAX_ROWS, Table};
use super::words::{digits, factor, list, number, range};
use crate::figure::Ink;
use crate::numbers::{about, counted};
use crate::order::Order;

/// The functions that get a colour of their own.
const COLOURED: usize = 5;

/// The variables, from the highest score down.
fn ranking(scores: &[f64]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..scores.len());
    order.order_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    order
}

fn standings(story: &Story, scores: &[f64], order: &[usize]) -> String {
    let (first, rest) = order.split_at(order.len().min(3));
    let named = list(&mut first.iter().map(|&at| format!("`{}` scores `{}`", story.term(at), number(scores[at]))));
    if rest.is_empty() { named } else { format!("{named}, ahead of {}", counted(rest.len() as u64, "other", "others")) }
}

/// Each function's weight, slope and part in a variable's score.
fn parts(rows: &[Row], variable: usize) -> impl Iterator<Item = (&Row, Interval, f64)> {
    rows.iter().filter_map(move |row| row.2.iter().find(|cell| cell.0 == variable).map(|cell| (row, cell.1, cell.2)))
}

/// A bar for each variable, stacked from the functions' parts if those add up.
fn bars(story: &Story, title: &str, scores: &[f64], rows: &[Row], active: Option<usize>) -> Chart {
    let mut order = ranking(scores);
    order.truncate(MAX_ROWS);
    let window = Interval::new(0.0, order.first().map_or(1.0, |&top| scores[top].clamp(1e-100, 1e100)));
    let mut largest: Vec<_> = rows.iter().map(|row| (row.0, row.2.iter().map(|cell| cell.2).sum::<f64>())).collect();
    largest.order_by(|a, b| b.1.total_cmp(&a.1));
    let mut coloured: Vec<_> = largest.iter().take(COLOURED).map(|&(root, _)| root).collect();
    coloured.sort_unstable();
    let lane = |&variable: &usize| {
        let (mut marks, mut sum) = (Vec::new(), 0.0);
        for (row, _, part) in parts(rows, variable).filter(|(.., part)| *part > 0.0) {
            let pen = match coloured.iter().position(|&root| root == row.0) {
                Some(index) => Pen::area(Ink::series(index), 0.8, &format!("from {}", story.function(row.0))),
                None => Pen::area(Ink::PRUNED, 0.6, "from others"),
            };
            marks.push((pen, Interval::new(sum, sum + part)));
            sum += part;
        }
        if scores[variable] > sum * (1.0 + 1e-9) {
            let (ink, label) =
                if active == Some(variable) { (Ink::ACCENT, "winning score") } else { (Ink::PRUNED, "score") };
            marks.push((Pen::area(ink, 0.8, label), Interval::new(sum, scores[variable])));
        }
        Lane::new(story.term(variable), number(scores[variable]), window, marks)
    };
    let active = active.and_then(|active| order.iter().position(|&variable| variable == active));
    Chart::Lanes(Lanes { has_ends: false, ..Lanes::new(title, order.iter().map(lane).collect(), active) })
}

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    match (at.note, story.seen.split) {
        (Some(Note::Scored(rule, scores, rows)), _) => scored(story, at, *rule, scores, rows, slide),
        (_, Some((variable, point))) => chosen(story, at, variable, point, slide),
        _ => slide.sentence = "This node was not split.".to_owned(),
    }
}

fn scored(story: &Story, at: &StepState, rule: Rule, scores: &[f64], rows: &[Row], slide: &mut Slide) {
    let order = ranking(scores);
    let Some(&top) = order.first() else { return };
    let active = rows.iter().filter(|row| row.0 < story.model.constraints.len());
    let multipliers = match list(&mut active.map(|row| format!("`{}` for {}", number(row.1), story.function(row.0)))) {
        none if none.is_empty() => "A linear program finds that no constraint holds the cost back".to_owned(),
        some => format!("A linear program prices the constraints that hold the cost back: {some}"),
    };
    let (title, method) = match rule {
        Rule::Max => ("Largest smear", "A variable’s smear in a function is its width times its steepest slope there. Only its largest counts.".to_owned()),
        Rule::Sum if story.name.starts_with("lsmear") => {
            ("Smears", "lsmear has no multipliers to weigh with here, so it adds up the smears: width times steepest slope.".to_owned())
        }
        Rule::Sum => ("Smears", "A variable’s smear in a function is its width times its steepest slope there. These are added up.".to_owned()),
        Rule::Shares => ("Shares of smear", "A variable’s smear in a function is its width times its steepest slope. Each function shares out one point in proportion.".to_owned()),
        Rule::Bend => ("Shares of bend", "Now each function shares out only its bend: how much of its smear comes from slopes that vary. A straight one has none.".to_owned()),
        Rule::Lagrangian => ("Smear in the Lagrangian", format!("{multipliers}. The cost has the price 1. Each function adds its price times half the spread of its slope times the width.")),
        Rule::Linear => ("Smear in the linear program", format!("{multipliers}. Each row adds its price times the variable’s factor and half width.")),
        Rule::Violation => ("Share of the relaxation’s error", "At the relaxation’s minimum each curved term is off by some amount. That error, in units of cost, is passed down to the variables.".to_owned()),
        Rule::Objectives => ("Width of the objectives", "Here the search splits an objective, whichever is widest in units of the gap.".to_owned()),
        Rule::Probing => ("Fall of the objectives", "Each variable is let go in turn from a point of the box, to see how far the objectives can then fall.".to_owned()),
    };
    let width = |variable: usize| number(at.old[variable].width());
    let largest = parts(rows, top).max_by(|a, b| a.2.total_cmp(&b.2)).filter(|(_, slope, _)| slope.is_bounded());
    let example = largest.map_or(String::new(), |(row, slope, part)| {
        let (name, function) = (story.term(top), story.function(row.0));
        format!(
            " `{name}` is `{}` wide and {function} has slopes in {}, which gives `{}`.",
            width(top),
            factor(slope),
            number(part)
        )
    });
    slide.sentence = format!("{method}{example} In all, {}.", standings(story, scores, &order));
    slide.main = Some(bars(story, title, scores, if rule == Rule::Max { &[] } else { rows }, None));
    let mut cells: Vec<_> = rows.iter().flat_map(|row| row.2.iter().map(move |cell| (row, cell))).collect();
    cells.order_by_key(|(_, cell)| cell.0);
    let line = |&(row, &(variable, slope, part)): &(&Row, &(usize, Interval, f64))| {
        let names = [story.term(variable), story.function(row.0)].map(Cell::from);
        names.into_iter().chain([row.1.into(), slope.into(), at.old[variable].width().into(), part.into()]).collect()
    };
    let headings = &["Variable", "Function", "Weight", "Slopes", "Width", "Part of the score"];
    slide.table =
        if cells.is_empty() { score_table(story, scores) } else { Table::new(headings, &mut cells.iter().map(line)) };
}

fn score_table(story: &Story, scores: &[f64]) -> Table {
    let row = |at: usize| vec![story.term(at).into(), story.before[at].into(), scores[at].into()];
    Table::new(&["Variable", "Range", "Score"], &mut ranking(scores).into_iter().map(row))
}

fn chosen(story: &Story, at: &StepState, variable: usize, point: f64, slide: &mut Slide) {
    let (scores, name, side) = (&story.seen.detail.scores, story.term(variable), at.old[variable]);
    let rules: Vec<_> = story
        .steps
        .iter()
        .filter_map(|step| if let Note::Scored(rule, ..) = step.0 { Some(rule) } else { None })
        .collect();
    let how = match (&rules[..], story.name) {
        ([], "round-robin") => "Round robin takes the variables in turn, so the one after the parent’s comes first: ",
        ([], _) => "The score is simply the width: ",
        ([_] | [.., Rule::Probing], _) => "In the end, ",
        _ => "Each of those scores is scaled to a total of one, and they are blended: ",
    };
    let place = match () {
        () if point == side.mid() => "its middle",
        () if !side.is_bounded() || side.mag() > 1e4 * side.mig().max(1.0) => {
            "as its range spans many orders of magnitude"
        }
        () if (point - 0.5).fract() == 0.0 && side.lo().fract() == 0.0 => "between two whole numbers",
        () => "a little towards the relaxation’s best point",
    };
    let has_choice = story.size() > 1;
    let why = match has_choice {
        true => format!("{how}{}", standings(story, scores, &ranking(scores))),
        false => "The box is still undecided, and has only one variable".to_owned(),
    };
    slide.sentence = format!(
        "{why}. So `{name}`, which lies in {}, is cut at `{}`, {place}. Every point stays in one of the halves.",
        range(side),
        about(point, digits(side).max(6))
    );
    slide.main = has_choice.then(|| bars(story, "Scores", scores, &[], Some(variable)));
    slide.table = score_table(story, scores);
    let pen = Pen::dashes(Ink::TEXT, "the cut");
    match &mut slide.side {
        Chart::Sketch(sketch) => {
            let mut cut = at.old.clone();
            cut[variable] = Interval::point(point);
            let [x, y] = story.flat(&cut).map(|side| [side.lo().max(-1e150), side.hi().min(1e150)]);
            sketch.marks.push((pen, Mark::Path(vec![[x[0], y[0]], [x[1], y[1]]])));
        }
        Chart::Lanes(lanes) => {
            lanes.active = lanes.lanes.iter().position(|lane| lane.label == name);
            lanes
                .active
                .into_iter()
                .for_each(|active| lanes.lanes[active].marks.push((pen.clone(), Interval::point(point))));
        }
        Chart::Forest(_) => {}
    }
}
