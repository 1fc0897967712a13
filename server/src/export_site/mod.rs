//! `boxwise export-site`: the explorer as plain files, for a host that runs no Boxwise.
//!
//! The folder may hold its owner's files, and an earlier export that they have added lessons to. So an export lists
//! what it wrote in a [`Record`], and the next one replaces only what is listed there and has not changed since.

mod record;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use record::Record;

use crate::failure::{self, Failure, printable};
use crate::http;

#[derive(Args)]
pub struct ExportSite {
    /// The folder to write into. Files of your own in it, and exported ones that you have edited, stay as they are
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

/// A file's path within the site, with `/` between its parts, and its content.
type Entry = (String, Vec<u8>);

impl ExportSite {
    pub fn run(self) -> Result<(), Failure> {
        let files = http::plain_files().map_err(|error| Failure::Other(format!("cannot unpack the page: {error}")))?;
        if files.is_empty() {
            return Err(Failure::Other("this Boxwise was built without its page, so it has no site to export".into()));
        }
        let files: Vec<_> = files.into_iter().map(|(address, content)| for_static_host(&address, content)).collect();
        let kept = export(&self.folder, &files)?;
        for name in &kept {
            failure::warn(&format!(
                "warning: kept your version of {name}. Delete it and export again to get this one's"
            ));
        }
        let folder = printable(&self.folder.display().to_string());
        failure::print(|out| {
            writeln!(out, "Exported {} files to {folder}.", files.len() - kept.len())?;
            writeln!(out, "Copy the folder to any web host, under any path, and open its index.html there.")
        })
    }
}

/// Tells a page that it has no server, and gives it the policy that a server would send.
fn for_static_host(address: &str, content: Vec<u8>) -> Entry {
    let name = address.trim_start_matches('/').to_owned();
    if !name.ends_with(".html") {
        return (name, content);
    }
    let policy = format!("<head>\n    <meta http-equiv=\"content-security-policy\" content=\"{}\">", http::POLICY);
    let page =
        String::from_utf8_lossy(&content).replacen("<html", "<html data-exported", 1).replacen("<head>", &policy, 1);
    (name, page.into_bytes())
}

/// What lies where a file is to go.
enum Found {
    Nothing,
    File(Vec<u8>),
    /// A link or a folder in its place, or a link or a file in place of one of its folders.
    Obstacle,
}

/// Follows no link, as that could lead out of the folder.
fn look(folder: &Path, name: &str) -> io::Result<Found> {
    let (mut path, mut parts) = (folder.to_owned(), name.split('/').peekable());
    while let Some(part) = parts.next() {
        path.push(part);
        match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Found::Nothing),
            Err(error) => return Err(error),
            Ok(found) if found.is_dir() && parts.peek().is_some() => {}
            Ok(found) if found.is_file() && parts.peek().is_none() => return fs::read(path).map(Found::File),
            Ok(_) => break,
        }
    }
    Ok(Found::Obstacle)
}

/// Writes a file whole or not at all.
fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let partial = path.with_file_name(format!(".boxwise-partial-{}", std::process::id()));
    let written = File::create_new(&partial)?.write_all(content).and_then(|()| fs::rename(&partial, path));
    written.inspect_err(|_| drop(fs::remove_file(&partial)))
}

/// Writes the files, and gives the names of those that it left because their owner has edited them. If a file that no
/// export wrote is in the way, it writes nothing.
fn export(folder: &Path, files: &[Entry]) -> Result<Vec<String>, Failure> {
    let failed = |verb: &str, name: &str, error| {
        Failure::Other(format!("cannot {verb} {}: {error}", folder.join(name).display()))
    };
    let look = |name: &str| look(folder, name).map_err(|error| failed("read", name, error));
    let refusal = |cause: String| Failure::Input(format!("{cause}. Nothing was written: name a new or empty folder"));
    if folder.as_os_str().is_empty() || fs::metadata(folder).is_ok_and(|found| !found.is_dir()) {
        return Err(refusal(format!("\"{}\" is not a folder", folder.display())));
    }
    let record = match look(Record::FILE)? {
        Found::Nothing => Ok(Record::default()),
        Found::File(text) => Record::read(&String::from_utf8_lossy(&text)),
        Found::Obstacle => Err("is not a plain file"),
    };
    let mut record = record.map_err(|cause| refusal(format!("{} {cause}", folder.join(Record::FILE).display())))?;

    let (mut due, mut kept, mut foreign) = (Vec::new(), Vec::new(), Vec::new());
    for (name, content) in files {
        match look(name)? {
            Found::Nothing => due.push((name, content)),
            Found::File(found) if found == *content => {}
            Found::File(found) if record.vouches_for(name, &found) => due.push((name, content)),
            _ if record.lists(name) => kept.push(name.clone()),
            _ => foreign.push(name.as_str()),
        }
    }
    if let [first, rest @ ..] = &foreign[..] {
        let others = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        return Err(refusal(format!("the export would replace your own {}{others}", folder.join(first).display())));
    }
    for (name, content) in due {
        write(&folder.join(name), content).map_err(|error| failed("write", name, error))?;
    }
    files.iter().filter(|(name, _)| !kept.contains(name)).for_each(|(name, content)| record.note(name, content));
    write(&folder.join(Record::FILE), record.write().as_bytes())
        .map_err(|error| failed("write", Record::FILE, error))?;
    Ok(kept)
}
