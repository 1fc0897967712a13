//! The two keyed formats: `key : value` lines, with a `Stack n :` line for each stack.

use super::cells::{self, Cell, Line};
use super::counted::agree;
use super::{Format, Listing};
use crate::Error;

/// A line's key in lower case, the number in the key if any, and the value.
fn entry<'a>(line: &Line<'a>) -> Option<(String, Option<usize>, Line<'a>)> {
    let (key, value) = line.key_and_value()?;
    let key: String = key.words().iter().map(|word| word.text.to_lowercase()).collect();
    // A listing may have numbered its lines.
    let key = key.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let name = key.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((name.to_owned(), key[name.len()..].parse().ok(), value))
}

pub fn recognises(lines: &[Line]) -> bool {
    let keys = || lines.iter().filter_map(entry).map(|(key, ..)| key);
    keys().any(|key| key == "stack") || keys().filter(|key| COUNTS.concat().contains(&key.as_str())).count() > 1
}

/// The spellings of the three counts.
const COUNTS: [&[&str]; 3] = [&["width", "stacks"], &["height", "tiers"], &["containers"]];

pub fn read(lines: &[Line]) -> Result<Listing, Error> {
    let mut listing = Listing { format: Format::BortfeldtForster, stacks: vec![], height: None, warnings: vec![] };
    let mut counts: [Option<Cell>; 3] = [None; 3];
    let mut first = 1;
    for line in lines.iter().filter(|line| !line.words().is_empty()) {
        let fault = |message: String, remedy: &str| Err(Error::new(message, remedy).at(line.span()));
        let (key, number, value) = entry(line).unwrap_or((String::new(), None, *line));
        if key == "stack" {
            if listing.stacks.is_empty() && number == Some(0) {
                (first, listing.format) = (0, Format::Exposito);
            }
            let expected = first + listing.stacks.len();
            if number != Some(expected) {
                let remedy = "Number the stacks in order, and keep a line for each empty one.";
                return fault(format!("stack {expected} should come here"), remedy);
            }
            listing.stacks.push(cells::stack(&value.numbers(), line.span())?);
        } else if let Some(which) = COUNTS.iter().position(|names| names.contains(&key.as_str())) {
            let [count] = value.words()[..] else {
                return fault(format!("\"{key}\" takes one number"), "Write it as in \"Height : 5\".");
            };
            if counts[which].replace(count).is_some() {
                return fault(format!("\"{key}\" is given twice"), "Keep one bay in a file, and each key once.");
            }
        } else if key.is_empty() && !listing.stacks.is_empty() {
            return fault("this line has no key".into(), "Write it as in \"Stack 2 : 4 1\", or start it with #.");
        } else if !["label", "name", "description"].contains(&key.as_str()) && listing.warnings.len() < 10 {
            listing.warnings.push(format!("Line {} has no known key, and was skipped.", line.span().line));
        }
    }
    let [stacks, height, containers] = counts;
    if let Some(stated) = stacks {
        agree(&stated, listing.stacks.len(), "stacks", "Correct the count, or give each stack a line.")?;
    }
    if let Some(stated) = containers {
        let listed = listing.stacks.iter().map(|(stack, _)| stack.len()).sum();
        agree(&stated, listed, "containers", "Correct the count, or the stacks.")?;
    }
    listing.height = height.map(|cell| cell.count()).transpose()?;
    Ok(listing)
}
