//! The Export dialog.

use boxwise_state::stored::ResultFile;
use leptos::prelude::*;

use crate::platform::browser;
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::workbench::Workbench;

fn choice(label: &'static str, about: &'static str, save: impl Fn() + 'static) -> AnyView {
    view! { <li>{Button::new(label, save).icon(Icon::DOWNLOAD).view()}<p>{about}</p></li> }.into_any()
}

/// The files that can be saved. The list follows a run that ends, or is steered on, while the dialog is open.
pub fn export(workbench: Workbench) -> AnyView {
    let available =
        Memo::new(move |_| (workbench.with_outcome(|outcome| outcome.is_some()), table(workbench).is_some()));
    view! {
        <ul class="choices">{move || choices(workbench, available.get())}</ul>
        <p class="note">"Each figure saves itself as SVG or PNG, and each table as CSV, with the arrow in its corner."</p>
    }
    .into_any()
}

fn table(workbench: Workbench) -> Option<String> {
    workbench.with_outcome(|outcome| (workbench.kind_views()?.table)(outcome?))
}

/// Each file is made when it is asked for.
fn choices(workbench: Workbench, (has_outcome, has_table): (bool, bool)) -> Vec<AnyView> {
    let mut choices = Vec::new();
    if has_outcome {
        choices.push(choice(
            "Result",
            "JSON with the input, settings, answer and view. Open it here again.",
            move || {
                let outcome = workbench.with_outcome(|outcome| outcome.cloned());
                let result = ResultFile { job: workbench.subject().get(), outcome, view: workbench.view() };
                browser::download(&workbench.file(".json").get(), "application/json", &result.write());
            },
        ));
    }
    if has_table {
        choices.push(choice("Table", "CSV of the answer, with every digit.", move || {
            browser::download(&workbench.file(".csv").get(), "text/csv", &table(workbench).unwrap_or_default());
        }));
    }
    choices.push(choice("Input", "The text in the editor, for the command line or another solver.", move || {
        let job = workbench.job().get();
        // A bay's height limit may be in its file's name.
        let name =
            job.name.map(as_plain_text).unwrap_or_else(|| workbench.file(workbench.edited_entry().extension).get());
        browser::download(&name, "text/plain", &job.input);
    }));
    choices
}

/// A link's author chooses the name and the text, so the file must not open as a spreadsheet, a page or a program.
fn as_plain_text(name: String) -> String {
    let is_plain = [".mbx", ".bch", ".nl", ".bay", ".dat", ".txt"].iter().any(|ending| name.ends_with(ending));
    if is_plain { name } else { name + ".txt" }
}
