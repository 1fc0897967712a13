//! The lab of linear systems.

use boxwise_core::Interval;
use boxwise_core::question::Contest;
use boxwise_core::search::registry::PRECONDITIONERS;
use boxwise_state::labs::{LinearLab, Trial};
use boxwise_state::stored::Lab;
use boxwise_state::viewport::Frame;
use proptest::array::{uniform3, uniform4};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{SIZE, ask, check_figure, preset, presets, seeded};

/// A system whose rows each end with their entry of `b`.
fn system<const N: usize>(rows: &[[&str; N]], side: &str) -> LinearLab {
    LinearLab {
        a: rows.iter().map(|row| row[..N - 1].iter().map(|&entry| entry.to_owned()).collect()).collect(),
        b: rows.iter().map(|row| row[N - 1].to_owned()).collect(),
        bounds: vec![side.to_owned(); N - 1],
        ..LinearLab::default()
    }
}

fn contest(lab: &LinearLab) -> Contest {
    ask(&lab.question()).unwrap_or_else(|error| panic!("{lab:?}: {error:?}"))
}

#[test]
fn the_hull_of_barth_and_nudings_system_is_the_known_one() {
    let found = contest(&system(&[["[2, 4]", "[-2, 1]", "[-2, 2]"], ["[-1, 2]", "[2, 4]", "[-2, 2]"]], "[-20, 20]"));
    assert_eq!(found.is_regular, Some(true));
    for side in found.hull.unwrap() {
        assert!(side.contains(-4.0) && side.contains(4.0) && side.width() < 8.0 + 1e-6, "{side:?}");
    }
}

#[test]
fn the_inverse_solves_a_system_in_which_an_unknown_has_one_row_alone() {
    let inverse = PRECONDITIONERS.iter().position(|method| method.name == "inverse").unwrap();
    for rows in [[["2", "1", "4"], ["0", "1", "2"]], [["2", "0", "2"], ["0", "3", "6 +/- 1e-12"]]] {
        let bounds = contest(&system(&rows, "[-9, 9]")).entrants.swap_remove(inverse).bounds.unwrap();
        assert!(bounds.iter().zip([1.0, 2.0]).all(|(side, at)| side.contains(at) && side.width() < 1e-9), "{bounds:?}");
    }
}

/// An interval of whole numbers, by its lower bound and its width.
type Whole = (i32, i32);

fn whole() -> impl Strategy<Value = Whole> {
    (-5..5, prop_oneof![Just(0), 0..4])
}

fn text((lo, width): Whole) -> String {
    format!("[{lo}, {}]", lo + width)
}

fn contest_of(rows: &[[Whole; 3]], side: Whole) -> Contest {
    let rows: Vec<[String; 3]> = rows.iter().map(|row| row.map(text)).collect();
    contest(&system(&rows.iter().map(|row| row.each_ref().map(String::as_str)).collect::<Vec<_>>(), &text(side)))
}

/// The corners of the solutions in each quadrant, found in whole numbers by crossing every two of their limits.
fn corners(rows: &[[Whole; 3]], (from, width): Whole) -> Vec<[f64; 2]> {
    let mut corners = Vec::new();
    for [sx, sy] in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
        // Each says that a·x + b·y <= c.
        let mut limits = vec![[-sx, 0, 0], [0, -sy, 0], [-1, 0, -from], [0, -1, -from]];
        limits.extend([[1, 0, from + width], [0, 1, from + width]]);
        let end = |(lo, width): Whole, sign: i32| if sign > 0 { lo } else { lo + width };
        for &[a, b, c] in rows {
            limits.extend([[end(a, sx), end(b, sy), end(c, -1)], [-end(a, -sx), -end(b, -sy), -end(c, 1)]]);
        }
        for ([a, b, e], [c, d, f]) in limits.iter().flat_map(|one| limits.iter().map(move |other| (one, other))) {
            let (x, y, below) = (e * d - b * f, a * f - e * c, a * d - b * c);
            if below > 0 && limits.iter().all(|[a, b, c]| a * x + b * y <= c * below) {
                corners.push([x, y].map(|above| f64::from(above) / f64::from(below)));
            }
        }
    }
    corners
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_box_loses_a_solution_and_the_hull_is_tight(rows in vec(uniform3(whole()), 1..4), side in (-9..2, 0..18)) {
        let (found, corners) = (contest_of(&rows, side), corners(&rows, side));
        prop_assert_eq!(found.hull.is_none(), corners.is_empty());
        for axis in 0..2 {
            let exact = corners.iter().fold(Interval::EMPTY, |all, corner| all.hull(Interval::point(corner[axis])));
            for bounds in found.entrants.iter().map(|entrant| &entrant.bounds).chain([&found.hull]) {
                prop_assert!(corners.iter().all(|at| bounds.as_ref().is_some_and(|all| all[axis].contains(at[axis]))));
            }
            prop_assert!(found.hull.iter().all(|hull| hull[axis].width() < exact.width() + 1e-6), "{:?}", found.hull);
        }
    }

    /// A determinant is linear in each entry, so its extremes are at the ends.
    #[test]
    fn a_matrix_is_called_regular_just_if_its_determinant_keeps_its_sign(entries in uniform4(whole())) {
        let determinant = |ends: i32| {
            let [a, b, c, d] = std::array::from_fn(|at| entries[at].0 + entries[at].1 * (ends >> at & 1));
            a * d - b * c
        };
        let [a, b, c, d] = entries;
        let found = contest_of(&[[a, b, (0, 0)], [c, d, (0, 0)]], (0, 0));
        prop_assert_eq!(found.is_regular, Some((0..16).all(|ends| determinant(ends) * determinant(0) > 0)));
    }
}

#[test]
fn the_presets_show_what_they_promise() {
    for (title, promises) in [
        ("Two thick lines", &["times the perimeter", "Every matrix in A has an inverse"][..]),
        ("A star", &["times the perimeter", "None reaches the hull"]),
        ("Plain numbers", &["16 at the start, 16 after Gauss-Seidel, and 0 in", "reaches the hull"]),
        ("Nearly parallel", &["the optimal one, the exact hull"]),
        ("Singular within A", &["A holds a singular matrix"]),
        ("No solution", &["no solution lies in this box", "is one of them"]),
        ("More unknowns than equations", &["LP opt reaches the hull", "more unknowns than equations"]),
    ] {
        let Lab::Linear(lab) = preset(title) else { panic!("{title}") };
        let words = Trial { lab: &lab, found: &contest(&lab) }.words();
        let words = format!("{} {}", words.claim, words.detail);
        assert!(promises.iter().all(|promise| words.contains(promise)), "{title}: {words}");
    }
    let Lab::Linear(lab) = preset("More unknowns than equations") else { panic!() };
    let lines = Trial { lab: &lab, found: &contest(&lab) }.listing().lines;
    let optimal = lines.iter().filter(|line| line.cells[0] == "optimal").filter_map(|line| line.method);
    assert_eq!(optimal.map(|[name, _]| name).collect::<Vec<_>>(), ["lp-opt"]);
}

#[test]
fn any_system_is_drawn_and_worded_with_any_preconditioner() {
    let mut wide = LinearLab::default();
    wide.resize([8, 8]);
    let odd = [
        system(&[["0", "0", "0"]], "[-1, 1]"),
        system(&[["0", "0", "1"], ["[-1, 1]", "[-1, 1]", "0"]], "0"),
        system(&[["9e29", "1e-300", "1"], ["1", "[-1e29, 1e29]", "1e29"]], "[-1e29, 1e29]"),
        system(&[["1", "1", "2"], ["1", "-1", "0"], ["0.1", "0.2", "0.3"]], "[0, 5]"),
        wide,
    ];
    let own =
        presets().into_iter().filter_map(|preset| if let Lab::Linear(lab) = preset.lab { Some(lab) } else { None });
    for mut lab in own.chain(odd) {
        let found = contest(&lab);
        for method in PRECONDITIONERS {
            lab.method = method.name.to_owned();
            let (trial, subject) = (Trial { lab: &lab, found: &found }, format!("{lab:?}"));
            check_figure(&trial.plane(&Frame::new(trial.window(), SIZE, true), true), &subject);
            check_figure(&trial.bars(SIZE), &subject);
            assert!(!format!("{:?} {:?}", trial.words(), trial.matrices()).contains("NaN"), "{subject}");
            for csv in [trial.csv(), trial.matrices_csv()] {
                let commas: Vec<usize> = csv.lines().map(|line| line.matches(',').count()).collect();
                assert!(commas.iter().all(|&count| count == commas[0]), "{csv}");
            }
        }
    }
}

#[test]
fn a_bad_entry_is_named_and_placed() {
    for (place, text, message) in [
        ([0, 1], " ", "row 1, column 2 of A is blank"),
        ([1, 0], "two", "row 2, column 1 of A cannot be read"),
        ([1, 2], "[3, 1]", "row 2 of b holds no number"),
        ([0, 2], "2 +/- -1", "row 1 of b holds no number"),
        ([2, 1], "[0, oo]", "the range of x2 is unbounded, or beyond ±1e30"),
    ] {
        let mut lab = LinearLab::default();
        *lab.entry(place).unwrap() = text.to_owned();
        let error = ask(&lab.question()).unwrap_err();
        assert_eq!(error.message, message);
        assert_eq!(error.place.map(|at| [at.line as usize - 1, at.column as usize - 1]), Some(place));
    }
}

#[test]
fn a_new_size_keeps_the_entries_that_fit() {
    let mut lab = system(&[["1", "2", "5"], ["3", "4", "6"]], "[0, 9]");
    lab.resize([3, 3]);
    assert_eq!(lab.a, [["1", "2", "0"], ["3", "4", "0"], ["0", "0", "1"]]);
    lab.resize([1, 2]);
    assert_eq!(lab, system(&[["1", "2", "5"]], "[0, 9]"));
}
