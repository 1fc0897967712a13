//! Writes out the products and brackets that a typed expression implies. Its stack is on the heap.

use super::Translation;
use super::names::is_symbol;
use super::tokens::{Sort, Token, elementary};
use crate::minibex::error::{Fault, Result, Warnings};
use crate::minibex::lexer::lowered;
use crate::minibex::limits;
use crate::minibex::source::{Source, Span};

/// An expression in Minibex.
pub struct Term {
    pub code: Translation,
    /// Whether it is one number, whatever the variables are.
    pub is_constant: bool,
    /// A factor outside all brackets that only a space parts from the one before it.
    pub gap: Option<Span>,
}

impl Term {
    pub fn number(text: &str, span: Span) -> Self {
        let mut code = Translation::default();
        code.push(text, span);
        Self { code, is_constant: true, gap: None }
    }

    /// Whether a copy of it in the domain of each variable that a model may have still makes a text of moderate size.
    pub fn is_short(&self) -> bool {
        self.code.text.len() <= 100
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// With the bracket that must close it.
    Bracket(&'static str),
    Bars,
    /// What follows `^`: one operand, with its sign and its own exponent.
    Exponent,
    /// What follows a function without brackets: a product that is written without a sign.
    Argument,
}

struct Frame {
    scope: Scope,
    /// The piece that is, or may become, its opening bracket.
    start: usize,
    /// What follows its closing bracket.
    after: String,
    /// The token that opened it.
    span: Span,
    /// Whether another reader might end it elsewhere.
    is_doubtful: bool,
}

struct Writer<'w> {
    source: &'w Source<'w>,
    warnings: &'w mut Warnings,
    pieces: Vec<(String, Span)>,
    frames: Vec<Frame>,
    /// The first and last piece of the pair of brackets that was closed last.
    group: (usize, usize),
    /// Whether an operand has just ended.
    has_operand: bool,
    term: Term,
}

/// `tokens` is not empty.
pub fn translate(tokens: &[Token], source: &Source, warnings: &mut Warnings) -> Result<Term> {
    let is_constant = tokens.iter().all(|token| match token.sort {
        // The text's own functions are defined after the domains.
        Sort::Function => elementary(&token.text).is_some(),
        _ => token.sort != Sort::Name && !token.holds_comma,
    });
    let term = Term { code: Translation::default(), is_constant, gap: None };
    let mut writer =
        Writer { source, warnings, pieces: Vec::new(), frames: Vec::new(), group: (0, 0), has_operand: false, term };
    let mut at = 0;
    while at < tokens.len() {
        at += writer.step(&tokens[..at], &tokens[at], &tokens[at + 1..])?;
        if writer.frames.len() > limits::NESTING {
            return Err(Fault::limit(tokens[at - 1].span, limits::NESTING, "levels of nesting"));
        }
    }
    let last = tokens[tokens.len() - 1].span;
    if !writer.has_operand {
        return Err(Fault::new(last, format!("an expression is missing after `{}`", source.excerpt(last))));
    }
    writer.end_implied(true);
    if let Some(frame) = writer.frames.last() {
        return Err(writer.unclosed(frame));
    }
    for (text, span) in &writer.pieces {
        writer.term.code.push(text, *span);
    }
    Ok(writer.term)
}

impl Writer<'_> {
    /// Writes a token, and says how many it has passed.
    fn step(&mut self, before: &[Token], token: &Token, after: &[Token]) -> Result<usize> {
        let (text, span, next) = (&*token.text, token.span, after.first());
        let innermost = |writer: &Self| {
            writer
                .frames
                .iter()
                .rev()
                .map(|frame| frame.scope)
                .find(|scope| matches!(scope, Scope::Bracket(_) | Scope::Bars))
        };
        let closes_bars = token.sort == Sort::Bar && self.has_operand && innermost(self) == Some(Scope::Bars);
        let starts_operand =
            matches!(token.sort, Sort::Number | Sort::Name | Sort::Known | Sort::Function | Sort::Open | Sort::Bar);
        if starts_operand && !closes_bars {
            if let Some(last) = before.last().filter(|_| self.has_operand) {
                self.imply_product(last, token, after)?;
            }
        } else if !self.has_operand && token.sort != Sort::Sign {
            let message = format!("expected an expression, but found `{}`", self.source.excerpt(span));
            return Err(Fault::new(span, message));
        }
        let was_operand = std::mem::replace(&mut self.has_operand, false);
        match token.sort {
            Sort::Known if text == "exp(1)" && next.is_some_and(|next| next.sort == Sort::Caret) => {
                self.write("exp", span);
                self.open(Scope::Exponent, "", String::new(), span);
                return Ok(2);
            }
            Sort::Number if next.is_some_and(|next| next.sort == Sort::Degrees) => {
                self.write(&format!("({text}*pi/180)"), span);
                self.has_operand = true;
                return Ok(2);
            }
            Sort::Number | Sort::Name | Sort::Known => self.write(text, span),
            Sort::Function => return self.function(token, after),
            Sort::Open => self.open_bracket(token, String::new()),
            Sort::Bar if !closes_bars => {
                self.write("abs", span);
                self.open(Scope::Bars, "(", String::new(), span);
                return Ok(1);
            }
            Sort::Close | Sort::Bar => self.close(token, next)?,
            Sort::Caret => {
                if let Some(outer) = self.frames.last_mut().filter(|frame| frame.scope == Scope::Exponent) {
                    outer.is_doubtful = true;
                }
                self.write("^", span);
                self.open(Scope::Exponent, "", String::new(), before.last().map_or(span, |base| base.span));
            }
            Sort::Superscript if token.follows_space || before.last().is_some_and(|last| last.sort == token.sort) => {
                let message = format!("it is not clear what `{}` is the exponent of", token.shown());
                return Err(Fault::new(span, message).remedy("write the power with ^, as in x^2"));
            }
            // It belongs to the operand that it touches, so `2^x²` is `2^(x^2)`.
            Sort::Superscript => self.write(&raised(text), span),
            Sort::Sign if !was_operand => self.write(text, span),
            Sort::Sign => {
                self.end_implied(true);
                self.write(&format!(" {text} "), span);
            }
            Sort::Times => {
                let ends_plainly = next.is_some_and(|next| next.sort == Sort::Function);
                let is_root = text == "/" && before.last().is_some_and(|last| last.is("1"));
                let is_implied = |frame: &&mut Frame| matches!(frame.scope, Scope::Exponent | Scope::Argument);
                for frame in self.frames.iter_mut().rev().take_while(is_implied) {
                    frame.is_doubtful |= if frame.scope == Scope::Exponent { is_root } else { !ends_plainly };
                }
                self.end_implied(true);
                self.doubt_printed_product(before.last(), token, next)?;
                self.write(text, span);
            }
            // The lists and ranges of `max(a, b)` and `sum(i^2 for i in 1:3)`.
            Sort::Comma | Sort::Colon | Sort::For | Sort::In | Sort::Compare
                if innermost(self).is_some() && !text.starts_with(['<', '>']) && text != "and" =>
            {
                self.end_implied(true);
                let is_tight = next.is_some_and(|next| next.sort == Sort::Number && !next.follows_space);
                match token.sort {
                    Sort::Comma if !is_tight => self.write(", ", span),
                    Sort::For | Sort::In => self.write(&format!(" {text} "), span),
                    _ => self.write(text, span),
                }
            }
            _ => {
                let fault = Fault::new(span, format!("`{}` is out of place", self.source.excerpt(span)));
                return Err(fault.remedy(match token.sort {
                    Sort::Degrees => "only a number can be in degrees; write x*pi/180",
                    Sort::Colon => "a range is written 0 <= x <= 1, and a quotient with /",
                    _ => "give each relation and each objective a line of its own, outside all brackets",
                }));
            }
        }
        self.has_operand = token.ends_operand();
        Ok(1)
    }

    fn write(&mut self, text: &str, span: Span) {
        self.pieces.push((text.into(), span));
    }

    fn open(&mut self, scope: Scope, bracket: &str, after: String, span: Span) {
        self.frames.push(Frame { scope, start: self.pieces.len(), after, span, is_doubtful: false });
        self.write(bracket, span);
    }

    /// Every kind of bracket groups, but `[a, b]` is an interval.
    fn open_bracket(&mut self, token: &Token, after: String) {
        let closer = match &*token.text {
            "[" => "]",
            "{" => "}",
            _ => ")",
        };
        self.open(
            Scope::Bracket(closer),
            if token.is("[") && token.holds_comma { "[" } else { "(" },
            after,
            token.span,
        );
    }

    fn close(&mut self, token: &Token, next: Option<&Token>) -> Result<()> {
        self.end_implied(true);
        let Some(frame) = self.frames.pop() else {
            return Err(Fault::new(token.span, format!("this `{}` closes no bracket", token.text)));
        };
        match frame.scope {
            Scope::Bracket(closer) if token.is(closer) => {}
            Scope::Bars if token.sort == Sort::Bar => {
                if next.is_some_and(|next| matches!(next.sort, Sort::Name | Sort::Number)) {
                    let shown = self.source.excerpt(frame.span.join(token.span));
                    self.warnings
                        .add(token.span, || format!("`{shown}` is read as one absolute value; abs(...) nests"));
                }
            }
            _ => return Err(self.unclosed(&frame)),
        }
        self.group = (frame.start, self.pieces.len());
        let bracket = if self.pieces[frame.start].0 == "[" { "]" } else { ")" };
        self.write(&[bracket, &frame.after].concat(), token.span);
        Ok(())
    }

    fn unclosed(&self, frame: &Frame) -> Fault {
        let closer = if let Scope::Bracket(closer) = frame.scope { closer } else { "|" };
        Fault::new(frame.span, format!("this `{}` has no matching `{closer}`", self.source.excerpt(frame.span)))
    }

    /// Ends the exponents that are open, and the arguments without brackets too if `all`.
    fn end_implied(&mut self, all: bool) {
        while let Some(frame) =
            self.frames.pop_if(|frame| frame.scope == Scope::Exponent || (all && frame.scope == Scope::Argument))
        {
            let (last, end) = (self.pieces.len() - 1, self.pieces[self.pieces.len() - 1].1);
            let is_group = self.group == (frame.start + 1, last) && self.pieces[last].0 == ")";
            let is_atom = last == frame.start + 1 && self.pieces[frame.start - 1].0 == "^";
            if !is_group && !is_atom {
                self.pieces[frame.start].0 = "(".into();
                self.write(")", end);
            }
            if !frame.after.is_empty() {
                self.write(&frame.after, end);
            }
            if frame.is_doubtful && !is_group {
                let shown = self.source.excerpt(frame.span.join(end));
                let what = if frame.scope == Scope::Exponent { "power" } else { "function's argument" };
                let reading =
                    || format!("the {what} is read as ending with `{shown}`; add brackets if that was not meant");
                self.warnings.add(Span { start: frame.span.end - 1, ..frame.span }, reading);
            }
        }
    }

    /// `token` starts an operand, right after the one that `last` ends.
    fn imply_product(&mut self, last: &Token, token: &Token, after: &[Token]) -> Result<()> {
        let both = self.source.excerpt(last.span.join(token.span));
        let is_word = |token: &Token| token.sort == Sort::Name && !is_symbol(&token.text);
        let is_prose = token.follows_space && (is_word(last) || (is_word(token) && last.sort != Sort::Number));
        if is_prose || (token.sort == Sort::Number && (last.sort == Sort::Number || last.sort == Sort::Name)) {
            let fault = Fault::new(last.span.join(token.span), format!("an operator is missing in `{both}`"));
            return Err(fault.remedy(match token.sort {
                _ if is_prose => "write a product of words with *, and start a comment with //",
                _ if last.sort == Sort::Number => "write a number without spaces, and a product with *",
                _ => "write a product with *, and a power with ^",
            }));
        }
        let is_simple = matches!(after, [_, close, ..] if close.sort == Sort::Close);
        let is_fraction = matches!(after, [a, slash, b, close, ..]
            if a.sort == Sort::Number && slash.is("/") && b.sort == Sort::Number && close.sort == Sort::Close);
        if (token.follows_space && is_word(token))
            || token.sort == Sort::Number
            || (token.sort == Sort::Open
                && if last.sort == Sort::Name { is_simple } else { last.sort == Sort::Number && is_fraction })
        {
            self.warnings.add(token.span, || format!("`{both}` starts a product"));
        }
        let is_function = token.sort == Sort::Function;
        if let Some(frame) = self.frames.last_mut().filter(|frame| frame.scope == Scope::Exponent) {
            // `x^2y` has one reading, but `e^2x` and `2^xy` have two.
            let base = &self.pieces[frame.start.saturating_sub(2)].0;
            let is_exponential =
                self.pieces[frame.start - 1].0 == "exp" || base.starts_with(|c: char| c.is_ascii_digit());
            frame.is_doubtful |= !is_function && (is_exponential || last.sort != Sort::Number);
        }
        self.end_implied(false);
        let mut ends_argument = is_function;
        if let Some(frame) = self.frames.last_mut().filter(|frame| frame.scope == Scope::Argument) {
            // `sin 2x` has one reading, but for a root.
            let is_root = self.pieces[frame.start - 1].0.ends_with("rt");
            frame.is_doubtful |= !is_function && (is_root || last.sort == Sort::Name || token.follows_space);
            ends_argument |= token.sort == Sort::Open && last.sort != Sort::Number;
        }
        self.end_implied(ends_argument);
        if self.follows_slash() {
            self.warnings.add(token.span, || {
                format!("in `{both}`, only the first factor divides: a/bc is read as (a/b)*c; add brackets if that was not meant")
            });
        }
        if token.follows_space && self.frames.iter().take(2).all(|frame| frame.scope == Scope::Argument) {
            self.term.gap = self.term.gap.or(Some(token.span));
        }
        self.write("*", token.span);
        Ok(())
    }

    /// Whether the operand that has just ended is a divisor.
    fn follows_slash(&self) -> bool {
        /// A divisor of more pieces than this is not searched to its start, which could take quadratic time.
        const REACH: usize = 200;
        let mut depth = 0;
        for (text, _) in self.pieces.iter().rev().take(REACH) {
            depth += text.matches(')').count() as isize - text.matches('(').count() as isize;
            if depth < 0 || (depth == 0 && matches!(&**text, "/" | "*" | " + " | " - " | ", " | ",")) {
                return depth == 0 && text == "/";
            }
        }
        false
    }

    /// Between numbers, a printed sign may be a decimal point, or stand before a power of ten that copying flattened.
    fn doubt_printed_product(&mut self, last: Option<&Token>, sign: &Token, next: Option<&Token>) -> Result<()> {
        let Some((last, next)) =
            last.zip(next).filter(|(last, next)| last.sort == Sort::Number && next.sort == Sort::Number)
        else {
            return Ok(());
        };
        let (printed, span) = (self.source.slice(sign.span), last.span.join(next.span));
        let is_flattened = next.is("10") && self.source.text[span.end..].starts_with(['-', '−', '–']);
        if sign.is("*") && !printed.is_ascii() {
            let shown = self.source.excerpt(span);
            if is_flattened {
                let message = format!("`{shown}` may start a power of ten whose exponent is no longer raised");
                return Err(Fault::new(span, message).remedy("write 2e-3 for the power, or 2*10-3 to subtract"));
            } else if !next.is("10") && ((printed == "·" && !sign.follows_space) || next.text.starts_with("10")) {
                self.warnings.add(span, || format!("`{shown}` is read as a product, as it stands"));
            }
        }
        Ok(())
    }

    /// A function, with the power of `sin^2 x` and its opening bracket.
    fn function(&mut self, token: &Token, after: &[Token]) -> Result<usize> {
        let (span, name) = (token.span, &*token.text);
        let bare = elementary(name);
        let (mut before, mut behind) = bare.clone().unwrap_or((name.into(), String::new()));
        let (power, passed) = match after {
            [power, ..] if power.sort == Sort::Superscript => (raised(&power.text), 1),
            [caret, rest @ ..] if caret.sort == Sort::Caret => {
                let is_bracketed = rest.first().is_some_and(|open| open.sort == Sort::Open);
                let exponent = &rest[usize::from(is_bracketed)..];
                let (power, length) = match exponent {
                    [number, ..] if number.sort == Sort::Number => (format!("^{}", number.text), 1),
                    [minus, one, ..] if minus.is("-") && one.is("1") => ("^(-1)".into(), 2),
                    _ => ("^(".into(), 0),
                };
                let is_closed = !is_bracketed || exponent.get(length).is_some_and(|close| close.sort == Sort::Close);
                (if is_closed { power } else { "^(".into() }, 1 + length + 2 * usize::from(is_bracketed))
            }
            _ => (String::new(), 0),
        };
        if power == "^(-1)" && matches!(name, "sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh") {
            before = format!("a{name}");
            self.warnings.add(span, || format!("`{name}^-1` is read as the inverse function, {before}"));
        } else if power.starts_with("^(") {
            let fault = Fault::new(span, format!("this power of `{}` cannot be read", token.shown()));
            return Err(fault.remedy("write it after the argument, as in sin(x)^n"));
        } else {
            behind += &power;
        }
        if name == "log" {
            self.warnings.add(span, || "`log` is read as the natural logarithm, ln; for base 10, write log10".into());
        }
        self.write(&before, span);
        let is_signed_argument =
            !name.starts_with("log") && after.get(passed + 1).is_some_and(|next| !next.follows_space);
        match after.get(passed) {
            Some(open) if open.sort == Sort::Open => {
                self.open_bracket(open, behind);
                return Ok(passed + 2);
            }
            // In `log2 - x` and `sin - x`, the sign is an operator.
            Some(first) if bare.is_some() && (first.sort != Sort::Sign || is_signed_argument) => {
                self.open(Scope::Argument, "", behind, span)
            }
            _ => {
                let fault = Fault::new(span, format!("`{}` is a function, and has no argument", token.shown()));
                return Err(fault.remedy("put that after it in brackets, or give the variable another name"));
            }
        }
        Ok(passed + 1)
    }
}

/// A raised whole number as a power.
fn raised(text: &str) -> String {
    let digits: String = text.chars().filter_map(lowered).collect();
    if text.starts_with('⁻') { format!("^(-{digits})") } else { format!("^{digits}") }
}
