//! A step's question: the form in which the student predicts, and the verdict that takes its place.

use boxwise_state::lesson::{Form, Guess, Prediction, Verdict};
use leptos::prelude::*;

use super::card::{blocks, spans};
use super::reveal;
use crate::workbench::Workbench;

fn field(label: &'static str, text: RwSignal<String>) -> AnyView {
    // No numeric keypad is asked for: some have no minus sign.
    view! { <input type="text" aria-label=label autocomplete="off" on:input=move |event| text.set(event_target_value(&event)) /> }
        .into_any()
}

/// The question, with fields or options for a guess.
pub fn form(workbench: Workbench, prediction: Prediction) -> AnyView {
    let ([first, second], complaint) = ([(); 2].map(|()| RwSignal::<String>::default()), RwSignal::new(""));
    let check = || view! { <button type="submit" class="button primary">"Check"</button> }.into_any();
    let option = |(index, label): (usize, &Vec<_>)| {
        let choose = move |_| untrack(|| reveal(workbench, Some(Guess::Choice(index))));
        view! { <button type="button" class="option" on:click=choose>{spans(label)}</button> }.into_any()
    };
    let controls = match prediction.form {
        Form::Number => vec![field("Your prediction", first), prediction.unit.into_any(), check()],
        Form::Interval => {
            vec![
                "[".into_any(),
                field("Lower end", first),
                ",".into_any(),
                field("Upper end", second),
                "]".into_any(),
                check(),
            ]
        }
        Form::Choice => prediction.options.iter().enumerate().map(option).collect(),
    };
    let question = blocks(&prediction.text);
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        untrack(|| match prediction.read([&first.get(), &second.get()]) {
            Ok(guess) => reveal(workbench, Some(guess)),
            Err(cause) => complaint.set(cause),
        });
    };
    view! {
        <form class="prediction" on:submit=submit>
            <h3>"Predict"</h3>
            {question}
            <div class="guess">{controls}</div>
            <p class="note error" role="alert">{move || complaint.get()}</p>
        </form>
    }
    .into_any()
}

/// The question, with its answer and what is said of the guess.
pub fn verdict(prediction: &Prediction, guess: Option<Guess>) -> AnyView {
    let Verdict { is_right, lead, answer, remark } = prediction.judge(guess);
    view! {
        <div class="prediction judged" data-right=is_right.map(|is_right| is_right.to_string())>
            {blocks(&prediction.text)}
            <p class="judgement"><b>{lead}":"</b>" "<span>{answer}</span></p>
            <p class="note">{remark}</p>
        </div>
    }
    .into_any()
}
