//! The batch: a table of every strategy on every model, and its performance profile.

use boxwise_core::bench::{Measure, Results};
use boxwise_core::{Job, Kind, Settings};
use boxwise_state::compare::batch::{self, Shown};
use boxwise_state::compare::{Tab, key};
use boxwise_state::numbers::count;
use boxwise_state::sentences;
use leptos::html::Input;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{File, FileList};

use super::Board;
use super::strategies::heading;
use crate::views::controls::{Button, segmented};
use crate::views::icon::Icon;
use crate::views::panel::{legend, panel, placeholder};
use crate::views::plot::Plot;
use crate::views::save::csv_tool;
use crate::{api, bench, stage};

const LABEL: &str = "Performance profile. The table has the same results.";

impl Board {
    fn add(self, title: &str, job: Job) -> Result<(), String> {
        let mut added = Ok(());
        self.change(|comparison| added = comparison.add(title, job));
        added
    }

    /// Adds files to the batch, and shows it. Those that cannot be added are named in a notice.
    pub fn add_files(self, files: &FileList) {
        let all = bench::files::listed(files);
        untrack(|| self.show(Tab::Batch));
        spawn_local(async move {
            let mut refusals = Vec::new();
            for file in all.iter().filter(|file| bench::files::naming(file).is_none()) {
                let refusal = self.add_file(file, &all).await.err();
                refusals.extend(refusal.map(|cause| format!("{} was not added. {cause}", file.name())));
            }
            let more = (refusals.len() > 1).then(|| format!(" Files left out in all: {}.", refusals.len()));
            self.bench.notice.set(refusals.first().map(|first| format!("{first}{}", more.unwrap_or_default())));
        });
    }

    async fn add_file(self, file: &File, all: &[File]) -> Result<(), String> {
        let input = bench::files::text_among(file, all).await?;
        let job = Job { kind: Kind::guess(&input), input, name: Some(file.name()), settings: Settings::default() };
        if let Some(error) = (stage::of(job.kind).check)(&job).error {
            let place = error.place.map(|place| format!("Line {}: ", place.line)).unwrap_or_default();
            return Err(place + &sentences(&error));
        }
        if job.kind != self.bench.kind.get_untracked() {
            return Err("It is another kind of problem than the one that these strategies are for.".to_owned());
        }
        self.add(&file.name(), job)
    }

    /// Adds the gallery's examples of the comparison's kind.
    async fn add_examples(self) -> Result<(), String> {
        let kind = self.bench.kind.get_untracked();
        for example in bench::gallery().await?.iter().filter(|group| group.kind == kind).flat_map(|g| &g.examples) {
            let input = api::example_file(&example.file).await.map_err(|problem| problem.detail)?;
            if self.bench.kind.get_untracked() == kind {
                self.add(&example.title, example.job(kind, input))?;
            }
        }
        Ok(())
    }
}

/// This half of the page.
pub fn batch(board: Board) -> AnyView {
    let bench = board.bench;
    let measure = Memo::new(move |_| bench.comparison.read().measure);
    let results = Memo::new(move |_| batch::results(&bench.comparison.read(), &board.queue.cells.read()));
    let choice = |(own, name): (Measure, &'static str)| {
        let choose = move || board.change(|comparison| comparison.measure = own);
        Button::new(name, choose).hint(own.description()).pressed(move || measure.get() == own)
    };
    let save = csv_tool(Box::new(move || (bench.file_name("-batch.csv"), batch::csv(&results.read()))));
    let save = save.enabled(move || !results.read().rows.is_empty());
    let tools = vec![
        view! { <span class="aside" role="status">{move || progress(board, results)}</span> }.into_any(),
        segmented("Measure", batch::measures(bench.kind.get()).iter().copied().map(choice).collect()),
        save.view(),
    ];
    let plot = Plot::new();
    let profile = vec![
        plot.view(LABEL, move |size| batch::profile(&results.read(), measure.get(), size), String::clone, |_, _| {}),
        placeholder(move || results.read().rows.is_empty().then_some("Press Run to solve the batch on the server.")),
        legend(move || board.titles.get().into_iter().enumerate().map(|(index, title)| key(index, title)).collect()),
    ];
    view! {
        {panel("batch", "Batch", tools, vec![table(board, results, measure), sources(board)])}
        <div class="details">
            {panel("chart", "Performance profile", vec![plot.save_button(bench, "-profile")], profile)}
            <p class="note caveat">
                "The share of the rows on which a strategy is within a factor of the best. Higher is better. \
                 Times are the server’s, and include tracing."
            </p>
        </div>
    }
    .into_any()
}

fn progress(board: Board, results: Memo<Results>) -> String {
    if board.queue.is_cut_off.get() {
        return "The server cannot be reached. It keeps the runs; trying again…".to_owned();
    }
    let [done, all] = [results.read().rows.len(), board.bench.comparison.read().batch.len()].map(|n| count(n as u64));
    format!("{done} of {all} done")
}

fn sources(board: Board) -> AnyView {
    let picker = NodeRef::<Input>::new();
    let picked = move |_| {
        let Some(picker) = picker.get_untracked() else { return };
        picker.files().iter().for_each(|files| board.add_files(files));
        picker.set_value("");
    };
    let examples = move || spawn_local(async move { board.bench.notice.set(board.add_examples().await.err()) });
    let files = move || picker.get().iter().for_each(|picker| picker.click());
    view! {
        <footer>
            {Button::new("Add the examples", examples).icon(Icon::PLUS).view()}
            {Button::new("Add files", files).icon(Icon::FOLDER).view()}
            <input node_ref=picker type="file" multiple hidden on:change=picked />
            <p class="note">"Or drop files anywhere on the page."</p>
        </footer>
    }
    .into_any()
}

fn table(board: Board, results: Memo<Results>, measure: Memo<Measure>) -> AnyView {
    let columns = Memo::new(move |_| board.titles.read().len());
    let rows = Memo::new(move |_| board.bench.comparison.read().batch.len());
    let head = move || (0..columns.get()).map(|index| view! { <th>{heading(board, index, None)}</th> }).collect_view();
    let total = |(name, meaning, values): (&'static str, &'static str, Vec<String>)| {
        let values = values.into_iter().map(|value| view! { <td>{value}</td> }).collect_view();
        view! { <tr><th scope="row" title=meaning>{name}</th>{values}</tr> }
    };
    let totals = move || batch::summary(&results.read(), measure.get()).into_iter().map(total).collect_view();
    view! {
        <div class="scroll" tabindex="0">
            <table>
                <thead><tr><th>"Problem"</th>{head}</tr></thead>
                <tbody>{move || (0..rows.get()).map(|index| row(board, index, measure)).collect::<Vec<_>>()}</tbody>
                <tfoot hidden=move || results.read().rows.is_empty()>{totals}</tfoot>
            </table>
        </div>
    }
    .into_any()
}

fn row(board: Board, index: usize, measure: Memo<Measure>) -> AnyView {
    let comparison = board.bench.comparison;
    let title = Memo::new(move |_| comparison.read().batch.get(index).map(|entry| entry.title.clone()));
    let shown = Memo::new(move |_| {
        let comparison = comparison.read();
        let runs = comparison.batch.get(index).map_or(&[][..], |entry| &entry.runs);
        batch::row(runs, &board.queue.cells.read(), measure.get())
    });
    let cell = |Shown { value, detail, has_cost, is_best }: Shown| {
        let tooltip = detail.clone();
        view! { <td class:best=is_best class:costless=!has_cost title=tooltip><b>{value}</b><span>{detail}</span></td> }
    };
    let remove = move || board.change(|comparison| drop(comparison.batch.remove(index)));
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
