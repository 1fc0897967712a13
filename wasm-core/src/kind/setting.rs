//! What is declared of a setting. Its flag, its check, its schema and its row in the manual all follow from this.

use crate::InputError;

/// Far more than any machine has cores, and few enough that a slip of the finger does not exhaust it.
const MAX_THREADS: f64 = 1024.0;

/// Settings that are listed together.
pub struct Group {
    /// Its heading in `--help`.
    pub heading: &'static str,
    /// The kinds that have it. If none is named, all do.
    pub kinds: &'static [&'static str],
    /// In the order of the help.
    pub settings: &'static [Setting],
}

impl Group {
    /// Whether a group that is declared for `kinds` is one of this kind's.
    pub fn includes(kinds: &[&str], kind: &str) -> bool {
        kinds.is_empty() || kinds.contains(&kind)
    }
}

/// One setting. [`declare_settings!`](crate::declare_settings) makes it from a field, and then calls the methods
/// that are listed in the field's braces.
#[derive(Clone, Copy)]
pub struct Setting {
    /// Its key in JSON. Its flag has hyphens for the underscores.
    pub name: &'static str,
    /// What it means, without a full stop.
    pub help: &'static str,
    /// The shape of its value.
    pub form: Form,
    /// What stands for its value in the help, such as `SECONDS`.
    pub placeholder: &'static str,
    /// Its flag of one letter.
    pub short: Option<char>,
    /// What holds when it is left out, as a value or in words. Drivers only show this: they leave the setting unset.
    pub default: Option<&'static str>,
    /// The numbers that it admits.
    pub rule: Option<Rule>,
    /// What an infinite value of its flag stands for.
    pub infinity: Infinity,
    /// The names that it admits, for the kind of this name. Its solver is what refuses others.
    pub choices: Option<fn(&str) -> Vec<Choice>>,
    /// What a resumed run may do with it.
    pub change: Change,
    /// A setting that is ignored while this one is set.
    pub overrides: Option<&'static str>,
}

/// The shape of a setting's value.
#[derive(Clone, Copy)]
pub enum Form {
    /// True or false; a flag without a value.
    Switch,
    /// A whole number, zero or more.
    Whole,
    /// A float.
    Number,
    /// A text, such as a name.
    Text,
    /// One of its choices, and nothing else.
    Keyword,
    /// A text that the command line reads from the file that its flag names.
    File,
    /// A list of texts; on the command line, with commas between.
    Names,
    /// A list of floats, likewise.
    Numbers,
    /// A list of `[lo, hi]` pairs; on the command line, `LO:HI` with commas between.
    Ranges,
    /// A list of objects with these fields. The fields that have a placeholder are flags, which make one object.
    Records(&'static [Setting]),
}

/// What a number must be. No rule admits an infinity or NaN, which JSON cannot hold.
#[derive(Clone, Copy)]
pub enum Rule {
    /// Any.
    Finite,
    /// Zero or more.
    NonNegative,
    /// Above zero.
    Positive,
    /// A count of threads.
    Threads,
}

/// What a flag means by `inf`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Infinity {
    /// Nothing: it is an error.
    Refused,
    /// The largest float. This lifts a limit that has a default.
    Largest,
    /// That the setting is left out.
    Unset,
}

/// What a resumed run may do with a setting.
///
/// A checkpoint has forgotten what its run ruled out. So a setting may change only if all that is ruled out under the
/// new value too.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    /// It keeps its saved value unless it is given again, and may not be given another.
    Refused,
    /// It keeps its saved value unless it is given another.
    Free,
    /// It is a tolerance, and may only grow. The number is its value when unset.
    Coarser(f64),
    /// It is the width at which a box is left undecided, and may only grow. If it was unset, the solver has chosen
    /// a width, so it must be at least that of the widest such box so far.
    CoarserThanUndecided,
    /// It may have stopped the run, so its saved value is dropped.
    Dropped,
    /// It is dropped too, and a new value counts from the nodes that the run has had.
    FurtherNodes,
    /// Its saved records stay, and each new one steers the resumed run.
    Steers,
}

/// A name that a setting admits.
pub struct Choice {
    /// As it is typed.
    pub name: &'static str,
    /// A few words, for a shell's completions.
    pub title: &'static str,
    /// What it does. Further lines are about what may follow the name.
    pub description: String,
}

impl Setting {
    /// A setting that admits every value of its form, and that a resumed run may not change.
    pub const fn new(name: &'static str, help: &'static str, form: Form) -> Self {
        let help = help.trim_ascii();
        Self {
            name,
            help: if let [.., b'.'] = help.as_bytes() { help.split_at(help.len() - 1).0 } else { help },
            form,
            placeholder: "",
            short: None,
            default: None,
            rule: None,
            infinity: Infinity::Refused,
            choices: None,
            change: Change::Refused,
            overrides: None,
        }
    }

    /// Its flag, without the leading hyphens.
    pub fn flag(&self) -> String {
        self.name.replace('_', "-")
    }

    /// The settings that stand for it on the command line: itself, or some of its records' fields.
    pub fn flags(&'static self) -> Vec<&'static Self> {
        match self.form {
            Form::Records(fields) => fields.iter().filter(|field| !field.placeholder.is_empty()).collect(),
            _ => vec![self],
        }
    }
}

/// Declares the methods that each set one field.
macro_rules! setters {
    ($($method:ident($value:ident: $type:ty) => $field:ident: $stored:expr;)*) => {
        impl Setting {
            $(
                #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
                pub const fn $method(self, $value: $type) -> Self {
                    Self { $field: $stored, ..self }
                }
            )*
        }
    };
}

setters! {
    form(form: Form) => form: form;
    value(placeholder: &'static str) => placeholder: placeholder;
    short(letter: char) => short: Some(letter);
    default(default: &'static str) => default: Some(default);
    rule(rule: Rule) => rule: Some(rule);
    infinity(meaning: Infinity) => infinity: meaning;
    choices(choices: fn(&str) -> Vec<Choice>) => choices: Some(choices);
    on_resume(change: Change) => change: change;
    overrides(name: &'static str) => overrides: Some(name);
}

impl Choice {
    /// A choice whose description is short enough to be its title too.
    pub fn new(name: &'static str, description: &'static str) -> Self {
        Self { name, title: description, description: description.into() }
    }
}

impl Rule {
    /// Refuses a value of the setting of this name, unless the rule admits it.
    pub fn check(self, name: &str, value: f64) -> Result<(), InputError> {
        let (is_in_range, range) = match self {
            Self::Finite => (true, "a finite number".into()),
            Self::NonNegative => (value >= 0.0, "a finite number, zero or more".into()),
            Self::Positive => (value > 0.0, "a finite number above zero".into()),
            Self::Threads => ((1.0..=MAX_THREADS).contains(&value), format!("from 1 to {MAX_THREADS}")),
        };
        if value.is_finite() && is_in_range {
            return Ok(());
        }
        let message = format!("the setting {} is {value}, but must be {range}", name.replace('_', "-"));
        Err(InputError::new(message, "Change it, or leave it out for the default."))
    }
}
