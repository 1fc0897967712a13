//! Both bounds on a front hold at every moment: no feasible point beats the lower one, however the search is steered,
//! and the upper one is attained. The model's graph is the judge, since it shares no code with the tapes.

use boxwise_interval::Interval;
use boxwise_model::tape::{Enclosure, Regularity, Tape};
use boxwise_model::{Model, Relation};
use boxwise_search::Status;
use boxwise_search::pareto::{Cy, Front, Options, Precision, Search, Steering, Ub};
use boxwise_search::registry::{BISECTORS, CONTRACTORS, FRONT_SELECTIONS};
use boxwise_search::trace::Event;
use proptest::prelude::*;
use proptest::sample::select;

use crate::names;
use crate::planted::{config, operator, relations};
use crate::random_model::planted;

/// Smooth models, whose searches get far: curved, broken, with an equation, with integers, and with three objectives.
const MODELS: [&str; 6] = [
    "variables x in [-2,3]; y in [-2,3]; minimize x^2+y^2; minimize (x-2)^2+(y-1)^4; constraints x*y <= 0.6; end",
    "variables x in [0,1]; y in [0,1]; minimize x; maximize sqrt(x)+x*sin(14*x)/2-y*(1+x);",
    "variables x in [0,2]; y in [0,2]; maximize 3*x-y; maximize exp(y)-x; constraints x^2+y^2+cos(9*x)/4 <= 3; end",
    "variables x in [0.1,2]; n in [1,5]; minimize n*x+abs(x-1); minimize 1/(x*n^2); constraints integer(n); end",
    "variables x in [0,1]; y in [0,1]; minimize x; minimize y; constraints x^2+y^2 >= 0.8; min(x,y) <= 0.55; end",
    "variables x in [-2,2]; y in [-2,2]; minimize x^2+(y-1)^2; maximize -x^2-(y+1)^2; minimize (x-1)^2+sin(3*y);",
];

fn enclose(model: &Model, point: &[Interval]) -> Vec<Interval> {
    model.objectives.iter().map(|objective| model.graph.enclose(objective.expression, point)).collect()
}

fn exactly(point: &[f64]) -> Vec<Interval> {
    point.iter().map(|&at| Interval::point(at)).collect()
}

/// The worst that a point's objectives can be, each as a value to minimise.
fn worst(model: &Model, front: &Front, point: &[f64]) -> Vec<f64> {
    enclose(model, &exactly(point)).iter().zip(front.signs()).map(|(&range, sign)| (range * sign).hi()).collect()
}

fn is_surely_feasible(model: &Model, point: &[f64]) -> bool {
    let tape = Tape::literal(model).unwrap();
    let mut values = Enclosure::new(&tape);
    values.evaluate(&tape, exactly(point));
    let is_met = model.constraints.iter().all(|constraint| {
        let range = model.graph.enclose(constraint.expression, &exactly(point));
        match constraint.relation {
            Relation::NonPositive => range.hi() <= 0.0,
            Relation::Zero => range == Interval::ZERO,
            Relation::Integer => range.is_point() && range.lo().fract() == 0.0,
        }
    });
    is_met && tape.roots().iter().all(|&root| values.regularity(root) >= Regularity::Defined)
}

/// Whether one of some corners, or with two objectives a point between two neighbours, may weakly dominate a vector.
pub fn reaches(front: &Front, corners: &[Vec<f64>], vector: &[f64]) -> bool {
    let signed = |corner: &Vec<f64>| corner.iter().zip(front.signs()).map(|(value, sign)| value * sign).collect();
    let corners: Vec<Vec<f64>> = corners.iter().map(signed).collect();
    let between = |pair: &[Vec<f64>]| {
        let share = (Interval::point(vector[0]) - pair[0][0]) / (Interval::point(pair[1][0]) - pair[0][0]);
        let is_between = pair[0][0].min(pair[1][0]) < vector[0] && vector[0] < pair[0][0].max(pair[1][0]);
        is_between && (share * (Interval::point(pair[1][1]) - pair[0][1]) + pair[0][1]).lo() <= vector[1]
    };
    corners.iter().any(|corner| corner.iter().zip(vector).all(|(corner, value)| corner <= value))
        || (vector.len() == 2 && corners.windows(2).any(between))
}

pub fn lower(front: &Front) -> Vec<Vec<f64>> {
    front.lower.iter().map(|vector| vector.0.clone()).collect()
}

pub fn upper(front: &Front) -> Vec<Vec<f64>> {
    match front.objectives.len() {
        2 => front.upper.iter().map(|vertex| vertex.to_vec()).collect(),
        _ => front.points.iter().map(|point| point.objectives.clone()).collect(),
    }
}

fn check(model: &Model, front: &Front, feasible: &[Vec<f64>], is_whole: bool) -> Result<(), TestCaseError> {
    let (lower, upper) = (lower(front), upper(front));
    let own = front.points.iter().map(|found| &found.point).step_by(1 + front.points.len() / 20);
    for point in feasible.iter().chain(own) {
        let vector = worst(model, front, point);
        prop_assert!(
            front.status != Status::Infeasible && reaches(front, &lower, &vector),
            "{point:?} beats {front:?}"
        );
        let moved = |(value, step): (&f64, &f64)| value + 1.000_001 * front.gap * step + 1e-12 * value.abs();
        let moved: Vec<f64> = vector.iter().zip(&front.scale).map(moved).collect();
        let is_covered = !is_whole || front.gap == f64::INFINITY || reaches(front, &upper, &moved);
        prop_assert!(is_covered, "{point:?} is farther than the gap from {front:?}");
    }
    let points = front.points.iter().map(|found| (exactly(&found.point), exactly(&found.objectives)));
    let within = front.segments.iter().flat_map(|segment| {
        let mix = |a: &[f64], b: &[f64], share: f64| -> Vec<Interval> {
            a.iter().zip(b).map(|(&a, &b)| (Interval::point(b) - a) * share + a).collect()
        };
        let ([a, b], [from, to]) = (&segment.points, &segment.objectives);
        [0.1, 0.5, 0.8].map(|share| (mix(a, b, share), mix(from, to, share)))
    });
    for (point, claimed) in points.chain(within) {
        for ((&range, claimed), sign) in enclose(model, &point).iter().zip(claimed).zip(front.signs()) {
            prop_assert!((range * sign).lo() <= (claimed * sign).hi(), "{point:?} has {range}, not {claimed}");
        }
        for constraint in &model.constraints {
            let range = model.graph.enclose(constraint.expression, &point);
            let is_met = match constraint.relation {
                Relation::NonPositive => range.lo() <= 0.0,
                Relation::Zero => range.mig() <= 1e-8,
                Relation::Integer => !range.inflate(1e-8).integers().is_empty(),
            };
            prop_assert!(is_met && !range.is_empty(), "{point:?} breaks line {}", constraint.line);
        }
    }
    Ok(())
}

/// Runs a search in turns, each steered at a feasible point, and checks every answer and some reports on the way.
fn follow(text: &str, options: &Options, feasible: &[Vec<f64>], nodes: u64) -> Result<(), TestCaseError> {
    let model = boxwise_model::parse(text).unwrap();
    let mut search = Search::new(&model, options).unwrap();
    let mut events = Vec::new();
    for turn in 0..4 {
        search.step(nodes, &mut events);
        let front = search.answer();
        check(&model, &front, feasible, true)?;
        let at = enclose(&model, &exactly(&feasible[turn % feasible.len()]));
        let near = |(at, step): (&Interval, &f64)| at.inflate(0.1 * step + 1e-6 * at.mag());
        let steering = match turn {
            0 => Steering { focus: Some(at.iter().zip(&front.scale).map(near).collect()), ..Steering::default() },
            1 => Steering {
                reference: Some(at.iter().map(|at| at.mid().clamp(-1e9, 1e9)).collect()),
                ..Steering::default()
            },
            _ => Steering { eps: Some(1e-3), ..Steering::default() },
        };
        search.steer(steering, &mut events).unwrap();
    }
    let reports = events.iter().filter_map(|event| if let Event::Front(front) = event { Some(front) } else { None });
    reports.step_by(7).try_for_each(|front| check(&model, front, feasible, false))
}

fn options() -> impl Strategy<Value = Options> {
    let methods =
        (select(&[Cy::Full, Cy::Full, Cy::Cut, Cy::Off][..]), select(&[Ub::Ub2, Ub::Ub2, Ub::Ub1, Ub::Points][..]));
    let operators = (prop::option::of(operator(CONTRACTORS)), prop::option::of(operator(BISECTORS)));
    let choices = (methods, operators, any::<(bool, bool)>(), prop::option::of(operator(FRONT_SELECTIONS)));
    choices.prop_map(|((cy, ub), (contractor, bisector), (inner, absolute), selection)| {
        let mut options = Options::default();
        options.select = selection.map(String::from);
        (options.cy, options.ub, options.traced) = (cy, ub, true);
        options.precision = if absolute { Precision::Absolute(0.02) } else { Precision::Relative(0.02) };
        options.contractors = contractor.and_then(|name| names(&["hc4", name]));
        options.bisector = bisector.map(String::from);
        options.bounders = if inner { names(&["xtaylor", "midpoint"]) } else { None };
        options
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_planted_point_never_beats_them(
        planted in planted(),
        relations in relations(),
        maximized in prop_oneof![3 => prop::collection::vec(any::<bool>(), 2), 1 => prop::collection::vec(any::<bool>(), 3..=4)],
        options in options(),
    ) {
        let text = planted.model(&relations[..relations.len().min(2)], &planted.objectives(&maximized));
        follow(&text, &options, std::slice::from_ref(&planted.point), 12).map_err(|error| TestCaseError::fail(format!("{error} in\n{text}")))?;
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn no_sampled_point_beats_them(
        text in select(&MODELS[..]),
        shares in prop::collection::vec((0..=64u32, 0..=64u32), 150),
        options in options(),
        nodes in 5..80u64,
    ) {
        let model = boxwise_model::parse(text).unwrap();
        let place = |variable: usize, share: u32| {
            let domain = model.variables[variable].inner;
            (domain.lo() + domain.width() * f64::from(share) / 64.0).min(domain.hi())
        };
        let samples = shares.iter().flat_map(|&(x, y)| [y, y / 16 * 16].map(|y| vec![place(0, x), place(1, y)]));
        // The points of a finished search lie on the front, where a wrong bound would show first.
        let mut close = Search::new(&model, &Options::default()).unwrap();
        close.step(300, &mut Vec::new());
        let found = close.answer().points.into_iter().map(|found| found.point).step_by(3);
        let feasible: Vec<_> = found.chain(samples).filter(|point| is_surely_feasible(&model, point)).collect();
        prop_assert!(feasible.len() > 20);
        follow(text, &options, &feasible, nodes)?;
    }
}
