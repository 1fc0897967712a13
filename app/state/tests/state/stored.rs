//! Stored formats. The fixtures are frozen: a release that cannot read one has broken its users' links and files.

use boxwise_core::{Answer, Kind};
use boxwise_state::Selection;
use boxwise_state::route::Route;
use boxwise_state::stored::{Draft, Link, ResultFile, RunRecord, Venue, View};

use crate::{CAMEL, job, record};

const RESULT: &str = include_str!("fixtures/result-1.json");
const LINK: &str = include_str!("fixtures/link-1.txt");

fn check_first_view(view: &View) {
    assert_eq!(
        (view.title.as_str(), view.cursor, view.selection),
        ("Root of two", Some(2.0), Some(Selection::Node(1)))
    );
    assert_eq!((view.boxes.axes, view.boxes.equal_scales), ([1, 0], true));
    assert_eq!((view.boxes.window.unwrap().y, view.tree.unwrap().x), ([2.0, -2.0], [0.25, 0.75]));
}

#[test]
fn a_result_file_of_format_1_opens() {
    let file = ResultFile::read(RESULT).unwrap();
    assert_eq!((file.job.kind, file.job.settings.eps_min), (Kind::Solve, Some(1e-4)));
    assert!(matches!(&file.outcome.as_ref().unwrap().answer, Answer::Solve(answer) if answer.boxes.len() == 2));
    check_first_view(&file.view);
}

#[test]
fn a_link_of_format_1_opens_even_at_the_end_of_a_sentence() {
    for payload in [LINK.trim().to_owned(), format!("{}).", LINK.trim())] {
        let link = Link::decode(&payload).unwrap();
        assert_eq!(link.job, ResultFile::read(RESULT).unwrap().job);
        check_first_view(&link.view);
    }
}

#[test]
fn a_draft_and_a_run_of_format_1_open() {
    let draft = Draft::read(include_str!("fixtures/draft-1.json")).unwrap();
    assert_eq!((draft.title.as_str(), draft.venue, draft.job.kind), ("Root of two", Venue::Server, Kind::Solve));
    assert_eq!(Draft::read(&draft.write()), Ok(draft));
    let run = RunRecord::read(include_str!("fixtures/run-1.json")).unwrap();
    assert_eq!((run.token.as_str(), run.started), ("an-example-token", 1_797_000_000.5));
    assert_eq!(RunRecord::read(&run.write()), Ok(run));
}

#[test]
fn what_is_written_reads_back_to_the_bit() {
    let mut job = job(CAMEL, &["hc4"]);
    job.settings.max_nodes = Some(0);
    let view = View {
        title: "Szegö \"≤\"".into(),
        cursor: Some(0.1 + 0.2),
        selection: Some(Selection::Best),
        ..View::default()
    };
    let file = ResultFile { outcome: record(&job).outcome, job: job.clone(), view: view.clone() };
    assert!(file.write().contains("\"-inf\""));
    assert_eq!(ResultFile::read(&file.write()), Ok(file));
    let link = Link { job, view };
    assert_eq!(Link::decode(&link.encode()), Ok(link));
}

#[test]
fn what_cannot_be_read_says_why() {
    let payload = LINK.trim();
    assert!((0..payload.len() - 2).all(|end| Link::decode(&payload[..end]).unwrap_err().contains("cut short")));
    assert!(Link::decode(&payload.replacen('1', "7", 1)).unwrap_err().contains("format 7"));
    let huge = Link { job: job(&" ".repeat(33 << 20), &[]), view: View::default() };
    assert!(Link::decode(&huge.encode()).unwrap_err().contains("limit of 32 MB"));

    assert!(
        ResultFile::read(&RESULT.replacen("\"version\": 1", "\"version\": 7", 1)).unwrap_err().contains("format 7")
    );
    assert!(ResultFile::read(&RESULT[..90]).unwrap_err().contains("not valid JSON"));
    assert!(ResultFile::read(r#"{"kind": "solve", "boxes": []}"#).unwrap_err().contains("holds no model"));
}

#[test]
fn a_bare_job_opens_and_a_damaged_view_does_not_stop_a_result() {
    assert_eq!(ResultFile::read(r#"{"kind": "solve", "input": "x"}"#).unwrap().job.input, "x");
    let file = ResultFile::read(&RESULT.replace("\"node\": 1 }", "\"node\": \"one\" }")).unwrap();
    assert_eq!((file.view, file.outcome.is_some()), (View::default(), true));
}

#[test]
fn addresses_name_their_routes() {
    let id = || "a-B_9".to_owned();
    for route in [
        Route::Home,
        Route::Example(id()),
        Route::Draft(id()),
        Route::Run(id()),
        Route::Link(id()),
        Route::Job("1.x".into()),
        Route::Lab("linear/1.x".into()),
    ] {
        let address = route.address();
        let (path, fragment) = address.split_at(address.find('#').unwrap_or(address.len()));
        assert_eq!(Route::parse(path, fragment), route);
    }
    assert_eq!(Route::parse("", "#/run/../links"), Route::Home);
}
