//! The site's files in memory, and their ways from and to the disk.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fs, io, thread};

/// Contents by address. An address begins with `/`.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Tells one content from another, in 16 hexadecimal digits.
pub fn hash(content: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// A file, or every visible file under a folder, with the address that it has if `path` is served at `address`.
pub fn list(address: &str, path: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    if !path.is_dir() {
        return Ok(Vec::from_iter(path.is_file().then(|| (address.into(), path.into()))));
    }
    let mut found = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') {
            found.extend(list(&format!("{address}/{name}"), &entry.path())?);
        }
    }
    found.sort();
    Ok(found)
}

/// The contents of what [`list`] finds.
pub fn read(address: &str, path: &Path) -> io::Result<Files> {
    list(address, path)?.into_iter().map(|(address, path)| Ok((address, fs::read(path)?))).collect()
}

/// Writes a file whole or not at all.
pub fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    // Two threads may write one path at once: two files with the same content share their compressed forms.
    let partial = path.with_file_name(format!(".partial-{:?}", thread::current().id()));
    fs::write(&partial, content)?;
    fs::rename(partial, path)
}

/// Makes a folder hold just these files, among the addresses that `is_covered` accepts.
pub fn mirror(files: &Files, folder: &Path, is_covered: impl Fn(&str) -> bool) -> io::Result<()> {
    for (address, path) in list("", folder)? {
        if is_covered(&address) && !files.contains_key(&address) {
            fs::remove_file(path)?;
        }
    }
    for (address, content) in files {
        let path = folder.join(address.trim_start_matches('/'));
        if fs::read(&path).ok().as_ref() != Some(content) {
            write(&path, content)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mirror_drops_what_has_gone_but_only_among_the_addresses_that_it_covers() {
        let folder = std::env::temp_dir().join(format!("boxwise-site-{}", std::process::id()));
        let files = |entries: &[(&str, &str)]| -> Files {
            entries.iter().map(|&(address, text)| (address.into(), text.into())).collect()
        };
        mirror(&files(&[("/a.css", "one"), ("/gone/b.css", "one"), ("/pkg/app.js", "one")]), &folder, |_| true)
            .unwrap();
        mirror(&files(&[("/a.css", "two")]), &folder, |address| !address.starts_with("/pkg/")).unwrap();
        assert_eq!(read("", &folder).unwrap(), files(&[("/a.css", "two"), ("/pkg/app.js", "one")]));
        fs::remove_dir_all(folder).unwrap();
    }
}
