//! Choosing the strategies: a paper's set-up, each one's heading, and the dialog in which it is edited.

use boxwise_core::Job;
use boxwise_state::compare::setups::setups;
use boxwise_state::compare::{MAX_STRATEGIES, MIN_STRATEGIES, Strategy, key};
use boxwise_state::numbers::about;
use leptos::prelude::*;

use super::CompareState;
use crate::widgets::controls::{Button, dialog, menu};
use crate::widgets::fields::row;
use crate::widgets::icon::Icon;
use crate::widgets::panel::swatch;
use crate::workbench::views::kind_part;

/// The time limits on offer, in seconds.
const LIMITS: [f64; 6] = [1.0, 5.0, 10.0, 60.0, 600.0, 3600.0];

/// The bar above both halves of the page.
pub fn bar(state: CompareState) -> AnyView {
    let workbench = state.workbench;
    let setups = StoredValue::new(setups(workbench.kind()));
    let followed = Memo::new(move |_| {
        setups.read_value().iter().position(|setup| state.comparison.read().follows(setup, &workbench.subject().read()))
    });
    let titles = setups.read_value().iter().map(|setup| setup.title.to_owned()).collect::<Vec<_>>();
    let is_bare = titles.is_empty();
    let choose = move |index: usize| {
        if let Some(setup) = index.checked_sub(1).map(|index| setups.read_value()[index]) {
            state.change(|comparison| comparison.strategies = setup.strategies(&workbench.subject().read()));
        }
    };
    let choices = [vec!["A paper’s set-up…".to_owned()], titles].concat();
    let note = move || match followed.get() {
        Some(index) => setups.read_value()[index].about,
        None => "Edit any strategy with the pencil beside its name.",
    };

    let seconds = Memo::new(move |_| state.comparison.read().seconds);
    let mut limits = LIMITS.to_vec();
    limits.extend(Some(seconds.get()).filter(|own| !LIMITS.contains(own)));
    let (labels, offered) =
        (limits.iter().map(|&limit| format!("{} s each", about(limit, 4))).collect(), limits.clone());
    let limit = menu(
        "Time limit",
        labels,
        move || offered.iter().position(|&limit| limit == seconds.get()).unwrap_or(0),
        move |index| state.change(|comparison| comparison.seconds = limits[index]),
    );
    let add = Button::new("Add a strategy", move || state.edited.set(Some(state.titles.read().len())));
    let add = add.icon(Icon::PLUS).class("button quiet").enabled(move || state.titles.read().len() < MAX_STRATEGIES);
    view! {
        <section class="setup" aria-label="Strategies">
            {(!is_bare).then(|| menu("Set-up", choices, move || followed.get().map_or(0, |index| index + 1), choose))}
            <p class="note" title=note>{note}</p>
            {limit}
            {add.view()}
        </section>
    }
    .into_any()
}

/// A strategy's marker and name, with the buttons that edit and remove it, and perhaps one more.
pub fn heading(state: CompareState, index: usize, more: Option<AnyView>) -> AnyView {
    let flags = move || state.comparison.read().strategies.get(index).map(Strategy::flags);
    let edit = Button::tool(Icon::EDIT, "Edit this strategy", move || state.edited.set(Some(index)));
    let remove = Button::tool(Icon::CLOSE, "Remove this strategy", move || {
        state.change(|comparison| drop(comparison.strategies.remove(index)));
    });
    view! {
        <div class="strategy">
            {swatch(&key(index, ""))}
            <b title=flags>{move || state.titles.read().get(index).cloned()}</b>
            {edit.view()}
            {more}
            {remove.enabled(move || state.titles.read().len() > MIN_STRATEGIES).view()}
        </div>
    }
    .into_any()
}

/// The dialog for the strategy that is being edited. One past the last is a new one, which starts as the last.
pub fn editor(state: CompareState) -> AnyView {
    let open = RwSignal::new(false);
    Effect::new(move |_| open.set(state.edited.get().is_some()));
    dialog("Edit a strategy", open, move || form(state).into_any())
}

fn form(state: CompareState) -> Option<AnyView> {
    let (index, form_lane) = (state.edited.get()?, state.form_lane);
    let strategies = state.comparison.read().strategies.clone();
    let before = strategies.get(index).cloned();
    let settings = before.as_ref().or(strategies.last())?.settings.clone();
    form_lane.assign(Job { settings, ..state.workbench.subject().get() });
    // A name is dropped once it no longer fits, unless the user has just given it.
    let typed = RwSignal::new(None::<String>);
    let strategy = Memo::new(move |_| {
        let settings = form_lane.job().read().settings.clone();
        let kept = before.as_ref().filter(|before| before.settings == settings).map(|before| before.name.clone());
        Strategy { name: typed.get().or(kept).unwrap_or_default(), settings }
    });
    let apply = move || {
        let strategy = strategy.get();
        state.change(|comparison| match comparison.strategies.get_mut(index) {
            Some(old) => *old = strategy,
            None => comparison.strategies.push(strategy),
        });
        state.edited.set(None);
    };
    let name = view! {
        <input
            type="text"
            placeholder="from its settings"
            prop:value=move || strategy.get().name
            on:input=move |event| typed.set(Some(event_target_value(&event)))
        />
    };
    let form = view! {
        {row("Name", "What the strategy is called here", name.into_any())}
        {kind_part(form_lane, |views| views.settings)}
        <footer>
            <code title="The same on the command line">{move || strategy.read().flags()}</code>
            {Button::new("Apply", apply).class("button primary").view()}
        </footer>
    };
    Some(form.into_any())
}
