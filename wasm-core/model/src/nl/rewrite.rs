//! Changes to a `.nl` text that leave it a `.nl` text, with every line at its old number.

use std::ops::Range;

use super::Header;
use super::lines::{Line, Lines};

/// A file that names the parts of a `.nl` file, one on each line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameFile {
    /// The variables, which the defined variables may follow.
    Col,
    /// The constraints, which the objectives may follow.
    Row,
}

impl NameFile {
    /// Both kinds.
    pub const ALL: [Self; 2] = [Self::Col, Self::Row];

    /// How its name ends, after the dot.
    pub fn extension(self) -> &'static str {
        if self == Self::Col { "col" } else { "row" }
    }

    /// A `.nl` text with these names as its comments, or why they are not that model's. A text whose header is
    /// broken stays as it is, for the reader to explain.
    pub fn apply(self, text: &str, names: &str) -> Result<String, String> {
        let mut lines = Lines::new(text);
        let Ok(header) = Header::read(&mut lines) else { return Ok(text.to_owned()) };
        let names: Vec<&str> = names.split(['\n', '\r']).map(str::trim).filter(|name| !name.is_empty()).collect();
        let (needed, further, what) = match self {
            Self::Col => (header.variables, header.defined, "variables"),
            Self::Row => (header.constraints, header.objectives, "constraints"),
        };
        if !(needed..=needed + further).contains(&names.len()) {
            return Err(format!("the number of its names is {}, and that of the model's {what} {needed}", names.len()));
        }
        // Each name is used once, however often a damaged file repeats a segment.
        let (mut names, mut changes) = (names.into_iter().map(Some).collect::<Vec<_>>(), Vec::new());
        let mut name = |line: Line, index: usize| {
            let name = names.get_mut(index).and_then(Option::take);
            changes.extend(name.map(|name| (line.span.end..line.end, format!("\t#{name}"))));
        };
        while let Some(mut line) = lines.next() {
            match (self, line.letter(), line.count()) {
                (Self::Col, 'b', _) => lines.by_ref().take(needed).zip(0..).for_each(|(line, at)| name(line, at)),
                (Self::Col, 'V', Ok(index)) if index >= needed => name(line, index),
                (Self::Row, 'C', Ok(index)) if index < needed => name(line, index),
                (Self::Row, 'O', Ok(index)) => name(line, needed.saturating_add(index)),
                _ => {}
            }
        }
        Ok(changed(text, changes))
    }
}

/// A sound `.nl` text with only the objective of this index. With none, it minimises 0, so any feasible point is best.
pub fn with_objective(text: &str, kept: Option<usize>) -> String {
    let mut lines = Lines::new(text);
    let Ok(Header { objective_counts: [objectives, terms], .. }) = Header::read(&mut lines) else {
        return text.to_owned();
    };
    let mut changes = vec![(objectives.start..objectives.end, "1".into()), (terms.start..terms.end, "0".into())];
    let mut is_dropped = false;
    for mut line in lines {
        match line.letter() {
            'O' | 'G' => {
                let index = line.peek().span;
                is_dropped = line.count().ok() != kept;
                changes.extend((!is_dropped).then(|| (index.start..index.end, "0".into())));
            }
            'A'..='Z' | 'b' | 'd' | 'k' | 'r' | 'x' => is_dropped = false,
            _ => {}
        }
        changes.extend(is_dropped.then(|| (line.span.start..line.end, String::new())));
    }
    changed(text, changes) + if kept.is_none() { "\nO0 0\nn0\n" } else { "" }
}

/// `changes` are in the order of the text.
fn changed(text: &str, changes: Vec<(Range<usize>, String)>) -> String {
    let (mut result, mut at) = (String::new(), 0);
    for (range, replacement) in changes {
        result.extend([&text[at..range.start], &replacement]);
        at = range.end;
    }
    result + &text[at..]
}
