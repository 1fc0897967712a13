//! Errors and warnings about a model's text.

use std::collections::BTreeMap;
use std::fmt;

use super::source::{Source, Span};

/// Why a text is not a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub remedy: Option<String>,
    /// Counted from 1.
    pub line: u32,
    /// In characters, counted from 1.
    pub column: u32,
    /// The characters of that line that are at fault; at least 1.
    pub length: u32,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)?;
        self.remedy.iter().try_for_each(|remedy| write!(f, "; {remedy}"))
    }
}

impl std::error::Error for ParseError {}

pub type Result<T> = std::result::Result<T, Fault>;

/// An error whose place is still in bytes.
#[derive(Debug)]
pub struct Fault {
    pub span: Span,
    pub message: String,
    pub remedy: Option<String>,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), remedy: None }
    }

    /// The model has more of `what` than one of the [`limits`](super::limits) allows.
    pub fn limit(span: Span, limit: usize, what: &str) -> Self {
        Self::new(span, format!("the model exceeds the limit of {limit} {what}"))
    }

    pub fn remedy(self, remedy: impl Into<String>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }

    pub fn locate(self, source: &Source) -> ParseError {
        let length = source.slice(self.span).chars().take_while(|c| !matches!(c, '\n' | '\r')).count();
        ParseError {
            message: self.message,
            remedy: self.remedy,
            line: source.line(self.span.start),
            column: source.column(self.span.start),
            length: length.max(1) as u32,
        }
    }
}

/// The warnings so far: one for each place, however often a loop passes it.
#[derive(Default)]
pub struct Warnings {
    /// By their place, and for those of a translation also by their place in that.
    by_offset: BTreeMap<(usize, usize), String>,
}

impl Warnings {
    /// More would bury the answer.
    const SHOWN: usize = 20;
    /// More are kept than shown, because equal warnings on one line are merged at the end.
    const KEPT: usize = 1000;

    pub fn add(&mut self, span: Span, message: impl FnOnce() -> String) {
        if self.by_offset.len() < Self::KEPT || self.by_offset.range((span.start, 0)..).next().is_some() {
            self.by_offset.entry((span.start, 0)).or_insert_with(message);
        }
        if self.by_offset.len() > Self::KEPT {
            self.by_offset.pop_last();
        }
    }

    /// Takes over the warnings about a translation. `origin` leads from a place in that to one in this text.
    pub fn absorb(&mut self, other: Self, origin: impl Fn(usize) -> usize) {
        self.by_offset.extend(other.by_offset.into_iter().map(|((at, _), message)| ((origin(at), at + 1), message)));
    }

    /// The warnings in the order of the text.
    pub fn into_sentences(self, source: &Source) -> Vec<String> {
        let mut sentences: Vec<String> = self
            .by_offset
            .iter()
            .map(|(&(offset, _), message)| format!("Line {}: {message}.", source.line(offset)))
            .collect();
        sentences.dedup();
        if sentences.len() > Self::SHOWN || self.by_offset.len() >= Self::KEPT {
            sentences.truncate(Self::SHOWN);
            sentences.push("Further warnings are not shown.".into());
        }
        sentences
    }
}

/// The candidate that `word` is most likely a slip for, if any is near enough.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.chars().map(|c| c.to_ascii_lowercase()).collect::<Vec<char>>();
    let word = letters(word);
    let allowed = match word.len() {
        0..=1 => 0,
        2..=5 => 1,
        6..=32 => 2,
        _ => return None,
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(word.len()) <= allowed)
        .map(|candidate| (edit_distance(&word, &letters(candidate)), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A name as two or more factors that are written without a sign, the longest first.
pub fn factors<'a>(name: &'a str, is_factor: &dyn Fn(&str) -> bool) -> Option<Vec<&'a str>> {
    /// In bytes. No one writes a longer product so, and the search is quadratic.
    const LONGEST: usize = 24;
    if name.len() > LONGEST {
        return None;
    }
    // For each place from which the rest is made of factors, where the first of them ends.
    let mut ends = [None; LONGEST + 1];
    ends[name.len()] = Some(name.len());
    for start in (0..name.len()).rev() {
        let fits = |&end: &usize| {
            ends[end].is_some() && end - start < name.len() && name.get(start..end).is_some_and(is_factor)
        };
        ends[start] = (start + 1..=name.len()).rev().find(fits);
    }
    let (mut parts, mut start) = (Vec::new(), 0);
    while start < name.len() {
        parts.push(&name[start..ends[start]?]);
        start = ends[start]?;
    }
    Some(parts)
}

/// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut cost = vec![0; (a.len() + 1) * width];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            let at = i * width + j;
            cost[at] = i.max(j);
            if i > 0 && j > 0 {
                let replaced = cost[at - width - 1] + usize::from(a[i - 1] != b[j - 1]);
                cost[at] = replaced.min(cost[at - 1] + 1).min(cost[at - width] + 1);
            }
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[at] = cost[at].min(cost[at - 2 * width - 2] + 1);
            }
        }
    }
    cost[cost.len() - 1]
}
