//! The batch: a table of every strategy on every model, and its performance profile.

use boxwise_core::Job;
use boxwise_core::bench::{Measure, Results};
use boxwise_state::compare::batch::{self, Shown};
use boxwise_state::compare::{Tab, compared, key};
use boxwise_state::numbers::count;
use boxwise_state::sentences;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::CompareState;
use super::strategies::heading;
use crate::platform::{api, files};
use crate::widgets::controls::{Button, file_button, segmented};
use crate::widgets::icon::Icon;
use crate::widgets::notice;
use crate::widgets::panel::{legend, panel, placeholder};
use crate::widgets::plot::Plot;
use crate::widgets::save::csv_tool;

const LABEL: &str = "Performance profile. The table has the same results.";

impl CompareState {
    fn add(self, title: &str, job: Job) -> Result<(), String> {
        let mut added = Ok(());
        self.change(|comparison| added = comparison.add(title, job));
        added
    }

    /// Adds files to the batch, and shows it. Those that cannot be added are named in a notice.
    pub fn add_files(self, all: Vec<File>) {
        untrack(|| self.show(Tab::Batch));
        spawn_local(async move {
            let mut refusals = Vec::new();
            for file in all.iter().filter(|file| files::naming(file).is_none()) {
                let refusal = self.add_file(file, &all).await.err();
                refusals.extend(refusal.map(|cause| format!("{} was not added. {cause}", file.name())));
            }
            let more = (refusals.len() > 1).then(|| format!(" Files left out in all: {}.", refusals.len()));
            notice::set(refusals.first().map(|first| format!("{first}{}", more.unwrap_or_default())));
        });
    }

    async fn add_file(self, file: &File, all: &[File]) -> Result<(), String> {
        let job = files::job(file, files::text_among(file, all).await?).await?;
        let views = (self.workbench.features().kind)(job.kind).views.load().await?;
        if let Some(error) = (views.check)(job.clone()).await.error {
            let place = error.place.map(|place| format!("Line {}: ", place.line)).unwrap_or_default();
            return Err(place + &sentences(&error));
        }
        if job.kind != self.workbench.subject().read_untracked().kind {
            return Err("It is another kind of problem than the one that these strategies are for.".to_owned());
        }
        self.add(&file.name(), job)
    }

    /// Adds the gallery's examples of the comparison's kind.
    async fn add_examples(self) -> Result<(), String> {
        let kind = self.workbench.subject().read_untracked().kind;
        for example in api::gallery().await?.iter().filter(|group| group.kind == kind).flat_map(|g| &g.examples) {
            let input = api::example_file(&example.file).await.map_err(|problem| problem.detail)?;
            if self.workbench.subject().read_untracked().kind == kind {
                self.add(&example.title, example.job(kind, input))?;
            }
        }
        Ok(())
    }
}

/// This half of the page.
pub fn batch(state: CompareState) -> AnyView {
    let workbench = state.workbench;
    let measure = Memo::new(move |_| state.comparison.read().measure);
    let results = Memo::new(move |_| batch::results(&state.comparison.read(), &state.queue.cells.read()));
    let choice = |(own, name): (Measure, &'static str)| {
        let choose = move || state.change(|comparison| comparison.measure = own);
        Button::new(name, choose).hint(own.description()).pressed(move || measure.get() == own)
    };
    let save = csv_tool(Box::new(move || (workbench.file("-batch.csv").get(), batch::csv(&results.read()))));
    let save = save.enabled(move || !results.read().rows.is_empty());
    let tools = vec![
        view! { <span class="aside" role="status">{move || progress(state, results)}</span> }.into_any(),
        segmented("Measure", compared(workbench.kind()).measures.iter().copied().map(choice).collect()),
        save.view(),
    ];
    let plot = Plot::new();
    let profile = vec![
        plot.view(LABEL, move |size| batch::profile(&results.read(), measure.get(), size), String::clone, |_, _| {}),
        placeholder(move || results.read().rows.is_empty().then_some("Press Run to solve the batch on the server.")),
        legend(move || state.titles.get().into_iter().enumerate().map(|(index, title)| key(index, title)).collect()),
    ];
    view! {
        {panel("batch", "Batch", tools, vec![table(state, results, measure), sources(state)])}
        <div class="details">
            {panel("chart", "Performance profile", vec![plot.save_button(workbench.file("-profile"))], profile)}
            <p class="note caveat">
                "The share of the rows on which a strategy is within a factor of the best. Higher is better. \
                 Times are the server’s, and include tracing."
            </p>
        </div>
    }
    .into_any()
}

fn progress(state: CompareState, results: Memo<Results>) -> String {
    if state.queue.is_cut_off.get() {
        return "The server cannot be reached. It keeps the runs; trying again…".to_owned();
    }
    let [done, all] = [results.read().rows.len(), state.comparison.read().batch.len()].map(|n| count(n as u64));
    format!("{done} of {all} done")
}

fn sources(state: CompareState) -> AnyView {
    let examples = move || spawn_local(async move { notice::set(state.add_examples().await.err()) });
    view! {
        <footer>
            {Button::new("Add the examples", examples).icon(Icon::PLUS).view()}
            {file_button("Add files", |button| button.icon(Icon::FOLDER), move |files| state.add_files(files))}
            <p class="note">"Or drop files anywhere on the page."</p>
        </footer>
    }
    .into_any()
}

fn table(state: CompareState, results: Memo<Results>, measure: Memo<Measure>) -> AnyView {
    let columns = Memo::new(move |_| state.titles.read().len());
    let rows = Memo::new(move |_| state.comparison.read().batch.len());
    let head = move || (0..columns.get()).map(|index| view! { <th>{heading(state, index, None)}</th> }).collect_view();
    let total = |(name, meaning, values): (&'static str, &'static str, Vec<String>)| {
        let values = values.into_iter().map(|value| view! { <td>{value}</td> }).collect_view();
        view! { <tr><th scope="row" title=meaning>{name}</th>{values}</tr> }
    };
    let totals = move || batch::summary(&results.read(), measure.get()).into_iter().map(total).collect_view();
    view! {
        <div class="scroll" tabindex="0">
            <table>
                <thead><tr><th>"Problem"</th>{head}</tr></thead>
                <tbody>{move || (0..rows.get()).map(|index| row(state, index, measure)).collect::<Vec<_>>()}</tbody>
                <tfoot hidden=move || results.read().rows.is_empty()>{totals}</tfoot>
            </table>
        </div>
    }
    .into_any()
}

fn row(state: CompareState, index: usize, measure: Memo<Measure>) -> AnyView {
    let comparison = state.comparison;
    let title = Memo::new(move |_| comparison.read().batch.get(index).map(|entry| entry.title.clone()));
    let shown = Memo::new(move |_| {
        let comparison = comparison.read();
        let runs = comparison.batch.get(index).map_or(&[][..], |entry| &entry.runs);
        batch::row(runs, &state.queue.cells.read(), measure.get())
    });
    let cell = |Shown { value, detail, has_cost, is_best }: Shown| {
        let tooltip = detail.clone();
        view! { <td class:best-run=is_best class:costless=!has_cost title=tooltip><b>{value}</b><span>{detail}</span></td> }
    };
    let remove = move || state.change(|comparison| drop(comparison.batch.remove(index)));
    view! {
        <tr>
            <th scope="row">
                <div><span>{move || title.get()}</span>{Button::tool(Icon::CLOSE, "Remove this row", remove).view()}</div>
            </th>
            {move || shown.get().into_iter().map(cell).collect_view()}
        </tr>
    }
    .into_any()
}
