//! An answer's headline.

use boxwise_state::{Tone, Words};
use leptos::prelude::*;

use super::controls::prose;

/// An answer's tone, as the stylesheet names it.
pub fn tone(words: Memo<Words>) -> &'static str {
    match words.read().tone {
        Tone::Proved => "proved",
        Tone::Partial => "partial",
        Tone::Neutral => "neutral",
        Tone::Failed => "failed",
    }
}

/// An answer's two lines.
pub fn headline(words: Memo<Words>) -> AnyView {
    view! {
        <div role="status">
            <h2><b>{move || words.read().lead}":"</b>" "{move || prose(&words.read().claim)}</h2>
            <p>{move || prose(&words.read().detail)}</p>
        </div>
    }
    .into_any()
}
