//! The limits of docs/limits.md, and models just below them.

use std::fmt::Write;
use std::thread;

use boxwise_core::model::tape::{Op, Tape};
use boxwise_core::model::{limits, parse};
use boxwise_core::search::registry::CONTRACTORS;
use boxwise_core::{Interval, Job, Kind, Run, Settings, bay, enclose};

fn job(kind: Kind, input: &str) -> Job {
    Job { kind, input: input.into(), name: None, settings: Settings::default() }
}

#[test]
fn the_manual_states_each_limit() {
    let expected = [
        ("Text of a model", limits::FILE_BYTES),
        ("Text without a `variables` block", limits::TYPED_BYTES),
        ("Brackets and operators open", limits::NESTING),
        ("Loops within loops", limits::LOOP_NESTING),
        ("Scalar variables", limits::VARIABLES),
        ("Scalar constraints", limits::CONSTRAINTS),
        ("Entries of one vector", limits::ENTRIES),
        ("Passes through", limits::ITERATIONS),
        ("Distinct subexpressions", limits::NODES),
        ("Scalar operations to expand", limits::STEPS),
        ("Dependencies", limits::DEPENDENCIES),
        ("Text of a bay", bay::MAX_BYTES),
        ("Stacks", bay::MAX_STACKS),
        ("Tiers", bay::MAX_HEIGHT),
    ];
    for (name, limit) in expected {
        assert_eq!(stated(name), limit, "{name}");
    }
    let objectives = |count: usize| job(Kind::Pareto, &format!("variables x; {}", "minimize x;".repeat(count)));
    assert!(Run::new(&objectives(stated("Objectives"))).is_ok());
    assert!(Run::new(&objectives(stated("Objectives") + 1)).is_err_and(|error| error.message.contains("limit")));
    let looped = |bound: usize| parse(&format!("variables x; constraints for i={bound}:{bound}; x = i; end"));
    assert!(looped(stated("Magnitude")).is_ok() && looped(stated("Magnitude") + 1).is_err());
}

/// The limit in the manual's row that starts with these words.
fn stated(name: &str) -> usize {
    let row = include_str!("../../../docs/limits.md").lines().find(|row| row.starts_with(&format!("| {name}")));
    let cell = row.unwrap_or_else(|| panic!("no row for {name}")).split('|').nth(2).unwrap().trim().replace(',', "");
    cell.strip_suffix(" MB").map_or_else(|| cell.parse().unwrap(), |size| size.parse::<usize>().unwrap() << 20)
}

#[test]
fn too_many_dependencies_are_refused_by_name() {
    let text = "variables x[7200]; constraints t = sum(i=1:7200, x(i)); for i=1:7200; x(i)*t = 1; end end";
    let error = Run::new(&job(Kind::Solve, text)).err().unwrap();
    assert!(error.message.contains(&format!("limit of {}", limits::DEPENDENCIES)), "{}", error.message);
}

/// Each shape would have n² terms or more if its long sums were multiplied out every time.
#[test]
fn tapes_grow_no_faster_than_their_models() {
    const N: usize = 2000;
    let shapes = [
        format!("t = sum(i=1:200, x(i)); sum(i=1:{N}, sin(t + x(i))) = 0;"),
        format!("t = sum(i=1:{N}, x(i)); sum(i=1:{N}, t/x(i) + x(1)/x(i)) = 0;"),
        (1..N).fold("t0 = x(1);".to_owned(), |mut text, i| {
            write!(text, "t{i} = x({i}) - 0.9*t{};", i - 1).unwrap();
            text
        }) + &format!("t{} + sum(i=1:{N}, x(i)){} = 0;", N - 1, "*1.0001".repeat(N)),
    ];
    for shape in shapes {
        let model = parse(&format!("variables x[{N}] in [1,2]; constraints {shape} end")).unwrap();
        let tape = Tape::compile(&model).unwrap();
        let terms: usize = tape.ops().iter().map(|op| if let Op::Sum(sum) = op { sum.terms().len() } else { 1 }).sum();
        assert!(terms < 60_000 + 6 * model.graph.nodes().len(), "{terms} terms in {shape:.60}");

        let point: Vec<_> = (0..N).map(|i| Interval::point(1.0 + (i % 7) as f64 / 8.0)).collect();
        let mut ranges = point.clone();
        tape.ops()[N..].iter().for_each(|op| ranges.push(op.range(&ranges)));
        let (own, written) = (ranges[tape.roots()[0]], model.graph.enclose(model.constraints[0].expression, &point));
        assert!(!own.intersect(written).is_empty() && own.width() < 1e-6 * (1.0 + own.mag()), "{own} for {written}");
    }
}

/// Expressions in `x` and `y` that are as deep as the limit on nesting allows, or as long.
fn deep_expressions() -> Vec<String> {
    let nested = |before: &str, after: &str, open: usize| {
        let times = limits::NESTING / open - 2;
        format!("{}x{}", before.repeat(times), after.repeat(times))
    };
    vec![
        nested("(", "+y)", 1),
        nested("-", "", 1),
        nested("sin(", ")", 1),
        nested("abs(-", ")", 2),
        nested("y-x*(", ")", 3),
        nested("1/(y+", ")", 3),
        nested("max(y,", "/2)", 1),
        nested("", "*y*x", 2),
        nested("", "^0.9", 1),
        nested("", "+sin(y)-x", 2),
    ]
}

/// Less than a tenth of the stack that a browser gives.
fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(96 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_deep_expression_is_solved_on_a_small_stack() {
    on_a_small_stack(|| {
        for (expression, kind) in
            deep_expressions().into_iter().zip([Kind::Solve, Kind::Optimize, Kind::Pareto].iter().cycle())
        {
            let use_of = match kind {
                Kind::Solve => format!("constraints {expression} = y; x = y^2;"),
                Kind::Optimize => format!("minimize {expression};"),
                _ => format!("minimize {expression}; maximize x;"),
            };
            let text = format!("variables x in [0.5,1]; y in [0.5,1]; {use_of}");
            let mut run = Run::traced(&job(*kind, &text)).unwrap();
            run.step(1, &mut Vec::new());
            assert_eq!(run.outcome(0.0).nodes, 1);
            assert!(parse(&text).unwrap().simplified().to_minibex().is_some());
        }
    });
}

#[test]
fn every_enclosure_and_contractor_takes_a_deep_expression() {
    on_a_small_stack(|| {
        // Five calls in a row give a chain of 2⁵ times the depth that is written.
        let doublings: String = (0..5).map(|i| format!("function f{}(t) return f{i}(f{i}(t)); end ", i + 1)).collect();
        let chain = format!("{}t{}", "0.1+sin(".repeat(50), ")".repeat(50));
        let text = format!(
            "function f0(t) return {chain}; end {doublings} variables x in [0,1]; y in [0,1]; \
             constraints f5(x*y) + x = y; x + y = 1.25; end"
        );
        for operator in CONTRACTORS {
            let mut job = job(Kind::Solve, &text);
            job.settings.contractors = Some(vec![operator.name.to_string()]);
            let mut run = Run::new(&job).unwrap();
            run.step(1, &mut Vec::new());
            assert_eq!(run.nodes(), 1);
        }
        let enclosed = enclose(&deep_expressions()[4], &["x=[0,0.5]", "y=[0,1]"]).unwrap();
        assert!(!enclosed.enclosures.is_empty());
    });
}
