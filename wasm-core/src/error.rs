//! Why a job was refused.

use std::fmt::{self, Display};

use boxwise_model::ParseError;
use serde::{Deserialize, Serialize};

/// A fault in a job's input or settings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputError {
    /// The cause.
    pub message: String,
    /// What to do about it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remedy: Option<String>,
    /// Where in the input, if the fault is there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<Place>,
}

/// A stretch of one line of the input, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1.
    pub column: u32,
    /// At least 1.
    pub length: u32,
}

impl From<ParseError> for InputError {
    fn from(ParseError { message, remedy, line, column, length }: ParseError) -> Self {
        Self { message, remedy, place: Some(Place { line, column, length }) }
    }
}

/// The place and the cause, in one line. [`InputError::render`] adds the input's line and the remedy.
impl Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { line, column, .. }) = self.place {
            write!(formatter, "line {line}, column {column}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for InputError {}

impl InputError {
    /// A fault that is at no place in the input.
    #[doc(hidden)]
    pub fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { message: message.into(), remedy: Some(remedy.into()), place: None }
    }

    /// A fault of Boxwise itself, such as a panic that a driver has caught.
    pub fn internal(cause: impl Display) -> Self {
        let remedy = "This is a bug in Boxwise: please report it with the input. Other settings may avoid it.";
        Self::new(format!("the solver failed: {cause}"), remedy)
    }

    /// The worker's complaint about a message of the page.
    #[doc(hidden)]
    pub fn unreadable(cause: impl Display) -> Self {
        Self::new(format!("the solver cannot read what the page sent it: {cause}"), "Reload the page.")
    }

    pub(crate) fn unknown_kind<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        let known = known.collect::<Vec<_>>().join(", ");
        Self::new(format!("there is no kind `{name:.100}`"), format!("Use one of: {known}."))
    }

    /// The error for a terminal or a `<pre>`: its place and cause, the line of `input` with a caret under the fault,
    /// and the remedy. It has no final newline.
    pub fn render(&self, input: &str) -> String {
        let mut text = self.to_string();
        if let Some(excerpt) = self.place.and_then(|place| place.excerpt(input)) {
            text += &excerpt;
        }
        if let Some(remedy) = &self.remedy {
            text += &format!("\nhelp: {remedy}");
        }
        text
    }
}

impl Place {
    /// Its line and a line of carets, each after a newline. A long line is cut to the part around the place.
    fn excerpt(self, input: &str) -> Option<String> {
        const WINDOW: usize = 100;
        let mut lines = input.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
        let line = lines.nth(self.line.checked_sub(1)? as usize)?;
        let length = line.chars().count();
        let column = (self.column.saturating_sub(1) as usize).min(length);
        let start = column.saturating_sub(WINDOW / 2).min(length.saturating_sub(WINDOW));
        // A tab would shift the caret, and other control characters could drive the terminal.
        let shown: String =
            line.chars().skip(start).take(WINDOW).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let (before, after) = (if start > 0 { "…" } else { "" }, if start + WINDOW < length { "…" } else { "" });
        let indent = " ".repeat(column - start + before.chars().count());
        let carets = "^".repeat((self.length as usize).min(length.min(start + WINDOW) - column).max(1));
        let margin = " ".repeat(self.line.to_string().len());
        Some(format!("\n {} | {before}{shown}{after}\n {margin} | {indent}{carets}", self.line))
    }
}
