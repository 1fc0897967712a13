//! Opening what the user asks for: the address in the bar, a starter, or files.

use boxwise_core::model::nl::is_nl;
use boxwise_core::{Job, Kind, Settings};
use boxwise_state::Source;
use boxwise_state::lesson::Lesson;
use boxwise_state::route::Route;
use boxwise_state::stored::{Draft, Link, ResultFile, View};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::Page;
use super::table::FEATURES;
use crate::platform::api::{self, explain};
use crate::platform::{browser, files};
use crate::widgets::notice;
use crate::workbench::feature::BeginLesson;
use crate::workbench::{Mode, Workbench};

/// What a route stands for, once it has been fetched.
enum Content {
    /// A page without a job.
    Page(Page),
    Job(Box<Link>),
    /// A draft's id, the draft, and its text as it is stored.
    Draft(String, Box<Draft>, String),
    /// A run's id, and its job.
    Run(String, Box<Job>),
    ShortLink(Box<api::StoredLink>),
    /// A lesson, and a step counted from 0.
    Lesson(BeginLesson, usize),
}

async fn fetch(route: Route) -> Result<Content, String> {
    let content = match route {
        Route::Home => Content::Page(Page::Home),
        Route::Example(id) => {
            let groups = api::gallery().await?;
            let mut all =
                groups.iter().flat_map(|group| group.examples.iter().map(move |example| (group.kind, example)));
            let (kind, example) = all.find(|(_, example)| example.id() == id).ok_or("There is no such example.")?;
            let input = api::example_file(&example.file).await.map_err(|problem| explain("example", problem))?;
            Content::Job(Box::new(Link { job: example.job(kind, input), view: example.view() }))
        }
        Route::Draft(id) => {
            let missing =
                "This draft is not in this browser. Drafts stay where they were written: use Share to send one.";
            let text = browser::load(&format!("{}{id}", Draft::PREFIX)).ok_or(missing)?;
            Content::Draft(id, Box::new(Draft::read(&text)?), text)
        }
        Route::Run(id) => {
            let job = api::job_of(&id).await.map_err(|problem| explain("run", problem))?;
            Content::Run(id, Box::new(job))
        }
        Route::Link(id) => match api::link(&id).await.map_err(|problem| explain("link", problem))? {
            link if link.view.comparison.is_some() => Content::Job(Box::new(Link { job: link.job, view: link.view })),
            link => Content::ShortLink(Box::new(link)),
        },
        Route::Job(payload) => Content::Job(Box::new(Link::decode(&payload)?)),
        Route::Lab(path) => FEATURES.labs.load().await.map(|_| Content::Page(Page::Lab(path)))?,
        Route::Lesson(key, step) => Content::Lesson((FEATURES.lessons.load().await?.fetch)(key).await?, step - 1),
    };
    Ok(content)
}

/// Opens whatever the address bar names. `page` is what the window shows if that is no job.
pub fn address(workbench: Workbench, page: RwSignal<Page>) {
    workbench.close();
    page.set(Page::Loading);
    let epoch = workbench.epoch();
    spawn_local(async move {
        match fetch(browser::route()).await {
            _ if workbench.epoch() != epoch => {}
            Err(cause) => page.set(Page::Missing(cause)),
            Ok(Content::Page(other)) => page.set(other),
            Ok(Content::Job(link)) => workbench.open_link(*link),
            Ok(Content::Draft(id, draft, text)) => workbench.open_draft(id, *draft, text).await,
            Ok(Content::Run(id, job)) => workbench.open_run(id, *job),
            Ok(Content::Lesson(begin, step)) => begin(workbench, step),
            Ok(Content::ShortLink(link)) => {
                let api::StoredLink { job, outcome, provenance, run, view } = *link;
                let source = if provenance.as_deref() == Some("server") { Source::Server } else { Source::Uploaded };
                workbench.load(job, view);
                workbench.show_stored(outcome, source, run);
            }
        }
    });
}

/// Starts a draft from a file of `assets/examples`.
pub fn starter(workbench: Workbench, kind: Kind, file: String) {
    spawn_local(async move {
        match api::example_file(&file).await {
            Ok(input) => {
                workbench
                    .open_as_draft(Job { kind, input, name: None, settings: Settings::default() }, View::default());
            }
            Err(problem) => notice::show(problem.detail),
        }
    });
}

/// Opens a model or a bay and runs it, or opens a saved result or a lesson. If that fails, the workbench stays as it
/// is. Of several files the first is opened, and the others may name its variables and constraints.
pub fn files(workbench: Workbench, all: Vec<File>) {
    spawn_local(async move {
        let Some(file) = all.iter().find(|file| files::naming(file).is_none()).or(all.first()) else { return };
        if let Err(cause) = read_file(workbench, file, &all).await {
            notice::show(format!("{} was not opened. {cause}", file.name()));
        }
    });
}

async fn read_file(workbench: Workbench, file: &File, all: &[File]) -> Result<(), String> {
    if files::naming(file).is_some() {
        return add_names(workbench, all).await;
    }
    let input = files::text_among(file, all).await?;
    if Lesson::is_lesson(&input) {
        (FEATURES.lessons.load().await?.open_text)(workbench, input).await?;
    } else if ResultFile::is_json(&input) {
        let ResultFile { job, outcome, view } = ResultFile::read(&input)?;
        workbench.open_as_draft(job, view);
        workbench.show_stored(outcome, Source::File, None);
    } else {
        workbench.open_as_draft(files::job(file, input).await?, View::default());
        workbench.run();
    }
    Ok(())
}

/// Gives the open `.nl` model the names in `.col` and `.row` files.
async fn add_names(workbench: Workbench, all: &[File]) -> Result<(), String> {
    let job = workbench.job().get_untracked();
    if !matches!(untrack(|| workbench.mode()), Mode::Solve | Mode::ByHand) || !is_nl(&job.input) {
        return Err("It names the parts of a .nl file: open the two together.".to_owned());
    }
    let input = files::named(job.input, &all.iter().collect::<Vec<_>>()).await?;
    workbench.edit(|job| job.input = input);
    workbench.run();
    Ok(())
}
