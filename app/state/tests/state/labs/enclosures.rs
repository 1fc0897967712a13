//! The lab of enclosures.

use boxwise_core::question::{Order, Surveyed};
use boxwise_core::search::registry::ENCLOSURES;
use boxwise_core::{Interval, enclose};
use boxwise_state::labs::{EnclosureLab, Grab, Study, read_range};
use boxwise_state::stored::Lab;

use super::{SIZE, ask, check_figure, preset, presets};

fn lab(function: &str, x: [f64; 2]) -> EnclosureLab {
    EnclosureLab { function: function.to_owned(), ranges: [("x".to_owned(), x)].into(), ..EnclosureLab::default() }
}

fn survey(lab: &EnclosureLab) -> Surveyed {
    ask(&lab.question()).unwrap_or_else(|error| panic!("{}: {error:?}", lab.function))
}

fn method(name: &str) -> usize {
    ENCLOSURES.iter().position(|method| method.name == name).unwrap()
}

/// The answer's headline and detail.
fn told(lab: &EnclosureLab) -> String {
    let words = Study { lab, found: &survey(lab) }.words();
    format!("{}: {} {}", words.lead, words.claim, words.detail)
}

#[test]
fn sampling_finds_ranges_that_are_known() {
    let peak = (-1.0_f64).exp();
    for (function, x, [least, most]) in [
        ("x*(1 - x)", [0.0, 1.0], [0.0, 0.25]),
        ("x*exp(-x)", [0.0, 7.0], [0.0, peak]),
        ("sin(x) + cos(x)", [0.0, 7.0], [-(2.0_f64.sqrt()), 2.0_f64.sqrt()]),
        ("(x - 0.3)^2 + (y - 0.7)^2 + x*z - z*x", [-1.0, 1.0], [0.0, 2.18]),
    ] {
        let sampled = survey(&lab(function, x)).rungs[0].sampled.unwrap();
        assert!((sampled.lo() - least).abs() + (sampled.hi() - most).abs() < 1e-9, "{function}: {sampled:?}");
    }
}

#[test]
fn the_natural_form_has_order_one_and_the_centred_ones_two() {
    let found = survey(&lab("x*exp(x) - x^2", [0.5, 1.5]));
    for (name, expected) in [("natural", 1.0), ("taylor", 2.0), ("hansen", 2.0), ("affine", 2.0)] {
        let order = found.order(method(name));
        assert!(matches!(order, Order::Power(power) if (power - expected).abs() < 0.05), "{name}: {order:?}");
    }
    assert!(matches!(found.order(method("monotonic")), Order::Exact(_)));
    assert_eq!(survey(&lab("1/x", [-1.0, 1.0])).order(method("natural")), Order::Unbounded);
    assert_eq!(survey(&lab("x - x", [2.0, 2.0])).order(method("natural")), Order::Unknown);
}

#[test]
fn the_natural_enclosure_is_that_of_a_calculation_by_hand() {
    for (function, [lo, hi]) in
        [("x - x", [-3.0, 3.0]), ("x*x", [-2.0, 4.0]), ("x^2", [0.0, 4.0]), ("(x + 1)*(1 + x) - x*x", [-4.0, 11.0])]
    {
        let (natural, question) = (Some(Interval::new(lo, hi)), lab(function, [-1.0, 2.0]).question());
        assert_eq!(ask(&question).unwrap().rungs[0].enclosures[0].range, natural, "{function}");
        assert_eq!(enclose(function, &question.variables).unwrap().enclosures[0].range, natural, "{function}");
    }
}

#[test]
fn the_presets_show_what_they_promise() {
    for (title, promises) in [
        ("x − x is not zero", &["[−1, 1]", "x occurs twice"][..]),
        ("A parabola, as a product", &["lies in [0, 1], 4 times", "fill [0, 0.25]"]),
        ("… multiplied out", &["lies in [−1, 1], 8 times"]),
        ("… with x only once", &["[0, 0.25], with no excess", "No variable occurs twice"]),
        ("Taylor overtakes", &["order 2.0"]),
        ("A monotonic stretch", &["with no excess"]),
        ("Two variables", &["[−26, 16.12", "fill [−19.184, 15]", "The tightest is f_G,"]),
        ("A pole", &["unbounded", "may hold a pole"]),
        ("A pole that is not there", &["unbounded", "only apparent"]),
        ("The edge of a domain", &["outside the function's domain"]),
    ] {
        let Lab::Enclosures(lab) = preset(title) else { panic!("{title}") };
        let words = told(&lab);
        assert!(promises.iter().all(|promise| words.contains(promise)), "{title}: {words}");
    }
    let excess = |title, name| {
        let Lab::Enclosures(lab) = preset(title) else { panic!("{title}") };
        survey(&lab).rungs[0].excess(method(name)).unwrap()
    };
    assert!(ENCLOSURES[1..].iter().all(|other| excess("x − x is not zero", other.name) == 0.0));
    let Lab::Enclosures(race) = preset("Taylor overtakes") else { panic!() };
    let rungs = survey(&race).rungs;
    let is_ahead = |rung: usize| rungs[rung].excess(method("taylor")) < rungs[rung].excess(method("natural"));
    assert!(!is_ahead(0) && is_ahead(4) && is_ahead(10));
    assert!(excess("Products of variables", "hansen") < excess("Products of variables", "taylor"));
    assert!(told(&lab("ln(x)", [-2.0, -1.0])).starts_with("Proved: the function is defined nowhere"));
}

#[test]
fn a_graph_is_broken_at_a_pole_and_ends_with_its_domain() {
    assert_eq!(survey(&lab("1/(x - 0.123)", [-1.0, 1.0])).graph.len(), 2);
    let root = survey(&lab("sqrt(x)", [-1.0, 1.0]));
    assert!(root.has_gaps && root.graph.len() == 1);
    assert!(root.graph[0].iter().all(|&[x, least, most]| least == x.sqrt() && most == least));
}

#[test]
fn any_function_on_any_box_is_drawn_and_worded() {
    let functions =
        ["x", "3", "1/x", "ln(x)", "exp(x^2)", "tan(x)*y", "floor(x) - x", "x + [0, 1]", "0/0", "1e300*x^3"];
    let boxes = [[0.0, 0.0], [-1.0, 2.0], [1e-300, 2e-300], [-1e100, 1e100], [1.0, 1.0 + 1e-15]];
    let own =
        presets().into_iter().filter_map(|preset| if let Lab::Enclosures(lab) = preset.lab { Some(lab) } else { None });
    for lab in functions.iter().flat_map(|function| boxes.map(|x| lab(function, x))).chain(own) {
        let (found, subject) = (survey(&lab), format!("{lab:?}"));
        let study = Study { lab: &lab, found: &found };
        let frame = Study::frame(lab.window(), study.heights(), SIZE, true);
        for figure in [study.graph(&frame, true), study.bars(SIZE), study.convergence(SIZE)] {
            check_figure(&figure, &subject);
        }
        let texts = format!("{:?} {:?} {}", study.words(), study.listing(), study.csv());
        assert!(!texts.contains("NaN"), "{subject}: {texts}");
    }
}

#[test]
fn a_fault_in_the_function_is_named_and_placed() {
    let fault = |function: &str| ask(&lab(function, [0.0, 1.0]).question()).unwrap_err();
    let unknown = fault("1 + sine(x)");
    assert!(unknown.message.contains("sine"), "{unknown:?}");
    assert_eq!(unknown.place.map(|place| (place.column, place.length)), Some((5, 4)));
    assert!(fault("e^x").remedy.unwrap().contains("exp(1)"));
    assert!(fault("a+b+c+d+f+g+h+i+j+k").message.contains("more than 8 variables"));
    assert!(fault("sum(i = 1:900, sin(i*x))").message.contains("more than 2000 operations"));
    assert_eq!(fault("x^2 = 1").message, "an expression cannot go on with `=`");
    for function in ["", "x +", "(x", "x; minimize y", "x y"] {
        assert!(!fault(function).message.is_empty());
    }
}

#[test]
fn a_range_is_read_as_people_write_it_and_never_narrower() {
    for text in ["[-1, 2.5]", " -1,2.5 ", "[−1; 5/2]"] {
        assert_eq!(read_range(text), Some([-1.0, 2.5]), "{text}");
    }
    assert_eq!(read_range("3"), Some([3.0, 3.0]));
    // The float nearest to π is below it.
    let [lo, hi] = read_range("[-pi, pi]").unwrap();
    assert!(lo < -std::f64::consts::PI && hi > std::f64::consts::PI && hi - lo < 6.3);
    for text in ["", "[2, 1]", "[0, oo]", "[0, inf]", "[nan, 1]", "[0, x]", "[0, 1, 2]", "[0, 1e200]"] {
        assert_eq!(read_range(text), None, "{text}");
    }
}

#[test]
fn a_drag_moves_an_end_or_the_whole_interval_and_keys_do_the_same() {
    let frame = Study::frame([-1.0, 3.0], Interval::new(0.0, 1.0), SIZE, true);
    let drag = |from: f64, to: f64| Grab::at(frame.x(from), [0.0, 1.0], &frame).dragged(frame.x(to), &frame);
    assert_eq!([drag(1.0, 2.0), drag(0.0, 1.5)], [[0.0, 2.0], [1.0, 1.5]]);
    assert_eq!([drag(0.5, 1.25), drag(2.5, 2.0)], [[0.75, 1.75], [2.0, 2.5]]);
    assert!(drag(0.5, 99.0)[1] <= 3.0);

    let mut lab = lab("x*y", [0.0, 1.0]);
    lab.nudge([1, 0], [-1.0, 3.0]);
    lab.nudge([0, -1], [-1.0, 3.0]);
    assert_eq!(lab.interval(), [0.0, 1.2]);
    lab.scale(0.5);
    assert_eq!([lab.range("x"), lab.range("y")], [[0.3, 0.9], [0.25, 0.75]]);
    (0..20).for_each(|_| lab.nudge([0, 1], [-1.0, 3.0]));
    assert!(matches!(lab.interval(), [lo, hi] if lo < 0.6 && 0.6 < hi && hi - lo < 1e-4));
}

#[test]
fn the_csv_has_each_method_on_each_box_and_no_formula() {
    let lab = lab("-x + x", [0.0, 1.0]);
    let csv = Study { lab: &lab, found: &survey(&lab) }.csv();
    assert_eq!(csv.lines().count(), 1 + 11 * ENCLOSURES.len());
    assert_eq!(csv.lines().nth(1), Some("\"'-x + x\",1.0,natural,true,-1.0,1.0,0.0,0.0,2.0,1.0"));
}
