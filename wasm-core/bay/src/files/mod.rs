//! Bay files: four formats, told apart by their content, and the rule for the height limit.
//!
//! [`cells`] cuts the text into lines and cells. Each format's reader makes a [`Listing`] of them, which
//! [`height`] gives its limit.

mod cells;
mod counted;
mod grid;
mod headings;
mod height;
mod keyed;
mod number;
mod write;

use crate::{Bay, Error, Span};
use counted::Counted;
pub use write::{file_name, write};

/// The longest text that is read, in bytes.
#[doc(hidden)]
pub const MAX_BYTES: usize = 1 << 20;

/// A way to write a bay down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The counts of stacks, containers and perhaps tiers, then a line for each stack: its height and its priorities.
    Counted,
    /// `Width`, `Height` and `Stack 1 : ...` lines, after Bortfeldt & Forster.
    BortfeldtForster,
    /// `Tiers`, `Stacks` and `Stack 0: ...` lines, after Expósito-Izquierdo, Melián-Batista & Moreno-Vega.
    Exposito,
    /// A row for each tier, top row first, as a spreadsheet gives it.
    Grid,
}

/// A bay as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BayFile {
    /// The bay.
    pub bay: Bay,
    /// The format that it was in.
    pub format: Format,
    /// Where its height limit came from, as a sentence.
    pub height_reason: String,
    /// What was skipped or guessed.
    pub warnings: Vec<String>,
}

/// What a file says, before the height limit is settled.
struct Listing {
    format: Format,
    /// Each stack, with the place of its top container.
    stacks: Vec<(Vec<i64>, Span)>,
    height: Option<usize>,
    warnings: Vec<String>,
}

/// Reads a bay in any format. `height` overrides the limit that the file states or that its `name` implies.
pub fn read(text: &str, name: Option<&str>, height: Option<usize>) -> Result<BayFile, Error> {
    if text.len() > MAX_BYTES {
        return Err(Error::new("the file is over the limit of 1 MB for a bay", "Check that it is a bay file."));
    }
    let lines = cells::lines(text);
    if lines.iter().all(|line| line.words().is_empty()) {
        return Err(Error::new(
            "the bay is empty",
            "Write a row for each tier, top row first, with 0 for a free slot.",
        ));
    }
    let mut listing = if keyed::recognises(&lines) { keyed::read(&lines)? } else { read_numbers(&lines)? };
    let (height, height_reason) = height::settle(&mut listing, name, height);
    let too_tall = listing.stacks.iter().find(|(stack, _)| stack.len() > height).map(|&(_, span)| span);
    let stacks = listing.stacks.into_iter().map(|(stack, _)| stack).collect();
    let bay = Bay::new(stacks, height).map_err(|error| Error { span: too_tall, ..error })?;
    Ok(BayFile { bay, format: listing.format, height_reason, warnings: listing.warnings })
}

/// Reads the counted format or a grid. A counted file whose stacks are equally high looks like a full grid, so a file
/// that could be either is read with a warning.
fn read_numbers(lines: &[cells::Line]) -> Result<Listing, Error> {
    const LABEL_A_GRID: &str = "If it is a grid, start each row with a label such as T1.";
    let (caption, lines, mut warnings) = cells::without_captions(lines)?;
    let grid = grid::read(lines, caption);
    let mut listing = match Counted::recognise(lines).map(|file| (file.read(), file)) {
        None => grid?,
        Some((Ok(listing), file)) => {
            if grid.is_ok_and(|grid| file.is_as_wide_as(grid.stacks.len())) {
                warnings.push(format!("This was read as a counted file, though it could be a grid. {LABEL_A_GRID}"));
            }
            listing
        }
        Some((Err(error), file)) => match grid {
            Ok(grid) if grid.stacks.len() == 2 => {
                warnings.push("This was read as a grid of two stacks, since it is no valid counted file.".into());
                grid
            }
            Ok(_) if file.is_unmistakable() => {
                return Err(Error { remedy: format!("{} {LABEL_A_GRID}", error.remedy), ..error });
            }
            Ok(grid) if !file.has_its_shape() => grid,
            Ok(grid) if file.is_as_wide_as(grid.stacks.len()) => {
                warnings.push("This was read as a grid, since it is no valid counted file.".into());
                grid
            }
            _ => return Err(error),
        },
    };
    warnings.append(&mut listing.warnings);
    Ok(Listing { warnings, ..listing })
}
