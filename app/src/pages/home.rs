//! The home page: what Boxwise is, the gallery, and the user's own work.

use leptos::prelude::*;

use super::gallery::Gallery;
use super::recent::{drafts, runs};
use crate::bench::Bench;
use crate::stage::STARTERS;
use crate::views::controls::Button;
use crate::views::icon::Icon;
use crate::views::toolbar::{open_button, toolbar};

/// The page.
pub fn home(bench: Bench, gallery: Gallery) -> AnyView {
    let starter =
        |&(label, kind, file)| Button::new(label, move || bench.open_starter(kind, file)).icon(Icon::PLUS).view();
    let mut starters: Vec<_> = STARTERS.iter().map(starter).collect();
    starters.push(open_button(bench, |button| button.icon(Icon::FOLDER), "Open a file"));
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
                {crate::host::has_server().then(|| runs(bench))}
                {drafts()}
            </aside>
            <div class="gallery">{gallery.view()}{crate::labs::shelf()}</div>
        </main>
    }
    .into_any()
}
