//! What each name means, and for how long.

use super::Expander;
use super::array::Array;
use super::machine::Value;
use crate::Unary;
use crate::minibex::builtins::{BUILTINS, Builtin, advice};
use crate::minibex::error::{Fault, Result, nearest};
use crate::minibex::lexer::lowered;
use crate::minibex::source::{Span, shorten};
use crate::minibex::syntax::{Name, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Builtin,
    Constant,
    Variable,
    Function,
    /// An argument, a function's own name for a value, a counter or a macro.
    Local,
}

#[derive(Clone)]
pub struct Binding {
    pub role: Role,
    pub value: Value,
    /// Where it was declared.
    span: Span,
}

/// What a name meant before a local took it over.
pub struct Shadowed(Word, Option<Binding>);

impl Expander<'_> {
    pub(super) fn bind_builtins(&mut self) {
        for word in self.words {
            let value = Builtin::named(word).map(|builtin| match builtin {
                Builtin::Pi => Value::Array(Array::scalar(self.model.graph.pi())),
                Builtin::Infinity => Value::Infinity { negative: false },
                _ => Value::Builtin(builtin),
            });
            self.bindings.push(value.map(|value| Binding { role: Role::Builtin, value, span: Span::default() }));
        }
    }

    /// The value of a literal, which is worked out once however often it is written or a loop passes it.
    pub(super) fn literal(&mut self, word: Word, span: Span) -> Result<Value> {
        if let Some(binding) = &self.bindings[word.0] {
            return Ok(binding.value.clone());
        }
        let value = self.number(self.words[word.0], span)?;
        self.bindings[word.0] = Some(Binding { role: Role::Builtin, value: value.clone(), span });
        Ok(value)
    }

    fn number(&mut self, text: &str, span: Span) -> Result<Value> {
        let id = match text.strip_prefix('#').map(|hex| u64::from_str_radix(hex, 16).map(f64::from_bits)) {
            Some(Ok(x)) if x.is_infinite() => return Ok(Value::Infinity { negative: x < 0.0 }),
            Some(Ok(x)) if x.is_finite() => Some(self.model.graph.number(x)),
            Some(_) => None,
            None => {
                let (digits, graph) = (text.trim_start_matches('⁻'), &mut self.model.graph);
                let plain: String =
                    digits.chars().map(|c| if c == '−' { '-' } else { lowered(c).unwrap_or(c) }).collect();
                graph.decimal(&plain).map(|id| if digits.len() < text.len() { graph.unary(Unary::Neg, id) } else { id })
            }
        };
        let id = id.ok_or_else(|| Fault::new(span, format!("`{}` is not a number", self.source.excerpt(span))))?;
        Ok(Value::Array(Array::scalar(id)))
    }

    pub(super) fn lookup(&mut self, word: Word, span: Span) -> Result<Value> {
        self.is_used[word.0] = true;
        match &self.bindings[word.0] {
            Some(binding) if binding.role == Role::Variable && self.in_function => {
                let message = format!("a function cannot see the model's variable `{}`", self.source.excerpt(span));
                Err(Fault::new(span, message).remedy("pass it as an argument"))
            }
            Some(binding) => Ok(binding.value.clone()),
            None => Err(self.undeclared(self.words[word.0], span)),
        }
    }

    fn undeclared(&self, name: &str, span: Span) -> Fault {
        let declared = self.words.iter().zip(&self.bindings).filter_map(|(word, binding)| {
            binding.as_ref().filter(|binding| binding.role != Role::Builtin).map(|_| *word)
        });
        // `coth` is no slip for `cosh`, nor `exp2` for `exp`: a slip for a built-in name has no letter that it lacks.
        let is_alike = |builtin: &&str| name.chars().all(|c| builtin.contains(c.to_ascii_lowercase()));
        let known: Vec<&str> = declared.chain(BUILTINS.map(|(name, _)| name).into_iter().filter(is_alike)).collect();
        let product = || {
            let (left, right) =
                name.char_indices().skip(1).take(8).map(|(i, _)| name.split_at(i)).find(|(left, right)| {
                    [left, right].iter().all(|part| known.contains(part) && Builtin::named(part).is_none())
                })?;
            Some(format!("products are written with *, as in {left}*{}", shorten(right)))
        };
        // Copying from a paper flattens x² to x2.
        let power = || {
            let base = name.strip_suffix(['2', '3', '4']).filter(|base| known.contains(base))?;
            Some(format!("a power is written with ^, as in {}^{}", shorten(base), &name[base.len()..]))
        };
        let remedy = advice(name)
            .map(str::to_owned)
            .or_else(power)
            .or_else(product)
            .or_else(|| nearest(name, known.iter().copied()).map(|meant| format!("did you mean `{meant}`?")))
            .unwrap_or_else(|| match self.source.is_translated() {
                true => "a constant or function can use only the constants and functions above it".into(),
                false => "declare it under `variables` or `constants`, before its first use".into(),
            });
        Fault::new(span, format!("`{}` is not declared", shorten(name))).remedy(remedy)
    }

    /// Gives a name its meaning for the rest of the model. It may take over that of a built-in function.
    pub(super) fn declare(&mut self, name: Name, role: Role, value: Value) -> Result<()> {
        self.refuse_redeclaration(name, |role| role != Role::Builtin)?;
        self.bindings[name.word.0] = Some(Binding { role, value, span: name.span });
        Ok(())
    }

    /// Gives a name a meaning until [`Expander::restore`].
    pub(super) fn shadow(&mut self, name: Name, value: Value) -> Result<Shadowed> {
        self.refuse_redeclaration(name, |role| role == Role::Local)?;
        let binding = Binding { role: Role::Local, value, span: name.span };
        let hidden = self.bindings[name.word.0].replace(binding);
        let what = match hidden.as_ref().map(|binding| binding.role) {
            Some(Role::Constant) => Some("constant"),
            Some(Role::Variable) if !self.in_function => Some("variable"),
            _ => None,
        };
        if let Some(what) = what {
            let message = || format!("here `{}` hides the {what} of that name", shorten(self.words[name.word.0]));
            self.warnings.add(name.span, message);
        }
        Ok(Shadowed(name.word, hidden))
    }

    pub(super) fn shadow_counter(&mut self, counter: Name, number: i64) -> Result<Shadowed> {
        let value = Array::scalar(self.model.graph.number(number as f64));
        self.shadow(counter, Value::Array(value))
    }

    pub(super) fn restore(&mut self, Shadowed(word, hidden): Shadowed) {
        self.bindings[word.0] = hidden;
    }

    fn refuse_redeclaration(&self, name: Name, clashes: impl Fn(Role) -> bool) -> Result<()> {
        let text = self.words[name.word.0];
        let message = match &self.bindings[name.word.0] {
            Some(old) if clashes(old.role) => {
                format!("`{}` is already declared, on line {}", shorten(text), self.source.line(old.span.start))
            }
            Some(_) if Builtin::named(text).is_some_and(Builtin::is_constant) => {
                format!("`{text}` is built in and cannot be redefined")
            }
            _ => return Ok(()),
        };
        Err(Fault::new(name.span, message).remedy("choose another name"))
    }
}
