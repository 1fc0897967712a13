//! A lesson's prose: paragraphs, list items and formulas, with bold, code, links and quoted facts.
//!
//! It becomes spans of plain text and never markup, so a lesson from anywhere is safe to show.

use super::Fault;

/// How a block is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// As running text.
    Paragraph,
    /// As an item of a list.
    Item,
    /// Apart, with its line breaks.
    Formula,
}

/// How a span is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Style {
    /// Like the text around it.
    Plain,
    /// In bold.
    Strong,
    /// As code.
    Code,
    /// As a link to this address, which begins with `https://` or `#/`.
    Link(String),
}

/// A stretch of text in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// What it says. For a fact, its value once that is known.
    pub text: String,
    /// How it is set.
    pub style: Style,
    /// The fact that it quotes, as the lesson names it.
    pub fact: Option<String>,
    /// Its line in the file.
    pub(super) line: usize,
}

/// A paragraph, an item or a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// How it is set.
    pub layout: Layout,
    /// Its text.
    pub spans: Vec<Span>,
}

/// Gathers blocks line by line.
#[derive(Default)]
pub(super) struct Prose {
    blocks: Vec<Block>,
    /// The style in which the last line ended, while its block goes on.
    open: Option<Style>,
}

impl Prose {
    /// Ends the block under way.
    pub fn pause(&mut self) {
        self.open = None;
    }

    /// The blocks so far, which are then forgotten.
    pub fn take(&mut self) -> Vec<Block> {
        std::mem::take(self).blocks
    }

    /// Takes in a line that is not blank.
    pub fn push(&mut self, text: &str, line: usize) -> Result<(), Fault> {
        let (layout, text) = match (text.strip_prefix("    ").or(text.strip_prefix('\t')), text.strip_prefix("- ")) {
            (Some(formula), _) => (Layout::Formula, formula),
            (_, Some(item)) => (Layout::Item, item),
            _ => (Layout::Paragraph, text.trim_start()),
        };
        let is_formula = layout == Layout::Formula;
        let goes_on = |last: &mut Block| layout != Layout::Item && is_formula == (last.layout == Layout::Formula);
        let (mut block, mut style, joint) =
            match self.open.take().and_then(|style| Some((self.blocks.pop_if(goes_on)?, style))) {
                Some((block, style)) => (block, style, if is_formula { "\n" } else { " " }),
                None => (Block { layout, spans: Vec::new() }, Style::Plain, ""),
            };
        read_spans(&format!("{joint}{text}"), line, !is_formula, &mut style, &mut block.spans)?;
        self.blocks.push(block);
        self.open = Some(style);
        Ok(())
    }
}

/// The spans of one line by itself.
pub(super) fn spans(text: &str, line: usize) -> Result<Vec<Span>, Fault> {
    let mut spans = Vec::new();
    read_spans(text, line, true, &mut Style::Plain, &mut spans)?;
    Ok(spans)
}

/// The name in the braces that a text begins with, and what follows them.
pub(super) fn quoted(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('{')?.split_once('}').map(|(fact, rest)| (fact.trim(), rest))
}

/// The label and address of the link that a text begins with, and what follows it.
fn link(text: &str) -> Option<(&str, &str, &str)> {
    let (label, rest) = text.strip_prefix('[')?.split_once(']')?;
    let (address, rest) = rest.strip_prefix('(')?.split_once(')')?;
    (address.starts_with("https://") || address.starts_with("#/")).then_some((label, address, rest))
}

fn read_spans(
    mut rest: &str,
    line: usize,
    has_marks: bool,
    style: &mut Style,
    spans: &mut Vec<Span>,
) -> Result<(), Fault> {
    while let Some(first) = rest.chars().next() {
        let is_marked = has_marks && *style != Style::Code;
        let mut toggle = |other: Style| *style = if *style == other { Style::Plain } else { other };
        rest = if first == '{' {
            let unclosed = || Fault::new(line, "a { has no } on its line. Write \\{ for the brace itself");
            let (fact, after) = quoted(rest).ok_or_else(unclosed)?;
            spans.push(Span { text: String::new(), style: style.clone(), fact: Some(fact.to_owned()), line });
            after
        } else if let Some(after) = rest.strip_prefix('`').filter(|_| has_marks) {
            toggle(Style::Code);
            after
        } else if let Some(after) = rest.strip_prefix("**").filter(|_| is_marked) {
            toggle(Style::Strong);
            after
        } else if let Some((label, address, after)) = link(rest).filter(|_| is_marked) {
            spans.push(Span { text: label.to_owned(), style: Style::Link(address.to_owned()), fact: None, line });
            after
        } else {
            let escaped = rest.strip_prefix('\\').filter(|after| after.starts_with(|c: char| c.is_ascii_punctuation()));
            let mut letters = escaped.unwrap_or(rest).chars();
            if !spans.last().is_some_and(|last| last.fact.is_none() && last.style == *style) {
                spans.push(Span { text: String::new(), style: style.clone(), fact: None, line });
            }
            spans.last_mut().into_iter().for_each(|last| last.text.extend(letters.next()));
            letters.as_str()
        };
    }
    Ok(())
}
