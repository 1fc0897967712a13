//! A search by hand: what is drawn and said of its moves, and its stored form.

use boxwise_core::model::parse;
use boxwise_core::question::{Play, Played, Question};
use boxwise_core::search::hand::Move;
use boxwise_core::{Interval, Job, Kind};
use boxwise_state::Selection;
use boxwise_state::hand::{self, HandView, point_at, read_point, words};
use boxwise_state::search::report::report;
use boxwise_state::stored::{Link, View};

use crate::{CAMEL, CIRCLES, Solved, job, record};

const ROOT_OF_TWO: &str = "variables x in [-3, 3]; constraints x^2 = 2; end";

fn play(job: &Job, moves: &[Move], advise: Option<u64>) -> (Played, Solved) {
    let played = Play { job: job.clone(), moves: moves.to_vec(), advise }.answer().unwrap();
    let solved = Solved { model: parse(&job.input).unwrap(), recording: hand::recording(&played) };
    (played, solved)
}

/// The remark after each move.
fn remarks(job: &Job, moves: &[Move]) -> Vec<String> {
    let remark = |count| {
        let (played, solved) = play(job, &moves[..count], None);
        words::remark(&solved.scene(None, None), &moves[..count], &played)
    };
    (1..=moves.len()).map(remark).collect()
}

fn contract(node: u64, name: &str) -> Move {
    Move::Contract { node, contractor: name.into() }
}

#[test]
fn each_move_is_told_and_the_finished_tree_is_scored() {
    let job = job(ROOT_OF_TWO, &["eval", "newton"]);
    let moves = [
        contract(0, "eval"),
        contract(0, "hc4"),
        Move::Examine { node: 0 },
        Move::Split { node: 0, variable: 0, at: 0.5 },
        Move::Examine { node: 2 },
        contract(1, "hc4"),
        Move::Delegate { node: 1 },
    ];
    let expected = [
        "Evaluation cut nothing from node 0.",
        "HC4 cut 53% of node 0 away, leaving x in [−1.415, 1.415].",
        "Node 0 cannot be proved yet. It may hold several solutions",
        "You split node 0 at x = 0.5.",
        "You proved one solution, and that node 2 holds no other.",
        "HC4 cut > 99% of node 1 away",
        "In node 1 the solver called Evaluation and Newton",
    ];
    for (remark, start) in remarks(&job, &moves).iter().zip(expected) {
        assert!(remark.starts_with(start), "{remark}");
    }
    let (played, solved) = play(&job, &moves[..5], None);
    let answer = words::answer(&played, &solved.model, &job.settings).unwrap();
    assert_eq!((answer.lead, answer.claim.as_str()), ("So far", "at least 1 solution."));
    let (played, _) = play(&job, &moves, None);
    assert_eq!(words::answer(&played, &solved.model, &job.settings).unwrap().claim, "exactly 2 solutions.");
    let score = words::score(&played, record(&job).outcome.as_ref());
    assert!(score.starts_with("Your tree took 3 nodes") && score.contains("(1 node left to the solver)"), "{score}");
    let (played, _) = play(&job, &[Move::Run { nodes: None }], None);
    assert!(words::score(&played, record(&job).outcome.as_ref()).ends_with("A draw."));
    assert!(
        words::score(&play(&job, &[], None).0, record(&job).outcome.as_ref()).starts_with("The solver’s tree took")
    );
}

#[test]
fn a_node_that_still_waits_shows_its_cuts() {
    let (_, solved) = play(&job(CIRCLES, &["eval", "newton"]), &[contract(0, "hc4")], None);
    let report = report(&solved.scene(None, Some(Selection::Node(0))));
    let titles: Vec<_> = report.sections.iter().map(|section| section.title.as_str()).collect();
    assert_eq!(titles, ["Volume cut away, call by call", "Box received", "Box left"]);
    assert_eq!(report.sections[0].meters[0].label, "HC4");
}

#[test]
fn advice_changes_nothing() {
    let (job, moves) =
        (job(CAMEL, &["hc4"]), [Move::Split { node: 0, variable: 0, at: 1.0 }, Move::Examine { node: 1 }]);
    assert!(remarks(&job, &moves)[1].starts_with("The best point now costs about"));
    let (advised, solved) = play(&job, &moves, Some(2));
    let advice = words::advice(&solved.scene(None, None), 2, &advised).unwrap();
    assert!(advice.starts_with("In node 2 the solver would call HC4") && advice.ends_with("node 1 first."), "{advice}");
    assert_eq!(Played { advice: None, ..advised }, play(&job, &moves, None).0);
}

#[test]
fn a_forged_move_is_named_and_the_moves_before_it_stand() {
    let job = job(CIRCLES, &[]);
    let moves = [Move::Split { node: 0, variable: 0, at: 0.0 }, contract(7, "hc4"), contract(1, "hc4")];
    assert!(remarks(&job, &moves)[2].contains("Move 2 cannot be made, so the tree is shown without it. Node 7 is not"));
    assert_eq!(play(&job, &moves, None).0.events, play(&job, &moves[..1], None).0.events);
    let bay = Play { job: Job { kind: Kind::Bay, ..job }, moves: Vec::new(), advise: None };
    assert!(bay.answer().unwrap_err().message.contains("only a system or an optimisation"));
}

#[test]
fn the_slider_gives_short_points_strictly_inside_any_range() {
    let inf = f64::INFINITY;
    assert_eq!(point_at(Interval::new(-3.0, 3.0), 0.75), "1.5");
    assert_eq!(point_at(Interval::new(-1.0001, 1.0), 0.5), "0");
    for [lo, hi] in [[-inf, inf], [5.0, inf], [-inf, -1e200], [f64::MIN, f64::MAX], [1.0, 1.0 + 1e-13], [0.0, 1e-300]] {
        let range = Interval::new(lo, hi);
        assert!([0.01, 0.5, 0.99].iter().all(|&share| read_point(&point_at(range, share), range).is_ok()), "{range}");
    }
    assert_eq!(read_point(" −0.5", Interval::new(-1.0, 0.0)), Ok(-0.5));
    assert!(["0", "NaN", "half", ""].iter().all(|text| read_point(text, Interval::new(-1.0, 0.0)).is_err()));
    assert!(read_point("1", Interval::point(1.0)).unwrap_err().contains("too narrow"));
}

#[test]
fn version_1_of_the_moves_still_opens_and_a_view_without_them_stays_as_it_was() {
    let view: View = serde_json::from_str(include_str!("fixtures/hand-view-1.json")).unwrap();
    let moves = vec![
        Move::Run { nodes: Some(1) },
        contract(1, "tec:nodes=9"),
        Move::Examine { node: 1 },
        Move::Split { node: 2, variable: 1, at: 0.25 },
        Move::Delegate { node: 3 },
        Move::Branch { node: 4 },
        Move::Run { nodes: None },
    ];
    assert_eq!(view.hand, Some(HandView { moves }));
    let link = Link { job: job(CIRCLES, &[]), view };
    assert_eq!(Link::decode(&link.encode()).unwrap(), link);

    let plain = Link::decode(include_str!("fixtures/link-1.txt").trim()).unwrap().view;
    assert_eq!(plain.hand, None);
    assert!(serde_json::to_value(plain).unwrap().get("hand").is_none());
}
