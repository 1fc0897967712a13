//! What is known of a kind without its solver.

use super::{Group, Setting};
use crate::Progress;

/// A kind's name, files, settings, limits and words.
pub struct Description {
    /// Its command, and its `kind` in JSON.
    pub name: &'static str,
    /// The endings of the files that `bench` takes from a folder.
    pub extensions: &'static [&'static str],
    /// Whether a text looks like its input. The text may be broken or half typed.
    pub recognises: fn(&str) -> bool,
    /// The `GROUPS` of its solver's settings, which other kinds may share.
    pub settings: &'static [Group],
    /// The memory that it takes when `max_memory` is unset, if its answer depends on that. A server then gives it no
    /// more, so that it finds what the browser finds. With none, it gets all that the server allows.
    pub default_megabytes: Option<u64>,
    /// What is said of it. What is said of an answer is in its [`Solver`](super::Solver).
    pub words: Words,
}

/// How a kind is spoken of.
pub struct Words {
    /// What its command does, as the list of commands has it.
    pub about: &'static str,
    /// What its input is, as in "a model".
    pub input: &'static str,
    /// What tells two of its problems apart, as in "it is a run of another model".
    pub problem: &'static str,
    /// The help of `--sols`, if its details are cut short without that flag.
    pub list_all: Option<&'static str>,
    /// Whether its outcomes have operators' totals, for `--stats`.
    pub has_operators: bool,
    /// Settings whose default is another for this kind, each with that default.
    pub defaults: &'static [(&'static str, &'static str)],
    /// Settings that it takes but does not use, each with the end of the sentence "It has no effect on …".
    pub unused: &'static [(&'static str, &'static str)],
    /// What a run has found so far, for the progress line.
    pub progress: fn(Progress) -> String,
}

impl Description {
    /// Its settings, by group.
    pub fn groups(&self) -> impl Iterator<Item = &'static Group> {
        self.settings.iter().filter(|group| Group::includes(group.kinds, self.name))
    }

    /// Its settings, in the order of their declaration.
    pub fn each_setting(&self) -> impl Iterator<Item = &'static Setting> {
        self.groups().flat_map(|group| group.settings)
    }

    /// What holds for this kind when a setting is left out, as a value or in words.
    pub fn default_of(&self, setting: &Setting) -> Option<&'static str> {
        let own = self.words.defaults.iter().find(|(name, _)| *name == setting.name);
        own.map(|&(_, default)| default).or(setting.default)
    }
}
