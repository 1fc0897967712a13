//! Tells models from bays, and which question a model asks.

use boxwise_model::limits::FILE_BYTES;
use boxwise_model::{Class, highlight, nl, parse, to_minibex};
use boxwise_search::pareto::Objectives;

use crate::Kind;

/// The longest text that is read in full for a guess at its kind.
const QUICK: usize = 100_000;

impl Kind {
    /// The question that an input most likely asks. The text may be broken or half typed.
    pub fn guess(input: &str) -> Self {
        if nl::is_nl(input) {
            let objectives = nl::Header::of(input).map_or(1, |header| header.objectives);
            return [Self::Solve, Self::Optimize, Self::Pareto][objectives.min(2)];
        }
        // What is too long to be read needs no close look.
        let input = if input.len() > FILE_BYTES { &input[..input.floor_char_boundary(QUICK)] } else { input };
        let mut tokens = highlight(input);
        tokens.retain(|token| token.class != Class::Comment);
        let is_one_of = |i: usize, words: &[&str]| {
            tokens
                .get(i)
                .is_some_and(|token| words.iter().any(|word| word.eq_ignore_ascii_case(&input[token.span.clone()])))
        };
        let first_use = |word: &str| (0..tokens.len()).find(|&i| is_one_of(i, &[word]));
        let reads_as_bay = || first_use("variables").is_none() && crate::bay::read(input, None, None).is_ok();
        if !is_one_of(0, &["constants", "variables", "function"])
            && (is_bay(input) || reads_as_bay())
            && parse(input).is_err()
        {
            return Self::Bay;
        }
        // Ibex does not reserve `maximize`, so a model may declare it as a name, which its first use tells.
        let maximizes = first_use("maximize").is_some_and(|i| !is_one_of(i + 1, &["in", "=", ",", ";", "["]));
        let is_objective = |&i: &usize| {
            is_one_of(i, &["minimize"])
                || (maximizes && is_one_of(i, &["maximize"]))
                || (tokens[i].class == Class::Keyword && is_one_of(i, &["min", "max", "minimise", "maximise"]))
        };
        let read = || (input.len() <= QUICK).then(|| parse(input).ok()).flatten();
        // In plain mathematics, one word may stand before several objectives.
        let counted = first_use("variables").is_none().then(read).flatten().map(|model| model.objectives.len());
        // Only Minibex can have ibexMop's form.
        let is_minibex = || to_minibex(input).is_ok_and(|minibex| minibex == input);
        match counted.unwrap_or_else(|| (0..tokens.len()).filter(is_objective).count()) {
            0 if read().is_some_and(|model| Objectives::are_implied(&model)) && is_minibex() => Self::Pareto,
            0 => Self::Solve,
            1 => Self::Optimize,
            _ => Self::Pareto,
        }
    }
}

/// Whether a good part of the lines are rows of numbers or the keyed lines of a bay file. The rest may be a title.
fn is_bay(input: &str) -> bool {
    const KEYS: [&str; 8] = ["label", "name", "description", "width", "height", "tiers", "stack", "containers"];
    let (mut bay_lines, mut other_lines) = (0, 0);
    for line in input.split(['\n', '\r']) {
        let line =
            line.split('#').next().unwrap_or_default().trim_start_matches('\u{feff}').trim().to_ascii_lowercase();
        let mut cells = line.split(|c: char| c.is_whitespace() || ",;|&[]\"".contains(c));
        let is_row = cells.all(|cell| matches!(cell, "" | "-" | ".") || cell.parse::<f64>().is_ok());
        let is_keyed = line.contains(':') && KEYS.iter().any(|key| line.starts_with(key));
        if is_keyed || (is_row && line.contains(|c: char| c.is_ascii_digit())) {
            bay_lines += 1;
        } else if !is_row {
            other_lines += 1;
        }
    }
    bay_lines > 0 && 2 * bay_lines >= other_lines
}
