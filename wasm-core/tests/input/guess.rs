//! Telling systems, optimisations and bays apart.

use boxwise_core::Kind;

#[track_caller]
fn assert_all(kind: Kind, inputs: &[&str]) {
    for input in inputs {
        assert_eq!(Kind::guess(input), kind, "{input}");
    }
}

#[test]
fn a_model_without_an_objective_is_a_system() {
    assert_all(
        Kind::Solve,
        &[
            "",
            "vari",
            "variables x; constraints x = 1; end",
            "// minimize x\nvariables x; /* maximize",
            "variables maximize in [0,1]; constraints 2*maximize + 1 = 2; end",
            "# 3 5\nconstants M[2][2] = (\n1,2;\n3,4\n);",
            "/*\n2026\n12\n*/ variables x;",
        ],
    );
}

#[test]
fn a_model_with_an_objective_is_an_optimisation() {
    assert_all(
        Kind::Optimize,
        &["variables x; minimize x;", "Variables x;\nMAXIMIZE (x", "variables x in [0,; minimize ;", "minimize"],
    );
}

#[test]
fn a_model_with_several_objectives_asks_for_a_front() {
    let by_position = "variables t in [0,2]; z1 in [-1e8,1e8]; z2 in [-1e8,1e8]; constraints t^2 = z1; 2 - t = z2;";
    assert_all(Kind::Pareto, &["variables x; minimize x; maximize x^2;", &format!("{by_position} end")]);
    assert_all(
        Kind::Solve,
        &[&format!("{by_position} z1 = z2; end"), &format!("{by_position} end").replace("1e8", "9")],
    );
}

#[test]
fn plain_mathematics_is_told_by_its_objectives() {
    assert_all(Kind::Solve, &["x = 3", "2x = 1\n3y = 2", "max(x, 1) = 2", "a = t^2, b = 2 - t", "width: 2x = 4"]);
    assert_all(Kind::Optimize, &["min x^2", "Maximise 2a s.t. a <= 1", "max (x - 1", "min max(x, -x)"]);
    assert_all(Kind::Pareto, &["min x^2\nmax x", "minimize x^2, (x - 1)^2", "min x\nmax x +"]);
}

#[test]
fn each_bay_format_is_a_bay() {
    assert_all(
        Kind::Bay,
        &[
            "3",
            "# minimize moves\n3 5\n2 3 1 # left\n3 2 4 5\n0\n",
            "Label : tiny.bay\r\nWidth : 3\r\nHeight :",
            "Name: tiny\nDescription: minimize the variables\n\nTiers: 4\nStacks: 3\nStack 0: 2    0\n",
            "\u{feff};;\r;5;\r1;4;\r3;2;\r",
            "Bay 7, for Monday\nA,B,C\n\"1\",\"4\",\"\"\n3,2,0\n",
            "0\t5\n1\t4\n",
            "1.0E+00,4.0E+00",
        ],
    );
}

#[test]
fn a_nl_file_s_header_counts_its_objectives() {
    let text = include_str!("../../model/tests/nl/fixtures/workshop.nl");
    for (count, kind) in [(0, Kind::Solve), (1, Kind::Optimize), (3, Kind::Pareto)] {
        assert_eq!(Kind::guess(&text.replacen(" 5 3 1", &format!(" 5 3 {count}"), 1)), kind);
    }
    assert_eq!(Kind::guess(&text[..100]), Kind::Optimize);
}
