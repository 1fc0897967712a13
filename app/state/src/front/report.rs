//! What the inspector says of a solution, and the table of pins: the text equivalent of the figures.
//!
//! Objectives and slacks are computed here from a solution's variables, so a link cannot misstate them.

use boxwise_core::Interval;
use boxwise_core::model::{Constraint, Relation};
use boxwise_core::search::pareto::Point;

use super::Scene;
use crate::csv::Csv;
use crate::figure::Ink;
use crate::numbers::{about, count, interval, up};
use crate::search::report::{Meter, Report, Section};

/// The most variables, constraints or rows that are listed.
const MAX_ROWS: usize = 200;
/// A constraint with less slack than this is called active.
const TIGHT: f64 = 1e-6;

fn objectives(scene: &Scene, solution: &Point) -> Vec<f64> {
    let model = &scene.model.model;
    model.objectives.iter().map(|objective| model.graph.evaluator(objective.expression).at(&solution.point)).collect()
}

/// The report on the picked solution, or else on the front as a whole.
pub fn report(scene: &Scene) -> Report {
    let Some(solution) = scene.picked() else { return overview(scene) };
    let meter = |column: usize, value: f64, range: Interval, ink| Meter {
        label: scene.name(column).to_owned(),
        ink,
        share: ((value - range.lo()) / range.width().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0),
        value: about(value, 6),
        opens: None,
    };
    let values = objectives(scene, &solution).into_iter().enumerate();
    let aims = values.map(|(column, value)| meter(column, value, scene.extent(column), Ink::PROVED));
    let variables = scene.model.model.variables.iter().zip(&solution.point).zip(scene.objectives()..).take(MAX_ROWS);
    let decisions = variables.map(|((variable, &value), column)| {
        meter(
            column,
            value,
            if variable.domain.width() < 1e6 { variable.domain } else { scene.extent(column) },
            Ink::ACCENT,
        )
    });
    let constraints = scene.model.model.constraints.iter().take(MAX_ROWS);
    let slacks: Vec<_> = constraints.map(|row| (format!("line {}", row.line), slack(scene, row, &solution))).collect();
    let section = |title: &str, rows, meters| Section { title: title.to_owned(), rows, meters, ..Section::default() };
    let mut sections = vec![
        section("Objectives, along the front", Vec::new(), aims.collect()),
        section("Variables, within their domains", Vec::new(), decisions.collect()),
        section("Slack in the constraints", slacks, Vec::new()),
        section("To gain one unit from here", rates(scene, &solution), Vec::new()),
    ];
    sections.retain(|section| !section.rows.is_empty() || !section.meters.is_empty());
    let pin = scene.pins().find(|(.., pin)| **pin == solution).map(|(_, letter, _)| format!("Pin {letter}"));
    let subtitle = if scene.view.picked.is_some() { "" } else { "nearest the reference" };
    Report {
        title: pin.unwrap_or_else(|| "Solution".to_owned()),
        subtitle: subtitle.to_owned(),
        sections,
        ..Report::default()
    }
}

fn slack(scene: &Scene, constraint: &Constraint, solution: &Point) -> String {
    let value = scene.model.model.graph.evaluator(constraint.expression).at(&solution.point);
    let miss = match constraint.relation {
        Relation::NonPositive => value,
        Relation::Zero => value.abs(),
        Relation::Integer => (value - value.round()).abs(),
    };
    match constraint.relation {
        _ if miss.is_nan() => "undefined".to_owned(),
        _ if miss > TIGHT => format!("missed by {}", about(miss, 3)),
        Relation::NonPositive if miss < -TIGHT => about(-miss, 4),
        Relation::NonPositive => "none: active".to_owned(),
        _ => "met".to_owned(),
    }
}

/// The local trade-off rates: for each objective, what the nearest point that is better in it gives up in the others.
pub fn rates(scene: &Scene, solution: &Point) -> Vec<(String, String)> {
    let (signs, axes) = (scene.front.signs(), 0..scene.objectives());
    let widths: Vec<f64> = axes.clone().map(|axis| scene.extent(axis).width().max(f64::MIN_POSITIVE)).collect();
    let own = objectives(scene, solution);
    let loss = |other: &Point, axis: usize| signs[axis] * (other.objectives[axis] - own[axis]);
    let distance = |other: &Point| axes.clone().map(|axis| (loss(other, axis) / widths[axis]).powi(2)).sum::<f64>();
    let rate = |gained: usize| {
        // A neighbour that is hardly better in this objective shows how the front was sampled, and not its slope.
        let gains = |other: &&Point| {
            let gain = -loss(other, gained) / widths[gained];
            gain > 1e-9 && (scene.objectives() == 2 || gain * gain > 0.2 * distance(other))
        };
        let nearest = scene.front.points.iter().filter(gains).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let costs = nearest.map(|other| {
            let cost =
                |axis: usize| format!("{} in {}", about(loss(other, axis) / -loss(other, gained), 3), scene.name(axis));
            format!("costs {}", axes.clone().filter(|&axis| axis != gained).map(cost).collect::<Vec<_>>().join(", "))
        });
        (scene.name(gained).to_owned(), costs.unwrap_or_else(|| "nothing better is near".to_owned()))
    };
    axes.clone().map(rate).collect()
}

fn overview(scene: &Scene) -> Report {
    let (front, model) = (scene.front, &scene.model.model);
    let passing = front.points.iter().filter(|point| scene.passes(point)).count();
    let mut rows = vec![("points".to_owned(), count(front.points.len() as u64))];
    rows.extend((passing < front.points.len()).then(|| ("filtered to".to_owned(), count(passing as u64))));
    rows.extend((!front.segments.is_empty()).then(|| ("segments".to_owned(), count(front.segments.len() as u64))));
    let note = "Click the front for a solution, or drag along it. Zoom in, and the solver refines there.".to_owned();
    let names: Vec<&str> = model.variables.iter().map(|variable| variable.name.as_str()).collect();
    let objective = |axis: usize| {
        let sense = if front.objectives[axis].maximize { "maximised" } else { "minimised" };
        let (text, gap) =
            (model.graph.display(model.objectives[axis].expression, &names), front.gap * front.scale[axis]);
        Section {
            title: format!("{}, {sense}", scene.name(axis)),
            note: if text.chars().count() <= 120 { text } else { String::new() },
            rows: vec![("spans".to_owned(), interval(scene.extent(axis), 4)), ("gap".to_owned(), up(gap, 2))],
            ..Section::default()
        }
    };
    let found = Section { title: "Proved feasible".to_owned(), note, rows, ..Section::default() };
    let sections = [found].into_iter().chain((0..scene.objectives()).map(objective)).collect();
    Report { title: "The front".to_owned(), sections, ..Report::default() }
}

/// One row of the table of pins.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// An objective or a variable.
    pub name: String,
    /// Each pin's value, and whether it is the best of several in an objective.
    pub cells: Vec<(String, bool)>,
}

/// The pins side by side.
pub fn comparison(scene: &Scene) -> Vec<Row> {
    let pins: Vec<Vec<f64>> =
        scene.pins().map(|(.., pin)| [objectives(scene, pin), pin.point.clone()].concat()).collect();
    let signs = scene.front.signs();
    let row = |column: usize| {
        let is_best = |value: f64| {
            signs.get(column).is_some_and(|sign| pins.iter().all(|pin| sign * value <= sign * pin[column]))
        };
        let cells = pins.iter().map(|pin| (about(pin[column], 5), pins.len() > 1 && is_best(pin[column])));
        Row { name: scene.name(column).to_owned(), cells: cells.collect() }
    };
    (0..scene.columns().min(MAX_ROWS)).map(row).collect()
}

/// The pins as CSV: a row for each, with every objective and variable.
pub fn pins_csv(scene: &Scene) -> String {
    let mut csv = Csv::default();
    (0..scene.columns()).fold(csv.word("pin"), |row, column| row.text(scene.name(column))).end_row();
    for (_, letter, pin) in scene.pins() {
        let row = csv.word(&letter.to_string());
        objectives(scene, pin).iter().chain(&pin.point).fold(row, |row, &value| row.number(value)).end_row();
    }
    csv.finish()
}
