//! The parser's place among the tokens, and what it says when it finds the wrong one.

use std::collections::HashMap;

use super::{Name, Word};
use crate::minibex::builtins::Builtin;
use crate::minibex::error::{Fault, Result, Warnings};
use crate::minibex::lexer::{Keyword, Kind, Lexer, Token};
use crate::minibex::source::{Source, Span};

pub struct Cursor<'a, 'p> {
    pub source: &'p Source<'a>,
    pub warnings: &'p mut Warnings,
    /// The next token to be read.
    pub token: Token,
    /// The one after it.
    pub next: Token,
    /// The one before it.
    pub previous: Token,
    pub words: Vec<&'a str>,
    word_of: HashMap<&'a str, Word>,
    lexer: Lexer<'a>,
}

impl<'a, 'p> Cursor<'a, 'p> {
    pub fn new(source: &'p Source<'a>, warnings: &'p mut Warnings) -> Self {
        let start = Token { kind: Kind::Eof, span: Span::default() };
        let (words, word_of, lexer) = (Vec::new(), HashMap::new(), Lexer::new(source.text));
        let mut cursor = Self { source, warnings, token: start, next: start, previous: start, words, word_of, lexer };
        cursor.advance();
        cursor.advance();
        cursor
    }

    /// Returns the token that it passes. The end of the text sits right after the last token.
    pub fn advance(&mut self) -> Token {
        let end = Token { kind: Kind::Eof, span: Span { start: self.next.span.end, end: self.next.span.end } };
        (self.previous, self.token) = (self.token, self.next);
        self.next = self.lexer.find(|token| token.kind != Kind::Comment).unwrap_or(end);
        self.previous
    }

    /// Whether a token of this kind is still to come.
    pub fn comes_later(&self, kind: Kind) -> bool {
        self.next.kind == kind || self.lexer.clone().any(|token| token.kind == kind)
    }

    /// Whether the bracket at `open` is closed, however far on.
    pub fn is_closed(&self, open: Span) -> bool {
        let mut depth = 0;
        Lexer::new(&self.source.text[open.start..]).any(|token| {
            depth += i32::from(matches!(token.kind, Kind::OpenParen | Kind::OpenBracket));
            depth -= i32::from(matches!(token.kind, Kind::CloseParen | Kind::CloseBracket));
            depth == 0
        })
    }

    /// The token after [`Cursor::next`].
    pub fn third(&self) -> Kind {
        self.lexer.clone().map(|token| token.kind).find(|&kind| kind != Kind::Comment).unwrap_or(Kind::Eof)
    }

    pub fn text(&self) -> &'a str {
        self.source.slice(self.token.span)
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The keyword here, unless the model uses that spelling as a name.
    pub fn keyword(&self) -> Option<Keyword> {
        match self.token.kind {
            Kind::Keyword(keyword) => Some(keyword),
            Kind::SoftKeyword(keyword) => {
                let declares = match self.next.kind {
                    Kind::Keyword(Keyword::In) | Kind::Equal | Kind::Comma | Kind::OpenBracket => true,
                    Kind::Semicolon => keyword != Keyword::End,
                    _ => false,
                };
                (!declares && !self.word_of.contains_key(self.text())).then_some(keyword)
            }
            _ => None,
        }
    }

    pub fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.keyword() == Some(keyword) && self.eat(self.token.kind)
    }

    /// Whether `in` comes next, in a place where a name cannot.
    pub fn at_in(&self) -> bool {
        matches!(self.token.kind, Kind::Keyword(Keyword::In) | Kind::SoftKeyword(Keyword::In))
    }

    pub fn at_name(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::SoftKeyword(_))
    }

    /// The word here, which is not passed.
    pub fn word(&mut self) -> Word {
        let text = self.text();
        *self.word_of.entry(text).or_insert_with(|| {
            self.words.push(text);
            Word(self.words.len() - 1)
        })
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        if !self.at_name() {
            return Err(self.expected(what));
        }
        Ok(Name { word: self.word(), span: self.advance().span })
    }

    /// Whether the token here is the first of its line.
    pub fn starts_line(&self) -> bool {
        self.source.line(self.token.span.start) > self.source.line(self.previous.span.start)
    }

    /// The token here is not `what`.
    pub fn expected(&self, what: &str) -> Fault {
        let span = self.token.span;
        match self.token.kind {
            Kind::Eof => Fault::new(span, format!("expected {what}, but the model ends here")),
            Kind::Stray => stray(span, self.text()),
            Kind::UnclosedComment => Fault::new(span, "this comment is never closed").remedy("end it with */"),
            _ => Fault::new(span, format!("expected {what}, but found `{}`", self.source.excerpt(span))),
        }
    }

    /// Like [`Cursor::expected`], but `remedy` is offered too unless the token cannot be read at all.
    pub fn expected_so(&self, what: &str, remedy: impl Into<String>) -> Fault {
        let fault = self.expected(what);
        if self.is_unreadable() { fault } else { fault.remedy(remedy) }
    }

    pub fn is_unreadable(&self) -> bool {
        matches!(self.token.kind, Kind::Stray | Kind::UnclosedComment)
    }

    /// An expression has ended, and what follows it is not `what`.
    pub fn expected_after_expression(&self, what: &str) -> Fault {
        match self.token.kind {
            Kind::Name if !self.starts_line() => self.missing_operator(),
            Kind::Number if !self.starts_line() => self.expected(&format!("an operator or {what}")),
            Kind::Comma if self.previous.kind == Kind::Number && self.next.kind == Kind::Number => {
                self.expected(what).remedy("decimals are written with a point, as in 1.5")
            }
            _ => self.expected(what),
        }
    }

    /// Two operands stand side by side, as in `2x`.
    pub fn missing_operator(&self) -> Fault {
        let (left, right) = (self.source.excerpt(self.previous.span), self.source.excerpt(self.token.span));
        let remedy = match (Builtin::named(&left), self.token.kind) {
            (Some(builtin), _) if !builtin.is_constant() => {
                format!("arguments go in parentheses, as in {left}({right})")
            }
            _ if right == "mod" => "a remainder is written mod(a,b)".into(),
            _ if right == "and" => "end each constraint with ;".into(),
            _ if right == "or" => "all constraints hold together, so solve each case by itself".into(),
            _ if self.previous.kind == Kind::Superscript => {
                "write a product with *, as in x²*y, and a function's power after its argument, as in sin(x)²".into()
            }
            (_, Kind::OpenParen) => format!("products are written with *, as in {left}*(a+b)"),
            _ if self.previous.kind == Kind::CloseParen => format!("products are written with *, as in (a+b)*{right}"),
            _ => format!("products are written with *, as in {left}*{right}"),
        };
        Fault::new(self.token.span, format!("an operator is missing between `{left}` and `{right}`")).remedy(remedy)
    }
}

pub fn stray(span: Span, text: &str) -> Fault {
    let c = text.chars().next().unwrap_or_default();
    let shown =
        if c.is_ascii_graphic() { format!("`{c}`") } else { format!("`{}` (U+{:04X})", c.escape_debug(), c as u32) };
    let fault = Fault::new(span, format!("the character {shown} has no meaning in a model"));
    fault.remedy(match c {
        '%' => "comments start with // or #, and a remainder is mod(a,b)",
        '{' | '}' => "group with ( and ), and write intervals as [a,b]",
        '|' => "the absolute value is abs(x)",
        '!' | '≠' | '~' => "the comparisons are =, <= and >=, and there is none for \"not equal\"",
        '&' => "write each constraint on its own, ending in ;",
        '.' => "operators take no dot, and a decimal point needs a digit beside it",
        '√' => "copying loses how far a root reaches, so write sqrt(x)",
        '⁺'..='⁾' | '˙' => "only a whole number may be raised; write other powers with ^, as in x^(n+1)",
        '₀'..='₎' => "write an index in parentheses, as in x(i+1)",
        '∑' => "write sum(i=1:n, term)",
        '±' => "the interval with centre c and radius r is <c,r>",
        '\u{2062}' | '•' => "products are written with *",
        '"' | '“' | '”' => "remove the quotation marks that came with copying",
        '\\' | '$' => "Minibex has no LaTeX: write x^2 <= 1/3, not x^{2} \\leq \\frac{1}{3}",
        '?' => "if a sign stood here, it was lost when the file was saved; type it again",
        '—' => "the minus sign is -",
        '\u{fffd}' => "the text was damaged when it was saved or copied; type this character again",
        _ => "remove it, or put it in a comment",
    })
}
