//! Playing by hand: the score, and the help that can be had.

use boxwise_core::bay::{Move, Status};
use boxwise_state::bay::{Advice, Hand, words};
use leptos::prelude::*;

use super::state::{Remark, bay_state};
use super::{bay_answer, inspector};
use crate::widgets::controls::Button;
use crate::widgets::panel::panel;
use crate::workbench::Workbench;

/// Changes the game. The timeline then plays from move `replay`, or else goes to its end.
fn update(workbench: Workbench, replay: Option<f64>, change: impl FnOnce(&mut Hand)) {
    let Some(mut hand) = bay_state(workbench).hand.get() else { return };
    bay_state(workbench).release();
    change(&mut hand);
    bay_state(workbench).view.update(|view| view.hand = Some(hand));
    workbench.play_from(replay);
}

/// Makes a move at the timeline's cursor, or says why not. One that was not dragged is `animated`.
pub fn make(workbench: Workbench, step: Move, animated: bool) {
    let made = workbench.moment().done;
    let Some(mut hand) = bay_state(workbench).hand.get() else { return };
    match hand.play(made, step) {
        // The container already hangs over its new stack, so only the descent is left to show.
        Ok(()) => update(workbench, animated.then_some(made as f64 + 0.82), |game| *game = hand),
        Err(illegal) => bay_state(workbench).refuse(illegal),
    }
}

/// Takes back the last move.
pub fn undo(workbench: Workbench) {
    update(workbench, None, Hand::undo);
}

/// The panel.
pub fn playing(workbench: Workbench) -> AnyView {
    let state = bay_state(workbench);
    let searched = Memo::new(move |_| Advice::search(state.edited.read().as_ref()?));
    let best = Memo::new(move |_| {
        let bay = state.edited.get()?;
        let of_run = workbench.with_outcome(|outcome| {
            let answer = bay_answer(outcome?).filter(|answer| answer.bay == bay && bay.check(&answer.moves).is_ok())?;
            Some(Advice { moves: answer.moves.clone(), is_optimal: answer.status == Status::Optimal })
        });
        Advice::better(of_run, searched.get())
    });
    let made = Memo::new(move |_| workbench.moment().done);
    let is_open = Memo::new(move |_| {
        let is_unordered = super::with_replay(workbench, |replay| replay.after(made.get()).badly_placed() > 0);
        best.read().is_some() && is_unordered == Some(true)
    });
    // Moves that are still being played back count as made.
    let advice = move || {
        let hand = state.hand.get()?;
        let count = if workbench.is_playing() { hand.moves.len() } else { made.get().min(hand.moves.len()) };
        Some((count, best.get()?.after(&hand.bay, &hand.moves[..count])?))
    };
    let hint = move || {
        let (count, advice) = advice()?;
        let step = *advice.moves.first()?;
        update(workbench, None, |hand| hand.keep(count));
        let (from, to, total) = (step.from + 1, step.to + 1, words::moves(count + advice.moves.len()));
        let text = format!("Try stack {from} → {to}. That way you can finish with {total} in all.");
        state.remark.set(Some(Remark::Hint(step, text)));
        Some(())
    };
    let finish = move || {
        if let Some((count, advice)) = advice() {
            update(workbench, Some(count as f64), |hand| hand.hand_over(count, &advice));
        }
    };
    let has_moves = move || workbench.length() > 0;
    let buttons = [
        Button::new("Undo", move || undo(workbench)).enabled(has_moves),
        Button::new("Start again", move || update(workbench, None, |hand| hand.keep(0))).enabled(has_moves),
        Button::new("Hint", move || _ = hint()).enabled(move || is_open.get()),
        Button::new("Finish from here", finish).enabled(move || is_open.get()),
    ];
    let standing = move || state.hand.read().as_ref().map(|hand| words::game(hand, made.get(), best.read().as_ref()));
    let target = move || best.read().as_ref().map_or("–".to_owned(), |best| best.moves.len().to_string());
    let is_proved = move || best.read().as_ref().is_some_and(|best| best.is_optimal);
    let body = view! {
        <div class="scroll report">
            <dl class="score">
                <div><dt>"Your moves"</dt><dd class="yours">{move || made.get()}</dd></div>
                <div><dt>{move || if is_proved() { "Fewest possible" } else { "Best known" }}</dt><dd class="best">{target}</dd></div>
            </dl>
            <p class="standing" class:won=move || best.read().is_some() && !is_open.get() role="status">{standing}</p>
            <div class="buttons">{buttons.map(Button::view).into_iter().collect::<Vec<_>>()}</div>
            {inspector::current_move(workbench, false)}
        </div>
    };
    panel("inspector game", "Your game", Vec::new(), vec![body.into_any()])
}
