//! Finds where each relation or objective of a typed text starts and ends.

use super::tokens::{Sort, Token, Type};
use crate::minibex::error::{Fault, Result, Warnings};
use crate::minibex::limits;
use crate::minibex::source::{Source, Span};
use crate::minibex::syntax::stray;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Relation,
    /// With its word in Minibex.
    Objective(&'static str),
    /// `a = 2`, where `a` is no variable.
    Constant,
    /// `f(x) = x^2`
    Function,
}

/// What stands between a clause and the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    Line,
    Comma,
    Break,
}

#[derive(Clone)]
pub struct Clause {
    pub purpose: Purpose,
    /// Without the words that gave its purpose and its set. Their brackets are balanced.
    pub tokens: Vec<Token>,
    pub set: Option<Type>,
    pub span: Span,
    joint: Joint,
    /// Whether it holds a comparison or `in`, outside brackets.
    relates: bool,
}

/// The place of some tokens.
pub fn whole(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or(Span::default(), |(first, last)| first.span.join(last.span))
}

/// Cuts at the tokens of these sorts that are in no bracket. Gives the parts, and those tokens.
pub fn outside_brackets<'t>(tokens: &'t [Token], sorts: &[Sort]) -> (Vec<&'t [Token]>, Vec<&'t Token>) {
    let (mut depth, mut cuts) = (0, Vec::new());
    let parts = tokens.split(|token| {
        depth += i32::from(token.sort == Sort::Open) - i32::from(token.sort == Sort::Close);
        depth == 0 && sorts.contains(&token.sort)
    });
    let parts: Vec<_> = parts.collect();
    let mut at = 0;
    for part in &parts[..parts.len() - 1] {
        cuts.push(&tokens[at + part.len()]);
        at += part.len() + 1;
    }
    (parts, cuts)
}

pub fn split(tokens: Vec<Token>, source: &Source, warnings: &mut Warnings) -> Result<Vec<Clause>> {
    let tokens = without_numbering(pair_brackets(tokens, source)?, source, warnings);
    let mut clauses: Vec<Clause> = Vec::new();
    let (mut depth, mut joint) = (0, Some(Joint::Break));
    for (i, token) in tokens.iter().enumerate() {
        let (before, next) = (i.checked_sub(1).map(|i| &tokens[i]), tokens.get(i + 1));
        if depth == 0 {
            let awaits = |before: &Token| !before.ends_operand() && !matches!(before.sort, Sort::Type(_));
            let goes_on = matches!(token.sort, Sort::Times | Sort::Caret | Sort::Compare) || before.is_some_and(awaits);
            if token.sort == Sort::Objective || (token.starts_line && !goes_on) {
                joint = joint.or(Some(Joint::Line));
            }
            match token.sort {
                Sort::Comma => {
                    if let (Some(before), Some(next)) = (before, next) {
                        doubt_decimal_comma([before, token, next], source, warnings);
                    }
                    joint = Some(Joint::Comma);
                    continue;
                }
                Sort::Break | Sort::For => {
                    if token.sort == Sort::For {
                        warnings.add(token.span, || "`for` is read as `and`, not as \"for all\"".into());
                    }
                    joint = Some(Joint::Break);
                    continue;
                }
                // Labels, as in `min: x` and `budget: x <= 4`.
                Sort::Colon if joint.is_some() || before.is_some_and(|before| before.sort == Sort::Objective) => {
                    continue;
                }
                Sort::Name if joint.is_some() && next.is_some_and(|next| next.sort == Sort::Colon) => {
                    // `x:y = 2` may be a ratio.
                    if token.text.chars().count() == 1 {
                        warnings.add(token.span, || format!("`{}:` was taken for a label, and skipped", token.text));
                    }
                    continue;
                }
                _ => {}
            }
        }
        if let Some(joint) = joint.take() {
            let (purpose, tokens) = (Purpose::Relation, Vec::new());
            clauses.push(Clause { purpose, tokens, set: None, span: token.span, joint, relates: false });
        }
        let Some(clause) = clauses.last_mut() else { continue };
        clause.span = clause.span.join(token.span);
        clause.relates |= depth == 0 && matches!(token.sort, Sort::Compare | Sort::In);
        depth += i32::from(token.sort == Sort::Open) - i32::from(token.sort == Sort::Close);
        clause.tokens.push(token.clone());
    }
    let mut clauses = join(clauses, source, warnings)?;
    take_keywords(&mut clauses, source)?;
    Ok(clauses)
}

fn doubt_decimal_comma([before, comma, next]: [&Token; 3], source: &Source, warnings: &mut Warnings) {
    if is_decimal_comma(before, comma, next) {
        let shown = source.excerpt(before.span.join(next.span));
        warnings.add(comma.span, || format!("`{shown}` is read as two numbers; a decimal point is written ."));
    }
}

fn is_decimal_comma(before: &Token, comma: &Token, next: &Token) -> bool {
    before.sort == Sort::Number
        && next.sort == Sort::Number
        && before.span.end + 1 == next.span.start
        && comma.span.end == next.span.start
}

fn unreadable(token: &Token, source: &Source) -> Fault {
    let remedy = match &*token.text {
        "≠" => "only =, <=, >=, < and > can be solved",
        "=>" => "\"at least\" is written >=",
        "%" => "a remainder is mod(a, b), and 5% is 0.05",
        "!" => "the factorial of a constant n is prod(i for i in 1:n)",
        "±" => "solve once with + and once with -",
        "'" | "’" | "′" => "the derivative of f(x) is diff(f(x), x)",
        text if text.starts_with("/*") => "end the comment with */",
        text if text.starts_with('\\') => {
            "of LaTeX, only fractions, roots, functions, letters and comparisons are read"
        }
        text if text.chars().count() == 1 => return stray(token.span, text),
        _ => "it belongs in a model with a `variables` block",
    };
    Fault::new(token.span, format!("`{}` cannot be read", source.excerpt(token.span))).remedy(remedy)
}

/// Refuses what is unreadable or unbalanced. `\frac{a}{b}` becomes `({a}/{b})`, and braces round relations end clauses.
fn pair_brackets(tokens: Vec<Token>, source: &Source) -> Result<Vec<Token>> {
    // Each open bracket's place, and whether it holds a comparison.
    let (mut paired, mut open) = (Vec::<Token>::new(), Vec::<(usize, bool)>::new());
    let mut tokens = tokens.into_iter().filter(|token| token.sort != Sort::Filler).peekable();
    while let Some(mut token) = tokens.next() {
        let mut fraction = None;
        match token.sort {
            Sort::Unreadable => return Err(unreadable(&token, source)),
            Sort::Open if open.len() >= limits::NESTING => {
                return Err(Fault::limit(token.span, limits::NESTING, "levels of nesting"));
            }
            Sort::Open => {
                open.push((paired.len(), false));
                fraction = token.is("\\frac").then_some(paired.len());
            }
            Sort::Compare => open.last_mut().into_iter().for_each(|bracket| bracket.1 = true),
            Sort::Close => {
                let Some((start, relates)) = open.pop() else {
                    return Err(Fault::new(token.span, format!("this `{}` closes no bracket", token.text)));
                };
                if relates && open.is_empty() && token.is("}") && paired[start].is("{") {
                    if paired[start].holds_comma && !paired[start].starts_line && paired[start - 1].ends_operand() {
                        let message = "a comma in a restriction may mean \"and\" or \"or\"";
                        return Err(Fault::new(paired[start].span, message).remedy("give each a line of its own"));
                    }
                    (paired[start].sort, token.sort) = (Sort::Break, Sort::Break);
                }
                fraction = open.last().map(|bracket| bracket.0).filter(|&start| paired[start].is("\\frac"));
            }
            _ => {}
        }
        paired.push(token.clone());
        let Some(start) = fraction else { continue };
        // The mark on a `\frac` says that its numerator has been read.
        if start + 1 < paired.len() && std::mem::replace(&mut paired[start].holds_comma, true) {
            (paired[start].text, paired[start].holds_comma) = ("(".into(), false);
            paired.push(Token { text: ")".into(), starts_line: false, ..token });
            open.pop();
        } else if !tokens.peek().is_some_and(|next| next.is("{")) {
            return Err(Fault::new(paired[start].span, "a fraction is written \\frac{a}{b}, or a/b"));
        } else if start + 1 < paired.len() {
            paired.push(Token { sort: Sort::Times, text: "/".into(), ..token });
        }
    }
    match open.last().map(|&(start, _)| &paired[start]) {
        Some(bracket) => Err(Fault::new(bracket.span, format!("this `{}` is never closed", bracket.text))),
        None => Ok(paired),
    }
}

/// Drops an equation's number, such as `(2)`, that stands apart at either end of a line. It would be a factor.
fn without_numbering(tokens: Vec<Token>, source: &Source, warnings: &mut Warnings) -> Vec<Token> {
    let (mut kept, mut rest) = (Vec::<Token>::new(), &tokens[..]);
    while let [token, after @ ..] = rest {
        rest = after;
        if let [number, close, after @ ..] = after
            && token.is("(")
            && number.sort == Sort::Number
            && close.is(")")
        {
            let is_apart =
                |next: &Token| next.follows_space && !matches!(next.sort, Sort::Times | Sort::Caret | Sort::Compare);
            let follows_all =
                kept.last().is_none_or(|last| last.ends_operand() || matches!(last.sort, Sort::Break | Sort::Comma));
            let is_last = token.follows_space && after.first().is_none_or(|next| next.starts_line);
            if follows_all && (is_last || (token.starts_line && after.first().is_some_and(is_apart))) {
                let label = source.excerpt(token.span.join(close.span));
                warnings.add(token.span, || format!("`{label}` was taken for an equation's number, and skipped"));
                kept.extend(token.starts_line.then(|| Token { sort: Sort::Break, ..token.clone() }));
                rest = after;
                continue;
            }
        }
        kept.push(token.clone());
    }
    kept
}

/// Joins a line that goes on from the one above, and the names of a list such as `x, y >= 0`.
fn join(clauses: Vec<Clause>, source: &Source, warnings: &mut Warnings) -> Result<Vec<Clause>> {
    let mut joined: Vec<Clause> = Vec::new();
    // Whether the last clause is a list of names so far, perhaps after `integer` or `0 <=`.
    let mut is_list = false;
    for mut clause in clauses {
        let (first, second) = (clause.tokens[0].clone(), clause.tokens.get(1));
        if let Some(last) = joined.last_mut() {
            let (start, end) = (&last.tokens[0], &last.tokens[last.tokens.len() - 1]);
            let is_objective = start.sort == Sort::Objective;
            let is_item = is_list && clause.joint == Joint::Comma && first.sort == Sort::Name;
            let lists = is_item
                && second.is_none_or(|second| match second.sort {
                    Sort::Compare if last.relates => {
                        let sign = &last.tokens[if start.sort == Sort::Sign { 2 } else { 1 }];
                        let is_bound = clause.tokens[2..].iter().all(|token| token.sort != Sort::Name);
                        let is_comma = source.text[end.span.end..].trim_start().starts_with(',');
                        is_bound && is_comma && !second.is("=") && sign.text[..1] == second.text[..1]
                    }
                    Sort::Compare => start.sort == Sort::Name || !second.is("="),
                    Sort::In | Sort::Type(_) => !last.relates,
                    _ => false,
                });
            let goes_on = clause.joint == Joint::Line
                && first.sort == Sort::Sign
                && (!clause.relates
                    || !(last.relates
                        || is_objective
                        || [start, end].iter().any(|it| matches!(it.sort, Sort::Type(_)))));
            let comma = Token {
                sort: Sort::Comma,
                text: ",".into(),
                span: Span { start: end.span.end, end: end.span.end + 1 },
                ..first.clone()
            };
            if clause.joint == Joint::Comma
                && is_decimal_comma(end, &comma, &first)
                && !(last.relates && clause.relates)
            {
                let span = end.span.join(first.span);
                return Err(Fault::new(span, format!("`{}` is not a number", source.excerpt(span)))
                    .remedy("decimals are written with a point, as in 1.5, and thousands without a comma"));
            }
            if lists && clause.relates && start.sort != Sort::Name {
                let span = last.span.join(clause.span);
                warnings.add(span, || format!("all of `{}` is applied to each name in it", source.excerpt(span)));
            }
            if lists || goes_on {
                is_list = lists && second.is_none();
                last.tokens.extend(lists.then_some(Token { span: first.span, ..comma }));
                last.tokens.append(&mut clause.tokens);
                (last.span, last.relates) = (last.span.join(clause.span), last.relates || clause.relates);
                continue;
            }
            // `minimize f, g` has two objectives.
            let has_keyword = clause.tokens.iter().any(|token| matches!(token.sort, Sort::Objective | Sort::Type(_)));
            if is_objective && clause.joint == Joint::Comma && !clause.relates && !has_keyword && second.is_some() {
                clause.tokens.insert(0, start.clone());
            }
        }
        let sorts: Vec<Sort> = clause.tokens.iter().take(5).map(|token| token.sort).collect();
        is_list = matches!(
            sorts.strip_prefix(&[Sort::Sign]).filter(|rest| rest.len() == 3).unwrap_or(&sorts),
            [Sort::Name] | [Sort::Type(_), Sort::Name] | [Sort::Number | Sort::Known, Sort::Compare, Sort::Name]
        );
        joined.push(clause);
    }
    Ok(joined)
}

/// Turns the words `minimize`, `const` and `integer` into each clause's purpose and set.
fn take_keywords(clauses: &mut [Clause], source: &Source) -> Result<()> {
    // Whether constants are being listed, and if so whether the list goes on past the end of a line.
    let mut constants = None;
    for clause in clauses {
        let first = clause.tokens[0].clone();
        if matches!(first.sort, Sort::Objective | Sort::Constant) {
            clause.tokens.remove(0);
        }
        let assigns = matches!(&clause.tokens[..], [name, equals, ..] if name.sort == Sort::Name && equals.is("="));
        let is_number = || assigns && clause.tokens[2..].iter().all(|token| token.sort != Sort::Name);
        constants = match first.sort {
            Sort::Constant if assigns => Some(first.is("constants")),
            Sort::Constant => return Err(Fault::new(clause.span, "a constant needs a value, as in const g = 9.81")),
            _ => constants.filter(|&is_block| (is_block || clause.joint == Joint::Comma) && is_number()),
        };
        if first.sort == Sort::Objective {
            clause.purpose = Purpose::Objective(if first.is("minimize") { "minimize" } else { "maximize" });
        } else if constants.is_some() {
            clause.purpose = Purpose::Constant;
        } else if let Some(at) = clause.tokens.iter().position(|token| matches!(token.sort, Sort::Type(_))) {
            let word = clause.tokens.remove(at);
            let before = at.checked_sub(1).map(|at| &clause.tokens[at]);
            match (before, clause.tokens.get(at)) {
                // `x in integers`
                (Some(before), None) if before.sort == Sort::In => _ = clause.tokens.pop(),
                (None, Some(next)) if next.sort == Sort::Name || next.is("(") => {}
                (_, None) => {}
                (Some(before), Some(next))
                    if before.sort == Sort::Name && matches!(next.sort, Sort::In | Sort::Compare) => {}
                _ => {
                    let message = format!("`{}` is out of place", source.excerpt(word.span));
                    return Err(Fault::new(word.span, message).remedy("it is a kind of number, as in `x, y integer`"));
                }
            }
            if let Sort::Type(set) = word.sort {
                clause.set = Some(set);
            }
            if let [open, name, close] = &clause.tokens[..]
                && open.is("(")
                && close.is(")")
            {
                clause.tokens = vec![name.clone()];
            }
        }
    }
    Ok(())
}
