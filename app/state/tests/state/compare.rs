//! Comparisons: their strategies, their links, their charts and their batches.

use boxwise_core::bench::Measure;
use boxwise_core::{Answer, Job, Kind, Run};
use boxwise_state::compare::batch::{self, Cell, Cells, Report};
use boxwise_state::compare::history::{Clock, History, readings};
use boxwise_state::compare::setups::setups;
use boxwise_state::compare::{Comparison, MAX_STRATEGIES, Tab, usage};
use boxwise_state::figure::{Figure, Shape};
use boxwise_state::numbers::compact;
use boxwise_state::stored::Link;

use crate::{CAMEL, CIRCLES, Solved, WAVE, job, record};

const BAY: &str = include_str!("../../../../assets/examples/first-bay.txt");

fn titles(comparison: &Comparison) -> Vec<String> {
    (0..comparison.strategies.len()).map(|index| comparison.title(index)).collect()
}

#[test]
fn a_comparison_of_format_1_opens() {
    let link = Link::decode(include_str!("fixtures/comparison-link-1.txt").trim()).unwrap();
    assert_eq!((link.view.title.as_str(), link.view.cursor), ("A quartic", Some(3.0)));
    let comparison = link.view.comparison.clone().unwrap();
    assert_eq!(comparison.clone().checked(Kind::Optimize), comparison);
    assert_eq!(titles(&comparison), ["Plain", "hc4, tec:nodes=9 · adaptive"]);
    assert_eq!(comparison.strategies[1].flags(), "--contractors hc4,tec:nodes=9 --schedule adaptive");
    assert_eq!((comparison.tab, comparison.figure, comparison.gap), (Tab::Batch, 1, true));
    assert_eq!(
        (comparison.measure, &comparison.batch[0].runs[..]),
        (Measure::Work, &[Some("an-example-run".into()), None][..])
    );
    let settings = comparison.batch_job(0, 1).unwrap().settings;
    assert_eq!((settings.timeout, settings.initial_loup), (Some(10.0), Some(0.5)));
    assert_eq!(settings.schedule.as_deref(), Some("adaptive"));
    assert_eq!(Link::decode(&link.encode()), Ok(link));
}

#[test]
fn a_run_is_compared_with_a_strategy_that_differs() {
    assert_eq!(titles(&Comparison::of(&job(WAVE, &["hc4", "newton"]))), ["hc4, newton", "Automatic"]);
    assert_eq!(titles(&Comparison::of(&job(CAMEL, &[]))), ["Automatic", "hc4"]);
    assert_eq!(titles(&Comparison::of(&job(BAY, &[]))), ["Automatic", "frg"]);
}

#[test]
fn a_forged_comparison_is_brought_within_bounds() {
    let mut forged = Comparison { strategies: vec![Default::default(); 9], figure: 7, ..Comparison::default() };
    forged.add("a system", job(WAVE, &[])).unwrap();
    forged.add("an optimum", job(CAMEL, &[])).unwrap();
    forged.batch[0].runs = ["../links/x", "same", "same"].map(|id| Some(id.to_owned())).into();
    let checked = forged.checked(Kind::Solve);
    assert_eq!((checked.strategies.len(), checked.figure, checked.batch.len()), (MAX_STRATEGIES, 1, 1));
    assert_eq!(checked.batch[0].runs, [None, Some("same".to_owned()), None, None]);
    assert_eq!(Comparison::default().checked(Kind::Solve).strategies.len(), 2);
}

#[test]
fn the_strategies_of_each_paper_differ_and_agree_on_the_answer() {
    let valley = "variables x in [-2, 2]; y in [-2, 2]; minimize x + y; constraints x^2 + y^2 <= 2; end";
    for mut problem in [job(CIRCLES, &["eval"]), job(valley, &["eval"]), job(BAY, &[])] {
        (problem.settings.rel_eps_f, problem.settings.width) = (Some(0.05), Some(2));
        assert!(!setups(problem.kind).is_empty());
        for setup in setups(problem.kind) {
            let comparison = Comparison { strategies: setup.strategies(&problem), ..Comparison::default() };
            assert_eq!(setups(problem.kind).iter().filter(|other| comparison.follows(other, &problem)).count(), 1);
            let jobs = comparison.jobs(&problem);
            assert!(jobs.len() <= MAX_STRATEGIES && jobs.windows(2).all(|pair| pair[0] != pair[1]), "{}", setup.title);
            for job in jobs {
                let mut run = Run::new(&job).unwrap();
                while !run.is_finished() {
                    run.step(100, &mut Vec::new());
                }
                let is_right = match run.outcome(0.0).answer {
                    Answer::Solve(answer) => answer.boxes.len() == 2,
                    Answer::Optimize(answer) => answer.lower <= -2.0 && (-2.0..-1.8).contains(&answer.upper),
                    answer => matches!(answer, Answer::Bay(answer) if answer.bay.check(&answer.moves).is_ok()),
                };
                assert!(is_right, "{:?}", job.settings);
            }
        }
    }
}

#[test]
fn a_batch_keeps_the_runs_of_the_strategies_that_are_unchanged() {
    let mut comparison = Comparison::of(&job(WAVE, &["hc4"]));
    (0..2).for_each(|_| comparison.add("wave", job(WAVE, &[])).unwrap());
    assert_eq!(comparison.batch.len(), 1);
    comparison.batch[0].runs = vec![Some("a".into()), Some("b".into())];
    comparison.change(|comparison| {
        comparison.strategies.reverse();
        comparison.strategies[0].name = "renamed".into();
        comparison.strategies.push(comparison.strategies[1].clone());
    });
    assert_eq!(comparison.batch[0].runs, [Some("b".into()), Some("a".into()), None]);
    comparison.change(|comparison| comparison.seconds = 60.0);
    assert_eq!(comparison.batch[0].runs, [None, None, None]);
}

fn is_within<T>(figure: &Figure<T>, size: f64) -> bool {
    let lines = figure.layers.iter().flat_map(|layer| &layer.shapes);
    let mut points =
        lines.filter_map(|shape| if let Shape::Line(points) = shape { Some(points) } else { None }).flatten();
    points.all(|point| point.iter().all(|pixel| (0.0..=size).contains(pixel)))
}

#[test]
fn a_history_ends_at_the_answer_and_stays_on_its_chart() {
    for problem in [job(CAMEL, &["hc4", "xtaylor"]), job(WAVE, &["hc4", "newton"]), job(BAY, &[])] {
        let (recording, kind) = (record(&problem), problem.kind);
        let (all, outcome) = (readings(&recording, kind), recording.outcome.as_ref().unwrap());
        let expected = match &outcome.answer {
            Answer::Optimize(answer) => [answer.lower, answer.upper],
            Answer::Bay(answer) => [answer.lower_bound as f64, answer.moves.len() as f64],
            _ => [0.0, recording.search.history.last().unwrap().totals.found as f64],
        };
        let last = all.last().unwrap();
        assert_eq!((last.nodes, [last.lower, last.upper]), (outcome.nodes, expected));
        let runs = [("one".to_owned(), all), ("not started".to_owned(), Vec::new())];
        for (gap, clock) in [(false, Clock::Nodes), (true, Clock::Nodes), (false, Clock::Seconds)] {
            let figure = History { kind, runs: &runs, gap, cursor: None }.figure(clock, [300.0; 2]);
            assert!(is_within(&figure, 300.0) && figure.targets.len() == 1, "{kind:?} {gap} {clock:?}");
        }
    }
}

#[test]
fn times_between_reports_follow_the_nodes() {
    let mut recording = record(&job(WAVE, &["hc4", "newton"]));
    (recording.clock, recording.seconds) = (vec![(2, 1.0), (6, 9.0), (7, 20.0)], 20.0);
    let seconds: Vec<_> = readings(&recording, Kind::Solve).iter().map(|reading| reading.seconds).collect();
    assert_eq!(seconds, [0.5, 1.0, 3.0, 5.0, 7.0, 9.0, 20.0]);
}

#[test]
fn each_operator_has_a_row_and_the_shares_of_work_add_up() {
    let solved = Solved::new(&job(WAVE, &["eval", "tec:nodes=5", "newton"]));
    let rows = usage::rows(&solved.scene(None, None));
    assert_eq!(rows.iter().take(3).map(|row| &row.title).collect::<Vec<_>>(), ["Evaluation", "TEC", "Newton"]);
    assert!((rows.iter().map(|row| row.share).sum::<f64>() - 1.0).abs() < 1e-9);
    assert!(rows[1].cells[3].ends_with('%') && rows[3].cells[3].is_empty());
    let mut reusing = job(WAVE, &["hc4", "newton"]);
    reusing.settings.bisector = Some("smear-sum-rel".into());
    let rows = usage::rows(&Solved::new(&reusing).scene(None, None));
    assert!(rows.iter().all(|row| row.cells[1] != "0"), "{rows:?}");
    assert_eq!([0, 999, 1000, 12_549, 999_600].map(compact), ["0", "999", "1k", "12.5k", "1M"]);
}

fn report(job: &Job, state: &str, nodes: u64) -> Report {
    let outcome = record(job).outcome.map(|outcome| boxwise_core::Outcome { nodes, ..outcome });
    Report { state: state.to_owned(), job: job.clone(), outcome, error: None }
}

#[test]
fn a_batch_counts_only_rows_on_which_every_strategy_had_its_chance() {
    let mut comparison = Comparison::of(&job(CIRCLES, &["hc4", "newton"]));
    let mut cells = Cells::new();
    for (row, (title, nodes)) in [("=a,\"b\"", [10, 40]), ("tie", [7, 7]), ("stopped", [5, 1])].into_iter().enumerate()
    {
        comparison.add(title, job(CIRCLES, &[])).unwrap();
        for (strategy, nodes) in nodes.into_iter().enumerate() {
            let (job, id) = (comparison.batch_job(row, strategy).unwrap(), format!("{row}-{strategy}"));
            cells.insert(
                id.clone(),
                Cell::of(&report(&job, if nodes == 1 { "cancelled" } else { "done" }, nodes), &job),
            );
            comparison.batch[row].runs[strategy] = Some(id);
        }
    }
    let shown = batch::row(&comparison.batch[0].runs, &cells, Measure::Nodes);
    let shown: Vec<_> = shown.iter().map(|cell| (cell.value.as_str(), cell.detail.as_str(), cell.is_best)).collect();
    assert_eq!(shown, [("10", "2 boxes", true), ("40", "2 boxes", false)]);
    let results = batch::results(&comparison, &cells);
    let summary = batch::summary(&results, Measure::Nodes).map(|(.., values)| values);
    assert_eq!(summary, [["2 of 2", "2 of 2"], ["2", "1"], ["8.37", "16.7"]]);
    let csv = batch::csv(&results);
    assert_eq!(csv.lines().count(), 5);
    assert!(csv.contains("\n\"'=a,\"\"b\"\"\",\"hc4, newton\",solve,complete,10,0.0,,,2,"), "{csv}");
    let profile = batch::profile(&results, Measure::Nodes, [300.0; 2]);
    assert!(is_within(&profile, 300.0) && profile.targets[1].1.starts_with("Automatic: 50% within"));

    let other = report(&job(WAVE, &[]), "done", 1);
    assert!(matches!(Cell::of(&other, &comparison.batch_job(0, 0).unwrap()), Cell::Lost("another job", _)));
}
