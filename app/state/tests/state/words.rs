//! The answer in words claims what is proved and no more, with bounds rounded outward.

use boxwise_core::{Interval, Job};
use boxwise_state::numbers::{about, count, duration, interval, percent};
use boxwise_state::search::report::csv;
use boxwise_state::search::words;
use boxwise_state::{Recording, Source, Stored, Tone, Words};

use crate::{CAMEL, CIRCLES, Solved, WAVE, job, record};

fn words(job: &Job) -> Words {
    let solved = Solved::new(job);
    words::answer(solved.recording.outcome.as_ref().unwrap(), &solved.model, &job.settings).unwrap()
}

fn headline(job: &Job) -> (Tone, String) {
    let words = words(job);
    (words.tone, format!("{}: {}", words.lead, words.claim))
}

#[test]
fn each_way_to_end_has_its_sentence() {
    for (model, tone, start) in [
        ("constraints x^2 = 2;", Tone::Proved, "Proved: exactly 2 solutions."),
        ("constraints x^2 = -1;", Tone::Proved, "Proved: there is no solution."),
        ("constraints x*sin(x)*(x - 1) = 0;", Tone::Partial, "Proved: at least 1 solution."),
        ("constraints x^2 <= 2;", Tone::Proved, "Proved: all solutions lie in"),
        ("maximize 1 - x^2;", Tone::Proved, "Proved: the maximum lies in ["),
        ("minimize x; constraints x^2 <= -1;", Tone::Proved, "Proved: no point satisfies the constraints."),
    ] {
        let (found, text) = headline(&job(&format!("variables x in [-2, 3]; {model}"), &[]));
        assert!(found == tone && text.starts_with(start), "{model}: {text}");
    }
}

#[test]
fn a_run_cut_short_is_never_called_proved() {
    for input in [WAVE, CAMEL] {
        let mut job = job(input, &["hc4"]);
        job.settings.max_nodes = Some(3);
        let (tone, text) = headline(&job);
        assert!(tone == Tone::Partial && text.starts_with("So far: "), "{text}");
    }
}

#[test]
fn what_is_assumed_is_said() {
    let mut relaxed = job("variables x in [0, 2]; y in [0, 2]; minimize x + y; constraints x*y = 1; end", &[]);
    assert!(words(&relaxed).detail.contains("equations met to within the automatic slack"));
    relaxed.settings.eps_h = Some(1e-8);
    assert!(words(&relaxed).detail.contains("equations met to within 1e−8"));
    let mut bounded = job("variables x in [0, 2]; minimize x;", &[]);
    bounded.settings.initial_loup = Some(-5.0);
    let Words { claim, detail, .. } = words(&bounded);
    assert!(format!("{claim} {detail}").contains("better than"), "{claim} {detail}");
}

#[test]
fn a_stored_result_is_trusted_only_once_it_is_reproduced() {
    let mut stopped = job(WAVE, &["hc4", "newton"]);
    stopped.settings.max_nodes = Some(9);
    let stored = Stored { outcome: record(&stopped).outcome.unwrap(), source: Source::Uploaded, shown: true };
    assert!(!stored.is_trusted(&Recording::default()));
    assert!(stored.label(&Recording::default()).contains("not checked by the server"));
    assert!(stored.is_trusted(&record(&stored.retracing(&job(WAVE, &["hc4", "newton"])))));

    let other = record(&job(CIRCLES, &[]));
    assert!(!stored.is_trusted(&other) && stored.label(&other).contains("a different answer"));
}

#[test]
fn numbers_are_rounded_outward_and_written_for_people() {
    assert_eq!(interval(Interval::new(-1.0 / 3.0, 2.0 / 3.0), 3), "[−0.334, 0.667]");
    assert_eq!(interval(Interval::new(0.1, f64::INFINITY), 3), "[0.1, ∞]");
    assert_eq!([about(-0.0, 3), about(1234.5678, 6), about(-2.5e-9, 2)], ["0", "1234.57", "−2.5e−9"]);
    assert_eq!([count(7), count(1_002_030)], ["7", "1,002,030"]);
    assert_eq!([0.0004, 0.25, 61.5].map(duration), ["0.4 ms", "250 ms", "1 min 1 s"]);
    assert_eq!([0.001, 0.5, 0.999].map(percent), ["< 1%", "50%", "> 99%"]);
}

#[test]
fn csv_keeps_every_bit_and_runs_no_formula() {
    let boxwise_core::Answer::Solve(mut answer) = record(&job(CIRCLES, &[])).outcome.unwrap().answer else { panic!() };
    answer.variables[1] = "=1+\"2\"".into();
    let csv = csv(&answer);
    let (head, row) = (csv.lines().next().unwrap(), csv.lines().nth(1).unwrap());
    assert_eq!(head, r#"verdict,"x lower","x upper","'=1+""2"" lower","'=1+""2"" upper""#);
    assert_eq!(row.split(',').nth(1).unwrap().parse(), Ok(answer.boxes[0].bounds[0].lo()));
}

#[test]
fn the_words_guess_at_a_cause_only_if_the_solver_gives_none() {
    let double_root = job("variables x in [0, 3]; constraints (sin(x) - 1)^2 = 0; end", &["hc4", "newton"]);
    let Solved { model, recording } = Solved::new(&double_root);
    let mut outcome = recording.outcome.unwrap();
    let mut detail = |warnings: &[&str]| {
        outcome.warnings = warnings.iter().map(|&warning| warning.to_owned()).collect();
        words::answer(&outcome, &model, &double_root.settings).unwrap().detail
    };
    assert!(detail(&[]).contains("A multiple root looks like this"));
    assert_eq!(detail(&["A box is undecided at a pole."]), "The rest of the domain is proved to hold none.");
}

#[test]
fn a_warning_names_settings_as_the_page_does() {
    let relabelled = boxwise_state::labels::relabelled;
    assert_eq!(relabelled("Raise rel-eps-f, or use --rigor."), "Raise “Relative gap”, or use “Exact equations”.");
    assert_eq!(relabelled("Bound `rigor`, then set eps-h"), "Bound `rigor`, then set “Slack in equations”");
    assert_eq!(relabelled("It is rigorous, for x_rigor ≤ 1."), "It is rigorous, for x_rigor ≤ 1.");
}
