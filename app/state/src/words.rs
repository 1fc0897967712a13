//! The answer in words: what is proved, what is not, and what to try next.

use boxwise_core::InputError;

/// How much weight an answer bears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// The question is settled.
    Proved,
    /// What is said is rigorous, but something is left open.
    Partial,
    /// Nothing is claimed, or not by this page.
    Neutral,
    /// There is no answer.
    Failed,
}

/// A headline, written "`lead`: `claim`", and a line below it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    /// Its weight.
    pub tone: Tone,
    /// A word or two, such as "Proved".
    pub lead: &'static str,
    /// The rest of the sentence.
    pub claim: String,
    /// What is left open, and what to try.
    pub detail: String,
}

impl Words {
    /// A headline and its detail.
    pub fn new(tone: Tone, lead: &'static str, claim: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { tone, lead, claim: claim.into(), detail: detail.into() }
    }

    /// Why there is no answer.
    pub fn failure(error: &InputError) -> Self {
        let place = error.place.map(|place| format!("line {}: ", place.line)).unwrap_or_default();
        Self::new(
            Tone::Failed,
            "Not solved",
            place + &error.message,
            sentence(error.remedy.as_deref().unwrap_or_default()),
        )
    }

    /// The same answer as a report of what a link or a file says, which anyone may have written.
    pub fn unverified(self) -> Self {
        Self { tone: Tone::Neutral, lead: "Stored result", ..self }
    }
}

/// A text with its first letter in upper case, and a full stop at its end.
pub fn sentence(text: &str) -> String {
    let mut letters = text.trim().chars();
    let mut sentence: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    if !sentence.is_empty() && !sentence.ends_with(['.', '?', '…']) {
        sentence.push('.');
    }
    sentence
}

/// A text of at most so many characters, which ends in an ellipsis if it had more.
pub(crate) fn shortened(text: &str, max_length: usize) -> String {
    match text.chars().count() > max_length {
        true => text.chars().take(max_length.max(1) - 1).chain(['…']).collect(),
        false => text.to_owned(),
    }
}

/// An error's cause and remedy, as sentences.
pub fn sentences(error: &InputError) -> String {
    let remedy = sentence(error.remedy.as_deref().unwrap_or_default());
    format!("{} {remedy}", sentence(&error.message)).trim_end().to_owned()
}
