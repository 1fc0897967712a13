//! What a step asks for, and how a student's guess is judged.

use boxwise_core::Interval;

use super::text::{Block, Span, quoted, spans};
use super::value::parse_number;
use super::{Fault, Value};
use crate::numbers::about;

/// The share by which a guess may miss anything but a whole number, unless the lesson says otherwise.
const NEAR: f64 = 0.01;

/// What is to be predicted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A number.
    Number,
    /// An interval's two ends.
    Interval,
    /// One of several options.
    Choice,
}

/// How far a guess may miss.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Tolerance {
    Distance(f64),
    Share(f64),
    Factor(f64),
}

/// An option of a choice.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Choice {
    /// When it is the right one: a value, a comparison with one, or `else`.
    pub condition: Vec<Span>,
    pub label: Vec<Span>,
}

/// A question as a lesson's file has it.
#[derive(Clone, Debug, PartialEq)]
pub struct Ask {
    pub(super) form: Form,
    /// The fact that answers it.
    pub(super) fact: String,
    tolerance: Option<Tolerance>,
    pub(super) text: Vec<Block>,
    pub(super) choices: Vec<Choice>,
    pub(super) line: usize,
}

impl Ask {
    /// Reads what follows `@ask`.
    pub(super) fn read(rest: &str, line: usize) -> Result<Self, Fault> {
        let misread =
            || Fault::new(line, "@ask takes number, interval or choice, and then a fact: @ask number {nodes}");
        let (form, rest) = rest.split_once(' ').ok_or_else(misread)?;
        let forms = [("number", Form::Number), ("interval", Form::Interval), ("choice", Form::Choice)];
        let (_, form) = forms.into_iter().find(|(name, _)| *name == form).ok_or_else(misread)?;
        let (fact, rest) = quoted(rest.trim()).ok_or_else(misread)?;
        let tolerance = || {
            let amount = rest.trim().strip_prefix("within ").filter(|_| form != Form::Choice)?;
            let number = parse_number(amount.trim_end_matches('x')).filter(|&number| number >= 0.0)?;
            match amount.chars().last()? {
                '%' => Some(Tolerance::Share(number / 100.0)),
                'x' => (number >= 1.0).then_some(Tolerance::Factor(number)),
                _ => Some(Tolerance::Distance(number)),
            }
        };
        let unclear =
            || Fault::new(line, "a number or an interval may be followed by within 0.5, within 10% or within 2x");
        let tolerance = if rest.trim().is_empty() { None } else { Some(tolerance().ok_or_else(unclear)?) };
        Ok(Self { form, fact: fact.to_owned(), tolerance, text: Vec::new(), choices: Vec::new(), line })
    }

    /// Reads what follows the dash of an option.
    pub(super) fn offer(&mut self, option: &str, line: usize) -> Result<(), Fault> {
        let misread = || Fault::new(line, "an option begins with the value that makes it right: - [split] It is split");
        // A fact in the condition may hold brackets of its own.
        let mut depth = 0;
        let end = option.find(|letter| {
            depth += i32::from(letter == '[') - i32::from(letter == ']');
            depth == 0
        });
        let end = end.filter(|_| option.starts_with('[')).ok_or_else(misread)?;
        let (condition, label) = (spans(option[1..end].trim(), line)?, spans(option[end + 1..].trim(), line)?);
        if condition.is_empty() || label.is_empty() {
            return Err(misread());
        }
        self.choices.push(Choice { condition, label });
        Ok(())
    }

    /// The question with its answer, once its facts are filled in. Each condition comes as plain text.
    pub(super) fn settled(self, truth: Value, written: String, conditions: &[String]) -> Result<Prediction, Fault> {
        let unfit = |wanted: &str| Fault::new(self.line, format!("{{{}}} is {written}, which {wanted}", self.fact));
        let right = match (self.form, &truth) {
            (Form::Number, _) => Guess::Number(truth.number().ok_or_else(|| unfit("is not a number"))?),
            (Form::Interval, Value::Interval(range)) if !range.is_empty() => Guess::Interval(*range),
            (Form::Interval, _) => return Err(unfit("is not an interval with two ends")),
            (Form::Choice, _) => {
                let right = conditions.iter().position(|condition| holds(condition, &truth));
                Guess::Choice(right.ok_or_else(|| unfit("fits none of the options"))?)
            }
        };
        let is_whole = matches!(truth, Value::Whole(_));
        Ok(Prediction {
            form: self.form,
            text: self.text,
            options: self.choices.into_iter().map(|choice| choice.label).collect(),
            unit: if matches!(truth, Value::Share(_)) { "%" } else { "" },
            tolerance: self.tolerance.unwrap_or(match truth {
                Value::Whole(_) => Tolerance::Distance(0.0),
                Value::Share(_) => Tolerance::Distance(100.0 * NEAR),
                _ => Tolerance::Share(NEAR),
            }),
            right,
            written,
            is_whole,
        })
    }
}

fn holds(condition: &str, truth: &Value) -> bool {
    let bound = condition.trim_start_matches(['<', '>', '=']);
    match (truth, truth.number().zip(parse_number(bound))) {
        _ if condition == "else" => true,
        (Value::Words(words), _) => words == condition,
        (_, Some((number, limit))) => match &condition[..condition.len() - bound.len()] {
            "<" => number < limit,
            "<=" => number <= limit,
            ">" => number > limit,
            ">=" => number >= limit,
            "" | "=" => number == limit,
            _ => false,
        },
        _ => false,
    }
}

/// A student's prediction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guess {
    /// A number.
    Number(f64),
    /// An interval.
    Interval(Interval),
    /// An option, by its position.
    Choice(usize),
}

/// A question with its answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    /// What is to be predicted.
    pub form: Form,
    /// The question.
    pub text: Vec<Block>,
    /// The options of a choice.
    pub options: Vec<Vec<Span>>,
    /// What stands after the number that is typed.
    pub unit: &'static str,
    /// The answer.
    pub right: Guess,
    written: String,
    is_whole: bool,
    tolerance: Tolerance,
}

/// What is said of a guess.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    /// None if no guess was made.
    pub is_right: Option<bool>,
    /// A word or two.
    pub lead: &'static str,
    /// The solver's answer.
    pub answer: String,
    /// The guess, and how it differs; empty if there is nothing to say.
    pub remark: String,
}

impl Prediction {
    /// Reads what a student has typed: a number, or an interval's two ends.
    pub fn read(&self, [first, second]: [&str; 2]) -> Result<Guess, &'static str> {
        if self.form == Form::Number {
            // Counts are written with commas between their thousands.
            let is_grouped = self.is_whole && first.trim().split(',').skip(1).all(|group| group.len() == 3);
            let number = parse_number(&if is_grouped { first.replace(',', "") } else { first.to_owned() });
            return number.map(Guess::Number).ok_or("Type a number, such as 4, −1.5 or 3/8.");
        }
        match parse_number(first).zip(parse_number(second)) {
            Some((lo, hi)) if lo > hi => Err("The smaller end goes first."),
            Some((lo, hi)) if !Interval::new(lo, hi).is_empty() => Ok(Guess::Interval(Interval::new(lo, hi))),
            _ => Err("Type a number for each end, such as 4, −1.5 or 3/8."),
        }
    }

    /// A relative tolerance is taken of `scale`. Outward rounding never counts against a guess.
    fn is_near(&self, guess: f64, truth: f64, scale: f64) -> bool {
        let rounding = if self.is_whole { 0.0 } else { 1e-9 * truth.abs().clamp(1.0, f64::MAX) };
        let miss = (guess - truth).abs() - rounding;
        guess == truth
            || miss <= 0.0
            || match self.tolerance {
                Tolerance::Distance(distance) => miss <= distance,
                Tolerance::Share(share) => scale.is_finite() && miss <= share * scale,
                Tolerance::Factor(factor) => (1.0 / factor..=factor).contains(&(guess / truth)),
            }
    }

    fn write(&self, guess: Guess) -> String {
        match guess {
            Guess::Number(number) => about(number, 10) + self.unit,
            Guess::Interval(range) => format!("[{}, {}]", about(range.lo(), 10), about(range.hi(), 10)),
            Guess::Choice(index) => {
                self.options.get(index).into_iter().flatten().map(|span| span.text.as_str()).collect()
            }
        }
    }

    /// What to say of a guess, or of none.
    pub fn judge(&self, guess: Option<Guess>) -> Verdict {
        let answer = if self.form == Form::Choice { self.write(self.right) } else { self.written.clone() };
        let Some(guess) = guess else {
            return Verdict { is_right: None, lead: "The answer", answer, remark: String::new() };
        };
        let (is_right, how) = match (guess, self.right) {
            (Guess::Number(own), Guess::Number(truth)) => (self.is_near(own, truth, truth.abs()), ""),
            (Guess::Interval(own), Guess::Interval(truth)) => {
                let is_near =
                    |own, end: f64| self.is_near(own, end, if truth.is_bounded() { truth.mag() } else { end.abs() });
                let (is_lo, is_hi) = (is_near(own.lo(), truth.lo()), is_near(own.hi(), truth.hi()));
                match (is_lo || own.lo() < truth.lo()) && (is_hi || own.hi() > truth.hi()) {
                    _ if is_lo && is_hi => (true, ""),
                    true => (false, ", which contains it but is wider"),
                    false => (false, ", which leaves some of it out"),
                }
            }
            (own, truth) => (own == truth, ""),
        };
        let own = self.write(guess);
        let remark = match self.form {
            _ if own == answer.replace(',', "") || own == answer => String::new(),
            Form::Choice => format!("You chose “{own}”."),
            _ => format!("You predicted {own}{how}."),
        };
        Verdict { is_right: Some(is_right), lead: if is_right { "Right" } else { "Not quite" }, answer, remark }
    }
}
