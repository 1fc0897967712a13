//! Searches by hand: whatever the moves, the answer is rigorous after each.

use boxwise_search::hand::{Hand, MOST_NODES, Move};
use boxwise_search::registry::CONTRACTORS;
use boxwise_search::trace::{Event, Fate};
use boxwise_search::{Options, Solution, Status, Verdict};
use proptest::prelude::*;

use crate::planted::{config, operator, relations};
use crate::random_model::planted;
use crate::{names, optimizing, optimum, solutions, solving, start};

const CIRCLES: &str = "variables x in [-4,4]; y in [-4,4]; constraints x^2+y^2=2; (x-2)^2+y^2=2; end";
const CAMEL: &str = "variables x in [-2,2]; y in [-1.2,1.2]; minimize 4*x^2-2.1*x^4+x^6/3+x*y-4*y^2+4*y^4;";
const CAMEL_MINIMUM: f64 = -1.031_628_453_489_877;

fn traced(mut options: Options) -> Options {
    options.traced = true;
    options
}

fn take_over(text: &str, options: Options) -> Hand {
    Hand::new(start(text, &traced(options)))
}

/// A move that has yet to meet its node: its kind, a contractor, and two numbers that pick the node, the variable and
/// the point.
type Whim = (u8, &'static str, usize, u8);

fn whims() -> impl Strategy<Value = Vec<Whim>> {
    prop::collection::vec((0..16_u8, operator(CONTRACTORS), 0..60_usize, 1..8_u8), 40)
}

/// Plays the whims, mostly on the node that holds `point`, and checks the search after each.
fn play(hand: &mut Hand, whims: &[Whim], point: &[f64], check: impl Fn(&Hand)) {
    for &(kind, contractor, pick, eighths) in whims {
        let waiting = hand.waiting();
        let holder = waiting.iter().find(|node| node.bounds.iter().zip(point).all(|(bound, at)| bound.contains(*at)));
        let Some(chosen) = holder.filter(|_| pick % 5 > 1).or(waiting.get(pick % waiting.len().max(1))) else { return };
        let (node, variable) = (chosen.id, pick % point.len());
        let range = chosen.bounds[variable];
        let step = match kind {
            0..6 => Move::Contract { node, contractor: contractor.into() },
            6..9 => Move::Examine { node },
            9 => Move::Split { node, variable, at: point[variable] },
            10..14 => Move::Split { node, variable, at: range.lo() + range.width() * f64::from(eighths) / 8.0 },
            14 => Move::Delegate { node },
            _ => Move::Run { nodes: Some(eighths.into()) },
        };
        if hand.play(&step).is_err() {
            assert!(matches!(step, Move::Split { .. }) && hand.waiting() == waiting, "{step:?}");
        }
        check(hand);
    }
}

fn holds(found: &Solution, point: &[f64]) -> bool {
    found.bounds.iter().zip(point).all(|(bound, at)| bound.contains(*at))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_planted_solution_stays(planted in planted(), relations in relations(), whims in whims()) {
        let text = planted.model(&relations, "");
        play(&mut take_over(&text, solving(|options| options.eps_min = 1e-2)), &whims, &planted.point, |hand| {
            let boxes = solutions(hand.search()).boxes;
            let holding = || boxes.iter().filter(|found| holds(found, &planted.point));
            assert!(holding().count() > 0, "lost {:?} in\n{text}", planted.point);
            assert!(holding().filter(|found| found.verdict == Verdict::Unique).count() <= 1, "counted twice in\n{text}");
        });
    }

    #[test]
    fn a_planted_cost_is_never_ruled_out(planted in planted(), relations in relations(), maximize: bool, whims in whims()) {
        let text = planted.model(&relations, if maximize { "maximize" } else { "minimize" });
        play(&mut take_over(&text, optimizing(|_| ())), &whims, &planted.point, |hand| {
            let found = optimum(hand.search());
            let kept = if maximize { found.upper >= planted.cost().lo() } else { found.lower <= planted.cost().hi() };
            assert!(kept && found.status != Status::Infeasible, "{found:?} against {:?} in\n{text}", planted.point);
        });
    }

    #[test]
    fn only_true_roots_are_proved_and_each_once(whims in whims(), model in 0..3_usize) {
        let (text, roots): (_, &[&[f64]]) = match model {
            0 => (CIRCLES, &[&[1.0, 1.0], &[1.0, -1.0]]),
            1 => ("variables t in [-4,4]; constraints t^5-5*t^3+4*t=0; end", &[&[0.0], &[-2.0], &[-1.0], &[1.0], &[2.0]]),
            _ => ("variables k in [0,9]; y; constraints integer(k); y=k^2; y<=5; end", &[&[2.0, 4.0], &[0.0, 0.0], &[1.0, 1.0]]),
        };
        let check = |hand: &Hand| {
            let boxes = solutions(hand.search()).boxes;
            assert!(roots.iter().all(|root| boxes.iter().any(|found| holds(found, root))), "{boxes:?}");
            let proved = || boxes.iter().filter(|found| found.verdict == Verdict::Unique);
            assert!(proved().all(|found| roots.iter().filter(|root| holds(found, root)).count() == 1), "{boxes:?}");
            assert!(roots.iter().all(|root| proved().filter(|found| holds(found, root)).count() <= 1), "{boxes:?}");
        };
        let mut hand = take_over(text, solving(|_| ()));
        play(&mut hand, &whims, roots[0], check);
        hand.play(&Move::Run { nodes: None }).unwrap();
        check(&hand);
        let found = solutions(hand.search());
        prop_assert_eq!((found.status, found.boxes.len()), (Status::Complete, roots.len()));
    }

    #[test]
    fn a_known_minimum_stays_between_the_bounds(whims in whims()) {
        let check = |hand: &Hand| {
            let found = optimum(hand.search());
            assert!(found.lower <= CAMEL_MINIMUM + 1e-14 && CAMEL_MINIMUM - 1e-14 <= found.upper, "{found:?}");
        };
        let mut hand = take_over(CAMEL, optimizing(|options| options.rel_eps_f = 1e-2));
        play(&mut hand, &whims, &[0.089_842, -0.712_656], check);
        hand.play(&Move::Run { nodes: None }).unwrap();
        check(&hand);
        prop_assert_eq!(optimum(hand.search()).status, Status::Optimal);
    }
}

#[test]
fn left_to_the_solver_it_is_the_ordinary_search() {
    let queues =
        ["min-lb", "diving", "kbfs"].map(|name| (CAMEL, optimizing(|options| options.select = Some(name.into()))));
    for (text, mut options) in queues.into_iter().chain([(CIRCLES, solving(|_| ()))]) {
        options.contractors = names(&["hc4", "xtaylor"]);
        let (mut search, mut events) = (start(text, &traced(options.clone())), Vec::new());
        search.step(u64::MAX, &mut events);
        let mut hand = take_over(text, options);
        hand.play(&Move::Run { nodes: Some(2) }).unwrap();
        while let Some(node) = hand.due() {
            hand.play(&Move::Delegate { node }).unwrap();
        }
        assert_eq!(hand.events()[..events.len()], events);
        assert_eq!((hand.search().answer(), hand.usage()), (search.answer(), search.usage()));
    }
}

#[test]
fn a_node_keeps_its_cuts_while_others_are_dealt_with() {
    let mut options = solving(|_| ());
    options.contractors = names(&["eval", "newton"]);
    let mut hand = take_over(CIRCLES, options);
    hand.play(&Move::Split { node: 0, variable: 1, at: 0.25 }).unwrap();
    let cut = hand.play(&Move::Contract { node: 2, contractor: "hc4".into() }).unwrap().cuts.remove(0);
    assert_eq!(cut.contractor, 2);
    assert!(hand.play(&Move::Branch { node: 1 }).unwrap().nodes > 1);
    let [left] = &hand.waiting()[..] else { panic!("only the other half waits") };
    assert_eq!((left.id, Some(&left.bounds)), (2, cut.after.as_ref()));
    hand.play(&Move::Delegate { node: 2 }).unwrap();
    let detail = |event| if let Event::Node(node) = event { node.detail.filter(|_| node.id == 2) } else { None };
    let detail = hand.events().into_iter().find_map(detail).unwrap();
    assert_eq!((detail.before[1].lo(), detail.before[1].hi(), &detail.cuts[0]), (0.25, 4.0, &cut));
}

#[test]
fn a_box_is_proved_only_when_it_holds_one_root() {
    let mut hand = take_over("variables x in [-3,3]; constraints x^2=2; end", solving(|_| ()));
    assert_eq!(hand.play(&Move::Examine { node: 0 }).unwrap().fate, None);
    hand.play(&Move::Split { node: 0, variable: 0, at: 0.5 }).unwrap();
    assert_eq!(hand.play(&Move::Examine { node: 2 }).unwrap().fate, Some(Fate::Kept(Verdict::Unique)));
}

#[test]
fn a_move_that_cannot_be_made_is_refused_and_changes_nothing() {
    let mut hand = take_over(CIRCLES, solving(|_| ()));
    hand.play(&Move::Split { node: 0, variable: 0, at: 0.0 }).unwrap();
    let before = (hand.events(), hand.waiting());
    for (step, cause) in [
        (Move::Examine { node: 0 }, "node 0 is not waiting"),
        (Move::Branch { node: u64::MAX }, "is not waiting"),
        (Move::Contract { node: 1, contractor: "magic".into() }, "no contractor called `magic`"),
        (Move::Contract { node: 1, contractor: "tec:nodes=0".into() }, "`nodes` must be"),
        (Move::Split { node: 1, variable: 2, at: -1.0 }, "no variable at position 2"),
        (Move::Split { node: 1, variable: 0, at: 0.0 }, "x cannot be split at 0"),
        (Move::Split { node: 1, variable: 0, at: f64::NAN }, "x cannot be split"),
    ] {
        assert!(hand.play(&step).unwrap_err().message.contains(cause), "{step:?}");
        assert_eq!((hand.events(), hand.waiting()), before);
    }
}

#[test]
fn the_solver_gives_an_endless_search_back() {
    let mut options = solving(|options| options.eps_max = 1e-6);
    options.contractors = names(&["eval"]);
    let mut hand = take_over("variables x in [0,1]; constraints x<=2; end", options);
    assert_eq!(hand.play(&Move::Run { nodes: None }).unwrap().nodes, MOST_NODES);
    assert!(hand.is_spent() && hand.due().is_some());
}
