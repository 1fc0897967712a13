//! The ten lines of counts that open a `.nl` file.

use std::ops::Range;

use super::lines::{DAMAGED, Line, Lines};
use crate::minibex::error::{Fault, Result};
use crate::minibex::limits;
use crate::minibex::source::Span;

/// What a `.nl` file says of its own size. No count is larger than the text could hold.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header {
    /// The number of variables, without the defined ones.
    pub variables: usize,
    /// The number of constraints, of which a range is one.
    pub constraints: usize,
    /// The number of objectives.
    pub objectives: usize,
    /// The numbers after the first letter, which a solver echoes in its `.sol` file.
    pub options: Vec<String>,
    pub(super) defined: usize,
    /// The linear terms of all constraints, and of all objectives.
    pub(super) terms: [usize; 2],
    pub(super) binary: Range<usize>,
    /// The binary variables are among these.
    pub(super) integers: [Range<usize>; 4],
    /// Where the objectives and their linear terms are counted.
    pub(super) objective_counts: [Span; 2],
}

/// The first letter of a `.nl` file: `g` for text, `b` for binary. It is followed by a count of options and that many
/// numbers, which tells it from a title.
pub fn format(text: &str) -> Option<char> {
    let mut lines = Lines::new(text);
    let mut line = lines.next()?;
    let letter = Some(line.letter()).filter(|letter| matches!(letter, 'g' | 'b'))?;
    let options = if line.is_spent() { 0 } else { line.count().ok()? };
    let is_whole = match options {
        0 => line.is_spent() && lines.any(|mut line| line.letter() == 'b' && line.is_spent()),
        _ => options <= 9 && (0..options).all(|_| line.word().text.parse::<i64>().is_ok()),
    };
    is_whole.then_some(letter)
}

/// The first counts of the next line, and where each is.
fn counts<const N: usize>(lines: &mut Lines) -> Result<([usize; N], [Span; N])> {
    let (mut line, mut counts, mut spans) = (lines.expect("the rest of its header")?, [0; N], [Span::default(); N]);
    for (count, span) in counts.iter_mut().zip(&mut spans) {
        (*span, *count) = (line.peek().span, line.count()?);
    }
    Ok((counts, spans))
}

impl Header {
    /// That of a text, if it has a sound one.
    pub fn of(text: &str) -> Option<Self> {
        format(text).and_then(|_| Self::read(&mut Lines::new(text)).ok())
    }

    pub(super) fn read(lines: &mut Lines) -> Result<Self> {
        let options = options(lines.expect("a header")?)?;
        let ([variables, constraints, objectives], sizes) = counts(lines)?;
        counts::<2>(lines)?;
        counts::<2>(lines)?;
        let ([in_constraints, in_objectives, in_both], _) = counts(lines)?;
        counts::<2>(lines)?;
        let ([binary, integer, of_both, of_constraints, of_objectives], discrete) = counts(lines)?;
        let (terms, term_counts) = counts(lines)?;
        counts::<2>(lines)?;
        let (defined, kinds) = counts::<5>(lines)?;
        let defined = defined.into_iter().fold(0, usize::saturating_add);

        if variables == 0 {
            return Err(Fault::new(sizes[0], "the model has no variables").remedy("leave at least one unfixed"));
        }
        for (count, span, limit, what) in [
            (variables, sizes[0], limits::VARIABLES, "variables"),
            (constraints, sizes[1], limits::CONSTRAINTS, "constraints"),
            (objectives, sizes[2], limits::CONSTRAINTS, "objectives"),
            (defined, kinds[0].join(kinds[4]), limits::NODES, "defined variables"),
        ] {
            if count > limit {
                return Err(Fault::limit(span, limit, what));
            }
            // Each takes a line.
            if count > lines.text.len() / 2 {
                let message = format!("the header counts {count} {what}, more than the file can hold");
                return Err(Fault::new(span, message).remedy(DAMAGED));
            }
        }

        // Variables are ordered by where they are nonlinear: in constraints and objectives, in constraints, in
        // objectives, nowhere. Each group ends with its integers, and the last has its binaries before those.
        let nonlinear = in_constraints.max(in_objectives);
        let mut integers = [0..in_both, in_both..in_constraints, in_constraints..nonlinear, nonlinear..variables];

        let counts = [of_both, of_constraints, of_objectives, binary.saturating_add(integer)];
        for (range, count) in integers.iter_mut().zip(counts) {
            if count > range.len() || (count > 0 && range.end > variables) {
                let message = "the header counts more integer variables than their group has";
                return Err(Fault::new(discrete[0].join(discrete[4]), message).remedy(DAMAGED));
            }
            range.start = range.end - count;
        }
        let binary = integers[3].start..integers[3].start + binary;
        let objective_counts = [sizes[2], term_counts[1]];
        Ok(Self { variables, constraints, objectives, options, defined, terms, binary, integers, objective_counts })
    }
}

fn options(mut line: Line) -> Result<Vec<String>> {
    match line.letter() {
        'g' => {}
        'b' => return Err(Fault::new(line.span, super::BINARY[0]).remedy(super::BINARY[1])),
        _ => return Err(Fault::new(line.span, "a .nl file starts with the letter g").remedy(DAMAGED)),
    }
    // The count, at most nine options, and a tolerance.
    Ok(std::iter::from_fn(|| (!line.is_spent()).then(|| line.word().text.to_owned())).take(11).collect())
}
