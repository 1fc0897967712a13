//! Text from papers, word processors and listings: read as if it had been typed, or refused with the cause.

use boxwise_model::{Class, highlight};

use crate::errors::{check, check_constraints};
use crate::{assert_warns, constraints, model};

fn system(statements: &str) -> String {
    format!("variables x; y; x1; α; coefficient;\nconstraints\n{statements}\nend")
}

#[test]
fn it_means_what_the_typed_text_does() {
    for (pasted, typed) in [
        ("x² + y¹⁰ − x⁻¹ = 2.5×10⁻³;", "x^2 + y^10 - x^(-1) = 0.0025;"),
        ("−x² = 2^y³ + (x+y)²/sin(x)⁴;", "-(x^2) = 2^(y^3) + (x+y)^2/sin(x)^4;"),
        ("𝑥·𝐲 + 𝛼 = 𝜋 + x₁²;", "x*y + α = pi + x1^2;"),
        ("ﬂoor(coeﬃcient) = diﬀ(x³, x);", "floor(coefficient) = diff(x^3, x);"),
        ("（ｘ＋１２）＊y ＜＝ 3； ／／ a note", "(x+12)*y <= 3;"),
        ("½·x ⩽ x^¾;", "0.5*x <= x^0.75;"),
        ("coef\u{ad}ficient = sin\u{2061}(\u{202a}x\u{202c});", "coefficient = sin(x);"),
        ("// one\u{2028}x = 1; # two\u{b}y = 2;", "x = 1; y = 2;"),
        ("x + y = 1;   (3)\n−x + y = 0; (2.1a)", "x + y = 1; -x + y = 0;"),
        ("x = 1; (3) - y = 0;", "x = 1; 3 - y = 0;"),
        ("(x; y) = ((1);(2)\n);", "x = 1; y = 2;"),
    ] {
        assert_eq!(constraints(&system(pasted)), constraints(&system(typed)), "{pasted}");
    }
    assert_eq!(model("variables de\u{301}bit; minimize de\u{301}bit;").variables.len(), 1);
}

#[test]
fn line_numbers_and_fences_are_skipped() {
    for text in [
        "1 variables x;\n2\n3 constraints\n4 -2*x = 1; end",
        " 9:\tvariables x;\r\n10:\tconstraints\r\n\r\n11:\t-2*x = 1; end\r\n",
        "```minibex\n1. variables x; constraints\n2. -2*x = 1; end\n```",
        "1 | variables x; constraints\n2 | -2*x = 1; end",
        "ï»¿variables x; constraints -2*x = 1; end",
    ] {
        assert_eq!(constraints(text), constraints("variables x; constraints -2*x = 1; end"), "{text}");
    }
    check("«1» variables x; constraints\n2 x = 1 +\n5 ; end", "line numbers are skipped only if");
    check("«The» pendulum\nvariables x;", "start a title with //");
}

#[test]
fn what_has_two_readings_is_refused() {
    check_constraints(&[
        ("x = «2.5 × 10»−3;", "write 2.5e-3 for the power, or 2.5*10-3 to subtract"),
        ("x = «0·5»;", "decimal point or a multiplication sign"),
        ("x «²» = 1;", "not clear what `²` is the exponent of"),
        ("x²«⁻¹» = 1;", "not clear"),
        ("x²«⁺»¹ = 1;", "only a whole number may be raised"),
        ("x²«(»1) = 1;", "an operator is missing"),
        ("sin²«(»x) = 1;", "as in sin(x)²"),
        ("x²«y» = 1;", "as in x²*y"),
        ("«x2» + y = 1;", "as in x^2"),
        ("x «=» (0,5)*y;", "decimals are written with a point"),
        ("x = 0«,»5;", "decimals are written with a point"),
    ]);
    check("variables x in 0«,»5;", "decimals are written with a point");
}

#[test]
fn a_likely_slip_is_pointed_out() {
    assert_warns(&system("x = 2·5;"), "read as a product");
    assert_warns(&system("x = 2×103;"), "if 10^3 was meant");
    assert_warns(&system("max(x, 0,5) = 1;"), "`0,5` is read as two numbers");
    assert_warns(&system("x = 1; (3)"), "equation's number");
    assert_warns(&system("(x; y) = (1; (3)\n-2);"), "`(3)` is read as a term");
    assert_warns(&system("(1)  −x = y;"), "`(1)` is read as a term");
    assert!(model(&system("x = 2·10 − 3 + 2 · 5 + 2*10-3 + max(x, 0, 5);")).warnings.is_empty());
}

#[test]
fn wrong_decoding_is_named() {
    check_constraints(&[("x «â»ˆ’ 1 = 0;", "UTF-8 that was read as Windows-1252")]);
    check("ÿþv«\0»a\0r\0", "UTF-16");
}

#[test]
fn places_are_those_of_the_text_as_it_was_pasted() {
    check("1 variables coeﬃcient; 𝑥;\n2 minimize ½*coeﬃcient + 𝑥 + «ﬁrst» + 1;", "`first` is not declared");
    let text = "ﬂoor(½\u{ad}) ≤ 𝑥²";
    let tokens: Vec<_> = highlight(text).into_iter().map(|token| (&text[token.span], token.class)).collect();
    let pieces: Vec<_> = tokens.iter().map(|(piece, _)| *piece).collect();
    assert_eq!(pieces, ["ﬂoor", "(", "½", ")", "≤", "𝑥", "²"]);
    assert_eq!([tokens[0].1, tokens[2].1], [Class::Function, Class::Number]);
}
