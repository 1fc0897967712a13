//! The reference in `assets/help/reference.json`, and searching it.

use serde::Deserialize;

use crate::order::Order;

/// A part of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// The model language.
    Models,
    /// The formats of bays.
    Bays,
    /// The page's keys.
    Keys,
}

/// The reference on models and bays.
#[derive(Clone, Debug, Deserialize)]
pub struct Reference {
    /// On the model language.
    pub models: Vec<Section>,
    /// On the formats of bays.
    pub bays: Vec<Section>,
}

/// Entries under a heading.
#[derive(Clone, Debug, Deserialize)]
pub struct Section {
    /// The heading.
    pub title: String,
    /// The entries.
    pub entries: Vec<Entry>,
}

/// One thing that can be written.
#[derive(Clone, Debug, Deserialize)]
pub struct Entry {
    /// Its name.
    pub title: String,
    /// What it means, with code in backticks.
    pub text: String,
    /// The lines of an example.
    #[serde(default)]
    pub example: Vec<String>,
    /// Other words by which it may be sought.
    #[serde(default)]
    pub also: String,
}

impl Entry {
    /// Whether some word of it begins as this one, or, for a sign, whether it has that anywhere.
    fn has(&self, word: &str) -> bool {
        let all = [&self.title, &self.text, &self.also].into_iter().chain(&self.example);
        all.map(|text| text.to_lowercase()).any(|text| {
            let is_start =
                |at: usize| !text[..at].ends_with(char::is_alphabetic) || !word.starts_with(char::is_alphabetic);
            text.match_indices(word).any(|(at, _)| is_start(at))
        })
    }

    /// Lower for a better match: one in the title, then one in the words about it, then one in its example alone.
    fn rank(&self, words: &[&str]) -> usize {
        let holds = |text: &String| words.iter().all(|word| text.to_lowercase().contains(word));
        [&self.title, &self.also, &self.text].into_iter().position(holds).unwrap_or(3)
    }
}

impl Section {
    /// The entries that have every word of a query, the best first. Without a query, all as they are.
    pub fn search(sections: &[Self], query: &str) -> Vec<Self> {
        let query = query.to_lowercase();
        let words: Vec<&str> = query.split_whitespace().collect();
        let narrowed = |section: &Self| {
            let matches = section.entries.iter().filter(|entry| words.iter().all(|word| entry.has(word)));
            let mut entries: Vec<Entry> = matches.cloned().collect();
            entries.order_by_key(|entry| entry.rank(&words));
            (!entries.is_empty()).then(|| Self { title: section.title.clone(), entries })
        };
        let mut found: Vec<Self> = sections.iter().filter_map(narrowed).collect();
        found.order_by_key(|section| section.entries[0].rank(&words));
        found
    }
}
