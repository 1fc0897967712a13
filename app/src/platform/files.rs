//! Files that the user drops or picks, as text. A `.nl` file takes its names from those that come with it.

use boxwise_core::model::nl::{NameFile, is_nl};
use boxwise_core::question::Recognise;
use boxwise_core::{Job, Settings};
use web_sys::{File, FileList};

use super::{browser, queries};

/// A larger file would not fit in the page's memory once it is read, coloured and stored.
const MAX_MEGABYTES: f64 = 64.0;

/// The files of a list, which the browser may empty as soon as its event is over.
pub fn listed(list: &FileList) -> Vec<File> {
    (0..list.length()).filter_map(|index| list.get(index)).collect()
}

/// What the file names, if it is a `.col` or a `.row` file.
pub fn naming(file: &File) -> Option<NameFile> {
    let name = file.name();
    let (_, extension) = name.rsplit_once('.')?;
    NameFile::ALL.into_iter().find(|kind| extension.eq_ignore_ascii_case(kind.extension()))
}

fn stem(file: &File) -> String {
    let mut name = file.name();
    name.truncate(name.rfind('.').unwrap_or(name.len()));
    name
}

/// A file's text.
async fn text_of(file: &File) -> Result<String, String> {
    if file.size() > MAX_MEGABYTES * 1e6 {
        return Err(format!("It is larger than the page's limit of {MAX_MEGABYTES} MB: use the command line."));
    }
    let bytes = browser::bytes(file).await.ok_or("It cannot be read. If it is a folder, drop one of its files.")?;
    boxwise_core::text::decode(&bytes).map_err(|error| boxwise_state::sentences(&error))
}

/// A file's text. That of `model.nl` has the names of `model.col` and `model.row`, if they are among `all`.
pub async fn text_among(file: &File, all: &[File]) -> Result<String, String> {
    let text = text_of(file).await?;
    if !is_nl(&text) {
        return Ok(text);
    }
    named(text, &all.iter().filter(|other| stem(other) == stem(file)).collect::<Vec<_>>()).await
}

/// A `.nl` text with the names that these files give.
pub async fn named(mut text: String, files: &[&File]) -> Result<String, String> {
    for file in files {
        if let Some(kind) = naming(file) {
            let misfit = |cause| format!("{} is not of this model: {cause}.", file.name());
            text = kind.apply(&text, &text_of(file).await?).map_err(misfit)?;
        }
    }
    Ok(text)
}

/// The job for a file's text, with the default settings.
pub async fn job(file: &File, input: String) -> Result<Job, String> {
    let question = Recognise { input };
    let kind = queries::ask(&question).await.map_err(|error| boxwise_state::sentences(&error))?;
    Ok(Job { kind, input: question.input, name: Some(file.name()), settings: Settings::default() })
}
