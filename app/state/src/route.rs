//! What the address bar names. Routes live in the fragment, so the page works under any path.

/// A place in the explorer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// The gallery.
    Home,
    /// An example, by its id in the gallery's index.
    Example(String),
    /// A draft in this browser's storage.
    Draft(String),
    /// A run on the server.
    Run(String),
    /// A short link, stored on the server.
    Link(String),
    /// A self-contained link, with its payload.
    Job(String),
    /// A lab, by its name and perhaps its state.
    Lab(String),
    /// A lesson, by its id in the index or with its text as a payload, and a step of it counted from 1.
    Lesson(String, usize),
}

/// Whether a text can stand in an address as an id.
pub(crate) fn is_id(id: &str) -> bool {
    !id.is_empty() && id.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b))
}

impl Route {
    /// The route of a path, relative to the explorer's root, and a fragment.
    pub fn parse(path: &str, fragment: &str) -> Self {
        match fragment.trim_start_matches(['#', '/']).split_once('/') {
            Some(("example", id)) if is_id(id) => Self::Example(id.to_owned()),
            Some(("draft", id)) if is_id(id) => Self::Draft(id.to_owned()),
            Some(("run", id)) if is_id(id) => Self::Run(id.to_owned()),
            Some(("job", payload)) => Self::Job(payload.to_owned()),
            Some(("lab", path)) => Self::Lab(path.to_owned()),
            Some(("lesson", rest)) => {
                let (key, step) = rest.split_once('/').unwrap_or((rest, ""));
                // Punctuation of the sentence around a link often sticks to its end.
                let step = step.trim_end_matches(|letter: char| !letter.is_ascii_digit());
                Self::Lesson(key.to_owned(), step.parse().unwrap_or(1).max(1))
            }
            _ => path.strip_prefix("s/").filter(|id| is_id(id)).map_or(Self::Home, |id| Self::Link(id.to_owned())),
        }
    }

    /// Its address, relative to the explorer's root.
    pub fn address(&self) -> String {
        match self {
            Self::Home => "#/".to_owned(),
            Self::Example(id) => format!("#/example/{id}"),
            Self::Draft(id) => format!("#/draft/{id}"),
            Self::Run(id) => format!("#/run/{id}"),
            Self::Link(id) => format!("s/{id}"),
            Self::Job(payload) => format!("#/job/{payload}"),
            Self::Lab(path) => format!("#/lab/{path}"),
            Self::Lesson(key, step) => format!("#/lesson/{key}/{step}"),
        }
    }
}
