//! Turns an expression into postfix code by Dijkstra's shunting yard, whose stack is on the heap.

use super::cursor::Cursor;
use super::{Comparison, Expression, Op, Step, Word};
use crate::Binary;
use crate::minibex::error::{Fault, Result};
use crate::minibex::lexer::{Keyword, Kind};
use crate::minibex::limits;
use crate::minibex::source::Span;

const GENERATOR: &str = "write sum(term for i in 1:n), or likewise prod";

impl Cursor<'_, '_> {
    /// Reads up to the first token that cannot continue the expression.
    pub fn expression(&mut self) -> Result<Expression> {
        ShuntingYard::new(self, false).run()
    }

    /// Reads an expression in which comparisons are operators too.
    pub fn constraint(&mut self) -> Result<Expression> {
        ShuntingYard::new(self, true).run()
    }
}

/// A bracket that is open, with what it holds so far.
#[derive(Clone, Copy)]
enum Bracket {
    /// A group, vector or matrix, with its finished rows and the finished entries of the current one.
    Paren {
        rows: usize,
        columns: usize,
    },
    /// A group that holds a comparison.
    Constraint,
    /// With the number of finished arguments.
    Apply(usize),
    Subscript(usize),
    /// With whether the comma has been read.
    Interval(bool),
    Ball(bool),
    SumFirst(Word),
    SumLast(Word),
    SumTerm,
    /// The range of `sum(term for i in a:b)`, with whether its `:` has been read.
    Generator(Word, bool),
}

impl Bracket {
    /// What may come after an operand in it.
    fn awaits(self) -> &'static str {
        match self {
            Self::Paren { .. } | Self::Constraint | Self::Apply(_) | Self::SumTerm | Self::Generator(_, true) => "`)`",
            Self::Subscript(_) | Self::Interval(true) => "`]`",
            Self::Ball(true) => "`>`",
            Self::Interval(false) | Self::Ball(false) | Self::SumLast(_) => "`,`",
            Self::SumFirst(_) | Self::Generator(_, false) => "`:`",
        }
    }
}

/// An open bracket, and where it is.
struct Open {
    bracket: Bracket,
    span: Span,
    /// How many operators were waiting when it was opened.
    floor: usize,
    /// Of `sum(` and `prod(`.
    fold: Option<Fold>,
}

/// What a `sum` or `prod` needs to put a range that follows its term in front of it.
#[derive(Clone, Copy)]
struct Fold {
    op: Binary,
    /// Where the term's code starts and ends.
    term: (usize, usize),
    /// How many ranges have been read.
    ranges: usize,
}

/// What the yard reads next.
enum State {
    Operand,
    Operator,
    Done,
}

/// The parser's state: the code so far, the operators that wait for an operand, and the open brackets.
struct ShuntingYard<'c, 'a, 'p> {
    cursor: &'c mut Cursor<'a, 'p>,
    comparisons: bool,
    code: Vec<Step>,
    waiting: Vec<Step>,
    open: Vec<Open>,
    /// The steps of code that have been moved behind a range.
    moved: usize,
}

/// Operators of equal precedence group to the left.
fn precedence(op: Op) -> u8 {
    match op {
        Op::Binary(Binary::Pow) => 4,
        Op::Negate => 3,
        Op::Binary(Binary::Mul | Binary::Div) => 2,
        Op::Binary(_) => 1,
        _ => 0,
    }
}

impl<'c, 'a, 'p> ShuntingYard<'c, 'a, 'p> {
    fn new(cursor: &'c mut Cursor<'a, 'p>, comparisons: bool) -> Self {
        Self { cursor, comparisons, code: Vec::new(), waiting: Vec::new(), open: Vec::new(), moved: 0 }
    }

    fn run(mut self) -> Result<Expression> {
        let mut state = State::Operand;
        loop {
            state = match state {
                State::Operand => self.operand()?,
                State::Operator => self.operator()?,
                State::Done => return Ok(self.code.as_slice().into()),
            };
            if self.waiting.len() + self.open.len() > limits::NESTING {
                return Err(Fault::limit(self.cursor.previous.span, limits::NESTING, "levels of nesting"));
            }
        }
    }

    fn operand(&mut self) -> Result<State> {
        Ok(match self.cursor.token.kind {
            Kind::Name if self.at_sum() => self.sum()?,
            Kind::Name | Kind::SoftKeyword(_) => {
                let word = self.cursor.word();
                self.emit(Op::Name(word))
            }
            Kind::Number => {
                if let Some(&Step { op: Op::Number(_), span }) = self.code.last() {
                    self.cursor.doubt_product(span)?;
                }
                let word = self.cursor.word();
                self.emit(Op::Number(word))
            }
            Kind::Plus => {
                self.cursor.advance();
                State::Operand
            }
            Kind::Minus => self.defer(Op::Negate),
            Kind::OpenParen => {
                self.cursor.doubt_equation_number();
                self.open(Bracket::Paren { rows: 0, columns: 0 })
            }
            Kind::OpenBracket => self.open(Bracket::Interval(false)),
            Kind::Less => self.open(Bracket::Ball(false)),
            Kind::Colon if self.in_indices() => self.emit(Op::All),
            Kind::Greater if self.cursor.previous.kind == Kind::Equal => {
                return Err(self.cursor.expected("an expression").remedy("\"at least\" is written >="));
            }
            // A `;` that was meant to end the statement has been taken for the start of a new row.
            _ if self.cursor.previous.kind == Kind::Semicolon
                && self.cursor.at_block_end()
                && !self.open.is_empty() =>
            {
                return Err(self.unclosed());
            }
            _ => return Err(self.cursor.expected("an expression")),
        })
    }

    fn operator(&mut self) -> Result<State> {
        Ok(match self.cursor.token.kind {
            Kind::Plus => self.infix(Op::Binary(Binary::Add)),
            Kind::Minus => self.infix(Op::Binary(Binary::Sub)),
            Kind::Star => self.infix(Op::Binary(Binary::Mul)),
            Kind::Slash => self.infix(Op::Binary(Binary::Div)),
            Kind::Caret => self.power(),
            Kind::Superscript => self.superscript()?,
            Kind::Prime => self.emit(Op::Transpose),
            Kind::Colon if self.in_indices() => self.infix(Op::Range),
            Kind::OpenParen if !matches!(self.cursor.previous.kind, Kind::Number | Kind::Superscript) => {
                self.open(Bracket::Apply(0))
            }
            Kind::OpenParen if !self.cursor.starts_line() => return Err(self.cursor.missing_operator()),
            Kind::OpenBracket => self.open(Bracket::Subscript(0)),
            _ => match self.comparison() {
                Some(comparison) => self.compare(comparison),
                None => self.delimiter()?,
            },
        })
    }

    fn at_sum(&self) -> bool {
        matches!(self.cursor.text(), "sum" | "prod") && self.cursor.next.kind == Kind::OpenParen
    }

    /// Reads `sum(i=`, or takes `sum` for a plain name if no `=` comes, until a `for` does. Likewise `prod`.
    fn sum(&mut self) -> Result<State> {
        let op = if self.cursor.text() == "sum" { Binary::Add } else { Binary::Mul };
        let has_counter = self.cursor.third() == Kind::Name;
        let name = Step { op: Op::Name(self.cursor.word()), span: self.cursor.advance().span };
        self.open(Bracket::Apply(0));
        if has_counter && self.cursor.next.kind == Kind::Equal {
            let counter = self.cursor.name("a counter")?;
            self.cursor.advance();
            self.replace(Bracket::SumFirst(counter.word));
        } else {
            self.code.push(name);
        }
        if let Some(open) = self.open.last_mut() {
            open.fold = Some(Fold { op, term: (self.code.len(), 0), ranges: 0 });
        }
        Ok(State::Operand)
    }

    /// Handles the `for`, `,` or `)` after the term or a range of `sum(term for i in a:b, j in c:d)`.
    fn generator(&mut self, bracket: Bracket, mut fold: Fold, whole: Span) -> Result<State> {
        let (start, end) = fold.term;
        self.moved += self.code.len() - start;
        if self.moved > limits::STEPS {
            return Err(Fault::limit(whole, limits::STEPS, "operations to expand its sums"));
        }
        if let Bracket::Generator(counter, _) = bracket {
            self.code.push(Step { op: Op::Sum(counter), span: whole });
            self.code[start..].rotate_left(end - start);
            fold = Fold { term: (self.code.len() - (end - start), self.code.len()), ranges: fold.ranges + 1, ..fold };
        } else {
            // The `sum` was no name after all.
            self.code.remove(start - 1);
            fold.term = (start - 1, self.code.len());
        }
        let open = self.open.pop();
        if self.cursor.advance().kind == Kind::CloseParen {
            self.code.extend(std::iter::repeat_n(Step { op: Op::EndSum(fold.op), span: whole }, fold.ranges));
            return Ok(State::Operator);
        }
        let counter = self.cursor.name("a counter")?;
        if !self.cursor.at_in() && self.cursor.token.kind != Kind::Equal {
            return Err(self.cursor.expected_so("`in`", GENERATOR));
        }
        self.cursor.advance();
        self.open.extend(open.map(|open| Open {
            bracket: Bracket::Generator(counter.word, false),
            fold: Some(fold),
            ..open
        }));
        Ok(State::Operand)
    }

    fn in_indices(&self) -> bool {
        matches!(self.open.last(), Some(Open { bracket: Bracket::Apply(_) | Bracket::Subscript(_), .. }))
    }

    /// The comparison here, if one is allowed here.
    fn comparison(&self) -> Option<Comparison> {
        let in_group =
            |open: &Open| matches!(open.bracket, Bracket::Paren { rows: 0, columns: 0 } | Bracket::Constraint);
        let comparison = match self.cursor.token.kind {
            Kind::Equal | Kind::EqualEqual => Comparison::Equal,
            kind @ (Kind::Less | Kind::LessEqual) => Comparison::AtMost { is_strict: kind == Kind::Less },
            kind @ (Kind::Greater | Kind::GreaterEqual) => Comparison::AtLeast { is_strict: kind == Kind::Greater },
            _ if self.cursor.at_in() => Comparison::In,
            _ => return None,
        };
        (self.comparisons && self.open.last().is_none_or(in_group)).then_some(comparison)
    }

    fn compare(&mut self, comparison: Comparison) -> State {
        self.replace(Bracket::Constraint);
        self.infix(Op::Compare(comparison))
    }

    fn power(&mut self) -> State {
        if self.waiting[self.floor()..].last().is_some_and(|step| step.op == Op::Binary(Binary::Pow)) {
            let message = || "a^b^c is read as (a^b)^c, as in Ibex; add parentheses to say which you mean".into();
            self.cursor.warnings.add(self.cursor.token.span, message);
        }
        self.infix(Op::Binary(Binary::Pow))
    }

    /// A raised exponent belongs to the operand that it touches, so `2^x²` is `2^(x^2)`.
    fn superscript(&mut self) -> Result<State> {
        let (previous, span) = (self.cursor.previous, self.cursor.token.span);
        if previous.kind == Kind::Superscript || previous.span.end < span.start {
            let message = format!("it is not clear what `{}` is the exponent of", self.cursor.source.excerpt(span));
            return Err(Fault::new(span, message).remedy("write the power with ^, as in x^2"));
        }
        self.code.push(Step { op: Op::Number(self.cursor.word()), span });
        Ok(self.emit(Op::Binary(Binary::Pow)))
    }

    /// Handles a token that is no operator: it separates, closes a bracket or ends the expression.
    fn delimiter(&mut self) -> Result<State> {
        self.release(0);
        let Some(&Open { bracket, span, fold, .. }) = self.open.last() else { return Ok(State::Done) };
        let whole = span.join(self.cursor.token.span);
        if let (Bracket::Apply(0), Kind::Keyword(Keyword::For), Some(fold))
        | (Bracket::Generator(_, true), Kind::Keyword(Keyword::For) | Kind::Comma | Kind::CloseParen, Some(fold)) =
            (bracket, self.cursor.token.kind, fold)
        {
            return self.generator(bracket, fold, whole);
        }
        let mut emit = |op: Op| self.code.push(Step { op, span: whole });
        let continued = match (bracket, self.cursor.token.kind) {
            (Bracket::Paren { rows, columns }, Kind::Comma) => Some(Bracket::Paren { rows, columns: columns + 1 }),
            (Bracket::Paren { rows, columns }, kind @ (Kind::Semicolon | Kind::CloseParen)) => {
                if columns > 0 {
                    emit(Op::Row(columns + 1));
                }
                if kind == Kind::CloseParen {
                    emit(if rows > 0 { Op::Column(rows + 1) } else { Op::Group });
                }
                (kind == Kind::Semicolon).then_some(Bracket::Paren { rows: rows + 1, columns: 0 })
            }
            (Bracket::Constraint, Kind::CloseParen) => None,
            (Bracket::Apply(n), Kind::Comma) => Some(Bracket::Apply(n + 1)),
            (Bracket::Subscript(n), Kind::Comma) => Some(Bracket::Subscript(n + 1)),
            (Bracket::Interval(false), Kind::Comma) => Some(Bracket::Interval(true)),
            (Bracket::Ball(false), Kind::Comma) => Some(Bracket::Ball(true)),
            (Bracket::SumFirst(counter), Kind::Colon) => Some(Bracket::SumLast(counter)),
            (Bracket::Generator(counter, false), Kind::Colon) => Some(Bracket::Generator(counter, true)),
            (Bracket::SumLast(counter), Kind::Comma) => {
                emit(Op::Sum(counter));
                Some(Bracket::SumTerm)
            }
            (_, kind) => {
                let op = match (bracket, kind) {
                    (Bracket::Apply(n), Kind::CloseParen) => Op::Apply(n + 1),
                    (Bracket::Subscript(n), Kind::CloseBracket) => Op::Subscript(n + 1),
                    (Bracket::Interval(true), Kind::CloseBracket) => Op::Interval,
                    (Bracket::Ball(true), Kind::Greater) => Op::Ball,
                    (Bracket::SumTerm, Kind::CloseParen) => Op::EndSum(fold.map_or(Binary::Add, |fold| fold.op)),
                    _ => return Err(self.unclosed()),
                };
                emit(op);
                None
            }
        };
        self.cursor.advance();
        if let Some(bracket) = continued {
            self.replace(bracket);
            return Ok(State::Operand);
        }
        self.open.pop();
        Ok(State::Operator)
    }

    /// The token here does not belong in the innermost bracket.
    fn unclosed(&self) -> Fault {
        let Open { bracket, span, .. } = self.open[self.open.len() - 1];
        let (cursor, what) = (&self.cursor, bracket.awaits());
        match (bracket, cursor.token.kind) {
            (Bracket::Ball(false), _) => {
                cursor.expected_so(what, "\"at most\" is written <=; <c,r> is the interval with centre c and radius r")
            }
            (Bracket::SumFirst(_) | Bracket::SumLast(_), _) => cursor.expected_so(what, "write sum(i=1:n, term)"),
            (Bracket::Generator(..), _) | (Bracket::Apply(_), Kind::Keyword(Keyword::For)) => {
                cursor.expected_so(what, GENERATOR)
            }
            (Bracket::Interval(_), Kind::Comma | Kind::Semicolon | Kind::CloseBracket | Kind::CloseParen) => cursor
                .expected(what)
                .remedy("an interval has two bounds, as in [0,1.5]; a vector is written in parentheses, as in (1;2;3)"),
            (_, Kind::Name | Kind::Number | Kind::Comma | Kind::Colon | Kind::Stray | Kind::UnclosedComment) => {
                cursor.expected_after_expression(what)
            }
            _ if matches!(bracket, Bracket::Ball(_)) || cursor.is_closed(span) => cursor.expected(what),
            _ => Fault::new(span, format!("this `{}` is never closed", cursor.source.slice(span)))
                .remedy(format!("add the missing {what}")),
        }
    }

    /// Passes a token that is a step by itself.
    fn emit(&mut self, op: Op) -> State {
        self.code.push(Step { op, span: self.cursor.advance().span });
        State::Operator
    }

    /// Passes an operator, which waits for its right operand.
    fn defer(&mut self, op: Op) -> State {
        self.waiting.push(Step { op, span: self.cursor.advance().span });
        State::Operand
    }

    fn infix(&mut self, op: Op) -> State {
        self.release(precedence(op));
        self.defer(op)
    }

    fn open(&mut self, bracket: Bracket) -> State {
        self.open.push(Open { bracket, span: self.cursor.advance().span, floor: self.waiting.len(), fold: None });
        State::Operand
    }

    /// Updates the innermost bracket, if there is one.
    fn replace(&mut self, bracket: Bracket) {
        if let Some(open) = self.open.last_mut() {
            open.bracket = bracket;
        }
    }

    fn floor(&self) -> usize {
        self.open.last().map_or(0, |open| open.floor)
    }

    /// Emits the innermost bracket's waiting operators that have at least this precedence.
    fn release(&mut self, least: u8) {
        while self.waiting.len() > self.floor()
            && let Some(step) = self.waiting.pop_if(|step| precedence(step.op) >= least)
        {
            self.code.push(step);
        }
    }
}
