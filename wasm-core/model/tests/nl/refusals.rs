use boxwise_model::highlight;
use boxwise_model::nl::{NameFile, is_binary, with_objective};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::*;

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let error = parse(text).err().unwrap_or_else(|| panic!("no error in {text:.600}"));
    assert!(error.message.contains(words), "{error}");
    assert!(error.remedy.is_some() || words.contains("limit"), "{error}");
}

#[test]
fn what_is_lacking_is_named() {
    for (code, name) in
        [(56, "precision"), (57, "round"), (58, "trunc"), (59, "count"), (66, "exactly"), (74, "alldiff")]
    {
        assert_refused(&minimising(&format!("o{code} v0 n0")), &format!("`{name}` (o{code})"));
    }
    assert_refused(&WORKSHOP.replace("C0\nv5", "C0 #blades\no57\nv5\nn0"), "`round` (o57), in `blades`,");
    assert_refused(&minimising("o99 v0"), "one of AMPL's operators, but found `o99`");
    assert_refused(&minimising("f0 v0"), "imported functions");
    for (segment, words) in [
        ("F0 1 -1 gsl_erf", "`gsl_erf`"),
        ("L0|o24|v0|n1", "logical constraints"),
        ("S0 1 sosno|0 1", "special ordered sets"),
        ("r|5 1 1", "complementarity"),
        ("Q0", "the start of a segment, but found `Q0`"),
    ] {
        assert_refused(&file("1 1 0", 0, segment), words);
    }
    let binary = WORKSHOP.replacen('g', "b", 1);
    assert_refused(&binary, "binary .nl format");
    assert!(is_binary(&[binary.as_bytes(), &[0, 255]].concat()) && !is_binary(WORKSHOP.as_bytes()));
}

#[test]
fn a_file_cut_at_any_line_is_refused() {
    for (end, _) in WORKSHOP.trim_end().match_indices('\n') {
        assert_refused(&WORKSHOP[..end], if end < 500 { "" } else { "the file ends without" });
    }
}

#[test]
fn damage_is_pointed_at() {
    for (from, to, words) in [
        ("n4\n", "n4,5\n", "a finite decimal number, but found `4,5`"),
        ("n4\n", "nNaN\n", "a finite decimal number"),
        ("n4\n", "n1e999\n", "a finite decimal number"),
        ("n4\n", "n--4\n", "a finite decimal number"),
        ("n4\n", "n4 5\n", "the end of the line"),
        ("0 0.5 8", "0 Infinity 8", "a finite decimal number"),
        ("v2\n", "v6\n", "there is no variable 6"),
        ("v1\n", "v5\n", "used before its V segment"),
        ("V5", "V4", "a defined variable"),
        ("C2", "C1", "given twice"),
        ("J2", "J1", "given twice"),
        ("G0", "G1", "there is no objective 1"),
    ] {
        let text = WORKSHOP.replacen(from, to, 1);
        assert_refused(&text, words);
        let line = text.lines().nth(parse(&text).unwrap_err().line as usize - 1).unwrap();
        assert!(line.starts_with(to.trim_end()), "{to} is not at {line}");
    }
}

#[test]
fn counts_are_not_believed() {
    assert_refused(&file("99999999999999999999999 0 0", 0, "b"), "limit of 100000 variables");
    assert_refused(&file("1 4000000000 0", 0, "b|3"), "limit of 500000 constraints");
    assert_refused(&file("1 0 400000", 0, "b|3"), "more than the file can hold");
    assert_refused(&file("1 0 0", 900_000, "b|3"), "more than the file can hold");
    assert_refused(&file("0 0 0", 0, "b"), "no variables");
    assert_refused(&WORKSHOP.replace(" 1 1 1 0 1", " 1 2 1 0 1"), "more integer variables");
    for segment in ["x4000000000", "J0 4000000000", "C0|o54|4000000000|v0", "C0|o64|4000000000|n1"] {
        assert_refused(&file("1 1 0", 0, segment), "the file ends without");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_change_makes_a_panic(changes in prop::collection::vec((0..90_usize, "[gbCOVJGrxkSovné#]?-?[0-9]{0,2}( [0-9]){0,4}"), 1..4)) {
        let mut lines: Vec<&str> = WORKSHOP.lines().collect();
        for (at, line) in &changes {
            let at = at % lines.len();
            lines[at] = line;
        }
        let text = lines.join("\n");
        prop_assert!(highlight(&text).is_sorted_by(|a, b| a.span.end <= b.span.start));
        let named = NameFile::Col.apply(&text, "a\nb\nc\nd\ne");
        if let Ok(read) = parse(&text) {
            prop_assert_eq!(model(&with_objective(&text, None)).constraints.len(), read.constraints.len());
            prop_assert!(named.is_err() || names(&model(&named.unwrap()))[0] == "a");
        }
    }
}
