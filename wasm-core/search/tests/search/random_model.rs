//! Random expressions with poles, kinks, jumps and domain edges, and models that are built around a known point.

use boxwise_interval::Interval;
use proptest::prelude::*;

pub const VARIABLES: usize = 3;
const FUNCTIONS: &[&str] = &[
    "sqr", "sqrt", "exp", "ln", "abs", "sign", "floor", "ceil", "sin", "cos", "tan", "asin", "acos", "atan", "sinh",
    "cosh", "tanh", "asinh", "acosh", "atanh", "sinc", "atanhc", "atanhccc", "-",
];

/// An expression in the placeholders `@0`, `@1` and `@2`.
fn expression() -> impl Strategy<Value = String> {
    let variable = || (0..VARIABLES).prop_map(|at| format!("@{at}"));
    let leaf = prop_oneof![4 => variable(), 1 => prop::sample::select(&["1", "2", "0.5", "0.1", "3.7", "0"][..]).prop_map(String::from)];
    leaf.prop_recursive(4, 12, 2, move |inner| {
        let binary = &[
            "A+B",
            "A-B",
            "A*B",
            "A*B",
            "A/B",
            "A*A-B",
            "A*ln(A)+B",
            "A*ln(A/B)",
            "A*(1-A)+B",
            "min(A,B)",
            "max(A,B)",
            "atan2(A,B)",
            "A^B",
        ][..];
        let powers = &["3", "4", "5", "(-1)", "(-2)", "0.5", "1.5", "(-0.3)", "0"][..];
        prop_oneof![
            6 => (prop::sample::select(binary), inner.clone(), inner.clone())
                .prop_map(|(shape, a, b)| format!("({})", shape.replace('A', &a).replace('B', &b))),
            3 => (prop::sample::select(FUNCTIONS), inner.clone()).prop_map(|(name, a)| format!("({name}({a}))")),
            2 => (inner.clone(), prop::sample::select(powers)).prop_map(|(a, power)| format!("({a}^{power})")),
            1 => (inner.clone(), inner.clone(), inner).prop_map(|(c, a, b)| format!("chi({c},{a},{b})")),
            1 => prop::sample::select(powers).prop_map(|power| format!("(@0*@1^{power}/sqrt(@2))")),
        ]
    })
}

/// Functions that are defined at a point, and a domain around it.
#[derive(Clone, Debug)]
pub struct Planted {
    pub point: Vec<f64>,
    domain: Vec<(f64, f64)>,
    functions: Vec<String>,
    /// The model's variable is the placeholder times two to this power, which keeps the point exact.
    units: Vec<i32>,
    /// The variables that must be whole numbers.
    integers: Vec<usize>,
    /// Each constraint is multiplied by this.
    factor: &'static str,
}

/// A well-scaled model over real numbers.
pub fn planted() -> impl Strategy<Value = Planted> {
    // Eighths land on kinks, poles and bisection points. A margin of zero puts the point on the domain's edge.
    let coordinate =
        prop_oneof![(-16..=16).prop_map(|at| f64::from(at) / 8.0), (1..1024).prop_map(|at| f64::from(at) / 512.0)];
    let margin = || prop::sample::select(&[0.0, 1.0 / 64.0, 0.125, 0.125, 0.5, 1.0, 3.0, 1e6, f64::INFINITY][..]);
    (prop::collection::vec((coordinate, margin(), margin()), VARIABLES), prop::collection::vec(expression(), 12))
        .prop_filter_map("too few functions are defined at the point", |(variables, functions)| {
            let point = variables.iter().map(|(at, _, _)| *at).collect();
            let domain = variables.iter().map(|(at, below, above)| (at - below, at + above)).collect();
            let (units, integers) = (vec![0; VARIABLES], Vec::new());
            let mut planted = Planted { point, domain, functions: Vec::new(), units, integers, factor: "1" };
            planted.functions =
                functions.into_iter().filter(|function| planted.value(function).is_some()).take(4).collect();
            (planted.functions.len() == 4).then_some(planted)
        })
}

/// The same, or one that is unbounded, badly scaled or mixed-integer. Some are far from zero, where tails are cut off.
pub fn planted_of_any_kind() -> impl Strategy<Value = Planted> {
    let unit = prop::sample::select(&[0, 0, -40, -17, 7, 20, 40][..]);
    let factor = prop::sample::select(&["1", "1e-13", "3e11"][..]);
    (planted(), 0..4, prop::collection::vec(unit, VARIABLES), factor).prop_map(|(mut planted, kind, units, factor)| {
        match kind {
            0 => return planted,
            1 => planted.domain.fill((f64::NEG_INFINITY, f64::INFINITY)),
            2 => planted.factor = factor,
            // Every coordinate is a multiple of 1/512.
            _ => planted.integers = vec![0, 2],
        }
        for (variable, unit) in units.into_iter().enumerate() {
            planted.units[variable] = if planted.integers.contains(&variable) { 9 } else { unit };
            let size = 2f64.powi(planted.units[variable]);
            planted.point[variable] *= size;
            planted.domain[variable] = (planted.domain[variable].0 * size, planted.domain[variable].1 * size);
        }
        planted
    })
}

fn fill(function: &str, with: impl Fn(usize) -> String) -> String {
    (0..VARIABLES).fold(function.to_owned(), |text, at| text.replace(&format!("@{at}"), &with(at)))
}

/// A float with all its digits. None of those here has more than sixty.
fn exactly(value: f64) -> String {
    format!("{value:.60}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Planted {
    /// A function of the model's variables, or of what stands in their place.
    fn scaled(&self, function: &str, variable: impl Fn(usize) -> String) -> String {
        fill(function, |at| {
            if self.units[at] == 0 { variable(at) } else { format!("({}/2^({}))", variable(at), self.units[at]) }
        })
    }

    fn variables(&self) -> String {
        let bound =
            |value: f64| if value.is_finite() { exactly(value) } else { value.to_string().replace("inf", "oo") };
        let declared =
            self.domain.iter().enumerate().map(|(at, (lo, hi))| format!("x{at} in [{},{}];", bound(*lo), bound(*hi)));
        format!("variables {}\n", declared.collect::<String>())
    }

    /// The function's value at the point, by the model's graph, if every operation is sure to be defined there.
    fn value(&self, function: &str) -> Option<Interval> {
        let text = format!("{} minimize {};", self.variables(), self.scaled(function, |at| format!("x{at}")));
        let model = boxwise_model::parse(&text).ok()?;
        let tape = boxwise_model::tape::Tape::literal(&model).ok()?;
        let point: Vec<Interval> = self.point.iter().map(|&at| Interval::point(at)).collect();
        let mut values = boxwise_model::tape::Enclosure::new(&tape);
        values.evaluate(&tape, point.iter().copied());
        let value = model.graph.enclose(model.objectives[0].expression, &point);
        let defined = values.regularity(tape.roots()[0]) >= boxwise_model::tape::Regularity::Defined;
        (defined && value.is_bounded() && value.width() < 1e-9).then_some(value)
    }

    /// Objectives for [`Planted::model`]: some functions in turn, then the sense for its own.
    pub fn objectives(&self, maximized: &[bool]) -> String {
        let sense = |maximize: &bool| if *maximize { "maximize" } else { "minimize" };
        let others = maximized[1..].iter().zip(self.functions[..3].iter().rev());
        let lines = others.map(|(maximize, function)| {
            format!("{} {};\n", sense(maximize), self.scaled(function, |at| format!("x{at}")))
        });
        lines.collect::<String>() + sense(&maximized[0])
    }

    /// Encloses the cost at the point.
    pub fn cost(&self) -> Interval {
        self.value(&self.functions[3]).unwrap()
    }

    /// A model in which each relation compares a function with its exact value at the point. `<=>` stands for
    /// both inequalities, which leave no interior.
    pub fn model(&self, relations: &[&str], objective: &str) -> String {
        let constraints = relations.iter().zip(&self.functions).map(|(relation, function)| {
            let (free, fixed) = (
                self.scaled(function, |at| format!("x{at}")),
                self.scaled(function, |at| format!("({})", exactly(self.point[at]))),
            );
            let (free, fixed) = (format!("{}*{free}", self.factor), format!("{}*{fixed}", self.factor));
            match *relation {
                "<=>" => format!("{free} <= {fixed}; {free} >= {fixed};\n"),
                _ => format!("{free} {relation} {fixed};\n"),
            }
        });
        let constraints = constraints.chain(self.integers.iter().map(|at| format!("integer(x{at});\n")));
        let cost = self.scaled(&self.functions[3], |at| format!("x{at}"));
        let objective = if objective.is_empty() { String::new() } else { format!("{objective} {cost};\n") };
        format!("{}{objective}constraints\n{}end", self.variables(), constraints.collect::<String>())
    }
}
