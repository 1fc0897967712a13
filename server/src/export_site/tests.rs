//! What an export does to a folder, with small stand-ins for the page's files.

use super::*;

struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        Self(std::env::temp_dir().join(format!("boxwise-export-{}-{name}", std::process::id())))
    }

    fn put(&self, name: &str, text: &str) {
        write(&self.0.join(name), text.as_bytes()).unwrap();
    }

    fn get(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.join(name)).ok()
    }

    fn export(&self, release: &str) -> Result<Vec<String>, Failure> {
        export(&self.0, &["index.html", "assets/lessons/index.json"].map(|name| (name.into(), release.into())))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

#[test]
fn a_later_export_replaces_its_own_files_and_keeps_those_edited_or_added() {
    let folder = Folder::new("again");
    assert!(folder.export("one").unwrap().is_empty());
    folder.put("assets/lessons/index.json", "edited");
    folder.put("assets/lessons/mine.txt", "added");
    for release in ["two", "three"] {
        assert_eq!(folder.export(release).unwrap(), ["assets/lessons/index.json"]);
        let texts = ["index.html", "assets/lessons/index.json", "assets/lessons/mine.txt"]
            .map(|name| folder.get(name).unwrap());
        assert_eq!(texts, [release, "edited", "added"]);
    }
}

#[test]
fn nothing_is_written_if_a_file_of_the_owner_is_in_the_way() {
    for (index, name) in ["index.html", "assets", "index.html/notes.txt", Record::FILE].into_iter().enumerate() {
        let folder = Folder::new(&format!("foreign-{index}"));
        folder.put(name, "mine");
        assert!(matches!(folder.export("one"), Err(Failure::Input(cause)) if cause.contains("Nothing was written")));
        assert_eq!((folder.get(name).unwrap().as_str(), fs::read_dir(&folder.0).unwrap().count()), ("mine", 1));
    }
    let folder = Folder::new("file");
    folder.put("site", "mine");
    assert!(export(&folder.0.join("site"), &[]).unwrap_err().message().contains("is not a folder"));
}

#[cfg(unix)]
#[test]
fn no_link_is_followed_out_of_the_folder() {
    let (folder, elsewhere) = (Folder::new("linked"), Folder::new("elsewhere"));
    folder.put("notes.txt", "mine");
    elsewhere.put("notes.txt", "mine");
    std::os::unix::fs::symlink(&elsewhere.0, folder.0.join("assets")).unwrap();
    assert!(folder.export("one").is_err());
    assert_eq!(fs::read_dir(&elsewhere.0).unwrap().count(), 1);
}

#[test]
fn a_record_of_format_1_is_read_and_a_newer_one_refused() {
    let (folder, record) = (Folder::new("format"), include_str!("../../tests/fixtures/export-1.json"));
    folder.put("index.html", "one");
    folder.put(Record::FILE, &record.replace("\"version\": 1", "\"version\": 7"));
    assert!(folder.export("two").unwrap_err().message().contains("newer Boxwise"));
    folder.put(Record::FILE, record);
    assert!(folder.export("two").unwrap().is_empty());
    assert_eq!(folder.get("index.html").unwrap(), "two");
}

#[test]
fn the_real_page_is_marked_as_exported_and_gets_the_policy() {
    let (name, page) = for_static_host("/index.html", include_bytes!("../../../app/index.html").into());
    let page = String::from_utf8(page).unwrap();
    assert!(name == "index.html" && page.contains("<html data-exported ") && page.contains(http::POLICY));
}
