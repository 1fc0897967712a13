//! Seeded properties: no text panics, and no simplification changes a value or a domain.

use boxwise_interval::Interval;
use boxwise_model::{Binary, Unary, highlight, parse, to_minibex};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::{at, objective};

const MODEL: &str = "constants n = 2 ; c in [ 1 , 2 ] ; A [ 2 ] [ n ] = ( ( 1 , 0.1 ) ; ( pi , < 1 , 2 > ) ) ;
    function f ( w [ 2 ] , t ) s = w ' * w ; return diff ( s ^ t , w ) ; end
    variables v [ n ] in [ - oo , 3 ] , x ; minimize sum ( i = 1 : n , v ( i ) ^ 2 ) + chi ( x , c , mid ( c ) ) ;
    constraints m = A ( : , 1 ) ; for j = 0 : 1 ; 0 <= v [ j ] / x <= 1 ; ( f ( m , x ) ( 1 : 2 ) ' = A * v ) ; end
    integer ( x ) ; min ( x , 1 , 2 ) in c ; trace ( A ) > v ; end";
const FOREIGN: &str = "/* // # #7ff0000000000000 1e999 0 1e-999 4e9 π − é \u{0} \r ** == In maximize cross sup ln (( . \
    ² ⁻¹ ₁ ½ ﬁ 𝑥 ； · × 10 \u{ad} \u{2028} \n1 \n```\n ;(1)\n";

const TYPED: &str = "const a = 2 \n f ( t ) = t² - a \n max z = 3 x + sin ^ 2 xy - | y | \n s.t. 0 <= x , y <= 1 \n \
    e ^ - x / 2 f ( y ) < sum ( i x for i in 1 : 3 , j in 1 : i ) and \\frac { x } { 2 } >= √ k { k > 0 } \n k in [ 0 , 9 ) integer";
const TYPED_SPARES: &str =
    "min st : ° \\log_ x_ {0,1} Z binary (1) log_3 cot prod const oo \\left \\sqrt ; + ,5 n=2 \n";

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The model with some of its tokens dropped, replaced or joined by others.
fn mangled(model: &'static str) -> impl Strategy<Value = String> {
    let tokens: Vec<&str> = model.split(' ').collect();
    let spares: Vec<&str> = tokens.iter().copied().chain(FOREIGN.split(' ')).chain(TYPED_SPARES.split(' ')).collect();
    prop::collection::vec((any::<Index>(), 0..4, select(spares)), 0..4).prop_map(move |edits| {
        let mut tokens = tokens.clone();
        for (place, edit, spare) in edits {
            let place = place.index(tokens.len());
            match edit {
                0 => tokens[place] = "",
                1 => tokens.insert(place, spare),
                _ => tokens[place] = spare,
            }
        }
        tokens.join(" ")
    })
}

/// A few tokens of plain mathematics in any order, with or without spaces.
fn jumbled() -> impl Strategy<Value = String> {
    let tokens: Vec<&str> = [TYPED, TYPED_SPARES, "x x y = = 2 ( )"].iter().flat_map(|text| text.split(' ')).collect();
    (prop::collection::vec(select(tokens), 1..9), select(vec!["", " "])).prop_map(|(tokens, gap)| tokens.join(gap))
}

/// An expression's text, and its enclosure at `POINT` with each operation applied as it is written.
fn expression() -> impl Strategy<Value = (String, Interval)> {
    let numbers = ["0", "1", "2", "0.1", "0.3", "10"].map(|text| (text, Interval::from_decimal(text).unwrap()));
    let leaves =
        [&numbers[..], &[("x", Interval::point(POINT[0])), ("y", Interval::point(POINT[1]))].repeat(2)].concat();
    select(leaves).prop_map(|(text, value)| (text.to_owned(), value)).prop_recursive(4, 16, 2, |inner| {
        let unary =
            [("-", Unary::Neg), ("sqr", Unary::Sqr), ("abs", Unary::Abs), ("ln", Unary::Ln), ("sqrt", Unary::Sqrt)];
        let binary = [("+", Binary::Add), ("-", Binary::Sub), ("*", Binary::Mul), ("/", Binary::Div)];
        prop_oneof![
            (select(unary.to_vec()), inner.clone())
                .prop_map(|((f, op), a)| (format!("{f}({})", a.0), op.interval(a.1))),
            (select(binary.to_vec()), inner.clone(), inner.clone())
                .prop_map(|((sign, op), a, b)| (format!("({}){sign}({})", a.0, b.0), op.interval(a.1, b.1))),
            (inner, -2..4).prop_map(|(a, n)| (format!("({})^{n}", a.0), a.1.powi(n))),
        ]
    })
}

const POINT: [f64; 2] = [-1.5, 0.75];

#[test]
fn the_model_to_mangle_is_sound() {
    assert_eq!(crate::model(MODEL).constraints.len(), 13);
    assert_eq!(crate::names(&crate::model(TYPED)), ["x", "y", "k"]);
}

proptest! {
    #![proptest_config(config(10_000))]

    #[test]
    fn any_text_gives_a_model_or_a_place(text in prop_oneof![9 => mangled(MODEL), 9 => mangled(TYPED), 9 => jumbled(), 1 => any::<String>()], cut: Option<Index>) {
        let text = &text[..cut.map_or(text.len(), |cut| text.floor_char_boundary(cut.index(text.len() + 1)))];
        let mut end = 0;
        for token in highlight(text) {
            prop_assert!(token.span.start >= end && !text[token.span.clone()].is_empty());
            end = token.span.end;
        }
        match parse(text) {
            Ok(model) => {
                prop_assert_eq!(crate::typed::outline(&to_minibex(text).unwrap()), crate::typed::outline(text));
                let domains: Vec<Interval> = model.variables.iter().map(|variable| variable.domain).collect();
                prop_assert!(model.variables.iter().all(|variable| variable.inner.is_subset(variable.domain)));
                for constraint in &model.constraints {
                    prop_assert!(!model.graph.enclose(constraint.expression, &domains).lo().is_nan());
                }
            }
            Err(error) => {
                let lines = text.replace("\r\n", "\n");
                let line = lines.split(['\n', '\r']).nth(error.line as usize - 1).unwrap();
                prop_assert!((error.column + error.length) as usize <= line.chars().count() + 2, "{error}");
            }
        }
    }

    #[test]
    fn building_keeps_the_value_and_the_domain((text, written) in expression()) {
        let (model, id) = objective(&text);
        let built = model.graph.enclose(id, &POINT.map(Interval::point));
        if written.is_empty() {
            prop_assert!(built.is_empty());
        } else if !built.is_empty() {
            prop_assert!(!built.intersect(written).is_empty());
        } else {
            // Exact folding may decide a domain that rounding left open, as in `1/(0.1*10-1)`.
            prop_assert!(text.contains("0."));
        }
    }

    #[test]
    fn display_reads_back((text, written) in expression()) {
        let (model, id) = objective(&text);
        let shown = model.graph.display(id, &["x", "y"]);
        let again = at(&shown, POINT[0], POINT[1]);
        prop_assert!(again.is_nan() || written.inflate(1e-6 * (1.0 + written.mag())).contains(again), "{shown}");
    }
}
