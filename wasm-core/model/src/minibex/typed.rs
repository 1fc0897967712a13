//! Reads mathematics as it is typed, without a `variables` block, by translating it into Minibex.
//!
//! [`tokens`] gives each spelling one form, [`clauses`] finds where relations end, [`names`] decides what each name is,
//! and [`terms`] writes out the products and brackets that were implied. This file sorts the clauses into blocks. Each
//! piece of the translation knows the place that it comes from, so errors and warnings point at what was typed.

mod clauses;
mod names;
mod terms;
pub mod tokens;

use std::collections::HashMap;

use super::error::{Fault, Result, Warnings, nearest};
use super::lexer::{Keyword, Kind, Lexer};
use super::limits;
use super::source::{Source, Span};
use clauses::{Clause, Purpose, outside_brackets, whole};
use terms::Term;
use tokens::{Sort, Token, Type};

/// Whether a text is plain mathematics: it has something in it, and no `variables` block, not even a misspelt one.
pub fn is_typed(text: &str) -> bool {
    let mut tokens = Lexer::new(text).filter(|token| token.kind != Kind::Comment);
    let declares = |kind| matches!(kind, Kind::Keyword(Keyword::Variables) | Kind::SoftKeyword(Keyword::Variables));
    let Some(first) = tokens.next() else { return false };
    let word = &text[first.span.start..first.span.end];
    let is_slip = (matches!(word, "var" | "vars") || nearest(word, ["variables"]).is_some())
        && tokens.clone().next().is_some_and(|next| next.kind == Kind::Name);
    !(is_slip
        || declares(first.kind)
        || first.kind == Kind::Keyword(Keyword::Function)
        || tokens.any(|token| declares(token.kind)))
}

/// Minibex text, and where it comes from.
#[derive(Clone, Default)]
pub struct Translation {
    pub text: String,
    /// The start of each piece, and its place in the typed text.
    pub origins: Vec<(usize, Span)>,
}

impl Translation {
    fn push(&mut self, text: &str, origin: Span) -> &mut Self {
        self.origins.push((self.text.len(), origin));
        self.text += text;
        self
    }

    fn append(&mut self, other: &Self) -> &mut Self {
        self.origins.extend(other.origins.iter().map(|&(start, origin)| (self.text.len() + start, origin)));
        self.text += &other.text;
        self
    }

    /// Adds layout, which belongs to the piece before it.
    fn then(&mut self, text: &str) -> &mut Self {
        self.text += text;
        self
    }

    /// The stretch of the typed text that a stretch of this one comes from.
    pub fn origin(&self, span: Span) -> Span {
        let of = |offset: usize| {
            let index = self.origins.partition_point(|&(start, _)| start <= offset).saturating_sub(1);
            self.origins.get(index).map_or(Span::default(), |&(_, origin)| origin)
        };
        of(span.start).join(of(span.end.saturating_sub(1).max(span.start)))
    }
}

struct Variable {
    name: Token,
    /// The lower and the upper one.
    bounds: [Option<Translation>; 2],
    is_integer: bool,
}

/// The blocks so far.
struct Translator<'t> {
    source: &'t Source<'t>,
    warnings: &'t mut Warnings,
    /// In the order of their first appearance.
    variables: Vec<Variable>,
    index_of: HashMap<String, usize>,
    constants: Translation,
    functions: Translation,
    objectives: Translation,
    constraints: Translation,
    /// The variables that the last relation had as whole sides, for the `integer` of `x, y >= 0 and integer`.
    subjects: Vec<usize>,
}

pub fn translate(source: &Source, warnings: &mut Warnings) -> Result<Translation> {
    if source.text.len() > limits::TYPED_BYTES {
        let fault = Fault::limit(Span::default(), limits::TYPED_BYTES, "bytes for a text without a `variables` block");
        return Err(fault.remedy("write it in Minibex"));
    }
    let mut clauses = clauses::split(tokens::read(source.text), source, warnings)?;
    names::resolve(&mut clauses, warnings)?;
    let mut translator = Translator {
        source,
        warnings,
        variables: Vec::new(),
        index_of: HashMap::new(),
        constants: Translation::default(),
        functions: Translation::default(),
        objectives: Translation::default(),
        constraints: Translation::default(),
        subjects: Vec::new(),
    };
    clauses.iter().try_for_each(|clause| translator.clause(clause))?;
    if translator.variables.is_empty() {
        let span = clauses.first().map_or(Span::default(), |clause| clause.span);
        return Err(Fault::new(span, "there is no variable to solve for").remedy("type an equation, such as x^2 = 2"));
    }
    Ok(translator.finish())
}

impl Translator<'_> {
    fn clause(&mut self, clause: &Clause) -> Result<()> {
        let (tokens, span) = (&clause.tokens[..], clause.span);
        let equals = tokens.iter().position(|token| token.is("=")).unwrap_or(0);
        match clause.purpose {
            Purpose::Relation => return self.relation(clause),
            Purpose::Objective(word) => {
                let term = self.term(tokens, span)?;
                self.objectives.push(word, span).then(" ").append(&term.code).then(";\n");
            }
            Purpose::Constant => {
                let value = self.term(&tokens[equals + 1..], tokens[equals].span)?;
                self.constants.then("  ").push(&tokens[0].text, tokens[0].span);
                self.constants.then(" = ").append(&value.code).then(";\n");
            }
            Purpose::Function => {
                let (head, body) = (self.term(&tokens[..equals], span)?, self.term(&tokens[equals + 1..], span)?);
                self.functions.push("function ", span).append(&head.code).then("\n  return ");
                self.functions.append(&body.code).then(";\nend\n");
            }
        }
        Ok(())
    }

    /// Translates an expression, and declares its variables. If there is none, `beside` is at fault.
    fn term(&mut self, tokens: &[Token], beside: Span) -> Result<Term> {
        if tokens.is_empty() {
            let message = format!("`{}` lacks an expression", self.source.excerpt(beside));
            return Err(Fault::new(beside, message));
        }
        for token in tokens.iter().filter(|token| token.sort == Sort::Name) {
            self.index_of.entry(token.text.clone()).or_insert_with(|| {
                self.variables.push(Variable { name: token.clone(), bounds: [None, None], is_integer: false });
                self.variables.len() - 1
            });
        }
        terms::translate(tokens, self.source, self.warnings)
    }

    /// The variable that an expression is.
    fn variable(&self, term: &Term) -> Option<usize> {
        self.index_of.get(&term.code.text).copied()
    }

    /// One side of a relation, which may be a list such as `x, y`.
    fn side(&mut self, tokens: &[Token], beside: Span) -> Result<Vec<Term>> {
        outside_brackets(tokens, &[Sort::Comma]).0.into_iter().map(|item| self.term(item, beside)).collect()
    }

    /// A chain of comparisons, a membership, or the subjects of a word such as `integer`.
    fn relation(&mut self, clause: &Clause) -> Result<()> {
        let (parts, signs) = outside_brackets(&clause.tokens, &[Sort::Compare, Sort::In]);
        let (mut sides, mut set) = (Vec::new(), clause.set);
        match signs[..] {
            [] if set.is_none() => {
                let message = format!("`{}` is not an equation or an inequality", self.source.excerpt(clause.span));
                let remedy = "compare it with something, as in `= 0`, or put `minimize` before it";
                return Err(Fault::new(clause.span, message).remedy(remedy));
            }
            [] if clause.tokens.is_empty() => {}
            [] => sides.push(self.side(parts[0], clause.span)?),
            [sign] if sign.sort == Sort::In => {
                sides.push(self.side(parts[0], sign.span)?);
                set = self.membership(&sides[0], parts[1], sign.span)?.or(set);
            }
            _ => {
                for (i, part) in parts.iter().enumerate() {
                    sides.push(self.side(part, signs[i.saturating_sub(1)].span)?);
                }
                self.chain(&sides, &signs)?;
            }
        }
        if !sides.is_empty() {
            self.subjects = sides.iter().flatten().filter_map(|term| self.variable(term)).collect();
        }
        match (set, &sides[..]) {
            (None | Some(Type::Real), _) => Ok(()),
            (Some(set), [members]) => members.iter().try_for_each(|term| self.restrict(term, set, clause.span)),
            (Some(_), _) if self.subjects.is_empty() => {
                Err(Fault::new(clause.span, "it is not clear what is to be whole").remedy("write `x, y integer`"))
            }
            (Some(set), _) => std::mem::take(&mut self.subjects).into_iter().try_for_each(|index| {
                let name = self.variables[index].name.clone();
                self.warnings.add(name.span, || format!("`{}` is taken to be whole", name.shown()));
                let term = self.term(&[name], clause.span)?;
                self.restrict(&term, set, clause.span)
            }),
        }
    }

    fn chain(&mut self, sides: &[Vec<Term>], signs: &[&Token]) -> Result<()> {
        if let Some(sign) = signs.iter().find(|sign| sign.sort == Sort::In) {
            return Err(Fault::new(sign.span, "`in` cannot be chained").remedy("put a comma between two relations"));
        }
        // `x = 1 y = 2` is two relations, but `0 <= 2 x <= 1` is one.
        let is_range = sides[0][0].is_constant && !signs.iter().any(|sign| sign.is("="));
        if let Some(gap) = sides[1..sides.len() - 1].iter().flatten().find_map(|term| term.gap) {
            let message = "this may be a product, or the start of another relation";
            if !is_range {
                return Err(Fault::new(gap, message).remedy("put * before it for the one, or a comma for the other"));
            }
            self.warnings.add(gap, || format!("`{}` is read as a factor, in one chain", self.source.excerpt(gap)));
        }
        for (pair, sign) in sides.windows(2).zip(signs) {
            for (left, right) in pair[0].iter().flat_map(|left| pair[1].iter().map(move |right| (left, right))) {
                self.compare(left, &sign.text, right, sign.span)?;
            }
        }
        Ok(())
    }

    /// `members in set`. Gives the kind of number, if the set is one.
    fn membership(&mut self, members: &[Term], set: &[Token], span: Span) -> Result<Option<Type>> {
        let named = match set.iter().map(|token| &*token.text).collect::<String>().as_str() {
            "R" | "ℝ" => Some(Type::Real),
            "Z" | "ℤ" => Some(Type::Integer),
            "N" | "ℕ" => Some(Type::Natural),
            "{0,1}" => Some(Type::Binary),
            _ => None,
        };
        if named.is_some() {
            return Ok(named);
        }
        if let [open, inside @ .., close] = set
            && (open.is("[") || open.is("("))
            && (close.is("]") || close.is(")"))
            && let [low, high] = outside_brackets(inside, &[Sort::Comma, Sort::Break]).0[..]
        {
            let (low, high) = (self.term(low, whole(set))?, self.term(high, whole(set))?);
            for member in members {
                self.compare(&low, if open.is("[") { "<=" } else { "<" }, member, open.span)?;
                self.compare(member, if close.is("]") { "<=" } else { "<" }, &high, close.span)?;
            }
            return Ok(None);
        }
        Err(Fault::new(if set.is_empty() { span } else { whole(set) }, "this is not a set that can be read")
            .remedy("write an interval such as [0, 1.5], or one of R, Z, N and {0,1}"))
    }

    fn restrict(&mut self, term: &Term, set: Type, span: Span) -> Result<()> {
        match self.variable(term) {
            Some(index) => self.variables[index].is_integer = true,
            None => _ = self.constraints.then("  ").push("integer(", span).append(&term.code).then(");\n"),
        }
        if set == Type::Natural {
            self.warnings.add(span, || "the natural numbers are taken to start at 0".into());
        }
        if set != Type::Integer {
            self.compare(term, ">=", &Term::number("0", span), span)?;
        }
        if set == Type::Binary {
            self.compare(term, "<=", &Term::number("1", span), span)?;
        }
        Ok(())
    }

    /// Adds one comparison. A variable's first constant bound on each side goes into its domain.
    fn compare(&mut self, left: &Term, sign: &str, right: &Term, span: Span) -> Result<()> {
        if sign != "=" {
            let (less, more) = if sign.starts_with('<') { (left, right) } else { (right, left) };
            if less.code.text == "-oo" || matches!(&*more.code.text, "oo" | "+oo") {
                return Ok(());
            }
            for (end, (bounded, bound)) in [(more, less), (less, more)].into_iter().enumerate() {
                if let Some(index) = self.variable(bounded).filter(|_| bound.is_constant && bound.is_short())
                    && let place @ None = &mut self.variables[index].bounds[end]
                {
                    *place = Some(bound.code.clone());
                    // A strict bound stays a constraint too, which is exact for whole numbers and warns otherwise.
                    if sign.ends_with('=') {
                        return Ok(());
                    }
                }
            }
        }
        self.constraints.then("  ").append(&left.code).then(" ").push(sign, span).then(" ");
        self.constraints.append(&right.code).then(";\n");
        if self.constraints.text.len() > limits::FILE_BYTES {
            return Err(Fault::limit(span, limits::FILE_BYTES, "bytes once it is written out"));
        }
        Ok(())
    }

    fn finish(self) -> Translation {
        let mut all = Translation::default();
        if !self.constants.text.is_empty() {
            all.then("constants\n").append(&self.constants);
        }
        all.then("variables\n");
        for Variable { name, bounds, is_integer } in &self.variables {
            all.push(if *is_integer { "  integer " } else { "  " }, name.span).then(&name.text);
            if bounds.iter().any(Option::is_some) {
                for (bound, (before, none)) in bounds.iter().zip([(" in [", "-oo"), (", ", "oo")]) {
                    match bound {
                        Some(bound) => all.push(before, bound.origins[0].1).append(bound),
                        None => all.then(before).then(none),
                    };
                }
                all.then("]");
            }
            all.then(";\n");
        }
        all.append(&self.functions).append(&self.objectives);
        if !self.constraints.text.is_empty() {
            all.then("constraints\n").append(&self.constraints).then("end\n");
        }
        all
    }
}
