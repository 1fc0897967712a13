//! Each error's place, cause and remedy. In the texts, `«` and `»` mark what the caret must cover.

use crate::error;

#[track_caller]
pub fn check(marked: &str, words: &str) {
    let (before, rest) = marked.split_once('«').unwrap();
    let (fault, after) = rest.split_once('»').unwrap();
    let error = error(&[before, fault, after].concat());
    let line = before.split('\n').count();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let place = [error.line, error.column, error.length].map(|number| number as usize);
    assert_eq!(place, [line, column, fault.chars().count().max(1)], "{marked} gives {error}");
    assert!(error.to_string().contains(words), "{marked} gives {error}");
}

#[track_caller]
pub fn check_constraints(cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        check(&format!("variables x; y; speed; v[3]; M[2][2];\nconstraints\n{marked}\nend"), words);
    }
}

#[test]
fn blocks() {
    for (marked, words) in [
        ("«»", "the model is empty"),
        ("«» \n// nothing\n", "the model is empty"),
        ("function f(t) return t; end «x»^2 = 2;", "expected `variables`"),
        ("«variable» x;", "did you mean `variables`?"),
        ("«parameters» a = 1; variables x;", "did you mean `constants`?"),
        ("variables x; «minimise» x;", "did you mean `minimize`?"),
        ("variables x; minimize x; «subject» to x = 1;", "did you mean `constraints`?"),
        ("variables x; x«^»2 = 1; end", "is `constraints` or `minimize` missing"),
        ("variables «constraints» 1 = 1; end", "at least one variable"),
        ("variables x; constraints x = 1; end «minimize» x;", "out of place"),
        ("variables x; «constants» c = 1;", "out of place"),
        ("variables x; constraints x <= 1; end «x» >= 0;", "after the final `end`"),
        ("variables x; minimize x; «for» i=1:2; x = i; end", "constraints block"),
        ("variables x; constraints «for» i=1:2; x = i;", "this `for` has no `end`"),
        ("variables x; minimize x +«» // more\n", "the model ends here"),
        ("variables x; «/* a»\nb", "never closed"),
        ("variables x[2]; minimize «x»;", "an objective must be a scalar, but this is a column of 2"),
    ] {
        check(marked, words);
    }
}

#[test]
fn declarations() {
    for (marked, words) in [
        ("constants c«;» variables x;", "a constant needs a value"),
        ("constants «pi» = 3; variables x;", "cannot be redefined"),
        ("constants a = 1«,» b = 2; variables x;", "expected `;`"),
        ("constants c[3] = «(1,2,3)»; variables x;", "transpose"),
        ("constants x = 1;\nvariables «x»;", "already declared, on line 1"),
        ("variables start; «end» in [0,1];", "reserved"),
        ("variables x «>=» 0;", "x in [0,1]"),
        ("variables x in [0,1] «y»;", "expected `;`"),
        ("variables x in [0,1«]»\n y;", "a `;` is missing"),
        ("variables x in «(0,1)»;", "square brackets"),
        ("variables x in [0,5«,»1,5];", "two bounds"),
        ("variables x in [0,«inf»];", "infinity is written oo"),
        ("variables x; y in [0,«x»];", "must be a constant"),
        ("variables x[0«,»1];", "M[2][3]"),
        ("variables x[«0»];", "at least 1"),
        ("variables x[«2.5»];", "a whole number"),
        ("variables x[2][2]«[»2];", "two dimensions"),
    ] {
        check(marked, words);
    }
}

#[test]
fn functions() {
    for (marked, words) in [
        ("function f(«)» return 1; end", "an argument's name"),
        ("function f(t) «t»^2; end", "an assignment or `return`"),
        ("function f(t) return t; «minimize» x;", "expected `end`"),
        ("function f(t) return t*«x»; end", "pass it as an argument"),
        ("function f(t) return «f»(t); end", "`f` is not declared"),
        ("function f(t) s = t; «s» = 2; return s; end", "already declared"),
        ("function f(t, «t») return t; end", "already declared"),
        ("function f(t) return t; end minimize «f»(x, x);", "takes 1 argument, but is given 2"),
        ("function f(w[2]) return w(1); end minimize f(«x»);", "takes a column of 2 here"),
    ] {
        check(&format!("variables x; {marked}"), words);
    }
}

#[test]
fn syntax() {
    check_constraints(&[
        ("2«x» = 1;", "as in 2*x"),
        ("2«(»x+1) = 1;", "as in 2*(a+b)"),
        ("(x+1)«y» = 1;", "as in (a+b)*y"),
        ("sin «x» = 1;", "as in sin(x)"),
        ("x = 1«,»5;", "with a point"),
        ("x = 1 «000»;", "expected an operator or `;`"),
        ("x + y = «1»\nx - y = 0;", "a `;` is missing"),
        ("x + y = 1\n-x + y «=» 0;", "already has a comparison"),
        ("x = y\n(«x - y») = 0;", "is a `;` missing"),
        ("0 <= x «>=» y;", "point the same way"),
        ("t = x «<=» 1;", "already has a comparison"),
        ("«(»x + 1 = 2;", "never closed"),
        ("x = «(»1 + 2;", "never closed"),
        ("x = sin«(»y;", "never closed"),
        ("x = sin(y «=» 1);", "expected `)`, but found `=`"),
        ("x = max(y«;» 1);", "expected `)`, but found `;`"),
        ("x = abs(y «for» i in 1:2);", "sum(term for i in 1:n)"),
        ("x = sum(i for i in 3«)»;", "expected `:`"),
        ("x = y«)»;", "closes no bracket"),
        ("x = «;»", "expected an expression"),
        ("x =< 1«;»", "is written <="),
        ("x =«>» 1;", "is written >="),
        ("x «!»= 1;", "the comparisons are"),
        ("«√»x = 1;", "(U+221A) has no meaning in a model; copying loses how far a root reaches"),
        ("x = 1; «%» note", "comments start with"),
        ("x = «\u{7}»1;", "U+0007"),
        ("x = «#7ff8000000000000»;", "not a number"),
        ("for i=1:3 «v»(i) = 0; end", "`;` after the loop's range"),
        ("for i «in» 1:3; end", "for i=1:n;"),
        ("x = sum(i=1«,»3, i);", "sum(i=1:n, term)"),
    ]);
}

#[test]
fn names() {
    check_constraints(&[
        ("x + «zeta» = 1;", "`zeta` is not declared; declare it"),
        ("x + «sepde» = 1;", "`sepde` is not declared; declare it"),
        ("x + «speeed» = 1;", "did you mean `speed`?"),
        ("x + «seped» = 1;", "did you mean `speed`?"),
        ("«X» <= 1;", "did you mean `x`?"),
        ("«Sin»(x) = 1;", "did you mean `sin`?"),
        ("x = «PI»;", "did you mean `pi`?"),
        ("«xy» + 1 = 0;", "as in x*y"),
        ("«xy» = 1;", "did you mean `x*y`?"),
        ("«xspeedx» = 1;", "did you mean `x*speed*x`?"),
        ("«Speed» = 1;", "never used; did you mean `speed`?"),
        ("y = «coth»(x);", "not declared; declare it"),
        ("y = «e»^x;", "exp(x)"),
        ("for i=1:2; t = i; end x = «t»;", "`t` is not declared"),
        ("x = sum(i=1:2, i) + «i»;", "`i` is not declared"),
        ("for i=1:2; for «i»=1:2; end end", "already declared"),
    ]);
}

#[test]
fn values() {
    check_constraints(&[
        ("«(x + y)*2»;", "`(x + y)*2` is not a constraint"),
        ("x = «oo»;", "bound of an interval"),
        ("x = «sin»;", "is a function"),
        ("x = «integer(y)»;", "is a constraint, not a value"),
        ("x in «y»;", "must be a constant"),
        ("x(«y+1») = 0;", "products are written with *"),
        ("(x+1)(«y+1») = 0;", "`(x+1)` is a scalar"),
        ("v(«0») = 0;", "in parentheses it runs from 1 to 3"),
        ("v[«3»] = 0;", "in square brackets it runs from 0 to 2"),
        ("for i=1:4; v(«i») = 0; end", "the index 4 is out of range for `v`"),
        ("v(«x») = 0;", "an index must be a constant"),
        ("v(«3:2») = 0;", "is empty"),
        ("M(1,1,«1») = 0;", "at most two indices"),
        ("sin(«1:2») = 0;", "can only be an index"),
        ("v «+» 1 = 0;", "cannot add a column of 3 and a scalar"),
        ("v «*» v = 0;", "u'*v"),
        ("1 «/» M = 0;", "cannot divide a scalar by a 2x2 matrix"),
        ("v«^»2 = 0;", "takes scalars"),
        ("v «=» v';", "transpose"),
        ("v «<=» 1;", "cannot compare"),
        ("(v, «x») = 0;", "cannot put a scalar beside a column of 3"),
        ("sin(«v») = 0;", "must be a scalar"),
        ("«min»(x) = 0;", "at least 2 arguments"),
        ("«sum»(x) = 0;", "no counter"),
        ("sum(i=«2:1», x) = 0;", "is empty"),
        ("diff(x, «2*y») = 0;", "needs variables"),
        ("diff(«M», x) = 0;", "a scalar or a vector"),
        ("«cross»(v, x) = 0;", "two vectors of 3"),
        ("trace(«v») = 0;", "a square matrix"),
        ("x = mid(«[0,oo]»);", "unbounded"),
        ("x = inf(«y»);", "must be a constant"),
    ]);
}

#[test]
fn a_message_stays_short() {
    let error = error(&format!("variables x; minimize {};", "long".repeat(10_000)));
    assert!(error.to_string().len() < 200 && error.length == 40_000);
}
