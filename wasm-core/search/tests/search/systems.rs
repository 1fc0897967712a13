//! Systems whose solutions are known.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use boxwise_search::registry::{BISECTORS, CONTRACTORS};
use boxwise_search::{Options, Solution, Status, Verdict};

use crate::{names, run, solutions, solving};

const CIRCLES: &str = "variables x in [-4,4]; y in [-4,4]; constraints x^2+y^2=2; (x-2)^2+y^2=2; end";

fn solve_with(text: &str, options: &Options) -> Vec<Solution> {
    let found = solutions(&run(text, options, 100_000));
    assert_eq!(found.status, Status::Complete, "{text}");
    found.boxes
}

fn solve(text: &str) -> Vec<Solution> {
    solve_with(text, &solving(|_| ()))
}

fn holds(found: &Solution, point: &[f64]) -> bool {
    found.bounds.iter().zip(point).all(|(bound, at)| bound.contains(*at))
}

/// The answer is exactly one box of this verdict around each point.
#[track_caller]
fn assert_boxes(boxes: &[Solution], verdict: Verdict, points: &[&[f64]]) {
    assert_eq!(boxes.len(), points.len(), "{boxes:?}");
    for point in points {
        assert!(boxes.iter().any(|found| found.verdict == verdict && holds(found, point)), "{point:?} in {boxes:?}");
    }
}

#[test]
fn every_contractor_and_bisector_proves_both_crossings() {
    for (contractor, bisector) in
        CONTRACTORS.iter().cycle().zip(BISECTORS.iter().cycle()).take(CONTRACTORS.len().max(BISECTORS.len()))
    {
        let mut options = solving(|_| ());
        (options.contractors, options.bisector) = (names(&[contractor.name]), Some(bisector.name.into()));
        assert_boxes(&solve_with(CIRCLES, &options), Verdict::Unique, &[&[1.0, 1.0], &[1.0, -1.0]]);
    }
}

#[test]
fn a_root_on_a_bisection_point_is_proved_once() {
    for contractors in [None, names(&["eval"]), names(&["newton"])] {
        let mut options = solving(|_| ());
        options.contractors = contractors;
        let boxes = solve_with("variables t in [-4,4]; constraints t^5-5*t^3+4*t=0; end", &options);
        assert_boxes(&boxes, Verdict::Unique, &[&[-2.0], &[-1.0], &[0.0], &[1.0], &[2.0]]);
    }
}

#[test]
fn many_roots_are_all_proved() {
    let boxes = solve("variables t in [1,1000]; constraints sin(t)=0; end");
    assert_eq!(boxes.len(), 318);
    assert!(boxes.iter().all(|found| found.verdict == Verdict::Unique));
    assert!(boxes.iter().any(|found| holds(found, &[PI])));
}

#[test]
fn a_multiple_root_is_one_unknown_box() {
    let boxes = solve("variables x in [-3,3]; y in [-3,3]; constraints x^2+y^2=1; y=1+x^2; end");
    assert_boxes(&boxes, Verdict::Unknown, &[&[0.0, 1.0]]);
}

#[test]
fn a_pole_or_a_jump_is_not_a_root() {
    for equation in ["1/(t-1)=0", "tan(t)=1e300*t+1", "floor(t)=0.5", "chi(t-1,-1,1)+0.1*t=0", "0*ln(-t)+t=1"] {
        let boxes = solve(&format!("variables t in [0.5,2]; constraints {equation}; end"));
        assert!(boxes.iter().all(|found| found.verdict == Verdict::Unknown), "{equation}: {boxes:?}");
    }
}

#[test]
fn the_branch_of_chi_that_is_not_taken_may_be_undefined() {
    let boxes = solve("variables t in [-5,5]; constraints chi(t,t+2,ln(t))=0; end");
    assert!(
        [-2.0, 1.0]
            .iter()
            .all(|&root| boxes.iter().any(|found| found.verdict == Verdict::Unique && holds(found, &[root])))
    );
}

#[test]
fn a_root_on_the_edge_is_proved_only_if_it_is_exact() {
    assert_boxes(&solve("variables t in [0,1]; constraints t^2+t=0; end"), Verdict::Unique, &[&[0.0]]);
    assert_boxes(&solve("variables t in [0.1,1]; constraints 10*t=1; end"), Verdict::Unique, &[&[0.1]]);
    assert_boxes(&solve("variables t in [1,pi]; constraints sin(t)=0; end"), Verdict::Boundary, &[&[PI]]);
}

#[test]
fn an_inequality_picks_among_the_roots() {
    let boxes = solve("variables x; y; constraints x^2+y^2=1; x=y; x>=0; end");
    assert_boxes(&boxes, Verdict::Unique, &[&[FRAC_1_SQRT_2, FRAC_1_SQRT_2]]);
}

#[test]
fn a_constraint_on_a_lone_variable_is_applied() {
    assert_boxes(
        &solve("variables x in [-9,9]; y in [-9,9]; constraints x=0; y=x+2; end"),
        Verdict::Unique,
        &[&[0.0, 2.0]],
    );
}

#[test]
fn whole_numbers_are_exact() {
    let boxes = solve("variables a in [1,9]; b in [1,9]; constraints a^2+b^2=25; integer(a); integer(b); end");
    assert_boxes(&boxes, Verdict::Unique, &[&[3.0, 4.0], &[4.0, 3.0]]);
    let boxes = solve("variables k in [1,2]; t in [0,9]; constraints t^2=2*k; integer(k); end");
    assert_boxes(&boxes, Verdict::Unique, &[&[1.0, 2f64.sqrt()], &[2.0, 2.0]]);
}

#[test]
fn a_fixed_variable_is_a_parameter() {
    assert_boxes(&solve("variables p in 4; t in [0,9]; constraints t^2=p; end"), Verdict::Unique, &[&[4.0, 2.0]]);
}

#[test]
fn a_thick_constant_gives_a_box_for_all_its_values() {
    let boxes = solve("constants c in [3.99,4.01]; variables t in [0,9]; constraints t^2-c=0; end");
    assert_boxes(&boxes, Verdict::Unique, &[&[1.998]]);
    assert!(holds(&boxes[0], &[2.002]) && boxes[0].bounds[0].width() < 0.05);
}

#[test]
fn a_constant_that_rounding_has_widened_gives_one_box() {
    assert_boxes(&solve("variables t; constraints t=(sqrt(2)*sqrt(3)-sqrt(6))*1e17; end"), Verdict::Unique, &[&[0.0]]);
}

#[test]
fn nothing_is_a_proof_of_infeasibility() {
    for text in [
        "variables x; y; constraints x^2+y^2=1; x+y=2; end",
        "variables x in [2,1];",
        "variables x; constraints x=1/0; end",
    ] {
        assert_eq!(solve(text), []);
    }
}

#[test]
fn a_paving_brackets_the_area_of_a_disc() {
    let boxes = solve_with(
        "variables x in [-2,2]; y in [-2,2]; constraints x^2+y^2<=1; end",
        &solving(|options| options.eps_min = 0.02),
    );
    let area = |verdict| -> f64 {
        boxes
            .iter()
            .filter(|found| found.verdict == verdict)
            .map(|found| found.bounds[0].width() * found.bounds[1].width())
            .sum()
    };
    assert!(area(Verdict::Inner) < PI && PI < area(Verdict::Inner) + area(Verdict::Boundary));
    assert!(area(Verdict::Boundary) < 0.15);
}

#[test]
fn a_curve_is_covered_by_boxes_that_it_crosses() {
    let boxes = solve_with(
        "variables x in [-2,2]; y in [-2,2]; constraints x^2+y^2=1; end",
        &solving(|options| options.eps_max = 0.2),
    );
    for found in &boxes {
        assert_eq!(found.verdict, Verdict::Inner);
        assert!((found.bounds[0].sqr() + found.bounds[1].sqr()).contains(1.0));
        assert!(found.bounds.iter().all(|bound| bound.width() <= 0.2));
    }
    for angle in (0..100).map(|step| f64::from(step) * 0.0629 + 0.01) {
        assert!(boxes.iter().any(|found| found.bounds[0].inflate(1e-15).contains(angle.cos())
            && found.bounds[1].inflate(1e-15).contains(angle.sin())));
    }
}

#[test]
fn a_stop_leaves_the_rest_pending() {
    let text = "variables t in [1,100]; constraints sin(t)=0; end";
    let found = solutions(&run(text, &solving(|options| options.stop_at_first = true), 1000));
    assert_eq!(found.status, Status::Limit);
    assert_eq!(found.boxes.iter().filter(|found| found.verdict == Verdict::Unique).count(), 1);
    assert!(
        (1..32)
            .all(|turn| found.boxes.iter().any(|found| found.bounds[0].inflate(1e-13).contains(f64::from(turn) * PI)))
    );
}

#[test]
fn the_memory_limit_ends_the_search_with_its_answer() {
    let mut options = solving(|_| ());
    options.max_memory = 1 << 20;
    let search = run("variables x in [-2,2]; y in [-2,2]; constraints x^2+y^2<=1; end", &options, u64::MAX);
    assert!(search.is_finished() && search.warnings()[0].contains("memory limit of 1 MB"));
    let found = solutions(&search);
    assert!(found.status == Status::Limit && found.boxes.iter().any(|found| holds(found, &[0.5, 0.5])));
}

#[test]
fn threads_find_the_same_roots() {
    let mut options = solving(|_| ());
    options.threads = 3;
    let boxes = solve_with("variables x in [1,40]; y in [1,40]; constraints sin(x)=0; cos(y)=0; end", &options);
    assert_eq!(boxes.len(), 12 * 13);
    assert!(boxes.iter().all(|found| found.verdict == Verdict::Unique));
}
