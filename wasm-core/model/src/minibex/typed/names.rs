//! Decides what each name of a typed text is: a variable, a product, a constant, a function or a label.

use std::collections::{HashMap, HashSet};

use super::clauses::{Clause, Purpose, outside_brackets};
use super::tokens::{Sort, Token, elementary, is_greek};
use crate::minibex::builtins::advice;
use crate::minibex::error::{Fault, Result, Warnings, factors};

/// These are variables even where they stand only in a product, as in `xy = 1`.
const COORDINATES: [&str; 3] = ["x", "y", "z"];
/// A name of more letters than this is a word, which no one takes for a product.
const SHORT: usize = 3;

/// Whether a name is one letter, perhaps with a subscript, as names are on paper.
pub fn is_symbol(name: &str) -> bool {
    let letters = name.split('_').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit());
    letters.chars().count() == 1 || is_greek(letters)
}

/// Afterwards only variables are of [`Sort::Name`].
pub fn resolve(clauses: &mut Vec<Clause>, warnings: &mut Warnings) -> Result<()> {
    take_labels(clauses);
    let functions = find_functions(clauses)?;
    let known = find_constants(clauses, warnings);
    let mut symbols: HashSet<String> = HashSet::new();
    let mut raises_e = false;
    for tokens in clauses.iter().map(|clause| &clause.tokens) {
        for (i, token) in tokens.iter().enumerate().filter(|(_, token)| token.sort == Sort::Name) {
            let next = tokens.get(i + 1);
            raises_e |= token.text.ends_with('e') && next.is_some_and(|next| next.sort == Sort::Caret);
            if is_symbol(&token.text) && !functions.contains(&token.text) {
                symbols.insert(token.text.clone());
            }
        }
    }
    // In `a + b + c + d + e` it is one more letter.
    let is_euler = !known.contains("e") && (raises_e || !symbols.contains("d"));
    let mut seen = HashSet::new();
    for clause in clauses {
        let locals = locals(clause);
        let mut resolved = Vec::new();
        for (i, token) in clause.tokens.iter().enumerate() {
            let next = clause.tokens.get(i + 1);
            let is_set = i > 0 && clause.tokens[i - 1].sort == Sort::In && next.is_none();
            let name = &*token.text;
            if token.sort != Sort::Name || is_set {
                resolved.push(token.clone());
                continue;
            }
            if functions.contains(name) {
                resolved.push(Token { sort: Sort::Function, ..token.clone() });
                continue;
            }
            let is_whole = is_symbol(name) || known.contains(name) || locals.contains(name);
            let parts = if is_whole { None } else { product(token, &symbols)? };
            // `log3(x)` and `sine(x)` are no functions of a product.
            if parts.as_ref().is_none_or(|parts| elementary(parts[parts.len() - 2]).is_some()) {
                refuse_misuse(token, &clause.tokens[i + 1..], &locals)?;
            }
            let is_declared = known.contains(name) || locals.contains(name);
            let is_raised = next.is_some_and(|next| next.sort == Sort::Caret);
            let reading = match &parts {
                Some(parts) => Some(format!("`{name}` is read as `{}`, not as one name", spell(parts))),
                None if is_declared || (name == "e" && is_raised) => None,
                None => doubt(name, is_euler, &symbols),
            };
            if let Some(reading) = reading.filter(|_| seen.insert(name.to_owned())) {
                warnings.add(token.span, || reading);
            }
            for (k, &part) in parts.unwrap_or(vec![name]).iter().enumerate() {
                let (sort, text) = match part {
                    _ if known.contains(part) || locals.contains(part) => (Sort::Known, part),
                    "e" if is_euler => (Sort::Known, "exp(1)"),
                    "pi" => (Sort::Known, part),
                    _ if is_number(part) => (Sort::Number, part),
                    _ if elementary(part).is_some() => (Sort::Function, part),
                    _ => (Sort::Name, part),
                };
                let follows_space = k == 0 && token.follows_space;
                resolved.push(Token { sort, text: text.into(), follows_space, ..token.clone() });
            }
        }
        clause.tokens = resolved;
    }
    Ok(())
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The parts of a name such as `xy`, `xe` or `sin2x`, if each has a meaning.
fn product<'t>(token: &'t Token, symbols: &HashSet<String>) -> Result<Option<Vec<&'t str>>> {
    if token.is("cost") && symbols.contains("t") {
        let fault = Fault::new(token.span, "`cost` may be one name, or the cosine of t");
        return Err(fault.remedy("write cos(t), or choose another name"));
    }
    let is_coordinate = |part: &str| COORDINATES.iter().any(|letter| part.strip_prefix(letter).is_some_and(is_number));
    let parts = factors(&token.text, &|part| {
        symbols.contains(part)
            || is_coordinate(part)
            || matches!(part, "e" | "pi")
            || is_number(part)
            || elementary(part).is_some()
    });
    // Digits after a letter are its subscript.
    Ok(parts.filter(|parts| parts.windows(2).all(|pair| !is_number(pair[1]) || elementary(pair[0]).is_some())))
}

fn spell(parts: &[&str]) -> String {
    let joint = |part: &str| if elementary(part).is_some() { " " } else { "*" };
    let text: String = parts.iter().flat_map(|part| [part, joint(part)]).collect();
    text[..text.len() - 1].into()
}

/// What to say of a name that is kept whole, if it has another reading.
fn doubt(name: &str, is_euler: bool, symbols: &HashSet<String>) -> Option<String> {
    let base = name.strip_suffix(['2', '3', '4']).filter(|base| symbols.contains(*base));
    let but_last = name.char_indices().last().map_or("", |(last, _)| &name[..last]);
    let other_case = name.to_lowercase();
    Some(match (name, base) {
        ("e", _) if is_euler => "`e` is read as Euler's number, not as a variable".into(),
        ("e", _) => "`e` is read as a variable; Euler's number is exp(1)".into(),
        ("E", _) => "`E` is read as a variable; Euler's number is e".into(),
        ("i", _) => "`i` is read as a real variable; there are no complex numbers".into(),
        (_, Some(base)) if base.len() <= SHORT => {
            format!("`{name}` is read as a variable of its own; a power is written with ^")
        }
        _ if name.len() <= SHORT && other_case != name && symbols.contains(&other_case) => {
            format!("`{name}` and `{other_case}` are two variables")
        }
        _ if is_symbol(name) => return None,
        _ if name != "cost" && name.len() < 16 && elementary(but_last).is_some() => {
            format!("`{name}` is read as one variable; a function's argument goes in brackets")
        }
        _ if name.chars().count() <= SHORT => format!("`{name}` is read as one variable; a product is written with *"),
        _ => return None,
    })
}

/// Refuses a name that would pass for a factor, but is meant as a word, a function or a vector.
fn refuse_misuse(token: &Token, after: &[Token], locals: &HashSet<String>) -> Result<()> {
    let name = &*token.text;
    let is_index = |index: &Token| locals.contains(&index.text) || index.sort == Sort::Number;
    let is_indexed = matches!(after, [open, index, close, ..]
        if open.sort == Sort::Open && !open.is("{") && !open.follows_space && is_index(index) && close.sort == Sort::Close);
    let is_called = after.first().is_some_and(|next| next.is("(") && (!next.follows_space || next.holds_comma));
    let (what, remedy) = match name.to_ascii_lowercase().as_str() {
        "or" | "xor" | "not" | "if" | "then" | "else" => {
            ("cannot be read", "all relations hold together, so solve each case by itself")
        }
        "mod" => ("is a function", "write mod(a, b)"),
        "sum" | "prod" if after.first().is_some_and(|next| next.sort == Sort::Name) => {
            ("has no range", "write sum(i^2 for i in 1:3)")
        }
        _ if is_called
            && (!is_symbol(name)
                || matches!(name, "f" | "g" | "h" | "gamma" | "Gamma" | "zeta")
                || after[0].holds_comma) =>
        {
            (
                "is not a known function",
                advice(name).unwrap_or("define it, as in f(x) = x^2, or write a product with *"),
            )
        }
        _ if is_indexed || name.rsplit_once('_').is_some_and(|(_, index)| locals.contains(index)) => (
            "has an index, but is no vector",
            "write x1 and x2, or declare x[2] under `variables`; a product takes a *",
        ),
        _ if name.ends_with('_') => ("has a subscript that cannot be read", "write x1 or x_1"),
        _ => return Ok(()),
    };
    Err(Fault::new(token.span, format!("`{}` {what}", token.shown())).remedy(remedy))
}

/// A clause's counters, and its arguments if it defines a function.
fn locals(clause: &Clause) -> HashSet<String> {
    let (mut locals, mut depth) = (HashSet::new(), 0);
    if clause.purpose == Purpose::Function {
        locals.extend(arguments(&clause.tokens).into_iter().flatten().map(|argument| argument.text.clone()));
    }
    for pair in clause.tokens.windows(2) {
        depth += i32::from(pair[0].sort == Sort::Open) - i32::from(pair[0].sort == Sort::Close);
        if depth > 0 && pair[0].sort == Sort::Name && (pair[1].is("=") || pair[1].sort == Sort::In) {
            locals.insert(pair[0].text.clone());
        }
    }
    locals
}

/// The arguments, if the tokens start as `f(x, y) =` does.
fn arguments(tokens: &[Token]) -> Option<Vec<&Token>> {
    let equals = tokens.iter().position(|token| token.is("="))?;
    let [name, open, inside @ .., close] = &tokens[..equals] else { return None };
    let is_head = name.sort == Sort::Name && open.is("(") && close.is(")");
    let is_argument = |part: &[Token]| matches!(part, [it] if it.sort == Sort::Name && it.text != name.text);
    (is_head && inside.split(|token| token.sort == Sort::Comma).all(is_argument))
        .then(|| inside.iter().step_by(2).collect())
}

/// How often each name stands in the text.
fn count_names(clauses: &[Clause], counts: impl Fn(Option<&Token>) -> bool) -> HashMap<String, usize> {
    let mut uses = HashMap::new();
    for tokens in clauses.iter().map(|clause| &clause.tokens) {
        for (i, token) in tokens.iter().enumerate() {
            if token.sort == Sort::Name && counts(tokens.get(i + 1)) {
                *uses.entry(token.text.clone()).or_default() += 1;
            }
        }
    }
    uses
}

/// The `z =` of `maximize z = 3x` is dropped. If `z` is used elsewhere, the equation becomes a clause of its own.
fn take_labels(clauses: &mut Vec<Clause>) {
    let uses = count_names(clauses, |_| true);
    for mut clause in std::mem::take(clauses) {
        let (parts, signs) = outside_brackets(&clause.tokens, &[Sort::Compare]);
        if matches!(clause.purpose, Purpose::Objective(_))
            && matches!(signs[..], [sign] if sign.is("="))
            && (matches!(parts[0], [name] if name.sort == Sort::Name) || arguments(&clause.tokens).is_some())
        {
            let equals = parts[0].len();
            if uses.get(&clause.tokens[0].text) == Some(&1) {
                clause.tokens.drain(..=equals);
            } else {
                let mut equation = clause.clone();
                equation.purpose = Purpose::Relation;
                clauses.push(equation);
                clause.tokens.truncate(equals);
            }
        }
        clauses.push(clause);
    }
}

/// The first `f(x) = ...` with an `x` on its right defines `f`, if that never stands without a bracket.
fn find_functions(clauses: &mut [Clause]) -> Result<HashSet<String>> {
    let (uses, bare) =
        (count_names(clauses, |_| true), count_names(clauses, |next| !next.is_some_and(|next| next.is("("))));
    let mut functions = HashSet::new();
    for clause in clauses.iter_mut().filter(|clause| clause.purpose == Purpose::Relation) {
        let Some(arguments) = arguments(&clause.tokens) else { continue };
        let (name, body) = (&clause.tokens[0], &clause.tokens[2 * arguments.len() + 3..]);
        let is_used = |argument: &&Token| {
            body.iter().any(|token| token.sort == Sort::Name && token.text.contains(&argument.text))
        };
        if !bare.contains_key(&name.text)
            && arguments.iter().take(SHORT).any(is_used)
            && functions.insert(name.text.clone())
        {
            if uses[&name.text] == 1 {
                let message = format!("this defines the function `{}`, but nothing is asked of it", name.shown());
                let remedy = format!("add a line such as {0}(x) = 0, or minimize {0}(x)", name.shown());
                return Err(Fault::new(clause.span, message).remedy(remedy));
            }
            clause.purpose = Purpose::Function;
        }
    }
    Ok(functions)
}

/// The declared constants, and each `n` of an `n = 3` that stands where a variable cannot: as in `x^n`, which would
/// rule out a negative `x`, in a range, or in a function's body.
fn find_constants(clauses: &mut [Clause], warnings: &mut Warnings) -> HashSet<String> {
    let mut needed = HashSet::new();
    for clause in clauses.iter() {
        let locals = locals(clause);
        for three in clause.tokens.windows(3) {
            let is_exponent = three[1].sort == Sort::Caret && three[0].sort != Sort::Number && !three[0].is("e");
            let name = &three[2].text;
            if (is_exponent || three[1].sort == Sort::Colon || clause.purpose == Purpose::Function)
                && !locals.contains(name)
                && !COORDINATES.contains(&&**name)
            {
                needed.insert(name.clone());
            }
        }
    }
    let mut constants = HashSet::new();
    for clause in clauses {
        let [name, equals, value @ ..] = &clause.tokens[..] else { continue };
        let is_number = !value.iter().any(|token| matches!(token.sort, Sort::Name | Sort::Compare));
        let assigns = clause.purpose == Purpose::Relation && name.sort == Sort::Name && equals.is("=") && is_number;
        if assigns && clause.set.is_none() && needed.remove(&name.text) {
            warnings.add(name.span, || format!("`{}` is read as a constant, not as a variable", name.shown()));
            clause.purpose = Purpose::Constant;
        }
        if clause.purpose == Purpose::Constant {
            constants.insert(name.text.clone());
        }
    }
    constants
}
