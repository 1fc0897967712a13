//! The home page: what Boxwise is, the gallery, and the user's own work.

use leptos::prelude::*;

use super::gallery::Gallery;
use super::open;
use super::recent::{drafts, runs};
use super::table::{FEATURES, STARTERS};
use crate::widgets::controls::{Button, file_button};
use crate::widgets::icon::Icon;
use crate::widgets::toolbar::toolbar;
use crate::workbench::Workbench;

/// The page.
pub fn home(workbench: Workbench, gallery: Gallery) -> AnyView {
    let starter =
        |&(label, kind, file)| Button::new(label, move || open::starter(workbench, kind, file)).icon(Icon::PLUS).view();
    let mut starters: Vec<_> = STARTERS.iter().map(starter).collect();
    starters.push(file_button(
        "Open a file",
        |button| button.icon(Icon::FOLDER),
        move |files| open::files(workbench, files),
    ));
    view! {
        {toolbar(Vec::new())}
        <main class="home">
            <header>
                <h1>"Solve it with proof, and watch how."</h1>
                <p>
                    "Boxwise finds every solution of a system, a global optimum, the best trade-offs between goals, \
                     or a plan for a container bay, and draws each step of the search."
                </p>
            </header>
            <aside>
                <section class="starters" aria-label="Start">
                    {starters}
                    <p class="note">"Or drop a Minibex model, a bay, a lesson or a saved result anywhere on the page."</p>
                </section>
                {crate::platform::host::has_server().then(runs)}
                {drafts()}
            </aside>
            <div class="gallery">{gallery.view()}{FEATURES.labs.view(|labs| (labs.shelf)())}</div>
        </main>
    }
    .into_any()
}
