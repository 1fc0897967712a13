//! Plain mathematics, without a `variables` block, and the words that both forms have.

use boxwise_interval::Interval;
use boxwise_model::{Class, highlight, limits, to_minibex};

use crate::errors::check;
use crate::{assert_near, assert_warns, at, constant, constraints, error, model, names};

/// All that a text means.
pub fn outline(text: &str) -> String {
    let model = model(text);
    let names = names(&model);
    let objectives = model.objectives.iter().map(|it| (it.sense, model.graph.display(it.expression, &names)));
    format!("{:?} {:?} {:?}", model.variables, objectives.collect::<Vec<_>>(), constraints(text))
}

/// The translation on one line, which must read as the same model.
#[track_caller]
fn translation(text: &str) -> String {
    let minibex = to_minibex(text).unwrap_or_else(|error| panic!("{error}\nin {text}"));
    assert_eq!(outline(&minibex), outline(text), "{text}");
    minibex.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each text's translation holds the Minibex beside it, and its warnings hold these words, or there are none.
#[track_caller]
fn assert_reads(cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, minibex, warning)| {
        let (read, warnings) = (translation(text), model(text).warnings.concat());
        let is_right =
            read.contains(minibex) && warnings.contains(warning) && warning.is_empty() == warnings.is_empty();
        (!is_right).then(|| format!("{text}\n  {read}\n  {warnings}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn the_translation_is_laid_out_as_a_model_would_be() {
    let minibex = "variables\n  a in [0, 7];\n  integer b;\nmaximize 5*a - b^2;\nconstraints\n  a <= 2*(b + 1);\nend\n";
    assert_eq!(to_minibex("max 5a-b^2\ns.t. a<=2(b+1), 0<=a<=7, b integer").unwrap(), minibex);
    assert_eq!(to_minibex(minibex).unwrap(), minibex);
}

#[test]
fn products_and_powers() {
    assert_reads(&[
        ("y = 4x(x-1)(x+2)", "variables y; x; constraints y = 4*x*(x - 1)*(x + 2);", ""),
        ("y = 3x^2y - 2πx + 2 pi", "3*x^2*y - 2*pi*x + 2*pi;", ""),
        ("y = 2x² − x⁻¹ + 2^x³", "2*x^2 - x^(-1) + 2^(x^3);", ""),
        ("y = e^-x^2 + 5e^(2x) + e^{x}", "exp(-x^2) + 5*exp(2*x) + exp(x);", "ending with"),
        ("y = 2[x + {1 - x}]", "2*(x + (1 - x));", ""),
        ("y = 1.5e-3x + x**2", "1.5e-3*x + x^2;", ""),
        ("y = xe^x", "x*exp(x);", "`xe` is read as `x*e`"),
        ("ab = 6, a + b = 5", "variables a; b; constraints a*b = 6;", "`ab` is read as `a*b`"),
        ("xyz = 1", "x*y*z = 1;", "not as one name"),
        ("x1x2 = 1", "x1*x2 = 1;", "not as one name"),
        ("2width + height_1 = θ + alpha", "2*width + height_1 = θ + alpha;", ""),
        ("vx = 2x", "variables vx; x;", "read as one variable"),
        ("x2 + x = 1", "variables x2; x;", "a power is written with ^"),
        ("X + x = 1", "variables X; x;", "two variables"),
        ("y = 1/2x", "1/2*x;", "(a/b)*c"),
        ("y = e^2x", "exp(2)*x;", "ending with `e^2`"),
        ("y = x^1/2", "x^1/2;", "ending with `x^1`"),
        ("y = 2^3^x", "2^(3^x);", "ending with `2^3^x`"),
        ("y = 2½", "2*(1/2);", "starts a product"),
        ("x^x = 2", "x^x = 2;", "only where its base is positive"),
        ("x = e", "x = exp(1);", "Euler's number"),
        ("d + e = 1", "variables d; e;", "read as a variable"),
    ]);
}

#[test]
fn functions() {
    assert_reads(&[
        ("y = sin x cos 2x - ln|x|", "sin(x)*cos(2*x) - ln(abs(x));", ""),
        ("y = sin^2 x + cos²(x) + Tan^{3}(x)", "sin(x)^2 + cos(x)^2 + tan(x)^3;", ""),
        ("y = sin x^2 + sin(x)^2 + sin x / cos x", "sin(x^2) + sin(x)^2 + sin(x)/cos(x);", ""),
        ("||x| - 1| = 2|y|", "abs(abs(x) - 1) = 2*abs(y);", ""),
        ("y = arctan x + sec x + cot x", "atan(x) + (1/cos(x)) + tan(pi/2 - (x));", ""),
        ("y = √x + ∛(x+1) + log_3(x) + log_2 x", "sqrt(x) + cbrt(x + 1) + (ln(x)/ln(3)) + log2(x);", ""),
        ("y = x sin 30°", "x*sin((30*pi/180));", ""),
        ("max(x, y) = min(1, 2x)", "constraints max(x, y) = min(1, 2*x);", ""),
        ("y = sum(k x^k for k in 1:3)", "variables y; x; constraints y = sum(k*x^k for k in 1:3);", ""),
        ("y = sinx + xcos2x", "sin(x) + x*cos(2*x);", "`sinx` is read as `sin x`"),
        ("y = sin x/2", "sin(x)/2;", "ending with `sin x`"),
        ("y = sin x^2/2", "sin(x^2)/2;", "ending with `sin x^2`"),
        ("y = √2x", "sqrt(2*x);", "ending with"),
        ("y = sin^-1 x", "asin(x);", "the inverse function"),
        ("y = log x", "log(x);", "natural logarithm"),
        ("f(t) = t^2 - 3\nf(x) = x", "variables x; function f(t) return t^2 - 3; end constraints f(x) = x;", ""),
        ("const g = 9.81, h = 2\nv^2 = 2g h", "constants g = 9.81; h = 2; variables v;", ""),
        ("n = 3\nx^n = -8", "constants n = 3; variables x;", "`n` is read as a constant"),
    ]);
}

#[test]
fn latex() {
    assert_reads(&[
        (
            r"\frac{x^{2}}{4}+\sqrt{y_{1}}\le\sin\left(\pi\theta\right)",
            "((x^(2))/(4)) + sqrt(y_1) <= sin(pi*theta);",
            "",
        ),
        (
            r"$y=2\cdot\left|x\right|+\log_{10}x\left\{0\le x\le1\right\}$",
            "x in [0, 1]; constraints y = 2*abs(x) + log10(x);",
            "",
        ),
        (r"\begin{cases} x &= 1 \\ y &= \frac{\frac{1}{x}}{2} \end{cases}", "x = 1; y = ((((1)/(x)))/(2));", ""),
    ]);
}

#[test]
fn where_relations_end() {
    let both = "constraints x + y = 3; -x + y = 1; end";
    assert_reads(&[
        ("x + y = 3\r\n-x + y = 1", both, ""),
        ("x + y == 3 and -x + y = 1", both, ""),
        ("{x + y = 3, -x + y = 1}", both, ""),
        ("solve x + y = 3; -x + y = 1; // two lines", both, ""),
        ("x +\n y\n = 3 && -x\n + y = 1", both, ""),
        ("1. x + y = 3\n2. -x + y = 1", both, ""),
        ("first: x + y = 3\nsecond: -x + y = 1", both, ""),
        ("(1) x + y = 3\n-x + y = 1   (2)", both, "equation's number"),
        ("2 x = y\n3 x = 1", "2*x = y; 3*x = 1;", ""),
        ("1 x = y\n2 x = 1", "1*x = y; 2*x = 1;", "numbers that start the lines"),
        ("x:y = 2", "variables y;", "taken for a label"),
        ("x = y = 2z", "x = y; y = 2*z;", ""),
        ("x=1,2y=3", "x = 1; 2*y = 3;", "read as two numbers"),
    ]);
    let lines: Vec<u32> = model("\nx = y\n\n// z\nx >= 0, y^2 <= 3").constraints.iter().map(|it| it.line).collect();
    assert_eq!(lines, [2, 5]);
    assert_warns("x = 1\n\ny^(1/3) = x", "Line 3: this power is undefined");
}

#[test]
fn bounds_and_whole_numbers() {
    assert_reads(&[
        ("-1 <= x <= 2pi, 3 ≥ y", "variables x in [-1, 2*pi]; y in [-oo, 3];", ""),
        ("x, y, z >= 1, z <= y", "x in [1, oo]; y in [1, oo]; z in [1, oo]; constraints z <= y;", ""),
        ("x >= 1, x >= 2", "x in [1, oo]; constraints x >= 2;", ""),
        ("x, y ∈ [0, inf), x + y in [1, 2]", "y in [0, oo]; constraints 1 <= x + y; x + y <= 2;", ""),
        ("-1 <= x, y <= 1", "x in [-1, 1]; y in [-1, 1];", "each name"),
        ("0 <= x and y <= 1", "x in [0, oo]; y in [-oo, 1];", ""),
        ("0 <= x, y <= x", "y; constraints y <= x;", ""),
        ("x in (0, 1]", "x in [0, 1]; constraints 0 < x;", "strict"),
        ("0 < k < 5, k is an integer", "integer k in [0, 5]; constraints 0 < k; k < 5;", ""),
        (
            "m, n integer; int j, k; integer(p); q in Z",
            "integer m; integer n; integer j; integer k; integer p; integer q;",
            "",
        ),
        ("integer n, x = 2n", "integer n; x;", ""),
        ("integer n\n-n <= 2", "integer n; constraints -n <= 2;", ""),
        ("a binary, b in {0,1}, c ∈ ℝ", "integer a in [0, 1]; integer b in [0, 1]; c;", ""),
        ("x, y >= 0 and integer", "integer x in [0, oo]; integer y in [0, oo];", "taken to be whole"),
        ("n in N", "integer n in [0, oo];", "start at 0"),
    ]);
}

#[test]
fn objectives() {
    for word in ["subject to", "Subject To:", "s.t.", "st", "such that", "\nST\n", ",", "where"] {
        let expected = "variables x in [2, oo]; minimize (x - 1)^2;";
        assert_eq!(translation(&format!("min (x-1)^2 {word} x >= 2")), expected);
    }
    assert_reads(&[
        ("Maximise P = 2a\n + b\n-a <= b", "variables a; b; maximize 2*a + b; constraints -a <= b;", ""),
        ("max: x y", "maximize x*y;", ""),
        ("min f(x, y) = x - y", "variables x; y; minimize x - y;", ""),
        ("min z = 2x\nz >= 1", "z in [1, oo]; x; minimize z; constraints z = 2*x;", ""),
        ("minimize t^2, (t-1)^2\nmax t", "minimize t^2; minimize (t - 1)^2; maximize t;", ""),
        ("min max(x, -x)", "minimize max(x, -x);", ""),
    ]);
}

#[test]
fn what_is_unclear_is_refused_at_its_place() {
    for (marked, words) in [
        ("y = 1\n«2x + 1»", "not an equation"),
        ("x = «1,5»", "with a point"),
        ("«0,5»x = 1", "with a point"),
        ("x = «1 000»", "without spaces"),
        ("«x 2» = 4", "a power with ^"),
        ("x = 1 «y» = 2", "another relation"),
        ("x = 1 «or» x = 2", "each case"),
        ("«find x» = 2", "operator is missing"),
        ("x «mod» 3 = 1", "mod(a, b)"),
        ("x «!=» 1", "can be solved"),
        ("«erf»(x) = 1", "not a known function"),
        ("«sine»(x) = 1", "did you mean `sin`?"),
        ("«log3»(x) = 1", "not a known function"),
        ("y = «log2» - x", "has no argument"),
        ("«f»(x) = 0", "not a known function"),
        ("«f(x) = x^2»", "nothing is asked"),
        ("«x»(1) + x(2) = 1", "no vector"),
        ("t = «cost»", "cos(t)"),
        ("y = «(»x + 1", "never closed"),
        ("y = «(»x + 1]", "no matching `)`"),
        ("y = x«)»", "closes no bracket"),
        ("y = «|»x + 1", "no matching `|`"),
        ("y = x «+»", "missing after"),
        ("y «=»", "lacks an expression"),
        ("y = sin(x «<» 1)", "out of place"),
        ("y = 2 «max»(x)", "at least 2 arguments"),
        ("y = 2x\n𝑥 = 3x + «oo»", "not a number"),
        ("x in «{1,2}»", "not a set"),
        ("y = x «{»x < 0, x > 1}", "\"and\" or \"or\""),
        (r"y = «\sqrt»[4]{x}", "cannot be read"),
        ("«1 + 1 = 2»", "no variable"),
    ] {
        check(marked, words);
    }
}

#[test]
fn size_and_depth_are_limited() {
    let deep = |depth: usize| format!("y = {}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(constraints(&deep(limits::NESTING - 2)).len(), 1);
    let names: Vec<String> = (0..5000).map(|i| format!("x{i}")).collect();
    for text in [
        deep(limits::NESTING + 1),
        format!("y = {}x", "sin ".repeat(limits::NESTING + 1)),
        format!("y = {}x", "2^".repeat(limits::NESTING + 1)),
        format!("y = {}x", "x+".repeat(limits::TYPED_BYTES)),
        format!("{} <= {}y", names.join(","), "y+".repeat(1000)),
        format!("variables x; minimize {}x{};", "sum(".repeat(4000), " for i in 1:1)".repeat(4000)),
    ] {
        assert!(error(&text).message.contains("limit"), "{text:.40}");
    }
}

#[test]
fn its_words_are_highlighted() {
    let text = "min sin |x| s.t. x integer";
    let classes: Vec<Class> = highlight(text).into_iter().map(|token| token.class).collect();
    assert_eq!(classes[..4], [Class::Keyword, Class::Function, Class::Punctuation, Class::Name]);
    assert_eq!(classes[5..], [&[Class::Keyword; 4][..], &[Class::Name, Class::Keyword]].concat());
}

#[test]
fn logarithms_roots_and_remainders() {
    for (expression, value) in [("log10(x^2)", 64f64.log10()), ("log2(-x)", 3.0), ("cbrt(x)", -2.0), ("mod(x, y)", 1.0)]
    {
        assert_near(at(expression, -8.0, 3.0), value, 1e-14, expression);
    }
    assert!(at("log10(x)", 0.0, 0.0).is_nan() && at("mod(x, y)", 1.0, 0.0).is_nan() && at("cbrt(x)", 0.0, 0.0) == 0.0);
    for (expression, value) in [("log10(1000)", 3.0), ("log10(0.01)", -2.0), ("log2(8)", 3.0), ("mod(-7, 3)", 2.0)] {
        assert_eq!(constant(expression), Interval::point(value), "{expression}");
    }
    assert!(!constant("log10(1000.0000000000000001)").is_point());
    assert_eq!(names(&model("variables mod; prod[2]; cbrt; integer; binary in [0,1]; minimize prod(1)*mod;")).len(), 6);
}

#[test]
fn sums_and_products_over_ranges() {
    for (expression, value) in [
        ("sum(i*x for i in 1:3)", 12.0),
        ("1 + prod(x + i for i = 1:2)", 13.0),
        ("prod(i=1:3, i*x)", 48.0),
        ("sum(i*j for i in 1:3, j in 1:i)", 25.0),
        ("sum(prod(j for j in 1:i) for i in 1:3 for k in 1:2)", 18.0),
        ("prod((x; y; 2)) + sum((x, y))", 17.0),
    ] {
        assert_eq!(at(expression, 2.0, 3.0), value, "{expression}");
    }
}

#[test]
fn whole_numbers_are_declared() {
    let long = "variables j; k in [1,5]; b[2] in [0,1]; x; constraints integer(j); integer(k); integer(b); end";
    assert_eq!(outline("variables integer j; integer k in [1,5]; binary b[2]; x;"), outline(long));
    assert_eq!(outline("variables j integer; k in [1,5] integer; b[2] binary; x;"), outline(long));
    assert_eq!(constraints("variables integer j, k; x;"), ["integer(j)", "integer(k)"]);
    assert_eq!(constraints("variables binary b in [-3,3];").len(), 3);
    assert_warns("variables integer k in [0,1], x in [0,1];", "`x` is whole too");
    check("variables j, «k» integer;", "whether `j` is whole");
}
