//! Filling the bench: from the address bar, from a starter, or from a file.

use boxwise_core::model::nl::is_nl;
use boxwise_core::{Job, Kind, Outcome, Settings};
use boxwise_state::examples::Group;
use boxwise_state::lesson::Lesson;
use boxwise_state::route::Route;
use boxwise_state::stored::{Draft, Link, ResultFile, RunRecord, Venue, View};
use boxwise_state::{Phase, Source, Stored};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{File, FileList};

use super::files::{self, text_among};
use super::{Bench, Page};
use crate::api::{self, Problem};
use crate::{browser, host, lesson};

/// What a route stands for, once it has been fetched.
enum Content {
    Example(Job, View),
    Draft(String, Box<Draft>, String),
    Run(String, Job),
    Link(Box<api::StoredLink>),
    Job(Link),
    Lab(String),
    Lesson(Box<lesson::Open>, usize),
}

fn explain(what: &str, problem: Problem) -> String {
    match problem.status {
        404 => format!("This server has no such {what}. Check the address, and that it is the server that made it."),
        api::NO_SERVER => format!("{} A {what} opens only on the Boxwise that made it.", problem.detail),
        _ => format!("{} Reload the page to try again.", problem.detail),
    }
}

/// The gallery's index.
pub async fn gallery() -> Result<Vec<Group>, String> {
    let index = api::example_file("index.json").await.map_err(|problem| explain("gallery", problem))?;
    serde_json::from_str(&index).map_err(|error| format!("The gallery's index is damaged: {error}."))
}

async fn fetch(route: Route) -> Result<Option<Content>, String> {
    Ok(Some(match route {
        Route::Home => return Ok(None),
        Route::Example(id) => {
            let groups = gallery().await?;
            let mut all =
                groups.iter().flat_map(|group| group.examples.iter().map(move |example| (group.kind, example)));
            let (kind, example) = all.find(|(_, example)| example.id() == id).ok_or("There is no such example.")?;
            let input = api::example_file(&example.file).await.map_err(|problem| explain("example", problem))?;
            Content::Example(example.job(kind, input), example.view())
        }
        Route::Draft(id) => {
            let missing =
                "This draft is not in this browser. Drafts stay where they were written: use Share to send one.";
            let text = browser::load(&format!("{}{id}", Draft::PREFIX)).ok_or(missing)?;
            Content::Draft(id, Box::new(Draft::read(&text)?), text)
        }
        Route::Run(id) => {
            let job = api::job_of(&id).await.map_err(|problem| explain("run", problem))?;
            Content::Run(id, job)
        }
        Route::Link(id) => Content::Link(Box::new(api::link(&id).await.map_err(|problem| explain("link", problem))?)),
        Route::Job(payload) => Content::Job(Link::decode(&payload)?),
        Route::Lab(path) => Content::Lab(path),
        Route::Lesson(key, step) => Content::Lesson(Box::new(lesson::fetch(key).await?), step - 1),
    }))
}

fn titled(title: &str) -> View {
    View { title: title.to_owned(), ..View::default() }
}

impl Bench {
    /// Opens whatever the address bar names.
    pub fn open_address(self) {
        self.detach();
        self.course.close();
        self.page.set(Page::Loading);
        let epoch = self.epoch();
        spawn_local(async move {
            match fetch(browser::route()).await {
                _ if self.epoch() != epoch => {}
                Ok(Some(content)) => self.open(content).await,
                Ok(None) => self.page.set(Page::Home),
                Err(message) => self.page.set(Page::Missing(message)),
            }
        });
    }

    async fn open(self, content: Content) {
        match content {
            Content::Example(job, view) | Content::Job(Link { job, view }) => self.open_link(Link { job, view }),
            Content::Link(link) if link.view.comparison.is_some() => {
                self.open_link(Link { job: link.job, view: link.view });
            }
            Content::Lab(path) => self.page.set(Page::Lab(path)),
            Content::Lesson(open, step) => lesson::begin(self, *open, step),
            Content::Draft(id, draft, text) => {
                let Draft { title, job, venue, run, .. } = *draft;
                self.load(job, titled(&title));
                self.venue.set(if host::has_server() { venue } else { Venue::Browser });
                self.backstage.write_value().draft = Some((id, text));
                let epoch = self.epoch();
                if let Some(run) = run
                    && let Ok(job) = api::job_of(&run).await
                    && self.epoch() == epoch
                {
                    self.subject.set(job);
                    self.attach(run);
                }
            }
            Content::Run(id, job) => {
                let record = browser::load(&format!("{}{id}", RunRecord::PREFIX));
                let title = record.and_then(|text| RunRecord::read(&text).ok()).map(|record| record.title);
                self.load(job, titled(&title.unwrap_or_default()));
                self.venue.set(Venue::Server);
                self.attach(id);
            }
            Content::Link(link) => {
                let api::StoredLink { job, outcome, provenance, run, view } = *link;
                self.load(job, view);
                let source = if provenance.as_deref() == Some("server") { Source::Server } else { Source::Uploaded };
                self.show_stored(outcome, source, run);
            }
        }
    }

    /// Shows a lesson's job in a view. With `may_keep`, a finished run of that job stays, and this says whether it did.
    pub fn set_up(self, job: &Job, view: View, may_keep: bool) -> bool {
        let is_same = [self.job, self.subject].iter().all(|own| *own.read_untracked() == *job);
        // A front may have been steered since.
        let is_kept = may_keep && is_same && self.phase.get_untracked() == Phase::Finished && job.kind != Kind::Pareto;
        if is_kept {
            self.playing.set(false);
            self.restore(view);
        } else {
            self.place(job.clone(), view);
            self.venue.set(Venue::Browser);
            self.run_here(job.clone(), false);
        }
        is_kept
    }

    pub(super) fn load(self, job: Job, view: View) {
        self.course.close();
        self.place(job, view);
    }

    fn place(self, job: Job, mut view: View) {
        self.detach();
        if view.title.is_empty() {
            view.title = job.name.clone().unwrap_or_else(|| "Untitled".to_owned());
        }
        self.backstage.write_value().draft = None;
        self.notice.set(None);
        self.stored.set(None);
        self.restore(view);
        self.subject.set(job.clone());
        self.job.set(job);
        self.page.set(Page::Workbench);
    }

    /// Shows the result that came with the loaded job, and gets its trace from the server or from a re-run.
    fn show_stored(self, outcome: Option<Outcome>, source: Source, run: Option<String>) {
        let job = self.job.get_untracked();
        let Some(outcome) = outcome else { return self.run_here(job, false) };
        let stored = Stored { outcome, source, shown: true };
        match run {
            Some(run) => self.attach(run),
            None if stored.is_quick() => self.run_here(stored.retracing(&job), false),
            None => {}
        }
        self.stored.set(Some(stored));
    }

    /// Loads a job as a new draft, with an entry of its own in the history.
    fn load_draft(self, job: Job, view: View) {
        browser::set_route(&Route::Home, true);
        self.load(job, view);
        self.adopt_twin();
        self.save_draft();
    }

    /// Starts a draft from a file of `assets/examples`.
    pub fn open_starter(self, kind: Kind, file: &'static str) {
        spawn_local(async move {
            match api::example_file(file).await {
                Ok(input) => {
                    self.load_draft(Job { kind, input, name: None, settings: Settings::default() }, View::default())
                }
                Err(problem) => self.notice.set(Some(problem.detail)),
            }
        });
    }

    /// Opens a model or a bay and runs it, or opens a saved result or a lesson. If that fails, the bench stays as it
    /// is. Of several files the first is opened, and the others may name its variables and constraints.
    pub fn open_files(self, list: &FileList) {
        let all = files::listed(list);
        spawn_local(async move {
            let Some(file) = all.iter().find(|file| files::naming(file).is_none()).or(all.first()) else { return };
            if let Err(cause) = self.read_file(file, &all).await {
                self.notice.set(Some(format!("{} was not opened. {cause}", file.name())));
            }
        });
    }

    async fn read_file(self, file: &File, all: &[File]) -> Result<(), String> {
        if files::naming(file).is_some() {
            let job = self.job.get_untracked();
            if self.page.get_untracked() != Page::Workbench || !is_nl(&job.input) {
                return Err("It names the parts of a .nl file: open the two together.".to_owned());
            }
            let input = files::named(job.input, &all.iter().collect::<Vec<_>>()).await?;
            self.edit(|job| job.input = input);
            self.run();
            return Ok(());
        }
        let input = text_among(file, all).await?;
        if Lesson::is_lesson(&input) {
            lesson::open_text(self, &input).await?;
        } else if ResultFile::is_json(&input) {
            let ResultFile { job, outcome, view } = ResultFile::read(&input)?;
            self.load_draft(job, view);
            self.show_stored(outcome, Source::File, None);
        } else {
            let job = Job { kind: Kind::guess(&input), input, name: Some(file.name()), settings: Settings::default() };
            self.load_draft(job, View::default());
            self.run();
        }
        Ok(())
    }
}
