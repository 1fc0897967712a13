//! Lessons: the format, its errors, the judging of guesses, and the lessons that come with Boxwise.

use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use boxwise_core::question::{Enclose, Question};
use boxwise_core::{Enclosures, InputError, Job, Run};
use boxwise_state::lesson::{Block, Form, Guess, Lesson, Script, Solver};
use boxwise_state::route::Route;
use boxwise_state::stored::Lab;
use boxwise_state::{Recording, Selection};

const FIXTURE: &str = include_str!("fixtures/lesson-1.txt");

struct Native;

impl Solver for Native {
    async fn record(&self, job: &Job) -> Result<Rc<Recording>, InputError> {
        Run::new(job).map(|_| Rc::new(crate::record(job)))
    }

    async fn enclose(&self, question: Enclose) -> Result<Enclosures, InputError> {
        question.answer()
    }
}

fn script(lesson: &Lesson, step: usize) -> Result<Script, String> {
    match pin!(lesson.script(step, &Native)).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(script) => script,
        Poll::Pending => unreachable!("the native solver waits for nothing"),
    }
}

fn scripts(text: &str) -> Result<Vec<Script>, String> {
    let lesson = Lesson::read(text)?;
    (0..lesson.steps.len()).map(|step| script(&lesson, step)).collect()
}

fn plain(blocks: &[Block]) -> String {
    let text = |block: &Block| block.spans.iter().map(|span| span.text.as_str()).collect::<String>();
    blocks.iter().map(text).collect::<Vec<_>>().join(" | ")
}

/// A lesson of one step on x in [1, 3], whose own lines begin at line 7.
fn step(lines: &str) -> String {
    format!("@lesson 1\n# Title\n```\nvariables x in [1, 3]; constraints x^2 = 2; end\n```\n## One\n{lines}\n")
}

#[test]
fn a_lesson_of_format_1_keeps_its_meaning() {
    let (lesson, scripts) = (Lesson::read(FIXTURE).unwrap(), scripts(FIXTURE).unwrap());
    assert_eq!(lesson.about, "A lesson that uses each directive and each kind of fact.");
    let (opening, revealed) = (lesson.steps[0].setup(false), lesson.steps[0].setup(true));
    assert_eq!((opening.view.cursor, revealed.view.cursor), (Some(0.0), None));
    assert_eq!((revealed.view.selection, &revealed.panels[..]), (Some(Selection::Node(0)), &["boxes", "tree"][..]));
    assert_eq!(lesson.cover(), opening);
    assert_eq!(lesson.jobs[0].settings.contractors, Some(vec!["hc4".into(), "newton".into()]));
    let Some(Lab::Enclosures(lab)) = &lesson.steps[2].setup(true).lab else { panic!("no lab") };
    assert_eq!((lab.function.as_str(), lab.ranges["x"]), ("(x - 1)^2", [0.0, 8.0]));

    let told = |script: &Script| {
        let asked = script.prediction.iter().map(|asked| plain(&asked.text) + " " + &asked.judge(None).answer);
        [plain(&script.opening), asked.collect(), plain(&script.explanation)].join(" > ")
    };
    assert_eq!(
        scripts.iter().map(told).collect::<Vec<_>>(),
        [
            "Text in bold, as code, with a link and a {brace}. | x lies in [0, 4] | its square in [0, 16], or [−12, 20] \
             | width 6\nfrom 0 to 6 > How many solutions? 1 > It is at [1.79, 1.8], with 0 undecided.",
            " > What is left of x? [3, 6] > 70% is gone, and the first call left [3, 6].",
            " > The cost is at least 0, and the middle costs 9. What now? It is split on x > The best x is 1.",
            " > How low can f2 be? 1 > The system had 1 solution.",
            "1 is badly placed. The plan has 1 move: 2 leaves stack 1 for stack 2, a BG move to fill. >  > ",
        ]
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    for text in [format!("\u{feff}{}", FIXTURE.replace('\n', "\r\n")), FIXTURE.replace('\n', "\r")] {
        assert!(Lesson::is_lesson(&text));
        assert_eq!(Lesson::read(&text), Lesson::read(FIXTURE));
    }
}

#[test]
fn an_address_carries_a_lesson() {
    let address = Route::Lesson(Lesson::payload(FIXTURE), 3).address();
    let Route::Lesson(key, 3) = Route::parse("", &format!("{address}).")) else { panic!("{address}") };
    assert_eq!(Lesson::carried(&key), Some(Ok(FIXTURE.to_owned())));
    assert!(Lesson::carried(&key[..40]).unwrap().unwrap_err().contains("cut short"));
    assert_eq!(Lesson::carried("intervals"), None);
}

#[test]
fn a_mistake_is_named_with_its_step_and_line() {
    let in_step = [
        ("@veiw cursor 1", "line 7: there is no @veiw"),
        ("@view boxes.equal true", "line 7: there is no field boxes.equal"),
        ("@view cursor soon", "line 7: cursor cannot be soon"),
        ("@view selection.node 99", "line 6: the run has no node 99"),
        ("@set timeout 1", "line 7: a time limit gives other numbers"),
        ("@set contractors hc5", "line 6: the run fails"),
        ("@view inside.step 1", "line 6: to look inside, set selection.node"),
        ("@lab enclosures.formula x", "line 7: there is no field enclosures.formula"),
        ("@lab linear.b []", "line 6: the lab's a, b and box do not fit"),
        ("@show plot", "line 7: there is no panel plot"),
        ("\nIt has {nodes.", "line 8: a { has no }"),
        ("{node 0 z}", "line 7: in {node 0 z}, this run has no such fact"),
        ("{other: nodes}", "line 7: in {other: nodes}, no run is called other"),
        ("{enclose x by guess}", "line 7: in {enclose x by guess}, there is no method guess"),
        ("@ask number {nodes}\nHow many?", "line 7: this @ask has no @reveal"),
        ("@ask number {node 0 x}\nWhich?\n@reveal", "line 7: {node 0 x} is [1, 3], which is not a number"),
        (
            "@ask choice {solutions}\nHow many?\n- [0] None\n- [> 1] Several\n@reveal",
            "line 7: {solutions} is 1, which fits none",
        ),
        ("```\nvariables x;", "line 7: the input that begins here has no closing"),
        ("```\nvariables x;\nconstraints x = z; end\n```", "line 6: the run fails at line 2 of its input"),
    ];
    let in_file = [
        ("# Title", "Line 1: a lesson begins with the line @lesson 1"),
        ("@lesson 2", "Line 1: this lesson has format 2"),
        ("@lesson 1\n# Title", "Line 2: the lesson has no step"),
        ("@lesson 1\n# Title\n## One", "Step 1 (One), line 3: the step has no input"),
    ];
    let in_step = in_step.map(|(lines, cause)| (step(lines), format!("Step 1 (One), {cause}")));
    for (text, cause) in in_step.into_iter().chain(in_file.map(|(text, cause)| (text.into(), cause.into()))) {
        let error = scripts(&text).unwrap_err();
        assert!(error.starts_with(&cause), "{error}");
    }
}

#[test]
fn a_lesson_that_is_cut_anywhere_is_read_or_refused() {
    let read = FIXTURE.char_indices().filter(|&(end, _)| Lesson::read(&FIXTURE[..end]).is_ok()).count();
    assert!(0 < read && read < FIXTURE.len());
}

#[test]
fn guesses_are_judged_as_people_type_them() {
    let judge = |ask: &str, typed| {
        let asked = scripts(&step(&format!("@ask {ask}\nWell?\n@reveal"))).unwrap().remove(0).prediction.unwrap();
        asked.read(typed).map(|guess| asked.judge(Some(guess))).map(|said| (said.is_right == Some(true), said.remark))
    };
    for typed in ["-1.5", "−1,5", " -3/2 ", "-1.51"] {
        assert!(judge("number {low enclose -x/2}", [typed, ""]).unwrap().0, "{typed}");
    }
    for (ask, typed, is_right) in [
        ("number {solutions}", "1.005", false),
        ("number {high enclose x^2} within 2x", "4.5", true),
        ("number {high enclose x^2} within 2x", "19", false),
        ("number {high enclose x^2} within 10%", "8", false),
        ("number {high enclose x^2} within 1", "8", true),
    ] {
        assert_eq!(judge(ask, [typed, ""]).unwrap().0, is_right, "{ask}: {typed}");
    }
    let square = |typed| judge("interval {enclose x^2}", typed);
    assert_eq!(square(["1", "9"]), Ok((true, String::new())));
    assert_eq!(square(["0", "9"]), Ok((false, "You predicted [0, 9], which contains it but is wider.".into())));
    assert_eq!(square(["2", "9"]), Ok((false, "You predicted [2, 9], which leaves some of it out.".into())));
    assert_eq!(square(["9", "1"]), Err("The smaller end goes first."));
    assert!(square(["one", "9"]).is_err());
}

/// The browser's journey through the lessons checks their answers against values that were worked out by hand.
#[test]
fn every_step_of_the_listed_lessons_runs_and_asks_for_a_prediction() {
    let folder = format!("{}/../../assets/lessons", env!("CARGO_MANIFEST_DIR"));
    let read = |file: &str| std::fs::read_to_string(format!("{folder}/{file}")).unwrap();
    let ids = Lesson::index(&read("index.json")).unwrap();
    assert_eq!(ids.len() + 1, std::fs::read_dir(&folder).unwrap().count());
    for id in ids {
        for script in scripts(&read(&format!("{id}.txt"))).unwrap_or_else(|error| panic!("{id}: {error}")) {
            let asked = script.prediction.unwrap_or_else(|| panic!("{id} has a step without a question"));
            let options = (0..asked.options.len()).map(|option| asked.judge(Some(Guess::Choice(option))).is_right);
            assert_eq!(options.filter(|&is| is == Some(true)).count(), usize::from(asked.form == Form::Choice));
            assert!(!script.opening.is_empty() && !script.explanation.is_empty(), "{id}");
        }
    }
}

#[test]
fn too_many_inputs_or_names_are_refused() {
    let refusal = |rest: String| Lesson::read(&format!("@lesson 1\n# A\n## B\n{rest}")).unwrap_err();
    assert!(refusal("```\nvariables x;\n```\n".repeat(201)).contains("more than 200 inputs"));
    assert!(refusal((0..201).map(|number| format!("@name n{number}\n")).collect()).contains("more than 200 names"));
}
