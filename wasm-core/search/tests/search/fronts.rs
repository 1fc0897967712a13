//! Fronts that are known, how a search for one is steered and resumed, and what it refuses.

use boxwise_interval::Interval;
use boxwise_search::Status;
use boxwise_search::pareto::{Cy, Front, Options, Precision, Search, Steering, Ub};
use boxwise_search::registry::FRONT_SELECTIONS;
use boxwise_search::trace::Event;

use crate::front_bounds::{lower, reaches, upper};
use crate::names;

const PARABOLAS: &str = "variables t in [-5,5]; minimize t^2; minimize (t-2)^2;";
const ARC: &str = "variables x in [0,1]; y in [0,1]; z1 in [-1e8,1e8]; z2 in [-1e8,1e8];
    constraints x = z1; z2 = y; x^2 + y^2 >= 1; end";

fn within(eps: f64) -> Options {
    let mut options = Options::default();
    options.precision = Precision::Absolute(eps);
    options
}

fn start(text: &str, options: &Options) -> Search {
    Search::new(&boxwise_model::parse(text).unwrap(), options).unwrap()
}

fn finish(search: &mut Search) -> Front {
    search.step(50_000, &mut Vec::new());
    assert!(search.is_finished(), "{:?}", search.progress());
    search.answer()
}

fn refusal(text: &str, options: &Options) -> String {
    Search::new(&boxwise_model::parse(text).unwrap(), options).err().unwrap().message
}

/// Each vector of a true front, to minimise, must lie over the lower bound and within the gap of the upper.
#[track_caller]
fn assert_encloses(front: &Front, vector: impl Fn(f64) -> Vec<f64>) {
    assert!(front.status == Status::Optimal && front.gap <= front.eps, "{:?} {}", front.status, front.gap);
    for share in (0..=200).map(|step| f64::from(step) / 200.0) {
        let moved =
            |by: f64| vector(share).iter().zip(&front.scale).map(|(at, step)| at + by * step).collect::<Vec<_>>();
        assert!(reaches(front, &lower(front), &moved(1e-12)), "under the lower bound at {share}");
        assert!(reaches(front, &upper(front), &moved(front.gap + 1e-12)), "missed at {share}");
        assert!(!reaches(front, &upper(front), &moved(-1e-7)), "the upper bound is too good at {share}");
    }
}

fn parabolas(share: f64) -> Vec<f64> {
    vec![4.0 * share * share, 4.0 * (1.0 - share) * (1.0 - share)]
}

fn arc(share: f64) -> Vec<f64> {
    vec![share, (1.0 - share * share).sqrt()]
}

#[test]
fn every_method_encloses_a_convex_and_a_concave_front() {
    for (cy, ub) in [(Cy::Full, Ub::Ub2), (Cy::Cut, Ub::Ub1), (Cy::Off, Ub::Points)] {
        for bounders in [None, names(&["xtaylor"]), names(&["midpoint"])] {
            let mut options = within(0.01);
            (options.cy, options.ub, options.bounders) = (cy, ub, bounders);
            let front = finish(&mut start(PARABOLAS, &options));
            assert_encloses(&front, parabolas);
            assert_eq!(front.segments.is_empty(), ub == Ub::Points);
            assert_encloses(&finish(&mut start(ARC, &options)), arc);
        }
    }
}

#[test]
fn an_objective_that_must_be_whole_keeps_its_values_over_the_lower_bound() {
    for whole in ["integer(4*x)", "integer(4*x + y - y)", "integer(4*x); 4*x <= 5", "integer(4*x); 4*x = 4*y"] {
        for third in ["", "minimize x + y;"] {
            let text = format!(
                "variables x in [0.1,1.4]; y in [0,2]; minimize 4*x; minimize (x-2)^2 + x*(y-x)^2; {third}
                constraints {whole}; end"
            );
            let front = finish(&mut start(&text, &within(0.05)));
            for x in [0.25, 0.5, 0.75, 1.0, 1.25] {
                let vector = &[4.0 * x, (x - 2.0) * (x - 2.0), 2.0 * x][..front.objectives.len()];
                assert!(reaches(&front, &lower(&front), vector), "{vector:?} beats the lower bound of {text}");
            }
        }
    }
}

#[test]
fn the_ends_of_a_front_waste_nothing() {
    // The sag is least for w = d = 4 whatever the lining t, which only costs. The cost is least at w = d = 1, t = 0.5.
    let text = "variables w in [1,4]; d in [1,4]; t in [0.1,9]; minimize w*d + 20*t^2; minimize 1e-3/(w*d^3);
        constraints t*(w+d) >= 1; t >= 0.5; end";
    for eps in [1.0, 0.01] {
        let points = finish(&mut start(text, &within(eps))).points;
        let ends = [&points[0].objectives, &points[points.len() - 1].objectives];
        for (end, best) in ends.into_iter().zip([[6.0, 1e-3], [21.0, 1e-3 / 256.0]]) {
            assert!(end.iter().zip(best).all(|(value, best)| (value / best - 1.0).abs() < 1e-4), "{end:?} at {eps}");
        }
    }
}

#[test]
fn every_selection_takes_its_own_way_to_the_front() {
    let stretched = |share: f64| vec![share, 3.0 * arc(share)[1]];
    let text = "variables x in [0,1]; y in [0,1]; minimize x; maximize -3*y; constraints x^2 + y^2 >= 1; end";
    let mut ways = Vec::new();
    for selection in FRONT_SELECTIONS {
        let mut options = within(0.002);
        (options.select, options.traced) = (Some(selection.name.into()), true);
        let (mut search, mut events) = (start(text, &options), Vec::new());
        while !search.is_finished() {
            search.step(1, &mut events);
            assert!(search.progress().upper >= search.answer().gap, "{} understates its gap", selection.name);
        }
        assert_encloses(&search.answer(), stretched);
        let way: Vec<_> = events.into_iter().filter(|event| matches!(event, Event::Node(_))).collect();
        assert!(!ways.contains(&way), "{} changes nothing", selection.name);
        ways.push(way);
    }
    let mut options = within(0.01);
    options.select = Some("random".into());
    assert!(refusal(text, &options).contains("random"));
}

#[test]
fn cuts_and_segments_make_a_fine_front_cheap() {
    for (text, known) in [(PARABOLAS, parabolas as fn(f64) -> Vec<f64>), (ARC, arc)] {
        let mut search = start(text, &within(1e-5));
        let front = finish(&mut search);
        assert_encloses(&front, known);
        assert!(search.nodes() < 3000 && front.points.len() < 5000, "{} {}", search.nodes(), front.points.len());
    }
}

#[test]
fn variables_that_stand_for_objectives_name_and_confine_them() {
    let text =
        "variables t in [-5,5]; cost in [1,1e8]; risk; constraints t^2 = cost; (t-2)^2 = risk; risk >= cost/9; end";
    let front = finish(&mut start(text, &within(0.01)));
    assert_eq!((&front.variables[..], &front.objectives[1].name[..]), (&["t".to_owned()][..], "risk"));
    assert_encloses(&front, |share| parabolas(0.5 + 0.25 * share));
}

#[test]
fn maximised_objectives_keep_their_sense_and_units() {
    let text = "variables t in [-5,5]; maximize -1000*t^2; minimize (t-2)^2/1000;";
    let front = finish(&mut start(text, &Options::default()));
    assert_encloses(&front, |share| vec![1000.0 * parabolas(share)[0], parabolas(share)[1] / 1000.0]);
    assert!(front.upper.is_sorted_by(|a, b| a[0] <= b[0]) && front.points[0].objectives[0] < -3000.0);
    assert!((2000.0..4001.0).contains(&front.scale[0]) && (0.002..0.004_001).contains(&front.scale[1]));
}

#[test]
fn three_objectives_are_enclosed_by_corners() {
    let text = "variables a in [0,1]; b in [0,1]; c in [0,1]; constraints a + b + c >= 1; end"
        .replace("constraints", "minimize a; minimize b; minimize c; constraints");
    let front = finish(&mut start(&text, &within(0.05)));
    assert_encloses(&front, |share| vec![share * share, (1.0 - share) * share, 1.0 - share]);
    let beats = |a: &[f64], b: &[f64]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    assert!(front.points.iter().all(|a| front.points.iter().all(|b| !beats(&a.objectives, &b.objectives))));
}

#[test]
fn each_way_to_end_has_its_status() {
    let end = |text: &str| finish(&mut start(text, &Options::default()));
    let two = "minimize x; minimize -x;";
    assert_eq!(end(&format!("variables x in [0,1]; {two} constraints x^2 >= 2; end")).status, Status::Infeasible);
    assert_eq!(end(&format!("variables x in [0.1,0.1]; {two}")).status, Status::Optimal);
    assert_eq!(end("variables x in [-1,1]; y in [-1,2]; minimize x^2+y^2; minimize (x+y)^2;").status, Status::Optimal);
    let unproved = end(&format!("variables x in [1,2]; {two} constraints (x^2-2)^2 <= 0; end"));
    assert_eq!((unproved.status, unproved.points.len()), (Status::Imprecise, 0));
    let mut endless = start("variables x; minimize x; minimize 2*x;", &Options::default());
    assert_eq!(finish(&mut endless).status, Status::Imprecise);
    assert!(endless.warnings()[0].contains("no bound"));
    assert_eq!(start(PARABOLAS, &Options::default()).answer().status, Status::Limit);
}

#[test]
fn a_focus_is_refined_and_the_rest_waits() {
    let focus = Steering { focus: Some(vec![Interval::new(0.99, 1.01); 2]), ..Steering::default() };
    let mut options = within(1e-4);
    options.steering = vec![Steering { eps: Some(0.01), ..focus }];
    let mut search = start(PARABOLAS, &options);
    let front = finish(&mut search);
    let focused = front.focus.as_ref().unwrap();
    assert!(front.is_settled() && focused.gap <= 0.01 && focused.scale[0] < 0.01, "{focused:?}");
    assert!(front.status == Status::Limit && !reaches(&front, &lower(&front), &[0.9999, 0.9999]));

    search.steer(Steering::default(), &mut Vec::new()).unwrap();
    assert!(!search.is_finished());
    assert_encloses(&finish(&mut search), parabolas);
}

#[test]
fn a_reference_point_gets_its_nearest_solution() {
    let mut search = start(ARC, &within(0.01));
    finish(&mut search);
    search.steer(Steering { reference: Some(vec![0.1, 0.3]), ..Steering::default() }, &mut Vec::new()).unwrap();
    let reference = finish(&mut search).reference.unwrap();
    assert!(reference.miss.contains(0.5) && reference.miss.width() <= 1.01e-4, "{reference:?}");
    assert!((reference.best.unwrap().point[0] - 0.6).abs() < 2e-4);
}

#[test]
fn a_steered_run_repeats_from_its_record_in_steps_of_any_size() {
    let mut options = within(0.05);
    options.traced = true;
    let (mut search, mut events) = (start(ARC, &options), Vec::new());
    search.step(3, &mut events);
    search
        .steer(Steering { focus: Some(vec![Interval::new(0.6, 0.8); 2]), ..Steering::default() }, &mut events)
        .unwrap();
    search.step(10_000, &mut events);
    search.steer(Steering { eps: Some(1e-3), ..Steering::default() }, &mut events).unwrap();
    search.step(10_000, &mut events);
    assert!(matches!(events.last(), Some(Event::Front(last)) if last.gap <= 1e-3));

    options.steering = search.answer().steering;
    let (mut again, mut repeated) = (start(ARC, &options), Vec::new());
    while !again.is_finished() {
        again.step(7, &mut repeated);
    }
    assert!(again.answer() == search.answer() && repeated == events);
}

#[test]
fn a_search_goes_on_from_a_checkpoint() {
    let (options, model) = (within(1e-3), boxwise_model::parse(ARC).unwrap());
    let mut search = start(ARC, &options);
    search.step(2, &mut Vec::new());
    let stored = serde_json::to_string(&search.checkpoint()).unwrap();
    for stored in [&stored[..], include_str!("fixtures/pareto-checkpoint-1.json")] {
        let mut resumed = Search::resume(&model, &options, serde_json::from_str(stored).unwrap()).unwrap();
        assert!(resumed.nodes() == 2 && resumed.answer().points.len() >= 2);
        assert_encloses(&finish(&mut resumed), arc);
        let other = boxwise_model::parse(&ARC.replace(">= 1", ">= 1.5")).unwrap();
        assert!(Search::resume(&other, &options, serde_json::from_str(stored).unwrap()).is_err());
    }
}

#[test]
fn threads_give_a_front_as_good() {
    let mut options = within(1e-4);
    options.threads = 3;
    assert_encloses(&finish(&mut start(ARC, &options)), arc);
}

#[test]
fn what_cannot_be_searched_is_refused_by_its_cause() {
    let plain = Options::default();
    assert!(refusal("variables x; minimize x;", &plain).contains("one objective"));
    assert!(refusal("variables x; a; b; constraints x + b = a; x = b; end", &plain).contains("no objectives"));
    let mut options = Options::default();
    options.bounders = names(&["inhc4"]);
    assert!(refusal(PARABOLAS, &options).contains("inhc4"));
    for (steering, cause) in [
        (Steering { reference: Some(vec![1.0]), ..Steering::default() }, "the model has 2"),
        (Steering { reference: Some(vec![1.0, f64::NAN]), ..Steering::default() }, "not finite"),
        (Steering { focus: Some(vec![Interval::ONE; 2]), ..Steering::default() }, "empty"),
        (Steering { eps: Some(0.0), ..Steering::default() }, "above zero"),
    ] {
        assert!(start(PARABOLAS, &plain).steer(steering, &mut Vec::new()).unwrap_err().message.contains(cause));
    }
}

#[test]
fn a_balanced_transport_problem_has_its_front() {
    let text = "variables a in [0,30]; b in [0,30]; c in [0,30]; d in [0,30];
        minimize 2*a + 3*b + 4*c + d; minimize 5*a + b + c + 4*d;
        constraints a + b <= 20; c + d <= 30; a + c >= 25; b + d >= 25; end";
    // All four constraints are tight, which leaves a in [0, 20].
    assert_encloses(&finish(&mut start(text, &within(0.1))), |share| vec![165.0 - 80.0 * share, 65.0 + 140.0 * share]);
}

#[test]
fn a_front_that_says_little_names_the_cause() {
    let mut endless = start("variables x in [0,oo]; minimize x; minimize 1/x;", &Options::default());
    finish(&mut endless);
    assert!(endless.warnings()[0].contains("run off to infinity"), "{:?}", endless.warnings());
    let limited = "variables x in [0,oo]; minimize x; minimize 1/x; constraints x <= 10; 1/x <= 10; end";
    let mut limited = start(limited, &Options::default());
    finish(&mut limited);
    assert_eq!(limited.warnings(), [""; 0]);

    let ring = "variables x in [-2,2]; y in [-2,2]; minimize x; minimize y;
        constraints x^2 + y^2 <= 3; x^2 + y^2 >= 3; end";
    let mut ring = start(ring, &Options::default());
    ring.step(50, &mut Vec::new());
    assert!(ring.warnings()[0].contains("write them as one equation"), "{:?}", ring.warnings());
}
