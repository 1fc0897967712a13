//! Cuts a typed text into tokens, with one form for the many spellings of each, LaTeX's among them. It never fails.

use crate::minibex::builtins::Builtin;
use crate::minibex::lexer::{Kind, Lexer, ends_line};
use crate::minibex::source::{Span, shorten};

/// A kind of number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Real,
    Integer,
    Natural,
    Binary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Number,
    /// Any name at first, and a variable once names are resolved.
    Name,
    /// `pi`, `e`, `oo`, a named constant, a counter or a function's argument.
    Known,
    Function,
    Superscript,
    Degrees,
    /// `+` or `-`.
    Sign,
    /// `*` or `/`.
    Times,
    Caret,
    Compare,
    In,
    For,
    Open,
    Close,
    Bar,
    Comma,
    Colon,
    /// Ends a clause, as `;` and `subject to` do.
    Break,
    Objective,
    Constant,
    Type(Type),
    /// Means nothing, as `\left` does. Only the editor sees it.
    Filler,
    Unreadable,
}

#[derive(Clone)]
pub struct Token {
    pub sort: Sort,
    pub text: String,
    pub span: Span,
    pub starts_line: bool,
    pub follows_space: bool,
    /// Of an opening bracket: whether a comma stands directly in it.
    pub holds_comma: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn shown(&self) -> String {
        shorten(&self.text)
    }

    pub fn ends_operand(&self) -> bool {
        use Sort::{Bar, Close, Degrees, Known, Name, Number, Superscript};
        matches!(self.sort, Number | Name | Known | Superscript | Degrees | Close | Bar)
    }
}

/// Spellings in any case, with `|` between them, and the token that they are. The first that fits is taken.
const SPELLINGS: [(&str, Sort, &str); 30] = [
    (
        "subject to|such that|so that|s.t.|s. t.|s.t|where|with|given|over|constraints|solve for|solve|let|end|\\\\",
        Sort::Break,
        ";",
    ),
    ("and|&&|∧|\\land|\\wedge", Sort::Comma, "and"),
    ("minimize|minimise", Sort::Objective, "minimize"),
    ("maximize|maximise", Sort::Objective, "maximize"),
    ("constants|parameters", Sort::Constant, "constants"),
    ("constant|const|param", Sort::Constant, "const"),
    ("integers|integer|int", Sort::Type(Type::Integer), "integer"),
    ("binary|bin", Sort::Type(Type::Binary), "binary"),
    ("reals|real|free", Sort::Type(Type::Real), "real"),
    ("in|∈|\\in", Sort::In, "in"),
    ("for", Sort::For, "for"),
    ("infinity|inf|oo|∞|\\infty", Sort::Known, "oo"),
    ("pi|π|\\pi", Sort::Known, "pi"),
    ("ℯ|ⅇ", Sort::Name, "e"),
    ("=<|\\leq|\\le|\\leqslant", Sort::Compare, "<="),
    ("\\geq|\\ge|\\geqslant", Sort::Compare, ">="),
    (":=|&=", Sort::Compare, "="),
    ("&", Sort::Comma, "and"),
    ("\\cdot|\\times", Sort::Times, "*"),
    ("\\div", Sort::Times, "/"),
    ("∛|\\sqrt[3]", Sort::Function, "cbrt"),
    ("√", Sort::Function, "sqrt"),
    ("°|^\\circ|^{\\circ}|degrees|deg", Sort::Degrees, "°"),
    ("{|\\{", Sort::Open, "{"),
    ("}|\\}", Sort::Close, "}"),
    ("\\frac|\\dfrac|\\tfrac", Sort::Open, "\\frac"),
    ("\\left|\\right|\\quad|\\qquad|\\,|\\;|\\!|\\ |$|\\[|\\]|\\(|\\)", Sort::Filler, ""),
    ("\\begin{cases}|\\end{cases}|\\begin{aligned}|\\end{aligned}", Sort::Break, ";"),
    ("!=|<>|≠|\\neq|\\ne", Sort::Unreadable, "≠"),
    ("=>", Sort::Unreadable, "=>"),
];

/// Other names of functions, and what stands before and after the bracketed argument in Minibex.
const ALIASES: [(&str, &str, &str); 15] = [
    ("arcsin", "asin", ""),
    ("arccos", "acos", ""),
    ("arctan", "atan", ""),
    ("arcsinh", "asinh", ""),
    ("arccosh", "acosh", ""),
    ("arctanh", "atanh", ""),
    ("sgn", "sign", ""),
    ("lg", "log10", ""),
    // Not 1/tan, which is undefined at the cotangent's zeros.
    ("cot", "tan(pi/2 - ", ")"),
    ("sec", "(1/cos", ")"),
    ("csc", "(1/sin", ")"),
    ("cosec", "(1/sin", ")"),
    ("coth", "(1/tanh", ")"),
    ("sech", "(1/cosh", ")"),
    ("csch", "(1/sinh", ")"),
];

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu rho sigma tau phi psi omega";

pub fn is_greek(name: &str) -> bool {
    GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(name))
}

/// For a function of one argument, which needs no brackets: what stands before and after that in Minibex.
pub fn elementary(name: &str) -> Option<(String, String)> {
    if let Some(Builtin::Unary(_) | Builtin::Log(_) | Builtin::Cbrt) = Builtin::named(name) {
        return Some((name.into(), String::new()));
    }
    match name.strip_prefix("log_").filter(|base| base.starts_with(|c: char| c.is_ascii_digit())) {
        Some(base @ ("2" | "10")) => Some((format!("log{base}"), String::new())),
        Some(base) => base.parse::<u32>().ok().map(|base| ("(ln".into(), format!("/ln({base}))"))),
        None => ALIASES.iter().find(|alias| alias.0 == name).map(|&(_, before, after)| (before.into(), after.into())),
    }
}

/// What follows a spelling at the start of a text, unless that is only the start of a longer word.
fn after<'a>(text: &'a str, spelling: &str) -> Option<&'a str> {
    let rest = text.get(..spelling.len()).filter(|start| start.eq_ignore_ascii_case(spelling));
    let rest = &text[rest?.len()..];
    let goes_on = |c: char| c.is_alphabetic() || (!spelling.starts_with('\\') && (c == '_' || c.is_ascii_digit()));
    (!spelling.ends_with(|c: char| c.is_ascii_alphabetic()) || !rest.starts_with(goes_on)).then_some(rest)
}

fn spelt(text: &str) -> Option<(Sort, &'static str, &str)> {
    let find = |&(all, sort, form): &(&str, Sort, &'static str)| {
        all.split('|').find_map(|spelling| after(text, spelling)).map(|rest| (sort, form, rest))
    };
    SPELLINGS.iter().find_map(find)
}

/// The token that starts a text, and what follows it. Minibex would find one of this kind and length.
fn first(text: &str, kind: Kind, length: usize) -> (Sort, String, &str) {
    let (word, rest) = text.split_at(length);
    if !matches!(kind, Kind::Number | Kind::Plus | Kind::Minus | Kind::Star | Kind::OpenParen | Kind::CloseParen) {
        let described = ["is an ", "is a ", "is ", "are "].iter().find_map(|verb| spelt(after(text, verb)?));
        if let Some((sort, form, rest)) = described.filter(|found| matches!(found.0, Sort::Type(_))).or(spelt(text)) {
            return (sort, form.into(), rest);
        }
    }
    let (sort, form) = match kind {
        Kind::Name => return name(word, rest),
        Kind::Number => (Sort::Number, word),
        Kind::Superscript => (Sort::Superscript, word),
        Kind::Plus => (Sort::Sign, "+"),
        Kind::Minus => (Sort::Sign, "-"),
        Kind::Star => (Sort::Times, "*"),
        Kind::Slash => (Sort::Times, "/"),
        Kind::Caret => (Sort::Caret, "^"),
        Kind::Equal | Kind::EqualEqual => (Sort::Compare, "="),
        Kind::Less => (Sort::Compare, "<"),
        Kind::LessEqual => (Sort::Compare, "<="),
        Kind::Greater => (Sort::Compare, ">"),
        Kind::GreaterEqual => (Sort::Compare, ">="),
        Kind::OpenParen | Kind::OpenBracket => (Sort::Open, word),
        Kind::CloseParen | Kind::CloseBracket => (Sort::Close, word),
        Kind::Comma => (Sort::Comma, word),
        Kind::Colon => (Sort::Colon, word),
        Kind::Semicolon => (Sort::Break, word),
        _ if word == "|" => (Sort::Bar, word),
        _ if word == "." && rest.chars().next().is_none_or(ends_line) => (Sort::Break, word),
        _ if word == "\\" => return command(text),
        _ => (Sort::Unreadable, word),
    };
    (sort, form.into(), rest)
}

/// A name, with its subscript if that is in braces.
fn name<'a>(word: &str, rest: &'a str) -> (Sort, String, &'a str) {
    let (subscript, rest) = braced(rest).filter(|_| word.ends_with('_')).unwrap_or(("", rest));
    let name = [word, subscript].concat();
    let lower = name.to_ascii_lowercase();
    let is_called = rest.trim_start_matches(' ').starts_with(['(', '\\']) && Builtin::named(&lower).is_some();
    if is_called || elementary(&lower).is_some() || matches!(&*lower, "min" | "max") {
        return (Sort::Function, lower, rest);
    }
    (Sort::Name, name, rest)
}

/// The letters and digits in the braces that start a text, and what follows them.
fn braced(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    let (word, rest) = inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric())?);
    Some((word, rest.strip_prefix('}').filter(|_| !word.is_empty())?))
}

/// A command of LaTeX that is a function, a letter or a set.
fn command(text: &str) -> (Sort, String, &str) {
    let end = |goes_on: fn(char) -> bool| text[1..].find(|c| !goes_on(c)).map_or(text.len(), |length| length + 1);
    let (word, rest) = text.split_at(end(|c| c.is_ascii_alphabetic()));
    let letters = &word[1..];
    if let ("operatorname" | "mathrm" | "mathbb", Some((inside, rest))) = (letters, braced(rest))
        && inside.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        return name(inside, rest);
    }
    if !(is_greek(letters) || elementary(letters).is_some() || matches!(letters, "min" | "max"))
        || rest.starts_with('[')
    {
        return (Sort::Unreadable, word.into(), rest);
    }
    let subscript =
        rest.strip_prefix('_').map_or(0, |rest| 1 + usize::from(rest.starts_with(|c: char| c.is_ascii_alphanumeric())));
    name(&text[1..word.len() + subscript], &rest[subscript..])
}

pub fn read(text: &str) -> Vec<Token> {
    let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::<usize>::new());
    let (mut at, mut starts_line, mut follows_space) = (0, true, false);
    while let Some(found) = Lexer::new(&text[at..]).next() {
        let start = at + found.span.start;
        starts_line |= text[at..start].contains(ends_line);
        follows_space |= at < start;
        at += found.span.end;
        if found.kind == Kind::Comment {
            continue;
        }
        let (mut sort, form, rest) = first(&text[start..], found.kind, at - start);
        at = text.len() - rest.len();
        match sort {
            Sort::Open if form != "\\frac" => open.push(tokens.len()),
            Sort::Close => _ = open.pop(),
            Sort::Comma => open.last().into_iter().for_each(|&index| tokens[index].holds_comma = true),
            // Beside an operator, `st` is a product.
            Sort::Name if form.eq_ignore_ascii_case("st") => {
                let next = rest.trim_start_matches([' ', '\t']);
                let is_between = follows_space && tokens.last().is_some_and(Token::ends_operand);
                if (starts_line && !next.starts_with(['=', '<', '>', '+', '-', '*', '/', '^']))
                    || (is_between && next.starts_with(char::is_alphanumeric))
                {
                    sort = Sort::Break;
                }
            }
            _ => {}
        }
        let span = Span { start, end: at };
        tokens.push(Token { sort, text: form, span, starts_line, follows_space, holds_comma: false });
        if sort != Sort::Filler {
            (starts_line, follows_space) = (false, false);
        }
    }
    mark_objectives(&mut tokens);
    tokens
}

/// `min` at the start of a clause asks for a minimum, unless it is given several arguments.
fn mark_objectives(tokens: &mut [Token]) {
    let mut depth = 0usize;
    for i in 0..tokens.len() {
        match tokens[i].sort {
            Sort::Open if !tokens[i].is("\\frac") => depth += 1,
            Sort::Close => depth = depth.saturating_sub(1),
            Sort::Function if depth == 0 && (tokens[i].is("min") || tokens[i].is("max")) => {
                let is_first =
                    tokens[i].starts_line || matches!(tokens[i - 1].sort, Sort::Break | Sort::Comma | Sort::Colon);
                let next = tokens[i + 1..].iter().find(|next| next.sort != Sort::Filler);
                if is_first && !next.is_some_and(|next| next.holds_comma) {
                    tokens[i].sort = Sort::Objective;
                    tokens[i].text += "imize";
                }
            }
            _ => {}
        }
    }
}
